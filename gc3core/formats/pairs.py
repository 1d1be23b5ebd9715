"""Two columns of names become a graph. Files and tables in memory both end here."""

import dataclasses
import itertools
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gc3core.errors import InputError, warn
from gc3core.formats.cells import Listed, find_lists, is_shape
from gc3core.formats.columns import Spell, suggest_join
from gc3core.graph import MAX_EDGES, Graph
from gc3core.read_as import ReadAs

EMPTY = ""
_ZERO = r"[-+]?(0+[.,]?0*|[.,]0+)(e[-+]?\d+)?"
SHAPES = (
    "holds shapes, which cannot name vertices. gc3 needs to be told which of them touch: "
    "give it libpysal's weights for the map, or a GAL file"
)


@dataclass(frozen=True)
class Pairs:
    """The two chosen columns of a table.

    Attributes
    ----------
    names, ends
        The distinct values, and for each pair two indices into them. EMPTY is an empty cell.
    rows
        Where each pair stands, in the terms of `error`.
    titles
        What the user calls the two columns.
    error, spell
        Make an error about one of `rows`, and write an option as the user would.
    absent
        The pairs that only say that their vertices exist.
    """

    names: list[Any]
    ends: np.ndarray
    rows: np.ndarray
    titles: tuple[Hashable, Hashable]
    error: Callable[[int, str], InputError]
    spell: Spell
    absent: np.ndarray

    def values(self, side: int) -> dict[Hashable, None]:
        """The distinct values of one column, as a dict's keys. EMPTY is none."""
        used = np.bincount(self.ends[:, side], minlength=len(self.names)) > 0
        found = dict.fromkeys(itertools.compress(self.names, used))
        found.pop(EMPTY, None)
        return found

    @property
    def empty(self) -> np.ndarray:
        """Which of `ends` are empty cells."""
        return self.ends == (self.names.index(EMPTY) if EMPTY in self.names else -1)


def share_no_value(names: list[Any], ends: np.ndarray) -> bool:
    """Whether no name stands in both columns, in a table of more than one edge."""
    first, second = (np.bincount(side, minlength=len(names)) for side in ends.T)
    if EMPTY in names:
        first[names.index(EMPTY)] = second[names.index(EMPTY)] = 0
    return min(first.sum(), second.sum()) > 1 and not (first * second).any()


def in_use(names: list[Any], ends: np.ndarray) -> tuple[list[Any], np.ndarray]:
    """Drop the names that `ends` no longer has."""
    used = np.bincount(ends.ravel(), minlength=len(names)) > 0
    return list(itertools.compress(names, used)), (used.cumsum() - 1)[ends]


def absent_rows(title: Hashable, marks: Sequence[str]) -> np.ndarray:
    """The rows whose own column says FALSE. Those with the weight 0 stay, with a warning."""
    import pyarrow as pa
    from pyarrow import compute

    column = pa.array(marks, pa.large_string())
    zero, absent = (
        compute.match_substring_regex(column, rf"^\s*({pattern})\s*$", ignore_case=True).to_numpy(
            zero_copy_only=False
        )
        for pattern in (_ZERO, "false|no")
    )
    if zero.any():
        warn(f"{zero.sum():,} row(s) have 0 in column {title!r}, and stay edges all the same")
    if absent.any():
        warn(f"{absent.sum():,} row(s) have FALSE in column {title!r}, and were read as no edge")
    return absent


def one_name_each(pairs: Pairs, fill_down: bool | None, joined: bool) -> Pairs:
    """Settle the cells that are not one name."""
    _check_shapes(pairs)
    pairs = _filled_down(pairs, fill_down)
    values = [pairs.values(side) for side in (0, 1)]
    for side in (1, 0):
        lists, doubtful = find_lists(values[side], values[1 - side], joined)
        if doubtful:
            warn(f"read {doubtful!r} as one name, and not as a list")
        if lists:
            return _exploded(pairs, side, lists)
    if EMPTY in pairs.names:
        lonely = pairs.empty.any(axis=1).sum()
        warn(f"read {lonely:,} row(s) with an empty end as no edge")
    return pairs


def _check_shapes(pairs: Pairs) -> None:
    if not any(map(is_shape, pairs.names)):
        return
    shapes = np.array([is_shape(name) for name in pairs.names])[pairs.ends]
    if shapes.any(axis=0).all():
        warn("both columns hold shapes, and each distinct shape was read as a vertex")
    else:
        row, side = np.argwhere(shapes)[0]
        raise pairs.error(pairs.rows[row], f"column {pairs.titles[side]!r} {SHAPES}")


