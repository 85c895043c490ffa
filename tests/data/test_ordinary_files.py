"""Operators' habits that need no option, or only one that names a series or a time zone."""

import io
import json
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from downloads import HOUR, hours, load, rows

import epflib as epf

AUTUMN, DAY = hours("2024-10-27"), hours("2024-06-13")


def check(market, times):
    """The prices must count up from 0.5, at these times."""
    prices = market.table["price"]
    assert prices.tolist() == [n + 0.5 for n in range(len(times))]
    assert (prices.index == (times if prices.index.tz else times.tz_localize(None))).all()


@pytest.mark.parametrize(
    "labels",
    [
        ("02:00", "02:00"), ("02:00", "02:30"), ("02:00", "02:01"), ("2A:00", "2B:00"), ("02:00", "02a:00"),
        ("02:00", "02:00*"), ("02:00 A", "02:00 B"), ("02:00", "02:00 bis"), ("02:00 (summer)", "02:00 (winter)"),
    ],
)  # fmt: skip
@pytest.mark.parametrize(("header", "between"), [("time,price", " "), ("date,time,price", ",")])
def test_any_label_for_the_repeated_hour(tmp_path, labels, header, between):
    text = rows(header, AUTUMN, lambda n, t: f"{t:%F}{between}{labels[n - 2] if n in (2, 3) else f'{t:%R}'},{n}.5")
    check(load(tmp_path, text), AUTUMN)


@pytest.mark.parametrize("label", ["3", "3*", "3X", "3b", "3 bis", "3'", "3 DST", "25"])
def test_any_number_for_the_repeated_hour(tmp_path, label):
    text = rows("date,hour,price", AUTUMN, lambda n, t: f"{t:%F},{label if n == 3 else t.hour + 1},{n}.5")
    check(load(tmp_path, text), AUTUMN)


def test_the_repeated_hour_tells_a_british_clock(tmp_path):
    times = hours("2024-10-27", tz="Europe/London")
    check(load(tmp_path, rows("time,price", times, lambda n, t: f"{t:%F %R},{n}.5")), times)


def test_pse_labels_the_ends_of_the_repeated_hour_oddly(tmp_path):
    times = hours("2025-10-26", minutes=15)
    edges = [f"{time:%R}" for time in times] + ["24:00"]
    edges[12:17] = "03:00", "02a:15", "02a:30", "02a:45", "03a:00"
    text = rows(
        'Date,"OREB\n[from - to]","RCE\n[zł/MWh]"', times, lambda n, t: f"{t:%F},{edges[n]} - {edges[n + 1]},{n}.5"
    )
    check(load(tmp_path, text), times)


def test_a_starred_hour_ending(tmp_path):
    labels = ["01", "02", "02*", *(f"{n:02d}" for n in range(3, 25))]
    text = rows("Date (HE),Price ($)", labels, lambda n, label: f"2022-11-06 {label},{n}.5")
    check(load(tmp_path, text, tz="America/Edmonton"), hours("2022-11-06", tz="America/Edmonton"))


PERIODS = {
    "an unknown heading": ("Data/Date,Ora/Hour,PUN", 60, lambda n, t: f"{t:%Y%m%d},{n + 1}"),
    "another language": ("Päivä,Tunti,Hinta", 60, lambda n, t: f"{t:%d.%m.%Y},{n}"),
    "the finest column": (
        "Date,Hour,Time Block,Price",
        15,
        lambda n, t: f"{t:%F},{t.hour + 1},{t:%R} - {t + HOUR / 4:%R}",
    ),
    "hour and interval": ("Date,Hour,Interval,Price", 15, lambda n, t: f"{t:%F},{t.hour + 1},{n % 4 + 1}"),
    "hour and minute": ("year,month,day,hour,minute,price", 30, lambda n, t: f"{t:%Y,%m,%d},{t.hour},{t.minute}"),
    "midnight ends the day": ("Date,Time,Price", 60, lambda n, t: f"{t:%F},{t + HOUR:%R}"),
    "ends in UTC": (
        "dtime_utc,business_date,rce_pln",
        15,
        lambda n, t: f"{t.tz_convert('UTC') + HOUR / 4:%F %T},{t:%F}",
    ),
}


@pytest.mark.parametrize("case", PERIODS)
def test_periods_are_known_by_their_values(tmp_path, case):
    header, minutes, cells = PERIODS[case]
    times = hours("2024-06-13", minutes=minutes)
    check(load(tmp_path, rows(header, times, lambda n, t: f"{cells(n, t)},{n}.5")), times)


