"""The readings of one zone, one auction and one currency, joined into one table."""

from collections import defaultdict
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from epflib.data import meanings
from epflib.data.bidding_zones import BiddingZone, find_zone, zone_with_clock
from epflib.data.joining.alignment import disagreement
from epflib.data.readers.clocks import as_minutes
from epflib.data.readers.reading import ISSUED, REAL_TIME, Options, Reading, listing
from epflib.data.words import key
from epflib.errors import EpfError, warning

MAX_YEARS = 120


def one_series(readings: list[Reading], options: Options) -> list[Reading]:
    """The readings that answer best to --column. Where they still differ in zone or unit, a question is asked."""
    readings = [_answering(reading, options) for reading in readings]
    best = max(_fit(reading, options) for reading in readings)
    kept = [reading for reading in readings if _fit(reading, options) == best]
    if others := {reading.source for reading in readings} - {reading.source for reading in kept}:
        options.notes.append(f"Left out, as not the series that --column names: {listing(sorted(others), 8)}.")
    return _one_unit(_one_area(_one_sheet(_one_auction(kept, options), options), options), options)


def _answering(reading: Reading, options: Options) -> Reading:
    """With the names that pick its zone or its currency among its answers, and with its own dollar for a "$"."""
    home = reading.zone if reading.zone and reading.zone.dollar else zone_with_clock(options.tz)
    if reading.unit and reading.unit.startswith("$") and home and home.dollar:
        reading = replace(reading, unit=reading.unit.replace("$", home.dollar))
    zoned = {name for name in options.columns if reading.zone and find_zone(name) == reading.zone}
    return replace(reading, answers=reading.answers | zoned | _naming_unit(reading, options))


def _naming_unit(reading: Reading, options: Options) -> set[str]:
    unit = (reading.unit or "").upper()
    return {name for name in options.columns if name.upper() in (unit, unit.partition("/")[0])}


def _fit(reading: Reading, options: Options) -> tuple[int, int]:
    return len(reading.answers), len(_naming_unit(reading, options))


def _one_auction(readings: list[Reading], options: Options) -> list[Reading]:
    auction = min(reading.auction for reading in readings)
    for other in sorted({reading.auction for reading in readings} - {auction}):
        files = listing(dict.fromkeys(reading.file for reading in readings if reading.auction == other), 8)
        note = f"Not taken as the market's, being the prices of another auction ({other}): {files}."
        options.notes.append(note if other == REAL_TIME else warning(note))
    is_asked_for = any(key(auction).endswith(name) or key(auction) in name for name in map(key, options.columns))
    if auction == "intraday":
        options.warn("These are intraday prices, not those of the day-ahead auction. Check the download.")
    elif auction not in ("", REAL_TIME) and not is_asked_for:
        other = "In Germany and Austria that is EXAA's auction at 10:15, not the coupled one at noon."
        options.warn(f"These are the prices of {auction}. {other} Check the download.")
    return [reading for reading in readings if reading.auction == auction]


def _one_sheet(readings: list[Reading], options: Options) -> list[Reading]:
    """Worksheets that go on from each other are one series. Of those that run side by side, the user must pick one."""
    workbooks: dict[str, list[Reading]] = defaultdict(list)
    for reading in readings:
        if reading.sheet and not options.duplicates:
            workbooks[reading.file].append(reading)
    for file, sheets in workbooks.items():
        titles = list(dict.fromkeys(reading.sheet for reading in sheets))
        for number, title in enumerate(titles[1:], 1):
            earlier = [reading for reading in sheets if reading.sheet in titles[:number]]
            if runs_beside([reading for reading in sheets if reading.sheet == title], earlier):
                found = f"{len(titles)} sheets of {PurePath(file).name} have prices for the same periods"
                options.ask("sheet", f"{found} ({listing(titles)}). Pick one with {options.column_flag}.")
                return [reading for reading in readings if reading.sheet in ("", titles[0])]
    return readings


def _one_area(readings: list[Reading], options: Options) -> list[Reading]:
    def european(reading: Reading) -> BiddingZone | None:
        return reading.zone if reading.zone and reading.zone.eic else None

    def differ(one: Reading, other: Reading) -> bool:
        if one.zone and other.zone and (european(one) or not one.zone.continues(other.zone)):
            return not one.zone.continues(other.zone)
        return bool(one.area and other.area) and key(one.area) != key(other.area)

    kinds = list({(reading.zone, reading.area): reading for reading in readings}.values())
    clashing = [one for one in kinds if any(differ(one, other) for other in kinds)]
    if clashing:
        names = {zone.code if (zone := european(r) or (not r.area and r.zone)) else str(r.area) for r in clashing}
        files = f"See {clashing[0].file} and {next(one.file for one in clashing if differ(one, clashing[0]))}."
        found = f"it mixes bidding zones ({listing(sorted(names))})"
        options.ask("series", f"{found}. Pick one with {options.column_flag}. {files}")
    return [reading for reading in readings if not clashing or not differ(reading, clashing[0])]


