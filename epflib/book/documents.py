"""The parts of the README and the manual that quote stored results."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import pandas as pd

from epflib.book.claims import JUDGES, PAPERS, leaderboard, report
from epflib.book.claims.tabulating import findings_table, headlines
from epflib.book.claims.verdicts import Claim, Printed, Question, Report
from epflib.book.gallery import FIGURES, gallery
from epflib.book.running import short_titles
from epflib.book.tables import markdown_table
from epflib.files import ROOT, write_text

_BLOCK = re.compile(r"(<!-- generated: (\S+) -->\n).*?(<!-- end -->)", re.S)


def _found(notebook: str) -> Report:
    if not (found := report(notebook)):
        raise FileNotFoundError(notebook)
    return found


def _findings(notebook: str) -> str:
    found = _found(notebook)
    tables = [findings_table(found, kind) for kind in (Claim, Printed, Question)]
    return "\n\n".join(filter(None, [found.data, *tables]))


def _tables(notebook: str) -> str:
    tables = _found(notebook).tables.values()
    return "\n\n".join(f"**{title}**\n\n{markdown_table(table, digits)}" for title, table, digits in tables)


def _papers() -> str:
    """Each paper's main conclusion."""
    titles = short_titles()
    rows = {
        f"[{titles[name]}](notebooks/reproduced/{name}.ipynb)": headlines(_found(name)).reset_index().iloc[0]
        for name in PAPERS
    }
    return markdown_table(pd.DataFrame(rows).T.rename_axis("Paper"))


def _speed() -> str:
    table = pd.read_csv(ROOT / "data" / "results" / "speed.csv", index_col="task").drop(columns="race")
    return markdown_table(table, {"ours (s)": 5, "peer (s)": 4, "ratio": 1})


_SOURCES: dict[str, Callable[[], str]] = {
    "papers": _papers,
    "blend": leaderboard.summary,
    "speed": _speed,
    **{name: partial(_findings, name) for name in JUDGES},
    **{f"{name}-tables": partial(_tables, name) for name in JUDGES},
}


def current_documents() -> dict[Path, str]:
    """Each document as it should read. A block whose results are not stored yet stays as it is."""

    def fill(block: re.Match[str]) -> str:
        try:
            return f"{block[1]}\n{_SOURCES[block[2]]()}\n\n{block[3]}"
        except FileNotFoundError:
            return block[0]

    paths = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    documents = {path: _BLOCK.sub(fill, path.read_text("utf-8")) for path in paths}
    with suppress(FileNotFoundError):
        documents[FIGURES / "README.md"] = gallery()
    return documents


def rewrite_documents() -> None:
    """Bring the documents in step with data/results/."""
    for path, text in current_documents().items():
        if not path.is_file() or text != path.read_text("utf-8"):
            write_text(path, text)
