"""Build the book: compute the missing runs, execute the notebooks, and run Jupyter Book."""

import dataclasses
import html
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import as_completed
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from gc3core import paths
from gc3core.algorithms import PAPER_ALGORITHMS
from gc3core.book.builder import execution, links, pages, readers, site
from gc3core.book.builder.explorer import write_explorer
from gc3core.book.builder.pdf import add_pdf, find_browser
from gc3core.book.builder.repository import Repository, buttons
from gc3core.book.chapter import DOWNLOADS_URL
from gc3core.book.contents import PAGES, find_notebooks
from gc3core.book.parameters import check_names
from gc3core.book.study import SHARED_PARAMETERS, Study
from gc3core.errors import Gc3Error, InputError, nearest_choice
from gc3core.experiments.derived import with_derived
from gc3core.experiments.executors import available_cores, local_workers
from gc3core.experiments.grid_file import load_grid
from gc3core.experiments.selection import select
from gc3core.experiments.store import RunStore
from gc3core.legacy.citations import add_bibliography_if_needed

_MAX_KERNELS = 4
_LIMITED = "This book was built with a time limit. A page with partial results says so."


def build_book(
    out: Path,
    values: dict[str, Any],
    commands: str,
    notebooks: Path = paths.NOTEBOOKS,
    repository: Repository | None = None,
    pdf: bool = False,
) -> Path:
    """Build the site in `out`, with `values` for the notebooks' parameters. Returns its index.

    `commands` is the help of the command line, as Markdown.
    """
    files = find_notebooks(notebooks)
    readers_pages = readers.find_pages(notebooks, _say)
    files |= {page.notebook: notebooks / f"{page.notebook}.ipynb" for page in readers_pages}
    all_pages = [*readers_pages, *PAGES]
    _check_parameters(values, files)
    site.check_target(out)
    browser = find_browser() if pdf else None
    values = {"minutes": None} | values  # a book is complete, unless it is asked not to be
    shared = {name: values[name] for name in SHARED_PARAMETERS if name in values}
    study = Study(**shared, derive=True)
    if borrowed := [path.name for path in files.values() if path.parent != notebooks]:
        _say(f"{notebooks} lacks {', '.join(borrowed)}: using the shipped version")
    out.mkdir(parents=True, exist_ok=True)
    runs = _compute_runs(study)
    with tempfile.TemporaryDirectory(prefix="gc3-book-") as folder:
        sources = Path(folder)
        notices = [study.notice, _LIMITED if study.minutes else ""]
        _copy_sources(sources, " ".join(notices).strip())
        (sources / "_commands.md").write_text(commands, encoding="utf-8")
        readers.add_to_book(readers_pages, notebooks, sources)
        _say(f"executing {len(all_pages)} notebooks; a first build also compiles the kernels")
        with local_workers(min(max(available_cores(), 2), _MAX_KERNELS)) as workers:
            started = {}
            for page in all_pages:
                path = files[page.notebook]
                row = buttons(path.name, None if page.is_readers else repository)
                given = readers.with_full_paths(values) if page.is_readers else values
                job = (page, path.resolve(), notebooks.resolve(), sources, given, row, repository)
                started[workers.executor.submit(execution.execute, *job)] = page.name
            explorer = sources / "_extra" / "explorer"
            write_explorer(_with_repaired(runs, study), study.alpha, explorer)
            for done, future in enumerate(as_completed(started), 1):
                _say(" ".join([f"  {done}/{len(started)} {started[future]}", *future.result()]))
        add_bibliography_if_needed(sources)
        _say("rendering the site")
        _render(sources, [page.name for page in readers_pages])
        if browser:
            _say("printing the PDF")
            add_pdf(browser, sources / "_build" / "html", sources / "_toc.yml")
        site.publish(sources / "_build" / "html", out)
    return out.resolve() / "index.html"


def _compute_runs(study: Study) -> pd.DataFrame:
    """Here, with a progress bar, and not silently in several notebooks at once."""
    runs = study.runs()
    study.scan()
    # The chapters need the paper's sizes and algorithms, whatever the grid has.
    if study.notice and study.minutes is None:
        study.runs(PAPER_ALGORITHMS)
        for n in (500, 1000):
            study.runs(PAPER_ALGORITHMS, n=n)
    return runs


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _with_repaired(runs: pd.DataFrame, study: Study) -> pd.DataFrame:
    """`runs`, and the repaired HSA-EA's on the same graphs as far as they are stored."""
    if "hsa-ea-repaired" in set(runs["solver"]):
        return runs
    repaired = load_grid("repaired").using(budget=study.grid.solvers[0].budget)
    grid = dataclasses.replace(repaired, graphs=study.grid.graphs)
    stored = select(grid, with_derived(grid, RunStore().read()))
    return pd.concat([runs, stored], ignore_index=True)


def _check_parameters(values: dict[str, Any], files: dict[str, Path]) -> None:
    known = {path.name: pages.defaults(path) for path in files.values()}
    names = [name for own in known.values() for name in own]
    try:
        check_names(values, names, "the notebooks")
    except InputError as error:
        nearest = nearest_choice(next(name for name in values if name not in names), names)
        owners = [file for file in known if not nearest or nearest in known[file]]
        raise InputError(f"{error}. See the parameters cell of {', '.join(owners)}") from None


def _copy_sources(sources: Path, notice: str) -> None:
    """Contents only, since an installed package may be read-only."""
    for path in paths.BOOK.rglob("*"):
        if path.is_file() and not {"__pycache__", ".ipynb_checkpoints"} & set(path.parts):
            target = sources / path.relative_to(paths.BOOK)
            target.parent.mkdir(parents=True, exist_ok=True)
            if path.suffix == ".md":
                text = links.for_site(path.read_text(encoding="utf-8"))
                target.write_text(text, encoding="utf-8")
            else:
                target.write_bytes(path.read_bytes())
    (sources / DOWNLOADS_URL).mkdir(parents=True)
    (sources / "_schema.md").write_bytes((paths.DATA / "README.md").read_bytes())
    if notice:
        config = yaml.safe_load((sources / "_config.yml").read_text(encoding="utf-8"))
        # The theme renders this as HTML.
        config["sphinx"]["config"]["html_theme_options"]["announcement"] = html.escape(notice)
        (sources / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def _render(sources: Path, lenient: list[str]) -> None:
    """Run Jupyter Book. A warning is an error, unless it is about one of the `lenient` pages."""
    program = f"{execution.COLLECT_RARELY}; from jupyter_book.cli.main import main; main()"
    command = [sys.executable, "-P", "-c", program, "build"]
    finished = subprocess.run(
        [*command, str(sources), "-W", "--keep-going", "-q"],
        cwd=sources,  # it names its result by a relative path, which cannot lead to another drive
        capture_output=True,
        text=True,
        errors="replace",
    )
    if not finished.returncode:
        return
    printed = re.sub(r"\x1b\[[0-9;]*m", "", finished.stderr)
    lines = printed.replace(f"{sources}{os.sep}", "").splitlines()
    causes = [line for line in lines if re.search("WARNING|ERROR|CRITICAL", line)]
    about_lenient = tuple(f"{name}.ipynb" for name in lenient)
    is_built = (sources / "_build" / "html" / "searchindex.js").exists()  # it is written last
    if not (is_built and causes and all(line.startswith(about_lenient) for line in causes)):
        raise Gc3Error("Jupyter Book failed:\n" + "\n".join(causes or lines[-15:]))
    _say("\n".join(causes))
