"""Small files of invented prices, in each operator's layout. Each covers the 25 hours of 27 October 2024."""

import zipfile

import numpy as np
import pandas as pd
import pytest

import epflib as epf

HOURS = pd.date_range("2024-10-27", periods=25, freq="h", tz="Europe/Berlin")
PRICES = np.arange(25) * 50.25 - 20
HOUR = pd.Timedelta(hours=1)


def rows(header, row):
    return "\n".join([header, *(row(n, t, p) for n, (t, p) in enumerate(zip(HOURS, PRICES)))]) + "\n"


def comma(price, digits=2):
    return f"{price:,.{digits}f}".translate(str.maketrans(",.", ".,"))


def utc(time):
    return time.tz_convert("UTC")


def omie_report(unit, factor, periods=range(1, 26)):
    return (
        f"OMIE - Mercado de electricidad;Fecha Emisión :26/10/2024 - 13:00;;27/10/2024;Precio ({unit});;\n\n"
        f";{';'.join(map(str, periods))};\n"
        f"Precio marginal en el sistema español ({unit});{';'.join(comma(p * factor, 3) for p in PRICES)};\n"
        f"Precio marginal en el sistema portugués ({unit});{'7,00;' * 25}\nDemanda (MWh);{'20.000;' * 25}\n"
    )


def a44(points, curve="A01", resolution="PT60M", sequence=""):
    listed = "".join(f"<Point><position>{n}</position><price.amount>{p}</price.amount></Point>" for n, p in points)
    tag = "classificationSequence_AttributeInstanceComponent.position"
    return (
        f"<TimeSeries>{sequence and f'<{tag}>{sequence}</{tag}>'}<curveType>{curve}</curveType><Period><timeInterval>"
        f"<start>2024-10-26T22:00Z</start><end>2024-10-27T23:00Z</end></timeInterval>"
        f"<resolution>{resolution}</resolution>{listed}</Period></TimeSeries>"
    )


def document(*series):
    return (
        f'<?xml version="1.0"?><Publication_MarketDocument xmlns="urn:x">{"".join(series)}</Publication_MarketDocument>'
    )


