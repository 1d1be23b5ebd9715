"""The front page and the conclusion."""

import pandas as pd

from gc3core.analysis import advantage
from tests.book.in_process import executed
from tests.book.text.further import (
    clock_costs,
    start_and_steps_work_together,
    ties_on_flat_graphs,
)
from tests.book.text.replication import ORDINARY, beside_tuned_hea, leads_by_family
from tests.book.text.runs import (
    COUNTED,
    FIVE,
    FOUR,
    REPAIRED,
    STRICT,
    TUNED,
    WITHIN,
    decodes_for_an_evaluation,
    is_level,
    one,
    only,
    papers_best_error_rate,
    papers_value,
    public_graphs,
    runs_of,
    sr,
    step_sizes_hardly_change,
    usual,
)


def _errors():
    return 1 - usual().pivot_table("solved", "solver", "n")


def _repaired():
    return runs_of("repaired").query("variability == 0 and n == 1000")


def _even_errors():
    """Each version's error rate where the paper has its best result."""
    runs = pd.concat([usual(1000), runs_of("tuned-text"), _repaired()])
    return 1 - sr(runs.query("n == 1000 and kind == 'equipartite'"))


def _flat_errors():
    return 1 - sr(usual(1000).query("kind == 'flat'"))[[TUNED, "HEA"]]


def findings(page):
    stuck = executed("findings").names["stuck"]
    page.says(f"each of the {stuck['hard']} crossed vertices")
    with page.claims("colors the left one vertex by vertex"):
        assert stuck["easy"] == 0
    errors, even = _errors().loc[FIVE], _even_errors()
    smaller = 1 - sr(runs_of("tuned-text").query("n == 500"))
    with page.claims("and is the best of the four"):
        assert errors[500].idxmin() == TUNED
    with page.claims("There it is only level with Tabucol and HEA"):
        for rival in ("Tabucol", "HEA"):
            assert is_level(leads_by_family(usual(1000), TUNED, rival)["equi-partite"])
    with page.claims("Under half of the colorings that ours tries count against its budget"):
        assert decodes_for_an_evaluation() > 2
    with page.claims("its mutations no longer adapt"):
        step_sizes_hardly_change()
    with page.claims("The paper's hardest graphs"):
        rates = only(usual(), *FOUR).pivot_table("solved", "family", ["n", "solver"])
        assert set(rates.idxmin()) == {"flat"}
    with page.claims("That beats all four at the same number of steps"):
        assert even.idxmin() == REPAIRED
    with page.claims("a tuned Tabucol is mostly faster"):
        costs = clock_costs()
        assert (costs["tuned Tabucol"] < costs[REPAIRED] / 2).mean() > 0.5
        assert not (costs["tuned Tabucol"] > 2 * costs[REPAIRED]).any()
    ours = runs_of("beyond")
    with page.claims("At the hardest densities large ones stay unsolved"):
        assert not runs_of("valley-sizes").query("p * n < 9")["solved"].any()
    statements = executed("verdicts").names["findings"].query("version == @TUNED")
    statements = statements.drop_duplicates("number")
    tally = statements["verdict"].value_counts()
    with page.claims("The rest are unclear, mostly about HSA-EA's rank"):
        unclear = statements.query("verdict == 'unclear'")
        assert (unclear["question"] == "hsa-ea").mean() > 0.5
    depth = usual().groupby("solver")["run"].nunique()
    with page.claims("we color all"):
        assert ours["solved"].all()
    page.says(
        f"With 500 vertices it fails in {errors.loc[TUNED, 500]:.0%} of its runs (the paper: "
        f"{papers_value('er', 'n == 500'):.0%})",
        f"equal size it fails in {even[TUNED]:.0%} (the paper: {papers_best_error_rate():.0%})",
        f"Of the paper's {tally.sum()} statements, {tally['holds']} hold and {tally['fails']} fail",
        "hardest kind of graph it fails in {:.0%} and HEA in {:.0%}".format(*_flat_errors()),
        f"turn the {errors.loc[TUNED, 500]:.0%} and {even[TUNED]:.0%} into "
        f"{smaller[WITHIN]:.0%} and {even[WITHIN]:.0%}",
        *(f"or {smaller[name]:.0%} and {even[name]:.0%} if every" for name in COUNTED),
        f"Textbook settings give {errors.loc['HSA-EA', 500]:.0%} and {even['HSA-EA']:.0%}",
        f"its {even['HSA-EA']:.0%} on equal classes fall to {even[REPAIRED]:.0%}",
        f"all {len(ours):,} graphs",
        f"The tuned one has {depth[TUNED]} runs on each graph, and the others "
        f"{one(depth.drop(TUNED))}",
    )


