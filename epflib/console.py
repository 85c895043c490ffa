"""What the command lines share: plain lines out, and no traceback for bad input."""

import io
import re
import sys
from collections.abc import Iterable

import click

from epflib.errors import EpfError


def say(lines: Iterable[str], *, aside: bool = False) -> None:
    """Print lines without control characters; `aside` sends them to standard error."""
    for line in lines:
        click.echo(re.sub(r"[\x00-\x1f\x7f]", " ", line), err=aside)


def run_guarded(command: click.Command) -> None:
    """Run a command line; bad input ends in one line and a non-zero exit."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        command()
    except EpfError as error:
        say([f"Error: {error}"], aside=True)
        sys.exit(1)
