"""Which earlier auctions a bidder can know: by the columns' names, the market's own auction and the year."""

import numpy as np
import pandas as pd
import pytest
from downloads import HOUR, hours, lags
from handed import assert_same_for_models, converted, known_up_to

import epflib as epf
from epflib import reports
from epflib.data.bidding_zones import all_zones
from epflib.data.timetable import EXAA, SWISS, Auction

pytestmark = pytest.mark.filterwarnings("ignore:These are the prices of EXAA")


def prices(*headings, start="2024-05-06", days=4, tz="Europe/Brussels"):
    times, random = hours(start, days, tz), np.random.default_rng(len(headings))
    return pd.DataFrame({heading: random.normal(70, 20, len(times)).round(2) for heading in headings}, times)


OWN = prices("price", "exaa_price", "swiss_price")


def test_columns_under_our_own_names_are_the_early_prices(tmp_path):
    market = epf.load(OWN)
    morning = market.before_auction()
    assert lags(morning) == {"exaa_price": 0, "swiss_price": 0}
    for name, driver in morning.drivers.items():
        assert driver.is_price
        assert morning.history("2024-05-09").require(name)[-1].tolist() == OWN[name].tail(24).tolist()
    assert_same_for_models(converted(market, tmp_path), market)


def test_without_the_flag_they_remain_outcomes():
    market = epf.load(OWN)
    assert lags(market) == {"exaa_price": 2, "swiss_price": 2}
    assert market.history("2024-05-09").known("exaa_price")[-1].tolist() == OWN["exaa_price"].iloc[24:48].tolist()
    assert list(market.table) == list(OWN)


@pytest.mark.parametrize(
    "tables",
    [
        {"price": OWN["price"], "exaa_price": OWN["exaa_price"], "swiss_price": OWN["swiss_price"]},
        {"a": OWN[["price", "swiss_price"]], "b": OWN[["exaa_price"]]},
        {"a": OWN[["price"]], "b": OWN[["exaa_price", "swiss_price"]]},
        {"a": OWN.iloc[:48], "b": OWN[["price"]].iloc[48:], "CH price": OWN["swiss_price"], "EXAA": OWN["exaa_price"]},
    ],
    ids=["a table each", "one apart", "both apart", "continued by downloads"],
)
def test_our_own_names_in_other_tables(tables):
    market = epf.load(tables)
    assert market.prices.ravel().tolist() == OWN["price"].tolist()
    found = {name: (d.lag, d.values.ravel().tolist()) for name, d in market.early.items()}
    assert found == {name: (0, OWN[name].tolist()) for name in ("exaa_price", "swiss_price")}


@pytest.mark.parametrize("lag", [0, 1, 2])
def test_the_users_lag_for_such_a_column_holds_before_the_auction_too(lag):
    for market in (epf.load(OWN, known={"swiss_price": lag}), epf.load(epf.load(OWN), known={"swiss_price": lag})):
        assert lags(market.before_auction()) == {"exaa_price": 0, "swiss_price": lag}


def test_a_series_added_in_python_replaces_the_early_price_of_its_name():
    market = epf.load(OWN).with_driver("exaa_price", OWN["price"] * 0, lag=1)
    assert lags(market.before_auction()) == {"swiss_price": 0, "exaa_price": 1}


def test_such_a_column_that_is_not_early_is_explained():
    market = epf.load(OWN.tz_localize(None))
    assert market.early == {} and "give --known swiss_price=0." in " ".join(market.notes)
    market = epf.load(OWN.rename(columns={"price": "price PLN/MWh"}), column="price PLN/MWh")
    assert market.early == {} and "not in EUR/MWh" in " ".join(market.notes)


def test_a_market_of_exaas_has_no_early_price_also_after_convert(tmp_path):
    exaas = epf.load(OWN, column="exaa_price")
    assert exaas.early == converted(exaas, tmp_path).early == {}
    converted(epf.load(OWN), tmp_path)
    picked = epf.load(tmp_path / "converted.csv", column="exaa_price")
    assert picked.prices.ravel().tolist() == OWN["exaa_price"].tolist()
    assert known_up_to(picked, "swiss_price") == "never"


