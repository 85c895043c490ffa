"""What Peshkov and Alsova claim, and what we asked besides."""

from dataclasses import replace

import pandas as pd

from epflib.book.claims.verdicts import (
    Claim,
    Finding,
    Headline,
    Question,
    Report,
    Table,
    beside,
    picture,
    result_in_words,
)
from epflib.book.comparing import Scale, against, gains_in_words
from epflib.book.papers.peshkov import experiment
from epflib.book.papers.peshkov.experiment import ADAPTIVE, AVERAGE, EXPERTS, FAIR_ADAPTIVE, FAIR_OPERA, OPERA
from epflib.book.printed import printed
from epflib.book.stored import Results

NAME, DATA = "05_peshkov2020", "siberia"
_IN_WORDS = {"ets": "ETS", "arima": "ARIMA", "mlpol, one hour late": OPERA, "adaptive, as printed": ADAPTIVE}
_BETTER, _UNCORRELATED = "the year's better expert", 0.2
_LOOK_AHEAD = "with look-ahead"


def printed_table1() -> pd.DataFrame:
    """The paper's Table 1, with our names for its rows."""
    return printed(NAME, "table1").rename(lambda row: ": ".join(_IN_WORDS.get(part, part) for part in row.split(": ")))


def _main_claims(losses: pd.DataFrame) -> list[Finding]:
    """On the paper's terms, which include its timings."""
    mixes, rules = against(losses, [ADAPTIVE, OPERA], _BETTER), against(losses, ADAPTIVE, OPERA)
    both = f"MAE of the adaptive rule and of OPERA, against {_BETTER}"
    return [
        Claim(
            "mix", "A mix of two forecasts beats each of them", "section 5", mixes, overall=both, condition=_LOOK_AHEAD
        ),
        Claim("opera", "The authors' adaptive rule beats OPERA's", "section 5", rules, condition=_LOOK_AHEAD),
    ]


def _never_less_accurate(losses: pd.DataFrame, correlation: float) -> list[Finding]:
    """Both readings of that claim, and whether the errors are as uncorrelated as it requires."""
    behind_one, behind_both = (days for _, days in experiment.days_worse(losses).loc[[ADAPTIVE, OPERA]].items())
    readings = {"worse": ("both experts", behind_both), "better": ("that day's better expert", behind_one)}
    scale, testable = Scale(f"of {len(losses)} days", 0), abs(correlation) < _UNCORRELATED
    findings: list[Finding] = []
    for key, (whom, days) in readings.items():
        words = f"If the experts' errors are uncorrelated, a mix is never worse than {whom}"
        counts, overall = dict(days.add_suffix(": days behind")), "Days on which the adaptive rule, or OPERA, is worse"
        claim = Claim(key, words, "sections 2 and 5", counts, scale, below=1, overall=overall)
        findings.append(claim if testable else replace(claim, testable=False, condition="on correlated errors"))
    question = f"Are the experts' errors uncorrelated? (our threshold: under {_UNCORRELATED})"
    return [*findings, Question("correlation", question, {"their correlation": correlation}, Scale())]


def _questions(losses: pd.DataFrame) -> list[Finding]:
    better, average, naive = (
        against(losses, FAIR_ADAPTIVE, rival) for rival in (_BETTER, AVERAGE, experiment.YESTERDAY)
    )
    equal_timing = against(losses, "the adaptive rule, one hour late", OPERA)
    equal_timing |= against(losses, FAIR_ADAPTIVE, FAIR_OPERA)
    return [
        Question("day-ahead", "Without look-ahead, does the mix beat the better expert?", better),
        Question("average", "Without look-ahead, does the mix beat the plain average?", average),
        Question("naive", "Without look-ahead, does the mix beat copying yesterday's prices?", naive),
        Question("timing", "Does the adaptive rule beat OPERA when both know the same prices?", equal_timing),
    ]


def _by_smoothing(results: Results, losses: pd.DataFrame) -> pd.DataFrame:
    """Two comparisons again, with each smoothing factor in place of the one that a trial chooses."""
    comparisons = {
        "one hour late, against OPERA": (results.daily(DATA, "late_losses_by_factor"), losses[OPERA]),
        f"day-ahead, against {_BETTER}": (results.daily(DATA, "day_ahead_losses_by_factor"), losses[_BETTER]),
    }
    return pd.DataFrame({words: gains_in_words(*compared) for words, compared in comparisons.items()})


def _tables(results: Results, losses: pd.DataFrame) -> dict[str, Table]:
    table1 = beside(printed_table1()[["MAE", "RMSE", "DETERM"]], results.table(DATA, "table1"))
    table1 = table1.rename(lambda row: row.split(",")[0])  # the timing "as printed" would read as a printed figure
    factors = "The adaptive rule's MAE with one smoothing factor for the whole year (95 % interval)"
    return {
        "table1": Table("Table 1: printed for the paper's series and ours for the zone, in RUB/MWh", table1),
        "factors": Table(factors, _by_smoothing(results, losses)),
    }


def _caveat(day_ahead: Finding) -> str:
    return (
        "The paper's weights use prices that are not yet known when bids close. With weights that a bidder could have, "
        f"the error is {result_in_words(day_ahead)}."
    )


def judge(results: Results) -> Report:
    losses = results.daily(DATA)
    losses[_BETTER] = losses[losses[EXPERTS].mean().idxmin()]
    correlation = results.table(DATA, "facts")["value"].item()
    findings = [*_main_claims(losses), *_questions(losses), *_never_less_accurate(losses, correlation)]
    by_key = {finding.key: finding for finding in findings}
    drawn = [by_key[key] for key in ("mix", "opera", "day-ahead", "average", "naive", "timing")]
    headline = Headline(
        "Over a year of Siberian prices, the mix's error is {} than the better forecast's.",
        _caveat(by_key["day-ahead"]),
    )
    return Report(
        "The prices are those of the Siberian zone. The paper does not say which price it used. Its series differs "
        "from ours, and is probably that of one hydropower plant, so the printed errors themselves cannot be tested. "
        "The verdicts rest on the year that begins with the paper's one test day, 14 March 2017.",
        findings,
        picture(drawn, "Peshkov's comparisons over a year of Siberian prices, with and without look-ahead"),
        "siberia, the year from 14 March 2017",
        _tables(results, losses),
        {"mix": headline},
    )
