"""The markets that the notebook's `data` stands for, and the years that each can test."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from epflib.data.catalog import CATALOG, load_dataset
from epflib.data.market import Market
from epflib.errors import EpfError


def each_market(data: Any) -> list[Any]:
    """A data set, a folder, a DataFrame or an inner list is a market of its own. Loose files together are one."""
    entries = list(data) if isinstance(data, list | tuple) else [data]
    loose = [e for e in entries if isinstance(e, str | Path) and e not in CATALOG and not Path(e).expanduser().is_dir()]
    return [entry for entry in entries if not any(entry is file for file in loose)] + ([loose] if loose else [])


@dataclass(frozen=True)
class MarketYear:
    """A test year, with the market's hourly prices up to its end, and any `earlier` ones from another data set."""

    market: Market
    year: int
    earlier: Market | None = None

    @property
    def days(self) -> pd.DatetimeIndex:
        return self.market.days[self.market.days.year == self.year]

    @property
    def prices_alone(self) -> Market:
        """For the models that use no driver, since each day's history copies them all."""
        return replace(self.market, drivers={})

    @property
    def all_prices(self) -> Market:
        """The same, after the earlier prices."""
        if not self.earlier:
            return self.prices_alone
        return replace(
            self.prices_alone,
            days=self.earlier.days.append(self.market.days),
            prices=np.vstack([self.earlier.prices, self.market.prices]),
            observed=np.vstack([self.earlier.observed, self.market.observed]),
        )


def _named_apart(markets: Sequence[Market]) -> list[Market]:
    """Results are kept by a market's name, which two DataFrames or folders may share. Those get a number."""
    names = [market.name for market in markets]
    return [
        replace(market, name=f"{market.name} {place}") if names.count(market.name) > 1 else market
        for place, market in enumerate(markets, start=1)
    ]


def _earlier(market: Market) -> Market | None:
    """The years of a `recent-*` zone before 2022, where the catalog has them."""
    name = market.name.replace("recent-", "europe-")
    if name == market.name or name not in CATALOG:
        return None
    return load_dataset(name).between("2015-01-01", market.days[0] - pd.Timedelta(days=1))


def market_years(
    markets: Sequence[Market], years: Sequence[int], bundled: Sequence[int] = (2018, 2020, 2022)
) -> list[MarketYear]:
    """Each market with each year that it can test: a whole one after another.

    Without `years`, those are the last three, or the years `bundled` of the Dutch prices.
    """
    cases = []
    for market in (market.hourly() for market in _named_apart(markets)):
        whole = pd.Series(market.complete, market.days).groupby(market.days.year).agg(["all", "size"])
        present = whole.index[whole["all"] & (whole["size"] >= 360)]
        testable = [
            int(year) for year in present if year - 1 in present and market.last_day >= pd.Timestamp(year, 12, 31)
        ]
        chosen = list(years) or (list(bundled) if market.name == "nl" else testable[-3:])
        if not chosen or not set(chosen) <= set(testable):
            raise EpfError(
                f"A test year needs whole prices for itself and the calendar year before. For {market.name} that "
                f"leaves: {', '.join(map(str, testable)) or 'none'}. "
                "Choose years among those, or give a longer history."
            )
        cases += [
            MarketYear(market.between(market.days[0], f"{year}-12-31"), year, _earlier(market)) for year in chosen
        ]
    return cases
