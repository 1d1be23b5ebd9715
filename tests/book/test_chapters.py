"""The notebooks on the shipped runs: their figures plot those runs."""

import ast
import functools
import hashlib

import nbformat
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import gc3core as gc
from gc3core import paths
from gc3core.book import chapter
from gc3core.book.contents import PAGES
from gc3core.plots import marks, style
from tests.book.in_process import executed

pytestmark = pytest.mark.xdist_group("chapters")

NOTEBOOKS = sorted({page.notebook for page in PAGES})
MAIN = ["hsa-ea-tuned", "hsa-ea", "saw-ea", "tabucol", "hea"]
KINDS = ["uniform", "equipartite", "flat"]


@functools.cache
def shipped():
    return pd.concat([gc.load_runs("tuned"), gc.load_runs()]).query("variability == 0")


def curves(axis):
    return [line for line in axis.lines if len(line.get_xdata())]  # not the legend's samples


def bars(axis):
    return [bar for bar in axis.patches if bar.get_width()]


def curve(axis, solver):
    (line,) = [x for x in curves(axis) if to_hex(x.get_color()) == color(solver)]
    return line.get_xydata()


def heights(axis, solver):
    return [bar.get_height() for bar in bars(axis) if to_hex(bar.get_facecolor()) == color(solver)]


def stars(axis):
    return np.vstack([x.get_offsets() for x in axis.collections if x.get_label() == marks.PAPER])


def color(solver):
    return style.palette([solver])[solver].lower()


def rates(runs, solver, by):
    return runs[runs["solver"] == solver].groupby(by, sort=False)["solved"].mean()


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_chapter_has_no_notice_with_its_own_parameters(name):
    assert chapter.YOURS not in executed(name).printed


@pytest.mark.parametrize(
    ("name", "figure", "n", "solvers"),
    [
        ("phase_transition_500", 0, 500, MAIN),
        ("phase_transition", 0, 1000, MAIN),
        ("dsatur", 0, 500, ["hsa-ea-tuned", "hsa-ea", "moddsat", "bkdsat"]),
        ("dsatur", 1, 1000, ["hsa-ea-tuned", "hsa-ea", "moddsat", "bkdsat"]),
    ],
)
def test_success_curves(name, figure, n, solvers):
    for axis, kind in zip(executed(name).figures[figure].axes, KINDS, strict=True):
        own = shipped().query(f"n == {n} and kind == {kind!r}")
        for solver in solvers:
            assert np.allclose(curve(axis, solver), rates(own, solver, "p").reset_index())
        band = axis.patches[0].get_bbox()
        assert (band.x0, band.x1) == pytest.approx((7 / n, 8 / n))


def test_cost_curves_stand_at_the_budget_without_a_success():
    axis = executed("phase_transition").figures[1].axes[2]
    own = shipped().query("n == 1000 and kind == 'flat' and solver == 'hsa-ea'")
    cost = own["evaluations"].where(own["solved"]).groupby(own["p"]).mean()
    assert np.allclose(curve(axis, "hsa-ea"), cost.fillna(300_000).reset_index())
    flat = shipped().query("n == 1000 and kind == 'flat' and solver in @MAIN")
    succeeded = flat.pivot_table("solved", "p", "solver", "any")
    assert set(succeeded.index[~succeeded.all(axis="columns")]) == set(axis.lines[-1].get_xdata())


def test_the_papers_values_are_drawn_where_they_belong():
    uniform = executed("phase_transition").figures[0].axes[0]
    assert np.allclose(stars(uniform), [[0.007, 0.16], [0.007, 0.16], [0.007, 0]], atol=1e-4)
    (by_size,) = executed("structure").figures[0].axes
    assert np.allclose(stars(by_size), [[-0.32, 0.07], [-0.16, 0.07], [1.32, 0.18]])
    centers = [bar.get_center()[0] for bar in bars(by_size)]
    assert (min(centers), max(centers)) == pytest.approx((-0.32, 1.32))


def test_error_bars():
    by_size, by_family = (figure.axes[0] for figure in executed("structure").figures[:2])
    for solver in MAIN:
        assert np.allclose(heights(by_size, solver), 1 - rates(shipped(), solver, "n"))
        large = shipped().query("n == 1000")
        assert np.allclose(heights(by_family, solver), 1 - rates(large, solver, "kind"))


def test_the_front_figure_plots_all_runs():
    left, right = executed("findings").figures[1].axes
    one_family = shipped().query("n == 1000 and kind == 'equipartite'")
    assert len(curves(left)) == len(MAIN)
    for solver in MAIN:
        assert np.allclose(curve(left, solver), rates(one_family, solver, "p").reset_index())
        assert np.allclose(heights(right, solver)[:2], 1 - rates(shipped(), solver, "n"))


