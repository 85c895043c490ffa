"""What Dudek claims, judged on his own year and then on 2019, and what we asked besides."""

from dataclasses import replace

import pandas as pd

from epflib.book.claims.verdicts import (
    Claim,
    Finding,
    Headline,
    Printed,
    Question,
    Report,
    Table,
    beside,
    picture,
    value_of,
    verdict_in_words,
)
from epflib.book.comparing import GAIN, Scale, against
from epflib.book.papers.dudek.experiment import KERNEL, LAST_WEEK, WEEKDAY_NAIVE, most_telling_week, parts_of_the_week
from epflib.book.printed import printed
from epflib.book.stored import Results
from epflib.resampling import Estimate
from epflib.significance import gain

NAME = "03_dudek2018"
OWN_YEAR = "poland-2015"
SERIES = {"day-ahead": "poland-day-ahead", "balancing": "poland-balancing"}
_RUNS = {"2015": OWN_YEAR, "2019": SERIES["day-ahead"], "2019 balancing": SERIES["balancing"]}
_LATER = ["2019", "2019 balancing"]
_IN_WORDS = {"nadaraya-watson": KERNEL, "arima": "ARIMA", "ets": "ETS", "naive": LAST_WEEK}
_RIVALS = ["ARIMA", "ETS", LAST_WEEK]
_HIS_HISTORY_DAYS = 3 * 365
_PLAIN = Scale()


def _accuracy(results: Results, key: str, run: str, words: str) -> Claim:
    losses = results.daily(_RUNS[run])
    gains = {f"{run}: MAPE against {rival}": gain(losses[KERNEL], losses[rival]) for rival in _RIVALS}
    return Claim(key, words, "section IV", gains, overall=f"{run}: MAPE against each of the three rivals")


def _lesser_claims(results: Results, runs: list[str], later: str = "") -> list[Finding]:
    """The other claims that one series can test, each measured on all of `runs`. `later` ends their keys."""
    second, quantiles, remainder, skewness, history_days = {}, {}, {}, {}, []
    for run in runs:
        data = _RUNS[run]
        losses, pinball = results.daily(data), results.daily(data, "daily_pinball")
        ranges = results.table(data, "stl")["range"]
        second[f"{run}: MAPE of ETS against ARIMA"] = gain(losses["ETS"], losses["ARIMA"])
        quantiles[f"{run}: pinball loss against normal quantiles"] = gain(pinball["fixed"], pinball["normal"])
        widest_other = ranges.drop("remainder").max()
        remainder[f"{run}: its range over that of the widest other part"] = ranges["remainder"] / widest_other
        skewness[f"{run}: skewness of our residuals"] = Estimate(*results.table(data, "skewness")["value"])
        history_days.append(_facts(results, data)["days of history"])
    realistic = "Quantiles of the residuals are more realistic than those of a normal distribution"
    largest = "The irregular remainder is the largest part of the price"
    skewed = "With three years of history, the kernel model's residuals have a negative skewness"
    skew = Claim(f"skewness{later}", skewed, "section IV", skewness, _PLAIN, below=0)
    if min(history_days) < _HIS_HISTORY_DAYS:
        skew = replace(skew, testable=False, condition="without those three years")
    return [
        Claim(f"second{later}", "ETS is the second best model", "section IV", second),
        Claim(f"fan{later}", realistic, "section III", quantiles),
        Claim(f"remainder{later}", largest, "section II", remainder, _PLAIN, above=1),
        skew,
    ]


def _claims_on_both_series(results: Results) -> list[Finding]:
    day_ahead, balancing = (results.daily(data)[KERNEL] for data in SERIES.values())
    harder = {"2019: MAPE on day-ahead prices, against that on balancing prices": gain(day_ahead, balancing)}
    over_day_ahead = _text_figures(results, SERIES["balancing"]) / _text_figures(results, SERIES["day-ahead"])
    ratios = {
        "2019: mean remainder, balancing over day-ahead": over_day_ahead["mean absolute STL remainder"],
        "2019: range of the daily shape, day-ahead over balancing": 1 / over_day_ahead["range of the daily shape"],
    }
    parts = "Balancing prices have a larger remainder and a smaller daily shape than day-ahead prices"
    both = "2019: the remainder, balancing over day-ahead; the daily shape, day-ahead over balancing"
    return [
        Claim("harder", "Balancing prices are much harder to forecast", "section IV", harder, above=25),
        Claim("parts", parts, "section II", ratios, _PLAIN, above=1, overall=both),
    ]


