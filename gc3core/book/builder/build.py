"""Build the book: compute the missing runs, execute the notebooks, and run Jupyter Book."""

import dataclasses
import html
import itertools
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from gc3core import paths
from gc3core.algorithms import PAPER_ALGORITHMS, TUNED
from gc3core.book.builder import inputs, links, readers, site, working_copy
from gc3core.book.builder.execution import COLLECT_RARELY, Job, Result, digest
from gc3core.book.builder.explorer import write_explorer
from gc3core.book.builder.numbering import TEXT_CHAPTERS
from gc3core.book.builder.pages import as_text_page
from gc3core.book.builder.pdf import add_pdf, find_browser
from gc3core.book.builder.repository import Repository
from gc3core.book.chapter import DOWNLOADS_URL
from gc3core.book.contents import PAGES, Page, find_notebooks
from gc3core.book.parameters import check_names
from gc3core.book.study import SHARED_PARAMETERS, Study
from gc3core.errors import Gc3Error, InputError, nearest_choice
from gc3core.experiments.derived import with_derived
from gc3core.experiments.executors import available_cores, local_workers
from gc3core.experiments.grid_file import load_grid
from gc3core.experiments.selection import select
from gc3core.experiments.store import RunStore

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
    site.check_target(out)
    browser = find_browser() if pdf else None
    # A book is complete, unless it is asked not to be.
    given: dict[str, Any] = {"minutes": None} | values
    study = Study(**{name: given[name] for name in SHARED_PARAMETERS if name in given}, derive=True)
    readers_pages = readers.find_pages(notebooks, _say)
    installation = digest(inputs.installation())
    jobs = [
        Job(page, path, notebooks, readers.with_full_paths(given), installation)
        for page, path in readers_pages.items()
        if path.suffix == ".ipynb"
    ]
    jobs += [Job(page, files[page.notebook], notebooks, given, installation) for page in PAGES]
    _check_parameters(values, jobs)
    if borrowed := [path.name for path in files.values() if path.parent != notebooks]:
        _say(f"{notebooks} lacks {', '.join(borrowed)}: using the shipped version")
    out.mkdir(parents=True, exist_ok=True)
    runs = _compute_runs(study)
    with tempfile.TemporaryDirectory(prefix="gc3-book-") as folder:
        sources = Path(folder)
        notices = [study.notice, _LIMITED if study.minutes else ""]
        _copy_sources(sources, " ".join(notices).strip())
        (sources / "_commands.md").write_text(commands, encoding="utf-8")
        _make_pages(jobs, sources, repository)
        readers.add_to_book(readers_pages, notebooks, sources)  # now: a page may write a picture
        readers.add_bibliography(notebooks, sources)
        _say("rendering the site")
        lenient = [page.name for page in readers_pages]
        if any(notebooks.glob("*.bib")):
            lenient.append("bibliography")
        explorer = sources / "_build" / "html" / "explorer"
        explorer.mkdir(parents=True)
        with ThreadPoolExecutor() as meanwhile:
            shown = _with_repaired(runs, study)
            written = meanwhile.submit(write_explorer, shown, study.alpha, explorer)
            _render(sources, lenient)
            written.result()
        if browser:
            _say("printing the PDF")
            add_pdf(browser, sources / "_build" / "html", sources / "_toc.yml")
        site.publish(sources / "_build" / "html", out)
    _say_what_is_unused(notebooks, commands)
    return out.resolve() / "index.html"


def _make_pages(jobs: list[Job], sources: Path, repository: Repository | None) -> None:
    _say("executing the notebooks that have changed; a first build also compiles the kernels")
    done = itertools.count(1)

    def finish(job: Job, result: Result, how: str = "") -> None:
        if result["doubt"]:
            how = f" (cannot be reused, since {result['doubt']})"
        notes = job.write(result, sources, repository)
        _say(" ".join([f"  {next(done)}/{len(jobs)} {job.page.name}{how}", *notes]))

    with local_workers(min(max(available_cores(), 2), _MAX_KERNELS)) as workers:
        started = {}
        for job in jobs:
            if result := job.recall():
                finish(job, result, " (reused)")
            elif job.page.is_readers:  # alone, since later pages may read what it writes
                finish(job, workers.executor.submit(job.execute).result())
            else:
                started[workers.executor.submit(job.execute)] = job
        for future in as_completed(started):
            finish(started[future], future.result())


def _compute_runs(study: Study) -> pd.DataFrame:
    """Here, with a progress bar, and not silently in several notebooks at once."""
    runs = study.runs([TUNED, *(solver.name for solver in study.grid.solvers)])
    study.scan()
    # The chapters need the paper's sizes and algorithms, whatever the grid has.
    if study.notice and study.minutes is None:
        study.runs([TUNED, *PAPER_ALGORITHMS])
        for n in (500, 1000):
            study.runs([TUNED, *PAPER_ALGORITHMS], n=n)
    return runs


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def _say_what_is_unused(notebooks: Path, commands: str) -> None:
    """Last, where a reader who misses an edit on the site will look."""
    here = Path.cwd()
    if notebooks == paths.NOTEBOOKS and notebooks != here and any(here.glob("*.ipynb")):
        _say("the site has the shipped notebooks. For those in this folder, add: --notebooks .")
    if edited := working_copy.edited_manual(notebooks, commands):
        _say(
            f"the site has the shipped manual, and not your {', '.join(edited)}. "
            "To publish a page, put it beside the notebooks under a name of its own"
        )


def _with_repaired(runs: pd.DataFrame, study: Study) -> pd.DataFrame:
    """`runs`, and the repaired HSA-EA's on the same graphs as far as they are stored."""
    if "hsa-ea-repaired" in set(runs["solver"]):
        return runs
    repaired = load_grid("repaired").using(budget=study.grid.solvers[0].budget)
    grid = dataclasses.replace(repaired, graphs=study.grid.graphs)
    stored = select(grid, with_derived(grid, RunStore().read()))
    return pd.concat([runs, stored], ignore_index=True)


def _check_parameters(values: dict[str, Any], jobs: list[Job]) -> None:
    known = {job.path.name: job.own for job in jobs}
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
            if path.stem in TEXT_CHAPTERS:
                content = as_text_page(path.read_text("utf-8"), Page(path.stem, "")).encode()
            elif path.suffix == ".md":
                content = links.for_site(path.read_text("utf-8")).encode()
            else:
                content = path.read_bytes()
            target.write_bytes(content)
    (sources / DOWNLOADS_URL).mkdir(parents=True)
    (sources / "_schema.md").write_bytes((paths.DATA / "README.md").read_bytes())
    if notice:
        config = yaml.safe_load((sources / "_config.yml").read_text(encoding="utf-8"))
        # The theme renders this as HTML.
        config["sphinx"]["config"]["html_theme_options"]["announcement"] = html.escape(notice)
        (sources / "_config.yml").write_text(yaml.safe_dump(config), encoding="utf-8")


def _render(sources: Path, lenient: list[str]) -> None:
    """Run Jupyter Book. A warning is an error, unless it is about one of the `lenient` pages."""
    program = f"{COLLECT_RARELY}; from jupyter_book.cli.main import main; main()"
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
    about_lenient = tuple(f"{name}." for name in lenient)
    is_built = (sources / "_build" / "html" / "searchindex.js").exists()  # it is written last
    if not (is_built and causes and all(line.startswith(about_lenient) for line in causes)):
        raise Gc3Error("Jupyter Book failed:\n" + "\n".join(causes or lines[-15:]))
    _say("\n".join(causes))
