"""How the results of `make reproduce` compare with those that were stored before it."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from epflib.book.claims import report
from epflib.book.claims.verdicts import Report
from epflib.book.editions import FullRun
from epflib.book.tables import formatted
from epflib.files import ROOT

_MOST_LISTED = 12


@dataclass(frozen=True)
class Snapshot:
    """What is stored for some full runs. Each entry is keyed by the words that tell a user where it is."""

    tables: dict[str, pd.DataFrame]
    verdicts: dict[str, str]
    quoted: dict[str, str]
    outputs: dict[str, str]

    @classmethod
    def of(cls, runs: Sequence[FullRun]) -> Self:
        snapshot, results = cls({}, {}, {}, {}), ROOT / "data" / "results"
        for run in runs:
            for file in sorted((results / run.notebook / run.data).glob("*.csv")):
                snapshot.tables[file.relative_to(results).as_posix()] = pd.read_csv(file, index_col=0)
            if run.edition and run.edition.is_file():
                snapshot.outputs.update(_outputs(run.edition))
        for notebook in dict.fromkeys(run.notebook for run in runs):
            if found := _readable_report(notebook):
                snapshot.verdicts.update(_verdicts(notebook, found))
                snapshot.quoted.update(_quoted(notebook, found))
        return snapshot


def _readable_report(notebook: str) -> Report | None:
    try:
        return report(notebook)
    except KeyError:  # the claims ask for a result that only the coming run will store
        return None


def _verdicts(notebook: str, found: Report) -> Iterator[tuple[str, str]]:
    for finding in found.findings:
        yield f"{notebook}, {finding.words}", finding.verdict
        for what, result in finding.measured.items() if len(finding.measured) > 1 else ():
            yield f"{notebook}, {finding.words} ({what})", finding.verdict_on(result)


def _quoted(notebook: str, found: Report) -> Iterator[tuple[str, str]]:
    """The findings and tables with the digits that the notebooks and the manual give them."""
    for finding in found.findings:
        for what, result in finding.measured.items():
            yield f"{notebook}, {finding.words} ({what})", finding.scale.text(result)
    for name, (_, table, digits) in found.tables.items():
        for column, cells in formatted(table, digits).items():
            for row, text in cells.items():
                yield f"{notebook}, table of {name} ({row}; {column})", text


def _outputs(edition: Path) -> Iterator[tuple[str, str]]:
    """The text that each cell of a reproduction shows."""
    for cell in json.loads(edition.read_bytes())["cells"]:
        if shown := ["".join(output.get("data", {}).get("text/plain", "")) for output in cell.get("outputs", ())]:
            yield f"reproduced/{edition.name}, cell {cell['execution_count']}", "\n".join(shown)


class Difference(NamedTuple):
    """A stored number that came out otherwise. `share` is the gap over the larger of the two."""

    share: float
    where: str
    before: float
    after: float


def _differences(name: str, before: pd.DataFrame, after: pd.DataFrame) -> Iterator[Difference]:
    old, new = (table.select_dtypes("number") for table in (before, after))
    differs = ~np.isclose(old.to_numpy(float), new.to_numpy(float), rtol=0, atol=0, equal_nan=True)
    for row, column in zip(*differs.nonzero()):
        was, now = float(old.iat[row, column]), float(new.iat[row, column])
        share = abs(now - was) / max(abs(was), abs(now)) if np.isfinite([was, now]).all() else 1
        yield Difference(share, f"{name} ({old.index[row]}; {old.columns[column]})", was, now)


def _is_laid_out_alike(before: pd.DataFrame | None, after: pd.DataFrame | None) -> bool:
    if before is None or after is None:
        return False
    same_labels = before.index.equals(after.index) and before.columns.equals(after.columns)
    return same_labels and before.select_dtypes(exclude="number").equals(after.select_dtypes(exclude="number"))


def _numbers(before: Snapshot, after: Snapshot) -> list[str]:
    names = sorted({*before.tables, *after.tables})
    alike = [name for name in names if _is_laid_out_alike(before.tables.get(name), after.tables.get(name))]
    differences = [found for name in alike for found in _differences(name, before.tables[name], after.tables[name])]
    count = sum(after.tables[name].select_dtypes("number").size for name in alike)
    lines = [f"Numbers: {len(differences):,} of {count:,} differ." if differences else f"Numbers: all {count:,} agree."]
    if differences:
        share, where, was, now = max(differences)
        lines.append(f"  The largest difference is {100 * share:.2g} %, from {was:.7g} to {now:.7g}, in {where}.")
    if others := [name for name in names if name not in alike]:
        lines += _listed("Tables that are new, gone or laid out otherwise", others)
    return lines


def _moved(before: dict[str, str], after: dict[str, str]) -> list[str]:
    places = [place for place in before | after if before.get(place) != after.get(place)]
    return [f"{place}: was {before.get(place, 'absent')}, is {after.get(place, 'absent')}" for place in places]


def _listed(heading: str, items: Sequence[str]) -> list[str]:
    more = [f"  and {len(items) - _MOST_LISTED} more"] if len(items) > _MOST_LISTED else []
    return [f"{heading}: {len(items) or 'none'}.", *(f"  {item}" for item in items[:_MOST_LISTED]), *more]


def comparison(before: Snapshot, after: Snapshot) -> str:
    """The closing words of `make reproduce`."""
    if not before.verdicts:
        return "No complete results were stored to compare this run with. Run `make refresh` to quote the new ones."
    verdicts, quoted = _moved(before.verdicts, after.verdicts), _moved(before.quoted, after.quoted)
    outputs = [cell for cell, text in after.outputs.items() if before.outputs.get(cell) != text]
    if verdicts:
        ending = "A verdict differs from the stored one. To keep this run, `make refresh` and reread the prose."
    elif quoted or outputs:
        ending = "Every verdict is reproduced, but some figures moved. To keep them, `make refresh` and `make test`."
    else:
        ending = "The results are reproduced. Files that git shows as changed differ only in unquoted digits or pixels."
    return "\n".join(
        [
            "This run, against the results that were stored before it:",
            *_numbers(before, after),
            *_listed("Verdicts that moved", verdicts),
            *_listed("Quoted figures that moved", quoted),
            *_listed("Cells that print something else", outputs),
            ending,
        ]
    )
