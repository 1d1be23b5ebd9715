"""Look for a large clique: vertices that are all adjacent, and so need as many colors."""

import numpy as np
from numpy import int32, int64

from gc3core.errors import ColoringError
from gc3core.graph import Graph
from gc3core.kernels.jit import Array, kernel, step
from gc3core.kernels.monitor import Monitor, stopped
from gc3core.kernels.random import below

VISITS_PER_EDGE = 6  # the most that growing one clique takes
_TENURE = 7


@step
def _count(indptr: Array, indices: Array, joined: Array, v: int, change: int) -> int:
    """Let `v` enter or leave the clique. Returns the work."""
    for u in indices[indptr[v] : indptr[v + 1]]:
        joined[u] += change
    return int64(indptr[v + 1] - indptr[v])


@kernel
def clique_search(
    indptr: Array, indices: Array, rng: Array, enough: int, work: int, monitor: Monitor
) -> Array:
    """Grow a clique, or else trade a member for an outsider, and now and then start afresh.

    It ends with `enough` vertices, or after visiting about `work` neighbors.
    """
    n = len(indptr) - 1
    joined, free_at = np.zeros(n, int32), np.zeros(n, int64)  # joined: to how many members
    members, best, size, now = np.empty(n, int64), np.empty(0, int64), 0, 0
    while work > 0 and len(best) < enough and not stopped(monitor):
        for v in members[:size]:
            _count(indptr, indices, joined, v, -1)
            free_at[v] = 0
        chosen, size, misses = int64(indices[below(rng, len(indices))]), 0, 0
        while chosen >= 0 and misses <= 4 * size and work > 0:
            if joined[chosen] < size:
                around = indices[indptr[chosen] : indptr[chosen + 1]]
                for i in range(size):
                    if (
                        around[min(np.searchsorted(around, members[i]), len(around) - 1)]
                        != members[i]
                    ):
                        _count(indptr, indices, joined, members[i], -1)
                        free_at[members[i]] = now + _TENURE
                        members[i], size, misses = members[size - 1], size - 1, misses + 1
                        break
            work -= 3 * _count(indptr, indices, joined, chosen, 1) + 10
            members[size], free_at[chosen], size, now = chosen, 2**62, size + 1, now + 1
            if size > len(best):
                best = members[:size].copy()
            # The next is a neighbor of the newest member that misses no member, or else one.
            newest, chosen, level, ties = chosen, -1, max(size - 1, 1), 0
            for u in indices[indptr[newest] : indptr[newest + 1]]:
                if (
                    joined[u] >= level
                    and free_at[u] <= now
                    and indptr[u + 1] - indptr[u] >= len(best)
                ):
                    ties, level = 1 if joined[u] > level else ties + 1, joined[u]
                    chosen = int64(u) if below(rng, ties) == 0 else chosen
    return best


def find_clique(graph: Graph, rng: Array, enough: int, work: int, monitor: Monitor) -> Array:
    """The sorted vertices of a clique, checked apart from the kernel."""
    if graph.m == 0:
        return np.arange(min(graph.n, 1))
    clique = np.sort(clique_search(graph.indptr, graph.indices, rng, enough, work, monitor))
    if any(np.isin(clique, graph.neighbors(v)).sum() != len(clique) - 1 for v in clique):
        raise ColoringError("the clique search returned vertices that are not all adjacent")
    return clique
