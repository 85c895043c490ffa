"""Run notebooks through papermill. Nothing is replaced until a notebook has run to its end."""

import json
import logging
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any

from epflib.book.defaults import NOTEBOOKS, Computed, defaults, differing, in_the_cell, recorded_defaults
from epflib.book.editions import FullRun, full_runs, one_folder_down
from epflib.book.ipynb import NotebookNode, nbformat, without
from epflib.errors import EpfError, unknown_name
from epflib.files import ROOT, publish, write_text
from epflib.parameters import parse_value

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
# Python's default threshold has it search the big libraries' objects for garbage again and again. Nobody debugs this
# kernel or measures its coverage, so ipykernel and numba need not import the tools for that.
_LAUNCH_KERNEL = (
    "import gc, runpy, sys; gc.set_threshold(500_000); sys.modules.update(debugpy=None, coverage=None); "
    "runpy.run_module('ipykernel_launcher', run_name='__main__')"
)
_KERNEL_OPTIONS = ["--log-level=CRITICAL", "--HistoryManager.enabled=False"]
# glibc would give the memory of each large array back to the system, which has to clear it for the next.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}


def read_notebook(name: str) -> NotebookNode:
    """A notebook with its stored outputs."""
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)


def notebook_titles() -> dict[str, str]:
    """Each notebook's name and first heading."""
    names = [path.stem for path in sorted(NOTEBOOKS.glob("[0-9]*.ipynb"))]
    return {name: _title(read_notebook(name)) for name in names}


def short_titles() -> dict[str, str]:
    """Each notebook's name and its heading up to the colon, such as "Dudek 2018"."""
    return {name: title.partition(":")[0] for name, title in notebook_titles().items()}


def _title(notebook: NotebookNode) -> str:
    return notebook.cells[0].source.splitlines()[0].lstrip("# ")


def find_notebook(text: str) -> str:
    """The notebook with this name or number."""
    names = list(notebook_titles())
    for name in names:
        if Path(text).name.removesuffix(".ipynb").zfill(2) in (name, *name.split("_", 1)):
            return name
    raise unknown_name("notebook", text, [*names, "all"])


