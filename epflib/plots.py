"""One style for every figure. Each function returns a Matplotlib figure and touches no global state."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from epflib.arrays import FloatArray

__all__ = ["bars", "chessboard", "fan", "heatmap", "histograms", "intervals", "lines", "panels", "reliability_diagram"]

# Okabe and Ito's and Paul Tol's colours, which survive colour blindness. A model keeps its own throughout.
COLOURS = {
    "actual": "#000000",
    "target": "#000000",
    "naive": "#999999",
    "nadaraya-watson": "#0072B2",
    "ets": "#E69F00",
    "arima": "#009E73",
    "kwnn": "#CC79A7",
    "dynamic-regression": "#56B4E9",
    "sparse-grid": "#999933",
    "beta-kde": "#882255",
    "mlpol": "#332288",
    "adaptive": "#EE6677",
    "lear": "#44AA99",
    "boosted": "#AA4499",
    "blend": "#D55E00",
    "conformal": "#0072B2",
    "qra": "#E69F00",
    "idr": "#009E73",
    "average": "#D55E00",
}
# What the notebooks call the models in words.
_IN_WORDS = {
    "yesterday's prices": "naive",
    "last week's prices": "naive",
    "the previous working day": "naive",
    "the nearest neighbour": "kwnn",
    "the kernel model": "nadaraya-watson",
    "the sparse grid": "sparse-grid",
    "opera": "mlpol",
    "the adaptive rule": "adaptive",
}
# A comparison that is clearly in favour, clearly against, or neither.
FOR, AGAINST, UNDECIDED = "#0072B2", "#D55E00", "#999999"
_OTHERS = ("#4477AA", "#EE7733", "#228833", "#AA3377", "#66CCEE", "#CCBB44", "#555555")
_SIGNIFICANT = 0.05
_DASHES = ("-", "--", ":", "-.")
Curves: TypeAlias = pd.DataFrame | pd.Series | Mapping[Any, Any]


def panels(count: int = 1, *, columns: int = 1, height: float = 3.2, title: str = "") -> tuple[Figure, list[Axes]]:
    """A figure with `count` styled axes, to pass to the other functions as `axes`.

    columns: how many axes stand side by side.
    height: of each row, in inches.
    title: the heading of the whole figure.
    """
    rows = -(-count // columns)
    figure = Figure(figsize=(9, height * rows), dpi=100, layout="constrained")
    grid = [figure.add_subplot(rows, columns, number + 1) for number in range(count)]
    for axes in grid:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e6e6e6", linewidth=0.6)
        axes.set_axisbelow(True)
        axes.tick_params(labelsize=9)
    if title:
        figure.suptitle(_literal(title), x=0.01, ha="left", fontsize=11, fontweight="bold")
    return figure, grid


def label(axes: Axes, title: str, x: str = "", y: str = "") -> Figure:
    """Title the axes, name their units, and put any legend clear of the data."""
    figure = axes.figure
    assert isinstance(figure, Figure)
    beside = axes.get_gridspec().ncols  # type: ignore[union-attr]
    axes.set_title(_literal(textwrap.fill(title, 92 // beside)), loc="left", fontsize=10.5)
    axes.set_xlabel(_literal(x), fontsize=9.5)
    axes.set_ylabel(_literal(y), fontsize=9.5)
    if len(axes.get_legend_handles_labels()[0]) > 1:
        axes.legend(frameon=False, fontsize=9, loc="upper left", bbox_to_anchor=(1, 1) if beside == 1 else (0, -0.17))
    if isinstance(locator := axes.xaxis.get_major_locator(), dates.AutoDateLocator):
        ticks = ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%H:%M"]
        firsts = ["%Y", "%Y", "%d %b", "%d %b", "%H:%M", "%H:%M"]
        corner = ["", "", "%Y", "%Y", "%Y", "%Y"]
        axes.xaxis.set_major_formatter(_Dates(locator, None, ticks, corner, firsts))
    return figure


class _Dates(dates.ConciseDateFormatter):
    """The corner names the years of the data, where Matplotlib would name that of the last tick."""

    def get_offset(self) -> str:
        assert self.axis is not None
        years = dict.fromkeys(str(dates.num2date(end).year) for end in self.axis.get_data_interval())
        return super().get_offset() and " to ".join(years)


def _literal(text: object) -> str:
    """Names from a user's file must not be read as mathtext."""
    return str(text).replace("$", r"\$")


