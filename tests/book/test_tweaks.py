"""What a reader sees after changing a chapter's parameters."""

import functools
import math
from types import SimpleNamespace

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import gc3core as gc
from gc3core import paths
from gc3core.book import chapter, parameters, scorecard
from gc3core.book.study import Study
from gc3core.experiments.grid import describe
from tests.book.in_process import executed, run_notebook
from tests.experiments.one_core import OneCore

pytestmark = pytest.mark.xdist_group("chapters")

PARENTS = {"hsa-ea": {"parents": 30}}


def tagged(path):
    cells = nbformat.read(path, 4).cells
    return [cell.source for cell in cells if "parameters" in cell.metadata.get("tags", ())]


WITH_PARAMETERS = [path for path in sorted(paths.NOTEBOOKS.glob("*.ipynb")) if tagged(path)]
STUDIES = [path for path in WITH_PARAMETERS if "\nprofile = " in tagged(path)[0]]


@functools.cache
def first_runs():
    runs = gc.load_runs().query("run == 0 and algorithm == 'hsa-ea'")
    return runs.set_index("graph_key").to_dict("index")


def shipped_row(job):
    """The shipped HSA-EA's result and time stand in for those of the changed one."""
    row = first_runs().get(job.graph_key) or next(iter(first_runs().values()))
    return row | describe(job.source) | job.solver.columns | {"run": job.run}


def cost_of(job):
    return shipped_row(job)["cpu_seconds"] + 0.1


@pytest.mark.parametrize("path", STUDIES, ids=lambda path: path.stem)
def test_a_chapter_draws_the_coarsest_preview(path, monkeypatch):
    """After three runs, none ever ends."""
    costs = iter([1, 1, 1])
    core = OneCore(monkeypatch, lambda job: next(costs, math.inf), shipped_row)
    result = run_notebook(path, params=PARENTS, repeats=0)
    assert core.now < 100 and (result.figures or result.printed.count("<img") > 1)
    assert all(figure.axes[0].has_data() for figure in result.figures)
    assert "Partial results: no " in result.printed
    if "gc3-scorecard" in result.printed:
        assert "A preview, with only a part of the runs; " in result.printed


@pytest.mark.parametrize("name", ["phase_transition", "structure", "beyond"])
def test_at_the_real_costs_one_core_reaches_every_family(name, monkeypatch):
    core = OneCore(monkeypatch, cost_of, shipped_row)
    result = run_notebook(paths.NOTEBOOKS / f"{name}.ipynb", params=PARENTS)
    assert core.now < 90 and "of 21 densities" in result.printed
    assert "Partial results: no " not in result.printed
    shown = result.names["everywhere" if name == "beyond" else "results"]
    assert shown.groupby("solver")["graph_key"].agg(frozenset).nunique() == 1


def test_each_verdict_of_a_preview_says_so():
    printed = run_notebook(paths.NOTEBOOKS / "phase_transition.ipynb", budget=20_000).printed
    before, table = printed.split("gc3-scorecard")
    assert "A preview, with a budget of 20,000 in place of 300,000." in before.splitlines()[-2]
    assert table.count("</span> in this preview") == 2 * table.count("<details>") > 0
    assert "preview" not in executed("phase_transition").printed


def test_a_scorecard_has_a_column_for_each_version(monkeypatch):
    shown, findings = [], executed("phase_transition").names["findings"]
    monkeypatch.setattr(chapter, "display", lambda html, **_: shown.append(html.data))
    scorecard.show(findings.replace({"version": {"HSA-EA": "<b>mine"}}))
    scorecard.show(findings[findings["version"] == "HSA-EA"].drop(columns="version"))
    both, single = (BeautifulSoup(html, "html.parser") for html in shown)
    assert [th.text for th in both.select("th")[1:]] == ["with tuned HSA-EA", "with <b>mine"]
    assert [th.text for th in single.select("th")[1:]] == ["in our runs"]
    verdicts = findings.pivot_table("verdict", "number", "version", "first", sort=False)
    cells = [[td.text for td in row.select("td")[1:]] for row in both.select("tbody tr")]
    assert cells == verdicts.to_numpy().tolist() and not both.select("b")
    assert {len(row.select("ul")) for row in both.select("tbody tr")} == {1, 2}


def test_a_budget_that_was_lowered_for_time_is_named_beside_the_verdicts(monkeypatch):
    OneCore(monkeypatch, lambda job: math.inf if job.solver.budget > 5000 else 5, shipped_row)
    runs = Study(params=PARENTS, minutes=2).runs("hsa-ea", n=500)
    assert runs.attrs["preview"] == (
        "only a part of the runs; a budget of 5,000 in place of 300,000; "
        "changed parameters of hsa-ea"
    )


def test_where_there_are_no_verdicts_none_is_called_a_preview(monkeypatch):
    shown, findings = [], pd.DataFrame()
    findings.attrs["preview"] = "only a part of the runs"
    monkeypatch.setattr(chapter, "display", lambda html, **_: shown.append(html.data))
    scorecard.show(findings)
    assert len(shown) == 1 and "says nothing" in shown[0]


def test_fewer_runs_are_a_preview_and_a_further_algorithm_is_none():
    assert Study(runs=3).runs("hea", n=500).attrs["preview"] == "3 of 25 runs on each graph"
    assert Study(extra="hsa-ea-repaired", minutes=2).runs("hea", n=500).attrs["preview"] == ""


@pytest.mark.parametrize("path", WITH_PARAMETERS, ids=lambda path: path.stem)
def test_a_misspelled_parameter_is_refused(path, monkeypatch):
    (cell,) = tagged(path)
    names = " ".join(parameters.assignments(cell))
    sources = "".join(each.source for each in nbformat.read(path, 4).cells)
    assert f'parameters="{names}"' in sources, "chapter.begin must list the parameters"
    history = ["", f"{cell}\npopulation = 30", "scratch = 1"]
    monkeypatch.setattr(parameters, "get_ipython", lambda: SimpleNamespace(user_ns={"In": history}))
    with pytest.raises(gc.InputError, match="got 'population'"):
        chapter.begin(parameters=names)
    history.append(cell)
    parameters.check_edited(names.split())


@pytest.mark.parametrize(
    ("name", "parameter"),
    [
        *[("colors", each) for each in ("points", "steps", "vertices", "density")],
        ("valley", "vertices"),
    ],
)
def test_a_negative_size_is_refused_by_its_name(name, parameter):
    with pytest.raises(gc.InputError, match=f"^{parameter} must be"):
        run_notebook(paths.NOTEBOOKS / f"{name}.ipynb", **{parameter: -1})


def test_a_parameters_cell_may_prepare_its_values(monkeypatch):
    cell = "# Parameters:\ndef mine(graph):\n    local = 1\nboth = [mine, 'sat']\nextra = both"
    history = [cell]
    monkeypatch.setattr(parameters, "get_ipython", lambda: SimpleNamespace(user_ns={"In": history}))
    parameters.check_edited(["extra"])
    history.append(cell.replace("extra", "extras"))
    with pytest.raises(gc.InputError, match="did you mean 'extra'"):
        parameters.check_edited(["extra"])
