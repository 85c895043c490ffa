"""The hour that repeats in autumn, under whatever label an operator gives it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib.arrays import BoolArray, FloatArray, IntArray
from epflib.data.grid import real_periods, wall_minutes
from epflib.data.readers.clocks import EUROPEAN_CLOCKS, as_times, day_lengths
from epflib.data.readers.stamps import Stamps


class _Match(NamedTuple):
    """The rows of a long day, the times that their order gives them, and how many labels say otherwise."""

    rows: IntArray
    wall: IntArray
    offset: IntArray
    amiss: int


def place_odd_labels(stamps: Stamps, clock: str | None, *, ends: bool) -> str | None:
    """Place the rows of a 25-hour day by their order, if only the labels around the repeated hour are amiss.

    The stamps are mended in place. Returns the time zone in which some were, which is `clock` if that is known.
    """
    if np.isfinite(stamps.offset).all():
        return None
    day = np.where(np.isfinite(stamps.wall), stamps.wall - ends, np.nan) // 1440 * 1440
    days = np.unique(day[~np.isnan(day)])
    matches = {
        zone: [_match(stamps.wall, day == long, zone, ends) for long in days[day_lengths(days, zone) > 1440]]
        for zone in ([clock] if clock else EUROPEAN_CLOCKS)
    }
    fitting = {zone: found for zone, tried in matches.items() if (found := list(filter(None, tried)))}
    zone = min(fitting, key=lambda zone: np.mean([match.amiss for match in fitting[zone]]), default=None)
    odd = [match for match in fitting[zone] if match.amiss] if zone else []
    for match in odd:
        stamps.wall[match.rows], stamps.offset[match.rows] = match.wall, match.offset
    return zone if odd else None


def _match(wall: FloatArray, on_day: BoolArray, zone: str, ends: bool) -> _Match | None:
    first, last = np.flatnonzero(on_day)[[0, -1]]
    rows = first + np.flatnonzero(~np.isinf(wall[first : last + 1]))
    if len(rows) not in (25, 50, 100, 300):
        return None
    times, _ = real_periods(as_times(wall[[first]] - ends).normalize(), len(rows) * 24 // 25, zone)
    if len(times) != len(rows):
        return None
    starts = wall_minutes(times)
    expected, found = starts + ends * 1500 // len(rows), wall[rows]
    offset = starts - wall_minutes(times.tz_convert("UTC"))
    if np.array_equal(np.sort(found), np.sort(expected)):
        return _Match(rows, expected, offset, 0)
    repeated = np.flatnonzero(pd.Index(starts).duplicated(keep=False))
    # The label that follows may be that of the change itself, as in "03a:00 - 03:15".
    near = (np.arange(len(rows)) >= repeated[0]) & (np.arange(len(rows)) <= repeated[-1] + 1)
    plausible = np.where(near, np.isnan(found) | (np.abs(found - expected) <= 60), found == expected)
    return _Match(rows, expected, offset, int((found != expected).sum())) if plausible.all() else None
