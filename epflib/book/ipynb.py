"""nbformat, without the two seconds that its import can take."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without(*packages: str) -> Iterator[None]:
    """Import as if these optional packages were not installed, unless they have been imported already."""
    hidden = [package for package in packages if package not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for package in hidden:
            del sys.modules[package]


# Where they are installed, jsonschema builds parsers of web addresses and durations. Notebooks need neither.
with without("rfc3987_syntax", "rfc3986_validator", "isoduration"):
    import nbformat
    from nbformat import NotebookNode

__all__ = ["NotebookNode", "nbformat", "without"]
