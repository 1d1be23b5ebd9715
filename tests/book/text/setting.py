"""The chapters before the experiments, and those on the runs themselves."""

import numpy as np
import pandas as pd

import gc3core as gc
from benchmarks.threshold import FMS_NOISE
from gc3core import paths
from gc3core.algorithms.hsa_ea import tuned
from gc3core.analysis import advantage
from gc3core.book.players.scripts import SCRIPTS
from gc3core.plain import crossover, hsa, saw
from gc3core.plain.basics import edges_of
from tests.algorithms.test_hsa_ea import candidates
from tests.book.in_process import executed
from tests.book.players import book_players
from tests.book.text.predictions import cutoff_check, feedback_predictions, first_test
from tests.book.text.runs import (
    STRICT,
    WITHIN,
    decodes_for_an_evaluation,
    one,
    only,
    runs_of,
    sr,
    step_sizes_hardly_change,
    stored_json,
)


def problem(page):
    even, flat = (gc.generate(kind, 1000, 0.008, 1) for kind in ("equipartite", "flat"))
    with page.claims("as many edges as the equi-partite one, but its degrees vary much less"):
        assert abs(flat.m / even.m - 1) < 0.05
        assert flat.degrees.var() < 0.7 * even.degrees.var()
    decided = executed("problem").names["decided"]
    with page.claims("either finds a coloring or proves that there is none"):
        assert set(decided["status"]) == {"colored", "not_colorable"}
    with page.claims("The larger the graphs, the more sharply their colorings run out"):
        shares = decided.pivot_table("colorable", "degree", "n")
        undecided = (shares * (1 - shares)).sum()
        assert undecided.is_monotonic_decreasing
    page.says(f"Each point has {decided.groupby(['n', 'degree']).size().min()} random graphs")
    grid = gc.load_grid("paper")
    with page.claims("The paper has 25 runs for each graph and each of its six algorithms"):
        assert [solver.runs for solver in grid.solvers] == [25] * 6
    page.says(
        f"these {len(grid.graphs):,} combinations",
        f"which makes {grid.size:,} runs",
    )


def _copies(player):
    """For each child of HEA, whether what it inherited is one parent's, with the colors renamed."""
    found = []
    for step in player.steps:
        if step.text.endswith("the child's diamonds."):
            *parents, child = (panel.colors for panel in step.panels)
            pairs = [set(zip(x[child >= 0], child[child >= 0], strict=True)) for x in parents]
            found.append(any(len(own) == 3 for own in pairs))
    return found


def methods(page):
    small = executed("methods").names["small"]
    with page.claims("can leave a vertex stuck much later, as it did here"):
        assert any("is stuck" in step.text for step in gc.play(small, "dsatur").steps)
    with page.claims("no child merely copies a parent"):
        copies = _copies(book_players()["methods: hea"])
        assert copies and not any(copies)
    few = SCRIPTS["hea"].constants
    page.says(f"keeps {few['POPULATION']} colorings and gives each just {few['TABU_STEPS']} steps")
    with page.claims("or it would succeed before it bred a child"):
        usual = {name: getattr(crossover, name) for name in few}
        steps = gc.play(book_players()["methods: hea"].graph, "hea", 49, constants=usual).steps
        assert "a proper coloring" in steps[-1].text and max(len(x.panels) for x in steps) == 1
    with page.claims("Our small graph is colored sooner than that"):
        steps = gc.play(small, "saw-ea", constants={"PERIOD": saw.PERIOD}).steps
        assert "a proper coloring" in steps[-1].text and not any(" gain " in x.text for x in steps)
    page.says(
        f"raises the weights after every {SCRIPTS['saw-ea'].constants['PERIOD']} evaluations",
        f"make {crossover.POPULATION} colorings with DSatur",
        f"every {saw.PERIOD} evaluations, add",
        f"the same budget of {gc.load_grid('paper').solvers[0].budget:,}",
    )


