"""The notebooks' form, and what happens around a run. nbval checks their outputs."""

import ast
import re
import shutil
import signal
import subprocess
import sys
import time

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from toy import toy_table

import epflib as epf
from epflib import EpfError
from epflib.book import defaults, editions, running
from epflib.book.claims import JUDGES, PAPERS
from epflib.book.editions import full_runs
from epflib.book.notebook import Book
from epflib.book.pages import markdown_html, notebook_html

NAMES = list(running.notebook_titles())
OUTLINE = ["Parameters", "The data", "The method", "The experiments", "On the paper's market"]
OUTLINE += ["What the paper leaves out", "Conclusion", "Exercises", "Further reading"]


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def solutions_of(cells):
    return [cell for cell in cells if "solution" in cell.metadata.get("tags", ())]


def assert_checkable(notebook):
    """nbval passes over a cell that has no execution count."""
    assert [cell.execution_count for cell in code_cells(notebook)] == list(range(1, len(code_cells(notebook)) + 1))


@pytest.mark.parametrize("name", NAMES)
def test_stored_outputs_are_whole_and_clean(name):
    notebook = running.read_notebook(name)
    assert_checkable(notebook)
    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    assert not [output for output in outputs if output.output_type in ("error", "stream")]
    assert not re.search(r"papermill|/tmp/|widget-view|NBVAL_|nbval-", nbformat.writes(notebook))
    assert max(len(cell.source.splitlines()) for cell in code_cells(notebook)) <= 25


@pytest.mark.parametrize("name", NAMES)
def test_the_paper_runs_use_declared_parameters(name):
    assert running.defaults(name)["data"] == "nl"
    assert all(set(run.parameters) <= set(running.defaults(name)) for run in full_runs(name))


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_follows_the_outline(name):
    cells = running.read_notebook(name).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert re.findall(r"(?m)^## (.*)", prose) == OUTLINE
    assert len(solutions_of(cells)) == 6
    assert any("book.explore(" in cell.source for cell in cells)


@pytest.mark.parametrize("name", [name for name in NAMES if solutions_of(running.read_notebook(name).cells)])
def test_all_of_a_solution_is_folded(name):
    """Running a cell opens JupyterLab's folds of outputs and of Markdown, but not that of code, nor those of HTML."""
    solutions = solutions_of(running.read_notebook(name).cells)
    for code, answer in zip(solutions[::2], solutions[1::2], strict=True):
        assert code.metadata.jupyter.source_hidden and code.source.startswith("# Solution\nwith book.solution():\n")
        assert len(ast.parse(code.source).body) == 1
        (output,) = code.outputs
        for text in (output.data["text/html"], answer.source):
            assert re.fullmatch(r"(?s)<details><summary>[\w ]+</summary>.{30,}</details>", text)
            assert text.count("</details>") == 1
    page = notebook_html(new_notebook(cells=solutions[:2]))
    assert re.findall("</?details", page) == ["<details", "</details"] and "&lt;details" not in page
    assert page.startswith("<details>") and page.endswith("</details>")


@pytest.mark.parametrize("name", JUDGES)
def test_the_conclusion_says_of_which_run_it_speaks(name):
    cells = running.read_notebook(name).cells
    (below,) = (cells[n + 1] for n, cell in enumerate(cells) if cell.source.endswith("## Conclusion"))
    said = [output.data["text/plain"] for output in below.outputs]
    assert [text for text in said if "of the stored reproduction" in text]
    assert name not in PAPERS or said[0].startswith("**What the run above found, on nl")


