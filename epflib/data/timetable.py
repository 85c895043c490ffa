"""What is known when: the market's auction, the auctions before it, and each driver's timing.

The readers gather evidence, and this module alone judges it. In doubt, the later reading holds.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib.arrays import BoolArray, IntArray
from epflib.data import meanings, words
from epflib.data.bidding_zones import CENTRAL_EUROPE, BiddingZone, all_zones, same_days, zone_with_clock
from epflib.data.calendars import country_code
from epflib.data.grid import wall_minutes
from epflib.data.history import OUTCOME_LAG
from epflib.errors import warning

# A bidder needs a quarter of an hour to forecast and to bid.
MINUTES_TO_BID = 15
# Regulation (EU) 543/2013 has the load forecast out two hours before bids close (art. 6), and the forecasts of
# generation, wind and sun by 18:00 (art. 14). Weather forecasts come all day.
_DUE_IN_TIME = ("load", "weather")
_ANY_PRICE = words.PLAIN_PRICE | words.Words("value, values, wert")
_EXAA_OR_SEQUENCE = re.compile(r"(?i)(exaa)|(seq(uence)?[ _]*)+2(?!\d)")


class EarlyAuction(NamedTuple):
    """An auction that `closes` before noon, Central European time. Its price becomes the driver `name`."""

    name: str
    title: str
    closes: str


# Other zones close early too, but we are not sure when, and Britain closed at noon until 2020.
EXAA, SWISS = EARLY_AUCTIONS = (
    EarlyAuction("exaa_price", "EXAA", "10:15"),
    EarlyAuction("swiss_price", "Swiss", "11:00"),
)


class FormerClosing(NamedTuple):
    """Bids for delivery `before` this day closed at another time than they do now."""

    closes: str
    before: str


# These four had an auction of their own, and joined that of noon on 17 June 2021, for delivery on the next day.
_FORMER_CLOSINGS = dict.fromkeys(("CZ", "SK", "HU", "RO"), FormerClosing("11:00", before="2021-06-18"))


@dataclass(frozen=True)
class Auction:
    """The market's own. Its days are cut at midnight on `clock`, and its bids `close` on the day before.

    All of a day's prices are set at once. Were a day cut elsewhere, some of them would stand in their own history.
    It has a `former` closing time if its prices run across a change of that time.
    """

    zone: BiddingZone | None
    clock: str | None
    closes: str
    former: FormerClosing | None = None

    @property
    def last_minute(self) -> int:
        """The last minute of the day before, on the clock of the zone's day, at which news still reaches a bid."""
        return _minute_of_day(self.closes) - MINUTES_TO_BID

    def last_minutes(self, delivery: pd.DatetimeIndex) -> IntArray:
        """The `last_minute` that held for each of these periods."""
        minutes = np.full(len(delivery), self.last_minute)
        if self.former:
            is_former = wall_minutes(delivery) < wall_minutes(pd.DatetimeIndex([self.former.before]))
            minutes[is_former] = _minute_of_day(self.former.closes) - MINUTES_TO_BID
        return minutes

    def comes_after(self, early: EarlyAuction) -> bool:
        """Can its bidders know the `early` auction's price, at least on its latest days?"""
        in_europe = self.zone is not None and same_days(self.zone.day, CENTRAL_EUROPE)
        return in_europe and _minute_of_day(early.closes) <= self.last_minute

    def came_after(self, early: EarlyAuction, delivery: pd.DatetimeIndex) -> BoolArray:
        """For which of these periods could its bidders know the `early` auction's price?"""
        return self.comes_after(early) & (_minute_of_day(early.closes) <= self.last_minutes(delivery))

    def rules_out(self, early: EarlyAuction) -> bool:
        """Is it certain that its bidders cannot know that price? Of an auction in an unknown zone, it seldom is."""
        closes_too_soon = _minute_of_day(early.closes) > self.last_minute
        return not self.comes_after(early) if self.zone else closes_too_soon


def closes_after(zone: BiddingZone, early: EarlyAuction) -> bool:
    """Does the zone's main auction, as it is held today, come after the `early` one?"""
    return Auction(zone, zone.day, zone.closes).comes_after(early)


def _minute_of_day(time: str) -> int:
    return pd.Timedelta(f"{time}:00").seconds // 60


