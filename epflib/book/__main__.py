"""The steps behind the Makefile's targets."""

import gc
from itertools import groupby

import click

from epflib.book import running
from epflib.book.editions import full_runs
from epflib.console import run_guarded
from epflib.errors import unknown_name
from epflib.files import ROOT


@click.group()
def steps() -> None:
    """Steps that the Makefile runs in a checkout."""


def _named(notebooks: tuple[str, ...]) -> list[str]:
    return [running.find_notebook(name) for name in notebooks] or list(running.notebook_titles())


@steps.command()
@click.argument("notebook")
def build(notebook: str) -> None:
    """Run a notebook on the bundled data, into build/ and figures/."""
    gc.disable()  # this process only passes messages on and writes one page
    running.run(notebook, {}, ROOT / "build", ROOT / "figures" / notebook)
    gc.freeze()  # or Python would search for garbage as it exits


@steps.command()
@click.argument("notebooks", nargs=-1)
@click.option("--data", help="Only the runs on this data set.")
@click.option("--dask", metavar="ADDRESS", help="Compute on the Dask cluster with this scheduler.")
def reproduce(notebooks: tuple[str, ...], data: str | None, dask: str | None) -> None:
    """Make the full runs and their editions, and rewrite the figures in the docs."""
    from epflib.book.changes import Snapshot, comparison
    from epflib.book.documents import rewrite_documents

    runs = [run for name in _named(notebooks) for run in full_runs(name)]
    chosen = [run for run in runs if data in (None, run.data)]
    if not chosen:
        raise unknown_name("full run", data or " ".join(notebooks), (f"{r.notebook} on {r.data}" for r in runs))
    before = Snapshot.of(chosen)
    for _, of_one_notebook in groupby(chosen, key=lambda run: run.notebook):
        for run in running.reproduce(list(of_one_notebook), dask):
            click.echo(f"{run.notebook} on {run.data}")
    rewrite_documents()
    click.echo(f"\n{comparison(before, Snapshot.of(chosen))}")


@steps.command()
@click.argument("notebooks", nargs=-1)
def refresh(notebooks: tuple[str, ...]) -> None:
    """Rewrite the notebooks' stored outputs, and the figures in the docs."""
    from epflib.book.documents import rewrite_documents

    for name in _named(notebooks):
        click.echo(name)
        running.refresh(name)
    rewrite_documents()


if __name__ == "__main__":
    run_guarded(steps)
