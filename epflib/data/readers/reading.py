"""What a reader is told, and what it returns."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Protocol

import pandas as pd

from epflib.data.bidding_zones import BiddingZone, find_zone
from epflib.data.words import key
from epflib.errors import warning

# The heading, in a reading's table, of the times at which its rows were issued.
ISSUED = "\0issued"
REAL_TIME = "real-time"


@dataclass(frozen=True)
class Options:
    """The user's answers to what a file leaves open; `load` describes them.

    Where an answer is lacking, a reader adds to `questions` and goes on with a guess, so that one message can
    name all that is open. With `several_files`, an answer holds only for those that do not settle the matter.
    With `tz_assumed`, `tz` is no answer, but the prices' clock. `notes` gathers what was assumed in joining files.
    """

    columns: Sequence[str] = ()
    tz: str | None = None
    dates: str | None = None
    decimal: str | None = None
    stamps: str | None = None
    duplicates: str | None = None
    known: Mapping[str, int] = field(default_factory=dict)
    several_files: bool = False
    tz_assumed: bool = False
    questions: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def ask(self, topic: str, question: str) -> None:
        """Record the first question on a topic."""
        self.questions.setdefault(topic, question)

    def warn(self, text: str) -> None:
        """Record what is probably wrong."""
        self.notes.append(warning(text))


@dataclass
class Reading:
    """A `price` and drivers, or drivers alone, indexed by period start on the file's own clock, or if `daily` by date.

    `area` is the file's label for its zone or node, and `auction` is empty for the day-ahead one. `answers`
    holds the names given to --column that it has used, and `choices` those that it could have. `about` is what
    the file says of itself outside its headings, and `guesses` are those that may have moved its values in time.
    Without `energy_stated`, the file names only a currency, and its `unit` is per MWh just to compare it with others.
    """

    table: pd.DataFrame
    format: str
    series: str
    unit: str | None = None
    zone: BiddingZone | None = None
    area: str | None = None
    auction: str = ""
    clock_stated: bool = True
    energy_stated: bool = True
    daily: bool = False
    notes: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    answers: set[str] = field(default_factory=set)
    choices: list[str] = field(default_factory=list)
    about: str = ""
    file: str = ""
    questions: dict[str, str] = field(default_factory=dict)


class Standing(IntEnum):
    """How likely a table is to hold the market's prices. Of several files, those that stand highest do."""

    DRIVERS = 0
    UNLIKELY = 1
    POSSIBLE = 2
    PRICES = 3


class Part(Protocol):
    """A file, or a worksheet, that has been opened."""

    def standing(self, options: Options) -> Standing:
        """How likely it is to hold the prices."""

    def prices(self, options: Options) -> list[Reading]:
        """Its prices, with a reading for each currency."""

    def drivers(self, options: Options, zone: BiddingZone | None) -> list[Reading]:
        """Its series as drivers of the market in `zone`."""


def listing(names: Iterable[object], most: int = 60) -> str:
    """Names for a one-line message."""
    shown = [" ".join(str(name).split())[:300] for name in names]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most} more" if len(shown) > most else "")


def find_name(wanted: str, names: Sequence[str]) -> str | None:
    """The one name that equals `wanted`, or else names the same zone, begins with it or contains it."""
    target, zone = key(wanted), find_zone(wanted)
    keys = {name: key(name) for name in names}
    for fits in (
        lambda name: name == wanted,
        lambda name: keys[name] == target,
        lambda name: key(re.split(r"[\[(]", name)[0]) == target,
        lambda name: keys[name].startswith(target) and (not zone or find_zone(name) == zone),
        lambda name: zone and len(wanted.split()) == 1 and find_zone(name) == zone,
        lambda name: keys[name].startswith(target) and len(target) > 2,
        lambda name: target in keys[name] and not (zone and len(target) == 2),
    ):
        if len(found := list(filter(fits, names))) == 1 and (target or found[0] == wanted):
            return found[0]
    return None
