"""What the user says outranks what a name suggests, and no remedy asks for what was given or cannot be."""

import numpy as np
import pandas as pd
import pytest
from downloads import hours, load, table

import epflib as epf
from epflib import reports

DAYS = hours("2024-05-01", 3, None)


@pytest.mark.parametrize(
    ("files", "tz"),
    [
        ({"ME.csv": table("price", DAYS)}, "America/New_York"),
        ({"a.csv": table("DE price", DAYS)}, "America/New_York"),
        ({"a.csv": table("zone,price", DAYS, lambda n: f"ME,{n + 0.5}")}, "America/New_York"),
        ({"a.csv": table("SK price", DAYS)}, "America/Regina"),
        ({"Bergen.csv": table("LMP", DAYS)}, "Etc/GMT+5"),
    ],
)
def test_a_clock_beyond_europe_outranks_a_european_name(tmp_path, files, tz):
    market = load(tmp_path, files, tz=tz)
    assert (market.zone, market.country, market.tz) == (None, None, tz)
    assert market.prices.ravel().tolist() == [n + 0.5 for n in range(72)]
    assert f"because of --tz {tz}." in " ".join(market.notes)


def test_so_does_a_country_beyond_europe(tmp_path):
    market = load(tmp_path, {"ME.csv": table("price", hours("2024-05-01", 3, "America/New_York"))}, country="US")
    assert (market.zone, market.country, market.tz) == (None, "US", "America/New_York")


@pytest.mark.parametrize(
    ("heading", "options", "zone"),
    [
        ("ME price", {"tz": "UTC"}, "ME"),
        ("ME price", {"tz": "Europe/Istanbul"}, "ME"),
        ("ME price", {"tz": "Europe/Podgorica", "country": "RS"}, "ME"),
        ("DK1 price", {"tz": "America/New_York"}, "DK1"),
    ],
)
def test_a_clock_near_europe_or_a_zones_own_code_leaves_the_zone(tmp_path, heading, options, zone):
    assert load(tmp_path, table(heading, DAYS), **options).zone == zone


def test_days_in_utc_get_a_remedy_that_was_not_tried_and_works(tmp_path):
    (note,) = [note for note in load(tmp_path, table("price", DAYS), tz="UTC").notes if "taken in UTC" in note]
    assert "head the time column 'time (UTC)'" in note
    mended = load(tmp_path, table("price", DAYS).replace("time", "time (UTC)"), tz="Asia/Tokyo")
    assert mended.table.index[0].isoformat() == "2024-05-01T09:00:00+09:00"


def test_a_converted_files_misleading_name_is_no_reason_to_ask_for_no_country(tmp_path):
    market = epf.load(pd.Series(np.arange(72.0), hours("2024-10-02", 3)))
    (_, holidays) = reports.convert(market, tmp_path / "prices_DE.csv")
    assert holidays.endswith("so give it another.") and "None" not in holidays