def test_rank_bars_are_one_critical_difference_long():
    axis = executed("statistics").figures[0].axes[5]
    assert axis.get_title() == "equi-partite\np=0.009, 10 graphs"
    bars = np.array([container[2][0].get_segments()[0][:, 0] for container in axis.containers])
    assert np.allclose(np.diff(bars), 2.498 * (30 / 60) ** 0.5, atol=1e-3)
    assert bars.mean(axis=1).sum() == pytest.approx(15) and bars.mean(axis=1).argmax() == 1


def test_time_curves_level_off_at_the_share_solved():
    first = gc.load_runs().query("graph_seed == 1")
    for solver, share in first.groupby("solver")["solved"].mean().items():
        points = curve(executed("beyond").figures[0].axes[0], solver)
        assert points[points[:, 0] < 1000, 1].max(initial=0) == pytest.approx(share)


def test_the_clock_plots_all_time_over_the_successes():
    runs = gc.load_runs("clock").query("kind == 'equipartite' and p == 0.0075")
    axis = executed("beyond").figures[1].axes[4]
    assert axis.get_title() == "equi-partite, p=0.0075"
    dots = {line.get_gid(): line.get_xdata()[0] for line in axis.lines if line.get_gid()}
    assert len(dots) == runs["solver"].nunique()
    for solver in ("small version", "tuned Tabucol", "plain walk"):
        own = runs[runs["solver"] == solver]
        assert dots[solver] == pytest.approx(own["cpu_seconds"].sum() / own["solved"].sum())


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_every_figure_has_a_caption_and_fits_a_phone(name):
    cells = nbformat.read(paths.NOTEBOOKS / f"{name}.ipynb", 4).cells
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        folded = "solution" in cell.metadata.get("tags", ())  # an exercise's solution
        if "image" in cell.metadata.get("mystnb", {}) and not folded:
            assert following.metadata.get("tags") == ["caption"], cell.source
    assert all(figure.get_figwidth() <= style.PHONE_WIDTH for figure in executed(name).figures)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_what_a_notebook_imports_is_documented(name):
    manual = "".join(path.read_text("utf-8") for path in (paths.BOOK / "reference").glob("*.md"))
    cells = executed(name).cells
    nodes = list(ast.walk(ast.parse("\n".join(c.source for c in cells if c.cell_type == "code"))))
    homes = {"gc": "gc3core"} | {
        alias.name: f"{node.module}.{alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("gc3core")
        for alias in node.names
    }
    members = [
        (node.value.id, node.attr)
        for node in nodes
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in homes
    ]
    used = {f"{homes[module]}.{member}" for module, member in members}
    used |= {homes[name] for name in homes.keys() - dict(members).keys()}
    undocumented = {name for name in used if name not in manual}
    assert {name for name in undocumented if not name.startswith("gc3core.plain.")} == set()


def test_the_diagnosis_plots_its_runs():
    control, tabucol = executed("gap").figures[0], executed("tabucol").figures[0]
    runs = gc.load_runs("tuned-parts").pivot_table("solved", "solver", "p", sort=False)
    ends = {"none (textbook)": "hsa-ea", "all three (tuned)": "hsa-ea-tuned"}
    for axis, p in zip(control.axes, runs, strict=True):
        drawn = [ends.get(name, name) for name in axis.lines[0].get_ydata()]
        assert len(set(drawn)) == 8
        assert np.allclose(axis.lines[0].get_xdata(), runs.loc[drawn, p])
    unequal = gc.load_runs("gap-tabucol").query("variability == 2")
    assert np.allclose(tabucol.axes[0].lines[0].get_ydata(), rates(unequal, "default", "p"))


def test_the_repair_plots_its_runs():
    runs = gc.load_runs("repaired").query("n == 1000 and variability == 0")
    for axis, kind in zip(executed("repair").figures[-1].axes, KINDS, strict=True):
        expected = rates(runs[runs["kind"] == kind], "hsa-ea-repaired", "p").reset_index()
        assert np.allclose(curve(axis, "hsa-ea-repaired"), expected)


def test_the_sceptics_check_refuses_other_edges_and_a_wrong_coloring(tmp_path, capsys):
    (tmp_path / "path.col").write_text("c a path\np edge 3 2\ne 3 2\ne 1 2\n")

    def check(edges, colors):
        row = f"path,{hashlib.sha256(edges).hexdigest()},{colors}"
        (tmp_path / "colors.csv").write_text(f"graph,sha256,colors\n{row}\n")
        executed("colors").names["check"](tmp_path, tmp_path / "colors.csv")

    check(b"1 2\n2 3\n", "0 1 0")
    assert capsys.readouterr().out == "path is properly colored with 2 colors\n"
    with pytest.raises(ValueError, match="other edges"):
        check(b"1 2\n", "0 1 0")
    with pytest.raises(ValueError, match="not proper"):
        check(b"1 2\n2 3\n", "0 1 1")
