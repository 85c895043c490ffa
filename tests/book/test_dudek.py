"""Dudek's own year: the ways to tune, that none of its forecasts looks ahead, and the stored results."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from toy import market_of, needs_mirror, toy_table

import epflib as epf
from epflib.book import running
from epflib.book.claims import report
from epflib.book.claims.verdicts import UNTESTED
from epflib.book.editions import full_runs
from epflib.book.papers.dudek import experiment, figures
from epflib.book.papers.dudek.claims import NAME, OWN_YEAR
from epflib.book.papers.dudek.experiment import KERNEL, LAST_WEEK, WEEKDAY_NAIVE
from epflib.book.papers.dudek.variants import NormalQuantiles, TunedDaily, TunedElsewhere, WeekdayNaive
from epflib.book.stored import Results, stored
from epflib.models import NadarayaWatson
from epflib.models.nadaraya_watson import FACTORS

HEADLINE_RUN = full_runs(NAME)[-1]


def dutch_prices(days):
    """Real prices, on which the best factor moves with the days that it is chosen on. They begin on a Monday."""
    return epf.load("nl").table.loc["2018-04-02":, ["price"]].iloc[: 24 * days].tz_localize(None)


def scrambled_from(table, day):
    """Other prices from this day on."""
    later = table.index >= day
    noise = np.random.default_rng(1).uniform(0.5, 3, later.sum())
    return table.assign(price=np.append(table["price"][~later], table["price"][later] * noise))


def test_a_model_tuned_elsewhere_has_that_markets_tuning_and_its_own_markets_examples():
    elsewhere = market_of(toy_table(120))
    market = replace(elsewhere, prices=elsewhere.prices[::-1] + 1000)
    theirs = NadarayaWatson().fit(elsewhere.history(elsewhere.last_day + np.timedelta64(1, "D")))
    day = market.days[40]
    borrowed = epf.backtest(TunedElsewhere(elsewhere=elsewhere), market, day, day)
    own = epf.backtest(NadarayaWatson(factor=theirs.factor_), market, day, day)
    np.testing.assert_allclose(borrowed.point, own.point)
    np.testing.assert_allclose(borrowed.quantiles[0, 0] - borrowed.point[0, 0], theirs.offsets_, atol=1e-9)


def plain_forecast(prices, row, factor):
    """Eq. 3 to 5, written out."""
    rows = np.arange(row - 7, 0, -7)
    spread = prices[rows - 1].std(axis=0, ddof=1) if len(rows) > 1 else 1
    distances = (((prices[rows - 1] - prices[row - 1]) / (factor * spread * len(rows) ** (-1 / 28))) ** 2).sum(axis=1)
    return np.average(prices[rows], axis=0, weights=np.exp(-(distances - distances.min()) / 2))


def test_daily_tuning_takes_the_factor_and_the_residuals_from_all_earlier_days():
    market = market_of(toy_table(36))
    prices, result = market.prices, epf.backtest(TunedDaily(), market, market.days[28], market.days[35])
    for row in (28, 35):
        residuals = np.array([[prices[r] - plain_forecast(prices, r, a) for r in range(8, row)] for a in FACTORS])
        best = np.abs(residuals / prices[8:row]).mean(axis=(1, 2)).argmin()
        point = plain_forecast(prices, row, FACTORS[best])
        np.testing.assert_allclose(result.point[row - 28], point)
        np.testing.assert_allclose(result.quantiles[row - 28, :, 79], point + np.quantile(residuals[best], 0.8))
    assert experiment.as_last_tuned(result).factor_ == FACTORS[best]


def forecasts_up_to(day, table, tune_daily, tunes_elsewhere):
    """Every forecast that the notebook judges, made on the whole table and then cut."""
    market = epf.load(table)
    elsewhere = market if tunes_elsewhere else None
    test = market.days[experiment.WINDOW_DAYS : 35]
    kernel = experiment.kernel_model(test, 365, tune_daily, elsewhere)
    models = experiment.contestants(365, refit_days=14) | {KERNEL: kernel, WEEKDAY_NAIVE: WeekdayNaive()}
    models |= experiment.other_quantiles(kernel)
    results = {name: epf.backtest(m, market, test[0], test[-1]).on(test[test <= day]) for name, m in models.items()}
    return {name: r.point if r.quantiles is None else np.dstack([r.point, r.quantiles]) for name, r in results.items()}


@pytest.mark.parametrize("tunes_on_later_days", [False, True])
def test_scrambling_later_days_moves_no_forecast_of_the_headline_run(tunes_on_later_days):
    assert HEADLINE_RUN.data == OWN_YEAR and "tuning_data" not in HEADLINE_RUN.parameters
    table, day = dutch_prices(70), pd.Timestamp("2018-04-30")
    tuning = HEADLINE_RUN.parameters["tune_daily"], tunes_on_later_days
    before, after = (forecasts_up_to(day, prices, *tuning) for prices in (table, scrambled_from(table, day)))
    moved = {name for name in before if not np.array_equal(before[name], after[name])}
    assert moved == ({KERNEL, "normal", "local", "recent"} if tunes_on_later_days else set())


@pytest.mark.slow
def test_scrambling_later_days_moves_no_earlier_loss_of_the_notebook_itself(tmp_path):
    table, day, kept = dutch_prices(120), pd.Timestamp("2018-05-28"), []
    last_factors = set()
    for number, prices in enumerate([table, scrambled_from(table, day)]):
        prices.to_csv(file := tmp_path / f"{number}.csv")
        parameters = HEADLINE_RUN.parameters | {"data": str(file), "last_day": "", "every": 50}
        with running.executed(NAME, parameters) as (_, scratch):
            last_factors.add(pd.read_csv(scratch / "facts.csv", index_col=0).loc["factor", "value"])
            names = ("daily_losses", "daily_pinball", "relative_losses")
            kept.append(
                pd.concat([pd.read_csv(scratch / f"{n}.csv", index_col=0, parse_dates=True) for n in names], axis=1)
            )
    assert len(last_factors) == 2  # so a forecast that used the last tuning would show
    same = (kept[0] == kept[1]).all(axis=1)
    assert same.sum() == 35 and same.equals(pd.Series(same.index < day, same.index))


@needs_mirror
@pytest.mark.parametrize("day", ["2015-01-22", "2015-05-16", "2015-08-12", "2015-12-31"])
def test_the_stored_losses_of_2015_need_no_later_day(day):
    market = epf.load(OWN_YEAR)
    later = (market.days > day)[:, None]
    market = replace(market, prices=np.where(later, np.random.default_rng(0).permutation(market.prices), market.prices))
    models = experiment.contestants(365, refit_days=1) | {KERNEL: TunedDaily(), WEEKDAY_NAIVE: WeekdayNaive()}
    _, fresh = experiment.papers_losses({name: epf.backtest(model, market, day, day) for name, model in models.items()})
    kept = Results(NAME).daily(OWN_YEAR).loc[[day]]
    np.testing.assert_allclose(fresh[KERNEL], kept[KERNEL], rtol=1e-6)
    np.testing.assert_allclose(fresh, kept, rtol=0.1)  # the searches of ARIMA and ETS differ a little between machines


def test_the_stored_errors_of_2015_are_those_of_a_separate_implementation():
    expected = {KERNEL: 8.71, "ARIMA": 10.93, "ETS": 9.98, LAST_WEEK: 12.14, WEEKDAY_NAIVE: 10.04}
    assert Results(NAME).daily(OWN_YEAR).mean().to_dict() == pytest.approx(expected, rel=0.01)
    assert stored(NAME, OWN_YEAR, "errors").loc[KERNEL, "MAPE"] == pytest.approx(8.71, abs=0.005)


def test_the_skewness_is_judged_only_with_the_papers_length_of_history():
    assert report(NAME)["skewness"].verdict == UNTESTED != report(NAME)["skewness-2019"].verdict


def test_the_weekday_naive_forecast_copies_last_week_from_saturday_to_monday():
    market = market_of(toy_table(14))  # from a Monday
    result = epf.backtest(WeekdayNaive(), market, market.days[7], market.days[13])
    np.testing.assert_array_equal(result.point, market.prices[[0, 7, 8, 9, 10, 5, 6]])
    parts = experiment.parts_of_the_week(result.daily_losses().to_frame())
    assert list(parts["Saturday to Monday"].index.day_name()) == ["Monday", "Saturday", "Sunday"]
    assert len(parts["Tuesday to Friday"]) == 4


def test_normal_quantiles_are_as_wide_as_the_residuals_of_each_days_tuning():
    market = market_of(toy_table(40))
    result = epf.backtest(NormalQuantiles(TunedDaily()), market, market.days[30], market.days[39])
    for day, point, quantiles in zip(result.days, result.point, result.quantiles):
        spread = TunedDaily().fit(market.history(day)).residuals_.std()
        np.testing.assert_allclose(quantiles[:, 89] - point, 1.28155 * spread, rtol=1e-5)


def test_percentages_leave_out_prices_near_zero_only_where_one_is_not_positive():
    def table_with(first_prices):
        table = toy_table(2).assign(price=[*first_prices, *[100.0] * 46])
        market = market_of(table)
        return experiment.papers_table({"ten high": epf.Forecast("", market, market.days, market.prices + 10)})

    errors, left_out = table_with([0.0, 5.0])
    assert left_out == 2 and errors.loc["ten high", ["MAPE", "MAE"]].tolist() == pytest.approx([10, 10])
    errors, left_out = table_with([10.0, 5.0])
    assert left_out == 0 and errors.loc["ten high", "MAPE"] == pytest.approx((100 + 200 + 46 * 10) / 48)


def test_figure_7_counts_the_residuals_that_it_has_no_room_for():
    residuals = {KERNEL: pd.Series([*np.tile([-1.0, 1.0], 200), -70, 500, 900])}
    (axes,) = figures.residuals_side_by_side(residuals, "EUR/MWh").axes
    notes = [text.get_text() for text in axes.texts]
    assert notes == ["1 hour further left,\nas far as -70", "2 hours further right,\nas far as 900"]


@pytest.mark.parametrize("run", full_runs(NAME), ids=lambda run: run.stem)
def test_a_run_and_its_parameter_file_name_the_same_series_and_table(run):
    series, table = ("p1", "Table I (") if "balancing" in run.data else ("p2", "Table II (")
    market = replace(market_of(toy_table(10)), name=run.data)
    for text in (experiment.place_in_the_paper(market, market.days), run.about):
        assert series in text and table in text


def test_tuning_on_later_days_is_called_looking_ahead_and_two_ways_to_tune_are_refused():
    market = market_of(toy_table(120))
    earlier, later = (market_of(toy_table(120, start=start)) for start in ("2020-01-06", "2022-01-03"))
    test = experiment.days_to_test(market, 365, False, later)
    said = [experiment.how_it_is_tuned(TunedElsewhere(elsewhere=other), test) for other in (earlier, later)]
    assert ["looks ahead" in text for text in said] == [False, True]
    with pytest.raises(epf.EpfError, match="Set one of them"):
        experiment.days_to_test(market, 365, True, later)
    with pytest.raises(epf.EpfError, match="off the test days"):
        experiment.days_to_test(market, 365, False, market)
