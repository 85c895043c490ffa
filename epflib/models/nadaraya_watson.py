"""Kernel regression of tomorrow's price profile on today's; Dudek 2018."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.data.history import History
from epflib.distributions import LEVELS
from epflib.errors import MissingInputError
from epflib.models.base import Model, Prediction
from epflib.models.support.inputs import day_pairs, finite_rows, require_prices
from epflib.models.support.settings import check_choice, check_number

FACTORS = np.arange(25, 401) / 100
_SPREAD_SHARES = np.arange(10) / 10


def construction_pairs(history: History, relative: bool = False) -> tuple[FloatArray, FloatArray]:
    """Profiles of (the day before, the day itself) for each earlier day with the delivery day's weekday."""
    return _pairs_by_weekday(history.prices, history.calendar.day_of_week.to_numpy(), relative)


def _pairs_by_weekday(prices: FloatArray, weekdays: IntArray, relative: bool) -> tuple[FloatArray, FloatArray]:
    """`weekdays` has one for each day of `prices`, and last that of the delivery day."""
    rows = np.flatnonzero(weekdays[1:-1] == weekdays[-1])
    inputs, outputs = finite_rows(*day_pairs(prices, relative, rows))
    return inputs, outputs


def scott_bandwidths(inputs: FloatArray, sign: int = -1) -> FloatArray:
    """Scott's rule for each component; eq. 4, which is printed with `sign` +1."""
    count, components = inputs.shape
    spread = inputs.std(axis=0, ddof=min(1, count - 1))
    # A constant component adds the same to every distance, so any bandwidth will do for it.
    return np.where(spread > 1e-9, spread, 1) * count ** (sign / (components + 4))


def kernel_weights(inputs: FloatArray, query: FloatArray, factors: FloatArray, sign: int = -1) -> FloatArray:
    """The normalised Gaussian weights of eq. 3, a row for each bandwidth factor of eq. 5."""
    distances = (((inputs - query) / scott_bandwidths(inputs, sign)) ** 2).sum(axis=1)
    # Subtracting the smallest distance keeps one weight at 1, where narrow kernels would underflow all.
    weights = np.exp(-(distances - distances.min()) / (2 * factors[:, None] ** 2))
    return weights / weights.sum(axis=1, keepdims=True)


@dataclass
class NadarayaWatson(Model):
    """Average the days that followed similar days, and add quantiles of earlier residuals.

    factor: the bandwidth over Scott's. By default the best of 0.25, 0.26, ... 4 on the tuning days.
    tuning_days: the last days of the history, scored by MAPE, or by MAE where a price is not positive.
    quantiles: "fixed" (the paper's one set for all forecasts) or "local" (stretched by the similar days' spread).
    sign: of the exponent in Scott's rule, which the paper prints as +1.
    relative: not in the paper; move each past pair of days to today's price level and scale first.

    Paper: Dudek 2018, "Probabilistic Forecasting of Electricity Prices using Kernel Regression".
    """

    factor: float | None = None
    tuning_days: int = 365
    quantiles: str = "fixed"
    sign: int = -1
    relative: bool = False

    name = "nadaraya-watson"
    has_quantiles = True
    min_days = 28

    def __post_init__(self) -> None:
        if self.factor is not None:
            check_number("factor", self.factor, 1e-6)
        check_number("tuning_days", self.tuning_days, 1, whole=True)
        check_choice("quantiles", self.quantiles, ("fixed", "local"))
        check_choice("sign", self.sign, (-1, 1))
        check_choice("relative", self.relative, (False, True))

    def fit(self, history: History) -> Self:
        prices, weekdays = history.prices, history.calendar.day_of_week.to_numpy()
        tasks, outcomes = [], []
        for row in self._tuning_rows(len(prices)):
            if row == 0 or np.isnan(prices[row - 1]).any() or not np.isfinite(prices[row]).all():
                continue
            try:
                inputs, outputs = _pairs_by_weekday(prices[:row], weekdays[: row + 1], self.relative)
            except MissingInputError:
                continue
            tasks.append((inputs, outputs, prices[row - 1]))
            outcomes.append(prices[row])
        (actual,) = finite_rows(np.array(outcomes))

        self.criterion_ = "MAPE" if (actual > 0).all() else "MAE"
        divisor = actual / 100 if self.criterion_ == "MAPE" else np.ones_like(actual)
        self.factors_ = FACTORS if self.factor is None else np.array([self.factor])
        self.errors_ = np.zeros(len(self.factors_))
        for (inputs, outputs, query), outcome, scale in zip(tasks, actual, divisor):
            forecasts = kernel_weights(inputs, query, self.factors_, self.sign) @ outputs
            self.errors_ += (np.abs(forecasts - outcome) / scale).mean(axis=1) / len(actual)
        self.factor_ = float(self.factors_[self.errors_.argmin()])

        points, spreads = np.stack([self._moments(*task) for task in tasks], axis=1)
        self.residuals_ = actual - points
        self._fit_quantiles(spreads)
        return self

    def predict(self, history: History) -> Prediction:
        today = require_prices(history, 1)[0]
        point, spread = self._moments(*construction_pairs(history, self.relative), today)
        return Prediction(point, point[:, None] + self._stretch(spread, self.share_)[:, None] * self.offsets_)

    def _tuning_rows(self, days: int) -> range:
        return range(max(days - self.tuning_days, days // 2), days)

    def _moments(self, inputs: FloatArray, outputs: FloatArray, query: FloatArray) -> FloatArray:
        weights = kernel_weights(inputs, query, np.array([self.factor_]), self.sign)[0]
        point = weights @ outputs
        return np.stack([point, np.sqrt(weights @ (outputs - point) ** 2)])

    def _stretch(self, spread: FloatArray, share: float) -> FloatArray:
        return 1 - share + share * spread / self.mean_spread_

    def _fit_quantiles(self, spreads: FloatArray) -> None:
        """Choose, by pinball loss on the tuning days, how far the quantiles follow the local spread."""
        self.mean_spread_ = max(float(spreads.mean()), 1e-9)
        candidates = []
        for share in _SPREAD_SHARES if self.quantiles == "local" else [0.0]:
            stretch = self._stretch(spreads, share)
            offsets = np.quantile(self.residuals_ / stretch, LEVELS)
            misses = self.residuals_[..., None] - stretch[..., None] * offsets
            candidates.append(((misses * (LEVELS - (misses < 0))).mean(), float(share), offsets))
        _, self.share_, self.offsets_ = min(candidates, key=lambda candidate: candidate[:2])
