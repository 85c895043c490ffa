"""Which columns of a table tell the time. Their values decide, and their headings break ties."""

import math
import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from epflib.data import meanings, words
from epflib.data.readers.dates import dates_in
from epflib.data.readers.numbers import is_numeric, spread_sample, whole_numbers
from epflib.data.readers.periods import clock_time, is_period, ordinal
from epflib.data.readers.reading import listing
from epflib.data.readers.stamps import looks_like_date
from epflib.data.words import key
from epflib.errors import EpfError

# The last period's number on a day of 24 or 25 hours, counted from 0 or from 1.
_LAST_PERIODS = {hours * parts - less for hours in (23, 24, 25) for parts in (1, 2, 4, 12) for less in (0, 1)}
_COUNTED_TIME = r"([3-7]\d{4}|\d{8,14})([.,]\d+)?"
_PLAINLY_A_DATE = r"20\d\d[01]\d[0-3]\d(\.0)?|1\d{7}00(000)?"


@dataclass
class TimeColumns:
    """The `main` column, the `period` and the `part` of an hour beside it, its `local` twin, and `all` of them."""

    main: str
    period: str | None = None
    part: str | None = None
    local: str | None = None
    has_clock: bool = False
    all: list[str] = field(default_factory=list)

    @property
    def identifying(self) -> list[str]:
        """The columns that together name a period."""
        return [name for name in (self.main, self.period, self.part) if name]

    @property
    def marks(self) -> str | None:
        """Which end of a period the heading speaks of."""
        heading = self.period or self.main
        return "end" if _names_end(heading) else "start" if words.START.occur_in(heading) else None


def _names_end(heading: str) -> bool:
    return key(heading) == "to" or (words.END.occur_in(heading) and not words.START.occur_in(heading))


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
    if len(days) != 1:
        raise EpfError(
            f"none of its columns ({listing(cells)}) holds dates. Add a time column, such as 2024-01-31 13:00."
        )
    return cells.assign(**{"delivery day": pd.array([days.pop()] * len(cells), dtype="string")})


def _holds_dates(column: pd.Series) -> bool:
    if column.dtype.kind == "M":
        return True
    sample = spread_sample(column)
    heading = str(column.name)
    measures = meanings.is_quantity(heading) or meanings.is_price(heading) or meanings.says_day_ahead(heading)
    counted = _COUNTED_TIME if words.TIME.occur_in(heading) and not measures else _PLAINLY_A_DATE
    return 2 * sum(bool(looks_like_date(cell) or re.fullmatch(counted, cell)) for cell in sample) > len(sample)


def _has_clock(column: pd.Series) -> bool:
    head = column.iloc[:: max(len(column) // 307, 1)].astype(str)
    head = pd.concat([column.iloc[:50].astype(str), head])
    if head.str.contains(":").any():
        return bool(head.str.extract(r"(\d\d?:\d\d)")[0].dropna().str.strip("0:").ne("").any())
    return bool(head.str.fullmatch(r"\d{5}[.,]\d*[1-9]\d*|\d{9,14}(\.0)?|\S+\d[ T]\d.*").any())


def find_times(cells: pd.DataFrame) -> TimeColumns:
    """Prefer a start to an end, a full stamp to a date, and UTC to a local clock."""
    dated = {name: _has_clock(cells[name]) for name in cells if _holds_dates(cells[name])}
    if not dated:
        raise EpfError(f"its columns ({listing(cells)}) hold no dates. Add a time column, such as 2024-01-31 13:00.")
    others = [name for name in cells if name not in dated]
    periods = [name for name in others if _is_period_column(cells[name])]

    def rank(name: str) -> tuple[bool, ...]:
        usable = dated[name] or bool(periods)
        in_utc = "utc" in key(name) or "gmt" in key(name)
        return words.INCIDENTAL.occur_in(name), not usable, _names_end(name), not dated[name], not in_utc

    main, *rest = sorted(dated, key=rank)
    twins = [name for name in rest if rank(name)[:4] == rank(main)[:4] and "utc" in key(main)]
    time = TimeColumns(main, local=twins[0] if twins else None, has_clock=dated[main])
    repeats = len(cells) / max(cells[main].nunique(), 1)
    if not dated[main] and repeats > 4:
        periods += [name for name in others if name not in periods and _counts_periods(cells[name])][:1]
    if periods and (not dated[main] or repeats > 1.5):
        best = min(periods, key=lambda name: _period_rank(cells[main], cells[name]))
        if not dated[main] or (cells[best].nunique() > 30 and _splits(cells, [main], best)):
            time.period = best
    if repeats > 1.5 and (time.period or dated[main]):
        parts = (name for name in others if name != time.period and _is_part_of_hour(cells[name]))
        time.part = next((name for name in parts if _splits(cells, time.identifying, name)), None)
    time.all = list(dict.fromkeys([*dated, *periods, *time.identifying]))
    return time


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
