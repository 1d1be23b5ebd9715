"""The chapters that go beyond the replication."""

import numpy as np
import pandas as pd
import pytest

import gc3core as gc
from gc3core import paths
from gc3core.analysis import advantage, common_depth, summarize
from gc3core.plain import hsa
from studies import luck, near_misses
from tests.book.in_process import executed
from tests.book.text.predictions import feedback_leads
from tests.book.text.runs import (
    REPAIRED,
    TUNED,
    WITHIN,
    decodes_for_an_evaluation,
    is_level,
    one,
    only,
    papers_best_error_rate,
    papers_densities,
    runs_of,
    sign_test,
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


def _dense_side():
    return runs_of("tuned-parts").query("p > 0.008")


def _colored_on_the_dense_side():
    return _dense_side().groupby("solver")["solved"].sum()


def start_and_steps_work_together():
    colored = _colored_on_the_dense_side()
    gains = colored - colored["HSA-EA"]
    assert gains[["steps", "start"]].min() > 3
    assert gains["steps + start"] > gains["steps"] + gains["start"]
    assert gains["steps + start"] > 0.8 * gains[TUNED]


def gap(page):
    parts = runs_of("tuned-parts")
    dense = _dense_side()
    colored = _colored_on_the_dense_side()
    with page.claims("The steps and the start each help a little, and together a lot"):
        start_and_steps_work_together()
    page.says(
        f"on {parts['graph_seed'].nunique()} graphs for each density",
        f"Of the {dense['graph_key'].nunique()} denser graphs, the textbook version colors "
        f"{colored['HSA-EA']}",
        f"With the steps alone it colors {colored['steps']}, with the start alone "
        f"{colored['start']}, and with both {colored['steps + start']}",
        f"The swap brings that to {colored[TUNED]}",
    )
    _luck(page)
    _controls(page, parts)
    _near_misses(page)


def _luck(page):
    shown = executed("gap").names
    runs, colored = shown["luck"], shown["heredity"]["graphs colored"]
    inherited = shown["heredity"]["lucky parent"]
    both = "steps + start"
    even, low = f"{both}, evenly spaced", ["steps, low", f"{both}, evenly spaced and low"]
    with page.claims("The textbook version hardly evolves"):
        assert inherited["textbook"] < inherited[both] / 20
    with page.claims("it is mostly lost with even spacing, and any low start has it"):
        medians = (runs["lucky_of_lucky"] / runs["of_lucky"]).groupby(runs["version"]).median()
        for shares in (inherited, medians):
            assert shares[low].min() > shares[both] > 5 * shares[even]
    with page.claims("A few runs contribute most of the lucky ones"):
        for _, counts in runs.groupby("version")["lucky_of_lucky"]:
            assert counts.nlargest(6).sum() > counts.sum() / 2
    large = runs.query("version == 'start'")["large_steps"].mean()
    page.says(
        f"lucky if it leaves under {luck.LUCKY}",
        f"on {runs['graph_seed'].nunique()} graphs at p={luck.DENSITY}",
        f"Of 10,000 offspring of a lucky parent, {inherited['textbook']:.0f} are lucky",
        f"With the steps and the start, {inherited[both]:.0f} are",
        f"{large:.0%} of the step sizes end above {luck.LARGE_STEP}",
        f"or low, up to {luck.LOW}",
        "A low start colors {} graphs with the paper's mostly random order, and {} with".format(
            *colored[low]
        ),
        f"those counts are {colored['steps']} and {colored[even]}",
    )


def _controls(page, parts):
    colored, restarts = parts.groupby("solver")["solved"].sum(), "noisy degree orders"
    with page.claims("They get as many decodes as the tuned version makes"):
        decodes = one(only(parts, TUNED)["budget"]) * decodes_for_an_evaluation()
        budget = one(only(parts, restarts, "no swap, as many decodes")["budget"])
        assert budget == pytest.approx(decodes, rel=0.1)
    with page.claims("Evolution helps"):
        assert advantage(parts, TUNED, restarts).low > 0
    with page.claims("The restarts do as well as the textbook version"):
        assert colored[restarts] >= colored["HSA-EA"]
    with page.claims("Self-adaptation harms at the textbook rates"):
        assert advantage(parts, "start + swap", "no self-adaptation").high < 0
    with page.claims("at smaller ones we can measure no gain"):
        for rates in (TUNED, "learning rates 0.3"):
            assert advantage(parts, rates, "no self-adaptation").low <= 0
    fixed = "within the text, no self-adaptation"
    with page.claims(f"colors {colored[WITHIN]} graphs, and {colored[fixed]} with fixed ones"):
        assert is_level(advantage(parts, fixed, WITHIN))
    with page.claims("The swap adds nothing that we can measure"):
        assert is_level(advantage(parts, "no swap, as many decodes", TUNED))
    with page.claims("a third harms, and shrinking steps gain nothing measurable"):
        assert advantage(parts, "a third of the step size", TUNED).high < 0
        assert is_level(advantage(parts, "shrinking steps", TUNED))
    with page.claims("Keeping the best candidate helps"):
        assert advantage(parts, "nor a reference solution", "no neutral selection").high < 0
    with page.claims("by their distance from it, adds nothing that we can measure"):
        assert is_level(advantage(parts, "no neutral selection", TUNED))
    page.says(
        f"on all {parts['graph_key'].nunique()} graphs",
        f"The restarts color {colored[restarts]} graphs, and the tuned version {colored[TUNED]}",
    )


def _near_misses(page):
    runs = pd.read_csv(near_misses.FILE)
    near = runs[runs["uncolored"].between(1, near_misses.NEAR)]
    with page.claims("They have largely found the planted classes"):
        assert near["agreement"].min() > 0.6
    with page.claims("none finished any near miss"):
        assert not near["swaps_finish"].any()
    finished = [near[f"step_{step}_finishes"].astype(int) for step in near_misses.STEPS]
    with page.claims(f"Neither differs from {sum(finished[0])} beyond chance"):
        for gentler in finished[1:]:
            assert sign_test(gentler - finished[0]) > 0.05
    with page.claims("and none from a random start"):
        assert not near["tabucol_from_nothing"].any()
    page.says(
        f"On {len(runs)} more graphs at p={one(runs['p'])}, the tuned version fails "
        f"{(runs['uncolored'] > 0).sum()} times, and {len(near)} of those runs leave at most "
        f"{near_misses.NEAR} vertices",
        f"gets stuck in turn {near['first_stuck_turn'].median():.0f}",
        f"the colors given by turn {near['fatal_turn'].median():.0f}",
        f"We tried {one(near['swaps_tried']):.0f} readings of the swap for {near_misses.EFFORT:,}",
        f"can recolor any vertex, finishes {near['tabucol_finishes'].sum()}",
        "finishes {}. With a third of its step size it finishes {}, and with a tenth {}".format(
            *map(sum, finished)
        ),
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
    with page.claims("Any write-back from 0.2 to 0.7 works about as well"):
        assert rates["0.2":"0.7"].min() > rates.max() - 0.1
    with page.claims("as well as the best"):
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
    with page.claims("that nothing else uses, agrees"):
        leads = {kind: advantage(own, REPAIRED, "HEA") for kind, own in fresh.groupby("kind")}
        assert leads["uniform"].low > 0 and leads["equipartite"].low > 0
        assert leads["flat"].low < 0 < leads["flat"].high
    _beside_the_small_version(page, shown)
    goals = np.linspace(hsa.HEAVIEST, hsa.LIGHTEST, 3)
    page.says(
        "its goal is {:g}, {:g} or {:g}".format(*goals),
        f"`hsa-ea` with `write_back={gc.load_grid('repaired').solvers[0].params.write_back}`",
        f"and the paper's {papers_best_error_rate()}",
        f"both versions on {pilot['graph_key'].nunique()} pilot graphs",
        f"as well as the best, {rates.idxmax()}",
        f"on {fresh['graph_key'].nunique()} graphs that nothing",
        f"the repaired HSA-EA has {even:.3f}",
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
    with page.claims("Renamed colors work too"):
        assert works.loc["renamed"].all()
    with page.claims("our account failed its own test"):
        assert plan["works"]["last coloring only"]
        assert works.loc["last coloring only"].tolist() == [True, False]
    costs = trials.query("solved and graphs == 'planted'").groupby("version")["evaluations"]
    typical = costs.median()
    dearer = typical / typical["repaired"]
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
        f"it colors {leads['random']['last coloring only']} more than HSA-EA, where we had asked "
        f"for {plan['lead']}",
        f"the heaviest goal, a run takes {slower['0.55, 1, 0.1']:.0f} times as long",
        f"It gets {trials['graph_seed'].nunique()} planted graphs",
        f"planted graphs (equi-partite, p={planted['p']})",
        f"random ones of mean degree {1000 * random['p']:g}",
        f"work too, but take {dearer['renamed']:.0f} times the evaluations on planted graphs",
        f"take {dearer['last coloring only']:.0f} times",
        f"on {goals['graph_seed'].nunique()} fresh graphs at p={one(goals['p'])}",
    )


def _small_version(page, shown):
    pilot = gc.load_runs("pilot-small").groupby("solver")["solved"].sum()
    small = gc.load_grid("small").solvers[0]
    with page.claims("the small version runs as `hsa-ea` without those parts"):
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
