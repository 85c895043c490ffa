"""Refuse a notebook's parameter by its own name."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf
from numbers import Integral, Real
from typing import Any

from epflib.book.defaults import assigned
from epflib.errors import EpfError, unknown_name

_INJECTED = "# Parameters\n"


@dataclass(frozen=True)
class Limits:
    """What a value must be. An integer `least` asks for a whole number; `by` is a function that refuses bad ones."""

    least: float | None = None
    above: float | None = None
    below: float = inf
    by: Callable[[Any], object] | None = None

    def check(self, name: str, value: Any, default: Any) -> None:
        """A list is checked item by item. A parameter may be empty if its default is."""
        is_list = isinstance(value, Collection) and not isinstance(value, str)
        if default in ("", []) and not (len(value) if is_list else value):
            return
        try:
            if isinstance(default, list) and isinstance(value, str):
                listed = value if value.startswith("[") else f"[{value}]"
                raise EpfError(
                    f"That is text, and not a list. Give papermill -y '{name}: {listed}' in place of -p, "
                    "or write the list in the cell with no quotes around it."
                )
            if isinstance(default, list) and not (is_list and len(value)):
                raise EpfError("Give a list of one or more values, in square brackets.")
            if isinstance(default, bool) and value not in (True, False, "true"):
                raise EpfError("Give True or False.")
            for item in value if isinstance(default, list) else [value]:
                self._check_item(item)
        except (ValueError, TypeError) as error:
            raise EpfError(f"Parameter {name} cannot be {value!r}. {error}") from None

    def _check_item(self, item: Any) -> None:
        kind, noun = (Integral, "whole number") if isinstance(self.least, int) else (Real, "number")
        top = f" and below {self.below}" if self.below < inf else ""
        if self.least is not None and not (isinstance(item, kind) and self.least <= float(item) < self.below):
            raise EpfError(f"It takes a {noun} of at least {self.least:g}{top}.")
        if self.above is not None and not (isinstance(item, Real) and self.above < float(item) < self.below):
            raise EpfError(f"It takes a number above {self.above}{top}.")
        if self.by:
            self.by(item)


def refuse_truth_for_text(usual: Mapping[str, Any], variables: Mapping[str, Any]) -> None:
    """YAML reads Norway's code as False, which would otherwise pass for an empty setting."""
    for name, default in usual.items():
        if isinstance(default, str) and isinstance(value := variables.get(name), bool):
            word = "ON" if value else "NO"
            raise EpfError(
                f"Parameter {name} cannot be {value}. It takes text, and YAML reads a bare {word} as {value}. "
                f'Put it in quotes: {name}: "{word}".'
            )


def refuse_unknown_parameters(cells: Sequence[str]) -> None:
    """papermill only warns about a misspelt parameter, so compare the cell it injects with the one before."""
    for before, cell in pairwise(cells):
        # A user may give the parameter cell papermill's heading too, and may run it twice.
        is_injected = cell.startswith(_INJECTED) and not before.startswith(_INJECTED)
        if is_injected and "data" in (declared := assigned(before)):
            for name in assigned(cell):
                if name not in declared:
                    raise unknown_name("parameter", name, declared)
