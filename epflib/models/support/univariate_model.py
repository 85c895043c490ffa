"""What ETS and ARIMA share: a form chosen on a short window of hourly prices."""

import warnings
from dataclasses import dataclass
from typing import Self

import numpy as np

from epflib.arrays import FloatArray
from epflib.data.history import History
from epflib.errors import MissingInputError
from epflib.models.base import Model
from epflib.models.support.inputs import require_prices, split_hours
from epflib.models.support.settings import check_number


@dataclass
class UnivariateModel(Model):
    """Selected and estimated on the last `window` days, every `refit_days`; run forward in between.

    After `fit`, `form_` names the choice and `fitted_` has the one-step forecasts of the window.
    """

    window: int = 21
    refit_days: int = 1

    def __post_init__(self) -> None:
        check_number("window", self.window, 3, whole=True)
        check_number("refit_days", self.refit_days, 1, whole=True)

    @property
    def min_days(self) -> int:
        return self.window

    def fit(self, history: History) -> Self:
        hours = require_prices(history.hourly(), self.window).ravel()
        self.first_day_ = history.calendar[-1 - self.window]
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):  # some forms do not converge
            self.form_ = self._estimate(hours) if np.ptp(hours) > 0 else "constant"
        self.fitted_ = self.one_step_forecasts(history)
        return self

    def one_step_forecasts(self, history: History) -> FloatArray:
        """For each hour of the last `window` days, its forecast from the hours before, without refitting."""
        hours = self._hours_since_fitting(history)
        with np.errstate(all="ignore"):
            forecasts = hours if self.form_ == "constant" else self._forecasts(hours, 0)
        return forecasts[-24 * self.window :]

    def predict(self, history: History) -> FloatArray:
        hours = self._hours_since_fitting(history)
        if self.form_ == "constant":
            return history.prices[-1].copy()
        with np.errstate(all="ignore"):
            ahead = self._run_forward(hours)
        if not np.isfinite(ahead).all():
            raise MissingInputError(f"{self.form_} diverged on {history.day:%Y-%m-%d}. Refit it more often.")
        return split_hours(ahead, history)

    def _hours_since_fitting(self, history: History) -> FloatArray:
        days = max(len(history.calendar) - 1 - int(history.calendar.searchsorted(self.first_day_)), 0)
        return require_prices(history.last(days).hourly(), days).ravel()

    def _estimate(self, hours: FloatArray) -> str:
        """Choose and estimate a form, and name it."""
        raise NotImplementedError

    def _forecasts(self, hours: FloatArray, ahead: int) -> FloatArray:
        """One-step forecasts of the hours, and `ahead` more beyond them."""
        raise NotImplementedError

    def _run_forward(self, hours: FloatArray) -> FloatArray:
        return self._forecasts(hours, 24)[-24:]