def settle_auction(
    times: pd.DatetimeIndex,
    zone: BiddingZone | None,
    country: str | None,
    is_exaa: Callable[..., bool],
    insisted: bool,
    tz_given: bool = False,
) -> tuple[Auction, list[str]]:
    """The auction of prices at `times`, by the `zone` that they name, else the `country`, else their clock; and notes.

    `is_exaa` tells whether they would be EXAA's, were they of a given zone.
    The user has `insisted` on that clock if the file tells its own, so that --tz cannot just name that.
    """
    code = country_code(country or "")
    # Only in Europe does a country tell the auction.
    zone = zone or next((zone for zone in all_zones().values() if zone.eic and zone.country == code), None)
    day, notes = _clock_of_day(times, zone, insisted)
    if day == "UTC" and not insisted:
        notes.append(f"Days are taken in UTC. To forecast the market's own days, {_way_out_of_utc(tz_given)}.")
    zone = zone or zone_with_clock(str(times.tz)) or zone_with_clock(day)
    if is_exaa(zone):
        return Auction(zone, day, EXAA.closes), notes
    if zone is None:
        return Auction(None, day, "12:00"), notes
    return _main_auction(zone, day, times), notes


def _main_auction(zone: BiddingZone, clock: str | None, times: pd.DatetimeIndex) -> Auction:
    """The zone's, with the closing time or times that held for prices at these `times`."""
    former = _FORMER_CLOSINGS.get(zone.code)
    first, last = (times.tz_convert(clock) if clock else times)[[0, -1]].strftime("%Y-%m-%d")
    if former is None or former.before <= first:
        return Auction(zone, clock, zone.closes)
    if last < former.before:
        return Auction(zone, clock, former.closes)
    return Auction(zone, clock, zone.closes, former)


def _way_out_of_utc(tz_given: bool) -> str:
    if tz_given:
        return "head the time column 'time (UTC)', and replace UTC after --tz by the market's zone"
    return "name its zone with --tz"


def _clock_of_day(times: pd.DatetimeIndex, zone: BiddingZone | None, insisted: bool) -> tuple[str | None, list[str]]:
    if times.tz is None:
        if not zone or same_days(zone.clock, zone.day):
            return None, []
        doubt = (
            f"{zone.code} trades the Central European day, and these times have no zone. If they are local, "
            f"give --tz {zone.clock}, or an hour of each auction is known to its own forecast."
        )
        return None, [warning(doubt)]
    clock, local = str(times.tz), zone_with_clock(str(times.tz))
    day, notes = local.day if local and not same_days(clock, local.day) else clock, []
    if zone and not same_days(day, zone.day):
        if insisted:
            notes.append(warning(f"{zone.code} trades the days of {zone.day}, not those of {day}. Leave out --tz."))
        else:
            day = zone.day
    elif clock.startswith(("UTC", "Etc/")) and not (local or insisted) and _are_central_european_days(times):
        day = CENTRAL_EUROPE
    if day != clock:
        notes.append(f"Days are cut as the auction trades them: at midnight in {day}, not in {clock}.")
    return day, notes


def _are_central_european_days(times: pd.DatetimeIndex) -> bool:
    first, last = times[[0, -1]].tz_convert(CENTRAL_EUROPE)
    return bool(first == first.normalize() and last.hour == 23)


def early_auction_named(name: str, zone: BiddingZone | None = None) -> EarlyAuction | None:
    """The auction whose price a heading or a label stands for, if it says no more. Its own zone overrules `zone`.

    >>> [early_auction_named(name).title for name in ("Schweiz [€/MWh]", "exaa_price", "DE-LU sequence 2")]
    ['Swiss', 'EXAA', 'EXAA']
    >>> [early_auction_named(name) for name in ("CH load", "EXAA volume", "PL sequence 2")]
    [None, None, None]
    """
    mark, rest = _EXAA_OR_SEQUENCE.search(name), _EXAA_OR_SEQUENCE.sub(" ", name)
    named = meanings.zone_priced(rest)
    if not mark:
        return SWISS if named and named.code == "CH" else None
    zone = named or zone
    is_exaa = mark[1] or (zone and zone.country in ("DE", "AT"))
    return EXAA if is_exaa and (named or _ANY_PRICE.make_up(rest)) else None


