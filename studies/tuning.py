"""`python -m studies.tuning SPACE` searches HSA-EA's open points jointly, with Optuna.

The space "text" has what the paper's text allows, at its stated constants, and "wider" adds small
departures from it. Both may leave the swaps uncounted. "strict" counts them, keeps to the text, and
also varies the range of the random first weights. Every run goes to data/tuning/SPACE.csv. The
sampler is seeded and a stored run is not made again, so a stopped search goes on where it was.
"""

import json
import sys
from pathlib import Path
from typing import Any

import optuna

import gc3core as gc
from gc3core import paths
from gc3core.algorithms import PAPER_BUDGET
from studies.collect import Row, save_rows, stored_rows

Reading = dict[str, Any]

TRIALS = {"text": 30, "wider": 36, "strict": 24}
FIRST_SEED = 301  # of the pilot graphs; no other experiment has 301 to 332

# Family, n and p of the pilots, in the order in which a trial meets them, each time with a new
# graph. All lie on the valley's slopes, where a better search shows. The first tell most.
POINTS = [
    ("equipartite", 1000, 0.009),
    ("equipartite", 500, 0.015),
    ("uniform", 1000, 0.008),
    ("equipartite", 1000, 0.0085),
    ("flat", 500, 0.018),
    ("equipartite", 1000, 0.008),
    ("flat", 1000, 0.0115),
    ("equipartite", 1000, 0.0065),
]
PILOTS = 32
FIRST_CUT = 4  # the worse half of the trials ends after 4 pilots, then after 8 and after 16
HASTE = 0.01  # speed only breaks ties: over all pilots it is worth less than one success

TEXTBOOK: Reading = {
    "own_rate": 1.0,
    "shared_rate": 1.0,
    "bounds": "clamp",
    "reference": "entrant",
    "swap": "first_failure",
    "swap_order": "weight",
    "swap_saturation": "final",
    "swap_partners": "all",
    "fitness": "uncolored",
}
SLOW = TEXTBOOK | {"own_rate": 0.01, "shared_rate": 0.01, "reference": "parent"}
DEGREES = SLOW | {"start": "all", "shrinks": False}
LOW = SLOW | {"reference": "entrant", "random_ceiling": 0.4}
REFLECTED = LOW | {"shared_rate": 0.5, "bounds": "reflect", "swap_order": "coloring"}
# Each search begins with what earlier pilots had suggested.
FIRST_TRIALS = {
    "text": [TEXTBOOK, SLOW, SLOW | {"fitness": "conflicts"}, SLOW | {"swap": "uncounted"}],
    "wider": [
        DEGREES,
        DEGREES | {"fitness": "conflicts"},
        DEGREES | {"fitness": "degrees"},
        DEGREES | {"shrinks": True, "step_decay": 0.002},
        DEGREES | {"bounds": "none"},
    ],
    "strict": [LOW, REFLECTED, REFLECTED | {"fitness": "conflicts"}, LOW | {"random_ceiling": 0.2}],
}


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def suggest(trial: optuna.Trial, space: str) -> Reading:
    """The `params` of hsa-ea for one trial."""
    pick = trial.suggest_categorical
    wider = space == "wider"
    strict = space == "strict"
    own_rate = trial.suggest_float("own_rate", 0.003, 1, log=True)
    shared_rate = trial.suggest_float("shared_rate", 0.003, 10, log=True)
    # Only the shortest local search may go uncounted. The others would then make many times
    # the budget's decodes.
    swaps = ["first_failure", "uncounted", "accept_equal", "each_uncolored"]
    if strict:
        swaps.remove("uncounted")
    swap = pick("swap", swaps)
    bounds = ["clamp", "reflect"]
    fitnesses = ["uncolored", "conflicts", "weights"]
    params: Reading = {
        "learning_rate": _rounded(own_rate),
        "rate_ratio": _rounded(shared_rate / own_rate),
        "bounds": pick("bounds", [*bounds, "none"] if wider else bounds),
        "reference": pick("reference", ["entrant", "parent"]),
        "local_search": "first_failure" if swap == "uncounted" else swap,
        "count_swaps": swap != "uncounted",
        "swap_order": pick("swap_order", ["weight", "coloring"]),
        "swap_saturation": pick("swap_saturation", ["final", "when_colored"]),
        "swap_partners": pick("swap_partners", ["all", "neighbors"]),
        "fitness": pick("fitness", [*fitnesses, "degrees"] if wider else fitnesses),
    }
    if strict:
        params["random_ceiling"] = _rounded(trial.suggest_float("random_ceiling", 0.15, 1))
    if wider:
        params["start"] = pick("start", ["first", "none", "all"])
        if pick("shrinks", [False, True]):
            params["step_decay"] = _rounded(trial.suggest_float("step_decay", 3e-4, 0.03, log=True))
    if params["fitness"] == "weights" and params["bounds"] == "none":
        params["bounds"] = "clamp"  # that fitness needs positive weights
    return params


def pilot_run(trial: int, pilot: int, params: Reading) -> Row:
    """One run of a trial's reading, on the pilot graph with this number."""
    kind, n, p = POINTS[pilot % len(POINTS)]
    graph_seed = FIRST_SEED + pilot
    graph = gc.generate(kind, n, p, seed=graph_seed)
    seed = 1000 * trial + pilot
    result = gc.solve(graph, "hsa-ea", params=params, budget=PAPER_BUDGET, seed=seed)
    return {
        "trial": trial,
        "params": json.dumps(params),
        "kind": kind,
        "n": n,
        "p": p,
        "graph_seed": graph_seed,
        "solved": result.solved,
        "evaluations": result.evaluations,
        "best_fitness": result.best_fitness,
    }


def search(space: str, file: Path) -> None:
    """Run the trials that `file` lacks."""
    rows = stored_rows(file)
    stored = {(row["trial"], row["params"], row["graph_seed"]): row for row in rows}

    def success(trial: optuna.Trial) -> float:
        params = suggest(trial, space)
        score = 0.0
        for pilot in range(PILOTS):
            row = stored.get((trial.number, json.dumps(params), FIRST_SEED + pilot))
            if row is None:
                row = pilot_run(trial.number, pilot, params)
                rows.append(row)
                save_rows(file, rows)
            score += row["solved"] - HASTE * row["evaluations"] / PAPER_BUDGET
            trial.report(score, pilot + 1)
            if pilot + 1 < PILOTS and trial.should_prune():
                raise optuna.TrialPruned
        return score

    study = optuna.create_study(
        direction="maximize",
        sampler=optuna.samplers.TPESampler(seed=0, multivariate=True, group=True),
        pruner=optuna.pruners.SuccessiveHalvingPruner(min_resource=FIRST_CUT, reduction_factor=2),
    )
    for reading in FIRST_TRIALS[space]:
        study.enqueue_trial(reading)
    study.optimize(success, n_trials=TRIALS[space])


if __name__ == "__main__":
    (paths.DATA / "tuning").mkdir(exist_ok=True)
    search(sys.argv[1], paths.DATA / "tuning" / f"{sys.argv[1]}.csv")
