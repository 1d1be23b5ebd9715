"""DSatur, the greedy rule behind four of the six algorithms, and ModDSat."""

import heapq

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
    edges_of,
    first_free,
    neighbors,
)


def heaviest_first(weights: Array, rng: Rng) -> Array:
    """The vertices by falling weight. Equal weights come in random order."""
    shuffled = rng.permutation(len(weights))
    return shuffled[np.argsort(-weights[shuffled], kind="stable")]


@njit
def dsatur(edges: Edges, order: Array, turns: Array | None = None) -> Array:
    """Section III-B: give the most saturated vertex its first free color, and repeat.

    A vertex's saturation is the number of different colors among its neighbors.
    Ties go to the vertex that is earlier in `order`. If you pass an array as `turns`,
    it receives the vertices in the order in which they had their turns.
    """
    n = len(order)
    place = np.empty(n, np.int64)
    for position, v in enumerate(order):
        place[v] = position
    colors = np.full(n, UNCOLORED)
    counts = np.zeros((n, COLORS), np.int64)  # each vertex's neighbors, by color
    saturation = np.zeros(n, np.int64)
    waiting = np.ones(n, np.bool_)
    turn = 0
    for first in order:
        if not waiting[first]:
            continue
        # The queue gives out its smallest entry, so saturations are negated.
        queue = [(-saturation[first], place[first])]
        while queue:
            _, its_place = heapq.heappop(queue)  # the most saturated
            v = order[its_place]
            if not waiting[v]:
                continue
            waiting[v] = False  # it gets one turn
            if turns is not None:
                turns[turn] = v
            turn += 1
            color = first_free(counts[v])
            if color == UNCOLORED:
                continue  # it stays uncolored
            colors[v] = color  # its first free color
            for u in neighbors(edges, v):  # tell its neighbors
                counts[u, color] += 1
                if waiting[u] and counts[u, color] == 1:
                    saturation[u] += 1
                    heapq.heappush(queue, (-saturation[u], place[u]))
    return colors


def moddsat(graph: Graph, seed: int, budget: int) -> Answer:
    """ModDSat (section IV-C): DSatur from each first vertex. An evaluation is a pass."""
    rng = np.random.default_rng(seed)
    edges = edges_of(graph)
    passes = min(graph.n, budget)
    for first in range(passes):
        priorities = graph.degrees.copy()
        priorities[first] = graph.n  # above every degree
        colors = dsatur(edges, heaviest_first(priorities, rng))
        if UNCOLORED not in colors:
            return colors, first + 1
    return None, passes
