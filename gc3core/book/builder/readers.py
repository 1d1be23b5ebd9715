"""A reader's own notebooks and Markdown files, as further chapters of the book."""

import os
import re
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import yaml
from pybtex.database.input import bibtex
from pybtex.exceptions import PybtexError

from gc3core import paths
from gc3core.book.builder import links
from gc3core.book.builder.pages import as_text_page, read_notebook
from gc3core.book.contents import PAGES, Page
from gc3core.book.study import as_list
from gc3core.errors import InputError
from gc3core.solving.user_code.programs import external, is_command

# Whatever may be a file's name. Sphinx publishes only those that a page shows or links to.
_NAMES = (r"""[^\s<>"'`()\[\]#]+""", r"<(.+?)>", r'"(.+?)"')
_LIST = "```{bibliography}"
_CITATION_STYLE = {"bibtex_reference_style": "author_year", "bibtex_default_style": "plain"}
_SPHINX_PAGES = ("search", "genindex", "py-modindex")
_PART_BEFORE = "Further"


def find_pages(folder: Path, say: Callable[[str], None]) -> dict[Page, Path]:
    """A page for each notebook and Markdown file in `folder` that the book does not ship."""
    shipped = {"playground.ipynb", *(f"{page.notebook}.ipynb" for page in PAGES)}
    taken = {*_SPHINX_PAGES, *(page.name for page in PAGES)}
    taken |= {path.stem for path in paths.BOOK.glob("*.md")}
    pages = {}
    for path in sorted([*folder.glob("[!._]*.ipynb"), *folder.glob("[!._]*.md")]):
        if path.name in shipped:
            continue
        name = links.page_name(path.stem)
        if reason := _why_left_out(path, name.lower() in taken):
            say(f"{path.name} is no chapter, since {reason}")
            continue
        taken.add(name.lower())
        pages[Page(name, path.stem, is_readers=True)] = path
    return pages


def _why_left_out(path: Path, name_is_taken: bool) -> str:
    if re.fullmatch(r"[Uu]ntitled\d*", path.stem):
        return "it has no name yet"
    if path.name == "README.md":
        return "it describes the folder"
    if name_is_taken:
        return "another page has its name: rename it"
    if path.suffix == ".ipynb" and "input_path" in read_notebook(path).metadata.get(
        "papermill", {}
    ):
        return "papermill wrote it"
    return ""


def add_to_book(pages: dict[Page, Path], folder: Path, sources: Path) -> None:
    """List the pages in the table of contents, and copy the files that their text links to."""
    if not pages:
        return
    contents = yaml.safe_load((sources / "_toc.yml").read_text(encoding="utf-8"))
    place = [part["caption"] for part in contents["parts"]].index(_PART_BEFORE) + 1
    chapters = [{"file": page.name} for page in pages]
    contents["parts"].insert(place, {"caption": "Your chapters", "chapters": chapters})
    (sources / "_toc.yml").write_text(yaml.safe_dump(contents), encoding="utf-8")
    for page, path in pages.items():
        if path.suffix == ".md":
            try:
                text = path.read_text(encoding="utf-8-sig")
            except UnicodeError:
                raise InputError(f"cannot read {path}: save it as UTF-8") from None
            (sources / f"{page.name}.md").write_text(as_text_page(text, page), encoding="utf-8")
        else:
            cells = read_notebook(path).cells
            text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        for name in {name for pattern in _NAMES for name in re.findall(pattern, text)}:
            _copy_linked(Path(unquote(name)), folder, sources)


def add_bibliography(folder: Path, sources: Path) -> None:
    """Let the pages cite from the BibTeX files in `folder`, and list what they cite."""
    added = [page for page in sources.glob("*.md") if not (paths.BOOK / page.name).exists()]
    texts = {page.stem: page.read_text("utf-8") for page in [*sources.glob("*.ipynb"), *added]}
    citing = {name for name, text in texts.items() if "{cite" in text or _LIST in text}
    if not citing:
        return
    files = [str(path.resolve()) for path in sorted(folder.glob("[!._]*.bib"))]
    # The notebooks of versions 0.1.0 and 0.2.0 cite from a file of ours.
    if not files or citing & {page.name for page in PAGES}:
        files.append(str(paths.PACKAGE / "legacy" / "references.bib"))
    parser = bibtex.Parser(encoding="utf-8-sig")
    for file in files:
        try:
            parser.parse_file(file)
        except PybtexError as error:  # Jupyter Book would end in a traceback
            raise InputError(f"cannot read {file} as BibTeX in UTF-8: {error}") from None
    if not any(_LIST in text for text in texts.values()):
        with (sources / "bibliography.md").open("a", encoding="utf-8") as page:
            page.write(f"\n## Cited by your chapters\n\n{_LIST}\n```\n")
    config = yaml.safe_load((sources / "_config.yml").read_text(encoding="utf-8"))
    config["sphinx"]["config"]["extensions"].append("sphinxcontrib.bibtex")
    config["sphinx"]["config"] |= {"bibtex_bibfiles": files, **_CITATION_STYLE}
    (sources / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def _copy_linked(link: Path, folder: Path, sources: Path) -> None:
    is_inside = not link.is_absolute() and ".." not in link.parts
    is_page = link.suffix in (".ipynb", ".md")
    is_file = os.path.isfile(folder / link)  # noqa: PTH113 - pathlib raises on a long name
    if is_inside and is_file and not is_page and not (sources / link).exists():
        (sources / link).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(folder / link, sources / link)


def with_full_paths(values: dict[str, Any]) -> dict[str, Any]:
    """The command's parameters for a notebook that runs in its own folder."""
    values = dict(values)
    if Path(str(values.get("profile"))).is_file():
        values["profile"] = str(Path(values["profile"]).resolve())
    if "extra" in values:
        values["extra"] = list(map(_with_full_path, as_list(values["extra"])))
    return values


def _with_full_path(algorithm: Any) -> Any:
    if is_command(algorithm):
        words = external(algorithm).command
        return [str(Path(word).absolute()) if Path(word).is_file() else word for word in words]
    return str(Path.cwd() / algorithm) if ".py:" in algorithm else algorithm
