"""The library's best forecaster: four unlike models, combined day-ahead, with calibrated quantiles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from epflib.data.history import History
from epflib.errors import MissingInputError
from epflib.models.aggregation import aggregate
from epflib.models.base import Combiner, Model, Prediction, check_number
from epflib.models.boosted import Boosted
from epflib.models.calibration import CALIBRATION_DAYS, error_quantiles
from epflib.models.lear import LEAR
from epflib.models.learning.neural import DailyNetwork, HourlyNetwork

_SMOOTHING_PER_HOUR = 0.01


@dataclass
class Blend(Combiner):
    """LEAR, boosted trees and two small networks, weighed by recent errors, with 99 quantiles.

    The weights follow Peshkov and Alsova's adaptive rule, fixed before each day. The quantiles come from
    the blend's own out-of-sample errors, beginning `warmup_days` before the start.
    """

    drivers: Sequence[str] | str | None = None
    refit_days: int = 28
    warmup_days: int = 56
    seed: int = 0

    name = "blend"
    has_quantiles = True
    refits_in_warmup = False

    def __post_init__(self) -> None:
        check_number("warmup_days", self.warmup_days, self.MIN_WARMUP_DAYS, whole=True)
        self.members()

    def members(self) -> dict[str, Model]:
        kinds = (Boosted, HourlyNetwork, DailyNetwork)
        learned = [kind(self.drivers, refit_days=self.refit_days, seed=self.seed) for kind in kinds]
        return {f"<{model.name}>": model for model in (*learned, LEAR(self.drivers))}

    def predict(self, history: History) -> Prediction:
        recent = history.last(CALIBRATION_DAYS + 60)
        said, outcomes = np.stack([recent.known(key) for key in self.members()], axis=2), recent.price_lag(0)
        combined, weights = aggregate(
            said.reshape(-1, said.shape[2]),
            outcomes.ravel(),
            "adaptive",
            smoothing=_SMOOTHING_PER_HOUR * 24 / history.periods,
            periods=history.periods,
        )
        points = combined.reshape(outcomes.shape)
        if np.isnan(points[-1]).any():
            raise MissingInputError(f"No member can forecast {history.day:%Y-%m-%d}. Add the prices just before it.")
        disagreement = np.sqrt(np.nansum(weights.reshape(said.shape) * (said - points[..., None]) ** 2, axis=2))
        return Prediction(points[-1], error_quantiles(points, outcomes, disagreement))
