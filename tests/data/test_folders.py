"""A folder of downloads is read right, or says what it left out."""

import io
import json
import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from downloads import document, hours, lags, load, rows, table, time_series, workbook, write

import epflib as epf
from epflib.data.bidding_zones import find_zone
from epflib.data.readers.sheets import MAX_COLUMNS
from epflib.data.roles import recognised
from epflib.errors import DataWarning

DAY, NEXT = hours("2024-06-13"), hours("2024-06-14")
BOTH = DAY.append(NEXT)
PRICES = [n + 0.5 for n in range(24)]


def prices_of(market):
    return market.table["price"].dropna().tolist()


STRAYS = {
    "_summary.json": '{"window": {"start": "2024-06-13"}, "files": {"rows": 24}}',
    "price_download.log": "2024-06-14 09:00:01 INFO started\n2024-06-14 09:00:07 INFO 24 rows written\n",
    "notes.txt": "Ask about the gap in May.",
    "empty.csv": "",
    "cut.zip": b"PK\x03\x04" + b"x" * 50,
    "cache.bin": bytes(range(256)) * 9,
    "answer.xml": "<Answer> <Reason><text>No matching data</text></Reason></Answer>",
    "stations.csv": "id,latitude,longitude\n10384,52.5,13.4\n10865,48.1,11.5\n",
    "gas.csv": "Date,Close\n06/07/2024,30\n",
    "wind.csv": table("Wind", DAY) + "2024-02-30T00:00,1\n",
}


@pytest.mark.parametrize("name", STRAYS)
@pytest.mark.parametrize("heading", ["price", "value"])
def test_a_stray_file_is_set_aside_by_name(tmp_path, name, heading):
    files = {"de.csv": table(heading, DAY), "l.csv": table("Load forecast", DAY), name: STRAYS[name]}
    with pytest.warns(DataWarning, match=f"Set aside: .*{name}"):
        market = epf.load(write(tmp_path, files))
    assert (prices_of(market), lags(market)) == (PRICES, {"Load forecast": 0})


def test_a_stray_file_in_a_zip(tmp_path):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("prices.csv", table("price", DAY))
        archive.writestr("notes.txt", STRAYS["notes.txt"])
    with pytest.warns(DataWarning, match="Set aside: .*a.zip/notes.txt"):
        assert prices_of(epf.load(write(tmp_path, {"a.zip": content.getvalue()}) / "a.zip")) == PRICES


@pytest.mark.parametrize(
    "files",
    [
        {"x_2023.csv": table("price", DAY), "x_2024.csv": ""},
        {"prices.csv": "", "rain.csv": table("value", DAY)},
        {"x.csv": "", "gas.csv": table("Price", DAY)},
        {"a.csv": table("price", DAY), "x.csv": table("price", NEXT).replace("7.5", "7.May")},
    ],
)
def test_a_price_file_is_never_set_aside_for_another(tmp_path, files):
    with pytest.raises(epf.EpfError, match="it is empty|7.May"):
        load(tmp_path, files)


def test_a_drivers_bad_cell_is_named_and_the_rest_is_read(tmp_path):
    oil = "Date;Close\n2020-04-21;13.Dec\n2024-06-11;79.5\n2024-06-12;80.5\n"
    with pytest.warns(DataWarning, match="oil_price, .* row 2 has '13.Dec' under 'Close'"):
        market = epf.load(write(tmp_path, {"p.csv": table("price", DAY), "oil_price.csv": oil}))
    assert market.drivers["oil Close"].values[0, 0] == 80.5
    with pytest.warns(DataWarning, match="row 5 has '#REF!' under 'Load'"):
        market = epf.load(write(tmp_path, table("price,Load", DAY, lambda n: f"1,{'#REF!' if n == 3 else n}")))
    assert market.table["Load"].isna().tolist() == [n == 3 for n in range(24)]


