"""Time stamps. A column has few distinct dates and clock times, so each is parsed once."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from epflib.arrays import FloatArray, IntArray
from epflib.data.readers.dates import YEARS, day_numbers, spell
from epflib.data.readers.reading import Options

_CLOCK = re.compile(
    r"""[ t_]? (?P<hour>\d\d?) (?P<mark>[ab])? : (?P<minute>\d\d) (?: :(?P<second>\d\d) (?:[.,]\d+)? )?
    [ ]? (?:h|uhr)? [ ]? (?: (?P<half>[ap]) \.?[ ]?m\.? )?
    [ ]? (?: (?:utc|gmt)? (?P<sign>[+-]) (?P<east>\d\d | (?<=[ct][+-])\d) :? (?P<east_minutes>\d\d)? )?
    [ ]? \(? (?P<name>[a-z]{1,4}|\*)? \)? (?:\[.*\])?""",
    re.VERBOSE,
)
# What operators add to the time of the hour that repeats in autumn.
_REPEAT_MARKS = ("a", "b", "x", "*", "bis", "dst")
# Abbreviation: zone, and whether it is summer time.
ABBREVIATIONS = {
    "cet": ("Europe/Brussels", 0), "cest": ("Europe/Brussels", 1), "mez": ("Europe/Brussels", 0),
    "mesz": ("Europe/Brussels", 1), "eet": ("Europe/Helsinki", 0), "eest": ("Europe/Helsinki", 1),
    "wet": ("Europe/Lisbon", 0), "west": ("Europe/Lisbon", 1), "bst": ("Europe/London", 1),
    "est": ("America/New_York", 0), "edt": ("America/New_York", 1), "ept": ("America/New_York", 0),
}  # fmt: skip
_EXCEL_EPOCH_DAYS = 25569
# Minutes since midnight, the offset from UTC (or NaN), and any abbreviation of a zone.
Clock = tuple[float, float, str]


@dataclass
class Stamps:
    """Minutes since 1970 on the file's clock (NaN where a cell is no time), and what is said of that clock.

    `offset` is in minutes east of UTC and `summer` is 1 or 0; both are NaN where a stamp does not say. `of_day` is
    the time of day that a stamp names beside its date, which may be 24:00 or more, or NaN.
    """

    wall: FloatArray
    offset: FloatArray
    summer: FloatArray
    of_day: FloatArray
    zone: str | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def plain(cls, wall: FloatArray) -> "Stamps":
        offset, summer, of_day = np.full((3, len(wall)), np.nan)
        return cls(wall, offset, summer, of_day)

    def take(self, rows: IntArray) -> "Stamps":
        wall, offset, summer, of_day = (part[rows] for part in (self.wall, self.offset, self.summer, self.of_day))
        return replace(self, wall=wall, offset=offset, summer=summer, of_day=of_day)


def fill_their_days(minutes: FloatArray) -> bool:
    """Do times of day reach 24:00, or 25:00 if they count autumn's hours, and none is 00:00? Then they are ends."""
    first, last = np.nanmin(minutes, initial=np.inf), np.nanmax(minutes, initial=0)
    return bool(first > 0 and (last == 24 * 60 or (last == 25 * 60 and first <= 60)))


def looks_like_date(cell: str) -> bool:
    """Does the text begin with a date that is spelt out, rather than counted?"""
    if not 6 <= len(cell) <= 80 or cell.isdigit():
        return False
    return spell(re.split(r"\d{1,2}[abAB]?:\d\d", _with_colon(cell), maxsplit=1)[0]) is not None


def _with_colon(text: str) -> str:
    """Spell 2024-01-31 13, 31.01.2024 13.00 and 20240131T1300 with a colon."""
    match = re.fullmatch(r"(.*\d[-/.]\d+[-/.]\d+|\d{8})[ T](\d\d?)(?:[.h]?(\d\d))?(?:\.?00)?([ZABXabx*]?)", text)
    return f"{match[1]} {match[2]}:{match[3] or '00'}{match[4]}" if match and ":" not in text else text


def parse_clock(text: str, last_hour: int = 24) -> Clock | None:
    """A time of day in any usual spelling, or None."""
    match = _CLOCK.fullmatch(" ".join(text.lower().split()))
    if not match or int(match["hour"]) > last_hour or int(match["minute"]) > 59:
        return None
    hour = int(match["hour"]) % 12 + 12 * (match["half"] == "p") if match["half"] else int(match["hour"])
    name = match["name"] or match["mark"] or ""
    offset = 0.0 if name in ("z", "utc", "gmt") else np.nan
    if match["sign"]:
        offset = (60 * int(match["east"]) + int(match["east_minutes"] or 0)) * (-1 if match["sign"] == "-" else 1)
    elif name and np.isnan(offset) and name not in ABBREVIATIONS and name not in _REPEAT_MARKS:
        return None
    return 60 * hour + int(match["minute"]) + round(int(match["second"] or 0) / 60), offset, name


def clock_stamps(clocks: Iterable[Clock | None]) -> Stamps:
    """Times of day as stamps on day 0. Without a "b" beside it, an "a" may mark either of autumn's two hours."""
    read = [clock or (np.nan, np.nan, "") for clock in clocks]
    names = [name for _, _, name in read]
    letters = {"a": 1, "b": 0} if "b" in names else {}
    minutes = np.array([minutes for minutes, _, _ in read], dtype=float)
    return Stamps(
        wall=minutes,
        of_day=minutes.copy(),
        offset=np.array([offset for _, offset, _ in read], dtype=float),
        summer=np.array([ABBREVIATIONS[n][1] if n in ABBREVIATIONS else letters.get(n) for n in names], dtype=float),
        zone=next((ABBREVIATIONS[name][0] for name in names if name in ABBREVIATIONS), None),
    )


