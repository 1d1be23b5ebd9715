"""The scripts in studies/ give the rows that ship, and go on where they stopped."""

import json

import numpy as np
import pandas as pd
import pytest

from gc3core import Graph, paths
from gc3core.generator import Recipe
from studies import accounts, colorable, feedback, luck, near_misses, onset, tuning
from studies.collect import collect, combinations

pytestmark = pytest.mark.slow


def square(number):
    return {"square": number**2}


def test_a_study_adds_only_the_missing_rows(tmp_path):
    file = tmp_path / "squares.csv"
    file.write_text("number,square\n2,-1\n")
    collect(file, combinations(number=[1, 2, 3]), square)
    assert file.read_text("utf-8").split() == ["number,square", "2,-1", "1,1", "3,9"]


def repeats(rows, measure, arguments, results):
    assert len(rows)
    for row in rows.to_dict("records"):
        again = measure(**{name: row[name] for name in arguments})
        assert {name: again[name] for name in results} == {name: row[name] for name in results}


def test_the_sat_verdicts_repeat():
    rows = pd.read_csv(paths.DATA / "colorable.csv").query("n == 100").groupby("status").head(1)
    repeats(rows, colorable.measure, ["n", "degree", "graph_seed"], ["status"])


def test_a_success_of_each_version_of_the_repair_repeats():
    trials = pd.read_csv(feedback.FEEDBACK / "trials.csv").query("solved")
    quickest = trials.sort_values("evaluations").groupby("version").head(1)
    arguments = ["kind", "p", "graph_seed", "version", "budget"]
    repeats(quickest, feedback.measure, arguments, ["solved", "evaluations"])


def test_each_method_repeats_on_both_sides_of_its_onset():
    rows = pd.read_csv(onset.SIGNAL / "onset.csv").query("n == 1000 and pn in [8.5, 15.1]")
    arguments = ["n", "pn", "graph_seed", "method", "setting", "effort"]
    repeats(rows.groupby(["method", "pn"]).head(1), onset.measure, arguments, ["solved"])


@pytest.mark.parametrize("name", ["flat, pn=14.9, thinned", "hubs, pn=20"])
def test_the_predictions_hold_the_ratios_of_their_cases(name):
    case = accounts.PLAN["predictions"][name]
    assert accounts.ratios(*accounts.planted(case, 101)).items() <= case.items()


def test_a_success_of_the_repair_with_other_goals_repeats():
    rows = pd.read_csv(feedback.FEEDBACK / "goals.csv").query("solved").nsmallest(1, "evaluations")
    arguments = ["goals", "p", "graph_seed", "budget"]
    repeats(rows, feedback.with_goals, arguments, ["solved", "evaluations"])


def test_the_counts_of_lucky_decodes_repeat():
    rows = pd.read_csv(luck.FILE).query("solved and lucky_of_lucky > 0").nsmallest(1, "of_ordinary")
    arguments = ["graph_seed", "version"]
    repeats(rows, luck.measure, arguments, rows.columns.drop(arguments))


def test_the_fatal_turn_is_the_first_that_no_coloring_extends():
    diamond = Graph.from_edges(5, [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)])
    colors = np.array([0, 1, 2, 1, 2])  # but the tips 0 and 3 must be alike
    assert near_misses.fatal_turn(diamond, np.array([0, 4, 3]), colors) == 3
    assert near_misses.fatal_turn(diamond, np.array([0, 3, 4]), colors) == 2


def test_a_restart_begins_at_the_given_weights_with_the_given_step(monkeypatch):
    monkeypatch.setattr(near_misses, "PAPER_BUDGET", 500)
    graph, classes = Recipe("equipartite", 1000, 0.008, 101).plant()
    by_class = np.array([0.6, 0.55, 0.5])[classes]
    assert near_misses.mutation_finishes(graph, by_class, 1, step=0.003)
    assert not near_misses.mutation_finishes(graph, by_class, 1, step=0.5)
    assert not near_misses.mutation_finishes(graph, np.sort(by_class), 1, step=0.003)


@pytest.mark.parametrize("space", tuning.TRIALS)
def test_a_stopped_search_makes_only_the_run_that_it_lacks(space, tmp_path, monkeypatch):
    shipped = pd.read_csv(paths.DATA / f"tuning/{space}.csv")
    finished = shipped[shipped["trial"] < shipped["trial"].max()]
    quickest = finished["evaluations"].idxmin()
    finished.drop(quickest).to_csv(tmp_path / "runs.csv", index=False)
    monkeypatch.setitem(tuning.TRIALS, space, finished["trial"].nunique())
    lacking = (finished["trial"][quickest], json.loads(finished["params"][quickest]))
    run = tuning.pilot_run

    def only_the_lacking_run(trial, pilot, params):
        assert (trial, params) == lacking
        return run(trial, pilot, params)

    monkeypatch.setattr(tuning, "pilot_run", only_the_lacking_run)
    tuning.search(space, tmp_path / "runs.csv")
    again = pd.read_csv(tmp_path / "runs.csv")
    assert len(again) == len(finished)
    assert again.iloc[-1].tolist() == finished.loc[quickest].tolist()
