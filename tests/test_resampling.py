"""The intervals, on simulated losses whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from epflib import EpfError
from epflib.significance import gain


def spells(random, *shape, memory=0.5):
    """Standard normal noise in which each day keeps `memory` of the day before."""
    noise = random.normal(size=(shape[0] + 50, *shape[1:]))
    return lfilter([(1 - memory**2) ** 0.5], [1, -memory], noise, axis=0)[50:]


def equal_rivals(random, days, markets=1):
    """Skewed, autocorrelated losses with no true difference. Each rival's luck is largely the same in all markets."""
    index, difficulty = pd.date_range("2020-01-01", periods=days), spells(random, days, markets)
    luck = [0.8 * spells(random, days, 1) + 0.6 * spells(random, days, markets) for _ in range(2)]
    return [pd.DataFrame(np.exp(0.5 * difficulty + 0.4 * own), index) for own in luck]


@pytest.mark.parametrize(("days", "markets"), [(126, 1), (365, 1), (365, 12)])
def test_about_95_per_cent_of_intervals_include_a_true_zero(days, markets):
    random = np.random.default_rng(0)
    found = [gain(*equal_rivals(random, days, markets)) for _ in range(300)]
    assert np.mean([low < 0 < high for _, low, high in found]) == pytest.approx(0.95, abs=0.03)


def test_a_true_gain_is_found():
    random = np.random.default_rng(1)
    found = [gain(0.7 * losses, rival) for losses, rival in (equal_rivals(random, 365) for _ in range(40))]
    assert all(low > 0 for _, low, _ in found)
    assert np.mean([low < 30 < high for _, low, high in found]) >= 0.85


def test_copies_of_a_market_add_no_certainty():
    losses, rival = equal_rivals(np.random.default_rng(2), 365)
    copies = [pd.concat([table] * 12, axis=1, ignore_index=True) for table in (losses, rival)]
    assert gain(*copies) == pytest.approx(gain(losses[0], rival[0]))


def test_markets_count_alike_whatever_their_prices_and_only_shared_days_count():
    rival = pd.DataFrame({"calm": 1.0, "dear": 100.0}, pd.date_range("2020-01-01", periods=70))
    losses = rival * [0.9, 0.7]
    losses.iloc[3, 0], rival.iloc[3, 0] = np.nan, 1e6
    assert gain(losses[:-2], rival) == pytest.approx((20, 20, 20))


def test_too_few_weeks_give_no_interval_and_no_days_an_error():
    rival = pd.Series(2.0, pd.date_range("2020-01-01", periods=28))
    assert gain(rival / 2, rival) == pytest.approx((50, np.nan, np.nan), nan_ok=True)
    with pytest.raises(EpfError, match="no day in common"):
        gain(rival[:7], rival[7:])
    with pytest.raises(EpfError, match="indexed by day"):
        gain([1, 2], [2, 3])
