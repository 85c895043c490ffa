"""The pictures of the Peshkov notebook."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from epflib import plots
from epflib.book.papers.peshkov.experiment import (
    ADAPTIVE,
    AVERAGE,
    EXPERTS,
    FAIR_ADAPTIVE,
    OPERA,
    TEST_DAY,
    TRAINING,
    YESTERDAY,
    Trial,
)
from epflib.models.solvers.aggregation import TIMINGS, aggregate

# Warm colours look ahead, and blue is fair.
TIMING_COLOURS = {"as printed": "#CC3311", "one hour late": "#EE99AA", "day-ahead": "#0072B2"}


def training_and_test(trial: Trial, unit: str) -> Figure:
    hours = trial.frame()[["actual", *EXPERTS]]
    figure = plots.lines(hours, "The training part and, in grey, the test day", y=unit, linewidth=0.9)
    figure.axes[0].axvspan(hours.index[-24], hours.index[-1], color="grey", alpha=0.2, linewidth=0)
    return figure


def variance_of_a_mix() -> Figure:
    """Eq. 5 for errors with standard deviations 1 and 1.3."""
    w = np.linspace(0, 1, 101)
    first, second = w * 1.0, (1 - w) * 1.3
    curves = {f"correlation {rho:g}": first**2 + second**2 + 2 * rho * first * second for rho in (0.9, 0.5, 0, -0.5)}
    title = "Eq. 5: mixing two forecasts whose errors have the variances 1 and 1.69"
    return plots.lines(pd.DataFrame(curves, w), title, "weight w of the better forecast", "variance of the mix's error")


def weights(trial: Trial, unit: str, smoothing: float) -> Figure:
    """The experts' errors over the last four days, and the weight that the adaptive rule derives from them."""
    hours = trial.frame()
    used = aggregate(trial.said, trial.actual, "adaptive", timing="one hour late", smoothing=smoothing)[1]
    top, bottom = plots.panels(2, height=2.2)[1]
    plots.lines(
        hours[EXPERTS].sub(hours["actual"], axis=0).abs()[-96:], "The experts' absolute errors", y=unit, axes=top
    )
    bottom.set(ylim=(0, 1))
    share = pd.Series(used[:, 0], hours.index, name="ETS")[-96:]
    return plots.lines(share, f"The weight of ETS at smoothing factor {smoothing}", y="weight", axes=bottom)


def smoothing_errors(trial: Trial, unit: str) -> Figure:
    figure, axes = plots.panels(2, columns=2, height=4)
    for panel, (name, part) in zip(axes, {"the training part": TRAINING, "the test day": TEST_DAY}.items()):
        curves = {timing: trial.errors_by_smoothing(timing, part) for timing in TIMINGS}
        labels = f"The adaptive rule on {name}", "smoothing factor", f"RMSE ({unit})"
        plots.lines(curves, *labels, axes=panel, xscale="log", colours=list(TIMING_COLOURS.values()))
    return figure


def single_day(trial: Trial, unit: str) -> Figure:
    """Figure 1, with the fair timing added."""
    hours = trial.frame()[TEST_DAY].reset_index(drop=True)
    axes = plots.panels(height=3.8)[1][0]
    plots.lines(hours[EXPERTS], "", axes=axes, linestyle=":")
    curves, colours = hours[["actual", ADAPTIVE, OPERA, FAIR_ADAPTIVE]], ["black", *TIMING_COLOURS.values()]
    title = f"Figure 1. The test day, {trial.day:%Y-%m-%d}"
    return plots.lines(curves, title, "hour", unit, axes=axes, colours=colours)


def timings(losses: pd.DataFrame, unit: str) -> Figure:
    """Each rule's mean error at each timing, beside the forecasts that need no weights."""
    mae, axes = losses.mean(), plots.panels(height=4.2)[1][0]
    groups = {"needs no weights": ("#999999", [YESTERDAY, *EXPERTS, AVERAGE])}
    for timing in reversed(TIMINGS):
        kind = f"{timing}: {'fair' if timing == 'day-ahead' else 'looks ahead'}"
        groups[kind] = TIMING_COLOURS[timing], [f"the adaptive rule, {timing}", f"OPERA, {timing}"]
    for kind, (colour, names) in groups.items():
        axes.bar_label(axes.barh(names, mae[names], color=colour, label=kind), fmt="%.1f", padding=3, fontsize=9)
    axes.invert_yaxis()
    axes.margins(x=0.1)
    axes.grid(False, axis="y")
    return plots.label(axes, f"The error over {len(losses)} test days", f"MAE ({unit})")
