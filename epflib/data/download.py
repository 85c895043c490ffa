"""Pinned source files, from a mirror, the cache or the network."""

import csv
import logging
import os
import sys
from functools import cache
from pathlib import Path

from epflib.errors import EpfError

TIMEOUT_SECONDS = 10


@cache
def pins() -> dict[str, tuple[str, str]]:
    """The SHA-256 and the address of each source file."""
    with Path(__file__).with_name("pins.tsv").open(encoding="utf-8") as file:
        return {row["file"]: (row["sha256"], row["url"]) for row in csv.DictReader(file, delimiter="\t")}


def fetch(name: str) -> Path:
    """A verified local copy of a pinned file."""
    import pooch

    sha256, url = pins()[name]
    if mirror := os.environ.get("EPF_DATA_MIRROR"):
        path = Path(mirror, name)
        if not path.is_file():
            raise EpfError(f"EPF_DATA_MIRROR is {mirror}, which lacks {name}. Add the file, or unset it.")
        if pooch.file_hash(str(path)) != sha256:
            raise EpfError(f"{path} does not have the pinned checksum. Replace it with {url}.")
        return path
    return download(url, sha256, Path(os.environ.get("EPF_CACHE") or pooch.os_cache("epflib"), name))


def download(url: str, sha256: str, target: Path) -> Path:
    """Download once; the file appears at `target` only whole and verified."""
    import pooch
    import requests

    pooch.get_logger().setLevel(logging.WARNING)
    downloader = pooch.HTTPDownloader(progressbar=sys.stderr.isatty(), timeout=TIMEOUT_SECONDS)
    remedy = "Try again online, set EPF_DATA_MIRROR to a folder that has it, or use the bundled set `nl`."
    try:
        return Path(pooch.retrieve(url, f"sha256:{sha256}", target.name, target.parent, downloader=downloader))
    except requests.HTTPError as error:
        status = getattr(error.response, "status_code", "error")
        raise EpfError(f"Cannot download {url}: the server answered {status}. {remedy}") from error
    except requests.RequestException as error:
        raise EpfError(f"Cannot download {url}: the connection failed. {remedy}") from error
    except ValueError as error:
        raise EpfError(f"{url} does not have the pinned checksum and was discarded. {remedy}") from error
    except OSError as error:
        raise EpfError(f"Cannot write to {target.parent}. Set EPF_CACHE to a writable folder.") from error
