"""Periods given beside a date: hours 0-23 or 1-24, "2A", "H1Q1", "00 - 01" or a clock time."""

import re

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray
from epflib.data.grid import real_periods, wall_minutes
from epflib.data.readers.stamps import ABBREVIATIONS, Stamps, parse_clock
from epflib.data.readers.zones import CENTRAL_EUROPE, as_times
from epflib.errors import EpfError

_ORDINAL = re.compile(r"(?:h|he|hour|hora|stunde|godzina|p|q|period)?[ _]?(\d{1,3})(?:\.0)? ?([abx*])?h?", re.I)
_QUARTER = re.compile(r"h(\d\d?)q([1-4])", re.I)
_RANGE = re.compile(r"(\d\d?)(:\d\d)?(?::00)? ?([ab])? ?- ?\d\d?[ab]?(?::\d\d){0,2} ?[ab]?", re.I)


def ordinal(label: str) -> float:
    """A period's number, or NaN. A repeated one such as 2A or 3B comes half a step after its namesake."""
    if match := _QUARTER.fullmatch(label):
        return 4 * (int(match[1]) - 1) + int(match[2])
    match = _ORDINAL.fullmatch(label)
    return np.nan if not match else int(match[1]) + (0 if not match[2] else 0.25 if match[2] in "aA" else 0.5)


def clock_time(label: str) -> tuple[float, float, str] | None:
    """The start of a period that is given by the clock or as a range."""
    match = _RANGE.fullmatch(label)
    return parse_clock(f"{match[1]}{match[2] or ':00'}{match[3] or ''}" if match else label.split(" - ")[0])


def is_period(label: str) -> bool:
    """Is this a period of the day in any of the spellings?"""
    return clock_time(label) is not None or not np.isnan(ordinal(label))


def add_periods(dates: Stamps, labels: pd.Series, prices: FloatArray, zone: str | None, stamps: str | None) -> Stamps:
    """Add a period to each date. `stamps` is "end" if numbers count from 1, "start" if from 0, or None."""
    codes, distinct = pd.factorize(labels.astype(str))
    clocks = [clock_time(label) for label in distinct]
    if sum(clock is not None for clock in clocks) * 2 > len(clocks):
        read = [clock or (np.nan, np.nan, "") for clock in clocks]
        summer = [ABBREVIATIONS.get(name, (None, np.nan))[1] for _, _, name in read]
        minutes, offsets = np.array([clock[:2] for clock in read])[codes].T
        return Stamps(dates.wall + minutes, offsets, np.array(summer)[codes], zone, dates.notes)
    numbers = np.array([ordinal(label) for label in distinct])[codes]
    if (numbers % 1 == 0.5).any():  # beside 3B, 3A is the ordinary hour
        numbers = np.where(numbers % 1 == 0.25, np.floor(numbers), numbers)
    return numbered_periods(dates, np.where(np.isnan(dates.wall), np.nan, numbers), prices, zone, stamps)


def numbered_periods(
    dates: Stamps, numbers: FloatArray, prices: FloatArray, zone: str | None, stamps: str | None
) -> Stamps:
    """Turn period numbers into clock times. On a day of 23 or 25 hours they count the real periods.

    A blank cell for a period that the day does not have gets minus infinity.
    """
    if np.isnan(numbers).all():
        raise EpfError("its hour column holds no hours. Number them 0-23 or 1-24.")
    lowest, highest = np.nanmin(numbers), np.nanmax(numbers)
    if lowest > 0 and highest < 24 and stamps is None:
        raise EpfError("its hours may count from 0 or from 1. Say which with --stamps start or --stamps end.")
    numbers = numbers - (lowest > 0 and stamps != "start")
    # Periods may get shorter within a file, as in October 2025; a day that is cut short does not make them longer.
    reach = pd.Series(numbers).groupby(dates.wall).max().cummax().reindex(dates.wall).to_numpy()
    per_day = np.select([reach < 26, reach < 51, reach < 101], [24, 48, 96], 288)
    result = Stamps.plain(dates.wall + np.floor(numbers) * 1440 / per_day)
    result.zone, result.notes = zone, list(dates.notes)
    extra = ((numbers >= per_day) | (numbers % 1 > 0)) & ~np.isnan(prices)
    if extra.any() and zone is None:
        result.zone = zone = CENTRAL_EUROPE
        result.notes.append("Its 25-hour days fit Central European time, which is assumed; --tz overrides that.")
    result.wall[((numbers >= per_day) | (numbers % 1 > 0)) & np.isnan(prices)] = -np.inf

    days = np.unique(dates.wall[~np.isnan(dates.wall)])
    for day in days[_day_lengths(days, zone) != 1440]:
        rows = np.flatnonzero((dates.wall == day) & ~np.isnan(numbers) & ~np.isnan(prices))
        if len(rows):
            result.wall[(dates.wall == day) & np.isnan(prices)] = -np.inf
            extra[rows] &= not _count_real_periods(result, rows, numbers[rows], day, per_day[rows[0]], zone)
    if extra.any():
        day = as_times(dates.wall[extra])[0]
        raise EpfError(f"{day:%Y-%m-%d} has more periods than that day has in {zone}. Name the right zone with --tz.")
    return result


def _day_lengths(days: FloatArray, zone: str | None) -> FloatArray:
    start, end = (
        as_times(days + shift).tz_localize(zone, ambiguous=True, nonexistent="shift_forward") for shift in (0, 1440)
    )
    return (end - start).total_seconds().to_numpy() / 60


def _count_real_periods(
    result: Stamps, rows: np.ndarray, numbers: FloatArray, day: float, per_day: int, zone: str | None
) -> bool:
    """Place a clock-change day's rows, unless their numbers merely follow the clock."""
    times, _ = real_periods(as_times(np.array([day])), int(per_day), zone)
    distinct, rank = np.unique(numbers, return_inverse=True)
    if len(distinct) == len(times):
        positions: np.ndarray = rank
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