SUMMARIES = {
    "by statistic": [["Date", "Summary", "Price"], ["2024-06-13", "Max", 23.5], ["2024-06-13", "Avg", 12]],
    "by day": [[], ["Day", "Average"], ["2024-06-13", 12]],
    "under a title": [["Summary"], ["2024-06-13", "00:00", 12]],
    "wider": [[], ["Day", "Base", "Peak", "Min", "Max", "Hours"], ["2024-06-13", 12, 14, 0.5, 23.5, 24]],
}


@pytest.mark.parametrize("case", SUMMARIES)
@pytest.mark.parametrize("spell", [workbook, lambda lines: "\n".join(",".join(map(str, line)) for line in lines)])
def test_a_summary_below_the_prices_is_set_aside(tmp_path, case, spell):
    lines = [["Date", "Time", "Price"], *([f"{t:%F}", f"{t:%R}", n + 0.5] for n, t in enumerate(DAY))]
    market = load(tmp_path, spell(lines + SUMMARIES[case]))
    assert prices_of(market) == PRICES
    assert any("A second table" in note for note in market.notes)


def test_a_short_table_above_the_prices_is_set_aside(tmp_path):
    market = load(tmp_path, "Day,Average\n2024-06-13,12\n\n" + table("price", DAY))
    assert prices_of(market) == PRICES
    assert "A second table in f, rows 1 to 2, is set aside." in market.notes


def test_a_log_with_times_is_no_rival_of_the_prices(tmp_path):
    log = "timestamp,rows\n2024-06-13 09:00:01,24\n2024-06-13 09:02:07,25\n"
    assert prices_of(load(tmp_path, {"de.csv": table("value", DAY), "log.csv": log}, tz="CET")) == PRICES


def test_a_repeated_header_begins_no_second_table(tmp_path):
    assert load(tmp_path, table("price", BOTH) + table("price", hours("2024-06-15"))).complete.sum() == 3


@pytest.mark.parametrize(
    "text",
    [
        table("price", DAY).replace("T05", "T04"),
        table("price", hours("2024-06-13", 3)) + "".join(f"2024-06-{day}T00:00+02:00,99\n" for day in (13, 14, 15)),
        rows("time,price", hours("2023-11-05", tz="America/Chicago"), lambda n, t: f"{t:%F %R},{n}"),
    ],
)
def test_duplicates_is_not_offered_where_it_would_lose_a_price(tmp_path, text):
    with pytest.raises(epf.EpfError, match="another period's time|clocks go back") as refusal:
        load(tmp_path, text, tz="Europe/Paris")
    assert "--duplicates" not in str(refusal.value)


@pytest.mark.parametrize("name", ["20240614isolf.csv", "export.csv"])
@pytest.mark.parametrize("level", [400, 5000])
def test_load_under_a_zones_name_does_not_go_on_with_the_prices(tmp_path, name, level):
    files = {
        "lbmp.csv": table("Name,LBMP ($/MWHr)", DAY, lambda n: f"N.Y.C.,{n}.5"),
        name: table("N.Y.C.,West", NEXT, lambda n: f"{level + 9 * n},1500"),
    }
    market = load(tmp_path, files, column="N.Y.C.")
    assert prices_of(market) == PRICES
    assert level in market.table.loc[NEXT[0]].tolist()


def test_load_is_no_price_in_any_order_and_gets_a_warning_alone():
    price, demand = pd.Series(PRICES, DAY), pd.Series(np.linspace(40000, 60000, 24), DAY)
    for given in ([demand, price], [price, demand]):
        with pytest.warns(DataWarning, match="is load or the like"):
            assert prices_of(epf.load(given)) == PRICES
    with pytest.warns(DataWarning, match="looks like load"):
        epf.load(demand.to_frame("value"))


def test_a_crisis_is_not_taken_for_load(tmp_path):
    files = {"p_1.csv": table("value", DAY), "p_2.csv": table("value", NEXT, lambda n: 500 + 9 * n)}
    assert load(tmp_path, files).complete.sum() == 2


