"""SR and AES against edge density: the paper's Figures 2 to 19."""

from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from gc3core.analysis.names import with_family
from gc3core.plots.legends import add_legend, rate_axis
from gc3core.plots.style import GREY, WIDTH, Look, encoding, looks, panels, plain_ticks

# Published thresholds as p * n, from section IV-B of the paper.
_EIBEN = (7, 8)
_LINES = {"Hayes": (7.05, ":"), "Cheeseman; Petford and Welsh": (8, "--")}
_BAND = "#E4E4E4"


def mark_thresholds(axis: Any, n: int) -> list[Any]:
    """Mark the published thresholds, and return their legend entries."""
    axis.axvspan(_EIBEN[0] / n, _EIBEN[1] / n, color=_BAND, zorder=0, linewidth=0)
    lines = [
        axis.axvline(scaled / n, color=GREY, linestyle=style, linewidth=0.9, label=name, zorder=1)
        for name, (scaled, style) in _LINES.items()
    ]
    return [Patch(color=_BAND, label="Eiben et al."), *lines]


def draw_rates(axis: Any, table: pd.DataFrame, styles: dict[str, Look], x: str = "p") -> None:
    """SR against `x` for each solver, with a bar for each interval where the runs disagree."""
    sns.lineplot(table, x=x, y="sr", ax=axis, **encoding(styles))
    mixed = table[table["sr"].between(0, 1, inclusive="neither")]
    nudge = (table[x].max() - table[x].min()) / 300
    for place, (name, look) in enumerate(styles.items()):
        own = mixed[mixed["solver"] == name]
        at = own[x] + nudge * (place - (len(styles) - 1) / 2)
        axis.vlines(at, own["sr_low"], own["sr_high"], color=look.color, alpha=0.45, linewidth=1)
    rate_axis(axis)
    axis.set_xlabel("edge density p" if x == "p" else x)
    axis.xaxis.set_major_locator(MaxNLocator(5 if x == "p" else 6, steps=[1, 2, 4, 5, 10]))


def _draw_effort(axis: Any, table: pd.DataFrame, styles: dict[str, Look]) -> None:
    filled = table.assign(aes=table["aes"].fillna(table["budget"]).clip(lower=1))
    sns.lineplot(filled, x="p", y="aes", ax=axis, **encoding(styles))
    for name, look in styles.items():
        failed = filled[table["aes"].isna() & (table["solver"] == name)]
        open_marker = {"marker": look.marker, "facecolor": "white", "edgecolor": look.color}
        axis.scatter(failed["p"], failed["aes"], s=34, zorder=3, **open_marker)
    axis.set(yscale="log", ylabel="evaluations to solution (AES)", xlabel="edge density p")
    plain_ticks(axis.yaxis)
    axis.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 4, 5, 10]))


def rate_and_effort(table: pd.DataFrame) -> Figure:
    """SR beside AES for one family and size, from `summarize`."""
    styles, n = looks(table["solver"]), int(table["n"].iloc[0])
    with panels(1, 2, 4.1) as (figure, (left, right)):
        draw_rates(left, table, styles)
        _draw_effort(right, table, styles)
        mark_thresholds(left, n)
        failed = Line2D([], [], color=GREY, marker="o", markerfacecolor="white", linestyle="")
        failed.set_label("no success: at the budget")
        add_legend(figure, styles, [*mark_thresholds(right, n), failed])
        figure.suptitle(f"{with_family(table)['family'].iloc[0]}, n={n}")
    return figure


def rates_by_family(table: pd.DataFrame) -> Figure:
    """One panel of SR for each family of one size, from `summarize`."""
    styles, n = looks(table["solver"]), int(table["n"].iloc[0])
    families = with_family(table).groupby("family", sort=False)
    with panels(1, len(families), 3.8, sharey=True) as (figure, axes):
        for axis, (name, rows) in zip(axes, families, strict=True):
            draw_rates(axis, rows, styles)
            thresholds = mark_thresholds(axis, n)
            axis.set_title(f"{name}, n={n}")
            axis.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 4, 5, 10]))
            axis.label_outer()
        add_legend(figure, styles, thresholds)
    return figure


def rates_by(table: pd.DataFrame, x: str, panel: str, width: float = WIDTH) -> Figure:
    """SR against any column, with a panel for each value of another."""
    styles, groups = looks(table["solver"]), table.groupby(panel, sort=False)
    with panels(1, len(groups), 3.7, width=width, sharey=True) as (figure, axes):
        for axis, (name, rows) in zip(axes, groups, strict=True):
            draw_rates(axis, rows, styles, x)
            axis.set_title(f"n={name}" if panel == "n" else name)
            axis.label_outer()
        add_legend(figure, styles)
    return figure
