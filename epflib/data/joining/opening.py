"""From a user's sources to opened files, each with the conventions that it shares with those stamped like it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from tqdm import tqdm

from epflib.data.joining import bundles
from epflib.data.joining.files import Content, File, Member, open_alone
from epflib.data.readers import conventions
from epflib.data.readers.dates import shared_order
from epflib.data.readers.reading import Conventions, Options
from epflib.data.readers.sources import SMALL_FILE_BYTES, SmallFile, check_joined_size
from epflib.errors import EpfError

# A file's name and its bytes, or why they could not be had; or a table's name and that table.
Source = tuple[str, Content]


def open_all(sources: Iterable[Source], options: Options) -> tuple[list[File], dict[str, EpfError]]:
    """The files in the order in which they were given, and why the others could not be opened."""
    files: list[File] = []
    unread: list[tuple[Member, EpfError]] = []

    def add(member: Member, content: Content) -> None:
        try:
            files.extend(open_alone(member, content, options))
        except EpfError as error:
            unread.append((member, error if error is content else EpfError(f"{member.name}: {error}")))

    small = []
    for rank, (name, content) in enumerate(progress(sources, "Opening")):
        if isinstance(content, bytes) and len(content) < SMALL_FILE_BYTES:
            small.append(Member(name, rank, SmallFile(content)))
        else:
            add(Member(name, rank), content)
    with progress(small, "Opening") as bar:
        for opened in _together(small, options):
            if isinstance(opened, File):
                files.append(opened)
            elif opened.small:
                add(opened, opened.small.content())
            bar.update(len(opened.members) if isinstance(opened, File) else 1)
    files.sort(key=lambda file: file.rank)
    if len(files) > 1 or any(file.is_bundle for file in files):
        _share_conventions(files, options)
    return files, {member.name: error for member, error in sorted(unread, key=lambda pair: pair[0].rank)}


def _together(small: list[Member], options: Options) -> Iterator[File | Member]:
    for group in bundles.alike(small):
        if len(group) >= bundles.FEWEST_FILES:
            check_joined_size(bundles.pattern(group[0].name), [one.small for one in group if one.small])
        yield from bundles.open_together(group, options)


def _share_conventions(files: list[File], options: Options) -> None:
    kinds: dict[Hashable, list[File]] = defaultdict(list)
    for file in files:
        kinds[file.kind].append(file)
    stamped: dict[Member, conventions.Stamped] = {}
    for kind, kin in kinds.items():
        styles = [file.part.time_style() for file in kin]
        has_several = len(kin) > 1 or kin[0].is_bundle
        order = shared_order([date for style in styles for date in style.dates], options) if has_several else None
        shared = Conventions(dates=order)
        for file, style in zip(kin, styles):
            extents = {}
            with suppress(EpfError):  # reading it will say what is wrong
                extents = file.part.extents(replace(options, questions={}, alike=shared))
            for number, member in enumerate(file.members):
                member.extent, member.conventions = extents.get(number), shared
                if member.extent:
                    stamped[member] = conventions.Stamped(member.extent, kind, style.heading, style.spelling, shared)
    conventions.settle(list(stamped.values()))
    for member, settled in stamped.items():
        member.conventions = settled.conventions


def progress(items: Iterable[Any], doing: str) -> tqdm:
    """Shows a bar on a terminal: at once for many files, and else after a second."""
    are_many = isinstance(items, list) and len(items) >= bundles.FEWEST_FILES
    return tqdm(items, doing, unit="file", disable=None, leave=False, delay=0 if are_many else 1)
