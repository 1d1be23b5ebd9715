"""Where jobs run: in this process, in local worker processes, or on a Dask cluster."""

import contextlib
import functools
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from multiprocessing import resource_tracker
from typing import Any, NamedTuple

import loky
import psutil

from gc3core.errors import Gc3Error, warn
from gc3core.solving.user_code.custom import Custom
from gc3core.support.progress import announce

_CONNECT_SECONDS = 10


class Workers(NamedTuple):
    """An executor, and how many jobs it can run at once just now."""

    executor: Executor
    capacity: Callable[[], int]
    alone: bool = False  # whether a job must keep the other threads of its worker waiting


def available_cores() -> int:
    """The cores that this process may use."""
    return int(loky.cpu_count())


class _Inline(Executor):
    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        try:
            future.set_result(function(*args, **kwargs))
        except Exception as error:
            future.set_exception(error)
        return future


def _serve_parent(parent: int) -> None:
    """Leave Ctrl-C and a hang-up to the parent, and end with it even if it is killed."""

    def watch() -> None:
        if os.name == "nt":  # an orphan keeps its parent's id there
            with contextlib.suppress(psutil.NoSuchProcess):
                psutil.Process(parent).wait()
        else:
            while os.getppid() == parent:
                time.sleep(0.5)
        os._exit(1)

    for name in {"SIGINT", "SIGHUP"} & set(signal.Signals.__members__):
        signal.signal(signal.Signals[name], signal.SIG_IGN)
    if sys.platform != "win32":
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
    threading.Thread(target=watch, daemon=True).start()


def _start_deaf(pool: Executor) -> None:
    """Start the workers with Ctrl-C held back, or each prints a traceback while it loads."""
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # its start would lift the mask
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            pool.submit(int)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


@contextlib.contextmanager
def local_workers(
    count: int, functions: Sequence[Custom] = (), stoppable: bool = False
) -> Iterator[Workers]:
    """`count` worker processes for jobs that may call `functions`. One is this process itself.

    With `stoppable` even one is another process, which can be killed, provided that `functions`
    arrive there. One that holds a lock or an open file, say, can only run here.
    """
    if count > 1 or (stoppable and not multiprocessing.current_process().daemon):
        with _processes(count) as pool:
            if not stoppable or pool.submit(len, functions).exception() is None:
                yield Workers(pool, lambda: count)
                return
        announce("Your function cannot be sent to another process, so no run can be cut short")
    for function in functions:
        function.forget()  # other processes compile afresh anyway
    yield Workers(_Inline(), lambda: 1)


@contextlib.contextmanager
def _processes(count: int) -> Iterator[Executor]:
    pool = loky.ProcessPoolExecutor(count, initializer=_serve_parent, initargs=(os.getpid(),))
    try:
        _start_deaf(pool)
        yield pool
    except BrokenExecutor:
        raise Gc3Error(
            "a worker process died, perhaps for lack of memory. Finished runs are stored: "
            "run again, with fewer workers if need be"
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


@contextlib.contextmanager
def dask_workers(address: str, one_for_each_process: bool) -> Iterator[Workers]:
    """The workers of the Dask scheduler at `address`. They need gc3core, but no shared files."""
    try:
        import distributed
    except ImportError:
        raise Gc3Error("a scheduler needs Dask: install gc3core with its [dask] extra") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Gc3Error(f"cannot reach a Dask scheduler at {address}: {error}") from None

    warn_once = functools.cache(warn)

    @functools.lru_cache(maxsize=1)  # asking takes longer than a quick run
    def capacity(_second: int) -> int:
        threads = client.nthreads().values()
        if one_for_each_process and max(threads, default=1) > 1:
            warn_once(
                "to time a function rightly, each Dask worker runs one job at a time. To use all "
                "cores, start the workers with --nworkers auto --nthreads 1"
            )
        return len(threads) if one_for_each_process else sum(threads)

    with client:
        executor = client.get_executor(pure=False)
        try:
            yield Workers(executor, lambda: capacity(int(time.monotonic())), one_for_each_process)
        except (OSError, ImportError, RuntimeError, distributed.KilledWorker) as error:
            raise Gc3Error(
                f"the Dask cluster at {address} failed: {error}. Finished runs are stored"
            ) from None
