"""Whether a pooled verdict rests on one country. Only the stored gains are needed, and no forecast."""

import numpy as np
import pandas as pd

from epflib.book.claims.verdicts import above_zero
from epflib.book.comparing import GAIN, in_a_row
from epflib.book.europe.figures import IN_A_CONTEST
from epflib.book.europe.pairs import ALL_YEARS, CONCLUSIONS, MAIN, PAIRS

_COUNTRIES = {
    "be": "Belgium",
    "ch": "Switzerland",
    "de": "Germany",
    "dk": "Denmark",
    "es": "Spain",
    "fi": "Finland",
    "fr": "France",
    "nl": "the Netherlands",
    "no": "Norway",
    "pl": "Poland",
    "se": "Sweden",
}


def _log_ratio(gain: pd.Series) -> pd.Series:
    """The logarithm of a forecast's error over its rival's."""
    return (1 - gain / 100).clip(lower=1e-12).transform(np.log)


def _gain(log_ratio: pd.Series) -> pd.Series:
    return 100 * (1 - log_ratio.transform(np.exp))


def without_each_country(gains: pd.DataFrame, pooled: pd.DataFrame) -> pd.DataFrame:
    """A row for each pooled gain of the main set-up and each country, with all of that country's zones left out.

    The `value` is exact. `low` and `high` are not, since redrawing weeks would take the daily losses: they are
    the interval of all zones, moved along with the value. `turns` says whether the `verdict` is a new one.
    """
    keys = ["comparison", "year"]
    zones = gains.reset_index().astype({"year": str})
    zones["country"] = zones["market"].str.extract("-([a-z]+)", expand=False).map(_COUNTRIES)
    zones["log ratio"] = _log_ratio(zones["value"])
    zones = pd.concat([zones, zones.assign(year=ALL_YEARS)])

    by_country = zones.groupby([*keys, "country"])["log ratio"].agg(["sum", "size"])
    all_zones = by_country.groupby(keys).transform("sum")
    others = all_zones - by_country
    shift = others["sum"] / others["size"] - all_zones["sum"] / all_zones["size"]

    main = pooled[pooled["protocol"] == MAIN].drop(columns="protocol").astype({"year": str})
    table = main.reset_index().merge(shift.dropna().rename("shift").reset_index(), on=keys)
    table["value of all"] = table["value"]
    table["verdict of all"] = list(map(above_zero, table["low"], table["high"]))
    for column in ("value", "low", "high"):
        table[column] = _gain(_log_ratio(table[column]) + table["shift"])
    table["verdict"] = list(map(above_zero, table["low"], table["high"]))
    table["turns"] = table["verdict"] != table["verdict of all"]
    return table.set_index(keys)


def _years(year: str) -> str:
    return "2018, 2020 and 2022" if year == ALL_YEARS else year


def in_words(turned: pd.DataFrame) -> pd.DataFrame:
    """A row for each verdict that turns, with the country whose absence moves its gain the most."""
    cases: dict[tuple[str, str], list[dict]] = {}
    for case in turned.sort_values("shift", key=abs, ascending=False).reset_index().to_dict("records"):
        cases.setdefault((case["comparison"], case["year"]), []).append(case)

    rows = {}
    for key, year in sorted(cases, key=lambda cell: (list(PAIRS).index(cell[0]), cell[1])):
        first, *others = cases[key, year]
        words = {verdict: verdict for verdict in IN_A_CONTEST} if key in CONCLUSIONS else IN_A_CONTEST
        also = [
            other["country"] + ("" if other["verdict"] == first["verdict"] else " (the other way)") for other in others
        ]
        rows[f"{PAIRS[key].label}, in {_years(year)}"] = {
            "error with all zones": f"{GAIN.words(first['value of all'])}: {words[first['verdict of all']]}",
            "country left out": first["country"],
            "error without it": f"{GAIN.words(first['value'])}: {words[first['verdict']]}",
            "also turns without": in_a_row(sorted(also)) if also else "",
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def spans(left_out: pd.DataFrame) -> pd.DataFrame:
    """For each claim and year, the least and the greatest gain with one country left out."""
    claims = left_out[left_out.index.isin(list(CONCLUSIONS), level="comparison")]
    ends = claims.groupby(["comparison", "year"])["value"].agg(["min", "max"])
    table = pd.Series(map(GAIN.span, zip(ends["min"], ends["max"])), ends.index).unstack().loc[list(CONCLUSIONS)]
    return table.rename(index=lambda key: PAIRS[key].label, columns=_years).rename_axis(None)
