"""The six-stage bandwidth calibration of Monteiro et al. 2018, section 2.3.2, compiled."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.distributions import BetaDistribution
from epflib.errors import EpfError
from epflib.models.solvers.compiling import compiled_loop, inner_loop
from epflib.models.support.settings import check_number

_MAX_ROUNDS = 200
_BINS = 20
_FIRST_BANDWIDTH = 0.1  # as a share of the variable's range
# Zero variance would need an infinite alpha + beta, and weight at both ends alone a zero one.
_LEAST_CONCENTRATION, _MOST_CONCENTRATION = 1e-3, 1e6
_LEAST_GAP_TO_END = 1e-6  # of the mean, as a share of the range
_MAX_TERMS, _CDF_TOLERANCE = 5000, 1e-11


def check_settings(points: int, factor: float, level: float) -> None:
    """Refuse calibration settings outside their ranges."""
    check_number("points", points, 2, whole=True)
    check_number("factor", factor, 0.001, 0.9)
    check_number("level", level, 1e-12, 0.49)


class Calibration(NamedTuple):
    """For each query: its density, and the `bandwidths` of the variables at which the calibration ended."""

    density: BetaDistribution
    bandwidths: FloatArray


def activation_reach(level: float) -> float:
    """How many bandwidths from the query a case is still active; eq. 10 and 11."""
    return NormalDist().inv_cdf(1 - level)


def calibrated_betas(
    cases: FloatArray,
    prices: FloatArray,
    queries: FloatArray,
    *,
    points: int = 50,
    factor: float = 0.1,
    level: float = 0.01,
) -> BetaDistribution:
    """A Beta distribution for each query, from historical `cases` (rows by variables) and their `prices`.

    `points` is the least number of active cases, `factor` the step of the bandwidths and `level` the
    activation level. A constant variable is ignored. Of equally close cases the later ones validate.
    """
    return calibrate(cases, prices, queries, points, factor, level).density


def calibrate(
    cases: FloatArray,
    prices: FloatArray,
    queries: FloatArray,
    points: int,
    factor: float,
    level: float,
    *,
    closest_only: bool = False,
) -> Calibration:
    """`calibrated_betas` with its bandwidths. `closest_only` fits the Beta to the `points` closest cases alone."""
    check_settings(points, factor, level)
    cases, prices, queries = (np.asarray(array, dtype=float) for array in (cases, prices, queries))
    if cases.ndim != 2 or queries.shape[1:] != cases.shape[1:] or prices.shape != cases.shape[:1]:
        raise EpfError("Give cases and queries as rows by the same variables, and a price for each case.")
    if not all(np.isfinite(array).all() for array in (cases, prices, queries)):
        raise EpfError("Cases, prices or queries have missing values. Drop those rows.")
    if len(cases) < points:
        raise EpfError(f"There are {len(cases)} cases for {points} points. Add history or lower points.")
    by_variable = np.ascontiguousarray(cases.T)
    spans = np.ptp(by_variable, axis=1)
    bandwidths = np.where(spans > 0, _FIRST_BANDWIDTH * spans, np.inf)  # stage 1
    distinct, places = np.unique(queries / bandwidths, axis=0, return_inverse=True)
    # `_measure` takes four variables at a time, and one that is always zero changes no distance.
    width, count, points = -(-len(spans) // 4) * 4, len(prices), int(points)
    scaled, centres = np.zeros((width, count)), np.zeros((len(distinct), width))
    scaled[: len(spans)], centres[:, : len(spans)] = by_variable / bandwidths[:, None], distinct
    distances, fractions, found = np.zeros((2, count)), np.empty((5, points)), np.zeros((len(distinct), 5))
    active, closest, bins = np.empty(count + 1, np.uint32), np.empty(points, np.uint32), np.empty(_BINS, np.int64)
    settings = float(factor), activation_reach(level), closest_only
    _calibrate_all(scaled, np.array(prices), centres, *settings, distances, active, closest, fractions, bins, found)
    found = found[places.ravel()]
    return Calibration(BetaDistribution.of(found[:, :4]), found[:, 4:] * bandwidths)


@compiled_loop()
def _calibrate_all(
    cases: FloatArray,
    prices: FloatArray,
    queries: FloatArray,
    factor: float,
    reach: float,
    closest_only: bool,
    distances: FloatArray,
    active: IntArray,
    closest: IntArray,
    fractions: FloatArray,
    bins: IntArray,
    found: FloatArray,
) -> None:
    """Fill `found` with each query's alpha, beta, limits and scale. The five arrays before it are room to work in.

    All bandwidths change by one common `scale`, so a query's distances are computed once. While they narrow,
    cases can only drop out, and the closest stay the same until one of them does.
    """
    widest, squared, points = distances[0], distances[1], len(closest)
    for q in range(len(queries)):
        _measure(cases, queries[q], widest, squared)
        scale, best, last_limit, size = 1.0, np.inf, -np.inf, len(prices)
        for _ in range(_MAX_ROUNDS):
            while _count_within(widest, reach * scale) < points:  # stage 3
                scale *= 1 + factor
            limit = reach * scale
            widened = limit > last_limit
            size = _activate(widest, limit, active) if widened else _keep_within(widest, limit, active[:size])  # 2
            if widened or _keep_within(widest, limit, closest) < points:  # stage 4
                _find_closest(squared, active[:size], closest)
            fitted = _fit_beta(squared, prices, closest if closest_only else active[:size], scale)  # stage 5
            misfit = _misfit(prices, closest, fitted, fractions, bins)  # stage 6
            if misfit >= best:
                break
            best, last_limit = misfit, limit
            found[q, 0], found[q, 1], found[q, 2], found[q, 3] = fitted
            found[q, 4] = scale
            scale *= 1 - factor


@inner_loop()
def _measure(cases: FloatArray, query: FloatArray, widest: FloatArray, squared: FloatArray) -> None:
    """Each case's largest gap to the query in any variable, and the sum of its squared gaps."""
    for v in range(0, len(query), 4):
        first, second, third, fourth = cases[v], cases[v + 1], cases[v + 2], cases[v + 3]
        centre = query[v], query[v + 1], query[v + 2], query[v + 3]
        for i in range(len(widest)):
            a, b = abs(first[i] - centre[0]), abs(second[i] - centre[1])
            c, d = abs(third[i] - centre[2]), abs(fourth[i] - centre[3])
            widest[i] = _larger(widest[i] if v else 0.0, _larger(_larger(a, b), _larger(c, d)))
            squared[i] = (squared[i] if v else 0.0) + a * a + b * b + c * c + d * d


