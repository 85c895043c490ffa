"""Periods given beside a date: hours 0-23 or 1-24, "2A", "H1Q1", "00 - 01" or a clock time."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray
from epflib.data.bidding_zones import CENTRAL_EUROPE
from epflib.data.grid import real_periods, wall_minutes
from epflib.data.readers.clocks import as_times, day_lengths
from epflib.data.readers.reading import Options
from epflib.data.readers.stamps import Clock, Stamps, clock_stamps, parse_clock
from epflib.errors import EpfError

_PREFIXES = "h|he|hr|hour|hora|ora|stunde|godzina|p|q|sp|period"
_ORDINAL = re.compile(rf"(?:{_PREFIXES})?[ _]?(\d{{1,3}})(?:\.0)? ?([abx*]|bis)?h?", re.I)
_QUARTER = re.compile(r"h(\d\d?)q([1-4])", re.I)
_HOUR_RANGE = re.compile(r"(\d\d?) ?([ab])? ?- ?\d\d? ?[ab]?", re.I)
# A spreadsheet's time of day is one on its day 0, and from 24:00 on its day 1; so is a duration.
_ON_A_DUMMY_DAY = re.compile(
    r"(?:(?P<first>1899-12-3[01]|3[01][./]12[./]1899|0 days)|190[04]-01-0[12]|0?1[./]0?1[./]1900|1 days?,?)"
    r"(?:[ T](?P<clock>.+))?"
)


def ordinal(label: str) -> float:
    """A period's number, or NaN. A repeated one such as 2A or 3B comes half a step after its namesake."""
    if match := _QUARTER.fullmatch(label):
        return 4 * (int(match[1]) - 1) + int(match[2])
    match = _ORDINAL.fullmatch(label)
    return np.nan if not match else int(match[1]) + (0 if not match[2] else 0.25 if match[2] in "aA" else 0.5)


def clock_time(label: str) -> Clock | None:
    """The start of a period that is given by the clock or as a range. It may lie past midnight, as 25:00 does."""
    if match := _ON_A_DUMMY_DAY.fullmatch(label):
        clock = parse_clock(match["clock"] or "0:00")
        return clock and (clock[0] + (0 if match["first"] else 1440), clock[1], clock[2])
    if match := _HOUR_RANGE.fullmatch(label):
        return parse_clock(f"{match[1]}:00{match[2] or ''}")
    is_range = (
        label.count(":") > 1 and re.search(r"-.*:\d\d\D*$", label) and not re.search(r":\d\d:\d\d-\d\d:\d\d$", label)
    )
    return parse_clock(label.split("-")[0] if is_range else label.split(" - ")[0], last_hour=47)


def is_period(label: str) -> bool:
    """Is this a period of the day in any of the spellings?"""
    return clock_time(label) is not None or not np.isnan(ordinal(label))


def are_clock_times(labels: pd.Series) -> bool:
    """Are most of the periods given by the clock or as ranges, and not by numbers?"""
    return bool(np.mean([clock_time(label) is not None for label in labels.unique()]) > 0.5)


def add_clock_times(dates: FloatArray, labels: pd.Series) -> Stamps:
    """Add to each date a period that is given by the clock or as a range."""
    codes, distinct = pd.factorize(labels)
    clocks = clock_stamps(map(clock_time, distinct))
    minutes = clocks.wall - 1440 * (np.nanmin(clocks.wall) >= 1440)
    wall = across_midnight(dates, minutes[codes])
    return replace(clocks.take(codes), wall=wall, of_day=wall - dates, zone=None)


def period_numbers(labels: pd.Series) -> FloatArray:
    """Each row's `ordinal`."""
    codes, distinct = pd.factorize(labels)
    numbers = np.array([ordinal(label) for label in distinct])[codes]
    if np.isnan(numbers).all():
        raise EpfError("its hour column holds no hours. Number them 0-23 or 1-24.")
    if (numbers % 1 == 0.5).any():  # beside 3B, 3A is the ordinary hour
        return np.where(numbers % 1 == 0.25, np.floor(numbers), numbers)
    return numbers


def first_number(numbers: FloatArray, values: FloatArray, marked: str | None, options: Options) -> int:
    """Do the periods count from 0 or from 1? A heading or the user may have `marked` them as starts or as ends."""
    lowest, highest = np.nanmin(numbers), np.nanmax(numbers)
    if lowest == 0:
        zero_is_blank = np.isnan(values[numbers == 0]).all() and not np.isnan(values[numbers == highest]).all()
        return int(zero_is_blank and highest >= 24 and highest % 24 <= 1)
    if options.alike.first_number is not None and not (lowest == 1 and highest % 24 == 0):
        return options.alike.first_number
    if highest < 24 and marked is None:
        options.ask("stamps", "its hours may count from 0 or from 1. Say which with --stamps start or --stamps end.")
    return int(marked != "start" or (options.several_files and highest >= 24))


