"""Which columns of a table tell the time. Their values decide, and their headings break ties."""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray
from epflib.data import meanings, words
from epflib.data.readers.clocks import clock_in_heading
from epflib.data.readers.dates import dates_in
from epflib.data.readers.numbers import is_numeric, spread_sample, whole_numbers
from epflib.data.readers.periods import clock_time, is_period, ordinal
from epflib.data.readers.reading import Options, listing
from epflib.data.readers.stamps import looks_like_date, parse_stamps
from epflib.data.words import key
from epflib.errors import EpfError

# The last period's number on a day of 24 or 25 hours, counted from 0 or from 1.
_LAST_PERIODS = {hours * parts - less for hours in (23, 24, 25) for parts in (1, 2, 4, 12) for less in (0, 1)}
_EXPLAINED = words.INCIDENTAL | words.DELIVERY | words.START
_COUNTED_TIME = r"([3-7]\d{4}|\d{8,14})([.,]\d+)?"
_WIDEST_OFFSET = 14 * 60
_UNIX_TIME = r"1\d{9}(\d{3})?"
_PLAINLY_A_DATE = r"20\d\d[01]\d[0-3]\d(\.0)?|1\d{7}00(000)?"


@dataclass
class TimeColumns:
    """The `main` column, the `period` and the `part` of an hour beside it, and `all` columns of times.

    Among those may be a `local` twin of the main one, its `offset` from UTC, and when each row was `issued`: a
    stamp, or a date and a clock time. A `rival` could as well be the time of delivery, and a `faulty`
    one would be, did it not repeat some times. The `clock` is the one that the title or a column of zones names.
    """

    main: str
    period: str | None = None
    part: str | None = None
    local: str | None = None
    offset: str | None = None
    rival: str | None = None
    faulty: str | None = None
    clock: str | None = None
    issued: list[str] = field(default_factory=list)
    has_clock: bool = False
    all: list[str] = field(default_factory=list)

    @property
    def identifying(self) -> list[str]:
        """The columns that together name a period, and its issue."""
        return [name for name in (self.main, self.period, self.part, *self.issued) if name]

    @property
    def marks(self) -> str | None:
        """Which end of a period the heading speaks of."""
        heading = self.period or self.main
        return "end" if _names_end(heading) else "start" if words.START.occur_in(heading) else None


def _names_end(heading: str) -> bool:
    return key(heading) == "to" or (words.END.occur_in(heading) and not words.START.occur_in(heading))


def with_clock_times(cells: pd.DataFrame) -> pd.DataFrame:
    """Spell out the times that a spreadsheet has left as fractions of a day."""
    worded = [name for name in cells if any(map(str.isalpha, name))]
    for name in filter(words.PERIOD_HEADING.make_up, worded):
        sample = spread_sample(cells[name])
        if all(re.fullmatch(r"[01]([.,]\d+)?", cell) for cell in sample) and any(len(cell) > 3 for cell in sample):
            minutes = (1440 * pd.to_numeric(cells[name].astype(str).str.replace(",", "."), errors="coerce")).round()
            spelt = minutes.map(lambda total: f"{total // 60:.0f}:{total % 60:02.0f}", na_action="ignore")
            cells = cells.assign(**{name: spelt.astype("string[pyarrow]").fillna("")})
    return cells


def with_date(cells: pd.DataFrame, title: str, file_name: str) -> pd.DataFrame:
    """Join separate year, month and day columns; or add the day that a one-day table names above its header."""
    if any(_holds_dates(cells[name]) for name in cells):
        return cells
    named = {key(name): name for name in cells}
    if all(part in named for part in ("year", "month", "day")):
        year, *others = (cells[named[part]].astype("string").str.zfill(2) for part in ("year", "month", "day"))
        return cells.drop(columns=[named["year"], named["month"], named["day"]]).assign(date=year.str.cat(others, "-"))
    lines = [line for line in title.splitlines() if dates_in(line) and not words.INCIDENTAL.occur_in(line)]
    lines = list(filter(words.DELIVERY.occur_in, lines)) or lines or [file_name]
    days = {day for line in lines for day in dates_in(line)}
    return cells.assign(**{"delivery day": pd.array([*days] * len(cells), dtype="string")}) if len(days) == 1 else cells


