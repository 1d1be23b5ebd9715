"""Answer a smaller budget from stored runs with a larger one.

A run's seed does not depend on its budget, and these algorithms look at the budget only to stop.
So a run with a smaller budget is the first part of the stored one.
"""

import dataclasses

import numpy as np
import pandas as pd

from gc3core.algorithms import PAPER_ALGORITHMS
from gc3core.experiments.grid import Grid, Solver
from gc3core.experiments.store import IDENTITY, places_in
from gc3core.solving.registry import BUILT_IN

DERIVABLE = (*PAPER_ALGORITHMS, "hsa-ea-tuned", "hsa-ea-repaired", "dsatur-restarts")
DETAIL = "derived from a run with a larger budget"


def cut_short(runs: pd.DataFrame, budget: int) -> pd.DataFrame:
    """What `runs` would have been under a smaller budget. It suits the paper's algorithms.

    A run that ended within the budget stays as it is. Any other is a failure, whose
    `best_fitness` and times cannot be known and are left empty.

    Examples
    --------
    >>> import gc3core as gc
    >>> runs = gc.load_runs("pilot-hea")
    >>> bool(cut_short(runs, 1000)["solved"].sum() < runs["solved"].sum())
    True
    """
    cut = runs["evaluations"] > budget
    return runs.assign(
        budget=runs["budget"].clip(upper=budget),
        solved=runs["solved"] & ~cut,
        status=runs["status"].mask(cut, "not_found"),
        detail=runs["detail"].mask(cut, DETAIL),
        evaluations=runs["evaluations"].clip(upper=budget),
        best_fitness=runs["best_fitness"].astype("Int64").mask(cut),
        seconds=runs["seconds"].mask(cut, np.nan),
        cpu_seconds=runs["cpu_seconds"].mask(cut, np.nan),
    )


def can_be_cut_short(runs: pd.DataFrame) -> pd.Series:
    """Which of `runs` `cut_short` is known to be right for."""
    # By revision too, since a user's function may have a built-in name.
    revisions = runs["algorithm"].map({name: BUILT_IN[name].revision for name in DERIVABLE})
    usual = (runs["k"] == 3) & ~runs["params"].str.contains('"duet": true', regex=False)
    return (runs["revision"] == revisions) & usual & runs["time_limit"].isna()


def with_derived(grid: Grid, stored: pd.DataFrame) -> pd.DataFrame:
    """`stored`, and the runs of the grid's solvers that follow from it. A stored run wins."""
    derived = pd.concat([stored[:0], *(_derived(solver, stored) for solver in grid.solvers)])
    derived = derived[derived["graph_key"].isin([source.key for source in grid.graphs])]
    derived = derived.drop_duplicates(IDENTITY)
    derived = derived[places_in(stored, derived) < 0]
    return pd.concat([stored, derived], ignore_index=True) if len(derived) else stored


def _derived(solver: Solver, stored: pd.DataFrame) -> pd.DataFrame:
    budgets = [int(budget) for budget in stored["budget"].unique() if budget > solver.budget]
    keys = [dataclasses.replace(solver, budget=budget).key for budget in budgets]
    longer = stored[stored["solver_key"].isin(keys)]
    longer = longer[can_be_cut_short(longer)]
    if solver.algorithm.name == "hea" or not solver.values.get("count_swaps", True):
        # These do some work for free, which a run that has just spent its budget no longer does.
        longer = longer[longer["evaluations"] != solver.budget]
    return cut_short(longer, solver.budget).assign(solver_key=solver.key)
