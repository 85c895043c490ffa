"""The full runs on German prices, beside other people's figures for foundation models."""

import pandas as pd

from epflib.book.claims.verdicts import Question, Report, Table
from epflib.book.comparing import Scale, against
from epflib.book.noon import figures
from epflib.book.noon.experiment import EXAA, LOAD, PERFECT, PRICES, SWISS, TODAY, TOO_LATE, free_shares, with_copies
from epflib.book.printed import printed
from epflib.book.stored import Results
from epflib.resampling import Estimate

NAME, DATA, LONGER_DATA = "10_before_noon", "germany-2020-2025", "germany-2018-2026"
_SUNDAY_AND_MONDAY = [6, 0]


def foundation_models(results: Results) -> Table:
    """Their MAE as others report it, and that of `blend` on the same days and inputs."""
    table = printed(NAME, "foundation_models")
    table.loc["blend"] = [results.table(LONGER_DATA, "short_history")["MAE"].iloc[0], "ours"]
    title = (
        "Five foundation models, as other people report them, and blend: the MAE in EUR/MWh (less is better) on "
        "German prices of 2024-10-02 to 2025-09-30, from past prices and the load forecast. They see up to two years, "
        "and blend all days since 2021"
    )
    return Table(title, table.sort_values("MAE"))


def _missed(profits: pd.DataFrame) -> pd.DataFrame:
    """What perfect foresight would have earned on top, on each day."""
    return profits.rsub(profits[PERFECT], axis=0)


def _by_kind_of_day(losses: pd.DataFrame, subject: str, rivals: list[str]) -> dict[str, Estimate]:
    """A gain on the two days whose power EXAA reportedly sells on Friday, and on the other five."""
    sold_on_friday = pd.DatetimeIndex(losses.index).day_of_week.isin(_SUNDAY_AND_MONDAY)
    on_those = against(losses[sold_on_friday], subject, rivals, "On Sundays and Mondays: MAE")
    return on_those | against(losses[~sold_on_friday], subject, rivals, "On the other days: MAE")


def _extra_profit(profits: pd.DataFrame, subject: str, rivals: list[str]) -> dict[str, float]:
    """What a battery earns beyond its rival, in all and on its best few days."""
    amounts = {}
    for rival in rivals:
        extra = profits[subject] - profits[rival]
        amounts[f"profit of {rival}, on all {len(extra)} days"] = profits[rival].sum()
        amounts[f"extra profit of {subject}, on all days"] = extra.sum()
        amounts[f"extra profit of {subject}, on its best four days"] = extra.nlargest(4).sum()
    return amounts


def judge(results: Results) -> Report:
    losses, profits, later = results.daily(DATA), results.daily(DATA, "daily_profits"), results.daily(LONGER_DATA)
    regrets, later_regrets = _missed(profits), _missed(results.daily(LONGER_DATA, "daily_profits"))
    shares = 100 * profits.sum() / profits[PERFECT].sum()
    alone, load, today, swiss, exaa, late = (f"blend with {r}" for r in (PRICES, LOAD, TODAY, SWISS, EXAA, TOO_LATE))
    rivals, highest = [f"lear with {SWISS}", f"sparse-grid with {SWISS}"], list(losses.filter(like=f"with {EXAA}"))
    copy = list(losses.filter([f"a copy of {EXAA}"]))  # which a released notebook does not score
    steps = against(losses, today, load) | against(losses, swiss, today) | against(losses, exaa, swiss)
    extra = _extra_profit(profits, exaa, copy)
    free = free_shares(losses.filter(like="blend"))
    later_battery = against(later_regrets, swiss, alone, "missed profit")
    findings = [
        Question("copy", "Does any method beat the copy?", against(losses, highest, copy)),
        Question("weekdays", "On which days does blend gain on the copy?", _by_kind_of_day(losses, exaa, copy)),
        Question("copy's battery", "Does any earn more than a copy?", against(regrets, highest, copy, "missed profit")),
        Question("four days", "How much more does blend earn, and when?", extra, Scale("EUR", 0)),
        Question("information", "What is better information worth?", against(losses, [today, swiss, exaa], alone)),
        Question("steps", "What does each further input bring?", against(losses, load, alone) | steps),
        Question("battery", "Does the battery gain?", against(regrets, [today, swiss, exaa], alone, "missed profit")),
        Question("method", "Without EXAA, what is a better method worth?", against(losses, swiss, rivals)),
        Question("either", "Is a simpler method with more information better?", against(losses, rivals, alone)),
        Question("late", "What do the late forecasts promise?", against(losses, late, [load, swiss, exaa])),
        Question("free", "How much of the late forecasts' gain can a bidder have?", free, Scale("%", 0)),
        Question("later", "Do the inputs still help since October 2025?", against(later, [today, swiss], alone)),
        Question("later battery", "Does the Swiss price still earn money since then?", later_battery),
    ]
    return Report(
        "The prices are Germany's of 2024-10-02 to 2025-06-21, unless other days are named. Each input comes on top of "
        "those before it. The exception is the last, tomorrow's wind and sun, which has neither early price.",
        findings,
        lambda: figures.ladder(losses, profits),
        f"{DATA}, October 2024 to June 2025",
        {
            "errors": Table("The MAE in EUR/MWh; less is better", with_copies(losses.mean()), 1),
            "profits": Table(
                "The battery's profit, in % of perfect foresight's; more is better", with_copies(shares), 1
            ),
            "later": Table(
                "The MAE of the hourly means, 2025-10-01 to 2026-02-12, in EUR/MWh; less is better",
                with_copies(later.mean()),
                1,
            ),
            "foundation": foundation_models(results),
        },
    )
