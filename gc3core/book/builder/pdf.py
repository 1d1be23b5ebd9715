"""The built chapters as one PDF, which Chromium prints. book/_pdf/ has its title page and look."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import yaml
from bs4 import BeautifulSoup
from jinja2 import Template
from pypdf import PdfReader

from gc3core import __version__, paths
from gc3core.book.builder.numbering import TEXT_CHAPTERS
from gc3core.errors import Gc3Error, InputError

FILE = "gc3.pdf"
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_OPTIONS = (
    "--headless",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    "--virtual-time-budget=60000",  # lets the formulas be set first. Idle time passes at once.
    "--host-resolver-rules=MAP * ~NOTFOUND",  # no network
    "--disable-background-networking",
)
_SECONDS = 900
_BUTTONS = re.compile(r'<p class="gc3-buttons">.*?(?=</p>)')
_ONLY_ON_SCREEN = ".gc3-buttons, .headerlink, details.hide, .gc3-caption:has(a[download])"


def find_browser() -> str:
    """The program that prints the PDF, or an error that says what to install."""
    named = os.environ.get("GC3_CHROMIUM")
    for name in [named] if named else _BROWSERS:
        if program := shutil.which(name):
            return program
    problem = f"GC3_CHROMIUM is {named!r}, which is no program" if named else "none is on the PATH"
    raise InputError(
        f"--pdf needs Chromium, Chrome or Edge, and {problem}. "
        "Install one, or set GC3_CHROMIUM to its path"
    )


def add_pdf(browser: str, site: Path, contents: Path) -> None:
    """Print the chapters of `site` into it, in the order of `contents`, and link to the file."""
    toc = yaml.safe_load(contents.read_text(encoding="utf-8"))
    parts = {toc["root"]: ""}
    parts |= {page["file"]: part["caption"] for part in toc["parts"] for page in part["chapters"]}
    names = [x for x in parts if x in TEXT_CHAPTERS or not (paths.BOOK / f"{x}.md").exists()]
    texts = {name: (site / f"{name}.html").read_text(encoding="utf-8") for name in names}
    pages = {name: BeautifulSoup(text, "html.parser") for name, text in texts.items()}
    articles = {name: _article(page, name, names) for name, page in pages.items()}
    template = Template((paths.BOOK / "_pdf/book.html").read_text("utf-8"), autoescape=True)
    values = {"pages": pages, "articles": articles, "parts": parts, "version": __version__}
    # The first print tells on which page each chapter starts, for the table of contents.
    _print(browser, template.render(values, starts={}), site)
    reader = PdfReader(site / FILE)
    starts = {
        unquote(name.removeprefix("/")): (reader.get_destination_page_number(place) or 0) + 1
        for name, place in reader.named_destinations.items()
    }
    _print(browser, template.render(values, starts=starts), site)
    for name, text in texts.items():
        linked = _BUTTONS.sub(rf'\g<0> <a href="{FILE}">The book as a PDF</a>', text)
        (site / f"{name}.html").write_text(linked, encoding="utf-8")


def _article(page: Any, name: str, printed: list[str]) -> Any:
    """A page's text, with anchors and links that work in one document."""
    article = page.select_one("article.bd-article")
    for element in article.select(_ONLY_ON_SCREEN):
        element.extract()
    for element in article.select("[id]:not(.cell_output *), .gc3-anchor, tr[id]"):
        element["id"] = f"{name}--{element['id']}"
    for link in article.select("a[href]"):
        address = urlsplit(link["href"])
        target = unquote(address.path).removesuffix(".html") or name
        if target in printed:
            link["href"] = f"#{target}--{address.fragment}".removesuffix("--")
        elif not address.scheme:
            link.unwrap()
    return article


def _print(browser: str, html: str, site: Path) -> None:
    page = site.resolve() / "_printed.html"  # beside the pages, whose images and scripts it uses
    page.write_text(html, encoding="utf-8")
    (site / FILE).unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(prefix="gc3-pdf-", ignore_cleanup_errors=True) as profile:
        command = [browser, *_OPTIONS, f"--user-data-dir={profile}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # without it, Chromium refuses to run as root
        command += [f"--print-to-pdf={page.with_name(FILE)}", page.as_uri()]
        try:
            done = subprocess.run(command, capture_output=True, timeout=_SECONDS)
        except subprocess.TimeoutExpired:
            raise Gc3Error(f"{browser} printed no PDF within {_SECONDS} seconds") from None
        finally:
            page.unlink()
    if not (site / FILE).exists():
        said = done.stderr.decode(errors="replace").strip().splitlines()[-3:]
        raise Gc3Error("\n".join([f"{browser} printed no PDF", *said]))