@pytest.mark.parametrize(
    ("heading", "top", "is_power"),
    [
        ("Wind", 14, False), ("Wind (km/h)", 400, False), ("wind_100m", 400, False), ("Volume won (MW)", 900, False),
        ("Wind", 900, True), ("Wind [GW]", 14, True), ("WON forecast", 900, True),
    ],
)  # fmt: skip
def test_a_wind_speed_or_a_volume_won_is_no_wind_power(heading, top, is_power):
    market = epf.load(pd.DataFrame({"price": PRICES, heading: np.linspace(1, top, 24)}, DAY))
    assert bool(recognised(market)) == is_power


KINDS = [(kind, f"Actual {side}") for kind in ("Solar", "Wind Onshore") for side in ("Aggregated", "Consumption")]
GENERATION = pd.DataFrame([[300, 1, 4000, 2]] * 24, DAY, pd.MultiIndex.from_tuples(KINDS))
TWO_ROWS = {
    "CSV": GENERATION.to_csv(),
    "a named index": GENERATION.rename_axis("time").to_csv(),
    "no repeats": GENERATION.iloc[:, [0, 2]].to_csv(),
    "merged cells": workbook(
        [[None, "Solar", None, "Wind Onshore"], ["Time", *(side for _, side in KINDS)]]
        + [[t.isoformat(), 300, 1, 4000, 2] for t in DAY]
    ),
    "merged cells beside the time": workbook(
        [["Time", "Solar", None, "Wind Onshore"], [None, *(side for _, side in KINDS)]]
        + [[t.isoformat(), 300, 1, 4000, 2] for t in DAY]
    ),
}


@pytest.mark.parametrize("case", TWO_ROWS)
def test_two_rows_of_headings_make_one_name(tmp_path, case):
    market = load(tmp_path, {"p.csv": table("price", DAY), "generation.csv": TWO_ROWS[case]})
    assert recognised(market) == {
        "solar_generation": ["Solar [Actual Aggregated]"],
        "wind_generation": ["Wind Onshore [Actual Aggregated]"],
    }
    assert all(name.startswith(("Solar", "Wind Onshore")) for name in market.drivers)


@pytest.mark.parametrize(
    ("heading", "usual", "spike", "impossible"),
    [
        ("price", 45, 4000, 45770), ("Price EUR/MWh", 45, 4000, 9999), ("Price EUR/MWh", 45, -500, -4577),
        ("Price AUD/MWh", 60, 17500, 60120), ("Price HUF/MWh", 35000, 900000, 35000120),
    ],
)  # fmt: skip
def test_a_price_far_beyond_the_cap_is_kept_with_a_warning(tmp_path, heading, usual, spike, impossible):
    assert load(tmp_path, table(heading, DAY, lambda n: spike if n == 7 else usual + n)).prices[0, 7] == spike
    with pytest.warns(DataWarning, match="far beyond .* at 2024-06-13 07:00"):
        market = epf.load(write(tmp_path, table(heading, DAY, lambda n: impossible if n == 7 else usual + n)))
    assert market.prices[0, 7] == impossible


EXAA = {
    "XML": document("A44", time_series(DAY, PRICES, classificationSequence_AttributeInstanceComponent__position=2)),
    "CSV": table("Sequence,price", DAY, lambda n: f"Sequence 2,{n}.5"),
    "a heading": table("EXAA price", DAY),
}


@pytest.mark.parametrize("case", EXAA)
def test_exaas_auction_alone_gets_a_warning(tmp_path, case):
    with pytest.warns(DataWarning, match="EXAA"):
        assert prices_of(epf.load(write(tmp_path, EXAA[case]))) == PRICES


def records(first, times=DAY, **fields):
    return [{"time": t.isoformat(), "price": first + n, **fields} for n, t in enumerate(times)]


def by_hour(field):
    return [{"time": t.isoformat(), "prices": field(n)} for n, t in enumerate(DAY)]


