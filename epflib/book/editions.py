"""The full runs in notebooks/params/, and the executed notebooks that they leave in notebooks/reproduced/."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

import yaml

from epflib.book.defaults import NOTEBOOKS, defaults, differing

_NO_EDITION = "# No edition."


@dataclass(frozen=True)
class FullRun:
    """A notebook with the parameters of one file: `<notebook>.yaml`, or `<notebook>.<word>.yaml` for a further one."""

    notebook: str
    stem: str
    parameters: dict[str, Any]
    comments: Sequence[str] = ()

    @property
    def about(self) -> str:
        """What the comment at the top of its file says of it."""
        return " ".join(line.lstrip("# ") for line in self.comments if line != _NO_EDITION)

    @property
    def data(self) -> str:
        """The name under which its results are stored; for a list of data sets, the first word of their names."""
        data = self.parameters["data"]
        return data if isinstance(data, str) else data[0].partition("-")[0]

    @property
    def label(self) -> str:
        """Its data, for a reader: the name of a data set, or how many there are and in which years."""
        data = self.parameters["data"]
        years = ", ".join(map(str, self.parameters["years"])) if isinstance(data, list) else ""
        return f"{len(data)} price zones in {years}" if years else self.data

    @property
    def edition(self) -> Path | None:
        """Where the executed notebook is kept, if it is."""
        return None if _NO_EDITION in self.comments else NOTEBOOKS / "reproduced" / f"{self.stem}.ipynb"


def full_runs(notebook: str) -> list[FullRun]:
    """A notebook's full runs. The main one comes last, so that it can quote the others."""
    files = sorted((NOTEBOOKS / "params").glob(f"{notebook}*.yaml"), key=lambda file: (file.stem == notebook, file))
    return [_full_run(notebook, file) for file in files]


def _full_run(notebook: str, file: Path) -> FullRun:
    text = file.read_text("utf-8")
    comments = takewhile(lambda line: line.startswith("#"), text.splitlines())
    return FullRun(notebook, file.stem, yaml.safe_load(text), tuple(comments))


def is_run_with(notebook: str, parameters: Mapping[str, Any], variables: Mapping[str, Any]) -> bool:
    """Whether a notebook's `variables` have these parameters, and the defaults of all the others."""
    usual = defaults(notebook)
    return not differing({**usual, **variables}, {**usual, **parameters})


def one_folder_down(prose: str) -> str:
    """A notebook's prose with links that work from notebooks/reproduced/, and lead to editions where there are any."""

    def moved(link: re.Match[str]) -> str:
        target = link[1].removeprefix("reproduced/")
        has_edition = (NOTEBOOKS / "params" / Path(target.partition("#")[0]).with_suffix(".yaml").name).is_file()
        return f"]({target})" if has_edition and not target.startswith("../") else f"](../{target})"

    return re.sub(r"\]\((?!https?:|#)([^)]+)\)", moved, prose)


def announcement(notebook: str, data: str, run: FullRun | None, changed: Sequence[str] = ()) -> str:
    """Markdown that says which edition this is, and links to the others.

    `run` is the full run at hand, if any, and `changed` has the parameters that are not as the notebook ships.
    """
    others = [other for other in reversed(full_runs(notebook)) if other.edition and other != run]
    folder = "" if run else "reproduced/"
    links = " and ".join(f"[{other.label}]({folder}{other.stem}.ipynb)" for other in others)
    if run:
        further = f" It is also reproduced on {links}." if links else ""
        return (
            f"**This is the reproduction**, run at full size on {run.label}.{further} "
            f"To run and change it, open [the same notebook on bundled Dutch prices](../{notebook}.ipynb)."
        )
    where = "the bundled Dutch prices, so it works offline" if data == "nl" else "data of your choice"
    own = f" You have changed {', '.join(f'`{name}`' for name in changed)}." if changed else ""
    stored = f" Its findings and conclusion speak of the stored reproduction on {links}, and not of this run."
    return f"**This run uses {where}.**{own}{stored if links else ''}"
