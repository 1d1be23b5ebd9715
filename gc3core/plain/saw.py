"""SAW-EA: evolve an order of the vertices, and attend to those that stay uncolored."""

import numpy as np
from numba import njit

from gc3core.plain.basics import (
    COLORS,
    UNCOLORED,
    Answer,
    Array,
    Edges,
    Graph,
    edges_of,
    first_free,
    neighbors,
)

PERIOD = 250  # evaluations between two rises of the weights


@njit
def first_fit(edges: Edges, order: Array) -> Array:
    """Give each vertex in turn the first color that none of its neighbors has."""
    colors = np.full(len(order), UNCOLORED)
    counts = np.zeros((len(order), COLORS), np.int64)
    for v in order:
        colors[v] = first_free(counts[v])
        if colors[v] != UNCOLORED:
            for u in neighbors(edges, v):
                counts[u, colors[v]] += 1
    return colors


def saw_ea(graph: Graph, seed: int, budget: int) -> Answer:
    """SAW-EA, with one parent and one offspring. An evaluation is a call of first_fit."""
    rng = np.random.default_rng(seed)
    edges = edges_of(graph)
    weights = np.ones(graph.n, np.int64)
    order = rng.permutation(graph.n)
    colors = first_fit(edges, order)  # the first parent
    evaluations = 1
    while UNCOLORED in colors:
        if evaluations == budget:
            return None, evaluations
        if evaluations % PERIOD == 0:
            weights[colors == UNCOLORED] += 1  # the uncolored gain weight
        i, j = rng.choice(graph.n, 2, replace=False)
        child = order.copy()
        child[i], child[j] = order[j], order[i]
        decoded = first_fit(edges, child)
        evaluations += 1
        parents_cost = weights[colors == UNCOLORED].sum()
        childs_cost = weights[decoded == UNCOLORED].sum()
        if childs_cost <= parents_cost:  # keep the swap?
            order = child
            colors = decoded
    return colors, evaluations
