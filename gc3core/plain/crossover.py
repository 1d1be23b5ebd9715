"""HEA: breed colorings by crossover, and improve each one with Tabucol."""

import numpy as np

from gc3core.plain.basics import COLORS, UNCOLORED, Answer, Array, Graph, Rng, edges_of
from gc3core.plain.dsatur import dsatur, heaviest_first
from gc3core.plain.tabu import tabu_search

POPULATION = 10
TABU_STEPS = 4000  # for each new coloring; the paper gives none, so a pilot chose it


def greedy_partition(first: Array, second: Array) -> Array:
    """In turn, each parent passes on its largest group of one color not yet placed."""
    child = np.full(len(first), UNCOLORED)
    for color, parent in enumerate([first, second, first]):
        unplaced = child == UNCOLORED
        sizes = np.bincount(parent[unplaced], minlength=COLORS)
        child[unplaced & (parent == sizes.argmax())] = color  # pass it on
    return child


def completed(colors: Array, rng: Rng) -> Array:
    """The coloring with a random color for each uncolored vertex."""
    return np.where(colors == UNCOLORED, rng.integers(0, COLORS, len(colors)), colors)


def hea(graph: Graph, seed: int, budget: int) -> Answer:
    """HEA. An evaluation is a step of Tabucol."""
    rng = np.random.default_rng(seed)
    edges = edges_of(graph)
    population = np.empty((POPULATION, graph.n), np.int64)
    conflicts = np.empty(POPULATION, np.int64)
    filled = 0
    evaluations = 0
    while evaluations < budget:
        if filled < POPULATION:
            child = dsatur(edges, heaviest_first(graph.degrees, rng))  # a new coloring
            place = filled
            filled += 1
        else:
            parents = rng.choice(POPULATION, 2, replace=False)
            child = greedy_partition(*population[parents])
            place = parents[conflicts[parents].argmax()]  # the worse parent's
        steps = min(TABU_STEPS, budget - evaluations)
        child = completed(child, rng)  # color the rest
        child, left, spent = tabu_search(edges, child, steps, rng)  # improve it
        evaluations += spent
        if left == 0:
            return child, evaluations
        population[place] = child  # it takes its place
        conflicts[place] = left
    return None, evaluations