def conclusion(page):
    errors, large, repaired = _errors(), usual(1000), _repaired()
    seconds = large.groupby("solver")["cpu_seconds"].mean()
    with page.claims("HEA is the best, with Tabucol close behind, and SAW-EA trails"):
        assert errors.loc[["HEA", "Tabucol", "SAW-EA"], 1000].is_monotonic_increasing
    with page.claims("HSA-EA is the worst of the four main algorithms"):
        assert advantage(large, "HSA-EA", "SAW-EA").high < 0
    with page.claims("backtracking beats the textbook version, in a small fraction"):
        assert advantage(large, "BkDSat", "HSA-EA").low > 0
        assert seconds["BkDSat"] < seconds["HSA-EA"] / 10
    their_hea = papers_value("er", "solver == 'HEA'")
    with page.claims("Even the numbers agree"):
        assert abs(errors.loc["HEA", 1000] - their_hea) < 0.03
    with page.claims("Our tuned version is only level with HEA"):
        assert all(is_level(leads_by_family(large, TUNED, "HEA")[family]) for family in ORDINARY)
    with page.claims("and falls behind once HEA is tuned too"):
        leads = beside_tuned_hea(1000)
        assert all(leads[family].high < 0 for family in ORDINARY)
    with page.claims(
        "On flat graphs it fails in {:.0%}, and HEA in {:.0%}".format(*_flat_errors())
    ):
        assert leads_by_family(large, TUNED, "HEA")["flat"].high < -0.1
    with page.claims("That start pays most together with steady step sizes"):
        start_and_steps_work_together()
    ours = runs_of("beyond")
    with page.claims("bp-walk colors all"):
        assert ours["solved"].all()
    with page.claims("it beats even the repaired HSA-EA"):
        hard = clock_costs().loc["equipartite"].loc[0.007:]
        assert (hard["plain walk"] < hard[REPAIRED] / 5).all()
    with page.claims("less than any algorithm in the table"):
        assert 1 - sr(repaired)[REPAIRED] < errors[1000].min()
    with page.claims("on flat graphs it only ties with HEA"):
        ties_on_flat_graphs()
    fewest, even = public_graphs(), _even_errors()
    reached = (fewest["colors"] <= fewest["best_known"]).sum()
    page.says(
        f"the paper's HEA fails in {their_hea:.0%}",
        f"and ours in {errors.loc['HEA', 1000]:.0%}",
        f"For n=500 our tuned HSA-EA fails in {errors.loc[TUNED, 500]:.0%} of its runs, and the "
        f"paper's in {papers_value('er', 'n == 500'):.0%}",
        f"n=1000 ours fails in {even[TUNED]:.0%}, and the paper's in "
        f"{papers_best_error_rate():.0%}",
        f"and fails in {even['HSA-EA']:.0%} of its runs on equi-partite graphs",
        f"it fails in {even[STRICT]:.0%}, or in {even[WITHIN]:.0%} if its swaps",
        f"repaired version fails in {1 - sr(repaired)[REPAIRED]:.0%}",
        f"on {reached} of {len(fewest)} standard",
        f"optimal on {(fewest['colors'] == fewest['lower_bound']).sum()}.",
        f"all {len(ours):,} graphs of the paper's grid",
        f"within {ours['cpu_seconds'].max():.1f} seconds each",
    )
