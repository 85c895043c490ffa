"""Files that can be read in a wrong way, and the remedies that are offered for them."""

import numpy as np
import pandas as pd
import pytest
from downloads import document, hours, load, mtu, rows, time_series, write

import epflib as epf
from epflib.data.bidding_zones import all_zones, find_zone
from epflib.data.calendars import is_holiday
from epflib.errors import DataWarning

DAY, NEXT = hours("2019-11-19"), hours("2019-11-20")
BOTH = DAY.append(NEXT)


def prices(times, heading="price", value=lambda n: n + 0.5):
    return rows(f"time,{heading}", times, lambda n, t: f"{t.isoformat()},{value(n)}")


def a44(times, value, **tags):
    return time_series(times, [value] * len(times), **tags)


ENTSOE = "MTU (CET/CEST),Day-ahead Price [Currency/MWh]"
TWO_CURRENCIES = {
    "a column": rows(f"{ENTSOE},Currency", BOTH, lambda n, t: f"{mtu(t)},{'230,PLN' if n < 24 else '54,EUR'}"),
    "the cells": rows(ENTSOE, BOTH, lambda n, t: f"{mtu(t)},{'230.00 PLN' if n < 24 else '54.00 EUR'}"),
    "XML": document("A44", a44(DAY, 230, currency_Unit__name="PLN"), a44(NEXT, 54, currency_Unit__name="EUR")),
    "files": {
        "a.csv": prices(DAY, "Price [PLN/MWh]", lambda n: 230),
        "b.csv": prices(NEXT, "Price [EUR/MWh]", lambda n: 54),
    },
}


@pytest.mark.parametrize("case", TWO_CURRENCIES)
def test_a_change_of_currency_is_refused_and_either_can_be_kept(tmp_path, case):
    with pytest.raises(epf.EpfError, match="EUR/MWh.* from 2019-11-20. Keep one with --column PLN or --column EUR"):
        load(tmp_path, TWO_CURRENCIES[case])
    for currency, price in (("PLN", 230), ("EUR", 54)):
        market = load(tmp_path, TWO_CURRENCIES[case], column=currency)
        assert (market.unit, market.table["price"].tolist()) == (f"{currency}/MWh", [price] * 24)


TWO_ZONES = {
    "XML and CSV": {
        "a.xml": document("A44", a44(DAY, 1, in_Domain__mRID="10YFR-RTE------C")),
        "b.csv": rows(f"{ENTSOE},BZN|BE", NEXT, lambda n, t: f"{mtu(t)},2"),
    },
    "headings": {"a.csv": prices(DAY, "FR price", lambda n: 1), "b.csv": prices(NEXT, "Price Belgium", lambda n: 2)},
    "file names": {"price_FR.csv": prices(DAY, value=lambda n: 1), "price_BE.csv": prices(NEXT, value=lambda n: 2)},
    "one after the other": prices(BOTH, "where,price", lambda n: "FR,1" if n < 24 else "BE,2"),
}


@pytest.mark.parametrize("case", TWO_ZONES)
def test_two_zones_are_not_joined(tmp_path, case):
    with pytest.raises(epf.EpfError, match=r"\((BE, FR|FR, BE)\). Pick one with --column"):
        load(tmp_path, TWO_ZONES[case])
    market = load(tmp_path, TWO_ZONES[case], column="BE")
    assert (market.country, market.table["price"].tolist()) == ("BE", [2] * 24)


def test_one_zone_in_two_spellings_or_under_its_former_name_is_joined(tmp_path):
    for first, second in (("BZN|FI", "Finland (FI)"), ("BZN|DE-AT-LU", "BZN|DE-LU")):
        files = {
            "a.csv": prices(DAY, "Area,price", lambda n, a=first: f"{a},1"),
            "b.csv": prices(NEXT, "Area,price", lambda n, a=second: f"{a},2"),
        }
        assert load(tmp_path, files).complete.sum() == 2


def test_smard_has_the_former_zones_prices_before_october_2018(tmp_path):
    header = "Datum von;Deutschland/Luxemburg [€/MWh] Originalauflösungen;DE/AT/LU [€/MWh] Originalauflösungen"
    text = rows(header, hours("2018-09-30", 2), lambda n, t: f"{t:%d.%m.%Y %H:%M};{'-;40,10' if n < 24 else '50,10;-'}")
    assert load(tmp_path, text).prices[:, 0].tolist() == [40.1, 50.1]


