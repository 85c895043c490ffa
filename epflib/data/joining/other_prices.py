"""Prices in the files that are not the market's: those of earlier auctions, and what --known names.

This module finds them. Whether one is early for the market is for the timetable to say.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce

import pandas as pd

from epflib.data import meanings
from epflib.data.bidding_zones import BiddingZone, all_zones, find_zone, is_zone
from epflib.data.joining.drivers import with_drivers
from epflib.data.joining.prices import runs_beside, stacked
from epflib.data.joining.sorting import SortedFiles
from epflib.data.joining.suspects import are_exaas
from epflib.data.readers.reading import REAL_TIME, Options, Reading, find_name
from epflib.data.timetable import (
    EARLY_AUCTIONS,
    EXAA,
    SWISS,
    Auction,
    EarlyAuction,
    closes_after,
    early_auction_named,
)
from epflib.data.units import rounding_error, unit_in

# Another auction clears at the very same price now and then, but not in this share of the periods.
_TOO_OFTEN_EQUAL = 0.9
_USUAL_UNIT = "EUR/MWh"


def auction_of(reading: Reading, market_zone: BiddingZone | None = None) -> EarlyAuction | None:
    """The early auction whose prices these are, if any."""
    if reading.auction:
        return early_auction_named(reading.auction, reading.zone or market_zone)
    if reading.format == "ENTSO-E" and _looks_like_exaa(reading):  # its old layout has no sequences
        return EXAA
    if reading.zone and reading.zone.code == "CH":
        return SWISS
    return None


def may_be_exaas(readings: list[Reading], zone: BiddingZone | None) -> bool:
    """Are the market's own prices another auction's than that of noon, by their label or by their values?"""
    is_labelled = readings[0].auction not in ("", "intraday", REAL_TIME)
    return is_labelled or any(_looks_like_exaa(replace(reading, zone=zone)) for reading in readings)


def _looks_like_exaa(reading: Reading) -> bool:
    prices = reading.table["price"]
    states_its_sequence = "sequence" in reading.series.lower()
    has_parts_of_hours = prices.index.minute.any()
    return not states_its_sequence and has_parts_of_hours and are_exaas(prices.dropna(), reading.zone)


def without_early(readings: list[Reading], options: Options) -> list[Reading]:
    """Beside a later auction's prices, an early one's are not the market's unless --column says so."""
    zone = next((reading.zone for reading in readings if reading.zone), None)
    for early in reversed(EARLY_AUCTIONS):
        theirs, others = _split_off(early, readings, zone)
        if theirs and others and not _is_asked_for(early, options) and _gives_way(early, theirs, others):
            remedy = _way_to_choose(early, options)
            options.notes.append(f"The {early.title} prices are not taken as the market's; to forecast them, {remedy}.")
            readings = others
    return readings


def _way_to_choose(early: EarlyAuction, options: Options) -> str:
    if early == EXAA:
        return "give their files alone"
    return f"pick CH in place of {options.columns[0]}" if options.columns else "give --column CH"


def _split_off(
    early: EarlyAuction, readings: list[Reading], zone: BiddingZone | None
) -> tuple[list[Reading], list[Reading]]:
    """The readings of this auction, and the others."""
    theirs, others = [], []
    for reading in readings:
        if auction_of(reading, zone) == early:
            theirs.append(reading)
        else:
            others.append(reading)
    return theirs, others


def _is_asked_for(early: EarlyAuction, options: Options) -> bool:
    zones = [zone.code for zone in map(find_zone, options.columns) if zone]
    return _first_named(early, [*options.columns, *zones]) is not None


def _gives_way(early: EarlyAuction, theirs: list[Reading], others: list[Reading]) -> bool:
    """Are the `others` the prices of a later auction, and not just more of the early one's?"""
    zones = [reading.zone for reading in others if reading.zone]
    if zones:
        return all(closes_after(zone, early) for zone in zones)
    have_it_as_driver = any(name.startswith(early.name) for reading in others for name in reading.table)
    return have_it_as_driver or runs_beside(theirs, others)


def named_by_known(files: SortedFiles, drivers: list[str], clock: str | None) -> list[Reading]:
    """A driver for each name given to --known that is none of the `drivers` yet."""
    readings = []
    for wanted in files.options.known:
        if find_name(wanted, drivers):
            continue
        found = files.other_series(partial(find_name, wanted), clock)
        if found:
            series = found[-1].series
            readings.append(_as_driver(found, f"{series} price" if is_zone(series) else series))
    return readings


def early_prices(
    table: pd.DataFrame, files: SortedFiles, auction: Auction, unit: str | None, clock: str | None
) -> dict[str, pd.Series]:
    """On the table's periods and in its `unit`, the price of each auction that closes before the market's.

    Each has its auction's name, and is meant to replace a column of that name.
    """
    search = _Search(table, files, auction, unit, clock)
    prices = {}
    for early in EARLY_AUCTIONS:
        if (values := search.early_price(early)) is not None:
            prices[early.name] = values
    return prices


