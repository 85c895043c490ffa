"""What is probably wrong in data that can be read: stray times, impossible prices, and drivers that give them away."""

import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray
from epflib.data import meanings
from epflib.data.bidding_zones import BiddingZone
from epflib.data.grid import DAY_MINUTES, wall_minutes
from epflib.data.readers.clocks import as_minutes
from epflib.data.readers.reading import Reading, listing
from epflib.data.units import rounding_error
from epflib.errors import warning

_MOST_STRAYS_A_DAY = 3
_PLACEHOLDERS = (0, -999, -9999, 9999, 99999)
_SHORTEST_DAY_MINUTES = 23 * 60
# Against the price's change since the day before: LEAR's forecasts of Germany correlate at 0.78 and leave half of it
# unexplained; forecasts of load and wind correlate at up to 0.65.
_TOO_CORRELATED, _TOO_CORRELATED_IF_PHYSICAL = 0.93, 0.98
_TOO_LITTLE_LEFT = 0.3
_TOO_OFTEN_EQUAL = 0.1
_FEWEST_DAYS, _FEWEST_HOURS = 7, 12
# The highest price a MWh that any auction in a currency has allowed, rounded up.
_CAPS = {"EUR": 5000, "CHF": 5000, "GBP": 6000, "USD": 10_000, "CAD": 10_000, "AUD": 25_000}
_FAR_BEYOND = 1.5
# In another or an unknown currency, the cap is at least this many typical prices.
_CAP_IN_TYPICAL_PRICES = 100
_LEAST_LOAD_MW = 200
_OTHER_UNIT = 100
_LOAD_PEAK_OVER_TROUGH = 4
_FIRST_COUPLED_QUARTER_HOUR = pd.Timestamp("2025-10-01")