def colour_of(name: object) -> str | None:
    """A model's colour, by its name or by what the notebooks call it."""
    model = str(name).split(",")[0].lower()
    return COLOURS.get(_IN_WORDS.get(model, model))


def _styles(names: Iterable[Any], chosen: Sequence[str] | None = None) -> list[tuple[str, str]]:
    """A colour and a dash for each name; variants such as "kwnn, equal" share their model's colour."""
    others = cycle(_OTHERS)
    colours = list(chosen or [colour_of(name) or next(others) for name in names])
    return [(colour, _DASHES[colours[:n].count(colour) % len(_DASHES)]) for n, colour in enumerate(colours)]


def _wall_clock(index: pd.Index) -> pd.Index:
    return index.tz_localize(None) if isinstance(index, pd.DatetimeIndex) else index


def lines(
    curves: Curves,
    title: str,
    x: str = "",
    y: str = "",
    *,
    axes: Axes | None = None,
    colours: Sequence[str] | None = None,
    **style: Any,
) -> Figure:
    """A line for each column.

    curves: a table, a series, or a mapping of names to values.
    title, x, y: the heading, and the names of the axes with their units.
    axes: where to draw, from `panels`; by default a new figure.
    colours: one for each line; by default each model's own.
    style: for Matplotlib's `plot`, but `xscale` and `yscale` go to the axes.
    """
    axes, frame = axes or panels()[1][0], pd.DataFrame(curves)
    axes.set(**{name: style.pop(name) for name in ("xscale", "yscale") if name in style})
    width = 0.6 if len(frame) > 1500 else 1.4
    for name, (colour, dash) in zip(frame, _styles(frame, colours)):
        defaults: dict[str, Any] = {"color": colour, "linestyle": dash, "linewidth": width, "markersize": 4}
        axes.plot(_wall_clock(frame.index), frame[name].to_numpy(), label=_literal(name), **defaults | style)
    if frame.index.dtype.kind in "iu" and axes.get_xscale() == "linear":
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 4, 5, 10]))
    return label(axes, title, x, y)


def bars(values: Curves, title: str, x: str = "", *, axes: Axes | None = None) -> Figure:
    """Horizontal bars: a group for each row and a colour for each column, or for each model if there is one.

    values: a table, a series, or a mapping of names to series.
    title, x: the heading, and the name of the horizontal axis with its unit.
    axes: where to draw, from `panels`; by default a new figure.
    """
    frame = pd.DataFrame(values)
    count = frame.shape[1]
    axes = axes or panels(height=max(2.4, 1 + len(frame) * (0.14 + 0.12 * count)))[1][0]
    by_row = [colour_of(name) or _OTHERS[0] for name in frame.index]
    for number, (name, (colour, _)) in enumerate(zip(frame, _styles(frame))):
        places = np.arange(len(frame)) + 0.8 * ((number + 0.5) / count - 0.5)
        axes.barh(places, frame[name], 0.8 / count, color=by_row if count == 1 else colour, label=_literal(name))
    axes.set_yticks(range(len(frame)), [_literal(name) for name in frame.index])
    axes.set_ylim(len(frame) - 0.4, -0.6)
    axes.grid(False, axis="y")
    return label(axes, title, x)


