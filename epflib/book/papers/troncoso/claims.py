"""What Troncoso et al. claim, and what we asked besides."""

from dataclasses import replace

import pandas as pd

from epflib.book.claims.verdicts import Claim, Headline, Question, Report, Table, beside, picture, result_in_words
from epflib.book.comparing import Scale, against
from epflib.book.printed import printed
from epflib.book.stored import Results

NAME, DATA = "01_troncoso2002", "spain-2011-2013"
UPDATED, NEIGHBOUR, NAIVE = "model 2 updated daily", "the nearest neighbour", "the previous working day"
_PRINTED_NAMES = {"kwnn": NEIGHBOUR, "model 2 updated": UPDATED, "spring": "months 3-5", "summer": "months 6-8"}


def _claims(losses: pd.DataFrame) -> list[Claim]:
    with_more_lags = {
        what: result
        for model in ("model 1", "model 2")
        for what, result in against(losses, f"{model} with lags 47 and 49", model).items()
    }
    return [
        Claim(
            "regression",
            "A regression that is updated daily beats copying what followed the most similar past day",
            "section 4.1",
            against(losses, UPDATED, NEIGHBOUR),
        ),
        Claim(
            "lag",
            "The price of the previous hour harms the regression",
            "section 4.1",
            against(losses, "model 2", "model 1"),
        ),
        Claim(
            "k", "The number of neighbours matters little", "section 3.1", against(losses, "k = 20", "k = 1"), below=5
        ),
        Claim(
            "further-lags",
            "Adding lags 47 and 49 makes no difference",
            "section 4",
            with_more_lags,
            below=5,
            overall="MAE of each regression with those lags, against itself without them",
        ),
    ]


def judge(results: Results) -> Report:
    losses = results.daily(DATA)
    claims = _claims(losses)
    naive = Question("naive", "Does a method beat copying?", against(losses, [NEIGHBOUR, UPDATED, "model 1"], NAIVE))
    questions = [
        Question("errors", "How large is the MAE?", dict(losses[[UPDATED, NEIGHBOUR, NAIVE]].mean()), Scale("EUR/MWh")),
        naive,
        Question("updating", "Does daily updating pay?", against(losses, UPDATED, "model 2")),
        Question("evolving", "Does the genetic algorithm pay?", against(losses, "evolved weights", "equal weights")),
        Question("twenty", "Do 20 neighbours, chosen with hindsight, catch up?", against(losses, "k = 20", UPDATED)),
    ]
    theirs = printed(NAME, "errors")[["MAE", "relative (%)"]] * [10, 1]  # from cent/kWh to EUR/MWh
    theirs.index = [", ".join(_PRINTED_NAMES.get(part, part) for part in row.split(", ")) for row in theirs.index]
    copying = replace(naive, measured=against(losses, UPDATED, NAIVE))
    caveat = (
        "We have Spain's prices of 2011, and not the paper's of 2001. Against simply copying today's prices, "
        f"the regression's error is {result_in_words(copying)}."
    )
    return Report(
        "The prices are those of Spain's working days from January to August 2011. The paper used the same months "
        "of 2001. We have no copy of those, so we cannot check its printed errors themselves.",
        [*claims, *questions],
        picture(claims, "Troncoso's claims, on Spanish prices of 2011"),
        "spain-2011-2013, March to August 2011",
        {
            "errors": Table(
                "Table 1 and Table 2, as printed for 2001 and ours for 2011. The MAE is in EUR/MWh, and less is better",
                beside(theirs, results.table(DATA, "errors")),
                {"relative (%), printed": 1, "relative (%), ours": 1},
            ),
            "coefficients": Table(
                "The regressions' coefficients: printed for 2001 and ours for 2011",
                beside(printed(NAME, "coefficients"), results.table(DATA, "coefficients")),
            ),
        },
        {"regression": Headline("The regression's error is {}.", caveat)},
    )
