"""The shipped runs in the shapes that several chapters' checks need."""

import functools
import json

import pandas as pd

import gc3core as gc
from gc3core import paths
from gc3core.analysis import labelled

FOUR = ["HSA-EA", "SAW-EA", "Tabucol", "HEA"]
REPAIRED = "repaired HSA-EA"


@functools.cache
def runs_of(grid="paper"):
    return labelled(gc.load_runs(grid))


@functools.cache
def usual(n=None):
    """The paper's six algorithms on its graphs with Δ=0."""
    return runs_of().query("variability == 0" + (f" and n == {n}" if n else ""))


def only(runs, *solvers):
    return runs[runs["solver"].isin(solvers)]


def sr(runs, by="solver"):
    return runs.groupby(by)["solved"].mean()


def public_graphs():
    return pd.read_csv(paths.DATA / "dimacs/fewest.csv", index_col="graph")


def stored_json(name):
    return json.loads((paths.DATA / name).read_text(encoding="utf-8"))
