"""figures/README.md: each paper's figures and tables by their own numbers, gathered from the reproductions."""

import html
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from epflib.book.claims import PAPERS
from epflib.book.editions import FullRun, full_runs
from epflib.book.ipynb import NotebookNode, nbformat
from epflib.book.running import short_titles
from epflib.files import ROOT

FIGURES = ROOT / "figures"
_NUMBER = r"(?:Figure|Table) \d\w*"
_CAPTION = re.compile(rf"\*\*({_NUMBER}(?: and {_NUMBER})*)\.\*\* (.+)", re.S)
_INTRODUCTION = """# The papers' figures and tables

Each figure and table of the five papers stands here under the number that it has in its paper. All of them are our own,
computed from the data that is named beside them. There are two sets of picture files:

| Files | Data | Drawn by | In git |
| --- | --- | --- | --- |
| `figures/<notebook>/paper-market/<data>_<name>.png` | the paper's market | `make reproduce`, which downloads the data | yes, and shown below |
| `figures/<notebook>/<name>.png` | the bundled Dutch prices | `make` or `make figures`, offline | no |

A Dutch picture has the paper's number in its title too, but it does not show the paper's market. Every picture that
rests on data names that data in its corner. `make reproduce` and `make refresh` write this page."""  # noqa: E501


class Exhibit(NamedTuple):
    """A figure or table of a paper: its number, its caption, and the code cell that shows it."""

    label: str
    caption: str
    cell: NotebookNode


def exhibits(notebook: NotebookNode) -> list[Exhibit]:
    """A caption is the last paragraph above a code cell, and begins like `**Figure 3.**`."""
    found = []
    for above, cell in pairwise(notebook.cells):
        caption = _CAPTION.fullmatch(above.source.strip().rpartition("\n\n")[2])
        if caption and (above.cell_type, cell.cell_type) == ("markdown", "code"):
            found.append(Exhibit(caption[1], re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", caption[2]), cell))
    return sorted(found, key=lambda exhibit: min(re.findall(_NUMBER, exhibit.label)))


def _pictures(run: FullRun) -> dict[str, Path]:
    """The files of a run, by the names that the notebook gives them."""
    files = sorted((FIGURES / run.notebook / "paper-market").glob(f"{run.data}_*.png"))
    return {file.stem.removeprefix(f"{run.data}_"): file.relative_to(FIGURES) for file in files}


def _names_in(exhibit: Exhibit, run: FullRun) -> list[str]:
    return [name for name in _pictures(run) if re.search(rf'book\.(show|explore)\([^"]*"{name}"', exhibit.cell.source)]


def _command(run: FullRun) -> str:
    narrowed = f" DATA={run.data}" if len(full_runs(run.notebook)) > 1 else ""
    return f"`make reproduce NB={run.notebook[:2]}{narrowed}`"


def _as_markdown(table: str) -> str:
    """One of our own HTML tables, which have one row of headings."""
    rows = [re.findall(r"<t[hd]>(.*?)</t[hd]>", row) for row in table.split("</tr>")[:-1]]
    rows.insert(1, ["---"] * len(rows[0]))
    return "\n".join("| " + " | ".join(html.unescape(cell).replace("|", r"\|") for cell in row) + " |" for row in rows)


def _shown(exhibit: Exhibit, run: FullRun) -> Iterator[str]:
    """An exhibit as one run has it. A run that keeps no notebook has only its pictures."""
    for name in _names_in(exhibit, run):
        yield f"![{exhibit.label}, on {run.data}]({_pictures(run)[name].as_posix()})"
    for output in exhibit.cell.outputs if run.edition else ():
        if "text/markdown" in output.data:
            yield output.data["text/markdown"]
        elif "text/html" in output.data:
            yield _as_markdown(output.data["text/html"])


def _paper(notebook: str, title: str) -> Iterator[str]:
    runs = full_runs(notebook)[::-1]
    main = runs[0]
    by_run = {run.stem: exhibits(nbformat.read(run.edition or main.edition, as_version=4)) for run in runs}
    yield f"## {title}"
    yield f"[The notebook](../notebooks/reproduced/{notebook}.ipynb) explains each of them."
    yield "\n".join(["| Data | What it is |", "| --- | --- |", *(f"| `{run.data}` | {run.about} |" for run in runs)])
    for versions in zip(*by_run.values()):
        yield f"### {versions[0].label}"
        yield versions[0].caption
        for run, exhibit in zip(runs, versions):
            if shown := list(_shown(exhibit, run)):
                yield from (f"On `{run.data}`, redrawn by {_command(run)}:", *shown)
        for name in _names_in(versions[0], main):
            yield f"On Dutch prices, `make figures NB={notebook[:2]}` draws `figures/{notebook}/{name}.png`."
    numbered = {name for exhibit in by_run[main.stem] for name in _names_in(exhibit, main)}
    yield "### Pictures that the paper does not have"
    yield _links(runs, without=numbered)


def _links(runs: list[FullRun], without: set[str]) -> str:
    """A row for each run, with links to its pictures."""
    rows = ["| Data | Pictures | Redrawn by |", "| --- | --- | --- |"]
    for run in runs:
        links = [f"[{name}]({file.as_posix()})" for name, file in _pictures(run).items() if name not in without]
        rows.append(f"| `{run.data}` | {', '.join(links)} | {_command(run)} |")
    return "\n".join(rows)


def _further_notebooks(titles: dict[str, str]) -> Iterator[str]:
    yield "## The further notebooks"
    for notebook, title in titles.items():
        if notebook not in PAPERS and (runs := full_runs(notebook)):
            yield from (f"### {title}", _links(runs[::-1], without=set()))


def gallery() -> str:
    """The page. It raises FileNotFoundError while a paper lacks its reproduction."""
    titles = short_titles()
    papers = [part for notebook in PAPERS for part in _paper(notebook, titles[notebook])]
    return "\n\n".join([_INTRODUCTION, *papers, *_further_notebooks(titles)]) + "\n"
