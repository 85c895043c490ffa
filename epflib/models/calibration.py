"""Quantiles for a point forecast, from its own earlier out-of-sample errors."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from epflib.arrays import FloatArray, IntArray
from epflib.data.history import History, lagged
from epflib.distributions import LEVELS
from epflib.errors import MissingInputError
from epflib.models.base import Combiner, Model, Prediction

CALIBRATION_DAYS = 364
_LONGEST = 2 * CALIBRATION_DAYS  # earlier days no longer move a recent mean, and would overflow its weights


def error_quantiles(forecasts: FloatArray, outcomes: FloatArray, disagreement: FloatArray | None = None) -> FloatArray:
    """99 quantiles around the last row of `forecasts` (days by periods); the last outcome is not read.

    The size of an error is predicted from recent errors, from how unusual the forecast is, and from the
    members' `disagreement`. Earlier errors, each divided by its predicted size, give the shape.
    """
    forecasts, outcomes = forecasts[-_LONGEST:], outcomes[-_LONGEST:]
    disagreement = None if disagreement is None else disagreement[-_LONGEST:]
    errors = outcomes - forecasts
    signs = _signs_of_risk(forecasts, outcomes, disagreement)[-CALIBRATION_DAYS - 1 :]
    errors = errors[-CALIBRATION_DAYS - 1 : -1]
    usable = np.isfinite(errors) & np.isfinite(signs[:-1]).all(axis=2)
    if not usable.any():
        raise MissingInputError("There are no earlier errors to take quantiles from. Add earlier prices.")
    past, errors, today = signs[:-1][usable], errors[usable], np.nan_to_num(signs[-1])
    floor = 1e-9 + 0.02 * np.abs(errors).mean()
    sizes, weights = past.mean(axis=1) + floor, np.zeros(0)
    for _ in range(2):
        # Relative errors, capped, so that neither a volatile month nor one spike sets the weights.
        weights = nnls(past / sizes[:, None], np.minimum(np.abs(errors) / sizes, 6))[0]
        sizes = past @ weights + floor
    shape = _recent_quantiles(errors / sizes, ages=len(usable) - np.nonzero(usable)[0])
    return forecasts[-1][:, None] + (today @ weights + floor)[:, None] * shape


def _recent_quantiles(values: FloatArray, ages: IntArray) -> FloatArray:
    """Quantiles in which a value counts half after 45 days, so that coverage corrects itself."""
    order = values.argsort(kind="stable")
    weights = np.exp2(ages[order] / -45)
    return np.maximum.accumulate(np.interp(LEVELS, (weights.cumsum() - weights / 2) / weights.sum(), values[order]))


def _recent_mean(values: FloatArray, half_life: float) -> FloatArray:
    """Each column's mean over the rows before, in which a value counts half once `half_life` more have come."""
    values = lagged(values, 1)
    present = np.isfinite(values)
    weights = np.exp2(np.arange(len(values) + 1) / half_life)[present.cumsum(axis=0)] * present
    with np.errstate(invalid="ignore"):
        return (weights * np.where(present, values, 0)).cumsum(axis=0) / weights.cumsum(axis=0)


def _signs_of_risk(forecasts: FloatArray, outcomes: FloatArray, disagreement: FloatArray | None) -> FloatArray:
    def all_day(values: FloatArray) -> FloatArray:
        return np.broadcast_to(values.mean(axis=1, keepdims=True), values.shape)

    misses = np.abs(outcomes - forecasts)
    usual_misses = _recent_mean(misses, 20)
    excess = forecasts - all_day(_recent_mean(outcomes, 7))
    signs = [
        _recent_mean(misses, 3),
        usual_misses,
        all_day(_recent_mean(misses, 1)),
        all_day(usual_misses),
        np.abs(forecasts - _recent_mean(outcomes, 3)),
        np.maximum(excess, 0),
        np.maximum(-excess, 0),
    ]
    if disagreement is not None:
        signs += [disagreement, all_day(disagreement)]
    return np.stack(signs, axis=2)


@dataclass
class WithQuantiles(Combiner):
    """Any model, with quantiles from its errors since `warmup_days` before the start."""

    model: Model
    warmup_days: int = 56

    has_quantiles = True
    refits_in_warmup = False

    @property
    def name(self) -> str:
        return self.model.name

    def members(self) -> dict[str, Model]:
        return {"<point>": self.model}

    def predict(self, history: History) -> Prediction:
        recent = history.last(CALIBRATION_DAYS + 60)
        forecasts = recent.known("<point>")
        if np.isnan(forecasts[-1]).any():
            raise MissingInputError(f"{self.name} has no forecast for {history.day:%Y-%m-%d}. Check for gaps.")
        return Prediction(forecasts[-1], error_quantiles(forecasts, recent.price_lag(0)))
