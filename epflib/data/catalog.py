"""The named data sets."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from epflib.data import datasets
from epflib.data.german_forecasts import germany_2011_2012_forecasts
from epflib.data.market import Market, build_market, with_timings
from epflib.data.spanish_readings import spain_2012_2013
from epflib.data.timetable import Evidence, Timing, by_name, settle_timings


@dataclass(frozen=True)
class DataSet:
    """A catalog entry. Columns are outcomes unless they end in `_forecast` or are `also_known_ahead`."""

    summary: str
    source: str
    read: Callable[[], pd.DataFrame]
    unit: str
    country: str
    stand_ins: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    also_known_ahead: tuple[str, ...] = ()
    early: tuple[str, ...] = ()


def _lago(code: str, summary: str, unit: str, country: str) -> DataSet:
    source = "Lago, Marcjasz, De Schutter and Weron 2021"
    return DataSet(f"Open benchmark: {summary}", source, partial(datasets.lago, code), unit, country)


_LATE_FORECASTS = "Wind and solar forecasts count as known when bids close, but may be published after the auction."

# By their codes in the sources, which begin with the country whose holidays apply.
_ZONES = {
    "BE": "Belgium",
    "CH": "Switzerland",
    "DE": "Germany",
    "DK_1": "West Denmark",
    "ES": "Spain",
    "FI": "Finland",
    "FR": "France",
    "NL": "Netherlands",
    "NO_1": "South-east Norway",
    "NO_4": "North Norway",
    "PL": "Poland",
    "SE_1": "North Sweden",
    "SE_3": "Central Sweden",
}
EUROPE = {f"europe-{zone.replace('_', '').lower()}": zone for zone in _ZONES if zone != "PL"}
RECENT = {f"recent-{zone.replace('_', '').lower()}": zone for zone in _ZONES if zone != "CH"}


def _europe(zone: str) -> DataSet:
    notes = (
        "Times are Central European, with 24 rows on every day. The source filled gaps without a mark.",
        "A day on which a driver is constant counts as missing.",
        _LATE_FORECASTS,
        *(["Until September 2018 the zone includes Austria."] if zone == "DE" else []),
    )
    summary = f"{_ZONES[zone]} 2015 to mid-2023, with day-ahead forecasts"
    source = "ENTSO-E, compiled by K. Aliyon (CC0)"
    return DataSet(summary, source, partial(datasets.europe, zone), "EUR/MWh", zone[:2], notes=notes)


def _recent(zone: str) -> DataSet:
    summary = f"{_ZONES[zone]} 2022-2024, with day-ahead forecasts"
    source = "ENTSO-E, compiled by R. Yu et al. for PriceFM"
    notes = ("Times are Central European.", _LATE_FORECASTS)
    read = partial(datasets.recent, "DE_LU" if zone == "DE" else zone)
    return DataSet(summary, source, read, "EUR/MWh", zone[:2], notes=notes)


def _sebastian(code: str, place: str, *notes: str) -> DataSet:
    summary, source = f"{place} 2019 to May 2023, with two forecasts", "Sebastián et al., arXiv 2311.02610"
    return DataSet(summary, source, partial(datasets.sebastian, code), "EUR/MWh", code, notes=(_LATE_FORECASTS, *notes))


CATALOG = {
    "nl": DataSet(
        "Netherlands 2015-2024, with German generation 2017-2020 (bundled)",
        "ENTSO-E; Sandbag",
        datasets.netherlands,
        "EUR/MWh",
        "NL",
        ("demand_forecast", "wind_forecast", "solar_forecast"),
        ("Generation is Germany's, and its total stands for demand.",),
    ),
    "poland-day-ahead": DataSet(
        "Poland 2016-2019, day-ahead fixing I",
        "TGE",
        datasets.poland_day_ahead,
        "PLN/MWh",
        "PL",
        notes=("The source's stamps are one hour early and were moved.",),
    ),
    "poland-balancing": DataSet("Poland 2016-2019, imbalance price", "PSE", datasets.poland_balancing, "PLN/MWh", "PL"),
    "poland-2015": DataSet(
        "Poland 2015 to November 2016, day-ahead fixing I", "TGE", datasets.poland_2015, "PLN/MWh", "PL"
    ),
    "spain-2011-2013": DataSet("Spain 2011-2013, with demand", "OMIE; REE", datasets.spain_2011_2013, "EUR/MWh", "ES"),
    "spain-2012-2013": DataSet(
        "Spain 2012-2013, with demand and generation",
        "OMIE; REE, as saved by S. Mola",
        spain_2012_2013,
        "EUR/MWh",
        "ES",
        ("demand_forecast", "wind_forecast"),
        (
            "Drivers are the readings on the hour, in MW. The last twelve days of 2011 are included.",
            "The wind forecast is the measured wind power.",
            "The demand forecast is so close to the measured demand that it is probably a late update.",
        ),
    ),
    "spain-2015-2018": DataSet(
        "Spain 2015-2018, with demand, generation and weather",
        "ENTSO-E; REE; OpenWeather",
        datasets.spain_2015_2018,
        "EUR/MWh",
        "ES",
        ("wind_forecast", "temperature_forecast", "wind_speed_forecast"),
        (
            "Day and month were swapped back on days 1-12.",
            "The wind forecast is so close to the outcome that it is probably a late update.",
            "Weather is the observed mean of five cities, without repeated rows and winds over 35 m/s.",
        ),
    ),
    "germany-2011-2012": DataSet(
        "Germany 2011-2012, with wind, solar, fuels and allowances",
        "EPEX via Energinet; the German TSOs via TransiEnt",
        datasets.germany_2011_2012,
        "EUR/MWh",
        "DE",
        ("wind_forecast", "solar_forecast"),
        ("Fuel prices are of unstated origin; coal is in USD/t. The last quote is carried forward.",),
    ),
    "germany-2011-2012-forecasts": DataSet(
        "Germany 2011-2012, with day-ahead forecasts of wind and solar, fuels and allowances",
        "as germany-2011-2012; forecasts from 50Hertz, Amprion, and Rintamäki, Siddiqui and Salo 2017",
        germany_2011_2012_forecasts,
        "EUR/MWh",
        "DE",
        notes=(
            _LATE_FORECASTS,
            "Forecasts are means over 0-8, 8-20 and 20-24 h, in MW. Generation is a share of capacity.",
            "Those of 2011 and of six later days are two operators', scaled up with weights from January to June 2012.",
        ),
    ),
    "siberia": DataSet("Siberia 2017-2019", "ATS, via I. Chuchueva", datasets.siberia, "RUB/MWh", "RU"),
    "lago-np": _lago("NP", "Nord Pool 2013-2018", "EUR/MWh", "NO"),
    "lago-pjm": _lago("PJM", "PJM's ComEd zone 2013-2018", "USD/MWh", "US"),
    "lago-be": _lago("BE", "Belgium 2011-2016", "EUR/MWh", "BE"),
    "lago-fr": _lago("FR", "France 2011-2016", "EUR/MWh", "FR"),
    "lago-de": _lago("DE", "Germany 2012-2017", "EUR/MWh", "DE"),
    "gefcom2014": DataSet(
        "GEFCom2014 price track, 2011-2013",
        "Hong et al. 2016",
        datasets.gefcom2014,
        "USD/MWh",
        "US",
        notes=("The second 1:00 of 2013-03-10 is read as 2:00.",),
    ),
    "marcjasz-de": DataSet(
        "Germany 2015-2020, with two forecasts, fuels and allowances",
        "Marcjasz, Narajewski, Weron and Ziel 2023",
        datasets.marcjasz_germany,
        "EUR/MWh",
        "DE",
        notes=(_LATE_FORECASTS,),
    ),
    "sebastian-de": _sebastian("DE", "Germany"),
    "sebastian-es": _sebastian(
        "ES", "Spain", "Stamps are one hour late, and are kept so that the days are the authors' days."
    ),
    "finland-2024-2026": DataSet(
        "Finland 2024 to May 2026, in quarter-hours from October 2025",
        "ENTSO-E",
        datasets.finland_2024_2026,
        "EUR/MWh",
        "FI",
    ),
    "germany-lear-forecasts": DataSet(
        "Germany 2019-2023, with four published LEAR forecasts",
        "Lipiecki, Uniejewski and Weron 2024 (PostForecasts.jl, MIT)",
        datasets.germany_lear_forecasts,
        "EUR/MWh",
        "DE",
        also_known_ahead=datasets.LEAR_FORECASTS,
    ),
    "germany-2018-2026": DataSet(
        "Germany 2018 to February 2026, with day-ahead forecasts and the Swiss price",
        "Bundesnetzagentur, SMARD.de; the Swiss price until 2022 from ENTSO-E, compiled by K. Aliyon",
        datasets.germany_2018_2026,
        "EUR/MWh",
        "DE",
        notes=("Prices are hourly means from October 2025. Autumn days have 24 rows.",),
        early=("swiss_price",),
    ),
    "germany-2020-2025": DataSet(
        "Germany from December 2020 to June 2025, with day-ahead forecasts, EXAA's price and the Swiss one",
        "as germany-2018-2026; EXAA's price from ENTSO-E, until January 2025 as M. Mascarenhas et al. compiled it",
        datasets.germany_2020_2025,
        "EUR/MWh",
        "DE",
        notes=("EXAA's quarter-hours are averaged to hours. Autumn days have 24 rows.",),
        early=("exaa_price", "swiss_price"),
    ),
    **{name: _europe(zone) for name, zone in EUROPE.items()},
    **{name: _recent(zone) for name, zone in RECENT.items()},
}


def load_dataset(name: str) -> Market:
    """Read a data set by its catalog name."""
    entry = CATALOG[name]
    notes = (f"Source: {entry.source}.", *entry.notes)
    market = build_market(entry.read(), name=name, unit=entry.unit, country=entry.country, notes=notes)
    stated = {column: Timing(0) for column in entry.also_known_ahead}
    stated |= {column: by_name(column)._replace(stand_in=True) for column in entry.stand_ins}
    return with_timings(market, settle_timings(market.drivers, Evidence(written=stated, early=entry.early)))
