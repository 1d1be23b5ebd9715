"""The chapters that go beyond the replication."""

import numpy as np
import pandas as pd

import gc3core as gc
from gc3core import paths
from gc3core.analysis import advantage, common_depth, summarize
from gc3core.plain import hsa
from tests.book.in_process import executed
from tests.book.text.predictions import feedback_leads
from tests.book.text.runs import (
    REPAIRED,
    TUNED,
    one,
    only,
    papers_best_error_rate,
    papers_densities,
    runs_of,
    sr,
    usual,
)


def _beside_hea():
    both = pd.concat([only(usual(), "HEA"), runs_of("repaired").query("variability == 0")])
    return common_depth(both).query("n == 1000")


def clock_costs():
    points = summarize(runs_of("clock"), ["kind", "p", "solver"])
    return points.pivot(index=["kind", "p"], columns="solver", values="ert_seconds")


def ties_on_flat_graphs():
    assert abs(advantage(_beside_hea().query("kind == 'flat'"), REPAIRED, "HEA").value) < 0.015


def gap(page):
    _controls(page)
    _lineages(page)
    with page.claims("Without selection that lead is gone"):
        runs = runs_of("gap-lead")
        assert advantage(runs, "HSA-EA", "random orders").low > 0
        assert sr(runs)["no selection"] <= sr(runs)["random orders"]


def _controls(page):
    control = runs_of("gap-control")
    sparse, dense = control.query("p < 0.007"), control.query("p > 0.008")
    over = [advantage(side, "HSA-EA", "random orders") for side in (sparse, dense)]
    under = advantage(control, "noisy degree orders", "HSA-EA")
    no_bounds = advantage(dense, "no bounds", "HSA-EA")
    by_degree = advantage(dense, "fitness by degree", "HSA-EA")
    literal = advantage(control, "fitness by Eq. 1", "HSA-EA")
    graphs, hard = control["graph_seed"].nunique(), control.query("p == 0.009")
    colored = hard.groupby("solver")["solved"].sum()["fitness by degree"]
    with page.claims("HSA-EA does better than blind luck"):
        assert min(lead.low for lead in over) > 0
    with page.claims("restarts that use the degrees do at least as well"):
        assert under.low > 0
    with page.claims("Removing the bounds is no cure"):
        assert no_bounds.high < 0
    with page.claims("the one without bounds, succeeds least"):
        assert sr(dense.query("algorithm == 'hsa-ea'")).idxmin() == "no bounds"
    with page.claims("Fitness by degree helps"):
        assert by_degree.low > 0 and colored < graphs / 2
    with page.claims("Eq. 1 changes nothing"):
        assert literal.low < 0 < literal.high
    with page.claims("toward colorings that are nearly proper and stay so"):
        near = hard.query("not solved").groupby("solver")["best_fitness"].median()
        assert near["no bounds"] < near["HSA-EA"] / 2
    page.says(
        f"on its dense side. Each has {graphs} graphs",
        f"by {over[0]:.2f} on the sparse side, and by {over[1]:.2f} on the dense side",
        f"they lead HSA-EA by {under:.2f}",
        f"changes by {no_bounds:+.2f}",
        f"helps, by {by_degree:.2f}",
        f"at p=0.009 it colors {colored} of {graphs} graphs",
        f"measure: {literal:+.2f} over all",
    )


def _lineages(page):
    births = pd.read_parquet(paths.DATA / "lineage.parquet")
    bred = births.query("generation > 0")
    original = only(bred, "hsa-ea")
    of_good, of_ordinary = original.groupby(original["parent_fitness"] >= 50)["fitness"].mean()
    by_age = bred.pivot_table("fitness", "generation", "solver")
    with page.claims("So the population stands still"):
        assert abs(of_good - of_ordinary) < 5
        assert np.ptp(by_age["hsa-ea"]) < 5
    with page.claims("Without bounds, quality is inherited in part"):
        assert by_age.loc[1000, "no bounds"] < 0.7 * by_age.loc[1000, "hsa-ea"]
    page.says(
        f"offspring that leave {of_good:.0f} on average, and an ordinary parent's leave "
        f"{of_ordinary:.0f}",
        f"leave {by_age.loc[10, 'hsa-ea']:.0f} uncolored in generation 10, and "
        f"{by_age.loc[1000, 'hsa-ea']:.0f} in generation 1,000",
        f"falls to {by_age.loc[1000, 'no bounds']:.0f}",
    )