FILES = {
    "ENTSO-E old": rows(
        '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|PL"',
        lambda n, t, p: f'"{t:%d.%m.%Y %H:%M} - {t + HOUR:%d.%m.%Y %H:%M}","{p}","EUR"',
    ),
    "ENTSO-E new": rows(
        '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Price (EUR/MWh)"',
        lambda n, t, p: "\n".join(
            f'"{t:%d/%m/%Y %H:%M:%S (%Z)} - {t + HOUR:%d/%m/%Y %H:%M:%S}","BZN|DE-LU","Sequence {s}","{v}",""'
            for s, v in ((2, 7), (1, p))
        ),
    ),
    "ENTSO-E in UTC": rows(
        "MTU (UTC),Day-ahead Price [EUR/MWh]",
        lambda n, t, p: f"{utc(t):%d.%m.%Y %H:%M} - {utc(t + HOUR):%d.%m.%Y %H:%M},{p}",
    ),
    "ENTSO-E XML": document(a44([(1, 7)], "A03", "PT15M", "2"), a44(enumerate(PRICES, 1))),
    "ENTSO-E XML without sequences": document(a44([(1, 7)], "A03", "PT15M"), a44(enumerate(PRICES, 1))),
    "OMIE list": rows("MARGINALPDBC;", lambda n, t, p: f"2024;10;27;{n + 1};7;{p};") + "*\n",
    "OMIE report": omie_report("EUR/MWh", 1),
    "OMIE cents": omie_report("Cent/kWh", 0.1),
    "ESIOS": rows(
        "id;name;geoid;geoname;value;datetime",
        lambda n, t, p: (
            f"600;Precio Portugal;1;Portugal;7;{t.isoformat()}\n600;Precio España;3;España;{p};{t.isoformat()}"
        ),
    ),
    "PSE": rows(
        "Data;Godzina;COR;CRO;CROs", lambda n, t, p: f"20241027;{'2A' if n == 2 else n + (n < 2)};-;{comma(p)};7,00"
    ),
    "SMARD German": rows(
        "Datum von;Datum bis;Belgien [€/MWh] Originalauflösungen;Deutschland/Luxemburg [€/MWh] Originalauflösungen",
        lambda n, t, p: f"{t:%d.%m.%Y %H:%M};{t + HOUR:%d.%m.%Y %H:%M};7,00;{comma(p)}",
    ),
    "SMARD English": rows(
        "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions;Belgium [€/MWh] Original resolutions",
        lambda n, t, p: f"{t:%b %d, %Y %-I:%M %p};{t + HOUR:%b %d, %Y %-I:%M %p};{p:,.2f};-",
    ),
    "Energy-Charts": rows(
        'Date (GMT+1),Renewable,Day Ahead Auction (DE-LU)\n,Power (MW),"Price (EUR/MWh, EUR/tCO2)"',
        lambda n, t, p: f"{t.isoformat(timespec='minutes').replace('+01', '+00' if n == 9 else '+01')},30000,{p}",
    ),
    "Ember": rows(
        "Country,ISO3 Code,Datetime (UTC),Datetime (Local),Price (EUR/MWhe)",
        lambda n, t, p: f"Austria,AUT,{utc(t):%Y-%m-%d %H:%M:%S},{t:%Y-%m-%d %H:%M:%S},{p}",
    ),
    "Energinet": rows(
        "TimeUTC;TimeDK;PriceArea;DayAheadPriceDKK;DayAheadPriceEUR",
        lambda n, t, p: f"{utc(t):%Y-%m-%d %H:%M};{t:%Y-%m-%d %H:%M};DK1;7,00;{comma(p)}",
    ),
    "Nord Pool": rows(
        "Elspot Prices in EUR/MWh,,,\nData was last updated 28-10-2024,,,\n,Hours,SYS,SE1",
        lambda n, t, p: f"{t:%d-%m-%Y},{t:%H}\xa0-\xa0{t.hour + 1:02d},{p},7",
    ),
    "Nord Pool as HTML": rows(
        "<html><table><tr><td></td><td>Hours</td><td>SYS</td><td>SE1</td></tr>",
        lambda n, t, p: (
            f"<tr><td>{t:%d-%m-%Y}</td><td>{t:%H}&nbsp;-&nbsp;{t.hour + 1:02d}</td><td>{comma(p)}</td><td>7</td>"
        ),
    ),
    "Nord Pool portal": rows(
        "Delivery Start (CET);Delivery End (CET);NO1 Price (EUR);SYS Price (EUR)",
        lambda n, t, p: f"{t:%d.%m.%Y %H:%M:%S};{t + HOUR:%d.%m.%Y %H:%M:%S};7;{p}",
    ),
    "AEMO": rows(
        "REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE",
        lambda n, t, p: f"VIC1,{utc(t) + 11 * HOUR:%Y/%m/%d %H:%M:%S},5000,{p},TRADE",
    ),
    "PJM": rows(
        "datetime_beginning_utc,pnode_id,pnode_name,system_energy_price_da,total_lmp_da,row_is_current",
        lambda n, t, p: "\n".join(
            f"{utc(t):%-m/%-d/%Y %-I:%M:%S %p},1,PJM-RTO,7,{v},{current}" for v, current in ((7, False), (p, True))
        ),
    ),
    "date and hour 1-25": rows("date,hour,price", lambda n, t, p: f"2024-10-27,{n + 1},{p}"),
    "year, month, day": rows("year,month,day,hour,price", lambda n, t, p: f"2024,10,27,{t.hour},{p}"),
    "a row a day": "Date," + ",".join(f"H{n}" for n in range(1, 26)) + "\n2024-10-27," + ",".join(map(str, PRICES)),
    "3A and 3B": "Date,1,2,3A,3B," + ",".join(map(str, range(4, 25))) + "\n27.10.2024," + ",".join(map(str, PRICES)),
    "Nixtla": rows("unique_id,ds,y,Exogenous1", lambda n, t, p: f"DE,{t:%Y-%m-%d %H:%M:%S},{p},{n}"),
    "epftoolbox": rows(",Price,Exogenous 1", lambda n, t, p: f"{t:%Y-%m-%d %H:%M:%S},{p},{n}"),
    "Unix time": rows("timestamp,price", lambda n, t, p: f"{t.timestamp():.0f},{p}"),
    "no header": rows("", lambda n, t, p: f"{t.isoformat()},{p}"),
    "period ends": rows("period_end,price", lambda n, t, p: f"{(t + HOUR).isoformat()},{p}"),
}


