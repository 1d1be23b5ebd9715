"""The chapters that repeat the paper's experiments."""

import pandas as pd

import gc3core as gc
from gc3core.analysis import advantage
from gc3core.generator import Recipe
from studies.detection import explained_share
from tests.book.in_process import executed
from tests.book.text.runs import (
    COUNTED,
    FIVE,
    FOUR,
    STRICT,
    TUNED,
    WITHIN,
    is_level,
    only,
    papers_best_error_rate,
    papers_densities,
    papers_value,
    runs_of,
    sr,
    usual,
    with_tuned,
)

ORDINARY = ["uniform", "equi-partite"]


def beside_tuned_hea(n):
    """For each family, the tuned HSA-EA's lead over the tuned HEA."""
    both = pd.concat([only(usual(n), TUNED), only(runs_of("small"), "tuned HEA")])
    families = both.query(f"n == {n} and variability == 0").groupby("family")
    return {family: advantage(own, TUNED, "tuned HEA") for family, own in families}


def leads_by_family(runs, first, second):
    return {family: advantage(own, first, second) for family, own in runs.groupby("family")}


def phase_transition_500(page):
    small = only(usual(500), *FIVE)
    rates = small.pivot_table("solved", ["family", "p"], "solver")
    with page.claims("every algorithm has its worst density inside the shaded band"):
        for family in [*ORDINARY, "flat"]:
            assert rates.loc[family].idxmin().between(0.014, 0.016).all()
    with page.claims("the tuned HSA-EA dips least"), page.claims("SAW-EA falls furthest"):
        for family in ORDINARY:
            lowest = rates.loc[family].min()
            assert (lowest.idxmax(), lowest.idxmin()) == (TUNED, "SAW-EA")
    with page.claims("at p=0.015 few runs succeed"):
        assert rates.loc["flat", 0.015].max() < 0.15
    with page.claims("the tuned HSA-EA is the best and SAW-EA the worst, in every family"):
        means = rates.groupby("family").mean()
        assert set(means.idxmax(axis="columns")) == {TUNED}
        assert set(means.idxmin(axis="columns")) == {"SAW-EA"}
    with page.claims("on uniform graphs only narrowly"):
        assert leads_by_family(small, TUNED, "HEA")["uniform"].value < 0.02
    with page.claims("a tuned HEA is level with it on these graphs, and ahead on uniform ones"):
        leads = beside_tuned_hea(500)
        assert is_level(leads["equi-partite"]) and leads["uniform"].high < 0
    with page.claims("textbook version is level with the usual HEA, and behind it on flat graphs"):
        leads = leads_by_family(small, "HSA-EA", "HEA")
        assert all(is_level(leads[family]) for family in ORDINARY) and leads["flat"].high < 0
    with page.claims("HSA-EA and HEA need almost nothing"):
        assert only(small, TUNED, "HSA-EA", "HEA").query("p == 0.008")["evaluations"].mean() < 5
    theirs = papers_value("sr", "solver == 'SAW-EA' and family == 'equi-partite'")
    page.says(
        f"the paper has {theirs}",
        f"to {rates.loc[('equi-partite', 0.014), 'SAW-EA']:.2f} on equi-partite graphs",
        f"is above HEA's by {leads_by_family(small, TUNED, 'HEA')['equi-partite']:.3f}",
    )