@dataclass
class _Search:
    """Looks for early prices in the market's `table` and in the other `files`."""

    table: pd.DataFrame
    files: SortedFiles
    auction: Auction
    unit: str | None
    clock: str | None

    def early_price(self, early: EarlyAuction) -> pd.Series | None:
        """That auction's price, for the periods whose bidders could know it."""
        if self._user_times_its_column(early):
            return None
        if not self.auction.comes_after(early):
            self._explain_column(early, self._why_not_before(early))
            return None
        values = self._find(early)
        if values is None:
            self._explain_column(early, "the market's prices are not in EUR/MWh")
            return None
        if _is_a_copy(values, self.table["price"]):
            self.files.options.warn(f"The {early.title} prices equal the market's, so they do not count as early.")
            return None
        return self._only_when_early(early, values)

    def _user_times_its_column(self, early: EarlyAuction) -> bool:
        drivers = list(self.table)[1:]
        return any(find_name(wanted, drivers) == early.name for wanted in self.files.options.known)

    def _why_not_before(self, early: EarlyAuction) -> str:
        if self.auction.rules_out(early):
            return "it is not out when the market's own bids close"
        return f"the market's auction is unknown. If it closes after {early.closes}, give --known {early.name}=0"

    def _explain_column(self, early: EarlyAuction, reason: str) -> None:
        if early.name in self.table:
            self.files.options.notes.append(f"{early.name!r} does not count as an early price, since {reason}.")

    def _find(self, early: EarlyAuction) -> pd.Series | None:
        """From a column of its very name; what that lacks, from the price files or a column that is headed like it."""
        columns = {heading: column for heading, column in self.table.items() if self._stands_for(early, heading)}
        own_column = columns.pop(early.name, None)
        like_column = next(iter(columns.values()), None)
        found = [values for values in (own_column, self._in_files(early), like_column) if values is not None]
        return reduce(pd.Series.combine_first, found) if found else None

    def _in_files(self, early: EarlyAuction) -> pd.Series | None:
        offered = self.files.other_series(partial(_first_named, early), self.clock)
        if not offered:  # no label names it, but its values may tell
            offered = [reading for reading in self.files.prices if not reading.questions]
        theirs, _ = _split_off(early, offered, self.auction.zone)
        theirs = [reading for reading in theirs if self._is_our_unit(reading.unit)]
        if not theirs:
            return None
        driver = _as_driver(_of_one_zone(theirs, self.auction.zone), early.name)
        aligned, _ = with_drivers(self.table[["price"]], [driver], self.auction, None, self.files.options)
        return aligned.get(early.name)

    def _stands_for(self, early: EarlyAuction, heading: str) -> bool:
        """A bare "EXAA" heads a price, but a bare "CH" may head anything."""
        is_price = early == EXAA or meanings.is_price(heading)
        names_it = early_auction_named(heading, self.auction.zone) == early
        return names_it and is_price and self._is_our_unit(unit_in(heading))

    def _is_our_unit(self, unit: str | None) -> bool:
        return (unit or _USUAL_UNIT) == (self.unit or _USUAL_UNIT)

    def _only_when_early(self, early: EarlyAuction, values: pd.Series) -> pd.Series | None:
        in_time = self.auction.came_after(early, values.index)
        if (former := self.auction.former) and values[~in_time].count():
            self.files.options.notes.append(
                f"For delivery before {former.before}, bids closed at {former.closes}, so the {early.title} price "
                "of those days was not early, and is left out."
            )
        return values.where(in_time) if values[in_time].count() else None


def _first_named(early: EarlyAuction, names: Sequence[str]) -> str | None:
    """The first label or heading that may stand for its price. A column of sequences can hold a bare number."""
    germany = all_zones()["DE-LU"]
    for name in names:
        spelt_out = "Sequence 2" if name == "2" else name
        if early_auction_named(spelt_out, germany) == early:
            return name
    return None


def _of_one_zone(readings: list[Reading], market_zone: BiddingZone | None) -> list[Reading]:
    """EXAA prices Germany and Austria: the market's own zone, or else the first."""
    zones = [reading.zone for reading in readings if reading.zone]
    if not zones:
        return readings
    own = [zone for zone in zones if market_zone and zone.continues(market_zone)]
    chosen = own[0] if own else zones[0]
    return [reading for reading in readings if reading.zone is None or reading.zone.continues(chosen)]


def _is_a_copy(values: pd.Series, prices: pd.Series) -> bool:
    gaps = (values - prices).dropna().abs()
    return len(gaps) > 0 and bool((gaps < rounding_error(prices)).mean() > _TOO_OFTEN_EQUAL)


def _as_driver(readings: list[Reading], name: str) -> Reading:
    """Their prices as one driver, in the unit of the last. Where they overlap, the later holds."""
    last = readings[-1]
    in_one_unit = [reading for reading in readings if reading.unit == last.unit]
    values = stacked(last.file, in_one_unit)["price"].groupby(level=0).last()
    return replace(last, table=values.to_frame(name), zone=None, about="", notes=[], shares=())
