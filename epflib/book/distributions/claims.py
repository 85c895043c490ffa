"""The full run on German prices, beside the published figures."""

from epflib.book.claims.verdicts import Finding, Printed, Question, Report, Table, beside, farthest, picture
from epflib.book.comparing import Scale, against
from epflib.book.printed import printed
from epflib.book.stored import Results

NAME, DATA = "08_distributions", "germany-lear-forecasts"
_METHODS = ["conformal", "qra", "idr"]
_PLANS = ["the median of the average", "their mean"]


def judge(results: Results) -> Report:
    theirs, ours = printed(NAME, "crps"), results.table(DATA, "decile_crps")
    losses, battery = results.daily(DATA), results.table(DATA, "battery").loc[_PLANS]
    best = losses[_METHODS].mean().idxmin()
    regret = against(results.daily(DATA, "daily_regrets"), _PLANS[0], _PLANS[1], "missed profit")
    gains = [
        Question("methods", "Is one of the three methods best?", against(losses, _METHODS[1:], "conformal", "CRPS")),
        Question("average", "Does their average beat the best of them?", against(losses, "average", best, "CRPS")),
    ]
    others: list[Finding] = [
        Printed(
            "crps", "The four CRPS", "PostForecasts.jl", {"the largest gap": farthest(ours["CRPS"], theirs["CRPS"])}
        ),
        Question("mae", "Which point forecast has the lower MAE?", dict(battery["MAE"]), Scale("EUR/MWh")),
        Question("profit", "Which earns more with a battery, over the year?", dict(battery["profit"]), Scale("EUR", 0)),
        Question("regret", "Is that difference more than luck?", regret),
    ]
    return Report(
        "The prices are Germany's of 2023. The experts are four LEAR forecasts by Lipiecki, Uniejewski and Weron, and "
        '"their mean" is the mean of those. The window is 56 days. The published figures are from the documentation of '
        "their PostForecasts.jl.",
        [*gains, *others],
        picture(gains, "The three methods and their average, on German prices of 2023", "CRPS"),
        "germany-lear-forecasts, 2023",
        {"crps": Table("The CRPS on nine deciles, in EUR/MWh; less is better", beside(theirs, ours), 3)},
    )
