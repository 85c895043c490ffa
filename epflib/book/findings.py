"""The part of a notebook that speaks of its full runs, whichever data the rest ran on."""

from collections.abc import Callable, Iterable

from matplotlib.figure import Figure

from epflib.book.claims.verdicts import Report
from epflib.book.display import show_sentence, show_table

NOT_REPRODUCED = "No results of the full runs are stored. Run **make reproduce**."


class Findings:
    """Shows a report piece by piece, so that prose can stand between the pieces. Without one it shows nothing."""

    def __init__(self, report: Report | None, show: Callable[[Figure, str], None]) -> None:
        self._report, self._show = report, show

    def table(self, *names: str) -> None:
        """These tables, or all."""
        comparisons = self._report.comparisons if self._report else {}
        for name in (names or comparisons) if comparisons else ():
            show_sentence(f"**{comparisons[name].title}**")
            show_table(comparisons[name].table, comparisons[name].digits)

    def key_figure(self) -> None:
        """The one picture of the outcome."""
        if self._report:
            self._show(self._report.key_figure(), self._report.match)

    def claims(self) -> None:
        """What the paper says, with a verdict on each claim."""
        _show_list(self._report.claims if self._report else [])

    def questions(self) -> None:
        """What we asked in addition, with the answers."""
        _show_list(self._report.questions if self._report else [])


def _show_list(items: Iterable[object]) -> None:
    if text := "\n".join(f"- {item}" for item in items):
        show_sentence(text)
