"""Work within a time limit. The clock here counts runs, so that no test depends on speed."""

import dataclasses
import math
import random
import sys
import threading
from types import ModuleType, SimpleNamespace

import pytest

import gc3core as gc
from gc3core.book import study as studies
from gc3core.book.study import Study
from gc3core.experiments import runner
from gc3core.experiments.rounds import TooLongError, in_rounds
from gc3core.experiments.store import RunStore
from tests.experiments.one_core import OneCore

pytestmark = pytest.mark.slow

GRID = """
budget = 200
runs = 2
algorithms = ["tabucol", "hea"]
graphs = [{ kind = "flat", n = 40, p = [0.1, 0.2], seeds = [101, 102, 103] }]
"""
ROUND = 4  # two densities and two algorithms


@pytest.fixture
def grid(tmp_path):
    (tmp_path / "grid.toml").write_text(GRID)
    return gc.load_grid(tmp_path / "grid.toml")


@pytest.fixture
def clock(monkeypatch):
    """One core, on which each run takes nine seconds."""
    return OneCore(monkeypatch, lambda job: 9)


def test_only_whole_rounds_are_returned_and_each_call_goes_deeper(grid, clock):
    first = in_rounds(grid, RunStore(), minutes=2.2)
    assert len(gc.load_runs(grid)) == 2 * ROUND + 1
    assert len(first.runs) == 2 * ROUND and set(first.runs["graph_seed"]) == {101, 102}
    assert "2 of 3 graphs at each density; 1 of 2 runs on each for tabucol, hea" in first.notice
    second = in_rounds(grid, RunStore(), minutes=2.2)
    assert second.runs.groupby("graph_seed")["run"].nunique().tolist() == [2, 1, 1]
    last = in_rounds(grid, RunStore(), minutes=2.2)
    assert last.notice == "" and last.runs.equals(gc.run_grid(grid))


def test_a_stored_algorithm_is_shown_on_the_newcomers_graphs(grid, clock):
    gc.run_grid(grid.using("hea"))
    runs = in_rounds(grid, RunStore(), minutes=1).runs
    assert runs.groupby("solver")["graph_seed"].agg(set).tolist() == [{101, 102}] * 2
    assert runs.groupby("solver")["run"].nunique().to_dict() == {"hea": 2, "tabucol": 1}


def test_families_come_first_and_then_the_densities_in_between(grid, clock):
    recipes = [
        dataclasses.replace(grid.graphs[0], kind=kind, p=step / 100)
        for kind in ("uniform", "flat")
        for step in range(1, 10)
    ]
    wide = dataclasses.replace(grid, graphs=tuple(recipes)).using("hea", runs=1)

    def densities(minutes):
        runs, notice, _ = in_rounds(wide, RunStore(), minutes)
        return runs.groupby("kind")["p"].agg(sorted).to_dict(), notice

    clock.cost = lambda job: 9 if job.source.kind == "uniform" else 20
    shown, notice = densities(1.5)
    assert shown == {"uniform": [0.01, 0.05, 0.09]}
    assert "no flat graphs with n=40; 3 of 9 densities" in notice
    shown, notice = densities(2.6)
    assert shown == {key: [0.01, 0.03, 0.05, 0.07, 0.09] for key in ["uniform", "flat"]}
    assert "Partial results: 5 of 9 densities" in notice


def test_if_one_run_is_too_long_all_get_a_smaller_budget(grid, clock):
    clock.cost = lambda job: job.solver.budget / 1000 if job.solver.name == "hea" else 0
    runs, notice, _ = in_rounds(grid.using(budget=10**7), RunStore(), minutes=2)
    assert set(runs["budget"]) == {5000} and set(runs["solver"]) == {"tabucol", "hea"}
    assert "a budget of 5,000 in place of 10,000,000" in notice and clock.now < 90


def test_an_algorithm_that_ignores_its_budget_is_left_out(grid, clock):
    clock.cost = lambda job: math.inf if job.solver.name == "tabucol" else 0
    runs, notice, _ = in_rounds(grid, RunStore(), minutes=2)
    assert runs.equals(gc.run_grid(grid.using("hea")))
    assert "Partial results: no runs of tabucol." in notice and clock.now < 90
    with pytest.raises(TooLongError, match="Raise minutes"):
        in_rounds(grid.using("tabucol"), RunStore(), minutes=2)


