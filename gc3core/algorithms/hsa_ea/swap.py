"""The hybrid swap of section III-C: which two vertices of a decoded order trade places."""

import numpy as np
from numpy import int64

from gc3core.algorithms.hsa_ea.params import Settings
from gc3core.kernels.jit import Array, routine, step
from gc3core.kernels.outcome import NO_COLOR, UNCOLORED, color_of, saturation_of, turn_of
from gc3core.kernels.random import below

_SAMPLES = 24


@step
def _arrivals(indptr: Array, indices: Array, outcomes: Array, v: int) -> tuple[int, int, int]:
    """For each color, the turn in which it first appeared among the neighbors of `v`."""
    first = second = third = int64(UNCOLORED)
    for k in range(indptr[v], indptr[v + 1]):
        outcome = int64(outcomes[indices[k]])
        color = color_of(outcome)
        # Outcomes of other colors are pushed out of the way, without a branch.
        first = min(first, outcome | int64(color != 0) << 40)
        second = min(second, outcome | int64(color != 1) << 40)
        third = min(third, outcome | int64(color != 2) << 40)
    return turn_of(first), turn_of(second), turn_of(third)


@step
def _saturation_in(turn: int, arrivals: tuple[int, int, int]) -> int:
    return (arrivals[0] < turn) + (arrivals[1] < turn) + (arrivals[2] < turn)


@step
def blocked_at(indptr: Array, indices: Array, outcomes: Array, v: int) -> int:
    """The turn in which the uncolored vertex `v` lost its last color."""
    first, second, third = _arrivals(indptr, indices, outcomes, v)
    return max(first, second, third)


@step
def final_saturation(indptr: Array, indices: Array, outcomes: Array, v: int) -> int:
    """How many colors the neighbors of `v` have when the decode is over."""
    seen = 0
    for k in range(indptr[v], indptr[v + 1]):
        seen |= 1 << color_of(outcomes[indices[k]])
    return (seen & 1) + (seen >> 1 & 1) + (seen >> 2 & 1)


@step
def _next_uncolored(
    indptr: Array, indices: Array, order: Array, outcomes: Array, after: int, coloring_order: bool
) -> int:
    """The smallest key above `after` of an uncolored vertex, or -1.

    The key is the rank in weight order, and blocked_at * n + rank in coloring order.
    """
    n = len(order)
    found = -1
    for rank in range(0 if coloring_order else after + 1, n):
        if outcomes[order[rank]] == UNCOLORED:
            if not coloring_order:
                return rank
            key = blocked_at(indptr, indices, outcomes, order[rank]) * n + rank
            if key > after and (found < 0 or key < found):
                found = key
    return found


@step
def _claim(
    indptr: Array, indices: Array, outcomes: Array, v: int, last_turn: int, final: bool
) -> int:
    """The saturation of `v` if it was colored by `last_turn`, else -1."""
    if color_of(outcomes[v]) == NO_COLOR or turn_of(outcomes[v]) > last_turn:
        return -1
    return final_saturation(indptr, indices, outcomes, v) if final else saturation_of(outcomes[v])


@routine
def hybrid_swap(
    rng: Array,
    indptr: Array,
    indices: Array,
    order: Array,
    outcomes: Array,
    after: int,
    settings: Settings,
) -> tuple[int, int, int]:
    """Pick the first uncolored vertex past the key `after`, and its most saturated predecessor.

    Returns the uncolored vertex's key and the two ranks. The key is -1 if there is no such pair.
    """
    n = len(order)
    final = settings.final_saturation
    while True:
        after = _next_uncolored(indptr, indices, order, outcomes, after, settings.coloring_order)
        if after < 0:
            return -1, 0, 0
        rank = after % n
        ranks, last_turn = (n, after // n) if settings.coloring_order else (rank, n)
        # No colored vertex exceeds saturation 2, so the first sample that reaches it is a
        # uniform choice among the most saturated.
        for _ in range(0 if settings.neighbors_only else min(_SAMPLES, ranks)):
            partner = below(rng, ranks)
            if _claim(indptr, indices, outcomes, order[partner], last_turn, final) == 2:
                return after, rank, partner
        partner = -1
        highest = 0
        ties = 0
        eligible = np.full(n, not settings.neighbors_only)
        for k in range(indptr[order[rank]], indptr[order[rank] + 1]):
            eligible[indices[k]] = True
        for other in range(ranks):
            v = order[np.uint64(other)]
            if not eligible[v]:
                continue
            claim = _claim(indptr, indices, outcomes, v, last_turn, final)
            if claim >= highest:
                ties = 1 if claim > highest else ties + 1
                highest = claim
                if below(rng, ties) == 0:
                    partner = other
        if partner >= 0:
            return after, rank, partner


@routine
def changes_decode(
    indptr: Array, indices: Array, order: Array, outcomes: Array, rank: int, partner: int
) -> bool:
    """Whether trading two ranks would change any turn of the decode that gave `outcomes`.

    Only the order between those ranks changes. So the decode stays the same exactly when the
    promoted vertex wins no turn from a vertex there, and the demoted one loses its turn to none.
    """
    low = min(rank, partner)
    high = max(rank, partner)
    promoted = _arrivals(indptr, indices, outcomes, order[high])
    promoted_turn = turn_of(outcomes[order[high]])
    for other in range(low, high):
        outcome = outcomes[order[np.uint64(other)]]
        turn = turn_of(outcome)
        if (turn < promoted_turn) & (saturation_of(outcome) == _saturation_in(turn, promoted)):
            return True
    demoted = outcomes[order[low]]
    for other in range(low + 1, high):
        v = order[np.uint64(other)]
        if (outcomes[v] > demoted) & (saturation_of(outcomes[v]) >= saturation_of(demoted)):
            rival = _saturation_in(turn_of(demoted), _arrivals(indptr, indices, outcomes, v))
            if rival == saturation_of(demoted):
                return True
    return False


@step
def exchange(weights: Array, order: Array, rank: int, partner: int) -> None:
    """Trade the weights, and so the ranks, of two vertices. Doing it twice undoes it."""
    a = order[rank]
    b = order[partner]
    order[rank] = b
    order[partner] = a
    weights[a], weights[b] = weights[b], weights[a]
