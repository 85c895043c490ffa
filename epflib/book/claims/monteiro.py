"""The claims of Monteiro et al. 2018."""

import numpy as np
import pandas as pd

from epflib.book.claims.verdicts import Claim, Comparison, Report, beside, listed
from epflib.book.printed import printed, stored

NAME, OWN, LATER = "04_monteiro2018", "spain-2011-2013", "spain-2015-2018"
_FAMILIES = ["PPFM3", "PPFM6", "PPFM10", "PPFM14", "PPFM23"]


def judge() -> Report:
    theirs = printed(NAME, "table2")[["MAE", "RI"]]
    own, later = stored(NAME, OWN, "table2"), stored(NAME, LATER, "table2")
    off = 100 * (own["MAE"] / theirs["MAE"] - 1).dropna().abs()
    benchmark, hours = stored(NAME, OWN, "benchmark"), stored(NAME, OWN, "hours")["value"]
    families, steps = later.loc[_FAMILIES], -later.loc[_FAMILIES, "MAE"].diff().dropna()
    their_three, our_three = printed(NAME, "table3"), stored(NAME, OWN, "table3")
    stated = pd.to_datetime(their_three.loc["stated time"]).to_numpy()
    their_three = their_three.drop("stated time").astype(float)
    prices = ["price a day earlier", "actual"]
    same_prices = np.allclose(their_three.loc[prices], our_three.loc[prices], atol=0.011)
    days_later = (pd.to_datetime(our_three.columns) - stated).days

    def table(ours: pd.DataFrame) -> pd.DataFrame:
        return beside(theirs, ours).join(ours[["MAE, causal", "RI, causal", "stand-ins"]])

    claims = [
        Claim("The MAE of PPFM1-8 is as printed (within 7 %)", off.max() < 7, f"At most {off.max():.1f} % off."),
        Claim(
            "Their Reliability Indicator is 75 to 83 % (give or take 5 points)",
            own["RI"].between(70, 88).all(),
            f"By eq. 13 it is {own['RI'].min():.0f} to {own['RI'].max():.0f} %.",
        ),
        Claim(
            "Each family of variables lowers the MAE (2015-2018)",
            (steps > 0).all(),
            f"MAE: {listed(families['MAE'])}.",
        ),
        Claim(
            "Prices and weather bring the two largest gains (2015-2018)",
            set(steps.nlargest(2).index) == {"PPFM6", "PPFM14"},
            f"Gain at each step: {listed(steps)}.",
        ),
        Claim(
            "PPFM23 has the lowest MAE (2015-2018)",
            later["MAE"].idxmin() == "PPFM23",
            f"The lowest is {later['MAE'].idxmin()}'s; in the causal split, {later['MAE, causal'].idxmin()}'s.",
        ),
        Claim(
            "More variables make the forecast more reliable (2015-2018)",
            families["RI"].iloc[-1] > families["RI"].iloc[0],
            f"RI: {listed(families['RI'], 0)}.",
        ),
        Claim(
            "Table 3 gives the dates of the hours forecast",
            same_prices and (days_later == 0).all(),
            f"Its six prices {'match' if same_prices else 'do not match'} hours {days_later.max()} day later.",
        ),
        Claim("There are 13,512 training hours", hours["training"] == 13512, f"The dates give {hours['training']:,}."),
        Claim("The printed errors of PPFM9-23", None, "Iberian forecasts for 2012-2013 are not to be had."),
    ]
    digits = {"RI, printed": 1, "RI, ours": 1, "RI, causal": 1, "coverage 90": 1, "RI": 1}
    return Report(
        "the same prices and weeks (8 of 23 models)",
        "PPFM1-8 run on the paper's own prices and weeks, in EUR/MWh, with Spanish demand for Iberian. All 23 run on "
        "Spain 2015-2018, where observed weather and a late wind forecast stand in for forecasts.",
        ("MAE of PPFM6 (EUR/MWh)", theirs.loc["PPFM6", "MAE"], own.loc["PPFM6", "MAE"]),
        f"Without look-ahead its MAE is {own.loc['PPFM6', 'MAE, causal']:.2f}; yesterday's price has "
        f"{benchmark['MAE'].iloc[0]:.2f}.",
        [
            Comparison("Table 2 on the paper's prices and weeks", table(own), digits),
            Comparison("Table 2 on Spain 2015-2018: other years, so compare the order", table(later), digits),
            Comparison(
                "Table 3: printed for PPFM23; ours for PPFM7, on the hours a day after the stated ones",
                beside(their_three, our_three.set_axis(their_three.columns, axis=1)),
            ),
            Comparison(
                "Not in the paper: a benchmark and the pinball loss, on its prices and weeks", benchmark, digits
            ),
        ],
        claims,
    )
