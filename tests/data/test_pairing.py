"""Every public function of two series pairs them by their dates, or refuses them. Arrays are the oracle."""

from functools import partial

import numpy as np
import pandas as pd
import pytest

from epflib import EpfError, scores, significance
from epflib.book import comparing
from epflib.distributions import LEVELS

RANDOM = np.random.default_rng(0)
DAYS = pd.date_range("2019-01-01", periods=140)
LOSSES, RIVAL = (pd.Series(RANDOM.gamma(2, scale, len(DAYS)), DAYS) for scale in (1, 1.2))
# The clock goes back in these days, and repeats an hour.
HOURS = pd.date_range("2019-10-25", periods=120, freq="h", tz="Europe/Amsterdam")
PRICES = pd.Series(RANDOM.normal(50, 9, len(HOURS)), HOURS)
POINT = PRICES + RANDOM.normal(0, 5, len(HOURS))
PROFILES = pd.DataFrame(RANDOM.normal(50, 20, (len(DAYS), 24)), DAYS)
PLANS = PROFILES + RANDOM.normal(0, 15, PROFILES.shape)


def in_a_table(losses, rival):
    return significance.p_values({"ours": losses, "rival": rival}).loc["rival", "ours"]


def with_a_test_of_ones_own(losses, rival):
    def share_of_days_lost(ours, theirs):
        return np.mean(np.asarray(ours) > np.asarray(theirs))

    return significance.p_values({"ours": losses, "rival": rival}, share_of_days_lost).loc["rival", "ours"]


TESTS = {
    "diebold_mariano": partial(significance.diebold_mariano, lags=3),
    "giacomini_white": significance.giacomini_white,
    "p_values": in_a_table,
    "p_values with one's own test": with_a_test_of_ones_own,
}
each_test = pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
each_test_and_gain = pytest.mark.parametrize("test", [*TESTS.values(), significance.gain], ids=[*TESTS, "gain"])


def with_quantiles(score):
    def of_a_point_forecast(actual, point):
        quantiles = np.add.outer(np.asarray(point), 20 * (LEVELS - 0.5))
        return score(actual, pd.DataFrame(quantiles, point.index) if isinstance(point, pd.Series) else quantiles)

    return of_a_point_forecast


SCORES = {
    **{name: getattr(scores, name) for name in ("mae", "rmse", "mape", "mpe", "iqr", "smape", "determination")},
    **{
        name: with_quantiles(getattr(scores, name))
        for name in ("pinball", "crps", "reliability", "reliability_indicator")
    },
    "rmae": lambda actual, point: scores.rmae(actual, point, 1.1 * point),
    "coverage": lambda actual, point: scores.coverage(actual, point - 4, point + 4),
}
BATTERY = ["daily_battery_profits", "battery_profit", "battery_share"]
each_score = pytest.mark.parametrize("score", SCORES.values(), ids=SCORES)
each_battery_score = pytest.mark.parametrize("score", [getattr(scores, name) for name in BATTERY], ids=BATTERY)


def shuffled(table):
    return table.sample(frac=1, random_state=len(table))


def test_no_public_function_is_left_out():
    assert {*SCORES, *BATTERY} == set(scores.__all__)
    assert set(significance.__all__) - set(TESTS) == {"gain", "kupiec"}  # Kupiec's test takes one series


@each_test
def test_losses_are_paired_on_their_shared_days_in_the_order_of_time(test):
    expected = test(LOSSES.to_numpy()[30:100], RIVAL.to_numpy()[30:100])
    assert 0 < expected < 1
    assert test(shuffled(LOSSES[:100]), shuffled(RIVAL[30:])) == expected
    assert test(shuffled(LOSSES[30:100]), shuffled(RIVAL[30:100])) == expected


FORMS = {
    "dates": DAYS.date,
    "text": DAYS.strftime("%Y-%m-%d"),
    "periods": DAYS.to_period(),
    "seconds": DAYS.as_unit("s"),
    "midnight in a zone": DAYS.tz_localize("Europe/Amsterdam"),
}


@each_test_and_gain
@pytest.mark.parametrize("days", FORMS.values(), ids=FORMS)
def test_a_day_is_the_same_in_any_form(test, days):
    assert test(LOSSES[:100], RIVAL.set_axis(days)[30:]) == test(LOSSES[30:100], RIVAL[30:100])


@each_test_and_gain
@pytest.mark.parametrize("days", [DAYS, *FORMS.values()], ids=["timestamps", *FORMS])
def test_losses_of_other_days_are_refused(test, days):
    with pytest.raises(EpfError, match="no day in common"):
        test(LOSSES.set_axis(days)[:70], RIVAL.set_axis(days)[70:])


@each_test_and_gain
def test_a_repeated_day_is_refused_where_it_makes_the_pairs_unclear(test):
    with pytest.raises(EpfError, match="2019-01-01 occurs twice"):
        test(LOSSES, pd.concat([RIVAL[:1], RIVAL[:-1]]))


@each_test
def test_two_markets_on_the_same_days_can_stand_one_after_the_other(test):
    twice = DAYS[:70].append(DAYS[:70])
    assert test(LOSSES.set_axis(twice), RIVAL.set_axis(twice)) == test(LOSSES.to_numpy(), RIVAL.to_numpy())


@each_test
def test_losses_without_dates_are_paired_by_position(test):
    expected = test(LOSSES.to_numpy(), RIVAL.to_numpy())
    assert test(LOSSES, RIVAL.to_list()) == expected
    assert test(LOSSES.set_axis(range(140)), RIVAL.set_axis(range(140, 280))) == expected


