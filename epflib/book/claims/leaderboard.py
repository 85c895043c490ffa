"""The leaderboard's stored results, against the published records and our own targets."""

import pandas as pd

from epflib.book.claims.verdicts import Claim, Comparison, Report, listed
from epflib.book.printed import printed, stored

NAME = "06_leaderboard"
BENCHMARK = ["lago-np", "lago-pjm", "lago-be", "lago-fr", "lago-de"]


def _across(score: str, markets: list[str]) -> pd.DataFrame:
    return pd.DataFrame({market: stored(NAME, market, "scores")[score] for market in markets})


def records() -> pd.DataFrame:
    """The MAE of `blend` beside the best published, on the open benchmark."""
    best, ours = printed(NAME, "records").min(), _across("MAE", BENCHMARK).loc["blend"]
    rows = {"best published MAE": best, "MAE of blend": ours, "lower by (%)": 100 * (1 - ours / best)}
    return pd.DataFrame(rows)


def judge() -> Report:
    markets = [*BENCHMARK, "nl"]
    mae, relative, margin = _across("MAE", markets), _across("rMAE", markets), records()["lower by (%)"]
    order = relative.mean(axis=1).sort_values().index
    blend = pd.DataFrame({market: stored(NAME, market, "scores").loc["blend"] for market in [*markets, "gefcom2014"]}).T
    misses = (blend.loc[BENCHMARK, ["coverage 50", "coverage 90"]] - [50, 90]).abs()
    lear = 100 * (mae.loc["lear", BENCHMARK] / printed(NAME, "records").loc["LEAR ensemble"] - 1)
    gaps = pd.Series({m: stored(NAME, m, "published").loc["LEAR 1456", "value"] for m in BENCHMARK})
    versus = pd.Series({m: stored(NAME, m, "p_values").loc["published DNN ensemble", "blend"] for m in BENCHMARK})
    teams, gefcom = printed(NAME, "gefcom2014")["pinball"], stored(NAME, "gefcom2014", "scores")["pinball"]
    papers = relative.drop(["blend", "boosted", "lear", "naive"]).dropna()
    claims = [
        Claim(
            "blend is at least 3 % under the best published MAE on every market",
            (margin >= 3).all(),
            f"In %: {listed(margin, 1)}.",
        ),
        Claim(
            "blend beats the published DNN ensemble on every market (Diebold-Mariano, p < 0.05)",
            (versus < 0.05).all(),
            f"The largest p-value is {versus.max():.4f}.",
        ),
        Claim(
            "Its 50 % and 90 % intervals cover within 2 points of nominal there",
            misses.max(axis=None) <= 2,
            f"The largest miss is {misses.max(axis=None):.1f} points.",
        ),
        Claim(
            "Its pinball loss on GEFCom2014 is under the best team's",
            gefcom["blend"] < teams.min(),
            f"{gefcom['blend']:.3f} against {teams.min():.3f}.",
        ),
        Claim(
            "lear's MAE is within 2 % of the published ensemble's", (lear.abs() < 2).all(), f"In %: {listed(lear, 1)}."
        ),
        Claim(
            "With the 1456-day window it is within 0.05 of the published forecasts on NP and DE",
            (gaps[["lago-np", "lago-de"]] < 0.05).all(),
            f"Mean absolute difference: {listed(gaps, 3)}.",
        ),
    ]
    digits = {"coverage 50": 1, "coverage 90": 1, "MAE": 3, "pinball": 3}
    return Report(
        "the open benchmark",
        "The five open-benchmark markets are scored on their last 728 days, nl on 2023 and 2024, and GEFCom2014 on "
        "its twelve days. Prices are in EUR/MWh, or USD/MWh for PJM and GEFCom2014.",
        ("MAE on the German benchmark", *records().loc["lago-de"].iloc[:2]),
        f"Of the five papers' methods, {papers.mean(axis=1).idxmin()} has the lowest mean rMAE: "
        f"{papers.mean(axis=1).min():.2f}, against {relative.loc['lear'].mean():.2f} for lear and "
        f"{relative.loc['blend'].mean():.2f} for blend.",
        [
            Comparison("MAE of every model", mae.loc[order], 3),
            Comparison("Published MAE", printed(NAME, "records"), 3),
            Comparison(
                "Pinball loss of every model", _across("pinball", [*markets, "gefcom2014"]).loc[order].dropna(), 3
            ),
            Comparison("All scores of blend; rMAE is against the price a week earlier", blend, digits),
            Comparison("Published pinball loss on GEFCom2014", teams.to_frame(), 3),
        ],
        claims,
    )


def summary() -> str:
    """The stored outcome in two lines."""
    try:
        margin, finding = records()["lower by (%)"], judge().finding
    except FileNotFoundError:
        return "No results from the open benchmark are stored. Run **make reproduce**."
    return (
        f"- On the open benchmark's five markets, the MAE of **blend** is {margin.min():.1f} % to {margin.max():.1f} % "
        f"under the best published.\n- {finding}"
    )
