"""Rules that weigh experts by their record so far; Peshkov and Alsova 2020."""

import math

import numpy as np

from epflib.arrays import FloatArray
from epflib.errors import EpfError
from epflib.models.solvers.compiling import compiled_loop, inner_loop
from epflib.models.support.settings import check_choice, check_number

RULES = ("adaptive", "mlpol", "eq6")
TIMINGS = ("as printed", "one hour late", "day-ahead")
_ADAPTIVE, _MLPOL = RULES.index("adaptive"), RULES.index("mlpol")
_TINY = 1e-200  # keeps a faultless expert's merit finite


def aggregate(
    experts: FloatArray,
    outcomes: FloatArray,
    rule: str,
    *,
    timing: str = "day-ahead",
    smoothing: float = 0.1,
    periods: int = 24,
) -> tuple[FloatArray, FloatArray]:
    """Combine forecasts (times by experts); return the combination and the weights that it used.

    Rules: "adaptive" weighs by inverse smoothed squared error (eq. 7-10), "mlpol" is the opera package's,
    and "eq6" weighs by positive regret, as the paper describes MLpol. Timings: "day-ahead" fixes weights
    every `periods` steps; "one hour late" knows the step before; "as printed" knows the outcome that it
    forecasts. The last two cannot be had in a day-ahead market. An expert with NaN sits that step out.

    >>> said = [[1, 2, 4], [2, 3, 5], [3, 2, 1]]
    >>> aggregate(said, [2, 4, 2.5], "mlpol", timing="one hour late")[0].round(4)
    array([2.3333, 2.2828, 1.3807])
    """
    check_choice("rule", rule, RULES)
    check_choice("timing", timing, TIMINGS)
    check_number("smoothing", smoothing, 1e-9, 1)
    check_number("periods", periods, 1, whole=True)
    experts, outcomes = np.array(experts, dtype=float, order="C"), np.array(outcomes, dtype=float)
    if experts.ndim != 2 or outcomes.shape != experts.shape[:1]:
        raise EpfError("Give forecasts as times by experts, and one outcome (or NaN) for each time.")
    block = periods if timing == "day-ahead" else 1
    combined, weights, state = np.zeros(len(experts)), np.zeros(experts.shape), np.zeros((5, experts.shape[1]))
    peek = timing == "as printed"
    _aggregate(experts, outcomes, RULES.index(rule), float(smoothing), block, peek, combined, weights, state)
    return combined, weights


@compiled_loop()
def _aggregate(
    experts: FloatArray,
    outcomes: FloatArray,
    rule: int,
    smoothing: float,
    block: int,
    peek: bool,
    combined: FloatArray,
    weights: FloatArray,
    state: FloatArray,
) -> None:
    """Fill `combined` and `weights`. The caller makes the arrays, as code that makes them is slow to compile."""
    steps, count = experts.shape
    record, seen = state[0], state[1]  # each expert's smoothed loss or summed regret, and whether it has begun
    merit, fixed = state[2], state[3]  # the weights before scaling: now, and at the start of the block
    squares, largest = state[4], 0.0  # MLpol's sums of squared regrets, and the largest such square
    for t in range(steps):
        if t % block == 0:
            for k in range(count):
                fixed[k] = merit[k]
        forecast = combined[t] = _mix(experts[t], fixed, weights[t])
        outcome = outcomes[t]
        if math.isnan(outcome):
            continue
        for k in range(count):
            if math.isnan(experts[t, k]):
                continue
            loss = (experts[t, k] - outcome) ** 2
            if rule == _ADAPTIVE:
                record[k] = (1 - smoothing) * record[k] + smoothing * loss if seen[k] else loss
                seen[k] = 1
            elif rule == _MLPOL:
                regret = 2 * (forecast - outcome) * (forecast - experts[t, k])
                record[k] += regret
                squares[k] += regret**2
                largest = max(largest, regret**2)
            else:
                record[k] += (forecast - outcome) ** 2 - loss
        for k in range(count):
            if rule == _ADAPTIVE:
                merit[k] = seen[k] / (record[k] + _TINY)
            elif record[k] > 0:
                merit[k] = record[k] / (squares[k] + largest) if rule == _MLPOL else record[k]
            else:
                merit[k] = 0.0
        if peek:
            combined[t] = _mix(experts[t], merit, weights[t])


@inner_loop()
def _mix(forecasts: FloatArray, merit: FloatArray, weights: FloatArray) -> float:
    """Weigh the experts present by merit, or equally while none of them has any."""
    total, present = 0.0, 0
    for k in range(len(forecasts)):
        if not math.isnan(forecasts[k]):
            total, present = total + merit[k], present + 1
    mixed = 0.0 if present else np.nan
    for k in range(len(forecasts)):
        if not math.isnan(forecasts[k]):
            weights[k] = merit[k] / total if total > 0 else 1 / present
            mixed += weights[k] * forecasts[k]
    return mixed
