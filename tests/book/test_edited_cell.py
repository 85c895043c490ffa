"""A user edits a notebook's parameter cell, saves it and runs it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

import epflib as epf
from epflib import EpfError
from epflib.book import defaults, running
from epflib.book.editions import full_runs
from epflib.files import ROOT

NAMES = list(running.notebook_titles())
PATH = "from pathlib import Path\ndata = Path('own') / 'prices.csv'"
FRAME = "import pandas as pd\ndata = pd.read_csv('own/prices.csv', index_col=0)"
EDITS = {
    "00": f"{FRAME}\nfrom zoneinfo import ZoneInfo\ntz = ZoneInfo('Europe/Amsterdam')",
    "01": f"{PATH}\nseeds, generations = 1, 10 ** 2",
    "02": f"{FRAME}\nlevels = range(2)\npenalties = np.logspace(-2, 0, 2)",
    "03": f"{PATH}\ntest_days = 8 * 7\nevery = test_days",
    "04": f"{FRAME}\nfactor = 1 / 5",
    "05": f"{FRAME}\ntest_days: int = 8 * 7\nevery *= 4",
    "06": f"{FRAME}\ntest_days = 2 * 7\nmodels = 'naive kwnn'.split()",
    "07": f"{FRAME}.iloc[-30 * 24 :]\ntest_days = 2 * 7",
    "08": f"{PATH}\ntest_days = 8 * 7\nimport datetime\nlast_day = datetime.date(2019, 6, 30)",
    "09": f"{FRAME}\nyears = [2020 - 1]\nevery = 2 * 183",
    "10": f"{PATH}\ntest_days = 8 * 7\nmethods = methods[:1]",
}


def add_to_the_cell(file, code):
    notebook = nbformat.read(file, as_version=4)
    (cell,) = (cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", ()))
    cell.source += f"\n{code}"
    nbformat.write(notebook, file)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checkout")
    for part in ("epflib", "notebooks", "data"):
        shutil.copytree(ROOT / part, folder / part)
    (folder / "own").mkdir()
    epf.load("nl").between("2018-01-01", "2019-12-31").table[["price"]].to_csv(folder / "own/prices.csv")
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_any_python_may_be_saved_in_the_cell_and_the_run_does_not_pass_for_the_stored_one(name, checkout):
    add_to_the_cell(checkout / f"notebooks/{name}.ipynb", EDITS.get(name[:2], FRAME))
    command = [sys.executable, "-m", "epflib.book", "build", name]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    result = subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    cells = nbformat.read(checkout / f"build/{name}.ipynb", as_version=4).cells
    shown = [output.data["text/plain"] for cell in cells for output in cell.get("outputs", ()) if "data" in output]
    assert "You have changed `data`" in shown[0]


@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_ships_with_the_literals_in_its_cell(name):
    assert defaults.in_the_cell(name) == defaults.defaults(name), "undo the edit, or keep it with `make refresh`"


@pytest.fixture
def troncoso(tmp_path, monkeypatch):
    """A copy of the first paper's notebook, which the library takes for its own."""
    shutil.copytree(ROOT / "notebooks/params", tmp_path / "params")
    monkeypatch.setattr(defaults, "NOTEBOOKS", tmp_path)
    return Path(shutil.copy(ROOT / "notebooks/01_troncoso2002.ipynb", tmp_path))


def test_a_saved_edit_is_not_the_default_and_stays_out_of_the_reproduction(troncoso, monkeypatch):
    add_to_the_cell(troncoso, "k = 3\n%config Application.log_level = 30\nweeks = 4 * 2")
    assert defaults.defaults(troncoso.stem)["k"] == 1
    typed = running.typed_parameters([troncoso.stem], {"k": "2", "weeks": "5"})
    assert typed == {troncoso.stem: {"k": 2, "weeks": 5}}

    def executed(name, parameters, *_):
        raise LookupError(parameters)

    monkeypatch.setattr(running, "executed", executed)
    (run,) = full_runs(troncoso.stem)
    with pytest.raises(LookupError) as handed:
        list(running.reproduce([run]))
    assert handed.value.args[0] == {"k": 1, **run.parameters}


def test_the_defaults_stay_if_the_cell_is_not_plain_or_its_run_fails(troncoso):
    before = defaults.defaults(troncoso.stem)
    troncoso.write_text(troncoso.read_text("utf-8").replace("seeds = 5", "seeds = 0"), "utf-8")
    with pytest.raises(ZeroDivisionError), defaults.recorded_defaults(troncoso.stem):
        1 / defaults.defaults(troncoso.stem)["seeds"]
    add_to_the_cell(troncoso, "k = 1 + 1")
    with pytest.raises(EpfError, match="k in 01_troncoso2002"), defaults.recorded_defaults(troncoso.stem):
        pass
    assert defaults.defaults(troncoso.stem) == before


def test_values_of_any_kind_are_compared():
    expected = {"a": [0, 1], "b": 56, "c": "nl", "d": [], "e": "nl", "f": [0, 1]}
    values = {"a": range(2), "b": np.int64(56), "c": pd.DataFrame({"x": [1]}), "d": (), "e": [pd.Series([1, 2]), "nl"]}
    assert defaults.differing(values, expected) == ["c", "e", "f"]
