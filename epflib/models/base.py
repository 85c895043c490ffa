"""What every model is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NamedTuple, Self

import numpy as np

from epflib.arrays import FloatArray
from epflib.data.history import History
from epflib.distributions import BetaDistribution
from epflib.errors import EpfError, MissingInputError


class Prediction(NamedTuple):
    """One day's forecast: a value for each period and, optionally, 99 quantiles of each."""

    point: FloatArray
    quantiles: FloatArray | None = None
    distribution: BetaDistribution | None = None


class Model:
    """A forecasting method. Subclass it and write `predict`; write `fit` if it has something to tune.

    Settings go in the constructor and learned values end in `_`. `min_days` is the history it needs.
    A backtest calls `fit` on the days before its start, and again every `refit_days` if that is set.
    """

    refit_days: int | None = None
    has_quantiles = False

    @property
    def name(self) -> str:
        """The name in tables and on the command line."""
        return type(self).__name__

    @property
    def min_days(self) -> int:
        """Complete days of history needed."""
        return 7

    def uses(self, history: History) -> Sequence[str]:
        """The drivers that it reads."""
        return ()

    def fit(self, history: History) -> Self:
        """Learn or tune on a history."""
        return self

    def predict(self, history: History) -> FloatArray | Prediction:
        """Forecast each period of `history.day`."""
        raise EpfError(f"{self.name} has no `predict`. Write one that returns a price for each period.")


class Combiner(Model):
    """A model that works on other models' forecasts.

    A backtest first runs the members from `warmup_days` before its start. Their forecasts, each made
    before its own day, then reach the combiner as day-ahead drivers under the members' keys. If it
    `reads_intervals`, so do the 10 % and 90 % quantiles of the members that have them, under `ends(key)`.
    """

    MIN_WARMUP_DAYS = 14
    warmup_days: int = 56
    refits_in_warmup = True
    reads_intervals = False

    def members(self) -> Mapping[str, Model]:
        """The models to run first."""
        raise NotImplementedError

    @staticmethod
    def ends(key: str) -> tuple[str, str]:
        """The names of the drivers that hold the ends of a member's 80 % interval."""
        return f"{key} 10 %", f"{key} 90 %"

    @property
    def min_days(self) -> int:
        return max((model.min_days for model in self.members().values()), default=0) + self.MIN_WARMUP_DAYS


@dataclass
class DriverModel(Model):
    """A model that takes drivers. By default: the genuine day-ahead forecasts that cover the day."""

    drivers: Sequence[str] | str | None = None

    def uses(self, history: History) -> list[str]:
        if self.drivers is not None:
            return [name for name in listed(self.drivers) if name != "none"]
        enough = min(self.min_days, len(history.prices))
        return [
            name
            for name, driver in history.drivers.items()
            if driver.lag == 0 and not driver.stand_in
            and np.isfinite(driver.values[-1]).all()
            and np.isfinite(driver.values[:-1]).all(axis=1).sum() >= enough
        ]  # fmt: skip


def listed(value: Any) -> list[Any]:
    """A setting that takes one value or several, as a list."""
    return list(value) if isinstance(value, list | tuple | np.ndarray) else [value]


def check_number(name: str, value: Any, low: float, high: float = np.inf, *, whole: bool = False) -> None:
    """Refuse a setting that is not a number from `low` to `high`."""
    is_number = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not (is_number and low <= value <= high):
        bounds = f"of at least {low:g}" if np.isinf(high) else f"from {low:g} to {high:g}"
        raise EpfError(f"{name} must be a {'whole ' if whole else ''}number {bounds}, not {value!r}.")


def check_choice(name: str, value: Any, choices: Sequence[Any]) -> None:
    """Refuse a setting that is not one of the choices."""
    if value not in choices:
        raise EpfError(f"{name} must be one of {', '.join(map(str, choices))}, not {value!r}.")


def require_prices(history: History, days: int) -> FloatArray:
    """The last `days` days of prices, with an error if a long gap is among them."""
    recent = history.prices[-days:]
    if len(recent) < days or np.isnan(recent).any():
        raise MissingInputError(
            f"Forecasting {history.day:%Y-%m-%d} needs the {days} days before it complete. Add their prices."
        )
    return recent


def finite_rows(*arrays: FloatArray) -> tuple[FloatArray, ...]:
    """The arrays without the rows in which any of them has a missing value."""
    keep = np.logical_and.reduce([np.isfinite(a).all(axis=tuple(range(1, a.ndim))) for a in arrays])
    if not keep.any():
        raise MissingInputError("No earlier day has all the model's inputs. Add data, or use fewer drivers.")
    return tuple(array[keep] for array in arrays)


def asinh(values: FloatArray) -> FloatArray:
    """As `np.arcsinh`, in half the time."""
    result = np.sqrt(values * values + 1)
    result += np.abs(values)
    return np.copysign(np.log(result, out=result), values, out=result)


def split_hours(hourly: FloatArray, history: History) -> FloatArray:
    """Spread an hourly forecast over shorter periods, by the past week's mean shape within each hour."""
    if history.periods <= 24:
        return hourly
    (week,) = finite_rows(history.prices[-7:])
    within = week.mean(axis=0).reshape(24, -1)
    return (hourly[:, None] + within - within.mean(axis=1, keepdims=True)).ravel()
