"""The parameters that a notebook ships with. They are kept apart from it, since a user edits and saves its cell."""

import ast
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import yaml

from epflib.errors import EpfError
from epflib.files import ROOT, write_text

NOTEBOOKS = ROOT / "notebooks"
_HEADING = "# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.\n"


class Computed:
    """Stands for a value that only running the cell would tell."""


def _file(notebook: str) -> Path:
    return NOTEBOOKS / "params" / "defaults" / f"{notebook}.yaml"


def defaults(notebook: str) -> dict[str, Any]:
    """The values that a notebook ships with; none for a notebook that is not ours."""
    file = _file(notebook)
    return yaml.safe_load(file.read_text("utf-8")) if file.is_file() else {}


def assigned(source: str) -> dict[str, Any]:
    """Each name that some code assigns to, with its value if that is one literal, and else a `Computed`."""
    tree = ast.parse(source)
    names = [node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)]
    values: dict[str, Any] = dict.fromkeys(names, Computed())
    for statement in tree.body:
        if isinstance(statement, ast.Assign) and names.count(name := ast.unparse(statement.targets[0])) == 1:
            with suppress(ValueError, TypeError):
                values[name] = ast.literal_eval(statement.value)
    return values


def in_the_cell(notebook: str) -> dict[str, Any]:
    """What the parameter cell of the saved notebook assigns, edits included."""
    from IPython.core.inputtransformer2 import TransformerManager

    cells = json.loads((NOTEBOOKS / f"{notebook}.ipynb").read_bytes())["cells"]
    sources = ["".join(cell["source"]) for cell in cells if "parameters" in cell["metadata"].get("tags", ())]
    try:
        return assigned(TransformerManager().transform_cell("\n".join(sources)))
    except SyntaxError as error:
        raise EpfError(f"Line {error.lineno} of the parameter cell of {notebook} is not Python. Mend it.") from error


def differing(values: Mapping[str, Any], expected: Mapping[str, Any]) -> list[str]:
    """The expected names whose values are other ones. A value may be anything, a DataFrame included."""
    import numpy as np  # the runner of `make` needs it for nothing else

    def is_same(value: Any, other: Any) -> bool:
        is_plain = isinstance(value, str | int | float | list | tuple | range | np.generic | np.ndarray)
        return is_plain and np.array_equal(np.asarray(value, object), np.asarray(other, object))

    return [name for name, value in expected.items() if not is_same(values.get(name), value)]


@contextmanager
def recorded_defaults(notebook: str) -> Iterator[None]:
    """Make the literals in the parameter cell what the notebook ships with, unless the block fails."""
    values = in_the_cell(notebook)
    for name, value in values.items():
        if not isinstance(value, str | int | float | list):
            raise EpfError(
                f"A notebook ships with plain values, and {name} in {notebook} is none. "
                "Write a number, a text or a list there, or use `make` to run it as it is."
            )
    file = _file(notebook)
    before = file.read_text("utf-8") if file.is_file() else None
    write_text(file, _HEADING + yaml.safe_dump(values, sort_keys=False))
    try:
        yield
    except BaseException:
        if before is None:
            file.unlink()
        else:
            write_text(file, before)
        raise
