"""Random edges between planted color classes, in time and memory proportional to n + m."""

import numpy as np
from numpy import int64

from gc3core.kernels.elementary import log
from gc3core.kernels.jit import Array, kernel, routine, step
from gc3core.kernels.random import below, shuffle, uniform


@routine
def _classes(rng: Array, n: int, k: int, variability: int) -> Array:
    """The class of each vertex: dealt evenly if `variability` is negative, else drawn."""
    classes = np.empty(n, int64)
    for v in range(n):
        if variability < 0:
            classes[v] = v % k
        else:
            lowest = below(rng, variability + 1)
            classes[v] = lowest + below(rng, k - lowest)
    shuffle(rng, classes, 0, n)
    return classes


@kernel
def independent_edges(
    rng: Array, n: int, k: int, p: float, variability: int, drawn: Array
) -> tuple[Array, Array]:
    """Classes, and edges as a * n + b: each pair across classes is one with probability p."""
    classes = _classes(rng, n, k, variability)
    edges = [0 for _ in range(0)]
    log_miss = -p * (1 + p / 2) if p < 1e-6 else log(max(1 - p, 1e-300))
    pairs_left = n * (n - 1) // 2
    a = 1
    b = -1
    while p > 0:
        # The gap between two successes is geometric, so the misses are never visited.
        gap = log(1 - uniform(rng)) / log_miss
        if gap >= pairs_left:
            break
        pairs_left -= int(gap) + 1
        b += int(gap) + 1
        while b >= a:
            a, b = a + 1, b - a
        if classes[a] != classes[b]:
            edges.append(a * n + b)
            drawn[0] += 1
    return classes, np.array(edges)


@step
def _close(side: Array, size: int, place: int, partners: Array, is_open: Array) -> int:
    """Take a full vertex out of side[:size], and count its edges to vertices still open."""
    is_open[side[place]] = False
    side[place], side[size - 1] = side[size - 1], side[place]
    count = 0
    for partner in partners:
        count += is_open[partner]
    return count


@step
def _list_partners(n: int, edges: Array, earlier: Array, link: int, partners: Array) -> None:
    count = 0
    while link >= 0:
        edge = edges[link // 2]
        partners[count] = edge // n if link % 2 else edge % n
        link = earlier[link]
        count = count + 1


@routine
def _capped_edges(
    rng: Array, n: int, left: Array, right: Array, flatness: int, edges: Array, progress: Array
) -> bool:
    """Fill `edges` between two classes under the degree cap. False if the pairs run out.

    A pair with a full end would be refused anyway, so only open vertices are drawn. The two
    classes together have the vertices 0..n-1 here.
    """
    open_left = len(left)
    open_right = len(right)
    left_cap = min(-(-len(edges) // open_left) + flatness + 1, open_right)
    right_cap = min(-(-len(edges) // open_right) + flatness + 1, open_left)
    degree = np.zeros(n, int64)
    is_open = np.ones(n, np.bool_)
    # Each vertex's edges form a linked list, so memory does not grow with the cap.
    latest = np.full(n, -1)
    earlier = np.empty(2 * len(edges), int64)
    partners = np.empty(max(left_cap, right_cap), int64)
    drawn = {-1}
    drawn_open = count = 0
    while count < len(edges):
        if drawn_open == open_left * open_right:
            return False
        i = below(rng, open_left)
        j = below(rng, open_right)
        a = left[i]
        b = right[j]
        if a * n + b in drawn:
            continue
        drawn.add(a * n + b)
        edges[count] = a * n + b
        for end, v in enumerate((a, b)):
            earlier[2 * count + end] = latest[v]
            latest[v] = 2 * count + end
            degree[v] += 1
        count += 1
        progress[0] += 1
        drawn_open += 1
        if degree[a] == left_cap:
            _list_partners(n, edges, earlier, latest[a], partners)
            drawn_open -= _close(left, open_left, i, partners[:left_cap], is_open)
            open_left -= 1
        if degree[b] == right_cap:
            _list_partners(n, edges, earlier, latest[b], partners)
            drawn_open -= _close(right, open_right, j, partners[:right_cap], is_open)
            open_right -= 1
    return True


@kernel
def flat_edges(
    rng: Array, n: int, k: int, p: float, flatness: int, drawn: Array
) -> tuple[Array, Array]:
    """Classes, and edges as a * n + b: a fixed number for each class pair, under a degree cap."""
    classes = _classes(rng, n, k, -1)
    members = np.empty((k, n // k + 1), int64)
    sizes = np.zeros(k, int64)
    for v in range(n):
        members[classes[v], sizes[classes[v]]] = v
        sizes[classes[v]] += 1
    edges = np.empty(int(p * n * n * (k - 1) / (2 * k)) + 3, int64)
    count = 0
    for pair in range(k * (k - 1) // 2):  # each class with the next, then with the next but one
        first = pair % k
        second = (pair % k + pair // k + 1) % k
        split = sizes[first]
        both = sizes[first] + sizes[second]
        own = edges[count : count + int(p * (split * sizes[second]) + 1e-9)]
        if len(own):
            left = np.arange(split)
            right = np.arange(split, both)
            while not _capped_edges(rng, both, left, right, flatness, own, drawn):
                drawn[0] = count
            for i in range(len(own)):
                own[i] = members[first, own[i] // both] * n + members[second, own[i] % both - split]
            count += len(own)
    return classes, edges[:count]