def across_midnight(dates: FloatArray, minutes: FloatArray) -> FloatArray:
    """Add clock times to dates. Where a date's rows pass midnight, the few beyond it are on the neighbouring day."""
    wall = dates + minutes
    order = np.arange(len(wall))[:: 1 if np.nansum(np.sign(np.diff(wall))) >= 0 else -1]
    dates, minutes, moved = dates[order], minutes[order], wall[order]
    edges = np.flatnonzero(np.diff(dates, prepend=np.nan, append=np.nan) != 0)
    for turn in 1 + np.flatnonzero((np.diff(minutes) < -20 * 60) & (np.diff(dates) == 0)):
        first, end = edges[np.searchsorted(edges, turn) + np.array([-1, 0])]
        if 4 * (turn - first) < end - first:
            moved[first:turn] -= 1440
        elif 4 * (end - turn) < end - first and minutes[end - 1] < minutes[first]:
            moved[turn:end] += 1440
    in_order = (np.diff(moved) < 0).sum() < len(moved) / 10
    return moved[order] if in_order and len(np.unique(moved)) >= len(np.unique(wall)) else wall


def numbered_periods(
    dates: FloatArray, numbers: FloatArray, prices: FloatArray, zone: str | None, options: Options
) -> Stamps:
    """Turn period numbers from 0 on into clock times. On a day of 23 or 25 hours they count the real periods.

    A blank cell for a period that the day does not have gets minus infinity.
    """
    # Periods may get shorter within a file, as in October 2025; a day that is cut short does not make them longer.
    reach = pd.Series(numbers).groupby(dates).max().cummax().reindex(dates).to_numpy()
    reach = np.maximum(reach, options.alike.last_number - 1)
    per_day = np.select([reach < 26, reach < 51, reach < 101], [24, 48, 96], 288)
    result = Stamps.plain(dates + np.floor(numbers) * 1440 / per_day)
    beyond = (numbers < 0) | (numbers >= per_day) | (numbers % 1 > 0)
    extra = beyond & ~np.isnan(prices)
    if extra.any() and zone is None:
        zone = CENTRAL_EUROPE
    result.zone = zone
    result.wall[beyond & ~extra] = -np.inf

    days = np.unique(dates[~np.isnan(dates)])
    for day in days[day_lengths(days, zone) != 1440]:
        rows = np.flatnonzero((dates == day) & ~np.isnan(numbers) & ~np.isnan(prices))
        if len(rows):
            result.wall[(dates == day) & np.isnan(prices)] = -np.inf
            extra[rows] &= not _count_real_periods(result, rows, numbers[rows], day, per_day[rows[0]], zone)
    if extra.any():
        day = as_times(dates[extra])[0]
        raise EpfError(f"{day:%Y-%m-%d} has more periods than that day has in {zone}. {surplus_remedy(options)}")
    return result


def surplus_remedy(options: Options) -> str:
    """What to do about a day with too many periods."""
    if options.tz and not options.tz_assumed:
        return "Check that time zone, or correct that day's rows."
    return "If clocks go back on that day, name their zone with --tz; else correct its rows."


def _count_real_periods(
    result: Stamps, rows: np.ndarray, numbers: FloatArray, day: float, per_day: int, zone: str | None
) -> bool:
    """Place a clock-change day's rows, unless their numbers merely follow the clock."""
    times, _ = real_periods(as_times(np.array([day])), int(per_day), zone)
    distinct, rank = np.unique(numbers, return_inverse=True)
    repeated = np.flatnonzero(pd.Index(wall_minutes(times)).duplicated())
    if len(repeated) == 1 and np.array_equal(rank, np.insert(np.arange(len(times) - 1), repeated[0], len(times) - 1)):
        positions: np.ndarray = np.arange(len(times))  # the repeated hour is called 25, and stands in its place
    elif len(distinct) == len(times):
        positions = rank
    elif (distinct % 1 > 0).any():
        positions = np.floor(numbers) + (numbers >= distinct[distinct % 1 > 0].max())
    elif distinct[-1] == len(times) - 1:
        positions = numbers
    else:
        return False
    if positions.max() >= len(times):
        return False
    chosen = times[positions.astype(int)]
    result.wall[rows] = wall_minutes(chosen)
    result.offset[rows] = wall_minutes(chosen) - wall_minutes(chosen.tz_convert("UTC"))
    return True
