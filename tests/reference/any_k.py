"""Plain versions of the kernels for any number of colors."""

import itertools
import math
from collections import defaultdict, deque


def dsatur(neighbors, order, k):
    colors, waiting = [-1] * len(order), list(order)
    while waiting:
        v = max(waiting, key=lambda u: len({colors[w] for w in neighbors[u]} - {-1}))
        waiting.remove(v)
        colors[v] = min(set(range(k)) - {colors[u] for u in neighbors[v]}, default=-1)
    return colors


def best_moves(neighbors, colors, k, tabu, aspiration):
    """The least change in conflicts, and all allowed (vertex, color) moves that have it."""
    changes = {}
    for v, color in itertools.product(range(len(colors)), range(k)):
        around = [colors[u] for u in neighbors[v]]
        change = around.count(color) - around.count(colors[v])
        allowed = (v, color) not in tabu or change < aspiration
        if colors[v] in around and color != colors[v] and allowed:
            changes[v, color] = change
    least = min(changes.values(), default=0)
    return least, {move for move in changes if changes[move] == least}


def weighting(neighbors, colors, k, on, noise, uniform):
    """Yield the partial coloring before each step. `uniform` draws from [0, 1)."""
    colors = list(colors)
    clashing = [
        v for v, c in enumerate(colors) if any(u < v and colors[u] == c for u in neighbors[v])
    ]
    for v in clashing:
        colors[v] = -1
    queue = deque(v for v, color in enumerate(colors) if color < 0)
    weights = defaultdict(lambda: 1)
    key = (lambda u, v: u) if on == "vertices" else (lambda u, v: frozenset((u, v)))
    yield list(colors)
    while queue:
        spread = noise * (1 + 2 / (1 + len(queue) / 5))
        v = queue.popleft()
        least = math.inf
        for color in range(k):
            cost = sum(weights[key(u, v)] for u in neighbors[v] if colors[u] == color)
            if cost < least and (noisy := cost * (1 + spread * uniform())) < least:
                colors[v], least = color, noisy
        for u in neighbors[v]:
            if colors[u] == colors[v]:
                weights[key(u, v)] += 1
                colors[u] = -1
                queue.append(u)
        yield list(colors)


def chromatic_number(neighbors):
    def extend(colors, k):
        v = len(colors)
        if v == len(neighbors):
            return True
        options = set(range(min(k, max(colors, default=-1) + 2)))
        options -= {colors[u] for u in neighbors[v] if u < v}
        return any(extend([*colors, color], k) for color in options)

    return next(k for k in itertools.count() if extend([], k))
