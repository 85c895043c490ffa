"""Isotonic distributional regression; Henzi, Ziegel and Gneiting 2021."""

import numpy as np
from numpy.typing import ArrayLike

from epflib.arrays import FloatArray
from epflib.distributions import LEVELS
from epflib.models.support.postprocessor import Postprocessor, checked_record

_ROUNDING = 1e-9


def isotonic_distribution(forecasts: FloatArray, prices: FloatArray, today: float) -> FloatArray:
    """Given one expert's forecast for `today`, the probability of a price up to each of the sorted `prices`.

    For each such threshold, fit the days' yes or no by least squares, assuming only that a higher forecast
    never makes a yes more likely. Then interpolate between the two earlier forecasts next to today's.

    >>> isotonic_distribution(np.array([1, 2, 3]), np.array([10, 30, 20]), 1.5)
    array([0.5 , 0.75, 1.  ])
    """
    from scipy.optimize import isotonic_regression

    # Among equal forecasts the higher price comes first. That breaks the assumed order, so the fit pools them.
    order = np.lexsort([-prices, forecasts])
    at_or_below = prices[order] <= np.sort(prices)[:, None]
    # All thresholds in one call: each row is set wholly under the one before, so no two rows are pooled.
    steps = 2.0 * np.arange(len(prices))[:, None]
    fitted = isotonic_regression((at_or_below - steps).ravel(), increasing=False).x.reshape(at_or_below.shape) + steps
    position = float(np.interp(today, forecasts[order], np.arange(len(prices))))
    left, right = fitted[:, int(position)], fitted[:, min(int(position) + 1, len(prices) - 1)]
    return left + position % 1 * (right - left)


def idr_quantiles(forecasts: ArrayLike, prices: ArrayLike, today: ArrayLike, levels: ArrayLike = LEVELS) -> FloatArray:
    """The least earlier price at which the mean of the experts' isotonic distributions reaches each level.

    `forecasts` is days by experts, or days by periods by experts; the levels come on the last axis.

    >>> idr_quantiles([[1], [2], [3]], [10, 30, 20], [1.5], [0.5, 0.7, 0.9])
    array([10., 20., 30.])
    """
    forecasts, prices, today, levels = checked_record(forecasts, prices, today, levels)
    quantiles = np.empty((*prices.shape[1:], len(levels)))
    for period in np.ndindex(prices.shape[1:]):
        outcomes, experts = prices[:, *period], zip(forecasts[:, *period].T, today[period])
        probabilities = np.mean([isotonic_distribution(said, outcomes, now) for said, now in experts], axis=0)
        reached = probabilities >= levels[:, None] - _ROUNDING
        quantiles[period] = np.sort(outcomes)[reached.argmax(axis=1)]
    return quantiles


class IDR(Postprocessor):
    """99 quantiles from an isotonic distributional regression of the price on each expert.

    Every quantile is a price of the window, so it cannot foresee a new high or low.

    experts: models, or names of day-ahead drivers that hold your own forecasts.
    window: the last days, whose forecasts and prices it learns from, for each period by itself.

    Paper: Henzi, Ziegel and Gneiting 2021, https://doi.org/10.1111/rssb.12450
    """

    name = "idr"

    def quantiles(self, forecasts: FloatArray, prices: FloatArray, today: FloatArray) -> FloatArray:
        return idr_quantiles(forecasts, prices, today)
