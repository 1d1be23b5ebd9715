"""The chapter on the valley."""

import numpy as np
import pandas as pd

import gc3core as gc
from gc3core import paths
from gc3core.analysis import signal_ratio
from gc3core.generator import Recipe
from studies import heredity
from studies.detection import detect
from tests.book.in_process import executed
from tests.book.text.runs import only, runs_of, sr


def valley(page):
    shown = executed("valley").names
    with page.claims("The bottom of the valley lies at the colorability threshold"):
        rates = only(shown["even"], "HEA").pivot_table("solved", "pn", "n")
        assert set(rates.idxmin()) == {7}
    page.says(f"averages {_agreement(5.5):.2f} at $pn = 5.5$, and {_agreement(8):.2f} at 8")
    with page.claims("the colorings that we find are still accidental ones"):
        assert _agreement(7, "flat", part="walk") < 0.2
    with page.claims("bp-walk still finds the planted coloring there"):
        assert _agreement(8, "flat") > 0.9
    _formulas(page, shown)
    _onset(page, shown)
    _accounts(page, shown)
    _hard_or_slow(page, shown)


def _agreement(pn, kind="equipartite", **params):
    agreements = []
    for seed in range(881, 891):
        graph, classes = Recipe(kind, 1000, pn / 1000, seed).plant()
        result = gc.solve(graph, "bp-walk", budget=50_000_000, params=params)
        if result.solved:
            agreements.append(heredity.agreement(np.asarray(result.coloring, int), classes))
    assert len(agreements) > 5
    return np.mean(agreements)


def _formulas(page, shown):
    graph, classes = Recipe("flat", shown["vertices"], 10 / shown["vertices"], 101).plant()
    with page.claims("`signal_ratio` computes both"):
        assert np.isclose(shown["plain"], signal_ratio(graph, classes))
        assert np.isclose(shown["with_degrees"], signal_ratio(graph, classes, True))
    matrix = shown["matrix"]
    page.says(
        f"c = {shown['c']:.2f} and b = {matrix[1, 1] + 1:.3f}, so λ = "
        f"{np.linalg.eigvals(matrix).real.min():.3f}, and the ratio is {shown['plain']:.2f}",
        f"Without the cap it would be {10 * 2 / 3 / 4:.2f}",
    )
    with page.claims("without their weights, the faint hints find nothing"):
        large = Recipe("flat", 100_000, 10 / 100_000, 811).plant()
        assert detect(*large) < 0.01 and detect(*large, known_degrees=True) > 0.05
    ratios = shown["ratios"]
    with page.claims("each ratio passes 1"):
        assert list((ratios > 1).idxmax().round(1)) == [12.1, 9.1]
    with page.claims("both ratios are below 1"):
        for pn in (7, 8, 8.9):
            planted = Recipe("flat", 20_000, pn / 20_000, 101).plant()
            assert max(signal_ratio(*planted), signal_ratio(*planted, True)) < 0.9