def phase_transition(page):
    large = only(usual(1000), *FIVE)
    rates = large.pivot_table("solved", ["family", "p"], "solver")
    with page.claims("at p=0.007, few runs succeed in any family"):
        assert rates.xs(0.007, level="p").max().max() < 0.15
    with page.claims("The valleys are deeper than for n=500"):
        smaller = only(usual(500), *FIVE).pivot_table("solved", ["family", "p"], "solver")
        lowest = [x.groupby("family").min().mean(axis="columns") for x in (rates, smaller)]
        assert (lowest[0] < lowest[1]).all()
    with page.claims("the tuned HSA-EA enters the valley last, and climbs out a little after HEA"):
        for family in ORDINARY:
            assert rates.loc[family, 0.0065].idxmax() == TUNED
            recovered = (rates.loc[family].loc[0.007:] > 0.5).idxmax()
            assert 0 < recovered[TUNED] - recovered["HEA"] < 0.0011
    with page.claims("The textbook version climbs out far later"):
        assert recovered["HSA-EA"] - recovered["HEA"] > 0.002
    with page.claims("On flat graphs both versions are far behind Tabucol and HEA"):
        flat = sr(large.query("kind == 'flat'"))
        assert flat[[TUNED, "HSA-EA"]].max() < flat[["Tabucol", "HEA"]].min() - 0.15
    with page.claims("Ours colored every graph there in every run"):
        assert only(large, "Tabucol").query("p >= 0.0125")["solved"].all()
    _costs(page, large)
    _best_result(page, large.query("kind == 'equipartite'"))
    _low_start(page)
    window = large.query("kind == 'flat' and 0.007 <= p <= 0.0085")["solved"]
    with page.claims("p from 0.007 to 0.0085 defeats all"):
        assert window.mean() < 0.005
    at = rates.loc["equi-partite", 0.009]
    theirs = papers_value("sr", "solver == 'HSA-EA' and family == 'uniform' and p == 0.007")
    with page.claims(f"mostly from one easy graph, and the paper's {theirs}"):
        peak = only(large, TUNED).query("kind == 'uniform' and p == 0.007")
        assert peak.query("solved")["graph_seed"].value_counts(normalize=True).max() > 0.5
    page.says(
        f"HSA-EA has {rates.loc[('uniform', 0.007), TUNED]:.2f} there",
        f"at p=0.009, it succeeds in {at['HSA-EA']:.0%} of its runs, the tuned version in "
        f"{at[TUNED]:.0%}, and HEA in {at['HEA']:.0%}",
        "Tabucol dip a second time, near p={}".format(*papers_densities("second transition")),
        "a jump in Tabucol's cost at p={}".format(*papers_densities("jumps up")),
        f"{window.sum()} of our {len(window):,} runs succeed",
    )


def _costs(page, large):
    cost = large[large["solved"]].pivot_table("evaluations", ["p", "family"], "solver")
    with page.claims("the textbook version needs tens of thousands of decodes up to p=0.012"):
        assert cost.loc[0.012, "HSA-EA"].min() > 20_000
    with page.claims("the cost of Tabucol and HEA soon falls to a few thousand steps"):
        assert cost.loc[0.012, ["Tabucol", "HEA"]].max().max() < 10_000
    with page.claims("The tuned HSA-EA's follows later, except on flat graphs"):
        tuned = cost.loc[0.012, TUNED]
        assert tuned[ORDINARY].max() < 10_000 < tuned["flat"]
    with page.claims("We see neither"):
        assert cost.loc[(0.013, "uniform"), "Tabucol"] < cost.loc[(0.012, "uniform"), "Tabucol"]
        assert cost.loc[0.013, "flat"].idxmin() not in (TUNED, "HSA-EA")


def _best_result(page, even):
    shown = executed("phase_transition").names
    errors = shown["fair"]["er"]
    counted = errors["tuned, swaps counted"]
    with page.claims("which is measurably more"):
        assert shown["fair"]["low"][TUNED] > papers_best_error_rate()
    with page.claims("only level with Tabucol and HEA"):
        assert all(is_level(advantage(even, TUNED, rival)) for rival in ("Tabucol", "HEA"))
    closer = pd.concat([shown["even"], only(even, "SAW-EA", "HEA")])
    with page.claims(f"swaps raises its error rate to {counted:.2f}, behind HEA"):
        assert advantage(closer, "tuned, swaps counted", "HEA").high < 0
    for name in COUNTED:
        with page.claims(f"it has {errors[name]:.2f}, like the strict reading and SAW-EA"):
            assert is_level(advantage(closer, name, "SAW-EA"))
    smaller = pd.concat([shown["entrants"].query("n == 500"), only(usual(500), "HEA")])
    theirs = papers_value("er", "n == 500")
    with page.claims(f"these readings are level with HEA, and near the paper's {theirs}"):
        for name in [WITHIN, *COUNTED]:
            assert is_level(advantage(smaller, name, "HEA"))
            assert abs(shown["fair"]["n=500"][name] - theirs) < 0.015
    with page.claims("with tuned tabus, HEA is ahead of the tuned version"):
        assert beside_tuned_hea(1000)["equi-partite"].high < 0
    page.says(
        f"the paper has an error rate of {papers_best_error_rate()} for HSA-EA",
        f"Our tuned version has {1 - sr(even)[TUNED]:.2f}",
        f"the paper's start, also has {errors[WITHIN]:.2f}",
        f"HEA is ahead of the tuned version, at {errors['tuned HEA']:.2f}",
    )


