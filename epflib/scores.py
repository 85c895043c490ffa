"""Scores of forecasts. Each takes the actual prices first and leaves out periods where these are NaN.

Prices and forecasts with dates are paired by them, and the times of one must all be among those of the other.
An array is paired by position.
"""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from epflib.arrays import FloatArray
from epflib.data.pairing import beside_prices, dates_of
from epflib.distributions import LEVELS, BetaDistribution
from epflib.errors import EpfError

__all__ = [
    "battery_profit",
    "battery_share",
    "coverage",
    "crps",
    "daily_battery_profits",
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
_EFFICIENCY = 0.95
_CYCLE_COST = 25.0
_LONGEST_DAY = pd.Timedelta(hours=25)


def _paired(actual: ArrayLike, forecast: ArrayLike, levels: int = 0) -> tuple[FloatArray, FloatArray]:
    prices, forecasts = beside_prices(actual, forecast)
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
    """Mean absolute error: mean |y - f|, for `actual` prices y and a `forecast` f of the same shape.

    >>> mae([10, 20], [12, 16])
    3.0
    """
    return float(np.abs(np.subtract(*_paired(actual, forecast))).mean())


def rmse(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Root mean squared error: sqrt(mean (y - f)^2), for `actual` prices y and a `forecast` f of the same shape.

    >>> rmse([10, 20], [11, 27])
    5.0
    """
    return float(np.sqrt((np.subtract(*_paired(actual, forecast)) ** 2).mean()))


def mape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean absolute percentage error: 100 mean |y - f| / |y|, for `actual` prices y and their `forecast` f.

    NaN if a price is zero; no hour is dropped.

    >>> mape([10, 20], [12, 18]), mape([0, 20], [12, 18])
    (15.0, nan)
    """
    return float(np.abs(_percentage_errors(actual, forecast)).mean())


def mpe(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Mean percentage error: 100 mean (y - f) / |y|, for `actual` prices y and their `forecast` f.

    Negative where forecasts run high. NaN if a price is zero.

    >>> mpe([10, 20], [12, 18])
    -5.0
    """
    return float(_percentage_errors(actual, forecast).mean())


def iqr(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Interquartile range of 100 (`actual` - `forecast`) / |`actual`|, as in Dudek 2018. NaN if a price is zero.

    >>> iqr([100] * 5, [80, 90, 100, 110, 120])
    20.0
    """
    return float(np.subtract(*np.percentile(_percentage_errors(actual, forecast), [75, 25])))


def smape(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Symmetric MAPE: 100 mean 2 |y - f| / (|y| + |f|), for `actual` prices y and their `forecast` f; 0 / 0 is 0.

    >>> smape([10, 0], [30, 0])
    50.0
    """
    prices, forecasts = _paired(actual, forecast)
    size = np.abs(prices) + np.abs(forecasts)
    return float((200 * np.abs(prices - forecasts) / np.where(size == 0, 1, size)).mean())


def rmae(actual: ArrayLike, forecast: ArrayLike, benchmark: ArrayLike) -> float:
    """The MAE of `forecast` over that of `benchmark`, on the `actual` prices for which the benchmark has a value.

    Under 1 beats it. Lago et al. 2021, https://doi.org/10.1016/j.apenergy.2021.116983

    >>> rmae([10, 20], [11, 21], [14, 24])
    0.25
    """
    actual, forecast, benchmark = beside_prices(actual, forecast, benchmark)
    shared = np.where(np.isnan(benchmark), np.nan, actual)
    if np.isnan(shared).all() or mae(shared, benchmark) == 0:
        return float("nan")
    return mae(shared, forecast) / mae(shared, benchmark)


def determination(actual: ArrayLike, forecast: ArrayLike) -> float:
    """The squared correlation of `actual` and `forecast`: Peshkov's DETERM. Blind to bias, and NaN for a constant.

    >>> round(determination([1, 2, 3], [11, 12, 13]), 6)
    1.0
    """
    prices, forecasts = _paired(actual, forecast)
    return float(np.corrcoef(prices, forecasts)[0, 1] ** 2) if np.ptp(prices) and np.ptp(forecasts) else np.nan


def pinball(actual: ArrayLike, quantiles: ArrayLike, *, levels: ArrayLike = LEVELS) -> float:
    """Mean pinball loss: t (y - q) where y >= q, else (1 - t) (q - y).

    The `quantiles` q have the shape of the `actual` prices y, and one more axis, the last, for the `levels` t.

    >>> pinball([10], [[6, 14]], levels=[0.25, 0.5])
    1.5
    """
    prices, values = _paired(actual, quantiles, np.size(levels))
    misses = prices[:, None] - values
    return float((misses * (np.asarray(levels) - (misses < 0))).mean())


def crps(actual: ArrayLike, quantiles: ArrayLike, *, levels: ArrayLike = LEVELS) -> float:
    """The continuous ranked probability score, as twice the `pinball` loss.

    The `quantiles` have the shape of the `actual` prices, and one more axis, the last, for evenly spaced `levels`.

    >>> round(crps([10], [[7] * 99]), 6)
    3.0
    """
    return 2 * pinball(actual, quantiles, levels=levels)


def coverage(actual: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> float:
    """The percentage of `actual` prices from `lower` to `upper`, ends included. All three have one shape.

    >>> coverage([1, 5], [0, 0], [2, 2])
    50.0
    """
    actual, lower, upper = beside_prices(actual, lower, upper)
    (prices, low), (_, high) = _paired(actual, lower), _paired(actual, upper)
    return float(100 * ((low <= prices) & (prices <= high)).mean())


def reliability(actual: ArrayLike, forecast: ArrayLike | BetaDistribution) -> FloatArray:
    """The share of `actual` prices in 22 bins: under the minimum, twenty of 5 % probability, over the maximum.

    The `forecast` is a distribution, or 99 quantiles on a last axis. These have no limits, and leave both ends empty.
    """
    if isinstance(forecast, BetaDistribution):
        prices = np.asarray(actual, dtype=float)
        inside = 1 + np.minimum(np.floor(_BINS * forecast.probability_below(prices)), _BINS - 1)
        every_bin = np.select([prices < forecast.low, prices > forecast.high], [0, _BINS + 1], inside)
        _, bins = _paired(prices, every_bin)
    else:
        prices, quantiles = _paired(actual, forecast, len(LEVELS))
        edges = quantiles[:, 4::5]  # at 5, 10, ... 95 %
        bins = 1.0 + (prices[:, None] >= edges).sum(axis=1)
    return np.bincount(bins.astype(int), minlength=_BINS + 2) / len(bins)


def reliability_indicator(actual: ArrayLike, forecast: ArrayLike | BetaDistribution) -> float:
    """100 (1 - sum |observed - target share|) over the bins that `reliability` makes of `actual` and `forecast`.

    Monteiro et al. 2018, eq. 13, https://doi.org/10.1016/j.ijepes.2018.06.005

    >>> round(reliability_indicator(np.arange(100) + 0.5, [np.arange(1, 100)] * 100))
    100
    """
    target = np.pad(np.full(_BINS, 1 / _BINS), 1)
    return float(100 * (1 - np.abs(reliability(actual, forecast) - target).sum()))


def _days_by_periods(actual: ArrayLike, forecast: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """A single series is one day. A battery must buy before it sells, so the times of that day are put in order."""
    prices, forecasts = beside_prices(actual, forecast)
    _paired(prices, forecasts)
    times = dates_of(actual.index) if isinstance(actual, pd.Series) else None
    if isinstance(times, pd.DatetimeIndex):
        if times.max() - times.min() >= _LONGEST_DAY:
            raise EpfError("The battery plans one day at a time. Give days by periods, as `Market.profiles` does.")
        order = times.argsort(kind="stable")
        prices, forecasts = prices[order], forecasts[order]
    return np.atleast_2d(prices), np.atleast_2d(forecasts)


def daily_battery_profits(
    actual: ArrayLike, forecast: ArrayLike, *, efficiency: float = _EFFICIENCY, cost: float = _CYCLE_COST
) -> FloatArray:
    """What a battery of 1 MWh and 1 MW earns on each day (row), planned on `forecast` and paid `actual` prices.

    It makes at most one cycle a day: it buys for an hour at b and sells for a later hour at s, for
    `efficiency` s - b / `efficiency` - `cost`. It takes the hours that promise most, the earliest in a tie,
    and rests if they promise no gain. With shorter periods, an hour is any 60 minutes in a row, at their
    mean price. Periods without a price are not traded, and a day without any gives NaN.

    >>> daily_battery_profits([[19, 60, 100], [19, 60, 100]], [[10, 90, 80], [50, 60, 70]])
    array([12.,  0.])
    """
    prices, forecasts = _days_by_periods(actual, forecast)
    if prices.ndim != 2 or prices.shape[1] < 2:
        raise EpfError(f"The prices have shape {prices.shape}. Give days by periods, with at least two periods.")
    if not (0 < efficiency <= 1 and cost >= 0):
        raise EpfError(f"Give an efficiency over 0 and up to 1 and a cost of 0 or more, not {efficiency} and {cost}.")
    hour = max(round(prices.shape[1] / 24), 1)  # in periods
    buy, sell = np.triu_indices(prices.shape[1] - hour + 1, hour)

    def cycle_profits(day: FloatArray) -> FloatArray:
        means = sliding_window_view(day, hour).mean(axis=1)
        return efficiency * means[sell] - means[buy] / efficiency - cost

    profits = np.full(len(prices), np.nan)
    for day, known in enumerate(~np.isnan(prices)):
        if known.any() and np.isfinite(forecasts[day, known]).all():
            earned = cycle_profits(prices[day])
            # Rounded, so that the last bits of a forecast do not decide a tie.
            promised = np.where(np.isnan(earned), 0, cycle_profits(forecasts[day])).round(8)
            profits[day] = earned[promised.argmax()] if promised.max() > 0 else 0
    return profits


def battery_profit(
    actual: ArrayLike, forecast: ArrayLike, *, efficiency: float = _EFFICIENCY, cost: float = _CYCLE_COST
) -> float:
    """The sum of `daily_battery_profits`, at a charging and discharging `efficiency` and a `cost` for each cycle.

    `actual` and `forecast` are days by periods. With the prices as the forecast, this is perfect foresight's profit.

    >>> battery_profit([[19, 60, 100]], [[10, 90, 80]]), battery_profit([[19, 60, 100]], [[19, 60, 100]])
    (12.0, 50.0)
    """
    prices, forecasts = _days_by_periods(actual, forecast)
    priced = ~np.isnan(prices).all(axis=1)
    return float(daily_battery_profits(prices, forecasts, efficiency=efficiency, cost=cost)[priced].sum())


def battery_share(
    actual: ArrayLike, forecast: ArrayLike, *, efficiency: float = _EFFICIENCY, cost: float = _CYCLE_COST
) -> float:
    """`battery_profit` as a percentage of perfect foresight's. NaN if no cycle would ever have paid.

    `actual` and `forecast` are days by periods; `efficiency` applies each way, and `cost` to each cycle.

    >>> battery_share([[19, 60, 100]], [[10, 90, 80]])
    24.0
    """
    prices, forecasts = _days_by_periods(actual, forecast)
    earned, most = (battery_profit(prices, plan, efficiency=efficiency, cost=cost) for plan in (forecasts, prices))
    return 100 * earned / most if most else np.nan
