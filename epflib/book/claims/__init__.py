"""Each paper's claims, judged by code on the stored paper-market results."""

from epflib.book.claims import dudek, hendricks, leaderboard, monteiro, peshkov, troncoso
from epflib.book.claims.verdicts import Report

PAPERS = {paper.NAME: paper.judge for paper in (troncoso, hendricks, dudek, monteiro, peshkov)}


def report(notebook: str) -> Report | None:
    """A notebook's comparison with what was published, or None while results are missing."""
    try:
        return {**PAPERS, leaderboard.NAME: leaderboard.judge}[notebook]()
    except FileNotFoundError:
        return None
