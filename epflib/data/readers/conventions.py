"""What one file's stamps leave open is settled once, for all files that are stamped alike.

A file that is cut short may not show whether its day or its month comes first, whether its hours count from 0 or
from 1, how long its periods are, or whether its times are ends. The files beside it do.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from epflib.data.grid import DAY_MINUTES
from epflib.data.readers.clocks import clock_with_offsets
from epflib.data.readers.reading import Conventions, EndsGuess, Extent

_WHOLE_DAYS = {hours * parts for hours in (23, 24, 25) for parts in (1, 2, 4, 12)}
_LAST_FROM_ONE = {hours * parts for hours in (24, 25) for parts in (1, 2, 4, 12)}


@dataclass(eq=False)
class Stamped:
    """A file's `extent`, and the `conventions` that are settled for it.

    Files of one `kind` are downloads of one series. Those of one `heading` and `spelling` write their times alike.
    """

    extent: Extent
    kind: Hashable
    heading: str
    spelling: str
    conventions: Conventions


def settle(files: Sequence[Stamped]) -> None:
    """Give each file the conventions that it shares with others."""
    kinds: dict[Hashable, list[Stamped]] = defaultdict(list)
    for file in sorted(files, key=lambda file: file.extent.first):
        kinds[file.kind].append(file)
    for kin in kinds.values():
        if len(kin) > 1:
            _share_numbering([file for file in kin if file.extent.is_numbered])
            _share_clock([file for file in kin if not np.isnan(file.extent.offset)])
    unmarked = [[file for file in kin if file.extent.is_unmarked] for kin in kinds.values()]
    if sum(map(len, unmarked)) > 1:
        _share_ends([stretch for kin in unmarked for stretch in _stretches(kin)])


def _share_numbering(kin: list[Stamped]) -> None:
    from_zero = {file for file in kin if file.extent.lowest == 0}
    from_one = {file for file in kin if file.extent.lowest == 1 and file.extent.highest in _LAST_FROM_ONE}
    first_number = None if bool(from_zero) == bool(from_one) else 0 if from_zero else 1

    def is_whole(file: Stamped) -> bool:
        return file.extent.first < file.extent.last or file.extent.highest + (file in from_zero) in _WHOLE_DAYS

    # The last file may have been cut at any period, also at one that makes it look like a whole day of hours.
    whole = [file for file in kin[:-1] if is_whole(file)] or list(filter(is_whole, kin))
    neighbour, are_whole = next(iter(whole), None), set(whole)
    for file in kin:
        neighbour = file if file in are_whole else neighbour
        is_cut = file is not neighbour and file.extent.first == file.extent.last
        last_number = neighbour.extent.highest if neighbour and is_cut else 0
        file.conventions = replace(file.conventions, first_number=first_number, last_number=last_number)


def _share_clock(kin: list[Stamped]) -> None:
    """A summer's offsets fit other time zones than a whole year's do."""
    if kin:
        offsets = np.array([file.extent.offset for file in kin])
        clock = clock_with_offsets(np.array([file.extent.first for file in kin]) - offsets, offsets, [])
        for file in kin:
            file.conventions = replace(file.conventions, clock=clock)


class _Stretch:
    """Files of one kind, each of which begins one period after the one before it ends."""

    def __init__(self, files: list[Stamped]) -> None:
        self.files, self.head = files, files[0]
        step = min(file.extent.step for file in files)
        self.extent = self.head.extent._replace(last=files[-1].extent.last, step=step)
        extents = [self.extent, *(file.extent for file in files)]
        like_ends = [extent for extent in extents if extent.runs_to_midnight or extent.names_24]
        self.ends = like_ends[0] if like_ends and not self.extent.begins_at_midnight else None
        self.starts = not self.ends and any(map(_looks_like_starts, extents))

    def is_stamped_like(self, other: "_Stretch") -> bool:
        """Are their times spelt alike, under one heading or from just after midnight? Or do they begin alike?"""
        own, theirs = self.head, other.head
        if np.isnan(own.extent.offset) != np.isnan(theirs.extent.offset):
            return False
        is_spelt_alike = own.spelling == theirs.spelling
        if self.extent.begins_after_midnight:
            return is_spelt_alike or own.extent.first == theirs.extent.first
        return is_spelt_alike and own.heading == theirs.heading


def _looks_like_starts(extent: Extent) -> bool:
    stops_before_midnight = (extent.last + extent.step) % DAY_MINUTES == 0 if np.isfinite(extent.step) else False
    return extent.begins_at_midnight or (stops_before_midnight and not extent.begins_after_midnight)


def _stretches(kin: list[Stamped]) -> Iterable[_Stretch]:
    runs: list[list[Stamped]] = []
    for file in kin:
        before = runs[-1][-1].extent if runs else None
        if before and file.extent.first - before.last == min(before.step, file.extent.step):
            runs[-1].append(file)
        else:
            runs.append([file])
    return map(_Stretch, runs)


def _share_ends(stretches: list[_Stretch]) -> None:
    """A stretch that shows neither starts nor ends follows its own kind, or else the files that are stamped like it."""
    telling = [stretch for stretch in stretches if stretch.ends or stretch.starts]
    for stretch in stretches:
        if stretch.ends or stretch.starts:
            models = [stretch]
        else:
            kin = [other for other in telling if other.head.kind == stretch.head.kind]
            models = kin or list(filter(stretch.is_stamped_like, telling))
        if stretch.extent.begins_after_midnight:
            models = [model for model in models if model.ends] or models
        guess = None
        if models and all(model.ends for model in models) and (shown := models[0].ends):
            is_certain = shown.names_24 and models[0].head.kind == stretch.head.kind
            guess = EndsGuess(shown, is_certain)
        for file in stretch.files:
            file.conventions = replace(file.conventions, ends=guess, ends_are_settled=True)
