"""A smaller budget, answered from stored runs, gives what computing it gives."""

import pandas as pd
import pytest

import gc3core as gc
from gc3core import paths
from gc3core.analysis import summarize
from gc3core.book.study import Study
from gc3core.experiments.derived import DERIVABLE, DETAIL
from gc3core.experiments.grid import Grid, Solver
from gc3core.generator import Recipe

pytestmark = pytest.mark.slow

GRAPHS = tuple(Recipe("flat", 150, p, seed) for p in (0.04, 0.05, 0.08) for seed in (101, 102, 103))
VARIANTS = [
    *((name, {}) for name in DERIVABLE),
    ("hea", {"tabu_iterations": 1}),
    ("hsa-ea", {"count_swaps": False}),
    ("hsa-ea", {"local_search": "accept_equal"}),
]


@pytest.fixture
def no_shipped_runs(monkeypatch, tmp_path):
    """Looking through them would be most of a test's time."""
    monkeypatch.setattr(paths, "SHIPPED_RUNS", tmp_path / "none")


def run(grid, store, **options):
    return gc.run_grid(grid, workers=1, store=store, progress=False, **options)


@pytest.mark.parametrize(("name", "params"), VARIANTS)
def test_derived_runs_are_the_computed_ones(name, params, tmp_path, no_shipped_runs):
    grid = Grid("test", "", GRAPHS, (Solver.create(name, 2, params, 3000),))
    longer = run(grid, tmp_path / "long")
    ends = longer.loc[longer["solved"], "evaluations"].nlargest(2)
    cut = 0
    for budget in {1, 150, 2999} | {end + step for end in ends for step in (-1, 0, 1)} - {0}:
        shorter = grid.using(budget=budget)
        derived, computed = run(shorter, tmp_path / "long", derive=True), run(shorter, tmp_path)
        known = derived["detail"] != DETAIL
        unknown = ["best_fitness", "seconds", "cpu_seconds"]
        same = [column for column in computed if column not in [*unknown, "detail"]]
        pd.testing.assert_frame_equal(derived[same], computed[same])
        assert list(derived["best_fitness"][known]) == list(computed["best_fitness"][known])
        assert derived.loc[~known, unknown].isna().all(axis=None)
        cut += (~known).sum()
    assert cut > 10


@pytest.mark.parametrize(
    "options",
    [
        {"algorithm": "bp-walk"},
        {"algorithm": "hea", "params": {"duet": True}},
        {"algorithm": "tabucol", "k": 2},
        {"algorithm": "tabucol", "time_limit": 100},
    ],
)
def test_other_solvers_are_computed(options, store, no_shipped_runs):
    grid = Grid("test", "", GRAPHS[3:5], (Solver.create(**options, budget=50),))
    assert not run(grid, store)["solved"].all()
    assert run(grid.using(budget=5), store, derive=True)["seconds"].notna().all()


def test_a_tenth_of_the_papers_budget_needs_no_run(store):
    runs = Study(budget=30_001, derive=True).runs(n=500, kind="flat")
    full = gc.load_runs().query("n == 500 and kind == 'flat'")
    assert runs["solved"].sum() == (full["solved"] & (full["evaluations"] <= 30_001)).sum()
    assert len(runs) == len(full) and not store.exists()
    times = summarize(runs, ["solver"]).set_index("solver")["seconds"]
    assert list(times.dropna().index) == ["moddsat"]


def test_runs_without_a_time_do_not_spoil_the_forecast(store, no_shipped_runs, capsys):
    hard = (Recipe("flat", 300, 0.03, 1),)
    run(Grid("long", "", hard, (Solver.create("tabucol", 1, budget=20),)), store)
    short = Grid("short", "", hard, (Solver.create("tabucol", 2, budget=10),))
    runs = gc.run_grid(short, workers=1, store=store, derive=True)
    assert list(runs["detail"] == DETAIL) == [True, False]
    assert "short: 1 of 2 runs are missing; roughly 1 s" in capsys.readouterr().err
