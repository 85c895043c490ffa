"""ENTSO-E's documents: prices (A44), load (A65), and wind, solar and other generation (A69, A71, A74, A75)."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from xml.etree.ElementTree import Element, ParseError

import numpy as np
import pandas as pd
from defusedxml import DefusedXmlException, ElementTree

from epflib.data.bidding_zones import CENTRAL_EUROPE, BiddingZone, find_zone
from epflib.data.readers.reading import Extent, Options, Reading, Standing, TimeStyle, find_name, listing
from epflib.errors import EpfError

_Label = Callable[[Element], str]
_FORMAT = "ENTSO-E XML"
_MAX_PERIOD_POINTS = 200_000
_MAX_POINTS = 10_000_000
_MINUTES = {"PT5M": 5, "PT15M": 15, "PT30M": 30, "PT60M": 60, "PT1H": 60}
_DOCUMENTS = {
    "A65": "Total load",
    "A69": "Generation",
    "A71": "Scheduled generation",
    "A74": "Generation",
    "A75": "Generation",
}
_PROCESSES = {"A01": "day-ahead forecast", "A16": "actual", "A18": "current forecast", "A40": "intraday forecast"}
_SOURCES = {
    "B01": "Biomass", "B02": "Lignite", "B04": "Fossil gas", "B05": "Hard coal", "B10": "Hydro pumped storage",
    "B11": "Hydro run-of-river", "B12": "Hydro reservoir", "B14": "Nuclear", "B16": "Solar", "B18": "Wind offshore",
    "B19": "Wind onshore",
}  # fmt: skip


class EntsoeDocument:
    """A document's time series, of prices or of quantities."""

    def __init__(self, text: str) -> None:
        try:
            self.root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text), forbid_dtd=True)
        except DefusedXmlException:
            raise EpfError("it declares XML entities or a DTD, which are not read. Give ENTSO-E's own file.") from None
        except ParseError as error:
            raise EpfError(f"it is not well-formed XML ({error}). Download it again.") from None
        self.series = list(self.root.iterfind("{*}TimeSeries"))
        self.priced = [one for one in self.series if one.find(".//{*}price.amount") is not None]
        self.points = 0
        if not self.priced and not (self.series and _text(self.root, "type") in _DOCUMENTS):
            reason = _text(self.root, "Reason/{*}text")[:80]
            raise EpfError(
                f"this XML holds no prices, load, wind or solar{f' ({reason})' if reason else ''}. "
                "Give an ENTSO-E document of type A44, A65 or A69."
            )

    @property
    def headings(self) -> tuple[str, ...]:
        """It has none."""
        return ()

    def time_style(self) -> TimeStyle:
        """Its times are never in doubt."""
        return TimeStyle()

    def extents(self, options: Options) -> dict[int, Extent]:
        """Its times tell nothing of other files'."""
        return {}

    def standing(self, options: Options) -> Standing:
        """A document holds prices or it does not."""
        return Standing.PRICES if self.priced else Standing.DRIVERS

    def prices(self, options: Options) -> list[Reading]:
        """The coupled day-ahead auction: sequence 1, and the hourly series where one day has two resolutions."""
        if not self.priced:
            raise EpfError("it holds load or generation, and no prices. Give the price file (A44) too.")
        day_ahead = [one for one in self.priced if _text(one, "contract_MarketAgreement.type") in ("A01", "")]
        series = day_ahead or self.priced
        series, areas, asked_area = _choose(series, _area, options)
        if len(areas) > 1 and not asked_area:
            options.ask("series", f"it has {len(areas)} areas ({listing(areas)}). Pick one with {options.column_flag}.")
        sequence_of = partial(_sequence, hourly={_start(one) for one in series if _resolution(one) == 60})
        series, sequences, asked_sequence = _choose(series, sequence_of, options)
        area, sequence = _area(series[0]), sequence_of(series[0])
        auction = "intraday" if not day_ahead else "" if sequence == "Sequence 1" else sequence
        readings = []
        for currency, group in _grouped(series, lambda one: _text(one, "currency_Unit.name") or "EUR").items():
            prices, notes = _one_resolution(self._periods(group, "price.amount"))
            table = prices.to_frame("price").tz_convert(options.tz or CENTRAL_EUROPE)
            readings.append(
                Reading(
                    table, _FORMAT, f"{area}, {sequence}", f"{currency}/MWh", find_zone(area), area or None, auction,
                    notes=notes, answers=asked_area | asked_sequence, choices=[*filter(None, areas), *sequences],
                )
            )  # fmt: skip
        return readings

    def drivers(self, options: Options, zone: BiddingZone | None) -> list[Reading]:
        """A reading for each area and kind of generation. The document's process tells whether it is a forecast."""
        document, process = _text(self.root, "type"), _text(self.root, "process.processType")
        when = _PROCESSES.get(process, f"of process {process}")

        def name(one: Element) -> str:
            source = _text(one, "MktPSRType/{*}psrType")
            what = _SOURCES.get(source, f"{_DOCUMENTS[document]} {source}".strip())
            consumed = document != "A65" and _text(one, "outBiddingZone_Domain.mRID")
            return f"{what}{' consumption' if consumed else ''} {when} (MW)"

        readings = []
        for area, in_area in _grouped(self.series, _area).items():
            for heading, group in _grouped(in_area, name).items():
                for _, values in self._periods(group, "quantity"):
                    table = values.to_frame(heading).tz_convert(CENTRAL_EUROPE)
                    readings.append(Reading(table, _FORMAT, "", zone=find_zone(area)))
        return readings

    def _periods(self, series: list[Element], field: str) -> list[tuple[int, pd.Series]]:
        """The values at each resolution."""
        found = defaultdict(list)
        try:
            for one in series:
                for period in one.iterfind("{*}Period"):
                    minutes, values = _period(period, _text(one, "curveType"), field)
                    found[minutes].append(values)
                    self.points += len(values)
                    if self.points > _MAX_POINTS:
                        raise ValueError(f"over {_MAX_POINTS} points")
        except (ValueError, IndexError, OverflowError) as error:
            raise EpfError(f"one of its periods cannot be read ({str(error)[:80]}). Download it again.") from None
        return [(minutes, pd.concat(parts)) for minutes, parts in found.items()]


