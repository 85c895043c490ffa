"""The general table reader, under every operator's layout."""

import math
import re
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray, IntArray
from epflib.data import meanings, words
from epflib.data.bidding_zones import BiddingZone, all_zones, find_zone
from epflib.data.readers import columns
from epflib.data.readers.clocks import clock_in_title
from epflib.data.readers.headers import MANY_ROWS, NO_TABLE
from epflib.data.readers.layouts import fits, recognise
from epflib.data.readers.numbers import NumberReader, is_numeric, spread_sample
from epflib.data.readers.reading import ORIGIN, REAL_TIME, Extent, Options, Reading, Standing, TimeStyle, listing
from epflib.data.readers.series import Series, Stack
from epflib.data.readers.sheets import Sheet
from epflib.data.readers.stamps import parse_stamps, written_dates
from epflib.data.readers.time_columns import day_rows_to_periods, find_times, with_clock_times, with_date
from epflib.data.readers.timeline import Timeline
from epflib.data.units import names_energy, unit_in
from epflib.data.words import key
from epflib.errors import EpfError, warning

_CURRENCY = "\0currency"
_NO_PLACES = "sequence rowiscurrent *type"


class Table:
    """A sheet with a time column, to be read as prices or as drivers. `label` is its file's name."""

    def __init__(self, sheet: Sheet, label: str = "") -> None:
        if sheet.cells.empty:
            raise EpfError(NO_TABLE)
        self.sheet, self.label, self.layout = sheet, label, recognise(list(sheet.cells))
        loads = {name: f"Load {name}" for name in sheet.cells if fits(self.layout.loads, name)}
        cells = with_date(with_clock_times(sheet.cells.rename(columns=loads)), sheet.title, label)
        self.cells, self.time = day_rows_to_periods(cells, find_times(cells))
        self.numeric = columns.measurements(self.cells, self.time.all)
        zoned = filter(words.CLOCK.occur_in, self.cells)
        said = [" ".join([name, *sorted(map(str, self.cells[name].dropna().unique()))]) for name in zoned]
        self.time.clock = clock_in_title("\n".join([*said, sheet.title]))

    @cached_property
    def about(self) -> str:
        """What it says of itself: its name, its title and any text that is the same in every row."""
        texts = [
            set(spread_sample(self.cells[name])) for name in self.cells if name not in self.time.all + self.numeric
        ]
        constant = [text for sample in texts if len(sample) == 1 for text in sample]
        return " ".join([self.label, self.sheet.title[:200], *constant])

    @cached_property
    def spacing(self) -> float:
        """The least number of minutes between its times; a day, if it has dates alone."""
        if self.time.period or self.time.part:
            return 60
        if not self.time.has_clock:
            return 1440
        # Of n times, 6 √n that are drawn at random have some 36 pairs of neighbours.
        times = pd.Series(spread_sample(self.cells[self.time.main], 200 + 6 * math.isqrt(len(self.cells))))
        steps = np.diff(np.unique(parse_stamps(times, Options()).wall))
        return float(np.nanmin(steps)) if np.isfinite(steps).any() else 60

    @property
    def headings(self) -> tuple[str, ...]:
        """The names of its columns."""
        return tuple(self.cells)

    def time_style(self) -> TimeStyle:
        """How it writes its times. The spelling is that of a date, with its numbers and names made uniform."""
        named = [name for name in (self.time.main, self.time.period) if name]
        cells = " ".join(max(spread_sample(self.cells[name], 5), key=len, default="") for name in named)
        without_clock = re.sub(r"[ T]\d\d?:[\d:.]+", "", cells)
        spelling = re.sub(r"\d+", "9", re.sub(r"[^\W\d]{2,}", "a", without_clock))
        may_be_swapped = re.search(r"(?<![\d./-])\d\d?[-/.] ?\d\d?[-/.]|\b\d{4}(19|20)\d\d\b", cells)
        dates = written_dates(self.cells[self.time.main]) if may_be_swapped else []
        return TimeStyle(key(" ".join(named)), spelling, dates)

    def extents(self, options: Options) -> dict[int, Extent]:
        """How far its times reach, or those of each file in it."""
        timeline = Timeline(self.cells, self.time, self.layout, options, daily=self.spacing >= 23 * 60)
        origins = self._origins(timeline).get(ORIGIN, np.zeros(len(timeline.cells), dtype=int))
        return timeline.extents(origins)

    def _origins(self, timeline: Timeline) -> dict[str, IntArray]:
        """The column that tells each row's file, if there are several."""
        return {} if self.sheet.origins is None else {ORIGIN: self.sheet.origins[timeline.cells.index]}

    def standing(self, options: Options) -> Standing:
        """How likely it is to hold the prices, which come at least hourly."""
        found = columns.find_price(self.cells, self.numeric, self.layout, list(options.columns), self.about)
        if found.standing == Standing.POSSIBLE and self.spacing % 5:  # the times of a log
            return Standing.UNLIKELY
        return Standing.DRIVERS if self.spacing > 60 else found.standing

    def prices(self, options: Options) -> list[Reading]:
        """The price and the drivers beside it, with a reading for each currency."""
        series = Stack(self.time, self.numeric, self.layout, options).pick(self.cells)[0]
        timeline = Timeline(series.cells, self.time, self.layout, options, daily=False)
        cells = timeline.cells
        numeric = [name for name in self.numeric if name not in series.labels and is_numeric(cells[name])]
        price, answers = self._choose_price(series, numeric, options)
        numbers = NumberReader(cells, numeric, self.sheet.separator, self.layout.decimal, options)
        values, zone = {"price": numbers.read(price)}, self._zone(series, price)
        forerunners = [name for name in numeric if zone and (z := find_zone(name)) and z.code == zone.formerly]
        for name in forerunners[:1] if find_zone(price) else []:
            values["price"] = np.where(np.isnan(values["price"]), numbers.read(name), values["price"])
            timeline.notes.append(f"Before its zone was split off, the price is that under {name!r}.")
        beside = [name for name in numeric if name != price and (self.layout.home_made or meanings.is_physical(name))]
        for name, column in self._read_drivers(beside, numbers, timeline.notes).items():
            if not np.isnan(column).all():
                values[f"{name} (other)" if name in ("price", "time") else name] = column

        if self.time.rival:
            timeline.guesses.append(
                f"its time is read under {self.time.main!r}. If it is {self.time.rival!r}, head that 'delivery'."
            )
        unit, by_row = self._units(cells, price, numbers)
        table = timeline.index(pd.DataFrame(values | by_row | self._origins(timeline)), values["price"])
        shown = [label for label in series.labels.values() if not re.fullmatch(r"(?i)true|\d+", label)]
        reading = self._reading(table, timeline, series, zone, ", ".join(dict.fromkeys([price, *shown])))
        reading.answers, reading.choices = answers, [*series.choices, *numeric]
        reading.auction = self._auction(series, price)
        reading.energy_stated = self._states_energy(cells, price, numbers)
        if not by_row:
            return [replace(reading, unit=unit)]
        units = table.pop(_CURRENCY).astype("string").where(table["price"].notna()).ffill().bfill().fillna("")
        by_unit = table.groupby(units.to_numpy(), sort=False)
        return [replace(reading, table=rows, unit=unit or None) for unit, rows in by_unit]

    def drivers(self, options: Options, zone: BiddingZone | None) -> list[Reading]:
        """Every column of numbers, with a reading for each series that is stacked in it."""
        if words.ISSUE.occur_in(self.time.main) and words.FORECAST.occur_in(" ".join([self.about, *self.numeric])):
            raise EpfError(f"{self.time.main!r} tells when it was made. Add a column with the time of delivery.")
        if self.time.rival:
            raise EpfError(f"{self.time.main!r} or {self.time.rival!r} may be its time. Head the right one 'delivery'.")
        readings = []
        for series in Stack(self.time, self.numeric, self.layout, options, True, zone).pick(self.cells):
            timeline = Timeline(series.cells, self.time, self.layout, options, daily=self.spacing >= 23 * 60)
            numeric = [name for name in self.numeric if name not in series.labels]
            numbers = NumberReader(timeline.cells, numeric, self.sheet.separator, self.layout.decimal, options)
            values = self._read_drivers(numeric, numbers, timeline.notes)
            table = pd.DataFrame({" ".join([*series.one_of_several, name]): values[name] for name in numeric})
            if numeric:
                table = timeline.index(
                    table.assign(**self._origins(timeline)), table.sum(axis=1, min_count=1).to_numpy()
                )
                readings.append(self._reading(table, timeline, series, self._zone(series, ""), ""))
        return readings

    def _read_drivers(self, names: list[str], numbers: NumberReader, notes: list[str]) -> dict[str, FloatArray]:
        faults: list[str] = []
        values = {name: numbers.read(name, faults) for name in names}
        notes += [warning(f"Set aside: in {self.label}, {fault}") for fault in faults]
        return values

    def _reading(
        self, table: pd.DataFrame, timeline: Timeline, series: Series, zone: BiddingZone | None, name: str
    ) -> Reading:
        places = [label for heading, label in series.labels.items() if not fits(_NO_PLACES, heading)]
        kept = [label for label in series.labels.values() if label not in series.one_of_several]
        reading = Reading(table, self.layout.name, name, zone=zone, area=next(iter(places), None), notes=timeline.notes)
        for rows in self.sheet.others:
            note = f"A second table in {self.label}, rows {rows[0]} to {rows[-1]}, is set aside."
            reading.notes.append(warning(note) if len(rows) >= MANY_ROWS else note)
        reading.clock_stated, reading.daily, reading.guesses = timeline.stated, timeline.daily, timeline.guesses
        reading.answers, reading.about = set(series.answers), " ".join([self.about, *kept])
        return reading

    def _choose_price(self, series: Series, numeric: list[str], options: Options) -> tuple[str, set[str]]:
        if not numeric:
            raise EpfError("it has no column of prices. Export the data again with prices.")
        wanted = [asked for asked in options.columns if asked not in series.answers]
        found = columns.find_price(series.cells, numeric, self.layout, wanted, self.about)
        if self.spacing > 60:
            raise self._too_coarse(series.cells)
        if found.standing == Standing.DRIVERS:
            raise EpfError(
                "it has no price column. Give the price file too; or if one of these is the price, pick it with "
                f"--column: {listing(numeric)}."
            )
        if len(found.names) > 1:
            others = [name for name in numeric if name not in found.names]
            also = f" Its other columns are {listing(others)}." if others else ""
            named = f"it has {len(found.names)} price columns ({listing(found.names)})"
            options.ask("column", f"{named}. Pick one with {options.column_flag}.{also}")
        return found.names[0], {*series.answers, *filter(None, [found.answer])}

    def _too_coarse(self, cells: pd.DataFrame) -> EpfError:
        if (rows := round(len(cells) / cells[self.time.main].nunique())) > 1:
            return EpfError(
                f"it has {rows} rows for each date, and no column that tells their periods. Add one headed 'hour', "
                "with 1 to 24 or with times such as 13:00."
            )
        return EpfError(f"it has prices {self.spacing / 60:g} hours apart. Give periods of 5, 15, 30 or 60 minutes.")

    def _units(
        self, cells: pd.DataFrame, price: str, numbers: NumberReader
    ) -> tuple[str | None, dict[str, np.ndarray]]:
        """The heading's unit and, if the price's cells or a column of currencies tell others, each row's."""
        said = f"{price} {self.about}".lower()
        per = "kWh" if "kwh" in said and "mwh" not in said else "MWh"
        usual = unit_in(price, self.sheet.title, per=per) or self.layout.unit
        named = [cells[name] for name in cells if columns.holds_units(cells[name]) and not is_numeric(cells[name])]
        units = pd.Series(dtype=object)
        for texts in [numbers.currencies[price], *named] if price in numbers.currencies else named:
            spelt = {text: unit_in(text, per=(usual or per)[-3:]) for text in map(str, texts.dropna().unique())}
            stated = pd.Series(texts.astype(object).map(spelt).to_numpy(), dtype=object)
            units = stated if units.empty else units.where(units.notna(), stated)
        # A column that never changes does not overrule the heading.
        if units.nunique() == 0 or (units.nunique() == 1 and unit_in(price)):
            return usual, {}
        return usual, {_CURRENCY: units.where(units.notna(), usual).to_numpy()}

    def _states_energy(self, cells: pd.DataFrame, price: str, numbers: NumberReader) -> bool:
        """Do the file or its operator tell what amount of energy a price is for?"""
        named = [cells[name] for name in cells if columns.holds_units(cells[name])]
        named += [numbers.currencies[price]] if price in numbers.currencies else []
        texts = [price, self.about, *(str(text) for column in named for text in column.dropna().unique())]
        return not self.layout.home_made or any(map(names_energy, texts))

    def _zone(self, series: Series, price: str) -> BiddingZone | None:
        """By the price's heading, a label, a heading over no numbers, the operator, or the file's name."""
        bare = [name for name in self.cells if name not in self.numeric + self.time.all and "|" in name]
        operators = all_zones().get(self.layout.zone or "")
        if operators and operators.country == "US":  # its nodes have names of their own, such as DE and PT
            return operators
        named = filter(None, map(find_zone, [price, *series.labels.values(), *bare]))
        return next(named, operators) or (find_zone(self.label) if self.layout.name != "Nord Pool" else None)

    def _auction(self, series: Series, price: str) -> str:
        said = f"{self.label} {self.sheet.title} {' '.join(series.labels.values())}"
        intraday = [text for text in (price, said) if words.INTRADAY.occur_in(text)]
        if intraday and not meanings.says_day_ahead(f"{price} {intraday[0]}"):
            return "intraday"
        if words.REAL_TIME.occur_in(f"{price} {said}") and not meanings.says_day_ahead(f"{price} {said}"):
            return REAL_TIME
        # A file that has EXAA's price in a column beside this one may well be named after it.
        beside = any("exaa" in key(name) for name in self.numeric)
        if "exaa" in key(price if beside else f"{price} {said}"):
            return "EXAA"
        labels = [f"sequence {label}" for heading, label in series.labels.items() if key(heading) == "sequence"]
        numbers = re.findall(r"(?i)\bseq(?:uence)? ?(\d+)", " ".join(labels or [price, self.label]).replace("_", " "))
        return f"Sequence {numbers[0]}" if numbers and numbers[0] != "1" else ""
