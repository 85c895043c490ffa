"""The lasso by least-angle regression on a Gram matrix that many targets share."""

import math

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.models.solvers.compiling import compiled_loop, inner_loop

_FAST = {"reassoc", "contract"}
_COLLINEAR = 1e-10
_ROUNDING = 1e-9
_RIDGE = 1e-8  # lets least squares through collinear columns
_MOST_STEPS_PER_COLUMN = 20
_MOST_LEAVING = 5  # how many columns the early stop expects to leave further down the path
_inner = inner_loop(fastmath=_FAST)


def lasso(inputs: FloatArray, targets: FloatArray, penalties: FloatArray) -> FloatArray:
    """Coefficients (targets by inputs) that minimise RSS / 2n + penalty |b|, for centred data."""
    return _solve_all(inputs.T @ inputs, targets.T @ inputs, penalties * len(inputs))


def lasso_by_aic(inputs: FloatArray, targets: FloatArray) -> tuple[FloatArray, FloatArray]:
    """LEAR's estimator for centred data: the coefficients, and the penalty of each target.

    The penalty minimises RSS / var(y) + 2 df along the path on unit-norm columns. It is then applied to
    the columns as they are. Only this mismatch gives the published forecasts.
    """
    count = len(inputs)
    gram, moments = inputs.T @ inputs, targets.T @ inputs
    norms = np.sqrt(np.diag(gram))
    norms = np.where(norms > _ROUNDING, norms, np.inf)
    unit_gram, unit_moments = gram / np.outer(norms, norms), moments / norms
    totals = (targets**2).sum(axis=0)
    # No point on a path fits better than least squares, which tells when the criterion cannot improve.
    floors = np.zeros_like(totals)
    if count > len(gram):
        least_squares = np.linalg.solve(unit_gram + _RIDGE * np.eye(len(gram)), unit_moments.T)
        floors = np.maximum(totals - (unit_moments * least_squares.T).sum(axis=1), 0)
    room, bounds = _room(len(gram)), np.zeros_like(totals)
    for target in np.flatnonzero(totals > 0):
        total = totals[target]
        bounds[target] = _follow_path(unit_gram, unit_moments[target], 0.0, total / count, total, floors[target], *room)
    return _solve_all(gram, moments, bounds), bounds / count


def _solve_all(gram: FloatArray, moments: FloatArray, bounds: FloatArray) -> FloatArray:
    columns, matrices, vectors = _room(len(gram))
    coefficients = np.zeros(moments.shape)
    for found, moment, bound in zip(coefficients, moments, bounds):
        _follow_path(gram, moment, bound, 0.0, 0.0, 0.0, columns, matrices, vectors)
        found[:] = vectors[0]
    return coefficients


def _room(size: int) -> tuple[IntArray, FloatArray, FloatArray]:
    """The arrays that a path works in. They are made here, as code that makes arrays is slow to compile."""
    return np.empty((2, size), np.int64), np.empty((2, size, size)), np.empty((8, size))


