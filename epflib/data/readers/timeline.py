"""From a table's time columns to the start of each row's period."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from epflib.arrays import BoolArray, FloatArray, IntArray
from epflib.data import words
from epflib.data.bidding_zones import CENTRAL_EUROPE
from epflib.data.readers import autumn, clocks, overruns, periods
from epflib.data.readers.extents import extents_of
from epflib.data.readers.headers import NO_TABLE
from epflib.data.readers.layouts import Layout
from epflib.data.readers.numbers import MISSING, looks_like_number, spread_sample
from epflib.data.readers.periods import clock_time, ordinal
from epflib.data.readers.reading import ISSUED, EndsGuess, Extent, Options, listing
from epflib.data.readers.stamps import Stamps, fill_their_days, parse_stamps
from epflib.data.readers.time_columns import TimeColumns
from epflib.errors import EpfError

_DATE_ALONE = r"\d+[-/.]\d+[-/.]\d+"
_BEGINS_AS_A_TIME = re.compile(r"\W*\d|\w{3,9}\.? \d+,? \d")


class Timeline:
    """Reads the times of a table, leaving in `cells` the rows that have one, and in `notes` what it assumed.

    What it assumed without evidence, and may have moved values in time, is among its `guesses`.
    The `clock` is the time zone that stamps are written in; it is `stated` if the file or its operator tells it.
    """

    def __init__(self, cells: pd.DataFrame, time: TimeColumns, layout: Layout, options: Options, daily: bool) -> None:
        self.cells, self.time, self.layout, self.options, self.daily = cells, time, layout, options, daily
        self.stamps = parse_stamps(cells[time.main], options, layout.dates)
        self.notes, self.rows = list(self.stamps.notes), np.arange(len(cells))
        self.guesses: list[str] = []
        if time.faulty:
            self.notes.append(f"Its times are read under {time.main!r}, since {time.faulty!r} repeats some.")
        self._drop_untimed(time.main, keep_attempts=time.period is None and not daily)
        sample = sorted(spread_sample(self.cells[time.period or time.main])) or [""]
        typical = sample[len(sample) // 2]
        is_range = bool(re.search(r"^\d\d?\D*-|:.*-" if time.period else r"\d:\d\d.* (-|to) .*\d:\d\d", typical))
        self.is_range = is_range
        named = clocks.clock_in_heading(f"{time.main} {time.period or ''}")
        named = named or (clocks.clock_in_heading(" ".join(sample)) if is_range else None)
        # Operators write "CET" or "GMT+1" over stamps that follow their own zone's summer time.
        if layout.clock and named in (CENTRAL_EUROPE, "UTC+01:00", "UTC+02:00"):
            named = layout.clock
        self.clock = named or self.stamps.zone or layout.clock or time.clock
        self.offset_column = None if named else time.offset
        self.stated = bool(self.clock or self.offset_column) or daily or bool(np.isfinite(self.stamps.offset).any())
        self.clock = self.clock or options.tz
        own = "start" if is_range else layout.stamps or time.marks
        self.marked = (own or options.stamps) if options.several_files else (options.stamps or own)
        self.is_told = bool(own or (options.stamps and not options.several_files))
        if time.period and own == "start" and not clock_time(typical) and not options.stamps:
            self.marked = None  # hours headed "start" may count from 1 as well

    def index(self, table: pd.DataFrame, values: FloatArray) -> pd.DataFrame:
        """Index a table that has a row for each of `cells`. Its `values` tell a repeated hour from a repeated row."""
        self.rows = np.arange(len(table))
        if self.daily:
            return self._with_issues(table.set_axis(self._dates()))
        if self.time.period and not periods.are_clock_times(self._labels):
            self._add_numbers(values)
        else:
            self._add_clock_times()
            self._keep_rows_on_their_days(values)
        self._add_parts_and_offsets()
        if np.nansum(np.sign(np.diff(np.where(np.isinf(self.stamps.wall), np.nan, self.stamps.wall)))) < 0:
            self._keep(np.arange(len(self.cells))[::-1])
        self._assume(autumn.place_odd_labels(self.stamps, self.clock, ends=self.marked == "end"))
        self._drop_untimed(self.time.period or self.time.main)
        values = values[self.rows]
        if self.time.issued:  # within an issue, the second row of a time is the repeated hour
            turns = self.cells.groupby([self.stamps.wall, *self.time.issued], dropna=False).cumcount()
            values = np.where(np.isnan(values), np.nan, turns)
        self._mend_offsets()
        self._settle_ends()
        self._settle_clock(values)
        times = clocks.place(self.stamps, values, self.clock, ends=self.marked == "end")
        skipped = times.isna() & table.select_dtypes("float").notna().any(axis=1).to_numpy()[self.rows]
        if skipped.any():
            self._warn_of_skipped(self.stamps.wall[skipped])
        if times.tz is not None:
            times = times.tz_convert(self._local_clock(times))
        if self.options.tz_assumed and not self.stated and not (skipped.any() or clocks.changes_with_clock(times)):
            self.guesses.append(
                f"it states no time zone, and is read on the prices' clock, {self.clock} (UTC{times.min():%z}). On "
                "another, its values are off by the difference. Name its own with --tz, or in a heading: 'time (UTC)'."
            )
        return self._with_issues(table.iloc[self.rows].set_axis(times))[times.notna()]

    def extents(self, origins: IntArray) -> dict[int, Extent]:
        """How far the times of each file reach. `origins` has the number of the file of each of `cells`."""
        if self.time.period and not periods.are_clock_times(self._labels):
            return extents_of(self.stamps, origins, numbers=periods.period_numbers(self._labels))
        self._add_clock_times()
        self._add_parts_and_offsets()
        return extents_of(self.stamps, origins, is_unmarked=self._is_unmarked and not self.daily)

    @property
    def _labels(self) -> pd.Series:
        return self.cells[self.time.period].astype(str)

    @property
    def _is_unmarked(self) -> bool:
        """Is it open whether its times are starts or ends? In UTC, midnight tells nothing of that."""
        return self.marked is None and self.clock != "UTC" and not (self.stamps.offset == 0).all()

    def _with_issues(self, table: pd.DataFrame) -> pd.DataFrame:
        """Add the times of issue. Midnights are dates, on no clock; a time without a zone is on its table's."""
        if not self.time.issued:
            return table
        name, *beside = self.time.issued
        stamps = parse_stamps(self.cells[name], self.options, self.layout.dates)
        for column in beside:
            stamps.wall += [(clock_time(cell) or [60 * ordinal(cell)])[0] for cell in self.cells[column].astype(str)]
        unknown = np.isnan(stamps.wall)
        stamps.wall[unknown] = 0
        for wall in (stamps.wall, stamps.wall - np.nan_to_num(stamps.offset)):  # as written, and in UTC
            if not (wall % 1440).any():
                return table.assign(**{ISSUED: clocks.as_times(wall).where(~unknown)})
        if not beside:  # among times, a date may stand for its last minute
            stamps.wall[self.cells[name].astype(str).str.fullmatch(_DATE_ALONE).to_numpy(bool)] += 1439
        stamps.offset[unknown] = 0
        clock = clocks.clock_in_heading(name) or stamps.zone or self._written_clock()
        issued = clocks.place(stamps, np.zeros(len(table)), clock or "UTC", ends=False).where(~unknown)
        if not clock and np.isnan(stamps.offset).any():
            return table.assign(**{ISSUED: issued.tz_localize(None)})
        return table.assign(**{ISSUED: issued.tz_convert(table.index.tz or clock or "UTC")})

    def _written_clock(self) -> str | None:
        """The clock that the times of delivery are written in, which their offsets tell best."""
        wall, offset = self.stamps.wall, self.stamps.offset
        if np.isnan(offset).any():
            return self.clock
        return clocks.clock_with_offsets(wall - offset, offset, [self.clock] if self.clock else [])

    def _keep(self, rows: IntArray) -> None:
        self.cells, self.stamps, self.rows = self.cells.iloc[rows], self.stamps.take(rows), self.rows[rows]

    def _drop_untimed(self, column: str, *, keep_attempts: bool = False) -> None:
        """Drop totals and notes. A time that cannot be read is an error, unless it is kept for a closer look."""
        kept = np.isfinite(self.stamps.wall)
        if kept.all() and len(kept):
            return
        untimed = np.flatnonzero(np.isnan(self.stamps.wall))
        texts = self.cells[column].iloc[untimed].astype(str)
        attempts = np.array([bool(_BEGINS_AS_A_TIME.match(str(text))) for text in texts], dtype=bool)
        if attempts.any() and not (keep_attempts and kept.any()):
            row, cell = texts.index[attempts][0], texts[attempts].iloc[0]
            raise EpfError(
                f"row {row} has {cell[:50]!r}, which is no time between the years 1900 and 2199. "
                "Correct it, or check --dates."
            )
        kept[untimed] = attempts
        if not kept.any():
            raise EpfError(NO_TABLE)
        self._report_untimed(untimed[~attempts], column)
        self._keep(np.flatnonzero(kept))

    def _report_untimed(self, rows: IntArray, column: str) -> None:
        """A row with a value has lost its time if it stands where one is missing. Any other is a total or a note."""
        cells = self.cells.iloc[rows].astype(str).fillna("")
        has_no_time = cells[column].str.lower().isin([*MISSING, "nat", "<na>"]).to_numpy()
        measured = cells.drop(columns=[name for name in self.time.all if name in cells]).to_numpy(object)
        has_number = np.array([any(map(looks_like_number, row)) for row in measured], dtype=bool)
        is_labelled = np.array([any(map(words.STATISTIC.occur_in, row)) for row in cells.to_numpy(object)], dtype=bool)
        lost = has_no_time & has_number & ~is_labelled & self._stand_in_gaps(rows)
        if lost.any():
            self.guesses.append(
                f"rows with a value and no time are left out: {lost.sum()}, the first in row "
                f"{cells.index[lost].min()}. Fill in their times."
            )
        if skipped := int((cells[~lost] != "").any(axis=1).sum()):
            self.notes.append(f"Rows without a time, skipped: {skipped}.")

    def _stand_in_gaps(self, rows: IntArray) -> BoolArray:
        """Is each between two times that are not one usual step apart? Among dates alone, that is within a day."""
        timed = np.flatnonzero(np.isfinite(self.stamps.wall))
        steps = np.abs(np.diff(self.stamps.wall[timed]))
        usual = np.median(steps[steps > 0]) if steps.any() else np.nan
        is_gap_before = np.concatenate([[False], steps != usual, [False]])
        return is_gap_before[np.searchsorted(timed, rows)]

    def _dates(self) -> pd.DatetimeIndex:
        """The day that each row is about. An evening in UTC that is midnight in Europe or the market is the next."""
        written = clocks.as_times(self.stamps.wall)
        in_utc = (self.stamps.offset == 0) | (self.clock == "UTC")
        zones = (*clocks.EUROPEAN_CLOCKS, self.options.tz)
        midnight = np.any([written.tz_localize("UTC").tz_convert(zone).hour == 0 for zone in zones], axis=0)
        return written.normalize() + pd.to_timedelta(1 * (in_utc & midnight & (written.hour >= 12)), unit="D")

    def _add_numbers(self, values: FloatArray) -> None:
        dates = self.stamps.wall // 1440 * 1440
        numbers = np.where(np.isnan(dates), np.nan, periods.period_numbers(self._labels))
        numbers -= periods.first_number(numbers, values, self.marked, self.options)
        self.stamps = periods.numbered_periods(dates, numbers, values, self._likely_clock, self.options)
        self.marked = "start"
        self._assume(self.stamps.zone)

    def _add_clock_times(self) -> None:
        if self.time.period:
            self.stamps = periods.add_clock_times(self.stamps.wall // 1440 * 1440, self._labels)
        elif (np.diff(self.stamps.wall) < 0).any():
            # A date's last row may be its 00:00, which is then its 24:00.
            dates = overruns.named_days(self.stamps)
            wall = periods.across_midnight(dates, self.stamps.of_day)
            if fill_their_days(wall - dates):
                self.stamps.wall, self.stamps.of_day = wall, wall - dates

    def _keep_rows_on_their_days(self, values: FloatArray) -> None:
        """Times that reach past a date's end are ends, or count its periods. Else the file is refused."""
        filled = ~np.isnan(values)
        others_name_24 = self.options.alike.ends and self.options.alike.ends.is_certain
        if not self.is_told and (others_name_24 or fill_their_days(self.stamps.of_day[filled])):
            self.marked = "end"
        if self.is_range and self.time.period and overruns.are_ranges_from_one(self.stamps, self._labels):
            self.marked = self.options.stamps or "start"
            if not self.options.stamps:
                self.options.ask(
                    "stamps",
                    "its ranges begin after midnight and run past the next. If they number each day's periods from 1, "
                    "give --stamps end; if they are times on the clock, --stamps start.",
                )
        if not self.time.part and not self.offset_column:
            self._count_hours(filled)
        remedy = periods.surplus_remedy(self.options)
        overruns.refuse_overlong_days(self.stamps, values, self.clock, remedy, is_range=self.is_range)

    def _count_hours(self, filled: BoolArray) -> None:
        ends, clock = self.marked == "end", self._likely_clock or CENTRAL_EUROPE
        days = np.array(overruns.counting_days(self.stamps, filled, clock, ends=ends, by_date=bool(self.time.period)))
        if not len(days):
            return
        dates = listing(clocks.as_times(days).strftime("%Y-%m-%d"), 3)
        if not self._likely_clock and (clocks.day_lengths(days, clock) < 1440).all():
            self.guesses.append(
                f"it stops an hour early on {dates}, when Europe's clocks go forward. If its times count that day's "
                "hours, most of them stand an hour early: name its zone with --tz."
            )
            return
        self._assume(clock)
        for day in days:
            overruns.place_by_count(self.stamps, day, clock, ends=ends)
        self.notes.append(f"Its times count the real hours of {dates}, when clocks change.")

    def _add_parts_and_offsets(self) -> None:
        if self.time.part:
            self._add_parts(self.time.part)
        if self.offset_column:
            self._add_offsets(self.offset_column)

    def _add_offsets(self, column: str) -> None:
        codes, distinct = pd.factorize(self.cells[column].astype("string").fillna(""))
        offsets = np.array([clocks.offset_in(text) for text in distinct], dtype=float)[codes]
        self.stamps.offset = np.where(np.isnan(self.stamps.offset), offsets, self.stamps.offset)

    def _add_parts(self, column: str) -> None:
        numbers = pd.to_numeric(self.cells[column], errors="coerce").to_numpy(float, na_value=np.nan)
        parts, lowest = len(np.unique(numbers[~np.isnan(numbers)])), np.nanmin(numbers)
        counted = np.nanmax(numbers) <= parts
        self.stamps.wall = self.stamps.wall + ((numbers - lowest) * 60 / parts if counted else numbers)
        if counted and self.marked == "end":
            self.stamps.wall, self.marked = self.stamps.wall - 60, "start"

    def _mend_offsets(self) -> None:
        """A few rows with another offset, while the clock runs on evenly, are an exporter's slip."""
        order = np.argsort(self.stamps.wall, kind="stable")
        wall, offset = self.stamps.wall[order], self.stamps.offset[order]
        changes = np.flatnonzero(np.abs(np.diff(offset)) > 0) + 1
        mended = 0
        for first, after in pairwise(changes):
            steps = np.diff(wall[first - 1 : after + 1])
            if offset[first - 1] == offset[after] != offset[first] and np.ptp(steps) == 0 and 0 < steps.sum() < 1440:
                self.stamps.offset[order[first:after]] = offset[first:after] = offset[after]
                mended += int(after - first)
        if mended:
            self.notes.append(f"Stamps with a stray UTC offset, read like their neighbours: {mended}.")

    def _settle_ends(self) -> None:
        """Stamps from just after midnight to midnight may be ends. Files that are stamped alike are judged as one."""
        if not self._is_unmarked:
            return
        own = extents_of(self.stamps, np.zeros(len(self.cells), dtype=int))[0]
        guess = self.options.alike.ends
        if not self.options.alike.ends_are_settled and own.runs_to_midnight:
            guess = EndsGuess(own, is_certain=False)
        if guess and not self._has_days_of_another_clock(guess.shown_by):
            self._guess_ends(guess.shown_by, own)
        elif not guess and own.runs_to_midnight and not self._has_days_of_another_clock(own):
            self._doubt_starts("it runs from just after midnight to midnight", own)

    def _has_days_of_another_clock(self, extent: Extent) -> bool:
        first = Stamps.plain(np.array([extent.first]))
        first.offset[0], first.summer[0] = extent.offset, extent.summer
        start = clocks.place(first, np.zeros(1), self.clock, ends=False)
        clocks_of_days = (CENTRAL_EUROPE, "UTC") if _are_hours_with_offsets(extent) else (CENTRAL_EUROPE,)
        return start.tz is not None and any(start.tz_convert(zone).is_normalized for zone in clocks_of_days)

    def _guess_ends(self, shown_by: Extent, own: Extent) -> None:
        who = "it runs" if own.runs_to_midnight else "it is stamped like a file that runs"
        found = f"{who} from just after midnight to midnight"
        if _are_hours_with_offsets(shown_by):
            self._doubt_starts(found, shown_by)
            return
        self.marked = "end"
        step = own.step if own.step <= 60 else shown_by.step
        self.guesses.append(
            f"{found}, so its times are read as ends, and its values moved {step:g} minutes earlier. "
            "If they are starts, give --stamps start."
        )

    def _doubt_starts(self, found: str, extent: Extent) -> None:
        remedy = "give --stamps end, or head them 'end' if other files have starts"
        self.guesses.append(f"{found}. If its times are ends, values stand {extent.step:g} minutes late: {remedy}.")

    @property
    def _likely_clock(self) -> str | None:
        """Its own clock; or, if it has no offsets either, the one that files like it show."""
        return self.clock or (self.options.alike.clock if np.isnan(self.stamps.offset).all() else None)

    def _settle_clock(self, values: FloatArray) -> None:
        wall = self.stamps.wall
        self._assume(self._likely_clock)
        if self.clock is None and np.isnan(self.stamps.offset).all() and (np.diff(wall) <= 0).any():
            distinct = pd.DataFrame({"wall": wall, "value": values}).dropna().drop_duplicates()["wall"]
            self._assume(clocks.clock_that_repeats(distinct[distinct.duplicated()].to_numpy()))

    def _assume(self, clock: str | None) -> None:
        if clock and self.clock is None:
            self.clock = clock
            self.notes.append(f"Its repeated autumn hour fits {clock}, which is assumed; see --tz.")

    def _warn_of_skipped(self, walls: FloatArray) -> None:
        # A heading outranks an operator's clock, and --tz does not. Among several files, it speaks for this one alone.
        by_heading = self.stated or self.options.tz_assumed
        clock, remedy = str(self.clock), "head them 'time ({})'" if by_heading else "give --tz {}"
        likely = dict.fromkeys(["UTC", clocks.winter_clock(clock, walls.min())])
        cause = "" if self.stated else "it states no time zone, and "
        self.guesses.append(
            f"{cause}{clocks.skipped_in_spring(walls, clock)} If its times are in UTC or at a fixed offset, the "
            f"others are shifted: {' or '.join(map(remedy.format, likely))}."
        )

    def _local_clock(self, times: pd.DatetimeIndex) -> str:
        """The user's; else the file's or the operator's; else one that fits the local times given."""
        if self.options.tz:
            return self.options.tz
        if self.layout.clock and not self.layout.many_clocks:
            return self.clock if self.clock and "/" in self.clock else self.layout.clock
        offsets = self.stamps.offset
        if self.time.local and not self.layout.clock:
            local = parse_stamps(self.cells[self.time.local], Options(dates=self.options.dates))
            offsets = local.wall - self.stamps.wall
        known = np.isfinite(offsets) & times.notna()
        stated = [zone for zone in (self.clock, self.layout.clock) if zone and zone != "UTC"]
        if stated and not offsets[known].any():
            return stated[0]
        preferred = [*stated, *filter(None, [self.options.alike.clock])]
        utc = clocks.as_minutes(times[known]).astype(float)
        zone = clocks.clock_with_offsets(utc, offsets[known], preferred) or "UTC"
        if zone not in (*stated, "UTC"):
            self.notes.append(f"Its offsets from UTC fit {zone}, which is assumed; see --tz.")
        return zone


def _are_hours_with_offsets(extent: Extent) -> bool:
    return extent.step == 60 and bool(np.isfinite([extent.offset, extent.summer]).any())
