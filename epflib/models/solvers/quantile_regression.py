"""Exact linear quantile regression at many levels, by the simplex method.

A plane with p coefficients and the least pinball loss passes through p of the points, its anchors. It stays
the best over a stretch of levels. Beyond that it lets go of one anchor, and tilts about the others until it
meets another point. So one walk from the lowest point to the highest serves all levels.

The walk starts flat, held not by data but by pegs: extra points that each keep one coefficient at 0. The peg
of a variable that adds nothing is never pulled out. Nothing calls BLAS, so its kernel cannot change the result.
"""

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.distributions import LEVELS
from epflib.errors import EpfError
from epflib.models.solvers.compiling import compiled_loop

# For data scaled to at most 1. What is smaller than the tolerance counts as zero.
_TOLERANCE = 1e-8
_JITTER = 1e-10
_MOST_TILTS_PER_POINT = 50


def quantile_regression(inputs: FloatArray, outputs: FloatArray, levels: FloatArray = LEVELS) -> FloatArray:
    """For each level, the intercept and the slopes with the least pinball loss.

    `inputs` is days by variables and gives levels by coefficients; days by periods by variables gives that
    for each period. Of variables that determine one another, one gets the slope 0.

    >>> quantile_regression(np.array([[0], [1], [2], [3], [4]]), np.array([1, 3, 5, 7, 90]), np.array([0.5]))
    array([[1., 2.]])
    """
    days, size = len(inputs), inputs.shape[-1] + 1
    columns = np.insert(inputs.reshape(days, -1, size - 1).astype(float), 0, 1, axis=2).transpose(1, 2, 0)
    targets = outputs.reshape(days, -1, 1).astype(float).transpose(1, 2, 0)
    lowest = targets.min(axis=2, keepdims=True)
    column_scales, target_scales = _scales(columns), _scales(targets - lowest)
    heights = (targets - lowest) / target_scales
    # A fixed jitter decides which of several tied points is met first. The coefficients do not carry it.
    jitter = _JITTER * np.random.default_rng(0).random(days)
    points = np.concatenate([columns / column_scales, heights, heights + jitter], axis=1)
    pegs = np.eye(size + 2, size)

    found = np.zeros((len(points), len(levels), size))
    for data, coefficients in zip(points, found):
        table, anchors = np.ascontiguousarray(np.hstack([data, pegs])), days + np.arange(size)
        if not _walk(table, anchors, np.zeros(days + size), np.array(levels, dtype=float), coefficients):
            raise EpfError("The quantile regression does not settle. Leave out inputs that nearly repeat others.")
    found *= target_scales / column_scales.transpose(0, 2, 1)
    found[..., :1] += lowest
    return found.reshape(*outputs.shape[1:], len(levels), size)


def _scales(values: FloatArray) -> FloatArray:
    largest = np.abs(values).max(axis=-1, keepdims=True)
    return np.where(largest > 1e-9, largest, 1)


@compiled_loop()
def _walk(table: FloatArray, anchors: IntArray, below: FloatArray, levels: FloatArray, found: FloatArray) -> bool:
    """Write each level's coefficients to `found`; False if the walk goes in circles.

    `table` has a column for each day, then for each peg. Row k says how far the plane rises there when it
    rises by 1 at `anchors[k]`. The last two rows hold the residuals, without and with the jitter. `below` is
    1 for a point under the plane.
    """
    size, days = len(anchors), len(below) - len(anchors)
    done = 0
    for _ in range(_MOST_TILTS_PER_POINT * days + len(levels)):
        # Find the anchor at which moving the plane lowers the loss fastest.
        loose, rise, steepest = -1, 0.0, _TOLERANCE
        for k in range(size):
            gain = 0.0
            for day in range(days):
                gain += table[k, day] * (levels[done] - below[day])
            cost = 1.0 if anchors[k] < days else 0.0  # of leaving the anchor itself under the plane
            descent = gain - cost if gain > 0 else -gain
            if descent > steepest:
                loose, rise, steepest = k, 1.0 if gain > 0 else 0.0, descent
        if loose < 0:
            for k in range(size):
                found[done, k] = -table[size, days + k]
            done += 1
            if done == len(levels):
                return True
            continue

        # Let go of it, and find the first point in the plane's way.
        below[anchors[loose]] = rise
        met, nearest = 0, np.inf
        for day in range(days):
            approach = -table[loose, day] if below[day] == rise else table[loose, day]
            if approach > _TOLERANCE / days / 2 and abs(table[size + 1, day]) < nearest * approach:
                met, nearest = day, abs(table[size + 1, day]) / approach
        anchors[loose], below[met] = met, 0.0

        # Express every point through the new anchors.
        pivot = table[loose, met]
        for point in range(days + size):
            table[loose, point] /= pivot
        for row in range(size + 2):
            share = 0.0 if row == loose else table[row, met]
            for point in range(days + size):
                table[row, point] -= share * table[loose, point]
    return False
