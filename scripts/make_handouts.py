"""Write the notebooks for students: no solution, no answer, and an empty cell under each exercise.

They go to build/handouts/, with their reproductions. build/handouts.zip has them too, with all else that a class
needs: the library as a wheel, the pages and pictures that they link to, and how to start.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import click
from markdown_it import MarkdownIt
from mdit_py_plugins.anchors import anchors_plugin

from epflib.book.editions import NOTEBOOKS, full_runs
from epflib.book.ipynb import NotebookNode, nbformat
from epflib.book.running import find_notebook, notebook_titles
from epflib.console import run_guarded
from epflib.errors import EpfError
from epflib.files import ROOT, atomic, write_text

HANDOUTS = ROOT / "build" / "handouts"
ZIP = HANDOUTS.with_suffix(".zip")
_READABLE_BY_ALL = 0o100644 << 16  # a Unix file mode, where a zip keeps it
# The homework and the assignments.
_PAGES_FOR_EVERY_CLASS = [ROOT / "docs" / "python.md", ROOT / "docs" / "teaching.md", ROOT / "docs" / "install.md"]
_HOW_TO_START = """\
# How to start

**On a laptop** with Python 3.11 or later, run this in the folder that holds this file:

```sh
python3 -m venv .venv && .venv/bin/pip install {wheel} jupyterlab scikit-learn && .venv/bin/jupyter lab
```

**On a JupyterHub**, run this in a new notebook in the folder that holds this file, and then close that notebook:

```
%pip install {wheel} scikit-learn
```

Then open [your first notebook](notebooks/{first}.ipynb). Only the install needs a network.

