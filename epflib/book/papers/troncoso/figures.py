"""The pictures of the Troncoso notebook."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from epflib import plots
from epflib.book.papers.troncoso.experiment import EightMonths
from epflib.data.market import Market
from epflib.models.kwnn import KWNN, neighbour_forecast
from epflib.results import Forecast


def first_test_month(study: EightMonths) -> Figure:
    """Figure 1: the mean profile with its spread, and the days with the lowest and the highest peak."""
    days, unit = study.market.profiles().loc[study.months(3, 3)], study.market.unit
    peaks = days.max(axis=1)
    extremes = {f"{day:%d %B}": days.loc[day] for day in (peaks.idxmin(), peaks.idxmax())}
    left, right = plots.panels(2, columns=2, height=3.8)[1]
    summary = {"mean": days.mean(), "standard deviation": days.std()}
    plots.lines(summary, f"Figure 1a. Working days of {days.index[0]:%B %Y}", "hour", unit, axes=left)
    return plots.lines(extremes, "Figure 1b. The days with the lowest and the highest peak", "hour", unit, axes=right)


def neighbours(market: Market, day: pd.Timestamp, k: int) -> Figure:
    """The k days nearest to the day before `day`, the days that followed them, and the forecast."""
    prices = market.history(day).prices
    before, after, today = prices[:-1], prices[1:], prices[-1]
    squared = ((before - today) ** 2).sum(axis=1)
    nearest = squared.argsort(kind="stable")[:k]
    left, right = plots.panels(2, columns=2, height=4)[1]
    right.sharey(left)
    left.plot(before[nearest].T, color="grey", linewidth=0.7)[0].set_label("its neighbours")
    right.plot(after[nearest].T, color="grey", linewidth=0.7)[0].set_label("the days after the neighbours")
    plots.lines({"today": today}, f"Today, and its {k} nearest days", "hour", market.unit, axes=left, color="black")
    curves = {"tomorrow": market.profiles().loc[day], "the forecast": neighbour_forecast(squared, after, k)}
    colours = ["black", plots.COLOURS["kwnn"]]
    return plots.lines(curves, "One day later", "hour", market.unit, axes=right, colours=colours)


def correlations(study: EightMonths) -> Figure:
    """Figure 3a: the correlation of the price with that of each of the 120 working hours before."""
    prices = study.market.between(study.test[0], study.test[-1]).series().reset_index(drop=True)
    by_lag = pd.Series({lag: prices.autocorr(lag) for lag in range(1, 121)}, name="dynamic-regression")
    title = "Figure 3a. Correlation of the price with earlier prices"
    figure = plots.lines(by_lag, title, "lag (hours of working days)", "correlation")
    figure.axes[0].set_xticks(range(0, 121, 24))
    return figure


def convergence(evolved: Mapping[str, Forecast], unit: str) -> Figure:
    """The lowest tuning error in each generation, for each seed."""
    traces = pd.DataFrame({name: _neighbour(result).trace_ for name, result in evolved.items()})
    title = "The genetic algorithm's lowest error in the tuning month"
    return plots.lines(
        traces.rename(lambda n: n + 1), title, "generation", f"MAE ({unit})", xscale="log", linewidth=1.3
    )


def weighted_and_euclidean(weighted: Forecast, euclidean: Forecast) -> Figure:
    """Figure 2: the first test day on which the two distances pick different neighbours."""
    known = weighted.market.history(weighted.days[(weighted.point != euclidean.point).any(axis=1).argmax()])
    figure, axes = plots.panels(2, columns=2, height=4)
    axes[1].sharey(axes[0])
    titles = "Figure 2a. Evolved weights", "Figure 2b. Equal weights"
    for panel, title, result in zip(axes, titles, (weighted, euclidean)):
        nearest = ((known.prices[:-1] - known.prices[-1]) ** 2 @ _neighbour(result).weights_).argmin()
        curves = {
            f"today, {known.calendar[-2]:%d %B}": known.prices[-1],
            f"its nearest neighbour, {known.calendar[nearest]:%d %B}": known.prices[nearest],
        }
        plots.lines(curves, title, "hour", result.market.unit, axes=panel, colours=["black", plots.COLOURS["kwnn"]])
    weight_axes = axes[0].twinx()
    weight_axes.bar(range(24), _neighbour(weighted).weights_, color="grey", alpha=0.25)
    weight_axes.set(ylim=(0, 3), yticks=[0, 0.5, 1], ylabel="weight of the hour (bars)")
    return figure


def _neighbour(result: Forecast) -> KWNN:
    assert isinstance(result.model, KWNN)
    return result.model
