"""What many variables cost: few cases are close in all of them, unless some kernels are made wider."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from epflib.book.papers.monteiro.experiment import Study

# Generation by source, two days before delivery.
PAST_GENERATION = ("V12", "V13", "V14", "V15", "V16", "V17")
# Every 25th test hour is enough for a median, and passes through all the hours of the day.
_SAMPLING_STEP = 25


def effective_cases(study: Study, variables: Sequence[str]) -> float:
    """How many cases of equal weight would make as steady a mean: the median over test hours, in the paper's split."""
    train, test, _ = study.split
    (cases, _), (queries, _) = study.cases(variables, train), study.cases(variables, test)
    bandwidths = study.calibration(variables, train, test).bandwidths
    counts = []
    for query, bandwidth in zip(queries[::_SAMPLING_STEP], bandwidths[::_SAMPLING_STEP]):
        active = cases[(np.abs(cases - query) <= study.reach * bandwidth).all(axis=1)]
        weights = np.exp(-(((active - query) / bandwidth) ** 2).sum(axis=1) / 2)
        counts.append(weights.sum() ** 2 / (weights**2).sum())
    return float(np.median(counts))


def with_wider_kernels(study: Study, times: float) -> Study:
    """The same study, in which the kernels of past generation start so many `times` as wide."""
    return replace(study, wider=dict.fromkeys(PAST_GENERATION, times))


def comparison(models: Mapping[str, tuple[Study, Sequence[str]]]) -> pd.DataFrame:
    """How many cases each model's forecasts rest on in the paper's split, and how good they are."""
    rows = {}
    for name, (study, variables) in models.items():
        counts = {"variables": len(variables), "effective cases": effective_cases(study, variables)}
        rows[name] = counts | study.papers_split(variables).scores()
    return pd.DataFrame(rows).T
