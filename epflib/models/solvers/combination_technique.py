"""Regularised regression on sparse grids by the combination technique; Hendricks et al. 2014, section 3.1."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations_with_replacement, pairwise
from math import comb
from typing import Self

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from epflib.arrays import FloatArray
from epflib.errors import EpfError
from epflib.models.support.settings import check_number

MEMORY_LIMIT = 1.5e9
_VALUES_AT_A_TIME = 2**22
Grid = tuple[int, ...]


def component_grids(level: int, dimension: int) -> dict[Grid, int]:
    """Each component grid's levels, with its signed binomial weight.

    >>> component_grids(1, 2)
    {(0, 1): 1, (1, 0): 1, (0, 0): -1}
    """
    return {
        grid: (-1) ** q * comb(dimension - 1, q)
        for q in range(min(dimension, level + 1))
        for grid in _with_sum(level - q, dimension)
    }


def _with_sum(total: int, length: int) -> Iterator[Grid]:
    for cuts in combinations_with_replacement(range(total + 1), length - 1):
        yield tuple(end - start for start, end in pairwise((0, *cuts, total)))


def sparse_points(level: int, dimension: int) -> int:
    """Distinct points of the sparse grid, boundary included."""
    return sum(_count_by_sum([2] + [2**k for k in range(level)], dimension))


def _count_by_sum(per_level: list[int], dimension: int) -> list[int]:
    """For each sum of levels, the total over grids of the product of their `per_level` counts."""
    counts = per_level
    for _ in range(dimension - 1):
        counts = [sum(counts[k] * per_level[n - k] for k in range(n + 1)) for n in range(len(per_level))]
    return counts


def hat_values(points: FloatArray, level: int) -> FloatArray:
    """The 2^level + 1 hat functions on [0, 1] at each point."""
    return np.maximum(1 - np.abs(points[:, None] * 2**level - np.arange(2**level + 1)), 0)


def basis(points: FloatArray, grid: Grid) -> FloatArray:
    """The paper's B, transposed: each tensor-product hat function of a grid at each point of the cube."""
    return _row_products([hat_values(column, level) for column, level in zip(points.T, grid)])


def _row_products(factors: list[FloatArray]) -> FloatArray:
    return reduce(lambda right, left: (left[:, :, None] * right[:, None]).reshape(len(left), -1), factors[::-1])


def _mass_and_stiffness(level: int) -> tuple[FloatArray, FloatArray]:
    size = 2**level + 1
    diagonal = np.diag([1.0, *[2.0] * (size - 2), 1.0])
    beside = np.eye(size, k=1) + np.eye(size, k=-1)
    return (2 * diagonal + beside) / (6 * 2**level), (diagonal - beside) * 2**level


def penalty_matrix(grid: Grid) -> FloatArray:
    """The exact integrals of grad phi_j . grad phi_k: stiffness along one axis, mass along the others."""
    parts = [_mass_and_stiffness(level) for level in grid]
    terms = [[part[axis == other] for other, part in enumerate(parts)] for axis in range(len(grid))]
    return np.sum([reduce(np.kron, term) for term in terms], axis=0)


@cache
def _modes(level: int) -> tuple[FloatArray, FloatArray]:
    """Cosines diagonalise mass and stiffness together; these have unit mass. The first is the constant."""
    nodes = np.arange(2**level + 1)
    modes = np.cos(np.pi * np.outer(nodes, nodes) / 2**level)
    mass, stiffness = _mass_and_stiffness(level)
    modes /= np.sqrt((modes * (mass @ modes)).sum(axis=0))
    return modes, (modes * (stiffness @ modes)).sum(axis=0)


def _mode_values(points: FloatArray, grid: Grid) -> FloatArray:
    """`basis` in the coordinates where the penalty is the identity, without the unpenalised constant."""
    factors = [np.ascontiguousarray((hat_values(x, level) @ _modes(level)[0]).T) for x, level in zip(points.T, grid)]
    # The points lie along the last axis, since NumPy is slow along a short one.
    values = reduce(lambda right, left: (left[:, None] * right).reshape(-1, len(points)), factors[::-1])
    roughness = reduce(np.add.outer, [_modes(level)[1] for level in grid]).ravel()
    return np.divide(values[1:].T, np.sqrt(roughness[1:]), order="C")


def _solve(points: FloatArray, outputs: FloatArray, grid: Grid, penalties: Sequence[float]) -> FloatArray:
    """Solve (lambda C + B B') alpha = B y for each lambda, as ridge regression on the modes; a column each."""
    values = _mode_values(points, grid)
    means = values.mean(axis=0)
    values -= means
    centred = outputs - outputs.mean()
    wide = values.shape[1] > len(values)
    gram, right = (values @ values.T, centred) if wide else (values.T @ values, centred @ values)
    solutions = []
    for penalty in penalties:
        check_number("penalty", penalty, 1e-14)
        system = gram.copy()
        system.flat[:: len(system) + 1] += penalty * len(points)
        factor = cho_factor(system.T, lower=True, overwrite_a=True, check_finite=False)
        solutions.append(cho_solve(factor, right, check_finite=False))
    slopes = (np.array(solutions) @ values if wide else np.array(solutions)).T
    return np.vstack([outputs.mean() - means @ slopes, slopes])


