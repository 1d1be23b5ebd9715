"""Compute a grid for a limited time, from coarse to fine, and keep only the whole rounds.

A family is a kind of graph at one size. Round 0 is one run of every solver on three graphs of the
first family: at its lowest, highest and middle density. The next rounds add the other families,
then the densities in between, then further graphs, and then further runs.
A cut by the clock would favor the quick successes, and a cut between rounds favors nothing.
"""

import dataclasses
import time
from collections import defaultdict
from contextlib import closing
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gc3core.algorithms import PAPER_BUDGET
from gc3core.errors import InputError, counted
from gc3core.experiments.cost import duration, forecast
from gc3core.experiments.executors import available_cores
from gc3core.experiments.grid import Grid, Solver, describe
from gc3core.experiments.runner import Plan, execute, workers_for
from gc3core.experiments.selection import missing
from gc3core.experiments.store import IDENTITY, RunStore
from gc3core.solving.user_code.custom import counts_evaluations
from gc3core.support.progress import announce, progress_bar

_FAMILY = ["kind", "variability", "flatness", "n"]
_FIRST_DENSITIES = 3  # the fewest that show easy, hard, easy
_WORK_SHARE = 2 / 3  # of the time; the rest is for reading the runs and for drawing
_PATIENCE = 0.5  # round 0's share of the time that is left, so that a cheaper try can follow
_BUDGETS = (PAPER_BUDGET, 5_000, 100)  # to fall back on; far apart, since each try costs time


class TooLongError(InputError):
    """No solver finishes round 0 in time, under any budget."""


class Rounds(NamedTuple):
    """The runs of the whole rounds, and a notice of what is missing, if anything is."""

    runs: pd.DataFrame
    notice: str
    grid: Grid  # with the solvers and budgets that were used


def in_rounds(grid: Grid, store: RunStore, minutes: float, derive: bool = False) -> Rounds:
    """Work on the grid's missing runs, and return its whole rounds well within `minutes`.

    If even round 0 takes too long, all get a smaller budget. A solver that this does not help is
    left out.
    """
    deadline = time.monotonic() + _WORK_SHARE * 60 * minutes
    graphs = _coarse_to_fine(grid)
    kept = grid.solvers
    plan = Plan.create(grid, store, derive)
    while slow := _work(plan, graphs, deadline):
        smaller = [budget for budget in _BUDGETS if budget < slow.budget]
        if smaller and counts_evaluations(slow.algorithm):
            solvers = tuple(_held_to(solver, smaller[0]) for solver in kept)
        else:
            solvers = kept = tuple(solver for solver in kept if solver.name != slow.name)
        if not kept:
            raise TooLongError(
                f"no algorithm finished its first runs within minutes={minutes:g}, even with a "
                "smaller budget. Raise minutes, or take smaller graphs"
            )
        plan = Plan.create(dataclasses.replace(grid, solvers=solvers), store, derive)
    left_out = [f"no runs of {solver.name}" for solver in grid.solvers if solver not in kept]
    return _whole_rounds(plan, graphs, left_out + differences(grid, plan.grid))


def _held_to(solver: Solver, budget: int) -> Solver:
    if not counts_evaluations(solver.algorithm):
        return solver
    return dataclasses.replace(solver, budget=min(solver.budget, budget))


def _coarse_to_fine(grid: Grid) -> pd.DataFrame:
    """The graphs by key, each with its `rank` at its density and the `round` of its first run."""
    graphs = pd.DataFrame(map(describe, grid.graphs)).set_index("graph_key")
    graphs = graphs.sort_values("n", ascending=False, kind="stable")  # every chapter shows these
    families = graphs.groupby(_FAMILY, sort=False)
    turn = families["p"].transform(_widest_gap_first)
    rank = graphs.groupby([*_FAMILY, "p"]).cumcount()
    first = families.ngroup().where(turn < _FIRST_DENSITIES, families.ngroups + turn)
    return graphs.assign(rank=rank, round=first.where(rank == 0, first.max() + rank))


def _widest_gap_first(densities: pd.Series) -> NDArray[np.int64]:
    """Each density's turn, if the next is always the farthest from those that have had theirs."""
    distinct, places = np.unique(densities, return_inverse=True)
    turns = np.zeros(len(distinct), np.int64)
    distance = np.full(len(distinct), np.inf)
    for turn in range(len(distinct)):
        farthest = distance.argmax()
        turns[farthest] = turn
        distance = np.minimum(distance, abs(np.arange(len(distinct)) - farthest))
    return turns[places]


def _rounds_of(runs: pd.DataFrame, graphs: pd.DataFrame) -> pd.Series:
    """A further run comes for all densities at once, so that none weighs more in a mean."""
    own = graphs.loc[runs["graph_key"], ["round", "rank"]].set_axis(runs.index)
    further = runs["run"] * (graphs["round"].max() + 1) + own["rank"]
    return own["round"].where(runs["run"] == 0, further)


