"""One look for all figures, and one color and marker for each algorithm."""

import contextlib
import itertools
import textwrap
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import matplotlib as mpl
import pandas as pd
import seaborn as sns
from matplotlib.cbook import normalize_kwargs
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, NullFormatter

from gc3core.analysis.names import label

WIDTH = 8.0
PHONE_WIDTH = 6.0  # inches: the widest figure whose text can still be read on a phone
_LETTERS_PER_INCH = 11  # of the figure's width, in one line of a legend's entry
_LEGEND_SHARE = 0.2  # of a figure's height. The figure grows by what its legend needs beyond that.
GREY = "#666666"
INK = "#333333"
VERTEX_COLORS = ("#0072B2", "#E69F00", "#009E73")
UNCOLORED = "#FFFFFF"
_SETTINGS: Any = {
    **sns.axes_style("whitegrid", {"grid.color": "#EBEBEB", "axes.edgecolor": "#BBBBBB"}),
    **sns.plotting_context("notebook", font_scale=0.85),
    "font.sans-serif": ["DejaVu Sans"],
    "figure.constrained_layout.use": True,
    "figure.figsize": (PHONE_WIDTH, 3.4),
    "pdf.fonttype": 42,  # TrueType, since publishers refuse Type 3
    "ps.fonttype": 42,
}


class Look(NamedTuple):
    """How an algorithm is drawn."""

    color: str
    marker: str


# Okabe and Ito's colorblind-safe palette, extended from Tol's.
_LOOKS = {
    "hsa-ea": Look("#D55E00", "o"),
    "hsa-ea-tuned": Look("#E69F00", "X"),  # akin to HSA-EA, and the lightest in grey
    "saw-ea": Look("#AA4499", "v"),
    "tabucol": Look("#0072B2", "s"),
    "hea": Look("#009E73", "D"),
    "moddsat": Look("#8C8C2B", "^"),
    "bkdsat": Look("#56B4E9", "P"),
    "bp-walk": Look("#000000", "X"),
    "sat": Look("#888888", "p"),
    "auto": Look("#117733", "H"),
    "dsatur": Look("#CC79A7", ">"),
    "flat-classes": Look("#661100", "d"),
    "hsa-ea-repaired": Look("#222222", "o"),
    "dsatur-restarts": Look("#999999", "^"),
    "flat-beliefs": Look("#B8860B", "X"),
    "weighting": Look("#6699CC", "*"),
}
_LOOKS |= {
    "small version": Look("#997700", "d"),
    "plain walk": Look("#882255", "<"),
    "tuned Tabucol": _LOOKS["tabucol"],
    "tuned HEA": _LOOKS["hea"],
    "tuned SAW-EA": _LOOKS["saw-ea"],
}
_LOOKS |= {label(name): look for name, look in _LOOKS.items()}
_SPARE_COLORS = "#332288 #882255 #EE6677 #44AA99 #997700 #555555 #33BBEE #99BB33"
_SPARE = tuple(map(Look, _SPARE_COLORS.split(), "<>dhPp^H"))
_DASHES = {_LOOKS["hsa-ea-tuned"]: (3, 1.2)}  # ink and gap, in line widths. The others are solid.


def use() -> None:
    """Give all later figures the book's look."""
    mpl.rcParams.update(_SETTINGS)


def looks(solvers: Iterable[str]) -> dict[str, Look]:
    """A look for each solver, in the order given. Users' solvers take the spare ones."""
    spare = itertools.cycle(_SPARE)
    if isinstance(solvers, pd.Series):  # much faster than a loop over its rows
        solvers = solvers.unique()
    return {name: _LOOKS.get(name) or next(spare) for name in dict.fromkeys(solvers)}


def encoding(styles: dict[str, Look]) -> dict[str, Any]:
    """seaborn's arguments for lines by solver."""
    return {
        "hue": "solver",
        "style": "solver",
        "palette": {name: look.color for name, look in styles.items()},
        "markers": {name: look.marker for name, look in styles.items()},
        "dashes": {name: _DASHES.get(look, "") for name, look in styles.items()},
        "errorbar": None,
        "legend": False,
        "markersize": 5.5,
        "markeredgewidth": 0.4,
        "linewidth": 1.4,
    }


def lines(solvers: Iterable[str]) -> dict[str, Any]:
    """Arguments for `seaborn.lineplot`: a line for each solver, in its color and marker."""
    return encoding(looks(solvers))


def bars(solvers: Iterable[str]) -> dict[str, Any]:
    """Arguments for `seaborn.barplot`: a bar for each solver, in its color."""
    colors = palette(solvers)
    return {"hue": "solver", "palette": colors, "saturation": 1, "dodge": True, "legend": False}


