"""Repeat stored runs to see what their rows do not hold."""

import json
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gc3core.algorithms.base import Control
from gc3core.algorithms.hsa_ea import Params
from gc3core.algorithms.hsa_ea.evaluation import Brood, evaluate, new_brood
from gc3core.algorithms.hsa_ea.evolution import begin, breed, survive
from gc3core.errors import ColoringError, InputError, check_choice
from gc3core.generator import Recipe
from gc3core.graph import Graph
from gc3core.kernels.jit import Array
from gc3core.kernels.outcome import NO_COLOR
from gc3core.kernels.random import new_state
from gc3core.solving.registry import BUILT_IN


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
    recipe, params, control = _setting(run, ("hsa-ea", "hsa-ea-tuned", "hsa-ea-repaired"))
    graph = recipe.build()
    tables = []
    for number, offspring in zip(
        range(generations + 1), Replay(graph, params, control), strict=False
    ):
        weights = [child.weights for child in offspring]
        columns = {
            "fitness": [child.fitness for child in offspring],
            "parent_fitness": [child.parent_fitness for child in offspring],
            "degree_correlation": np.corrcoef(graph.degrees, weights)[0, 1:],
            "from_degree_start": [child.from_degree_start for child in offspring],
            "generation": number,
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


class Individual(NamedTuple):
    """An individual of HSA-EA after its swaps. The color 3 stands for none."""

    weights: Array
    colors: Array
    fitness: int
    from_degree_start: bool
    parent_colors: Array | None = None
    parent_fitness: float = np.nan


class Replay:
    """The loop of the kernel `hsa_ea`. Iterate over it for each generation's individuals.

    `edit` may change a parent's weights in place before it breeds. It also gets the individual.
    """

    def __init__(
        self,
        graph: Graph,
        params: Params,
        control: Control,
        edit: Callable[[Array, Individual], None] | None = None,
    ) -> None:
        self.graph = graph
        self.settings = params.settings(graph.n)
        self.control = control
        self.edit = edit
        self.evaluations = 0
        self.solved = False
        self.coloring = np.zeros(graph.n, np.int8)  # the verified solution, once `solved`
        self.brood = new_brood(graph.indptr, graph.indices, self.settings.offspring)

    def __iter__(self) -> Iterator[list[Individual]]:
        graph = self.graph
        settings = self.settings
        monitor = self.control.monitor
        rng = new_state(self.control.seed)
        brood = self.brood
        population = begin(rng, graph.indptr, brood, settings)
        found = self.coloring
        size = settings.parents
        parents: dict[int, Individual] = {}  # by their rows in the population
        while True:
            left = self.control.budget - self.evaluations
            spent, best = evaluate(
                graph.indptr, graph.indices, rng, brood, size, left, monitor, settings, found
            )
            self.evaluations += spent
            self.solved = best == 0
            if self.solved and not graph.is_proper(found, k=3):
                raise ColoringError("the replayed run ended in a coloring that is not proper")
            if self.solved or spent == left:
                return
            offspring = [self._individual(brood, i, parents) for i in range(size)]
            yield offspring
            reference, survivors = survive(brood, size, population, settings)
            adopted = dict(enumerate(survivors))
            if reference >= 0:
                adopted[settings.parents] = reference
            for row, i in adopted.items():
                parents[row] = offspring[i]
                if self.edit:
                    self.edit(population[0][row], offspring[i])
            breed(rng, population, brood, monitor, settings)
            size = settings.offspring

    def _individual(self, brood: Brood, i: int, parents: dict[int, Individual]) -> Individual:
        own = (brood.weights[i].copy(), brood.outcomes[i] & NO_COLOR, brood.fitness[i])
        if not parents:
            return Individual(*own, i < self.settings.degree_starts)
        parent = parents[brood.parents[i]]
        return Individual(*own, parent.from_degree_start, parent.colors, float(parent.fitness))
