"""The chapters that repeat the paper's experiments."""

from scikit_posthocs import posthoc_conover_friedman

import gc3core as gc
from gc3core.analysis import (
    advantage,
    common_depth,
    failures_about,
    friedman,
    sign_tests,
)
from gc3core.generator import Recipe
from studies.detection import explained_share
from tests.book.in_process import executed
from tests.book.sharing import judge
from tests.book.text.runs import (
    FOUR,
    only,
    papers_best_error_rate,
    papers_densities,
    papers_value,
    runs_of,
    sr,
    usual,
)

ORDINARY = ["uniform", "equi-partite"]


def phase_transition_500(page):
    small = only(usual(500), *FOUR)
    rates = small.pivot_table("solved", ["family", "p"], "solver")
    with page.claims("every algorithm has its worst density inside the shaded band"):
        for family in [*ORDINARY, "flat"]:
            assert rates.loc[family].idxmin().between(0.014, 0.016).all()
    with page.claims("still succeed in about half of their runs there"):
        for family in ORDINARY:
            assert rates.loc[family].min().drop("SAW-EA").between(0.4, 0.65).all()
    with page.claims("at p=0.015 next to no run succeeds"):
        assert rates.loc["flat", 0.015].max() < 0.03
    with page.claims("SAW-EA is the worst in every family"):
        assert set(rates.groupby("family").mean().idxmin(axis="columns")) == {"SAW-EA"}
    leads = {family: advantage(own, "HSA-EA", "HEA") for family, own in small.groupby("family")}
    with page.claims("HSA-EA is level with HEA on uniform and equi-partite graphs"):
        assert all(leads[family].low < 0 < leads[family].high for family in ORDINARY)
    with page.claims("On flat graphs it is behind Tabucol and HEA"):
        assert leads["flat"].high < 0
        assert advantage(small.query("kind == 'flat'"), "HSA-EA", "Tabucol").high < 0
    with page.claims("HSA-EA and HEA need almost nothing"):
        assert only(small, "HSA-EA", "HEA").query("p == 0.008")["evaluations"].mean() < 5
    theirs = papers_value("sr", "solver == 'SAW-EA' and family == 'equi-partite'")
    page.says(
        f"the paper has {theirs}",
        f"to {rates.loc[('equi-partite', 0.014), 'SAW-EA']:.2f} on equi-partite graphs",
        f"differs from HEA's by {leads['equi-partite']:+.3f}",
    )


def phase_transition(page):
    large = only(usual(1000), *FOUR)
    rates = large.pivot_table("solved", ["family", "p"], "solver")
    even = rates.loc["equi-partite"]
    with page.claims("at p=0.007, hardly any run succeeds in any family"):
        assert rates.xs(0.007, level="p").max().max() < 0.12
    with page.claims("The valleys are deeper than for n=500"):
        smaller = only(usual(500), *FOUR).pivot_table("solved", ["family", "p"], "solver")
        lowest = [x.groupby("family").min().mean(axis="columns") for x in (rates, smaller)]
        assert (lowest[0] < lowest[1]).all()
    with page.claims("Only on the sparse side of the valley does it keep up"):
        assert even.loc[0.0065].idxmax() == "HSA-EA"
    with page.claims("On uniform graphs it is even the best there"):
        for rival in FOUR[1:]:
            assert (
                advantage(large.query("kind == 'uniform' and p < 0.007"), "HSA-EA", rival).low > 0
            )
    with page.claims("does not fully recover until about p=0.012"):
        assert even.loc[0.011, "HSA-EA"] < 0.9 < even.loc[0.012, "HSA-EA"]
    with page.claims("Ours colored every graph there in every run"):
        assert only(large, "Tabucol").query("p >= 0.0125")["solved"].all()
    with page.claims("HSA-EA has the highest error rate in every family"):
        assert set(rates.groupby("family").mean().idxmin(axis="columns")) == {"HSA-EA"}
    cost = large[large["solved"]].pivot_table("evaluations", ["p", "family"], "solver")
    with page.claims("HSA-EA needs tens of thousands of decodes up to p=0.012"):
        assert cost.loc[0.012, "HSA-EA"].min() > 20_000
    with page.claims("the cost of Tabucol and HEA soon falls to a few thousand steps"):
        assert cost.loc[0.012, ["Tabucol", "HEA"]].max().max() < 10_000
    with page.claims("We see neither"):
        assert cost.loc[(0.013, "uniform"), "Tabucol"] < cost.loc[(0.012, "uniform"), "Tabucol"]
        assert cost.loc[0.013, "flat"].idxmin() != "HSA-EA"
    window = large.query("kind == 'flat' and 0.007 <= p <= 0.0085")["solved"]
    with page.claims("p from 0.007 to 0.0085 defeats all four"):
        assert window.mean() < 0.005
    at = even.loc[0.009]
    page.says(
        f"at p=0.009, HEA succeeds in {at['HEA']:.0%} of its runs, Tabucol in {at['Tabucol']:.0%} "
        f"and SAW-EA in {at['SAW-EA']:.0%}",
        f"the paper has {papers_best_error_rate()}",
        "Tabucol dip a second time, near p={}".format(*papers_densities("second transition")),
        "a jump in Tabucol's cost at p={}".format(*papers_densities("jumps up")),
        f"in the paper, succeeds in {at['HSA-EA']:.0%}",
        f"{window.sum()} of our {len(window):,} runs succeed",
        f"graphs it is {1 - even['HSA-EA'].mean():.2f}",
        f"HEA's by {advantage(large[large['kind'] == 'equipartite'], 'HSA-EA', 'HEA'):+.2f}",
    )


