"""Every verdict and every word of direction follows from the numbers."""

import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import epflib.book
from epflib.book.claims import JUDGES, PAPERS, report
from epflib.book.claims.tabulating import findings_table, headlines
from epflib.book.claims.verdicts import (
    CLEAR,
    FAILS,
    HOLDS,
    INCONCLUSIVE,
    NOT_REPRODUCED,
    REPRODUCED,
    UNCLEAR,
    UNTESTED,
    Claim,
    Headline,
    Printed,
    Question,
    value_of,
)
from epflib.book.editions import full_runs
from epflib.book.papers.monteiro.tables import described
from epflib.book.printed import printed
from epflib.book.running import notebook_titles
from epflib.book.stored import Results, stored
from epflib.resampling import Estimate

VERDICT_OR_DIRECTION = r"\b(holds?|inconclusive|reproduced|lower|higher|wins?|beats?|luck)\b"


def test_every_notebook_with_a_full_run_has_claims_and_all_claims_have_a_notebook():
    assert list(JUDGES) == [name for name in notebook_titles() if full_runs(name)]
    book = Path(epflib.book.__file__).parent
    modules = {".".join(path.relative_to(book.parents[1]).with_suffix("").parts) for path in book.rglob("claims.py")}
    assert modules <= set(JUDGES.values())
    assert [name for name in JUDGES if re.search(r"\d{4}$", name)] == PAPERS


@dataclass(frozen=True)
class Reversed(Results):
    """The stored results, turned round.

    An estimate moves to the other side of zero. Losses and scores become `factor` times their size to the `power`,
    so that a negative power reverses their order; daily losses keep their course. Only `data` changes, if given.
    A `tilt` scales each forecast or row by that much more than the one before, which moves the middle of a ranking.
    """

    power: float = -1
    factor: float = 1
    data: str | None = None
    tilt: float = 1

    def __post_init__(self):
        object.__setattr__(self, "_once", cache(self.turned_round))  # a report asks for the same tables many times

    def table(self, data, name):
        return self._once(data, name).copy()

    def turned_round(self, data, name):
        table = super().table(data, name)
        if self.data not in (None, data):
            return table
        if {"value", "low", "high"} <= set(table.index):
            return self.other_side(table.T).T
        if {"value", "low", "high"} <= set(table.columns):
            return self.other_side(table)
        numbers = table.select_dtypes("number").astype(float)
        by_day = re.fullmatch(r"\d{4}-\d\d-\d\d", str(table.index[0]))
        size = numbers.abs().mean() if by_day else numbers.abs()
        usual = np.nanmedian(size)
        numbers *= self.factor * (size / usual).clip(1e-2, 1e2) ** (self.power - 1)
        tilts = self.tilt ** np.linspace(-1, 1, len(size))
        table[numbers.columns] = numbers.mul(tilts, axis=1 if by_day else 0)
        return table

    def other_side(self, table):
        width = (table["high"] - table["low"]).fillna(0)
        shift = -np.sign(table["value"]) * (2 * table["value"].abs() + abs(self.power + 1) * width)
        if self.factor > 1:  # every gain becomes a clear loss, so that results which disagreed now agree
            shift = -2 * table["value"].abs() - width
        return table.assign(**{end: table[end] + shift for end in ("value", "low", "high")})


def reversals(name):
    """No one reversal suits every finding: a narrow lead needs a strong one, and a printed rival a change of scale."""
    ways = [{"power": power} for power in (-1, -5, -50)] + [{"power": 1, "factor": factor} for factor in (0.01, 100)]
    ways += [{"power": 1, "factor": 100, "data": run.data} for run in full_runs(name)[:2]]
    ways += [{"power": 1, "tilt": tilt} for tilt in (0.01, 100)]
    return [report(name, Reversed(name, **way)) for way in ways]


def said(finding):
    """What a finding says that depends on which way it went, with a place for each."""
    words = {"verdict": finding.verdict} if isinstance(finding, Claim) or finding.verdict == REPRODUCED else {}
    for row, result in enumerate(finding.measured.values()):
        if finding.scale.positive:
            words[row, "direction"] = finding.scale.words(value_of(result)).split(finding.scale.unit)[-1]
        if isinstance(finding, Claim):
            words[row, "verdict"] = finding.verdict_on(result)
    return words


def labels_of(found):
    labels = {found.data, *(table.title for table in found.tables.values())}
    labels |= {text for headline in found.headlines.values() for text in headline}
    return labels | {what for finding in found.findings for what in finding.measured}


@pytest.mark.parametrize("name", JUDGES)
def test_reversed_results_leave_no_verdict_or_word_of_direction_as_it_was(name):
    found, others = report(name), reversals(name)
    assert len({finding.key for finding in found.findings}) == len(found.findings) > 0
    for finding in found.findings:
        after = [said(other[finding.key]) for other in others]
        stuck = [place for place, word in said(finding).items() if all(words.get(place) == word for words in after)]
        # That the data is not the paper's does not follow from any result.
        assert not [place for place in stuck if said(finding)[place] != UNTESTED], finding.key
    # Apart from the claims and questions themselves, a text that stays as it was may not say how anything came out.
    typed = set.intersection(*map(labels_of, [found, *others]))
    assert not [text for text in typed if re.search(VERDICT_OR_DIRECTION, text)]