def hsa_ea(page):
    page.says(
        f"make {hsa.PARENTS} candidates",
        f"uncolored: {hsa.OFFSPRING} times",
        f"between {hsa.LIGHTEST:g} and {hsa.HEAVIEST:g}, and has",
        f"starts at {hsa.FIRST_STEP}",
    )
    player = book_players()["hsa_ea: hsa-ea-steps"]
    tiny = SCRIPTS[player.title].constants
    page.says(f"with {tiny['PARENTS']} parents, {tiny['OFFSPRING']} offspring")
    with page.claims("and larger step sizes"):
        assert tiny["FIRST_STEP"] > hsa.FIRST_STEP
    with page.claims("some swaps are kept and selection has a worse candidate to drop"):
        assert sum("swap is kept" in step.text for step in player.steps) > 1
        (selection,) = [step for step in player.steps if "2 of 3" in step.text]
        assert len({len(panel.stuck) for panel in selection.panels}) > 1
    with page.claims("Most graphs of this size are colored by the first decode"):
        others = [gc.generate("equipartite", player.graph.n, 0.6, 101 + i) for i in range(40)]
        assert sum(gc.solve(graph, hsa.hsa_ea, budget=1).solved for graph in others) > 20
    shown = executed("hsa_ea").names
    example, trace, result = shown["example"], shown["trace"], shown["result"]
    with page.claims("the new decode colors everything"):
        assert (example.before.uncolored, example.after.uncolored) == (1, 0)
    later = trace[trace["evaluations"] > result.evaluations / 4]
    with page.claims("The run succeeds"):
        assert result.solved
    with page.claims("A nearly perfect candidate turns up early"):
        assert later["best_fitness"].max() <= 2
    with page.claims("twenty to thirty vertices uncolored until the end"):
        assert 20 < later["mean_fitness"].median() < 30
        assert later["mean_fitness"].min() > 10


def variant(page):
    shown = executed("variant").names
    original, mine = (sr(only(shown["results"], name), "p") for name in ("HSA-EA", "my variant"))
    repaired = sr(only(shown["repaired"], "my variant"), "p")
    page.says(f"With {shown['graphs']} graphs for each point")
    with page.claims("the two curves differ by chance alone"):
        assert abs(original.mean() - mine.mean()) < 0.15
    with page.claims("the valley nearly closes"):
        assert max(original.min(), mine.min()) < 0.4 < 0.7 < repaired.min()
    with page.claims("Turn the variant into the tuned version"):
        assert np.ptp(sr(shown["tuned"])) < 0.15
        assert shown["LEARNING_RATE"] == tuned.Params().learning_rate
        _swaps_as_the_tuned_version(shown["evaluate"], shown["hybrid_swap"])


def _swaps_as_the_tuned_version(evaluate, hybrid_swap):
    for seed in range(101, 111):
        graph, rng = gc.generate("equipartite", 200, 0.04, seed), np.random.default_rng(seed)
        weights, edges = rng.uniform(0.1, 1, graph.n), edges_of(graph)
        old = evaluate(edges, weights, None, np.argsort(-weights))
        for stuck, partners in candidates(graph, old.order, vars(tuned.Params()))[:1]:
            new = hybrid_swap(edges, old, rng)
            moved = set(np.flatnonzero(new.weights != old.weights))
            assert any(moved == {stuck, partner} for partner in partners)
            assert np.array_equal(new.order, np.argsort(-new.weights))


def readings(page):
    shown = executed("readings").names
    outcome = shown["outcome"]
    with page.claims("the best trial colors about twice as many graphs as the textbook version"):
        gains = outcome["the best trial colors"] / outcome["the textbook version colors"]
        assert 1.75 < gains.min() < 2.25
    with page.claims("Changing one answer at a time did little"):
        for name in ("base reading", "coloring order", "learning rate 0.3"):
            lead = advantage(gc.load_runs("pilot-check"), name, "default")
            assert lead.low < 0 < lead.high
    race, final, strict, check = shown["rounds"].values()
    with page.claims("graphs that had no part in the choice"):
        seeds = [set(runs["graph_seed"]) for runs in (shown["tuning"], race, final, check)]
        assert sum(map(len, seeds)) == len(set.union(*seeds)) and min(map(min, seeds)) > 100
    with (
        page.claims("seven leading trials and variants of them"),
        page.claims("and the best three on"),
    ):
        assert len(sr(race)) == 7 and set(sr(race).nlargest(3).index) == set(final["solver"])
    _the_choices(page, final)
    _the_strict_choice(page, shown["tuning"], strict, final)
    hea = gc.load_runs("pilot-hea")
    length = sr(hea).idxmax().removeprefix("L = ")
    with page.claims("took the one with the most successes"):
        chosen = gc.load_grid("paper").using("hea").solvers[0].params.tabu_iterations
        assert length == f"{chosen:,}"
    page.says(
        f"meets up to {shown['tuning']['graph_seed'].nunique()} hard graphs",
        f"on {race['graph_key'].nunique()} fresh graphs, and the best three on "
        f"{final['graph_key'].nunique()} more",
        f"the most successes, {length}",
    )


def _ran_unchanged(name, chosen):
    for grid in ("tuned-check", "tuned-text"):
        assert gc.load_grid(grid).using(name).solvers[0].values == chosen


