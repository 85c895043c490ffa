"""The pictures of the European notebook, drawn from the tables of `comparisons`."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import LogLocator, NullLocator

from epflib import plots
from epflib.book.claims.verdicts import FAILS, HOLDS, INCONCLUSIVE, above_zero
from epflib.book.europe.circumstances import unfamiliar_prices, wind  # noqa: F401  (for released notebooks)
from epflib.book.europe.markets import MarketYear
from epflib.book.europe.pairs import ALL_YEARS, PAIRS
from epflib.book.europe.summaries import TURNS_ON_US, across_protocols, with_interval

_MARKS = {HOLDS: ("^", plots.FOR), INCONCLUSIVE: ("o", "#c4c4c4"), FAILS: ("v", plots.AGAINST)}
_TILES = {HOLDS: plots.FOR, INCONCLUSIVE: "#e2e2e2", TURNS_ON_US: "#F0E442", FAILS: plots.AGAINST}
IN_A_CONTEST = {HOLDS: "clearly better", INCONCLUSIVE: "no clear difference", FAILS: "clearly worse"}
_HOW_TO_READ = (
    "Per cent by which the forecast's mean absolute error is lower, pooled over the zones; negative means higher.\n"
    "A range spans our ways to run the test. Blue or orange: beyond luck in each. Yellow: their verdicts differ."
)
_DAGGER = "† The verdict changes if one country is left out."
_GAP_BETWEEN_GROUPS = 0.4  # in rows


def weekly_prices(cases: Sequence[MarketYear]) -> Figure:
    """Each market's weekly mean price, with the test years shaded."""
    longest = {case.market.name: case.market for case in sorted(cases, key=lambda case: case.year)}
    weekly = pd.DataFrame({name: market.series().resample("W").mean() for name, market in longest.items()})
    axes = plots.panels(height=3.6)[1][0]
    nordic = weekly.columns.str.match("(?:europe|recent)-(?:no|se)")
    for chosen, colour, name in ((~nordic, "#0072B2", "other zones"), (nordic, "#D55E00", "Norway and Sweden")):
        if chosen.any():
            axes.plot(weekly.loc[:, chosen], color=colour, linewidth=0.8, alpha=0.7)[0].set_label(name)
    if weekly.min().min() > 0:
        axes.set_yscale("log")
        axes.yaxis.set(major_locator=LogLocator(subs=(1, 3)), major_formatter="{x:g}", minor_locator=NullLocator())
    for year in {case.year for case in cases}:
        axes.axvspan(*pd.to_datetime([f"{year}", f"{year + 1}"]), color="grey", alpha=0.15, linewidth=0)
    return plots.label(
        axes,
        f"Weekly mean prices, on a {axes.get_yscale()} scale",
        y=" or ".join(sorted({m.unit for m in longest.values()})),
    )


def _labelled_rows(
    groups: Sequence[Iterable[str]], title: str, row_inches: float
) -> tuple[Figure, Axes, dict[str, float]]:
    """An empty picture with a row for each comparison, and the height of each."""
    numbered = [(number, key) for number, group in enumerate(groups) for key in group]
    heights = {key: row + _GAP_BETWEEN_GROUPS * number for row, (number, key) in enumerate(numbered)}
    bottom = max(heights.values()) + 0.6
    figure = Figure(figsize=(10.5, 1.7 + row_inches * bottom), dpi=100, layout="constrained")
    figure.suptitle(title, x=0.01, ha="left", fontsize=11.5, fontweight="bold")
    axes = figure.add_subplot(frame_on=False, ylim=(bottom, -1.2), xticks=[])
    axes.set_yticks(list(heights.values()), [PAIRS[key].label for key in heights], fontsize=10)
    axes.tick_params(length=0)
    return figure, axes, heights


def by_paper(keys: Iterable[str]) -> list[list[str]]:
    """Comparisons in groups, by the paper that their labels name before a colon."""
    groups: dict[str, list[str]] = {}
    for key in keys:
        groups.setdefault(PAIRS[key].label.rpartition(":")[0], []).append(key)
    return list(groups.values())


