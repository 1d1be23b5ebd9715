"""Repeat stored runs to see what their rows do not hold.

`python -m gc3core.analysis.replay` writes data/lineage.parquet again.
"""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from gc3core import paths
from gc3core.algorithms import BUILT_IN
from gc3core.algorithms.base import Control
from gc3core.algorithms.hsa_ea.evaluation import evaluate, new_brood
from gc3core.algorithms.hsa_ea.evolution import begin, breed, survive
from gc3core.errors import InputError, check_choice
from gc3core.experiments.selection import load_runs
from gc3core.generator import Recipe
from gc3core.kernels.random import new_state

LINEAGE = paths.DATA / "lineage.parquet"


def _setting(run: Any, algorithms: tuple[str, ...]) -> tuple[Recipe, Any, Control]:
    algorithm = BUILT_IN[check_choice("the run's algorithm", run.algorithm, algorithms)]
    control = Control(int(run.seed), int(run.budget), None, False, int(run.k))
    return Recipe.of_run(run), algorithm.parameters(json.loads(run.params)), control


def best_attempt(run: Any) -> pd.DataFrame:
    """Each vertex's `planted` class and its `color` in the best coloring of a stored Tabucol run.

    The run has three colors. Unless it succeeded, this coloring has conflicts.
    """
    recipe, params, control = _setting(run, ("tabucol",))
    if control.k != 3:
        raise InputError(f"the run must have three colors, and it has k={control.k}")
    graph, classes = recipe.plant()
    colors = BUILT_IN["tabucol"].run(graph, params, control).coloring
    return pd.DataFrame({"planted": classes, "color": colors})


def lineage(run: Any, generations: int) -> pd.DataFrame:
    """The offspring of a stored HSA-EA run's first generations, one row for each.

    Returns
    -------
    DataFrame
        `generation` is 0 for the first population. `fitness` and `parent_fitness` are those after
        the swaps. `degree_correlation` is that of the weights with the degrees, and
        `from_degree_start` says whether the first ancestor started from the degrees (Eq. 6).
        The generation in which the run ends is left out.
    """
    tables = zip(range(generations + 1), _generations(run), strict=False)
    found = [table.assign(generation=number) for number, table in tables]
    return pd.concat(found, ignore_index=True) if found else pd.DataFrame()


def _generations(run: Any) -> Iterator[pd.DataFrame]:
    """The loop of the kernel `hsa_ea`, with a look at each brood."""
    recipe, params, control = _setting(run, ("hsa-ea", "hsa-ea-repaired"))
    graph, rng, settings = recipe.build(), new_state(control.seed), params.settings(run.n)
    brood, size = new_brood(graph.indptr, graph.indices, params.offspring), params.parents
    population, left = begin(rng, graph.indptr, brood, settings), control.budget
    parent_fitness, from_degrees = np.full(size, np.nan), np.arange(size) < settings.degree_starts
    parents_from_degrees, unused = np.zeros(size + 1, bool), np.empty(graph.n, np.int8)
    while True:
        spent, best = evaluate(
            graph.indptr, graph.indices, rng, brood, size, left, control.monitor, settings, unused
        )
        if best == 0 or (left := left - spent) == 0:
            return
        yield pd.DataFrame(
            {
                "fitness": brood.fitness[:size],
                "parent_fitness": parent_fitness,
                "degree_correlation": np.corrcoef(graph.degrees, brood.weights[:size])[0, 1:],
                "from_degree_start": from_degrees,
            }
        )
        reference, survivors = survive(brood, size, population, settings)
        parents_from_degrees[:-1] = from_degrees[survivors]
        if reference >= 0:
            parents_from_degrees[-1] = from_degrees[reference]
        breed(rng, population, brood, control.monitor, settings)
        size = params.offspring
        parent_fitness = population[2][brood.parents].astype(float)
        from_degrees = parents_from_degrees[brood.parents]


def _write_lineage() -> None:
    """Ten runs of each variant: generations 0 to 10, every tenth to 100, and every hundredth."""
    runs = load_runs("gap-control").query("p == 0.009 and graph_seed <= 140")
    shown = runs[runs["solver"].isin(["hsa-ea", "no bounds", "fitness by degree"])]
    kept = [*range(10), *range(10, 100, 10), *range(100, 1001, 100)]
    table = pd.concat(
        lineage(run, kept[-1]).assign(solver=run.solver, graph_seed=run.graph_seed)
        for run in shown.itertuples()
    )
    table = table[table["generation"].isin(kept)].round({"degree_correlation": 2})
    table.to_parquet(LINEAGE, compression="zstd", index=False)


if __name__ == "__main__":
    _write_lineage()
