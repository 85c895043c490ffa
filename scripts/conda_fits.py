"""Print "yes" if this Python's environment is what environment.yml makes: this checkout and the lock's packages.

The Makefile asks an active conda environment that has epflib, and uses .venv unless it fits.
"""

import json
import sys
from importlib.metadata import PackageNotFoundError, distribution, version
from pathlib import Path
from urllib.parse import unquote, urlparse

CHECKOUT = Path(__file__).resolve().parents[1]


def editable_source() -> Path | None:
    origin = json.loads(distribution("epflib").read_text("direct_url.json") or "{}")
    editable = origin.get("dir_info", {}).get("editable")
    return Path(unquote(urlparse(origin["url"]).path)).resolve() if editable else None


def first_unmet_pin() -> str | None:
    try:
        from packaging.requirements import Requirement
    except ImportError:
        return "packaging"
    for pin in map(Requirement, (CHECKOUT / "requirements.lock").read_text("utf-8").splitlines()):
        if pin.marker is None or pin.marker.evaluate():
            try:
                met = version(pin.name) in pin.specifier
            except PackageNotFoundError:
                met = False
            if not met:
                return f"{pin.name}{pin.specifier}"
    return None


def main() -> None:
    source = editable_source()
    if source is None:
        return
    if source != CHECKOUT:
        sys.exit(f"Using .venv, since the conda environment runs the epflib in {source}.")
    if pin := first_unmet_pin():
        remedy = f"conda env update -p {sys.prefix} -f environment.yml"
        sys.exit(f"Using .venv, since the conda environment lacks {pin}. To use that one instead, run: {remedy}")
    print("yes")


if __name__ == "__main__":
    main()
