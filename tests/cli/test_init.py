"""The manual in a working copy, which is read in JupyterLab."""

import re
import sys

import pytest

from gc3core import paths
from gc3core.book.builder import build
from gc3core.book.builder.working_copy import without_directives
from gc3core.cli import main
from gc3core.cli.program import help_as_markdown

pytestmark = pytest.mark.slow


def test_its_pages_have_every_entry_and_no_directive(tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    pages = {path.stem: path.read_text("utf-8") for path in tmp_path.rglob("*.md")}
    assert [name for name, text in pages.items() if "```{" in text or ".. auto" in text] == []
    for path in paths.BOOK.glob("reference/*.md"):
        listed = re.findall(r"\.\. auto\w+:: ([\w.]+)", path.read_text("utf-8"))
        assert re.findall(r"### `(gc3core[\w.]+)`\n\n```text", pages[path.stem]) == listed
    assert "load_grid(grid)\n    Load a shipped grid" in pages["api"]
    assert "Grid.size\n" in pages["api"] and "Study.scan()" in pages["helpers"]
    assert "usage: gc3 solve" in pages["cli"]
    assert pages["data"].startswith((paths.DATA / "README.md").read_text("utf-8")[:200])
    assert "only in the built book" in pages["explorer"]


def test_a_build_names_the_edits_that_its_site_lacks(tmp_path, monkeypatch, capsys):
    def said(notebooks, cwd):
        monkeypatch.chdir(cwd)
        build._say_what_is_unused(notebooks, help_as_markdown())
        return capsys.readouterr().err

    work = tmp_path / "work"
    assert main(["init", str(work)]) == 0
    assert said(work, work) == said(paths.NOTEBOOKS, tmp_path) == ""
    assert said(paths.NOTEBOOKS, paths.NOTEBOOKS) == ""
    assert "add: --notebooks ." in said(paths.NOTEBOOKS, work)
    for name in ("departures.md", "reference/new.md"):
        (work / "book" / name).write_text("# Mine")
    assert "not your book/departures.md, book/reference/new.md. " in said(work, tmp_path)


def test_an_entry_that_needs_a_missing_library_points_to_the_book(monkeypatch):
    monkeypatch.setitem(sys.modules, "gc3core.plots.style", None)
    page = "```{eval-rst}\n.. autofunction:: gc3core.plots.style.use\n```\n"
    assert "only in the built book" in without_directives(page, "")
