"""Models that only Dudek's notebook needs: other ways to tune his, and two benchmarks."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import ndtri

from epflib.arrays import FloatArray
from epflib.data.history import History
from epflib.data.market import Market
from epflib.distributions import LEVELS
from epflib.models.base import Model, Prediction
from epflib.models.nadaraya_watson import NadarayaWatson
from epflib.models.naive import Naive


@dataclass
class TunedDaily(NadarayaWatson):
    """The kernel model for data with no year to spare: tuned before each forecast, on the days so far."""

    refit_days = 1
    min_days = 7

    def _tuning_rows(self, days: int) -> range:
        return range(max(days - self.tuning_days, 0), days)


@dataclass
class TunedElsewhere(NadarayaWatson):
    """The kernel model with the factor and residuals of another market. Its examples are still this one's."""

    elsewhere: Market = field(kw_only=True)

    min_days = 7

    def fit(self, history: History) -> Self:
        return super().fit(self.elsewhere.history(self.elsewhere.last_day + pd.Timedelta(days=1)))


@dataclass
class NormalQuantiles(Model):
    """A kernel model's forecasts, with the quantiles of a normal distribution as wide as its residuals."""

    model: NadarayaWatson

    has_quantiles = True

    def __post_init__(self) -> None:
        self.refit_days = self.model.refit_days

    def fit(self, history: History) -> Self:
        self.offsets_ = np.std(self.model.fit(history).residuals_) * ndtri(LEVELS)
        return self

    def predict(self, history: History) -> Prediction:
        point = self.model.predict(history).point
        return Prediction(point, point[:, None] + self.offsets_)


@dataclass
class WeekdayNaive(Model):
    """The field's usual benchmark: last week's prices from Saturday to Monday, and else yesterday's."""

    UNLIKE_THE_DAY_BEFORE = (5, 6, 0)

    def predict(self, history: History) -> FloatArray:
        return Naive(lag=7 if history.day.day_of_week in self.UNLIKE_THE_DAY_BEFORE else 1).predict(history)
