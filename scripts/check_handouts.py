"""Unpack the zip that `make handouts` wrote, outside the checkout, and use it as a student would.

python scripts/check_handouts.py          # all handouts
python scripts/check_handouts.py 01 05    # those whose name begins so

No link may be dead, and each handout must run to its end on the library in the zip.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click
from dead_links import dead_links
from execution import all_run_to_their_end
from make_handouts import ZIP

from epflib.book.ipynb import nbformat


def use_wheel(wheel: Path, folder: Path) -> None:
    """Have new processes import the library from the wheel. They borrow its dependencies, so no network is needed."""
    shutil.unpack_archive(wheel, folder, "zip")
    os.environ["PYTHONPATH"] = str(folder)
    where = [sys.executable, "-c", "from epflib.files import ROOT; print(ROOT)"]
    if not subprocess.check_output(where, cwd=wheel.parent, text=True).startswith(str(folder)):
        raise SystemExit("The handouts would run on the checkout's library, and not on the wheel's.")


@click.command(help=__doc__)
@click.argument("beginnings", nargs=-1)
@click.option("--jobs", default=2, show_default=True, help="How many to run at a time.")
def main(beginnings: tuple[str, ...], jobs: int) -> None:
    if not ZIP.is_file():
        raise SystemExit("There is no zip to check. Run `make handouts` first.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        shutil.unpack_archive(ZIP, scratch)
        unpacked = scratch / ZIP.stem
        if dead := list(dead_links(unpacked)):
            raise SystemExit("\n".join(["These links in the zip are dead:", *dead]))
        print("No link in the zip is dead.", flush=True)

        folder = unpacked / "notebooks"
        slowest_first = sorted(folder.glob("*.ipynb"), reverse=True)
        chosen = [file for file in slowest_first if file.name.startswith(beginnings or "")]
        if not chosen:
            raise SystemExit("The zip has no such handout. Run `make handouts` without NB= first.")
        use_wheel(next(unpacked.glob("*.whl")), scratch / "library")
        if not all_run_to_their_end({file.name: nbformat.read(file, as_version=4) for file in chosen}, jobs, folder):
            raise SystemExit("A handout does not run without its solutions.")


if __name__ == "__main__":
    main()
