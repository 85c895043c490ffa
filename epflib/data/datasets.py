"""One function a data set: read its source files and repair their known defects."""

from zipfile import ZipFile

import numpy as np
import pandas as pd

from epflib.data.pinned import fetch, pins
from epflib.files import ROOT


def netherlands() -> pd.DataFrame:
    """Dutch prices, German generation and the weekly allowance price."""

    def read(name: str) -> pd.DataFrame:
        table = pd.read_csv(ROOT / "data" / "bundled" / f"{name}.csv.xz", index_col="time")
        times = pd.to_datetime(table.index.str.removesuffix("Z"), format="%Y-%m-%dT%H:%M", utc=True)
        return table.set_axis(times).tz_convert("Europe/Amsterdam")

    generation = read("de_generation").add_suffix("_generation")
    table = read("nl_prices").join(generation.rename(columns={"total_generation": "demand"}))
    # A weekly value may average the week that it opens, so it is used only once that week is over.
    weekly = read("eua")["eua"].shift(freq="7D")
    return table.assign(
        eua_price=weekly.reindex(table.index, method="ffill", tolerance=pd.Timedelta(days=21)),
        demand_forecast=table["demand"],
        wind_forecast=table["wind_generation"],
        solar_forecast=table["solar_generation"],
    )


def poland_day_ahead() -> pd.DataFrame:
    """TGE fixing I. The source's stamps are an hour early, and it has one row for a repeated hour."""
    rows = pd.read_csv(fetch("poland/tge_day_ahead.csv"))
    stamps = pd.DatetimeIndex(pd.to_datetime(rows["date"], format="%d.%m.%Y %H:%M"))
    times = stamps.tz_localize("Europe/Warsaw", ambiguous=False, nonexistent="NaT") + pd.Timedelta(hours=1)
    table = pd.DataFrame({"price": rows["fixing_i_price"].to_numpy()}, times)
    return table[times.year <= 2019].dropna()


def poland_balancing() -> pd.DataFrame:
    """PSE's imbalance price. Hours run from 1 to 24, and a spring day has no hour 2."""
    files = [fetch(name) for name in pins() if name.startswith("poland/pse/")]
    rows = pd.concat([pd.read_csv(file, sep=";", decimal=",") for file in files], ignore_index=True)
    short_day = rows.groupby("Data")["Godzina"].transform("size") == 23
    hour = (rows["Godzina"] - 1).mask(short_day & (rows["Godzina"] == 3), 1)
    stamps = pd.DatetimeIndex(
        pd.to_datetime(rows["Data"].astype(str), format="%Y%m%d") + pd.to_timedelta(hour, unit="h")
    )
    return pd.DataFrame({"price": rows["CRO"].to_numpy()}, stamps.tz_localize("Europe/Warsaw", ambiguous=True))


def poland_2015() -> pd.DataFrame:
    """TGE fixing I. Hours run from 1 to 24 on every day. The source's other columns are unchecked, and left out."""
    rows = pd.read_csv(fetch("poland/polex_2015_2016.csv"), sep=";", dtype={"Date": str})
    times = pd.to_datetime(rows["Date"], format="%Y%m%d") + pd.to_timedelta(rows["hour"] - 1, unit="h")
    return pd.DataFrame({"price": rows["Price"].to_numpy()}, pd.DatetimeIndex(times))


def spanish_prices() -> pd.DataFrame:
    """OMIE's prices of 2011 to 2013, always 24 a day."""
    files = [fetch(f"spain/precios{year}.csv") for year in (2011, 2012, 2013)]
    return pd.concat(pd.read_csv(file, index_col="date", parse_dates=True) for file in files)


def spain_2011_2013() -> pd.DataFrame:
    """OMIE's prices with Spanish demand, whose hours run from 1 to 24."""
    table = spanish_prices()
    rows = pd.read_stata(fetch("spain/actual_demand.dta"))
    times = pd.to_datetime(rows[["year", "month", "day"]]) + pd.to_timedelta(rows["hour"] - 1, unit="h")
    return table.assign(demand=rows["actual_demand"].groupby(times).mean())


_SPANISH_COLUMNS = {
    "price": ["price day ahead"],
    "demand": ["total load actual"],
    "demand_forecast": ["total load forecast"],
    "wind_forecast": ["forecast wind onshore day ahead"],
    "solar_forecast": ["forecast solar day ahead"],
    "wind_generation": ["generation wind onshore"],
    "solar_generation": ["generation solar"],
    "hydro_generation": ["generation hydro water reservoir", "generation hydro run-of-river and poundage"],
    "coal_generation": ["generation fossil hard coal", "generation fossil brown coal/lignite"],
    "nuclear_generation": ["generation nuclear"],
    "gas_generation": ["generation fossil gas"],
}


