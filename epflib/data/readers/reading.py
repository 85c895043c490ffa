"""What a reader is told, and what it returns."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple, Protocol

import pandas as pd

from epflib.data.bidding_zones import BiddingZone, find_zone
from epflib.data.grid import DAY_MINUTES
from epflib.data.words import key
from epflib.errors import warning

# The heading, in a reading's table, of the times at which its rows were issued.
ISSUED = "\0issued"
# The heading, in the table of files that were opened as one, of the number of each row's file.
ORIGIN = "\0origin"
REAL_TIME = "real-time"


class Extent(NamedTuple):
    """How far a file's times reach: the `first`, the `last` and the first `step`, in minutes as they are written.

    `offset` and `summer` are what the first one says of its clock. Where periods are numbered, the times are dates, and
    the numbers run from `lowest` to `highest`. Times are unmarked if nothing says whether they are starts or ends.
    """

    first: float
    last: float
    step: float
    offset: float = math.nan
    summer: float = math.nan
    lowest: float = math.nan
    highest: float = math.nan
    names_24: bool = False
    is_unmarked: bool = False
    is_newest_first: bool = False

    @property
    def is_numbered(self) -> bool:
        """Are its periods given by numbers?"""
        return not math.isnan(self.highest)

    @property
    def begins_at_midnight(self) -> bool:
        """Is its first time 00:00, as that of starts is?"""
        return self.first % DAY_MINUTES == 0

    @property
    def begins_after_midnight(self) -> bool:
        """Is its first time one period after midnight, as that of ends is?"""
        return self.first % DAY_MINUTES == self.step <= 60

    @property
    def runs_to_midnight(self) -> bool:
        """Does it run from just after midnight to midnight, as whole days of ends do?"""
        return self.begins_after_midnight and self.last % DAY_MINUTES == 0


class EndsGuess(NamedTuple):
    """The extent that looks like one of ends. That is certain if it names 24:00."""

    shown_by: Extent
    is_certain: bool


@dataclass(frozen=True)
class Conventions:
    """What files that are stamped alike tell of one file's times. What it shows of itself comes first.

    dates: whether the day or the month comes first.
    first_number, last_number: the numbers of a whole day's first period and of its last.
    clock: the time zone that fits their offsets, or their repeated hour.
    ends: why its times are taken for ends, if they are. Unless `ends_are_settled`, the file is judged alone.
    """

    dates: str | None = None
    first_number: int | None = None
    last_number: float = 0
    clock: str | None = None
    ends: EndsGuess | None = None
    ends_are_settled: bool = False


@dataclass(frozen=True)
class Options:
    """The user's answers to what a file leaves open; `load` describes them.

    Where an answer is lacking, a reader adds to `questions` and goes on with a guess, so that one message can
    name all that is open. With `several_files`, an answer holds only for those that do not settle the matter.
    With `tz_assumed`, `tz` is no answer, but the prices' clock. `alike` holds for the one file that is being read.
    `notes` gathers what was assumed in joining files, and `former_names` what an earlier release called drivers.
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
    alike: Conventions = Conventions()
    questions: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    former_names: dict[str, str] = field(default_factory=dict)

    def ask(self, topic: str, question: str) -> None:
        """Record the first question on a topic."""
        self.questions.setdefault(topic, question)

    @property
    def column_flag(self) -> str:
        """How a remedy names --column. It can be repeated, so the user may have given it for something else."""
        return "a further --column" if self.columns else "--column"

    def warn(self, text: str) -> None:
        """Record what is probably wrong."""
        self.notes.append(warning(text))


class Share(NamedTuple):
    """The `rows` of a reading that came from one `file`, and that file's `rank` among all that were given."""

    file: str
    rank: int
    rows: slice


@dataclass
class Reading:
    """A `price` and drivers, or drivers alone, indexed by period start on the file's own clock, or if `daily` by date.

    `area` is the file's label for its zone or node, and `auction` is empty for the day-ahead one. `answers`
    holds the names given to --column that it has used, and `choices` those that it could have. `about` is what
    the file says of itself outside its headings, and `guesses` are those that may have moved its values in time.
    Without `energy_stated`, the file names only a currency, and its `unit` is per MWh just to compare it with others.
    A reading of files that were opened as one has their `shares`. `sheet` is its title among several worksheets.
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
    sheet: str = ""
    rank: int = 0
    shares: Sequence[Share] = ()
    questions: dict[str, str] = field(default_factory=dict)

    @property
    def source(self) -> str:
        """Its file and its worksheet, for a message."""
        return f"sheet {self.sheet!r} of {self.file}" if self.sheet else self.file

    def by_file(self) -> Iterator[Share]:
        """The rows that came from each file."""
        yield from self.shares or [Share(self.file, self.rank, slice(0, len(self.table)))]


class Standing(IntEnum):
    """How likely a table is to hold the market's prices. Of several files, those that stand highest do."""

    DRIVERS = 0
    UNLIKELY = 1
    POSSIBLE = 2
    PRICES = 3


class TimeStyle(NamedTuple):
    """How a table writes its times: their `heading` and `spelling`, and the `dates` whose order may be in doubt."""

    heading: str = ""
    spelling: str = ""
    dates: Sequence[str] = ()


class Part(Protocol):
    """A file, or a worksheet, that has been opened."""

    @property
    def headings(self) -> tuple[str, ...]:
        """The names of its columns."""

    def time_style(self) -> TimeStyle:
        """How it writes its times."""

    def extents(self, options: Options) -> dict[int, Extent]:
        """How far its times reach, under 0. For files that were opened as one, under the number of each."""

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