def _filled_down(pairs: Pairs, fill_down: bool | None) -> Pairs:
    """Merged cells, and some reports, name a vertex only in the first of its rows."""
    if EMPTY not in pairs.names or fill_down is False:
        return pairs
    first, second = pairs.empty.T
    gaps = first & ~second
    if not gaps.any():
        return pairs
    above = np.maximum.accumulate(np.where(first, -1, np.arange(len(first))))
    if fill_down is None and (above[gaps] >= 0).all():
        raise pairs.error(
            pairs.rows[gaps.argmax()],
            f"column {pairs.titles[0]!r} is empty. If that repeats the name above it, as merged "
            f"cells do, give {pairs.spell('fill_down', True)}. If such a row is a vertex without "
            f"an edge, give {pairs.spell('fill_down', False)}",
        )
    if fill_down is None:
        return pairs
    ends = pairs.ends.copy()
    gaps &= above >= 0
    ends[gaps, 0] = ends[above[gaps], 0]
    return dataclasses.replace(pairs, ends=ends)


def _exploded(pairs: Pairs, side: int, lists: dict[Hashable, Listed]) -> Pairs:
    """One pair for each name in each list."""
    places: dict[Hashable, int] = {}
    ends = []
    sources = []
    for index, pair in enumerate(pairs.ends.tolist()):
        other = pairs.names[pair[1 - side]]
        cell = pairs.names[pair[side]]
        for name in lists.get(cell, [cell]) or [EMPTY]:
            if isinstance(other, Listed) or isinstance(name, Listed) or is_shape(name):
                cause = "each end of an edge must be one name, or one end a list of names"
                raise pairs.error(pairs.rows[index], cause)
            both = (other, name) if side else (name, other)
            ends.append([places.setdefault(end, len(places)) for end in both])
            sources.append(index)
    rows = pairs.rows[sources]
    absent = pairs.absent[sources]
    return dataclasses.replace(
        pairs, names=list(places), ends=np.array(ends), rows=rows, absent=absent
    )


Build = Callable[[list[Any], np.ndarray], tuple[Graph, np.ndarray]]


def to_graph(pairs: Pairs, join: int | None, build: Build) -> Graph:
    """The graph, with its `read_as`. `join` is the side, 0 or 1, whose values are the vertices.

    `build` turns names and edges into a graph, and also returns the vertex of each name.
    """
    empty = pairs.empty
    edges = pairs.ends
    if empty.any() or pairs.absent.any():
        edges = edges[~(empty.any(axis=1) | pairs.absent)]
    vertices = np.ones(len(pairs.names), bool)
    if join is not None:
        edges = sharing(edges[:, 1 - join], edges[:, join])
        vertices = np.bincount(pairs.ends[:, join], minlength=len(vertices)) > 0
    elif share_no_value(pairs.names, pairs.ends):
        cause = "columns {!r} and {!r} share no value".format(*pairs.titles)
        hint = suggest_join(pairs.titles, pairs.spell)
        warn(f"{cause}, so 2 colors always suffice, which is seldom what is meant. {hint}")
    vertices[pairs.ends[empty]] = False
    if not vertices.all():
        edges = (vertices.cumsum() - 1)[edges]
    graph, vertex_of = build(list(itertools.compress(pairs.names, vertices)), edges)
    first = next((edge for edge in edges if vertex_of[edge[0]] != vertex_of[edge[1]]), None)
    read_as = ReadAs(
        "table",
        columns=pairs.titles,
        join=None if join is None else pairs.titles[join],
        first_edge=None if first is None else graph.labels_of(vertex_of[first]),
    )
    return dataclasses.replace(graph, read_as=read_as)


def sharing(groups: np.ndarray, members: np.ndarray) -> np.ndarray:
    """Each pair of members that have a group in common, once."""
    from scipy import sparse

    if not len(members):
        return np.empty((0, 2), np.int64)
    table = sparse.csr_array((np.ones(len(members), bool), (groups, members)))
    sizes = np.diff(table.indptr).astype(float)
    most = min(sizes @ sizes, float(len(np.unique(members))) ** 2) / 2
    if most > MAX_EDGES:
        raise InputError(f"joining gives up to {most:,.0f} edges, and the limit is {MAX_EDGES:,}")
    shared = sparse.triu(table.T @ table, 1, format="csr")
    shared.sort_indices()
    return np.column_stack(shared.nonzero())