def _holds_dates(column: pd.Series) -> bool:
    sample = spread_sample(column)
    heading = str(column.name)
    measures = meanings.is_quantity(heading) or meanings.is_price(heading) or meanings.says_day_ahead(heading)
    counted = _COUNTED_TIME if words.TIME.occur_in(heading) and not measures else _PLAINLY_A_DATE
    counted += f"|{_UNIX_TIME}" if words.ISSUE.occur_in(heading) and not measures else ""
    dates = [cell for cell in sample if (looks_like_date(cell) or re.fullmatch(counted, cell)) and not clock_time(cell)]
    return 2 * len(dates) > len(sample)


def _has_clock(column: pd.Series) -> bool:
    sample = spread_sample(column, 307)
    if clocks := re.findall(r"(?m)^.*?(\d\d?:\d\d)", "\n".join(sample)):
        return any(clock.strip("0:") for clock in clocks)
    return any(re.fullmatch(r"\d{5}[.,]\d*[1-9]\d*|\d{9,14}(\.0)?|\S+\d[ T]\d[^:]*", cell) for cell in sample)


class _Demerits(NamedTuple):
    """What speaks against a column of dates as the time of delivery, the gravest first."""

    incidental: bool
    without_periods: bool
    coarse: bool
    marks_end: bool
    date_alone: bool
    not_in_utc: bool
    not_called_delivery: bool


def find_times(cells: pd.DataFrame) -> TimeColumns:
    """The column that best tells the time of delivery, and those that go with it."""
    dated = [name for name in cells if _holds_dates(cells[name])]
    if not dated:
        raise EpfError(
            f"none of its columns ({listing(cells)}) holds dates. Add a time column, such as 2024-01-31 13:00."
        )
    offsets = [name for name in cells if _holds_offsets(cells[name])]
    others = [name for name in cells if name not in dated + offsets]
    periods = [name for name in others if _is_period_column(cells[name])]
    demerits = _demerits(cells, dated, with_periods=bool(periods))
    main, *rest = sorted(dated, key=demerits.__getitem__)
    time = TimeColumns(main, offset=max(offsets, key=words.OFFSET.occur_in, default=None))
    twins = [name for name in rest if demerits[name][:-2] == demerits[main][:-2]]
    time.local = twins[0] if twins and "utc" in key(main) else None
    if sound := _twin_without_repeats(cells, main, twins):
        time.main, time.faulty, time.local = sound, main, None
        rest.remove(sound)
    issues = _find_delivery(cells, time, [name for name in rest if not demerits[name].marks_end], demerits)
    time.has_clock = not demerits[time.main].date_alone
    _find_periods(cells, time, periods, others)
    rest = [name for name in dated if name not in (time.main, time.faulty) and not demerits[name].marks_end]
    splitting = [name for name in rest if _splits(cells, time.identifying, name)]
    time.issued = [*filter(words.ISSUE.occur_in, rest), *splitting, *issues][:1]
    if time.issued and demerits[time.issued[0]].date_alone:
        hours = [
            name for name in filter(words.ISSUE.occur_in, others) if any(map(is_period, spread_sample(cells[name])))
        ]
        time.issued += hours[:1]
    time.all = list(dict.fromkeys([*dated, *offsets, *periods, *time.identifying]))
    return time


def _demerits(cells: pd.DataFrame, dated: list[str], *, with_periods: bool) -> dict[str, _Demerits]:
    """A column is coarse if another has twice as many times, as the time of an auction has beside that of delivery."""
    date_alone = {name: not _has_clock(cells[name]) for name in dated}
    rivals = [name for name in dated if len(dated) > 1 and not words.INCIDENTAL.occur_in(name)]
    times = {name: cells[name].nunique() * (24 if date_alone[name] and with_periods else 1) for name in rivals}
    return {
        name: _Demerits(
            incidental=words.INCIDENTAL.occur_in(name),
            without_periods=date_alone[name] and not with_periods,
            coarse=2 * times.get(name, 0) < max(times.values(), default=0),
            marks_end=_names_end(name),
            date_alone=date_alone[name],
            not_in_utc="utc" not in key(name) and "gmt" not in key(name),
            not_called_delivery=not words.DELIVERY.occur_in(name),
        )
        for name in dated
    }


