"""The blend, its learned members and its quantiles."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime
from toy import market_of, toy_market, toy_table

import epflib as epf
from epflib.models import Blend, Boosted
from epflib.models.calibration import error_quantiles
from epflib.models.learning.features import LOOKBACK_DAYS, build_features
from epflib.models.learning.network import Network
from epflib.models.learning.neural import DailyNetwork, HourlyNetwork

UNITS = {"wind": 1.0, "demand": 1.0}


def test_a_training_row_is_what_was_known_on_its_day():
    market = toy_market(days=330)
    whole = build_features(market.history(market.last_day), UNITS)
    then = build_features(market.history(market.days[300]).last(LOOKBACK_DAYS), UNITS)
    np.testing.assert_allclose(then.by_hour(slice(-1, None)), whole.by_hour(slice(300, 301)), atol=1e-4)
    np.testing.assert_allclose(then.last_prices(whole.target[300]), market.prices[300])


def test_features_do_not_depend_on_the_currency():
    table = toy_table()
    euros, cents = (market_of(table.assign(price=k * table["price"])).history("2021-04-20") for k in (1, 100))
    rows = [build_features(history, UNITS).by_hour(slice(40, None)) for history in (euros, cents)]
    np.testing.assert_allclose(*rows, atol=1e-4)


def test_network_gradients_match_finite_differences():
    random = np.random.default_rng(0)
    network, inputs, targets = Network([3, 5, 4, 2], random), random.normal(size=(9, 3)), random.normal(size=(9, 2))
    expected, start = network.gradients(inputs, targets)[0].ravel(), network.weights[0].ravel().astype(float)

    def loss(flat):
        network.weights[0] = flat.reshape(3, 5)
        return np.sqrt((network(inputs) - targets) ** 2 + 0.01).sum(axis=1).mean()

    np.testing.assert_allclose(approx_fprime(start, loss), expected, atol=1e-6)


@pytest.mark.parametrize("kind", [Boosted, HourlyNetwork, DailyNetwork, Blend])
def test_learns_what_the_wind_does(kind):
    market = toy_market(days=200)
    errors = [epf.backtest(m, market, "2021-06-25", "2021-07-22").scores()["MAE"] for m in (kind(), kind([]))]
    assert errors[0] < 0.6 * errors[1]


def test_quantiles_cover_when_volatility_changes():
    random = np.random.default_rng(0)
    spread = np.where(np.arange(400)[:, None] // 50 % 2, 8, 2) * np.linspace(0.5, 2, 24)
    forecasts, outcomes = np.zeros((400, 24)), spread * random.standard_t(4, (400, 24))
    days = np.arange(100, 400, 2)
    quantiles = np.array([error_quantiles(forecasts[: day + 1], outcomes[: day + 1]) for day in days])
    for lower, nominal in ((4, 90), (24, 50)):
        covered = epf.scores.coverage(outcomes[days], quantiles[..., lower], quantiles[..., 98 - lower])
        assert covered == pytest.approx(nominal, abs=2.5)
    assert np.corrcoef((quantiles[..., 94] - quantiles[..., 4]).ravel(), spread[days].ravel())[0, 1] > 0.8


@pytest.mark.parametrize("first_gap", [0, 1])
def test_a_driver_with_gaps_costs_one_more_training(monkeypatch, first_gap):
    trained, train = [], Boosted._train
    monkeypatch.setattr(
        Boosted, "_train", lambda model, *rest: (trained.append(list(model.units_)), train(model, *rest))
    )
    table, days = toy_table(70), pd.date_range("2021-03-01", periods=12)
    table.loc[table.index.normalize().isin(days[np.arange(12) // 3 % 2 == first_gap]), "wind"] = np.nan
    result = epf.backtest(Boosted(), market_of(table), days[0], days[-1])
    assert result.days.equals(days)
    assert sorted(trained) == [[], ["wind"]]
