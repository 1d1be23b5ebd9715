"""HSA-EA's generational loop (section III-A)."""

import numpy as np
from numpy import float32, int64

from gc3core.algorithms.hsa_ea.evaluation import Brood, evaluate, new_brood
from gc3core.algorithms.hsa_ea.fitness import worst_fitness
from gc3core.algorithms.hsa_ea.params import Settings
from gc3core.algorithms.hsa_ea.selection import (
    distance,
    next_reference,
    select_survivors,
    tournament,
)
from gc3core.algorithms.hsa_ea.variation import initialize, mutate, write_back
from gc3core.kernels.arrays import copy
from gc3core.kernels.jit import Array, kernel, routine, step
from gc3core.kernels.monitor import record_row, stopped
from gc3core.kernels.shared import Monitor

# Weights, step sizes and fitness of the μ parents and, in the last row, the reference solution.
Population = tuple[Array, Array, Array]


@routine
def begin(rng: Array, indptr: Array, brood: Brood, settings: Settings) -> Population:
    """Put the first μ individuals into the brood, and return a population with room for them."""
    n = len(indptr) - 1
    mu = settings.parents
    for child in range(mu):
        from_degrees = child < settings.degree_starts
        initialize(rng, indptr, brood.weights[child], from_degrees, settings.random_ceiling)
        for v in range(n):
            brood.steps[child, v] = settings.initial_step
    fitness = np.full(mu + 1, worst_fitness(indptr, settings), int64)
    return np.zeros((mu + 1, n), float32), np.empty((mu + 1, n), float32), fitness


@step
def _adopt(brood: Brood, child: int, population: Population, row: int, settings: Settings) -> None:
    weights, steps, fitness = population
    copy(brood.weights[child], weights[row])
    copy(brood.steps[child], steps[row])
    fitness[row] = brood.fitness[child]
    if settings.write_back:
        write_back(brood.outcomes[child], weights[row], settings.write_back)


@routine
def survive(
    brood: Brood, size: int, population: Population, settings: Settings
) -> tuple[int, Array]:
    """Update the reference solution, then replace all parents by the best of the brood.

    Returns the individual that became the reference, or -1, and those that became parents.
    """
    weights, _, fitness = population
    mu = settings.parents
    contenders = brood.fitness[:size]
    child = next_reference(brood.weights, contenders, weights[mu], fitness[mu])
    if child >= 0:
        _adopt(brood, child, population, mu, settings)
    survivors = select_survivors(brood.weights, contenders, weights[mu], mu, settings.neutral)
    for row in range(mu):
        _adopt(brood, survivors[row], population, row, settings)
    return child, survivors


@routine
def breed(
    rng: Array, population: Population, brood: Brood, monitor: Monitor, settings: Settings
) -> None:
    """Fill the brood with mutated tournament winners."""
    weights, steps, fitness = population
    entrants = settings.parents + settings.reference_breeds
    for child in range(settings.offspring):
        if stopped(monitor):
            return
        parent = settings.parents
        if child >= settings.reference_offspring:
            parent = tournament(rng, fitness, entrants, settings.tournament)
        brood.parents[child] = parent
        mutate(
            rng, weights[parent], steps[parent], brood.weights[child], brood.steps[child], settings
        )


@routine
def _trace(monitor: Monitor, evaluations: int, best: int, population: Population) -> None:
    """Trace the parents' mean fitness, mean step size and mean distance from the reference."""
    weights, steps, fitness = population
    mu = len(fitness) - 1
    n = weights.shape[1]
    mean_fitness = step_size = diversity = 0.0
    for row in range(mu):
        mean_fitness += fitness[row] / mu
        diversity += distance(weights[row], weights[mu]) / mu
        for size in steps[row]:
            step_size += size
    row_values = (float(evaluations), float(best), mean_fitness, step_size / (mu * n), diversity)
    record_row(monitor, row_values)


@kernel
def hsa_ea(
    indptr: Array,
    indices: Array,
    rng: Array,
    budget: int,
    monitor: Monitor,
    generations: Monitor,
    settings: Settings,
) -> tuple[Array, int, int]:
    """Run HSA-EA: a coloring (proper if the fitness is 0), the evaluations and the best fitness."""
    n = len(indptr) - 1
    mu = settings.parents
    brood = new_brood(indptr, indices, settings.offspring)
    population = begin(rng, indptr, brood, settings)
    coloring = np.zeros(n, np.int8)
    evaluations = 0
    best = worst_fitness(indptr, settings)
    size = mu
    while True:
        left = budget - evaluations
        so_far = (evaluations, best)
        spent, fitness = evaluate(
            indptr, indices, rng, brood, size, left, monitor, settings, coloring, so_far
        )
        evaluations = evaluations + spent
        best = min(best, fitness)
        if best == 0 or evaluations == budget or stopped(monitor):
            return coloring, evaluations, best
        survive(brood, size, population, settings)
        if len(generations.rows):
            _trace(generations, evaluations, best, population)
        breed(rng, population, brood, monitor, settings)
        size = settings.offspring
