"""Errors and warnings that a user can act on."""

from collections.abc import Iterable
from difflib import get_close_matches

WARNING = "Warning:"


class EpfError(ValueError):
    """Bad input. The message names the cause and the remedy."""


class MissingInputError(EpfError):
    """An input for one delivery day is absent. A backtest reports the day and goes on."""


class DataWarning(UserWarning):
    """The data could be read, but something in it is probably wrong."""


def warning(text: str) -> str:
    """A note that is shown last and on standard error, and in Python is a `DataWarning`."""
    return f"{WARNING} {text}"


def unknown_name(kind: str, name: str, choices: Iterable[str]) -> EpfError:
    """The error for a name that is not among the choices, with the likeliest correction."""
    choices = list(choices)
    close = get_close_matches(str(name), choices, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    return EpfError(f"Unknown {kind} {name!r}.{hint} Choose from: {', '.join(choices) or 'none'}.")
