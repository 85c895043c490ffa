"""The claims of Troncoso et al. 2002."""

import pandas as pd

from epflib.book.claims.verdicts import Claim, Comparison, Report, beside, listed
from epflib.book.printed import printed, stored

NAME, DATA = "01_troncoso2002", "spain-2011-2013"


def judge() -> Report:
    ours = pd.concat([stored(NAME, DATA, "table1"), stored(NAME, DATA, "table2")])
    theirs = printed(NAME, "errors")
    theirs[["s.d.", "MAE", "maximum"]] *= 10  # from cent/kWh to EUR/MWh
    naive, seeds, sweep = (stored(NAME, DATA, table) for table in ("naive", "seeds", "sweep"))
    coefficients, by_k = stored(NAME, DATA, "coefficients"), sweep["kwnn, evolved"]

    def mae(model: str) -> pd.Series:
        return pd.Series({season: ours.loc[f"{model}, {season}", "MAE"] for season in ("spring", "summer")})

    def beats(text: str, winner: str, loser: str) -> Claim:
        evidence = f"MAE of {winner}: {listed(mae(winner))}. Of {loser}: {listed(mae(loser))}."
        return Claim(text, (mae(winner) < mae(loser)).all(), evidence)

    evolved, equal = seeds.iloc[1:].mean(), seeds.iloc[0]
    claims = [
        beats("Regression, updated daily, beats the nearest neighbour", "model 2 updated", "kwnn"),
        beats("Model 2 beats model 1, whose errors pile up", "model 2", "model 1"),
        beats("Daily updating improves model 2", "model 2 updated", "model 2"),
        Claim(
            "Evolved weights forecast better than equal ones (mean over the seeds, both seasons)",
            (evolved < equal).all(),
            f"Evolved: {listed(evolved)}. Equal: {listed(equal)}.",
        ),
        Claim(
            "The number of neighbours has little influence (under 5 %)",
            by_k.min() > 0.95 * by_k[1],
            f"MAE {by_k[1]:.2f} at k = 1 and {by_k.min():.2f} at k = {by_k.idxmin()}.",
        ),
        Claim(
            "Model 1 has its large negative weight at lag 23",
            coefficients["model 1"].idxmin() == "lag 23",
            f"It is at {coefficients['model 1'].idxmin()}.",
        ),
        Claim("The printed errors themselves", None, "Spanish prices of 2001 are not to be had."),
    ]
    best = naive.drop("naive")["both"].idxmin()
    return Report(
        "the same market, ten years later",
        "The data is Spain's working days of January to August 2011, where the paper has 2001. "
        "Printed errors are converted from cent/kWh to EUR/MWh.",
        (
            "Relative error of the nearest neighbour in spring (%)",
            *(t.loc["kwnn, spring", "relative (%)"] for t in (theirs, ours)),
        ),
        f"Yesterday's prices have an MAE of {naive.loc['naive', 'both']:.2f} EUR/MWh, against "
        f"{naive.loc['kwnn', 'both']:.2f} for the neighbour and {naive.loc[best, 'both']:.2f} for the best "
        f"regression (p = {naive.loc[best, 'p-value']:.2f} that this is no better).",
        [
            Comparison("Tables 1 and 2", beside(theirs, ours)),
            Comparison("Coefficients", beside(printed(NAME, "coefficients"), coefficients), 3),
            Comparison("Not in the paper: MAE against yesterday's prices", naive),
            Comparison("Not in the paper: MAE over the seeds of the genetic algorithm", seeds),
        ],
        claims,
    )
