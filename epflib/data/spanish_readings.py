"""Spain's demand and generation in 2012 and 2013, in MW, as the grid operator REE read them on each hour."""

import json

import pandas as pd

from epflib.data.datasets import spanish_prices
from epflib.data.pinned import read_archive

# The last days of 2011 give the first days of 2012 their values of a week earlier.
_DAYS = pd.date_range("2011-12-20", "2013-12-31").strftime("%Y-%m-%d")
_KINDS = ("generation_demand", "forecast_programmed")
_COLUMNS = {
    "demand": ["demand"],
    "demand_forecast": ["forecast"],
    "wind_forecast": ["eolic"],
    "wind_generation": ["eolic"],
    "hydro_generation": ["hydroelectric"],
    # Until 2013-07-24 the operator counted solar power as `autoproduction`, so only their sum is one series.
    "solar_and_cogeneration": ["solar", "autoproduction"],
    "coal_generation": ["coal"],
    "nuclear_generation": ["nuclear"],
    "gas_generation": ["combined_cycle"],
}


def _file(kind: str, day: str) -> str:
    return f"data/{kind}_{day}.json"


def _on_the_hour(files: dict[str, bytes], kind: str) -> pd.DataFrame:
    """Each file's own day, since it overlaps its neighbours. Autumn's hours `2A` and `2B` are averaged."""
    readings = pd.DataFrame(
        reading
        for day in _DAYS
        for reading in json.loads(files[_file(kind, day)])
        if reading["timestamp"].startswith(day) and reading["timestamp"].endswith(":00")
    )
    stamps = readings.pop("timestamp").str.replace("2[AB]", "02", regex=True)
    return readings.groupby(pd.to_datetime(stamps, format="%Y-%m-%d %H:%M")).mean()


def spain_2012_2013() -> pd.DataFrame:
    """OMIE's prices with REE's readings. The measured wind power also serves as its forecast."""
    files = read_archive("spain/ree_demanda.zip", [_file(kind, day) for kind in _KINDS for day in _DAYS])
    readings = pd.concat([_on_the_hour(files, kind) for kind in _KINDS], axis=1, sort=True)
    drivers = {name: readings[parts].sum(axis=1, skipna=False) for name, parts in _COLUMNS.items()}
    return spanish_prices().loc[_DAYS[0] :].assign(**drivers)
