"""Compute the runs that a grid lacks, and store them as they finish."""

import dataclasses
import itertools
import multiprocessing
import threading
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass

import pandas as pd

from gc3core import paths
from gc3core.errors import InputError, check_int, counted
from gc3core.experiments import fairness
from gc3core.experiments.cost import duration, forecast
from gc3core.experiments.derived import with_derived
from gc3core.experiments.executors import Workers, available_cores, dask_workers, local_workers
from gc3core.experiments.grid import Grid
from gc3core.experiments.grid_file import load_grid
from gc3core.experiments.jobs import Job, Row, run_job
from gc3core.experiments.selection import missing, select
from gc3core.experiments.store import RunStore
from gc3core.solving.registry import BuiltIn
from gc3core.solving.user_code.custom import Custom
from gc3core.support.progress import announce, progress_bar

FLUSH_SECONDS = 15.0


@dataclass(frozen=True)
class Plan:
    """A grid's missing runs, in the order of work, with a forecast for each."""

    grid: Grid
    store: RunStore
    derive: bool
    jobs: pd.DataFrame  # as `missing` lists them, with the forecast in the column "seconds"

    @classmethod
    def create(cls, grid: Grid, store: RunStore, derive: bool = False) -> "Plan":
        """Compare `grid`, with users' code as it is at this moment, with the stored runs."""
        grid = _as_it_is_now(grid)
        fairness.warn_of_ignored_budgets(grid)
        plan = cls(grid, store, derive, pd.DataFrame())
        available = plan.available()
        jobs = missing(grid, available)
        return dataclasses.replace(plan, jobs=jobs.assign(seconds=forecast(grid, jobs, available)))

    def available(self) -> pd.DataFrame:
        """All runs that the store has or implies by now."""
        return with_derived(self.grid, self.store.read()) if self.derive else self.store.read()

    def runs(self) -> pd.DataFrame:
        """The grid's runs among those, with a warning if they are no fair comparison."""
        runs = select(self.grid, self.available())
        fairness.warn_of_early_ends(runs)
        return runs

    def __iter__(self) -> Iterator[Job]:
        for graph, solver, run in self.jobs[["graph_index", "solver_index", "run"]].to_numpy():
            source = self.grid.graphs[graph]
            yield Job(source, source.key, self.grid.solvers[solver], int(run))

    def summary(self, workers: int) -> str:
        """How much is missing, and roughly how long it will take."""
        if not len(self.jobs):
            return f"{self.grid.name}: all {self.grid.size:,} runs are stored"
        return (
            f"{self.grid.name}: {len(self.jobs):,} of {self.grid.size:,} runs are missing; roughly "
            f"{duration(self.jobs['seconds'].sum() / workers)} on {counted(workers, 'worker')}"
        )


def _as_it_is_now(grid: Grid) -> Grid:
    solvers = []
    for solver in grid.solvers:
        if not isinstance(solver.algorithm, BuiltIn):
            algorithm = solver.algorithm.as_it_is_now()
            algorithm.warn_if_unsure()
            solver = dataclasses.replace(solver, algorithm=algorithm)
        solvers.append(solver)
    return dataclasses.replace(grid, solvers=tuple(solvers))


def worker_count(workers: int | None) -> int:
    """`workers`, validated, or else one for each core."""
    count = available_cores() if workers is None else check_int("workers", workers, 1, 1024)
    if multiprocessing.current_process().daemon:  # as in a Pool, which may start no workers
        return 1
    return count


