"""Tables that stack the rows of several series: zones, nodes, auctions or kinds of generation."""

from dataclasses import dataclass, field

import pandas as pd

from epflib.data import meanings, words
from epflib.data.bidding_zones import BiddingZone, find_zone, is_zone
from epflib.data.readers.columns import holds_units
from epflib.data.readers.layouts import Layout, fits
from epflib.data.readers.numbers import filled_cells, is_numeric, whole_numbers
from epflib.data.readers.reading import Options, find_name, listing
from epflib.data.readers.time_columns import TimeColumns
from epflib.data.words import key

_MOST_DRIVERS = 30
# More repeated times than the autumn hours of a long history can explain.
_MANY_REPEATS = 200


@dataclass
class Series:
    """The rows of one series, its label in each column that names series, and the user's names that picked it."""

    cells: pd.DataFrame
    labels: dict[str, str] = field(default_factory=dict)
    answers: frozenset[str] = frozenset()
    choices: tuple[str, ...] = ()
    one_of_several: tuple[str, ...] = ()


@dataclass
class Stack:
    """Picks series from a table: the user's, the operator's usual one, or for drivers those of the market's zone."""

    time: TimeColumns
    numeric: list[str]
    layout: Layout
    options: Options
    as_drivers: bool = False
    zone: BiddingZone | None = None

    def pick(self, cells: pd.DataFrame) -> list[Series]:
        """One series of prices, or any number of drivers."""
        found = [Series(cells)]
        names = [name for name in cells if name not in self.time.all and not words.CLOCK.occur_in(name)]
        names = [name for name in names if not holds_units(cells[name])]
        for name in sorted(names, key=lambda name: (key(name) not in self.layout.usual, name in self.numeric)):
            found = [part for series in found for part in self._split(series, name)]
        return found

    def _split(self, series: Series, name: str) -> list[Series]:
        cells = series.cells
        if not self._names_series(cells, name):
            return [series]
        labels = cells[name].astype("string").fillna("")
        counts = filled_cells(labels[labels != name]).value_counts(sort=False)
        # A label on a row or two beside a full series is a total or a note.
        values = list(counts.index[counts > min(2, counts.max() / 10)]) if len(counts) else []
        if not values:
            return [series]
        groups, answers = self._wanted(name, values, [w for w in self.options.columns if w not in cells])
        unlabelled = labels.isin([*counts.index.difference(values), ""])
        if unlabelled.any():
            unlabelled &= ~cells.duplicated(self.time.identifying, keep=False)
        return [
            Series(
                cells if len(group) == len(counts) else cells[labels.isin(group) | unlabelled],
                series.labels | {name: " and ".join(group)},
                series.answers | answers,
                (*series.choices, *values),
                series.one_of_several + (group[0],) * (len(groups) > 1),
            )
            for group in groups
        ]

    def _wanted(self, name: str, values: list[str], wanted: list[str]) -> tuple[list[list[str]], set[str]]:
        """The labels to keep, in a group for each series, and the user's name for them."""
        for asked in wanted:
            label = find_name(asked, values)
            if label and (len(values) > 1 or key(label) == key(asked) or find_zone(asked)):
                return [[value for value in values if _same(value, label)]], {asked}
        if usual := [value for value in values if fits(self.layout.usual.get(key(name), ""), value)]:
            return [usual], set()
        if all(_same(value, values[0]) for value in values):
            return [values], set()
        if self.zone and (own := [value for value in values if _same(value, self.zone.code)]):
            return [own], set()
        # Of forecasts for several horizons, some were made after the auction.
        if self.as_drivers and len(values) <= _MOST_DRIVERS and not words.LEAD.occur_in(name):
            return [[value] for value in values], set()
        quarters = len(values) in (2, 4, 12) and all(value.isdecimal() for value in values)
        aside = " If they are parts of an hour, head that column 'interval' instead." if quarters else ""
        found = f"it has {len(values)} series under {name!r} ({listing(values)})"
        self.options.ask(f"series {name}", f"{found}. Pick one with {self.options.column_flag}.{aside}")
        return [values[:1]], set()

    def _names_series(self, cells: pd.DataFrame, name: str) -> bool:
        """Its heading says so, or its values are zones or the user's choice, or they tell repeated times apart."""
        column = cells[name]
        if key(name) in self.layout.usual or key(name) in map(key, words.SERIES.entries):
            return True
        if name in self.numeric or is_numeric(column):
            measured = meanings.is_price(name) or meanings.is_quantity(name) or not whole_numbers(column, most=500)
            if measured or column.value_counts().min() < cells[self.time.main].nunique() / 2:
                return False
        elif column.dtype == "string" and column.nunique() <= max(len(cells) / 4, 1):
            labels = list(filled_cells(pd.Series(column.unique())))
            asked = {key(wanted) for wanted in self.options.columns}
            if labels and (all(map(is_zone, labels)) or not asked.isdisjoint(map(key, labels))):
                return True
        else:
            return False
        return self._separates(cells, name)

    def _separates(self, cells: pd.DataFrame, name: str) -> bool:
        time = self.time.identifying
        if cells[name].nunique() < 2 or not cells.duplicated(time).any():
            return False
        numbers = [
            other for other in cells if other != name and other not in self.time.all and is_numeric(cells[other])
        ]
        differing = cells.drop_duplicates([*time, *numbers])
        times = (~differing.duplicated(time)).sum()
        told_apart = (~differing.duplicated([*time, name])).sum() - times
        return bool(numbers) and bool(told_apart > min(times / 20, _MANY_REPEATS))


def _same(label: str, other: str) -> bool:
    """Two spellings of one label. A zone that goes on under a new name counts as one, but not its country."""
    zones = [find_zone(text) for text in (label, other)]
    if key(label) == key(other) or not (zones[0] and zones[1]):
        return key(label) == key(other)
    renamed = zones[0].formerly == zones[1].code or zones[1].formerly == zones[0].code
    respelt = zones[0] == zones[1] and is_zone(label) and is_zone(other)
    return renamed or respelt
