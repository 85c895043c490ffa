"""What each column of a table is: time, period, price, driver, or the name of a series."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epflib.data.readers.layouts import Layout
from epflib.data.readers.numbers import filled_cells, is_numeric, spread_sample
from epflib.data.readers.periods import is_period
from epflib.data.readers.reading import find_name, key, listing
from epflib.data.readers.stamps import looks_like_date
from epflib.errors import EpfError

_TIME = r".*(date|time|datum|fecha|stamp|zeit|mtu|utc|unix|epoch|hourdk|doba|start).*|data|day|ds|column1"
_END = r".*(ending|end$|enddate|endtime|end(utc|cet|local)|bis$|until).*|end.*|to|he"
_INCIDENTAL = r".*(publi|updat|creat|issu|export|intraday|modified).*"
_PERIOD = (
    r"(delivery|settlement|trading)?(hours?|hr|he|h|period[oe]?|time|interval|quarter|godzina|hora|stunde|heure|uur"
    r"|uhrzeit|oreb|czas|start|anfang|von|from|column2)(ending|beginning|ofday|cet|utc|local|timeofday|jednostka.*|0023|023|124)?"
)
_PRICE = (
    r"pri[cjs]|prix|preis|precio|prezzo|pre[cç]o|cena|lmp|rrp|spot|mcp|dayaheadau|(eur|usd|pln|gbp|dkk|nok|sek|zł)mwh"
)
_NOT_THE_PRICE = r"forecast|predict|gas|coal|oil|eua|co2|carbon|fuel|area"
_QUANTITY = r"load|demand|generation|wind|solar|temp|volume|consum|last|verbrauch|production|^(?!.*(eur|usd)).*[mg]wh?$"
_BOOKKEEPING = r"(id|index|unnamed\d*|column1|year|month|day|weekday|dayofweek|minutes?|zoneid|row|nr?|day\d)"
_SERIES = (
    r"(price)?area|(bidding)?zone|mapcode|region(id)?|country|market|sequence|uniqueid|geo(name|id)|p?node(name|id)?"
)
_CURRENCY = re.compile(
    r"(EUR|€|USD|\$|GBP|£|PLN|zł|DKK|NOK|SEK|CHF|AUD|RUB|CZK|HUF|RON|cent|ct)(?: ?[/_] ?|_per_)?([kM]Wh)?", re.I
)


@dataclass
class TimeColumns:
    """The column to read times from, the period or local twin beside it, and all that tell the time."""

    main: str
    period: str | None
    local: str | None
    all: list[str]

    @property
    def marks_end(self) -> bool:
        return bool(re.fullmatch(_END, key(self.period or self.main)))


def with_joined_date(cells: pd.DataFrame) -> pd.DataFrame:
    """Join separate year, month and day columns, and separate hour and minute columns."""
    named = {key(name): name for name in cells}
    for joined, parts, mark in (("date", ("year", "month", "day"), "-"), ("hour", ("hour", "minute"), ":")):
        if all(part in named for part in parts) and not any(
            _holds_dates(cells[name]) for name in cells if name != "date"
        ):
            first, *others = (cells[named[part]].astype("string").str.zfill(2) for part in parts)
            cells = cells.drop(columns=[named[part] for part in parts]).assign(**{joined: first.str.cat(others, mark)})
    return cells


def _holds_dates(column: pd.Series) -> bool:
    if column.dtype.kind == "M":
        return True
    sample = [str(cell) for cell in spread_sample(column)]
    counted = re.fullmatch(_TIME, key(column.name))
    dated = [looks_like_date(c) or (counted and re.fullmatch(r"([3-7]\d{4}|\d{8,14})([.,]\d+)?", c)) for c in sample]
    return 2 * sum(map(bool, dated)) > len(sample)


def find_times(cells: pd.DataFrame) -> TimeColumns:
    """Prefer a start to an end, a full stamp to a date, and UTC to a local clock."""
    dated = [name for name in cells if _holds_dates(cells[name])]
    if not dated:
        raise EpfError(
            f"none of its columns ({listing(cells)}) holds dates. Add a time column, such as 2024-01-31 13:00."
        )

    def has_clock(name: str) -> bool:
        head = cells[name].iloc[:300].astype(str)
        if head.str.contains(":").any():
            return bool(head.str.extract(r"(\d\d?:\d\d)")[0].dropna().str.strip("0:").ne("").any())
        return bool(head.str.fullmatch(r"\d{5}[.,]\d*[1-9]\d*|\d{9,14}(\.0)?|\S+\d[ T]\d.*").any())

    periods = [
        name
        for name in cells
        if name not in dated
        and (sample := [str(cell) for cell in spread_sample(cells[name])])
        and (re.fullmatch(_PERIOD, key(re.split(r"[\[(]", name)[0])) or ":" in sample[0])
        and 2 * sum(map(is_period, sample)) > len(sample)
    ]

    def rank(name: str) -> tuple[bool, ...]:
        usable = has_clock(name) or bool(periods)
        ending = bool(re.fullmatch(_END + "|dtime.*|udtczas", key(name)))
        return (
            bool(re.fullmatch(_INCIDENTAL, key(name))),
            not usable,
            ending,
            not has_clock(name),
            "utc" not in key(name),
        )

    main, *others = sorted(dated, key=rank)
    twins = [name for name in others if rank(name)[:4] == rank(main)[:4] and "utc" in key(main)]
    period = None if has_clock(main) else min(periods, key=lambda name: rank(name)[2], default=None)
    named_periods = [name for name in periods if name == period or key(name) != "column2"]
    return TimeColumns(main, period, twins[0] if twins else None, dated + named_periods)


def select_series(
    cells: pd.DataFrame, time: list[str], layout: Layout, wanted: list[str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Where rows of several series are stacked, keep one. Names that pick one are removed from `wanted`."""
    chosen = {}
    for name in sorted(cells, key=lambda name: (key(name) not in layout.usual, is_numeric(cells[name]))):
        known = re.fullmatch(_SERIES, key(name)) or key(name) in layout.usual
        if name in time or not (known or _separates(cells, time, name)):
            continue
        labels = cells[name].astype(str)
        counts = filled_cells(labels[labels != name].astype("string")).value_counts(sort=False)
        # A label on a row or two beside a full series is a total or a note.
        values = list(counts.index[counts > min(2, counts.max() / 10)]) if len(counts) else []
        stray = counts.index.difference(values)
        picked = next((w for w in wanted if find_name(w, values) and w not in cells), None)
        usual = [value for value in values if re.fullmatch(layout.usual.get(key(name), "$^"), key(value))]
        if picked is not None:
            wanted.remove(picked)
        kept = [str(find_name(picked, values))] if picked is not None else usual or values
        if len({key(value) for value in kept}) > 1 and kept is not usual:
            raise EpfError(f"it has {len(values)} series under {name!r} ({listing(values)}). Pick one with --column.")
        if kept:
            chosen[name] = " and ".join(kept)
        if len(counts) > len(kept):
            cells = cells[labels.isin(kept) | (labels.isin([*stray, ""]) & ~cells.duplicated(time, keep=False))]
    return cells, chosen


