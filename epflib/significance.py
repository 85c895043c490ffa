"""Is a difference between forecasts more than luck? The tests take one loss for each day.

Two series with dates are paired by them, and only days that both have count. An array is paired by position.
"""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from epflib.arrays import FloatArray
from epflib.data.pairing import has_dates, on_shared_days
from epflib.errors import EpfError
from epflib.resampling import Estimate, weekly_bootstrap

__all__ = ["diebold_mariano", "gain", "giacomini_white", "kupiec", "p_values"]


def _paired(losses: ArrayLike, rival_losses: ArrayLike) -> tuple[ArrayLike, ArrayLike]:
    if has_dates(losses) and has_dates(rival_losses):
        return on_shared_days(losses, rival_losses)
    return losses, rival_losses


def _differences(losses: ArrayLike, rival_losses: ArrayLike) -> FloatArray:
    first, second = (np.asarray(values, dtype=float) for values in _paired(losses, rival_losses))
    if first.ndim != 1 or first.shape != second.shape or np.isfinite(first - second).sum() < 3:
        raise EpfError("The test needs two series of daily losses over the same days, three at least.")
    return (second - first)[np.isfinite(second - first)]


def gain(losses: pd.Series | pd.DataFrame, rival_losses: pd.Series | pd.DataFrame) -> Estimate:
    """By how many per cent `losses` are lower than `rival_losses`: (value, low, high), with a 95 % interval.

    Losses are indexed by day, and only days that both have count. The interval comes from redrawing whole
    weeks, and needs eight of them. Given a column for each market, this is the mean of the markets' gains,
    with the same weeks drawn in all.

    >>> rival = pd.Series(np.arange(1.0, 71), pd.date_range("2024-01-01", periods=70))
    >>> np.round(gain(0.8 * rival, rival), 6)
    array([20., 20., 20.])
    """
    if not (has_dates(losses) and has_dates(rival_losses)):
        raise EpfError("An interval needs losses indexed by day, such as `Forecast.daily_losses()`.")
    ours, theirs = (t.to_frame("loss") if t.ndim == 1 else t for t in on_shared_days(losses, rival_losses))
    if ours.columns.intersection(theirs.columns).empty:
        raise EpfError("The two sets of losses have no column in common. Give two series, or name the markets alike.")
    ours, theirs = ours.align(theirs, join="inner")
    shared = ours.notna() & theirs.notna()
    if not shared.any(axis=None):
        raise EpfError("The two sets of losses have no day in common. Score both forecasts on the same days.")
    ours, theirs = (t.where(shared).loc[shared.any(axis=1), shared.any()] for t in (ours, theirs))

    def mean_gain(totals: FloatArray, rival_totals: FloatArray) -> FloatArray:
        return 100 * ((rival_totals - totals) / np.maximum(rival_totals, 1e-12)).mean(axis=1)

    return weekly_bootstrap(mean_gain, ours, theirs)


def diebold_mariano(losses: ArrayLike, rival_losses: ArrayLike, *, lags: int = 0) -> float:
    """One-sided p-value; small where `losses` are lower than the `rival_losses` of the same n days.

    A value near 1 says that the rival is the better one. Series with dates are paired by them.
    The statistic is mean(d) / sqrt(var(d) / n) for their differences d. `lags` adds so many Newey-West terms
    for autocorrelated d. Diebold and Mariano 1995, https://doi.org/10.1080/07350015.1995.10524599

    >>> round(diebold_mariano([1, 1, 1, 1], [1, 3, 1, 3]), 4)
    0.0228
    """
    gains = _differences(losses, rival_losses)
    centred = gains - gains.mean()
    terms = [2 * (1 - lag / (lags + 1)) * centred[lag:] @ centred[:-lag] for lag in range(1, lags + 1)]
    variance = (centred @ centred + sum(terms)) / len(gains)
    if variance <= 0:
        return float(gains.mean() <= 0)
    return float(special.ndtr(-gains.mean() / np.sqrt(variance / len(gains))))


def giacomini_white(losses: ArrayLike, rival_losses: ArrayLike) -> float:
    """P-value of equal conditional accuracy, given yesterday's difference of `losses` and `rival_losses`.

    As is usual in price forecasting, it is 1 unless `losses` are the lower ones on average.
    Series with dates are paired by them.
    Giacomini and White 2006, https://doi.org/10.1111/j.1468-0262.2006.00718.x
    """
    gains = _differences(losses, rival_losses)
    if gains.mean() <= 0:
        return 1.0
    instruments = np.column_stack([gains[1:], gains[1:] * gains[:-1]])
    explained = instruments @ np.linalg.lstsq(instruments, np.ones(len(instruments)))[0]
    return float(special.chdtrc(2, explained.sum()))


def kupiec(hits: ArrayLike, nominal: float) -> float:
    """P-value that independent intervals cover with probability `nominal`, such as 0.9.

    `hits` says of each interval whether it held the price. Kupiec 1995, https://doi.org/10.3905/jod.1995.407942

    >>> round(kupiec([True] * 9 + [False], 0.9), 6)
    1.0
    """
    inside, count = np.count_nonzero(hits), np.size(hits)
    if not 0 < nominal < 1 or not count:
        raise EpfError("Kupiec's test needs some intervals, and a nominal coverage between 0 and 1.")
    observed, expected = np.array([inside, count - inside]), count * np.array([nominal, 1 - nominal])
    return float(special.chdtrc(1, max(2 * special.rel_entr(observed, expected).sum(), 0)))


def p_values(
    losses: Mapping[str, ArrayLike] | pd.DataFrame, test: Callable[[ArrayLike, ArrayLike], float] = diebold_mariano
) -> pd.DataFrame:
    """Every pair's p-value, small where the column's model beats the row's. `plots.chessboard` draws it.

    `losses` has each model's daily losses under its name, and `test` gives the p-value for two of them.
    """
    names = list(losses)
    cells = [[np.nan if a == b else test(*_paired(losses[a], losses[b])) for a in names] for b in names]
    return pd.DataFrame(cells, names, names)