OMIE = (
    "OMIE - Mercado de electricidad;;;20/11/2019;{};\n;22;23;24;"
    + ";".join(map(str, range(1, 25)))
    + ";\n{};9;9;9;"
    + "5,00;" * 24
)
INTRADAY = {
    "XML": document("A44", a44(NEXT, 5, contract_MarketAgreement__type="A07")),
    "OMIE": OMIE.format("Precio del mercado intradiario", "Precio marginal en el sistema español (EUR/MWh)"),
    "a heading": prices(NEXT, "Intraday price", lambda n: 5),
}


@pytest.mark.parametrize("case", INTRADAY)
def test_an_intraday_auction_gets_a_warning_and_is_not_joined_to_the_day_ahead_one(tmp_path, case):
    with pytest.warns(DataWarning, match="intraday prices"):
        assert epf.load(write(tmp_path, INTRADAY[case])).table["price"].tolist() == [5] * 24
    with pytest.warns(DataWarning, match="another auction"):
        assert len(epf.load(write(tmp_path, {"a.csv": prices(DAY), "f.csv": INTRADAY[case]})).table) == 24


def test_omies_adjustment_is_no_price(tmp_path):
    with pytest.raises(epf.EpfError, match="adjustment for the gas cap"):
        load(tmp_path, OMIE.format("Precio del mecanismo de ajuste", "Precio de ajuste en el sistema español"))


def test_a_stray_stamp_does_not_shorten_every_period(tmp_path):
    with pytest.warns(DataWarning, match="left out: 1, the first at 2019-11-19 07:30"):
        market = epf.load(write(tmp_path, prices(BOTH) + "2019-11-19T07:30:00+01:00,9\n"))
    assert market.prices.ravel().tolist() == [n + 0.5 for n in range(48)]