def _the_choices(page, final):
    params = {solver.name: solver.values for solver in gc.load_grid("tuned-final").solvers}
    winner = params[sr(final).idxmax()]
    within = params[sr(final)[[x for x in params if params[x]["start"] == "first"]].idxmax()]
    with page.claims("We kept the winner, the best that needs no departure"):
        _ran_unchanged(WITHIN, within)
        assert vars(tuned.Params()) == winner
    with page.claims("Its learning rates are 100 to 300 times smaller"):
        assert round(1 / winner["learning_rate"], -2) == 300
        assert round(1 / winner["learning_rate"] / winner["rate_ratio"], -2) == 100
    with page.claims("so its step sizes hardly change"):
        step_sizes_hardly_change()
    with page.claims("the same budget then buys over twice as many decodes"):
        assert 2 < decodes_for_an_evaluation() < 2.6
    with page.claims("starts as the paper says, but stretches it by not counting its swaps"):
        assert not within["count_swaps"]
    with page.claims("a weight that passes a bound bounces back"):
        assert (within["bounds"], within["fitness"]) == ("reflect", "conflicts")
        assert within["learning_rate"] < 0.1


def _the_strict_choice(page, tuning, race, final):
    with page.claims("as did the third search's best"):
        assert set(race["graph_key"]) == set(final["graph_key"])
        trials = tuning.query("search == 'swaps counted'").groupby("trial")["solved"].sum()
        assert {f"trial {trial}" for trial in trials.nlargest(3).index} < set(race["solver"])
    winner = gc.load_grid("tuned-strict").using(sr(race).idxmax()).solvers[0].values
    with page.claims("and the best that counts its swaps"):
        _ran_unchanged(STRICT, winner)
    textbook = gc.load_grid("paper").using("hsa-ea").solvers[0].values
    changed = {name for name in winner if winner[name] != textbook[name]}
    with page.claims("It has small learning rates and that bounce"):
        assert changed == {"learning_rate", "rate_ratio", "bounds", "random_ceiling"}
        assert winner["learning_rate"] * winner["rate_ratio"] < 0.2
    page.says(f"first weights from below {winner['random_ceiling']}")


def provenance(page):
    failed = only(runs_of(), "HSA-EA").query("n == 1000 and not solved")
    fast, slow = failed["cpu_seconds"].quantile([0.05, 0.95])  # of equal budgets
    with page.claims("speed varied by a factor of about two"):
        assert 1.5 < slow / fast < 2.5
    feedback_predictions(page)
    cutoff_check(page)
    first_test(page)
    _second_implementation(page)


def _second_implementation(page):
    shown = executed("provenance").names
    across, large, gaps = shown["across"], shown["large"], shown["gaps"]
    for name, runs in (("transition", across), ("large", large)):
        assert len(runs) == gc.load_grid(paths.DATA / f"plain/{name}.toml").size
    page.says(
        f"on {across['graph_key'].nunique()} fresh equi-partite graphs with n=500",
        f"The second test has {large['graph_key'].nunique()} graphs with n={one(large['n'])} "
        f"and p={one(large['p'])}",
    )
    with page.claims("Every interval includes 0"):
        assert ((gaps["low"] < 0) & (gaps["high"] > 0)).all()
    with page.claims("the textbook version's failure is no slip in our fast code"):
        assert large.query("method == 'HSA-EA'").groupby("version")["solved"].mean().max() < 0.1


def performance(page):
    measured, large = stored_json("benchmarks.json"), stored_json("dimacs/speeds.json")["large"]
    with page.claims("makes a decode about twenty times as slow"):
        steps = [x["value"] for x in measured["scaling"] if x["what"].startswith("time for a dec")]
        assert steps and all(15 <= step <= 25 for step in steps)
    costs = pd.DataFrame(measured["objective"]).groupby("what")[["ours", "theirs"]].sum()
    relative = costs["ours"] / costs["theirs"]
    with page.claims("In a batch, an evaluation costs about as much as one of HSA-EA's"):
        assert 0.8 < relative["in a batch of 100"] < 1.15
    with page.claims("A single vector costs more"):
        assert relative["a single vector"] > 1.2
    decoders, machine = pd.DataFrame(measured["decoders"]), measured["machine"]
    paired = decoders.pivot_table("ours", ["when", "graph"], "what")
    packages = ", ".join(f"{name} {version}" for name, version in machine["packages"].items())
    page.says(
        f"the noise {FMS_NOISE[3]} for three colors and {FMS_NOISE[5]} for five",
        f"measured it {len(paired)} times",
        f"takes {np.median(paired['hsa-ea-repaired'] / paired['hsa-ea']):.2f} times as long",
        f"first coloring after {large['first_seconds']:.1f} seconds",
        f"within {large['megabytes']:.0f} MB",
        f"an {machine['cpu']} with {machine['cores']} cores ({machine['system']}), "
        f"with Python {machine['python']} and {packages}.",
    )
