"""Periods that have several prices. --duplicates is offered only where it cannot blend two series."""

import numpy as np
import pandas as pd

from epflib.data.grid import DAY_MINUTES, wall_minutes
from epflib.data.readers.clocks import LIKELY_CLOCKS, as_minutes, clock_that_repeats, day_lengths
from epflib.data.readers.reading import Options, Reading

# Fewer conflicts than this can be revisions, however short the file.
_FEW = 12
_WEEK_DAYS = 7


def merge_duplicates(table: pd.DataFrame, readings: list[Reading], options: Options) -> pd.DataFrame:
    """One row for each period. Conflicts are settled by the user's rule, or else asked about."""
    if table.index.is_unique:
        return table
    by_time = table.groupby(level=0)
    prices = by_time["price"].agg(["min", "max", "count"])
    conflicts = prices[prices["max"] - prices["min"] > 1e-5 + 1e-7 * prices["max"].abs()]
    if len(conflicts):
        _judge(prices, conflicts, readings, options)
    settled = f"; {len(conflicts)} conflicts settled by the {options.duplicates} price" if len(conflicts) else ""
    options.notes.append(f"Repeated rows merged: {len(table) - len(prices)}{settled}.")
    return by_time.agg(options.duplicates or "first")


def _judge(prices: pd.DataFrame, conflicts: pd.DataFrame, readings: list[Reading], options: Options) -> None:
    times, (low, high, _) = conflicts.index, conflicts.iloc[0]
    one, other = (_source(readings, times[0], price) for price in (low, high))
    several_files = one != other
    rivals = (
        f"{low:g} {one} and {high:g} {other}"
        if several_files
        else f"{low:g} and {high:g}" + f" {one}" * options.several_files
    )
    found = f"{rivals} for {times[0]:%Y-%m-%d %H:%M}, and {len(times) - 1} more"
    for_weeks = (times.normalize().value_counts() >= _FEW).sum() > _WEEK_DAYS
    throughout = len(times) >= _FEW and ((prices["count"] > 1).mean() > 0.5 or for_weeks)
    if _is_hourly_among_shorter(prices, times):
        remedy = "Give only the files of one of them." if several_files else "Export one of them alone."
        options.ask(
            "duplicates", f"it holds two auctions, an hourly one and one of shorter periods ({found}). {remedy}"
        )
    elif options.duplicates:
        if throughout:
            options.warn(f"Most periods have several prices ({found}), so --duplicates may blend two series.")
        elif _are_at_a_clock_change(prices.index, times):
            options.warn(f"Prices conflict as clocks go back ({found}), so those of that day may stand an hour off.")
    elif clock := _other_clock_that_repeats(times):
        remedy = "Name the time zone that it is written in with --tz."
        if times.tz is not None:
            remedy = f"They do so in {clock}, but its times are read in {times.tz}. Correct the zone or those rows."
        options.ask("tz", f"it repeats an hour on a day when clocks go back ({found}). {remedy}")
    elif throughout:
        remedy = f"Give only the files of one series, or pick its heading with {options.column_flag}."
        remedy = remedy if several_files else "Add a column that names each row's zone or period, or export one series."
        options.ask("duplicates", f"it holds several series of prices for the same periods ({found}). {remedy}")
    elif _are_at_a_clock_change(prices.index, times):
        remedy = "Write that day's times with their offsets from UTC, or number its hours from 1 to 25."
        if times.tz is not None and options.tz and not any(reading.clock_stated for reading in readings):
            remedy += f" Or are its times on another clock than {options.tz}?"
        options.ask("duplicates", f"its rows do not fit the 25 hours of a day when clocks go back ({found}). {remedy}")
    elif _are_misplaced(prices.index, times):
        remedy = "Correct those rows' times, or take them out."
        options.ask("duplicates", f"some rows seem to stand at another period's time ({found}). {remedy}")
    else:
        clock = " If clocks changed then, name the zone with --tz instead." if times.tz is None else ""
        remedy = f"Choose with --duplicates first, last or mean.{clock}"
        options.ask("duplicates", f"it has conflicting duplicates: {found}. {remedy}")


def _source(readings: list[Reading], time: pd.Timestamp, price: float) -> str:
    """The heading and the file under which this price stands."""
    sources = []
    for reading in readings:
        rows = np.flatnonzero((reading.table.index == time) & (reading.table["price"] == price))
        for file, _, own in reading.by_file():
            if len(rows) and own.start <= rows[0] < own.stop:
                sources.append(f"under {reading.series!r} in {reading.source if reading.sheet else file}")
    return sources[0]


def _are_at_a_clock_change(times: pd.DatetimeIndex, conflicts: pd.DatetimeIndex) -> bool:
    """Is there a conflict on a day of 25 hours that lacks one, or in the hour after it? Its rows have then slipped."""
    minutes = wall_minutes(conflicts)
    days = np.unique(np.concatenate([minutes, minutes - 60]) // DAY_MINUTES * DAY_MINUTES).astype(np.float64)
    changes_in_autumn = conflicts.tz is not None and "/" in str(conflicts.tz)
    clocks = [str(conflicts.tz)] if changes_in_autumn else LIKELY_CLOCKS
    long_days = {day for clock in clocks for day in days[day_lengths(days, clock) > DAY_MINUTES]}
    hours = pd.Series(as_minutes(times) // 60).groupby(wall_minutes(times) // DAY_MINUTES * DAY_MINUTES).nunique()
    return any(0 < hours.get(int(day), 0) < 25 for day in long_days)


def _other_clock_that_repeats(times: pd.DatetimeIndex) -> str | None:
    """A time zone that repeats these times, if their own does not.

    Day and month are also tried swapped, since their order may be an open question as well.
    """
    if times.tz is not None and clock_that_repeats(wall_minutes(times).astype(float), (str(times.tz),)):
        return None
    readings = [times]
    if len(times) <= _FEW and (times.day <= 12).all():
        readings.append(pd.DatetimeIndex([time.replace(month=time.day, day=time.month) for time in times]))
    clocks = (clock_that_repeats(wall_minutes(one).astype(float), LIKELY_CLOCKS) for one in readings)
    return next(filter(None, clocks), None)


def _are_misplaced(times: pd.DatetimeIndex, conflicts: pd.DatetimeIndex) -> bool:
    """Is a period missing on the day of a conflict, or do the conflicts come at one time of day, as daily means do?"""
    steps = np.diff(as_minutes(times))
    after_gaps = times[1:][(steps > np.median(steps)) & (steps < DAY_MINUTES)] if len(steps) else times[:0]
    daily = len(conflicts) > 2 and len(set(conflicts.time)) == 1
    return daily or bool(conflicts.normalize().isin(after_gaps.normalize()).any())


def _is_hourly_among_shorter(prices: pd.DataFrame, conflicts: pd.DatetimeIndex) -> bool:
    """Do the conflicts fall on full hours only, while those hours have further periods?"""
    if len(conflicts) < _FEW or conflicts.minute.any():
        return False
    return bool(np.mean((conflicts + pd.Timedelta(minutes=30)).isin(prices.index)) > 0.5)
