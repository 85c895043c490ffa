"""Run the notebooks of each release, and the examples of its README and manual, on today's library.

python scripts/check_released.py             # all of them
python scripts/check_released.py 00 docs     # those whose file or folder begins so

Each must run to its end. Outputs are not compared, since a result may have been corrected.
What has the same code in several releases is run once.
"""

import doctest
import re
import subprocess
from pathlib import Path

import click
import nbformat
from execution import all_run_to_their_end

CHECKOUT = Path(__file__).resolve().parents[1]
RELEASES = ["09852f2", "d413ee8", "442673c", "5efde30"]
# The files that the manual's commands speak of.
MAKE_FILES = """
import shutil, subprocess, sys
from pathlib import Path
sys.path.append({tests!r})
from toy import toy_table
toy_table(130, start="2024-01-01").rename(columns={{"wind": "Wind"}}).to_csv("prices.csv")
Path("downloads").mkdir()
shutil.copy("prices.csv", "downloads")
"""


def git(*arguments: str) -> str:
    return subprocess.check_output(["git", *arguments], cwd=CHECKOUT, encoding="utf-8", stderr=subprocess.DEVNULL)


def released_notebook(source: str) -> nbformat.NotebookNode:
    """A notebook, given as commit:path; for a page of the manual, its examples as one."""
    text = git("show", source)
    if source.endswith(".ipynb"):
        return nbformat.reads(text, as_version=4)
    sessions = doctest.DocTestParser().get_examples("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.S)))
    cells = [example.source for example in sessions]
    if commands := re.findall(r"(?m)^\$ (.*)", "\n".join(re.findall(r"```console\n(.*?)```", text, re.S))):
        cells += [MAKE_FILES.format(tests=str(CHECKOUT / "tests"))]
        cells += [f"subprocess.run({command!r}, shell=True, check=True, capture_output=True)" for command in commands]
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])


def runnable(release: str) -> list[str]:
    """The release's notebooks, the slowest first so that the jobs finish together, and its pages with examples."""
    files = git("ls-tree", "--name-only", release, "README.md", "docs/", "notebooks/").splitlines()
    sources = [f"{release}:{file}" for file in reversed(files) if file.endswith((".ipynb", ".md"))]
    return [source for source in sources if released_notebook(source).cells]


def without_repeats(sources: list[str]) -> dict[str, nbformat.NotebookNode]:
    """Of the sources that have the same code, the first."""
    first_with_code = {}
    for source in sources:
        notebook = released_notebook(source)
        code = tuple(cell.source for cell in notebook.cells if cell.cell_type == "code")
        first_with_code.setdefault(code, (source, notebook))
    return dict(first_with_code.values())


@click.command(help=__doc__)
@click.argument("beginnings", nargs=-1)
@click.option("--jobs", default=2, show_default=True, help="How many to run at a time.")
def main(beginnings: tuple[str, ...], jobs: int) -> None:
    try:
        sources = [source for release in RELEASES for source in runnable(release)]
    except (OSError, subprocess.CalledProcessError):
        print("Skipped: the git history here lacks the releases. In a shallow clone: git fetch --unshallow")
        return
    chosen = [s for s in sources if s.partition(":")[2].removeprefix("notebooks/").startswith(beginnings or "")]
    if not chosen:
        raise SystemExit(f"Nothing begins with {' or '.join(beginnings)}. The releases have {', '.join(sources)}.")
    if not all_run_to_their_end(without_repeats(chosen), jobs):
        raise SystemExit("What ran on a release no longer does.")


if __name__ == "__main__":
    main()
