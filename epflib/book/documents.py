"""The parts of the README and the manual that quote stored results."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from epflib.book.claims import PAPERS, leaderboard, report
from epflib.book.running import notebook_titles
from epflib.book.tables import markdown_table
from epflib.files import ROOT, write_text

_BLOCK = re.compile(r"(<!-- generated: (\S+) -->\n).*?(<!-- end -->)", re.S)


def _comparison(notebook: str) -> str:
    if not (found := report(notebook)):
        raise FileNotFoundError(notebook)
    claims = pd.DataFrame(
        {"verdict": [f"**{c.verdict}**" for c in found.claims], "evidence": [c.evidence for c in found.claims]}
    )
    tables = [f"**{c.title}**\n\n{markdown_table(c.table, c.digits)}" for c in found.comparisons]
    claims.index = pd.Index([claim.text for claim in found.claims], name="claim")
    return "\n\n".join([f"{found.data} {found.finding}", markdown_table(claims), *tables])


def _papers() -> str:
    rows = {}
    for name, judge in PAPERS.items():
        found, title = judge(), notebook_titles()[name]
        rows[f"[{title}](notebooks/{name}.ipynb)"] = [found.match, *found.headline, found.tally()]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["our data", "figure", "printed", "ours", "verdict"])
    return markdown_table(table.rename_axis("paper"))


def _records() -> str:
    digits = {"best published MAE": 3, "MAE of blend": 3, "lower by (%)": 1}
    return markdown_table(leaderboard.records().rename_axis("market"), digits)


def _speed() -> str:
    table = pd.read_csv(ROOT / "data" / "results" / "speed.csv", index_col=0)
    return markdown_table(table, {"ours (s)": 5, "peer (s)": 4, "ratio": 1})


_SOURCES: dict[str, Callable[[], str]] = {
    "papers": _papers,
    "records": _records,
    "speed": _speed,
    **{name: partial(_comparison, name) for name in (*PAPERS, leaderboard.NAME)},
}


def current_documents() -> dict[Path, str]:
    """Each document as it should read. A block whose results are not stored yet stays as it is."""

    def fill(block: re.Match[str]) -> str:
        try:
            return f"{block[1]}\n{_SOURCES[block[2]]()}\n\n{block[3]}"
        except FileNotFoundError:
            return block[0]

    paths = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    return {path: _BLOCK.sub(fill, path.read_text("utf-8")) for path in paths}


def rewrite_documents() -> None:
    """Bring the documents in step with data/results/."""
    for path, text in current_documents().items():
        if text != path.read_text("utf-8"):
            write_text(path, text)