def without_strays(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Leave out a few prices between a day's regular periods, which would make every period shorter."""
    priced = table["price"].notna().to_numpy()
    day, minute = np.divmod(wall_minutes(table.index), DAY_MINUTES)
    day -= day.min()
    stray = np.zeros(len(table), dtype=bool)
    for step in (60, 30, 15):
        between = priced & (minute % step > 0)
        odd, regular = (np.bincount(day, rows)[day] for rows in (between, priced & ~between))
        stray |= between & (odd <= _MOST_STRAYS_A_DAY) & (regular > 0.7 * DAY_MINUTES / step) & (minute % 5 == 0)
    if stray.any():
        first = f"{table.index[stray][0]:%Y-%m-%d %H:%M}"
        notes.append(warning(f"Prices between the regular periods are left out: {stray.sum()}, the first at {first}."))
    return table[~stray]


def without_placeholders(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Take a whole day of zeros as missing. Amid other zero prices it may be real, and is only pointed out."""
    prices = table["price"].dropna()
    values, minutes = prices.to_numpy(), as_minutes(prices.index)
    firsts = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    lasts = np.append(firsts[1:], len(values)) - 1
    lengths, step = lasts - firsts + 1, np.minimum(minutes[lasts] - minutes[lasts - 1], 60)
    suspect = (lengths * step >= _SHORTEST_DAY_MINUTES) & np.isin(values[firsts], _PLACEHOLDERS)
    in_run = np.repeat(suspect, lengths)
    missing = in_run.copy()
    for first, last in zip(firsts[suspect], lasts[suspect]):
        near = (minutes > minutes[first] - 2 * DAY_MINUTES) & (minutes < minutes[last] + 2 * DAY_MINUTES)
        if values[first] == 0 and last < len(values) - 1 and (near & ~in_run & (values == 0)).sum() >= 3:
            missing[first : last + 1] = False
    verdicts = {"are taken as placeholders, and left out": missing, "may be placeholders": in_run & ~missing}
    for verdict, rows in verdicts.items():
        if len(found := prices[rows]):
            span = f"between {found.index[0]:%Y-%m-%d} and {found.index[-1]:%Y-%m-%d}"
            what = f"{len(found)} prices of {found.iloc[0]:g} that fill whole days {span}"
            notes.append(warning(f"{what} {verdict}. Check those days at the source."))
    return table.assign(price=prices[~missing]).dropna(how="all") if missing.any() else table


def looks_like_load(values: FloatArray) -> bool:
    """Is it large and steady? Load never nears zero and has no spikes."""
    if values.max(initial=0) <= _LEAST_LOAD_MW:
        return False
    low, middle, high = np.quantile(values, [0.02, 0.5, 0.98])
    return bool(middle > _LEAST_LOAD_MW and high < _LOAD_PEAK_OVER_TROUGH * low)


def are_exaas(prices: pd.Series, zone: BiddingZone | None) -> bool:
    """Are they German or Austrian, and vary within the hour from before the coupled auction had quarter-hours?"""
    if not zone or zone.country not in ("DE", "AT"):
        return False
    earlier = prices[prices.index.tz_localize(None) < _FIRST_COUPLED_QUARTER_HOUR]
    return bool((earlier.groupby(as_minutes(earlier.index) // 60).nunique() > 1).sum() >= _FEWEST_HOURS)


def _ends_in_a_copy(prices: pd.Series) -> bool:
    """Does the last day repeat the one before? A tariff may: it has few steps, or is the same on every day."""
    day, minute = np.divmod(wall_minutes(prices.index), DAY_MINUTES)
    before = prices.groupby(DAY_MINUTES * day + minute).first().reindex(DAY_MINUTES * (day - 1) + minute).to_numpy()
    copied, last = prices.to_numpy() == before, day == day[-1]
    steps = prices[last].diff().round(6).nunique()
    is_tariff = steps < _FEWEST_HOURS or (np.ptp(day) > 1 and copied[~np.isnan(before)].all())
    return bool(copied[last].all() and not is_tariff)


def doubts(prices: pd.Series, read: Reading) -> list[str]:
    """Warnings if what was `read` seems to be no price at all, or has values that its auction cannot have set."""
    found = []
    unnamed = not read.unit and not meanings.is_price(f"{read.series} {read.about}")
    if unnamed and (meanings.is_physical(read.about) or looks_like_load(prices.to_numpy())):
        found.append(
            f"{read.series!r} is read as the price, though it looks like load or the like. Check the download."
        )
    if not read.auction and are_exaas(prices, read.zone):
        found.append(
            "Prices before October 2025 vary within the hour, so they are EXAA's of 10:15 and not those of the "
            "coupled auction at noon. For that, download the hourly prices, or sequence 1."
        )
    if _ends_in_a_copy(prices.tail(3000)):
        found.append(
            f"The last day, {prices.index[-1]:%Y-%m-%d}, repeats the day before in every price. If that is a "
            "placeholder, take it out."
        )
    in_euros = not read.unit and read.zone and read.zone.eic
    unknown = max(_CAPS["EUR"] if in_euros else max(_CAPS.values()), _CAP_IN_TYPICAL_PRICES * prices.median())
    cap = _CAPS.get((read.unit or "").removesuffix("/MWh"), unknown)
    # No floor is below minus a fifth of the cap.
    if len(beyond := prices[~prices.between(-_FAR_BEYOND * cap / 5, _FAR_BEYOND * cap)]):
        first = f"the first {beyond.iloc[0]:g} at {beyond.index[0]:%Y-%m-%d %H:%M}"
        found.append(
            f"Prices far beyond the market's limits are kept: {len(beyond)}, {first}. Look for a lost decimal mark."
        )
    return list(map(warning, found))


def guesses(readings: list[Reading]) -> list[str]:
    """A warning for each guess about time, with the files that it was made for."""
    files: dict[str, dict[str, None]] = {}
    for reading in readings:
        for guess in reading.guesses:
            files.setdefault(guess, {})[reading.file] = None
    return [warning(f"{listing(names, 3)}: {guess}") for guess, names in files.items()]


class Peak(NamedTuple):
    """The largest `size` of the values under a `heading` in a `file`, and the `first` time there."""

    first: pd.Timestamp
    file: str
    heading: str
    size: float


def peaks_beside_prices(readings: list[Reading]) -> dict[str, list[Peak]]:
    """For each driver that stands beside the prices, its peak in each file."""
    peaks = defaultdict(list)
    for reading in readings:
        for heading in reading.table.columns.drop("price"):
            sizes = np.nan_to_num(np.abs(reading.table[heading].to_numpy()))
            for file, _, rows in reading.by_file():
                if len(sizes[rows]):
                    first = reading.table.index[rows.start].tz_localize(None)
                    peaks[heading].append(Peak(first, file, heading, sizes[rows].max()))
    return peaks


def changes_of_unit(drivers: dict[str, list[Peak]]) -> list[str]:
    """A warning where a driver's file has values of another order than the one before. Weather, such as rain, may."""
    found, by_subject = {}, defaultdict[str, list[Peak]](list)
    for name in (name for name in drivers if meanings.subject(name) != "weather"):
        by_subject[re.sub(r"(?i)[kmg]wh?", "", name)] += drivers[name]
    for subject, peaks in by_subject.items():
        for one, other in pairwise(sorted(peaks, key=lambda peak: peak.first.tz_localize(None))):
            smaller, larger = sorted([one.size, other.size])
            if one.file != other.file and larger > _OTHER_UNIT * smaller > 0:
                found[subject] = (
                    f"{one.heading!r} reaches {one.size:g} in {one.file} and {other.size:g} in {other.file}"
                )
    return [warning(f"{change}. If its unit changes, convert one of them.") for change in found.values()]


def gives_price_away(name: str, driver: FloatArray, prices: FloatArray) -> bool:
    """Does a driver follow the same day's prices more closely than any forecast can? Both are days by periods."""
    own, theirs = np.diff(driver, axis=0), np.diff(prices, axis=0)
    known = ~np.isnan(own + theirs)
    if known.any(axis=1).sum() < _FEWEST_DAYS or not theirs[known].any():
        return False
    gaps, priced = np.abs(driver - prices)[1:][known], prices[1:][known] != 0
    if np.mean((gaps < rounding_error(prices)) & priced) > _TOO_OFTEN_EQUAL:
        return True
    if np.median(gaps) < _TOO_LITTLE_LEFT * np.median(np.abs(theirs[known])):
        return True
    ranks = pd.DataFrame({"own": own[known], "theirs": theirs[known]}).round(6).rank()
    limit = _TOO_CORRELATED_IF_PHYSICAL if meanings.is_physical(name) else _TOO_CORRELATED
    return bool(abs(ranks.corr().iloc[0, 1]) > limit)
