"""What Peshkov and Alsova claim, and what we asked besides."""

from functools import partial

import pandas as pd

from epflib import plots
from epflib.book.claims.verdicts import Claim, Comparison, Question, Report, above, all_of, beside, fact
from epflib.book.comparing import briefly, change, estimates
from epflib.book.papers.peshkov.experiment import (
    ADAPTIVE,
    AVERAGE,
    EXPERTS,
    FAIR_ADAPTIVE,
    FAIR_OPERA,
    OPERA,
    days_worse,
)
from epflib.book.printed import Results, printed
from epflib.significance import gain

NAME, DATA = "05_peshkov2020", "siberia"
_IN_WORDS = {"ets": "ETS", "arima": "ARIMA", "mlpol, one hour late": OPERA, "adaptive, as printed": ADAPTIVE}


def printed_table1() -> pd.DataFrame:
    """The paper's Table 1, with our names for its rows."""
    return printed(NAME, "table1").rename(lambda row: ": ".join(_IN_WORDS.get(part, part) for part in row.split(": ")))


def judge(results: Results) -> Report:
    losses = results.daily(DATA)
    better, worse = losses[EXPERTS].mean().idxmin(), days_worse(losses).loc[ADAPTIVE]
    adaptive, opera, fair, average = (
        gain(losses[n], losses[better]) for n in (ADAPTIVE, OPERA, FAIR_ADAPTIVE, AVERAGE)
    )
    over_opera, fair_over_opera = gain(losses[ADAPTIVE], losses[OPERA]), gain(losses[FAIR_ADAPTIVE], losses[FAIR_OPERA])
    both_late = gain(losses["the adaptive rule, one hour late"], losses[OPERA])
    over_average = gain(losses[FAIR_ADAPTIVE], losses[AVERAGE])
    claims = [
        Claim(
            "Ensembles are more accurate than single models",
            "section 5",
            all_of(map(above, (adaptive, opera))),
            f"With the paper's timings, over a year, the adaptive rule's MAE is "
            f"{change(adaptive, 'that of the better expert')}. OPERA's is {change(opera)}.",
        ),
        Claim(
            "The adaptive rule is more accurate than OPERA",
            "section 5",
            above(over_opera),
            f"With the paper's timings, over a year, its MAE is {change(over_opera)}.",
        ),
        Claim(
            "A combination is never less accurate than its members, read as: than the worse of them",
            "section 5",
            fact(worse.iloc[1] == 0),
            f"The adaptive rule is worse than both experts on {worse.iloc[1]} of {len(losses)} days.",
        ),
        Claim(
            "The same, read as: than the better of them on that day",
            "section 5",
            fact(worse.iloc[0] == 0),
            f"The adaptive rule is worse than the day's better expert on {worse.iloc[0]} of {len(losses)} days. "
            "The authors add that the members' errors should be uncorrelated, which these are not.",
        ),
    ]
    questions = [
        Question(
            "How much is left if the weights are fixed before the day, as an auction demands?",
            f"The adaptive rule's MAE is then {change(fair, 'that of the better expert')}.",
        ),
        Question(
            "Is that better than the plain average of the two?",
            f"The plain average's MAE is {change(average, 'that of the better expert')}. The day-ahead rule's is "
            f"{change(over_average, 'that of the plain average')}.",
        ),
        Question(
            "Does the adaptive rule beat OPERA when both know the same prices?",
            f"With both an hour late, its MAE is {change(both_late)}. With both day-ahead, it is "
            f"{change(fair_over_opera)}.",
        ),
    ]
    picture = {
        "Paper's timing: the adaptive rule against the better expert": adaptive,
        "Paper's timing: OPERA against the better expert": opera,
        "Paper's timing: the adaptive rule against OPERA": over_opera,
        "Day-ahead: the adaptive rule against the better expert": fair,
        "Day-ahead: the adaptive rule against OPERA": fair_over_opera,
        "Day-ahead: the adaptive rule against the plain average": over_average,
    }
    return Report(
        "A mix of two forecasts beats each of them, and the authors' adaptive weights beat those of the OPERA package.",
        f"Over a year of Siberian prices the first finding **{claims[0].verdict}**: the error is {briefly(adaptive)}. "
        f"The second **{claims[1].verdict}**. But the printed weights see the price that they forecast. With weights "
        f"fixed a day ahead, the error is {briefly(fair)}.",
        "siberia, the year from 14 March 2017",
        "The prices are those of the Siberian zone on the paper's days. The paper used one power plant's, which are "
        "not to be had, so its printed errors themselves cannot be tested. One day of another series decides nothing, "
        "so the verdicts rest on the year that begins with the paper's test day, 14 March 2017.",
        {
            "table1": Comparison(
                "Table 1: printed for the plant and ours for the zone, with MAE and RMSE in RUB/MWh",
                beside(printed_table1()[["MAE", "RMSE", "DETERM"]], results.table(DATA, "table1")),
            )
        },
        claims,
        questions,
        partial(
            plots.intervals,
            estimates(picture),
            "Peshkov's comparisons over a year of Siberian prices, with and without look-ahead",
            "gain in MAE of the first named (%), with its 95 % interval",
        ),
    )
