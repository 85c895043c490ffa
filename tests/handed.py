"""Compare what two markets hand to a model."""

import numpy as np

import epflib as epf
from epflib import reports


def converted(market, folder):
    """The market as it is read back from `epf convert`'s file."""
    reports.convert(market, folder / "converted.csv")
    return epf.load(folder / "converted.csv")


def assert_same_for_models(market, expected):
    assert market.days.equals(expected.days)
    np.testing.assert_allclose(market.prices, expected.prices)
    for ours, theirs in ((market.drivers, expected.drivers), (market.early, expected.early)):
        assert list(ours) == list(theirs)
        for name, driver in ours.items():
            assert vars(driver) | {"values": None} == vars(theirs[name]) | {"values": None}, name
            np.testing.assert_allclose(driver.values, theirs[name].values, err_msg=name)


def known_up_to(market, name):
    """How far a bidder has a driver."""
    driver = market.before_auction().drivers.get(name)
    return "never" if driver is None or not driver.is_forecast else ["tomorrow", "today"][driver.lag]
