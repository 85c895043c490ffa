"""OMIE's daily files: the marginalpdbc list, and the report with a row for each quantity."""

import re

import numpy as np
import pandas as pd

from epflib.data import words
from epflib.data.bidding_zones import BiddingZone, all_zones, find_zone
from epflib.data.readers import clocks
from epflib.data.readers.extents import extents_of
from epflib.data.readers.headers import Rows
from epflib.data.readers.numbers import MISSING, looks_like_number
from epflib.data.readers.periods import numbered_periods, ordinal
from epflib.data.readers.reading import ORIGIN, Extent, Options, Reading, Standing, TimeStyle
from epflib.data.readers.stamps import Stamps, looks_like_date, parse_stamps
from epflib.data.words import key
from epflib.errors import EpfError

_TO_EUR_PER_MWH = {"eurmwh": 1.0, "centkwh": 10.0, "ptakwh": 1000 / 166.386, "ptaskwh": 1000 / 166.386}
_COUNTRIES = {"ES": "Spain", "PT": "Portugal"}
_ZONE = "Europe/Madrid"
Record = tuple[str, float, float]


def is_omie(head: str) -> bool:
    """Does a file begin as one of OMIE's does?"""
    return bool(re.search(r"marginalp[di]bc\w*\W*$|OM[IE][EL] - Mercado de electricidad", head, re.I | re.M))


class OmieFile:
    """The rows of one of OMIE's price files, or of each of several that are opened as one."""

    def __init__(self, *files: Rows) -> None:
        self.files = [[row for row in rows if any(row)] for rows in files]
        top = self.files[0][:9]
        self.heading = next((key(cell) for row in top for cell in row if key(cell).startswith("marginalp")), "")
        self.title = " ".join(top[0])
        self._read: dict[str, tuple[pd.DataFrame, list[str]]] = {}

    @property
    def headings(self) -> tuple[str, ...]:
        """The name of the list; a report has none."""
        return (self.heading,)

    def time_style(self) -> TimeStyle:
        """Its dates are never in doubt."""
        return TimeStyle()

    def extents(self, options: Options) -> dict[int, Extent]:
        """The days and the periods of each file."""
        records, _ = self._records("Spain")
        return extents_of(_dates(records), records[ORIGIN].to_numpy(), numbers=records["period"].to_numpy())

    def _records(self, country: str) -> tuple[pd.DataFrame, list[str]]:
        """A row for each of the country's prices, and notes."""
        if country not in self._read:
            notes: list[str] = []
            found = [_listed(rows, country) if self.heading else _reported(rows, country, notes) for rows in self.files]
            if not any(found):
                raise EpfError(f"it has no prices for {country}. Download OMIE's day-ahead price file again.")
            records = pd.DataFrame([record for own in found for record in own], columns=["day", "period", "price"])
            records[ORIGIN] = np.repeat(np.arange(len(found)), [len(own) for own in found])
            self._read[country] = records, list(dict.fromkeys(notes))
        return self._read[country]

    def standing(self, options: Options) -> Standing:
        """It is read for its prices alone."""
        return Standing.PRICES

    def drivers(self, options: Options, zone: BiddingZone | None) -> list[Reading]:
        """It has none that are known before the auction."""
        return []

    def prices(self, options: Options) -> list[Reading]:
        """Spain's price in EUR/MWh, or Portugal's if that is asked for."""
        if "ajuste" in key(self.title):
            raise EpfError(
                "it holds the adjustment for the gas cap, not the market price. Download OMIE's marginalpdbc instead."
            )
        asked = {zone.code: name for name in options.columns if (zone := find_zone(name)) and zone.code in _COUNTRIES}
        code = next(iter(asked), "PT" if self.heading.endswith("pt") else "ES")
        country = _COUNTRIES[code]
        intraday = self.heading.startswith("marginalpibc") or words.INTRADAY.occur_in(self.title)
        records, notes = self._records(country)
        table, guesses = _table(records, options)
        table = table if len(self.files) > 1 else table.drop(columns=ORIGIN)
        reading = Reading(table, "OMIE", country, "EUR/MWh", all_zones()[code], country, notes=notes, guesses=guesses)
        reading.auction, reading.choices = "intraday" if intraday else "", list(_COUNTRIES.values())
        reading.answers = {asked[code]} if asked else set()
        return [reading]


