"""A finding is data. Its verdict, and every word that says which way it went, follow from its numbers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from epflib import plots
from epflib.book.comparing import GAIN, Scale, estimates
from epflib.book.tables import Digits
from epflib.resampling import Estimate

HOLDS, FAILS, INCONCLUSIVE, UNTESTED = "holds", "does not hold", "inconclusive", "cannot be tested"
REPRODUCED, NOT_REPRODUCED = "reproduced", "not reproduced"
CLEAR, UNCLEAR = "more than luck", "could be luck"
# What was measured, in words that do not say how it came out, and the result. A plain number has no interval.
Measured = Mapping[str, Estimate | float]


def above_zero(low: float, high: float) -> str:
    """The verdict on "a figure with this interval is above zero". The whole interval must agree."""
    return HOLDS if low > 0 else FAILS if high <= 0 else INCONCLUSIVE


def value_of(result: Estimate | float) -> float:
    return result.value if isinstance(result, Estimate) else result


@dataclass(frozen=True)
class Question:
    """Something that we asked. Its answer is no verdict on a paper."""

    key: str
    words: str
    measured: Measured
    scale: Scale = GAIN

    def verdict_on(self, result: Estimate | float) -> str:
        if not isinstance(result, Estimate):
            return ""
        return CLEAR if result.low > 0 or result.high < 0 else UNCLEAR

    @property
    def verdict(self) -> str:
        verdicts = set(map(self.verdict_on, self.measured.values()))
        return UNCLEAR if UNCLEAR in verdicts else max(verdicts)


@dataclass(frozen=True)
class Claim:
    """Something that a paper says: that each result is `above` a threshold or, if given, `below` one.

    The whole interval must agree. Of several results `needs` must, by default all, and `overall` says what they
    measure together. A `condition`, such as "with look-ahead", is stated wherever the verdict is.
    """

    key: str
    words: str
    section: str
    measured: Measured
    scale: Scale = GAIN
    _: KW_ONLY
    above: float = 0
    below: float | None = None
    needs: int | None = None
    testable: bool = True
    overall: str = ""
    condition: str = ""

    @property
    def threshold(self) -> str:
        side, limit = ("more than", self.above) if self.below is None else ("less than", self.below)
        return f"{side} {self.scale.words(limit, 'g')}" if limit else ""

    def verdict_on(self, result: Estimate | float) -> str:
        if not self.testable:
            return UNTESTED
        low, high = (result.low, result.high) if isinstance(result, Estimate) else (result, result)
        least, most = (
            (low - self.above, high - self.above) if self.below is None else (self.below - high, self.below - low)
        )
        return above_zero(least, most)

    @property
    def verdict(self) -> str:
        verdicts = [self.verdict_on(result) for result in self.measured.values()]
        needs = self.needs or len(verdicts)
        if UNTESTED in verdicts or not verdicts:
            return UNTESTED
        if len(verdicts) - verdicts.count(FAILS) < needs:
            return FAILS
        return HOLDS if verdicts.count(HOLDS) >= needs else INCONCLUSIVE


@dataclass(frozen=True)
class Printed:
    """Published figures, computed again on their own data. Each result is our distance from them.

    `overall` says what several results measure together.
    """

    key: str
    words: str
    section: str
    measured: Measured
    scale: Scale = GAIN
    within: float = 5
    overall: str = ""

    @property
    def threshold(self) -> str:
        return f"within {self.within:g} {self.scale.unit}" if self.measured else ""

    def verdict_on(self, result: Estimate | float) -> str:
        return REPRODUCED if abs(value_of(result)) < self.within else NOT_REPRODUCED

    @property
    def verdict(self) -> str:
        distances = [abs(value_of(result)) for result in self.measured.values()]
        return self.verdict_on(pd.Series(distances).max(skipna=False)) if distances else UNTESTED


Finding = Claim | Printed | Question


def verdict_in_words(finding: Finding) -> str:
    """The verdict as the end of a sentence, such as "holds", "is inconclusive" or "could be luck"."""
    has_its_verb = finding.verdict in (HOLDS, FAILS, UNTESTED, UNCLEAR)
    return finding.verdict if has_its_verb else f"is {finding.verdict}"


def result_in_words(finding: Finding) -> str:
    """A finding of one result as the end of a sentence, such as "2.4 % lower, which could be luck"."""
    (result,) = finding.measured.values()
    return f"{finding.scale.words(value_of(result))}, which {verdict_in_words(finding)}"


class Table(NamedTuple):
    title: str
    table: pd.DataFrame
    digits: Digits = 2


class Headline(NamedTuple):
    """A finding for a newcomer: a sentence with `{}` where its result goes, and what else to know of it."""

    measured: str
    caveat: str = ""


@dataclass(frozen=True)
class Report:
    """What the full runs found. `data` describes them, and `credit` names them in the key figure's corner."""

    data: str
    findings: Sequence[Finding]
    key_figure: Callable[[], Figure]
    credit: str
    tables: Mapping[str, Table] = field(default_factory=dict)
    headlines: Mapping[str, Headline] = field(default_factory=dict)
    figures: Mapping[str, Callable[[], Figure]] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Finding:
        return {finding.key: finding for finding in self.findings}[key]


def beside(theirs: pd.DataFrame, ours: pd.DataFrame) -> pd.DataFrame:
    """Each printed column followed by ours, on the rows that both have."""
    rows = theirs.index.intersection(ours.index, sort=False)
    sides = {"printed": theirs, "ours": ours}
    return pd.DataFrame(
        {f"{c}, {side}": table.loc[rows, c] for c in theirs if c in ours for side, table in sides.items()}
    )


def farthest(ours: pd.Series, theirs: pd.Series) -> float:
    """Of the rows that both have, the largest gap between our figure and the printed one, as a gain in per cent."""
    return max((100 * (1 - ours / theirs)).dropna(), key=abs)


def picture(findings: Sequence[Finding], title: str, measure: str = "MAE") -> Callable[[], Figure]:
    """A key figure: the gains among these findings' results, each with its interval."""
    gains = [finding.measured for finding in findings if finding.scale == GAIN]
    rows = {what: result for measured in gains for what, result in measured.items() if isinstance(result, Estimate)}
    table = estimates(rows).rename(lambda what: what.replace(f"{measure} of ", ""))
    return partial(plots.intervals, table, title, f"gain in {measure} (%), with its 95 % interval")
