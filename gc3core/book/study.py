"""The runs behind a chapter, as its parameters ask for them."""

import contextlib
import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import matplotlib as mpl
import pandas as pd
from IPython import get_ipython

from gc3core import paths
from gc3core.algorithms import TUNED
from gc3core.analysis.measures import check_alpha
from gc3core.book import chapter
from gc3core.errors import InputError, check_float, check_int, counted
from gc3core.experiments.derived import with_derived
from gc3core.experiments.grid import Grid
from gc3core.experiments.grid_file import load_grid
from gc3core.experiments.rounds import Rounds, TooLongError, differences, in_rounds
from gc3core.experiments.runner import run_grid
from gc3core.experiments.selection import deepen
from gc3core.experiments.store import RunStore, read_shards
from gc3core.generator import KINDS, Recipe
from gc3core.solving.user_code.custom import resolve
from gc3core.solving.user_code.programs import is_command
from gc3core.support.progress import in_unwatched_notebook
from gc3core.support.values import parse_value

SHARED_PARAMETERS = ("profile", "runs", "budget", "params", "extra", "alpha", "minutes")
_ENOUGH_RUNS = 10  # a newcomer with this many shipped runs is shown with those, at once
_SCAN_SHARE = 0.15  # of `minutes`, since few statements rest on the scan


def as_list(value: Any) -> list[Any]:
    """A list, also from what `papermill -p` delivers: "a,b" or "['a', 'b']". A command is one."""
    value = parse_value(value) if isinstance(value, str) else value
    if is_command(value) and (isinstance(value, str) or "{graph}" in value):
        return [value]
    if isinstance(value, str):
        return [item.strip() for item in value.split(",") if item.strip()]
    if value is None:
        return []
    return list(value) if isinstance(value, list | tuple) else [value]


class Study:
    """A grid with a reader's changes. It computes the runs that are not stored yet.

    Beside the grid's own algorithms, `runs` and `params` can always name "hsa-ea-tuned".

    Parameters
    ----------
    profile
        "paper", "quick" or a grid's TOML file.
    runs
        Runs for each graph and algorithm. None takes the grid's, or more where all are stored.
    budget
        Evaluations for each run. None takes the grid's.
    params
        Changed parameters by algorithm, such as ``{"hsa-ea": {"tournament": 5}}``.
    extra
        Further algorithms to show: built-in names, functions, "file.py:function", or programs
        such as "./solver {graph} {seed}".
    alpha
        The significance level of all intervals and tests.
    derive
        Whether to answer a smaller budget from the stored runs, as `run_grid` can.
    minutes
        Each call of `runs` returns within this time, from coarse to fine, with a notice of what is
        missing. None computes everything, and so does a given `runs` in a script or in papermill.
    """

    def __init__(
        self,
        profile: paths.PathLike | Grid = "paper",
        runs: int | None = None,
        budget: int | None = None,
        params: Mapping[str, Mapping[str, Any]] | str | None = None,
        extra: Any = None,
        alpha: float = 0.05,
        *,
        derive: bool = False,
        minutes: float | None = None,
    ) -> None:
        self.alpha = check_alpha(alpha)
        someone_waits = hasattr(get_ipython(), "kernel") and not in_unwatched_notebook()
        self.minutes = check_minutes(minutes) if runs is None or someone_waits else None
        self._budget = budget
        self._derive = derive
        self._params = parse_value(params) if isinstance(params, str) else params
        whole = load_grid(profile)
        base = whole.where(kind=KINDS, k=3)
        self._left_out = len(whole.graphs) - len(base.graphs)
        added = list(map(resolve, as_list(extra)))
        if not base.where(variability=0, flatness=0).graphs:
            raise InputError(
                f"a profile needs generated graphs with a planted coloring, k=3, variability 0 and "
                f"flatness 0, and {base.name} has none. gc3 run and gc3 export take any grid"
            )
        self._own = [solver.name for solver in base.solvers]
        self.extra = [algorithm.name for algorithm in added]
        offered = {solver.name: solver.algorithm for solver in _with_tuned(base).solvers}
        # One that the grid has already is shown as it is there. A namesake is refused by the grid.
        known = {(name, chosen.name, chosen.revision) for name, chosen in offered.items()}
        newcomers = [new for new in added if (new.name, new.name, new.revision) not in known]
        everyone = _with_tuned(base.using([*self._own, *newcomers]))
        self._offered = everyone.using(runs=runs, budget=budget, params=self._params)
        self.grid = self._offered.using(dict.fromkeys([*self._own, *self.extra]))
        if any("$" in solver.name for solver in self.grid.solvers):
            # A chapter's cells put names on axes as they are, where this one would be a formula.
            mpl.rcParams["text.parse_math"] = False
        self._as_deep_as_stored = runs is None
        self._paper = paper = _with_tuned(load_grid("paper"))
        self._on_paper_graphs = set(base.graphs) == set(paper.graphs)
        keys = {solver.key for solver in self._offered.solvers}
        self._changed = any(solver.key not in keys for solver in paper.solvers)

    @property
    def notice(self) -> str:
        """What a reader must know if these are not the paper's grid and settings, or else ""."""
        other = f"This is not the paper's grid, but {self.grid.name!r}. {self.grid.description}"
        if self._left_out:
            return (
                f"{other} Left out: {counted(self._left_out, 'graph')} with no planted 3-coloring."
            )
        if not self._on_paper_graphs:
            return other
        if self._changed:
            return "This is not the paper's setup: a budget or a parameter has been changed."
        return ""

    @property
    def as_shipped(self) -> bool:
        """Whether these are exactly the runs and the level that the book's text discusses."""
        grid = self._offered
        if self._as_deep_as_stored:
            grid = deepen(grid, RunStore().read())
        same_solvers = grid.solvers == self._paper.solvers
        return self._on_paper_graphs and same_solvers and not self.extra and self.alpha == 0.05

    def params_of(self, algorithm: str) -> dict[str, Any]:
        """The changes that `params` makes to one algorithm."""
        return dict((self._params or {}).get(algorithm, {}))

    def runs(
        self,
        algorithms: Sequence[str] | str | None = None,
        *,
        only: Callable[[Recipe], bool] | None = None,
        without: Sequence[str] = (),
        **where: Any,
    ) -> pd.DataFrame:
        """The runs of `algorithms` and the extra ones, on the graphs that `Grid.where` keeps.

        A size `n` that the grid lacks gets its largest graphs' mean degrees. `only` keeps the
        graphs whose `Recipe` it accepts, unless it accepts none. `without` names extra algorithms
        that the chapter has no use for. The table's ``attrs["preview"]`` says how it differs from
        the paper's experiment, and is empty if it does not.
        """
        grid = self._offered
        if "n" in where:
            grid = _resized(grid, check_int("n", where["n"], 1))
        wanted = self._own if algorithms is None else as_list(algorithms)
        extra = [name for name in self.extra if name not in without]
        if not wanted and not extra:
            raise InputError("algorithms must name at least one algorithm")
        grid = grid.using(dict.fromkeys([*wanted, *extra]))
        if self.minutes is not None and self._as_deep_as_stored:
            grid = _content_with_shipped_runs(grid)
        if self._as_deep_as_stored:
            grid = deepen(grid, RunStore().read())
        grid = grid.where(**where)
        if only is not None:
            used = tuple(recipe for recipe in _recipes(grid) if only(recipe))
            grid = dataclasses.replace(grid, graphs=used or grid.graphs)
        runs, notice, grid = self._within(grid, self.minutes)
        preview = differences(self._paper, grid)
        if not self._on_paper_graphs:
            preview.append("other graphs than the paper's")
        if notice:
            chapter.partial(notice)
            preview.insert(0, "only a part of the runs")
        runs.attrs["preview"] = "; ".join(preview)
        return runs

    def _within(self, grid: Grid, minutes: float | None) -> Rounds:
        if minutes is None:
            return Rounds(run_grid(grid, derive=self._derive), "", grid)
        return in_rounds(grid, RunStore(), minutes, self._derive)

    def scan(self) -> pd.DataFrame | None:
        """The runs of the scan over high densities, with this study's budget and parameters.

        It is None, with a notice, if they would take more than a small share of `minutes`.
        """
        grid = load_grid("scan")
        params = {solver.name: self.params_of(solver.name) for solver in grid.solvers}
        grid = grid.using(budget=self._budget, params=params)
        with contextlib.suppress(TooLongError):
            runs, notice, _ = self._within(grid, self.minutes and _SCAN_SHARE * self.minutes)
            if not notice:
                return runs
        chapter.partial(
            "Partial results: the scan of high densities would take too long, so the "
            "statements that rest on it are left out. Set minutes=None to compute it."
        )
        return None