def test_whole_days_of_zeros_are_placeholders_and_hours_of_them_are_prices(tmp_path):
    week = hours("2024-05-01", 7)
    sunny = prices(week, value=lambda n: 0 if 6 <= n % 24 < 20 else 30)
    assert load(tmp_path, sunny).observed.all()
    with pytest.warns(DataWarning, match="2024-05-06 and 2024-05-07 are taken as placeholders"):
        market = epf.load(write(tmp_path, prices(week, value=lambda n: 0 if n >= 120 else 30)))
    assert market.last_day == pd.Timestamp("2024-05-05")
    with pytest.warns(DataWarning, match="are taken as placeholders"):
        market = epf.load(write(tmp_path, prices(week, value=lambda n: 0 if n // 24 == 3 else 30)))
    assert market.observed.all(axis=1).tolist() == [True] * 3 + [False] + [True] * 3
    with pytest.warns(DataWarning, match="may be placeholders"):
        assert epf.load(
            write(tmp_path, prices(week, value=lambda n: 0 if n // 24 == 3 or n % 24 == 12 else 30))
        ).observed.all()


def test_a_typed_year_out_of_range_is_refused():
    times = np.datetime64("3024-01-01", "ms") + np.arange(24) * np.timedelta64(1, "h")
    with pytest.raises(epf.EpfError, match="3024-01-01.*1900 and 2199"):
        epf.load(pd.DataFrame({"time": times, "price": 1.5}))


@pytest.mark.parametrize(("column", "country"), [(None, "NO"), ("NL", "NL"), ("Oslo", "NO"), ("SE3", "SE")])
def test_holidays_are_those_of_the_chosen_zone(tmp_path, column, country):
    text = rows("Date,Hours,SYS,SE3,Oslo,NL", DAY, lambda n, t: f"{t:%d-%m-%Y},{n:02d} - {n + 1:02d},1,2,3,4")
    assert load(tmp_path, text, column=column).country == country


@pytest.mark.parametrize(
    ("heading", "tz", "unit"),
    [
        ("Price ($)", None, "$"),
        ("Price ($)", "America/Edmonton", "CAD"),
        ("Price $/MWh", "America/Chicago", "USD/MWh"),
        ("VIC1 price ($/MWh)", None, "AUD/MWh"),
        ("EUR_per_kWh", None, "EUR/kWh"),
        ("Preço (R$/MWh)", None, "BRL/MWh"),
    ],
)
def test_a_dollar_is_the_markets_own(tmp_path, heading, tz, unit):
    assert load(tmp_path, prices(DAY.tz_localize(None), heading), tz=tz).unit == unit


def test_the_table_of_zones_is_sound():
    for code, zone in all_zones().items():
        assert {find_zone(name) for name in (code, *zone.eic.split(), *filter(None, zone.names.split(",")))} == {zone}
        assert {DAY.tz_convert(zone.clock)[0], DAY.tz_convert(zone.day)[0]} == {DAY[0]}
    assert all(
        is_holiday(hours("2024-01-01", 7, None, 1440), place).any()
        for place in {z.holidays for z in all_zones().values()} - {"UA"}
    )


@pytest.mark.parametrize("text", ["Precio de mercado", "PRICE AT NODE", "PT60M", "Nord Pool", "Flow DE to FR"])
def test_words_are_no_zones(text):
    assert find_zone(text) is None


QUARTERS = hours("2022-06-01", minutes=15)
NO_DUPLICATES = {
    "two auctions": (prices(QUARTERS) + prices(QUARTERS[::4], value=lambda n: 200).partition("\n")[2], "two auctions"),
    "two auctions' files": (
        {"a.csv": prices(QUARTERS), "b.csv": prices(QUARTERS[::4], value=lambda n: 200)},
        "two auctions",
    ),
    "no zone column": (prices(DAY) + prices(DAY, value=lambda n: 200).partition("\n")[2], "several series"),
    "no period column": (rows("date,price", DAY, lambda n, t: f"{t:%F},{n}.5"), "24 rows for each date"),
    "numbered zones": (
        rows("time,ref,price", DAY, lambda n, t: f"{t},61757,1.5\n{t},61761,{n}.25"),
        "2 series under 'ref'",
    ),
    "no time zone": (
        rows("time,price", hours("2017-11-05", tz="America/Chicago"), lambda n, t: f"{t:%F %R},{n}"),
        "--tz",
    ),
}


@pytest.mark.parametrize("case", NO_DUPLICATES)
def test_duplicates_is_not_offered_where_it_would_blend(tmp_path, case):
    files, message = NO_DUPLICATES[case]
    with pytest.raises(epf.EpfError, match=message) as refusal:
        load(tmp_path, files)
    assert "--duplicates" not in str(refusal.value)


def test_two_auctions_are_not_blended_even_on_request(tmp_path):
    with pytest.raises(epf.EpfError, match="two auctions"):
        load(tmp_path, NO_DUPLICATES["two auctions"][0], duplicates="mean")


def test_the_candidates_include_a_price_under_any_heading(tmp_path):
    text = prices(DAY, ",".join([*(f"C{letter}" for letter in "abcdefghij"), "MW"]), lambda n: f"{n}.5," * 10 + "3.5")
    with pytest.raises(epf.EpfError, match=r"Cj\).*other columns are MW"):
        load(tmp_path, text)
    assert load(tmp_path, text, column="MW").prices[0, 0] == 3.5
    with pytest.raises(epf.EpfError, match="called 'LMP'.*Cj, MW"):
        load(tmp_path, text, column="LMP")


def test_one_message_names_all_that_is_open(tmp_path):
    times = hours("2017-11-05", tz="America/New_York")
    text = rows(
        "Stamp,Place,Low price,High price", times, lambda n, t: f"{t:%m/%d/%Y %R},A,{n},1\n{t:%m/%d/%Y %R},B,2,{n}.5"
    )
    with pytest.raises(epf.EpfError, match=r"\(A, B\).*--column.*--dates.*High price.*--column.*--tz") as refusal:
        load(tmp_path, text)
    assert "--duplicates" not in str(refusal.value)
    market = load(tmp_path, text, column=["B", "High price"], dates="month-first", tz="America/New_York")
    assert market.table["price"].to_dict() == {time: n + 0.5 for n, time in enumerate(times)}


@pytest.mark.parametrize("heading", ["%", "100"])
def test_shares_under_a_heading_without_words_are_no_times_of_day(tmp_path, heading):
    rows = [f"2024-01-01 {hour:02}:00,{40 + hour},0.{hour + 101}" for hour in range(24)]
    (tmp_path / "prices.csv").write_text("\n".join([f"time,price,{heading}", *rows]))
    assert epf.load(tmp_path / "prices.csv").drivers[heading].values[0, 1] == 0.102
