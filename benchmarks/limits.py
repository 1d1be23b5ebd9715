"""Scaling, start-up, file reading, the second worker, and bp-walk's targets."""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import gc3core as gc
from benchmarks.measure import Limit, alternate, seconds_of
from gc3core.kernels.dsatur import decode
from gc3core.kernels.dsatur_lanes import LANES, new_lanes

_GC3 = [sys.executable, "-m", "gc3core"]
PEAK = "int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1024"
_GRID = """
algorithms = ["hsa-ea"]
graphs = [{ kind = "flat", n = 1000, p = 0.008, seeds = { from = 101, to = 140 } }]
budget = 100_000
"""


def fresh_python(*lines: str) -> list[float]:
    """The numbers that a program prints, in a process of its own."""
    program = "\n".join(["import gc3core as gc", *lines])
    return [
        float(word) for word in subprocess.check_output([sys.executable, "-c", program]).split()
    ]


def _per_decode(n: int) -> Callable[[int], float]:
    graph = gc.generate("equipartite", n, 8 / n, 101)
    arrays = graph.indptr, graph.indices, new_lanes(graph.indptr, graph.indices)
    outcomes = np.zeros((LANES, n), np.uint32)
    uncolored = np.zeros(LANES, np.int64)

    def timer(seed: int) -> float:
        count = LANES * (100_000 // n)
        orders = np.argsort(np.random.default_rng(seed).random((count, n))).astype(np.uint32)
        groups = np.arange(count).reshape(-1, LANES)
        results = outcomes, uncolored
        return seconds_of(lambda: [decode(*arrays, orders, g, *results) for g in groups]) / count

    return timer


def scaling() -> Iterator[Limit]:
    """The decoder's time and HSA-EA's memory, at ten times the vertices and the same degree."""
    times = alternate({str(n): _per_decode(n) for n in (1000, 10_000, 100_000)})
    memory = {
        n: fresh_python(
            "gc.solve(gc.generate('equipartite', 9, 0.5), 'hsa-ea')",
            f"before = {PEAK}",
            f"gc.solve(gc.generate('equipartite', {n}, 8 / {n}, 101), 'hsa-ea', budget=300)",
            f"print({PEAK} - before)",
        )[0]
        for n in (10_000, 100_000)
    }
    for n in (1000, 10_000):
        what = f"time for a decode, n={10 * n:,} over n={n:,}"
        yield Limit(what, times[str(10 * n)] / times[str(n)], "×", at_most=15)
    what = "HSA-EA memory, n=100,000 over n=10,000"
    yield Limit(what, memory[100_000] / memory[10_000], "×", at_most=11)


def _command(*arguments: object, repeats: int = 5) -> float:
    def call() -> None:
        subprocess.run([*_GC3, *map(str, arguments)], check=True, capture_output=True)

    return statistics.median(seconds_of(call) for _ in range(repeats))


def commands() -> Iterator[Limit]:
    """Whole commands with a warm cache, and files of two million edges."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        gc.write_dimacs(gc.generate("flat", 200, 0.036, 101), folder / "small.col")
        yield Limit("gc3 --help", _command("--help"), "s", at_most=0.3)
        yield Limit("gc3 solve, n=200", _command("solve", folder / "small.col"), "s", at_most=2)
        large = gc.generate("uniform", 400_000, 3.75e-5, 101)
        gc.write_dimacs(large, folder / "large.col")
        np.savetxt(folder / "large.csv", large.edges, "v%d", ",", header="from,to", comments="")
        for file, kind in (("large.col", "DIMACS"), ("large.csv", "CSV with names")):
            seconds = seconds_of(lambda file=file: gc.read_graph(folder / file))  # type: ignore[misc]
            yield Limit(
                f"reading {large.m / 1e6:.0f} million edges, {kind}", seconds, "s", at_most=5
            )


def workers() -> Iterator[Limit]:
    """The same grid on one worker and on two, start-up included."""
    with tempfile.TemporaryDirectory() as name:
        (grid := Path(name) / "grid.toml").write_text(_GRID)
        one, two = (
            _command("run", grid, "--workers", count, "--store", Path(name) / str(count), repeats=1)
            for count in (1, 2)
        )
    yield Limit("gc3 run, speed of 2 workers over 1", one / two, "×", at_least=1.8)


def bp_walk() -> Iterator[Limit]:
    """The share of graphs colored within 10 s on one core, and one very large graph."""

    def share(graphs: list[gc.Graph]) -> float:
        return 100 * statistics.mean(
            gc.solve(g, "bp-walk", 1, time_limit=10).solved for g in graphs
        )

    grid = [source.build() for source in gc.load_grid("paper").graphs]
    yield Limit(
        f"bp-walk, the paper's grid of {len(grid):,} graphs in 10 s each",
        share(grid),
        "%",
        None,
        99.5,
    )
    for p in (0.007, 0.0075, 0.008, 0.0085, 0.009):
        fresh = [gc.generate("flat", 1000, p, seed) for seed in range(301, 341)]
        yield Limit(
            f"bp-walk, 40 fresh flat graphs at p={p} in 10 s each", share(fresh), "%", None, 95
        )
    solved, seconds, peak = fresh_python(
        "r = gc.solve(gc.generate('equipartite', 100_000, 7.5e-5, 301), 'bp-walk', time_limit=120)",
        f"print(int(r.solved), r.seconds, {PEAK})",
    )
    what = "bp-walk, equi-partite, n=100,000, mean degree 5" + ("" if solved else " (not colored)")
    yield Limit(f"{what}: time", seconds, "s", at_most=60)
    yield Limit(f"{what}: peak memory", peak, "MB", at_most=1000)
