"""One core with a clock that counts what runs are said to cost, so that no test is timed."""

import contextlib
from concurrent.futures import Executor, Future
from types import SimpleNamespace

from gc3core.experiments import rounds, runner
from gc3core.experiments.executors import Workers


class OneCore(Executor):
    """`cost(job)` gives a run's seconds, and `row(job)` its result."""

    def __init__(self, patch, cost, row=lambda job: runner.run_job(job, False)):
        self.now, self.cost, self.row = 0, cost, row
        patch.setattr(runner, "local_workers", self.workers)
        patch.setattr(runner, "wait", self.wait)
        patch.setattr(rounds, "time", SimpleNamespace(monotonic=lambda: self.now))

    def workers(self, count, functions, stoppable):
        return contextlib.nullcontext(Workers(self, lambda: 1))

    def submit(self, function, job, alone):
        self.job, self.left = job, self.cost(job)
        return Future()

    def wait(self, running, timeout, return_when):
        step = min(timeout, self.left)
        self.now += step
        self.left -= step
        if self.left > 0:
            return set(), set(running)
        (future,) = running
        future.set_result(self.row(self.job))
        return {future}, set()
