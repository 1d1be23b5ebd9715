"""The appendices."""

import numpy as np
import pandas as pd

import gc3core as gc
from gc3core import paths
from gc3core.generator import Recipe
from tests.book.in_process import executed
from tests.book.text.runs import one, only, papers_densities, public_graphs, stored_json


def tabucol(page):
    runs = gc.load_runs("gap-tabucol")
    rates = runs.pivot_table("solved", "p", ["variability", "solver"])
    at_dip, longer = rates[2].loc[0.009], rates[0]["longer tabus"].loc[0.009:]
    with page.claims("At Δ=2 the tabus are too short"):
        assert at_dip["default"] == rates[2]["default"].min() < 0.7
    with page.claims("ten times the budget does about as much"):
        assert at_dip.drop("default").min() > 0.9
    with page.claims("about where the paper has one"):
        assert 0.013 <= longer.idxmin() <= 0.016
        assert longer.iloc[[0, -1]].min() > longer.min() + 0.05
    pure = executed("tabucol").names["pure"]
    with page.claims("gives most of the largest class one color, but leaves the other two mixed"):
        assert pure.iloc[0, 2] > 0.75 > pure.iloc[0, :2].max()
    with page.claims("These runs have found the planted coloring"):
        assert pure.iloc[1].min() > 0.97
    even = runs.query("variability == 0 and p >= 0.011")
    default = only(even, "default")
    trapped, past = default.query("not solved"), default.query("p >= 0.017")
    still = only(even, "ten times the budget").query("not solved")
    with page.claims("end with a single conflict"):
        assert set(trapped["best_fitness"]) == {1}
    with page.claims("too rare to call a transition"):
        assert len(trapped) / 2 < len(still) <= len(trapped) < 0.02 * len(past)
    page.says(
        "on equi-partite graphs near p={}".format(*papers_densities("second transition")),
        f"at p=0.009 from {at_dip['default']:.2f} to {at_dip['longer tabus']:.2f}",
        f"second dip on equi-partite graphs, to {longer.min():.2f}",
        f"From p={trapped['p'].min()} on, {len(trapped)} of the default's {len(past)} runs",
        f"frees only {len(trapped) - len(still)} of them",
    )


def _fewest_colors(page, shown, fewest):
    needed = shown["needed"]
    with page.claims("Weighting needs the fewest colors on the geometric graph, and Tabucol on"):
        assert needed.loc["geometric"].rank()["weighting"] == 1
        assert needed.loc["random"].rank()["tabucol"] == 1
    reached = fewest["colors"] <= fewest["best_known"]
    proved = fewest["colors"] == fewest["lower_bound"]
    assert reached.equals(fewest["best_known_at"].notna())  # which the figure draws
    assert proved.equals(fewest["proved_at"].notna())
    assert not (fewest["lower_bound"] > fewest["best_known"]).any()
    unsettled = fewest[~proved & (fewest["colors"] != fewest["listed_optimum"])]
    theirs = unsettled[["coloringsolver_edges", "coloringsolver_vertices"]]
    with page.claims("It needs fewer colors than we do on none"):
        assert not (theirs.min(axis="columns") < unsettled["colors"]).any()
    assert unsettled["head_needs_fewer"].notna().all()
    beaten = sorted(unsettled.query("head_needs_fewer == True").index)
    page.says(f"HEAD needs fewer on {len(beaten)}: {', '.join(beaten[:-1])} and {beaten[-1]}.")
    missed = fewest[~reached]
    with page.claims("Our misses are mostly large random graphs, like those, and chessboards"):
        assert missed.index.str.match("DSJC|C2000|queen").mean() > 0.75
    below = fewest.query("colors < best_known")
    with page.claims("We are below the list only on flat1000_76_0"):
        assert list(below.index) == ["flat1000_76_0"]
    page.says(
        f"tests it on {len(fewest)} public graphs",
        f"number on {reached.sum()} of the {len(fewest)} graphs, and proves its coloring "
        f"optimal on {proved.sum()}.",
        f"on the {len(unsettled)} graphs where",
        f"coloringsolver ran on {len(theirs.dropna())} of them",
        f"DSatur already reaches it on {(fewest['dsatur'] <= fewest['best_known']).sum()}.",
        f"and more on {(theirs.min(axis='columns') > unsettled['colors']).sum()}.",
    )