def _printed_errors(table_2: pd.DataFrame) -> list[Finding]:
    off = 100 * (1 - table_2["MAPE, ours"] / table_2["MAPE, printed"])
    rivals = dict(off[["ETS", LAST_WEEK]])
    return [
        Printed(
            "rivals",
            "The MAPE of ETS and of last week's prices",
            "Table II",
            rivals,
            overall="ETS, and last week's prices",
        ),
        Printed("arima", "The MAPE of ARIMA", "Table II", {"ARIMA": off["ARIMA"]}),
        Printed("kernel", "The MAPE of the kernel model, which needs the prices of 2012 to 2014", "Table II", {}),
    ]


def _weekday_questions(results: Results, runs: list[str], later: str = "") -> list[Finding]:
    parts, naive = {}, {}
    for run in runs:
        losses = results.daily(_RUNS[run])
        for days, part in parts_of_the_week(losses).items():
            parts[f"{run}, {days}: MAPE against ETS"] = gain(part[KERNEL], part["ETS"])
        naive[f"{run}: MAPE against {WEEKDAY_NAIVE}"] = gain(losses[KERNEL], losses[WEEKDAY_NAIVE])
    return [
        Question(f"weekday{later}", "On which days does the kernel model gain on ETS?", parts),
        Question(f"naive{later}", "Does the kernel model beat a naive forecast that knows the weekday too?", naive),
    ]


def _quantile_questions(results: Results) -> list[Finding]:
    pinball = {run: results.daily(data, "daily_pinball") for run, data in _RUNS.items()}

    def against_the_papers(kind: str, runs: list[str]) -> dict[str, Estimate]:
        what = f"pinball loss of the {kind} quantiles against the paper's"
        return {f"{run}: {what}": gain(pinball[run][kind], pinball[run]["fixed"]) for run in runs}

    coverage = {run: results.table(data, "quantiles").loc["fixed", "coverage 90"] for run, data in _RUNS.items()}
    recent = against_the_papers("recent", ["2015"])
    others = against_the_papers("recent", _LATER) | against_the_papers("local", list(_RUNS))
    spike = pinball["2015"]["fixed"].idxmax()
    sides = {"before": pinball["2015"].loc[:spike].iloc[:-1], "from": pinball["2015"].loc[spike:]}
    around_the_spike = {
        f"2015, {side} {spike.day} {spike:%B}: pinball loss against normal quantiles": gain(
            days["fixed"], days["normal"]
        )
        for side, days in sides.items()
    }
    return [
        Question("coverage", "How many prices lie in the paper's 90 % interval?", coverage, Scale("%", 1)),
        Question("recent", "Do quantiles that follow the latest errors improve on the paper's?", recent),
        Question("fitted", "Do our two kinds of quantiles improve on the paper's in the other cases?", others),
        Question(
            "fan-spike", "Do the paper's quantiles beat normal ones before the year's worst day?", around_the_spike
        ),
    ]


def _checks_of_2015(results: Results) -> list[Finding]:
    losses, facts = results.daily(OWN_YEAR), _facts(results, OWN_YEAR)
    factors = against(results.daily("gaps", "factor_losses").join(losses), ["a = 1", "a = 3"], "ETS", "MAPE")
    week = most_telling_week(losses, "ETS", "ARIMA")
    rest = losses.drop(week)
    without_week = {f"2015 without the week from {week[0].day} {week[0]:%B}: MAPE": gain(rest["ETS"], rest["ARIMA"])}
    spike = {"2015: the kernel model's worst day": facts["worst day"]}
    usual = {"2015: the residuals that Figure 7 has room for": facts["usual skewness"]}
    robust, in_r = results.table("gaps", "robust_stl")["value"], results.daily("gaps", "r_sample")
    r_against_ours = {f"MAPE of R's against ours, on {len(in_r)} sampled days": gain(in_r["R"], in_r["ours"])}
    return [
        Question("factor", "Does the lead of 2015 over ETS last if the factor a is set by hand?", factors),
        Question("week", "Does ETS beat ARIMA without the week that does most for it?", without_week),
        Question("spike", "How much of the squared error comes from one day?", spike, Scale("%", 0)),
        Question("usual", "What is the skewness without the largest misses?", usual, _PLAIN),
        Question("r", "Is the ARIMA of his software, R, worse than ours?", r_against_ours),
        Question("stl", "What does a robust STL give for 2015, in PLN/MWh?", dict(robust), _PLAIN),
    ]


