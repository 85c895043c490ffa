"""Drivers under the names that the papers' notebooks look for."""

from dataclasses import replace

from epflib.data.market import Market


def with_standard_names(market: Market) -> Market:
    """The catalog's drivers have these names already."""
    if "offshore_wind_forecast" not in market.drivers:
        return market
    onshore, offshore = (market.drivers[name] for name in ("wind_forecast", "offshore_wind_forecast"))
    return replace(
        market, drivers=market.drivers | {"wind_forecast": replace(onshore, values=onshore.values + offshore.values)}
    )
