"""Order vertices by descending weight, with ties in uniformly random order."""

import numpy as np
from numpy import float32, int32, uint32, uint64

from gc3core.kernels.jit import Array, routine, step
from gc3core.kernels.random import bits_at, reserve, shuffle

LIGHTEST = float32(0.1)
HEAVIEST = float32(1.0)

# A range clear of both bounds, where `order_by_weight` would treat weights as tied.
INNER_LOW = 0.125
INNER_WIDTH = 0.75

Sorter = tuple[Array, Array, Array, int]


@routine
def new_sorter(n: int) -> Sorter:
    """Scratch space for `order_by_weight`, and the width of its two radix digits."""
    digit_bits = 4
    while 2 << digit_bits < n and digit_bits < 12:
        digit_bits += 1
    return np.empty(n, uint32), np.empty(n, uint32), np.empty(2 << digit_bits, uint32), digit_bits


@step
def _coarse_keys(rng: Array, weights: Array, keys: Array, key_bits: int) -> None:
    """Integer keys such that a heavier vertex never has a larger key.

    Clamping piles weights up on both bounds. Each pile is spread at random over an eighth of
    the key range, which breaks its ties and keeps the sort's buckets small.
    """
    eighth = int32(1 << (key_bits - 3))
    scale = float32((6 * eighth - 2) / 0.9)
    counter = reserve(rng, len(weights))
    for v in range(len(weights)):
        spread = int32(bits_at(counter, v) >> uint64(40)) & (eighth - 1)
        key = eighth + int32((HEAVIEST - weights[v]) * scale)
        key = spread if weights[v] >= HEAVIEST else key
        keys[v] = 7 * eighth + spread if weights[v] <= LIGHTEST else key


@step
def _settle(rng: Array, weights: Array, order: Array, start: int, stop: int) -> None:
    """Sort a run of equal keys by exact weight. The shuffle makes exact ties uniform."""
    shuffle(rng, order, start, stop)
    for i in range(start + 1, stop):
        v = order[i]
        j = i
        while j > start and weights[order[j - 1]] < weights[v]:
            order[j] = order[j - 1]
            j -= 1
        order[j] = v


@step
def sort_by_keys(vertices: Array | range, order: Array, sorter: Sorter) -> None:
    """Radix-sort all `vertices` into `order` by the sorter's keys. Equal ones keep their order."""
    keys, by_low_digit, starts, digit_bits = sorter
    n = len(order)
    shift = uint64(digit_bits & 31)
    buckets = uint64(1 << digit_bits)
    low_digit = buckets - uint64(1)
    starts[:] = 0
    for v in range(n):
        starts[keys[v] & low_digit] += 1
        starts[buckets + (keys[v] >> shift)] += 1
    low_total = high_total = 0
    for digit in range(buckets):
        starts[digit], low_total = low_total, low_total + starts[digit]
        starts[buckets + digit], high_total = high_total, high_total + starts[buckets + digit]
    for v in vertices:
        bucket = keys[v] & low_digit
        place = starts[bucket]
        by_low_digit[place] = v
        starts[bucket] = place + 1
    for i in range(n):
        v = by_low_digit[i]
        bucket = buckets + (keys[v] >> shift)
        place = starts[bucket]
        order[place] = v
        starts[bucket] = place + 1


@routine
def order_by_weight(rng: Array, weights: Array, order: Array, sorter: Sorter) -> None:
    """Fill `order` with the vertices by descending weight. Weights lie in [0.1, 1]."""
    keys, _, _, digit_bits = sorter
    n = len(weights)
    _coarse_keys(rng, weights, keys, 2 * digit_bits)
    sort_by_keys(range(n), order, sorter)
    start = 0
    previous = -1
    for i in range(n):
        key = np.int64(keys[order[i]])
        if key != previous:
            if i - start > 1:
                _settle(rng, weights, order, start, i)
            start = i
            previous = key
    _settle(rng, weights, order, start, n)


@routine
def rescaled(weights: Array) -> Array:
    """Weights of any size, mapped into the range that `order_by_weight` takes."""
    low = high = weights[0]
    for weight in weights:
        low = min(low, weight)
        high = max(high, weight)
    scale = INNER_WIDTH / max(np.float64(high) - low, 1e-30)
    inside = np.empty(len(weights), float32)
    for v in range(len(weights)):
        inside[v] = INNER_LOW + scale * (np.float64(weights[v]) - low)
    return inside


@step
def max_degree(indptr: Array) -> int:
    """The largest degree, or 0 without vertices."""
    highest = 0
    for v in range(len(indptr) - 1):
        highest = max(highest, np.int64(indptr[v + 1] - indptr[v]))
    return highest


@routine
def degree_weights(indptr: Array) -> Array:
    """Weights in [0.1, 1] that order the vertices by degree, as plain DSatur does."""
    n = len(indptr) - 1
    weights = np.empty(n, float32)
    highest = max_degree(indptr)
    for v in range(n):
        weights[v] = INNER_LOW + INNER_WIDTH * (indptr[v + 1] - indptr[v]) / max(highest, 1)
    return weights
