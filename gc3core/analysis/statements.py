"""What the paper's text says, and whether our runs agree. data/statements.toml has the rules."""

import tomllib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from gc3core import paths
from gc3core.analysis.checks import CHECKS, Finding, NoRunsError
from gc3core.analysis.measures import CELL, check_alpha, comparable
from gc3core.analysis.names import graphs_named, label
from gc3core.errors import InputError

_NEEDED = [*CELL, "graph_key", "solver", "run", "solved", "evaluations", "budget", "cpu_seconds"]


@dataclass(frozen=True)
class Statement:
    """One thing that the paper says, in our words, and the checks that must all hold for it."""

    question: str
    section: str
    page: str
    says: str
    checks: list[dict[str, Any]]
    grid: str = "paper"
    added: bool = False
    figures: Sequence[int] = ()


def paper_values() -> pd.DataFrame:
    """The success rates (`sr`) and error rates (`er`) that the paper's text gives.

    An empty `family` or `p` stands for all families or all densities of the size `n`.
    """
    return pd.read_csv(paths.DATA / "paper_values.csv")


def load_statements() -> list[Statement]:
    """All statements, question by question."""
    document = tomllib.loads((paths.DATA / "statements.toml").read_text(encoding="utf-8"))
    return [Statement(question, **fields) for question in document for fields in document[question]]


def verdict(outcomes: Iterable[str]) -> str:
    """A statement fails if one of its comparisons fails, and holds if all of them hold."""
    seen = set(outcomes)
    return next(word for word in ("fails", "no runs", "unclear", "holds") if word in seen)


def judge(
    runs: pd.DataFrame,
    alpha: float = 0.05,
    *,
    scan: pd.DataFrame | None = None,
    page: str | None = None,
    versions: Sequence[str] = ("hsa-ea",),
) -> pd.DataFrame:
    """Check the paper's statements against a table of runs.

    Parameters
    ----------
    runs
        The runs of the paper's grid, or of one like it.
    alpha
        The significance level.
    scan
        The runs of the scan over high densities. Without them, its statements are left out.
    page
        Take only the statements whose evidence is on this page of the book.
    versions
        The solvers that take the place of the paper's HSA-EA, one after another.

    Returns
    -------
    DataFrame
        One row for each version and comparison. `number`, `question`, `says`, `section`, `page`,
        `added` and `verdict` describe its statement. `graphs`, `comparison`, `measured` and
        `outcome` are its own. A verdict or outcome is "holds", "fails", "unclear" or "no runs".
        `figures` has the numbers of the paper's figures that the statement is about, as "12 20".
        `version` is the label of the solver that stood for HSA-EA.
    """
    alpha = check_alpha(alpha)
    if isinstance(versions, str) or not versions:
        raise InputError(f"versions must be a list of solvers' names, got {versions!r}")
    given = {"paper": comparable(runs)}
    if scan is not None:
        given["scan"] = comparable(scan)
    rows = []
    for version in versions:
        tables = {name: _in_place_of_hsa_ea(table, version) for name, table in given.items()}
        rows += [(*row, label(version)) for row in _comparisons(tables, alpha, page)]
    about_columns = ["number", "question", "says", "section", "page", "added", "verdict"]
    own_columns = ["graphs", "comparison", "measured", "outcome"]
    findings = pd.DataFrame(rows, columns=[*about_columns, *own_columns, "figures", "version"])
    findings.attrs = runs.attrs  # a preview's verdicts are a preview
    return findings


def _in_place_of_hsa_ea(runs: pd.DataFrame, version: str) -> pd.DataFrame:
    """What the checks need of `runs`, with `version` under the name that the statements use."""
    table = runs[_NEEDED]
    if version != "hsa-ea":
        table = table[table["solver"] != "hsa-ea"].replace({"solver": {version: "hsa-ea"}})
    # Codes in place of the long keys, since every check groups by graph.
    return table.assign(graph_key=table["graph_key"].factorize()[0])


def _comparisons(
    tables: dict[str, pd.DataFrame], alpha: float, page: str | None
) -> Iterator[tuple[Any, ...]]:
    for number, said in enumerate(load_statements(), 1):
        if said.grid in tables and page in (None, said.page):
            found = [
                (graphs_named(check["where"]), *finding)
                for check in said.checks
                for finding in _apply(check, tables[said.grid], alpha)
            ]
            about = (number, said.question, said.says, said.section, said.page, said.added)
            overall = verdict(row[-1] for row in found)
            figures = " ".join(map(str, said.figures))
            for row in found:
                yield (*about, overall, *row, figures)


def failures_about(findings: pd.DataFrame, name: str) -> list[int]:
    """The numbers of the statements that fail only in comparisons with one algorithm.

    `findings` has one version's rows of `judge`, and `name` is a label, such as "HSA-EA".
    """
    failed = findings[findings["outcome"] == "fails"]
    named = failed["comparison"].str.contains(name, regex=False).groupby(failed["number"]).all()
    return named.index[named].tolist()


def _apply(check: dict[str, Any], runs: pd.DataFrame, alpha: float) -> list[Finding]:
    arguments = dict(check)
    try:
        return list(CHECKS[arguments.pop("check")](runs, alpha, **arguments))
    except NoRunsError as error:
        return [Finding(f"needs runs of {error}", "", "no runs")]
