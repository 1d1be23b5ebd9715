import inspect
import io
import json
import re
import sys
from pathlib import Path
from urllib.parse import unquote, urldefrag, urljoin
from urllib.request import urlopen

import matplotlib.image
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import gc3core as gc
from gc3core import InputError, plain
from gc3core.analysis.statements import load_statements
from gc3core.book import chapter
from gc3core.book.builder import inputs, readers, repository, site
from gc3core.book.builder.explorer import write_explorer
from gc3core.book.contents import PAGES
from tests.book.conftest import HOSTILE

pytestmark = pytest.mark.xdist_group("book")

ALWAYS_SHIPPED = ("readings", "gap", "repair", "colors", "conclusion", "performance")
ALWAYS_SHIPPED += ("methods", "valley", "tabucol", "optimizers")
# Each text whose brightness is near that of the first opaque background behind it.
FAINT_TEXT = """() => {
  const parts = (color) => color.match(/[\\d.]+/g).map(Number);
  const brightness = ([r, g, b]) => (0.3 * r + 0.59 * g + 0.11 * b) / 255;
  const behind = (element) => {
    const color = parts(getComputedStyle(element).backgroundColor);
    return (color[3] ?? 1) > 0.5 ? color : behind(element.parentElement);
  };
  const hasText = (x) => [...x.childNodes].some((node) => node.nodeType == 3 && node.data.trim());
  const ink = (x) => parts(getComputedStyle(x)[x instanceof SVGElement ? "fill" : "color"]);
  return [...document.querySelectorAll("article *")]
    .filter((x) => hasText(x) && x.checkVisibility() && !x.closest("svg:not(.main-svg)"))
    .filter((x) => Math.abs(brightness(ink(x)) - brightness(behind(x))) < 0.3)
    .map((x) => x.outerHTML.slice(0, 200));
}"""


def soup(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def is_blank(png):
    return matplotlib.image.imread(io.BytesIO(png))[..., :3].std() < 0.02


def test_the_build_prints_its_front_page_and_its_check(tiny_book):
    assert tiny_book.built.stdout == f"{tiny_book.site.resolve() / 'index.html'}\n"
    assert "on this machine: all match" in tiny_book.built.stderr


def test_the_installed_package_was_used_and_not_written_to(tiny_book):
    where = tiny_book.run(
        sys.executable, "-c", "from gc3core import paths; print(paths.BOOK)"
    ).stdout
    assert where.strip() == str(tiny_book.folder / "lib/gc3core/_bundle/book")
    files = {path for path in (tiny_book.folder / "lib").rglob("*") if path.is_file()}
    assert {path.parent.name for path in files - tiny_book.installed} <= {"__pycache__"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_has_its_notice_notebook_numbers_and_figures(tiny_book, page):
    document = soup(tiny_book.site / f"{page.name}.html")
    assert "This is not the paper's grid, but 'tiny'. A <i>tiny</i> grid." in document.text
    downloads = [link["href"] for link in document.select("article a[download]")]
    assert f"_static/downloads/{page.notebook}.ipynb" in downloads
    tables = [pd.read_csv(tiny_book.site / name) for name in downloads if name.endswith(".csv")]
    assert any(map(len, tables)) or page.name == "methods"
    binder = "https://mybinder.org/v2/gh/someone/gc3/HEAD?urlpath=lab/tree/notebooks"
    assert document.select(".gc3-buttons a")[1]["href"] == f"{binder}/{page.notebook}.ipynb"
    assert not re.search(
        r"\bnan\b", " ".join(block.text for block in document.select(".gc3")), re.I
    )
    for image in document.select("article img:not(.gc3-still img)"):  # see test_players.py
        with urlopen(urljoin(f"{tiny_book.site.as_uri()}/", image["src"])) as file:  # or data:
            assert not is_blank(file.read())
        assert len(image["alt"].split()) > 12
    assert "{glue" not in document.select_one("article").text
    if page.name not in ALWAYS_SHIPPED:
        assert chapter.YOURS in document.text


def test_local_links_lead_somewhere(tiny_book):
    for path in [*tiny_book.site.glob("*.html"), *tiny_book.site.glob("reference/*.html")]:
        for link in soup(path).select("article a[href]"):
            if "://" not in link["href"]:
                assert (path.parent / unquote(urldefrag(link["href"]).url or path.name)).exists()


def test_every_statement_stands_in_the_verdicts_and_in_its_chapter(tiny_book):
    texts = {page.name: soup(tiny_book.site / f"{page.name}.html").text for page in PAGES}
    for said in load_statements():
        assert said.says in texts["verdicts"] and said.says in texts[said.page]


def test_a_page_has_its_own_text_and_its_parameters_with_their_comments(tiny_book):
    small, large = (soup(tiny_book.site / f"phase_transition_{n}.html").text for n in (500, 1000))
    assert "n = 500  # the number of vertices" in small and "profile = 'tiny.toml'  # " in small
    assert "Figures 2, 4 and 6" in small and "Figures 2, 4 and 6" not in large


def test_helpers_link_to_their_source(tiny_book):
    entries = soup(tiny_book.site / "reference/helpers.html").select("dt.sig")
    unlinked = [entry["id"] for entry in entries if not entry.select(".viewcode-link")]
    assert len(entries) > 20 and all("as_shipped" in name for name in unlinked)


def test_the_users_algorithm_stands_beside_the_papers(tiny_book):
    ranks = pd.read_csv(tiny_book.site / "_static/downloads/statistics_pooled.csv")
    assert (ranks["solver"].nunique(), ranks["solver"].iloc[-1]) == (8, "restarts")
    rates = pd.read_csv(tiny_book.site / "_static/downloads/phase_transition_500.csv")
    assert "restarts" in set(rates["solver"])


def test_a_users_name_stays_text(tiny_book):
    assert HOSTILE in soup(tiny_book.site / "provenance.html").text
    assert f"'{HOSTILE}" in set(
        pd.read_csv(tiny_book.site / "_static/downloads/beyond.csv")["solver"]
    )


def test_the_methods_show_their_real_source(tiny_book):
    shown = soup(tiny_book.site / "methods.html").text
    assert inspect.getsource(plain.hea).strip() in shown


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("https://github.com/a-b/c.d", ("a-b/c.d", "HEAD")),
        ("git@github.com:a/b.git", ("a/b", "HEAD")),
        ("https://token@github.com/a/b.git/", ("a/b", "HEAD")),
        ("https://github.com/a/b/tree/draft/2", ("a/b", "draft/2")),
        ("a/b", ("a/b", "HEAD")),
        ("none", None),
    ],
)
def test_a_repositorys_address(address, expected):
    assert repository.find_repository(address) == expected