def _threshold(page, shown):
    key, trials, published = shown["key"], shown["trials"], shown["published"]
    ours = trials.pivot_table("solved", key, "solver", "any")
    theirs = published.pivot_table("solved", key, "solver").reindex(ours.index) == 1
    longest = published.query("solver == 'FMS'")["seconds"].max()
    auto, fms, small = ours["auto"], ours["FMS"], ours.index.get_level_values("n") <= 1024
    times = trials.query("solved and n == 4096").pivot_table("cpu_seconds", key, "solver")
    slower = (times["FMS"] / times["auto"]).groupby("k").median()
    others = theirs[["annealing", "belief propagation", "rPI-GNN", "QuerySAT"]]
    counts = ours.groupby(["k", "n"]).sum()
    known = shown["colorable"].merge(trials[key].drop_duplicates()).groupby(["k", "n"]).size()
    checked = pd.read_csv(paths.DATA / "threshold/decided.csv")
    checked = checked.merge(published.query("solver == 'FMS'"))
    with page.claims("On large graphs `auto` is several times as fast as FMS"):
        ert = shown["expected"].query("n >= 4096").pivot_table("ert", ["k", "n"], "solver")
        assert (ert["FMS"].fillna(np.inf) > 3 * ert["auto"]).all()
    with page.claims("FMS colored none of the largest with five colors"):
        assert counts.index[counts["FMS"] == 0].tolist() == [(5, 16384)]
    with page.claims("at the lower mean degree FMS has the lower median time"):
        medians = trials.pivot_table("cpu_seconds", "m", "solver", "median").loc[[563, 1626]]
        assert (medians["FMS"] < medians["auto"]).all()
    with page.claims("on a machine that was busy at times"):
        assert trials.query("status == 'not_found'")["cpu_seconds"].min() < 9
    with page.claims("The published FMS colored exactly those"):
        assert checked["solved"].equals(checked["colorable"])
    with page.claims("Each solver had one run of 10 seconds"):
        assert len(trials) == ours.size and 9.9 < trials["cpu_seconds"].max() < 10.5
    degrees = (2 * trials["m"] / trials["n"]).round(2).groupby(trials["k"]).agg(["min", "max"])
    page.says(
        "{} and {} for three colors, and {} and {} for five".format(*degrees.to_numpy().flat),
        f"sample of {len(ours)} of",
        f"rests on {known.min()} to {known.max()} graphs",
        f"FMS takes {slower[3]:.0f} times as long with three colors, and {slower[5]:.0f} times",
        f"`auto` colors {auto.sum()} of the {len(ours)} graphs and FMS {fms.sum()}",
        f"up to {longest / 3600:.0f} hours for a graph, and then it colored {theirs['FMS'].sum()}",
        f"Of the {small.sum()} graphs with up to 1,024 vertices, `auto` colors {auto[small].sum()}",
        f"belief propagation and neural networks {others[small].sum().max()}.",
        f"decided {len(checked)} small ones, of which {checked['colorable'].sum()} are",
    )


def colors(page):
    shown, measured = executed("colors").names, stored_json("dimacs/speeds.json")
    fewest = public_graphs()
    _fewest_colors(page, shown, fewest)
    _threshold(page, shown)
    shifts = {}
    for kind in ("flat", "equipartite"):
        within, between = shown["shared_neighbors"](Recipe(kind, 1000, 0.5, 301, k=76))
        shifts[kind] = (within.mean() - between.mean()) / between.std()
    with page.claims("In the control they lean a little to the right instead"):
        assert 0 < shifts["equipartite"] < -shifts["flat"]
    with page.claims("flat-classes needed no repair"):
        assert [result.solved for result in shown["results"]] == [True, False]
        assert shown["results"][0].evaluations == 0
    told = pd.DataFrame.from_dict(measured["planted"], orient="index")
    with page.claims("runs found a coloring"):
        assert len(told) == 6 and (told["solved"] == 10).all()
    with page.claims("It too reaches the hidden number of classes on all six"):
        assert (fewest.loc[told.index, "colors"] == told["k"]).all()
    rates = shown["limits"].pivot_table("solved", "k", ["solver", "graphs"])
    ours, tabucol = rates["flat-classes"], rates["Tabucol"]
    with page.claims("At flatness 0, flat-classes colors every graph"):
        assert ours["flatness 0"].min() == 1 and tabucol.loc[62:88].max(axis=None) == 0
    with page.claims("From k=92 there is nothing to find"):
        assert tabucol.loc[92:].min(axis=None) > 0.5
    with page.claims("succeeds for some numbers of colors and fails for others"):
        assert not ours["flatness 1"].is_monotonic_decreasing
    with page.claims("it is of no use, and plain Tabucol does better"):
        loose = ["flatness 2", "equi-partite"]
        assert (ours[loose].mean() < tabucol[loose].mean()).all()
    hardest = fewest.loc["flat1000_76_0"]
    page.says(
        f"could find for it is {hardest['best_known']} colors",
        f"find the 76, in {np.median(told.loc['flat1000_76_0', 'seconds']):.1f} seconds",
        f"lie {-shifts['flat']:.1f} standard deviations",
        f"All {told['solved'].sum()} runs found a coloring, the slowest in "
        f"{told['seconds'].map(max).max():.1f} seconds",
        f"the 76 after {hardest['found_at']:.1f} seconds",
        f"on an {measured['cpu']},",
        f"share of {shown['limits']['graph_seed'].nunique()} fresh graphs",
        f"with n={one(shown['limits']['n'])} and p={one(shown['limits']['p'])}",
    )
