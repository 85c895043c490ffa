"""What `make reproduce` says of a run, on a copy of the stored results that is then tampered with."""

import shutil

import pandas as pd
import pytest

from epflib.book import changes, stored
from epflib.book.changes import Snapshot, comparison
from epflib.book.editions import full_runs
from epflib.files import ROOT

RUNS = full_runs("01_troncoso2002")
FOLDER = "data/results/01_troncoso2002/spain-2011-2013"


@pytest.fixture
def after_scaling(tmp_path, monkeypatch):
    """The closing words, after the updated regression's losses on some days were multiplied."""
    shutil.copytree(ROOT / FOLDER, tmp_path / FOLDER)
    monkeypatch.setattr(changes, "ROOT", tmp_path)
    monkeypatch.setattr(stored, "ROOT", tmp_path)

    def closing_words(factor, days=slice(None)):
        before, file = Snapshot.of(RUNS), tmp_path / FOLDER / "daily_losses.csv"
        losses = pd.read_csv(file, index_col=0)
        losses.loc[days, "model 2 updated daily"] *= factor
        losses.to_csv(file, float_format="%.7g")
        return comparison(before, Snapshot.of(RUNS))

    return closing_words


def test_the_same_results_are_a_success(after_scaling):
    said = after_scaling(1)
    assert "agree." in said and said.count(": none.") == 3 and "The results are reproduced." in said


def test_a_difference_that_nothing_quotes_is_located_and_is_a_success(after_scaling):
    said = after_scaling(0.999, "2011-04-05")
    assert "Numbers: 1 of" in said and "largest difference is 0.1 %" in said
    assert "daily_losses.csv (2011-04-05; model 2 updated daily)" in said and "The results are reproduced." in said


def test_a_quoted_figure_that_moves_is_named(after_scaling):
    said = after_scaling(0.997)
    assert "Verdicts that moved: none." in said and "was 2.99 EUR/MWh, is 2.98 EUR/MWh" in said
    assert "Every verdict is reproduced, but some figures moved." in said


def test_a_verdict_that_moves_is_named(after_scaling):
    said = after_scaling(2)
    assert "most similar past day: was holds, is does not hold" in said and "A verdict differs" in said


def test_a_first_run_has_nothing_to_compare_with():
    assert comparison(Snapshot({}, {}, {}, {}), Snapshot.of(RUNS)).startswith("No complete results")