def _twin_without_repeats(cells: pd.DataFrame, main: str, twins: list[str]) -> str | None:
    """A column that has the same instants as the `main` one, except where that gives two periods one time."""

    def instants(name: str) -> FloatArray:
        stamps = parse_stamps(cells[name], Options())
        in_utc = clock_in_heading(name) == "UTC"
        return stamps.wall - (np.nan_to_num(stamps.offset) if in_utc else stamps.offset)

    for name in twins:
        if cells[name].nunique() > cells[main].nunique():
            own, other = instants(main), instants(name)
            if np.mean(own == other) > 0.9 and pd.Series(other).nunique() > pd.Series(own).nunique():
                return name
    return None


def _find_delivery(
    cells: pd.DataFrame, time: TimeColumns, rest: list[str], demerits: dict[str, _Demerits]
) -> list[str]:
    """Settle the time of delivery against the `rest`, and return those that may be times of issue.

    Of two times, the one that is always the later is that of delivery, unless the headings say otherwise, or it is
    far coarser or lies between the periods. A date is earlier or later only beyond its own day on any clock.
    """
    first, issues = time.main, []
    for name in rest:
        # Read as one column, the two have their day and month in the same order.
        stamps = parse_stamps(pd.concat([cells[first], cells[name]]), Options())
        walls, offsets = stamps.wall.reshape(2, -1), stamps.offset.reshape(2, -1)
        gaps = walls[0] - walls[1] - np.nan_to_num(offsets[0] - offsets[1])
        gaps, own, other = (one[np.isfinite(one)] for one in (gaps, np.unique(walls[0]), np.unique(walls[1])))
        if not len(gaps) or _are_one_time(first, name, gaps, own):
            if np.isfinite(offsets).all() and (gaps > 0).all() and demerits[name] == demerits[first]:
                # A start after its end; but unless it is called so, it could also be a time of issue.
                time.main, time.rival = name, None if words.START.occur_in(name) else first
            continue
        # Among several issues of a period, the last may come as it begins.
        slack = -1 if len(gaps) > 1.5 * len(own) and len(other) > 1 else 0
        before, after = (_WIDEST_OFFSET if demerits[one].date_alone else slack for one in (name, first))
        is_called = words.DELIVERY.occur_in(name)
        may_deliver = 6 * len(other) > len(own) and not (other % 5).any() and not demerits[name].incidental
        may_deliver &= not words.START.occur_in(first) and (is_called or not words.DELIVERY.occur_in(first))
        if gaps.min() > before:  # one early time for a whole table need not be its issue
            issues += [name] if len(other) > 1 or gaps.min() < 2 * 1440 else []
        elif may_deliver and (-gaps.max() > after or (is_called and words.FORECAST.occur_in(first))):
            time.main, time.local, issues = name, None, [first]
        elif may_deliver and demerits[name] == demerits[first]:
            time.rival = name
        elif len(other) > 1 and not demerits[name].date_alone and not _EXPLAINED.occur_in(name):
            issues.append(name)
    return issues


def _are_one_time(name: str, other: str, gaps: FloatArray, times: FloatArray) -> bool:
    """Are two columns the start and the end of a period, or the same time on two clocks?"""
    both, steady = f"{name} {other}", np.ptp(np.quantile(gaps, [0.05, 0.95])) <= 60
    if clock_in_heading(name) != clock_in_heading(other) or "local" in key(both):
        return bool(steady and abs(np.median(gaps)) <= _WIDEST_OFFSET)
    ahead = words.FORECAST.occur_in(both) and words.DELIVERY.occur_in(both)
    period = np.diff(times).min(initial=1440)
    # A day begins up to three hours before its midnight in UTC.
    return bool(steady and abs(np.median(gaps)) <= (max(period, 60) if period <= 720 else 180) and not ahead)


def _find_periods(cells: pd.DataFrame, time: TimeColumns, periods: list[str], others: list[str]) -> None:
    """Set the period that goes with a date or tells repeated stamps apart, and then the part of an hour."""
    if not time.has_clock and len(cells) > 4 * cells[time.main].nunique():
        periods = periods + [name for name in others if name not in periods and _counts_periods(cells[name])][:1]
    best = min(periods, key=lambda name: _period_rank(cells[time.main], cells[name]), default=None)
    if best and (not time.has_clock or (cells[best].nunique() > 30 and _splits(cells, [time.main], best))):
        time.period = best
    if time.period or time.has_clock:
        parts = (name for name in others if name != time.period and _is_part_of_hour(cells[name]))
        time.part = next((name for name in parts if _splits(cells, time.identifying, name)), None)