def _dates(records: pd.DataFrame) -> Stamps:
    codes, days = pd.factorize(records["day"])
    stamps = parse_stamps(pd.Series(days), Options(dates="day-first"))
    if np.isnan(stamps.wall).any():
        raise EpfError(f"{str(days[np.isnan(stamps.wall)][0])!r} is no date. Download the file again.")
    return stamps.take(codes)


def _table(records: pd.DataFrame, options: Options) -> tuple[pd.DataFrame, list[str]]:
    """The prices by the start of their periods, and a warning if some have none."""
    numbers, prices = records["period"].to_numpy(), records["price"].to_numpy()
    stamps = numbered_periods(_dates(records).wall, numbers - (numbers.min() > 0), prices, _ZONE, options)
    kept = np.flatnonzero(np.isfinite(stamps.wall))
    stamps, prices = stamps.take(kept), prices[kept]
    times = clocks.place(stamps, prices, _ZONE, ends=False).tz_convert(options.tz or _ZONE)
    skipped = stamps.wall[times.isna() & ~np.isnan(prices)]
    guesses = [f"{clocks.skipped_in_spring(skipped, _ZONE)} Download that day again."] if len(skipped) else []
    return records[["price", ORIGIN]].iloc[kept].set_axis(times)[times.notna()], guesses


def _number(cell: str) -> float:
    if cell.lower() in MISSING:
        return np.nan
    try:
        return float(cell.replace(".", "").replace(",", ".") if "," in cell else cell)
    except ValueError:
        raise EpfError(f"{cell[:40]!r} stands where a price should. Download the file again.") from None


def _listed(rows: Rows, country: str) -> list[Record]:
    """Rows of year, month, day, period, Portugal's price, Spain's price."""
    records = []
    for row in rows:
        if re.fullmatch(r"\d{4}", row[0]):
            if len(row) < 5 or not all(cell.isdecimal() for cell in row[:4]):
                raise EpfError(f"the row {';'.join(row)[:60]!r} is not year, month, day, period and prices. Mend it.")
            has_both = len(row) > 6 or (len(row) == 6 and row[5] != "")
            records.append(
                ("-".join(row[:3]), float(row[3]), _number(row[5 if country == "Spain" and has_both else 4]))
            )
    return records


def _reported(rows: Rows, country: str, notes: list[str]) -> list[Record]:
    """Blocks of a title with the delivery day, a row of periods, and rows of prices and volumes."""
    blocks: dict[str, list[tuple[float, list[Record]]]] = {}
    day, periods = "", [np.nan]
    for row in rows:
        label = key(row[0])
        if dated := [cell for cell in row if looks_like_date(cell)]:
            day = dated[-1]
        elif not label and sum(not np.isnan(ordinal(cell)) for cell in row) > 20:
            periods = [ordinal(cell) for cell in row]
            first = int(np.nanargmin(periods))  # an intraday session begins on the evening before
            periods[:first] = [np.nan] * first
        elif label.startswith("precio") and ("portug" in label) == (country == "Portugal"):
            factor = next((f for unit, f in _TO_EUR_PER_MWH.items() if unit in label), 1.0)
            pairs = [(p, cell) for p, cell in zip(periods, row) if not np.isnan(p) and cell]
            if any(looks_like_number(cell) for _, cell in pairs):
                records = [(day, period, round(_number(cell) * factor, 6)) for period, cell in pairs]
                blocks.setdefault(day, []).append((factor, records))
    # Files from the peseta years give the price in two units; the one that needs no exchange rate is taken.
    chosen = [min(block, key=lambda option: (option[0] not in (1, 10), option[0])) for block in blocks.values()]
    if any(factor != 1 for factor, _ in chosen):
        notes.append("Prices per kWh were converted to EUR/MWh.")
    return [record for _, records in chosen for record in records]