def repair(page):
    shown = executed("repair").names
    results = shown["results"]
    with page.claims("The star is a proper coloring"):
        assert results[REPAIRED].solved and not results["HSA-EA"].solved
    _why_it_works(page, shown)
    _small_version(page, shown)
    pilot, parts = gc.load_runs("pilot-repair"), gc.load_runs("repair-parts")
    rates = pilot.groupby("solver", sort=False)["solved"].mean()
    with page.claims("anything from 0.2 to 0.7 works about as well"):
        assert rates["0.2":"0.7"].min() > rates.max() - 0.1
    with page.claims("we took the best"):
        assert float(rates.idxmax()) == gc.load_grid("repaired").solvers[0].params.write_back
    with page.claims("Two parts matter"):
        losses = {x: advantage(parts, x, "repaired") for x in parts["solver"].unique()[1:]}
        assert [x for x in losses if losses[x].high < 0] == ["no selection", "no write-back"]
        assert all(loss.low < 0 for loss in losses.values())
    even = 1 - sr(only(_beside_hea(), REPAIRED), "kind")["equipartite"]
    with page.claims("does more for the textbook version than all our tuning"):
        assert advantage(shown["compared"].query("n == 1000"), REPAIRED, TUNED).low > 0
    fresh = runs_of("repair-fresh")
    with page.claims("graphs that nothing else uses"):
        others = [x for x in paths.SHIPPED_RUNS.iterdir() if x.stem != "repair-fresh"]
        used = pd.concat(pd.read_parquet(x, columns=["graph_key"]) for x in others)["graph_key"]
        assert not used.isin(fresh["graph_key"]).any()
    with page.claims("gives the same picture"):
        leads = {kind: advantage(own, REPAIRED, "HEA") for kind, own in fresh.groupby("kind")}
        assert leads["uniform"].low > 0 and leads["equipartite"].low > 0
        assert leads["flat"].low < 0 < leads["flat"].high
    _beside_the_small_version(page, shown)
    goals = np.linspace(hsa.HEAVIEST, hsa.LIGHTEST, 3)
    page.says(
        "its goal is {:g}, {:g} or {:g}".format(*goals),
        f"`hsa-ea` with `write_back={gc.load_grid('repaired').solvers[0].params.write_back}`",
        f"the paper reports {papers_best_error_rate()} for its HSA-EA",
        f"both versions on {pilot['graph_key'].nunique()} pilot graphs",
        f"we took the best, {rates.idxmax()}",
        f"on {fresh['graph_key'].nunique()} graphs that nothing",
        f"The repaired one has {even:.3f}",
        f"contributes, on {parts['graph_key'].nunique()} graphs",
    )