def _low_start(page):
    (solver,) = gc.load_grid("tuned-low").solvers
    (strict,) = gc.load_grid("tuned-text").using(STRICT).solvers
    (tuned,) = gc.load_grid("tuned").solvers
    with page.claims("gives the tuned version the strict reading's start and bounds"):
        taken = {name: strict.values[name] for name in ("start", "random_ceiling", "bounds")}
        assert solver.values == tuned.values | taken
    runs = pd.concat([runs_of("tuned-low").query("n == 1000"), usual(1000)])
    even, flat = runs.query("kind == 'equipartite'"), runs.query("kind == 'flat'")
    error = 1 - sr(flat)[solver.name]
    with page.claims(
        f"It is worse on equi-partite graphs, and better on flat ones, at {error:.2f}"
    ):
        assert advantage(even, solver.name, TUNED).high < 0
        assert advantage(flat, solver.name, TUNED).low > 0
    with page.claims("That is still far behind HEA"):
        assert advantage(flat, solver.name, "HEA").high < -0.1


def dsatur(page):
    runs = only(usual(), TUNED, "HSA-EA", "ModDSat", "BkDSat")
    sizes = dict(list(runs.groupby("n")))
    leads = {n: advantage(own, TUNED, "BkDSat") for n, own in sizes.items()}
    with page.claims("The tuned HSA-EA succeeds more often than BkDSat"):
        assert all(lead.low > 0 for lead in leads.values())
    with page.claims("The textbook version is behind BkDSat at both sizes"):
        assert all(advantage(own, "HSA-EA", "BkDSat").high < 0 for own in sizes.values())
    with page.claims("Both versions beat ModDSat"):
        assert all(advantage(runs, version, "ModDSat").low > 0 for version in (TUNED, "HSA-EA"))
    with page.claims("it colors every flat graph above p=0.012 in every run"):
        assert only(usual(1000), "BkDSat").query("kind == 'flat' and p > 0.012")["solved"].all()
    rates = runs.pivot_table("solved", ["solver", "n", "family"], "p")
    with page.claims("does fail in the transition. But it recovers on denser graphs"):
        assert rates.loc[("ModDSat", 500), 0.015].max() < 0.02
        assert rates.loc[("ModDSat", 500), 0.028].min() > 0.95
    with page.claims("climbs out of the valley before the textbook HSA-EA does"):
        assert (rates.loc[("BkDSat", 1000), 0.0095] >= rates.loc[("HSA-EA", 1000), 0.0095]).all()
    spikes = [
        rates.loc[("ModDSat", 500, "flat"), [0.017, 0.018, 0.019]].idxmax(),
        rates.loc[("ModDSat", 1000, "flat"), [0.0115, 0.012, 0.0125]].idxmax(),
    ]
    brief = runs.assign(solved=runs["solved"] & (runs["evaluations"] <= runs["n"]))
    with page.claims("With the shipped runs, the textbook version does not"):
        assert all(advantage(own, "ModDSat", "HSA-EA").low > 0 for _, own in brief.groupby("n"))
    with page.claims("The tuned one, which starts from the degrees, does"):
        assert all(advantage(own, TUNED, "ModDSat").low > 0 for _, own in brief.groupby("n"))
    seconds = runs.groupby("solver")["cpu_seconds"].mean()
    caps = runs_of("uneven-caps").groupby("p")["solved"].agg(["sum", "size"])
    with page.claims("whose cap differs between the classes at just those densities"):
        assert caps["sum"][0.012] > 5 * caps["sum"].drop(0.012).max()
    page.says(
        f"On {caps['size'][0.012]} fresh graphs each, ModDSat colors {caps['sum'][0.012]} at "
        f"p=0.012, and {caps['sum'][0.0121]} at p=0.0121",
        f"the spikes at p={spikes[0]} (n=500) and p={spikes[1]} (n=1000)",
        f"succeeds in {sr(usual(500).query('p >= 0.012'))['ModDSat']:.0%} of the runs",
        f"by {leads[500]:.2f} for n=500 and {leads[1000]:.2f} for n=1000",
        f"takes about {round(seconds[TUNED] / seconds['BkDSat'], -1):.0f} times as long",
    )


