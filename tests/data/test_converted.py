"""What `epf convert` wrote in version 0.1.0 reads back with the same instants, prices and drivers."""

from pathlib import Path

import pandas as pd
import pytest
from downloads import lags

import epflib as epf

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
