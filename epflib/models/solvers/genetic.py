"""A real-coded genetic algorithm that scores a whole population at once."""

from collections.abc import Callable

import numpy as np

from epflib.arrays import FloatArray, IntArray
from epflib.models.solvers.compiling import compiled_loop

_TOURNAMENT = 3


def evolve(
    cost: Callable[[FloatArray], FloatArray],
    genes: int,
    *,
    population: int = 100,
    generations: int = 5000,
    mutation: float = 0.1,
    seed: int = 0,
) -> tuple[FloatArray, FloatArray]:
    """Minimise `cost` over [0, 1]^genes; return the best individual and the best cost of each generation.

    `cost` maps individuals by genes to a cost each. Parents win tournaments of three, every child is a
    uniform crossover, each gene is redrawn with probability `mutation`, and the best individual survives.
    """
    random = np.random.default_rng(seed)
    individuals = random.random((population, genes))
    costs = cost(individuals)
    trace = [costs.min()]
    for _ in range(generations):
        parents, ranking = individuals, costs.argsort(kind="stable")
        entrants = random.integers(population, size=(_TOURNAMENT, 2, population))
        draws, individuals = random.random((2, population, genes)), np.empty_like(parents)
        _breed(parents, ranking[entrants.min(axis=0)], draws, float(mutation), individuals)
        individuals[0] = parents[ranking[0]]
        costs = cost(individuals)
        trace.append(costs.min())
    return individuals[costs.argmin()], np.array(trace)


@compiled_loop()
def _breed(parents: FloatArray, couples: IntArray, draws: FloatArray, mutation: float, children: FloatArray) -> None:
    """Fill `children`. For each gene, the first draw chooses the parent, and the second whether it mutates."""
    for i in range(len(children)):
        mother, father = parents[couples[0, i]], parents[couples[1, i]]
        for gene in range(len(mother)):
            hers, his, chance = mother[gene], father[gene], draws[1, i, gene]
            inherited = hers if draws[0, i, gene] < 0.5 else his
            # The quotient is uniform again. Squaring it tries more weights near zero, which switch an hour off.
            quotient = chance / mutation
            children[i, gene] = quotient * quotient if chance < mutation else inherited
