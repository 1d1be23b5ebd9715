"""The data and the library behind the book's explorer page."""

import html
import json
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.offline

from gc3core.algorithms import PAPER_BUDGET, VERSIONS
from gc3core.analysis.measures import summarize
from gc3core.analysis.names import label, with_family
from gc3core.analysis.statements import paper_values
from gc3core.experiments.derived import can_be_cut_short, cut_short
from gc3core.experiments.grid import Solver
from gc3core.experiments.grid_file import load_grid
from gc3core.experiments.selection import load_runs
from gc3core.extras.formats.writing import as_csv, write_text
from gc3core.plots.style import looks

_SYMBOLS = {
    "o": "circle",
    "v": "triangle-down",
    "s": "square",
    "D": "diamond",
    "^": "triangle-up",
    "P": "cross",
    "X": "x",
    "p": "pentagon",
    "H": "hexagon2",
    "<": "triangle-left",
    ">": "triangle-right",
    "d": "diamond-tall",
    "h": "hexagon",
    "*": "star-square",
}
_MAIN_COMPARISON = {*VERSIONS, "saw-ea", "tabucol", "hea"}
_POINT = ["kind", "variability", "flatness", "n", "p", "solver"]
_SMALLER_BUDGETS = (100, 300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000, 3_000_000)
_SHOWN = ["n", "family", "p", "solver", "graphs", "runs", "sr", "sr_low", "sr_high", "er", "aes"]


def _points(runs: pd.DataFrame, alpha: float) -> pd.DataFrame:
    points = with_family(summarize(runs, _POINT, alpha))
    # ModDSat stops after n passes, whatever its budget.
    stops_at_n = points["solver"].isin(runs.loc[runs["algorithm"] == "moddsat", "solver"])
    points["budget"] = points["budget"].mask(stops_at_n, points[["budget", "n"]].min(axis=1))
    return points


def _table(points: pd.DataFrame) -> dict[str, Any]:
    """Columns and rows, which take a third of the space of records."""
    shown = points[[*_SHOWN, "budget", "seconds", "ert", "ert_seconds"]]
    return json.loads(shown.to_json(orient="split", index=False, double_precision=6))


def _sweeps(runs: pd.DataFrame, alpha: float) -> list[dict[str, Any]]:
    """For each swept parameter, its values with their points, and the default's place."""
    grid = load_grid("sweeps")
    points = _points(runs, alpha)
    sweeps: dict[str, dict[str, Any]] = {}
    for solver in grid.solvers:
        name, value = solver.name.split(" = ")
        algorithm = solver.algorithm.name
        color = looks([algorithm])[algorithm].color
        sweep = sweeps.setdefault(name, {"name": name, "color": color, "values": []})
        if solver.values == Solver.create(algorithm).values:
            sweep["default"] = len(sweep["values"])
        sweep["values"].append({"value": value, **_table(points[points["solver"] == solver.name])})
    return list(sweeps.values())


def write_explorer(runs: pd.DataFrame, alpha: float, folder: Path) -> None:
    """The data is a script and not JSON, because a page opened from disk may not fetch files."""
    points = _points(runs, alpha)
    derivable = runs[can_be_cut_short(runs)]
    full = int(derivable["budget"].min() if len(derivable) else runs["budget"].max())
    budgets = [
        {"budget": budget, **_table(_points(cut_short(derivable, budget), alpha))}
        for budget in _SMALLER_BUDGETS
        if budget < full and len(derivable)
    ]
    budgets.append({"budget": full, **_table(points)})
    first = _MAIN_COMPARISON & set(runs["solver"]) or set(runs["solver"])
    solvers = [
        {
            "solver": name,
            "label": label(name),
            "markup": html.escape(label(name), quote=False),  # Plotly reads tags in its labels
            "color": look.color,
            "at_first": name in first,
            "symbol": _SYMBOLS[look.marker],
        }
        for name, look in looks(runs["solver"]).items()
    ]
    paper = paper_values().dropna(subset=["p", "sr"]) if full == PAPER_BUDGET else pd.DataFrame()
    stated = json.loads(paper.to_json(orient="records"))
    sweep_runs = load_runs("sweeps")
    sweeps = _sweeps(sweep_runs, alpha)
    data = {"solvers": solvers, "budgets": budgets, "paper": stated, "sweeps": sweeps}

    write_text(as_csv(list(points), points.itertuples(index=False)), folder / "explorer.csv")
    swept = summarize(sweep_runs, alpha=alpha)
    write_text(as_csv(list(swept), swept.itertuples(index=False)), folder / "sweeps.csv")
    (folder / "data.js").write_text(f"const GC3 = {json.dumps(data)};", encoding="utf-8")
    (folder / "plotly.min.js").write_text(plotly.offline.get_plotlyjs(), encoding="utf-8")
