"""Run the released notebooks, and the examples of the released docs/python.md, on today's library.

python scripts/check_released.py             # all of them
python scripts/check_released.py 00 docs     # those whose file or folder begins so

Each must run to its end. Outputs are not compared, since a result may have been corrected.
"""

import doctest
import os
import re
import subprocess
import tempfile
from pathlib import Path

import click
import joblib
import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

CHECKOUT = Path(__file__).resolve().parents[1]
RELEASE = "5efde30"
MANUAL = "docs/python.md"


def git(*arguments: str) -> str:
    return subprocess.check_output(["git", *arguments], cwd=CHECKOUT, encoding="utf-8", stderr=subprocess.DEVNULL)


def released_notebook(path: str) -> nbformat.NotebookNode:
    """A notebook of the release; for the manual, its examples as one."""
    text = git("show", f"{RELEASE}:{path}")
    if path != MANUAL:
        return nbformat.reads(text, as_version=4)
    examples = doctest.DocTestParser().get_examples("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.S)))
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(example.source) for example in examples])


def runs_to_its_end(path: str) -> bool:
    # With no folders to search, the only kernel is this Python's.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    with tempfile.TemporaryDirectory() as scratch:
        client = NotebookClient(released_notebook(path), km=kernel, extra_arguments=["--log-level=CRITICAL"])
        try:
            client.execute(cwd=scratch, cleanup_kc=True)
        except CellExecutionError as error:
            print(f"{path} stopped: {error}", flush=True)
            return False
    print(f"{path} ran to its end.", flush=True)
    return True


@click.command(help=__doc__)
@click.argument("beginnings", nargs=-1)
@click.option("--jobs", default=2, show_default=True, help="How many to run at a time.")
def main(beginnings: tuple[str, ...], jobs: int) -> None:
    try:
        files = git("ls-tree", "--name-only", RELEASE, "notebooks/").splitlines()
    except (OSError, subprocess.CalledProcessError):
        print(f"Skipped: the git history here lacks the release, {RELEASE}. In a shallow clone: git fetch --unshallow")
        return
    # The slowest first, so that the jobs finish together.
    paths = [*(file for file in reversed(files) if file.endswith(".ipynb")), MANUAL]
    chosen = [path for path in paths if path.removeprefix("notebooks/").startswith(beginnings or "")]
    if not chosen:
        raise SystemExit(f"Nothing begins with {' or '.join(beginnings)}. The release has {', '.join(paths)}.")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    if not all(joblib.Parallel(jobs)(map(joblib.delayed(runs_to_its_end), chosen))):
        raise SystemExit(f"What ran on {RELEASE} no longer does.")


if __name__ == "__main__":
    main()
