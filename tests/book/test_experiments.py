"""The papers' plumbing, against hand calculations and the library's own models."""

import numpy as np
import pandas as pd
import pytest
from toy import market_of, toy_market, toy_table

import epflib as epf
from epflib import scores
from epflib.book.distributions.experiment import average_of
from epflib.book.papers.hendricks import experiment as hendricks
from epflib.book.papers.monteiro import experiment as monteiro
from epflib.book.papers.monteiro.reliability import weighted_shares_below
from epflib.book.papers.peshkov import experiment as peshkov
from epflib.models import ARIMA, ETS
from epflib.models.solvers.beta_calibration import activation_reach, calibrate


def two_years(**changes):
    return market_of(toy_table(731, start="2012-01-01").assign(**changes))


def test_monteiros_split_has_the_printed_numbers_of_hours():
    market = two_years()
    train, test, _ = monteiro.every_fifth_week(market, 2)
    assert (24 * train.sum(), 24 * test.sum()) == (13512, 3360)
    assert market.days[train][[0, -1]].tolist() == [pd.Timestamp("2012-01-02"), pd.Timestamp("2013-12-04")]
    assert (market.days[test][::7].day_name() == "Sunday").all()


@pytest.mark.parametrize(
    ("way", "looks_ahead"), [("papers_split", True), ("earlier_weeks_only", False), ("rolling", False)]
)
def test_only_the_papers_split_feels_later_prices(way, looks_ahead):
    def first_year(market):
        study = monteiro.set_up(market, monteiro.every_fifth_week(market, 2))
        return getattr(study, way)(["V1"]).daily_losses()[:"2012"]

    changed = two_years(price=lambda table: table["price"].where(table.index.year == 2012, 500))
    assert first_year(two_years()).equals(first_year(changed)) != looks_ahead


def test_the_bandwidths_that_are_drawn_are_those_that_gave_the_density():
    x, noise = np.random.default_rng(0).normal(size=(2, 300))
    y = x + noise
    density, bandwidths = calibrate(x[:, None], y, np.array([[0.3]]), 50, 0.1, 0.01)
    distances = np.abs(x - 0.3) / bandwidths[0, 0]
    active = distances <= activation_reach(0.01)
    assert (density.low[0], density.high[0]) == (y[active].min(), y[active].max())
    assert density.mean[0] == pytest.approx(np.average(y[active], weights=np.exp(-(distances[active] ** 2) / 2)))
    closest = calibrate(x[:, None], y, np.array([[0.3]]), 50, 0.1, 0.01, closest_only=True).density
    assert closest.high[0] == y[distances.argsort()[:50]].max()


def test_weighted_shares_by_hand():
    cases, prices = np.array([[0.0], [0.0], [1.0], [9.0]]), np.array([10.0, 20.0, 30.0, 99.0])
    shares = weighted_shares_below(cases, prices, np.zeros((3, 1)), np.array([20.0, 5.0, 50.0]), np.ones((3, 1)), 2.0)
    assert shares == pytest.approx([1.5 / (2 + np.exp(-0.5)), -1, 2])


def test_the_rise_in_reliability_is_the_difference_of_the_indicators():
    market = two_years()
    study = monteiro.set_up(market, monteiro.every_fifth_week(market, 2))
    first, second = study.papers_split(["V1"]), study.papers_split(["V2"])
    rise = monteiro.reliability_gain(first.daily_bins(), second.daily_bins())
    assert rise.value == pytest.approx(first.scores()["RI"] - second.scores()["RI"])


def test_hendricks_finds_a_users_wind_and_a_wild_fortnight():
    table = toy_table(731, start="2012-01-01").rename(columns={"wind": "Wind forecast (MW)"})
    table.loc["2013-03-04":"2013-03-15", "price"] += 100 * (-1) ** table.loc["2013-03-04":"2013-03-15"].index.day
    study = hendricks.last_two_years(epf.load(table), "DE")
    assert study.wildest_fortnight()[[0, -1]].day.tolist() == [4, 15]
    calm, prices = study.ordinary_days(), hendricks.last_two("price")
    fits = {"prices": calm.sparse_grid(prices), "wind": calm.sparse_grid([*prices, hendricks.Change("wind", 0)])}
    assert calm.test_mae(fits)["wind"] < 0.5 * calm.test_mae(fits)["prices"]


def test_between_refits_peshkovs_experts_are_those_of_a_backtest():
    market = toy_market(days=20)
    (stretch,) = peshkov.stretches(market, market.days[-3:], 13, 3)
    trials = peshkov.trials(stretch, 13)
    for column, kind in enumerate((ETS, ARIMA)):
        result = epf.backtest(kind(13, 3), market, market.days[-3], market.days[-1])
        np.testing.assert_allclose([trial.said[-24:, column] for trial in trials], result.point)
        # A day's first hour is one step ahead, so the next trial's training part must say the same of it.
        assert trials[1].said[-48, column] == pytest.approx(result.point[0, 0], abs=0.01)
    assert peshkov.daily_losses(trials)["ARIMA"].mean() == pytest.approx(scores.mae(result.actual, result.point))


def test_distributions_of_different_days_are_not_averaged():
    market = epf.load("nl")
    weeks = [("2019-03-01", "2019-03-07"), ("2019-03-08", "2019-03-14")]
    results = [epf.backtest(epf.models.Naive(), market, *week, quantiles=True) for week in weeks]
    with pytest.raises(epf.EpfError, match="different days"):
        average_of(results)
