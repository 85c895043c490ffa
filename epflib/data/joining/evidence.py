"""What a user's files and options tell of the drivers' timing, put before the timetable."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import pandas as pd

from epflib.data import meanings, words
from epflib.data.bidding_zones import BiddingZone
from epflib.data.converted import read_heading
from epflib.data.joining.alignment import are_rivals
from epflib.data.joining.suspects import gives_price_away
from epflib.data.market import Market, with_timings
from epflib.data.readers.reading import find_name, listing
from epflib.data.timetable import Evidence, Timing, early_auction_named, settle_timings
from epflib.errors import EpfError, unknown_name, warning


def without_marks(table: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, Timing]]:
    """The table under its drivers' own names, and the timings that `epf convert` wrote. A download may continue one."""
    written: dict[str, Timing] = {}
    for heading in list(table):
        if stated := read_heading(heading):
            name, timing = stated
            if name in ("price", *written) or (name in table and are_rivals(table[name], table[heading])):
                name = heading
            elif name in table:
                table[heading] = table.pop(name).fillna(table[heading])
            table, written[name] = table.rename(columns={heading: name}), timing
    return table, written


def with_settled_timings(market: Market, evidence: Evidence) -> Market:
    """The market with each driver's timing, and with notes on what was assumed."""
    drivers, early, zone = market.drivers, evidence.early, evidence.zone
    known = {market._former_names.get(name, name): lag for name, lag in evidence.known.items()}
    lags = lags_by_name(known, [name for name in drivers if name not in early], early)
    evidence = replace(evidence, known=lags)
    too_close = [
        name
        for name, timing in settle_timings(drivers, evidence).items()
        if _poses_as_forecast(name, timing, zone) and gives_price_away(name, drivers[name].values, market.prices)
    ]
    timings = settle_timings(drivers, replace(evidence, too_close=too_close))
    notes = list(market.notes)
    for name in too_close:
        outcome = "Scores that use it are too good." if timings[name].lag == 0 else "It is taken as an outcome."
        notes.append(warning(f"Driver {name!r} follows the same day's price too closely to be a forecast. {outcome}"))
    if unused := _unnamed_forecasts(timings, decided={*lags, *evidence.written, *too_close, *evidence.days_late}):
        notes.append(
            f"These are not called forecasts, so they are outcomes and go unused by default: {listing(unused, 8)}. "
            "If they are day-ahead forecasts, put 'forecast' in their headings or their file's name; if they are also "
            f'out before the auction, give --known "{unused[0]}=0" and so on.'
        )
    return with_timings(replace(market, notes=tuple(notes)), timings)


def lags_by_name(known: Mapping[str, int], drivers: Collection[str], early: Collection[str]) -> dict[str, int]:
    """The user's lags under the full names of the series that they mean."""
    lags = {}
    for wanted, lag in known.items():
        if not (name := find_name(wanted, list(drivers)) or find_name(wanted, list(early))):
            raise unknown_name("driver", wanted, [*drivers, *early])
        if not isinstance(lag, int) or lag < 0:
            raise EpfError(f"The lag of {name!r} must be 0 (a day-ahead forecast) or more days, not {lag!r}.")
        lags[name] = lag
    return lags


def _poses_as_forecast(name: str, timing: Timing, zone: BiddingZone | None) -> bool:
    """An earlier auction's price does not: it may well be close to ours."""
    if timing.early or (timing.is_price and early_auction_named(name, zone)):
        return False
    says_so = words.FORECAST.occur_in(name) or (meanings.says_day_ahead(name) and not meanings.is_price(name))
    return timing.lag == 0 or says_so


def _unnamed_forecasts(timings: Mapping[str, Timing], decided: Collection[str]) -> list[str]:
    """Load, wind and sun that are called neither forecasts nor measurements, and have no forecast beside them.

    If no driver is known for any of these, names in a language that we do not know may stand for them.
    """
    forecast = {meanings.subject(name) for name, timing in timings.items() if timing.lag == 0 or timing.late}
    undecided = [
        name for name in timings if not (name in decided or meanings.denies_forecast(name) or meanings.is_price(name))
    ]
    if forecast or any(meanings.subject(name) in meanings.FORECAST_BY_OPERATORS for name in timings):
        return [name for name in undecided if meanings.subject(name) in meanings.FORECAST_BY_OPERATORS - forecast]
    return [name for name in undecided if not meanings.subject(name) and not meanings.zone_priced(name)]