def _evaluate(points: FloatArray, grid: Grid, coefficients: FloatArray) -> FloatArray:
    rows = max(_VALUES_AT_A_TIME // len(coefficients), 1)
    parts = [_mode_values(points[i : i + rows], grid) @ coefficients[1:] for i in range(0, len(points), rows)]
    return coefficients[0] + np.concatenate(parts)


def _check_size(level: int, dimension: int, samples: int) -> None:
    check_number("level", level, 0, 60, whole=True)
    largest = (2**level + 1) * 2 ** (dimension - 1)
    stored = sum(_count_by_sum([2**k + 1 for k in range(level + 1)], min(dimension, 200)))
    basis_values, systems, modes = 3 * largest * samples, 2 * min(largest, samples) ** 2, 6 * 4**level
    needed = np.float64().itemsize * (basis_values + systems + modes + stored)
    if needed > MEMORY_LIMIT:
        raise EpfError(
            f"Level {level} in {dimension} dimensions on {samples} samples needs {needed // 10**8 / 10:.3g} GB, "
            f"over the limit of {MEMORY_LIMIT / 1e9:g} GB. Lower the level or use fewer inputs."
        )


class _UnitCube:
    """Scales by the training range. Later points outside it are moved to the cube's surface."""

    def __init__(self, inputs: FloatArray, outputs: FloatArray) -> None:
        if inputs.ndim != 2 or not inputs.size or outputs.shape != inputs.shape[:1]:
            raise EpfError("Give inputs as samples by dimensions, and one output for each sample.")
        if not (np.isfinite(inputs).all() and np.isfinite(outputs).all()):
            raise EpfError("The training data has missing values. Drop those samples.")
        self.low = inputs.min(axis=0)
        self.width = np.where(np.ptp(inputs, axis=0) > 0, np.ptp(inputs, axis=0), 1)

    def __call__(self, inputs: FloatArray) -> FloatArray:
        if np.shape(inputs)[1:] != self.low.shape:
            raise EpfError(f"Give inputs as samples by {len(self.low)} dimensions, as in training.")
        return np.clip((np.asarray(inputs) - self.low) / self.width, 0, 1)


@dataclass
class SparseGridRegressor:
    """Minimise the mean squared error plus `penalty` (lambda) times the squared gradient, on plain arrays.

    level: the finest grids have 2^level cells along one axis.
    penalty: the higher, the flatter the function.

    >>> line = np.linspace(0, 1, 50)[:, None]
    >>> SparseGridRegressor(level=1, penalty=1e-9).fit(line, 2 * line[:, 0]).predict([[0.25]]).round(3)
    array([0.5])

    Paper: Hendricks et al. 2014, "Integrated Forecasting of day-ahead Prices in the German Electricity Market".
    """

    level: int = 2
    penalty: float = 0.01

    def fit(self, inputs: FloatArray, outputs: FloatArray) -> Self:
        """Fit to samples by dimensions."""
        inputs, outputs = np.asarray(inputs, dtype=float), np.asarray(outputs, dtype=float)
        self.cube_ = _UnitCube(inputs, outputs)
        _check_size(self.level, inputs.shape[1], len(inputs))
        self.coefficients_ = {
            grid: weight * _solve(self.cube_(inputs), outputs, grid, [self.penalty])[:, 0]
            for grid, weight in component_grids(self.level, inputs.shape[1]).items()
        }
        return self

    def predict(self, inputs: FloatArray) -> FloatArray:
        """The combined function at new samples."""
        points = self.cube_(inputs)
        return np.sum([_evaluate(points, grid, c) for grid, c in self.coefficients_.items()], axis=0)


def search_forecasts(
    inputs: FloatArray, outputs: FloatArray, queries: FloatArray, levels: Sequence[int], penalties: Sequence[float]
) -> FloatArray:
    """Forecasts as levels by penalties by queries. Each grid is assembled once for all of them."""
    cube = _UnitCube(inputs, outputs)
    _check_size(max(levels), inputs.shape[1], len(inputs))
    points, new_points = cube(inputs), cube(queries)
    weights = [component_grids(level, inputs.shape[1]) for level in levels]
    forecasts = np.zeros((len(levels), len(penalties), len(queries)))
    for grid in sorted(set().union(*weights)):
        values = _evaluate(new_points, grid, _solve(points, outputs, grid, penalties)).T
        for row, by_grid in enumerate(weights):
            forecasts[row] += by_grid.get(grid, 0) * values
    return forecasts
