"""What Monteiro et al. claim, and what we asked besides."""

from functools import partial

import pandas as pd

from epflib.book.claims.verdicts import (
    HOLDS,
    Claim,
    Finding,
    Headline,
    Printed,
    Question,
    Report,
    Table,
    beside,
    farthest,
    verdict_in_words,
)
from epflib.book.comparing import POINTS, Scale, against, estimates, in_a_row
from epflib.book.papers.monteiro import figures
from epflib.book.papers.monteiro.experiment import NAME
from epflib.book.papers.monteiro.tables import TOGETHER
from epflib.book.printed import printed
from epflib.book.stored import Results
from epflib.resampling import Estimate
from epflib.significance import gain

# The paper's years with most of its inputs; the same years with demand alone, from another source; later years.
OWN, SECOND_SOURCE, LATER = "spain-2012-2013", "spain-2011-2013", "spain-2015-2018"
_YEARS = {OWN: "2012-13", SECOND_SOURCE: "2012-13", LATER: "2015-18"}
_YESTERDAY, _WIDER = "yesterday's prices", "the fullest model, wider kernels"
_WITH_PAST_GENERATION = [f"PPFM{number}" for number in range(17, 24)]
# Some inputs, the model that adds them, the model that they are added to, and the data on which we have both.
_ADDITIONS = [
    ("recent prices", "PPFM6", "PPFM3", OWN),
    ("demand", "PPFM10", "PPFM6", OWN),
    ("the weather, in 2015-18", "PPFM14", "PPFM10", LATER),
    ("the wind power forecast", "PPFM16", "PPFM10", OWN),
    ("past generation", "PPFM23", "PPFM16", OWN),
]


def _steps(results: Results, data: str, score: str) -> dict[str, Estimate]:
    """What each family adds to those before it, in "error" or in "reliability"."""
    table = results.table(data, f"steps_in_{score}").drop(TOGETHER)
    return {f"{_YEARS[data]}: {score}, {family}": Estimate(*row) for family, *row in table.itertuples()}


def _own_years_first(results: Results, score: str) -> dict[str, Estimate]:
    """Each family in the paper's years, and the weather, which we lack there, in the later ones."""
    weather = {step: found for step, found in _steps(results, LATER, score).items() if step.endswith("weather")}
    return _steps(results, OWN, score) | weather


def _but_prices(steps: dict[str, Estimate]) -> dict[str, Estimate]:
    return {step: found for step, found in steps.items() if not step.endswith("prices")}


def _against_the_best_other(results: Results, data: str) -> dict[str, Estimate]:
    losses = results.daily(data)
    rival = losses.filter(regex=r"^PPFM\d+$").drop(columns="PPFM23").mean().idxmin()
    return against(losses, "PPFM23", rival, f"{_YEARS[data]}: MAE")


def _claims(results: Results) -> list[Finding]:
    families = "Each further family of inputs (prices, demand, weather, generation) lowers the forecast's error"
    reliability = "A further family, prices excepted, usually makes the forecast more reliable"
    wind, best = "A forecast of wind power lowers the error", "PPFM23 has the lowest error of all the models"
    in_error, in_reliability = "MAE, as each family is added", "RI, as each family is added"
    return [
        Claim("error", families, "section 5", _own_years_first(results, "error"), overall=in_error),
        Claim(
            "wind",
            wind,
            "section 4.1",
            against(results.daily(OWN), "PPFM16", "PPFM10", "2012-13: MAE"),
            condition="with measured wind",
        ),
        Claim("best", best, "section 4.1", _against_the_best_other(results, OWN), condition="on our inputs"),
        Claim(
            "reliability",
            reliability,
            "section 5",
            _but_prices(_own_years_first(results, "reliability")),
            POINTS,
            needs=2,
            overall=in_reliability,
        ),
        Claim(
            "own",
            "Prices and demand each lower the error, with demand from a second source",
            "section 5",
            _steps(results, SECOND_SOURCE, "error"),
            overall=in_error,
        ),
        Claim(
            "error-later",
            "In 2015 to 2018 too, each further family lowers the error",
            "section 5",
            _steps(results, LATER, "error"),
            overall=in_error,
        ),
        Claim(
            "wind-later",
            "In 2015 to 2018 too, a forecast of wind power lowers the error",
            "section 4.1",
            against(results.daily(LATER), "PPFM16", "PPFM11", "2015-18: MAE"),
            condition="with a late forecast",
        ),
        Claim(
            "best-later",
            "In 2015 to 2018 too, PPFM23 has the lowest error",
            "section 4.1",
            _against_the_best_other(results, LATER),
        ),
        Claim(
            "reliability-later",
            "In 2015 to 2018 too, a further family usually makes the forecast more reliable",
            "section 5",
            _but_prices(_steps(results, LATER, "reliability")),
            POINTS,
            needs=2,
            overall=in_reliability,
        ),
    ]


