"""The book's computed pages, and the notebook that makes each."""

from pathlib import Path
from typing import Any, NamedTuple

from gc3core import paths
from gc3core.errors import InputError
from gc3core.legacy.two_sizes import serves_both_sizes


class Page(NamedTuple):
    """A page, its notebook, and the parameters that make it this page."""

    name: str
    notebook: str
    fixed: tuple[tuple[str, Any], ...] = ()
    title: str = ""
    is_readers: bool = False  # a notebook that the book does not ship


# The slowest come first, so that the workers end together. But pages that need HSA-EA's kernel
# start after hsa_ea has compiled it.
PAGES = (
    Page("hsa_ea", "hsa_ea"),
    Page("colors", "colors"),
    Page("beyond", "beyond"),
    Page("verdicts", "verdicts"),
    Page("paper_figures", "paper_figures"),
    Page("valley", "valley"),
    Page("provenance", "provenance"),
    Page("variant", "variant"),
    Page("repair", "repair"),
    Page("gap", "gap"),
    Page("index", "findings"),
    Page("phase_transition_500", "phase_transition_500", (("n", 500),), "Phase transition, n=500"),
    Page("phase_transition_1000", "phase_transition", (("n", 1000),), "Phase transition, n=1000"),
    Page("tabucol", "tabucol"),
    Page("optimizers", "optimizers"),
    Page("dsatur", "dsatur"),
    Page("structure", "structure"),
    Page("statistics", "statistics"),
    Page("readings", "readings"),
    Page("methods", "methods"),
    Page("problem", "problem"),
    Page("conclusion", "conclusion"),
    Page("performance", "performance"),
)
NOTEBOOK_OF = {page.name: page.notebook for page in PAGES}


def find_notebooks(folder: Path) -> dict[str, Path]:
    """The file of each notebook: the one in `folder`, or the shipped one if `folder` lacks it."""
    own = {page.notebook: folder / f"{page.notebook}.ipynb" for page in PAGES}
    if not any(folder.glob("*.ipynb")):
        raise InputError(f"cannot read the notebooks: {folder} has none. gc3 init copies them")
    files = {name: p if p.exists() else paths.NOTEBOOKS / p.name for name, p in own.items()}
    if not own["phase_transition_500"].exists() and serves_both_sizes(files["phase_transition"]):
        files["phase_transition_500"] = files["phase_transition"]
    return files