def _separates(cells: pd.DataFrame, time: list[str], name: str) -> bool:
    """Do times repeat throughout, and this column of text tell the repeats apart?"""
    if is_numeric(cells[name]) or not 1 < cells[name].nunique() <= len(cells) / 4:
        return False
    return bool(cells.duplicated(time).mean() > 0.2 and cells.duplicated([*time, name]).mean() < 0.01)


def choose_price(numeric: list[str], layout: Layout, wanted: list[str]) -> str:
    """The user's column, else the operator's usual one, else the only one that is a price."""
    if wanted:
        if len(wanted) > 1 or not (found := find_name(wanted[0], numeric)):
            raise EpfError(
                f"no single column of numbers is called {wanted[-1]!r}. Give --column one of: {listing(numeric, 30)}."
            )
        return found
    for pattern in (*layout.prices, "prices?"):
        if len(usual := [name for name in numeric if re.fullmatch(pattern, key(name))]) == 1:
            return usual[0]
    values = [name for name in numeric if not re.fullmatch(_BOOKKEEPING, key(name))]
    named = [name for name in values if re.search(_PRICE, key(name)) or re.search(r"[€$£] ?/", name)]
    unnamed = [name for name in values if not re.search(_QUANTITY, key(name))]
    candidates = [name for name in named if not re.search(_NOT_THE_PRICE, key(name))] or named or unnamed
    if not candidates and values:
        raise EpfError(
            f"it has no price column. If one of these is the price, pick it with --column: {listing(values)}."
        )
    if not candidates:
        raise EpfError("it has no column of prices. Export the data again with prices.")
    if len(candidates) > 1:
        raise EpfError(f"it has {len(candidates)} price columns ({listing(candidates)}). Pick one with --column.")
    return candidates[0]


def choose_drivers(numeric: list[str], price: str, layout: Layout) -> list[str]:
    """The other columns of numbers, as far as the layout has drivers."""
    others = [name for name in numeric if name != price and not re.fullmatch(_BOOKKEEPING, key(name))]
    return [name for name in others if re.fullmatch(layout.drivers, key(name))]


def unit_in(*texts: str) -> str | None:
    """The first price unit that the texts name."""
    for text in texts:
        for match in _CURRENCY.finditer(text):
            apart = not text[match.end() :][:1].isalpha() and (
                match[1].isupper() or not text[: match.start()][-1:].isalpha()
            )
            if match[2] or apart:
                symbols = {"€": "EUR", "$": "USD", "£": "GBP", "zł": "PLN", "ct": "cent", "cent": "cent"}
                return f"{symbols.get(match[1].lower(), match[1].upper())}/{'k' if key(match[2])[0] == 'k' else 'M'}Wh"
    return None


def day_rows_to_periods(cells: pd.DataFrame, time: TimeColumns) -> pd.DataFrame | None:
    """A table with a row a day and a column a period, as one with a row a period."""
    labels = {name: re.sub(r"(?i)^price[ _]?|\s*[\[(].*", "", name) for name in cells if name not in time.all}
    labels = {name: label for name, label in labels.items() if is_period(label)}
    if not labels and time.period is None and all(re.fullmatch(r"column \d+", name) for name in cells):
        labels = {name: str(number) for number, name in enumerate(cells.columns[1:], 1)}
    if len(labels) < 23:
        return None
    if len(labels) == 23 and len(cells) > 1:
        raise EpfError(f"it has a row a day, but only 23 hours among its headings ({listing(cells, 26)}). Mend them.")
    columns = {
        time.main: cells[time.main].repeat(len(labels)),
        "hour": pd.array(np.tile(list(labels.values()), len(cells)), dtype="string"),
        "price": cells[list(labels)].stack(future_stack=True).array,
    }
    return pd.DataFrame(columns)
