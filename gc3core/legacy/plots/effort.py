"""Figures about time and convergence."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from gc3core.analysis.names import with_family
from gc3core.plots.legends import add_legend, rate_axis
from gc3core.plots.style import GREY, looks, panels, plain_ticks

_FASTEST = 1e-4


def solved_over_time(tables: Mapping[str, pd.DataFrame]) -> Figure:
    """For each titled table of runs, the share of each solver's runs solved within a CPU time."""
    styles = looks(name for runs in tables.values() for name in runs["solver"])
    with panels(1, len(tables), 3.9, sharey=True, sharex=True) as (figure, axes):
        for axis, (title, runs) in zip(axes, tables.items(), strict=True):
            for name, own in runs.groupby("solver", sort=False):
                times = np.sort(own.loc[own["solved"], "cpu_seconds"].clip(lower=_FASTEST))
                x = np.concatenate([[_FASTEST], times, [max(own["cpu_seconds"].max(), _FASTEST)]])
                y = np.append(np.arange(len(times) + 1), len(times)) / len(own)
                look = styles[name]
                ending = {"marker": look.marker, "markevery": [-1], "drawstyle": "steps-post"}
                sns.lineplot(
                    x=x, y=y, color=look.color, estimator=None, sort=False, ax=axis, **ending
                )
            rate_axis(axis, "share of runs solved")
            axis.set(xscale="log", xlabel="CPU seconds", title=title)
            plain_ticks(axis.xaxis)
            axis.label_outer()
        add_legend(figure, styles)
    return figure


def time_against_size(runs: pd.DataFrame) -> Figure:
    """The CPU time of each run against n, by family. A hollow marker is a run that failed."""
    with panels(1, 1, 3.5, width=6.5) as (figure, (axis,)):
        families = with_family(runs).groupby("family", sort=False)
        for (name, own), look in zip(families, looks(list(families.groups)).values(), strict=True):
            line = {"estimator": "median", "errorbar": None, "color": look.color, "label": name}
            sns.lineplot(own, x="n", y="cpu_seconds", ax=axis, **line)
            faces = np.where(own["solved"], look.color, "white")
            axis.scatter(
                own["n"], own["cpu_seconds"], c=faces, ec=look.color, marker=look.marker, zorder=3
            )
        axis.set(xscale="log", yscale="log", xlabel="vertices n", ylabel="CPU seconds")
        plain_ticks(axis.xaxis)
        plain_ticks(axis.yaxis)
    return figure


def hsa_ea_trace(trace: pd.DataFrame) -> Figure:
    """Fitness, step size and diversity along one HSA-EA run."""
    color = looks(["hsa-ea"])["hsa-ea"].color
    trace = trace.reindex(
        columns=["evaluations", "best_fitness", "mean_fitness", "step_size", "diversity"]
    )
    with panels(3, 1, 5.6, sharex=True, height_ratios=[2, 1, 1]) as (figure, axes):
        line = {"data": trace, "x": "evaluations", "errorbar": None}
        sns.lineplot(y="mean_fitness", color=GREY, label="mean of the parents", ax=axes[0], **line)
        sns.lineplot(
            y="best_fitness",
            color=color,
            label="best so far",
            drawstyle="steps-post",
            ax=axes[0],
            **line,
        )
        sns.lineplot(y="step_size", color=GREY, ax=axes[1], **line)
        sns.lineplot(y="diversity", color=GREY, ax=axes[2], **line)
        names = ("uncolored vertices", "mean step size", "diversity (Eq. 7)")
        for axis, name in zip(axes, names, strict=True):
            axis.set(ylabel=name, ylim=(0, None))
        axes[0].legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
        plain_ticks(axes[2].xaxis)
    return figure