def auction_of_driver(name: str, zone: BiddingZone | None = None) -> EarlyAuction | None:
    """The same for a driver's name, which in older converted files may be "early Swiss price"."""
    return early_auction_named(name.removeprefix("early "), zone)


class Timing(NamedTuple):
    """When a series is known: the fields of its `Driver`, and whether it waits in `Market.early`.

    An early price with a lag is also a driver with that lag, until `Market.before_auction` puts it in that one's place.
    """

    lag: int = OUTCOME_LAG
    stand_in: bool = False
    late: bool = False
    is_price: bool = False
    early: bool = False


@dataclass(frozen=True)
class Evidence:
    """What tells of drivers' timing besides their names, from the strongest down.

    known: the lags that the user gives.
    written: what `epf convert` wrote, or the catalog states. If it `is_certain`, a shorter lag makes a stand-in.
    early: the prices of auctions that close before the market's. Those `in_table` are the user's own columns.
    too_close: those that follow the same day's price more closely than a forecast can.
    days_late: by how many days their times of issue miss the auction.
    zone: the auction's, which tells whose price "sequence 2" is.
    auction: the market's own, which need not be that of the market that `epf convert` wrote.
    """

    known: Mapping[str, int] = field(default_factory=dict)
    written: Mapping[str, Timing] = field(default_factory=dict)
    early: Collection[str] = ()
    too_close: Collection[str] = ()
    days_late: Mapping[str, int] = field(default_factory=dict)
    zone: BiddingZone | None = None
    is_certain: bool = False
    in_table: Collection[str] = ()
    auction: Auction | None = None


def settle_timings(names: Iterable[str], evidence: Evidence) -> dict[str, Timing]:
    """Each driver's timing, by the strongest evidence that there is of it. The user's holds before the auction too."""
    timings = {name: _without_the_user(name, evidence) for name in names}
    auctions = {name: auction_of_driver(name, evidence.zone) for name in timings}
    # An early price that the user names, under any of its names, is no longer kept for --before-auction.
    named = {auctions[name] for name in evidence.known} - {None}
    kept = {}
    for name, timing in timings.items():
        if not (timing.early and auctions[name] in named):
            kept[name] = timing
        elif timing.lag > 0:
            kept[name] = timing._replace(early=False)
    for name, lag in evidence.known.items():
        before = timings[name]
        stand_in = before.stand_in or (evidence.is_certain and lag < before.lag)
        is_price = before.is_price or is_zones_price(name) or auctions[name] == EXAA
        kept[name] = Timing(lag, stand_in, is_price=is_price and lag == 0)
    return kept


def _without_the_user(name: str, evidence: Evidence) -> Timing:
    # A download that goes on from a converted file may have been issued later.
    if name in evidence.written and evidence.written[name].lag >= evidence.days_late.get(name, 0):
        return _as_written(name, evidence)
    if name in evidence.early:
        return Timing(early=True) if name in evidence.in_table else Timing(0, is_price=True, early=True)
    if name in evidence.too_close:
        return Timing()
    if name in evidence.days_late:
        return Timing(evidence.days_late[name], late=evidence.days_late[name] == 1)
    return by_name(name)


def _as_written(name: str, evidence: Evidence) -> Timing:
    """A price was early for the market that was converted. It is an outcome for one that closes too soon."""
    timing, auction = evidence.written[name], evidence.auction
    early = auction_of_driver(name, evidence.zone)
    if timing.early and early and auction and auction.rules_out(early):
        return Timing()
    return timing


def by_name(name: str) -> Timing:
    """What a name alone tells. A forecast of an unexplained amount of power counts as late.

    >>> [by_name(f"{name} forecast").late for name in ("Load", "Wind onshore", "Residual load", "MWh", "Wind speed")]
    [False, True, True, True, False]
    """
    if not meanings.is_forecast(name):
        return Timing()
    return Timing(0, late=meanings.is_physical(name) and meanings.subject(name) not in _DUE_IN_TIME)


def is_zones_price(name: str) -> bool:
    """Does it name a zone's day-ahead price, and no more?"""
    return bool(meanings.zone_priced(name)) and meanings.is_price(name)
