"""What `epf inspect` and `epf backtest` print can be held against the file."""

import numpy as np
import pandas as pd
import pytest
from downloads import hours, load, table

import epflib as epf
from epflib import reports


def first_and_last(market):
    return [line for line in reports.describe(market) if line.startswith(("First price", "Last price"))]


def test_the_first_and_the_last_price_have_their_periods(tmp_path):
    ends = hours("2024-05-01 01:00", 2, None)
    assert first_and_last(load(tmp_path, table("price", ends), stamps="end")) == [
        "First price: 0.5, from 2024-05-01T00:00 to 2024-05-01T01:00.",
        "Last price: 47.5, from 2024-05-02T23:00 to 2024-05-03T00:00.",
    ]


def test_each_has_the_length_of_its_own_days_periods():
    times = hours("2025-09-30").append(hours("2025-10-01", minutes=15))
    assert first_and_last(epf.load(pd.Series(np.arange(120) + 1234.5678, times))) == [
        "First price: 1234.5678, from 2025-09-30T00:00+02:00 to 2025-09-30T01:00+02:00.",
        "Last price: 1353.5678, from 2025-10-01T23:45+02:00 to 2025-10-02T00:00+02:00.",
    ]


def test_a_period_ends_on_the_clock_that_holds_then():
    market = epf.load(pd.Series(np.arange(26.0), hours("2024-03-30", 2)[:26]))
    assert first_and_last(market)[1] == "Last price: 25, from 2024-03-31T01:00+01:00 to 2024-03-31T03:00+02:00."


def test_each_driver_and_early_price_has_its_first_value_and_time():
    times = hours("2024-05-01", 2)
    series = {
        "DE-LU price": pd.Series(np.arange(48.0), times),
        "load forecast": pd.Series(np.arange(45) + 41234.25, times[3:]),
        "CH price": pd.Series(np.arange(24) + 80.1, times[24:]),
    }
    market = epf.load(series)
    lines = {line.split("'")[1]: line for line in reports.describe(market) if line.count("': ")}
    assert lines["load forecast"].endswith("first value 41234.25 at 2024-05-01T03:00+02:00.")
    assert lines["swiss_price"].endswith("first value 80.1 at 2024-05-02T00:00+02:00.")
    assert "80.1" not in " ".join(reports.describe(market.between("2024-05-01", "2024-05-01")))


def test_a_driver_added_in_python_is_described_too():
    prices = pd.Series(np.arange(48.0), hours("2024-05-01", 2))
    assert "Driver 'mine': known a day ahead." in reports.describe(epf.load(prices).with_driver("mine", prices))


def per_kwh(folder, heading="price EUR/kWh"):
    return load(folder, table(heading, hours("2024-05-01", 3), lambda n: round(0.04 + n * 0.00013, 5)))


def test_prices_per_kwh_keep_their_digits(tmp_path):
    lines = reports.describe(per_kwh(tmp_path, "price"))
    assert any(line.startswith("Last price: 0.04923, from") for line in lines)
    assert any("from 0.04000 to 0.04923;" in line for line in lines)


def test_so_do_their_scores(tmp_path):
    result = epf.backtest(epf.models.Naive(1), per_kwh(tmp_path), "2024-05-02", "2024-05-03", jobs=1)
    lines = {line.split()[0]: line.split(maxsplit=1)[1] for line in reports.score_lines(result)}
    assert lines["MAE"] == "0.003120 EUR/kWh"
    assert lines["battery"].split(maxsplit=1)[1].startswith("EUR for each kWh that it holds")


@pytest.mark.parametrize(
    ("files", "unit"),
    [
        (table("price_dkk", hours("2024-05-01")), "DKK"),
        (table("price,currency", hours("2024-05-01"), lambda n: f"{n},SEK"), "SEK"),
        (table("price_eur,load MWh", hours("2024-05-01"), lambda n: f"{n},9000"), "EUR"),
        (table("price_dkk_mwh", hours("2024-05-01")), "DKK/MWh"),
        (table("price,unit", hours("2024-05-01"), lambda n: f"{n},ct/kWh"), "cent/kWh"),
        ({"a.csv": table("EUR", hours("2024-05-01")), "b.csv": table("EUR/MWh", hours("2024-05-02"))}, "EUR/MWh"),
    ],
    ids=["heading", "column", "a driver's MWh", "stated", "stated in a column", "stated in one file"],
)
def test_a_unit_is_per_mwh_only_where_that_is_stated(tmp_path, files, unit):
    market = load(tmp_path, files)
    assert market.unit == unit
    assert (f"Unit: {unit}." in reports.describe(market)) == ("/" in unit)
