"""Intervals for scores, from a bootstrap that draws whole weeks."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from epflib.arrays import FloatArray
from epflib.errors import EpfError

DRAWS = 2000
MIN_WEEKS = 8
# Hard spells outlast a week, so neighbouring weeks are drawn together.
_WEEKS_IN_A_ROW = 2


class Estimate(NamedTuple):
    """A figure with its 95 % interval. The ends are NaN if there are too few weeks to give one."""

    value: float
    low: float
    high: float


def weekly_bootstrap(statistic: Callable[..., FloatArray], *daily: pd.DataFrame) -> Estimate:
    """A statistic of the columns' totals, with the interval that it spans over redrawn sets of weeks.

    The tables share an index of days. `statistic` gets each one's totals as draws by columns, and returns a
    value for each draw. Every column sees the same weeks, so whatever moves them together is kept.
    """
    days = daily[0].index
    if not isinstance(days, pd.DatetimeIndex) or days.empty:
        raise EpfError("An interval needs losses indexed by day, such as `Forecast.daily_losses()`.")
    week = (days - days.min()).days // 7
    weekly = [table.groupby(week).sum().to_numpy(float) for table in daily]
    value = float(statistic(*(totals.sum(axis=0, keepdims=True) for totals in weekly))[0])
    weeks = len(weekly[0])
    if weeks < MIN_WEEKS:
        return Estimate(value, np.nan, np.nan)
    counts = _times_drawn(weeks)
    redrawn = statistic(*(counts @ totals for totals in weekly))
    tail = _tail_probability(weeks / _WEEKS_IN_A_ROW)
    return Estimate(value, *map(float, np.quantile(redrawn, [tail, 1 - tail])))


@lru_cache(maxsize=8)
def _times_drawn(weeks: int) -> FloatArray:
    """Draws by weeks, from a circular block bootstrap with a fixed seed."""
    starts = np.random.default_rng(0).integers(weeks, size=(DRAWS, -(-weeks // _WEEKS_IN_A_ROW)))
    drawn = (starts[..., None] + np.arange(_WEEKS_IN_A_ROW)).reshape(DRAWS, -1)[:, :weeks] % weeks
    cells = drawn + weeks * np.arange(DRAWS)[:, None]
    return np.bincount(cells.ravel(), minlength=DRAWS * weeks).reshape(DRAWS, weeks).astype(float)


def _tail_probability(blocks: float) -> float:
    """Less than 2.5 %: percentiles of few blocks are too close together, so they are widened as Student's t is."""
    return float(special.ndtr(special.stdtrit(blocks - 1, 0.025) * np.sqrt(blocks / (blocks - 1))))
