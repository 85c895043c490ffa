"""A notebook refuses a senseless parameter at once, and knows whether its parameters are the reproduction's."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import yaml

import epflib as epf
from epflib import EpfError
from epflib.book import display, notebook, running
from epflib.book.comparing import versus
from epflib.book.defaults import defaults
from epflib.book.editions import full_runs, is_run_with
from epflib.book.limits import Limits, refuse_unknown_parameters
from epflib.book.stored import stored

NAMES = list(running.notebook_titles())
SENSELESS = {int: [-1, "many", None], float: [-1.0, float("nan"), "much"], list: [5, "text"], bool: ["false", 7]}


@pytest.fixture
def variables(monkeypatch):
    """The namespace of a notebook that runs without a kernel."""
    namespace = {}
    monkeypatch.setattr(notebook, "get_ipython", lambda: SimpleNamespace(user_ns=namespace))
    return namespace


@pytest.fixture
def shown(monkeypatch):
    texts = []
    monkeypatch.setattr(display, "display", lambda data, raw: texts.append(data["text/plain"]))
    return texts


def first_cells(name):
    """The imports, and the cell that makes the book."""
    sources = [cell.source for cell in running.read_notebook(name).cells if cell.cell_type == "code"]
    return f"{sources[0]}\n{next(source for source in sources if 'Book(' in source)}"


@pytest.mark.parametrize("name", NAMES)
def test_a_senseless_parameter_is_refused_by_name_in_the_first_cells(name, variables):
    usual, code = defaults(name), first_cells(name)
    cases = [(key, value) for key, default in usual.items() for value in SENSELESS.get(type(default), ())]
    cases += [(key, 0) for key in ("years", "test_days", "every", "seeds") if isinstance(usual.get(key), int)]
    cases += [(key, value) for key, value in {"train_days": 1, "last_day": "31.12.2019"}.items() if key in usual]
    for key, value in cases:
        variables.update(usual | {key: value})
        with pytest.raises(EpfError, match=f"^Parameter {key} cannot be"):
            exec(code, variables)


@pytest.mark.parametrize(
    ("limits", "default", "accepted", "refused"),
    [
        (Limits(least=1), 5, [1, np.int64(9)], [0, 1.5, "1", [1]]),
        (Limits(least=0.0), 5, [0, 2.5], [-0.1, float("inf")]),
        (Limits(above=0, below=1), 0.5, [0.01], [0, 1]),
        (Limits(least=0), [1], [[0], (1, 2), range(3), np.arange(2)], [[], [1, -1], 1, None]),
        (Limits(by=pd.Timestamp), [], [[], None, ["2019-01-01"]], [["soon"], "2019-01-01"]),
    ],
)
def test_limits(limits, default, accepted, refused):
    for value in accepted:
        limits.check("size", value, default)
    for value in refused:
        with pytest.raises(EpfError, match="^Parameter size cannot be"):
            limits.check("size", value, default)


@pytest.mark.parametrize("run", [run for name in NAMES for run in full_runs(name)], ids=lambda run: run.stem)
def test_a_run_is_a_full_run_only_if_every_parameter_agrees(run):
    given = defaults(run.notebook) | run.parameters
    assert is_run_with(run.notebook, run.parameters, given)
    assert not [key for key in given if is_run_with(run.notebook, run.parameters, given | {key: Path("other")})]


@pytest.mark.parametrize("k", [1, 12])
def test_with_another_k_the_prose_is_announced_and_the_findings_are_the_stored_ones(k, variables, shown, monkeypatch):
    (run,) = full_runs("01_troncoso2002")
    variables.update(defaults(run.notebook) | run.parameters | {"k": k})
    monkeypatch.setattr(notebook, "load", lambda *_, **__: epf.load("nl"))
    results = []
    monkeypatch.setattr(notebook, "report", lambda _, given: results.append(given) or SimpleNamespace(data=""))
    book = notebook.Book(run.notebook)
    book.load(run.data, "", "")
    book.findings()
    book.about_the_text()
    assert shown[0].startswith("**This is the reproduction**") == (k == 1)
    assert ["of the stored reproduction" in text for text in shown] == ([False] * 2 if k == 1 else [True] * 3)
    assert results[0].fresh == (run.data if k == 1 else None)


@pytest.mark.parametrize("text", ["[0,1]", "0,1"])
def test_a_list_that_papermill_passed_as_text_is_refused_with_the_flag_that_works(text):
    with pytest.raises(EpfError, match=r"-y 'levels: \[0,1\]' in place of -p"):
        Limits(least=0).check("levels", text, [0, 1, 2])


@pytest.mark.parametrize(("name", "key"), [("01_troncoso2002", "country"), ("07_your_market", "column")])
def test_norways_code_that_yaml_read_as_false_is_refused(name, key, variables):
    variables.update(defaults(name) | yaml.safe_load(f"{key}: NO"))
    with pytest.raises(EpfError, match=f'{key}: "NO"'):
        exec(first_cells(name), variables)


def test_a_users_own_cell_may_be_headed_like_papermills():
    first, again = '# Parameters\ndata = "nl"', '# Parameters\ndata = "nl"\nweeks = 8'
    refuse_unknown_parameters(["", "import numpy", first, again])
    with pytest.raises(EpfError, match="Unknown parameter 'weeks'"):
        refuse_unknown_parameters(["", 'data, tz = "nl", ""', "# Parameters\ntz = 'UTC'\nweeks = 8"])


def test_an_older_copy_that_lacks_a_result_shows_the_stored_findings(variables, shown, monkeypatch):
    (run,) = full_runs("01_troncoso2002")
    variables.update(defaults(run.notebook) | run.parameters)
    monkeypatch.setattr(notebook, "load", lambda *_, **__: epf.load("nl"))
    book = notebook.Book(run.notebook)
    book.load(run.data, "", "")
    book.keep("daily_losses", stored(run.notebook, run.data, "daily_losses").filter(["model 1", "model 2"]))
    book.findings().claims()
    assert "of the stored reproduction" in shown[1] and "lags 47 and 49" in shown[2]


def test_an_interval_is_never_a_single_figure():
    losses = pd.DataFrame({"a": np.arange(1.0, 71)}, pd.date_range("2024-01-01", periods=70))
    losses = losses.assign(twin=losses["a"], half=losses["a"] / 2)
    assert versus(losses, "twin", "a").endswith("is the same, to within 0.1 %.")
    assert "50 % lower (interval: 50 to 50 %)" in versus(losses, "half", "a")