def in_json(one, other, name):
    """Ways to hold two series, of which the `other` has PRICES."""
    return {
        "a list each": {"data": {one: records(100), other: records(0.5)}},
        "answers": [{name: one, "entries": records(100)}, {name: other, "entries": records(0.5)}],
        "answers for two days": [{name: one, "entries": records(100, NEXT)}, {name: other, "entries": records(0.5)}],
        "in a record beside": [
            {"meta": {name: one}, "rows": records(100, NEXT)},
            {"meta": {name: other, "lang": "de"}, "rows": records(0.5)},
        ],
        "in a list beside": [{name: [one], "rows": records(100, NEXT)}, {name: [other], "rows": records(0.5)}],
        "nested deeper": {one: {"day": {"rows": records(100)}}, other: {"day": {"rows": records(0.5)}}},
        "a field": records(100, **{name: one}) + records(0.5, **{name: other}),
        "a record in each": by_hour(lambda n: {one: {"price": 100}, other: {"price": n + 0.5}}),
        "a list in each": by_hour(lambda n: [{name: one, "price": 100}, {name: other, "price": n + 0.5}]),
        "columns": {
            label: {"time": [t.isoformat() for t in DAY], "price": values}
            for label, values in ((one, [100] * 24), (other, PRICES))
        },
    }


@pytest.mark.parametrize("case", in_json("", "", ""))
@pytest.mark.parametrize(("one", "other", "name"), [("ee", "fi", "deliveryArea"), ("SEK", "EUR", "currency")])
def test_zones_and_currencies_in_json_are_kept_apart(tmp_path, case, one, other, name):
    text = json.dumps(in_json(one, other, name)[case])
    with pytest.raises(epf.EpfError, match="--column") as refusal:
        load(tmp_path, text)
    assert {one.upper(), other.upper()} <= set(re.findall(r"\w+", str(refusal.value).upper()))
    market = load(tmp_path, text, column=other)
    assert prices_of(market) == PRICES
    assert market.zone == "FI" if other == "fi" else market.unit == "EUR"


@pytest.mark.parametrize("name", ["currencyCode", "ccy"])
def test_a_column_of_currencies_is_known_by_its_values(tmp_path, name):
    text = json.dumps(records(0.5, **{name: "EUR"}) + records(100, NEXT, **{name: "DKK"}))
    with pytest.raises(epf.EpfError, match="--column EUR or --column DKK"):
        load(tmp_path, text)
    market = load(tmp_path, text, column="EUR")
    assert (prices_of(market), market.unit) == (PRICES, "EUR")


def test_json_files_of_two_zones_are_not_joined_and_lists_of_two_days_are(tmp_path):
    files = {
        "a.json": json.dumps([{"market": "DayAhead", "deliveryArea": "SE4", "prices": records(100, NEXT)}]),
        "b.json": json.dumps([{"market": "DayAhead", "deliveryArea": "FI", "prices": records(0.5)}]),
    }
    with pytest.raises(epf.EpfError, match=r"\(FI, SE4\)"):
        load(tmp_path, files)
    assert prices_of(load(tmp_path, files, column="FI")) == PRICES
    assert load(tmp_path, json.dumps({"today": records(0.5), "tomorrow": records(1, NEXT)})).complete.sum() == 2


def test_ukraines_integrated_power_system_is_known_by_its_code():
    assert find_zone("10Y1001C--000182") == find_zone("BZN|UA-IPS") == find_zone("Ukraine")


@pytest.mark.parametrize("columns", [MAX_COLUMNS + 1, 20_000])
def test_too_wide_a_table_is_refused(tmp_path, columns):
    frame = pd.DataFrame(1.5, DAY[:2], [f"a long heading {n}" for n in range(columns)])
    for data in (frame, write(tmp_path, frame.to_csv())):
        with pytest.raises(epf.EpfError, match="limit of 2000 columns"):
            epf.load(data)