def _text(element: Element, path: str) -> str:
    return (element.findtext(f"{{*}}{path}") or "").strip()


def _area(series: Element) -> str:
    domains = (_text(series, f"{name}_Domain.mRID") for name in ("in", "inBiddingZone", "outBiddingZone"))
    code = next(filter(None, domains), "")
    return zone.code if (zone := find_zone(code)) else code


def _sequence(series: Element, hourly: set[str]) -> str:
    """Older documents have no numbers: the second auction has quarter-hours on days that the first has `hourly`."""
    is_second = _resolution(series) == 15 and _start(series) in hourly and _start(series) < "2025-09-30"
    return f"Sequence {_text(series, 'classificationSequence_AttributeInstanceComponent.position') or 1 + is_second}"


def _start(series: Element) -> str:
    return _text(series, "Period/{*}timeInterval/{*}start")


def _resolution(series: Element) -> int | None:
    return _MINUTES.get(_text(series, "Period/{*}resolution"))


def _grouped(series: list[Element], label: _Label) -> dict[str, list[Element]]:
    groups = defaultdict(list)
    for one in series:
        groups[label(one)].append(one)
    return groups


def _choose(series: list[Element], label: _Label, options: Options) -> tuple[list[Element], list[str], set[str]]:
    """The series under the label that the user names, or else the first; all labels; and the user's name for it."""
    groups = _grouped(series, label)
    asked = {name: found for name in options.columns if (found := find_name(name, list(groups)))}
    return groups[next(iter(asked.values()), min(groups))], sorted(groups), set(list(asked)[:1])


def _one_resolution(parts: list[tuple[int, pd.Series]]) -> tuple[pd.Series, list[str]]:
    """Before October 2025, quarter-hours beside hours are another auction's, even without a sequence number."""
    if not parts:
        raise EpfError("its prices stand in no period. Download it again.")
    hours = dict(parts).get(60, pd.Series()).index
    kept = [part if minutes == 60 else part[~part.index.floor("h").isin(hours)] for minutes, part in parts]
    prices = pd.concat([part for part in kept if len(part)])
    dropped = sum(len(part) for _, part in parts) > len(prices)
    return prices, ["Where it has two resolutions for one day, the hourly auction is taken."] if dropped else []


def _period(period: Element, curve: str, field: str) -> tuple[int, pd.Series]:
    """Curve type A03 leaves out a point whose value repeats the one before."""
    resolution = _text(period, "resolution")
    minutes = _MINUTES.get(resolution)
    start, end = (pd.to_datetime(_text(period, f"timeInterval/{{*}}{edge}"), utc=True) for edge in ("start", "end"))
    if not minutes or not 0 < (end - start) / pd.Timedelta(minutes=minutes) <= _MAX_PERIOD_POINTS:
        raise ValueError(f"{start} to {end} at {resolution}")
    times = pd.date_range(start, end, freq=f"{minutes}min", inclusive="left", unit="ns")
    values = pd.Series(np.nan, times)
    points = period.findall("{*}Point")
    positions = np.array([int(_text(point, "position")) - 1 for point in points], dtype=int)
    amounts = np.array([float(_text(point, field)) for point in points])
    if (positions < 0).any() or np.isinf(amounts).any():
        raise ValueError("a position below 1 or an infinite value")
    values.iloc[positions] = amounts
    return minutes, values.ffill() if curve == "A03" else values