def parse_stamps(column: pd.Series, options: Options, usual_order: str | None = None) -> Stamps:
    """Parse a time column. Of a range such as "start - end", the start counts."""
    if column.dtype.kind == "M":
        return _typed(pd.DatetimeIndex(column))
    texts = _starts(column)
    stamps = Stamps.plain(np.full(len(texts), np.nan))
    no_colon = np.flatnonzero(pc.find_substring(texts, ":").to_numpy() < 0)
    if len(no_colon):
        stamps.wall[no_colon], stamps.offset[no_colon] = _counted(texts.take(no_colon))
    spelt = np.flatnonzero(np.isnan(stamps.wall))
    dates, clocks = _halves(_all_with_clocks(texts.take(spelt)) if len(no_colon) else texts)

    days, stamps.notes = day_numbers(dates.dictionary.to_pylist(), options, usual_order)
    of_day = clock_stamps(map(parse_clock, clocks.dictionary.to_pylist())).take(clocks.indices.to_numpy())
    stamps.wall[spelt] = 1440 * np.array(days, dtype=float)[dates.indices.to_numpy()] + of_day.wall
    stamps.of_day[spelt] = of_day.wall
    stamps.offset[spelt], stamps.summer[spelt], stamps.zone = of_day.offset, of_day.summer, of_day.zone
    return stamps


def written_dates(column: pd.Series) -> list[str]:
    """The distinct dates of a time column, as they are written."""
    dates, _ = _halves(_all_with_clocks(_starts(column)))
    return list(dates.dictionary.to_pylist())


def _starts(column: pd.Series) -> pa.Array:
    """The texts without the end of a range, and with the letter of "02a:00" after the minutes."""
    texts = pa.array(column.astype("string[pyarrow]").fillna(""), pa.large_string())
    texts = texts.combine_chunks() if isinstance(texts, pa.ChunkedArray) else texts
    if (pc.max(pc.binary_length(texts)).as_py() or 0) > len("2024-01-31T13:00:00+01:00 "):
        texts = pc.replace_substring_regex(texts, r"(\d:\d\d.*?)( - | to |/\d{4}-).*", r"\1")
    if pc.any(pc.match_substring_regex(texts, r"[abAB]:")).as_py():
        texts = pc.replace_substring_regex(texts, r"(\d)([abAB])(:[\d:]+)", r"\1\3\2")
    return texts


def _all_with_clocks(texts: pa.Array) -> pa.Array:
    """Each text with a colon in its time. A date alone stands for its midnight."""
    encoded = texts.dictionary_encode()
    spelt = [text if ":" in text else f"{text} 0:00" for text in map(_with_colon, encoded.dictionary.to_pylist())]
    return pa.array(spelt, pa.large_string()).take(encoded.indices)


def _halves(texts: pa.Array) -> tuple[pa.DictionaryArray, pa.DictionaryArray]:
    """The dates and the clock times, which part two characters before the first colon."""
    parts = pc.split_pattern(texts.cast(pa.string()), ":", max_splits=1)
    before, after = pc.list_element(parts, 0), pc.list_element(parts, 1)
    clocks = pc.binary_join_element_wise(pc.utf8_slice_codeunits(before, -2), after, ":")
    return pc.utf8_slice_codeunits(before, 0, -2).dictionary_encode(), clocks.dictionary_encode()


def _typed(times: pd.DatetimeIndex) -> Stamps:
    def minutes(index: pd.DatetimeIndex) -> FloatArray:
        return np.round((index.to_numpy() - np.datetime64(0, "s")) / np.timedelta64(1, "m"))

    times = times.where((times.year >= YEARS.start) & (times.year < YEARS.stop))
    stamps = Stamps.plain(minutes(times.tz_localize(None)))
    if times.tz is not None:
        stamps.offset = stamps.wall - minutes(times.tz_convert(None))
        is_utc = str(times.tz).startswith("Etc/") and not np.nansum(stamps.offset)
        stamps.zone = str(times.tz) if re.fullmatch(r"\w+/[\w/+-]+", str(times.tz)) and not is_utc else None
    return stamps


def _counted(texts: pa.Array) -> tuple[FloatArray, FloatArray]:
    """Spreadsheet serial numbers, Unix time in seconds or milliseconds, and YYYYMMDDHH[MM]."""
    cells = pd.Series(texts, dtype="string[pyarrow]").str.replace(",", ".", regex=False)
    numbers = pd.to_numeric(cells, errors="coerce").to_numpy(float, na_value=np.nan)
    wall, offset = np.full(len(numbers), np.nan), np.full(len(numbers), np.nan)
    serial = (numbers > 29_000) & (numbers < 80_000)
    wall[serial] = np.round((numbers[serial] - _EXCEL_EPOCH_DAYS) * 1440)
    for per_minute in (60, 60_000):
        unix = (numbers > 1e7 * per_minute) & (numbers < 3.3e7 * per_minute)
        wall[unix], offset[unix] = np.round(numbers[unix] / per_minute), 0
    packed = cells.str.fullmatch(r"20\d{8}(\d\d){0,2}").to_numpy(bool)
    if packed.any():
        times = pd.to_datetime(cells[packed].str.ljust(14, "0"), format="%Y%m%d%H%M%S", errors="coerce")
        wall[packed] = _typed(pd.DatetimeIndex(times)).wall
    return wall, offset