def test_launch_buttons_need_a_known_repository(monkeypatch):
    for origin in ("", "/somewhere/gc3", "shared/gc3", "https://example.org/a/b.git"):
        monkeypatch.setattr(repository, "_origin", lambda origin=origin: origin)
        row = repository.buttons("gap.ipynb", repository.find_repository())
        assert re.findall('href="(.*?)"', row) == ["_static/downloads/gap.ipynb"]
    with pytest.raises(InputError, match="repository must be an address"):
        repository.find_repository("https://example.org/a/b")


def test_every_page_can_be_reused_until_the_store_changes(tiny_book):
    kept = list(tiny_book.folder.glob("store/.book/*/*.json"))
    assert len(kept) == len(PAGES) + 1 and "cannot be reused" not in tiny_book.built.stderr
    for path in kept:
        stamps = json.loads(path.read_bytes())["stamps"]
        changed = {Path(file) for file in stamps if inputs.stamp(file) != stamps[file]}
        assert changed <= {(tiny_book.folder / "store").resolve()}, path.name


def test_a_second_build_reuses_a_page_and_names_the_notebook_whose_cell_fails(tiny_book):
    path = tiny_book.folder / "work/hsa_ea.ipynb"
    notebook = json.loads(original := path.read_bytes())
    notebook["cells"][2]["source"] = "1 / 0"
    path.write_text(json.dumps(notebook))
    before = (tiny_book.site / "index.html").read_bytes()
    failed = tiny_book.run(*tiny_book.build)
    path.write_bytes(original)
    assert "My-notes-v1-2 (reused) Warning: loop.col" in failed.stderr
    assert failed.returncode == 2
    assert "hsa_ea.ipynb failed in cell 4: ZeroDivisionError" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert (tiny_book.site / "index.html").read_bytes() == before


def test_plain_papermill_fails_on_a_misspelled_parameter(tiny_book):
    failed = tiny_book.run(
        sys.executable, "-m", "papermill", "work/problem.ipynb", "out.ipynb", "-p", "sede", "2"
    )
    assert failed.returncode != 0
    assert "did you mean 'seed'" in failed.stderr


def test_papermill_reads_numbers_in_yaml_and_tells_the_terminal_what_it_computes(tiny_book):
    values = "{alpha: 1e-2, budget: 3e2, profile: tiny.toml, n: 500, algorithms: tabucol, "
    values += "params: {tabucol: {tenure_spread: 3}}}"
    command = ["work/phase_transition.ipynb", "out.ipynb", "-y", values]
    done = tiny_book.run(sys.executable, "-m", "papermill", *command)
    assert done.returncode == 0, done.stderr
    assert "tiny: 8 of 8 runs are missing; roughly" in done.stderr
    assert re.search(r"Stopping after \d+ (s|min)", done.stderr)


