from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from downloads import hours

import epflib as epf
from epflib.data.market import build_market
from epflib.data.roles import recognised, with_standard_names


def market_with(*names):
    """Each driver is its number, from 1, plus a little that moves with the hour."""
    values = {name: number + np.arange(24) / 100 for number, name in enumerate(["price", *names])}
    return epf.load(pd.DataFrame(values, hours("2024-06-13")))


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("Load_DA", "demand_forecast"), ("Netzlast [MWh]", "demand"), ("Prognose Wind", "wind_forecast"),
        ("PV actual", "solar_generation"), ("TTF (EUR/MWh)", "gas_price"), ("CO2 price", "eua_price"),
        ("Residual load forecast", None), ("PV+Wind Forecast", None), ("Wind speed forecast", None),
        ("Solar radiation", None), ("Load forecast error", None), ("Wind intraday forecast", None),
        ("Fossil Gas [MW]", None), ("gas", None), ("Installed wind capacity", None),
    ],
)  # fmt: skip
def test_only_plain_drivers_have_a_role(name, role):
    assert recognised(market_with(name)) == ({role: [name]} if role else {})


def test_a_role_that_two_could_fill_stays_empty():
    assert recognised(market_with("Load north", "Load south")) == {}


@pytest.mark.parametrize(
    ("names", "wind"),
    [
        (["Onshore forecast", "Offshore forecast"], 3),
        (["wind_forecast", "offshore_wind_forecast"], 3),
        (["Onshore forecast", "Offshore forecast", "Total wind forecast", "PV and wind forecast"], 3),
    ],
)
def test_wind_is_summed_once(names, wind):
    once = with_standard_names(market_with(*names))
    assert once.drivers["wind_forecast"].values[0, 0] == wind
    assert with_standard_names(once) is once


def test_a_stand_in_stays_one():
    market = market_with("Load forecast")
    posing = replace(market, drivers={name: replace(d, stand_in=True) for name, d in market.drivers.items()})
    assert with_standard_names(posing).drivers["demand_forecast"].stand_in


def test_the_catalogs_names_are_left_alone():
    forecasts = ["demand", "zonal_demand", "wind", "wind_speed", "solar", "renewables", "generation", "temperature"]
    names = [f"{name}_forecast" for name in forecasts]
    table = market_with(*names, "demand", "wind_generation", "gas_generation", "coal_generation", "eua_price").table
    market = build_market(table, name="", unit="", lags=dict.fromkeys(names, 0))
    assert with_standard_names(market) is market