def test_text_before_html_and_the_hours_that_go_with_the_dates(tmp_path):
    times = hours("2019-10-26", 3)

    def row(n, t):
        day = t + HOUR * int(n == 23)  # in summer, a date begins with the last hour of the day before
        cells = f"{day:%d-%m-%Y}", f"{t - HOUR:%H}&nbsp;-&nbsp;{t:%H}", f"{t:%H}&nbsp;-&nbsp;{t + HOUR:%H}", f"{n},50"
        return f"<tr><td>{'</td><td>'.join(cells)}</td></tr>"

    head = "All hours are in CET\n<html><table><tr><td>Prices in GBP/MWh</td></tr><tr><td></td><td>Hours</td>"
    market = load(tmp_path, rows(f"{head}<td>CET/CEST time</td><td>UK</td></tr>", times, row) + "</table>The end")
    check(market, times)
    assert (market.unit, market.country) == ("GBP/MWh", "GB-ENG")


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    book.save(content)
    return content.getvalue()


def test_a_date_in_a_title_row(tmp_path):
    title = [["Delivery day", "2024-10-27"], ["Updated at", "2025-08-23T07:28:32Z"]]
    periods = [[f"{t:%R} - {t + HOUR:%R}", 7, n + 0.5] for n, t in enumerate(AUTUMN)]
    header = ["Delivery period (CET)", "FI (EUR)", "SE3 (EUR)"]
    content = workbook(Prices=[*title, header, *periods, ["Min:", 7, 0.5]], Blocks=[["", "SE3"], ["Peak", 9]])
    check(load(tmp_path, content, column="SE3"), AUTUMN)
    check(
        load(tmp_path, rows("Results of 13 June 2024\n\nHour;Price;Volume", DAY, lambda n, t: f"{n + 1};{n},5;4000,1")),
        DAY,
    )


def test_a_date_in_the_files_name(tmp_path):
    check(load(tmp_path, {"spot_20240613.csv": rows("Hour,Price", DAY, lambda n, t: f"{n + 1},{n}.5")}), DAY)


def test_a_row_for_each_node_under_a_date(tmp_path):
    header = "Day Ahead LMPs\n06/13/2024\n\n,,All Hours-Ending are Eastern Standard Time (EST)\nNode,Value,"
    lines = [
        f"{node},{kind}," + ",".join(f"{n}.{5 if kind == 'LMP' else 1}" for n in range(24))
        for node in ("A.HUB", "B.HUB")
        for kind in ("LMP", "MCC")
    ]
    text = "\n".join([header + ",".join(f"HE {n}" for n in range(1, 25)), *lines])
    check(load(tmp_path, text, column=["B.HUB", "LMP"]), hours("2024-06-13", tz="UTC-05:00"))


@pytest.mark.parametrize(
    ("header", "beside"),
    [
        ("latitude,longitude,timezone\n52.5,13.4,GMT\n\ntime,price", ""),
        ("Datum,Zeitzone,Preis", "UTC,"),
        ("DateTime,ResolutionCode,MapCode,Price", "PT60M,FR,"),
    ],
)
def test_a_clock_that_is_stated_outside_the_time_column(tmp_path, header, beside):
    market = load(tmp_path, rows(header, DAY.tz_convert("UTC"), lambda n, t: f"{t:%F %R},{beside}{n}.5"))
    assert market.tz
    check(market, DAY)


def test_binary_xls():
    check(epf.load(Path(__file__).with_name("fixtures") / "binary.xls"), hours("2024-03-05"))


def test_a_cell_in_a_worksheets_far_corner_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1000000"] = "time", 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(epf.EpfError, match="limit of 500 MB"):
        epf.load(tmp_path / "far.xlsx")


