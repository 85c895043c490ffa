"""Join the series of other files to the table of prices."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np
import pandas as pd

from epflib.data import meanings, words
from epflib.data.bidding_zones import BiddingZone, same_days
from epflib.data.joining.alignment import are_rivals, from_days, mean_over, period_lengths, price_periods
from epflib.data.joining.bundles import FEWEST_FILES, pattern
from epflib.data.joining.issues import Piece, joined
from epflib.data.joining.naming import driver_name, identity, kind_of
from epflib.data.joining.suspects import Peak, changes_of_unit
from epflib.data.readers.reading import ISSUED, Options, Reading
from epflib.data.readers.sources import label_of
from epflib.data.timetable import Auction
from epflib.data.words import key
from epflib.errors import warning


class _Driver:
    """The pieces of one driver. Its `name` is its `heading`, with its file's name where it has namesakes."""

    def __init__(self, heading: str, piece: Piece, daily: bool) -> None:
        self.heading, self.name, self.pieces, self.daily = heading, heading, [piece], daily
        self._spans = np.array([[time.value for time in piece.span]])

    def takes(self, other: "_Driver") -> bool:
        """Series of one name are one driver, unless they tell different things of the same time."""
        overlapping = [(own, piece) for piece in other.pieces for own in self._overlapping(piece)]
        sources = list(dict.fromkeys(own for own, piece in overlapping if not piece.is_other_issue_of(own)))
        return not sources or not are_rivals(_values_of(other.pieces), _values_of(sources))

    def add(self, other: "_Driver") -> None:
        """Take in its pieces."""
        self.pieces += other.pieces
        self._spans = np.concatenate([self._spans, other._spans])

    def _overlapping(self, piece: Piece) -> list[Piece]:
        first, last = (time.value for time in piece.span)
        return [self.pieces[n] for n in np.flatnonzero((self._spans[:, 0] <= last) & (first <= self._spans[:, 1]))]


def _values_of(pieces: list[Piece]) -> pd.Series:
    return pd.concat([piece.values for piece in pieces])


def with_drivers(
    table: pd.DataFrame, readings: list[Reading], auction: Auction, zone: BiddingZone | None, options: Options
) -> tuple[pd.DataFrame, dict[str, int]]:
    """The table with a column for each driver, and with rows for the periods that have drivers but no price yet.

    With it come the days by which drivers miss the auction, where times of issue tell that.
    """
    if not readings:
        return table, {}
    periods = price_periods(table)
    table = table.reindex(table.index.union(periods.index))
    columns, lags, notes = dict(table.items()), {}, options.notes
    for driver in _gathered(readings, table.index.tz, zone, options):
        file = driver.pieces[0].file
        values, lag = joined(driver.pieces, driver.name, auction, notes)
        if (values := _once_each(values, file, options)) is None:
            continue
        values = _aligned(values, driver, periods, notes).reindex(table.index)
        name = next((name for name in columns if key(name) == key(driver.name) and name != "price"), driver.name)
        if values.isna().all():
            options.warn(f"Driver {name!r} of {file} covers none of the prices' days: left out.")
            continue
        if name in table and name != "price" and not are_rivals(columns[name], values):
            columns[name] = columns[name].fillna(values)
        else:
            columns[name := _unused(driver, [*columns, "time"])] = values
        if len(driver.pieces) >= FEWEST_FILES:
            options.former_names[f"{driver.heading} ({label_of(pattern(file))})"] = name
        if lag is not None:
            lags[name] = lag
    return pd.DataFrame(columns).dropna(how="all"), lags


def _gathered(readings: list[Reading], tz: object, zone: BiddingZone | None, options: Options) -> list[_Driver]:
    """The files of one download are joined first, so that two sources of a series are compared as wholes."""
    found = [one for reading in readings for one in _pieces(reading, tz, zone, options)]
    downloads: dict[tuple[Hashable, str], list[_Driver]] = defaultdict(list)
    in_order = []
    for _, what, driver in sorted(found, key=lambda one: one[0]):
        if _join(driver, downloads[what, pattern(driver.pieces[0].file)]) is driver:
            in_order.append((what, driver))
    by_identity: dict[Hashable, list[_Driver]] = defaultdict(list)
    for what, driver in in_order:
        _join(driver, by_identity[what])
    for namesakes in by_identity.values():
        for driver in namesakes if len(namesakes) > 1 else []:
            driver.name = _with_file(driver)
    drivers = [driver for namesakes in by_identity.values() for driver in namesakes]
    options.notes.extend(changes_of_unit({driver.name: list(map(_peak, driver.pieces)) for driver in drivers}))
    return drivers


def _peak(piece: Piece) -> Peak:
    return Peak(piece.span[0], piece.file, str(piece.values.name), np.nanmax(np.abs(piece.values.to_numpy())))


