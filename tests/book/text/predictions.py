"""The predictions that were committed before their runs, as Provenance reports them."""

import tomllib

import numpy as np
import pandas as pd

from gc3core import paths
from gc3core.analysis.detection import predictions
from gc3core.analysis.names import with_family
from tests.book.text.runs import runs_of


def feedback_leads():
    """The plan, and how many more graphs than HSA-EA each version of the repair colors."""
    plan = tomllib.loads((paths.DATA / "feedback/predictions.toml").read_text("utf-8"))
    trials = pd.read_csv(paths.DATA / "feedback/trials.csv")
    colored = trials.pivot_table("solved", "version", "kind", "sum")
    return plan, (colored - colored.loc["as written"]).drop("as written")


def feedback_predictions(page):
    plan, leads = feedback_leads()
    works = leads >= plan["lead"]
    right = works.eq(pd.Series(plan["works"]), axis="index")
    page.says(
        f"at least {plan['lead']} more graphs",
        f"Of the {right.size} answers {right.sum(axis=None)} were right",
        f'"works" scores {works.sum(axis=None)}.',
    )


def cutoff_check(page):
    plan = tomllib.loads((paths.DATA / "signal/accounts.toml").read_text("utf-8"))
    check = pd.read_csv(paths.DATA / "signal/accounts_check.csv")
    medians = check.groupby("case")[["spectral", "flat-beliefs"]].median()
    with page.claims("the classes at 0.05"), page.claims("threshold between $pn = 5.7$ and 6.3"):
        assert list(medians.index[1:3]) == ["pn=5.7", "pn=6.3"]
        for cutoff in (0.05, plan["found_above"]):
            assert (medians > cutoff).sum(axis="columns").tolist() == [0, 0, 2, 2]


def _held(colored):
    """How many of the earlier predictions about colorings these shares of graphs bear out."""
    colorable = predictions("colorings").set_index(["family", "pn"])["ratio"] > 1
    shares = colored.reindex(colorable.index)
    return (shares > 0.5).where(colorable, shares == 0).sum()


def first_test(page):
    trials = pd.read_parquet(paths.DATA / "signal/detection.parquet").query("n == 100_000")
    cases = predictions("thresholds").set_index(["family", "known_degrees"])["pn"]
    inside = undecided = classical = 0
    for case, own in trials.groupby(cases.index.names):
        shares = (own["explained"] > 0.01).groupby(own["pn"]).mean()
        low = shares.index[shares.cummax() == 0].max()
        high = shares.index[shares[::-1].cummin()[::-1] == 1].min()
        assert not (cases[case] < low or cases[case] > high)
        inside += low <= cases[case] <= high
        undecided += np.isnan(low + high)
        classical += low <= 6 <= high
    first = with_family(pd.read_csv(paths.DATA / "signal/first_solver.csv"))
    today, then = (
        runs.groupby(["family", (runs["p"] * runs["n"]).round(2).rename("pn")])["solved"].mean()
        for runs in (runs_of("valley-predicted"), first)
    )
    with page.claims("a later, stronger solver (b8b52b0), for which all hold"):
        assert _held(today) == len(today)
    page.says(
        f"Of its {len(cases)} densities",
        f"{inside} lie in their measured intervals and {undecided} are",
        f"lies inside {classical} of those",
        f"which of {len(today)} kinds of graph",
        f"written for, {_held(then)} answers hold",
        f"hold, where a constant answer scores {max((then > 0.5).sum(), (then <= 0.5).sum())}.",
    )