def _signed(text: str) -> str:
    return text.replace("-", "−")


def verdict_map(gains: pd.DataFrame, pooled: pd.DataFrame, names: Iterable[str], title: str) -> Figure:
    """A mark for each comparison in each market-year that ran it, and the pooled gain beside each row."""
    figure, axes, heights = _labelled_rows(by_paper(names), title, row_inches=0.3)
    markets, years = list(gains["market"].unique()), sorted(gains["year"].unique())
    places = {(year, m): y * (len(markets) + 1) + n for y, year in enumerate(years) for n, m in enumerate(markets)}
    rows = gains[gains.index.isin(list(heights))]
    verdicts = np.array(list(map(above_zero, rows["low"], rows["high"])))
    for verdict, (marker, colour) in _MARKS.items():
        found = rows[verdicts == verdict]
        across = [places[place] for place in zip(found["year"], found["market"])]
        axes.plot(across, found.index.map(heights), marker, color=colour, markersize=7, label=IN_A_CONTEST[verdict])
    for year in years:
        axes.text(places[year, markets[0]] + (len(markets) - 1) / 2, -0.8, year, ha="center", fontweight="bold")
    short = [re.sub("^(europe|recent)-", "", market)[:12].upper() for _, market in places]
    axes.set_xticks(list(places.values()), short, rotation=90, fontsize=8, parse_math=False)
    axes.set_xlim(-0.8, max(places.values()) + 0.8)

    overall = pooled[(pooled["year"] == ALL_YEARS) & pooled.index.isin(list(heights))]
    beside = axes.get_yaxis_transform()
    axes.text(1.01, -0.8, "pooled gain (%)", transform=beside, fontweight="bold")
    for key, *estimate in overall[["value", "low", "high"]].itertuples():
        axes.text(1.01, heights[key], _signed(with_interval(*estimate)), transform=beside, va="center")
    axes.legend(ncols=3, frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1))
    return figure


def overview(
    pooled: pd.DataFrame,
    groups: Sequence[Iterable[str]],
    title: str,
    words: Mapping[str, str] = IN_A_CONTEST,
    note: str = "",
    fragile: Collection[tuple[str, str]] = (),
) -> Figure:
    """A tile for each comparison and year, coloured by the verdict that all protocols allow, in these `words`.

    The comparisons and years whose verdict is `fragile`, because it rests on one country, get a dagger.
    """
    figure, axes, heights = _labelled_rows(groups, title, row_inches=0.36)
    summary = across_protocols(pooled[(pooled["year"] != ALL_YEARS) & pooled.index.isin(list(heights))])
    years = sorted(summary.index.unique("year"))
    for (key, year), verdict, least, most in summary.itertuples():
        x, y = years.index(year), heights[key]
        axes.add_patch(Rectangle((x - 0.48, y - 0.44), 0.96, 0.88, color=_TILES[verdict], linewidth=0))
        span = " to ".join(dict.fromkeys(f"{gain:z.0f}" for gain in (least, most)))
        ink = "white" if verdict in (HOLDS, FAILS) else "black"
        dagger = " †" if (key, year) in fragile else ""
        axes.text(x, y, _signed(f"{span} %{dagger}"), ha="center", va="center", color=ink)
    for x, year in enumerate(years):
        axes.text(x, -0.7, year, ha="center", fontsize=10.5, fontweight="bold")
    axes.set_xlim(-0.5, len(years) - 0.5)
    footnotes = [_HOW_TO_READ, note, _DAGGER if fragile else ""]
    axes.set_xlabel("\n".join(filter(None, footnotes)), color="#444444", size=9, loc="right")
    legend = [Patch(color=colour, label=words.get(verdict, verdict)) for verdict, colour in _TILES.items()]
    axes.legend(handles=legend, ncols=4, frameon=False, loc="lower right", bbox_to_anchor=(1, 1))
    return figure