def spain_2015_2018() -> pd.DataFrame:
    """Prices, generation and observed weather. In the energy file, day and month are swapped on days 1-12."""
    with ZipFile(fetch("spain/energy_weather_2015_2018.zip")) as archive:
        energy = pd.read_csv(archive.open("energy_dataset.csv"))
        weather = pd.read_csv(archive.open("weather_features.csv"))
    stamps = energy["time"].str[:19]
    swapped = stamps.str[:5] + stamps.str[8:10] + "-" + stamps.str[5:7] + stamps.str[10:]
    wall = pd.DatetimeIndex(swapped.where(stamps.str[8:10].astype(int) <= 12, stamps))
    table = pd.DataFrame({name: energy[c].sum(axis=1, skipna=False) for name, c in _SPANISH_COLUMNS.items()})
    table = table.set_axis(wall.tz_localize("Europe/Madrid", ambiguous=~wall.duplicated())).sort_index()

    weather = weather.drop_duplicates(["dt_iso", "city_name"])
    hour = pd.to_datetime(weather["dt_iso"], utc=True)
    plausible_wind = weather["wind_speed"].where(weather["wind_speed"] <= 35)
    return table.assign(
        temperature_forecast=weather["temp"].groupby(hour).mean() - 273.15,
        wind_speed_forecast=plausible_wind.groupby(hour).mean(),
    )