def lineplot(data: pd.DataFrame, **options: Any) -> Any:
    """`seaborn.lineplot` with a line for each solver. Any option replaces the book's own."""
    look = lines(data["solver"])
    if options.get("style", "solver") != "solver":
        look |= {"markers": True, "dashes": False}
    axis = sns.lineplot(data, **_with_changes(look, normalize_kwargs(options, Line2D)))
    _names_as_text(axis, data["solver"])
    return axis


def barplot(data: pd.DataFrame, **options: Any) -> Any:
    """`seaborn.barplot` with a bar for each solver. Any option replaces the book's own."""
    axis = sns.barplot(data, **_with_changes(bars(data["solver"]), options))
    _names_as_text(axis, data["solver"])
    return axis


def _names_as_text(artist: Any, names: Iterable[str]) -> None:
    """A "$" in a solver's name starts no formula."""
    known = set(names)
    for text in artist.findobj(Text):
        if text.get_text() in known:
            text.set_parse_math(False)


def _with_changes(look: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    look["legend"] = "auto"  # its entries tell `drawn` how each solver was drawn
    if options.get("hue", "solver") != "solver":
        del look["palette"]
    elif "color" in options:
        look["palette"] = dict.fromkeys(look["palette"], options["color"])
    return look | options


def drawn(axis: Any, solvers: Iterable[str]) -> dict[str, Any]:
    """A legend's sample for each solver: as it is drawn on `axis`, or else in its usual look."""
    samples, names = axis.get_legend_handles_labels()
    on_axis = dict(zip(names, samples, strict=True))
    return {name: on_axis.get(name) or _line(look) for name, look in looks(solvers).items()}


def color_of(sample: Any) -> Any:
    """The color of a line or a bar."""
    return sample.get_color() if isinstance(sample, Line2D) else sample.get_facecolor()


def palette(solvers: Iterable[str]) -> dict[str, str]:
    """The color of each solver."""
    return {name: look.color for name, look in looks(solvers).items()}


def legend(figure: Figure, solvers: Iterable[str], bars: bool = False, marks: bool = True) -> None:
    """One legend below all panels: the solvers as lines or bars, then the labelled `marks`.

    It has as many columns as fit. A figure that it would squeeze is made taller.
    """
    samples = drawn(figure.axes[0], solvers)
    shown = {
        label(name): Patch(color=color_of(sample)) if bars else sample
        for name, sample in samples.items()
    }
    for axis in figure.axes:
        if seaborns := axis.get_legend():
            seaborns.remove()
        for mark, name in zip(*axis.get_legend_handles_labels(), strict=True):
            if marks and name not in samples:
                shown[name] = mark
    letters = int(figure.get_figwidth() * _LETTERS_PER_INCH)
    entries = [textwrap.fill(str(name), letters) for name in shown]
    look: Any = {"loc": "outside lower center", "frameon": False, "columnspacing": 1.2}
    for columns in range(len(shown) or 1, 0, -1):
        made = figure.legend(shown.values(), entries, ncols=columns, **look)
        _names_as_text(made, entries[: len(samples)])
        if columns == 1 or made.get_window_extent().width <= figure.bbox.width:
            break
        made.remove()
    needed = made.get_window_extent().height / figure.dpi
    height = figure.get_figheight()
    figure.set_figheight(height + max(needed - _LEGEND_SHARE * height, 0))


def _line(look: Look) -> Line2D:
    dashes = _DASHES.get(look, ())
    return Line2D([], [], color=look.color, marker=look.marker, dashes=dashes, linewidth=1.4)


def log_scale(axis: Any, which: str = "y") -> None:
    """Make the "x" axis, the "y" axis or both ("xy") logarithmic, labelled with plain numbers."""
    for letter in which:
        axis.set(**{f"{letter}scale": "log"})
        plain_ticks(getattr(axis, f"{letter}axis"))


def plain_ticks(ticks: Any) -> None:
    """Label one direction of a plot with numbers such as 0.01 and 10,000."""
    ticks.set_major_formatter(FuncFormatter(lambda x, _: f"{x:,.0f}" if x >= 1 else f"{x:g}"))
    ticks.set_minor_formatter(NullFormatter())


@contextlib.contextmanager
def panels(rows: int, columns: int, height: float, **options: Any) -> Iterator[tuple[Figure, Any]]:
    """A figure and its flat array of axes. The style holds inside the block, and nowhere else."""
    with mpl.rc_context(_SETTINGS | {"text.parse_math": False}):  # a user's "$" is text
        figure = Figure(figsize=(options.pop("width", WIDTH), height), layout="constrained")
        yield figure, figure.subplots(rows, columns, squeeze=False, **options).ravel()