@inner_loop()
def _larger(first: float, second: float) -> float:
    """`max`, without the care for NaN that makes it slow."""
    return first if first > second else second


@inner_loop()
def _count_within(distances: FloatArray, limit: float) -> int:
    count = 0
    for i in range(len(distances)):
        count += distances[i] <= limit
    return count


@inner_loop()
def _activate(distances: FloatArray, limit: float, active: IntArray) -> int:
    """Put all cases within the limit at the front of `active`, and return how many they are."""
    size = 0
    for case in range(len(distances)):
        active[np.uint64(size)] = case
        size += distances[case] <= limit
    return size


@inner_loop()
def _keep_within(distances: FloatArray, limit: float, cases: IntArray) -> int:
    """The same among `cases` alone."""
    size = 0
    for i in range(len(cases)):
        cases[np.uint64(size)] = case = cases[i]
        size += distances[case] <= limit
    return size


@inner_loop()
def _find_closest(squared: FloatArray, active: IntArray, chosen: IntArray) -> None:
    """Fill `chosen` with the closest active cases, by insertion from the latest case backwards."""
    held, last, farthest = 0, len(chosen) - 1, np.inf
    for position in range(len(active) - 1, -1, -1):
        case = active[position]
        distance = squared[case]
        if held <= last or distance < farthest:
            slot = held if held < last else last
            while slot > 0 and squared[chosen[slot - 1]] > distance:
                chosen[slot] = chosen[slot - 1]
                slot -= 1
            chosen[slot] = case
            if held >= last:
                farthest = squared[chosen[last]]
            held += 1


