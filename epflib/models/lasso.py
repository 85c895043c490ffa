"""The lasso by least-angle regression on a Gram matrix that many targets share."""

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.models.compiling import compiled

_FAST = {"reassoc", "contract"}
_COLLINEAR = 1e-10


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
    norms = np.where(norms > 1e-9, norms, np.inf)
    unit_gram, unit_moments = gram / np.outer(norms, norms), moments / norms
    totals = (targets**2).sum(axis=0)
    # No point on a path fits better than least squares, which tells when the criterion cannot improve.
    floors = np.zeros_like(totals)
    if count > len(gram):
        least_squares = np.linalg.solve(unit_gram + 1e-8 * np.eye(len(gram)), unit_moments.T)
        floors = np.maximum(totals - (unit_moments * least_squares.T).sum(axis=1), 0)
    bounds = np.array(
        [
            _follow_path(unit_gram, moment, 0.0, total / count, total, floor)[1] if total > 0 else 0.0
            for moment, total, floor in zip(unit_moments, totals, floors)
        ]
    )
    return _solve_all(gram, moments, bounds), bounds / count


def _solve_all(gram: FloatArray, moments: FloatArray, bounds: FloatArray) -> FloatArray:
    return np.array([_follow_path(gram, m, bound, 0.0, 0.0, 0.0)[0] for m, bound in zip(moments, bounds)])


@compiled(fastmath=_FAST, error_model="numpy")
def _follow_path(
    gram: FloatArray, moments: FloatArray, stop: float, variance: float, rss: float, floor: float
) -> tuple[FloatArray, float]:
    """Lower the bound on |X'r| to `stop`. Given a `variance`, also find the bound with the best criterion."""
    size = len(moments)
    coefficients, correlations, slopes = np.zeros(size), moments.copy(), np.zeros(size)
    signs, half_solved, direction = np.zeros(size), np.zeros(size), np.zeros(size)
    active, free = np.zeros(size, np.int64), np.ones(size, np.int64)
    factor = np.empty((size, size))
    entering, left, count = 0, -1, 0
    for j in range(size):
        if abs(moments[j]) > abs(moments[entering]):
            entering = j
    bound = abs(moments[entering])
    best, best_bound = rss / variance, bound
    stop = max(stop, 1e-9 * bound)

    for _ in range(20 * size):
        if bound <= stop:
            break
        if entering >= 0:
            free[entering] = 0
            if _extend_factor(factor, gram, active, count, entering):
                active[count], signs[count] = entering, 1.0 if correlations[entering] > 0 else -1.0
                _substitute(factor, signs, half_solved, count, count + 1)
                count += 1
        _equiangular(factor, gram, active, count, half_solved, direction, slopes)

        step, entering, leaving = bound - stop, -1, -1
        for j in range(size):
            if free[j]:
                for sign in (1.0, -1.0):
                    closing, gap = 1 - sign * slopes[j], max(bound - sign * correlations[j], 0.0)
                    if closing > 1e-9 and gap < step * closing and (j != left or gap > 1e-9 * bound):
                        step, entering = gap / closing, j
        pace = 0.0
        for i in range(count):
            pace += direction[i] * signs[i]
            if 0 < -coefficients[active[i]] / direction[i] < step:
                step, entering, leaving = -coefficients[active[i]] / direction[i], -1, i

        for i in range(count):
            coefficients[active[i]] += step * direction[i]
        for j in range(size):
            correlations[j] -= step * slopes[j]
        rss -= pace * step * (2 * bound - step)
        bound = stop if entering < 0 and leaving < 0 else bound - step
        left = -1
        if leaving >= 0:
            left = active[leaving]
            coefficients[left] = 0.0
            _shrink_factor(factor, active, signs, count, leaving)
            count -= 1
            _substitute(factor, signs, half_solved, leaving, count)
            for j in range(size):
                free[j] = 1  # a column set aside as collinear may no longer be
            for i in range(count):
                free[active[i]] = 0
        if variance > 0:
            if rss / variance + 2 * count < best:
                best, best_bound = rss / variance + 2 * count, bound
            # The margin allows for columns that leave further down the path.
            if floor / variance + 2 * (count - 5) > best:
                break
    return coefficients, best_bound


@compiled(fastmath=_FAST, error_model="numpy")
def _substitute(factor: FloatArray, right: FloatArray, out: FloatArray, start: int, end: int) -> None:
    """Forward substitution for the rows from `start` to `end`."""
    for i in range(start, end):
        row, total = factor[i], 0.0
        for m in range(i):
            total += row[m] * out[m]
        out[i] = (right[i] - total) / row[i]


@compiled(fastmath=_FAST, error_model="numpy")
def _extend_factor(factor: FloatArray, gram: FloatArray, active: IntArray, count: int, column: int) -> bool:
    """Add a column to the Cholesky factor of the active Gram matrix, unless it is collinear with them."""
    row, rest = factor[count], gram[column, column]
    for i in range(count):
        row[i] = gram[column, active[i]]
    _substitute(factor, row, row, 0, count)
    for i in range(count):
        rest -= row[i] * row[i]
    row[count] = np.sqrt(max(rest, 0.0))
    return rest > _COLLINEAR * gram[column, column]


@compiled(fastmath=_FAST, error_model="numpy")
def _shrink_factor(factor: FloatArray, active: IntArray, signs: FloatArray, count: int, leaving: int) -> None:
    """Remove a column from the factor; Givens rotations make it triangular again."""
    for i in range(leaving, count - 1):
        active[i], signs[i] = active[i + 1], signs[i + 1]
        for m in range(i + 2):
            factor[i, m] = factor[i + 1, m]
    for i in range(leaving, count - 1):
        length = np.sqrt(factor[i, i] ** 2 + factor[i, i + 1] ** 2)
        cos, sin = factor[i, i] / length, factor[i, i + 1] / length
        for m in range(i, count - 1):
            first, second = factor[m, i], factor[m, i + 1]
            factor[m, i], factor[m, i + 1] = cos * first + sin * second, cos * second - sin * first


@compiled(fastmath=_FAST, error_model="numpy")
def _equiangular(
    factor: FloatArray,
    gram: FloatArray,
    active: IntArray,
    count: int,
    half_solved: FloatArray,
    direction: FloatArray,
    slopes: FloatArray,
) -> None:
    """The direction that lowers all active correlations alike, and how fast it moves every correlation."""
    for i in range(count):
        direction[i] = half_solved[i]
    for i in range(count - 1, -1, -1):
        row = factor[i]
        weight = direction[i] / row[i]
        direction[i] = weight
        for m in range(i):
            direction[m] -= weight * row[m]
    for j in range(len(slopes)):
        slopes[j] = 0.0
    # Four rows at a time: the loop is bound by memory, and this stores a quarter as often.
    for i in range(0, count - 3, 4):
        a, b, c, d = gram[active[i]], gram[active[i + 1]], gram[active[i + 2]], gram[active[i + 3]]
        p, q, r, s = direction[i], direction[i + 1], direction[i + 2], direction[i + 3]
        for j in range(len(slopes)):
            slopes[j] += p * a[j] + q * b[j] + r * c[j] + s * d[j]
    for i in range(count - count % 4, count):
        row, weight = gram[active[i]], direction[i]
        for j in range(len(slopes)):
            slopes[j] += weight * row[j]
