"""The pictures of the Dudek notebook."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from epflib import plots
from epflib.book.papers.dudek.experiment import KERNEL, WEEKDAY_NAIVE, usual_reach
from epflib.data.market import Market
from epflib.distributions import LEVELS
from epflib.models.nadaraya_watson import NadarayaWatson, construction_pairs, kernel_weights
from epflib.results import Forecast

_WEEK = ["Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday", "Monday"]


def decomposition(components: pd.DataFrame, unit: str) -> Figure:
    """Figure 2."""
    figure, (shape, trend, rest) = plots.panels(3, height=1.8, title="Figure 2. The price as a sum of three parts")
    plots.lines(components["daily shape"][:168], "The daily shape, shown for one week", y=unit, axes=shape)
    plots.lines(components["trend"], "The trend", y=unit, axes=trend)
    plots.lines(components["remainder"], "The remainder", y=unit, axes=rest)
    return figure


def similar_days(market: Market, day: pd.Timestamp, a: float) -> Figure:
    """The earlier days that count most in the forecast of `day`, each as dark as its weight."""
    history = market.history(day)
    (before, after), today = construction_pairs(history), history.prices[-1]
    weights = kernel_weights(before, today, np.array([a]))[0]
    left, right = plots.panels(2, columns=2, height=4)[1]
    right.sharey(left)
    for axes, profiles, name in ((left, before, "similar days"), (right, after, "the days after them")):
        for k in np.argsort(weights)[-25:]:
            (line,) = axes.plot(profiles[k], color="grey", alpha=weights[k] / weights.max(), linewidth=0.8)
        line.set_label(f"{name}, darker with more weight")
    shown = np.concatenate([today, market.profiles().loc[day]])
    margin = 0.6 * np.ptp(shown) + 1  # one far spike would otherwise flatten all the rest
    left.set_ylim(shown.min() - margin, shown.max() + margin)
    plots.lines({"today": today}, f"Today and its like, at a = {a:g}", "hour", market.unit, axes=left, color="black")
    curves = {"tomorrow": market.profiles().loc[day], "the forecast: their weighted mean": weights @ after}
    colours = ["black", plots.COLOURS["nadaraya-watson"]]
    return plots.lines(curves, "One day later", "hour", market.unit, axes=right, colours=colours)


def tuning_curve(model: NadarayaWatson, unit: str) -> Figure:
    """The error on the tuning days for each bandwidth factor."""
    measure = "MAPE (%)" if model.criterion_ == "MAPE" else f"MAE ({unit})"
    curve = pd.Series(model.errors_, model.factors_, name=KERNEL)
    return plots.lines(curve, "The error on the tuning days", "bandwidth factor a", measure)


def corrections(model: NadarayaWatson, unit: str) -> Figure:
    """Figure 3 and 5: the residuals of the tuning days, and their quantiles."""
    left, right = plots.panels(2, columns=2)[1]
    residual = f"price minus forecast ({unit})"
    title = "Figure 3. The middle 99 % of the residuals"
    plots.histograms({KERNEL: model.residuals_.ravel()}, title, residual, axes=left)
    shares = pd.Series(LEVELS, model.offsets_, name=KERNEL)
    return plots.lines(
        shares, "Figure 5. The 99 quantiles of the residuals", residual, "share of residuals below", axes=right
    )


def residuals_side_by_side(residuals: Mapping[str, pd.Series], unit: str) -> Figure:
    """Figure 7: a histogram for each model under the outline of the kernel model's, and what lies beyond its ends."""
    figure, panels = plots.panels(len(residuals), columns=2, height=2.3, title="Figure 7. Test residuals")
    reach = usual_reach(residuals)
    edges = np.linspace(-reach, reach, 41)
    shares = {name: 100 * np.histogram(values, edges)[0] / len(values) for name, values in residuals.items()}
    for axes, name in zip(panels, shares):
        axes.stairs(shares[name], edges, fill=True, color=plots.colour_of(name), alpha=0.6)
        axes.stairs(shares[KERNEL], edges, color="black", linewidth=0.9)
        for side, place, sign in (("left", 0.01, -1), ("right", 0.99, 1)):
            beyond = residuals[name][sign * residuals[name] > reach]
            axes.text(place, 0.97, _off_the_axis(beyond, side), transform=axes.transAxes, ha=side, va="top", size=8.5)
        axes.set_ylim(0, 1.05 * np.max(list(shares.values())))
        plots.label(axes, name, f"price minus forecast ({unit})", "share of hours (%)")
    return figure


def _off_the_axis(residuals: pd.Series, side: str) -> str:
    if residuals.empty:
        return ""
    hours = "1 hour" if len(residuals) == 1 else f"{len(residuals)} hours"
    return f"{hours} further {side},\nas far as {max(residuals, key=abs):,.0f}"


def errors_by_weekday(losses: pd.DataFrame, measure: str, unit: str) -> Figure:
    """The mean error of the kernel model, ETS and the weekday naive forecast on each day of the week."""
    means = losses[[KERNEL, "ETS", WEEKDAY_NAIVE]].groupby(losses.index.day_name()).mean().reindex(_WEEK)
    axes = plots.panels()[1][0]
    axes.axvspan(_WEEK.index("Saturday") - 0.5, len(_WEEK) - 0.5, color="#f0f0f0", zorder=0, label="unlike their eves")
    axes.set_ylim(0, 1.05 * means.max(axis=None))
    title, error = "The error on each day of the week", "MAPE (%)" if measure == "MAPE" else f"MAE ({unit})"
    colours = [plots.COLOURS[name] for name in ("nadaraya-watson", "ets", "naive")]
    figure = plots.lines(means.reset_index(drop=True), title, y=error, axes=axes, colours=colours, marker="o")
    axes.set_xticks(range(len(_WEEK)), _WEEK)
    return figure


def quantiles_of_a_day(result: Forecast, day: pd.Timestamp) -> Figure:
    """Figure 4."""
    one_day = result.on(pd.DatetimeIndex([day]))
    assert one_day.quantiles is not None
    axes = plots.panels()[1][0]
    quantiles = axes.plot(one_day.quantiles[0], color=plots.COLOURS["nadaraya-watson"], alpha=0.3, linewidth=0.6)
    quantiles[0].set_label("its 99 quantiles")
    curves = {"actual": one_day.actual[0], KERNEL: one_day.point[0]}
    title = f"Figure 4. The forecast for {day:%Y-%m-%d}"
    return plots.lines(curves, title, "hour", result.market.unit, axes=axes, linewidth=2)


def first_week(results: Mapping[str, Forecast]) -> Figure:
    """Figure 6: the kernel model's intervals, and the point forecasts of ARIMA and ETS."""
    kernel, axes = results[KERNEL], plots.panels(height=3.8)[1][0]
    week = kernel.days[:7]
    rivals = {name: results[name].on(week).to_frame()["forecast"] for name in ("ARIMA", "ETS")}
    plots.lines(rivals, "", axes=axes, linewidth=1)
    title = "Figure 6. The first test week"
    return plots.fan(kernel.on(week).to_frame(), title, kernel.market.unit, name=KERNEL, axes=axes)
