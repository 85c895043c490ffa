import numpy as np
import pytest
from sklearn.neighbors import KNeighborsRegressor
from toy import toy_market

import epflib as epf
from benchmarks import peers
from epflib.models import KWNN
from epflib.models.kwnn import tuning_cost
from epflib.models.solvers.genetic import evolve

MARKET = toy_market(days=60)
HISTORY = MARKET.history("2021-02-25")
WEIGHTS = np.random.default_rng(0).random((5, 24))


@pytest.mark.parametrize("k", [1, 4])
def test_matches_scikit_learn(k):
    def eq3(d):
        return (d[:, -1:] - d) / (d[:, -1:] - d[:, :1])

    stretched = HISTORY.prices * np.sqrt(WEIGHTS[0])
    oracle = KNeighborsRegressor(k, weights=eq3 if k > 1 else "uniform").fit(stretched[:-1], HISTORY.prices[1:])
    np.testing.assert_allclose(KWNN(k, WEIGHTS[0]).fit(HISTORY).predict(HISTORY), oracle.predict(stretched[-1:])[0])


@pytest.mark.parametrize("k", [1, 3])
def test_the_fitness_is_the_backtested_error(k):
    replays = [epf.backtest(KWNN(k, w), MARKET, HISTORY.calendar[-21], HISTORY.calendar[-2]) for w in WEIGHTS]
    np.testing.assert_allclose(tuning_cost(HISTORY.prices, 20, k)(WEIGHTS), [r.scores()["MAE"] for r in replays])


def test_the_benchmarks_peer_has_the_same_fitness():
    expected = [peers.neighbour_error(HISTORY.prices, 20)(w) for w in WEIGHTS]
    np.testing.assert_allclose(tuning_cost(HISTORY.prices, 20)(WEIGHTS), expected)


def test_while_tuning_the_earlier_of_equally_near_days_counts():
    prices = np.random.default_rng(0).integers(3, size=(50, 24)).astype(float)
    weights = np.vstack([np.zeros(24), np.eye(24)[:3], np.ones(24)])
    expected = []
    for w in weights:
        nearest = [(((prices[:day] - prices[day]) ** 2) @ w).argmin() for day in range(29, 49)]
        expected.append(np.abs(prices[1:][nearest] - prices[30:]).mean())
    np.testing.assert_allclose(tuning_cost(prices, 20)(weights), expected)


def test_the_genetic_algorithm_finds_a_known_optimum_and_never_loses_ground():
    best, trace = evolve(lambda genes: np.abs(genes - WEIGHTS[0]).sum(axis=1), 24, generations=1000)
    np.testing.assert_allclose(best, WEIGHTS[0], atol=0.03)
    assert (np.diff(trace) <= 0).all()