def _by_model(table2: pd.DataFrame) -> pd.DataFrame:
    return table2.rename(lambda description: description.split()[0])


def _printed(results: Results, theirs: pd.DataFrame) -> list[Finding]:
    ours = _by_model(results.table(OWN, "table2"))
    smaller = {"MAE, the largest gap": farthest(ours["MAE"].drop(_WITH_PAST_GENERATION), theirs["MAE"])}
    larger = {"MAE, the largest gap": farthest(ours["MAE"][_WITH_PAST_GENERATION], theirs["MAE"])}
    indicator = {"RI, the largest gap": max((ours["RI"] - theirs["RI"]).dropna(), key=abs)}
    return [
        Printed("errors", "The errors of PPFM1 to PPFM10 and of PPFM16", "Table 2", smaller),
        Printed("generation", "The errors of PPFM17 to PPFM23, which add past generation", "Table 2", larger),
        Printed("indicator", "The reliability of these 18 models", "Table 2", indicator, POINTS),
        Printed("rest", "PPFM11 to PPFM15, whose weather forecasts we do not have", "Table 2", {}),
    ]


def _questions(results: Results) -> list[Finding]:
    own, later = results.daily(OWN), results.daily(LATER)
    in_all = {
        f"{_YEARS[data]}: RI of the fullest model against the calendar's": Estimate(
            *results.table(data, "steps_in_reliability").loc[TOGETHER]
        )
        for data in (OWN, LATER)
    }
    look_ahead: dict[str, Estimate] = {}
    for data, losses in {OWN: own, LATER: later}.items():
        for model in ("PPFM6", "the fullest model"):
            look_ahead |= against(losses, f"{model}, earlier weeks only", model, f"{_YEARS[data]}: MAE")
    naive = against(own, "PPFM6, rolling", _YESTERDAY, "2012-13: MAE")
    elsewhere = against(
        results.daily(SECOND_SOURCE), "PPFM6, rolling", _YESTERDAY, "2012-13, with 2011 to train on: MAE"
    )
    elsewhere |= against(later, "PPFM6, rolling", _YESTERDAY, "2015-18: MAE")
    mae = own[["PPFM6, rolling", _YESTERDAY]].mean().add_prefix("2012-13: ")
    shape = results.table(OWN, "shape").mean().rename({"RI without it": "RI without the Beta"})
    shape = shape.add_prefix("2012-13, mean of PPFM1 to PPFM6: ")
    wider = {"2012-13: MAE of PPFM23 with wider kernels, against PPFM23": gain(own[_WIDER], own["PPFM23"])}
    return [
        Question("wider", "Does PPFM23 gain from kernels three times as wide for past generation?", wider),
        Question("naive", "Does the method beat yesterday's prices without look-ahead?", naive),
        Question("mae", "How large is the MAE there?", dict(mae), Scale("EUR/MWh")),
        Question("naive-elsewhere", "Does it beat them with a longer history, and in later years?", elsewhere),
        Question("shape", "Does the Beta shape cost reliability?", dict(shape), Scale("%", 0)),
        Question("together", "What do all the families together do for reliability?", in_all, POINTS),
        Question("look-ahead", "What is lost without the look-ahead in the paper's split?", look_ahead),
    ]


def _gains(results: Results, theirs: pd.Series) -> pd.DataFrame:
    """What some inputs gain in MAE: ours with its interval, and what the printed errors give."""
    ours, as_printed = {}, []
    for inputs, model, base, data in _ADDITIONS:
        losses = results.daily(data)
        ours[f"{inputs} ({model} against {base})"] = gain(losses[model], losses[base])
        as_printed.append(100 * (1 - theirs[model] / theirs[base]))
    return estimates(ours).assign(printed=as_printed)


def _table2(theirs: pd.DataFrame, ours: pd.DataFrame) -> pd.DataFrame:
    return beside(theirs, _by_model(ours)).set_axis(ours.index)