def run_grid(
    grid: paths.PathLike | Grid,
    *,
    runs: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    store: paths.PathLike | None = None,
    progress: bool = True,
    derive: bool = False,
) -> pd.DataFrame:
    """Return all of a grid's runs, after computing and storing those that are missing.

    Parameters
    ----------
    grid
        A shipped grid's name, a TOML file or a `Grid`.
    runs
        Runs for each graph and algorithm, in place of the grid's own numbers.
    workers
        How many processes to use. The default is one for each core.
    scheduler
        The address of a Dask scheduler, to run there instead.
    store
        The run store's folder. The default is GC3_STORE, or else the user's data directory.
    progress
        Whether to announce the work and show a progress bar.
    derive
        Whether to answer a smaller budget from stored runs with a larger one, for the paper's
        algorithms. Runs that the smaller budget cuts short then lack `best_fitness` and times.
    """
    if scheduler is not None and workers is not None:
        raise InputError("give workers or scheduler, not both: a cluster brings its own workers")
    count = worker_count(workers)
    plan = Plan.create(load_grid(grid).using(runs=runs), RunStore(store), derive)
    if len(plan.jobs):
        with workers_for(plan, count, scheduler) as pool:
            if progress:
                waiting = "" if pool.capacity() else " (waiting for the cluster's first worker)"
                announce(plan.summary(max(pool.capacity(), 1)) + waiting)
            _execute_all(plan, pool, progress)
    return plan.runs()


def workers_for(
    plan: Plan, workers: int | None = None, scheduler: str | None = None, stoppable: bool = False
) -> AbstractContextManager[Workers]:
    """Check that the plan's runs can be stored, and start its workers."""
    plan.store.prepare()
    count = min(worker_count(workers), len(plan.jobs))
    functions = [s.algorithm for s in plan.grid.solvers if isinstance(s.algorithm, Custom)]
    if scheduler is not None:
        # A function may start threads, so all the CPU time of its process counts as its own.
        return dask_workers(scheduler, one_for_each_process=bool(functions))
    return local_workers(count, functions, stoppable)


def _execute_all(plan: Plan, pool: Workers, progress: bool) -> None:
    count = 0
    seconds = plan.jobs["seconds"].to_numpy()
    # The bar advances by forecast seconds, so its time left allows for cheap and costly runs.
    bar = progress_bar(float(seconds.sum()), progress)
    with bar, closing(execute(plan, pool)) as work:
        for finished in work:
            count += len(finished)
            bar.set_description_str(f"{count:,}/{len(seconds):,} runs", refresh=False)
            bar.update(min(seconds[list(finished)].sum(), bar.total - bar.n))


def execute(plan: Plan, pool: Workers) -> Generator[dict[int, Row], None, None]:
    """Keep every worker supplied, and yield the newly finished runs by their place in the plan.

    However it ends, all finished runs are stored.
    """
    queue = enumerate(plan)
    left = len(plan.jobs)
    running: dict[Future[Row], int] = {}
    unsaved: deque[Row] = deque()
    over = threading.Event()
    with ThreadPoolExecutor(1) as writer:  # neither a long run nor a second Ctrl-C holds it up
        writing = writer.submit(_keep_writing, unsaved, plan.store, over)
        try:
            while left and not writing.done():
                count = max(pool.capacity(), 1)
                room = (2 * count if count > 1 else 1) - len(running)
                for place, job in itertools.islice(queue, max(room, 0)):
                    running[pool.executor.submit(run_job, job, pool.alone)] = place
                done, _ = wait(running, timeout=1, return_when=FIRST_COMPLETED)
                finished = {running[future]: _row_of(future) for future in done}
                unsaved += finished.values()
                running = {future: place for future, place in running.items() if future not in done}
                left -= len(done)
                yield finished
        finally:
            ended = (future for future in running if future.done() and not future.cancelled())
            unsaved += [future.result() for future in ended if future.exception() is None]
            over.set()
            writing.result()


def _keep_writing(unsaved: deque[Row], store: RunStore, over: threading.Event) -> None:
    while not over.wait(FLUSH_SECONDS):
        store.append([unsaved.popleft() for _ in range(len(unsaved))])
    store.append(unsaved)


def _row_of(future: Future[Row]) -> Row:
    if future.cancelled():
        raise ConnectionError("the connection to the workers was lost")
    return future.result()