def _onset(page, shown):
    usual, onset = shown["usual"], shown["onset"]
    largest = usual.query("n == 100_000")
    ours = largest.query("method == 'flat-beliefs' and pn > 9")
    others = largest.query("method != 'flat-beliefs'")
    ranges = ("pn < 12", "pn > 12 and pn != 14.9", "pn == 14.9")
    below, above, dip = (others.query(where)["solved"] for where in ranges)
    with page.claims("At $pn = 14.9$ the plain ratio dips to about 1 again"):
        assert abs(shown["ratios"]["plain"].loc[14.8:15].item() - 1) < 0.05
    with page.claims("only flat-beliefs succeeds as soon as the ratio with degrees passes 1"):
        assert ours["solved"].all() and not below.any()
        assert not usual.query("pn < 9")["solved"].any()
    with page.claims("the three that count conflicts start at $pn = 9$ too"):
        rates = sr(usual.query("n == 1000 and pn == 9.1"), "method")
        assert rates[["Tabucol", "walk", "annealing"]].min() > 0.5
    with page.claims("Each had its main setting tuned on pilot graphs"):
        pilot = pd.read_csv(paths.DATA / "signal/onset_pilot.csv")
        colored = pilot.groupby(["method", "setting"])["solved"].sum()
        for method, setting in set(zip(onset["method"], onset["setting"], strict=True)):
            assert colored[method, setting] == colored[method].max()
        assert not pilot["graph_seed"].isin(onset["graph_seed"]).any()
    annealed = onset.query("method == 'annealing' and pn == 10")
    efforts = annealed.groupby(["n", "effort"])["solved"].sum()
    with page.claims("though it still fails on the largest"):
        assert efforts[100_000, 30_000] == efforts[10_000].iloc[0] == 0
    with page.claims("and mostly succeed above it"), page.claims("their successes dip with it"):
        assert dip.mean() < 0.25 < 0.75 < above.mean()
    page.says(
        f"all {len(ours)} graphs above $pn = 9$",
        f"in {below.sum()} of {len(below)} runs below 12",
        f"annealing color {efforts[10_000].iloc[1]} of 5 graphs",
        "of {}, {} and {} graphs".format(*usual.groupby("n")["graph_seed"].nunique()),
    )


def _accounts(page, shown):
    plan, numbers, agreements = shown["plan"], shown["numbers"], shown["agreements"]

    def scores(method, cutoff):
        return (numbers > 1).eq(agreements[method] > cutoff, axis="index").sum()

    with page.claims("untried cases on which they disagree"):
        assert set((numbers > 1).sum(axis="columns")) == {1, 2}
    with page.claims("The ratio with degrees predicts flat-beliefs in all"):
        assert scores("flat-beliefs", plan["found_above"])["with degrees"] == len(numbers)
    with page.claims("The plain ratio predicts it best as things stand"):
        assert scores("spectral", plan["found_above"]).idxmax() == "plain"
    with page.claims("with a cutoff of 0.05 the ratio with degrees does"):
        assert scores("spectral", 0.05).idxmax() == "with degrees"
    found = (agreements["flat-beliefs"] > plan["found_above"]).value_counts()
    page.says(
        f"We chose {len(numbers)} untried",
        f"exceeds {plan['found_above']} on most of {len(plan['seeds']['predictions'])} graphs",
        f"in all {len(numbers)} cases, where a constant answer scores {found.max()}",
    )


def _hard_or_slow(page, shown):
    widths = shown["widths"].pivot_table("width", ["solver", "budget"], "n")
    full = widths.xs(300_000, level="budget")
    with page.claims("Every valley widens with n"):
        assert ((full[500] < full[1000]) & (full[1000] < full[2000])).all()
    with page.claims("most are still narrowing at the largest budget"):
        assert (widths.xs(100_000, level="budget") > full).mean(axis=None) > 0.5
    wide = runs_of("valley-wide")
    with page.claims("they end at pn=14"):
        assert sr(only(wide, "HSA-EA"), "p").iloc[-1] < 1
    page.says(f"with {wide['graph_seed'].nunique()} graphs for each density")
    patient = shown["patient"]
    even = patient.query("kind == 'equipartite'").groupby("solver")["solved"]
    hard = patient.query("kind == 'flat' and pn >= 7.5")
    flat = hard.groupby("solver")["solved"]
    with page.claims("the equi-partite valley is only slow"):
        assert even.all().any()
    with page.claims("and the others none"):
        assert not flat.any().drop("tuned Tabucol").any()
    page.says(
        f"on {patient['graph_seed'].nunique()} fresh graphs with n=1000",
        f"flat graphs from $pn = {hard['pn'].min()}$ to {hard['pn'].max()} stay hard",
        f"from {even.sum()['HEA']} to {even.sum()['tuned HEA']} of its {even.size()['HEA']} graphs",
        f"Tabucol colors {flat.sum()['tuned Tabucol']} of {flat.size()['tuned Tabucol']}",
    )