def test_a_changed_number_or_stripped_outputs_are_caught(tmp_path):
    notebook = running.read_notebook("00_start_here")
    place = next(n for n, cell in enumerate(notebook.cells) if "book.study" in cell.source)
    changed = nbformat.from_dict(notebook.cells[place] | {"id": "changed"})
    stored = changed.outputs[-1].data
    stored["text/markdown"] = stored["text/markdown"].replace("1826", "1827")
    notebook.cells = [*notebook.cells[: place + 1], changed]
    nbformat.write(notebook, tmp_path / "twice.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-q", "-rf"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r"FAILED twice.ipynb::Cell (\d+)", report) == [str(len(code_cells(notebook)) - 1)]
    notebook.cells[-1].update(outputs=[], execution_count=None)
    with pytest.raises(AssertionError):
        assert_checkable(notebook)


@pytest.fixture
def tiny(tmp_path, monkeypatch):
    """A notebook that draws a figure and stores a table, and then does as its `ending` says."""
    cells = [
        new_markdown_cell("# Tiny"),
        new_code_cell("import pathlib, time\nfrom epflib import plots\nfrom epflib.book.notebook import Book"),
        new_code_cell('data = "nl"\nending = "None"\nheight = 1', metadata={"tags": ["parameters"]}),
        new_code_cell('book = Book("tiny")\nbook.show("line", plots.lines({"a": [0, height]}, "A line"))'),
        new_code_cell('book.keep("height", {"height": height})\neval(ending)'),
    ]
    (tmp_path / "notebooks/params").mkdir(parents=True)
    nbformat.write(new_notebook(cells=cells, metadata=running._METADATA), tmp_path / "notebooks/00_tiny.ipynb")
    monkeypatch.setattr(running, "NOTEBOOKS", tmp_path / "notebooks")
    monkeypatch.setattr(editions, "NOTEBOOKS", tmp_path / "notebooks")
    monkeypatch.setattr(defaults, "NOTEBOOKS", tmp_path / "notebooks")
    monkeypatch.setattr(running, "ROOT", tmp_path)
    with defaults.recorded_defaults("00_tiny"):
        pass
    return tmp_path


def written(folder):
    return {
        path: path.read_bytes()
        for part in ("data", "figures", "notebooks/reproduced")
        for path in (folder / part).rglob("*.*")
    }


@pytest.mark.slow
def test_a_repeated_failed_or_interrupted_run_leaves_earlier_files_whole(tiny):
    parameters = tiny / "notebooks/params/00_tiny.yaml"
    parameters.write_text("data: nl")
    list(running.reproduce(full_runs("00_tiny")))
    before = written(tiny)
    assert sorted(path.name for path in before) == ["00_tiny.ipynb", "height.csv", "nl_line.png"]
    list(running.reproduce(full_runs("00_tiny")))
    assert written(tiny) == before
    cells = nbformat.read(tiny / "notebooks/reproduced/00_tiny.ipynb", as_version=4).cells
    assert not [cell for cell in cells if cell.source.endswith("\n")]

    parameters.write_text("data: nl\nheight: 2\nending: 1/0")
    with pytest.raises(EpfError, match="raised ZeroDivisionError"):
        list(running.reproduce(full_runs("00_tiny")))

    started = tiny / "started"
    parameters.write_text(f"data: nl\nheight: 2\nending: pathlib.Path('{started}').touch() or time.sleep(60)")
    code = (
        "import signal, pathlib; signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"from epflib.book import defaults as d, editions as e, running as r; r.ROOT = pathlib.Path('{tiny}');"
        "r.NOTEBOOKS = e.NOTEBOOKS = d.NOTEBOOKS = r.ROOT / 'notebooks'; list(r.reproduce(e.full_runs('00_tiny')))"
    )
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.DEVNULL) as process:
        while not started.exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
    assert started.exists()
    assert process.returncode != 0
    assert written(tiny) == before


def test_an_edition_is_made_again_if_a_later_run_changes_what_it_quotes(monkeypatch):
    changes = iter([True, True, False, False, False])
    monkeypatch.setattr(running, "_reproduce", lambda *_: next(changes))
    further, main = runs = full_runs("03_dudek2018")[-2:]
    assert list(running.reproduce(runs)) == [further, main, further]
    assert list(running.reproduce(runs)) == [further, main]


