"""Take a model's inputs from a history, and return hourly forecasts to its periods."""

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.data.history import History
from epflib.errors import MissingInputError

_SCALE_DAYS = 7


def require_prices(history: History, days: int) -> FloatArray:
    """The last `days` days of prices, with an error if a long gap is among them."""
    recent = history.prices[-days:]
    if len(recent) < days or np.isnan(recent).any():
        raise MissingInputError(
            f"Forecasting {history.day:%Y-%m-%d} needs the {days} days before it complete. Add their prices."
        )
    return recent


def finite_rows(*arrays: FloatArray) -> tuple[FloatArray, ...]:
    """The arrays without the rows in which any of them has a missing value."""
    keep = np.ones(len(arrays[0]), bool)
    for array in arrays:  # `all` along short rows would take several times as long
        keep[np.flatnonzero(~np.isfinite(array)) // max(array[:1].size, 1)] = False
    if not keep.any():
        raise MissingInputError("No earlier day has all the model's inputs. Add data, or use fewer drivers.")
    return tuple(array.compress(keep, axis=0) for array in arrays)


def day_pairs(
    prices: FloatArray, relative: bool = False, rows: IntArray | slice = slice(None)
) -> tuple[FloatArray, FloatArray]:
    """Each day but the last, or some `rows` of those, and the day after it.

    With `relative`, each pair is moved from its own level and scale to those of the last day. The level is
    the first day's mean, and the scale the mean absolute day-to-day change of the week up to it.
    """
    eves, days = prices[:-1][rows], prices[1:][rows]
    if not relative:
        return eves, days
    level, scale = prices.mean(axis=1, keepdims=True), _weekly_change(prices)[:, None]
    own_level, stretch = level[:-1][rows], scale[-1] / scale[:-1][rows]
    return level[-1] + stretch * (eves - own_level), level[-1] + stretch * (days - own_level)


def _weekly_change(prices: FloatArray) -> FloatArray:
    """For each day. A week without any known change gets the mean of all days, or else 1."""
    changes = np.append(np.nan, np.abs(np.diff(prices, axis=0)).mean(axis=1))
    known, week = np.isfinite(changes), np.ones(_SCALE_DAYS)
    totals, counts = (np.convolve(values, week)[: len(prices)] for values in (np.nan_to_num(changes), known))
    usual = changes[known].mean() if totals.any() else 1.0
    return np.where(totals > 0, totals / np.maximum(counts, 1), usual)


def split_hours(hourly: FloatArray, history: History) -> FloatArray:
    """Spread an hourly forecast over shorter periods, by the past week's mean shape within each hour."""
    if history.periods <= 24:
        return hourly
    (week,) = finite_rows(history.prices[-7:])
    within = week.mean(axis=0).reshape(24, -1)
    return (hourly[:, None] + within - within.mean(axis=1, keepdims=True)).ravel()