def _one_unit(readings: list[Reading], options: Options) -> list[Reading]:
    priced = [(r.table["price"].dropna().index.min(), r) for r in readings if r.unit and r.table["price"].count()]
    starts: dict[str, str] = {}
    for first, reading in sorted(priced, key=lambda pair: pair[0].tz_localize(None)):
        source = f" in {reading.file}" if options.several_files else ""
        starts.setdefault(str(reading.unit), f"{reading.unit}{source} from {first:%Y-%m-%d}")
    units = list(starts)
    if len(units) > 1:
        currencies = [unit.partition("/")[0] for unit in units]
        names = currencies if len(set(currencies)) == len(units) else units
        spans = ", ".join(starts.values())
        remedy = " or ".join(f"--column {name}" for name in names)
        options.ask("unit", f"it mixes units, as the currency changes: {spans}. Keep one with {remedy}.")
    return [reading for reading in readings if len(units) < 2 or reading.unit == units[-1]]


def apart_from_issues(readings: list[Reading]) -> tuple[list[Reading], list[Reading]]:
    """The readings without the forecasts whose time of issue they give, and those forecasts."""
    kept, forecasts = [], []
    for reading in readings:
        issued = [ISSUED, *filter(meanings.is_forecast, reading.table)] if ISSUED in reading.table else []
        kept.append(replace(reading, table=reading.table.drop(columns=issued)))
        forecasts += [replace(reading, table=reading.table[issued])] if issued[1:] else []
    return kept, forecasts


def runs_beside(readings: list[Reading], others: list[Reading]) -> bool:
    """Have they other prices than the `others` for many of the same periods?"""
    mine, theirs = ([reading.table["price"].tz_localize(None) for reading in some] for some in (readings, others))
    return disagreement(pd.concat(mine), pd.concat(theirs)) > 0.1


def stacked(name: str, readings: list[Reading]) -> pd.DataFrame:
    """Their rows in order of time and then of their files, on the first local clock that any of them has."""
    zones = [reading.table.index.tz for reading in readings]
    if None in zones and any(zones):
        zoned, bare = next(r for r in readings if r.table.index.tz), readings[zones.index(None)]
        raise EpfError(f"{name}: {zoned.file} has a time zone and {bare.file} has none. Name it with --tz.")
    zone = next((zone for zone in zones if str(zone) != "UTC"), zones[0])
    table = pd.concat([r.table.tz_convert(zone) if zone else r.table for r in readings])
    shares = [share for reading in readings for share in reading.by_file()]
    ranks = np.repeat([share.rank for share in shares], [share.rows.stop - share.rows.start for share in shares])
    return table.iloc[np.lexsort([ranks, as_minutes(table.index)])].dropna(how="all")


def check_times(name: str, table: pd.DataFrame) -> None:
    """Refuse a table without prices, or with times that cannot be meant."""
    times, priced = table.index, table.index[table["price"].notna()]
    if priced.empty:
        raise EpfError(f"{name} has no prices. Export the data again for days whose auction is over.")
    if times[-1].year - times[0].year > MAX_YEARS:
        raise EpfError(
            f"{name} spans {times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}, over the limit of {MAX_YEARS} years. "
            "Look for a mistyped year."
        )
    steps = np.diff(as_minutes(priced))
    if len(steps) and steps.min() > 60:
        raise EpfError(f"{name} has prices {steps.min() / 60:g} hours apart. Give periods of 5, 15, 30 or 60 minutes.")
    for gap in np.flatnonzero(steps > 300 * 1440):
        if min(gap + 1, len(steps) - gap) < 12:
            stray = priced[gap if gap < len(steps) / 2 else gap + 1]
            raise EpfError(f"{name} has a price on {stray:%Y-%m-%d}, far from all others. Look for a mistyped year.")


def check_starts(name: str, table: pd.DataFrame) -> None:
    """Refuse periods of a usual length that all begin at an unusual minute, such as 00:59."""
    priced = table.index[table["price"].notna()]
    step = int(np.median(np.diff(as_minutes(priced)))) if len(priced) > 2 else 0
    if step in (5, 15, 30, 60) and (priced.minute % step > 0).all():
        raise EpfError(
            f"{name} has prices {step} minutes apart, but at times such as {priced[0]:%Y-%m-%d %H:%M}, at which no "
            "period begins or ends. Write each time as the start of its period."
        )