def dsatur(page):
    three = only(usual(), "HSA-EA", "ModDSat", "BkDSat")
    leads = {n: advantage(own, "BkDSat", "HSA-EA") for n, own in three.groupby("n")}
    with page.claims("BkDSat has the higher success rate at both sizes"):
        assert all(lead.low > 0 for lead in leads.values())
    with page.claims("HSA-EA does beat ModDSat"):
        assert advantage(three, "HSA-EA", "ModDSat").low > 0
    with page.claims("it colors every flat graph above p=0.012 in every run"):
        assert only(usual(1000), "BkDSat").query("kind == 'flat' and p > 0.012")["solved"].all()
    rates = three.pivot_table("solved", ["solver", "n", "family"], "p")
    with page.claims("does fail in the transition. But it recovers on denser graphs"):
        assert rates.loc[("ModDSat", 500), 0.015].max() < 0.02
        assert rates.loc[("ModDSat", 500), 0.028].min() > 0.95
    with page.claims("climbs out of the valley before HSA-EA does"):
        assert (rates.loc[("BkDSat", 1000), 0.0095] >= rates.loc[("HSA-EA", 1000), 0.0095]).all()
    spikes = [
        rates.loc[("ModDSat", 500, "flat"), [0.017, 0.018, 0.019]].idxmax(),
        rates.loc[("ModDSat", 1000, "flat"), [0.0115, 0.012, 0.0125]].idxmax(),
    ]
    brief = three.assign(solved=three["solved"] & (three["evaluations"] <= three["n"]))
    with page.claims("With the shipped runs it does not"):
        assert all(advantage(own, "ModDSat", "HSA-EA").low > 0 for _, own in brief.groupby("n"))
    seconds = three.groupby("solver")["cpu_seconds"].mean()
    everywhere = 1 - sr(runs_of().query("n == 1000"))
    caps = runs_of("uneven-caps").groupby("p")["solved"].agg(["sum", "size"])
    with page.claims("whose cap differs between the classes at just those densities"):
        assert caps["sum"][0.012] > 5 * caps["sum"].drop(0.012).max()
    page.says(
        f"On {caps['size'][0.012]} fresh graphs each, ModDSat colors {caps['sum'][0.012]} at "
        f"p=0.012, and {caps['sum'][0.0121]} at p=0.0121",
        f"the spikes at p={spikes[0]} (n=500) and p={spikes[1]} (n=1000)",
        f"succeeds in {sr(usual(500).query('p >= 0.012'))['ModDSat']:.0%} of the runs",
        f"is {leads[500]:+.2f} for n=500 and {leads[1000]:+.2f} for n=1000",
        f"takes about {seconds['HSA-EA'] / seconds['BkDSat']:.0f} times as long",
        *(f"both fail in {everywhere[name]:.0%}" for name in ("HSA-EA", "BkDSat")),
    )


