"""Peshkov's verdicts, and the adaptive rule with a fixed smoothing factor."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from epflib.book.claims import report
from epflib.book.claims.tabulating import findings_table, headlines
from epflib.book.claims.verdicts import Claim
from epflib.book.papers.peshkov import experiment
from epflib.book.papers.peshkov.claims import NAME


def test_a_verdict_that_rests_on_look_ahead_says_so_in_its_own_cell():
    found = report(NAME)
    rows = findings_table(found, Claim, "mix", "opera", brief=True).splitlines()[2:]
    assert [row.endswith("** with look-ahead |") for row in rows] == [True, True]
    assert headlines(found)["Verdict"].item().endswith("** with look-ahead")


def test_a_fixed_factor_gives_the_losses_of_weights_computed_by_hand():
    random = np.random.default_rng(0)
    actual = random.normal(size=72)
    said = actual[:, None] + random.normal(size=(72, 2))
    trial = experiment.Trial(pd.Timestamp("2020-01-03"), actual, said, np.ones(24, bool))
    unobserved = replace(trial, day=pd.Timestamp("2020-01-04"), observed=np.zeros(24, bool))

    merit = 1 / pd.DataFrame((said - actual[:, None]) ** 2).ewm(alpha=0.3, adjust=False).mean().to_numpy()
    known = {"one hour late": merit[47:71], "day-ahead": merit[[47] * 24]}
    for timing, weights in known.items():
        mix = np.average(said[48:], axis=1, weights=weights)
        losses = experiment.losses_by_smoothing([trial, unobserved], timing)
        assert losses["factor 0.3"].tolist() == pytest.approx([np.abs(mix - actual[48:]).mean()])
