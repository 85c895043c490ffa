"""Scores of forecasts. Each takes the actual prices first and leaves out periods where these are NaN."""

import numpy as np
from numpy.typing import ArrayLike

from epflib.arrays import FloatArray
from epflib.distributions import LEVELS, BetaDistribution
from epflib.errors import EpfError

__all__ = [
    "coverage",
    "crps",
    "determination",
    "iqr",
    "mae",
    "mape",
    "mpe",
    "pinball",
    "reliability",
    "reliability_indicator",
    "rmae",
    "rmse",
    "smape",
]

_BINS = 20


def _paired(actual: ArrayLike, forecast: ArrayLike, levels: int = 0) -> tuple[FloatArray, FloatArray]:
    prices, forecasts = np.asarray(actual, dtype=float), np.asarray(forecast, dtype=float)
    expected = (*prices.shape, levels) if levels else prices.shape
    if forecasts.shape != expected:
        raise EpfError(f"The forecasts have shape {forecasts.shape}. To match the prices, give {expected}.")
    known = ~np.isnan(prices)
    if not known.any():
        raise EpfError("There is no actual price to score against. Choose days whose prices are known.")
    return prices[known], forecasts[known]


def _percentage_errors(actual: ArrayLike, forecast: ArrayLike) -> FloatArray:
    prices, forecasts = _paired(actual, forecast)
    return 100 * (prices - forecasts) / np.where(prices == 0, np.nan, np.abs(prices))


def mae(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean absolute error: mean |y - f|.

    >>> mae([10, 20], [12, 16])
    3.0
    """
    return float(np.abs(np.subtract(*_paired(actual, forecast))).mean())


def rmse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Root mean squared error: sqrt(mean (y - f)^2).

    >>> rmse([10, 20], [11, 27])
    5.0
    """
    return float(np.sqrt((np.subtract(*_paired(actual, forecast)) ** 2).mean()))


def mape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean absolute percentage error: 100 mean |y - f| / |y|. NaN if a price is zero; no hour is dropped.

    >>> mape([10, 20], [12, 18]), mape([0, 20], [12, 18])
    (15.0, nan)
    """
    return float(np.abs(_percentage_errors(actual, forecast)).mean())


def mpe(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean percentage error: 100 mean (y - f) / |y|, negative where forecasts run high. NaN at a zero price.

    >>> mpe([10, 20], [12, 18])
    -5.0
    """
    return float(_percentage_errors(actual, forecast).mean())


def iqr(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Interquartile range of the signed percentage errors (Dudek 2018). NaN at a zero price.

    >>> iqr([100] * 5, [80, 90, 100, 110, 120])
    20.0
    """
    return float(np.subtract(*np.percentile(_percentage_errors(actual, forecast), [75, 25])))


def smape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Symmetric MAPE: 100 mean 2 |y - f| / (|y| + |f|), where a zero forecast of zero counts as no error.

    >>> smape([10, 0], [30, 0])
    50.0
    """
    prices, forecasts = _paired(actual, forecast)
    size = np.abs(prices) + np.abs(forecasts)
    return float((200 * np.abs(prices - forecasts) / np.where(size == 0, 1, size)).mean())


def rmae(actual: ArrayLike, forecast: ArrayLike, benchmark: ArrayLike) -> float:
    """MAE over a benchmark's MAE, where the benchmark has a value (Lago et al. 2021). Under 1 beats it.

    >>> rmae([10, 20], [11, 21], [14, 24])
    0.25
    """
    shared = np.where(np.isnan(benchmark), np.nan, actual)
    if np.isnan(shared).all() or mae(shared, benchmark) == 0:
        return float("nan")
    return mae(shared, forecast) / mae(shared, benchmark)


def determination(actual: ArrayLike, forecast: ArrayLike) -> float:
    """The squared correlation, blind to bias: DETERM in Peshkov and Alsova 2020. NaN for a constant.

    >>> round(determination([1, 2, 3], [11, 12, 13]), 6)
    1.0
    """
    prices, forecasts = _paired(actual, forecast)
    return float(np.corrcoef(prices, forecasts)[0, 1] ** 2) if np.ptp(prices) and np.ptp(forecasts) else np.nan


def pinball(actual: ArrayLike, quantiles: ArrayLike, *, levels: ArrayLike = LEVELS) -> float:
    """Mean pinball loss: t (y - q) where y >= q, else (1 - t) (q - y), with levels t on the last axis.

    >>> pinball([10], [[6, 14]], levels=[0.25, 0.5])
    1.5
    """
    prices, values = _paired(actual, quantiles, np.size(levels))
    misses = prices[:, None] - values
    return float((misses * (np.asarray(levels) - (misses < 0))).mean())


def crps(actual: ArrayLike, quantiles: ArrayLike, *, levels: ArrayLike = LEVELS) -> float:
    """The continuous ranked probability score, as twice the pinball loss over evenly spaced levels.

    >>> round(crps([10], [[7] * 99]), 6)
    3.0
    """
    return 2 * pinball(actual, quantiles, levels=levels)


def coverage(actual: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> float:
    """The percentage of prices inside their intervals, ends included.

    >>> coverage([1, 5], [0, 0], [2, 2])
    50.0
    """
    (prices, low), (_, high) = _paired(actual, lower), _paired(actual, upper)
    return float(100 * ((low <= prices) & (prices <= high)).mean())


def reliability(actual: ArrayLike, forecast: ArrayLike | BetaDistribution) -> FloatArray:
    """The share of prices in 22 bins: under the minimum, twenty of 5 % probability, over the maximum.

    The forecast is a distribution or 99 quantiles. Quantiles state no limits, so the outer bins stay empty.
    """
    if isinstance(forecast, BetaDistribution):
        prices = np.asarray(actual, dtype=float)
        inside = 1 + np.minimum(np.floor(_BINS * forecast.probability_below(prices)), _BINS - 1)
        bins = _paired(prices, np.select([prices < forecast.low, prices > forecast.high], [0, _BINS + 1], inside))[1]
    else:
        prices, quantiles = _paired(actual, forecast, len(LEVELS))
        bins = 1.0 + (prices[:, None] >= quantiles[:, 4::5]).sum(axis=1)
    return np.bincount(bins.astype(int), minlength=_BINS + 2) / len(bins)


def reliability_indicator(actual: ArrayLike, forecast: ArrayLike | BetaDistribution) -> float:
    """100 (1 - sum |observed - target share|) over the bins of `reliability`; Monteiro et al. 2018, eq. 13.

    >>> round(reliability_indicator(np.arange(100) + 0.5, [np.arange(1, 100)] * 100))
    100
    """
    target = np.pad(np.full(_BINS, 1 / _BINS), 1)
    return float(100 * (1 - np.abs(reliability(actual, forecast) - target).sum()))
