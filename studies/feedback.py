"""Take the repair's write-back apart, on graphs with and without hidden classes.

`python -m studies.feedback` writes data/feedback/trials.csv, for the predictions beside it,
and goals.csv, in which the three colors get other goals.
"""

import itertools
import tomllib
from collections.abc import Callable

import numpy as np

from gc3core import paths
from gc3core.algorithms.base import Control
from gc3core.algorithms.hsa_ea import Params
from gc3core.analysis.replay import Individual, Replay
from gc3core.generator import Recipe
from gc3core.graph import Graph
from gc3core.kernels.jit import Array
from studies.collect import Row, collect, combinations
from studies.detection import explained_share
from studies.heredity import VERSIONS, agreement

FEEDBACK = paths.DATA / "feedback"
GOALS = np.array([1, 0.55, 0.1, 1])  # the repair's: for the three colors, and for none
UNCOLORED = 3
RENAMINGS = np.array([[*names, UNCOLORED] for names in itertools.permutations(range(3))])
SECOND_RUN = 10_000  # added to the seed
OTHER_GOALS = ["1, 0.55, 0.1", "1, 0.1, 0.1", "0.1, 0.55, 1", "0.55, 1, 0.1"]

Edit = Callable[[Array, Individual], None]


def move_halfway(weights: Array, goals: Array, where: Array | slice = slice(None)) -> None:
    weights[where] += (goals[where] - weights[where]) / 2


def colored_only(weights: Array, survivor: Individual) -> None:
    move_halfway(weights, GOALS[survivor.colors], survivor.colors != UNCOLORED)


def uncolored_only(weights: Array, survivor: Individual) -> None:
    move_halfway(weights, GOALS[survivor.colors], survivor.colors == UNCOLORED)


def renamed(seed: int) -> Edit:
    """Write back the same classes, under names that are drawn afresh each time."""
    rng = np.random.default_rng(seed)

    def edit(weights: Array, survivor: Individual) -> None:
        move_halfway(weights, GOALS[rng.choice(RENAMINGS)[survivor.colors]])

    return edit


def borrowed(graph: Graph, seed: int) -> Edit:
    """Write back the survivors of a run without the repair, which never sees these weights.

    Each is renamed to fit the weights best, so that the colorings can add up in the average.
    """
    lenders = (
        lender
        for lender_seed in itertools.count(seed + 1)  # a run ends if it succeeds
        for offspring in Replay(graph, Params(), Control(lender_seed, 2**62, None, False))
        for lender in sorted(offspring, key=lambda child: child.fitness)[: Params().parents]
    )

    def edit(weights: Array, survivor: Individual) -> None:
        goals = GOALS[RENAMINGS[:, next(lenders).colors]]
        move_halfway(weights, goals[((goals - weights) ** 2).sum(axis=1).argmin()])

    return edit


def finished_run(version: str, graph: Graph, seed: int, budget: int) -> tuple[Replay, Array]:
    """A run of one version, and the weights of an offspring in its last whole generation."""
    params, edit = {
        "as written": VERSIONS["HSA-EA"],
        "repaired": VERSIONS["repaired HSA-EA"],
        "last coloring only": VERSIONS["last coloring only"],
        "colored only": (Params(), colored_only),
        "uncolored only": (Params(), uncolored_only),
        "renamed": (Params(), renamed(seed)),
        "borrowed": (Params(), borrowed(graph, seed)),
    }[version]
    run = Replay(graph, params, Control(seed, budget, None, False), edit)
    weights = np.zeros(graph.n)
    for offspring in run:
        weights = offspring[0].weights
    return run, weights


def measure(kind: str, p: float, graph_seed: int, version: str, budget: int) -> Row:
    """One run. A repaired one is also compared with a second run on the same graph."""
    graph = Recipe(kind, 1000, p, graph_seed).build()
    run, weights = finished_run(version, graph, graph_seed, budget)
    row: Row = {"solved": run.solved, "evaluations": run.evaluations}
    if version == "repaired" and run.solved:
        second, _ = finished_run(version, graph, graph_seed + SECOND_RUN, budget)
        if second.solved:
            row["like_second_run"] = round(agreement(run.coloring, second.coloring), 3)
            row["own_explains"] = round(explained_share(weights, run.coloring), 3)
            row["second_explains"] = round(explained_share(weights, second.coloring), 3)
    return row


def with_goals(goals: str, p: float, graph_seed: int, budget: int) -> Row:
    """One run of the repair, with these goals for the three colors."""
    by_color = np.array([*map(float, goals.split(",")), GOALS[UNCOLORED]])

    def edit(weights: Array, survivor: Individual) -> None:
        move_halfway(weights, by_color[survivor.colors])

    graph = Recipe("equipartite", 1000, p, graph_seed).build()
    run = Replay(graph, Params(), Control(graph_seed, budget, None, False), edit)
    for _ in run:
        pass
    return {"solved": run.solved, "evaluations": run.evaluations}


def main() -> None:
    plan = tomllib.loads((FEEDBACK / "predictions.toml").read_text(encoding="utf-8"))
    seeds = range(plan["seeds"]["from"], plan["seeds"]["to"] + 1)
    versions = ["as written", *plan["works"]]
    runs = combinations(graph_seed=seeds, version=versions, budget=[plan["budget"]])
    cases = [graphs | run for run in runs for graphs in plan["graphs"]]
    collect(FEEDBACK / "trials.csv", cases, measure)
    cases = combinations(
        graph_seed=range(381, 393), goals=OTHER_GOALS, p=[0.008], budget=[plan["budget"]]
    )
    collect(FEEDBACK / "goals.csv", cases, with_goals)


if __name__ == "__main__":
    main()
