import numpy as np
import pytest

from benchmarks import peers
from epflib.distributions import LEVELS
from epflib.models.idr import idr_quantiles


@pytest.mark.parametrize("step", [0.01, 10], ids=["distinct", "tied"])
def test_matches_scikit_learn_between_on_and_beyond_the_earlier_forecasts(step):
    random = np.random.default_rng(0)
    prices = random.normal(20, 20, (20, 4))
    said = prices[..., None] + random.normal(0, 10, (20, 4, 2))
    said, prices = step * (said / step).round(), step * (prices / step).round()
    today = np.array([[13.3, 27.7], said[5, 1], [-500, 500], said[:, 3].min(axis=0)])
    expected = [peers.idr(said[:, n], prices[:, n], today[n], LEVELS) for n in range(4)]
    np.testing.assert_array_equal(idr_quantiles(said, prices, today), expected)


def test_a_forecast_that_says_nothing_gives_the_prices_own_quantiles():
    prices = np.random.default_rng(0).normal(size=50)
    expected = np.sort(prices)[np.arange(99) // 2]
    np.testing.assert_array_equal(idr_quantiles(np.ones((50, 1)), prices, [1]), expected)