def load(tmp_path, text, encoding="utf-8", **options):
    (tmp_path / "download").write_text(text, encoding=encoding)
    return epf.load(tmp_path / "download", **options)


@pytest.mark.parametrize("layout", FILES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_layout(tmp_path, layout, encoding):
    prices = load(tmp_path, FILES[layout], encoding).table["price"]
    np.testing.assert_allclose(prices, PRICES)
    assert prices.index.tz_convert("UTC").equals(HOURS.tz_convert("UTC"))


@pytest.mark.parametrize(
    ("layout", "column"),
    [
        ("ENTSO-E new", "Sequence 2"),
        ("ENTSO-E XML", "Sequence 2"),
        ("OMIE list", "Portugal"),
        ("OMIE report", "portugal"),
        ("ESIOS", "Portugal"),
        ("SMARD German", "belgien"),
        ("Energinet", "DayAheadPriceDKK"),
        ("Nord Pool", "SE1"),
    ],
)
def test_another_series_can_be_picked(tmp_path, layout, column):
    assert (load(tmp_path, FILES[layout], column=column).table["price"] == 7).all()


def test_the_usual_series_is_named(tmp_path):
    assert "Series: value, España." in load(tmp_path, FILES["ESIOS"]).notes


def test_curve_type_a03_repeats_a_price_and_a01_leaves_a_gap(tmp_path):
    points = [(1, 5.0), (4, 6.0), (5, 6.0)]
    assert load(tmp_path, document(a44(points, "A03"))).table["price"].tolist() == [5] * 3 + [6] * 22
    assert load(tmp_path, document(a44(points, "A01"))).table["price"].tolist() == [5, 6, 6]


def test_omie_pesetas_and_quarter_hours(tmp_path):
    np.testing.assert_allclose(load(tmp_path, omie_report("PTA/kWh", 0.166386)).table["price"], PRICES, atol=0.004)
    quarters = "MARGINALPDBC;\n" + "".join(f"2026;03;29;{n};1;{n};\n" for n in range(1, 93))
    assert load(tmp_path, quarters).table["price"]["2026-03-29 03:00"] == 9


def test_the_later_version_of_an_omie_day_holds(tmp_path):
    with zipfile.ZipFile(tmp_path / "year.zip", "w") as archive:
        archive.writestr("marginalpdbc_20241027.2", FILES["OMIE list"])
        archive.writestr("marginalpdbc_20241027.1", FILES["OMIE list"].replace(".25", ".99"))
        archive.writestr("__MACOSX/._junk", b"\0\1")
    np.testing.assert_allclose(epf.load(tmp_path / "year.zip").table["price"], PRICES)


def test_drivers_say_when_they_are_known(tmp_path):
    text = rows("time,price,Load forecast,Day-ahead price FR,Sun", lambda n, t, p: f"{t.isoformat()},{p},1,2,3")
    drivers = load(tmp_path, text, known={"sun": 0}).drivers
    assert {name: driver.lag for name, driver in drivers.items()} == {
        "Load forecast": 0,
        "Day-ahead price FR": 2,
        "Sun": 0,
    }


def test_a_utc_file_is_cut_into_the_markets_own_days(tmp_path):
    assert "Days are taken in UTC" in " ".join(load(tmp_path, FILES["Unix time"] + "1730073600,9\n").notes)
    assert load(tmp_path, FILES["Unix time"], tz="Europe/Madrid").days.tolist() == [pd.Timestamp("2024-10-27")]
