"""Checks that need the paper's own market: other series of wind and sun, and f4 beside its printed errors."""

import pandas as pd

from epflib.book.papers.hendricks.experiment import (
    INPUT_SETS,
    MEASURED,
    WEATHER,
    PeakStudy,
    at_printed_settings,
    with_each_weather,
)
from epflib.data.market import Market

MEASURED_IN_MW = f"{MEASURED} in MW"


def measured_in_mw(measured: PeakStudy, forecast: PeakStudy) -> PeakStudy:
    """Measured output is a share of a growing capacity. Scale it, with hindsight, to the forecasts' half-year means."""
    days = measured.daily.index
    half_years = [days.year, days.month > 6]
    wanted, given = (study.daily.groupby(half_years).transform("mean") for study in (forecast, measured))
    return forecast.changed(daily=measured.daily * (wanted / given))


def with_other_weather(study: PeakStudy, germany: Market, printed_settings: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The test errors of f4 with each series of wind and sun, as tables to store."""
    studies, inputs = with_each_weather(study, germany), INPUT_SETS[WEATHER]
    studies[MEASURED_IN_MW] = measured_in_mw(studies[MEASURED], study)
    level, penalty = printed_settings.loc[WEATHER]
    selected = study.test_losses({name: one.sparse_grid(inputs).forecast for name, one in studies.items()})
    printed = study.test_losses({name: one.forecast_at(inputs, level, penalty) for name, one in studies.items()})
    linear = study.test_losses({name: one.linear(inputs).forecast for name, one in studies.items()})
    return {
        "weather_losses": selected,
        "weather_losses_at_printed_settings": printed,
        "weather": pd.DataFrame({"sparse grid": selected.mean(), "linear": linear.mean()}),
    }


def errors_of_f4(study: PeakStudy, printed_settings: pd.DataFrame, our_settings: pd.DataFrame) -> pd.DataFrame:
    """The sparse grid's MAE in Table 5, under three choices of settings and days."""
    ordinary = study.ordinary_days()
    runs = {
        "printed settings, all days": (study, printed_settings),
        "printed settings, ordinary days": (ordinary, printed_settings),
        "our settings, ordinary days": (ordinary, our_settings),
    }
    errors = {name: at_printed_settings(*run, WEATHER)["MAE"] for name, run in runs.items()}
    return pd.DataFrame(errors).filter(like="sparse grid", axis=0)


def german_tables(
    study: PeakStudy, germany: Market, printed_settings: pd.DataFrame, our_settings: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """Every check's tables, by the names under which they are stored."""
    cold_spell = study.daily.loc[study.wildest_fortnight(), ["price", "gas"]]
    return with_other_weather(study, germany, printed_settings) | {
        "f4": errors_of_f4(study, printed_settings, our_settings),
        "cold_spell": pd.DataFrame({"lowest": cold_spell.min(), "highest": cold_spell.max()}),
    }
