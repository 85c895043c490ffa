"""Markets and forecasts as text and as CSV."""

from pathlib import Path

import numpy as np
import pandas as pd

from epflib.data.grid import DAY_MINUTES, wall_minutes
from epflib.data.history import Driver
from epflib.data.market import Market
from epflib.files import atomic
from epflib.results import Forecast


def describe(market: Market) -> list[str]:
    """What was read: span, period length, unit, zone, drivers, gaps and repairs."""
    prices = market.table["price"].dropna()
    first, last = iso_times(prices.index[[0, -1]])
    return [
        f"Data: {market.name}.",
        *(note for note in market.notes if note.startswith(("Source:", "Format:", "Series:"))),
        f"Unit: {market.unit}.",
        f"Zone: {market.tz or 'not stated; times are taken as they are written'}.",
        f"Period length: {DAY_MINUTES // market.periods} minutes.",
        f"Span: {first} to {last}, {len(prices)} prices, {market.complete.sum()} complete days.",
        f"Prices: mean {prices.mean():.2f}, from {prices.min():.2f} to {prices.max():.2f}; "
        f"{(prices <= 0).sum()} are zero or negative.",
        *(f"Driver {name!r}: {_when_known(driver)}." for name, driver in market.drivers.items()),
        *([] if any("gaps:" in note for note in market.notes) else ["Gaps: none."]),
        *(note for note in market.notes if not note.startswith(("Source:", "Format:", "Series:"))),
    ]


def _when_known(driver: Driver) -> str:
    known = "known a day ahead" if driver.lag == 0 else f"an outcome, known up to {driver.lag} days before delivery"
    return "an outcome standing in for a forecast" if driver.stand_in else known


def score_lines(result: Forecast) -> list[str]:
    """A backtest's scores, one a line, with their units."""
    unit = result.market.unit
    units = {"MAE": unit, "RMSE": unit, "rMAE": "against the price a week earlier", "pinball": unit, "CRPS": unit}
    span = f"{result.days[0]:%Y-%m-%d} to {result.days[-1]:%Y-%m-%d}"
    lines = [f"{result.name} on {result.market.name}: {len(result.days)} days, {span}"]
    for name, value in result.scores().items():
        why = "the price a week earlier is exact or unknown" if name == "rMAE" else "a price is zero"
        figure = f"{'n/a':>9} ({why})" if np.isnan(value) else f"{value:9.3f} {units.get(name, '%')}"
        lines.append(f"{name:<12}{figure}")
    if (result.actual < 0).any():
        lines.append("Some prices are negative, so percentage errors mislead. Go by MAE and rMAE.")
    return lines


def delivery_periods(market: Market) -> pd.DataFrame:
    """The real periods that have a price, and later ones that have a driver; nothing is filled in."""
    table = market.table
    return table[table["price"].notna() | (table.index > table["price"].last_valid_index())]


def iso_times(times: pd.DatetimeIndex) -> pd.Index:
    """ISO 8601 to the minute, with the offset where the zone is known."""
    wall = wall_minutes(times)
    text = pd.Index(np.datetime_as_string(wall.astype("datetime64[m]")), dtype=object)
    if times.tz is None:
        return text
    offsets = pd.Index(wall - wall_minutes(times.tz_convert("UTC")))
    return text + offsets.map({m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02d}:{abs(m) % 60:02d}" for m in set(offsets)})


def write_csv(table: pd.DataFrame, path: str | Path) -> None:
    """Write a table of periods atomically. A heading that a spreadsheet would run as a formula stays text."""
    headings = [f"'{name}" if name.startswith(("=", "+", "-", "@")) else name for name in table.columns]
    table = table.set_axis(iso_times(table.index)).set_axis(headings, axis=1)
    with atomic(path) as scratch:
        table.to_csv(scratch, index_label="time", lineterminator="\n", encoding="utf-8")
