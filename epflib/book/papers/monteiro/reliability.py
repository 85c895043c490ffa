"""Where the reliability goes: the same weighted cases, read off without fitting a Beta to them."""

import math
from collections.abc import Sequence

import numpy as np

from epflib import scores
from epflib.arrays import FloatArray
from epflib.book.papers.monteiro.experiment import Study
from epflib.distributions import BetaDistribution
from epflib.models.solvers.compiling import compiled

_UNIFORM = BetaDistribution.of([1, 1, 0, 1])


def indicator_without_beta(study: Study, variables: Sequence[str]) -> float:
    """The RI, in the paper's split, of the active cases' own weighted distribution at the calibrated bandwidths."""
    train, test, _ = study.split
    bandwidths = study.calibration(variables, train, test).bandwidths
    known, wanted = study.cases(variables, train), study.cases(variables, test)
    shares = weighted_shares_below(*known, *wanted, bandwidths, study.reach)
    return scores.reliability_indicator(np.where(study.market.observed[test].ravel(), shares, np.nan), _UNIFORM)


@compiled(error_model="numpy")
def weighted_shares_below(
    cases: FloatArray, prices: FloatArray, queries: FloatArray, came: FloatArray, bandwidths: FloatArray, reach: float
) -> FloatArray:
    """For each query, the weight of the active cases whose price is below the one that `came`; ties count half.

    A price under all of theirs gives -1, and one over all of them 2.
    """
    shares = np.empty(len(queries))
    for q in range(len(queries)):
        below, equal, above = 0.0, 0.0, 0.0
        for i in range(len(cases)):
            squared = 0.0
            for v in range(cases.shape[1]):
                gap = abs(cases[i, v] - queries[q, v])
                if gap > reach * bandwidths[q, v]:
                    break
                squared += (gap / bandwidths[q, v]) ** 2
            else:
                weight = math.exp(-squared / 2)
                below += weight * (prices[i] < came[q])
                equal += weight * (prices[i] == came[q])
                above += weight * (prices[i] > came[q])
        inside = (below + equal / 2) / (below + equal + above)
        shares[q] = -1.0 if below + equal == 0 else 2.0 if above + equal == 0 else inside
    return shares