def check_minutes(minutes: object) -> float | None:
    """Validate a chapter's time limit."""
    if minutes is None:
        return None
    return check_float("minutes", minutes, 0, above=True)


def _with_tuned(grid: Grid) -> Grid:
    """Add the tuned HSA-EA as any newcomer, but with no more runs than are shipped."""
    if any(solver.name == TUNED for solver in grid.solvers):
        return grid
    (newcomer,) = grid.using(TUNED).solvers
    (shipped,) = load_grid("tuned").solvers
    tuned = dataclasses.replace(newcomer, runs=min(newcomer.runs, shipped.runs))
    return dataclasses.replace(grid, solvers=(*grid.solvers, tuned))


def _content_with_shipped_runs(grid: Grid) -> Grid:
    """Lower each solver's runs to those that are shipped, where these are enough."""
    shipped = with_derived(grid, read_shards([paths.SHIPPED_RUNS]))
    at_least = tuple(dataclasses.replace(solver, runs=1) for solver in grid.solvers)
    as_shipped = deepen(dataclasses.replace(grid, solvers=at_least), shipped).solvers
    solvers = tuple(
        fewer if _ENOUGH_RUNS <= fewer.runs < solver.runs else solver
        for solver, fewer in zip(grid.solvers, as_shipped, strict=True)
    )
    return dataclasses.replace(grid, solvers=solvers)


def _recipes(grid: Grid) -> list[Recipe]:
    return [source for source in grid.graphs if isinstance(source, Recipe)]


def _resized(grid: Grid, n: int) -> Grid:
    recipes = _recipes(grid)
    if any(recipe.n == n for recipe in recipes):
        return grid
    largest = max(recipe.n for recipe in recipes)
    scaled = (
        dataclasses.replace(recipe, n=n, p=min(float(f"{recipe.p * largest / n:.4g}"), 1))
        for recipe in recipes
        if recipe.n == largest
    )
    return dataclasses.replace(grid, graphs=tuple(scaled))
