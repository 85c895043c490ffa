"""From a table's time columns to the start of each row's period."""

from itertools import pairwise

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray, IntArray
from epflib.data.readers import zones
from epflib.data.readers.columns import TimeColumns
from epflib.data.readers.layouts import Layout
from epflib.data.readers.periods import add_periods, clock_time
from epflib.data.readers.reading import Options
from epflib.data.readers.sheets import NO_TABLE
from epflib.data.readers.stamps import Stamps, check_readable, parse_stamps
from epflib.errors import EpfError


class Timeline:
    """Reads the times of a table, leaving in `cells` the rows that have one, and in `notes` what it assumed.

    The `clock` is the zone that stamps are written in. The market's zone, whose days are traded, may differ.
    """

    def __init__(self, cells: pd.DataFrame, time: TimeColumns, layout: Layout, options: Options) -> None:
        self.cells, self.time, self.layout, self.options = cells, time, layout, options
        self.stamps = parse_stamps(cells[time.main], options.dates, layout.dates)
        self.notes, self.rows = list(self.stamps.notes), np.arange(len(cells))
        self._drop_untimed(time.main)
        named = zones.zone_in_heading(f"{time.main} {time.period or ''}")
        # Operators write "CET" or "GMT+1" over stamps that follow their own zone's summer time.
        if layout.zone and named in (zones.CENTRAL_EUROPE, "UTC+01:00", "UTC+02:00"):
            named = layout.zone
        self.clock = named or self.stamps.zone or layout.zone or options.tz
        self.marked = options.stamps or layout.stamps or ("end" if time.marks_end else None)

    def index(self, table: pd.DataFrame) -> pd.DataFrame:
        """Index a table that has a row for each of `cells`."""
        self.rows = np.arange(len(table))
        if self.time.period:
            self._add_periods(self.time.period, table["price"].to_numpy())
        if np.sign(np.diff(self.stamps.wall)).sum() < 0:
            self._keep(np.arange(len(self.cells))[::-1])
        table = table.iloc[self.rows]
        prices = table["price"].to_numpy()
        self._mend_offsets()
        self._infer_conventions(prices)
        times = zones.place(self.stamps, prices, self.clock, ends=self.marked == "end")
        if skipped := int((times.isna() & ~np.isnan(prices)).sum()):
            self.notes.append(f"Prices at clock times that the spring change skips, left out: {skipped}.")
        if times.tz is not None:
            times = times.tz_convert(self._market_zone(times))
        return table.set_axis(times)[times.notna()]

    def _keep(self, rows: IntArray) -> None:
        self.cells, self.stamps, self.rows = self.cells.iloc[rows], self.stamps.take(rows), self.rows[rows]

    def _drop_untimed(self, column: str) -> None:
        untimed = np.flatnonzero(np.isnan(self.stamps.wall))
        check_readable(self.cells[column], untimed)
        if skipped := int((self.cells.iloc[untimed].astype(str) != "").any(axis=1).sum()):
            self.notes.append(f"Rows without a time, skipped: {skipped}.")
        if not (timed := np.isfinite(self.stamps.wall)).any():
            raise EpfError(NO_TABLE)
        if not timed.all():
            self._keep(np.flatnonzero(timed))

    def _add_periods(self, column: str, prices: FloatArray) -> None:
        label = str(self.cells[column].iloc[0])
        dates = Stamps.plain(self.stamps.wall // 1440 * 1440)
        self.stamps = add_periods(dates, self.cells[column], prices, self.clock, self.marked)
        self.notes += self.stamps.notes
        self.clock = self.clock or self.stamps.zone
        if not clock_time(label) or "-" in label:
            self.marked = "start"  # numbers and ranges have been turned into starts
        self._drop_untimed(column)

    def _mend_offsets(self) -> None:
        """A few rows with another offset, while the clock runs on evenly, are an exporter's slip."""
        wall, offset = self.stamps.wall, self.stamps.offset
        changes = np.flatnonzero(np.abs(np.diff(offset)) > 0) + 1
        mended = 0
        for first, after in pairwise(changes):
            steps = np.diff(wall[first - 1 : after + 1])
            if offset[first - 1] == offset[after] != offset[first] and np.ptp(steps) == 0 and 0 < steps.sum() < 1440:
                offset[first:after] = offset[after]
                mended += int(after - first)
        if mended:
            self.notes.append(f"Stamps with a stray UTC offset, read like their neighbours: {mended}.")

    def _infer_conventions(self, prices: FloatArray) -> None:
        wall = self.stamps.wall
        in_utc = self.clock == "UTC" or (self.stamps.offset == 0).all()
        first = wall.min()
        step = np.min(wall, where=wall > first, initial=np.inf) - first
        if self.marked is None and not in_utc and wall.max() % 1440 == 0 and first % 1440 == step <= 60:
            self.marked = "end"
            self.notes.append("It runs from just after midnight to midnight: stamps are read as ends; see --stamps.")
        if self.clock is None and np.isnan(self.stamps.offset).all() and (np.diff(wall) <= 0).any():
            distinct = pd.DataFrame({"wall": wall, "price": prices}).dropna().drop_duplicates()["wall"]
            self.clock = zones.zone_that_repeats(distinct[distinct.duplicated()].to_numpy())
            if self.clock:
                self.notes.append(f"Its repeated autumn hour fits {self.clock}, which is assumed; see --tz.")

    def _market_zone(self, times: pd.DatetimeIndex) -> str:
        """The user's; else the clock's or the operator's; else one that fits the local times given."""
        if self.options.tz:
            return self.options.tz
        if self.layout.zone and not self.layout.many_zones:
            return self.clock if self.clock and "/" in self.clock else self.layout.zone
        offsets = self.stamps.offset
        if self.time.local and not self.layout.zone:
            offsets = parse_stamps(self.cells[self.time.local], self.options.dates).wall - self.stamps.wall
        known = np.isfinite(offsets) & times.notna()
        stated = [zone for zone in (self.clock, self.layout.zone) if zone and zone != "UTC"]
        if stated and not offsets[known].any():
            return stated[0]
        zone = zones.zone_with_offsets(times.asi8[known] / 60e9, offsets[known], stated) or "UTC"
        if zone == "UTC":
            self.notes.append("Days are taken in UTC. Name the market's zone with --tz to forecast its own days.")
        elif zone not in stated:
            self.notes.append(f"Its offsets from UTC fit {zone}, which is assumed; see --tz.")
        return zone
