"""Join the series of other files to the table of prices."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from epflib.data import meanings, words
from epflib.data.bidding_zones import BiddingZone
from epflib.data.joining import alignment
from epflib.data.joining.auction_day import same_days
from epflib.data.joining.naming import driver_name, identity, kind_of
from epflib.data.readers.reading import Options, Reading
from epflib.data.readers.sources import label_of
from epflib.data.words import key
from epflib.errors import EpfError, warning


@dataclass
class _Driver:
    """The pieces of one driver, with the `files` that they came from."""

    name: str
    files: list[str]
    pieces: list[pd.Series]
    daily: bool

    def values(self) -> pd.Series:
        """Where pieces overlap, the later one holds."""
        joined = pd.concat(sorted(self.pieces, key=lambda piece: piece.index[0]))
        return joined.groupby(level=0).last() if len(self.pieces) > 1 else joined


def with_drivers(
    table: pd.DataFrame, readings: list[Reading], zone: BiddingZone | None, options: Options, notes: list[str]
) -> pd.DataFrame:
    """The table with a column for each driver, and with rows for the periods that have drivers but no price yet."""
    if not readings:
        return table
    periods = alignment.price_periods(table)
    table = table.reindex(table.index.union(periods.index))
    columns = dict(table.items())
    for driver in _gathered(readings, table.index.tz, zone, options, notes):
        values = _aligned(driver, periods, notes).reindex(table.index)
        name = next((name for name in columns if key(name) == key(driver.name) and name != "price"), driver.name)
        if values.isna().all():
            notes.append(warning(f"Driver {name!r} of {driver.files[0]} covers none of the prices' days: left out."))
        elif name in table and name != "price" and not _are_rivals(columns[name].dropna(), values.dropna()):
            columns[name] = columns[name].fillna(values)
        else:
            columns[_unused(driver, [*columns, "time"])] = values
    return pd.DataFrame(columns).dropna(how="all")


def _gathered(
    readings: list[Reading], tz: object, zone: BiddingZone | None, options: Options, notes: list[str]
) -> list[_Driver]:
    """Pieces of one name are one driver, unless they tell different things of the same time."""
    by_identity: dict[object, list[_Driver]] = {}
    for reading in readings:
        table = _on_clock(reading, tz, options, notes)
        for heading in table.columns[table.notna().any()]:
            name = driver_name(heading, reading, zone)
            piece = _once_each(table[heading], reading.file, options, notes)
            namesakes = by_identity.setdefault((identity(name, reading), reading.daily), [])
            alike_first = sorted(namesakes, key=lambda driver: kind_of(driver.files[0]) != kind_of(reading.file))
            home = next((d for d in alike_first if not any(_are_rivals(piece, other) for other in d.pieces)), None)
            if home is None:
                namesakes.append(_Driver(name, [reading.file], [piece], reading.daily))
            else:
                home.files.append(reading.file)
                home.pieces.append(piece)
    for namesakes in by_identity.values():
        for driver in namesakes if len(namesakes) > 1 else []:
            driver.name = _with_file(driver)
    return [driver for namesakes in by_identity.values() for driver in namesakes]


def _on_clock(reading: Reading, tz: object, options: Options, notes: list[str]) -> pd.DataFrame:
    table, zone = reading.table.sort_index(kind="stable"), reading.zone
    if reading.daily or (table.index.tz is None and tz is None):
        return table
    if tz is not None:
        return table.tz_convert(tz)
    clock = zone.clock if zone else str(table.index.tz)
    if clock == "UTC" or (zone and not same_days(zone.clock, zone.day)):
        options.ask("tz", f"the prices state no time zone, and {reading.file} does. Name theirs with --tz.")
    if reading.clock_stated:
        notes.append(f"The prices state no time zone, and are taken to be on their drivers' clock, {clock}; see --tz.")
    return table.tz_convert(clock).tz_localize(None).groupby(level=0).mean()


def _once_each(values: pd.Series, file: str, options: Options, notes: list[str]) -> pd.Series:
    if values.index.is_unique:
        return values
    by_time = values.groupby(level=0)
    conflicts = by_time.max() - by_time.min() > 1e-5
    if conflicts.any() and not options.duplicates:
        found = f"several values of {values.name!r} for {conflicts.idxmax():%Y-%m-%d %H:%M}"
        if conflicts.mean() > 0.1:
            raise EpfError(
                f"{file} has {found}, and for {conflicts.sum() - 1} more times. Export one series, and of a forecast "
                "only the issue from before the auction."
            )
        notes.append(warning(f"{file} has {found}, and for {conflicts.sum() - 1} more times. They are averaged."))
    return by_time.agg(options.duplicates or "mean")


def _are_rivals(one: pd.Series, other: pd.Series) -> bool:
    """Do they differ for much of the time that the shorter covers? A little is a revision, or an overlap."""
    if one.empty or other.empty or one.index[-1] < other.index[0] or other.index[-1] < one.index[0]:
        return False
    shorter, longer = sorted((one.dropna(), other.dropna()), key=len)
    theirs = longer.reindex(shorter.index).to_numpy()
    return bool(np.mean(~np.isnan(theirs) & ~np.isclose(shorter, theirs, rtol=0.02)) > 0.3)


def _with_file(driver: _Driver) -> str:
    """Its name and its file's, unless the file's would change what the name says of its timing."""
    label = label_of(driver.files[0])
    longer = f"{driver.name} ({kind_of(label) if len(driver.files) > 1 else label})"
    return longer if meanings.is_forecast(longer) == meanings.is_forecast(driver.name) else driver.name


def _unused(driver: _Driver, taken: list[str]) -> str:
    names = [driver.name, _with_file(driver), *(f"{driver.name} ({n})" for n in range(2, len(taken) + 2))]
    return next(name for name in names if name not in taken)


def _aligned(driver: _Driver, periods: pd.Series, notes: list[str]) -> pd.Series:
    values, name = driver.values(), driver.name
    if meanings.subject(name) == "load" and not words.ERROR.occur_in(name) and (values == 0).any():
        zeros = (values == 0).groupby(values.index.normalize()).transform("all")
        if zeros.any():
            notes.append(warning(f"Driver {name!r} is zero for whole days, which are taken as missing."))
            values = values.mask(zeros)
    if driver.daily:
        aligned, late = alignment.from_days(values.dropna(), periods, is_forecast=meanings.is_forecast(name))
        if late:
            notes.append(f"Driver {name!r} has a value every {late} days or so, which is used once they are over.")
        return aligned
    lengths = alignment.period_lengths(values.index)
    if words.ENERGY_UNIT.occur_in(name) and meanings.is_physical(name) and np.ptp(lengths):
        notes.append(f"Driver {name!r} changes its period, and is given as energy in {lengths.max()} minutes.")
        values = values * lengths.max() / lengths
    return alignment.mean_over(values, lengths, periods)
