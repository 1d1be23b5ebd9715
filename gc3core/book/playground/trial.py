"""One try in the playground: a graph, some solvers, and a small sweep over p."""

import dataclasses
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from gc3core.analysis.names import label
from gc3core.errors import InputError
from gc3core.experiments.grid import describe
from gc3core.generator import Recipe
from gc3core.graph import Graph
from gc3core.solving.result import Result
from gc3core.solving.solver import solve
from gc3core.solving.user_code.custom import Algorithm, counts_evaluations, resolve

SWEEP_FACTORS = (0.6, 0.8, 1.0, 1.2, 1.5, 2.0)
SWEEP_GRAPHS = 4
TIME_LIMIT = 10  # for the algorithms that do not count in evaluations


@dataclass(frozen=True)
class Trial:
    """What the controls ask for.

    `params` has the changed parameters, and `own` the reader's algorithms, both by their names.
    """

    recipe: Recipe
    algorithms: tuple[str, ...]
    budget: int
    params: dict[str, dict[str, Any]] = field(default_factory=dict)
    own: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.algorithms:
            raise InputError("choose at least one algorithm")
        for name in self.algorithms:
            algorithm = self._algorithm(name)
            algorithm.check_colors(self.recipe.k, algorithm.parameters(self.params.get(name)))

    def _algorithm(self, name: str) -> Algorithm:
        return resolve(self.own.get(name, name))

    @property
    def _colors(self) -> dict[str, int]:
        return {} if self.recipe.k == 3 else {"k": self.recipe.k}

    def _arguments(self, algorithm: str, seed: int) -> dict[str, Any]:
        in_evaluations = counts_evaluations(self._algorithm(algorithm))
        limit = {"budget": self.budget} if in_evaluations else {"time_limit": TIME_LIMIT}
        changes = {"params": self.params[algorithm]} if algorithm in self.params else {}
        return {"seed": seed, **self._colors, **limit, **changes}

    def solve(self, graph: Graph, algorithm: str, stop: threading.Event) -> Result:
        """A traced run on the chosen graph."""
        arguments = self._arguments(algorithm, self.recipe.seed)
        return solve(graph, self._algorithm(algorithm), trace=True, stop=stop, **arguments)

    @property
    def python(self) -> str:
        """The program that repeats `solve` for each algorithm."""
        recipe = self.recipe
        shape = f", variability={recipe.variability}" if recipe.variability else ""
        shape += f", k={recipe.k}" if self._colors else ""
        graph = f"{recipe.kind!r}, n={recipe.n}, p={recipe.p}, seed={recipe.seed}{shape}"
        lines = ["import gc3core as gc", "", f"g = gc.generate({graph})"]
        for algorithm in self.algorithms:
            arguments = (f"{k}={v!r}" for k, v in self._arguments(algorithm, recipe.seed).items())
            given = self.own.get(algorithm, algorithm)
            written = getattr(given, "__name__", repr(given))
            lines.append(f"print(gc.solve(g, {written}, {', '.join(arguments)}))")
        return "\n".join(lines)

    @property
    def steps(self) -> int:
        """The number of runs, the sweep's included."""
        return len(self.algorithms) * (1 + len(SWEEP_FACTORS) * SWEEP_GRAPHS)

    def sweep(self, stop: threading.Event) -> Iterator[dict[str, Any]]:
        """Rows of runs around the chosen p. A run that is stopped gives no row."""
        for offset in range(SWEEP_GRAPHS):
            for factor in SWEEP_FACTORS:
                p = min(self.recipe.p * factor, 1)
                seed = self.recipe.seed + offset
                recipe = dataclasses.replace(self.recipe, p=p, seed=seed)
                graph = recipe.build()
                for algorithm in self.algorithms:
                    arguments = self._arguments(algorithm, seed)
                    result = solve(graph, self._algorithm(algorithm), stop=stop, **arguments)
                    if stop.is_set():
                        return
                    measured = {"solved": result.solved, "evaluations": result.evaluations}
                    run = {
                        "solver": algorithm,
                        "budget": self.budget,
                        "cpu_seconds": result.cpu_seconds,
                    }
                    yield describe(recipe) | run | measured


def results_table(results: dict[str, Result]) -> pd.DataFrame:
    """One row for each run on the chosen graph."""
    rows = [
        (label(name), r.status.replace("_", " "), r.detail, r.evaluations, r.seconds)
        for name, r in results.items()
    ]
    table = pd.DataFrame(rows, columns=["algorithm", "result", "note", "evaluations", "seconds"])
    return table.assign(evaluations=pd.to_numeric(table["evaluations"]))