@pytest.mark.parametrize("seed", range(8))
def test_whatever_runs_cost_all_algorithms_share_their_graphs_in_time(grid, clock, seed):
    rng = random.Random(seed)
    clock.cost = lambda job: 10 ** rng.uniform(-2, 3) if job.solver.name == "hea" else 0.01
    runs, notice, _ = in_rounds(grid, RunStore(), minutes=2)
    assert clock.now < 90 and runs["budget"].nunique() == 1
    assert runs.groupby("solver")["graph_key"].agg(frozenset).nunique() == 1
    assert bool(notice) == (len(runs) < grid.size or runs["budget"].max() < 200)


def endless(graph, seed, budget):
    threading.Event().wait()


def test_a_real_run_that_never_ends_is_killed_on_one_core(grid, monkeypatch):
    gc.run_grid(grid, workers=1)
    monkeypatch.setattr(runner, "available_cores", lambda: 1)
    runs, notice, _ = in_rounds(grid.using([endless, "hea"]), RunStore(), minutes=0.001)
    assert set(runs["solver"]) == {"hea"} and "no runs of endless" in notice


@pytest.mark.parametrize("cores", [1, 2])
@pytest.mark.parametrize("module", ["__main__", "not_importable"])
def test_a_function_that_cannot_travel_runs_in_this_process(
    grid, monkeypatch, capsys, module, cores
):
    """It fails on leaving if it is a notebook's, and on arriving if it is a module's."""
    own = ModuleType(module)
    own.lock = threading.Lock()
    exec("def locked(graph, seed, budget):\n    with lock:\n        return None, 1", vars(own))
    own.locked.revision = "1"
    monkeypatch.setitem(sys.modules, "not_importable", own)
    monkeypatch.setattr(runner, "available_cores", lambda: cores)
    runs = Study(grid, extra=own.locked, minutes=60).runs([])
    assert runs["evaluations"].tolist() == [1] * 12
    assert "no run can be cut short" in capsys.readouterr().err


def test_a_study_takes_stored_runs_first(clock):
    runs = Study(extra="hsa-ea-repaired", minutes=2).runs("hea", n=1000)
    assert clock.now == 0
    assert runs.groupby("solver")["run"].nunique()["hsa-ea-repaired"] == 15


def test_a_study_offers_the_tuned_version_as_deep_as_it_is_shipped(clock):
    study = Study()
    runs = study.runs(["hsa-ea-tuned", "hea"], n=500, kind="flat")
    depth = {"hsa-ea-tuned": gc.load_grid("tuned").solvers[0].runs, "hea": 25}
    assert runs.groupby("solver")["run"].nunique().to_dict() == depth
    assert clock.now == 0 and study.as_shipped and runs.attrs["preview"] == ""
    assert study.grid == gc.load_grid("paper")


def test_a_study_changes_the_tuned_version_apart_from_the_textbook_one(grid, clock):
    params = {"hsa-ea-tuned": {"tournament": 5}}
    assert "a parameter has been changed" in Study(params=params).notice
    assert not Study(params=params).as_shipped
    runs = Study(grid, runs=1, budget=77, params=params).runs(["hsa-ea-tuned"])
    assert set(runs["budget"]) == {77} and runs["params"].str.contains('"tournament": 5').all()


def test_a_study_says_that_it_is_partial_unless_runs_are_given(grid, clock, capsys):
    assert len(Study(grid, minutes=2).runs()) == 2 * ROUND
    assert "Partial results: 2 of 3 graphs" in capsys.readouterr().err
    assert len(Study(grid, runs=2, minutes=1).runs()) == grid.size
    assert "Partial" not in capsys.readouterr().err


def test_a_person_who_asks_for_more_runs_waits_no_longer(grid, clock, monkeypatch):
    monkeypatch.setattr(studies, "get_ipython", lambda: SimpleNamespace(kernel=None))
    assert len(Study(grid, runs=50, minutes=2).runs()) == 2 * ROUND


def test_a_study_computes_only_what_a_chapter_uses(grid):
    study = Study(grid, extra="dsatur")
    runs = study.runs(only=lambda graph: graph.p == 0.2, without=["dsatur", "hea"])
    assert set(runs["p"]) == {0.2} and set(runs["solver"]) == {"tabucol", "hea"}
    assert len(gc.load_runs(study.grid)) == len(runs)


@pytest.mark.parametrize("minutes", [0, -1, "soon", True, float("nan")])
def test_bad_minutes_are_refused_in_one_line(minutes):
    with pytest.raises(gc.InputError, match="minutes must be a number above 0") as refusal:
        Study(minutes=minutes)
    assert refusal.value._render_traceback_() == [f"InputError: {refusal.value}"]
