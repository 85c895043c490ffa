"""Quantiles for a point forecast, from its own earlier out-of-sample errors."""

from dataclasses import dataclass

import numpy as np
from scipy.special import logit

from epflib.arrays import BoolArray, FloatArray
from epflib.data.history import History, lagged
from epflib.distributions import LEVELS
from epflib.errors import MissingInputError
from epflib.models.base import Combiner, Model, Prediction

CALIBRATION_DAYS = 364
_LONGEST = 2 * CALIBRATION_DAYS  # earlier days no longer move a recent mean, and would overflow its weights
# Tuned by pinball loss on the development stretches of docs/blend.md.
_PRIOR_DAYS = 25
_HALF_LIFE_DAYS = 45  # of an error's weight, so that coverage corrects itself
_LEAST_SIZE, _LEAST_REACH = 0.02, 0.05  # as shares of the mean error and of the interval's width
_LARGEST_RATIO = 6  # of an error to its predicted size


def error_quantiles(forecasts: FloatArray, outcomes: FloatArray) -> FloatArray:
    """99 quantiles around the last row of `forecasts` (days by periods); the last outcome is not read.

    The size of an error is predicted from recent errors and from how unusual the forecast is. Earlier errors,
    each divided by its predicted size, give the shape.
    """
    from scipy.optimize import nnls

    forecasts, outcomes = forecasts[-_LONGEST:], outcomes[-_LONGEST:]
    errors = outcomes - forecasts
    signs = _signs_of_risk(forecasts, outcomes)[-CALIBRATION_DAYS - 1 :]
    errors = errors[-CALIBRATION_DAYS - 1 : -1]
    usable = np.isfinite(errors) & np.isfinite(signs[:-1]).all(axis=2)
    if not usable.any():
        raise MissingInputError("There are no earlier errors to take quantiles from. Add earlier prices.")
    past, errors, today = signs[:-1][usable], errors[usable], np.nan_to_num(signs[-1])
    floor = 1e-9 + _LEAST_SIZE * np.abs(errors).mean()
    sizes, weights = past.mean(axis=1) + floor, np.zeros(0)
    for _ in range(2):
        # Relative errors, capped, so that neither a volatile month nor one spike sets the weights.
        weights = nnls(past / sizes[:, None], np.minimum(np.abs(errors) / sizes, _LARGEST_RATIO))[0]
        sizes = past @ weights + floor
    shape = _weighted_quantiles(errors / sizes, _recency(usable))
    return forecasts[-1][:, None] + (today @ weights + floor)[:, None] * shape


def interval_quantiles(forecasts: FloatArray, outcomes: FloatArray, below: FloatArray, above: FloatArray) -> FloatArray:
    """The same from a model's own 80 % intervals, which reach so far `below` and `above` each forecast.

    Earlier errors, each divided by the reach on its side, give the shape. While they are few, it leans on a
    logistic distribution that takes the intervals at their word.
    """
    floor = 1e-9 + _LEAST_REACH * (below + above)
    below, above, errors = np.maximum(below, floor), np.maximum(above, floor), outcomes - forecasts
    relative = (errors / np.where(errors < 0, below, above))[-CALIBRATION_DAYS - 1 : -1]
    usable, prior = np.isfinite(relative), logit((np.arange(400) + 0.5) / 400) / logit(0.9)
    prior_weights = np.full(len(prior), _PRIOR_DAYS * forecasts.shape[1] / len(prior))
    shape = _weighted_quantiles(np.append(relative[usable], prior), np.append(_recency(usable), prior_weights))
    return forecasts[-1][:, None] + np.where(shape < 0, below[-1][:, None], above[-1][:, None]) * shape


def _recency(usable: BoolArray) -> FloatArray:
    """A weight for each usable error."""
    return np.exp2((np.nonzero(usable)[0] - len(usable)) / _HALF_LIFE_DAYS)


def _weighted_quantiles(values: FloatArray, weights: FloatArray) -> FloatArray:
    order = values.argsort(kind="stable")
    weights = weights[order]
    return np.maximum.accumulate(np.interp(LEVELS, (weights.cumsum() - weights / 2) / weights.sum(), values[order]))


def recent_mean(values: FloatArray, half_life: float) -> FloatArray:
    """Each column's mean over the rows before, in which a value counts half once `half_life` more have come."""
    values = lagged(values, 1)
    present = np.isfinite(values)
    weights = np.exp2(np.arange(len(values) + 1) / half_life)[present.cumsum(axis=0)] * present
    with np.errstate(invalid="ignore"):
        return (weights * np.where(present, values, 0)).cumsum(axis=0) / weights.cumsum(axis=0)


def _signs_of_risk(forecasts: FloatArray, outcomes: FloatArray) -> FloatArray:
    def all_day(values: FloatArray) -> FloatArray:
        return np.broadcast_to(values.mean(axis=1, keepdims=True), values.shape)

    misses = np.abs(outcomes - forecasts)
    usual_misses = recent_mean(misses, 20)
    excess = forecasts - all_day(recent_mean(outcomes, 7))
    signs = [
        recent_mean(misses, 3),
        usual_misses,
        all_day(recent_mean(misses, 1)),
        all_day(usual_misses),
        np.abs(forecasts - recent_mean(outcomes, 3)),
        np.maximum(excess, 0),
        np.maximum(-excess, 0),
    ]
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
