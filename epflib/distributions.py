"""Forecast distributions: the quantile levels, and Beta distributions between two prices."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from epflib.arrays import FloatArray

LEVELS = np.arange(1, 100) / 100


@dataclass(frozen=True, eq=False)
class BetaDistribution:
    """Beta distributions stretched from `low` to `high`; where the two are equal, the price is certain.

    >>> float(BetaDistribution.of([2, 2, 30, 50]).mean)
    40.0
    """

    alpha: FloatArray
    beta: FloatArray
    low: FloatArray
    high: FloatArray

    @classmethod
    def of(cls, parameters: ArrayLike) -> "BetaDistribution":
        """From an array whose last axis holds alpha, beta, low and high."""
        return cls(*np.moveaxis(np.asarray(parameters, dtype=float), -1, 0))

    @classmethod
    def stack(cls, parts: Sequence["BetaDistribution"]) -> "BetaDistribution":
        """Join along a new first axis."""
        return cls.of([np.stack([p.alpha, p.beta, p.low, p.high], axis=-1) for p in parts])

    def __getitem__(self, index: Any) -> "BetaDistribution":
        return BetaDistribution(self.alpha[index], self.beta[index], self.low[index], self.high[index])

    @property
    def mean(self) -> FloatArray:
        """The expected price; Monteiro et al., eq. 8."""
        return self.low + (self.high - self.low) * self.alpha / (self.alpha + self.beta)

    @property
    def variance(self) -> FloatArray:
        """The variance of the price."""
        total = self.alpha + self.beta
        return (self.high - self.low) ** 2 * self.alpha * self.beta / (total**2 * (total + 1))

    def density(self, price: ArrayLike) -> FloatArray:
        """The probability density; infinite at a certain price."""
        from scipy import stats

        width = np.maximum(self.high - self.low, np.finfo(float).tiny)
        with np.errstate(over="ignore"):
            spread_out = stats.beta.pdf(price, self.alpha, self.beta, self.low, width)
        return np.where((self.high == self.low) & (price == self.low), np.inf, spread_out)

    def probability_below(self, price: ArrayLike) -> FloatArray:
        """The probability of a price no higher than `price`."""
        price, width = np.asarray(price, dtype=float), self.high - self.low
        position = np.clip((price - self.low) / np.where(width > 0, width, 1), 0, 1)
        return np.where(width > 0, special.betainc(self.alpha, self.beta, position), price >= self.low)

    def probability_above(self, price: ArrayLike) -> FloatArray:
        """The probability of a price higher than `price`."""
        return 1 - self.probability_below(price)

    def quantiles(self, levels: ArrayLike = LEVELS) -> FloatArray:
        """The quantiles at rising `levels`, along a new last axis."""
        each = self[..., None]
        position = np.maximum.accumulate(special.betaincinv(each.alpha, each.beta, levels), axis=-1)
        return each.low + (each.high - each.low) * position