A hub can unpack the zip for you: upload it, and run `!python3 -m zipfile -e {zip} .` in a notebook beside it.
On a Mac, the model `boosted` needs [one more library](docs/install.md#the-openmp-runtime).
On Windows, where we have not tested it, write `py` for `python3`, and `.venv\\Scripts\\` for `.venv/bin/`.

The manual has [the homework](docs/python.md#a-model-of-your-own) and
[open assignments](docs/teaching.md#open-assignments).
"""

# Code is matched too, so that what only looks like a link inside it is passed over.
_CODE_OR_LOCAL_LINK = re.compile(
    r"""
    (?P<ticks>`+) .+? (?P=ticks)
    | (?P<picture>!?) \[ (?P<words> (?:[^\[\]] | \[[^\[\]]*\])* ) \]
      \( (?!\w+:) (?P<file>[^)\#\s]+) (?P<rest> (?:[^()] | \([^()]*\))* ) \)
    """,
    re.VERBOSE | re.DOTALL,
)
# Where a link to a file leads in the copy for students. With None, only the link's words stay.
Destination = Callable[[Path], Path | None]


def without_solutions(cells: Sequence[NotebookNode]) -> list[NotebookNode]:
    kept = []
    for is_solution, group in groupby(cells, key=lambda cell: "solution" in cell.metadata.get("tags", ())):
        kept += [nbformat.v4.new_code_cell(id=f"your-work-{len(kept)}")] if is_solution else group
    return kept


def relinked(prose: str, source: Path, copy: Path, destination: Destination) -> str:
    """The prose of the file `source`, with links that work from its `copy`."""

    def moved(link: re.Match[str]) -> str:
        if link["ticks"]:
            return link[0]
        words = relinked(link["words"], source, copy, destination)  # they may be a picture
        target = destination((source.parent / unquote(link["file"])).resolve())
        if target is None:
            return words
        path = Path(os.path.relpath(target, copy.parent)).as_posix().replace(" ", "%20")
        return f"{link['picture']}[{words}]({path}{link['rest']})"

    return _CODE_OR_LOCAL_LINK.sub(moved, prose)


def with_anchors(page: str) -> str:
    """Links name the manual's headings as GitHub does. JupyterLab finds them only if those names are written out."""
    lines = page.split("\n")
    for token in MarkdownIt().use(anchors_plugin, max_level=6).parse(page):
        if token.type == "heading_open":
            first = token.map[0]
            lines[first] = f'<a id="{token.attrs["id"]}"></a>\n\n{lines[first]}'
    return "\n".join(lines)


def handout(source: Path, written: Callable[[str], str], printed: Callable[[str], str]) -> str:
    """A notebook without its solutions. The two functions adapt the Markdown of its prose and of its outputs."""
    notebook = nbformat.read(source, as_version=4)
    notebook.cells = without_solutions(notebook.cells)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = written(cell.source)
        for output in cell.get("outputs", ()):
            if "text/markdown" in output.get("data", {}):
                output.data["text/markdown"] = printed(output.data["text/markdown"])
    return nbformat.writes(notebook) + "\n"


def with_reproductions(names: Sequence[str]) -> list[Path]:
    editions = [run.edition for name in names for run in full_runs(name) if run.edition and run.edition.is_file()]
    return [NOTEBOOKS / f"{name}.ipynb" for name in names] + editions


def write_handouts(names: Sequence[str], out: Path) -> None:
    """Add handouts to a folder. They link to those that are there, and to the manual in the checkout."""
    sources = with_reproductions(names)
    earlier = [NOTEBOOKS / file.relative_to(out) for file in out.rglob("*.ipynb")]

    def destination(target: Path) -> Path | None:
        if target.suffix != ".ipynb":
            return target
        return out / target.relative_to(NOTEBOOKS) if target in sources + earlier else None

    for source in sources:
        copy = out / source.relative_to(NOTEBOOKS)
        relink = partial(relinked, source=source, copy=copy, destination=destination)
        write_text(copy, handout(source, relink, relink))


def with_all_that_they_link_to(sources: Sequence[Path]) -> Iterator[tuple[Path, bytes]]:
    """These files, and those that their links reach, each as the students get it. Paths are those of the checkout.

    A notebook that is not handed out is only named. But a cell prints its links anew in each run, so those must work.
    """
    queue = list(sources)

    def taken_along(target: Path) -> Path | None:
        if not (target.is_file() and target.is_relative_to(ROOT)):
            return None
        if target not in queue:
            queue.append(target)
        return target

    def unless_another_notebook(target: Path) -> Path | None:
        return None if target.suffix == ".ipynb" and target not in sources else taken_along(target)

    for source in queue:  # it grows while it is read
        written = partial(relinked, source=source, copy=source, destination=unless_another_notebook)
        printed = partial(relinked, source=source, copy=source, destination=taken_along)
        if source.suffix == ".ipynb":
            yield source, handout(source, written, printed).encode()
        elif source.suffix == ".md":
            yield source, with_anchors(written(source.read_text("utf-8"))).encode()
        else:
            yield source, source.read_bytes()


def build_wheel(folder: Path) -> Path:
    """The library as one file. The builder is part of the environment, so no network is needed."""
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if built.returncode:
        cause = built.stderr.strip().rpartition("\n")[2]
        raise EpfError(f"The wheel could not be built: {cause}. Remove .venv, and run `make handouts` again.")
    return next(folder.glob("*.whl"))


def write_zip(names: Sequence[str], path: Path) -> None:
    """One file for a class. It unpacks into a folder of its own name, which is laid out like the checkout."""
    with tempfile.TemporaryDirectory() as folder:
        wheel = build_wheel(Path(folder))
        how_to_start = _HOW_TO_START.format(wheel=wheel.name, first=min(names), zip=path.name)
        files = {"HOW_TO_START.md": how_to_start.encode(), wheel.name: wheel.read_bytes()}
    for source, content in with_all_that_they_link_to(with_reproductions(names) + _PAGES_FOR_EVERY_CLASS):
        files[source.relative_to(ROOT).as_posix()] = content
    with atomic(path) as scratch, ZipFile(scratch, "w", ZIP_DEFLATED) as archive:
        for name, content in files.items():
            entry = ZipInfo(f"{path.stem}/{name}")
            entry.external_attr = _READABLE_BY_ALL
            archive.writestr(entry, content, ZIP_DEFLATED)


@click.command(help=__doc__)
@click.argument("notebooks", nargs=-1)
def main(notebooks: tuple[str, ...]) -> None:
    names = [find_notebook(name) for name in notebooks] or list(notebook_titles())
    write_handouts(names, HANDOUTS)
    write_zip(names, ZIP)
    click.echo(f"The handouts are in {HANDOUTS.relative_to(ROOT)}/.")
    click.echo(f"To give a class one file, take {ZIP.relative_to(ROOT)} ({ZIP.stat().st_size / 1e6:.0f} MB).")


if __name__ == "__main__":
    run_guarded(main)
