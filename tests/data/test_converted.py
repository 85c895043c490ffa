"""What `epf convert` writes is read back as the same market, and what it wrote in format 1 as it always was."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from downloads import hours, lags
from handed import assert_same_for_models, converted
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import epflib as epf
from epflib import reports
from epflib.data.market import build_market, timings_of, with_timings
from epflib.data.timetable import Timing

CASES = {
    "drivers": ("Europe/Brussels", {"Load forecast": 0, "Temperature": 2, "Day-ahead wind": 0, "Exogenous 1": 0}),
    "western": ("Europe/Brussels", {}),
    "eastern": ("Europe/Brussels", {}),
    "no_zone": (None, {}),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.filterwarnings("error::epflib.errors.DataWarning")
def test_a_released_file_reads_back(case):
    path = Path(__file__).with_name("fixtures") / f"converted_{case}.csv"
    market, written = epf.load(path), pd.read_csv(path, index_col="time")
    assert (market.tz, lags(market)) == CASES[case]
    assert (market.table.index == pd.to_datetime(written.index, utc=bool(market.tz))).all()
    pd.testing.assert_frame_equal(market.table.set_axis(written.index), written, check_dtype=False)


def test_format_1s_lags_read_as_they_did():
    headings = ["Wind forecast [lag 0]", "Wind [lag 1]", "Schweiz [€/MWh] [lag 0]", "EXAA [lag 0]", "Solar forecast"]
    table = pd.DataFrame(dict.fromkeys(["price", *headings], 1.5), hours("2024-05-01", 2))
    assert timings_of(epf.load(table)) == {
        "Wind forecast": Timing(0),
        "Wind": Timing(1),
        "Schweiz [€/MWh]": Timing(0, is_price=True),
        "EXAA": Timing(0),
        "Solar forecast": Timing(0, late=True),
    }


NAMES = ["Wind forecast", "Load forecast", "Wind", "Exogenous 1", "Gas price", "exaa_price", "Swiss", "a, b [MW]"]
TIMINGS = st.builds(Timing, st.integers(0, 3), st.booleans(), st.booleans(), st.booleans(), st.booleans())


@settings(max_examples=25, deadline=None, derandomize=True, database=None, phases=[Phase.generate])
@given(
    start=st.sampled_from(["2023-03-24", "2023-10-27", "2023-12-29"]),
    tz=st.sampled_from([None, "Europe/Madrid", "America/Chicago", "Asia/Tokyo"]),
    minutes=st.sampled_from([15, 30, 60]),
    timings=st.dictionaries(st.sampled_from(NAMES), TIMINGS, max_size=5),
    day_without_prices=st.integers(0, 4),
    seed=st.integers(0, 99),
)
@pytest.mark.filterwarnings("error::epflib.errors.DataWarning")
def test_a_converted_market_has_every_field_of_every_driver(
    tmp_path_factory, start, tz, minutes, timings, day_without_prices, seed
):
    if tz in ("America/Chicago", "Asia/Tokyo"):  # where no European auction is early
        timings = {name: timing._replace(early=False) for name, timing in timings.items()}
    random, times = np.random.default_rng(seed), hours(start, 5, tz, minutes)
    table = pd.DataFrame({name: random.normal(50, 30, len(times)) for name in ["price", *timings]}, times)
    table = table.mask(random.random(table.shape) < 0.02)
    table.loc[(times.tz_localize(None) - pd.Timestamp(start)).days == day_without_prices, "price"] = np.nan
    market = with_timings(build_market(table.dropna(how="all"), name="", unit=""), timings)
    folder = tmp_path_factory.mktemp("converted")
    assert_same_for_models(converted(market, folder), market)
    written = pd.read_csv(folder / "converted.csv")
    assert list(written)[:2] == ["time", "price"] and written.count().sum() == len(written) + table.count().sum()


def test_the_bundled_stand_ins_stay_stand_ins(tmp_path):
    market = epf.load("nl").between("2019-01-01", "2019-01-31")
    back = converted(market, tmp_path)
    assert_same_for_models(back, market)
    assert back.drivers["wind_forecast"].stand_in


def test_what_is_not_kept_is_warned_of(tmp_path):
    market = epf.load(pd.Series(np.arange(72.0), hours("2024-10-02", 3, "Europe/Kyiv")))
    (_, days, holidays) = reports.convert(replace(market, country="DE"), tmp_path / "out.csv")
    assert days.startswith("Warning:") and days.endswith("--tz Europe/Kyiv.") and holidays.endswith("--country DE.")
    assert_same_for_models(epf.load(tmp_path / "out.csv", tz="Europe/Kyiv"), market)
    assert len(reports.convert(epf.load(pd.Series(1.5, hours("2024-10-02", 3))), tmp_path / "out.csv")) == 1