def _three_forecasts(sides: dict[str, pd.DataFrame], rows: list[str]) -> pd.DataFrame:
    found = {f"{row}, {side}": table.loc[row].to_numpy() for row in rows for side, table in sides.items()}
    return pd.DataFrame(found, ["first forecast", "second", "third"]).T


def _densities(results: Results) -> pd.DataFrame:
    theirs = printed(NAME, "table3").drop("stated time").astype(float)
    sides = {"printed": theirs, "ours": results.table(OWN, "table3")}
    wider = {"ours with wider kernels": results.table(OWN, "table3_wider")}
    limits_and_mean = _three_forecasts(sides, ["minimum", "maximum", "mean"])
    return pd.concat([limits_and_mean, _three_forecasts(sides | wider, ["variance"])])


def _dates(theirs: pd.DataFrame, ours: pd.DataFrame) -> pd.DataFrame:
    prices = ["price a day earlier", "actual"]
    found = ours.loc[prices].map("{:.2f}".format)
    found.loc["time of the actual price"] = ours.columns
    sides = {"printed: ": theirs.loc[["stated time", *prices]], "in our data: ": found}
    columns = ["first forecast", "second", "third"]
    return pd.concat(table.add_prefix(side, axis=0).set_axis(columns, axis=1) for side, table in sides.items())


def _tables(results: Results, theirs: pd.DataFrame, gains: pd.DataFrame) -> dict[str, Table]:
    own, later = (_table2(theirs, results.table(data, "table2")) for data in (OWN, LATER))
    digits = {"RI, printed": 1, "RI, ours": 1}
    return {
        "own": Table("Table 2 on the paper's prices and weeks: MAE in EUR/MWh, RI in %", own, digits),
        "gains": Table(
            "What further inputs gain in MAE, in %", gains[["printed", "value"]].rename(columns={"value": "ours"}), 1
        ),
        "densities": Table("Table 3's three forecasts by PPFM23, in EUR/MWh or its square", _densities(results), 1),
        "crowding": Table(
            "The cases behind a typical forecast of 2012 and 2013, with the MAE in EUR/MWh and the RI in %",
            results.table(OWN, "crowding"),
            {"variables": 0, "effective cases": 0, "RI": 1},
        ),
        "trials": Table(
            "What we tried in order to reach the printed error of PPFM23: MAE in EUR/MWh",
            results.table("gaps", "trials"),
        ),
        "later": Table(
            "Table 2, printed for 2012 and 2013 and ours for 2015 to 2018: compare the order", later, digits
        ),
        "dates": Table(
            "Table 3's prices in EUR/MWh, and the hours in which the market had them",
            _dates(printed(NAME, "table3"), results.table(OWN, "table3")),
        ),
    }


def _headline(error: Finding, indicator: Finding) -> Headline:
    in_doubt = [step.split()[-1] for step, found in error.measured.items() if error.verdict_on(found) != HOLDS]
    gains = f"We can show no gain from {in_a_row(in_doubt)}" if in_doubt else "Every gain is clear"
    return Headline(
        "Adding a family makes the error {}.",
        f"{gains}. The models also learn from weeks after the test, as in the paper. We use the measured wind in place "
        "of its forecast, and test the weather on later years. "
        f"The reliability that the paper reports for its probabilities {verdict_in_words(indicator)}.",
    )


def judge(results: Results) -> Report:
    theirs = printed(NAME, "table2")[["MAE", "RI"]]
    findings = [*_claims(results), *_printed(results, theirs), *_questions(results)]
    by_key, gains = {finding.key: finding for finding in findings}, _gains(results, theirs["MAE"])
    return Report(
        "The paper's models, PPFM1 to PPFM23, differ only in their inputs, and RI is its Reliability Indicator. "
        "We run 18 of them on the paper's own prices and weeks of 2012 and 2013. Our inputs there are Spain's, where "
        "the paper adds Portugal's, and we have no weather, so PPFM16 to PPFM23 run without the temperature. In place "
        "of day-ahead forecasts we use the measured wind power, and a forecast of demand that is probably a late "
        "update. All 23 models run on 2015 to 2018, with observed weather and a wind forecast that is probably a late "
        "update too. A bidder would have none of these substitutes.",
        findings,
        partial(figures.gains, gains),
        "spain-2012-2013 and spain-2015-2018, in the paper's split",
        _tables(results, theirs, gains),
        {"error": _headline(by_key["error"], by_key["indicator"])},
    )
