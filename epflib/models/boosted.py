"""Gradient-boosted trees, one model for all hours."""

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.models.learning.features import Features
from epflib.models.learning.learned import LAST_DAY, LearnedModel

_ROUNDS = 500
_SETTINGS = {
    "objective": "huber",
    "alpha": 0.15,
    "learning_rate": 0.09,
    "num_leaves": 32,
    "min_data_in_leaf": 60,
    "feature_fraction": 0.3,
    "lambda_l2": 10,
    "extra_trees": True,
    "max_bin": 63,
    "num_threads": 1,
    "force_col_wise": True,
    "deterministic": True,
    "verbose": -1,
}


class Boosted(LearnedModel):
    """LightGBM with a Huber loss, on prices relative to their recent level and volatility."""

    name = "boosted"

    def _train(self, features: Features, days: IntArray, random: np.random.Generator) -> None:
        import lightgbm

        settings = _SETTINGS | {"seed": int(random.integers(2**31))}
        rows = _rounded(features.by_hour(days)).reshape(24 * len(days), -1)
        data = lightgbm.Dataset(rows, _rounded(features.target[days]).ravel(), params=settings)
        self.booster_ = lightgbm.train(settings, data, _ROUNDS)

    def _departures(self, features: Features) -> FloatArray:
        return np.asarray(self.booster_.predict(_rounded(features.by_hour(LAST_DAY))[0], num_threads=1))


def _rounded(values: FloatArray) -> FloatArray:
    """Trees would split on rounding noise around zero, which differs between processors."""
    return np.round(values, 4)