def germany_2011_2012() -> pd.DataFrame:
    """EPEX prices (newest first in the source), wind and solar as shares of capacity, and fuel prices."""
    rows = pd.read_csv(fetch("germany/elspot_de.csv"))
    times = pd.DatetimeIndex(pd.to_datetime(rows["HourUTC"], utc=True)).tz_convert("Europe/Berlin")
    table = pd.DataFrame({"price": rows["SpotPriceEUR"].to_numpy()}, times).sort_index().loc["2011":"2012"]
    for source in ("wind", "solar"):
        files = [fetch(f"germany/{source}_{year}.txt") for year in (2011, 2012)]
        quarters = np.concatenate([np.loadtxt(file, skiprows=2)[:, 1] for file in files])
        hours = pd.date_range("2011", periods=len(quarters) // 4, freq="h", tz="Europe/Berlin")
        table[f"{source}_forecast"] = pd.Series(quarters.reshape(-1, 4).mean(axis=1), hours)
    fuels = pd.read_csv(fetch("germany/fuels_eua.csv"), index_col="Date")
    fuels = fuels.set_axis(pd.to_datetime(fuels.index.astype(str), format="%Y%m%d")).sort_index()
    days = table.index.tz_localize(None).normalize()
    for name, column in {"coal_price": "Coal", "gas_price": "Gas", "eua_price": "eua12"}.items():
        table[name] = fuels[column].dropna().reindex(days, method="ffill").to_numpy()
    return table


def siberia() -> pd.DataFrame:
    """The Siberian zone of the Russian day-ahead market."""
    rows = pd.read_csv(fetch("russia/ues_day_ahead.csv"), index_col="timestep", parse_dates=True)
    return rows["UES_Siberia"].to_frame("price")


_LAGO_COLUMNS = {
    "NP": {"Price": "price", "Grid load forecast": "demand_forecast", "Wind power forecast": "wind_forecast"},
    "PJM": {
        "Zonal COMED price": "price",
        "System load forecast": "demand_forecast",
        "Zonal COMED load foecast": "zonal_demand_forecast",
    },
    "BE": {"OT": "price", "Generation forecast": "generation_forecast", "System load forecast": "demand_forecast"},
    "FR": {
        "Prices": "price",
        "Generation forecast": "generation_forecast",
        "System load forecast": "demand_forecast",
    },
    "DE": {"Price": "price", "Ampirion Load Forecast": "demand_forecast", "PV+Wind Forecast": "renewables_forecast"},
}


def lago(code: str) -> pd.DataFrame:
    """A market of the open benchmark. Columns go by name: the Belgian file has its price last."""
    rows = pd.read_csv(fetch(f"benchmark/{code}.csv"), index_col=0, skipinitialspace=True)
    columns = _LAGO_COLUMNS[code]
    return rows[list(columns)].rename(columns=columns).set_axis(pd.to_datetime(rows.index)).astype(float)


def lago_published(code: str) -> pd.DataFrame:
    """The benchmark authors' LEAR and DNN forecasts of the test days."""
    rows = pd.read_csv(fetch(f"benchmark/published_{code}.csv"), index_col=0, parse_dates=True)
    return rows.drop(columns="Real price")


def gefcom2014() -> pd.DataFrame:
    """The price track. One spring day has 1:00 twice and no 2:00; the last day's prices come separately."""

    def read(name: str) -> pd.DataFrame:
        rows = pd.read_csv(fetch(f"gefcom2014/{name}.csv"))
        stamps = pd.DatetimeIndex(pd.to_datetime(rows["timestamp"], format="%m%d%Y %H:%M"))
        return rows.set_axis(stamps + pd.to_timedelta(stamps.duplicated().astype(int), unit="h"))

    rows = read("task15")
    return pd.DataFrame(
        {
            "price": rows["Zonal Price"].fillna(read("task15_solution")["Zonal Price"]),
            "demand_forecast": rows["Forecasted Total Load"],
            "zonal_demand_forecast": rows["Forecasted Zonal Load"],
        }
    )


_EUROPEAN_COLUMNS = {
    "Price_DA": "price",
    "Load_DA": "demand_forecast",
    "Won_DA": "wind_forecast",
    "Woff_DA": "offshore_wind_forecast",
    "Sol_DA": "solar_forecast",
    "Load_AC": "demand",
}


def europe(file: str) -> pd.DataFrame:
    """A zone with its day-ahead forecasts. The source repeats one value where a series was not published.

    A demand of zero is a gap too. Scheduled generation is left out, since it is settled after the auction.
    """
    rows = pd.read_csv(fetch(f"europe/{file}.csv"), index_col=0)
    table = rows.filter(list(_EUROPEAN_COLUMNS)).rename(columns=_EUROPEAN_COLUMNS).astype(float)
    table.index = pd.to_datetime(rows.index, format="%m/%d/%Y %H:%M")
    drivers = table.drop(columns="price")
    by_day = drivers.groupby(drivers.index.normalize())
    published = drivers.where(by_day.transform("max") > by_day.transform("min"))
    demands = ["demand_forecast", "demand"]
    published[demands] = published[demands].where(published[demands] > 0)
    return table[["price"]].join(published.dropna(axis=1, how="all"))


_RECENT_COLUMNS = {
    "DA_price": "price",
    "Forecasted Load": "demand_forecast",
    "day_ahead_Wind Onshore": "wind_forecast",
    "day_ahead_Wind Offshore": "offshore_wind_forecast",
    "day_ahead_Solar": "solar_forecast",
}
# Recent series that are empty, zero or missing half the time.
_UNUSABLE = {
    "FR": ["offshore_wind_forecast"],
    "NO": ["offshore_wind_forecast", "solar_forecast"],
}


def recent(zone: str) -> pd.DataFrame:
    """A zone from 2022 to 2024, from a file for each month and kind of series. Quarter-hours are averaged."""
    names = {f"{zone}-{theirs}": ours for theirs, ours in _RECENT_COLUMNS.items()}

    def read(kind: str) -> pd.DataFrame:
        files = [fetch(file) for file in pins() if file.startswith(f"recent/Day-ahead_{kind}")]
        rows = pd.concat(pd.read_csv(file, usecols=lambda column: column in ("CET", *names)) for file in files)
        hours = pd.DatetimeIndex(pd.to_datetime(rows.pop("CET"), utc=True)).floor("h")
        return rows.groupby(hours).mean()

    table = read("price").join([read("load"), read("renewable")]).rename(columns=names)
    table = table.drop(columns=_UNUSABLE.get(zone[:2], []), errors="ignore")
    return table.dropna(axis=1, how="all").tz_convert("Europe/Brussels")


_SMARD_COLUMNS = {
    "price_eur_mwh": "price",
    "load_mwh": "demand_forecast",
    "gen_wind_onshore_mwh": "wind_forecast",
    "gen_wind_offshore_mwh": "offshore_wind_forecast",
    "gen_solar_mwh": "solar_forecast",
}


def germany_2018_2026() -> pd.DataFrame:
    """SMARD's prices and day-ahead forecasts, with the Swiss price from three files. A repeated hour has one row."""
    rows = pd.read_parquet(fetch("smard/smard_unified.parquet")).set_index("timestamp")
    table = rows[list(_SMARD_COLUMNS)].rename(columns=_SMARD_COLUMNS)

    def from_smard(file: str, heading: str, stamps: str, **numbers: str) -> pd.Series:
        prices = pd.read_csv(fetch(f"smard/{file}.csv"), sep=";", index_col=0, na_values="-", **numbers)
        return prices.filter(like=heading).iloc[:, 0].set_axis(pd.to_datetime(prices.index, format=stamps))

    parts = [
        europe("CH")["price"].loc[:"2022"],
        from_smard("Gro_handelspreise_202301010000_202501010000_Stunde", "Schweiz", "%d.%m.%Y %H:%M", decimal=","),
        from_smard("de_market_2024_2026", "Switzerland", "%b %d, %Y %I:%M %p", thousands=","),
    ]
    table["swiss_price"] = pd.concat(parts).groupby(level=0).first()
    return table.tz_localize("Europe/Berlin", ambiguous=np.ones(len(table), bool))


def germany_2020_2025() -> pd.DataFrame:
    """The same on the days that have EXAA's price: hourly means from one file, then sequence 2 of ENTSO-E's."""
    compiled = pd.read_csv(fetch("exaa/belgium_with_early_prices.csv"), index_col="Date")["Price_DE_LU_15min"]
    compiled.index = pd.to_datetime(compiled.index, format="%m/%d/%Y %H:%M", utc=True).tz_convert("Europe/Berlin")
    rows = pd.read_csv(fetch("exaa/de_lu_2025.csv")).query("Sequence == 'Sequence Sequence 2'")
    hours = pd.to_datetime(rows["MTU (CET/CEST)"].str[:13], format="%d/%m/%Y %H")
    earlier = compiled.groupby(compiled.index.tz_localize(None)).mean()
    exaa = earlier.combine_first(rows["Day-ahead Price (EUR/MWh)"].groupby(hours).mean())
    table = germany_2018_2026().loc["2020-12-02":"2025-06-21"]
    return table.assign(exaa_price=exaa.reindex(table.index.tz_localize(None)).to_numpy())


_MARCJASZ_COLUMNS = {
    "Price": "price",
    "Load_DA_Forecast": "demand_forecast",
    "Renewables_DA_Forecast": "renewables_forecast",
    "EUA": "eua_price",
    "API2_Coal": "coal_price",
    "TTF_Gas": "gas_price",
    "Brent_oil": "oil_price",
}


def marcjasz_germany() -> pd.DataFrame:
    """Germany with two day-ahead forecasts and four closing prices, each dated the day on which it closed."""
    rows = pd.read_csv(fetch("benchmark/marcjasz_DE.csv"), index_col=0, parse_dates=True)
    return rows.rename(columns=_MARCJASZ_COLUMNS)


def sebastian(code: str) -> pd.DataFrame:
    """Germany or Spain through the crisis. The source numbers its forecasts of load and of renewable output."""
    rows = pd.read_csv(fetch(f"benchmark/sebastian_{code}.csv"), index_col=0, parse_dates=True)
    return rows.rename(
        columns={"Price": "price", "Exogenous 1": "demand_forecast", "Exogenous 2": "renewables_forecast"}
    )


LEAR_FORECASTS = ("lear_56", "lear_84", "lear_1092", "lear_1456")


def germany_lear_forecasts() -> pd.DataFrame:
    """German prices with four LEAR forecasts. There is a file for each hour, whose dates are written as floats."""

    def read(hour: int) -> pd.DataFrame:
        rows = pd.read_csv(fetch(f"lear_forecasts/epex_hour{hour + 1}.csv"), names=["day", "price", *LEAR_FORECASTS])
        days = pd.to_datetime(rows.pop("day").round().astype(int).astype(str), format="%Y%m%d")
        return rows.set_axis(pd.DatetimeIndex(days + pd.Timedelta(hours=hour)))

    return pd.concat(map(read, range(24))).sort_index()


def finland_2024_2026() -> pd.DataFrame:
    """Finnish prices by the Central European clock. Hours that the source repeats four times become hours again."""
    rows = pd.concat(pd.read_csv(fetch(f"finland/prices_{year}.csv")) for year in (2024, 2025, 2026))
    starts = pd.DatetimeIndex(pd.to_datetime(rows["MTU (CET/CEST)"].str[:19], format="%d/%m/%Y %H:%M:%S"))
    times = starts.tz_localize("Europe/Brussels", ambiguous=~starts.duplicated())
    table = pd.DataFrame({"price": rows["Day-ahead Price (EUR/MWh)"].to_numpy()}, times).dropna()
    return table[(table.index >= "2025-10-01") | (table.index.minute == 0)]
