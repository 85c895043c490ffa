"""Findings as Markdown tables, for the notebooks and the manual alike."""

import pandas as pd

from epflib.book.claims.verdicts import HOLDS, REPRODUCED, Claim, Finding, Printed, Question, Report, value_of
from epflib.book.tables import markdown_table

_RESULT = ["What we measured", "Result (95 % interval)"]
_COLUMNS = {
    Claim: ["The paper's claim", "Where", *_RESULT, "Verdict"],
    Printed: ["Printed figures", "Where", "Ours against the printed", "Result", "Verdict"],
    Question: ["Our question", *_RESULT, "Certainty"],
}


def _span(finding: Finding) -> str:
    """From the least of its results to the greatest."""
    return finding.scale.span([value_of(result) for result in finding.measured.values()])


def _verdict(finding: Finding, *, counting: bool = False) -> str:
    """In bold, with its condition. `counting` adds how many of its parts succeed, if only some do."""
    verdict = f"**{finding.verdict}** {getattr(finding, 'condition', '')}".strip() if finding.verdict else ""
    success = REPRODUCED if isinstance(finding, Printed) else HOLDS
    parts = [finding.verdict_on(result) for result in finding.measured.values()]
    if counting and 0 < parts.count(success) < len(parts):
        return f"{verdict}; {success} in {parts.count(success)} of {len(parts)}"
    return verdict


def _rows(finding: Finding, brief: bool) -> list[list[str]]:
    """A row for each result. Several that make one verdict come under a row with it, or are `brief`ly that row."""
    rows = [[what, finding.scale.text(result), finding.verdict_on(result)] for what, result in finding.measured.items()]
    if isinstance(finding, Question):
        return [[finding.words, *rows[0]], *(["", *row] for row in rows[1:])]
    words = finding.words + (f" (our threshold: {finding.threshold})" if finding.threshold else "")
    if len(rows) <= 1:
        what, result, _ = rows[0] if rows else (finding.overall, "", "")
        return [[words, finding.section, what, result, _verdict(finding)]]
    if brief:
        overall = finding.overall or "; ".join(finding.measured)
        results = f"{_span(finding)} (the range of {len(rows)} results)"
        return [[words, finding.section, overall, results, _verdict(finding, counting=True)]]
    needs = f"{getattr(finding, 'needs', None) or 'All'} of these:"
    return [[words, finding.section, needs, "", _verdict(finding)], *(["", "", *row] for row in rows)]


def findings_table(report: Report, kind: type[Finding], *keys: str, brief: bool = False) -> str:
    """The findings of one kind, or those with these keys in a table for each of their kinds. Empty if none."""
    chosen = [report[key] for key in keys] or [finding for finding in report.findings if isinstance(finding, kind)]
    tables = []
    for its_kind, columns in _COLUMNS.items():
        if rows := [row for finding in chosen if isinstance(finding, its_kind) for row in _rows(finding, brief)]:
            tables.append(markdown_table(pd.DataFrame(rows, columns=columns).set_index(columns[0])))
    return "\n\n".join(tables)


def headlines(report: Report) -> pd.DataFrame:
    """The main findings, a row each. Several results are given as the span of their values."""
    rows = {}
    for key, (measured, caveat) in report.headlines.items():
        finding = report[key]
        words = f"*Our question:* {finding.words}" if isinstance(finding, Question) else f"{finding.words}."
        sentence = measured if "{}" in measured else f"{measured}: {{}}"
        rows[words] = [sentence.replace("{}", _span(finding)), _verdict(finding, counting=True), caveat]
    columns = ["What we measured", "Verdict", "Bear in mind"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("What it says")
