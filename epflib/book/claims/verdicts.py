"""The shape of a comparison with a paper."""

from collections import Counter
from dataclasses import dataclass

import pandas as pd

from epflib.book.tables import Digits

HOLDS, FAILS, UNTESTED = "holds", "does not hold", "cannot be tested"


@dataclass(frozen=True)
class Claim:
    """A statement, whether the stored results bear it out (None if they cannot tell), and the figures."""

    text: str
    holds: bool | None
    evidence: str

    @property
    def verdict(self) -> str:
        return UNTESTED if self.holds is None else HOLDS if self.holds else FAILS


@dataclass(frozen=True)
class Comparison:
    """A titled table."""

    title: str
    table: pd.DataFrame
    digits: Digits = 2


@dataclass(frozen=True)
class Report:
    """`data` says how close our data is to the paper's; `headline` is a measure, its printed value and ours."""

    match: str
    data: str
    headline: tuple[str, float, float]
    finding: str
    comparisons: list[Comparison]
    claims: list[Claim]

    def tally(self) -> str:
        """How many of the testable claims hold."""
        counts = Counter(claim.verdict for claim in self.claims)
        word = "full" if not counts[FAILS] else "partial" if counts[HOLDS] else "failed"
        return f"{word}: {counts[HOLDS]} of {counts[HOLDS] + counts[FAILS]} testable claims hold"

    def summary(self) -> list[str]:
        """The verdict in three lines."""
        measure, theirs, ours = self.headline
        return [
            f"Replication on {self.match}: **{self.tally()}**.",
            f"{measure}: printed {theirs:.2f}, ours {ours:.2f}.",
            self.finding,
        ]


def beside(theirs: pd.DataFrame, ours: pd.DataFrame) -> pd.DataFrame:
    """Each printed column followed by ours, on the rows that both have."""
    rows = theirs.index.intersection(ours.index, sort=False)
    sides = {"printed": theirs, "ours": ours}
    return pd.DataFrame(
        {f"{c}, {side}": table.loc[rows, c] for c in theirs if c in ours for side, table in sides.items()}
    )


def listed(values: pd.Series, digits: int = 2) -> str:
    """Named figures for a sentence."""
    return "; ".join(f"{name} {value:.{digits}f}" for name, value in values.items())
