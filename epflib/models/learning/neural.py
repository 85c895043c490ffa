"""The two networks among the members of `blend`."""

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.models.learning.features import Features
from epflib.models.learning.learned import LAST_DAY, LearnedModel
from epflib.models.learning.network import Network


class HourlyNetwork(LearnedModel):
    """One network for all hours, which sees an hour at a time."""

    name = "hourly network"

    def _rows(self, features: Features, days: IntArray | slice) -> FloatArray:
        rows = np.concatenate(list(features.by_hour(days)))
        return np.hstack([rows, np.eye(24, dtype=np.float32)[rows[:, -1].astype(int)]])

    def _train(self, features: Features, days: IntArray, random: np.random.Generator) -> None:
        rows, targets = self._rows(features, days), features.target[days].reshape(-1, 1)
        self.standardise_ = _Standardiser(rows)
        self.network_ = Network([rows.shape[1], 96, 48, 1], random)
        steps = max(len(days) * 3 // 2, 300)
        self.network_.train(
            self.standardise_(rows), targets, random, steps=steps, batch=256, rate=4e-3, decay=_decay(1.7, days)
        )

    def _departures(self, features: Features) -> FloatArray:
        return self.network_(self.standardise_(self._rows(features, LAST_DAY)))[:, 0]


class DailyNetwork(LearnedModel):
    """A network from whole daily curves to all 24 hours."""

    name = "daily network"

    def _train(self, features: Features, days: IntArray, random: np.random.Generator) -> None:
        rows, targets = features.by_day(days), features.target[days]
        self.standardise_ = _Standardiser(rows)
        self.network_ = Network([rows.shape[1], 192, 24], random)
        settings = {"rate": 2e-3, "decay": _decay(3.5, days), "dropout": 0.2}
        self.network_.train(
            self.standardise_(rows), targets, random, steps=max(len(days) * 3 // 4, 100), batch=64, **settings
        )

    def _departures(self, features: Features) -> FloatArray:
        return self.network_(self.standardise_(features.by_day(LAST_DAY)))[0]


def _decay(usual: float, days: IntArray) -> float:
    """Weight decay, tuned on about 1200 days. As with a fixed prior, it weighs more the fewer days there are."""
    return usual * 1200 / len(days)


class _Standardiser:
    """Centres and scales columns. Missing values become the mean, and far outliers are cut back."""

    def __init__(self, rows: FloatArray) -> None:
        present = np.maximum(np.isfinite(rows).sum(axis=0), 1)
        self.mean = (np.nansum(rows, axis=0, dtype=float) / present).astype(np.float32)
        self.spread = (np.sqrt(np.nansum((rows - self.mean) ** 2, axis=0, dtype=float) / present) + 0.1).astype(
            np.float32
        )

    def __call__(self, rows: FloatArray) -> FloatArray:
        standard = (rows - self.mean) / self.spread
        standard[np.isnan(standard)] = 0
        return np.clip(standard, -6, 6, out=standard)