def _facts(results: Results, data: str) -> pd.Series:
    return results.table(data, "facts")["value"]


def _text_figures(results: Results, data: str) -> pd.Series:
    stl, loss = results.table(data, "stl"), results.table(data, "quantiles").loc["fixed", "pinball"]
    figures = [loss, stl.loc["remainder", "mean deviation"], stl.loc["daily shape", "range"]]
    return pd.Series([*figures, *_facts(results, data)[["tuning q20", "tuning q80"]]], printed(NAME, "text").index)


def _tables(results: Results) -> dict[str, Table]:
    def errors(data: str, theirs: str) -> pd.DataFrame:
        return beside(printed(NAME, theirs).rename(_IN_WORDS), results.table(data, "errors"))

    text = printed(NAME, "text").rename(columns={"p2": "day-ahead", "p1": "balancing"})
    ours = {"day-ahead": _text_figures(results, OWN_YEAR), "balancing": _text_figures(results, SERIES["balancing"])}
    units = "MAPE and IQR are in %, and RMSE is in PLN/MWh"
    return {
        "day-ahead": Table(f"Table II, the day-ahead prices (p2) of 2015. {units}", errors(OWN_YEAR, "p2")),
        "balancing": Table(
            f"Table I, the balancing prices (p1). The printed figures are for 2015, and ours for 2019. {units}",
            errors(SERIES["balancing"], "p1"),
        ),
        "text": Table(
            "Figures from the paper's text, in PLN/MWh. Our balancing prices are those of 2019. The quantiles are "
            "those of Figure 5, and come from the tuning days: 2014 in the paper, 2018 for our balancing prices, and "
            "all but the last day of 2015 for our day-ahead prices",
            beside(text, pd.DataFrame(ours)),
        ),
        "gaps": Table(f"Other readings of the paper, on 2015. {units}", results.table("gaps", "variants")),
    }


def _headline(weekday: Finding, day_ahead: Claim, balancing: Claim) -> Headline:
    unlike, alike = (GAIN.words(value_of(result)) for result in weekday.measured.values())
    return Headline(
        "On the day-ahead prices of his test year, its error is {} than theirs.",
        f"Against ETS its error is {unlike} from Saturday to Monday, and {alike} on the other days. In 2019 the claim "
        f"{verdict_in_words(day_ahead)} on day-ahead prices, and {verdict_in_words(balancing)} on his second "
        "series, the balancing prices.",
    )


def judge(results: Results) -> Report:
    main = "A weighted mean of similar days beats ARIMA, exponential smoothing (ETS) and last week's prices"
    later = "The kernel model beats these three rivals on {} prices"
    own = _accuracy(results, "accuracy", "2015", main)
    day_ahead = _accuracy(results, "accuracy-2019", "2019", later.format("day-ahead"))
    balancing = _accuracy(results, "accuracy-balancing", "2019 balancing", later.format("balancing"))
    weekday, naive = _weekday_questions(results, ["2015"])
    tables = _tables(results)
    findings = [
        own,
        *_lesser_claims(results, ["2015"]),
        day_ahead,
        balancing,
        *_lesser_claims(results, _LATER, "-2019"),
        *_claims_on_both_series(results),
        *_printed_errors(tables["day-ahead"].table),
        weekday,
        naive,
        *_weekday_questions(results, _LATER, "-2019"),
        *_quantile_questions(results),
        *_checks_of_2015(results),
    ]
    return Report(
        "The prices are Polish, in złoty (PLN), and day-ahead unless marked. We have the day-ahead prices of the "
        "paper's test year, 2015, but no copy of its earlier years or of its balancing prices. So our test starts on "
        "22 January, and the kernel model is tuned anew each day, on the earlier days of 2015. We test both series "
        "again on 2019, with three years of history and the last of them for tuning, as in the paper.",
        findings,
        picture([own, weekday, day_ahead, balancing], "The kernel model against its rivals", "MAPE"),
        "poland-2015; poland-day-ahead and poland-balancing, 2019",
        tables,
        {"accuracy": _headline(weekday, day_ahead, balancing)},
    )
