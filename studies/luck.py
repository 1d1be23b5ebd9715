"""How often is a decode lucky, and how often do the offspring of a lucky parent inherit that?

`python -m studies.luck` writes data/tuning/luck.csv, with the counts of one whole run in each row.
"""

import numpy as np

import gc3core as gc
from gc3core import paths
from gc3core.algorithms import PAPER_BUDGET
from gc3core.algorithms.base import Control
from gc3core.algorithms.hsa_ea import Params
from gc3core.analysis.replay import Individual, Replay
from gc3core.kernels.jit import Array
from gc3core.kernels.ranking import HEAVIEST, LIGHTEST
from studies.collect import Row, collect, combinations

FILE = paths.DATA / "tuning/luck.csv"
DENSITY = 0.0085  # where the textbook version nearly always fails, and the tuned one mostly not
LUCKY = 50  # a decode is lucky below so many uncolored vertices, about half the usual number
LOW = 0.4  # the top of a low start, which is twenty first steps below the upper bound
LARGE_STEP = 0.1  # over three times the first step size
# The grid tuned-parts names the part before a comma. After it comes a change to the first weights.
VERSIONS = [
    "hsa-ea",
    "start",
    "steps",
    "steps, low",
    "steps + start",
    "steps + start, evenly spaced",
    "steps + start, evenly spaced and low",
]


def measure(graph_seed: int, version: str) -> Row:
    """Count the offspring of ordinary and of lucky parents, and the lucky ones among each."""
    graph = gc.generate("equipartite", 1000, DENSITY, graph_seed)
    name, _, change = version.partition(", ")
    (solver,) = gc.load_grid("tuned-parts").using(name).solvers
    shuffle = np.random.default_rng(graph_seed).permutation(graph.n)

    def edit(weights: Array, parent: Individual) -> None:
        if parent.parent_colors is not None:  # it is not of the first generation
            return
        if change:  # the same order, with other values
            highest = LOW if change.endswith("low") else HEAVIEST
            weights[np.lexsort([shuffle, weights])] = np.linspace(LIGHTEST, highest, graph.n)

    control = Control(graph_seed, PAPER_BUDGET, None, False)
    run = Replay(graph, Params(**solver.values), control, edit)
    counts = dict.fromkeys(["of_ordinary", "lucky_of_ordinary", "of_lucky", "lucky_of_lucky"], 0)
    for generation, offspring in enumerate(run):
        if generation == 0:  # these have no parents
            continue
        for child in offspring:
            origin = "of_lucky" if child.parent_fitness < LUCKY else "of_ordinary"
            counts[origin] += 1
            counts[f"lucky_{origin}"] += int(child.fitness < LUCKY)
    large_steps = round(float(np.mean(run.brood.steps > LARGE_STEP)), 4)
    return {"solved": run.solved, **counts, "large_steps": large_steps}


if __name__ == "__main__":
    collect(FILE, combinations(graph_seed=range(451, 475), version=VERSIONS), measure)
