"""Child processes that end with all that they started, and whose CPU time is counted.

Run as a script, this is the guard: a process that outlives a killed gc3 just long enough to end
its children and to remove their folders. So the module imports nothing of gc3core.
"""

import atexit
import contextlib
import ctypes
import functools
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO, Any

import psutil

_DEAF_TO_CTRL_C: dict[str, Any]
if sys.platform == "win32":
    _DEAF_TO_CTRL_C = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    import resource

    _DEAF_TO_CTRL_C = {"start_new_session": True}


class Child(subprocess.Popen[bytes]):
    """A process that Ctrl-C does not reach. Call `end` in any case."""

    def __init__(self, command: list[str], **options: Any) -> None:
        _guard_of(os.getpid())  # it must be there first
        self._cpu_seconds = 0.0
        self.pid = 0
        try:
            # Ctrl-C interrupts only the main thread, where it could lose a process just started.
            with ThreadPoolExecutor(1) as starter:
                starter.submit(self._start, command, options).result()
        except KeyboardInterrupt:
            if self.pid:
                self.end()
            raise

    def _start(self, command: list[str], options: dict[str, Any]) -> None:
        super().__init__(command, **options, **_DEAF_TO_CTRL_C)
        _tell_guard("+", self.pid)

    def is_over(self, wait: bool = False) -> bool:
        """Whether it has ended. Unlike `poll` and `wait`, this notes its CPU time."""
        if sys.platform == "win32":
            if wait:
                self.wait()
            self.poll()
            self._cpu_seconds = _windows_cpu_seconds(int(self._handle))
        elif self.returncode is None:
            with contextlib.suppress(ChildProcessError):  # somebody else has waited for it
                pid, status, usage = os.wait4(self.pid, 0 if wait else os.WNOHANG)
                if not pid:
                    return False
                self.returncode = os.waitstatus_to_exitcode(status)
                self._cpu_seconds = usage.ru_utime + usage.ru_stime
            self.poll()
        return self.returncode is not None

    def end(self) -> float:
        """End it and all that it started. Returns the CPU seconds of them all."""
        others = _end_family(self.pid, is_alive=self.returncode is None)
        self.is_over(wait=True)
        _tell_guard("-", self.pid)
        return self._cpu_seconds + others


@contextlib.contextmanager
def temporary_folder() -> Iterator[Path]:
    """A folder that is removed even if this process is killed."""
    _guard_of(os.getpid())
    with tempfile.TemporaryDirectory(prefix="gc3-") as name:
        _tell_guard("+", name)
        yield Path(name)
    _tell_guard("-", name)


def _end_family(pid: int, is_alive: bool) -> float:
    """Kill a `Child` and all that it started. Returns the CPU seconds of the latter."""
    family = set()
    if is_alive:
        with contextlib.suppress(psutil.Error):
            head = psutil.Process(pid)
            head.suspend()  # so that it starts no more, and collects no time that we count below
            family = {head, *head.children(recursive=True)}
    for other in psutil.pids() if sys.platform != "win32" else ():
        with contextlib.suppress(OSError, psutil.Error):
            if os.getsid(other) == pid:  # also those whose parent has ended
                family.add(psutil.Process(other))
    seconds = sum(_cpu_seconds_of(member) for member in family if member.pid != pid)
    for member in family:
        with contextlib.suppress(psutil.Error):
            member.kill()
    return seconds


def _cpu_seconds_of(process: psutil.Process) -> float:
    """Its own, and those of the children that it has waited for."""
    try:
        return float(sum(process.cpu_times()[:4]))
    except psutil.Error:
        return 0


def _windows_cpu_seconds(handle: int) -> float:
    """psutil cannot ask about a process that has ended."""
    created, ended, system, user = (ctypes.c_ulonglong() for _ in range(4))
    times = map(ctypes.byref, (created, ended, system, user))
    ctypes.windll.kernel32.GetProcessTimes(ctypes.c_void_p(handle), *times)  # type: ignore[attr-defined]
    return (system.value + user.value) / 10**7


def children_cpu_seconds() -> float:
    """The CPU time of all that this process has started. Windows forgets those that have ended."""
    ended = 0.0
    if sys.platform != "win32":
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        ended = usage.ru_utime + usage.ru_stime
    if sys.platform == "linux":  # much quicker than the search below
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return ended
    return ended + sum(map(_cpu_seconds_of, psutil.Process().children(recursive=True)))


@functools.cache
def _guard_of(parent: int) -> IO[bytes]:
    """The guard's input. There is one for each process, also after a fork.

    A starter that ends at once makes it an orphan, since a worker is killed with all its children.
    """
    starter = "import subprocess, sys; subprocess.Popen(sys.argv[1:], stdin=sys.stdin)"
    command = [sys.executable, "-I", "-S", "-c", starter, sys.executable, "-P", __file__]
    quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    started = subprocess.Popen(command, 0, stdin=subprocess.PIPE, **quiet, **_DEAF_TO_CTRL_C)
    started.wait()
    assert started.stdin is not None
    atexit.register(started.stdin.close)
    return started.stdin


def _tell_guard(sign: str, pid_or_folder: int | str) -> None:
    with contextlib.suppress(OSError):  # without a guard, only a killed gc3 leaves things behind
        _guard_of(os.getpid()).write(f"{sign}{json.dumps(pid_or_folder)}\n".encode())


def _stand_guard() -> None:
    """Read what to guard ("+") and to forget ("-"). The input ends when gc3 does, in any way."""
    guarded = set()
    for line in sys.stdin:
        if line.startswith("+"):
            guarded.add(json.loads(line[1:]))
        else:
            guarded.discard(json.loads(line[1:]))
    folders = {item for item in guarded if isinstance(item, str)}
    for pid in guarded - folders:
        _end_family(pid, is_alive=True)
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    _stand_guard()
