"""Why does a run end with only a few vertices uncolored, and what can finish it?

`python -m studies.near_misses` writes data/tuning/near_misses.csv.
"""

import numpy as np
from pysat.solvers import Cadical195

from gc3core import paths
from gc3core.algorithms import PAPER_BUDGET
from gc3core.algorithms.base import Control
from gc3core.algorithms.hsa_ea import Params, tuned
from gc3core.algorithms.hsa_ea.evaluation import evaluate, new_brood
from gc3core.algorithms.hsa_ea.swap import blocked_at
from gc3core.analysis.replay import Individual, Replay
from gc3core.generator import Recipe
from gc3core.graph import Graph
from gc3core.kernels.dsatur import decode_with_queue
from gc3core.kernels.jit import Array
from gc3core.kernels.outcome import NO_COLOR, UNCOLORED
from gc3core.kernels.random import new_state
from gc3core.plain.basics import edges_of
from gc3core.plain.tabu import tabu_search
from studies.collect import Row, collect, combinations
from studies.heredity import agreement

FILE = paths.DATA / "tuning/near_misses.csv"
NEAR = 10  # a near miss leaves at most so many vertices uncolored
CONFLICTS = 20_000  # for each proof, since one with few colors given can take hours
EFFORT = 2_000  # decodes for each reading of the swap, and steps for Tabucol
STEPS = (0.03, 0.01, 0.003)  # the paper's first step size, and two gentler ones
SWAPS = combinations(
    local_search=["first_failure", "accept_equal", "each_uncolored"],
    swap_order=["weight", "coloring"],
    swap_saturation=["final", "when_colored"],
    swap_partners=["all", "neighbors"],
)


def best_offspring(graph: Graph, seed: int) -> tuple[Array, Array] | None:
    """The weights and order of a tuned run's fittest offspring, or None if the run succeeds."""
    run = Replay(graph, tuned.Params(), Control(seed, PAPER_BUDGET, None, False))
    fewest = graph.n
    for offspring in run:
        fittest = np.argmin([child.fitness for child in offspring])
        if offspring[fittest].fitness <= fewest:
            fewest = offspring[fittest].fitness
            best = offspring[fittest].weights, run.brood.orders[fittest].copy()
    return None if run.solved else best


def fatal_turn(graph: Graph, sequence: Array, colors: Array) -> int:
    """The earliest turn for which a SAT solver proves that the colors given so far are wrong."""
    literals = 1 + np.arange(3 * graph.n).reshape(graph.n, 3)
    clauses = literals.tolist()
    for u, v in graph.edges:
        clauses += np.stack([-literals[u], -literals[v]], axis=1).tolist()
    given = literals[sequence, colors[sequence]].tolist()
    with Cadical195(bootstrap_with=clauses) as solver:
        turns = len(given)
        while True:
            solver.conf_budget(CONFLICTS)
            if solver.solve_limited(given[:turns]) is not False:
                return turns + 1
            turns = max(given.index(literal) for literal in solver.get_core())


def first_stuck_turn(graph: Graph, outcomes: Array) -> int:
    """The turn, counted from 1, in which the first vertex loses its last color."""
    stuck = np.flatnonzero(outcomes == UNCOLORED)
    return 1 + min(int(blocked_at(graph.indptr, graph.indices, outcomes, v)) for v in stuck)


def swaps_finish(graph: Graph, order: Array, seed: int, reading: Row) -> bool:
    """Whether the local search, repeated for `EFFORT` decodes, gets from `order` to a coloring."""
    brood = new_brood(graph.indptr, graph.indices, 1)
    brood.weights[0, order] = np.linspace(1, 0.1, graph.n)
    settings = Params(**reading).settings(graph.n)
    monitor = Control(seed, EFFORT, None, False).monitor
    rng = new_state(seed)
    coloring = np.zeros(graph.n, np.int8)
    left = EFFORT
    while left:
        spent, best = evaluate(
            graph.indptr, graph.indices, rng, brood, 1, left, monitor, settings, coloring
        )
        if best == 0:
            return graph.is_proper(coloring, k=3)
        left -= spent
    return False


def mutation_finishes(graph: Graph, start: Array, seed: int, step: float) -> bool:
    """Whether a new run, whose first parents all have the weights `start`, finds a coloring."""

    def edit(weights: Array, parent: Individual) -> None:
        if parent.parent_colors is None:  # it is of the first generation
            weights[:] = start

    control = Control(seed, PAPER_BUDGET, None, False)
    run = Replay(graph, tuned.Params(initial_step=step), control, edit)
    for _ in run:
        pass
    return run.solved


def tabucol_finishes(graph: Graph, start: Array, seed: int) -> bool:
    """Whether `EFFORT` steps of Tabucol get from `start` to a coloring."""
    rng = np.random.default_rng(seed)
    colors = np.where(start == NO_COLOR, rng.integers(3, size=graph.n), start)
    return graph.is_proper(tabu_search(edges_of(graph), colors, EFFORT, rng)[0], k=3)


def measure(p: float, graph_seed: int) -> Row:
    """One run and, if it ends in a near miss, what is wrong with its best decode."""
    graph, classes = Recipe("equipartite", 1000, p, graph_seed).plant()
    best = best_offspring(graph, graph_seed)
    if best is None:
        return {"uncolored": 0}
    weights, order = best
    outcomes = np.empty_like(order)
    decode_with_queue(graph.indptr, graph.indices, order, outcomes)
    colors = (outcomes & NO_COLOR).astype(np.int64)
    uncolored = int(np.count_nonzero(outcomes == UNCOLORED))
    row: Row = {"uncolored": uncolored, "agreement": round(agreement(colors, classes), 3)}
    if uncolored > NEAR:
        return row
    for step in STEPS:
        row[f"step_{step}_finishes"] = mutation_finishes(graph, weights, graph_seed + 1, step)
    sequence = np.argsort(outcomes)[: graph.n - uncolored]
    return row | {
        "fatal_turn": fatal_turn(graph, sequence, colors),
        "first_stuck_turn": first_stuck_turn(graph, outcomes),
        "swaps_tried": len(SWAPS),
        "swaps_finish": sum(swaps_finish(graph, order, graph_seed, swap) for swap in SWAPS),
        "tabucol_finishes": tabucol_finishes(graph, colors, graph_seed),
        "tabucol_from_nothing": tabucol_finishes(graph, np.full(graph.n, NO_COLOR), graph_seed),
    }


if __name__ == "__main__":
    collect(FILE, combinations(p=[0.008], graph_seed=range(341, 381)), measure)
