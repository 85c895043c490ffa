"""The claims of Hendricks et al. 2014."""

import pandas as pd

from epflib.book.claims.verdicts import Claim, Comparison, Report, beside, listed
from epflib.book.printed import printed, stored

NAME, DATA = "02_hendricks2014", "germany-2011-2012"


def judge() -> Report:
    errors, adf, chosen = (stored(NAME, DATA, table) for table in ("errors", "table1", "table6"))
    theirs, their_choice = printed(NAME, "errors"), printed(NAME, "table6")
    grid, linear = (
        pd.Series({space: errors.loc[f"{space}, {row}", "MAE"] for space in chosen.index})
        for row in ("test", "linear benchmark")
    )
    gain, plain = 100 * (1 - grid / grid["f1"]), adf["no constant, no lags"]
    same_choice = (chosen == their_choice).all(axis=1)
    claims = [
        Claim(
            "The price, coal, gas and allowances have a unit root, and wind and solar do not (no constant, no lags)",
            ((plain > 0.05) == (printed(NAME, "table1")["printed"] > 0.05)).all(),
            f"P-values: {listed(plain, 3)}.",
        ),
        Claim(
            "The price has a unit root when the test allows it a mean",
            adf.loc["price", "constant, lags by AIC"] > 0.05,
            f"P-value {adf.loc['price', 'constant, lags by AIC']:.3f}, with lags by AIC.",
        ),
        Claim(
            "f1 selects level 2 and lambda 0.01",
            same_choice["f1"],
            f"The printed pair is selected for: {', '.join(same_choice.index[same_choice]) or 'none'}.",
        ),
        Claim(
            "The sparse grid beats its linear benchmark for each set of inputs",
            (grid < linear).all(),
            f"Test MAE: {listed(grid)}. Linear: {listed(linear)}.",
        ),
        Claim(
            "Fuels and allowances do not help (a gain under 2 %)",
            (gain[["f2", "f3"]] < 2).all(),
            f"Gain over f1 in %: {listed(gain[['f2', 'f3']], 1)}.",
        ),
        Claim(
            "Wind and solar help greatly (a gain over 15 %)", gain["f4"] > 15, f"Gain {gain['f4']:.0f} %; printed 28 %."
        ),
        Claim("The gain from wind and solar forecasts", None, "We have the measured feed-in, and not its forecasts."),
    ]
    return Report(
        "the same prices and years",
        "The data is the paper's own prices and years, in EUR/MWh. Wind and solar are measured feed-in standing in for "
        "forecasts. The fuel series resemble the paper's, and coal is in USD where the paper converts it to EUR.",
        ("Test MAE of f1 (EUR/MWh)", theirs.loc["f1, test", "MAE"], grid["f1"]),
        f"Wind and solar cut the test MAE by {gain['f4']:.0f} %. The previous working day has an MAE of "
        f"{errors.loc['previous working day', 'MAE']:.2f}.",
        [
            Comparison("Table 1: p-values of a unit root", printed(NAME, "table1").join(adf), 4),
            Comparison("Tables 2 to 5", beside(theirs, errors)),
            Comparison("Table 6", beside(their_choice, chosen), 4),
            Comparison("Not in the paper: test MAE under other readings", stored(NAME, DATA, "variants")),
        ],
        claims,
    )
