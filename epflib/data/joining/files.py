"""A user's files, opened: alone, or many small ones as one."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from epflib.data.joining.naming import kind_of
from epflib.data.readers.formats import open_file
from epflib.data.readers.reading import ORIGIN, Conventions, Extent, Options, Part, Reading, Share, Standing
from epflib.data.readers.sheets import frame_sheet
from epflib.data.readers.sources import SmallFile, label_of
from epflib.data.readers.tables import Table
from epflib.data.words import key
from epflib.errors import EpfError

Content: TypeAlias = bytes | EpfError | pd.Series | pd.DataFrame
# Reads an opened file as prices, or as drivers.
Reader = Callable[[Part, Options], list[Reading]]


@dataclass(eq=False)
class Member:
    """One of the user's files or worksheets, and its `rank` in the order in which they were given.

    The content of a `small` file is kept while it is in a bundle, since it may yet be opened alone.
    """

    name: str
    rank: int
    small: SmallFile | None = None
    number_spelling: tuple[bool, ...] = ()
    extent: Extent | None = None
    conventions: Conventions = field(default_factory=Conventions)


class SheetChoice(NamedTuple):
    """A worksheet's `title` among several, the names given to --column that `pick` it, and all that pick a sheet."""

    title: str = ""
    picked_by: frozenset[str] = frozenset()
    spent: frozenset[str] = frozenset()


@dataclass(eq=False)
class File:
    """A file, a worksheet or a bundle of `members`, with its `prices` if it has been read as the market's."""

    name: str
    part: Part
    standing: Standing
    members: Sequence[Member]
    sheet: SheetChoice = field(default_factory=SheetChoice)
    prices: list[Reading] = field(default_factory=list)

    @property
    def is_bundle(self) -> bool:
        """Is it several files that were opened as one?"""
        return len(self.members) > 1

    @property
    def rank(self) -> int:
        """Its place among the files as they were given."""
        return self.members[0].rank

    @property
    def kind(self) -> tuple[str, tuple[str, ...]]:
        """What the downloads of one series share: the words of their names, and their headings."""
        return kind_of(self.name), self.part.headings

    def read(self, reader: Reader, options: Options, *, guess: bool) -> list[Reading]:
        """A question goes with the readings if it may `guess`, and comes before a failure that a guess can cause."""
        columns = [name for name in options.columns if name not in self.sheet.spent]
        options = replace(options, columns=columns, questions={}, alike=self.members[0].conventions)
        try:
            readings = reader(self.part, options)
        except EpfError as error:
            raise EpfError(f"{self.name}: {' Also, '.join(options.questions.values()) or error}") from None
        if options.questions and not guess:
            raise EpfError(f"{self.name}: {' Also, '.join(options.questions.values())}")
        for reading in readings:
            reading.file, reading.rank, reading.sheet = self.name, self.rank, self.sheet.title
            reading.questions, reading.answers = options.questions, reading.answers | self.sheet.picked_by
            if self.is_bundle:
                self._share_out(reading)
        return readings

    def _share_out(self, reading: Reading) -> None:
        """Put a bundle's rows in the order of their files, and note which rows each file has."""
        origins = reading.table[ORIGIN].to_numpy()
        order = np.argsort(origins, kind="stable")
        edges = np.searchsorted(origins[order], np.arange(len(self.members) + 1)).tolist()
        reading.table = reading.table.drop(columns=ORIGIN).iloc[order]
        reading.shares = [
            Share(member.name, member.rank, slice(first, after))
            for member, first, after in zip(self.members, edges, edges[1:])
            if after > first
        ]


def as_prices(part: Part, options: Options) -> list[Reading]:
    """The `Reader` of prices."""
    return part.prices(options)


def open_alone(member: Member, content: Content, options: Options) -> list[File]:
    """A file or a table, or each worksheet of a workbook."""
    if isinstance(content, EpfError):
        raise content
    if isinstance(content, bytes):
        parts, notes = open_file(label_of(member.name), content)
        options.notes.extend(notes)
    else:
        parts = {"": Table(frame_sheet(content), member.name)}
    files = []
    for part, sheet in zip(parts.values(), _choose_sheets(parts, options)):
        columns = [name for name in options.columns if name not in sheet.spent]
        standing = part.standing(replace(options, columns=columns))
        files.append(File(member.name, part, standing, [replace(member, small=None)], sheet))
    return files


def _choose_sheets(parts: dict[str, Part], options: Options) -> list[SheetChoice]:
    """A name picks the sheet with that title, or else those with that word in their titles; unless it is a heading."""
    if len(parts) < 2:
        return [SheetChoice()]
    headings = {key(heading) for part in parts.values() for heading in part.headings}
    priced = [title for title, part in parts.items() if part.standing(Options()) >= Standing.POSSIBLE]
    picks = {}
    for name in options.columns:
        if key(name) not in headings:
            titled = [title for title in priced if key(title) == key(name)]
            picks[name] = titled or [title for title in priced if key(name) in map(key, re.split(r"[\W_]+", title))]
    spent = frozenset(name for name in picks if picks[name])
    return [SheetChoice(title, frozenset(name for name in spent if title in picks[name]), spent) for title in parts]