def typed_parameters(names: Sequence[str], typed: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    """For each notebook, the typed parameters that it has, in the types of their defaults."""
    declared = {name: in_the_cell(name) | defaults(name) for name in names}
    known = list(dict.fromkeys(key for found in declared.values() for key in found))
    for key in typed:
        if key not in known:
            raise unknown_name("parameter", key, known)
    return {
        name: {k: _like(k, found[k], v) for k, v in typed.items() if k in found} for name, found in declared.items()
    }


def _like(name: str, default: Any, text: str) -> Any:
    value = text if isinstance(default, str) else parse_value(text)
    if isinstance(default, Computed):
        return value
    if isinstance(default, list) and not isinstance(value, list):
        return [value]
    if type(value) is not type(default) and (type(default), type(value)) != (float, int):
        raise EpfError(f"Parameter {name} takes a value like {default!r}, not {text!r}.")
    return value


@contextmanager
def _environment(**variables: str) -> Iterator[None]:
    before = dict(os.environ)
    os.environ.update(variables)
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


def kernel_sockets(folder: str) -> dict[str, str]:
    """Kernels that start together can pick the same TCP port. Socket files avoid that, if their paths are short."""
    return {"transport": "ipc", "ip": f"{folder}/socket"} if os.name == "posix" and len(folder.encode()) < 90 else {}


@contextmanager
def executed(
    name: str, parameters: Mapping[str, Any], resume: Path | None = None, dask: str | None = None
) -> Iterator[tuple[NotebookNode, Path]]:
    """Run a notebook; yield it with the scratch folder that holds its figures and results."""
    with without("pyarrow"):  # papermill would load it, and NumPy, for Hadoop's file system
        import papermill
    from traitlets.config import Config

    declared = in_the_cell(name)
    for key in parameters:
        if key not in declared:
            raise unknown_name(f"parameter of {name}", key, declared)
    logging.getLogger("papermill").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as scratch:
        # A kernel of our own: a user's "python3" kernel may belong to another environment.
        command = [sys.executable, "-c", _LAUNCH_KERNEL, *_KERNEL_OPTIONS, "-f", "{connection_file}"]
        kernel = {"argv": command, "display_name": "epflib", "language": "python", "env": _KEEP_MEMORY}
        write_text(Path(scratch, "kernels", "epflib", "kernel.json"), json.dumps(kernel))
        threads = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        sharing = {"EPF_RESUME": str(resume or ""), "EPF_DASK": dask or ""}
        sharing["EPF_TERMINAL"] = "1" if sys.stderr.isatty() else ""
        try:
            with _environment(JUPYTER_PATH=scratch, EPF_OUTPUT=scratch, TMPDIR=scratch, **sharing, **threads):
                notebook = papermill.execute_notebook(
                    NOTEBOOKS / f"{name}.ipynb", None, dict(parameters), kernel_name="epflib",
                    progress_bar=sys.stderr.isatty() and not resume and "MAKELEVEL" not in os.environ,
                    stderr_file=sys.stderr if resume else None, config=Config(KernelManager=kernel_sockets(scratch)),
                    # Only a full run has workers to close, and an orderly exit takes seconds.
                    shutdown_kernel="graceful" if resume else "immediate",
                )  # fmt: skip
        except papermill.PapermillExecutionError as error:
            ours = error.ename in ("EpfError", "MissingInputError")
            cause = error.evalue if ours else f"cell {error.exec_count} raised {error.ename}: {error.evalue}"
            raise EpfError(f"{name} stopped: {cause}") from error
        # papermill answers Ctrl-C by returning the notebook as far as it got.
        if any(cell.metadata.get("papermill", {}).get("status") != "completed" for cell in notebook.cells):
            raise KeyboardInterrupt
        yield _tidied(notebook), Path(scratch)


def _tidied(notebook: NotebookNode) -> NotebookNode:
    """Without times, paths and the handles of widgets that died with the kernel."""
    notebook.metadata = nbformat.from_dict(_METADATA)
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict({k: v for k, v in cell.metadata.items() if k in ("tags", "jupyter") and v})
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    return notebook


def run(name: str, parameters: Mapping[str, Any], out: Path, figures: Path) -> None:
    """Run a notebook; write its figures, its HTML and, last of all, the executed notebook."""
    from epflib.book.pages import notebook_html, page

    with executed(name, parameters) as (notebook, scratch):
        html = page(_title(notebook), notebook_html(notebook))
        publish(scratch, figures, "*.png")
        write_text(out / f"{name}.html", html)
        write_text(out / f"{name}.ipynb", nbformat.writes(notebook) + "\n")


def reproduce(runs: Sequence[FullRun], dask: str | None = None) -> Iterator[FullRun]:
    """Make the full runs of one notebook, yielding each as it starts.

    An edition quotes the other runs' results, so it is made again if those changed after it.
    """
    outdated: list[FullRun] = []
    for number, full_run in enumerate(runs):
        yield full_run
        if _reproduce(full_run, dask):
            outdated = [earlier for earlier in runs[:number] if earlier.edition]
    for full_run in outdated:
        yield full_run
        _reproduce(full_run, dask)


def _reproduce(full_run: FullRun, dask: str | None) -> bool:
    """Write one run's tables, figures and edition. Returns whether the tables changed."""
    name, data = full_run.notebook, full_run.data
    results = ROOT / "data" / "results" / name / data
    if not (usual := defaults(name)):
        raise EpfError(f"{name} has no stored defaults yet. Run `make refresh NB={name}` first.")
    # An edit that a user has saved in the parameter cell is no part of the reproduction.
    restored = {key: usual[key] for key in differing(in_the_cell(name), usual)}
    with executed(name, restored | full_run.parameters, ROOT / "build" / "cache", dask) as (notebook, scratch):
        before, after = ({file.name: file.read_bytes() for file in f.glob("*.csv")} for f in (results, scratch))
        for figure in list(scratch.glob("*.png")):
            # The pictures of the findings are those of all the runs, so the main one keeps them.
            if not figure.stem.startswith("findings") or full_run.stem == name:
                figure.rename(scratch / f"{data}_{figure.name}")
        publish(scratch, results, "*.csv")
        publish(scratch, ROOT / "figures" / name / "paper-market", f"{data}_*.png")
        if full_run.edition:
            write_text(full_run.edition, nbformat.writes(_as_edition(notebook)) + "\n")
    return before != after


def _as_edition(notebook: NotebookNode) -> NotebookNode:
    for number, cell in enumerate(notebook.cells):
        if cell.cell_type == "markdown":
            cell.source = one_folder_down(cell.source)
        elif "injected-parameters" in cell.metadata.get("tags", ()):
            cell.id = f"injected-{number}"  # papermill's is random
            # papermill ends the cell with a line end, which a formatter would take off again.
            cell.source = cell.source.replace("# Parameters", "# The reproduction replaces these parameters", 1).strip()
        if "outputs" in cell:  # progress
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
    return notebook


def refresh(name: str) -> None:
    """Make a notebook's parameters its defaults, rewrite its stored outputs, and bring its prose to its editions."""
    with recorded_defaults(name), executed(name, {}) as (notebook, _):
        write_text(NOTEBOOKS / f"{name}.ipynb", nbformat.writes(notebook) + "\n")
    for edition in (run.edition for run in full_runs(name) if run.edition and run.edition.is_file()):
        if retold := with_prose_of(notebook, nbformat.read(edition, as_version=4)):
            write_text(edition, nbformat.writes(retold) + "\n")


def with_prose_of(source: NotebookNode, edition: NotebookNode) -> NotebookNode | None:
    """The edition with the source's Markdown; None if their code differs, so that it must be run again."""
    code = [cell for cell in edition.cells if cell.cell_type == "code"]
    (injected,) = (cell for cell in code if "injected-parameters" in cell.metadata.get("tags", ()))
    code.remove(injected)
    if [cell.source for cell in code] != [cell.source for cell in source.cells if cell.cell_type == "code"]:
        return None
    cells = []
    for cell in deepcopy(source.cells):
        if cell.cell_type == "code":
            ran = code.pop(0)
            cell.update(outputs=ran.outputs, execution_count=ran.execution_count)
        cells += [cell, injected] if "parameters" in cell.metadata.get("tags", ()) else [cell]
    return _as_edition(nbformat.from_dict({**edition, "cells": cells}))
