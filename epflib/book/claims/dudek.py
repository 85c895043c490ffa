"""The claims of Dudek 2018."""

import pandas as pd

from epflib.book.claims.verdicts import Claim, Comparison, Report, beside, listed
from epflib.book.printed import printed, stored

NAME = "03_dudek2018"
SERIES = {"p1": "poland-balancing", "p2": "poland-day-ahead"}


def _both(table: str, column: str) -> pd.DataFrame:
    return pd.DataFrame({series: stored(NAME, data, table)[column] for series, data in SERIES.items()})


def judge() -> Report:
    mape, rmse, pinball = _both("errors", "MAPE"), _both("errors", "RMSE"), _both("quantiles", "pinball")
    ranges, deviations, facts = _both("stl", "range"), _both("stl", "mean absolute deviation"), _both("facts", "value")
    kernel, skewness = mape.loc["nadaraya-watson"], facts.loc["skewness of test residuals"]
    spread, behind = facts.loc["spread of tuning residuals"], mape.loc["naive"] / mape.min()
    second = mape.apply(lambda errors: errors.sort_values().index[1])
    text = pd.DataFrame(
        [pinball.loc["fixed"], deviations.loc["remainder"], ranges.loc["daily shape"]], printed(NAME, "text").index
    )
    claims = [
        Claim(
            "Nadaraya-Watson has the lowest MAPE and RMSE on both series",
            all((errors.idxmin() == "nadaraya-watson").all() for errors in (mape, rmse)),
            f"MAPE: {listed(kernel)}. The best rival: {listed(mape.drop('nadaraya-watson').min())}.",
        ),
        Claim("ETS comes second", (second == "ets").all(), f"Second by MAPE: p1 {second['p1']}; p2 {second['p2']}."),
        Claim(
            "The naive forecast is only a little worse (at most 1.35 times the best MAPE, as in its tables)",
            (behind <= 1.35).all(),
            f"Ratio: {listed(behind)}.",
        ),
        Claim("p1 is much harder to forecast than p2", kernel["p1"] > 1.5 * kernel["p2"], f"MAPE: {listed(kernel)}."),
        Claim(
            "The STL remainder has the widest range of the three components",
            (ranges.idxmax() == "remainder").all(),
            f"Remainder: {listed(ranges.loc['remainder'], 0)}. Trend: {listed(ranges.loc['trend'], 0)}.",
        ),
        Claim(
            "p1 has the larger remainder, and p2 the larger daily shape",
            text.iloc[1].idxmax() == "p1" and text.iloc[2].idxmax() == "p2",
            f"Remainder: {listed(text.iloc[1])}. Daily shape: {listed(text.iloc[2], 0)}.",
        ),
        Claim("Residuals are bigger for p2 than for p1", spread["p2"] > spread["p1"], f"S.d.: {listed(spread)}."),
        Claim("Test residuals have negative skewness", (skewness < 0).all(), f"Skewness: {listed(skewness)}."),
        Claim(
            "Quantiles fitted to each forecast would be more accurate (by one of our two ways, on both series)",
            (pinball.drop("fixed") < pinball.loc["fixed"]).all(axis=1).any(),
            f"Pinball loss on p1: {listed(pinball['p1'])}. On p2: {listed(pinball['p2'])}.",
        ),
        Claim("The printed errors themselves", None, "Polish prices of 2012-2015 are not to be had."),
    ]
    tables = [
        Comparison(f"Table {number}: {series}, {data}", beside(printed(NAME, series), stored(NAME, data, "errors")))
        for number, (series, data) in zip(("I", "II"), SERIES.items())
    ]
    return Report(
        "the same markets, four years later",
        "The data is the paper's two Polish series, in PLN/MWh, but for 2016-2019 where the paper has 2012-2015. "
        "All four models forecast all 365 days of 2019.",
        ("MAPE of Nadaraya-Watson on day-ahead prices (%)", printed(NAME, "p2")["MAPE"].iloc[0], kernel["p2"]),
        f"Last week's prices have a MAPE of {mape.loc['naive', 'p2']:.2f} there.",
        [*tables, Comparison("Figures in the text", beside(printed(NAME, "text"), text))],
        claims,
    )
