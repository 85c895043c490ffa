"""Pinned source files, from a mirror, the cache or the network."""

import csv
import hashlib
import io
import os
import sys
import time
import zlib
from collections.abc import Callable, Sequence
from functools import cache
from http import HTTPStatus
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from epflib.errors import EpfError
from epflib.files import atomic

TIMEOUT_SECONDS = 10
# The wait before each further attempt.
PAUSE_SECONDS = (1, 2, 4)
_REMEDY = "Try again online, set EPF_DATA_MIRROR to a folder that has it, or use the bundled set `nl`."
# What `zipfile` raises for a missing member, and for damage to the directory, a header or the packed bytes.
_DAMAGED_ARCHIVE = (KeyError, BadZipFile, EOFError, ValueError, RuntimeError, OSError, zlib.error)
# From a file's bytes to what its pin must equal; None if they are no such file.
Checksum = Callable[[bytes], str | None]


@cache
def pins() -> dict[str, tuple[str, str]]:
    """The SHA-256 and the address of each source file."""
    with Path(__file__).with_name("pins.tsv").open(encoding="utf-8") as file:
        return {row["file"]: (row["sha256"], row["url"]) for row in csv.DictReader(file, delimiter="\t")}


def _of_all_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def fetch(name: str, checksum: Checksum = _of_all_bytes) -> Path:
    """A verified local copy of a pinned file."""
    sha256, url = pins()[name]
    if mirror := os.environ.get("EPF_DATA_MIRROR"):
        path = Path(mirror, name)
        if not os.access(path, os.R_OK):
            raise EpfError(f"EPF_DATA_MIRROR is {mirror}, which lacks {name}. Add a readable copy, or unset it.")
        if not _is_copy(path, sha256, checksum):
            raise EpfError(f"{path} does not have the pinned checksum. Replace it with {url}.")
        return path
    import pooch

    cache_folder = os.environ.get("EPF_CACHE") or pooch.os_cache("epflib")
    return download(url, sha256, Path(cache_folder, name).expanduser(), checksum)


def read_archive(name: str, members: Sequence[str]) -> dict[str, bytes]:
    """These files of a zip archive, by their paths below its top folder.

    GitHub packs an archive anew on request, and does not promise the same bytes. So its pin is the SHA-256 of what
    `sha256sum` prints for these files, in the order of their paths. Whatever else the archive holds is never read.
    """

    def of_the_members(archive: bytes) -> str | None:
        try:
            files = _unpacked(archive, members)
        except _DAMAGED_ARCHIVE:
            return None
        listing = "".join(f"{_of_all_bytes(files[path])}  {path}\n" for path in sorted(files))
        return _of_all_bytes(listing.encode())

    return _unpacked(fetch(name, of_the_members).read_bytes(), members)


def _unpacked(archive: bytes, members: Sequence[str]) -> dict[str, bytes]:
    with ZipFile(io.BytesIO(archive)) as opened:
        below_top_folder = {path.partition("/")[2]: path for path in opened.namelist()}
        return {member: opened.read(below_top_folder[member]) for member in members}


def download(url: str, sha256: str, target: Path, checksum: Checksum = _of_all_bytes) -> Path:
    """Download once; the file appears at `target` only whole and verified, and as readable as any new file there."""
    if _is_copy(target, sha256, checksum):
        return target
    content = _receive(url)
    if checksum(content) != sha256:
        raise EpfError(f"{url} does not have the pinned checksum and was discarded. {_REMEDY}")
    try:
        with atomic(target) as scratch:
            scratch.write_bytes(content)
    except EpfError as error:
        # Another user may have got there first, with a file that we cannot replace.
        if not _is_copy(target, sha256, checksum):
            raise EpfError(f"Cannot write to {target.parent}. Set EPF_CACHE to a writable folder.") from error
    return target


def _is_copy(path: Path, sha256: str, checksum: Checksum) -> bool:
    try:
        return checksum(path.read_bytes()) == sha256
    except OSError:
        return False


def _receive(url: str) -> bytes:
    import pooch
    import requests
    from urllib3.exceptions import ProtocolError, ReadTimeoutError, SSLError

    downloader = pooch.HTTPDownloader(progressbar=sys.stderr.isatty(), timeout=TIMEOUT_SECONDS)
    pauses = list(PAUSE_SECONDS)
    while True:
        try:
            downloader(url, content := io.BytesIO(), None)
            return content.getvalue()
        except requests.RequestException as error:
            if error.response is None:
                # Being offline or distrusting a certificate will not pass in seconds, and comes as a MaxRetryError.
                may_pass = any(isinstance(reason, ProtocolError | ReadTimeoutError | SSLError) for reason in error.args)
                cause = "the connection failed"
            else:
                status = error.response.status_code
                may_pass = status >= 500 or status == HTTPStatus.TOO_MANY_REQUESTS
                cause = f"the server answered {status}"
            if not (pauses and may_pass):
                raise EpfError(f"Cannot download {url}: {cause}. {_REMEDY}") from error
        time.sleep(pauses.pop(0))