def _work(plan: Plan, graphs: pd.DataFrame, deadline: float) -> Solver | None:
    """Execute the plan until the deadline. Returns the solver that held up round 0, if one did."""
    if plan.jobs.empty:
        return None
    jobs = plan.jobs.assign(round=_rounds_of(plan.jobs, graphs))
    jobs = jobs.sort_values("round", kind="stable", ignore_index=True)
    is_open = np.ones(len(jobs), bool)
    started = time.monotonic()
    allowed = max(deadline - started, 0)
    with workers_for(plan, stoppable=True) as pool:
        announce(f"{plan.summary(pool.capacity())}. Stopping after {duration(allowed)}")
        work = execute(dataclasses.replace(plan, jobs=jobs), pool)
        with progress_bar(allowed, shown=True) as bar, closing(work):
            for finished in work:
                is_open[list(finished)] = False
                oldest = jobs.iloc[is_open.argmax()]
                elapsed = time.monotonic() - started
                bar.update(min(elapsed, allowed) - bar.n)
                if is_open.any() and oldest["round"] == 0 and elapsed > _PATIENCE * allowed:
                    return plan.grid.solvers[int(oldest["solver_index"])]
                if elapsed > allowed:
                    break
    return None


def differences(usual: Grid, used: Grid) -> list[str]:
    """How the solvers of `used` differ from their namesakes in `usual`, in words."""
    namesakes = {solver.name: solver for solver in usual.solvers}
    found = []
    for solver in used.solvers:
        namesake = namesakes.get(solver.name, solver)
        if solver.budget != namesake.budget:
            found.append(f"a budget of {solver.budget:,} in place of {namesake.budget:,}")
        if solver.runs < namesake.runs:
            found.append(f"{solver.runs} of {namesake.runs} runs on each graph")
        if solver.params != namesake.params:
            found.append(f"changed parameters of {solver.name}")
    return list(dict.fromkeys(found))


def _whole_rounds(plan: Plan, graphs: pd.DataFrame, sacrifices: list[str]) -> Rounds:
    runs = plan.runs()
    left = missing(plan.grid, runs.drop_duplicates(IDENTITY))
    gaps = []
    advice = ""
    if len(left):
        seconds = forecast(plan.grid, left, plan.store.read()).sum() / available_cores()
        # By key, since two solvers that differ only in name share their runs.
        whole = _rounds_of(left, graphs).groupby(left["solver_key"]).min()
        in_whole_round = _rounds_of(runs, graphs) < runs["solver_key"].map(whole).fillna(np.inf)
        shared = graphs[graphs["round"] < whole.min()]
        runs = runs[in_whole_round & runs["graph_key"].isin(shared.index)].reset_index(drop=True)
        gaps = _breadth(shared, graphs) + _depth(plan.grid, runs)
        advice = (
            "Run again to go deeper, or set minutes=None for the rest, which takes roughly "
            f"{duration(seconds)}."
        )
    if sacrifices:
        advice = "Even the first graphs took too long as you set them. Run again, or raise minutes."
    notice = (
        f"Partial results: {'; '.join(sacrifices + gaps)}. All algorithms are shown on the same "
        f"graphs. {advice}"
    )
    return Rounds(runs, notice if advice else "", plan.grid)


def _breadth(shown: pd.DataFrame, graphs: pd.DataFrame) -> list[str]:
    """The families, densities and graphs that are missing."""
    wanted = graphs.groupby(_FAMILY, sort=False)["p"].nunique()
    densities = shown.groupby(_FAMILY)["p"].nunique().reindex(wanted.index, fill_value=0)
    gaps = []
    for kind, variability, _, n in densities.index[densities == 0]:
        shape = f" and Δ={variability}" if variability else ""
        gaps.append(f"no {kind} graphs with n={n}{shape}")
    if densities.max() < wanted.max():
        gaps.append(f"{densities.max()} of {wanted.max()} densities, so means over them are rough")
    count = counted(graphs["rank"].max() + 1, "graph")
    return [*gaps, f"{shown['rank'].max() + 1} of {count} at each density"]


def _depth(grid: Grid, runs: pd.DataFrame) -> list[str]:
    """The runs on each graph, for the solvers that lack some."""
    depths = runs.groupby(["solver", "graph_key"]).size().groupby("solver").agg(["min", "max"])
    names = defaultdict(list)
    for solver in grid.solvers:
        fewest, most = depths.loc[solver.name]
        if fewest < solver.runs:
            done = fewest if fewest == most else f"{fewest} or {most}"
            names[f"{done} of {counted(solver.runs, 'run')}"].append(solver.name)
    return [f"{runs} on each for {', '.join(own)}" for runs, own in names.items()]
