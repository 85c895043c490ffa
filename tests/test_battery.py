from itertools import combinations

import numpy as np
import pytest
from toy import needs_mirror, toy_market

import epflib as epf
from epflib.data.datasets import LEAR_FORECASTS
from epflib.scores import battery_profit, battery_share, daily_battery_profits

RANDOM = np.random.default_rng(0)
ACTUAL = RANDOM.normal(30, 12, (100, 24))
FORECAST = (ACTUAL + RANDOM.normal(0, 5, ACTUAL.shape)).round(-1)  # coarse, so that many plans tie


def test_matches_trying_every_pair_of_hours():
    def gain(prices, hours):
        return 0.9 * prices[hours[1]] - prices[hours[0]] / 0.9 - 30

    plans = [max(combinations(range(24), 2), key=lambda hours: gain(day, hours)) for day in FORECAST]
    expected = [gain(real, plan) if gain(said, plan) > 0 else 0 for real, said, plan in zip(ACTUAL, FORECAST, plans)]
    assert min(expected) < 0 < expected.count(0)
    np.testing.assert_allclose(daily_battery_profits(ACTUAL, FORECAST, efficiency=0.9, cost=30), expected)


@pytest.mark.parametrize("repeats", [2, 4, 12])
def test_repeating_each_hour_changes_nothing(repeats):
    found = daily_battery_profits(ACTUAL.repeat(repeats, axis=1), FORECAST.repeat(repeats, axis=1))
    np.testing.assert_allclose(found, daily_battery_profits(ACTUAL, FORECAST))


def test_an_hour_starts_at_any_quarter_and_one_quarter_sells_only_a_quarter():
    day = np.full(96, 57.0)
    day[9:13], day[70] = 19, 457
    assert battery_profit(day, day) == pytest.approx(0.95 * 157 - 20 - 25)


def test_unknown_prices_are_not_traded_but_missing_forecasts_are_not_hidden():
    actual = [[np.nan, 19, 100], [np.nan] * 3]
    np.testing.assert_allclose(daily_battery_profits(actual, [[0, 10, 90]] * 2), [50, np.nan])
    assert battery_share(actual, [[0, 10, 90]] * 2) == 100
    assert np.isnan(battery_profit(actual, [[0, np.nan, 90]] * 2))
    assert np.isnan(battery_share([[5, 5]], [[0, 90]]))


def test_refuses_an_impossible_battery_or_day():
    with pytest.raises(epf.EpfError, match="efficiency"):
        battery_profit(ACTUAL, FORECAST, efficiency=95)
    with pytest.raises(epf.EpfError, match="days by periods"):
        battery_profit(ACTUAL[:, :1], FORECAST[:, :1])


def test_a_forecast_gives_its_profits_across_a_clock_change():
    market = toy_market(tz="Europe/Berlin", periods=96, level=-300)
    result = epf.backtest(epf.models.Naive(), market, "2021-03-25", "2021-03-31")
    daily, found = result.daily_profits(), result.battery_scores()
    assert daily.index.equals(result.days) and (daily > 0).all()
    assert found["profit"] == pytest.approx(daily.sum())
    assert found["share"] == pytest.approx(100 * found["profit"] / found["perfect foresight"])
    assert found["share"] < 100


@needs_mirror
def test_the_profits_of_the_published_lear_forecasts():
    market = epf.load("germany-lear-forecasts")
    mean = np.mean([market.drivers[name].values for name in LEAR_FORECASTS], axis=0)
    years = [market.days.year == year for year in (2021, 2022, 2023)]
    assert [round(battery_profit(market.prices[y], market.prices[y])) for y in years] == [15284, 47409, 21598]
    assert [round(battery_profit(market.prices[y], mean[y])) for y in years] == [13269, 42842, 19657]
