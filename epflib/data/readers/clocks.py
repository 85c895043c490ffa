"""Put stamps on the real time line: time zones, clock changes and stamps that mark a period's end."""

import re
import zoneinfo
from dataclasses import replace

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray, IntArray
from epflib.data import words
from epflib.data.bidding_zones import CENTRAL_EUROPE
from epflib.data.grid import wall_minutes
from epflib.data.readers.dates import dates_in
from epflib.data.readers.stamps import ABBREVIATIONS, Stamps
from epflib.errors import EpfError

EUROPEAN_CLOCKS = (CENTRAL_EUROPE, "Europe/London", "Europe/Helsinki")
LIKELY_CLOCKS = (*EUROPEAN_CLOCKS, "America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles")


def clock_named(name: str) -> str | None:
    """The time zone of this name, if there is one. UTC has many names, and comes back as "UTC"."""
    if re.fullmatch(r"(?i)((dateutil|etc)/)?(utc|uct|gmt|greenwich|universal|zulu)([+-]?0+(:00)?)?", name):
        return "UTC"
    try:
        return str(pd.Timestamp("2020-01-01", tz=name).tz) if name else None
    except (KeyError, ValueError, TypeError, OSError):
        return None


def as_times(minutes: FloatArray) -> pd.DatetimeIndex:
    """Minutes since 1970 as times without a zone."""
    return pd.DatetimeIndex((minutes.astype(np.int64) * 60 * 10**9).view("datetime64[ns]"))


def as_minutes(times: pd.DatetimeIndex) -> IntArray:
    """Minutes since 1970 in UTC, or as they are written if the times have no zone."""
    return wall_minutes(times if times.tz is None else times.tz_convert(None))


def day_lengths(days: FloatArray, clock: str | None) -> FloatArray:
    """The minutes in each of the days that begin at these minutes since 1970."""
    start, end = (
        as_times(days + shift).tz_localize(clock, ambiguous=True, nonexistent="shift_forward") for shift in (0, 1440)
    )
    return (end - start).total_seconds().to_numpy() / 60


def clock_in_heading(heading: str) -> str | None:
    """The clock that a heading such as "MTU (CET/CEST)" or "HourUTC" names."""
    if match := re.search(r"(?:utc|gmt) ?([+-]\d\d?(:?\d\d)?)", heading, re.I):
        return fixed_clock(offset_in(match[1]) or 0)
    if re.search(r"utc\b|utc_|\bgmt|_gmt", heading, re.I):
        return "UTC"
    words = [word for word in re.findall(r"[a-z]+", heading.lower()) if word in ABBREVIATIONS and word != "west"]
    return None if not words else "UTC-05:00" if set(words) == {"est"} else ABBREVIATIONS[words[0]][0]


def offset_in(text: str) -> int | None:
    """The minutes east of UTC that a text gives as hours and minutes, or as a number of hours, minutes or seconds.

    >>> [offset_in(text) for text in ("+05:30", "GMT-5", "60", "7,200", "CET")]
    [330, -300, 60, 120, None]
    """
    text = re.sub(r"(?<=\d)[ ,.'](?=\d{3}\b)", "", text).replace(",", ".")
    if match := re.search(r"(-?)(?<!\d)(0\d|1[0-4]|\d(?=:)):?([0-5]\d)(?!\d)", text):
        return (60 * int(match[2]) + int(match[3])) * (-1 if match[1] else 1)
    if not (match := re.search(r"-?\d+(\.\d+)?", text)) or abs(number := float(match[0])) > 14 * 3600:
        return None
    return round(number * 60 if abs(number) <= 14 else number if abs(number) < 900 else number / 60)


def fixed_clock(offset: int) -> str:
    """The time zone that is always this many minutes east of UTC."""
    return f"UTC{'-' if offset < 0 else '+'}{abs(offset) // 60:02d}:{abs(offset) % 60:02d}" if offset else "UTC"


def clock_in_title(title: str) -> str | None:
    """The clock that a line such as "All hours are in CET" names. An offset holds, even beside a zone's name."""
    lines = [line for line in title.splitlines() if not words.INCIDENTAL.occur_in(line)]
    for line in filter(words.OFFSET.occur_in, lines):
        if (offset := offset_in(line)) is not None:
            return fixed_clock(offset)
    for line in lines:
        says = words.CLOCK.occur_in(line) or (re.search(r"\b(UTC|GMT)\b", line) and not dates_in(line))
        if says and not words.OFFSET.occur_in(line):
            named = filter(None, map(clock_named, re.findall(r"[A-Z][a-z]+/[A-Z]\w+", line)))
            if found := next(named, None) or clock_in_heading(line):
                return found
    return None


