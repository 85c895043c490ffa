"""The shape of a comparison with a paper, and the rules by which a claim is judged."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from epflib.book.tables import Digits
from epflib.resampling import Estimate

if TYPE_CHECKING:
    from matplotlib.figure import Figure

HOLDS, FAILS, INCONCLUSIVE, UNTESTED = "holds", "does not hold", "inconclusive", "cannot be tested"


def above(estimate: Estimate, threshold: float = 0) -> str:
    """The verdict on "the true value is above the threshold". The whole interval must agree."""
    return HOLDS if estimate.low > threshold else FAILS if estimate.high < threshold else INCONCLUSIVE


def below(estimate: Estimate, threshold: float) -> str:
    """The verdict on "the true value is below the threshold"."""
    return above(Estimate(-estimate.value, -estimate.high, -estimate.low), -threshold)


def all_of(verdicts: Iterable[str]) -> str:
    """The verdict on a claim with several parts."""
    found = set(verdicts)
    return FAILS if FAILS in found else HOLDS if found == {HOLDS} else INCONCLUSIVE


def fact(is_true: bool) -> str:
    """The verdict on a description of the data, which has no interval."""
    return HOLDS if is_true else FAILS


@dataclass(frozen=True)
class Claim:
    """Something that the paper says, where it says so, our verdict, and the figures behind that."""

    text: str
    section: str
    verdict: str
    evidence: str

    def __str__(self) -> str:
        return f"{self.text} ({self.section}): **{self.verdict}**. {self.evidence}"


@dataclass(frozen=True)
class Question:
    """Something that we asked and the paper did not. Its answer is no verdict on the paper."""

    text: str
    answer: str

    def __str__(self) -> str:
        return f"**{self.text}** {self.answer}"


@dataclass(frozen=True)
class Comparison:
    """A titled table."""

    title: str
    table: pd.DataFrame
    digits: Digits = 2


@dataclass(frozen=True)
class Report:
    """What the full runs found.

    `conclusion` is the paper's main one in plain words, and `outcome` what became of it. `match` and `data`
    say, briefly and in full, how close our data is to the paper's. The main conclusion leads the `claims`.
    """

    conclusion: str
    outcome: str
    match: str
    data: str
    comparisons: dict[str, Comparison]
    claims: list[Claim]
    questions: list[Question]
    key_figure: Callable[[], "Figure"]


def beside(theirs: pd.DataFrame, ours: pd.DataFrame) -> pd.DataFrame:
    """Each printed column followed by ours, on the rows that both have."""
    rows = theirs.index.intersection(ours.index, sort=False)
    sides = {"printed": theirs, "ours": ours}
    return pd.DataFrame(
        {f"{c}, {side}": table.loc[rows, c] for c in theirs if c in ours for side, table in sides.items()}
    )
