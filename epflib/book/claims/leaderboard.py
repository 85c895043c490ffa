"""The leaderboard's full runs, beside the best figures that we found elsewhere."""

import pandas as pd

from epflib.book.claims.verdicts import Finding, Printed, Question, Report, Table, farthest, picture
from epflib.book.comparing import GAIN, Scale, against
from epflib.book.printed import printed
from epflib.book.stored import Results
from epflib.resampling import Estimate

NAME = "06_leaderboard"
BENCHMARK = ["lago-np", "lago-pjm", "lago-be", "lago-fr", "lago-de"]
LATER = ["marcjasz-de", "sebastian-de", "sebastian-es", "finland-2024-2026"]
_PRICES = {
    "lago-np": "Nord Pool, 2017-18",
    "lago-pjm": "PJM (US), 2017-18",
    "lago-be": "Belgium, 2015-16",
    "lago-fr": "France, 2015-16",
    "lago-de": "Germany, 2016-17",
    "marcjasz-de": "Germany, 2019-20",
    "sebastian-de": "Germany, 2022-23",
    "sebastian-es": "Spain, 2022-23",
}
_POINTS = Scale("percentage points", 1)
_UNITS = "in EUR/MWh, or USD/MWh for the American markets; less is better"
_NOT_FROM_THE_PAPERS = ["blend", "boosted", "lear", "naive"]


def _across(results: Results, score: str, markets: list[str]) -> pd.DataFrame:
    return pd.DataFrame({market: results.table(market, "scores")[score] for market in markets})


def _margins(results: Results, theirs: pd.Series) -> pd.Series:
    return 100 * (1 - _across(results, "MAE", list(theirs.index)).loc["blend"] / theirs)


def records(results: Results) -> pd.DataFrame:
    """The MAE of `blend` beside the best that we found for the same days."""
    benchmark, later = printed(NAME, "records"), printed(NAME, "later")
    best = pd.concat([benchmark.min(), later["MAE"]])
    columns = {
        "prices": pd.Series(_PRICES),
        "best rival": pd.concat([benchmark.idxmin(), later["rival"]]),
        "best MAE that we found": best,
        "MAE of blend": _across(results, "MAE", list(best.index)).loc["blend"],
        "which is": _margins(results, best).map(GAIN.words),
    }
    return pd.DataFrame(columns).rename_axis("market")


def left_out(results: Results) -> Table:
    """The footnote on figures that a reader may know, and that we do not count."""
    cells = {}
    for source in ("first_released", "self_reported"):
        theirs = printed(NAME, source).iloc[0].dropna()
        cells[theirs.name] = theirs.map("{:.3f}; blend ".format) + _margins(results, theirs).map(GAIN.words)
    return Table(
        "Two MAEs that we do not count: the DNN ensemble's as printed by Lago et al., whose authors replaced it after "
        "a fix, and that of an unsigned blog post of June 2026, which has no result files",
        pd.DataFrame(cells).T.reindex(columns=BENCHMARK),
    )


def _findings(results: Results) -> list[Finding]:
    markets = [*BENCHMARK, "nl", *LATER]
    relative = _across(results, "rMAE", BENCHMARK).mean(axis=1)
    best_paper = relative.drop(_NOT_FROM_THE_PAPERS).filter(regex="^(?!published)").idxmin()
    leaders = {
        f"MAE of {name} as a share of the naive forecast's, mean of the five markets": 100 * relative[name]
        for name in (best_paper, "lear", "blend")
    }
    dnn: dict[str, Estimate] = {}
    for market in BENCHMARK:
        dnn |= against(results.daily(market), "blend", "published DNN ensemble", f"{market}: MAE")
    coverage = {
        f"{n} % interval, the largest gap on any market": (_across(results, f"coverage {n}", markets).loc["blend"] - n)
        .abs()
        .max()
        for n in (50, 90)
    }
    passing = [results.table(market, "kupiec").loc["blend", "90 % interval"] for market in markets]
    hours = {"on the worst market": min(passing), "on the best": max(passing)}
    pinball = {
        "marcjasz-de: blend": results.table("marcjasz-de", "scores").loc["blend", "pinball"],
        "marcjasz-de: the best that we found": printed(NAME, "later").loc["marcjasz-de", "pinball"],
        "GEFCom2014, twelve days: blend": results.table("gefcom2014", "scores").loc["blend", "pinball"],
        "GEFCom2014: the best team, provisionally": printed(NAME, "gefcom2014")["pinball"].min(),
    }
    lear = farthest(_across(results, "MAE", BENCHMARK).loc["lear"], printed(NAME, "records").loc["LEAR ensemble"])
    return [
        Question("papers", "How does the best of the papers' methods compare with today's?", leaders, Scale("%", 0)),
        Question("dnn", "Is blend's lead more than luck, where we have the rival's forecasts?", dnn),
        Question("coverage", "Do blend's intervals cover as they should, GEFCom2014 aside?", coverage, _POINTS),
        Question("hours", "At how many hours does its 90 % interval pass Kupiec's test?", hours, Scale("of 24", 0)),
        Question("pinball", "How does its pinball loss compare? Less is better.", pinball, Scale(digits=3)),
        Printed("lear", "The LEAR ensemble", "Lago et al.", {"MAE, the largest gap on the five markets": lear}),
    ]


def judge(results: Results) -> Report:
    full, findings = [*BENCHMARK, "nl"], _findings(results)
    order = _across(results, "rMAE", full).mean(axis=1).sort_values().index
    blend = {market: results.table(market, "scores").loc["blend"] for market in [*full, *LATER, "gefcom2014"]}
    pinball = _across(results, "pinball", [*full, "gefcom2014"]).loc[order].dropna()
    later = _across(results, "MAE", LATER).loc[_NOT_FROM_THE_PAPERS]
    scores = (
        "All scores of blend. The MAE, the RMSE and the pinball loss are in the unit of the prices, and less is "
        "better. The coverages are in per cent, and should be near 50 and 90"
    )
    digits = {"coverage 50": 1, "coverage 90": 1, "MAE": 3, "pinball": 3}
    return Report(
        "The open benchmark's five markets (lago) are scored on their last 728 days, and nl on 2023 and 2024. The "
        "later benchmarks are scored on their authors' test days, and Finland on its quarter-hours from October 2025 "
        "to May 2026. The American markets are lago-pjm and gefcom2014.",
        findings,
        picture(findings, "The blend against the open benchmark's published DNN ensemble"),
        "the open benchmark, 728 days a market",
        {
            "mae": Table(f"The MAE of every model, {_UNITS}", _across(results, "MAE", full).loc[order], 3),
            "later": Table("The MAE on the later benchmarks, in EUR/MWh; less is better", later, 3),
            "records": Table(f"The blend's MAE beside the best that we found, {_UNITS}", records(results), 3),
            "left out": left_out(results),
            "published": Table(f"The published MAE on the open benchmark, {_UNITS}", printed(NAME, "records"), 3),
            "references": Table(
                "The best that we found on the later benchmarks, in EUR/MWh", printed(NAME, "later"), 3
            ),
            "pinball": Table(f"The pinball loss of every model, {_UNITS}", pinball, 3),
            "blend": Table(scores, pd.DataFrame(blend).T, digits),
        },
    )


def summary() -> str:
    """The stored result in one line."""
    try:
        margins = GAIN.span(list(_margins(Results(NAME), printed(NAME, "records").min())))
    except FileNotFoundError:
        return "No results from the open benchmark are stored. Run **make reproduce**."
    return f"On the open benchmark the MAE of **blend** is {margins} than the best current figure that we found."
