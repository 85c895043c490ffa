"""Look for why our PPFM23 misses by more than Monteiro's, and store the trials for the manual.

python scripts/monteiro_gaps.py    # about a minute
"""

from dataclasses import replace

import click
import numpy as np
import pandas as pd

import epflib as epf
from epflib.arrays import FloatArray
from epflib.book.papers.monteiro.claims import LATER, OWN
from epflib.book.papers.monteiro.crowding import PAST_GENERATION, with_wider_kernels
from epflib.book.papers.monteiro.experiment import NAME, Study, every_fifth_week, set_up
from epflib.errors import EpfError
from epflib.files import ROOT, write_text

RESULTS = ROOT / "data" / "results" / NAME / "gaps"
SETTINGS = [("points", 20), ("points", 200), ("factor", 0.03), ("factor", 0.3), ("level", 0.001), ("level", 0.1)]


def study_of(data: str, years: int) -> Study:
    market = epf.load(data)
    return set_up(market, every_fifth_week(market, years))


def errors(study: Study, times: float = 3) -> dict[str, float]:
    """The MAE of the models without past generation and with it, and of the latter with wider kernels for it."""
    models = study.models(without_temperature="V8" not in study.values)
    forecasts = {name: study.papers_split(models[name]) for name in ("PPFM16", "PPFM23")}
    forecasts["PPFM23, wider kernels"] = with_wider_kernels(study, times).papers_split(models["PPFM23"])
    return {name: forecast.scores()["MAE"] for name, forecast in forecasts.items()}


def moved(study: Study, days: int) -> Study:
    """The same with the test weeks so many days later."""
    train, test, _ = study.split
    later = np.roll(test, days)
    return replace(study, split=study.split._replace(train=(train | test) & ~later, test=later))


def with_values(study: Study, **values: FloatArray) -> Study:
    return replace(study, values={**study.values, **values})


def usual_temperature(later: Study, days: pd.DatetimeIndex) -> FloatArray:
    """For each day and hour, the later years' mean over the 15 days of the year around it."""
    temperature = later.market.profiles("temperature_forecast")
    year = temperature.groupby(temperature.index.day_of_year).mean()
    smooth = pd.concat([year] * 3).rolling(15, center=True).mean().iloc[len(year) : 2 * len(year)]
    return smooth.loc[days.day_of_year].to_numpy()


def trials(own: Study, later: Study) -> pd.DataFrame:
    fresher = {variable: np.roll(own.values[variable], -1, axis=0) for variable in PAST_GENERATION}
    no_temperature = {variable: values for variable, values in later.values.items() if variable != "V8"}
    studies = {
        "as in the notebook": own,
        **{f"{name} = {value}": own.changed(**{name: value}) for name, value in SETTINGS},
        "only the 50 closest cases": own.changed(closest_only=True),
        "the temperature of an average year": with_values(own, V8=usual_temperature(later, own.market.days)),
        "hydropower never below zero": with_values(own, V13=np.maximum(own.values["V13"], 0)),
        "generation of one day earlier, not two": with_values(own, **fresher),
        "test weeks from Saturday": moved(own, -1),
        "test weeks from Monday": moved(own, 1),
        "test weeks one week earlier": moved(own, -7),
        "test weeks one week later": moved(own, 7),
        "test weeks two weeks later": moved(own, 14),
        "2015 to 2018": later,
        "2015 to 2018, without temperature": replace(later, values=no_temperature),
    }
    rows = {name: errors(study) for name, study in studies.items()}
    rows |= {f"wider by a factor of {times}, not 3": errors(own, times) for times in (1.5, 2, 5)}
    return pd.DataFrame(rows).T


@click.command(help=__doc__)
def main() -> None:
    try:
        table = trials(study_of(OWN, years=2), study_of(LATER, years=4))
        write_text(RESULTS / "trials.csv", table.to_csv(float_format="%.7g", lineterminator="\n"))
    except EpfError as error:
        raise SystemExit(str(error)) from None
    print(table.round(2))


if __name__ == "__main__":
    main()
