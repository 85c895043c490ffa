"""nbformat, without the two seconds that its import can take."""

import sys

# Where it is installed, jsonschema builds a parser of web addresses at import. Notebooks are validated without it.
_OPTIONAL_PARSER = "rfc3987_syntax"

_hidden = sys.modules.setdefault(_OPTIONAL_PARSER, None) is None  # type: ignore[arg-type]
try:
    import nbformat
    from nbformat import NotebookNode
finally:
    if _hidden:
        del sys.modules[_OPTIONAL_PARSER]

__all__ = ["NotebookNode", "nbformat"]