@pytest.mark.parametrize(
    ("options", "early"),
    [({"column": "swiss_price"}, ["exaa_price"]), ({"country": "CH"}, ["exaa_price"]), ({"country": "GB"}, [])],
)
def test_a_converted_early_price_is_judged_again_for_another_market(tmp_path, options, early):
    converted(epf.load(OWN), tmp_path)
    assert list(epf.load(tmp_path / "converted.csv", **options).early) == early


def test_a_converted_early_price_stays_early_where_the_file_tells_no_auction(tmp_path):
    market = epf.load(OWN.tz_localize(None), country="DE")
    assert list(converted(market, tmp_path).early) == ["exaa_price", "swiss_price"]


def test_convert_warns_if_its_file_would_not_pass_for_exaas(tmp_path):
    market = epf.load(OWN[["exaa_price"]])
    assert reports.convert(market, tmp_path / "out.csv")[-1].endswith("Put EXAA in its name.")
    assert len(reports.convert(market, tmp_path / "out_exaa.csv")) == 1


def test_the_copies_in_an_older_converted_file_are_still_early():
    headings = ["price", "swiss_price [lag 2]", "early Swiss price [lag 0, price, early]"]
    assert lags(epf.load(prices(*headings)).before_auction()) == {"early Swiss price": 0, "swiss_price": 2}


def beside_its_neighbours(zone, start, days=4):
    table = prices(f"{zone} price", "CH price", "EXAA price", start=start, days=days)
    return {heading: table[heading] for heading in table}


@pytest.mark.parametrize("zone", ["CZ", "SK", "HU", "RO"])
def test_four_zones_closed_with_switzerland_until_june_2021(tmp_path, zone):
    before, after = (epf.load(beside_its_neighbours(zone, start)) for start in ("2021-06-14", "2021-06-18"))
    assert (before.zone, list(before.early)) == (zone, ["exaa_price"])
    assert list(after.early) == ["exaa_price", "swiss_price"]
    assert_same_for_models(converted(before, tmp_path), before)


def test_the_way_to_the_swiss_market_does_not_ask_for_a_second_column():
    tables = beside_its_neighbours("HU", "2021-06-14")
    assert "to forecast them, pick CH in place of HU." in " ".join(epf.load(tables, column="HU").notes)
    assert epf.load(tables, column="CH").zone == "CH"


def test_their_neighbours_did_not():
    assert list(epf.load(beside_its_neighbours("AT", "2021-06-14")).early) == ["exaa_price", "swiss_price"]


@pytest.mark.parametrize("options", [{"country": "HU"}, {"tz": "Europe/Prague"}])
def test_across_that_change_the_swiss_price_begins_with_the_first_auction_at_noon(tmp_path, options):
    market = epf.load(prices("price", "exaa_price", "swiss_price", start="2021-06-16"), **options)
    days_with = {name: np.isfinite(price.values).all(axis=1).tolist() for name, price in market.early.items()}
    assert days_with == {"exaa_price": [True] * 4, "swiss_price": [False, False, True, True]}
    assert "before 2021-06-18, bids closed at 11:00" in " ".join(market.notes)
    assert_same_for_models(converted(market, tmp_path), market)


def test_across_that_change_each_day_has_its_own_deadline_for_a_forecast():
    table = prices("HU price", start="2021-06-16")
    day_before = table.index.normalize() - 24 * HOUR
    issues = [{"time": table.index, "issued": day_before + n * HOUR, "wind forecast": 1000 * n} for n in (9, 11.5)]
    market = epf.load([table, pd.concat(map(pd.DataFrame, issues), ignore_index=True)])
    assert market.drivers["wind forecast"].values[:, 0].tolist() == [9000, 9000, 11500, 11500]


@pytest.mark.parametrize("code", ["NSW1", "AESO", "TR"])
def test_noon_on_another_clock_does_not_come_after_europes_auctions(code):
    zone = all_zones()[code]
    auction = Auction(zone, zone.day, "12:00")
    assert not auction.comes_after(EXAA) and not auction.comes_after(SWISS)
    assert epf.load(prices("price", "exaa_price", "swiss_price", tz=zone.clock), tz=zone.clock).early == {}


def test_close_prices_per_kwh_are_no_copy():
    table = prices("price EUR/kWh") / 1000
    table["EXAA price EUR/kWh"] = table["price EUR/kWh"] + 0.002
    assert list(epf.load(table, column="price EUR/kWh").early) == ["exaa_price"]