def test_a_readers_notebook_is_a_chapter(tiny_book):
    page = soup(tiny_book.site / "My-notes-v1-2.html")
    assert page.select_one("article h1").text.startswith("My notes v1.2")
    assert "restarts, 6 graphs (1, 2)" in page.text and "Your chapters" in page.text
    assert (tiny_book.site / page.select_one("article img")["src"]).exists()
    assert "My-notes-v1-2.ipynb" in tiny_book.built.stderr  # its broken link is only a warning
    assert "howto.ipynb is no chapter, since another page has its name" in tiny_book.built.stderr
    assert not (tiny_book.site / "_draft.html").exists()


def test_a_readers_chapter_has_its_warnings_citations_and_plotly_figure(tiny_book, browser):
    browser.page.goto((tiny_book.site / "My-notes-v1-2.html").as_uri())
    assert browser.page.locator(".scatterlayer .point").count() == 3
    assert browser.errors == browser.outside == []
    warning = browser.page.inner_text(".gc3-notice")
    assert "loop.col" in warning and warning in tiny_book.built.stderr
    assert "Brélaz, 1979" in browser.page.inner_text("article")
    assert "New methods" in soup(tiny_book.site / "bibliography.html").text


def test_a_readers_markdown_file_is_a_page(tiny_book):
    page = soup(tiny_book.site / "remarks.html").select_one("article")
    assert page.h1.text.startswith("remarks") and page.select_one("a[href='howto.html']")
    assert len(page.select("a[href='My-notes-v1-2.html']")) == 2 and "Somebody" not in page.text
    pictures = [tiny_book.site / unquote(image["src"]) for image in page.select("img")]
    assert len(pictures) == 4 and all(picture.is_file() for picture in pictures)
    assert page.select_one("#table-remarks-1").text == "Table remarks-1"
    assert "remarks.md" not in tiny_book.built.stderr
    assert soup(tiny_book.site / "My-notes-v1-2.html").select("article a[href='remarks.html']")


@pytest.mark.parametrize("content", [b"@book{a, title={", b"@book{\xe9}", b"@book{a,} @book{a,}"])
def test_a_bad_bibtex_file_is_named(tmp_path, content):
    (tmp_path / "mine.md").write_text("{cite}`a`")
    (tmp_path / "mine.bib").write_bytes(content)
    with pytest.raises(InputError, match=r"cannot read .*mine\.bib"):
        readers.add_bibliography(tmp_path, tmp_path)


def test_publishing_never_overwrites_a_users_file(tmp_path):
    built, out = tmp_path / "built", tmp_path / "out"
    built.mkdir()
    (built / "old.html").write_text("1")
    site.publish(built, out)
    (out / "notes.txt").write_text("mine")
    (built / "old.html").rename(built / "new.html")
    site.publish(built, out)
    assert {path.name for path in out.iterdir()} == {site.MANIFEST, "new.html", "notes.txt"}
    (built / "notes.txt").write_text("theirs")
    with pytest.raises(InputError, match=r"notes\.txt was not written by gc3 book"):
        site.publish(built, out)
    (out / "new.html").write_text("edited")
    with pytest.raises(InputError, match=r"new\.html was edited"):
        site.publish(built, out)
    assert [(out / name).read_text("utf-8") for name in ("notes.txt", "new.html")] == [
        "mine",
        "edited",
    ]


def test_pages_open_from_disk_with_math_and_no_network(tiny_book, browser):
    for name in ("index", "verdicts", "reference/api", "statistics"):
        browser.page.goto((tiny_book.site / f"{name}.html").as_uri())
    browser.page.wait_for_selector("mjx-container")
    assert browser.outside == []
    assert browser.errors == []


def test_pages_follow_the_devices_dark_mode_and_stay_readable(tiny_book, browser):
    browser.page.emulate_media(color_scheme="dark")
    for name in ("index", "verdicts", "methods", "optimizers", "explorer", "My-notes-v1-2"):
        browser.page.goto((tiny_book.site / f"{name}.html").as_uri())
        assert browser.page.get_attribute("html", "data-theme") == "dark"
        assert browser.page.evaluate(FAINT_TEXT) == [], name


def test_tables_fit_a_phone(tiny_book, browser):
    browser.page.set_viewport_size({"width": 390, "height": 800})
    too_wide = """[...document.querySelectorAll("article :is(td, th)")]
        .filter((cell) => cell.checkVisibility() && cell.getBoundingClientRect().right > 390)
        .map((cell) => cell.innerText)"""
    for page in PAGES:
        browser.page.goto((tiny_book.site / f"{page.name}.html").as_uri())
        assert browser.page.evaluate(too_wide) == [], page.name


