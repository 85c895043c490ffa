"""The part of a notebook that speaks of its full runs, whichever data the rest ran on."""

from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.figure import Figure

from epflib.book.claims.tabulating import findings_table
from epflib.book.claims.verdicts import Claim, Finding, Printed, Question, Report
from epflib.book.display import show_sentence, show_table

NO_RESULTS = "No results of the full runs are stored. Run **make reproduce**."


@dataclass(frozen=True)
class Findings:
    """Shows a report piece by piece, so that prose can stand between the pieces. Without one it shows nothing."""

    _report: Report | None
    _fresh: str | None
    _show: Callable[[str, Figure, str], None]

    def table(self, *names: str) -> None:
        """These tables, or all."""
        tables = self._report.tables if self._report else {}
        for name in (names or tables) if tables else ():
            show_sentence(f"**{tables[name].title}**")
            show_table(tables[name].table, tables[name].digits)

    def key_figure(self, drawn_above_on: str = "") -> None:
        """The one picture of the outcome, unless this is the full run on the data set that has drawn it already."""
        if self._report and self._fresh != drawn_above_on:
            self._show("findings", self._report.key_figure(), self._report.credit)

    def figure(self, name: str) -> None:
        """A further picture of the report's, saved as `findings_<name>`."""
        if self._report:
            self._show(f"findings_{name}", self._report.figures[name](), self._report.credit)

    def claims(self, *keys: str) -> None:
        """What the paper says, with one row and verdict for each claim; or on those with these keys."""
        self._tabulate(Claim, *keys)

    def printed(self, *keys: str) -> None:
        """Whether the published figures come out again on their own data."""
        self._tabulate(Printed, *keys)

    def questions(self, *keys: str) -> None:
        """What we asked in addition, with the answers."""
        self._tabulate(Question, *keys)

    def _tabulate(self, kind: type[Finding], *keys: str) -> None:
        if self._report and (text := findings_table(self._report, kind, *keys, brief=True)):
            show_sentence(text)
