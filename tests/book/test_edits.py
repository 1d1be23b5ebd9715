"""Two edits that a reader might make in each chapter. Each must show, and break no later cell."""

import functools
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
from matplotlib.colors import to_rgba_array
from nbformat import v4

import gc3core as gc
from gc3core import paths
from gc3core.analysis import friedman
from gc3core.book.contents import PAGES
from tests.book.in_process import run_notebook
from tests.book.test_chapters import curve, curves

pytestmark = pytest.mark.xdist_group("chapters")

MEDIANS = [
    ('(POINT)["solved"].mean()', '(POINT)["solved"].median()'),
    ('["evaluations"].mean()', '["evaluations"].median()'),
]
EDITS = {
    "findings": [('"tabucol", "hea"]', '"tabucol", "bkdsat"]'), ('x="p", y="sr"', 'x="p", y="er"')],
    "problem": [("n=40, p=0.16", "n=25, p=0.3"), ('stat="proportion"', 'stat="count"')],
    "methods": [
        ("source(plain.moddsat)", "source(plain.bkdsat)"),
        ("n=200, p=0.06", "n=90, p=0.2"),
    ],
    "hsa_ea": [
        ('gc.solve(graph, "hsa-ea"', 'gc.solve(graph, "tabucol"'),
        ("source(hsa.mutate)", "source(hsa.tournament)"),
    ],
    "variant": [
        ("TOURNAMENT = 3", "TOURNAMENT = 5"),
        ("[learn(parent) for", "[parent._replace(steps=parent.steps / 2) for"),
    ],
    "readings": [
        ('groupby("search").max()', 'groupby("search").median()'),
        ('check.assign(family="all")', 'check.query("n == 500").assign(family="all")'),
    ],
    "phase_transition_500": [MEDIANS[0], ("variability=0, flatness=0", 'kind="flat"')],
    "phase_transition": MEDIANS,
    "dsatur": [(".mean(skipna=False)", ".median()"), ("variability=0, flatness=0", "flatness=0")],
    "structure": [
        ('usual.query("n == @largest")', 'usual.query("n == 500")'),
        ("between(6, 9)", "between(8, 12)"),
    ],
    "statistics": [
        ("ascending=False).mean()", "ascending=False).median()"),
        ('method="holm"', 'method="bonferroni"'),
    ],
    "verdicts": [
        ("without=study.extra", "n=500, without=study.extra"),
        ('own, "HSA-EA")', 'own, "ModDSat")'),
    ],
    "paper_figures": [
        ('seen == {"holds"}', '"fails" not in seen'),
        ("markersize=3", "markersize=6"),
    ],
    "gap": [
        ('name, "tuned HSA-EA", alpha', 'name, "HSA-EA", alpha'),
        ("sort=False).sum()", "sort=False).mean()"),
    ],
    "optimizers": [
        ('"best_fitness", "mean"', '"best_fitness", "max"'),
        ("0.014 <= p", "0.016 <= p"),
    ],
    "tabucol": [('x="p", y="sr"', 'x="p", y="er"'), ("own[:15]", "own[:3]")],
    "repair": [
        ("['hsa-ea', 'tabucol', 'hea']", "['hsa-ea', 'saw-ea']"),
        ('compared.query("n == 1000")', 'compared.query("n == 500")'),
    ],
    "beyond": [
        ("SEED = 1", "SEED = 2"),
        ("""parts.query("kind == 'flat'")""", """parts.query("kind == 'equipartite'")"""),
    ],
    "valley": [
        ("solver == 'HEA'", "solver == 'Tabucol'"),
        ("[METHODS].median()", "[METHODS].min()"),
    ],
    "colors": [('"bins": 40', '"bins": 15'), ('("flat-classes", "tabucol")', '("dsatur",)')],
    "conclusion": [
        ('"variability == 0"', '"variability >= 0"'),
        ('["cpu_seconds"].mean()', '["cpu_seconds"].median()'),
    ],
    "provenance": [
        ('"cpu_seconds"].sum(', '"cpu_seconds"].mean('),
        ('x="p", y="sr"', 'x="p", y="er"'),
    ],
    "performance": [
        ('times["ours"].round(2)', 'times["ours"].round(1)'),
        ('median="median"', 'mean="mean"'),
    ],
}
RUNS = 3
SMALLER = {
    "variant": {"n": 150, "graphs": 3, "budget": 300},
    "valley": {"vertices": 2000},
    "colors": {"points": 60, "steps": 2000, "vertices": 200, "k": 20},
    "hsa_ea": {"budget": 1000},
}


@functools.cache
def with_edits(name):
    parameters = {"runs": RUNS, "repeats": 1} | SMALLER.get(name, {})
    return run_notebook(paths.NOTEBOOKS / f"{name}.ipynb", EDITS[name], **parameters)


@pytest.mark.parametrize("name", sorted(page.notebook for page in PAGES))
def test_edits_show_and_break_no_later_cell(name):
    assert len(EDITS.get(name, ())) == 2, f"EDITS needs two edits for {name}.ipynb"
    edited = with_edits(name)
    assert edited.unseen == [], "these edits change no figure, table or printed line"
    if name == "phase_transition":  # and what the cell shows is what the figures draw
        runs = gc.load_runs().query("n == 1000 and kind == 'flat' and solver == 'hea'")
        runs = runs[runs["run"] < RUNS]
        rates, costs = (curve(figure.axes[2], "hea")[:, 1] for figure in edited.figures)
        assert np.allclose(rates, runs.groupby("p")["solved"].median())
        medians = runs["evaluations"].where(runs["solved"]).groupby(runs["p"]).median()
        assert np.allclose(costs, medians.fillna(300_000).clip(lower=1))