def test_a_misspelt_parameter_is_an_error_under_papermill_itself(tmp_path):
    command = [sys.executable, "-m", "papermill", running.NOTEBOOKS / "00_start_here.ipynb", tmp_path / "out.ipynb"]
    result = subprocess.run([*command, "-p", "lastday", "2018-12-31"], capture_output=True, text=True)
    assert result.returncode != 0
    assert "Did you mean 'last_day'" in result.stderr


def test_typed_parameters_get_the_types_of_their_defaults():
    typed = running.typed_parameters(["02_hendricks2014"], {"logarithm": "false", "levels": "2", "country": "NO"})
    assert typed == {"02_hendricks2014": {"logarithm": False, "levels": [2], "country": "NO"}}


def test_too_short_a_file_stops_at_once_and_says_how_much_is_needed(tmp_path):
    toy_table(100).to_csv(tmp_path / "short.csv")
    with pytest.raises(EpfError, match="needs 725 days of prices in a row, and short.csv has 100"):
        running.run("04_monteiro2018", {"data": str(tmp_path / "short.csv")}, tmp_path / "out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.fixture(scope="module")
def own_file(tmp_path_factory):
    """Two years of prices alone, often negative or zero, which turn from hours to quarter-hours."""
    hours = epf.load("nl").between("2023-01-01", "2024-12-31").table["price"]
    path = tmp_path_factory.mktemp("own") / "own.csv"
    pd.concat([hours[:"2024-05"], hours["2024-06":].resample("15min").interpolate()]).to_csv(path)
    return str(path)


@pytest.mark.parametrize("name", PAPERS)
@pytest.mark.slow
def test_a_paper_runs_on_a_price_only_file(name, own_file):
    quick = {"every": 150, "seeds": 1, "generations": 50}
    parameters = {key: value for key, value in quick.items() if key in running.defaults(name)}
    with running.executed(name, {"data": own_file, **parameters}) as (notebook, scratch):
        assert len(list(scratch.glob("*.png"))) >= 5
    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    assert not [output for output in outputs if output.output_type == "stream"]
    assert "False" not in [output.data["text/plain"] for output in outputs]


@pytest.mark.slow
def test_names_from_a_file_stay_text(tmp_path):
    name = "<img src=x onerror=alert(1)> $x^$ [a](b)"
    toy_table(30)[["price", "wind"]].rename(columns={"wind": name}).to_csv(tmp_path / "plain.csv")
    data = shutil.copy(tmp_path / "plain.csv", tmp_path / f"{name}.csv")
    running.run("07_your_market", {"data": str(data)}, tmp_path, tmp_path)
    html = (tmp_path / "07_your_market.html").read_text("utf-8")
    assert "<img src=x" not in html
    assert html.count("&lt;img src=x onerror=alert(1)&gt; $x^$ [a](b)") >= 2
    assert "blend (needs" in html
    assert "<script" not in markdown_html("<script>alert(1)</script>")


@pytest.mark.parametrize("name", NAMES)
def test_a_pages_links_to_its_own_sections_work(name):
    prose = [new_markdown_cell(re.sub(r"(?s)\$.*?\$", "", cell.source)) for cell in running.read_notebook(name).cells]
    html = notebook_html(new_notebook(cells=prose))
    assert set(re.findall(r'<a href="#([^"]+)"', html)) <= set(re.findall(r' id="([^"]+)"', html))


def test_a_slider_redraws_its_picture(monkeypatch):
    import ipywidgets

    from epflib import plots

    boxes = []
    monkeypatch.setattr(ipywidgets.VBox, "_repr_mimebundle_", lambda box: boxes.append(box) or {})
    Book("test").explore(lambda k: plots.lines({"a": [0, k, 1]}, "A line"), k=(1, [1, 5]))
    slider, image = boxes[0].children
    before = bytes(image.value)
    slider.value = 5
    assert bytes(image.value) != before
