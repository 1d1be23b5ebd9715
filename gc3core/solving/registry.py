"""The algorithms by name. An algorithm's module is imported, and compiled, only when it is used."""

import dataclasses
import importlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gc3core.algorithms import PAPER_ALGORITHMS, PAPER_BUDGET, UNLIMITED
from gc3core.algorithms.base import Control, Outcome, Parameters
from gc3core.errors import InputError, check_choice
from gc3core.graph import Graph
from gc3core.support.clock import uncounted

_ANY_K = range(1, UNLIMITED)
_SMALL_K = range(2, 13)  # a message of belief propagation costs k * k

# The module with an algorithm's `Params` and `run`, unless that is in extras/searches.
_MODULES = {name: f"algorithms.{name.replace('-', '_')}" for name in PAPER_ALGORITHMS} | {
    "hsa-ea-tuned": "algorithms.hsa_ea.tuned",
    "auto": "extras.portfolio.auto",
}

# Frozen: stored runs have these in their keys, whatever their values.
_FORMAT_1_PARAMETERS = {
    "hsa-ea": "parents offspring tournament initial_step min_step learning_rate bounds start "
    "local_search swap_order swap_saturation count_swaps survival reference",
    "saw-ea": "period increment",
    "tabucol": "tenure_spread tenure_factor",
    "hea": "tenure_spread tenure_factor population tabu_iterations",
    "bp-walk": "part noise reinforcement_rate max_reinforcement flat_rate flat_sweeps damping cap "
    "at_cap",
}


@dataclass(frozen=True)
class BuiltIn:
    """One of gc3's algorithms.

    Raise `revision` whenever the same seed would give another result: stored runs carry it.
    That includes a new default for a parameter that came after format 1.
    """

    name: str
    label: str
    revision: str
    default_budget: int = PAPER_BUDGET
    default_time_limit: float | None = None
    colors: range = range(3, 4)  # the values of k that it can work with

    def check_colors(self, k: int, params: Any) -> None:
        """Refuse a number of colors that it cannot work with."""
        if k not in self.colors:
            needs = f"{self.colors[0]} to {self.colors[-1]}" if len(self.colors) > 1 else "three"
            able = ", ".join(name for name, other in BUILT_IN.items() if k in other.colors)
            raise InputError(f"{self.name} needs {needs} colors. For k={k}, use one of {able}")

    @property
    def earlier_revisions(self) -> list[str]:
        """The revisions that users may have stored runs of, the latest first."""
        return [str(number) for number in range(int(self.revision) - 1, 0, -1)]

    @property
    def _module(self) -> Any:
        usual = f"extras.searches.{self.name.replace('-', '_')}"
        return importlib.import_module(f"gc3core.{_MODULES.get(self.name, usual)}")

    def parameters(self, params: object) -> Parameters:
        """Validate `params`: None, a mapping or the algorithm's own `Params`."""
        kind = self._module.Params
        if type(params) is kind and isinstance(params, Parameters):
            return params
        if not (params is None or isinstance(params, Mapping)):
            raise InputError(f"params must be a dict or the Params of {self.name}, got {params!r}")
        names = [spec.name for spec in dataclasses.fields(kind)]
        for name in params or ():
            if not names:
                raise InputError(f"{self.name} has no parameters, but params has {name!r}")
            check_choice(f"a parameter of {self.name}", name, names)
        return kind(**(params or {}))

    def identity(self, params: Parameters) -> dict[str, Any]:
        """The parameters that identify a stored run.

        One that came after format 1 counts only when it is changed, so adding it keeps all runs.
        """
        always = _FORMAT_1_PARAMETERS.get(self.name, "").split()
        defaults = vars(type(params)())
        return {k: v for k, v in vars(params).items() if k in always or v != defaults[k]}

    def run(self, graph: Graph, params: Any, control: Control) -> Outcome:
        """Run on a graph with at least one vertex."""
        # The paper's Tabucol and HEA have three colors, and no duet.
        if self.name in ("tabucol", "hea") and (control.k != 3 or getattr(params, "duet", False)):
            with uncounted():
                from gc3core.extras.searches.any_k.runs import run

            return run(graph, params, control)
        return self._module.run(graph, params, control)


BUILT_IN = {
    algorithm.name: algorithm
    for algorithm in (
        BuiltIn("hsa-ea", "HSA-EA", "1"),
        BuiltIn("saw-ea", "SAW-EA", "1"),
        BuiltIn("tabucol", "Tabucol", "1", colors=_ANY_K),
        BuiltIn("hea", "HEA", "1", colors=_ANY_K),
        BuiltIn("moddsat", "ModDSat", "1"),
        BuiltIn("bkdsat", "BkDSat", "1"),
        BuiltIn("bp-walk", "bp-walk", "1", default_budget=2_000_000_000, colors=_SMALL_K),
        BuiltIn("sat", "SAT", "1", default_budget=UNLIMITED, colors=_ANY_K),
        BuiltIn("auto", "auto", "4", UNLIMITED, default_time_limit=60.0, colors=_ANY_K),
        BuiltIn("dsatur", "DSatur", "1", colors=_ANY_K),
        BuiltIn("flat-classes", "flat-classes", "1", colors=_ANY_K),
        BuiltIn("hsa-ea-repaired", "repaired HSA-EA", "1"),
        BuiltIn("dsatur-restarts", "DSatur restarts", "1"),
        BuiltIn("flat-beliefs", "flat-beliefs", "1", default_budget=2_000_000_000),
        BuiltIn("weighting", "weighting", "1", colors=_ANY_K),
        BuiltIn("hsa-ea-tuned", "tuned HSA-EA", "1"),
    )
}
# Users' functions may already have the name of a later algorithm, so only these are reserved.
RESERVED_NAMES = (*PAPER_ALGORITHMS, "bp-walk", "sat", "auto")