def with_table(name, data, table, change):
    """A report as if a full run had just changed one of its tables."""
    folder = epflib.files.ROOT / "data" / "results" / name / data
    texts = {path.stem: path.read_text("utf-8") for path in folder.glob("*.csv")}
    return report(name, Results(name, data, texts | {table: change(stored(name, data, table)).to_csv()}))


def test_doubled_errors_show_in_the_summary():
    def doubled(losses):
        return losses.assign(**{"the kernel model": 2 * losses["the kernel model"]})

    measured, verdict, _ = headlines(with_table("03_dudek2018", "poland-2015", "daily_losses", doubled)).iloc[0]
    assert re.search(r"its error is \d\d to \d\d % higher", measured) and verdict.startswith("**does not hold**")


def test_printed_figures_are_reproduced_only_if_they_come_out():
    name, data = "04_monteiro2018", "spain-2012-2013"
    theirs = printed(name, "table2")["RI"].rename(described)
    found = with_table(name, data, "table2", lambda table: table.assign(MAE=2 * table["MAE"], RI=theirs))
    assert (report(name)["errors"].verdict, report(name)["indicator"].verdict) == (REPRODUCED, NOT_REPRODUCED)
    assert (found["errors"].verdict, found["indicator"].verdict) == (NOT_REPRODUCED, REPRODUCED)


def test_a_verdict_needs_the_whole_interval():
    claim = Claim("key", "words", "section", {"gain": Estimate(4, 1, 7)})
    assert [replace(claim, above=limit).verdict for limit in (0, 5, 8)] == [HOLDS, INCONCLUSIVE, FAILS]
    assert [replace(claim, below=limit).verdict for limit in (0, 5, 8)] == [FAILS, INCONCLUSIVE, HOLDS]
    assert replace(claim, measured={"gain": Estimate(4, np.nan, np.nan)}).verdict == INCONCLUSIVE
    assert replace(claim, testable=False).verdict == replace(claim, measured={}).verdict == UNTESTED


def test_a_claim_of_several_parts_needs_them_all_or_as_many_as_it_says():
    parts = {"for": Estimate(4, 1, 7), "open": Estimate(1, -2, 4), "against": Estimate(-4, -7, -1)}
    verdicts = [Claim("key", "words", "section", parts, needs=needs).verdict for needs in (1, 2, None)]
    assert verdicts == [HOLDS, INCONCLUSIVE, FAILS]


def test_in_a_notebook_a_claim_has_one_row_which_keeps_its_condition_and_its_failing_parts():
    parts = {"a": Estimate(21, 14, 27), "b": Estimate(3, -2, 8)}
    claim = Claim("helps", "It helps", "section 5", parts, overall="a and b", condition="with look-ahead")
    found = replace(report(PAPERS[0]), findings=[claim], headlines={"helps": Headline("The error is {}.")})
    verdict = "**inconclusive** with look-ahead; holds in 1 of 2"
    (row,) = findings_table(found, Claim, brief=True).splitlines()[2:]
    assert row == f"| It helps | section 5 | a and b | 3.0 to 21 % lower (the range of 2 results) | {verdict} |"
    assert headlines(found).loc["It helps."].tolist() == ["The error is 3.0 to 21 % lower.", verdict, ""]


def test_a_table_has_one_interval_a_row_and_states_each_threshold():
    findings = [
        Claim("helps", "It helps", "section 5", {"a": Estimate(21, 14, 27), "b": Estimate(-3, -8, 2)}, above=10),
        Printed("mae", "The errors", "Table 2", {"gap": -6.0}),
        Question("why", "Does it?", {"c": Estimate(-4, -7, -1), "d": Estimate(1, -2, 4)}),
    ]
    found = replace(report(PAPERS[0]), findings=findings)
    assert [findings_table(found, type(finding)).splitlines()[2:] for finding in findings] == [
        [
            "| It helps (our threshold: more than 10 % lower) | section 5 | All of these: |  | **does not hold** |",
            "|  |  | a | 21 % lower (14 to 27 %) | holds |",
            "|  |  | b | 3.0 % higher (8.0 % higher to 2.0 % lower) | does not hold |",
        ],
        ["| The errors (our threshold: within 5 %) | Table 2 | gap | 6.0 % higher | **not reproduced** |"],
        [
            f"| Does it? | c | 4.0 % higher (1.0 to 7.0 %) | {CLEAR} |",
            f"|  | d | 1.0 % lower (2.0 % higher to 4.0 % lower) | {UNCLEAR} |",
        ],
    ]