def structure(page):
    big = only(usual(1000), *FOUR)
    size = 1 - only(usual(), *FOUR).pivot_table("solved", "solver", "n")
    growth = size[1000] / size[500]
    with page.claims("doubling the size about doubles the error rates of the other three"):
        assert growth.drop("HSA-EA").between(1.7, 2.4).all()
        assert 3.7 < growth["HSA-EA"] < 4.7
    with page.claims("both values that the paper gives are close to ours"):
        assert abs(size.loc["HSA-EA", 500] - papers_value("er", "n == 500")) < 0.03
        assert abs(size.loc["HEA", 1000] - papers_value("er", "solver == 'HEA'")) < 0.03
    kinds = 1 - big.pivot_table("solved", "solver", "family")
    with page.claims("Uniform and equi-partite graphs behave alike"):
        assert (kinds["uniform"] - kinds["equi-partite"]).abs().max() < 0.04
    with page.claims("flat graphs are harder for every algorithm"):
        assert set(kinds.idxmax(axis="columns")) == {"flat"}
        assert set(kinds.idxmax()) == {"HSA-EA"}
    peak = big.query("p == 0.007")
    with page.claims("the differences are within chance"):
        assert all(advantage(peak, a, b).low < 0 for a in FOUR for b in FOUR if a != b)
    with page.claims("At p=0.0065, HSA-EA fails less often than HEA"):
        assert advantage(big.query("p == 0.0065"), "HSA-EA", "HEA").low > 0
    with page.claims("From p=0.008 on it fails far more often"):
        assert advantage(big.query("0.008 <= p <= 0.009"), "HSA-EA", "HEA").high < -0.4
    with (
        page.claims("if the grid stops at p=0.007"),
        page.claims("HSA-EA is then level with the best"),
    ):
        assert all(advantage(big.query("p <= 0.007"), "HSA-EA", x).high > 0 for x in FOUR[1:])
    uniform = only(runs_of(), *FOUR).query("n == 1000 and kind == 'uniform'")
    delta = 1 - uniform.pivot_table("solved", "solver", "variability")
    with page.claims("three of the algorithms hardly ever fail"):
        assert delta[2].drop("Tabucol").max() < 0.02
    with page.claims("Here HSA-EA gains more"):
        assert (delta[0] - delta[2]).idxmax() == "HSA-EA"
    with page.claims("so the degrees give the classes away in part"):
        for variability, low, high in [(0, 0, 0.02), (1, 0.05, 1), (2, 0.05, 1)]:
            graph, classes = Recipe("uniform", 1000, 0.008, 101, variability).plant()
            assert low < explained_share(graph.degrees, classes) < high
    stuck = only(uniform, "Tabucol").query("variability == 2 and not solved")
    page.says(
        f"goes from {size.loc['HSA-EA', 500]:.2f} to {size.loc['HSA-EA', 1000]:.2f}",
        f"an error rate of {papers_best_error_rate()} for HSA-EA",
        "ranks the four at p={}".format(*papers_densities("p=0.007, HSA-EA beats HEA")),
        f"Ours is {kinds.loc['HSA-EA', 'equi-partite']:.2f}",
        f"at least {int(100 * (1 - sr(peak).max()))}% of the time",
        f"still fails in {delta.loc['Tabucol', 2]:.0%} of its runs",
        f"only {stuck['best_fitness'].median():.0f} conflicts left",
    )


