"""The page of the paper's figures, on the shipped runs: its pictures, labels and verdicts."""

import re

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from matplotlib.figure import Figure

from gc3core import paths
from gc3core.analysis.statements import load_statements
from gc3core.book.contents import NOTEBOOK_OF
from gc3core.plots import marks
from gc3core.plots.swap import swap_figure
from tests.book.in_process import executed
from tests.book.test_chapters import bars

pytestmark = pytest.mark.xdist_group("chapters")

PANELS = pd.read_csv(paths.DATA / "paper_figures.csv", keep_default_na=False)


def labelled_axes(figures, label):
    for figure in figures:
        if figure.get_suptitle() == label:
            return figure.axes
        if axes := [axis for axis in figure.axes if axis.get_title("right") == label]:
            return axes
    pytest.fail(f"no panel is labelled {label!r}")


def values(axis):
    """The heights of the bars, or the points of each line."""
    if heights := [bar.get_height() for bar in bars(axis) if bar.get_label() != marks.TRANSITION]:
        return [heights]
    lines = [x for x in axis.lines if len(x.get_xdata()) and x.get_label() != "no run succeeded"]
    return [line.get_xydata() for line in lines]


@pytest.mark.parametrize(
    "panel", list(PANELS.query("figure > 1").itertuples()), ids=lambda x: f"{x.figure}{x.part}"
)
def test_a_thumbnail_shows_the_panel_that_has_its_label_and_links_to_its_cell(panel):
    chapter = executed(NOTEBOOK_OF[panel.page])
    axes = labelled_axes(chapter.figures, f"after the paper's Figure {panel.figure}{panel.part}")
    small = executed("paper_figures").names["panels"]["picture"][panel.Index]
    for theirs, ours in zip(axes, small.axes, strict=True):
        for drawn, copied in zip(values(theirs), values(ours), strict=True):
            assert np.allclose(drawn, copied)
    assert values(axes[0])
    caption = chapter.cells[[cell.id for cell in chapter.cells].index(panel.cell) + 1].source
    named = re.search(r"paper's Figures? [^.]*", caption)[0]
    numbers = list(map(int, re.findall(r"\d+", named)))
    assert panel.figure in (range(numbers[0], numbers[1] + 1) if " to " in named else numbers)


def table_cells(figure):
    tables = [table for axis in figure.axes for table in axis.tables]
    return [cell.get_text().get_text() for table in tables for cell in table.get_celld().values()]


def test_the_swap_is_labelled_and_is_the_chapters_example():
    small, chapter = executed("paper_figures").names["panels"]["picture"][0], executed("hsa_ea")
    assert small.get_suptitle() == "after the paper's Figure 1"
    full = swap_figure(chapter.names["example"])
    assert table_cells(small) == table_cells(full) != []
    assert "swap_figure(" in {cell.id: cell.source for cell in chapter.cells}[PANELS["cell"][0]]


def test_a_panel_that_the_paper_lacks_has_no_label():
    axes = Figure().subplots(2)
    marks.papers_figure(axes[0], "sr", "flat", 1000)
    marks.papers_figure(axes[1], "sr", "flat", 2000)
    assert [axis.get_title("right") for axis in axes] == ["after the paper's Figure 12", ""]


def test_a_statement_belongs_to_the_figures_of_its_graphs():
    assert list(PANELS["figure"].unique()) == list(range(1, 24))
    statements = load_statements()
    assert {figure for said in statements for figure in said.figures} == set(range(2, 24))
    for said in statements:
        assert said.figures or said.section in ("", "IV-A") or "sign tests" in said.says
        for panel in PANELS[PANELS["figure"].isin(said.figures) & (PANELS["n"] != "")].itertuples():
            wheres = [check["where"] for check in said.checks]
            wheres += [x["where"] | x["than"] for x in said.checks if x["check"] == "easier"]
            kind = panel.family.replace("-", "")
            assert (int(panel.n), kind) in [(x["n"], x.get("kind", kind)) for x in wheres]


def rows_of(notebook):
    return BeautifulSoup(notebook.names["table"], "html.parser").select("tbody tr")


@pytest.mark.parametrize(("column", "version"), [(0, "tuned HSA-EA"), (1, "HSA-EA")])
def test_a_row_has_the_verdicts_of_its_statements(column, version):
    findings = executed("verdicts").names["findings"].query("version == @version")
    verdicts = findings.groupby("says")["verdict"].first()
    rows = rows_of(executed("paper_figures"))
    assert len(rows) == 23 and "no result to check" in rows[0].text
    for figure, row in enumerate(rows[1:], 2):
        own = verdicts[[said.says for said in load_statements() if figure in said.figures]]
        shown = [(x.select("span")[column].text, x.contents[-1].strip()) for x in row.select("li")]
        assert shown == list(zip(own, own.index, strict=True))
        word, *counts = row.select("td")[1 + column].stripped_strings
        said = executed("paper_figures").names["columns"][f"with {version}"]
        said = said[said["figure"] == str(figure)]
        assert word == executed("paper_figures").names["overall"](said)
        if word.endswith(" differs"):
            name = word.removesuffix(" differs").removesuffix("ur")  # as in ModDSat
            assert all(name in says for says in own.index[own == "fails"])
        assert sum(int(line.split()[0]) for line in counts if line[0] != "(") == len(own)


@pytest.mark.parametrize(
    ("verdicts", "word"),
    [
        (["holds", "holds"], "reproduced"),
        (["holds", "no runs"], "nothing fails"),
        (["holds", "unclear", "fails:HSA-EA"], "HSA-EA differs"),
        (["holds", "fails:DSatur", "fails:DSatur"], "DSatur differs"),
        (["holds", "fails:DSatur", "fails:HSA-EA"], "partly"),
        (["holds", "fails", "fails:HSA-EA"], "partly"),
        (["fails:HSA-EA"], "not reproduced"),
        (["holds", "fails"], "partly"),
        (["unclear", "fails"], "not reproduced"),
        (["unclear", "no runs"], "unclear"),
        (["no runs"], "no runs"),
    ],
)
def test_a_figures_verdict(verdicts, word):
    said = pd.DataFrame([x.partition(":")[::2] for x in verdicts], columns=["verdict", "about"])
    assert executed("paper_figures").names["overall"](said) == word