def structure(page):
    big = only(usual(1000), *FIVE)
    versions = [TUNED, "HSA-EA"]
    size = 1 - only(usual(), *FIVE).pivot_table("solved", "solver", "n")
    growth = size[1000] / size[500]
    with page.claims("Doubling the size about doubles the rivals' error rates"):
        assert growth.drop(versions).between(1.7, 2.4).all()
    with page.claims("multiplies that of either HSA-EA by more than four"):
        assert growth[versions].min() > 4
    kinds = 1 - big.pivot_table("solved", "solver", "family")
    with page.claims("Uniform and equi-partite graphs behave alike"):
        assert (kinds["uniform"] - kinds["equi-partite"]).abs().max() < 0.04
    with page.claims("flat graphs are harder for every algorithm"):
        assert set(kinds.idxmax(axis="columns")) == {"flat"}
    with page.claims("They cost the tuned HSA-EA most"):
        assert (kinds["flat"] - kinds["equi-partite"]).idxmax() == TUNED
    peak = big.query("p == 0.007")
    with page.claims("the differences are within chance"):
        assert all(is_level(advantage(peak, a, b)) for a in FIVE for b in FIVE if a != b)
    with page.claims("At p=0.0065, both versions fail less often than HEA"):
        assert all(advantage(big.query("p == 0.0065"), x, "HEA").low > 0 for x in versions)
    with page.claims("and from p=0.008 on more often"):
        assert all(advantage(big.query("0.008 <= p <= 0.009"), x, "HEA").high < 0 for x in versions)
    with (
        page.claims("if the grid stops at p=0.007"),
        page.claims("the tuned HSA-EA is then the best"),
    ):
        assert sr(big.query("p <= 0.007")).idxmax() == TUNED
    uniform = only(with_tuned(), *FIVE).query("n == 1000 and kind == 'uniform'")
    delta = 1 - uniform.pivot_table("solved", "solver", "variability")
    with page.claims("all but Tabucol hardly ever fail"):
        assert delta[2].drop("Tabucol").max() < 0.02
    with page.claims("so the degrees give the classes away in part"):
        for variability, low, high in [(0, 0, 0.02), (1, 0.05, 1), (2, 0.05, 1)]:
            graph, classes = Recipe("uniform", 1000, 0.008, 101, variability).plant()
            assert low < explained_share(graph.degrees, classes) < high
    stuck = only(uniform, "Tabucol").query("variability == 2 and not solved")
    page.says(
        f"the paper's HSA-EA has {papers_value('er', 'n == 500')}, between our tuned version's "
        f"{size.loc[TUNED, 500]:.2f} and the textbook version's {size.loc['HSA-EA', 500]:.2f}",
        "rises from {:.2f} to {:.2f}".format(*kinds.loc[TUNED, ["equi-partite", "flat"]]),
        "ranks the four at p={}".format(*papers_densities("p=0.007, HSA-EA beats HEA")),
        f"at least {int(100 * (1 - sr(peak).max()))}% of the time",
        f"still fails in {delta.loc['Tabucol', 2]:.0%} of its runs",
        f"only {stuck['best_fitness'].median():.0f} conflicts left",
    )


