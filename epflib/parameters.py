"""Values typed after -p on the command line."""

import json
from typing import Any

_WORDS = {"true": True, "false": False, "none": None, "null": None}


def parse_value(text: str) -> Any:
    """A number, a truth value, a list separated by commas, or else text.

    >>> parse_value("56,84"), parse_value("false"), parse_value("1e-3"), parse_value("2019-01-01")
    ([56, 84], False, 0.001, '2019-01-01')
    """
    text = text.strip()
    if text.startswith("[") and text.endswith("]"):
        return [parse_value(part) for part in text[1:-1].split(",") if part.strip()]
    if "," in text:
        return parse_value(f"[{text}]")
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    try:
        return json.loads(f"0{text}" if text.startswith(".") else text)
    except ValueError:
        return text.strip("'")
