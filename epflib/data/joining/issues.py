"""Of a forecast that is issued several times, what was out before the auction."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from epflib.arrays import FloatArray
from epflib.data import meanings
from epflib.data.grid import DAY_MINUTES, wall_minutes
from epflib.data.history import OUTCOME_LAG
from epflib.data.joining.alignment import disagreement
from epflib.data.joining.naming import kind_of
from epflib.data.readers.dates import dates_in, spell
from epflib.data.readers.sources import label_of
from epflib.data.timetable import MINUTES_TO_BID, Auction

# Weather models look up to 16 days ahead. A longer file is a history, and not one issue.
_LONGEST_ISSUE = pd.Timedelta(days=17)
_NEVER = 1e12


@dataclass(eq=False)
class Piece:
    """One file's values of a driver, in order of time, and if it says so when each was `issued`."""

    file: str
    values: pd.Series
    issued: pd.DatetimeIndex | None = None

    @cached_property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """Its first time and its last."""
        return self.values.index[0], self.values.index[-1]

    def is_other_issue_of(self, other: "Piece") -> bool:
        """Are they files of one kind, with other times of issue, or of a few days each that begin at other times?"""
        if kind_of(self.file) != kind_of(other.file):
            return False
        if self.issued is not None and other.issued is not None:
            return bool(self.issued[0] != other.issued[0])
        are_short = all(last - first < _LONGEST_ISSUE for first, last in (self.span, other.span))
        return are_short and self.span[0] != other.span[0]

    def revises(self, earlier: "Piece") -> bool:
        """Is it another issue, with other values for much of its time?"""
        overlaps = self.span[0] <= earlier.span[1]
        return overlaps and self.is_other_issue_of(earlier) and disagreement(self.values, earlier.values) > 0.2

    def made(self, clock: str | None) -> FloatArray:
        """The times of issue, in minutes on this clock; else its first day, or an earlier one in its file's name."""
        if self.issued is not None:
            local = self.issued.tz_convert(clock) if clock and self.issued.tz else self.issued
            return np.where(local.isna(), _NEVER, wall_minutes(local))
        named = [spelt.day_first for spelt in map(spell, dates_in(label_of(self.file))) if spelt and spelt.day_first]
        return np.full(len(self.values), DAY_MINUTES * min([wall_minutes(self.values.index)[0] // DAY_MINUTES, *named]))


def joined(pieces: list[Piece], name: str, auction: Auction, notes: list[str]) -> tuple[pd.Series, int | None]:
    """A driver's values, and by how many days they miss the auction if times of issue tell that.

    Of a forecast, the last issue that is in time holds. If most periods have none, they miss it by some days, and
    the last issue by then holds. Of anything else, the last issue or the piece that begins last holds.
    """
    pieces = sorted(pieces, key=lambda piece: piece.span[0])
    values, is_forecast = pd.concat([piece.values for piece in pieces]), meanings.is_forecast(name)
    stated = any(piece.issued is not None for piece in pieces)
    if not stated and not (is_forecast and any(later.revises(earlier) for earlier, later in pairwise(pieces))):
        return _latest(values, np.repeat(np.arange(len(pieces)), [len(piece.values) for piece in pieces])), None
    clock = auction.zone.day if auction.zone else auction.clock
    made = [piece.made(clock) for piece in pieces]
    issued = np.concatenate(made)
    if not is_forecast:
        return _latest(values, issued), None

    delivery = values.index.tz_convert(clock) if values.index.tz else values.index
    deadline = (wall_minutes(delivery) // DAY_MINUTES - 1) * DAY_MINUTES + auction.last_minutes(delivery)
    days_late = np.clip(np.ceil((issued - deadline) / DAY_MINUTES), 0, OUTCOME_LAG)
    least_late = pd.Series(days_late, values.index)[values.notna()].groupby(level=0).min()
    lag = int(least_late.median())
    verdict = "comes later, and is no day-ahead forecast; see --known" if lag else "is taken as last issued by then"
    note = f"Bids are taken to close at {auction.closes} on the day before, "
    note += f"and to be made {MINUTES_TO_BID} minutes earlier. {pieces[0].file} {verdict}."
    if missed := int((least_late > lag).sum()):
        note += f" For {missed} periods it comes too late."
    if not stated:
        note += " A file counts as issued on its first day, or on an earlier one in its name."
    notes.append(note)
    # The date of the auction's own day does not tell whether a forecast came before it or after it.
    dates_only = np.concatenate([np.full(len(one), not (one[one < _NEVER] % DAY_MINUTES).any()) for one in made])
    in_doubt = dates_only & (issued // DAY_MINUTES == deadline // DAY_MINUTES)
    settled = lag > 0 or (stated and not in_doubt.any())
    return _latest(values.where(days_late <= lag), issued), lag if settled else None


def _latest(values: pd.Series, order: np.ndarray) -> pd.Series:
    """For each time, the values that come last in `order` among those that are not missing."""
    ranks = pd.Series(np.where(values.notna(), order, -np.inf), values.index)
    return values[ranks == ranks.groupby(level=0).transform("max")].sort_index(kind="stable")
