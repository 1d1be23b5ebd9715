"""The folders notebooks*/ hold what `gc3 init` of versions 0.1.0 to 0.4.0 wrote."""

import ast
import pickle
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import gc3core as gc
from gc3core import paths
from gc3core.book import chapter
from gc3core.book.contents import find_notebooks
from gc3core.legacy import glued
from tests.book.conftest import TINY
from tests.book.in_process import run_notebook

RELEASED = Path(__file__).with_name("notebooks")
SECOND = Path(__file__).with_name("notebooks_2")
THIRD = Path(__file__).with_name("notebooks_3")
FOURTH = Path(__file__).with_name("notebooks_4")
PACKAGE = Path(gc.__file__).parent


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    (folder / "tiny.toml").write_text(TINY)
    return folder


@pytest.mark.xdist_group("released")
@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_released_notebook_runs(path, folder, monkeypatch):
    from gc3core.book import show

    monkeypatch.setattr(show, "display", lambda content, **_: None)
    monkeypatch.setenv("GC3_STORE", str(folder / "store"))
    small = {"n": 90} if path.stem == "hsa_ea" else {}
    result = run_notebook(path, profile=str(folder / "tiny.toml"), **small)
    assert "The numbers: " in result.printed


@pytest.mark.xdist_group("chapters")
@pytest.mark.parametrize("path", sorted(SECOND.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_of_the_second_release_runs_and_fills_in_its_text(path, monkeypatch):
    numbers = {}
    monkeypatch.setattr(glued, "glue", lambda name, value, display: numbers.update({name: value}))
    result = run_notebook(path, repeats=1)
    text = "".join(cell.source for cell in result.cells if cell.cell_type == "markdown")
    assert set(re.findall(r"\{glue:text\}`(\w+)`", text)) == set(numbers)
    assert chapter.YOURS not in result.printed


def code_of(path):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def work_of(path):
    """Its code without comments, and without the names that `begin` checks only in Jupyter."""
    cells = [re.sub(r'begin\(parameters="[\w ]+"\)', "begin()", cell) for cell in code_of(path)]
    return [ast.dump(ast.parse(cell)) for cell in cells]


def changed(folder, later):
    """The notebooks of `folder` that do other work than those of `later`, which other tests run."""
    return [x for x in sorted(folder.glob("*.ipynb")) if work_of(x) != work_of(later / x.name)]


@pytest.mark.xdist_group("chapters")
@pytest.mark.parametrize(
    "path",
    changed(THIRD, FOURTH) + changed(FOURTH, paths.NOTEBOOKS),
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_a_notebook_of_a_later_release_runs_on_the_shipped_runs(path):
    assert chapter.YOURS not in run_notebook(path, repeats=1).printed


@pytest.mark.parametrize("folder", [RELEASED, SECOND])
def test_a_released_notebook_makes_the_pages_of_both_sizes(folder):
    assert find_notebooks(folder)["phase_transition_500"] == folder / "phase_transition.ipynb"
    assert find_notebooks(paths.NOTEBOOKS)["phase_transition_500"].stem == "phase_transition_500"


def test_the_book_takes_shipped_notebooks_where_a_released_copy_has_none(tmp_path):
    files = find_notebooks(RELEASED)
    assert (files["dsatur"].parent, files["conclusion"].parent) == (RELEASED, paths.NOTEBOOKS)
    with pytest.raises(gc.InputError, match="has none"):
        find_notebooks(tmp_path)


def test_no_new_page_links_to_a_heading_that_a_released_notebook_may_lack():
    """A broken link fails the build, and a reader's book mixes their copies with our pages."""
    ours = paths.NOTEBOOKS.glob("*.ipynb")
    text = "".join(path.read_text("utf-8") for path in [*ours, *paths.BOOK.rglob("*.md")])
    assert [x for x in re.findall(r"(\w+\.ipynb)#", text) if (THIRD / x).exists()] == []


def test_old_module_names_do_not_hide_the_functions():
    program = """
from gc3core.generate import KINDS, Recipe
from gc3core.solve import resolve_limits, solve
import gc3core.generate, gc3core.solve, gc3core as gc
print(gc.solve is solve, gc.generate.__name__, KINDS[0])
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed == "True generate uniform\n"
    assert pickle.loads(b"cgc3core.generate\nRecipe\n.").__name__ == "Recipe"


def test_an_old_name_gives_the_same_module_as_the_new_one():
    program = """
import gc3core.playground, gc3core.algorithms.bp_walk.params as old
import gc3core.extras.searches.bp_walk.params as new
print(old is new, gc3core.playground is gc3core.book.playground, old.__spec__.name == old.__name__)
"""
    assert (
        subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["True"] * 3
    )


def test_nothing_new_uses_the_frozen_code():
    frozen = {f"gc3core.{x.parent.name}.{x.stem}" for x in PACKAGE.glob("legacy/*/[a-z]*")}
    sources = [x.read_text("utf-8") for x in PACKAGE.rglob("*.py") if "legacy" not in x.parts]
    for path in paths.NOTEBOOKS.glob("*.ipynb"):
        sources += code_of(path)
    imported = {
        name
        for source in sources
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.ImportFrom)
        for name in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
    }
    assert "gc3core.book.narration" in frozen
    assert not imported & (frozen | {"gc3core.generate", "gc3core.legacy.glued"})
    assert not any("chapter.numbers" in source for source in sources)
