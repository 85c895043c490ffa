"""Markets and forecasts as text and as CSV."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from epflib.data.calendars import is_holiday
from epflib.data.converted import heading_for
from epflib.data.grid import DAY_MINUTES, wall_minutes
from epflib.data.history import Driver
from epflib.data.loading import load
from epflib.data.market import Market, timings_of, whole_table
from epflib.data.roles import recognised
from epflib.data.timetable import EXAA, auction_of_driver
from epflib.data.units import CURRENCIES, currency_of, decimals_for
from epflib.errors import WARNING, DataWarning, EpfError, warning
from epflib.files import atomic

if TYPE_CHECKING:  # it imports the models, for which `epf inspect` should not wait
    from epflib.results import Forecast

_OPENING = ("Source:", "Format:", "Series:")
_DAYS_NAMED = 3
_RENAME = "Its name suggests a bidding zone that the data did not, so give it another."


def describe(market: Market) -> list[str]:
    """What was read: unit, zone, holidays, span, first and last values, drivers, gaps, repairs and warnings."""
    prices = market.table["price"].dropna()
    first, last = iso_times(prices.index[[0, -1]])
    decimals = decimals_for(prices)
    roles = {name: role for role, names in recognised(market).items() for name in names}
    return [
        f"Data: {market.name}.",
        *(note for note in market.notes if note.startswith(_OPENING)),
        _unit_line(market.unit),
        *([f"Bidding zone: {market.zone}."] if market.zone else []),
        f"Zone: {market.tz or 'not stated; times are taken as they are written'}.",
        f"Holidays: {market.country or 'those common to Europe; see --country'}.",
        f"Period length: {DAY_MINUTES // market.periods} minutes.",
        f"Span: {first} to {last}, {len(prices)} prices, {market.complete.sum()} complete days.",
        f"First price: {_price_with_period(prices, 0)}.",
        f"Last price: {_price_with_period(prices, -1)}.",
        f"Prices: mean {prices.mean():.{decimals}f}, from {prices.min():.{decimals}f} to {prices.max():.{decimals}f}; "
        f"{(prices <= 0).sum()} are zero or negative.",
        *(_driver_line(market, name, roles.get(name, name)) for name in market.drivers if name not in market.early),
        *(_early_line(market, name) for name in market.early),
        *_gap_lines(market),
        *(note for note in market.notes if not note.startswith((*_OPENING, WARNING))),
        *(note for note in market.notes if note.startswith(WARNING)),
    ]


def _unit_line(unit: str) -> str:
    if unit in CURRENCIES.values():
        return f"Unit: {unit}; the data does not say for how much energy."
    return f"Unit: {unit}."


def _price_with_period(prices: pd.Series, position: int) -> str:
    """Each day has its own period length, as in `build_market`: a history may turn from hours to quarter-hours."""
    day, minute = np.divmod(wall_minutes(prices.index), DAY_MINUTES)
    length = np.gcd.reduce([60, *minute[day == day[position]]])
    start = prices.index[position]
    begins, ends = iso_times(pd.DatetimeIndex([start, start + pd.Timedelta(minutes=length)]))
    return f"{_in_full(prices.iloc[position])}, from {begins} to {ends}"


def _first_value(market: Market, name: str) -> list[str]:
    """As it was read. A series that was added in Python has no real periods, and so has none."""
    tables = [table for table in (market.table, market._early_table) if table is not None and name in table]
    if not tables:
        return []
    values = tables[0][name].dropna()
    values = values[values.index.tz_localize(None).normalize().isin(market.days)]
    if values.empty:
        return []
    return [f"first value {_in_full(values.iloc[0])} at {iso_times(values.index[:1])[0]}"]


def _in_full(value: float) -> str:
    """With the digits that a file would have, so that a search of the file finds it."""
    return np.format_float_positional(value, precision=10, fractional=False, trim="-")


def _driver_line(market: Market, name: str, role: str) -> str:
    driver = market.drivers[name]
    lacking = (np.isnan(driver.values).any(axis=1) & market.complete).sum()
    facts = [
        _when_known(driver),
        *([f"recognised as {role}"] if role != name else []),
        *([f"missing on {lacking} of the {market.complete.sum()} days"] if lacking else []),
        *_first_value(market, name),
    ]
    return f"Driver {name!r}: {'; '.join(facts)}."


def _when_known(driver: Driver) -> str:
    if driver.stand_in:
        return "an outcome standing in for a forecast"
    if driver.lag > 0:
        return f"{'a late forecast' if driver.late else 'an outcome'}, known up to {driver.lag} days before delivery"
    late = ", but taken as late, since in Europe such forecasts are due after the auction"
    return f"known a day ahead{late if driver.late else ''}"


def _early_line(market: Market, name: str) -> str:
    early = auction_of_driver(name)
    whose = f"the {early.title} auction closes at {early.closes} Central European time, " if early else ""
    otherwise = ", and an outcome without it" if name in market.drivers else ""
    facts = [f"{whose}before the market's own", f"used with --before-auction{otherwise}", *_first_value(market, name)]
    return f"Price {name!r}: {'; '.join(facts)}."


def _gap_lines(market: Market) -> list[str]:
    """The days that a driver lacks between its first and its last; the notes tell of gaps in the prices."""
    lines = []
    for name, driver in (market.drivers | market.early).items():
        whole = pd.Series(np.isfinite(driver.values).all(axis=1), market.days)
        lacking = market.days[~whole & whole.cummax() & whole[::-1].cummax()[::-1]]
        if len(lacking):
            latest = ", ".join(lacking[-_DAYS_NAMED:].strftime("%Y-%m-%d"))
            earlier = f" and {len(lacking) - _DAYS_NAMED} earlier days" if len(lacking) > _DAYS_NAMED else ""
            lines.append(f"Gaps: {name!r} lacks {latest}{earlier}. Such days are forecast without it.")
    return lines if lines or any("gaps:" in note for note in market.notes) else ["Gaps: none."]


def score_lines(result: "Forecast") -> list[str]:
    """A backtest's scores, one a line, with their units."""
    unit = result.market.unit
    units = {"MAE": unit, "RMSE": unit, "rMAE": "against the price a week earlier", "pinball": unit, "CRPS": unit}
    decimals = decimals_for(result.market.prices) + 1
    span = f"{result.days[0]:%Y-%m-%d} to {result.days[-1]:%Y-%m-%d}"
    lines = [f"{result.name} on {result.market.name}: {len(result.days)} days, {span}"]
    for name, value in result.scores().items():
        why = "the price a week earlier is exact or unknown" if name == "rMAE" else "a price is zero"
        digits = decimals if units.get(name) == unit else 3
        figure = f"{'n/a':>9} ({why})" if np.isnan(value) else f"{value:9.{digits}f} {units.get(name, '%')}"
        lines.append(f"{name:<12}{figure}")
    if result.quantiles is not None:
        crps = result.decile_crps()
        lines.append(f"{'CRPS deciles':<12}{crps:9.{decimals}f} {unit}, from nine quantiles in place of 99")
    lines.append(_battery_line(result))
    if (result.actual < 0).any():
        lines.append("Some prices are negative, so percentage errors mislead. Go by MAE and rMAE.")
    return lines