def intervals(estimates: pd.DataFrame, title: str, x: str, *, axes: Axes | None = None) -> Figure:
    """A dot and a line for each estimate, coloured by the side of zero that its interval lies on.

    estimates: a row of `value`, `low` and `high` for each, as `significance.gain` gives them.
    title, x: the heading, and the name of the horizontal axis with its unit.
    axes: where to draw, from `panels`; by default a new figure.
    """
    axes = axes or panels(height=max(2.2, 1.2 + 0.36 * len(estimates)))[1][0]
    places, above, below = np.arange(len(estimates)), estimates["low"] > 0, estimates["high"] < 0
    kinds = [
        (above, FOR, ">", "above zero"),
        (~above & ~below, UNDECIDED, "o", "includes zero"),
        (below, AGAINST, "<", "below zero"),
    ]
    for rows, colour, marker, name in kinds:
        if rows.any():
            axes.hlines(places[rows], estimates["low"][rows], estimates["high"][rows], color=colour, linewidth=2)
            axes.plot(estimates["value"][rows], places[rows], marker, color=colour, label=f"interval {name}")
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set_yticks(places, [_literal(textwrap.fill(name, 46)) for name in estimates.index])
    axes.set_ylim(len(estimates) - 0.4, -0.6)
    axes.grid(False, axis="y")
    figure = label(axes, "", x)
    figure.suptitle(_literal(title), x=0.01, ha="left", fontsize=10.5)
    return figure


def histograms(samples: Mapping[str, Any], title: str, x: str = "", *, axes: Axes | None = None) -> Figure:
    """Outline histograms on shared bins, over the middle 99 % of all values.

    samples: an array for each name. Missing values are left out.
    title, x: the heading, and the name of the horizontal axis with its unit.
    axes: where to draw, from `panels`; by default a new figure.
    """
    axes = axes or panels()[1][0]
    finite = {name: np.asarray(values)[np.isfinite(values)] for name, values in samples.items()}
    low, high = np.quantile(np.concatenate(list(finite.values())), [0.005, 0.995])
    edges = np.linspace(low, max(high, low + 1e-6), min(61, 2 + int(min(map(len, finite.values())) ** 0.5)))
    for (name, values), (colour, dash) in zip(finite.items(), _styles(finite)):
        shares = 100 * np.histogram(values, edges)[0] / len(values)
        axes.stairs(shares, edges, color=colour, linestyle=dash, linewidth=1.4, label=_literal(name))
    return label(axes, title, x, "share of periods (%)")


def fan(frame: pd.DataFrame, title: str, unit: str, *, name: str = "forecast", axes: Axes | None = None) -> Figure:
    """A forecast and the actual prices, with its 98, 90 and 50 % intervals where it has them.

    frame: as `Forecast.to_frame` gives it.
    title, unit: the heading, and the unit of the prices.
    name: the forecast's, for its colour and the legend.
    axes: where to draw, from `panels`; by default a new figure.
    """
    axes = axes or panels()[1][0]
    times, (colour, _) = _wall_clock(frame.index), _styles([name])[0]
    for lower, strength in ((1, 0.12), (5, 0.28), (25, 0.5)):
        if f"q{lower:02d}" in frame:
            bounds = frame[f"q{lower:02d}"], frame[f"q{100 - lower}"]
            # Opaque tints, since transparent bands would add up to other colours than the legend's.
            tint = tuple(1 - strength * (1 - part) for part in to_rgb(colour))
            axes.fill_between(times, *bounds, color=tint, lw=0, zorder=0.4, label=f"{100 - 2 * lower} % interval")
    curves = frame[["forecast", "actual"]].rename(columns={"forecast": name}).dropna(axis=1, how="all")
    return lines(curves, title, y=unit, axes=axes)


