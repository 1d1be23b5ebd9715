"""The chapters' text is true of the shipped runs, and reads as it is outside the book."""

import importlib
import pkgutil
import re

import nbformat
import pytest

from gc3core import paths
from gc3core.book.contents import PAGES
from tests.book import text
from tests.book.conftest import ROOT
from tests.book.text.exceptions import EXCEPTIONS
from tests.book.text.prose import Prose, plain, words_of
from tests.helpers import gc3

pytestmark = pytest.mark.xdist_group("chapters")

CHAPTERS = sorted(page.notebook for page in PAGES)
NOTEBOOKS = sorted(paths.NOTEBOOKS.glob("*.ipynb"))


def check_of(name):
    """The function of this name, in whichever module of tests/book/text/."""
    for found in pkgutil.iter_modules(text.__path__, f"{text.__name__}."):
        check = getattr(importlib.import_module(found.name), name, None)
        if getattr(check, "__module__", None) == found.name:
            return check
    pytest.fail(f"{name}.ipynb needs a function {name}(page) in a module of tests/book/text/")


def markdown_of(path):
    if path.suffix == ".md":
        return path.read_text("utf-8")
    return "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_is_true_and_would_fail_with_any_number_altered(name):
    page = Prose(words_of(paths.NOTEBOOKS / f"{name}.ipynb"))
    check_of(name)(page)
    assert page.phrases
    page.says(*EXCEPTIONS.get(name, ()))
    if faults := page.faults() or page.unnoticed_changes():
        pytest.fail("\n\n".join([f"{name}.ipynb", *faults]), pytrace=False)


def test_the_readme_says_what_the_front_page_says():
    front = markdown_of(paths.NOTEBOOKS / "findings.ipynb")
    findings = plain(front.split("## What we found")[1].split("\n*All had")[0])
    assert len(findings) > 500 and findings in plain((ROOT / "README.md").read_text("utf-8"))


def test_the_front_page_lists_every_chapter():
    contents = markdown_of(paths.NOTEBOOKS / "findings.ipynb").split("## The chapters")[1]
    assert set(re.findall(r"\((\w+)\.ipynb\)", contents)) >= set(CHAPTERS) - {"findings"}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_has_no_roles_directives_or_checks(path):
    assert not re.findall(r"\{[\w:-]+\}`|```\{|:::", markdown_of(path))
    for cell in nbformat.read(path, 4).cells:
        assert not any(tag.startswith("only-") for tag in cell.metadata.get("tags", ()))
        assert "hide-cell" not in cell.metadata.get("tags", ())  # Run All would show a solution
        assert not re.findall(r"^\s*assert ", cell.source, re.MULTILINE)


def test_links_lead_to_files_in_a_checkout_and_in_a_working_copy(tmp_path):
    assert gc3("init", tmp_path).returncode == 0
    copies = [*tmp_path.glob("*.ipynb"), *tmp_path.rglob("*.md")]
    for path in [*NOTEBOOKS, *paths.BOOK.rglob("*.md"), ROOT / "README.md", *copies]:
        for target in re.findall(r"\]\((?!https://)([^)#]+)", markdown_of(path)):
            assert (path.parent / target).exists(), f"{path} links to {target}"
