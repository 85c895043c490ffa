"""Times of day that run past the end of their date, or count the hours of a day on which the clocks change."""

import numpy as np
import pandas as pd

from epflib.arrays import BoolArray, FloatArray
from epflib.data.grid import DAY_MINUTES, real_periods, wall_minutes
from epflib.data.readers.clocks import as_times, day_lengths
from epflib.data.readers.stamps import Stamps, fill_their_days
from epflib.errors import EpfError

_HOUR = 60


def named_days(stamps: Stamps) -> FloatArray:
    """The date that each row names, in minutes since 1970."""
    with np.errstate(invalid="ignore"):
        return stamps.wall - stamps.of_day


def are_ranges_from_one(stamps: Stamps, labels: pd.Series) -> bool:
    """Do the days run from 1-2 to 24-25, or the like? One that ends in 24-01 tells that it goes by the clock."""
    last_labels = labels[stamps.of_day == DAY_MINUTES]
    ends_past_24 = last_labels.str.contains(r"- ?2[45]").any()
    return bool(ends_past_24 and fill_their_days(stamps.of_day))


def counting_days(stamps: Stamps, filled: BoolArray, clock: str, *, ends: bool, by_date: bool) -> list[float]:
    """The days of 23 or 25 hours on which times tell the hours since midnight, and not what the clock shows.

    On a long day such times run an hour past its end. On a short one they run on through the skipped hour, and stop
    an hour early. Only rows that are `filled` with a value count. A table `by_date` has its periods in a column
    of their own.
    """
    rows = filled & np.isfinite(named_days(stamps)) & np.isnan(stamps.offset)
    if not rows.any():
        return []
    days, minutes = named_days(stamps)[rows], stamps.of_day[rows]
    overrun = minutes > DAY_MINUTES if ends else minutes >= DAY_MINUTES
    distinct = np.unique(days)
    lengths = day_lengths(distinct, clock)
    ordinary = distinct[lengths == DAY_MINUTES]
    if np.isin(days[overrun], ordinary).any():  # the file's days end later than midnight, all year
        return []
    found = []
    for day, length in zip(distinct[lengths != DAY_MINUTES], lengths[lengths != DAY_MINUTES]):
        times = np.unique(minutes[days == day])
        step = np.diff(times).min(initial=_HOUR)
        starts = times - ends * step
        if length > DAY_MINUTES:
            counts = DAY_MINUTES <= starts[-1] < length and (starts[0] == 0 or len(ordinary) > 0)
        else:
            # A column of times in UTC that ends on that day may just as well stop an hour early.
            may_be_cut_short = not by_date and len(distinct) > 1 and day == distinct[-1]
            counts = np.array_equal(starts, np.arange(0, length, step)) and not may_be_cut_short
        if counts:
            found.append(day)
    return found


def place_by_count(stamps: Stamps, day: float, clock: str, *, ends: bool) -> None:
    """Mend the stamps of one of the `counting_days` in place. A time that the day does not reach gets -infinity."""
    rows = np.flatnonzero(named_days(stamps) == day)
    step = int(np.diff(np.unique(stamps.of_day[rows])).min(initial=_HOUR))
    times, _ = real_periods(as_times(np.array([day])), DAY_MINUTES // step, clock)
    positions = stamps.of_day[rows].astype(int) // step - ends
    exists = (positions >= 0) & (positions < len(times))
    starts = times[positions[exists]]
    stamps.wall[rows[~exists]] = -np.inf
    stamps.wall[rows[exists]] = wall_minutes(starts) + ends * step
    stamps.offset[rows[exists]] = wall_minutes(starts) - wall_minutes(starts.tz_convert("UTC"))
    stamps.of_day[rows] = np.nan


def refuse_overlong_days(stamps: Stamps, values: FloatArray, clock: str | None, remedy: str, *, is_range: bool) -> None:
    """Refuse a date whose times span over 24 hours, and so reach into the next day's.

    A chart's table may close each day with a 24:00 that repeats the next day's 00:00, and that does no harm.
    """
    rows = np.isfinite(named_days(stamps)) & ~np.isnan(values)
    days, minutes, walls, values = named_days(stamps)[rows], stamps.of_day[rows], stamps.wall[rows], values[rows]
    if not (minutes >= DAY_MINUTES).any():
        return
    since_first = minutes - pd.Series(minutes).groupby(days).transform("min").to_numpy()
    overrun = since_first >= DAY_MINUTES
    at_time = pd.Series(values[~overrun], walls[~overrun]).groupby(level=0).first().reindex(walls).to_numpy()
    only_closes = (since_first == DAY_MINUTES) & (np.isnan(at_time) | (at_time == values)) & (not is_range)
    if (faulty := overrun & ~only_closes).any():
        date, where = as_times(days[faulty])[0], f" in {clock}" if clock else ""
        raise EpfError(f"{date:%Y-%m-%d} has more periods than that day has{where}. {remedy}")