def _holds_offsets(column: pd.Series) -> bool:
    heading = str(column.name)
    named = key(heading) == "offset" or words.OFFSET.occur_in(heading) or words.CLOCK.occur_in(heading)
    return named and all(re.fullmatch(r"(UTC|GMT)? ?[-+]?\d[\d:.]*", cell) for cell in spread_sample(column))


def _is_period_column(column: pd.Series) -> bool:
    """Clock times and ranges are periods under any heading, and plain numbers under a heading that says so."""
    sample = spread_sample(column)
    heading = re.split(r"[\[(]", str(column.name))[0]
    if 2 * sum(clock_time(cell) is not None for cell in sample) > len(sample):
        return True
    named = words.PERIOD_HEADING.make_up(heading) and words.PERIOD.occur_in(heading) and not is_period(heading.strip())
    return named and 2 * sum(map(is_period, sample)) > len(sample)


def _counts_periods(column: pd.Series) -> bool:
    """Do its values run through a day's periods, from 0 or 1, whatever the heading?"""
    labels = column.dropna().unique()
    if not 20 < len(labels) < 320 or meanings.is_price(str(column.name)):
        return False
    numbers = {int(number) for number in map(ordinal, map(str, labels)) if not np.isnan(number)}
    return len(numbers) > 0.9 * len(labels) and max(numbers) in _LAST_PERIODS and len(numbers) >= max(numbers) - 1


def _period_rank(dates: pd.Series, labels: pd.Series) -> tuple[float, float, bool]:
    """The finest column; of equals, the one that runs through each date without passing midnight; then a start."""
    codes, distinct = pd.factorize(labels.astype(str))
    places = np.array([(clock_time(label) or [ordinal(label)])[0] for label in distinct])[codes]
    steps = np.diff(places)[dates.to_numpy()[1:] == dates.to_numpy()[:-1]]
    turns = min((steps > 0).sum(), (steps < 0).sum()) / max(dates.nunique(), 1)
    return -round(math.log2(len(distinct) / 24)), round(turns, 1), _names_end(str(labels.name))


def _is_part_of_hour(column: pd.Series) -> bool:
    """Minutes, or the quarters of an hour under a heading that says so: 1 to 4 could also be zones."""
    values = whole_numbers(column, most=12)
    minutes = len(values) in (2, 4, 12) and values == list(range(0, 60, 60 // len(values)))
    counted = len(values) in (2, 4, 12) and values[0] in (0, 1) and values[-1] - values[0] == len(values) - 1
    return minutes or (counted and words.PART_OF_HOUR.occur_in(str(column.name)))


def _splits(cells: pd.DataFrame, time: list[str], name: str) -> bool:
    return (~cells.duplicated([*time, name])).sum() > 1.5 * (~cells.duplicated(time)).sum()


def day_rows_to_periods(cells: pd.DataFrame, time: TimeColumns) -> tuple[pd.DataFrame, TimeColumns]:
    """A table with a row a day and a column a period, as one with a row a period. Any other comes back as it is."""
    labels = {name: re.sub(r"(?i)^price[ _]?|\s*[\[(].*", "", name) for name in cells if name not in time.all}
    labels = {name: label for name, label in labels.items() if is_period(label)}
    if not labels and time.period is None and all(re.fullmatch(r"column \d+", name) for name in cells):
        labels = {name: str(number) for number, name in enumerate(cells.columns[1:], 1)}
    if len(labels) < 23:
        return cells, time
    if len(labels) == 23 and len(cells) > 1:
        raise EpfError(f"it has a row a day, but only 23 hours among its headings ({listing(cells)}). Mend them.")
    texts = [name for name in cells if name not in labels and name not in time.all and not is_numeric(cells[name])]
    columns = {
        **{name: cells[name].repeat(len(labels)) for name in [time.main, *texts]},
        "hour": pd.array(np.tile(list(labels.values()), len(cells)), dtype="string"),
        "value": cells[list(labels)].stack(future_stack=True).array,
    }
    return pd.DataFrame(columns), TimeColumns(time.main, "hour", all=[time.main, "hour"])
