"""A stretch of a backtest that one worker computes, and the key under which it is stored."""

import copy
import hashlib
from dataclasses import dataclass, fields, is_dataclass
from functools import cache

import joblib
import numpy as np
import pandas as pd
from threadpoolctl import ThreadpoolController

from epflib.data.history import History, day_by_day
from epflib.distributions import LEVELS
from epflib.engine.code import code_digest
from epflib.errors import EpfError, MissingInputError
from epflib.models.base import Model, Prediction

# For each day, its forecast or the reason why there is none.
Outcome = list[Prediction | str]


@dataclass(frozen=True)
class Piece:
    """Forecast `days` with a model fitted on `fit_day`; `fitted` says whether that is already done."""

    model: Model
    fitted: bool
    fit_day: pd.Timestamp
    days: pd.DatetimeIndex
    history: History

    def run(self) -> Outcome:
        model = self.model if self.fitted else None
        outcome: Outcome = []
        # A user's model may change what it is handed, so it gets a new copy each time.
        histories = day_by_day(self.history, self.days) if is_ours(self.model) else map(self.history.before, self.days)
        with _thread_pools().limit(limits=1):
            for history in histories:
                try:
                    model = model or fitted_copy(self.model, self.history.before(history.day))
                    outcome.append(_predict(model, history))
                except MissingInputError as error:
                    outcome.append(str(error))
        return outcome

    def code(self) -> str | None:
        """A digest of the code that computes it; None if that is not the library's, as it was imported."""
        return code_digest(type(self.model).__module__) if is_dataclass(self.model) else None

    def key(self) -> str:
        """A digest of data, settings and code."""
        settings = [(field.name, _setting(getattr(self.model, field.name))) for field in fields(self.model)]  # type: ignore[arg-type]
        history = self.history.before(self.days[-1])
        drivers = [(name, _digest(d.values), vars(d) | {"values": None}) for name, d in history.drivers.items()]
        days = [str(self.fit_day), _digest(self.days.asi8), _digest(history.calendar.asi8)]
        data = [history.prices.shape, _digest(history.prices), drivers, history.country]
        text = repr([type(self.model).__name__, self.code(), settings, days, data])
        return hashlib.sha256(text.encode()).hexdigest()


def is_ours(model: Model) -> bool:
    """Whether its class is the library's own, and no subclass of a user's."""
    return type(model).__module__.startswith("epflib.models.")


def fitted_copy(model: Model, history: History) -> Model:
    """Fit a copy, so that the caller's model stays as it was."""
    model = copy.deepcopy(model)
    with _thread_pools().limit(limits=1):
        model.fit(history)
    return model


@cache
def _thread_pools() -> ThreadpoolController:
    """Models get one BLAS thread each, which makes results the same for any number of jobs."""
    import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS)

    return ThreadpoolController()


def _predict(model: Model, history: History) -> Prediction:
    periods = history.periods
    result = model.predict(history)
    result = result if isinstance(result, Prediction) else Prediction(result)
    point = np.array(result.point, dtype=float)
    if point.shape != (periods,):
        raise EpfError(f"{model.name} returned shape {point.shape}. Return {periods} prices, one a period.")
    if result.quantiles is not None and np.shape(result.quantiles) != (periods, len(LEVELS)):
        raise EpfError(f"{model.name} must return quantiles as {periods} periods by {len(LEVELS)} levels.")
    if not np.isfinite(point).all():
        raise MissingInputError(f"{model.name} gave no number for {history.day:%Y-%m-%d}. Check for gaps.")
    return result._replace(point=point)


def _digest(array: np.ndarray) -> str:
    return hashlib.sha256(np.ascontiguousarray(array).data).hexdigest()


def _setting(value: object) -> str:
    return repr(value) if isinstance(value, int | float | str | None) else str(joblib.hash(value))
