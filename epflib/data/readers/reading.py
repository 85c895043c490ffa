"""What a reader is told, and what it returns."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True)
class Options:
    """The user's answers to what a file leaves open; `load` describes them."""

    columns: Sequence[str] = ()
    tz: str | None = None
    dates: str | None = None
    decimal: str | None = None
    stamps: str | None = None


@dataclass
class Reading:
    """One file's `price` and drivers, indexed by period start. `area` names the bidding zone if it is given."""

    table: pd.DataFrame
    format: str
    series: str
    unit: str | None = None
    country: str | None = None
    area: str | None = None
    notes: list[str] = field(default_factory=list)


def key(text: object) -> str:
    """A name without case, accents, spaces or punctuation, for comparing.

    >>> key("Día (UTC)")
    'diautc'
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", str(text).casefold()))


def listing(names: Iterable[object], most: int = 8) -> str:
    """Names for a one-line message."""
    shown = [" ".join(str(name).split())[:40] for name in names]
    return ", ".join(shown[:most]) + (", ..." if len(shown) > most else "")


def find_name(wanted: str, names: Sequence[str]) -> str | None:
    """The one name that equals `wanted`, or else begins with it, ends with it or contains it."""
    target = key(wanted)
    bare = {name: key(re.split(r"[\[(]", name)[0]) for name in names}
    for found in (
        [name for name in names if name == wanted],
        [name for name in names if key(name) == target],
        [name for name in names if bare[name] == target],
        [name for name in names if key(name).startswith(target)],
        [name for name in names if target in key(name)],
    ):
        if len(found) == 1 and (target or found[0] == wanted):
            return found[0]
    return None
