"""The one entry point to every algorithm: it validates, runs, and verifies the coloring."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from gc3core.algorithms import UNLIMITED
from gc3core.algorithms.base import TRACE_COLUMNS, Control, Outcome
from gc3core.errors import ColoringError, check_bool, check_float, check_int, warn
from gc3core.graph import Graph
from gc3core.solving.conversion import as_graph
from gc3core.solving.result import Result, Status
from gc3core.solving.supervision import check_stop, supervise
from gc3core.solving.user_code.custom import Algorithm, Custom, counts_evaluations, resolve
from gc3core.solving.user_code.programs import Program
from gc3core.support.clock import Clock

if TYPE_CHECKING:
    import pandas as pd


def solve(
    graph: Any,
    algorithm: str | Callable[..., Any] | Algorithm = "auto",
    seed: int = 0,
    budget: int | None = None,
    *,
    k: int = 3,
    time_limit: float | None = None,
    params: Any = None,
    trace: bool = False,
    stop: threading.Event | None = None,
) -> Result:
    """Look for a proper coloring with at most k colors.

    Parameters
    ----------
    graph
        A `Graph`, or another library's graph, matrix or table of edges: see `as_graph`.
    algorithm
        "auto", one of the paper's six ("hsa-ea", "saw-ea", "tabucol", "hea", "moddsat", "bkdsat"),
        "bp-walk", "sat", "dsatur", "dsatur-restarts", "flat-classes", "flat-beliefs",
        "hsa-ea-tuned", "hsa-ea-repaired", "weighting", one of the plain core such as
        "plain.hsa_ea", your own function, the text "file.py:function", a program from `external`,
        or an `optimizer`.
    seed
        The same seed and budget repeat a run exactly, unless the time limit ends it.
    budget
        The most evaluations to spend. For the paper's six the default is 300,000, also
        under a time limit. "bp-walk" and "flat-beliefs" have 2,000,000,000 unless there is one.
    k
        The number of colors. For other values than 3, use "auto", "sat", "tabucol", "hea",
        "weighting", "dsatur", "flat-classes" or, up to 12, "bp-walk". To find the fewest colors,
        use `minimize`.
    time_limit
        The most seconds to spend, compilation aside. "auto" has 60 by default.
    params
        The algorithm's parameters, as a dict or as its own ``Params``.
    trace
        Whether to record the convergence in `Result.trace`.
    stop
        An event that ends the run when another thread sets it.

    Examples
    --------
    >>> triangle = Graph.from_edges(3, [(0, 1), (1, 2), (0, 2)])
    >>> sorted(solve(triangle, "bkdsat").coloring.tolist())
    [0, 1, 2]
    """
    graph = as_graph(graph)
    check_stop(stop)
    chosen = resolve(algorithm)
    k = check_int("k", k, 1)
    is_default_budget = budget is None
    budget, time_limit = resolve_limits(chosen, budget, time_limit)
    seed = check_int("seed", seed, 0, 2**64 - 1)
    trace = check_bool("trace", trace)
    parameters = chosen.parameters(params)
    chosen.check_colors(k, parameters)
    control = Control(seed, budget, time_limit, trace, _useful_colors(graph, chosen, k))

    def work() -> Outcome:
        with control.clock:
            return chosen.run(graph, parameters, control) if graph.n else Outcome([], 0, 0)

    def may_be_left() -> bool:
        """A greedy coloring is finished however short the time, once it is compiled."""
        if isinstance(chosen, Program):
            return False  # it is being killed, and its CPU time is still to be counted
        return chosen.name != "dsatur" or control.clock.paused

    if isinstance(chosen, Custom):
        control.clock = Clock(time.process_time)  # it may start threads
    if isinstance(chosen, Custom) and not chosen.is_optimizer:
        outcome = work()  # it cannot be stopped from outside, so it runs where Ctrl-C reaches it
    else:
        outcome = supervise(work, control, stop, ready=may_be_left) or control.salvage()
    status = _verified_status(graph, chosen.name, outcome, k)
    detail = outcome.detail
    budget_spent = outcome.evaluations == budget
    if status == "not_found" and control.stopped and not budget_spent:
        detail = "stopped" if stop and stop.is_set() else f"time limit of {time_limit:g} s reached"
    elif status == "not_found" and time_limit and budget_spent:
        detail = "its budget ran out before the time limit: give a larger budget"
        if is_default_budget:
            warn(f"{chosen.name} has a default budget of {budget:,}, and {detail}")
    return Result(
        algorithm=chosen.name,
        seed=control.seed,
        status=status,
        coloring=np.array(outcome.coloring, np.int64) if status == "colored" else None,
        evaluations=None if outcome.evaluations is None else int(outcome.evaluations),
        best_fitness=math.nan if outcome.best_fitness is None else int(outcome.best_fitness),
        seconds=control.clock.seconds,
        cpu_seconds=control.clock.cpu_seconds,
        detail=detail,
        trace=_trace_frame(control, outcome) if trace else None,
        labels=graph.labels,
        k=k,
    )


def resolve_limits(
    algorithm: Algorithm, budget: object, time_limit: object
) -> tuple[int, float | None]:
    """Validate a budget and a time limit. None stands for the algorithm's default."""
    if budget is None:
        by_time_alone = time_limit is not None and not counts_evaluations(algorithm)
        budget = UNLIMITED if by_time_alone else algorithm.default_budget
    if time_limit is None:
        time_limit = algorithm.default_time_limit
    return (
        check_int("budget", budget, 1, UNLIMITED),
        None if time_limit is None else check_float("time_limit", time_limit, 0, above=True),
    )


def _useful_colors(graph: Graph, algorithm: Algorithm, k: int) -> int:
    """No graph needs more colors than its largest degree plus one, so more would waste memory."""
    if isinstance(algorithm, Custom | Program):
        return k
    enough = int(graph.degrees.max(initial=0)) + 1
    return min(k, max(enough, 4))  # with three, other kernels would take over


def _verified_status(graph: Graph, name: str, outcome: Outcome, k: int) -> Status:
    if outcome.proved_impossible:
        return "not_colorable"
    if outcome.best_fitness != 0:
        return "not_found"
    if not graph.is_proper(outcome.coloring, k):
        raise ColoringError(
            f"{name} returned a coloring that is not proper: it needs {graph.n} values from "
            f"0 to {k - 1}, with different ones at the two ends of every edge"
        )
    return "colored"


def _trace_frame(control: Control, outcome: Outcome) -> pd.DataFrame | None:
    """The improvements and HSA-EA's generations in one table, closed by the run's final state."""
    import pandas as pd

    if outcome.evaluations is None:
        return None
    improvements, generations = (
        pd.DataFrame(monitor.rows[: monitor.used[0]], columns=list(TRACE_COLUMNS))
        for monitor in (control.monitor, control.generations)
    )
    generations["generation"] = generations.index * control.generations.stride[0]
    rows = pd.concat([improvements, generations]).sort_values("evaluations", kind="stable").ffill()
    rows = rows[rows["evaluations"] < outcome.evaluations]  # one that was left behind reports none
    rows = rows.drop_duplicates("evaluations", keep="last").dropna(axis="columns", how="all")
    best = math.nan if outcome.best_fitness is None else outcome.best_fitness
    final = pd.DataFrame({"evaluations": [outcome.evaluations], "best_fitness": [best]})
    frame = pd.concat([rows, final], ignore_index=True)
    return frame.astype({name: int for name in final if frame[name].notna().all()})
