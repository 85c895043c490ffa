"""Weighted nearest neighbours, with a weight for each hour of the distance; Troncoso et al. 2002."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.data.history import History
from epflib.errors import EpfError, MissingInputError
from epflib.models.base import Model
from epflib.models.solvers.compiling import compiled_loop
from epflib.models.solvers.genetic import evolve
from epflib.models.support.inputs import day_pairs, finite_rows, require_prices
from epflib.models.support.settings import check_choice, check_number, listed

_TUNING_CANDIDATES = 60


def neighbour_weights(distances: FloatArray) -> FloatArray:
    """Weigh sorted neighbours from 1 (nearest) down to 0 (k-th), along the last axis; eq. 3.

    >>> neighbour_weights(np.array([1.0, 2.0, 5.0]))
    array([1.  , 0.75, 0.  ])
    """
    spread = distances[..., -1:] - distances[..., :1]
    tied = spread == 0  # k = 1 or a tie, where the printed formula is 0/0
    return np.where(tied, 1, (distances[..., -1:] - distances) / np.where(tied, 1, spread))


def neighbour_forecast(squared_distances: FloatArray, successors: FloatArray, k: int) -> FloatArray:
    """The weighted mean of the days after the k nearest; eq. 2. Of equally near days the earlier counts."""
    nearest = squared_distances.argsort(axis=-1, kind="stable")[..., :k]
    weights = neighbour_weights(np.sqrt(np.take_along_axis(squared_distances, nearest, axis=-1)))
    return (weights[..., None] * successors[nearest]).sum(axis=-2) / weights.sum(axis=-1, keepdims=True)


def tuning_cost(
    prices: FloatArray, days: int, k: int = 1, relative: bool = False
) -> Callable[[FloatArray], FloatArray]:
    """The MAE over the last `days` days, as a function of hour weights (individuals by periods).

    Each day takes its neighbours from the 60 days before it at most.
    """
    inputs, successors = finite_rows(*day_pairs(prices, relative))
    targets = range(max(len(inputs) - days, k), len(inputs))
    if not targets:
        raise MissingInputError(f"Tuning needs more than {k} pairs of complete days. Add earlier prices.")
    pools = [slice(max(target - max(_TUNING_CANDIDATES, k), 0), target) for target in targets]
    squares = [(inputs[pool] - inputs[target]) ** 2 for pool, target in zip(pools, targets)]
    if k == 1:
        errors = [np.abs(successors[pool] - successors[t]).mean(axis=1) for pool, t in zip(pools, targets)]
        return _NearestNeighbourCost(squares, errors)

    def cost(weights: FloatArray) -> FloatArray:
        forecasts = [neighbour_forecast(weights @ s.T, successors[pool], k) for s, pool in zip(squares, pools)]
        return np.abs(np.stack(forecasts, axis=1) - successors[targets]).mean(axis=(1, 2))

    return cost


class _NearestNeighbourCost:
    """The cost for k = 1, from each day's squared differences to its candidates, and the error that each would give.

    The likeliest candidates are tried first, and each one's weightiest periods first. After a few of those, most
    candidates are already too far off for every individual. The order follows the population as it evolves.
    """

    _CALLS_BETWEEN_SORTS = 200

    def __init__(self, squares: list[FloatArray], errors: list[FloatArray]) -> None:
        sizes = [len(of_day) for of_day in errors]
        self._squares, self._shares = np.vstack(squares), np.concatenate(errors) / len(sizes)
        self._ends, self._days, self._calls = np.cumsum(sizes), np.repeat(np.arange(len(sizes)), sizes), 0

    def __call__(self, weights: FloatArray) -> FloatArray:
        if self._calls % self._CALLS_BETWEEN_SORTS == 0:
            self._sort(weights.mean(axis=0))
        self._calls += 1
        chosen, room = np.empty((len(self._ends), len(weights)), np.int64), np.empty((2, len(weights)))
        _choose_nearest(np.ascontiguousarray(weights.T), *self._sorted, self._ends, room, chosen)
        return self._shares.take(chosen).sum(axis=0)

    def _sort(self, usual_weights: FloatArray) -> None:
        terms = self._squares * usual_weights
        candidates = np.lexsort([terms.sum(axis=1), self._days])
        periods = np.argsort(-terms[candidates], axis=1, kind="stable")
        self._sorted = candidates, periods, np.take_along_axis(self._squares[candidates], periods, axis=1)


@compiled_loop()
def _choose_nearest(
    w: FloatArray,
    candidates: IntArray,
    periods: IntArray,
    squares: FloatArray,
    ends: IntArray,
    room: FloatArray,
    chosen: IntArray,
) -> None:
    """The inner loops run across the population: they vectorise, and sums keep their order on any processor."""
    distance, nearest, population = room[0], room[1], w.shape[1]
    for day in range(len(ends)):
        first, choice = ends[day - 1] if day else 0, chosen[day]
        for i in range(population):
            nearest[i], choice[i] = np.inf, candidates[first]
        for row in range(first, ends[day]):
            candidate, h, s = candidates[row], periods[row], squares[row]
            for n in range(0, len(s), 4):
                a, b, c, d = s[n], s[n + 1], s[n + 2], s[n + 3]
                wa, wb, wc, wd = w[h[n]], w[h[n + 1]], w[h[n + 2]], w[h[n + 3]]
                hopeful = 0
                for i in range(population):
                    so_far = (distance[i] if n else 0.0) + ((a * wa[i] + b * wb[i]) + (c * wc[i] + d * wd[i]))
                    distance[i] = so_far
                    hopeful += so_far <= nearest[i]
                if not hopeful:
                    break
            else:
                for i in range(population):
                    wins = (distance[i] < nearest[i]) | ((distance[i] == nearest[i]) & (candidate < choice[i]))
                    choice[i] = candidate if wins else choice[i]
                    nearest[i] = distance[i] if wins else nearest[i]


@dataclass
class KWNN(Model):
    """Forecast with the days that followed the `k` days nearest to today.

    k: the number of neighbours.
    weights: of the periods in the distance: "evolved" by a genetic algorithm, "equal", or a number for each.
    tuning_days: the last days of the history, on which the weights evolve.
    population, generations, mutation, seed: the genetic algorithm's size, length, rate of mutation and seed.
    relative: our own addition; move each past pair of days to today's price level and scale first.

    After `fit`: `weights_`, and the tuning error's `trace_`.

    Paper: Troncoso et al. 2002, "A Comparison of Two Techniques for Next-Day Electricity Price Forecasting".
    """

    k: int = 1
    weights: str | Sequence[float] = "evolved"
    tuning_days: int = 20
    population: int = 100
    generations: int = 5000
    mutation: float = 0.1
    seed: int = 0
    relative: bool = False

    name = "kwnn"

    def __post_init__(self) -> None:
        for name, low in {"k": 1, "tuning_days": 1, "population": 2, "generations": 0, "seed": 0}.items():
            check_number(name, getattr(self, name), low, whole=True)
        check_number("mutation", self.mutation, 0, 1)
        check_choice("relative", self.relative, (False, True))
        if isinstance(self.weights, str) and self.weights not in ("evolved", "equal"):
            raise EpfError(f"weights must be evolved, equal or a number for each period, not {self.weights!r}.")
        for weight in () if isinstance(self.weights, str) else listed(self.weights):
            check_number("each of weights", weight, 0)

    @property
    def min_days(self) -> int:
        evolving = isinstance(self.weights, str) and self.weights == "evolved"
        return self.k + 1 + (self.tuning_days if evolving else 0)

    def fit(self, history: History) -> Self:
        if not isinstance(self.weights, str):
            self.weights_ = np.array(self.weights, dtype=float)
            if self.weights_.shape != (history.periods,):
                raise EpfError(f"weights must be {history.periods} numbers, one a period.")
        elif self.weights == "equal":
            self.weights_ = np.ones(history.periods)
        else:
            self.weights_, self.trace_ = evolve(
                tuning_cost(history.prices, self.tuning_days, self.k, self.relative),
                history.periods,
                population=self.population,
                generations=self.generations,
                mutation=self.mutation,
                seed=self.seed,
            )
        return self

    def predict(self, history: History) -> FloatArray:
        today = require_prices(history, 1)
        inputs, successors = finite_rows(*day_pairs(history.prices, self.relative))
        distances = ((inputs - today) ** 2 * self.weights_).sum(axis=1)
        return neighbour_forecast(distances, successors, self.k)
