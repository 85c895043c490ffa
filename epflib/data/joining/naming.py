"""What names tell: the market's zone, and what a driver is.

A driver's name takes in what only its file said, so that it alone tells what it is and when it is known.
"""

import re
from functools import lru_cache

import pandas as pd

from epflib.data import meanings, words
from epflib.data.bidding_zones import CENTRAL_EUROPE, BiddingZone, all_zones, find_zone, is_zone
from epflib.data.calendars import country_code
from epflib.data.readers.layouts import GENERAL
from epflib.data.readers.reading import Options, Reading
from epflib.data.readers.sources import label_of
from epflib.data.words import key

# SMARD ends a heading with how its resolution came about, which differs between downloads of one series.
_RESOLUTION = re.compile(r" ?(original ?|berechnete |calculated )(aufl\w+|resolutions)$", re.I)
_WIND_AND_SOLAR = re.compile(r"wind[ _](and[ _])?solar", re.I)

# Europe's auctions, and UTC, keep clocks within two hours of Central Europe's.
_BEYOND_EUROPE = pd.Timedelta(hours=3)


def zone_of_market(readings: list[Reading], options: Options, country: str | None) -> BiddingZone | None:
    """The zone that the prices name, unless that is a mere name and the user says otherwise: ME may be Maine."""
    reading = next((reading for reading in reversed(readings) if reading.zone), None)
    if reading is None or reading.zone is None:
        return None
    zone = reading.zone
    objection = _option_beyond_europe(options.tz, country)
    if objection and _is_european(zone) and _is_mere_name(zone, reading):
        options.notes.append(f"The prices are not taken as those of {zone.code} in Europe, because of {objection}.")
        return None
    return zone


def _is_european(zone: BiddingZone) -> bool:
    return not _is_beyond_europe(zone.clock)


def _is_beyond_europe(clock: str) -> bool:
    midnight, in_europe = (pd.Timestamp("2024-01-15", tz=tz) for tz in (clock, CENTRAL_EUROPE))
    return bool(abs(midnight - in_europe) >= _BEYOND_EUROPE)


def _option_beyond_europe(tz: str | None, country: str | None) -> str | None:
    """The option by which the user places the market on another continent, if any."""
    if tz and _is_beyond_europe(tz):
        return f"--tz {tz}"
    overseas = {zone.country for zone in all_zones().values() if not _is_european(zone)}
    if country and country_code(country) in overseas:
        return f"--country {country}"
    return None


def _is_mere_name(zone: BiddingZone, reading: Reading) -> bool:
    """An operator's own file is more than a name, and so is a code that only a bidding zone has, such as DK1."""
    if reading.format != GENERAL.name:
        return False
    codes = [code for code in (zone.code, *zone.eic.split()) if not code.isalpha()]
    return not any(key(code) in key(f"{reading.series} {reading.about}") for code in codes)


def driver_name(heading: str, reading: Reading, market_zone: BiddingZone | None, *, issued_ahead: bool) -> str:
    """The heading, with the subject, the timing and a foreign zone where it lacks them."""
    name = _RESOLUTION.sub("", heading)
    if meanings.is_vague(name) or is_zone(name):
        name = f"{_subject_of_file(reading)} {name}".strip()
    name = f"{name} {_timing(name, reading, issued_ahead)}".strip()
    zone = reading.zone
    if zone and market_zone and not zone.continues(market_zone) and not find_zone(name):
        name = f"{name} {zone.code}"
    return name


def _subject_of_file(reading: Reading) -> str:
    """ENTSO-E names each file of wind or of solar after both, and then after the one that it holds."""
    what = meanings.subject(_WIND_AND_SOLAR.sub("", reading.about, count=1))
    return what if what and what != "weather" else kind_of(reading.file)


def _timing(name: str, reading: Reading, issued_ahead: bool) -> str:
    about = re.sub(r"(?i)\b(location|station)[ _]id\b", "", reading.about)  # no intraday "ID"
    if meanings.denies_forecast(name):
        return ""
    if words.LATE.occur_in(about) and not meanings.says_day_ahead(f"{name} {about}"):
        return "intraday"
    if words.ERROR.occur_in(label_of(reading.file)):
        return "error"
    # Where some headings say that they are forecasts, the others are not.
    if meanings.is_price(name) or any(map(meanings.is_forecast, [name, *reading.table])):
        return ""
    said = (
        issued_ahead
        or words.FORECAST.occur_in(about)
        or (meanings.says_day_ahead(about) and meanings.is_physical(name))
    )
    return "forecast" if said and not meanings.denies_forecast(about) and not meanings.is_price(about) else ""


@lru_cache(maxsize=4096)
def kind_of(file: str) -> str:
    """The words of a file's name, without the numbers that tell its downloads apart."""
    return " ".join(re.findall(r"[^\W\d_]+", label_of(file)))


def identity(name: str, reading: Reading) -> tuple[object, ...]:
    """What the pieces of one driver share. ENTSO-E's layouts have different headings for the same series."""
    what = meanings.subject(name)
    if (
        reading.format.startswith("ENTSO-E")
        and what in meanings.FORECAST_BY_OPERATORS
        and not words.DERIVED.occur_in(name)
    ):
        zone = find_zone(name) or reading.zone
        timing = meanings.is_forecast(name), words.MEASURED.occur_in(name)
        if any(timing):
            return what, timing, zone and (zone.formerly or zone.code)
    return (key(name),)
