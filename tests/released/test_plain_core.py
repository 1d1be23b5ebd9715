"""Calls of the plain core, and the runs of functions that use it, outlive our edits of it."""

import inspect
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from numba import njit

import gc3core as gc
from gc3core import paths
from gc3core.legacy import plain_core
from gc3core.plain import backtracking, basics, crossover, dsatur, hsa, saw, tabu
from gc3core.solving.user_code.custom import resolve

FUNCTIONS = """
import gc3core as gc
from gc3core import plain
from gc3core.plain.backtracking import recolor
from gc3core.plain.dsatur import dsatur
from gc3core.plain.hsa import Candidate, develop

def by_package(graph, seed, budget):
    return gc.plain.hea(graph, seed, budget)

def by_steps(graph, seed, budget, step=dsatur):
    return develop, Candidate, step, recolor

def by_import(graph, seed, budget):
    from gc3core.plain import tabu
    return tabu.tabucol(graph, seed, budget)

ALL = [*(getattr(plain, name) for name in plain.__all__), by_package, by_steps, by_import]
"""
PRINT = "from gc3core.user_code.custom import resolve\nfor x in map(resolve, ALL): print({})"


def printed(what, folder):
    """A line for each function, from the package in `folder`."""
    command = [sys.executable, "-c", FUNCTIONS + PRINT.format(what)]
    environment = os.environ | {"PYTHONPATH": str(folder)}
    return subprocess.check_output(command, cwd=folder, env=environment, text=True).splitlines()


def test_the_digest_is_that_of_the_shipped_files():
    """After an edit in plain/ that is to be shipped, put the new digest into that file."""
    assert plain_core.digest() == plain_core.SHIPPED_DIGEST


def test_the_earlier_revision_is_what_the_released_source_gives(tmp_path):
    """A hash depends on the version of Python, so the released source is hashed here."""
    ignore = shutil.ignore_patterns("__pycache__", "plain")
    shutil.copytree(paths.PACKAGE, tmp_path / "gc3core", ignore=ignore)
    with zipfile.ZipFile(paths.PACKAGE / "legacy/plain-0.4.0.zip") as archive:
        archive.extractall(tmp_path / "gc3core/plain")
    released = printed("x.revision", tmp_path)
    known = printed("x.revision, *x.earlier_revisions", paths.PACKAGE.parent)
    assert len(set(released)) == 9
    assert [old in line.split() for old, line in zip(released, known, strict=True)] == [True] * 9


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="Python 3.11 stored these runs")
def test_the_runs_that_a_release_stored_are_loaded():
    folder = Path(__file__).with_name("plain_runs")
    with pytest.warns(UserWarning, match="6 of these runs are from an earlier revision"):
        assert len(gc.load_runs(folder / "grid.toml", folder / "store")) == 6


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [(tabu, "TENURE_SPREAD", 11), (hsa, "mutate", print), (plain_core, "SHIPPED_DIGEST", "edited")],
)
def test_a_readers_edit_gets_none_of_those_runs(module, name, value, monkeypatch):
    released = resolve("plain.hea").earlier_revisions[0]
    monkeypatch.setattr(module, name, value)
    assert released not in resolve("plain.hea").earlier_revisions


def test_every_released_name_is_there_and_takes_the_same_arguments():
    for module in (backtracking, basics, crossover, dsatur, hsa, saw, tabu):
        released = plain_core.earlier(module)
        assert released is not module
        for name, old in vars(released).items():
            is_its_own = getattr(old, "__module__", None) == module.__name__
            if is_its_own:
                today = inspect.signature(getattr(module, name))
                arguments = list(inspect.signature(old).parameters)
                assert list(today.parameters)[: len(arguments)] == arguments, name
                today.bind(*arguments)  # so any further one is optional
            elif name.isupper():
                assert getattr(module, name) == old


@pytest.mark.parametrize("seed", range(20))
def test_best_moves_gives_the_released_moves(seed):
    rng = np.random.default_rng(seed)
    colors = rng.integers(0, 3, 8)
    counts, tabu_until = rng.integers(0, 4, (2, 8, 3))
    arguments = (list(range(8)), colors, counts, tabu_until, 1, -(seed % 4))
    released = plain_core.earlier(tabu.best_moves.py_func)
    assert tabu.best_moves.py_func(*arguments) == released(*arguments)


def test_a_readers_compiled_function_can_recolor():
    @njit
    def mine(edges, colors, counts, saturation):
        backtracking.recolor(edges, colors, counts, saturation, 0, 1)
        backtracking.recolor(edges, colors, counts, saturation, 2, 2)
        backtracking.recolor(edges, colors, counts, saturation, 0, basics.UNCOLORED)

    path = (np.array([0, 1, 3, 4]), np.array([1, 0, 2, 1]))
    colors = np.full(3, basics.UNCOLORED)
    counts = np.zeros((3, 3), np.int64)
    saturation = np.zeros(3, np.int64)
    mine(path, colors, counts, saturation)
    assert colors.tolist() == [basics.UNCOLORED, basics.UNCOLORED, 2]
    assert counts.tolist() == [[0, 0, 0], [0, 0, 1], [0, 0, 0]]
    assert saturation.tolist() == [0, 1, 0]
