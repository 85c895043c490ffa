"""Real downloads from operators, against independent readings of them."""

import os
import shlex
import warnings
from pathlib import Path

import pandas as pd
import pytest

import epflib as epf
from epflib.errors import DataWarning

FOLDER = Path(os.environ.get("EPF_EXPORTS", "missing"))


def for_each_row(listed):
    path = FOLDER / listed
    if not path.exists():
        return pytest.mark.skip(reason=f"set EPF_EXPORTS to a folder of operators' files with {listed}")
    return pytest.mark.parametrize("row", list(pd.read_csv(path, sep="\t").itertuples()), ids=lambda row: row[1][-40:])


def load(row, folder):
    """The market and its warnings."""
    words = shlex.split(row.options) if isinstance(row.options, str) else []
    pairs = list(zip(words[::2], words[1::2]))
    options = {flag[2:]: value for flag, value in pairs} | {"column": [v for flag, v in pairs if flag == "--column"]}
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", DataWarning)
        market = epf.load([FOLDER / folder / name for name in row.files.split("|")], **options)
    return market, [str(warning.message) for warning in raised if warning.category is DataWarning]


def check_prices(market, row):
    prices = market.table["price"].dropna()
    assert len(prices) == row.periods
    assert prices.mean() == pytest.approx(row.mean, abs=6e-4)
    assert prices.iloc[0] == pytest.approx(row.first, abs=6e-4)
    assert pd.isna(row.start) or prices.index[0] == pd.Timestamp(row.start)


@for_each_row("EXPECTED.tsv")
@pytest.mark.filterwarnings("error::epflib.errors.DataWarning")
def test_reads_without_options(row):
    market = epf.load(FOLDER / row.file)
    check_prices(market, row)
    assert market.table["price"].first_valid_index().isoformat(timespec="minutes") == row.start


@for_each_row("hard/CASES.tsv")
def test_hard_case(row):
    check_case(row, "hard")


@for_each_row("folders/CASES.tsv")
def test_folder(row):
    check_drivers(check_case(row, "folders"), row)


@for_each_row("shifts/CASES.tsv")
def test_shift(row):
    # Times from 01:00 to midnight are ends by a guess, which is always named.
    check_drivers(check_case(row, "shifts", named_guess="read as ends"), row)


def check_drivers(market, row):
    if row.expect == "names":
        assert any(row.value in name for name in market.drivers)
    elif market and isinstance(row.at, str):
        assert float(row.value) in market.table.loc[pd.Timestamp(row.at), list(market.drivers)].tolist()


@for_each_row("timing/CASES.tsv")
def test_timing(row):
    if (market := check_case(row, "timing")) and isinstance(row.at, str):
        assert row.value in market.table.loc[pd.Timestamp(row.at), list(market.drivers)].tolist()


def check_case(row, folder, named_guess=None):
    if row.expect == "refuse":
        with pytest.raises(epf.EpfError) as refusal:
            load(row, folder)
        assert "--duplicates" not in str(refusal.value)
        return None
    market, warned = load(row, folder)
    if row.expect == "warn":
        assert warned
    elif row.expect == "hourly":
        assert market.periods == 24
    else:
        check_prices(market, row)
        assert pd.isna(row.drivers_ahead) or sum(d.lag == 0 for d in market.drivers.values()) == row.drivers_ahead
        expected = ["too closely", "oil_price", *filter(None, [named_guess])]
        assert not [text for text in warned if not any(words in text for words in expected)]
    return market
