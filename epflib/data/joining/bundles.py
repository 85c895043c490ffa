"""Many small files of one kind, such as a file a day, opened as one table. A day takes as long to read as a month.

This is only a faster way to the same market. So a bundle is held against a file of each shape that is in it, and is
taken apart unless it gives that file's rows just as the file does alone.
"""

import calendar
import math
import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from epflib.data.grid import DAY_MINUTES, wall_minutes
from epflib.data.joining.files import File, Member, Reader, open_alone
from epflib.data.readers.formats import open_texts
from epflib.data.readers.reading import ISSUED, Options, Reading
from epflib.data.readers.sources import SmallFile, label_of
from epflib.errors import EpfError

FEWEST_FILES = 20
# Reading a table takes ten times its size in memory, so a long history is opened in several bundles.
_MOST_BYTES_AT_ONCE = 6_000_000
_BYTES_IN_A_PART = 2_000_000
_PARTS_AFTER_A_FAILURE = 8
# A date or a counter in a file's name, but no part of a zone's code.
_NUMBER = re.compile(r"\d{4}[-_.]\d\d?[-_.]\d\d?(?!\d)|\d{8,}|(?<![A-SU-Z\d])\d{2,}(?![A-SU-Y\d])")
_WORD = re.compile(r"\b[^\W\d]{2,}\d?\b")
_CALENDAR_WORDS = {*calendar.day_name, *calendar.day_abbr, *calendar.month_name, *calendar.month_abbr}
# Each mark before three digits, where it may separate thousands; and before any others, except in a date.
_NUMBER_SPELLINGS = [
    re.compile(rf"[{mark}](?<![.]\d\d[.])(?<![.]\d[.]){digits}(?![\d.])")
    for mark in ",."
    for digits in (r"\d{3}", r"(\d\d?|\d{4,})")
]

Shape = tuple[Hashable, ...]
Outcome = list[Reading] | EpfError


def pattern(name: str) -> str:
    """The name of a bundle with this file in it, such as prices_*.json."""
    return _NUMBER.sub("*", name)


def alike(members: Sequence[Member]) -> list[list[Member]]:
    """Small files in groups, whose names and contents differ in numbers and dates only."""
    by_name: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        by_name[pattern(member.name)].append(member)
    groups: dict[Hashable, list[Member]] = defaultdict(list)
    for name, namesakes in by_name.items():
        for member in namesakes:
            vocabulary = _vocabulary(member) if len(namesakes) >= FEWEST_FILES else None
            groups[(name, vocabulary) if vocabulary is not None else member].append(member)
    return list(groups.values())


def _vocabulary(member: Member) -> frozenset[str] | None:
    """Its words, or None for a binary file. While its text is at hand, the spelling of its numbers is noted too."""
    try:
        text = _small(member).text()
    except EpfError:
        return None
    member.number_spelling = tuple(bool(spelling.search(text)) for spelling in _NUMBER_SPELLINGS)
    return frozenset(_WORD.findall(text)) - _CALENDAR_WORDS


def _small(member: Member) -> SmallFile:
    assert member.small, "only small files are bundled"
    return member.small


def open_together(group: Sequence[Member], options: Options) -> Iterator[File | Member]:
    """A group as bundles, as far as it can be opened so. What is left comes back as members, to be opened alone."""
    if len(group) < FEWEST_FILES:
        yield from group
        return
    size = sum(_small(member).size for member in group)
    count = 1 if size <= _MOST_BYTES_AT_ONCE else math.ceil(size / _BYTES_IN_A_PART)
    for batch in _in_parts(group, count):
        try:
            yield _bundle(batch, options)
        except EpfError:
            for part in _in_parts(batch, _PARTS_AFTER_A_FAILURE):
                yield from open_together(part, options)


def _in_parts(members: Sequence[Member], count: int) -> list[Sequence[Member]]:
    edges = np.linspace(0, len(members), max(count, 1) + 1).astype(int)
    return [members[first:after] for first, after in pairwise(edges) if after > first]


def _bundle(members: Sequence[Member], options: Options) -> File:
    if len(members) < 2:
        raise EpfError("one file is no bundle.")
    name = pattern(members[0].name)
    part = open_texts(label_of(name), [_small(member).text() for member in members])
    return File(name, part, part.standing(options), members)


def read_as_if_alone(file: File, reader: Reader, options: Options) -> Iterator[tuple[File, Outcome | None]]:
    """A bundle that has stood the test, with its readings; or else the smaller bundles and the files that it holds.

    A file that is on its own has not been read yet, and comes with None, or with the reason why it cannot be opened.
    """
    if not file.is_bundle:
        yield file, None
        return
    try:
        readings = file.read(reader, options, guess=True)
    except EpfError:
        parts = _in_parts(file.members, _PARTS_AFTER_A_FAILURE)
    else:
        if not (parts := _parts_to_read_apart(file, readings, reader, options)):
            yield file, readings
            return
    for opened in (opened for part in parts for opened in open_together(part, options)):
        if isinstance(opened, File):
            yield from read_as_if_alone(opened, reader, options)
            continue
        try:
            yield _alone(opened, options), None
        except EpfError as error:
            yield replace(file, name=opened.name, members=[opened]), EpfError(f"{opened.name}: {error}")