def clock_with_offsets(utc: FloatArray, offsets: FloatArray, stated: list[str]) -> str | None:
    """A zone with these offsets at these instants: a `stated` or usual one first, then a fixed one, then any."""
    if not offsets.any():
        return "UTC"
    changes = np.flatnonzero(np.diff(offsets))
    sample = np.unique(np.concatenate([changes, changes + 1, np.linspace(0, len(utc) - 1, 200).astype(int)]))
    instants = as_times(utc[sample]).tz_localize("UTC")

    def fits(zone: str) -> bool:
        try:
            return bool((wall_minutes(instants.tz_convert(zone)) - utc[sample] == offsets[sample]).all())
        except (KeyError, ValueError):
            return False

    return next(filter(fits, (*stated, *LIKELY_CLOCKS, fixed_clock(int(offsets[0])))), None) or next(
        filter(fits, sorted(zoneinfo.available_timezones())), None
    )


def clock_that_repeats(walls: FloatArray, clocks: tuple[str, ...] = EUROPEAN_CLOCKS) -> str | None:
    """The first of the time zones whose autumn change repeats all of these clock times."""
    times = as_times(walls)
    fitting = (c for c in clocks if times.tz_localize(c, ambiguous="NaT", nonexistent="shift_forward").isna().all())
    return next(fitting, None) if len(times) else None


def skipped_in_spring(walls: FloatArray, clock: str) -> str:
    """What to say of values at clock times that do not exist."""
    times = as_times(np.unique(walls))
    found = f"{len(times)}, the first at {times[0]:%Y-%m-%d %H:%M}"
    return f"values at times that the spring change skips in {clock} are left out: {found}."


def winter_clock(clock: str, wall: float) -> str:
    """The fixed time zone that a clock showed before it went forward at this time."""
    before = (as_times(np.array([wall])) - pd.Timedelta(days=2)).tz_localize(clock)
    return fixed_clock(int((wall_minutes(before) - as_minutes(before))[0]))


def changes_with_clock(times: pd.DatetimeIndex) -> bool:
    """Do the times run on without a gap over a change of their clock, as only those written on it do?"""
    times = times.dropna().sort_values()
    changes = np.diff(wall_minutes(times) - as_minutes(times)) != 0
    return bool((np.diff(as_minutes(times))[changes] <= 60).any())


def place(stamps: Stamps, prices: FloatArray, clock: str | None, *, ends: bool) -> pd.DatetimeIndex:
    """The start of each period: in UTC if the `clock` or offsets are known. A skipped clock time gives NaT."""
    if not ends:
        return _instants(stamps, prices, clock)
    day, minute = np.divmod(stamps.wall.astype(np.int64) - 1, 1440)
    lengths = np.full(np.ptp(day) + 1, 60)
    np.gcd.at(lengths, day - day.min(), minute + 1)
    length = lengths[day - day.min()]
    # On the day of a clock change, some operators stamp the real end and others the start plus one period.
    by_end = _instants(stamps, prices, clock) - pd.to_timedelta(length, unit="min")
    by_start = _instants(replace(stamps, wall=stamps.wall - length), prices, clock)
    in_doubt = np.unique(day[by_end != by_start])
    better = [one for one in in_doubt if by_start[day == one].nunique() > by_end[day == one].nunique()]
    return by_end.where(~np.isin(day, better), by_start)


def _instants(stamps: Stamps, prices: FloatArray, clock: str | None) -> pd.DatetimeIndex:
    explicit = ~np.isnan(stamps.offset)
    if not explicit.any() and clock is None:
        return as_times(stamps.wall)
    stated = as_times(stamps.wall - np.nan_to_num(stamps.offset)).tz_localize("UTC")
    if explicit.all():
        return stated
    if clock is None:
        raise EpfError("some of its times have a UTC offset and some have none. Name their zone with --tz.")
    wall = as_times(stamps.wall)
    twice = np.flatnonzero(wall.tz_localize(clock, ambiguous="NaT", nonexistent="shift_forward").isna())
    summer = np.ones(len(wall), dtype=bool)
    for rows in pd.Series(twice).groupby(stamps.wall[twice]).agg(list):
        # Overlapping exports repeat both hours, so it is the second price that marks winter time.
        turn = pd.factorize(prices[rows], use_na_sentinel=False)[0]
        summer[rows] = (turn if turn.any() else np.arange(len(rows)) % 2) == 0
    summer = np.where(np.isnan(stamps.summer), summer, stamps.summer == 1)
    return stated.where(explicit, wall.tz_localize(clock, ambiguous=summer, nonexistent="NaT").tz_convert("UTC"))
