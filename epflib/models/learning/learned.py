"""What the models on `features` share: training days, driver units and the way back to prices."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.data.history import History
from epflib.errors import MissingInputError
from epflib.models.base import DriverModel, check_number, require_prices, split_hours
from epflib.models.learning.features import LOOKBACK_DAYS, Features, build_features, driver_unit

LAST_DAY = slice(-1, None)


@dataclass
class LearnedModel(DriverModel):
    """Trained on the last `window` days, every `refit_days`."""

    window: int = 1820
    refit_days: int = 28
    seed: int = 0

    min_days = 42

    def __post_init__(self) -> None:
        for name, low in {"window": self.min_days, "refit_days": 1, "seed": 0}.items():
            check_number(name, getattr(self, name), low, whole=True)

    def fit(self, history: History) -> Self:
        hours = history.last(self.window + LOOKBACK_DAYS).hourly()
        self.substitutes_: dict[tuple[str, ...], Self] = {}
        self.units_ = {name: driver_unit(hours.known(name)) for name in self.uses(history)}
        features = build_features(hours, self.units_)
        days = np.flatnonzero(np.isfinite(features.target).all(axis=1))[7:][-self.window :]
        if len(days) < 14:
            raise MissingInputError(f"Gaps leave too few days before {history.day:%Y-%m-%d}. Add their prices.")
        # Each refit draws other random numbers, so that no one draw shapes a whole backtest.
        self._train(features, days, np.random.default_rng([self.seed, history.day.toordinal()]))
        return self

    def predict(self, history: History) -> FloatArray:
        require_prices(history, 2)
        drivers = tuple(self.uses(history))
        if drivers != tuple(self.units_):  # a gap opened or closed: train once for each set of drivers
            if drivers not in self.substitutes_:
                self.substitutes_[drivers] = replace(self, drivers=drivers).fit(history)
            return self.substitutes_[drivers].predict(history)
        for name in drivers:
            history.require(name)
        features = build_features(history.last(LOOKBACK_DAYS).hourly(), self.units_)
        return split_hours(features.last_prices(self._departures(features)), history)

    def _train(self, features: Features, days: IntArray, random: np.random.Generator) -> None:
        raise NotImplementedError

    def _departures(self, features: Features) -> FloatArray:
        """The forecast of the last day's `target`."""
        raise NotImplementedError
