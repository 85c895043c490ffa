"""The pictures of the European notebook, drawn from the tables of `comparisons`."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullLocator

from epflib import plots
from epflib.book.europe.comparisons import (
    AGAINST_YESTERDAY,
    ALL_YEARS,
    METHODS,
    MOSTLY,
    PAIRS,
    UNFAMILIAR,
    WIND_GAINS,
    WIND_SHARE,
    WINDY,
    with_conditions,
    with_interval,
)
from epflib.book.europe.experiment import MarketYear

_MARKS = {
    "holds": ("^", plots.FOR),
    "inconclusive": ("o", "#c4c4c4"),
    "fails": ("v", plots.AGAINST),
    "not run": ("_", "#999999"),
}
_YEAR_MARKS = [("o", "#0072B2"), ("s", "#E69F00"), ("^", "#CC3311"), ("D", "#009E73")]


def _verdicts(table: pd.DataFrame) -> np.ndarray:
    cases = [table["value"].isna(), table["low"] > 0, table["high"] < 0]
    return np.select(cases, ["not run", "holds", "fails"], "inconclusive")


def _short(market: str) -> str:
    return market.removeprefix("europe-").upper() if market.startswith("europe-") else market[:12]


def weekly_prices(cases: Sequence[MarketYear]) -> Figure:
    """Each market's weekly mean price, with the test years shaded."""
    longest = {case.market.name: case.market for case in sorted(cases, key=lambda case: case.year)}
    weekly = pd.DataFrame({name: market.series().resample("W").mean() for name, market in longest.items()})
    axes = plots.panels(height=3.6)[1][0]
    nordic = weekly.columns.str.match("europe-(no|se)")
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


def verdict_map(gains: pd.DataFrame, pooled: pd.DataFrame, names: Iterable[str], title: str) -> Figure:
    """A mark for each comparison in each market-year, and the pooled gain beside each row."""
    names, markets, years = list(names), list(gains["market"].unique()), sorted(gains["year"].unique())
    # A gap parts the years, and the papers.
    x = {(year, m): y * (len(markets) + 1) + n for y, year in enumerate(years) for n, m in enumerate(markets)}
    papers = pd.Series([name.partition(":")[0] if ":" in name else "" for name in names])
    y = dict(zip(names, np.arange(len(names)) + 0.5 * (papers != papers.shift()).cumsum()))
    cells = gains.set_index(["year", "market"], append=True)
    cells = cells.reindex([(name, *place) for name in names for place in x])

    figure = Figure(figsize=(12.5 if len(x) > 12 else 9.5, 1.9 + 0.3 * max(y.values())), dpi=100, layout="constrained")
    axes = figure.add_subplot(frame_on=False)
    for verdict, (marker, colour) in _MARKS.items():
        found = cells.index[_verdicts(cells) == verdict]
        places = [x[year, market] for _, year, market in found], [y[name] for name, *_ in found]
        axes.plot(*places, marker, color=colour, markersize=6 if verdict == "inconclusive" else 9, markeredgewidth=1)
    for year in years:
        middle = (x[year, markets[0]] + x[year, markets[-1]]) / 2
        axes.text(middle, -0.4, str(year), ha="center", fontsize=10.5, fontweight="bold")
    axes.set_xticks(list(x.values()), [_short(m) for _, m in x], rotation=90, fontsize=8.5, parse_math=False)
    axes.set_yticks(list(y.values()), names, fontsize=9.5)
    axes.set(xlim=(-0.8, max(x.values()) + 0.8), ylim=(max(y.values()) + 0.7, -1.1))
    axes.tick_params(length=0)

    def beside(text: str, height: float, points: int, **style: Any) -> None:
        style |= {"xycoords": axes.get_yaxis_transform(), "textcoords": "offset points", "annotation_clip": False}
        axes.annotate(text.replace("-", "−"), (1, height), (points, 0), va="center", fontsize=9.5, **style)

    overall = pooled[pooled["year"].astype(str) == ALL_YEARS].reindex(names)
    medians = gains["value"].groupby(level=0).median()
    beside("mean gain (interval)", -0.55, 8, fontweight="bold")
    beside("median", -0.55, 170, fontweight="bold", ha="right")
    for name, row, verdict in zip(names, overall[["value", "low", "high"]].to_numpy(), _verdicts(overall)):
        if verdict == "not run":
            beside(verdict, y[name], 8, color="#555555")
            continue
        text = with_interval(row[0], row[1], row[2], " points" if PAIRS[name].reliability else " %")
        beside(text, y[name], 8, color="#555555" if verdict == "inconclusive" else _MARKS[verdict][1])
        beside(f"{medians[name]:z.0f}", y[name], 170, ha="right")
    handles = [
        Line2D([], [], marker=marker, color=colour, linestyle="", markersize=8) for marker, colour in _MARKS.values()
    ]
    axes.legend(handles, _MARKS, ncols=4, frameon=False, fontsize=9.5, loc="lower center", bbox_to_anchor=(0.5, 1))
    figure.suptitle(title, x=0.01, ha="left", fontsize=11.5, fontweight="bold")
    return figure


def _scatter(gains: pd.DataFrame, conditions: pd.DataFrame, panels: dict[str, str], x: str, title: str) -> Figure:
    figure, axes = plots.panels(
        len(panels), columns=min(len(panels), 3), height=3 if len(panels) > 3 else 3.8, title=title
    )
    years = sorted(conditions["year"].unique())
    for panel, (name, heading) in zip(axes, panels.items()):
        table = with_conditions(gains, conditions, name)
        for number, year in enumerate(years):
            (marker, colour), rows = _YEAR_MARKS[number % len(_YEAR_MARKS)], table[table["year"] == year]
            panel.plot(rows[x], rows["value"], marker, color=colour, markersize=5, alpha=0.85)
        panel.axhline(0, color="black", linewidth=0.8)
        if table["value"].min() < -100:
            panel.set_yscale("symlog", linthresh=20)
            panel.set_yticks([-1000, -300, -100, -20, 0, 20], ["−1000", "−300", "−100", "−20", "0", "20"])
            panel.set_ylim(1.3 * table["value"].min(), 60)
        squeezed = ", log scale" if panel.get_yscale() == "symlog" else ""
        plots.label(panel, heading, x, f"gain in MAE (%){squeezed}")
    figure.legend(axes[0].lines, map(str, years), frameon=False, fontsize=9, loc="outside right center")
    return figure


def unfamiliar_prices(gains: pd.DataFrame, conditions: pd.DataFrame) -> Figure:
    """Each method's gain over yesterday's prices, by how unlike the past the year's prices were."""
    panels = dict(zip(AGAINST_YESTERDAY, METHODS))
    title = "Against yesterday's prices, as the price level leaves its old range"
    figure = _scatter(gains, conditions, panels, UNFAMILIAR, title)
    for panel in figure.axes:
        panel.axvline(MOSTLY, color="grey", linestyle=":")
    return figure


def wind(gains: pd.DataFrame, conditions: pd.DataFrame) -> Figure:
    """What the wind forecast gains, by the size of the wind power."""
    figure = _scatter(gains, conditions, WIND_GAINS, WIND_SHARE, "What the wind forecast gains")
    for panel, name in zip(figure.axes, WIND_GAINS):
        table = with_conditions(gains, conditions, name)
        for market, x, y in table.loc[table[WIND_SHARE] >= WINDY, ["market", WIND_SHARE, "value"]].to_numpy():
            panel.annotate(_short(market), (x, y), (4, 1), textcoords="offset points", fontsize=7.5, parse_math=False)
    return figure
