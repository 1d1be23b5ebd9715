"""The shipped runs in the shapes that several chapters' checks need."""

import functools
import json
import re

import pandas as pd
from scipy import stats

import gc3core as gc
from gc3core import paths
from gc3core.analysis import labelled
from gc3core.analysis.statements import load_statements

FOUR = ["HSA-EA", "SAW-EA", "Tabucol", "HEA"]
TUNED = "tuned HSA-EA"
FIVE = [TUNED, *FOUR]
WITHIN = "best within the text"
STRICT = "strict reading"
COUNTED = [STRICT, "within the text, swaps counted"]
REPAIRED = "repaired HSA-EA"


@functools.cache
def runs_of(grid="paper"):
    return labelled(gc.load_runs(grid))


@functools.cache
def usual(n=None):
    """Those on the graphs with Δ=0."""
    return with_tuned().query("variability == 0" + (f" and n == {n}" if n else ""))


@functools.cache
def with_tuned():
    """All runs on the paper's grid: those of its six algorithms, and the tuned HSA-EA's."""
    return pd.concat([runs_of("tuned"), runs_of()], ignore_index=True)


@functools.cache
def decodes_for_an_evaluation():
    """What the tuned version's swaps cost. Counting them changes nothing else in a run."""
    graph = gc.generate("equipartite", 1000, 0.007, 101)
    runs = [
        gc.solve(graph, "hsa-ea-tuned", 1, 20_000, params={"count_swaps": counted}, trace=True)
        for counted in (False, True)
    ]
    ends = [run.trace.dropna(subset="mean_fitness")["evaluations"].iloc[50] for run in runs]
    return ends[1] / ends[0]


@functools.cache
def step_sizes_hardly_change():
    graph = gc.generate("flat", 1000, 0.008, 101)
    steps = gc.solve(graph, "hsa-ea-tuned", 1, 30_000, trace=True).trace["step_size"].dropna()
    assert len(steps) > 250 and steps.max() / steps.min() < 1.02


def only(runs, *solvers):
    return runs[runs["solver"].isin(solvers)]


def one(column):
    """The value that all rows share."""
    return column.drop_duplicates().item()


def sr(runs, by="solver"):
    return runs.groupby(by)["solved"].mean()


def is_level(lead):
    return lead.low < 0 < lead.high


def sign_test(leads):
    """The p-value of paired differences' signs, without the ties."""
    return stats.binomtest((leads > 0).sum(), (leads != 0).sum()).pvalue


def papers_value(column, where):
    """One of the paper's own numbers, "sr" or "er", from data/paper_values.csv."""
    return pd.read_csv(paths.DATA / "paper_values.csv").query(where)[column].dropna().item()


def papers_best_error_rate():
    return papers_value("er", "solver == 'HSA-EA' and family == 'equi-partite'")


def papers_densities(words):
    """The decimals in the paper's statement that has these words, from data/statements.toml."""
    (says,) = [statement.says for statement in load_statements() if words in statement.says]
    return re.findall(r"\d+\.\d+", says)


def public_graphs():
    return pd.read_csv(paths.DATA / "dimacs/fewest.csv", index_col="graph")


def stored_json(name):
    return json.loads((paths.DATA / name).read_text(encoding="utf-8"))
