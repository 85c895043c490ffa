"""What is compared, and under which protocols, which the prose calls set-ups.

A key names a comparison in the stored tables; its label may change.
"""

from typing import NamedTuple

ALL_YEARS = "all"
MAIN, DAILY = "main", "daily"
PROTOCOLS = {
    MAIN: "our main set-up",
    "split": "the paper's split, which looks ahead",
    "closest": "only the 50 closest cases",
    "closest, split": "the 50 closest cases, in the paper's split",
    "validated": "a linear model that may fall back to copying",
    "history": "all earlier years as history",
    DAILY: "ARIMA and ETS refitted daily",
}
_AS_PRINTED = "adaptive, paper's timing"
_LOOKING_AHEAD = ("split", "closest, split")


class Pair(NamedTuple):
    """Two of a market-year's forecasts. It is a gain if the `subject` has the lower error."""

    label: str
    subject: str
    rival: str
    section: str = ""  # of the paper, if this is its claim


FOOTNOTES = (
    "ARIMA and ETS are standard time-series models, and OPERA is a standard way to mix forecasts.\n"
    "* With the paper's look-ahead: the mix uses prices that a bidder does not yet have."
)
# What the authors claimed, and nothing else.
CONCLUSIONS = {
    "regression": Pair("Troncoso: regression beats the nearest neighbour", "regression", "neighbour", "section 4.1"),
    "wind and sun": Pair(
        "Hendricks: wind and sun help forecast the peak price", "grid, wind and sun", "grid, prices", "section 5"
    ),
    "sparse grid": Pair("Hendricks: the sparse grid beats linear models", "grid", "linear", "section 5"),
    "kernel, ARIMA": Pair("Dudek: the kernel model beats ARIMA", "kernel", "ARIMA", "section IV"),
    "kernel, ETS": Pair("Dudek: the kernel model beats ETS", "kernel", "ETS", "section IV"),
    "kernel, last week": Pair("Dudek: the kernel model beats last week's prices", "kernel", "last week", "section IV"),
    "prices": Pair("Monteiro: recent prices lower the error", "+ prices", "calendar", "section 5"),
    "demand": Pair("Monteiro: adding demand lowers the error", "+ demand", "+ prices", "section 5"),
    "mix, experts": Pair("Peshkov: mixing two models beats either*", _AS_PRINTED, "better expert", "section 5"),
    "mix, OPERA": Pair("Peshkov: the adaptive mix beats OPERA*", _AS_PRINTED, "opera, paper's timing", "section 5"),
}
# Each method's name, its forecast, and those of its two benchmarks on the same target.
METHODS = {
    "neighbour": ("Troncoso's neighbour", "neighbour", "previous working day", "lear"),
    "regression": ("Troncoso's regression", "regression", "previous working day", "lear"),
    "grid": ("Hendricks's sparse grid", "fullest grid", "previous peak", "lear's peak"),
    "kernel": ("Dudek's kernel model", "kernel", "yesterday", "lear"),
    "density": ("Monteiro's densities", "fullest density", "yesterday", "lear"),
    "mix": ("Peshkov's day-ahead mix", "adaptive", "yesterday", "lear"),
}
AGAINST_YESTERDAY = {
    f"{key} against yesterday": Pair(f"{name} against yesterday", own, naive)
    for key, (name, own, naive, _) in METHODS.items()
}
AGAINST_LEAR = {
    f"{key} against LEAR": Pair(f"{name} against LEAR", own, lear) for key, (name, own, _, lear) in METHODS.items()
}
RELATIVE = {
    "relative kernel": Pair("Relative kernel model against Dudek's", "relative kernel", "kernel"),
    "relative kernel, ARIMA": Pair("Relative kernel model against ARIMA", "relative kernel", "ARIMA"),
    "relative kernel, ETS": Pair("Relative kernel model against ETS", "relative kernel", "ETS"),
    "relative kernel, LEAR": Pair("Relative kernel model against LEAR", "relative kernel", "lear"),
    "relative neighbour": Pair("Relative neighbour against Troncoso's", "relative neighbour", "neighbour"),
    "regression, relative": Pair("Regression against the relative neighbour", "regression", "relative neighbour"),
}
DETAILS = {
    "grid, prices": Pair("Sparse grid against linear, on prices alone", "grid, prices", "linear, prices"),
    "grid, weather": Pair(
        "Sparse grid against linear, with wind and sun", "grid, wind and sun", "linear, wind and sun"
    ),
    "wind, grid": Pair("The wind forecast in Hendricks's sparse grid", "grid, wind", "grid, prices"),
    "sun, grid": Pair("The solar forecast on top of the wind forecast", "grid, wind and sun", "grid, wind"),
    "wind, density": Pair("The wind forecast in Monteiro's densities", "+ generation", "+ demand"),
}
DAY_AHEAD = {
    "fair mix, experts": Pair("Day-ahead mix against the better of its parts", "adaptive", "better expert"),
    "fair mix, OPERA": Pair("Day-ahead mix against OPERA", "adaptive", "opera"),
    "fair mix, average": Pair("Day-ahead mix against the plain average", "adaptive", "plain average"),
}
OUR_OWN = AGAINST_YESTERDAY | AGAINST_LEAR | RELATIVE | DAY_AHEAD | DETAILS
PAIRS = CONCLUSIONS | OUR_OWN


def protocols_of(key: str) -> list[str]:
    """A paper's look-ahead serves only to test its own claims."""
    return [protocol for protocol in PROTOCOLS if key in CONCLUSIONS or protocol not in _LOOKING_AHEAD]
