"""The chapter on statistical tests. gc3core's own tests check those that it writes out."""

from scikit_posthocs import posthoc_conover_friedman

from gc3core.analysis import common_depth, friedman, sign_tests
from tests.book.in_process import executed
from tests.book.text.runs import FIVE, TUNED, only, with_tuned

BOTH = {TUNED, "HSA-EA"}
NOT_FLAT = ["uniform", "equipartite"]


def statistics(page):
    shown = executed("statistics").names
    shipped = common_depth(with_tuned().query("n == 1000"))
    groups = only(shipped, *FIVE).groupby(["kind", "p"])
    nine = {key: own for key, own in groups if key[1] in shown["DENSITIES"][key[0]]}
    panels = nine | dict(list(shipped.query("0.006 <= p <= 0.009").groupby("kind")))
    ranks = {key: friedman(own) for key, own in panels.items()}
    signs = {key: sign_tests(own) for key, own in panels.items()}
    _nine_panels(page, {key: ranks[key] for key in nine})
    _the_papers_four(page, nine)
    with page.claims("the tuned HSA-EA shares the lead with HEA"):
        for kind in NOT_FLAT:
            assert ranks[kind].ranks[[TUNED, "HEA"]].max() < ranks[kind].ranks.min() + 0.2
    _flat_graphs(page, panels["flat"], ranks["flat"], signs["flat"])
    _nemenyi(page, panels, ranks, shown["found"])
    _pair_by_pair(page, ranks, signs, shown["disagreements"])


def _nine_panels(page, ranks):
    with page.claims("with p=0.009, the algorithms clearly differ, and the textbook HSA-EA is"):
        assert ranks["equipartite", 0.009].p_value < 0.001
        assert ranks["equipartite", 0.009].ranks.idxmax() == "HSA-EA"
    with (
        page.claims("Our tuned version is in two of them, and the textbook one in none"),
        page.claims("the tuned version beats SAW-EA at p=0.007. It beats Tabucol at p=0.008"),
    ):
        wins = [
            (version, *key, rival)
            for key, test in ranks.items()
            for version in BOTH
            for rival in set(test.wins.get(version, ())) - BOTH
        ]
        assert wins == [(TUNED, "uniform", 0.007, "SAW-EA"), (TUNED, "uniform", 0.008, "Tabucol")]
    ordinary = {key: test for key, test in ranks.items() if key[0] in NOT_FLAT}
    with page.claims("HEA beats the textbook version from p=0.008 on"):
        assert all(test.beats("HEA", "HSA-EA") == (p >= 0.008) for (_, p), test in ordinary.items())
    with page.claims("On the denser flat graphs, Tabucol and HEA beat both"):
        for test in (ranks["flat", 0.01], ranks["flat", 0.011]):
            assert all(set(test.wins[rival]) >= BOTH for rival in ("Tabucol", "HEA"))


def _the_papers_four(page, panels):
    with page.claims("the paper's four have a shorter CD, and HEA beats the tuned one at p=0.008"):
        lost = {
            (rival, *key)
            for key, own in panels.items()
            if key[0] in NOT_FLAT
            for rival, beaten in friedman(own.query("solver != 'HSA-EA'")).wins.items()
            if TUNED in beaten
        }
        assert lost == {("HEA", kind, 0.008) for kind in NOT_FLAT}
    with page.claims("but only on unequal classes"):
        rates = panels["uniform", 0.008].pivot_table("solved", "variability", "solver")
        assert (rates[TUNED] > rates["Tabucol"]).to_dict() == {0: False, 1: True, 2: True}


def _differences(test):
    return sum(map(len, test.wins.values()))


def _flat_graphs(page, runs, ranking, signs):
    with page.claims("and our bars overlap too"):
        assert not ranking.wins
    with page.claims("Friedman's p-value there is below one in a million"):
        assert ranking.p_value < 1e-6
    spread = runs.pivot_table("solved", "graph_key", "solver").nunique(axis="columns")
    decided = friedman(runs[runs["graph_key"].map(spread) > 1])
    conover = posthoc_conover_friedman(ranking.rates, p_adjust="holm")
    page.says(
        f"the whole transition, p from {runs['p'].min()} to {runs['p'].max()}",
        f"on {(spread == 1).sum()} of the {len(spread)} graphs all seven are tied",
        f"{_differences(decided)} in place of none",
        f"{(conover < 0.05).sum().sum() // 2} pairs on flat graphs, where the sign test finds "
        f"{signs['significant'].sum()}",
    )


def _nemenyi(page, panels, ranks, in_notebook):
    nemenyi = {key: friedman(own, posthoc="nemenyi") for key, own in panels.items()}
    with page.claims("The tuned HSA-EA, HEA and Tabucol are ahead of the other four"):
        ahead = {name: len(beaten) for name, beaten in nemenyi["equipartite"].wins.items()}
        assert ahead == {TUNED: 4, "HEA": 4, "Tabucol": 4}
    confirmed, found = (sum(map(_differences, tests.values())) for tests in (nemenyi, ranks))
    with page.claims(f"It confirms {confirmed} of the {found} differences"):
        assert [(in_notebook["Nemenyi"] < 0.05).sum(), len(in_notebook)] == [confirmed, found]


def _pair_by_pair(page, ranks, signs, in_notebook):
    differing = [
        (key, pair)
        for key in ranks
        for pair in signs[key].itertuples()
        if pair.significant != ranks[key].beats(pair.winner, pair.loser)
    ]
    new = [(key, pair.winner, pair.loser) for key, pair in differing if pair.significant]
    with page.claims("Here is every pair on which the sign test and the paper's procedure"):
        assert len(in_notebook) == len(differing)
    with page.claims("on uniform graphs at p=0.008 and 0.009, it has HEA beat the tuned version"):
        lost = [key for key, _, loser in new if loser == TUNED]
        assert lost == [("uniform", 0.008), ("uniform", 0.009)]
        assert all((key, "HEA", TUNED) in new for key in lost)
    with page.claims("Neither procedure ever puts HSA-EA ahead of HEA"):
        for pairs in signs.values():
            assert BOTH.isdisjoint(pairs.query("significant and loser == 'HEA'")["winner"])
        assert not any(test.beats(x, "HEA") for test in ranks.values() for x in BOTH)
    with page.claims(f"finds {len(new)} differences that the ranks miss, and confirms all"):
        doubted = [(pair.winner, pair.loser) for _, pair in differing if not pair.significant]
        assert doubted == [(TUNED, "Tabucol")]