@inner_loop()
def _fit_beta(
    squared: FloatArray, prices: FloatArray, active: IntArray, scale: float
) -> tuple[float, float, float, float]:
    """Alpha, beta and the limits from the kernel-weighted moments; eq. 2-7."""
    low, high, nearest = np.inf, -np.inf, np.inf
    for i in range(len(active)):
        price, distance = prices[active[i]], squared[active[i]]
        low = price if price < low else low
        high = price if price > high else high
        nearest = distance if distance < nearest else nearest
    if high == low:
        return 1.0, 1.0, low, high
    total, first, second, rate = 0.0, 0.0, 0.0, -0.5 / scale**2
    for i in range(len(active)):
        weight, price = math.exp((squared[active[i]] - nearest) * rate), prices[active[i]] - low
        total, first, second = total + weight, first + weight * price, second + weight * price * price
    mean = min(max(first / total / (high - low), _LEAST_GAP_TO_END), 1 - _LEAST_GAP_TO_END)
    variance = second / total / (high - low) ** 2 - mean**2
    concentration = mean * (1 - mean) / max(variance, 1e-300) - 1
    concentration = min(max(concentration, _LEAST_CONCENTRATION), _MOST_CONCENTRATION)
    return mean * concentration, (1 - mean) * concentration, low, high


@inner_loop()
def _misfit(
    prices: FloatArray, chosen: IntArray, fitted: tuple[float, float, float, float], room: FloatArray, counts: IntArray
) -> int:
    """The sum in eq. 13, scaled to a whole number so that ties are exact. No case is outside the limits."""
    alpha, beta, low, high = fitted
    if high == low:
        return 0
    fitness = room[0]
    for i in range(len(chosen)):
        fitness[i] = (prices[chosen[i]] - low) / (high - low)
    _beta_cdf(room, alpha, beta)
    for number in range(_BINS):
        counts[number] = 0
    for i in range(len(chosen)):
        counts[min(int(fitness[i] * _BINS), _BINS - 1)] += 1
    misfit = 0
    for number in range(_BINS):
        misfit += abs(counts[number] * _BINS - len(chosen))
    return misfit


@compiled_loop()
def _beta_cdf(room: FloatArray, alpha: float, beta: float) -> None:
    """Replace the first row of `room` by its probabilities, from the continued fraction DLMF 8.17.22.

    All fractions advance together, which vectorises. Calling SciPy would stop numba from caching this file.
    """
    values, tops, earlier_tops, earlier_bottoms, unsettled = room[0], room[1], room[2], room[3], room[4]
    turn = (alpha + 1) / (alpha + beta + 2)  # beyond it, the fraction of the mirrored distribution converges faster
    for i in range(len(values)):
        tops[i], earlier_tops[i], earlier_bottoms[i], unsettled[i] = 1.0, 0.0, 1.0, 0 < values[i] < 1
    for m in range(_MAX_TERMS):
        remaining = 0
        for i in range(len(values)):
            x, a, b = _mirrored(values[i], alpha, beta, turn)
            odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
            even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
            previous = tops[i]
            earlier_top, earlier_bottom = previous + odd * earlier_tops[i], 1 + odd * earlier_bottoms[i]
            shrink = 1 / (earlier_bottom + even)
            top = (earlier_top + even * previous) * shrink
            earlier_tops[i], earlier_bottoms[i] = earlier_top * shrink, earlier_bottom * shrink
            tops[i] = top if unsettled[i] else previous
            unsettled[i] = 0.0 if abs(top - previous) < _CDF_TOLERANCE * abs(top) else unsettled[i]
            remaining += unsettled[i] > 0
        if not remaining:
            break
    log_beta = math.lgamma(alpha) + math.lgamma(beta) - math.lgamma(alpha + beta)
    for i in range(len(values)):
        value = values[i]
        if 0 < value < 1:
            x, a, b = _mirrored(value, alpha, beta, turn)
            tail = math.exp(a * math.log(x) + b * math.log1p(-x) - log_beta) * tops[i] / a
            value = 1 - tail if value > turn else tail
        values[i] = min(max(value, 0.0), 1.0)


@inner_loop()
def _mirrored(x: float, alpha: float, beta: float, turn: float) -> tuple[float, float, float]:
    return (1 - x, beta, alpha) if x > turn else (x, alpha, beta)
