"""The steps from a user's files to a market."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import pandas as pd

from epflib.data.joining import naming, other_prices, prices, suspects
from epflib.data.joining.drivers import with_drivers
from epflib.data.joining.duplicates import merge_duplicates
from epflib.data.joining.evidence import with_settled_timings, without_marks
from epflib.data.joining.opening import Source
from epflib.data.joining.sorting import SortedFiles
from epflib.data.market import Market, build_market
from epflib.data.readers.reading import Options, Reading, listing
from epflib.data.timetable import EARLY_AUCTIONS, Evidence, settle_auction
from epflib.data.units import currency_of
from epflib.errors import EpfError


def assemble(name: str, sources: Iterable[Source], options: Options, country: str | None) -> Market:
    """Join the prices, cut them into auction days, and add the drivers. All that is open is asked in one error."""
    files, notes = SortedFiles(sources, options), options.notes
    readings = prices.one_series(other_prices.without_early(files.prices, options), options)
    zone = naming.zone_of_market(readings, options, country)
    unit = next((reading.unit for reading in readings if reading.unit), None)
    readings, drivers = prices.apart_from_issues(readings)
    table = prices.stacked(name, readings)
    clock = table.index.tz and str(table.index.tz)
    drivers += files.drivers(zone, clock)
    _check_columns(name, files.prices, readings + drivers, options)
    try:
        table = merge_duplicates(table, readings, options)
        prices.check_times(name, table)
        insisted = bool(options.tz) and all(reading.clock_stated for reading in readings + drivers)
        is_exaa = partial(other_prices.may_be_exaas, readings)
        auction, on_the_day = settle_auction(table.index, zone, country, is_exaa, insisted, bool(options.tz))
        notes += on_the_day
        table = suspects.without_strays(table.tz_convert(auction.clock) if auction.clock else table, notes)
        table = suspects.without_placeholders(table, notes)
        prices.check_times(name, table)
        prices.check_starts(name, table)
        notes += suspects.doubts(table["price"].dropna(), replace(readings[0], unit=unit, zone=auction.zone))
        notes += suspects.changes_of_unit(suspects.peaks_beside_prices(readings))

        table, days_late = with_drivers(table, drivers, auction, zone, options)
        named = other_prices.named_by_known(files, list(table)[1:], clock)
        table, _ = with_drivers(table, named, auction, zone, options)
        early = other_prices.early_prices(table, files, auction, unit, clock)
    finally:
        _ask(name, readings, options)  # also in place of a failure, which a guess may have caused
    in_table = [name for name in early if name in table]
    options.former_names.update(
        {f"early {one.title} price": one.name for one in EARLY_AUCTIONS if one.name in in_table}
    )
    if early:
        table = table.reindex(table.index.union(pd.DataFrame(early).index)).assign(**early)
    table, written = without_marks(table)
    if unit and not any(reading.energy_stated for reading in readings if reading.unit):
        unit = currency_of(unit)

    read = [
        f"Format: {listing(dict.fromkeys(reading.format for reading in readings))}.",
        f"Series: {'; '.join(dict.fromkeys(reading.series for reading in readings))}.",
        *(note for reading in readings + drivers for note in reading.notes),
        *suspects.guesses(readings + drivers),
    ]
    holidays, notes = country or (zone.holidays if zone else None), list(dict.fromkeys([*read, *notes]))
    market = build_market(table, name=name, unit=unit or "price units", country=holidays, notes=notes)
    market = replace(market, zone=zone.code if zone else None, table=market.table.dropna(how="all"), _auction=auction)
    market = replace(market, _former_names=options.former_names)
    evidence = Evidence(
        options.known, written, early, days_late=days_late, zone=auction.zone, in_table=in_table, auction=auction
    )
    return with_settled_timings(market, evidence)


def _check_columns(name: str, offered: list[Reading], used: list[Reading], options: Options) -> None:
    for wanted in options.columns:
        if not any(wanted in reading.answers for reading in used):
            choices = dict.fromkeys(
                choice for reading in offered for choice in [reading.sheet, *reading.choices] if choice
            )
            raise EpfError(
                f"{name}: no single column of numbers, series or currency is called {wanted!r}. "
                f"Give --column one of: {listing(choices)}."
            )


def _ask(name: str, readings: list[Reading], options: Options) -> None:
    """Raise one error with the first question on each topic, under the name of the file that raised it."""
    by_topic: dict[str, tuple[str, str]] = {}
    for file, questions in [*((reading.file, reading.questions) for reading in readings), (name, options.questions)]:
        for topic, question in questions.items():
            by_topic.setdefault(topic, (file, question))
    message, named = "", None
    for file, question in by_topic.values():
        message += f" Also, {question}" if named and file in (named, name) else f" {file}: {question}"
        named = file
    if message:
        raise EpfError(message.strip()) from None
