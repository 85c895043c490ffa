"""What ETS and ARIMA share: a form chosen on a short window of hourly prices."""

import warnings
from dataclasses import dataclass
from typing import Self

import numpy as np

from epflib.arrays import FloatArray
from epflib.data.history import History
from epflib.errors import MissingInputError
from epflib.models.base import Model, check_number, require_prices, split_hours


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
        self.form_, self.fitted_ = "constant", hours
        if np.ptp(hours) > 0:
            with warnings.catch_warnings(), np.errstate(all="ignore"):
                warnings.simplefilter("ignore")  # the search tries forms that do not converge
                self.form_, self.fitted_ = self._estimate(hours)
        return self

    def predict(self, history: History) -> FloatArray:
        hours = require_prices(history.hourly(), int((history.calendar[:-1] >= self.first_day_).sum())).ravel()
        if self.form_ == "constant":
            return history.prices[-1].copy()
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            ahead = self._run_forward(hours)
        if not np.isfinite(ahead).all():
            raise MissingInputError(f"{self.form_} diverged on {history.day:%Y-%m-%d}. Refit it more often.")
        return split_hours(ahead, history)

    def _estimate(self, hours: FloatArray) -> tuple[str, FloatArray]:
        raise NotImplementedError

    def _run_forward(self, hours: FloatArray) -> FloatArray:
        raise NotImplementedError
