"""Drivers under the names that the papers' notebooks look for."""

from epflib.data.market import Market


def with_standard_names(market: Market) -> Market:
    """The catalog's drivers have these names already."""
    return market
