"""Quantiles for a point forecast, from its own earlier out-of-sample errors."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import nnls

from epflib.arrays import FloatArray, IntArray
from epflib.data.history import History, lagged
from epflib.distributions import LEVELS
from epflib.errors import MissingInputError
from epflib.models.base import Combiner, Model, Prediction

CALIBRATION_DAYS = 364


def error_quantiles(forecasts: FloatArray, outcomes: FloatArray, disagreement: FloatArray | None = None) -> FloatArray:
    """99 quantiles around the last row of `forecasts` (days by periods); the last outcome is not read.

    The size of an error is predicted from recent errors, from how unusual the forecast is, and from the
    members' `disagreement`. Earlier errors, each divided by its predicted size, give the shape.
    """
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
    weights = 0.5 ** (ages[order] / 45)
    return np.maximum.accumulate(np.interp(LEVELS, (weights.cumsum() - weights / 2) / weights.sum(), values[order]))


def _signs_of_risk(forecasts: FloatArray, outcomes: FloatArray, disagreement: FloatArray | None) -> FloatArray:
    def recent(values: FloatArray, half_life: float) -> FloatArray:
        return pd.DataFrame(lagged(values, 1)).ewm(halflife=half_life, ignore_na=True).mean().to_numpy()

    def all_day(values: FloatArray) -> FloatArray:
        return np.broadcast_to(values.mean(axis=1, keepdims=True), values.shape)

    misses = np.abs(outcomes - forecasts)
    excess = forecasts - all_day(recent(outcomes, 7))
    signs = [
        recent(misses, 3),
        recent(misses, 20),
        all_day(recent(misses, 1)),
        all_day(recent(misses, 20)),
        np.abs(forecasts - recent(outcomes, 3)),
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
