"""Exponential smoothing with a daily season."""

from typing import Any

import numpy as np

from epflib.arrays import FloatArray
from epflib.models.univariate import UnivariateModel

_ADDITIVE = ("A,N,A", "A,A,A", "A,Ad,A")
_MULTIPLICATIVE = ("M,N,A", "M,N,M", "M,Ad,A", "M,Ad,M")


class ETS(UnivariateModel):
    """The seasonal ETS form with the lowest AICc, by maximum likelihood (Holt-Winters and its kin).

    This uses statsmodels: statsforecast's optimiser stops far from the optimum with 24 seasonal states,
    and its automatic search then drops the season.
    """

    name = "ets"

    def _estimate(self, hours: FloatArray) -> tuple[str, FloatArray]:
        self.scale_ = float(np.abs(hours).mean())
        forms = _ADDITIVE + (_MULTIPLICATIVE if _well_above_zero(hours) else ())
        # Forms are ranked with rule-of-thumb starting states; only the winner has all 24 of them estimated.
        ranks = [_specify(hours / self.scale_, form, "heuristic").fit(disp=False).aicc for form in forms]
        self.components_ = forms[np.nan_to_num(ranks, nan=np.inf).argmin()]
        result = _specify(hours / self.scale_, self.components_, "estimated").fit(disp=False)
        self.parameters_ = result.params
        return f"ETS({self.components_})", result.fittedvalues * self.scale_

    def _run_forward(self, hours: FloatArray) -> FloatArray:
        if self.components_ in _MULTIPLICATIVE and not _well_above_zero(hours):
            fallback = ETS(self.window)
            fallback._estimate(hours)
            return fallback._run_forward(hours)
        smoothed = _specify(hours / self.scale_, self.components_, "estimated").smooth(self.parameters_)
        return smoothed.forecast(24) * self.scale_


def _well_above_zero(hours: FloatArray) -> bool:
    """Multiplicative forms need positive prices, and blow up near zero."""
    return bool(hours.min() > 0.1 * np.abs(hours).mean())


def _specify(hours: FloatArray, form: str, initialization: str) -> Any:
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    error, trend, season = form.split(",")
    kinds = {"A": "add", "Ad": "add", "M": "mul", "N": None}
    return ETSModel(hours, kinds[error], kinds[trend], trend == "Ad", kinds[season], 24, initialization)
