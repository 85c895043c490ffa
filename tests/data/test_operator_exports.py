"""Real downloads from operators, against independent readings of them."""

import os
from pathlib import Path

import pandas as pd
import pytest

import epflib as epf

FOLDER = Path(os.environ.get("EPF_EXPORTS", "missing"))
LISTED = FOLDER / "EXPECTED.tsv"
EXPECTED = list(pd.read_csv(LISTED, sep="\t").itertuples()) if LISTED.exists() else [None]


@pytest.mark.skipif(not LISTED.exists(), reason="set EPF_EXPORTS to a folder of operators' files with EXPECTED.tsv")
@pytest.mark.parametrize("expected", EXPECTED, ids=lambda row: row and row.file)
def test_reads_without_options(expected):
    prices = epf.load(FOLDER / expected.file).table["price"].dropna()
    assert len(prices) == expected.periods
    assert prices.mean() == pytest.approx(expected.mean, abs=6e-4)
    assert prices.iloc[0] == pytest.approx(expected.first, abs=6e-4)
    assert prices.index[0].isoformat(timespec="minutes") == expected.start
