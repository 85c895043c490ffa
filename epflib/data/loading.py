"""One way in for every kind of data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epflib.data.calendars import is_holiday
from epflib.data.catalog import CATALOG, load_dataset
from epflib.data.market import Market, build_market
from epflib.data.readers.formats import read_file
from epflib.data.readers.reading import Options, Reading, find_name, key, listing
from epflib.data.readers.sources import files_in
from epflib.data.readers.tables import frame_sheet, read_table
from epflib.data.readers.zones import check_zone
from epflib.errors import EpfError, unknown_name

MAX_YEARS = 120
# Another day-ahead price is set in the same auction, so it is no forecast.
_FORECAST_WORDS = (
    r"forecast|foecast|prognos|prognoz|previs|exogenous|^(?!.*(pri|pre|eur|lmp|spot|au[ck]tion)).*dayahead"
)
_CHOICES = {
    "dates": ("day-first", "month-first"),
    "decimal": (".", ","),
    "stamps": ("start", "end"),
    "duplicates": ("first", "last", "mean"),
}


def load(
    data: str | PathLike[str] | Sequence[str | PathLike[str]] | pd.Series | pd.DataFrame | Market,
    *,
    column: str | Sequence[str] | None = None,
    tz: str | None = None,
    country: str | None = None,
    known: Mapping[str, int] | None = None,
    dates: str | None = None,
    decimal: str | None = None,
    stamps: str | None = None,
    duplicates: str | None = None,
) -> Market:
    """Read a catalog name, a file, several files, a folder, a zip, a Series or a DataFrame as one market.

    `column` picks the price among several series, `tz` names the market's time zone and `country` its
    holidays. `known` maps a driver to its lag in days: 0 for a day-ahead forecast. The rest settle what a
    file leaves open: `dates` ("day-first", "month-first"), `decimal` (".", ","), `stamps` (they mark the
    "start" or the "end" of a period) and `duplicates` that conflict ("first", "last", "mean").

    >>> load("nl")
    <Market nl: 2015-01-01 to 2024-12-31, 24 periods a day, EUR/MWh>
    """
    choices = {"dates": dates, "decimal": decimal, "stamps": stamps, "duplicates": duplicates}
    for option, value in choices.items():
        if value and value not in _CHOICES[option]:
            raise unknown_name(f"--{option} value", value, _CHOICES[option])
    if isinstance(data, list | tuple) and len(data) == 1:
        data = data[0]
    if isinstance(data, Market) or (isinstance(data, str) and data in CATALOG):
        market = data if isinstance(data, Market) else load_dataset(data)
        if given := [
            name for name, value in {"column": column, "tz": tz != market.tz and tz, **choices}.items() if value
        ]:
            raise EpfError(f"--{given[0]} is for reading files, and {market.name} is ready to use. Leave it out.")
    else:
        columns = [column] if isinstance(column, str) else column or []
        options = Options(
            [str(name) for name in columns if name], check_zone(tz) if tz else None, dates, decimal, stamps
        )
        market = _join(*_read(data, options), duplicates)
    if country:
        is_holiday(market.days[:1], country)  # refuses an unknown code now, not in the middle of a backtest
    return _with_lags(replace(market, country=country or market.country), known or {})


def _read(data: Any, options: Options) -> tuple[str, list[Reading]]:
    if isinstance(data, pd.Series | pd.DataFrame):
        try:
            return "your data", [read_table(frame_sheet(data), options)]
        except EpfError as error:
            raise EpfError(f"The {type(data).__name__}: {error}") from None
    given = list(data) if isinstance(data, list | tuple) else [data]
    if not given or not all(isinstance(path, str | PathLike) and str(path) for path in given):
        raise EpfError("Give a data set's name, paths of price files, a Series or a DataFrame.")
    paths = [Path(path).expanduser() for path in given]
    for path in paths:
        if not path.exists():
            close = get_close_matches(str(path), CATALOG, n=1)
            hint = f"Did you mean {close[0]}?" if close else "Check the path, or see the data sets in `epf list`."
            raise EpfError(f"{path} is neither a file nor a data set. {hint}")
    name = paths[0].resolve().name + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")
    return name, [reading for file in files_in(paths) for reading in read_file(*file, options)]


def _join(name: str, readings: list[Reading], duplicates: str | None) -> Market:
    for what in ("unit", "area"):
        if len(found := {getattr(reading, what) for reading in readings} - {None}) > 1:
            raise EpfError(f"{name} mixes {what}s ({listing(sorted(found))}). Give the files of one series.")
    zones = [reading.table.index.tz for reading in readings]
    if None in zones and any(zones):
        raise EpfError(f"Some files in {name} state their time zone and some do not. Name it with --tz.")
    zone = next((zone for zone in zones if str(zone) != "UTC"), zones[0])
    table = pd.concat([r.table.tz_convert(zone) if zone else r.table for r in readings]).dropna(how="all")
    table = table.sort_index(kind="stable")
    notes = [
        f"Format: {listing(dict.fromkeys(reading.format for reading in readings))}.",
        f"Series: {'; '.join(dict.fromkeys(reading.series for reading in readings))}.",
        *dict.fromkeys(note for reading in readings for note in reading.notes),
    ]
    if not table.index.is_unique:
        table = _merge_duplicates(name, table, duplicates, notes)
    _check_times(name, table)
    return build_market(
        table,
        name=name,
        unit=next((reading.unit for reading in readings if reading.unit), "price units"),
        country=next((reading.country for reading in readings if reading.country), None),
        lags={column: 0 for column in table if re.search(_FORECAST_WORDS, key(column))},
        notes=notes,
    )


def _merge_duplicates(name: str, table: pd.DataFrame, rule: str | None, notes: list[str]) -> pd.DataFrame:
    by_time = table.groupby(level=0)
    low, high = by_time["price"].min(), by_time["price"].max()
    conflicts = low.index[high - low > 1e-5 + 1e-7 * high.abs()]
    if len(conflicts) and not rule:
        time = conflicts[0]
        clock = " If clocks changed then, name the zone with --tz." if time.tz is None else ""
        raise EpfError(
            f"{name} has conflicting duplicates: {low[time]:g} and {high[time]:g} for {time:%Y-%m-%d %H:%M}, "
            f"and {len(conflicts) - 1} more. Choose with --duplicates first, last or mean.{clock}"
        )
    settled = f"; {len(conflicts)} conflicts settled by the {rule} price" if len(conflicts) else ""
    notes.append(f"Repeated rows merged: {len(table) - len(low)}{settled}.")
    return by_time.agg(rule or "first")


def _check_times(name: str, table: pd.DataFrame) -> None:
    times, priced = table.index, table.index[table["price"].notna()]
    if priced.empty:
        raise EpfError(f"{name} has no prices. Export the data again for days whose auction is over.")
    if times[-1].year - times[0].year > MAX_YEARS:
        raise EpfError(
            f"{name} spans {times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}, over the limit of {MAX_YEARS} years. "
            "Look for a mistyped year."
        )
    steps = np.diff(priced.asi8) / 60e9
    if len(steps) and steps.min() > 60:
        raise EpfError(f"{name} has prices {steps.min() / 60:g} hours apart. Give periods of 5, 15, 30 or 60 minutes.")
    for gap in np.flatnonzero(steps > 300 * 1440):
        if min(gap + 1, len(steps) - gap) < 12:
            stray = priced[gap if gap < len(steps) / 2 else gap + 1]
            raise EpfError(f"{name} has a price on {stray:%Y-%m-%d}, far from all others. Look for a mistyped year.")


def _with_lags(market: Market, known: Mapping[str, int]) -> Market:
    drivers = dict(market.drivers)
    for wanted, lag in known.items():
        if not (name := find_name(wanted, list(drivers))):
            raise unknown_name("driver", wanted, drivers)
        if not isinstance(lag, int) or lag < 0:
            raise EpfError(f"The lag of {name!r} must be 0 (a day-ahead forecast) or more days, not {lag!r}.")
        # In the catalog it is known which series are outcomes, and so which would only stand in.
        posing = market.name in CATALOG and lag < drivers[name].lag
        drivers[name] = replace(drivers[name], lag=lag, stand_in=drivers[name].stand_in or posing)
    return replace(market, drivers=drivers)
