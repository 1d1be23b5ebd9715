"""What we draw over a plot of our results: intervals, the transition, and the paper's values."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from gc3core import paths
from gc3core.algorithms import TUNED
from gc3core.analysis.names import label
from gc3core.plots.style import GREY, INK, color_of, drawn

TRANSITION = "published estimates of the transition"
PAPER = "a value in the paper's text"
_BAR_GROUP = 0.8  # seaborn's width for the bars of one category


def transition(axis: Any, n: int) -> None:
    """Shade the densities from 7/n to 8/n. All four estimates that the paper cites lie there."""
    axis.axvspan(7 / n, 8 / n, color="#E4E4E4", zorder=0, linewidth=0, label=TRANSITION)


def papers_figure(panel: Any, plot: str, family: str = "", n: int | str = "") -> None:
    """Label an axis, or a whole figure, with the number of the paper's figure that it repeats.

    The arguments choose a row of data/paper_figures.csv. If the paper has none, there is no label.
    """
    figures = pd.read_csv(paths.DATA / "paper_figures.csv", dtype=str, keep_default_na=False)
    for row in figures.itertuples():
        if (row.plot, row.family, row.n) == (plot, family, str(n)):
            text = f"after the paper's Figure {row.figure}{row.part}"
            if isinstance(panel, Figure):
                panel.suptitle(text, x=0.99, ha="right", size="small", color=GREY)
            else:
                panel.set_title(text, loc="right", size="small", color=GREY)


def on_curves(
    axis: Any, points: pd.DataFrame, paper: pd.DataFrame | None = None, x: str = "p"
) -> None:
    """Add intervals, and stars for the paper's values, to a line plot of SR.

    Parameters
    ----------
    points
        The rows of `summarize` that the plot shows. An SR of 0 or 1 gets no interval, since a
        row of them would hide the curves.
    paper
        Rows of `paper_values`. Those are drawn that match a point.
    """
    styles = drawn(axis, points["solver"])
    places = {name: place - (len(styles) - 1) / 2 for place, name in enumerate(styles)}
    nudge = (points[x].max() - points[x].min()) / 250
    points = points.assign(at=points[x] + nudge * points["solver"].map(places))
    mixed = points[points["sr"].between(0, 1, inclusive="neither")]
    colors = [color_of(styles[name]) for name in mixed["solver"]]
    axis.vlines(mixed["at"], mixed["sr_low"], mixed["sr_high"], colors, alpha=0.5, linewidth=1)
    _stars(axis, points, paper, "sr", ["family", "p"])
    axis.set(ylim=(-0.07, 1.05), ylabel="success rate (SR)")
    axis.set_xlabel("edge density p" if x == "p" else x)


def on_bars(axis: Any, table: pd.DataFrame, x: str, paper: pd.DataFrame | None = None) -> None:
    """Add intervals, and stars for the paper's values, to a seaborn bar plot of ER by solver.

    Parameters
    ----------
    table
        The rows of `summarize` that the plot shows, in its order.
    x
        The column with the categories.
    paper
        Rows of `paper_values`. Those are drawn that match a bar in `x` and in the solver.
    """
    level, _ = table[x].factorize()
    place, solvers = table["solver"].factorize()
    table = table.assign(at=level + _BAR_GROUP * ((place + 0.5) / max(len(solvers), 1) - 0.5))
    axis.vlines(table["at"], 1 - table["sr_high"], 1 - table["sr_low"], INK, linewidth=1)
    _stars(axis, table, paper, "er", [x])
    axis.set(ylabel="error rate (ER)", ylim=(0, None))


def _stars(
    axis: Any, ours: pd.DataFrame, paper: pd.DataFrame | None, measure: str, keys: list[str]
) -> None:
    if paper is None:
        return
    styles = drawn(axis, ours["solver"])
    # What the paper says of HSA-EA is the mark for either version.
    ours = ours.assign(called=ours["solver"].replace(label(TUNED), "HSA-EA"))
    theirs = paper[[*keys, "solver", measure]].dropna().rename(columns={"solver": "called"})
    stated = ours[[*keys, "called", "solver", "at"]].merge(theirs, on=[*keys, "called"])
    if len(stated):
        fills = [color_of(styles[name]) for name in stated["solver"]]
        look = {"marker": "*", "edgecolors": "black", "linewidths": 0.8, "zorder": 4}
        axis.scatter(
            stated["at"],
            stated[measure],
            170 if measure == "er" else 95,
            fills,
            label=PAPER,
            **look,
        )
