"""The tables of the Monteiro notebook, with the paper's labels put into words."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from epflib import scores
from epflib.book.comparing import estimates
from epflib.book.papers.monteiro.experiment import NAME, Densities, Study, papers_models, reliability_gain
from epflib.book.printed import printed
from epflib.distributions import LEVELS, BetaDistribution
from epflib.significance import gain

TOGETHER = "all together"
QUANTILES = {"Q10": 0.1, "Q25": 0.25, "Q50": 0.5, "Q75": 0.75, "Q90": 0.9}
# Week of the year, day of that week from Sunday, and hour of the paper's three worked forecasts.
_WORKED_HOURS = ((22, 1, 18), (22, 5, 22), (42, 2, 10))


def variables(study: Study) -> pd.DataFrame:
    """Table 1, and whether this data has each variable."""
    in_words = printed(NAME, "variables")["in words"]
    state = dict.fromkeys(in_words.index, "lacking") | dict.fromkeys(study.values, "yes")
    state |= dict.fromkeys(study.stand_ins, "a substitute")
    return pd.DataFrame({"variable": in_words.to_dict(), "in this data": state})


def described(model: str, models: Mapping[str, Sequence[str]] | None = None) -> str:
    """A model as the largest earlier one that it contains, plus the rest. `models` are by default the paper's.

    >>> described("PPFM4")
    'PPFM4 = PPFM3 + price a day earlier'
    """
    models, in_words = models or papers_models(), printed(NAME, "variables")["in words"]
    used = set(models[model])
    contained = [name for name in list(models)[: list(models).index(model)] if set(models[name]) < used]
    base = max(contained, key=lambda name: len(models[name]), default=None) if len(used) > 2 else None
    added = [in_words[variable] for variable in models[model] if base is None or variable not in models[base]]
    if len(added) > 2:
        added = [", ".join(words.split()[0] for words in added)]
    return f"{model} = {' + '.join([base, *added] if base else added)}"


def scores_of(forecasts: Mapping[str, Densities]) -> pd.DataFrame:
    """MAE and RI, with a row for each forecast."""
    return pd.DataFrame({name: forecast.scores() for name, forecast in forecasts.items()}).T


def table2(
    in_papers_split: Mapping[str, Densities],
    rolling: Mapping[str, Densities],
    models: Mapping[str, Sequence[str]] | None = None,
) -> pd.DataFrame:
    """Every model's MAE and RI in both splits."""
    table = scores_of(in_papers_split).join(scores_of(rolling).add_suffix(", rolling"))
    return table.rename(lambda model: described(model, models))


def daily_losses(forecasts: Mapping[str, Densities]) -> pd.DataFrame:
    return pd.DataFrame({name: forecast.daily_losses() for name, forecast in forecasts.items()})


def family_steps(families: Mapping[str, Densities]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """What each family gains on the one before, and all on the first: in MAE (per cent), and in RI (points)."""
    steps = {name: (new, old) for (_, old), (name, new) in pairwise(families.items())}
    calendar, *_, fullest = families.values()
    steps[TOGETHER] = fullest, calendar
    in_error = {name: gain(new.daily_losses(), old.daily_losses()) for name, (new, old) in steps.items()}
    in_reliability = {name: reliability_gain(new.daily_bins(), old.daily_bins()) for name, (new, old) in steps.items()}
    return estimates(in_error), estimates(in_reliability)


def against_yesterday(study: Study, forecasts: Mapping[str, Densities]) -> pd.DataFrame:
    """MAE, pinball loss and coverage, beside yesterday's price with the quantiles of its training errors."""
    yesterday = study.yesterday()
    copied, actual = yesterday.density.mean, yesterday.actual
    errors = (study.market.prices - study.values["V3"])[study.split.train]
    fans = {name: (forecast.density.mean, forecast.density.quantiles()) for name, forecast in forecasts.items()}
    fans["yesterday's prices"] = copied, copied[:, None] + np.nanquantile(errors, LEVELS)
    rows = {
        name: [scores.mae(actual, point), scores.pinball(actual, fan), scores.coverage(actual, fan[:, 4], fan[:, 94])]
        for name, (point, fan) in fans.items()
    }
    return pd.DataFrame(rows, ["MAE", "pinball", "coverage 90"]).T


def hours_of_week(study: Study, week: int) -> np.ndarray:
    """The places among the test hours of the last test week with this number."""
    weeks = np.repeat(study.split.week[study.split.test], 24)
    return np.flatnonzero(weeks == week)[-168:]


def worked_hours(study: Study) -> pd.Series:
    """The places among the test hours of Table 3's forecasts, by their time."""
    places = [hours_of_week(study, week).take(24 * day + hour, mode="clip") for week, day, hour in _WORKED_HOURS]
    times = study.market.series().index[np.repeat(study.split.test, 24)][places]
    return pd.Series(places, times.strftime("%Y-%m-%d %H:%M"))


def summaries(density: BetaDistribution) -> dict[str, np.ndarray]:
    """What Table 3 derives from a density's four parameters."""
    quantiles = dict(zip(QUANTILES, density.quantiles(list(QUANTILES.values())).T))
    above = 100 * density.probability_above(52)
    return {"mean": density.mean, "variance": density.variance, **quantiles, "above 52 (%)": above}


def table3(study: Study, forecast: Densities) -> pd.DataFrame:
    """Three forecasts in full."""
    places = worked_hours(study)
    density = forecast.density[places]
    rows = {"price a day earlier": study.yesterday().density.mean[places], "actual": forecast.actual[places]}
    rows |= {"alpha": density.alpha, "beta": density.beta, "minimum": density.low, "maximum": density.high}
    return pd.DataFrame(rows | summaries(density), places.index).T
