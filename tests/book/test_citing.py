"""The numbers of our figures and tables, the search for them, and the PDF."""

import re
import sys
from unicodedata import normalize
from urllib.parse import urldefrag

import pytest
from bs4 import BeautifulSoup
from nbformat import v4
from pypdf import PdfReader

from gc3core import Gc3Error
from gc3core.book.builder import pdf
from gc3core.book.builder.numbering import number_items
from gc3core.book.contents import PAGES, Page
from tests.book.conftest import CHROMIUM
from tests.book.test_site import soup
from tests.helpers import gc3

pytestmark = pytest.mark.xdist_group("book")

TABLE = "| a | b |\n|---|---|\n| 1 | 2 |"


def cell(*shown, tags=()):
    outputs = [v4.new_output("display_data", data) for data in shown]
    return v4.new_code_cell(outputs=outputs, metadata={"tags": list(tags)})


@pytest.mark.parametrize(
    ("name", "prefix"), [("index", "A"), ("problem", "B"), ("my-notes", "my-notes-")]
)
def test_figures_and_tables_are_counted_apart_and_only_where_they_show(name, prefix):
    picture, table = {"image/png": "AAAA"}, {"text/html": "<table><td>plotly</td></table>"}
    cells = [
        cell(picture, {"text/plain": "1"}, picture),
        v4.new_markdown_cell("*Two.*", metadata={"tags": ["caption"]}),
        cell(picture, tags=["hide-cell"]),
        v4.new_markdown_cell(f"```text\n{TABLE}\n```\n\n{TABLE}"),
        cell(table),
    ]
    number_items(v4.new_notebook(cells=cells), Page(name, name))

    def text(html):
        return BeautifulSoup(html, "html.parser").text

    shown = [text(output.data.get("text/html", "?")) for output in cells[0].outputs]
    assert shown == [f"Figure {prefix}1", "?", "?", "", "?"]
    assert text(cells[1].source) == f"Figure {prefix}2 *Two.*"
    assert len(cells[2].outputs) == 1
    assert text(cells[3].source) == f"```text\n{TABLE}\n```\n\nTable {prefix}1\n\n{TABLE}"
    assert text(cells[4].outputs[0].data["text/html"]) == f"Table {prefix}2"


def test_every_figure_and_table_has_a_number_of_its_own_and_an_anchor(tiny_book):
    everywhere = []
    for name in [*(page.name for page in PAGES), "departures"]:
        article = soup(tiny_book.site / f"{name}.html").select_one("article")
        for folded in article.select(".tag_hide-cell"):
            folded.extract()
        links = article.select("a.gc3-number")
        assert len(links) == len(
            article.select("img:not(table *, .gc3-player *), .gc3-player, table")
        )
        assert all(len(article.select(link["href"])) == 1 for link in links)
        everywhere += [link.text for link in links]
    assert len(set(everywhere)) == len(everywhere) > 80
    assert all(re.fullmatch(r"(Figure|Table) [A-HJ-NP-Z]+\d+", name) for name in everywhere)


def test_the_front_page_leads_to_each_of_the_papers_figures(tiny_book):
    front = {link["href"] for link in soup(tiny_book.site / "index.html").select("article a")}
    assert {"paper_figures.html", "explorer.html", "methods.html"} <= front
    links = soup(tiny_book.site / "paper_figures.html").select(".gc3-panel p a")
    assert len(links) == 25
    for page, anchor in {urldefrag(link["href"]) for link in links}:
        assert f' id="{anchor}"' in (tiny_book.site / page).read_text("utf-8")


def test_a_search_for_a_number_leads_to_it(tiny_book, browser):
    for query, address in {
        "Figure 12": "paper_figures.html#figure-12",
        "Fig. 2": "paper_figures.html#figure-2",
        "fig 12": "paper_figures.html#figure-12",
        "Fig. 20.a": "paper_figures.html#figure-20.a",
        "Table B1": "problem.html#table-b1",
    }.items():
        browser.page.goto(f"{(tiny_book.site / 'search.html').as_uri()}?q={query}")
        assert browser.page.locator("ul.search a").first.get_attribute("href") == address


@pytest.mark.skipif(not CHROMIUM, reason="the PDF needs Chromium")
def test_the_pdf(tiny_book):
    assert soup(tiny_book.site / "index.html").select(".gc3-buttons a[href='gc3.pdf']")
    pages = PdfReader(tiny_book.site / "gc3.pdf").pages

    def text(number):
        return pages[number - 1].extract_text()

    second = next(number for number in (2, 3) if "Contents" in text(number))
    opening = " ".join(normalize("NFKC", " ".join(map(text, range(1, second)))).split())
    finding = soup(tiny_book.site / "index.html").select_one("#what-we-found li").text.split()
    for words in ("Abstract", "To 3-color a graph", "Fister", "not the paper's grid"):
        assert words in opening
    assert " ".join(finding[:3]) in opening
    contents = dict(re.findall(r"^(.+) (\d+)$", text(second), re.MULTILINE))
    assert {"My notes v1.2", "Verdicts", "Bibliography"} <= set(contents)
    assert "How to" not in contents
    for title, number in contents.items():
        assert title in " ".join(text(int(number)).split())[:100]
    setting = range(
        int(contents["Five ways to color a graph"]), int(contents["Build your own variant"])
    )
    printed = normalize("NFKC", " ".join(map(text, setting)))  # without ligatures
    stills = soup(tiny_book.site / "methods.html").select(".gc3-still")
    sentences = ["".join(still.select_one("p:not(.gc3-hint)").text.split()) for still in stills]
    assert sentences and all(sentence in "".join(printed.split()) for sentence in sentences)
    assert "Figure C1" in printed and "\\sigma" not in printed  # formulas are set
    sizes = []
    pages[0].extract_text(visitor_text=lambda _, scale, __, ___, x: sizes.append(scale[0] * x))
    assert max(sizes) == pytest.approx(26, abs=0.1)  # the title, which no wide figure has shrunk
    links = [note.get_object() for page in pages for note in page.get("/Annots", ())]
    assert {link["/A"]["/URI"].split(":")[0] for link in links if "/A" in link} == {"https"}


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"GC3_CHROMIUM": "", "PATH": ""}, "none is on the PATH"),
        ({"GC3_CHROMIUM": "gone"}, "'gone'"),
    ],
)
def test_a_missing_browser_is_named_before_any_work(variables, cause, tmp_path, monkeypatch):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    done = gc3("book", "--pdf", "--out", tmp_path / "site")
    assert done.returncode == 2 and "needs Chromium" in done.stderr and cause in done.stderr
    assert not (tmp_path / "site").exists()


def test_a_program_that_prints_nothing_is_an_error(tmp_path):
    (tmp_path / "index.html").write_text('<article class="bd-article"><h1>A book</h1></article>')
    (tmp_path / "_toc.yml").write_text("{root: index, parts: []}")
    with pytest.raises(Gc3Error, match=r"printed no PDF\n.*--headless"):
        pdf.add_pdf(sys.executable, tmp_path, tmp_path / "_toc.yml")
    assert {path.name for path in tmp_path.iterdir()} == {"index.html", "_toc.yml"}
