"""Each edition is its source, and what the notebooks say of the full runs is what was stored."""

import re

import nbformat
import pytest

from epflib.book import running
from epflib.book.claims import JUDGES, PAPERS, report
from epflib.book.claims.tabulating import findings_table
from epflib.book.claims.verdicts import Claim, Printed, Question
from epflib.book.editions import NOTEBOOKS, announcement, full_runs, one_folder_down
from epflib.book.tables import formatted

RUNS = [run for name in running.notebook_titles() for run in full_runs(name)]
every_edition = pytest.mark.parametrize("run", [run for run in RUNS if run.edition], ids=lambda run: run.stem)


def texts(notebook):
    return [output.data["text/plain"] for cell in notebook.cells for output in cell.get("outputs", ())]


def rows_of(found):
    tables = [
        findings_table(found, kind, brief=brief) for kind in (Claim, Printed, Question) for brief in (False, True)
    ]
    return [row for table in tables for row in table.splitlines()]


def findings_shown(notebook):
    """The rows of its tables of claims, printed figures and questions, without their headings."""
    tables = [
        text for text in texts(notebook) if re.match(r"\| (The paper's claim|Printed figures|Our question) \|", text)
    ]
    return [row for text in tables for table in text.split("\n\n") for row in table.splitlines()[2:]]


def test_the_folder_holds_the_editions_and_nothing_else():
    assert set((NOTEBOOKS / "reproduced").glob("*.ipynb")) == {run.edition for run in RUNS if run.edition}


@every_edition
def test_an_edition_is_its_source_with_the_full_runs_parameters(run):
    cells = nbformat.read(run.edition, as_version=4).cells
    (injected,) = (cell for cell in cells if "injected-parameters" in cell.metadata.get("tags", ()))
    given = {}
    exec(injected.source, {}, given)
    assert given == run.parameters and injected.source == injected.source.strip()
    source = running.read_notebook(run.notebook).cells
    expected = [one_folder_down(cell.source) if cell.cell_type == "markdown" else cell.source for cell in source]
    assert [cell.source for cell in cells if cell is not injected] == expected, "run `make reproduce`"


@every_edition
def test_an_edition_ran_whole_says_what_it_is_and_quotes_the_stored_results(run):
    edition = nbformat.read(run.edition, as_version=4)
    counts = [cell.execution_count for cell in edition.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))
    assert not re.search(r'papermill|/tmp/|widget-view|"output_type": "(stream|error)"', nbformat.writes(edition))
    shown = texts(edition)
    assert shown[0].startswith("**This is the reproduction**") and f"(../{run.notebook}.ipynb)" in shown[0]
    assert shown[0] == announcement(run.notebook, run.data, run)
    assert "False" not in shown
    assert not set(findings_shown(edition)) - set(rows_of(report(run.notebook)))


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_shows_its_main_claim_among_few_rows(name):
    rows, found = findings_shown(running.read_notebook(name)), report(name)
    assert len(rows) <= 15
    assert all(findings_table(found, Claim, key, brief=True).splitlines()[2] in rows for key in found.headlines)


def test_changed_prose_reaches_an_edition_and_changed_code_does_not():
    (run,) = full_runs(PAPERS[0])
    source, edition = running.read_notebook(run.notebook), nbformat.read(run.edition, as_version=4)
    assert running.with_prose_of(source, edition) == edition
    source.cells.append(nbformat.v4.new_markdown_cell("See [the manual](../docs/data.md)."))
    retold = running.with_prose_of(source, edition)
    assert retold.cells[:-1] == edition.cells and retold.cells[-1].source == "See [the manual](../../docs/data.md)."
    source.cells[1].source += "\nimport os"
    assert running.with_prose_of(source, edition) is None


@pytest.mark.parametrize("name", JUDGES)
def test_the_default_edition_leads_to_the_reproduction(name):
    assert f"(reproduced/{name}.ipynb)" in texts(running.read_notebook(name))[0]


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run.stem)
def test_every_full_run_has_its_figures(run):
    assert list((running.ROOT / "figures" / run.notebook / "paper-market").glob(f"{run.data}_*.png"))


def figures_in(text):
    """Percentages and decimals. Years, counts and the paper's own numbering are neither."""
    text = re.sub(r"(?i)\]\(.*?\)|\$.*?\$|\b(?:section|figure|fig\.|eq\.) [\d.]+|\b(?:95|90) % interval", "", text)
    text = re.sub(r"(?<=\d)( to \d+(?:\.\d+)? %)", r" %\1", text)  # both ends of a span are percentages
    return set(re.findall(r"\d[\d,]*(?:\.\d+)? %|\d+\.\d+|\d+,\d{3}", text))


def figures_of(found):
    tables = [formatted(table.table, table.digits).to_string() for table in found.tables.values()]
    return figures_in("\n".join([*rows_of(found), *tables]))


@pytest.mark.parametrize("name", JUDGES)
def test_the_prose_on_the_full_runs_quotes_only_their_figures(name):
    cells = running.read_notebook(name).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    parts = re.findall(r"(?ms)^## (?:On the |Conclusion).*?(?=^## |\Z)", prose)
    quoted = figures_in("\n".join([cells[0].source, *parts]))
    assert len(parts) == 2 and quoted
    assert not quoted - figures_of(report(name)) - (figures_of(report("09_across_europe")) if name in PAPERS else set())


WRITTEN_FOR = {
    "01_troncoso2002": {"holds": "regression further-lags", "does not hold": "lag k"},
    "02_hendricks2014": {
        "holds": "weather allowances noon",
        "inconclusive": "logarithms harm grid",
        "cannot be tested": "fuels",
        "reproduced": "root",
        "not reproduced": "errors f4",
    },
    "03_dudek2018": {
        "holds": "accuracy second fan remainder accuracy-2019 fan-2019 harder parts",
        "inconclusive": "accuracy-balancing second-2019 skewness-2019",
        "does not hold": "remainder-2019",
        "reproduced": "rivals",
        "not reproduced": "arima",
        "cannot be tested": "kernel skewness",
    },
    "04_monteiro2018": {
        "holds": "wind wind-later",
        "inconclusive": "error reliability own error-later best-later reliability-later",
        "does not hold": "best",
        "reproduced": "errors",
        "not reproduced": "generation indicator",
        "cannot be tested": "rest",
    },
    "05_peshkov2020": {"holds": "mix opera", "cannot be tested": "worse better"},
}


@pytest.mark.parametrize("name", PAPERS)
def test_the_verdicts_are_those_that_the_prose_was_written_for(name):
    verdicts = {finding.key: finding.verdict for finding in report(name).findings if not isinstance(finding, Question)}
    noted = {key: verdict for verdict, keys in WRITTEN_FOR.get(name, {}).items() for key in keys.split()}
    assert verdicts == noted, "reread the notebook's prose, then note its verdicts in WRITTEN_FOR"