@pytest.mark.parametrize("restyle", ['palette="gray", linewidth=3', 'color="grey", lw=3'])
def test_a_restyle_in_grey_reaches_the_intervals_stars_and_legend(restyle):
    edit = ('y="sr", ax=axis', f'y="sr", ax=axis, {restyle}')
    figure = run_notebook(paths.NOTEBOOKS / "phase_transition.ipynb", [edit]).figures[0]
    (legend,) = figure.legends
    colors = [sample.get_color() for sample in legend.legend_handles[:4]]
    for axis in figure.axes:
        assert axis.get_legend() is None
        assert {line.get_linewidth() for line in curves(axis)} == {3}
        colors += [line.get_color() for line in curves(axis)]
        for marks in axis.collections:
            colors += [*marks.get_edgecolor(), *marks.get_facecolor()]
    assert len(colors) > 50 and np.ptp(to_rgba_array(colors)[:, :3], axis=1).max() < 1e-6


def test_statistics_with_two_algorithms_agrees_with_the_package():
    path = paths.NOTEBOOKS / "statistics.ipynb"
    names = run_notebook(path, algorithms=["hsa-ea", "hea"]).names
    for panel in names["panels"].values():
        assert names["rank_test"](panel)[2] == pytest.approx(friedman(panel).p_value)
    assert not names["disagreements"]["panel"].isin(names["panels"]).any()
    with pytest.raises(gc.InputError, match="at least two"):
        run_notebook(path, algorithms=["hea"])


def test_a_variant_always_meets_the_original_on_the_same_graphs():
    names = with_edits("variant").names
    names.update(graphs=2, budget=50)
    again = names["trials"]({"HSA-EA": "hsa-ea", "my variant": names["variant"]})
    assert again.groupby("solver").size().tolist() == [12, 12]


def test_a_variant_that_is_too_slow_gets_a_smaller_budget(monkeypatch, capsys):
    names, budgets = with_edits("variant").names, []

    def solve(graph, algorithm, seed, budget):
        budgets.append(budget)
        return SimpleNamespace(seconds=budget / 100, evaluations=budget, solved=False)

    monkeypatch.setattr(gc, "solve", solve)
    monkeypatch.setitem(names, "budget", 10**9)
    names["trials"]({"my variant": names["variant"]})
    assert set(budgets[2:]) == {1500}  # 15 s on each of six densities
    assert "a budget of 1,500 in place of 1,000,000,000" in capsys.readouterr().err


def test_a_slow_start_counts_once_against_a_variants_time(monkeypatch):
    names, clock = with_edits("variant").names, SimpleNamespace(now=0)

    def solve(graph, algorithm, seed, budget):
        clock.now += 1 if clock.now else 50  # the first call compiles
        return SimpleNamespace(seconds=0, evaluations=budget, solved=False)

    monkeypatch.setattr(gc, "solve", solve)
    monkeypatch.setitem(names, "time", SimpleNamespace(monotonic=lambda: clock.now))
    monkeypatch.setitem(names, "graphs", 10)
    results = names["trials"]({"my variant": names["variant"]})
    assert results["graph_seed"].nunique() == 6 and clock.now <= 90


@pytest.mark.parametrize(
    "name",
    [
        "n",
        "graphs",
        "budget",
        "PARENTS",
        "OFFSPRING",
        "TOURNAMENT",
        "HEAVIEST",
        "FIRST_STEP",
        "LARGEST_STEP",
    ],
)
def test_a_variant_names_a_negative_size(name, monkeypatch):
    names = with_edits("variant").names
    monkeypatch.setitem(names, name, -1)
    with pytest.raises(gc.InputError, match=f"^{name} must be"):
        names["compare"]({"my variant": names["variant"]})


def test_a_wrong_fitness_is_refused_in_one_line():
    def boastful(graph, seed, budget):
        return [0] * graph.n, 1

    with pytest.raises(gc.ColoringError, match="not proper") as refusal:
        with_edits("variant").names["compare"]({"my variant": boastful})
    assert refusal.value._render_traceback_() == [f"ColoringError: {refusal.value}"]


def test_one_call_renews_a_variants_figure_and_its_numbers(monkeypatch):
    names, offered = with_edits("variant").names, []
    monkeypatch.setitem(names, "graphs", 1)
    monkeypatch.setattr(names["chapter"], "download", lambda _, table: offered.append(table))
    results = names["compare"]({"my variant": names["variant"]})
    assert offered[0] is results and curves(names["plt"].gca())
    names["plt"].close()


def test_an_edit_counts_as_seen_only_by_its_own_effect(tmp_path):
    cells = [
        "import matplotlib.pyplot as plt",
        "printed = 1\nvalue = 1\ndrawn = 1\nunused = 1\nrows = []",
        "rows.append(printed)\nprint(rows)",
        "value",
        "plt.plot([0, 1], [0, drawn]);",
        "unused;",
    ]
    nbformat.write(v4.new_notebook(cells=list(map(v4.new_code_cell, cells))), tmp_path / "a.ipynb")
    edits = [(f"{name} = 1", f"{name} = 2") for name in ("printed", "value", "drawn", "unused")]
    edits.append(("rows.append(printed)", "rows += [printed]"))
    result = run_notebook(tmp_path / "a.ipynb", edits)
    assert result.unseen == edits[3:]
    assert (result.printed, len(result.figures)) == ("[2]\n", 1)