def _alone(member: Member, options: Options) -> File:
    return open_alone(member, _small(member).content(), options)[0]


def _parts_to_read_apart(
    file: File, readings: list[Reading], reader: Reader, options: Options
) -> list[Sequence[Member]]:
    """None at all if the bundle is sound. Else its files by their shapes, or in eighths, or one by one."""
    if any("price" in reading.table and not prices_agree(reading) for reading in readings):
        return _in_parts(file.members, _PARTS_AFTER_A_FAILURE)
    if any("price" not in reading.table and not drivers_run_on(reading) for reading in readings):
        return [[member] for member in file.members]
    shapes = _shapes(file, readings)
    if all(_reads_the_same(member, file, readings, reader, options) for member in _samples(shapes)):
        return []
    by_shape: dict[Shape, list[Member]] = defaultdict(list)
    for member, shape in shapes.items():
        by_shape[shape].append(member)
    return list(by_shape.values()) if len(by_shape) > 1 else [[member] for member in file.members]


def prices_agree(reading: Reading) -> bool:
    """Has each period one price? Where files revise each other, it matters which of them says what."""
    prices = reading.table["price"]
    return prices.index.is_unique or bool(prices.groupby(level=0).nunique().max() <= 1)


def drivers_run_on(reading: Reading) -> bool:
    """Is each period in one file only? In one table, a revision would pass for autumn's repeated hour."""
    return bool(reading.table.index.is_unique)


def _shapes(file: File, readings: list[Reading]) -> dict[Member, Shape]:
    """The traits by which a file could be read otherwise alone: its numbers' spelling, its stamps and its rows."""
    rows: dict[str, list[Hashable]] = defaultdict(list)
    for number, reading in enumerate(readings):
        minutes = wall_minutes(reading.table.index) % DAY_MINUTES
        for share in reading.shares:
            own = minutes[share.rows]
            rows[share.file].append((number, len(own), own[0], own[-1]))
    return {
        member: (member.number_spelling, _stamping(member), member.conventions, tuple(rows[member.name]))
        for member in file.members
    }


def _stamping(member: Member) -> Hashable:
    if not (extent := member.extent):
        return None
    numbers = (extent.lowest, extent.highest) if extent.is_numbered else None
    return extent.first % DAY_MINUTES, extent.last - extent.first, numbers, extent.is_newest_first


def _samples(shapes: dict[Member, Shape]) -> list[Member]:
    """A file for each value of each trait."""
    seen: set[Hashable] = set()
    samples = []
    for member, shape in shapes.items():
        if not seen.issuperset(enumerate(shape)):
            seen.update(enumerate(shape))
            samples.append(member)
    return samples


def _reads_the_same(member: Member, file: File, readings: list[Reading], reader: Reader, options: Options) -> bool:
    """Does the bundle give what the file does alone? One that cannot be read alone has nothing to say against it."""
    if member.extent and member.extent.first == member.extent.last and not member.extent.is_numbered:
        return True  # one row does not show how long its period is
    shared = [(reading, share) for reading in readings for share in reading.shares if share.file == member.name]
    if not member.conventions.clock and readings and not readings[0].clock_stated and readings[0].table.index.tz:
        member = replace(member, conventions=replace(member.conventions, clock=str(readings[0].table.index.tz)))
    try:
        alone = _alone(member, options)
        own = alone.read(reader, options, guess=True)
    except EpfError:
        return True
    if any(reading.questions for reading in own):
        return True
    if any(reading.questions for reading in readings) or alone.standing != file.standing or len(own) != len(shared):
        return False
    return all(
        _says(one) == _says(together) and _have_the_same_values(one.table, together.table.iloc[share.rows])
        for one, (together, share) in zip(own, shared)
    )


def _says(reading: Reading) -> tuple[object, ...]:
    clock = str(reading.table.index.tz)
    unit = reading.unit, reading.energy_stated
    return reading.series, unit, reading.zone, reading.area, reading.auction, reading.daily, clock


def _have_the_same_values(one: pd.DataFrame, other: pd.DataFrame) -> bool:
    def filled(table: pd.DataFrame) -> pd.DataFrame:
        table = table.dropna(axis=1, how="all").sort_index(kind="stable")
        has_drivers = len(table.columns.difference(["price", ISSUED])) > 0
        return table if has_drivers else table.drop(columns=ISSUED, errors="ignore")

    return filled(one).equals(filled(other))