def test_american_operators_on_a_day_of_25_hours(tmp_path):
    east, central, west = (hours("2017-11-05", tz=f"America/{city}") for city in ("New_York", "Chicago", "Los_Angeles"))
    nyiso = rows(
        "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr)",
        east,
        lambda n, t: f"{t:%m/%d/%Y %R},WEST,61752,7,0.1\n{t:%m/%d/%Y %R},N.Y.C.,61761,{n}.5,0.2",
    )
    check(load(tmp_path, nyiso, column="N.Y.C."), east)
    caiso = rows(
        "INTERVALSTARTTIME_GMT,OPR_HR,NODE,LMP_TYPE,POS,MW",
        west.tz_convert("UTC"),
        lambda n, t: f"{t.isoformat()},{n + 1},N1,MCC,1,7\n{t.isoformat()},{n + 1},N1,LMP,1,{n}.5",
    )
    check(load(tmp_path, caiso), west)
    header = ["Delivery Date", "Hour Ending", "Repeated Hour Flag", "Settlement Point", "Settlement Point Price"]
    lines = [
        ["11/05/2017", f"{t.hour + 1:02d}:00", "NY"[n == 2], hub, price]
        for n, t in enumerate(central)
        for hub, price in (("HB_WEST", 7), ("HB_HOUSTON", n + 0.5))
    ]
    check(load(tmp_path, workbook(Nov=[header, *lines]), column="HB_HOUSTON"), central)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("shift_jis", "受渡日,時刻コード,システムプライス(円/kWh)"),
        ("euc_jp", "年月日,コマ,約定価格"),
        ("gb18030", "日期,时段,日前电价"),
        ("cp949", "날짜,시간,계통한계가격"),
        ("cp1251", "Дата,Час,Цена"),
        ("koi8_r", "Дата,Час,Цена"),
        ("cp1253", "Ημέρα,Ώρα,Τιμή"),
        ("cp1252", "Día,Período,Preço médio"),
    ],
)
def test_legacy_encodings(tmp_path, encoding, header):
    times = hours("2024-06-13", tz="Asia/Tokyo", minutes=30)
    market = load(tmp_path, rows(header, times, lambda n, t: f"2024/6/13,{n + 1},{n}.5").encode(encoding))
    check(market, times)
    assert f"Series: {header.split(',')[2]}." in market.notes


def utc(time, style="%Y-%m-%dT%H:%M:%SZ"):
    return f"{time.tz_convert('UTC'):{style}}"


PRICED = list(zip(AUTUMN, np.arange(25) + 0.5))
ANSWERS = {
    "Nord Pool": {
        "deliveryDateCET": "2024-10-27",
        "multiAreaEntries": [
            {"deliveryStart": utc(t), "deliveryEnd": utc(t + HOUR), "entryPerArea": {"GER": p}} for t, p in PRICED
        ],
        "blockPriceAggregates": [{"deliveryStart": utc(AUTUMN[0]), "averagePricePerArea": {"GER": {"average": 7}}}],
        "currency": "EUR",
        "areaAverages": [{"areaCode": f"Z{n}", "price": 7} for n in range(30)],
    },
    "Energy-Charts": {
        "license_info": "CC BY 4.0",
        "unix_seconds": [int(t.timestamp()) for t in AUTUMN],
        "price": [p for _, p in PRICED],
        "unit": "EUR / MWh",
    },
    "aWATTar": {
        "object": "list",
        "data": [
            {
                "start_timestamp": t.value // 10**6,
                "end_timestamp": (t + HOUR).value // 10**6,
                "marketprice": p,
                "unit": "Eur/MWh",
            }
            for t, p in PRICED
        ],
    },
    "Energinet": {
        "total": 25,
        "records": [
            {
                "HourUTC": utc(t)[:-1],
                "HourDK": f"{t:%FT%T}",
                "PriceArea": "DK1",
                "SpotPriceDKK": None,
                "SpotPriceEUR": p,
            }
            for t, p in PRICED[::-1]
        ],
    },
    "PSE": {
        "value": [
            {
                "dtime": f"{t + HOUR:%F %T}",
                "period": f"{t:%R} - {t + HOUR:%R}",
                "rce_pln": p,
                "dtime_utc": utc(t + HOUR, "%F %T"),
                "period_utc": f"{utc(t, '%R')} - {utc(t + HOUR, '%R')}",
                "business_date": "2024-10-27",
                "publication_ts": "2024-10-26 14:30:16.564",
            }
            for t, p in PRICED
        ]
    },
}


@pytest.mark.parametrize("operator", ANSWERS)
def test_json(tmp_path, operator):
    market = load(tmp_path, json.dumps(ANSWERS[operator], indent=1))
    check(market, AUTUMN)
    assert (market.unit, market.days.size) == ({"PSE": "PLN/MWh", "Nord Pool": "EUR"}.get(operator, "EUR/MWh"), 1)


@pytest.mark.parametrize(
    "settings", [{"orient": "records"}, {"orient": "records", "lines": True}, {"orient": "values"}]
)
def test_json_from_pandas(tmp_path, settings):
    in_milliseconds = [(1000 * int(time.timestamp()), price) for time, price in PRICED]
    check(load(tmp_path, pd.DataFrame(in_milliseconds, columns=["time", "price"]).to_json(**settings)), AUTUMN)