def test_the_explorer_ends_moddsat_at_n(tmp_path):
    runs = gc.load_runs("pilot-check").query("solver in ['moddsat', 'saw-ea']")
    write_explorer(runs, 0.05, tmp_path)
    points = pd.read_csv(tmp_path / "explorer.csv")
    assert set(points.query("solver == 'saw-ea'")["budget"]) == {300_000}
    assert (points["budget"] == points["n"])[points["solver"] == "moddsat"].all()


def test_the_explorer_has_smaller_budgets_and_the_papers_values(tmp_path):
    runs = gc.load_runs().query("n == 500 and kind == 'flat' and p == 0.014")
    write_explorer(runs, 0.05, tmp_path)
    data = json.loads((tmp_path / "data.js").read_text("utf-8").removeprefix("const GC3 = ")[:-1])
    assert [level["budget"] for level in data["budgets"]][-3:] == [30_000, 100_000, 300_000]
    for level in data["budgets"]:
        points = pd.DataFrame(level["data"], columns=level["columns"])
        within = runs["solved"] & (runs["evaluations"] <= level["budget"])
        expected = within.groupby(runs["solver"], sort=False).mean()
        assert points["sr"].tolist() == pytest.approx(expected.tolist())
    assert ("flat", 0.014, 0.004) in [(x["family"], x["p"], x["sr"]) for x in data["paper"]]


def test_the_explorer_follows_its_controls(tiny_book, browser):
    page = browser.page
    page.goto((tiny_book.site / "explorer.html").as_uri())
    chart, pictures = page.locator("#explorer-chart"), []
    main = ["tuned HSA-EA", "HSA-EA", "SAW-EA", "Tabucol", "HEA"]
    assert chart.locator(".legendtext").all_text_contents()[:6] == main
    for change in (
        lambda: None,
        lambda: page.select_option("#explorer-size", "500"),
        lambda: page.select_option("#explorer-family", "flat"),
        lambda: page.select_option("#explorer-measure", "aes"),
        lambda: page.get_by_role("checkbox", name="Tabucol").uncheck(),
        lambda: page.locator("#explorer-budget").fill("0"),
    ):
        change()
        pictures.append(chart.screenshot())
    assert len(set(pictures)) == 6
    assert not any(map(is_blank, pictures))
    page.locator("article a[href='#move-a-parameter']").dispatch_event("click")
    page.wait_for_url("**#move-a-parameter")
    assert "?n=500&family=flat&measure=aes&budget=100&hide=tabucol&hide=" in page.url
    assert chart.screenshot() == pictures[-1]
    page.reload()
    assert chart.screenshot() == pictures[-1]
    page.evaluate("location.hash = 'n=500&family=flat&measure=x&budget=7&hide=tabucol'")
    page.wait_for_function("document.getElementById('explorer-budget-value').innerText == '200'")
    legend = chart.locator(".legendtext").all_text_contents()
    assert legend == [
        "tuned HSA-EA",
        "HSA-EA",
        "SAW-EA",
        "HEA",
        "ModDSat",
        "BkDSat",
        HOSTILE,
        "restarts",
        "repaired HSA-EA",
    ]
    page.get_by_label("repaired HSA-EA").uncheck()  # it has more runs, and covers the others
    chart.locator(".scatterlayer .point").first.hover(force=True)
    assert "2 runs on 2 graphs" in chart.locator(".hovertext").text_content()
    page.select_option("#explorer-measure", "ert_seconds")
    assert "no run succeeded there" in page.inner_text("#explorer-note")
    page.locator("#explorer-budget").fill("0")
    assert "only the time of a whole run is stored" in page.inner_text("#explorer-note")
    assert "restarts is left out" in page.inner_text("#explorer-note")
    assert browser.outside == []


def test_the_explorer_moves_a_parameter_and_saves_the_picture(tiny_book, browser):
    page = browser.page
    page.goto((tiny_book.site / "explorer.html").as_uri())
    page.select_option("#explorer-sweep", "HSA-EA's write-back")
    page.locator("#explorer-value").fill("3")
    page.reload()
    drawn = page.evaluate("document.getElementById('explorer-sweep-chart').data.map((x) => x.y)")
    rates = gc.load_runs("sweeps").pivot_table("solved", "p", "solver")
    assert drawn == [rates[f"HSA-EA's write-back = {value}"].tolist() for value in (0, 0.5)]
    with page.expect_download() as saving:
        page.locator("[data-chart=sweep-chart][data-format=svg]").click()
    assert "write-back: 0.5" in saving.value.path().read_text("utf-8")