def test_gain_pairs_markets_by_name():
    ours, theirs = pd.DataFrame({"a": LOSSES, "b": RIVAL}), pd.DataFrame({"b": 2 * RIVAL, "a": 2 * LOSSES})
    assert significance.gain(ours, shuffled(theirs[20:])) == pytest.approx((50, 50, 50))
    with pytest.raises(EpfError, match="no column in common"):
        significance.gain(ours, RIVAL)


def test_a_notebooks_comparisons_use_the_shared_days():
    losses = pd.DataFrame({"ours": LOSSES[:100], "rival": RIVAL[30:]})
    expected = 100 * (1 - LOSSES[30:100].sum() / RIVAL[30:100].sum())
    assert comparing.gains_over(losses, "rival").loc["ours", "value"] == pytest.approx(expected)
    with pytest.raises(EpfError, match="no day in common"):
        comparing.versus(pd.DataFrame({"ours": LOSSES[:70], "rival": RIVAL[70:]}), "ours", "rival")


@each_score
def test_forecasts_are_paired_by_time_in_any_order_and_zone(score):
    expected = pytest.approx(score(PRICES.to_numpy()[24:96], POINT.to_numpy()[24:96]))
    assert score(PRICES[24:96], shuffled(POINT[24:96])) == expected
    assert score(PRICES, POINT[24:96].tz_convert("UTC")) == expected
    assert score(PRICES[24:96], POINT) == expected
    assert score(PRICES, POINT[24:96].set_axis(HOURS[24:96].astype(str))) == expected


@each_score
@pytest.mark.parametrize("rows", [slice(60, 120), slice(1, 61)], ids=["no overlap", "an hour late"])
def test_forecasts_of_other_times_are_refused(score, rows):
    with pytest.raises(EpfError, match="prices are of 2019-10-25 to 2019-10-27 10:00, and the forecasts of"):
        score(PRICES[:60], POINT[rows])


@each_score
def test_the_same_hours_need_no_zone_and_an_array_no_dates(score):
    expected = pytest.approx(score(PRICES.to_numpy(), POINT.to_numpy()))
    assert score(PRICES.tz_localize(None), POINT.tz_localize(None)) == expected
    assert score(PRICES, POINT.tz_localize(None)) == expected
    assert score(PRICES.tz_convert(None), POINT) == expected
    assert score(PRICES, POINT.to_numpy()) == expected
    assert score(PRICES.to_numpy(), POINT) == expected


@each_score
def test_other_hours_need_a_zone(score):
    with pytest.raises(EpfError, match="no time zone"):
        score(PRICES, POINT[:24].tz_localize(None))
    with pytest.raises(EpfError, match="2019-10-27 02:00 occurs twice"):
        score(PRICES.tz_localize(None), POINT[:24].tz_localize(None))


def test_an_earlier_slice_of_the_prices_is_a_naive_forecast():
    naive_error = PRICES.diff(24).abs().mean()
    assert scores.mae(PRICES[24:], PRICES[:-24]) == pytest.approx(naive_error)
    assert scores.rmae(PRICES[24:], POINT, PRICES[:-24]) == pytest.approx(
        (PRICES - POINT)[24:].abs().mean() / naive_error
    )


def test_a_third_series_is_paired_too():
    lower, upper = POINT - 4, POINT + 4
    inside = PRICES.between(lower, upper)
    assert scores.coverage(PRICES, lower[:90], shuffled(upper[30:])) == pytest.approx(100 * inside[30:90].mean())
    assert scores.coverage(PRICES.to_numpy(), lower, shuffled(upper)) == pytest.approx(100 * inside.mean())


def test_tables_are_paired_by_day_and_by_period_however_they_are_laid_out():
    expected = pytest.approx(np.abs(PROFILES - PLANS)[10:].to_numpy().mean())
    plans = shuffled(PLANS[10:]).iloc[:, ::-1]
    assert scores.mae(PROFILES, plans) == expected
    assert scores.mae(PROFILES.T, plans.T) == expected
    assert scores.mae(PROFILES.stack(), plans.stack()) == expected
    assert scores.mae(PROFILES, PLANS[10:].add_prefix("hour ")) == expected


def test_days_and_hours_as_two_levels_meet_times_only_if_the_days_agree():
    hourly = pd.Series(PLANS.to_numpy().ravel(), pd.date_range(DAYS[0], periods=PLANS.size, freq="h"))
    assert scores.mae(PROFILES.stack(), hourly) == scores.mae(PROFILES, PLANS)
    with pytest.raises(EpfError, match="indexed in different ways"):
        scores.mae(PROFILES.stack(), hourly.shift(1, freq="D"))


@each_battery_score
def test_the_battery_plans_each_day_on_that_days_forecast(score):
    unplanned = np.where(np.arange(len(DAYS))[:, None] < 10, np.nan, PROFILES)
    np.testing.assert_array_equal(score(PROFILES, shuffled(PLANS[10:])), score(unplanned, PLANS.to_numpy()))
    with pytest.raises(EpfError, match="each has times that the other lacks"):
        score(PROFILES[:70], PLANS[70:])


@each_battery_score
def test_the_battery_takes_a_series_as_one_day_in_the_order_of_time(score):
    prices, plan = (table.iloc[0].set_axis(HOURS[:24]) for table in (PROFILES, PLANS))
    assert score(prices[::-1], shuffled(plan)) == score(prices.to_numpy(), plan.to_numpy()) != 0
    with pytest.raises(EpfError, match="one day at a time"):
        score(PRICES, POINT)