def paper_figures(page):
    names = executed("paper_figures").names
    page.says(f"any of its {names['panels']['figure'].nunique()} figures")
    with page.claims("Our peaks of cost also lie in its range, at p from 0.014 to 0.016"):
        flat = only(usual(500), *FOUR).query("kind == 'flat' and solved")
        assert flat.pivot_table("evaluations", "p", "solver").idxmax().between(0.014, 0.016).all()
    with page.claims("The statements about ModDSat pool the three families"):
        said = next(iter(names["columns"].values()))
        figures = said[said["says"].str.contains("ModDSat colors")].groupby("number")["figure"]
        assert set(figures.agg(" ".join)) == {"14 15 16", "17 18 19"}
    with page.claims("from p=0.0105 on, each succeeds in over 99% of its runs at every density"):
        flat = only(usual(1000), "Tabucol", "HEA").query("kind == 'flat' and p >= 0.0105")
        assert sr(flat, ["solver", "p"]).min() > 0.99
    backtracking = only(usual(1000), "BkDSat").query("kind != 'flat'")
    with page.claims("with p from 0.0095 to 0.012"):
        inside = backtracking.query("0.0095 <= p <= 0.012")["solved"].mean()
    page.says(f"Ours succeeds in {inside:.0%} of its runs in that range")
    with page.claims("in over 99% above it"):
        assert backtracking.query("p > 0.012")["solved"].mean() > 0.99


def verdicts(page):
    scan = gc.load_runs("scan")
    findings = executed("verdicts").names["findings"]
    statements = findings.pivot_table("verdict", ["question", "says"], "version", "first")
    totals = statements.apply(pd.Series.value_counts)

    def on(words, versions=(TUNED, "HSA-EA")):
        chosen = statements.index.get_level_values("says").str.contains(words)
        return set(statements.loc[chosen, list(versions)].to_numpy().flat)

    with page.claims("runs succeeded"):
        assert scan["solved"].all()
    with page.claims("The tuned version also has fewer runs"):
        assert len(runs_of("tuned")) < len(only(runs_of(), "HSA-EA"))
    with page.claims("Where the paper says, though we find no second transition"):
        assert on("second transition") == {"fails"}
        assert (statements.loc["transition"] != "holds").sum().tolist() == [1, 1]
    with page.claims("Size, flatness and equal classes, as the paper says"):
        assert on("Larger graphs|Flat graphs are harder|Δ=1 is easier") == {"holds"}
    with page.claims("The tuned version is the best for n=500"):
        assert on("n=500, HSA-EA is the best of the four", [TUNED]) == {"holds"}
    with page.claims("For n=1000 it is level with HEA, except on flat graphs"):
        leads = leads_by_family(usual(1000), TUNED, "HEA")
        assert all(is_level(leads[family]) for family in ORDINARY) and leads["flat"].high < 0
    with page.claims("it fails the claim of the paper's abstract for that size"):
        assert on("n=1000, HSA-EA is comparable") == {"fails"}
    with page.claims("The textbook version is the worst of the four there"):
        assert sr(only(usual(1000), *FOUR)).idxmin() == "HSA-EA"
    with page.claims("HEA first, Tabucol close behind, then SAW-EA"):
        assert on("n=1000, (?:HEA is the best|Tabucol beats)|n=500, Tabucol and HEA") == {"holds"}
    with page.claims("ours are far stronger than the paper's"):
        assert on("DSat colors no") == {"fails"}
    with page.claims("HEA is cheap, as reported, but not always the cheapest"):
        assert on("HEA has a lower AES", ["HSA-EA"]) == {"holds"}
        assert on("lowest AES on uniform graphs above") == {"fails"}
    with page.claims("The textbook HSA-EA is dearer than reported"):
        assert on("HSA-EA never|HSA-EA has the low") == {"fails"}
    with page.claims("is cheaper than HEA on equi-partite graphs"):
        assert on("HEA has a lower AES", [TUNED]) == {"fails"}
    page.says(
        f"densities up to p={scan['p'].max()}",
        f"into {len(statements)} single statements",
        "tuned version, {holds} statements hold and {fails} fail".format(**totals[TUNED]),
        "textbook version, {holds} hold and {fails} fail".format(**totals["HSA-EA"]),
        f"All {len(scan):,} runs succeeded",
    )
