"""What the readers hand to `Market.before_auction`: late forecasts, the Swiss price, and what --known names."""

import numpy as np
import pandas as pd
import pytest
from downloads import HOUR, document, hours, lags, load, mtu, rows, time_series

import epflib as epf
from epflib.data.roles import with_standard_names

PRICED, ALL = hours("2024-06-13", 2), hours("2024-06-13", 3)
SWISS = [100 + n for n in range(72)]


def smard(*zones):
    """Only Switzerland has tomorrow's prices yet."""

    def row(n, time):
        cells = [f"{100 + n},00" if zone == "Schweiz" else f"{n},50" if n < 48 else "-" for zone in zones]
        return ";".join([f"{time:%d.%m.%Y %H:%M}", f"{time + HOUR:%d.%m.%Y %H:%M}", *cells])

    return rows(";".join(["Datum von;Datum bis", *(f"{z} [€/MWh] Originalauflösungen" for z in zones)]), ALL, row)


def entsoe(zone, times=PRICED, first=0.5, currency="EUR"):
    header = f"MTU (CET/CEST),Day-ahead Price [{currency}/MWh],BZN|{zone}"
    return rows(header, times, lambda n, t: f"{mtu(t)},{first + n}")


def stacked(n, time):
    return f"{time},CH,{100 + n}" + (f"\n{time},DE-LU,{n}.5\n{time},FR,7" if n < 48 else "")


SMARD = smard("Deutschland/Luxemburg", "Frankreich", "Schweiz")
WITH_SWISS = {
    "SMARD": (SMARD, None),
    "Energy-Charts": (
        rows(
            "Date (GMT+2),Day Ahead Auction (CH),Day Ahead Auction (DE-LU)\n,EUR/MWh,EUR/MWh",
            ALL,
            lambda n, t: f"{t.isoformat()},{100 + n},{n + 0.5 if n < 48 else ''}",
        ),
        None,
    ),
    "its own file": ({"a.csv": entsoe("CH", ALL, 100), "b.csv": entsoe("DE-LU")}, None),
    "its own file, and --column": ({"a.csv": entsoe("CH", ALL, 100), "b.csv": entsoe("DE-LU")}, "DE-LU"),
    "its own XML": (
        {"a.xml": document("A44", time_series(ALL, SWISS, in_Domain__mRID="10YCH-SWISSGRIDZ")), "b.csv": entsoe("FR")},
        None,
    ),
    "stacked zones": (rows("time,zone,price", ALL, stacked), "DE-LU"),
}


@pytest.mark.parametrize("case", WITH_SWISS)
def test_the_swiss_price_is_early_and_nothing_else_changes(tmp_path, case):
    files, column = WITH_SWISS[case]
    market = load(tmp_path, files, column=column)
    assert (market.drivers, market.table.to_dict("list")) == ({}, {"price": [n + 0.5 for n in range(48)]})
    morning = market.before_auction()
    assert lags(morning) == {"swiss_price": 0}
    assert morning.history("2024-06-15").require("swiss_price").ravel().tolist() == SWISS


def test_the_swiss_price_is_not_early_for_itself_an_earlier_auction_or_another_currency(tmp_path):
    files = {"a.csv": entsoe("CH", ALL, 100), "b.csv": entsoe("DE-LU")}
    swiss = load(tmp_path, files, column="CH")
    assert (swiss.prices[0, 0], swiss.early) == (100, {})
    assert load(tmp_path, files | {"b.csv": entsoe("PL", currency="PLN")}).early == {}
    assert load(tmp_path, files | {"b.csv": entsoe("GB")}, column="GB").early == {}
    with pytest.raises(epf.EpfError, match="mixes bidding zones"):
        load(tmp_path, files | {"b.csv": entsoe("GB")})


@pytest.mark.parametrize(("heading", "early"), [("Swiss price", 1), ("CH imbalance price", 0), ("CH load", 0)])
def test_a_home_made_tables_swiss_column_stays_an_outcome(heading, early):
    market = epf.load(pd.DataFrame({"price": 1.5, heading: np.arange(48.0)}, PRICED))
    assert lags(market) == {heading: 2}
    assert sorted(lags(market.before_auction()).values()) == [0] * early + [2]


def test_known_names_any_series_of_a_price_file(tmp_path):
    market = load(tmp_path, SMARD, known={"Frankreich": 1, "Schweiz": 0})
    found = {name: (d.lag, d.is_price, d.values[0, 0]) for name, d in market.before_auction().drivers.items()}
    assert found == {"Frankreich [€/MWh]": (1, False, 0.5), "Schweiz [€/MWh]": (0, True, 100)}
    market = load(tmp_path, WITH_SWISS["stacked zones"][0], column="DE-LU", known={"FR": 1})
    assert (market.drivers["FR price"].values[0, 0], list(market.early)) == (7, ["swiss_price"])


def test_forecasts_of_generation_are_late_unless_known_names_them():
    names = [
        "Load forecast",
        "Wind forecast",
        "Solar forecast",
        "Residual load forecast",
        "Wind speed forecast",
        "Wind",
    ]
    table = pd.DataFrame(dict.fromkeys(["price", *names], 1.5), PRICED)
    assert list(lags(epf.load(table).before_auction()).values()) == [0, 1, 1, 1, 0, 2]
    market = epf.load(table, known={"Solar": 0})
    assert list(lags(market.before_auction()).values()) == [0, 1, 0, 1, 0, 2]


def test_tables_as_entsoe_py_returns_them():
    priced, quarters = hours("2024-06-13", 2, "Europe/Berlin"), hours("2024-06-13", 3, "Europe/Berlin", 15)
    kinds = [(kind, f"Actual {side}") for kind in ("Nuclear", "Solar") for side in ("Aggregated", "Consumption")]
    tables = {
        "DE-LU price": pd.Series(np.arange(48.0), priced),
        "CH price": pd.Series(SWISS, ALL.tz_convert("Europe/Zurich")),
        "load forecast": pd.DataFrame({"Forecasted Load": 50000.0}, quarters),
        "wind and solar forecast": pd.DataFrame(
            {"Solar": 900.0, "Wind Offshore": 2000, "Wind Onshore": 7000}, quarters
        ),
        "generation": pd.DataFrame([[1.0, 2, 800, 4]] * 48, priced, pd.MultiIndex.from_tuples(kinds)),
    }
    market = with_standard_names(epf.load(tables).before_auction())
    assert (market.zone, market.tz, market.prices[1, 0]) == ("DE-LU", "Europe/Berlin", 24)
    assert {name: (d.lag, d.values[0, 0]) for name, d in market.drivers.items() if name.islower()} == {
        "swiss_price": (0, 100),
        "demand_forecast": (0, 50000),
        "wind_forecast": (1, 9000),
        "solar_forecast": (1, 900),
        "solar_generation": (2, 800),
    }
    as_a_list = [tables["DE-LU price"], tables["CH price"].rename("Swiss price"), tables["load forecast"]]
    assert lags(epf.load(as_a_list).before_auction()) == {"swiss_price": 0, "Forecasted Load": 0}
