"""The pictures and diagrams of the Monteiro notebook."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from epflib import plots
from epflib.arrays import FloatArray
from epflib.book.papers.monteiro.experiment import Densities, Study
from epflib.book.papers.monteiro.tables import hours_of_week, worked_hours
from epflib.distributions import BetaDistribution
from epflib.models.solvers.beta_calibration import activation_reach, calibrate

_COLOUR = plots.COLOURS["beta-kde"]


def split(study: Study) -> Figure:
    """Daily mean prices, by their role."""
    means, (train, test, _) = study.market.profiles().mean(axis=1), study.split
    roles = pd.DataFrame({"training days": means.where(train), "test weeks": means.where(test)})
    title = "Daily mean prices: the test weeks lie among the training weeks"
    return plots.lines(roles[train.argmax() :], title, y=study.market.unit, colours=["#999999", "#D55E00"])


def time_line() -> Figure:
    """Figure 3: which day each input comes from, and when the forecast is made."""
    days = {
        "d − 7\n(the paper's D − 6)": "prices,\ndemand",
        "d − 2\n(D − 1)": "demand,\ngeneration\nby source",
        "d − 1\n(D)": "prices,\nset a day\nearlier",
        "d, delivery\n(D + 1)": "hour, weekday,\nforecasts of demand,\nweather and wind power",
    }
    axes = plots.panels(height=2.8)[1][0]
    for left, (day, inputs) in zip((0, 1.4, 2.4, 3.4), days.items()):
        axes.bar(left + 0.5, 1, 0.97, color="#f3dde7" if left > 3 else "#e8e8e8")
        axes.text(left + 0.5, 0.5, inputs, ha="center", va="center", fontsize=9.5)
        axes.text(left + 0.5, -0.08, day, ha="center", va="top", fontsize=9.5)
    axes.text(1.2, 0.5, "…", ha="center", va="center", fontsize=14)
    arrow = {"arrowstyle": "->"}
    axes.annotate("the forecast is made, and bids close", (2.88, 1), (2.88, 1.3), ha="center", arrowprops=arrow)
    axes.set(ylim=(-0.45, 1.5), xlim=(-0.05, 4.45))
    axes.set_axis_off()
    return plots.label(axes, "Figure 3. The inputs for one delivery day, by the day that they describe")


def beta_shapes() -> Figure:
    """Four Beta densities on the unit interval."""
    z, shapes = np.linspace(0, 1, 201), [(1, 1), (2, 2), (12, 12), (2, 6)]
    curves = {f"α = {a}, β = {b}": BetaDistribution.of([a, b, 0, 1]).density(z) for a, b in shapes}
    return plots.lines(pd.DataFrame(curves, z), "Four Beta densities", "scaled price z", "density")


def activation(study: Study, x: FloatArray, y: FloatArray, new: float, points: int) -> Figure:
    """Figure 1: the kernel, the cases that it activates, their limits, and the density fitted to them."""
    found = calibrate(x[:, None], y, np.array([[new]]), points, study.factor, study.level)
    density, bandwidth, unit = found.density[0], found.bandwidths[0, 0], study.market.unit
    reach = activation_reach(study.level) * bandwidth
    active = np.abs(x - new) <= reach * (1 + 1e-12)

    top, corner, cases, side = plots.panels(4, columns=2, height=2.6)[1]
    corner.remove()
    layout = top.get_gridspec()
    assert layout is not None
    layout.set_height_ratios([1, 2.6])
    layout.set_width_ratios([2.6, 1])
    top.sharex(cases)
    side.sharey(cases)
    along = np.linspace(x.min(), x.max(), 400)
    kernel = np.exp(-(((along - new) / bandwidth) ** 2) / 2)
    top.plot(along, kernel, color=_COLOUR)
    top.fill_between(along, kernel, where=np.abs(along - new) <= reach, color=_COLOUR, alpha=0.2, linewidth=0)
    top.axvline(new, color="black", linestyle=":")
    cases.axvspan(new - reach, new + reach, color=_COLOUR, alpha=0.07, linewidth=0)
    cases.scatter(x[~active], y[~active], s=9, color="#c4c4c4")
    cases.scatter(x[active], y[active], s=9, color=_COLOUR)
    prices = np.linspace(density.low, density.high, 200)[1:-1]
    side.plot(density.density(prices), prices, color=_COLOUR)
    for axes in (cases, side):
        for limit in (density.low, density.high):
            axes.axhline(float(limit), color="black", linestyle="--", linewidth=0.8)
    plots.label(top, "Figure 1. The kernel around the new value", y="weight")
    plots.label(
        cases, f"The {active.sum()} active cases, and their limits", f"price a day earlier ({unit})", f"price ({unit})"
    )
    return plots.label(side, "The forecast", "density")


def _box(axes: Axes, x: float, y: float, text: str, colour: str = "#e8e8e8") -> None:
    box = {"boxstyle": "round,pad=0.5", "fc": colour, "ec": "none"}
    axes.text(x, y, text, ha="center", va="center", fontsize=9.5, bbox=box)


def _arrow(axes: Axes, *corners: tuple[float, float], text: str = "") -> None:
    axes.plot(*zip(*corners[:-1]), color="black", linewidth=1)
    axes.annotate("", corners[-1], corners[-2], arrowprops={"arrowstyle": "->", "shrinkA": 0, "shrinkB": 0})
    (x0, y0), (x1, y1) = corners[:2]
    beside_the_line = (x0 + x1) / 2 + 0.2 * (x0 == x1), (y0 + y1) / 2 + 0.14 * (y0 == y1)
    axes.text(*beside_the_line, text, ha="center", va="center", fontsize=9)


def flow_chart() -> Figure:
    """Figure 2: the six stages of the calibration."""
    stages = [
        "1. Set each bandwidth to a tenth of its variable's range",
        "2. Activate the cases within reach of the new one",
        "3. Are enough cases active?",
        "4. Mark the closest of them for validation",
        "5. Fit a Beta density to all active cases",
        "6. Has the RI of the marked cases improved?",
    ]
    axes = plots.panels(height=4.8)[1][0]
    for number, stage in enumerate(stages):
        _box(axes, 0, -number, stage)
        _arrow(axes, (0, -number - 0.27), (0, -number - 0.72), text={2: "yes", 5: "no"}.get(number, ""))
    _box(axes, 0, -6, "The best density so far is the forecast", "#f3dde7")
    _box(axes, -3.6, -2, "widen all\nbandwidths")
    _arrow(axes, (-1.2, -2), (-3, -2), text="no")
    _arrow(axes, (-3.6, -1.6), (-3.6, -1), (-2.05, -1))
    _box(axes, 3.6, -5, "narrow all\nbandwidths")
    _arrow(axes, (1.85, -5), (3, -5), text="yes")
    _arrow(axes, (3.6, -4.6), (3.6, -1), (2.05, -1))
    axes.set(xlim=(-4.8, 4.8), ylim=(-6.4, 0.4))
    axes.set_axis_off()
    return plots.label(axes, "Figure 2. How the bandwidths are calibrated, afresh for every hour that is forecast")


def worked_densities(study: Study, forecast: Densities) -> Figure:
    """Figure 4."""
    places = worked_hours(study)
    density, actual = forecast.density[places], forecast.actual[places]
    prices = np.linspace(density.low.min(), density.high.max(), 400)[1:-1]
    curves = pd.DataFrame(density.density(prices[:, None]), prices, places.index)
    title = "Figure 4. The three densities; the dots mark the prices that came"
    figure = plots.lines(curves, title, f"price ({study.market.unit})", "density")
    for line, price, height in zip(list(figure.axes[0].lines), actual, density.density(actual)):
        figure.axes[0].plot(price, height, "o", color=line.get_color(), clip_on=False)
    # A density with a parameter under 1 has no highest point, and would flatten the others.
    top = min(curves.max(axis=None), 2 * np.nanmax(density.density(density.mean)))
    figure.axes[0].set_ylim(0, 1.05 * np.nanmax([top, *density.density(actual)]))
    return figure


def two_weeks(study: Study, forecast: Densities) -> Figure:
    """Figures 5 and 6: weeks 22 and 42, with intervals."""
    times = study.market.series().index[np.repeat(study.split.test, 24)]
    figure, axes = plots.panels(2, height=2.8)
    for number, panel, week in zip((5, 6), axes, (22, 42)):
        hours = hours_of_week(study, week)
        density = forecast.density[hours]
        frame = pd.DataFrame(density.quantiles([0.05, 0.25, 0.75, 0.95]), times[hours], ["q05", "q25", "q75", "q95"])
        frame = frame.assign(actual=forecast.actual[hours], forecast=density.mean)
        title = f"Figure {number}. The test week from {frame.index[0]:%Y-%m-%d}"
        plots.fan(frame, title, study.market.unit, name="the density's mean", axes=panel)
    return figure


def families(splits: Mapping[str, pd.DataFrame], unit: str) -> Figure:
    """Figure 8: MAE and RI as families of variables are added, in each split."""
    figure, (left, right) = plots.panels(2, columns=2, height=3.8, title="Figure 8. Adding one family after another")
    for axes, score, title, scale in ((left, "MAE", "Error", unit), (right, "RI", "Reliability", "%")):
        plots.bars({name: table[score] for name, table in splits.items()}, title, f"{score} ({scale})", axes=axes)
    return figure


def steps(in_error: pd.DataFrame, in_reliability: pd.DataFrame, title: str) -> Figure:
    """What each family gains on the one before, with intervals."""
    top, bottom = plots.panels(2, height=1.1 + 0.33 * len(in_error))[1]
    plots.intervals(in_error, title, "gain in MAE (%), with its 95 % interval", axes=top)
    return plots.intervals(in_reliability, title, "rise in RI (points), with its 95 % interval", axes=bottom)


def gains(table: pd.DataFrame) -> Figure:
    """What further inputs gain here, with intervals, and the gain that the paper's `printed` errors give."""
    axes = plots.panels(height=3.6)[1][0]
    by_inputs = table.rename(lambda inputs: inputs.partition(" (")[0])
    title = "How much each kind of input lowers the error, here and in the paper"
    plots.intervals(by_inputs, title, "gain in MAE (%), with our 95 % interval", axes=axes)
    just_above = np.arange(len(table)) - 0.22
    axes.plot(table["printed"], just_above, "D", color="black", fillstyle="none", label="as printed")
    return plots.label(axes, "", axes.get_xlabel())
