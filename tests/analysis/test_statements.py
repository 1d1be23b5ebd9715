"""The statements' rules on made-up runs. tests/released has the rules that came with the claims."""

import itertools
import json

import pandas as pd
import pytest

import gc3core as gc
from gc3core.analysis import failures_about, judge, labelled
from gc3core.analysis.checks import CHECKS
from gc3core.analysis.claims import load_claims
from gc3core.analysis.statements import load_statements, verdict
from tests.analysis.made_up import made_up_runs

GRAPHS = gc.load_grid("paper").where(n=1000, kind="flat").graphs
WHERE = {"n": 1000}


def comparisons(checks):
    """Each check as the single comparisons that it makes."""
    for check in checks:
        sides = {side: check[side] for side in ("of", "than") if isinstance(check.get(side), list)}
        for choice in itertools.product(*sides.values()):
            yield json.dumps(check | dict(zip(sides, choice, strict=True)), sort_keys=True)


def test_the_rules_that_were_fixed_in_advance_are_all_there_and_unchanged():
    fixed = [check for claim in load_claims() for check in claim.checks]
    kept = [check for said in load_statements() if not said.added for check in said.checks]
    assert set(comparisons(kept)) == set(comparisons(fixed))


def outcome(check, rate, where=WHERE, **arguments):
    (finding,) = CHECKS[check](made_up_runs(GRAPHS, rate, "abc"), 0.05, where, **arguments)
    return finding.outcome


@pytest.mark.parametrize(("rate", "expected"), [(0.75, "holds"), (0.5, "holds"), (0.25, "fails")])
def test_no_worse(rate, expected):
    arguments = {"of": "a", "than": "b", "within": 0.03}
    assert outcome("no worse", lambda s, g: rate if s == "a" else 0.5, **arguments) == expected


def test_everywhere():
    assert outcome("everywhere", lambda s, g: g.seed == 1, of=["a"]) == "holds"
    assert outcome("everywhere", lambda s, g: g.p != 0.007, of=["a"]) == "fails"


@pytest.mark.parametrize(("rate", "expected"), [(0.25, "holds"), (0.5, "unclear"), (0, "fails")])
def test_aes_checks(rate, expected):
    # The made-up successes cost 10, 20, ... evaluations, and a failure the budget of 99.
    assert (
        outcome("cheaper", lambda s, g: rate if s == "a" else 0.5, of=["a"], than=["b"]) == expected
    )
    where, than = WHERE | {"p": [0.004, 0.008]}, {"p": [0.009, 0.014]}
    found = outcome(
        "quicker", lambda s, g: rate if g.p < 0.0085 else 0.5, where, of=["a"], than=than
    )
    assert found == expected


def test_sign_tests_see_a_difference_that_ties_hide_from_the_ranks():
    def rate(solver, graph):
        return solver != "a" or graph.p != 0.007

    assert outcome("alike", rate, among=list("abc")) == "holds"
    assert outcome("no pair differs", rate, among=list("abc")) == "fails"
    assert outcome("no pair differs", lambda s, g: 1, among=list("abc")) == "holds"


@pytest.mark.parametrize(
    ("outcomes", "expected"),
    [
        (["holds", "holds"], "holds"),
        (["holds", "unclear"], "unclear"),
        (["holds", "no runs"], "no runs"),
        (["holds", "no runs", "fails"], "fails"),
    ],
)
def test_a_statement_needs_all_its_comparisons(outcomes, expected):
    assert verdict(outcomes) == expected


def test_a_page_gets_its_own_statements_and_says_which_lack_runs():
    found = judge(made_up_runs(GRAPHS, lambda s, g: 1, ["bkdsat"]), page="dsatur")
    assert set(found["page"]) == {"dsatur"}
    assert list(found.loc[found["verdict"] != "no runs", "says"]) == [
        "For n=1000, BkDSat colors no flat graph above p=0.012."
    ]


def test_each_version_is_judged_as_if_it_alone_were_hsa_ea():
    rates = {"mine": 1, "hsa-ea": 0, "saw-ea": 0.25, "tabucol": 0.5, "hea": 0.75}
    runs = made_up_runs(GRAPHS, lambda solver, _: rates[solver], rates)
    both = judge(runs, page="statistics", versions=["mine", "hsa-ea"])
    renamed = runs[runs["solver"] != "hsa-ea"].replace({"solver": {"mine": "hsa-ea"}})
    mine, usual = (judge(table, page="statistics") for table in (renamed, runs))
    assert not mine["verdict"].equals(usual["verdict"])
    assert both.equals(pd.concat([mine.assign(version="mine"), usual], ignore_index=True))


def test_a_version_without_runs_never_borrows_those_of_hsa_ea():
    runs = made_up_runs(GRAPHS, lambda *_: 0, ["hsa-ea", "saw-ea", "tabucol", "hea"])
    present = judge(runs, page="phase_transition_1000")
    assert present["comparison"].str.startswith("HSA-EA").any()
    absent = judge(runs, page="phase_transition_1000", versions=["hsa-ea-tuned"])
    assert not absent["comparison"].str.startswith("HSA-EA").any()


@pytest.mark.parametrize("versions", ["hsa-ea-tuned", []])
def test_versions_must_be_a_list(versions):
    with pytest.raises(gc.InputError, match="versions must be a list"):
        judge(made_up_runs(GRAPHS, lambda *_: 0, ["hsa-ea"]), versions=versions)


def test_a_failure_is_about_an_algorithm_only_if_every_failed_comparison_names_it():
    rows = [
        (1, "A+ beats B", "fails"),
        (1, "B beats C", "holds"),
        (2, "A+ beats B", "fails"),
        (2, "B beats C", "fails"),
        (3, "A+ beats B", "unclear"),
        (4, "A beats B", "fails"),
    ]
    findings = pd.DataFrame(rows, columns=["number", "comparison", "outcome"])
    assert failures_about(findings, "A+") == [1]
    assert failures_about(findings, "B") == [1, 2, 4]
    assert failures_about(findings[findings["number"] == 3], "A+") == []


def test_labels_do_not_merge_two_solvers():
    runs = made_up_runs(GRAPHS[:1], lambda s, g: 1, ["hsa-ea", "hea", "HEA"])
    assert list(labelled(runs)["solver"].unique()) == ["HSA-EA", "hea", "HEA"]