def heatmap(
    table: pd.DataFrame,
    title: str,
    x: str,
    y: str,
    unit: str,
    *,
    digits: int | None = None,
    axes: Axes | None = None,
    limits: tuple[float, float] | None = None,
) -> Figure:
    """A `table` of numbers as colours.

    title, x, y, unit: the heading, the names of the columns' and the rows' axis, and that of the colour bar.
    digits: write the numbers in, with this many decimals.
    axes: where to draw, from `panels`; by default a new figure.
    limits: the values at the two ends of the colour bar; by default the table's extremes.
    """
    axes = axes or panels(height=3.6)[1][0]
    values = table.to_numpy(float)
    low, high = limits or (np.nanmin(values), np.nanmax(values))
    _cells(axes, table, unit, cmap="viridis", vmin=low, vmax=high)
    for (row, column), value in np.ndenumerate(values) if digits is not None else ():
        ink = "black" if value > (low + high) / 2 else "white"
        axes.text(column, row, f"{value:.{digits}f}", ha="center", va="center", color=ink, fontsize=8.5)
    return label(axes, title, x, y)


def _cells(axes: Axes, table: pd.DataFrame, unit: str, **colouring: Any) -> None:
    image = axes.imshow(table.to_numpy(float), aspect="auto", interpolation="nearest", **colouring)
    axes.figure.colorbar(image, ax=axes, label=_literal(unit))
    axes.grid(False)
    for axis, names in ((axes.xaxis, table.columns), (axes.yaxis, table.index)):
        step = 1 if len(names) <= 20 else len(names) // 8
        axis.set_ticks(range(0, len(names), step), [_literal(name) for name in names[::step]])


def chessboard(p_values: pd.DataFrame, title: str) -> Figure:
    """The field's picture of pairwise tests: a cell is bright if its column beats its row at the 5 % level, else black.

    p_values: as `significance.p_values` gives them. Those under 0.1 are written in, with a star if under 0.05.
    title: the heading.
    """
    axes = panels(height=2.6 + 0.22 * len(p_values))[1][0]
    colours = ListedColormap(["#FDE725", "#7AD151", "black"]).with_extremes(bad="white")
    steps = BoundaryNorm([0, 0.01, _SIGNIFICANT, 1], colours.N)
    _cells(axes, p_values, "p-value (*: under 0.05)", cmap=colours, norm=steps)
    size = min(7, 91 / len(p_values.columns))  # so that the numbers stay inside their cells
    for (row, column), p in np.ndenumerate(p_values.to_numpy(float)):
        if p < 0.1:
            ink = "black" if p < _SIGNIFICANT else "white"
            axes.text(column, row, _p_text(p), ha="center", va="center", color=ink, fontsize=size, in_layout=False)
    for tick in axes.get_xticklabels():
        tick.set(rotation=35, horizontalalignment="right", rotation_mode="anchor")
    return label(axes, title, "this model is more accurate ...", "... than this one")


def _p_text(p: float) -> str:
    """Three decimals, never rounded up to the threshold."""
    if p >= _SIGNIFICANT:
        return f"{p:.3f}"
    return "<0.001*" if p < 0.001 else f"{min(p, _SIGNIFICANT - 0.001):.3f}*"


def reliability_diagram(shares: FloatArray, title: str, *, name: str = "", axes: Axes | None = None) -> Figure:
    """How many prices fell in each part of their densities, against the 5 % that each inner bin should hold.

    shares: the 22 of `scores.reliability`.
    title: the heading.
    name: the model's, for its colour.
    axes: where to draw, from `panels`; by default a new figure.
    """
    axes = axes or panels()[1][0]
    axes.bar(np.arange(22), 100 * shares, color=_styles([name])[0][0], label="observed")
    axes.stairs([0, *[5] * 20, 0], np.arange(23) - 0.5, color="black", linestyle="--", label="target")
    axes.set_xticks([-0.3, 5.5, 10.5, 15.5, 21.3], ["< min", "0.25", "0.5", "0.75", "> max"])
    return label(axes, title, "forecast probability of a lower price than the actual one", "share of periods (%)")