def _pieces(
    reading: Reading, tz: object, zone: BiddingZone | None, options: Options
) -> Iterator[tuple[int, Hashable, _Driver]]:
    """Each column of each file as a driver of its own, with the file's rank and what the driver is."""
    whole = _on_clock(reading, tz, options)
    has_lost_its_clock = whole.index.tz is None and reading.table.index.tz is not None
    names: dict[tuple[str, bool], tuple[str, Hashable]] = {}
    for share in reading.by_file():
        table = whole.iloc[share.rows].sort_index(kind="stable")
        issued = pd.DatetimeIndex(table[ISSUED]) if ISSUED in table else None
        if has_lost_its_clock and issued is None and not table.index.is_unique:
            table = table.groupby(level=0).mean()
        ahead = issued is not None and bool(np.mean(issued.tz_localize(None) < table.index.tz_localize(None)) > 0.5)
        for heading, values in table.items():
            if heading == ISSUED or np.isnan(values.to_numpy()).all():
                continue
            if (heading, ahead) not in names:
                name = driver_name(heading, reading, zone, issued_ahead=ahead)
                names[heading, ahead] = name, (identity(name, reading), reading.daily)
            name, what = names[heading, ahead]
            yield share.rank, what, _Driver(name, Piece(share.file, values, issued), reading.daily)


def _join(driver: _Driver, namesakes: list[_Driver]) -> _Driver:
    """The namesake that takes it in, one of its own kind of file first; or else itself, as a further namesake."""
    kind = kind_of(driver.pieces[0].file)
    for namesake in sorted(namesakes, key=lambda namesake: kind_of(namesake.pieces[0].file) != kind):
        if namesake.takes(driver):
            namesake.add(driver)
            return namesake
    namesakes.append(driver)
    return driver


def _on_clock(reading: Reading, tz: object, options: Options) -> pd.DataFrame:
    table, zone = reading.table, reading.zone
    if reading.daily or (table.index.tz is None and tz is None):
        return table
    if tz is not None:
        return table.tz_convert(tz)
    clock = zone.clock if zone else str(table.index.tz)
    if clock == "UTC" or (zone and not same_days(zone.clock, zone.day)):
        options.ask("tz", f"the prices state no time zone, and {reading.file} does. Name theirs with --tz.")
    if reading.clock_stated:
        reading.guesses.append(
            f"the prices state no time zone, and are taken to be on this file's clock, {clock}. On another, its "
            "values are off by the difference. Name theirs with --tz."
        )
    return table.tz_convert(clock).tz_localize(None)


def _once_each(values: pd.Series, file: str, options: Options) -> pd.Series | None:
    """One value for each time, or None if so many conflict that they must be of several series."""
    if values.index.is_unique:
        return values
    by_time = values.groupby(level=0)
    conflicts = by_time.max() - by_time.min() > 1e-5
    if conflicts.any() and not options.duplicates:
        times = f"{conflicts.idxmax():%Y-%m-%d %H:%M}, and for {conflicts.sum() - 1} more times"
        found = f"{file} has several values of {values.name!r} for {times}."
        if conflicts.mean() > 0.1:
            options.warn(f"Set aside: {found} Export one series, or of a forecast its time of issue too.")
            return None
        options.warn(f"{found} They are averaged.")
    return by_time.agg(options.duplicates or "mean")


def _with_file(driver: _Driver) -> str:
    """Its name and its file's, unless the file's would change what the name says of its timing."""
    label = label_of(driver.pieces[0].file)
    longer = f"{driver.name} ({kind_of(label) if len(driver.pieces) > 1 else label})"
    return longer if meanings.is_forecast(longer) == meanings.is_forecast(driver.name) else driver.name


def _unused(driver: _Driver, taken: list[str]) -> str:
    names = [driver.name, _with_file(driver), *(f"{driver.name} ({n})" for n in range(2, len(taken) + 2))]
    return next(name for name in names if name not in taken)


def _aligned(values: pd.Series, driver: _Driver, periods: pd.Series, notes: list[str]) -> pd.Series:
    name = driver.name
    if meanings.subject(name) == "load" and not words.ERROR.occur_in(name) and (values == 0).any():
        zeros = (values == 0).groupby(values.index.normalize()).transform("all")
        if zeros.any():
            notes.append(warning(f"Driver {name!r} is zero for whole days, which are taken as missing."))
            values = values.mask(zeros)
    if driver.daily:
        aligned, late = from_days(values.dropna(), periods, is_forecast=meanings.is_forecast(name))
        if late:
            notes.append(f"Driver {name!r} has a value every {late} days or so, which is used once they are over.")
        return aligned
    lengths = period_lengths(values.index)
    if words.ENERGY_UNIT.occur_in(name) and meanings.is_physical(name) and np.ptp(lengths):
        notes.append(f"Driver {name!r} changes its period, and is given as energy in {lengths.max()} minutes.")
        values = values * lengths.max() / lengths
    return mean_over(values, lengths, periods)