def _beside_the_small_version(page, shown):
    runs = shown["compared"].query("n == 1000")
    pilot = gc.load_runs("pilot-tenure-wide")
    for solver in gc.load_grid("small").solvers[1:]:
        best = sr(pilot[pilot["algorithm"] == solver.algorithm.name]).idxmax()
        assert best.endswith(f", {solver.params.tenure_spread}")
    with page.claims("on flat graphs the two are nearly level"):
        assert abs(advantage(runs.query("kind == 'flat'"), REPAIRED, "tuned HEA").value) < 0.015
    page.says(
        f"on {pilot['graph_key'].nunique()} pilot graphs of all",
        f"above the tuned HEA's by {advantage(runs, REPAIRED, 'tuned HEA'):.3f}",
    )
    costs = summarize(runs.query("kind == 'equipartite' and p >= 0.007"), ["p", "solver"])
    costs = costs.pivot(index="p", columns="solver", values="ert")
    with page.claims("from p=0.007 on, a success costs it a half to a seventh"):
        factors = (costs[REPAIRED] / costs["small version"]).round()
        assert (factors.min(), factors.max()) == (2, 7)
    with page.claims("On flat graphs it is worse"):
        assert advantage(runs.query("kind == 'flat'"), "small version", REPAIRED).high < 0
    depth = runs.groupby("solver")["run"].nunique()
    page.says(
        f"the repair has {depth[REPAIRED]} runs, the tuned rivals {depth['tuned Tabucol']} and "
        f"the small version {depth['small version']}"
    )


def _why_it_works(page, shown):
    plan, leads = feedback_leads()
    works, trials = leads >= plan["lead"], shown["trials"]
    with page.claims("The repair needs its own colors fed back, and no hidden classes"):
        assert works.loc["repaired"].all()
        assert not works.loc[["borrowed", "uncolored only"]].any(axis=None)
    with page.claims("our account failed its own test"):
        assert plan["works"]["last coloring only"]
        assert works.loc["last coloring only"].tolist() == [True, False]
    costs = trials.query("solved and graphs == 'planted'").groupby("version")["evaluations"]
    planted, random = plan["graphs"]
    goals = shown["goals"]
    rates = sr(goals, "goals")
    medians = goals.groupby("goals")["evaluations"].median()
    slower = medians / medians["1, 0.55, 0.1"]
    with page.claims("Equal goals for the other two do nearly as well as ours"):
        assert rates["1, 0.1, 0.1"] == 1 and slower["1, 0.1, 0.1"] < 1.5
    with page.claims("with the goals reversed most runs fail"):
        assert rates["0.1, 0.55, 1"] < 0.5
    page.says(
        f"the heaviest goal, a run takes {slower['0.55, 1, 0.1']:.0f} times as long",
        f"It gets {trials['graph_seed'].nunique()} planted graphs",
        f"planted graphs (equi-partite, p={planted['p']})",
        f"random ones of mean degree {1000 * random['p']:g}",
        f"take {costs.median()['last coloring only'] / costs.median()['repaired']:.0f} times",
        f"on {goals['graph_seed'].nunique()} fresh graphs at p={one(goals['p'])}",
    )


def _small_version(page, shown):
    pilot = gc.load_runs("pilot-small").groupby("solver")["solved"].sum()
    small = gc.load_grid("small").solvers[0]
    with page.claims("The small version runs here as `hsa-ea` with those parts switched off"):
        written, tuned = [], []
        for seed in range(201, 221):
            graph = gc.generate("equipartite", 1000, 0.009, seed)
            written.append(gc.solve(graph, shown["small"], seed, 3000).evaluations)
            tuned.append(gc.solve(graph, "hsa-ea", seed, 3000, params=small.params).evaluations)
        assert max(np.median(written), np.median(tuned)) < 1500
        assert 2 / 3 < np.median(written) / np.median(tuned) < 3 / 2
    ours = f"{small.params.offspring} offspring, {small.params.write_back}"
    with page.claims("the settings hardly matter"):
        assert pilot[ours] >= 0.95 * pilot.max()


