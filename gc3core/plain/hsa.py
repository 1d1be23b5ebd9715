"""HSA-EA, the paper's own algorithm: evolve the weights that break DSatur's ties."""

from typing import NamedTuple

import numpy as np
from numba import njit

from gc3core.plain.basics import (
    COLORS,
    UNCOLORED,
    Answer,
    Array,
    Edges,
    Graph,
    Rng,
    count_neighbor_colors,
    edges_of,
)
from gc3core.plain.dsatur import dsatur, heaviest_first

# The paper's values, from its sections III-A and IV.
PARENTS = 15
OFFSPRING = 100
TOURNAMENT = 3
LIGHTEST = 0.1
HEAVIEST = 1.0
FIRST_STEP = 0.03
SMALLEST_STEP = 0.001
LARGEST_STEP = 1.0
LEARNING_RATE = 1.0  # scales both rates of Eq. 3; with 0, step sizes never change

Genes = tuple[Array, Array]  # a weight and a step size for each vertex


class Candidate(NamedTuple):
    """Genes, and what DSatur made of them."""

    weights: Array
    steps: Array
    order: Array  # the vertices, heaviest first
    colors: Array
    fitness: int  # lower is better, and 0 is a proper coloring


def first_genes(graph: Graph, rng: Rng) -> list[Genes]:
    """Random weights, except that the first candidate's follow the degrees (Eq. 6)."""
    weights = rng.uniform(LIGHTEST, HEAVIEST, (PARENTS, graph.n))
    by_degree = graph.degrees / max(graph.degrees.max(), 1)
    weights[0] = by_degree.clip(LIGHTEST, HEAVIEST)
    return [(own, np.full(graph.n, FIRST_STEP)) for own in weights]


def evaluate(edges: Edges, weights: Array, steps: Array, order: Array) -> Candidate:
    """One evaluation: decode with DSatur, and count the uncolored vertices (Eq. 1)."""
    colors = dsatur(edges, order)
    fitness = int(np.count_nonzero(colors == UNCOLORED))
    return Candidate(weights, steps, order, colors, fitness)


def tournament(entrants: list[Candidate], rng: Rng) -> Candidate:
    """A parent: the fittest of a few random entrants."""
    drawn = [entrants[i] for i in rng.integers(0, len(entrants), TOURNAMENT)]
    return min(drawn, key=lambda candidate: candidate.fitness)


def mutate(parent: Candidate, rng: Rng) -> Genes:
    """Change the step sizes (Eqs. 3 and 5), and move the weights by them (Eq. 4)."""
    n = len(parent.weights)
    shared = LEARNING_RATE * rng.normal() / np.sqrt(2 * n)
    own = LEARNING_RATE * rng.normal(size=n) / np.sqrt(2 * np.sqrt(n))
    steps = (parent.steps * np.exp(shared + own)).clip(SMALLEST_STEP, LARGEST_STEP)
    weights = parent.weights + steps * rng.normal(size=n)
    return weights.clip(LIGHTEST, HEAVIEST), steps


@njit
def swap_places(edges: Edges, order: Array, colors: Array) -> tuple[int, Array]:
    """Places in `order`: the first uncolored vertex, and the most saturated before it."""
    stuck = 0
    while colors[order[stuck]] != UNCOLORED:
        stuck += 1
    counts = count_neighbor_colors(edges, colors)
    saturations = np.zeros(stuck, np.int64)
    for place in range(stuck):
        for color in range(COLORS):
            if counts[order[place], color] > 0:
                saturations[place] += 1
    return stuck, np.flatnonzero(saturations == saturations.max())


def hybrid_swap(edges: Edges, old: Candidate, rng: Rng) -> Candidate:
    """Section III-C: the first uncolored vertex trades weights with an earlier one."""
    stuck, partners = swap_places(edges, old.order, old.colors)
    partner = partners[rng.integers(len(partners))]
    u, v = old.order[stuck], old.order[partner]
    weights = old.weights.copy()
    weights[u], weights[v] = weights[v], weights[u]
    order = old.order.copy()
    order[stuck], order[partner] = v, u
    return evaluate(edges, weights, old.steps, order)


def develop(edges: Edges, genes: Genes, budget: int, rng: Rng) -> tuple[Candidate, int]:
    """Evaluate genes, and swap for as long as it helps. Also returns the evaluations."""
    weights, steps = genes
    best = evaluate(edges, weights, steps, heaviest_first(weights, rng))  # decode
    evaluations = 1
    while best.fitness > 0 and evaluations < budget:
        swapped = hybrid_swap(edges, best, rng)  # a swap
        evaluations += 1
        if swapped.fitness >= best.fitness:
            break  # drop the swap
        best = swapped  # keep the swap
    return best, evaluations


def ranked(offspring: list[Candidate], reference: Candidate) -> list[Candidate]:
    """Eqs. 8 and 9: the fittest first, and of equals the farthest from `reference`."""

    def distance(candidate: Candidate) -> float:  # Eq. 7
        return np.sqrt(np.mean((candidate.weights - reference.weights) ** 2))

    return sorted(offspring, key=lambda child: (child.fitness, -distance(child)))


def select_survivors(
    offspring: list[Candidate], reference: Candidate
) -> tuple[list[Candidate], Candidate]:
    """Section III-D: the next parents, and the reference solution, the best so far."""
    best = ranked(offspring, reference)[0]
    if best.fitness <= reference.fitness:
        reference = best
    return ranked(offspring, reference)[:PARENTS], reference


def write_back(survivor: Candidate) -> Candidate:
    """Our repair, not in the paper: move the weights halfway to describe the coloring."""
    goals = np.full_like(survivor.weights, HEAVIEST)  # the goal of the uncolored
    for color, goal in enumerate(np.linspace(HEAVIEST, LIGHTEST, COLORS)):
        goals[survivor.colors == color] = goal
    return survivor._replace(weights=(survivor.weights + goals) / 2)


def hsa_ea(graph: Graph, seed: int, budget: int, repair: bool = False) -> Answer:
    """HSA-EA (section III), or with `repair` our version. An evaluation is a decode."""
    rng = np.random.default_rng(seed)
    edges = edges_of(graph)
    generation = first_genes(graph, rng)
    reference = None
    evaluations = 0
    while True:
        offspring = []
        for genes in generation:
            child, spent = develop(edges, genes, budget - evaluations, rng)
            evaluations += spent
            if child.fitness == 0:
                return child.colors, evaluations  # success
            if evaluations == budget:
                return None, evaluations
            offspring.append(child)
        if reference is None:  # the first generation has no best so far
            reference = offspring[0]
        parents, reference = select_survivors(offspring, reference)  # survival
        if repair:  # our change
            parents = [write_back(parent) for parent in parents]
        entrants = [*parents, reference]
        generation = []
        for _ in range(OFFSPRING):
            parent = tournament(entrants, rng)
            generation.append(mutate(parent, rng))  # a mutation
