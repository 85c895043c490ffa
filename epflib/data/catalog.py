"""The named data sets."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from epflib.data import datasets
from epflib.data.market import Market, build_market


@dataclass(frozen=True)
class DataSet:
    """A catalog entry. Columns that end in `_forecast` are known a day ahead; the others are outcomes."""

    summary: str
    source: str
    read: Callable[[], pd.DataFrame]
    unit: str
    country: str
    stand_ins: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def _lago(code: str, summary: str, unit: str, country: str) -> DataSet:
    source = "Lago, Marcjasz, De Schutter and Weron 2021"
    return DataSet(f"Open benchmark: {summary}", source, partial(datasets.lago, code), unit, country)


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
    "spain-2011-2013": DataSet("Spain 2011-2013, with demand", "OMIE; REE", datasets.spain_2011_2013, "EUR/MWh", "ES"),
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
}


def load_dataset(name: str) -> Market:
    """Read a data set by its catalog name."""
    entry = CATALOG[name]
    table = entry.read()
    return build_market(
        table,
        name=name,
        unit=entry.unit,
        country=entry.country,
        lags={column: 0 for column in table if column.endswith("_forecast")},
        stand_ins=entry.stand_ins,
        notes=(f"Source: {entry.source}.", *entry.notes),
    )