@compiled_loop(fastmath=_FAST)
def _follow_path(
    gram: FloatArray,
    moments: FloatArray,
    stop: float,
    variance: float,
    rss: float,
    floor: float,
    columns: IntArray,
    matrices: FloatArray,
    vectors: FloatArray,
) -> float:
    """Lower the bound on |X'r| to `stop`, and leave the coefficients in `vectors[0]`.

    Given a `variance`, return the bound with the best criterion. `count` columns are active and `waiting` are
    idle; each group is kept at the front of its arrays, so that the loops have no holes.
    """
    active, idle, coefficients = columns[0], columns[1], vectors[0]
    factor = matrices[0]  # the Cholesky factor of the active columns' Gram matrix
    cross = matrices[1]  # in the row of each active column, its products with the idle ones
    signs, half_solved, direction = vectors[1], vectors[2], vectors[3]  # of the active columns
    correlations, slopes, reach, collinear = vectors[4], vectors[5], vectors[6], vectors[7]  # of the idle ones
    size = waiting = len(moments)
    count = solved = entering = size - waiting  # a literal 0 would have the helpers compiled twice
    left = -1
    for j in range(size):
        idle[j], correlations[j], coefficients[j], collinear[j] = j, moments[j], 0.0, 0.0
        if abs(moments[j]) > abs(moments[entering]):
            entering = j
    bound = abs(moments[entering])
    best, best_bound = rss / variance, bound
    stop = max(stop, _ROUNDING * bound)

    for _ in range(_MOST_STEPS_PER_COLUMN * size):
        if bound <= stop:
            break
        if entering >= 0:
            column = idle[entering]
            if _extend_factor(factor, gram[column], active, count, column):
                active[count], signs[count] = column, 1.0 if correlations[entering] > 0 else -1.0
                waiting -= 1
                idle[entering], correlations[entering] = idle[waiting], correlations[waiting]
                collinear[entering] = collinear[waiting]
                for i in range(count):
                    cross[active[i], entering] = cross[active[i], waiting]
                for j in range(waiting):
                    cross[column, j] = gram[column, idle[j]]
                count += 1
            else:
                collinear[entering] = 1.0
        for i in range(solved, count):
            half_solved[i] = (signs[i] - _dot(factor[i], half_solved, i)) / factor[i, i]
        solved = count
        _equiangular(factor, cross, active, count, waiting, half_solved, direction, slopes)

        step, entering, leaving = bound - stop, -1, -1
        for j in range(waiting):
            above, below = bound - correlations[j], bound + correlations[j]
            # The column that has just left still lies on the bound, and must not return at once.
            least = _ROUNDING * bound if j == left else -np.inf
            up = above / (1 - slopes[j]) if (1 - slopes[j] > _ROUNDING) & (above > least) else np.inf
            down = below / (1 + slopes[j]) if (1 + slopes[j] > _ROUNDING) & (below > least) else np.inf
            nearer = up if up < down else down
            reach[j] = nearer if nearer > 0 else 0.0
        for j in range(waiting):
            if reach[j] > step or collinear[j]:
                continue
            if reach[j] < step or (entering >= 0 and idle[j] < idle[entering]):
                step, entering = reach[j], j
        for i in range(count):
            to_zero = -coefficients[active[i]] / direction[i]
            if (to_zero > 0) & (to_zero < step):
                step, entering, leaving = to_zero, -1, i

        for i in range(count):
            coefficients[active[i]] += step * direction[i]
        for j in range(waiting):
            correlations[j] -= step * slopes[j]
        rss -= _dot(direction, signs, count) * step * (2 * bound - step)
        bound = stop if entering < 0 and leaving < 0 else bound - step
        left = -1
        if leaving >= 0:
            left, column = waiting, active[leaving]
            idle[left], correlations[left], coefficients[column] = column, signs[leaving] * bound, 0.0
            _shrink_factor(factor, active, signs, count, leaving)
            count, waiting, solved = count - 1, waiting + 1, leaving
            for i in range(count):
                cross[active[i], left] = gram[column, active[i]]
            for j in range(waiting):
                collinear[j] = 0.0  # a column set aside may no longer be
        if variance > 0:
            criterion = rss / variance + 2 * count
            if criterion < best:
                best, best_bound = criterion, bound
            if floor / variance + 2 * (count - _MOST_LEAVING) > best:
                break
    return best_bound


@_inner
def _dot(first: FloatArray, second: FloatArray, length: int) -> float:
    total = 0.0
    for i in range(length):
        total += first[i] * second[i]
    return total


@_inner
def _extend_factor(factor: FloatArray, products: FloatArray, active: IntArray, count: int, column: int) -> bool:
    """Add a column to the Cholesky factor of the active Gram matrix, unless it is collinear with them."""
    row = factor[count]
    for i in range(count):
        row[i] = (products[active[i]] - _dot(factor[i], row, i)) / factor[i, i]
    rest = products[column] - _dot(row, row, count)
    row[count] = math.sqrt(abs(rest))
    return rest > _COLLINEAR * products[column]


@_inner
def _shrink_factor(factor: FloatArray, active: IntArray, signs: FloatArray, count: int, leaving: int) -> None:
    """Remove a column from the factor; Givens rotations make it triangular again."""
    for i in range(leaving, count - 1):
        active[i], signs[i] = active[i + 1], signs[i + 1]
        for m in range(i + 2):
            factor[i, m] = factor[i + 1, m]
    for i in range(leaving, count - 1):
        length = math.sqrt(factor[i, i] * factor[i, i] + factor[i, i + 1] * factor[i, i + 1])
        cos, sin = factor[i, i] / length, factor[i, i + 1] / length
        for m in range(i, count - 1):
            first, second = factor[m, i], factor[m, i + 1]
            factor[m, i], factor[m, i + 1] = cos * first + sin * second, cos * second - sin * first


@_inner
def _equiangular(
    factor: FloatArray,
    cross: FloatArray,
    active: IntArray,
    count: int,
    waiting: int,
    half_solved: FloatArray,
    direction: FloatArray,
    slopes: FloatArray,
) -> None:
    """The direction that lowers all active correlations alike, and how fast it moves the idle ones."""
    for i in range(count):
        direction[i] = half_solved[i]
    for j in range(waiting):
        slopes[j] = 0.0
    for i in range(count - 1, -1, -1):
        row, products = factor[i], cross[active[i]]
        direction[i] = weight = direction[i] / row[i]
        for m in range(i):
            direction[m] -= weight * row[m]
        for j in range(waiting):
            slopes[j] += weight * products[j]
