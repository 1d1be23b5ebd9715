"""Our kernels beside other implementations, at n=1000 and p=0.008."""

import functools
import itertools
import random
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numba
import numpy as np
import rustworkx
from gcol.node_coloring import _tabucol as gcol_tabucol

import gc3core as gc
from benchmarks.measure import FAMILIES, Comparison, alternate, per_evaluation, seconds_of
from gc3core.kernels.jit import Array

_BUDGET = 300_000


@numba.njit
def _first_fit(indptr: Array, indices: Array, orders: Array) -> int:
    """A textbook decode of each order, with no branch in its inner loop."""
    colors = np.empty(len(indptr) - 1, np.uint8)
    lowest_free = (0, 1, 0, 2, 0, 1, 0, 3)
    uncolored = 0
    for order in orders:
        colors[:] = 3
        for v in order:
            taken = 0
            for k in range(indptr[v], indptr[v + 1]):
                taken |= 1 << colors[indices[k]]
            colors[v] = lowest_free[taken & 7]
            uncolored += colors[v] == 3
    return uncolored


def _tabucol(graph: gc.Graph, name: str, external: str | None) -> Iterator[Comparison]:
    plain = graph.to_networkx()
    weights = {edge: 1 for a, b in plain.edges for edge in ((a, b), (b, a))}

    def gcol(seed: int) -> float:
        # Its inner function, so that its DSatur start and its input checks are not timed.
        random.seed(seed)
        start = {v: random.randrange(3) for v in plain}
        answer = []
        seconds = seconds_of(lambda: answer.extend(gcol_tabucol(plain, 3, start, weights, 5000, 0)))
        return seconds / answer[2]

    def program(seed: int) -> float:
        with tempfile.TemporaryDirectory() as folder:
            gc.write_dimacs(graph, file := Path(folder) / "graph.col")
            printed = subprocess.check_output([str(external), file, str(_BUDGET), str(seed)])
        iterations, seconds = printed.split()[-2:]
        return float(seconds) / int(iterations)

    peers = {"GCol": (gcol, 500)} | ({"HEAD (C++)": (program, 8)} if external else {})
    timers = {peer: timer for peer, (timer, _) in peers.items()}
    times = alternate({"ours": per_evaluation(graph, "tabucol", _BUDGET), **timers})
    for peer, (_, target) in peers.items():
        yield Comparison("Tabucol iteration", name, peer, times["ours"], times[peer], target)


def _mean_seconds(work: Callable[[], object], calls: int) -> float:
    return seconds_of(lambda: [work() for _ in range(calls)]) / calls


def _hsa_ea(graph: gc.Graph, name: str) -> Iterator[Comparison]:
    plain = graph.to_networkx()
    in_rust: Any = rustworkx.networkx_converter(plain)
    saturation = rustworkx.ColoringStrategy.Saturation
    times = alternate(
        {
            "ours": per_evaluation(graph, "hsa-ea", 20_000),
            "rustworkx": lambda _: _mean_seconds(
                lambda: rustworkx.graph_greedy_color(in_rust, strategy=saturation), 100
            ),
            "networkx": lambda _: _mean_seconds(lambda: nx.greedy_color(plain, "DSATUR"), 1),
        }
    )
    for peer in ("rustworkx", "networkx"):
        what = "HSA-EA evaluation"
        rival = f"one DSatur call of {peer}"
        yield Comparison(what, name, rival, times["ours"], times[peer], None)


def _against_igraph(graph: gc.Graph, name: str) -> Iterator[Comparison]:
    in_c = igraph.Graph(graph.n, graph.edges.tolist())
    ours = {x: per_evaluation(graph, x, 20_000) for x in ("hsa-ea", "hsa-ea-repaired")}
    theirs = functools.partial(in_c.vertex_coloring_greedy, "dsatur")
    times = alternate({**ours, "igraph": lambda _: _mean_seconds(theirs, 200)})
    for what in ours:
        yield Comparison(what, name, "one DSatur call of igraph", times[what], times["igraph"], 25)


def decoders() -> Iterator[Comparison]:
    """HSA-EA and its repair beside igraph, on ten graphs."""
    for seed, (kind, name) in itertools.product(range(101, 106), FAMILIES.items()):
        yield from _against_igraph(gc.generate(kind, 1000, 0.008, seed), f"{name}, seed {seed}")


def _saw_ea(graph: gc.Graph, name: str) -> Iterator[Comparison]:
    def full(seed: int) -> float:
        # Each order is one swap from the last, as in a run, which the branch predictor likes.
        rng = np.random.default_rng(seed)
        orders = np.tile(rng.permutation(graph.n).astype(np.uint32), (2000, 1))
        for row, pair in enumerate(rng.integers(0, graph.n, (2000, 2))):
            orders[row, pair] = orders[row, pair[::-1]]
        return seconds_of(lambda: _first_fit(graph.indptr, graph.indices, orders)) / len(orders)

    times = alternate({"ours": per_evaluation(graph, "saw-ea", _BUDGET), "full": full})
    peer = "a full first-fit decode in numba"
    yield Comparison("SAW-EA evaluation", name, peer, times["ours"], times["full"], 3)


def compare(external: str | None) -> Iterator[Comparison]:
    """Every comparison, on a flat and an equi-partite graph."""
    for kind, name in FAMILIES.items():
        graph = gc.generate(kind, 1000, 0.008, seed=101)
        yield from _tabucol(graph, name, external)
        yield from _hsa_ea(graph, name)
        yield from _saw_ea(graph, name)
