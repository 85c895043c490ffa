"""From paths, folders and archives to the bytes of each file, within size limits."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from epflib.data.readers.memory import check_room
from epflib.data.readers.text import decode
from epflib.errors import EpfError

MAX_FILE_BYTES = 500 * 10**6
MAX_UNPACKED_BYTES = 500 * 10**6
SMALL_FILE_BYTES = 200_000
_TINY_FILE_BYTES = 4000
MAX_FILES = 50_000
_MAX_NESTING = 3
_NOT_DATA_STARTS = ("~$", "readme", "license", "licence", "thumbs.db", "desktop.ini")
_NOT_DATA_ENDS = (".md", ".pdf", ".png", ".jpg", ".jpeg", ".svg", ".doc", ".docx", ".py", ".ipynb")
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_STREAMS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}


class SmallFile:
    """The content of a small file, compressed unless it is tiny, since there may be thousands."""

    def __init__(self, content: bytes) -> None:
        self.size, self._is_packed = len(content), len(content) > _TINY_FILE_BYTES
        self._stored = zlib.compress(content, level=1) if self._is_packed else content

    def content(self) -> bytes:
        """Its bytes."""
        return zlib.decompress(self._stored) if self._is_packed else self._stored

    def text(self) -> str:
        """Its text, without the empty lines at the end."""
        return decode(self.content()).rstrip("\n")


def files_in(paths: Sequence[Path]) -> Iterator[tuple[str, bytes | EpfError]]:
    """Each data file's name and content, or why it cannot be had. Of OMIE's versions of a day, only the latest."""
    files = [file for path in paths for file in (_folder(path) if path.is_dir() else [path])]
    for name in _latest_versions([str(file) for file in files]):
        try:
            if not Path(name).is_file():
                raise EpfError(f"{name} is not a regular file. Save the data to a file first.")
            check_size(name, Path(name).stat().st_size, MAX_FILE_BYTES, "is")
            yield from list(_unpack(printable(name), Path(name).read_bytes(), [0], 0))  # all of an archive, or none
        except OSError as error:
            yield name, EpfError(f"Cannot read {name}: {error.strerror}. Check its permissions.")
        except EpfError as error:
            yield name, error


def check_size(name: str, size: int, limit: int, verb: str = "unpacks to") -> None:
    """Refuse what is too large, before reading it."""
    if size > limit:
        raise EpfError(f"{name} {verb} more than the limit of {limit / 1e6:g} MB. Export fewer series or years.")
    check_room(size)


def check_joined_size(name: str, files: Sequence[SmallFile]) -> None:
    """Hold files that are read as one table to the limits of one file."""
    if (size := sum(file.size for file in files)) > MAX_FILE_BYTES:
        raise EpfError(
            f"The {len(files)} files {name} add up to more than the limit of {MAX_FILE_BYTES / 1e6:g} MB. "
            "Give fewer series or years."
        )
    check_room(size, in_parts=True)


def label_of(name: str) -> str:
    """A file's name without its endings; with its folder's, if it has no words of its own, as in wind/2024.csv."""
    path = PurePosixPath(name.replace("\\", "/"))
    stem = re.sub(r"(\.[A-Za-z]\w{0,6})+$", "", path.name)
    return stem if any(map(str.isalpha, stem)) else f"{path.parent.name} {stem}".strip()


def printable(name: str) -> str:
    """A file's name as proper text, though its bytes may be in any encoding."""
    return name.encode(errors="surrogateescape").decode(errors="replace")


def _folder(path: Path) -> list[Path]:
    found = sorted(path.rglob("*"), key=lambda file: file.parts)
    files = [file for file in found if _is_data(file.parts[len(path.parts) :]) and file.is_file()]
    _check_count(str(path), len(files))
    return files


def _is_data(parts: Sequence[str]) -> bool:
    hidden = any(part.startswith((".", "__MACOSX")) for part in parts)
    name = "".join(parts[-1:]).lower()
    return bool(name) and not hidden and not name.startswith(_NOT_DATA_STARTS) and not name.endswith(_NOT_DATA_ENDS)


def _check_count(name: str, count: int) -> None:
    if not 0 < count <= MAX_FILES:
        raise EpfError(f"{name} holds {count} data files. Give one that holds from 1 to {MAX_FILES} price files.")


def _latest_versions(names: list[str]) -> list[str]:
    latest: dict[str, tuple[int, str]] = {}
    for name in names:
        versioned = re.search(r"(marginalpdbc\w*_\d{8})\.(\d+)$", name, re.I)
        day, version = (versioned[1].lower(), int(versioned[2])) if versioned else (name, 0)
        latest[day] = max(latest.get(day, (version, name)), (version, name))
    return [name for _, name in latest.values()]


def _unpack(name: str, content: bytes, unpacked: list[int], depth: int) -> Iterator[tuple[str, bytes]]:
    """`unpacked` holds the running total of bytes, across nested archives."""
    if depth > _MAX_NESTING:
        raise EpfError(f"{name} is nested in more than {_MAX_NESTING} archives. Unpack it first.")
    opener = next((opener for magic, opener in _STREAMS.items() if content.startswith(magic)), None)
    try:
        if opener:
            inner = opener(io.BytesIO(content)).read(MAX_UNPACKED_BYTES + 1 - unpacked[0])
            unpacked[0] += len(inner)
            check_size(name, unpacked[0], MAX_UNPACKED_BYTES)
            yield from _unpack(name, inner, unpacked, depth + 1)
        elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            archive = zipfile.ZipFile(io.BytesIO(content))
            unpacked[0] += sum(member.file_size for member in archive.infolist())
            check_size(name, unpacked[0], MAX_UNPACKED_BYTES)
            if _WORKBOOK_MEMBERS.intersection(archive.namelist()):
                yield name, content
                return
            members = [m for m in sorted(archive.namelist()) if m[-1:] != "/" and _is_data(PurePosixPath(m).parts)]
            _check_count(name, len(members))
            for member in _latest_versions(members):
                # Reading no more than the declared size keeps an archive that lies about it within the limit.
                inner = archive.open(member).read(archive.getinfo(member).file_size + 1)
                yield from _unpack(f"{name}/{member}", inner, unpacked, depth + 1)
        else:
            yield name, content
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError) as error:
        raise EpfError(f"{name} is a damaged or encrypted archive. Download it again, or unpack it.") from error
