"""What the twelve zones say of each paper's conclusion."""

from functools import partial

import numpy as np
import pandas as pd

from epflib.book.claims.verdicts import Comparison, Question, Report
from epflib.book.comparing import briefly, change, in_a_row
from epflib.book.europe import comparisons, figures
from epflib.book.europe.comparisons import AGAINST_LEAR, AGAINST_YESTERDAY, ALL_YEARS, CONCLUSIONS, PLAIN_AVERAGE
from epflib.book.printed import Results
from epflib.resampling import Estimate

DATA = "europe"


def judge(results: Results) -> Report:
    gains, pooled, conditions = (results.table(DATA, name) for name in ("gains", "pooled", "conditions"))

    def found(words: str, year: int | str = ALL_YEARS) -> Estimate:
        (row,) = pooled[pooled.index.str.endswith(words) & (pooled["year"] == str(year))].itertuples()
        return Estimate(row.value, row.low, row.high)

    def points(words: str) -> str:
        return change(found(words), unit="points", better="higher", worse="lower")

    def median(words: str) -> str:
        value = gains.loc[gains.index.str.endswith(words), "value"].median()
        return change(Estimate(value, np.nan, np.nan))

    def either_side(medians: pd.DataFrame, name: str) -> str:
        return " to ".join(f"{value:z.0f} %".replace("-", "−") for value in medians.loc[name])

    level, wind = comparisons.by_familiarity(gains, conditions), comparisons.by_windiness(gains, conditions)
    kernel = {year: found("beats ARIMA", year) for year in (2018, 2020, 2022)}
    over_lear = pd.Series({name.removesuffix(" against LEAR"): found(name).value for name in AGAINST_LEAR})
    questions = [
        Question(
            "Does Troncoso's regression beat the nearest neighbour?",
            f"Its error is {change(found('beats the nearest neighbour'))}.",
        ),
        Question(
            "Do wind and sun help Hendricks's sparse grid, and does it beat a linear model?",
            f"With wind and sun its error is {change(found('sun beat prices alone'))}. Against the linear model it is "
            f"{change(found('linear, on prices'))} on prices alone, and {change(found('linear, with wind and sun'))} "
            f"with wind and sun. In the median market-year it is {median('linear, on prices')} on prices alone.",
        ),
        Question(
            "Does Dudek's kernel model beat its three rivals?",
            "Against ARIMA its error is "
            + in_a_row([f"{change(estimate)} in {year}" for year, estimate in kernel.items()])
            + f". Over all years it is {change(found('beats ETS'), 'that of ETS')}, and "
            + change(found("beats last week's prices"), "that of last week's prices")
            + ". A few large losses weigh on those means. In the median market-year its error is "
            + f"{median('beats ARIMA')} than that of ARIMA, and {median('beats ETS')} than that of ETS.",
        ),
        Question(
            "Does each of Monteiro's families lower the error and raise the reliability?",
            f"The error is {change(found('prices lower the error'))} with prices, then "
            f"{change(found('demand lowers the error'))} with demand, and "
            f"{change(found('wind power lowers the error'))} with wind power. The Reliability Indicator is "
            f"{points('(not claimed)')}, {points('demand raises reliability')} and "
            f"{points('wind power raises reliability')}.",
        ),
        Question(
            "Does Peshkov's adaptive rule pay, with day-ahead weights?",
            "Its error is "
            f"{change(found('beats the better expert'), 'that of the expert that was better beforehand')}, "
            f"{change(found('beats OPERA'), 'that of OPERA')}, and "
            f"{change(found(PLAIN_AVERAGE), 'that of the plain average')}.",
        ),
        Question(
            "Which methods need a steady price level?",
            "From market-years with mostly familiar days to the others, the median gain over yesterday's prices goes "
            + in_a_row([f"from {either_side(level, name)} for {name}" for name in level.index])
            + ".",
        ),
        Question(
            "Where does the wind forecast matter?",
            "From market-years in which wind supplies under 15 % of the demand to the others, its median gain goes "
            + in_a_row([f"from {either_side(wind, name)} for {name}" for name in wind.index])
            + ".",
        ),
        Question(
            "Does any of them match LEAR?",
            f"The closest is {over_lear.idxmax()}, whose error is "
            f"{change(found(f'{over_lear.idxmax()} against LEAR'), 'that of LEAR')}.",
        ),
    ]
    return Report(
        "Each paper's conclusion is tested in twelve zones, in 2018, 2020 and 2022.",
        f"Dudek's kernel model shows how much the year matters: against ARIMA its error is {briefly(kernel[2018])} in "
        f"2018, and {briefly(kernel[2022])} in 2022.",
        "twelve European zones (ENTSO-E)",
        "The zones are Belgium (BE), Switzerland (CH), Germany (DE), West Denmark (DK1), Spain (ES), Finland (FI), "
        "France (FR), the Netherlands (NL), South-east and North Norway (NO1, NO4), and North and Central Sweden (SE1, "
        "SE3). The drivers are the grid operators' own day-ahead forecasts.",
        {
            "years": Comparison(
                "The pooled gain in per cent, or in points of reliability, with its 95 % interval",
                comparisons.by_year(pooled, [*CONCLUSIONS, *AGAINST_YESTERDAY, *AGAINST_LEAR]),
            ),
            "level": Comparison("The median gain over yesterday's prices, by how familiar the prices were", level, 0),
            "wind": Comparison("The median gain from the wind forecast", wind, 0),
        },
        [],
        questions,
        partial(figures.verdict_map, gains, pooled, CONCLUSIONS, "Do the five papers' conclusions travel?"),
    )
