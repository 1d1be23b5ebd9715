"""The chapter on other optimizers."""

import json

import gc3core as gc
from gc3core.analysis import sign_tests
from tests.book.in_process import executed
from tests.book.text.runs import TUNED, one, only, runs_of, sign_test, sr, usual


def _pilot(page, runs, settings):
    pilot = gc.load_runs("pilot-optimizers")
    with page.claims("on 8 other graphs and with a fifth of the budget"):
        assert pilot["graph_key"].nunique() == 8 and pilot["graph_seed"].min() > 100
        assert 5 * one(pilot["budget"]) == one(runs["budget"])
    with page.claims("keeps its best setting, by graphs colored"):
        ranked = settings.sort_values(["colored", "uncolored"], ascending=[False, True])
        best = [": ".join(name) for name in ranked.groupby("optimizer").head(1).index]
        used = only(runs, "DE", "CMA-ES", "random, near the degrees")
        assert set(only(pilot, *best)["params"]) == set(used["params"])


def optimizers(page):
    shown, runs = executed("optimizers").names, runs_of("optimizers")
    _pilot(page, runs, shown["settings"])
    hard, duels, needed = shown["hard"], shown["duels"], shown["needed"]
    rates, curves = sr(hard), runs.pivot_table("solved", "p", "solver")
    with page.claims("Both versions of DE have the same curve"):
        assert (curves[["DE", "DE, random start"]].nunique(axis="columns") == 1).all()
    with page.claims("random search colors every graph"):
        assert curves["random search"].iloc[[0, -1]].tolist() == [1, 1]
    with page.claims("On hard graphs, the optimizer matters"):
        tests = sign_tests(hard).query("significant and loser == 'random search'")
        assert "DE" in set(tests["winner"])
    with page.claims("CMA-ES succeeds early or hardly at all"):
        assert hard.query("solved").groupby("solver")["evaluations"].median().idxmin() == "CMA-ES"
        late = only(hard, "CMA-ES").query("evaluations > 50_000")
        assert late["solved"].sum() <= 1
    with page.claims("we find no difference in speed between it and DE"):
        lead = needed[TUNED] - needed["DE"]
        assert sign_test(lead) > 0.2
    with page.claims("where HSA-EA fails far more often"):
        failures = [1 - only(usual(n), "HSA-EA")["solved"].mean() for n in (500, 1000)]
        assert failures[1] > 3 * failures[0]
    with page.claims("makes an evaluation about three times as slow as in random search"):
        spent = hard.groupby("solver")[["cpu_seconds", "evaluations"]].sum()
        each = spent["cpu_seconds"] / spent["evaluations"]
        assert (each[["DE", "CMA-ES"]] / each["random search"]).between(2.5, 3.5).all()
    with page.claims("DE spends more than twice as much CPU time on a success as either version"):
        cost = spent["cpu_seconds"] / hard.groupby("solver")["solved"].sum()
        assert (cost["DE"] > 2 * cost[["HSA-EA", TUNED]]).all()
    with page.claims("with them, random search is not significantly slower than HSA-EA"):
        assert duels.loc["random, near the degrees", "p-value"] > 0.2
    with page.claims("From a random start, its lead is no longer significant"):
        assert duels.loc["DE", "p-value"] < 0.05 < duels.loc["DE, random start", "p-value"]
    with page.claims("All three chosen settings use the degrees"):
        used = only(runs, "DE", "CMA-ES", "random, near the degrees")["params"]
        assert used.map(json.loads).str.get("degree_share").min() > 0
    graphs = runs["graph_key"].nunique()
    page.says(
        f"the paper's budget of {one(runs['budget']):,} evaluations",
        f"equi-partite graphs with n={one(runs['n'])}, ten at each",
        f"on the {hard['graph_key'].nunique()} graphs of the three middle densities",
        f"Random search succeeds in {rates['random search']:.0%} of its runs on the hard graphs",
        f"and in {rates['random, near the degrees']:.0%} with help from the degrees",
        f"DE succeeds in {one(rates[['DE', 'DE, random start']]):.0%}, with or without",
        f"HSA-EA succeeds in {rates['HSA-EA']:.0%} of its runs",
        "DE is faster than it on {} graphs and slower on {}".format(*duels.iloc[:, :2].loc["DE"]),
        f"rest of its budget, and ends at {rates['CMA-ES']:.0%}",
        f"The tuned HSA-EA succeeds in {rates[TUNED]:.0%}",
        f"except for the textbook HSA-EA's {len(only(runs, 'HSA-EA')) // graphs}",
    )
