"""Tell the user about long work, wherever they are looking."""

import contextlib
import sys
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

QUIET_SECONDS = 2.0


def in_unwatched_notebook() -> bool:
    """Whether a program such as papermill runs this notebook. Unlike a person, it has no input."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if sys.__stderr__ is None or not hasattr(shell, "kernel"):
        return False
    request = shell.kernel.get_parent()  # type: ignore[union-attr]
    return not request.get("content", {}).get("allow_stdin", True)


def announce(message: str) -> None:
    """Print a line to standard error. Under papermill, that is the terminal's."""
    if in_unwatched_notebook():
        print(f"\n{message}", file=sys.__stderr__, flush=True)  # below papermill's own bar
    else:
        print(message, file=sys.stderr, flush=True)


def progress_bar(total: float, shown: bool) -> Any:
    """A tqdm bar with the time left. Under papermill, it prints a line now and then."""
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed} spent, {remaining} left"
    where: dict[str, Any]
    if in_unwatched_notebook():
        where = {"file": sys.__stderr__, "bar_format": layout + "\n", "mininterval": 10}
    elif sys.stderr.isatty() or "ipykernel" in sys.modules:
        where = {"bar_format": layout, "mininterval": 0.5}
    else:
        where = {"bar_format": layout, "mininterval": 20}
    return tqdm(total=total, disable=not shown, maxinterval=60, smoothing=0, miniters=0, **where)


@contextlib.contextmanager
def watch(what: str, total: float) -> Iterator[NDArray[np.int64]]:
    """Yield a counter to raise toward `total`. A bar shows it if the work takes a while."""
    counter = np.zeros(1, np.int64)
    done = threading.Event()

    def show() -> None:
        if done.wait(QUIET_SECONDS):
            return
        from tqdm import tqdm

        layout = "gc3: {desc} {percentage:3.0f}%|{bar}|"
        with tqdm(desc=what, total=total, initial=min(counter[0], total), bar_format=layout) as bar:
            while not done.wait(0.2 if sys.stderr.isatty() else 5):
                bar.n = min(counter[0], total)
                bar.refresh()
            bar.n = total if counter[0] >= 0 else bar.n

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield counter
    except BaseException:
        counter[0] = -1
        raise
    finally:
        done.set()
        thread.join()