def statistics(page):
    """By gc3core's own tests, so that this also checks those written out in the notebook."""
    shipped = common_depth(runs_of().query("n == 1000"))
    densities = executed("statistics").names["DENSITIES"]
    groups = only(shipped, *FOUR).groupby(["kind", "p"])
    panels = {key: own for key, own in groups if key[1] in densities[key[0]]}
    panels |= dict(list(shipped.query("0.006 <= p <= 0.009").groupby("kind")))
    ranks = {key: friedman(own) for key, own in panels.items()}
    signs = {key: sign_tests(own) for key, own in panels.items()}
    with page.claims("on uniform graphs at p=0.007, it beats SAW-EA"):
        assert ranks["uniform", 0.007].wins == {"HSA-EA": ["SAW-EA"]}
    with page.claims("No other bars are apart at that density"):
        assert not ranks["equipartite", 0.007].wins
    with page.claims("In each of the other seven panels, HEA is significantly better"):
        others = [test for key, test in ranks.items() if key[1] in (0.008, 0.009, 0.01, 0.011)]
        assert len(others) == 7
        assert all(test.beats("HEA", "HSA-EA") and "HSA-EA" not in test.wins for test in others)
    with page.claims("in no panel does either procedure put HSA-EA ahead of HEA"):
        ahead = "significant and winner == 'HSA-EA' and loser == 'HEA'"
        assert all(pairs.query(ahead).empty for pairs in signs.values())
        assert not any(test.beats("HSA-EA", "HEA") for test in ranks.values())
    with page.claims("with p=0.009, the algorithms clearly differ, and HSA-EA is last"):
        assert ranks["equipartite", 0.009].p_value < 0.001
        assert ranks["equipartite", 0.009].ranks["HSA-EA"] == 4
    saw = signs["equipartite", 0.009].set_index(["winner", "loser"]).loc["SAW-EA", "HSA-EA"]
    with page.claims("the sign test calls significant and the critical difference does not"):
        assert saw["significant"] and saw["losses"] == 0
        assert not ranks["equipartite", 0.009].beats("SAW-EA", "HSA-EA")
    flat, on_flat = panels["flat"], ranks["flat"]
    with page.claims("Friedman's p-value is below one in a million"):
        assert on_flat.p_value < 1e-6
    with page.claims("only SAW-EA's is apart from Tabucol's and HEA's, and barely"):
        assert on_flat.wins == {"Tabucol": ["SAW-EA"], "HEA": ["SAW-EA"]}
        assert on_flat.ranks.max() - on_flat.ranks.min() < 1.1 * on_flat.critical_difference
    spread = flat.pivot_table("solved", "graph_key", "solver").nunique(axis="columns")
    with page.claims("six in place of two"):
        decided = friedman(flat[flat["graph_key"].map(spread) > 1])
        assert sum(map(len, decided.wins.values())) == 6
    with page.claims("eight on flat graphs: as many as the sign test finds"):
        conover = posthoc_conover_friedman(on_flat.rates, p_adjust="holm")
        assert (conover < 0.05).sum().sum() / 2 == signs["flat"]["significant"].sum() == 8
    nemenyi = {key: friedman(own, posthoc="nemenyi") for key, own in panels.items()}
    with page.claims("it drops is HSA-EA's win over SAW-EA at p=0.007, its only one"):
        assert not nemenyi["uniform", 0.007].wins
    with page.claims("HEA and Tabucol are ahead of the other four"):
        ahead = nemenyi["equipartite"].wins
        assert {name: len(beaten) for name, beaten in ahead.items()} == {"HEA": 4, "Tabucol": 4}
    confirmed, found = (
        sum(len(beaten) for test in tests.values() for beaten in test.wins.values())
        for tests in (nemenyi, ranks)
    )
    with page.claims(f"Nemenyi's test confirms {confirmed} of the {found} differences"):
        in_notebook = executed("statistics").names["found"]
        assert [(in_notebook["Nemenyi"] < 0.05).sum(), len(in_notebook)] == [confirmed, found]
    differing = [
        (key, pair)
        for key in panels
        for pair in signs[key].itertuples()
        if pair.significant != ranks[key].beats(pair.winner, pair.loser)
    ]
    with page.claims("it beats ModDSat on equi-partite graphs, and BkDSat on flat ones"):
        favors = [(key, pair.loser) for key, pair in differing if pair.winner == "HSA-EA"]
        assert favors == [("equipartite", "ModDSat"), ("flat", "BkDSat")]
    by_signs = sum(pair.significant for _, pair in differing)
    with page.claims("Here is every pair on which it and the paper's procedure disagree"):
        assert len(executed("statistics").names["disagreements"]) == len(differing)
    page.says(
        f"the whole transition, p from {flat['p'].min()} to {flat['p'].max()}",
        f"on {(spread == 1).sum()} of the {len(spread)} graphs all six are tied",
        f"SAW-EA beats HSA-EA on all {saw['wins']} graphs",
        f"finds {by_signs} differences that the ranks miss, and the ranks find "
        f"{len(differing) - by_signs} that",
        f"separates {signs['flat']['significant'].sum()} of the {len(signs['flat'])} pairs",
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
    findings = judge(gc.load_runs(), scan=scan)
    statements = findings.groupby("number").first()
    totals = statements["verdict"].value_counts()
    about_hsa_ea = len(statements.loc[failures_about(findings, "HSA-EA")])

    def on(words):
        return set(statements.loc[statements["says"].str.contains(words), "verdict"])

    with page.claims("runs succeeded"):
        assert scan["solved"].all()
    with page.claims("are about HSA-EA"):
        assert about_hsa_ea > totals["fails"] / 2
    with page.claims("Where the paper says, though we find no second transition"):
        assert on("second transition") == {"fails"}
        where = statements.query("question == 'transition'")["verdict"]
        assert where.value_counts().to_dict() == {"holds": 6, "fails": 1}
    with page.claims("Size, flatness and equal classes, as the paper says"):
        assert on("Larger graphs|Flat graphs are harder|Δ=1 is easier") == {"holds"}
    with page.claims("For n=500 it is close, and for n=1000 it is the worst of the four"):
        assert on("n=1000, HSA-EA (?:is comparable|beats)") == {"fails"}
        assert on("n=500, HSA-EA has an error rate") == {"holds"}
    with page.claims("HEA first, Tabucol close behind, then SAW-EA"):
        assert on("n=1000, (?:HEA is the best|Tabucol beats)|n=500, Tabucol and HEA") == {"holds"}
    with page.claims("ours are far stronger than the paper's"):
        assert on("DSat colors no") == {"fails"}
    with page.claims("HEA is cheap, as reported, but not always the cheapest"):
        assert on("HEA has a lower AES") == {"holds"}
        assert on("HEA has the lowest AES|AES of HSA-EA never|HSA-EA has the lowest") == {"fails"}
    page.says(
        f"densities up to p={scan['p'].max()}",
        f"into {len(statements)} single statements",
        f"{totals['holds']} hold, {totals['unclear']} are unclear and {totals['fails']} fail",
        f"Of the failures, {about_hsa_ea} are about",
        f"All {len(scan):,} runs succeeded",
    )
