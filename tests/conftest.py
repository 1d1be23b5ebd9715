import gc
import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "agg"
# A background job ignores Ctrl-C, and nohup a hang-up. So would the programs that tests interrupt.
for name in {"SIGINT", "SIGHUP"} & set(signal.Signals.__members__):
    if signal.getsignal(signal.Signals[name]) == signal.SIG_IGN:
        signal.signal(signal.Signals[name], lambda *_: None)
pytest.register_assert_rewrite("tests.book.text")  # so that a false statement shows its values

settings.register_profile(
    "gc3",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("gc3")


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """The imports' objects last, so the garbage collector need not scan them again and again."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


def pytest_itemcollected(item):
    """A test in tests/book/ or tests/released/ has its folder's marker."""
    for folder in ("book", "released"):
        if item.path.is_relative_to(Path(__file__).with_name(folder)):
            item.add_marker(folder)


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    """Every test gets an empty default store, away from the user's."""
    monkeypatch.setenv("GC3_STORE", str(tmp_path / "store"))
    return tmp_path / "store"