def beyond(page):
    ours = runs_of("beyond")
    with page.claims("bp-walk colors all"):
        assert ours["solved"].all()
    window = papers_densities("none of the four colors a flat graph")
    page.says("the flat graphs with n=1000 and p from {} to {}".format(*window))
    _clock(page)
    alone = gc.load_runs("beyond-parts")
    with page.claims("On equi-partite graphs each part colors every one"):
        assert alone.query("kind == 'equipartite'")["solved"].all()
    hardest = sr(alone.query("kind == 'flat' and p == 0.0075"))
    with page.claims("At p=0.0075, only the part that knows about the cap succeeds"):
        assert list(hardest[["walk alone", "reinforced alone", "flatness alone"]]) == [0, 0, 1]
    with page.claims("The whole of bp-walk can miss a graph"):
        assert hardest["bp-walk"] < 1
    with page.claims("one step of flatness is enough for the plain walk"):
        walks = only(gc.load_runs("beyond-flatness"), "walk alone")
        page.says(f"most of these graphs (p={one(walks['p'])})")
        assert list(sr(walks, "flatness")[:2] > 0.75) == [False, True]
    grown = gc.load_runs("beyond-size")
    big_flat = grown.query("kind == 'flat' and n >= 3000")["solved"]
    with page.claims("Nor does it open the window on large graphs"):
        assert grown.query("kind == 'equipartite' or n == 1000")["solved"].all()
        assert big_flat.mean() < 0.25
    page.says(
        f"colors all {len(ours):,} graphs",
        f"under {int(1000 * ours['cpu_seconds'].median()) + 1} milliseconds, and the slowest "
        f"{ours['cpu_seconds'].max():.1f} seconds",
        f"on {alone['graph_seed'].nunique()} fresh graphs",
        f"of {len(big_flat)} flat graphs",
        f"vertices and $pn = {one((grown['p'] * grown['n']).round(6))}$",
        f"bp-walk colors {big_flat.sum()} in a minute",
        f"about {grown.query('n == 100_000')['cpu_seconds'].median():.1f} seconds",
    )


def _clock(page):
    runs, costs = runs_of("clock"), clock_costs()
    tuning = executed("beyond").names["tuning"]["tuned"]
    with page.claims("We first tuned each rival on pilot graphs"):
        params = {solver.name: solver.params for solver in gc.load_grid("clock").solvers}
        assert list(tuning) == [
            str(params["tuned Tabucol"].tenure_spread),
            f"{params['tuned HEA'].tabu_iterations:,}, {params['tuned HEA'].tenure_spread}",
            str(params["tuned SAW-EA"].period),
            str(params["plain walk"].noise),
        ]
    with page.claims("so long that it hardly breeds"):
        hea = params["tuned HEA"]
        won = only(runs, "tuned HEA").query("solved")
        assert (won["evaluations"] < hea.population * hea.tabu_iterations).mean() > 0.85
    with page.claims("The repair does not win by the clock"):
        assert REPAIRED not in set(costs.idxmin(axis="columns"))
    even, edge = costs.loc["equipartite", 0.0075], costs.loc["flat", 0.007]
    with page.claims("at p=0.007, where it is level with the tuned Tabucol"):
        assert 0.8 < edge[REPAIRED] / edge["tuned Tabucol"] < 1.25
    default = only(runs_of("beyond-parts"), "walk alone").query("kind == 'flat' and p == 0.007")
    with page.claims("which can hurt on flat ones"):
        assert default["solved"].all() and edge["plain walk"] > 10 * edge[REPAIRED]
    page.says(f"the walk colors all {len(default)} graphs at p=0.007")
    deep = runs.query("kind == 'flat' and 0.007 < p < 0.009")
    colored = deep.groupby("solver")["solved"].sum()
    assert colored["bp-walk"] == deep["graph_key"].nunique()
    page.says(
        f"each of {runs['graph_seed'].nunique()} fresh graphs",
        "On equi-partite graphs at p=0.0075, a success costs",  # as in `even`
        f"costs it {even[REPAIRED]:.2f} seconds, the small version {even['small version']:.2f}, "
        f"the tuned Tabucol {even['tuned Tabucol']:.2f} and the plain walk "
        f"{even['plain walk']:.2f}",
        f"all {colored['bp-walk']} graphs, and no other algorithm more than "
        f"{colored.drop('bp-walk').max()}",
    )
