"""The claims of Peshkov and Alsova 2020."""

from epflib.book.claims.verdicts import Claim, Comparison, Report, beside, listed
from epflib.book.printed import printed, stored

NAME, DATA = "05_peshkov2020", "siberia"
_EXPERTS = ["ets", "arima"]


def judge() -> Report:
    table, timings, worse = (stored(NAME, DATA, name) for name in ("table1", "timings", "never_worse"))
    day, year = timings["the single day"], timings["the year"]
    as_printed, fair = ["adaptive, as printed", "mlpol, one hour late"], ["adaptive, day-ahead", "mlpol, day-ahead"]
    gain = 100 * (1 - year / year[_EXPERTS].min())
    count = worse.loc["adaptive, day-ahead"]
    claims = [
        Claim(
            "Both ensembles beat both experts on the test day, with the paper's timings",
            day[as_printed].max() < day[_EXPERTS].min(),
            f"MAE: {listed(day[_EXPERTS + as_printed], 1)}.",
        ),
        Claim(
            "The adaptive rule beats OPERA, with the paper's timings",
            day[as_printed[0]] < day[as_printed[1]] and year[as_printed[0]] < year[as_printed[1]],
            f"MAE over the year: {listed(year[as_printed], 1)}.",
        ),
        Claim(
            "The ensembles beat both experts day-ahead, over the year",
            year[fair].max() < year[_EXPERTS].min(),
            f"MAE: {listed(year[_EXPERTS + fair], 1)}.",
        ),
        Claim(
            "Adapting the weights pays: day-ahead, the adaptive rule beats the plain average (p < 0.05)",
            timings.loc[fair[0], "p-value"] < 0.05,
            f"MAE {year[fair[0]]:.1f} against {year['plain average']:.1f}, p = {timings.loc[fair[0], 'p-value']:.2f}.",
        ),
        Claim(
            "A combination is never less accurate than the better of its members",
            count.iloc[0] == 0,
            f"Day-ahead, the adaptive rule is worse than the better expert on {count.iloc[0]} of {count['days']} days, "
            f"and worse than both on {count.iloc[1]}.",
        ),
        Claim("The printed errors themselves", None, "The Novosibirsk plant's own price series is not to be had."),
    ]
    headline = (t.loc["test: adaptive, as printed", "MAE"] for t in (printed(NAME, "table1"), table))
    return Report(
        "the same days and region, another series",
        "The data is the Siberian zone's price in RUB/MWh on the paper's days, where the paper has one plant's. "
        "The year runs from the paper's test day, 14 March 2017.",
        ("Test-day MAE of the adaptive rule as printed (RUB/MWh)", next(headline), next(headline)),
        f"Over a year it gains {gain[as_printed[0]]:.0f} % on the better expert as printed, and "
        f"{gain[fair[0]]:z.0f} % once it cannot see the day that it forecasts. "
        f"The plain average gains {gain['plain average']:z.0f} %.",
        [
            Comparison("Table 1", beside(printed(NAME, "table1"), table), {"DETERM, printed": 3, "DETERM, ours": 3}),
            Comparison("Not in the paper: MAE by timing, with p-values against the plain average", timings),
        ],
        claims,
    )