def _battery_line(result: "Forecast") -> str:
    """The battery holds as much energy as a price is for, so on prices per kWh it earns small sums."""
    unit, digits = result.market.unit, decimals_for(result.market.prices) - 2
    profit, most, share = result.battery_scores()
    size = " for each kWh that it holds" if unit.endswith("/kWh") else ""
    of_most = f", {share:.1f} % of perfect foresight's {most:.{digits}f}" if most else ""
    return f"{'battery':<12}{profit:9.{digits}f} {currency_of(unit)}{size}{of_most}"


def convert(market: Market, path: str | Path) -> list[str]:
    """Write the real periods, with nothing filled in, under headings that tell when each driver is known."""
    table = whole_table(market)
    write_csv(table.rename(columns={name: heading_for(name, t) for name, t in timings_of(market).items()}), path)
    return [f"Wrote {len(table)} rows to {path}.", *map(warning, _not_kept(market, path))]


def _not_kept(market: Market, path: str | Path) -> list[str]:
    """Read the file back, and say where models would be handed something else."""
    try:
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            back = load(Path(path))
    except EpfError as error:
        return [f"Reading it back will need an option. {error}"]
    lost = []
    if not back.profiles()[back.complete].round(6).equals(market.profiles()[market.complete].round(6)):
        remedy = f"Read it with --tz {market.tz}." if market.tz else _RENAME
        lost.append(f"{path} does not tell where the days are cut. {remedy}")
    if changed := [name for name, timing in timings_of(market).items() if timings_of(back).get(name) != timing]:
        lost.append(f"{path} does not keep when these are known: {', '.join(changed)}. Give the original files.")
    if (is_holiday(market.days, market.country) != is_holiday(market.days, back.country)).any():
        remedy = f"Read it with --country {market.country}." if market.country else _RENAME
        lost.append(f"{path} does not keep the holidays. {remedy}")
    if _is_exaas(market) and not _is_exaas(back):
        lost.append(
            f"{path} does not say that its prices are EXAA's, so beside it a Swiss price or a forecast could pass "
            "for early. Put EXAA in its name."
        )
    return lost


def _is_exaas(market: Market) -> bool:
    return market._auction is not None and market._auction.closes == EXAA.closes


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
