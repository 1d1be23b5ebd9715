"""Tables in memory: a DataFrame, or plain columns from lists, dicts and JSON."""

from collections.abc import Hashable, Mapping, Sequence, Set
from typing import Any

import numpy as np
import pandas as pd

from gc3core.errors import InputError
from gc3core.formats import columns as roles
from gc3core.formats import pairs as two
from gc3core.formats.arrays import from_matrix
from gc3core.formats.cells import Listed, is_shape
from gc3core.formats.headings import named_ends
from gc3core.formats.table import SAMPLE, Layout
from gc3core.graph import Graph


def from_frame(table: pd.DataFrame, layout: Layout, spell: roles.Spell) -> Graph:
    """An adjacency matrix if its rows and columns have the same names, and else edges."""
    rows = list(table.index)
    names = list(table.columns)
    by_name = len(rows) == len(set(rows)) == len(names) and set(rows) == set(names)
    square = len(rows) == len(names) and (by_name or set(map(str, rows)) == set(names))
    if square and not layout.columns and layout.join is None:
        cells = table[rows if by_name else list(map(str, rows))].infer_objects()
        if all(map(pd.api.types.is_numeric_dtype, cells.dtypes)):
            matrix = cells.to_numpy(float, na_value=np.nan)
            return from_matrix(matrix, None if rows == list(range(len(rows))) else rows)
    if len(names) == 1:  # the vertices are in the index
        table = table.reset_index(allow_duplicates=True)
    values = [table.iloc[:, place].tolist() for place in range(table.shape[1])]
    return from_columns(list(table.columns), values, layout, spell, list(table.index))


def from_columns(
    header: Sequence[Hashable] | None,
    values: Sequence[Sequence[Any]],
    layout: Layout,
    spell: roles.Spell,
    index: Sequence[Hashable] | None = None,
) -> Graph:
    """`values` has each column's cells. `index` names the rows in messages."""
    titles = roles.titles_of(header, len(values))
    chosen = _choose(header, titles, values, layout, spell)
    count = len(values[chosen[0]])
    both = np.empty(2 * count, object)
    for side, place in enumerate(chosen):
        both[side::2] = np.fromiter(map(_cell, values[place]), object, count)

    def error(row: int, cause: str) -> InputError:
        return InputError(f"row {row if index is None else index[row]!r}: {cause}")

    codes, names = pd.factorize(both)
    sample = list(zip(*(map(_cell, column[:SAMPLE]) for column in values), strict=True))
    own = roles.own_column(titles, sample, chosen)
    absent = np.zeros(count, bool)
    if own is not None:
        absent = two.absent_rows(titles[own], list(map(str, values[own])))
    shown = (titles[chosen[0]], titles[chosen[1]])
    rows = np.arange(count).astype(object)
    pairs = two.Pairs(names.tolist(), codes.reshape(-1, 2), rows, shown, error, spell, absent)
    join = layout.side_to_join(chosen, titles)
    pairs = two.one_name_each(pairs, layout.fill_down, join is not None)
    return two.to_graph(pairs, join, _build)


def _cell(value: Any) -> Hashable:
    """A value that can be told from others. Whatever is missing or blank becomes EMPTY."""
    if type(value) is int:
        return value
    if isinstance(value, str):
        return value if value.strip() else two.EMPTY
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return Listed(map(_cell, neighbors_in(value)))
    if isinstance(value, list | range | Set) and not isinstance(value, frozenset):
        items = sorted(value, key=str) if isinstance(value, Set) else value
        return Listed(map(_cell, items))
    if pd.isna(value) is True:
        return two.EMPTY
    try:
        hash(value)
    except TypeError:
        raise InputError(f"a {type(value).__name__} cannot name a vertex") from None
    return value


def neighbors_in(weights: Mapping[Any, Any]) -> list[Any]:
    """The keys of a dict of neighbors, but for those with 0, False or nothing, as in a matrix."""
    return [
        name
        for name, weight in weights.items()
        if isinstance(weight, Mapping) or _cell(weight) not in (0, two.EMPTY)
    ]


def _choose(
    header: Sequence[Hashable] | None,
    titles: list[Hashable],
    values: Sequence[Sequence[Any]],
    layout: Layout,
    spell: roles.Spell,
) -> tuple[int, int]:
    """The places of the two columns to use."""
    names = list(map(str, header or titles))
    if layout.columns:
        chosen = layout.places_in(names)
        if chosen is None:
            raise InputError("the table lacks column {!r} or {!r}".format(*layout.columns))
        return chosen
    if header is None or len(values) == 2:
        return (named_ends(names) if header else None) or (0, 1)
    if ends := named_ends(names):
        return ends
    doubt = f"it is not clear which of the columns {names[:9]} hold the ends of the edges"
    cells = [list(map(_cell, column)) for column in values]
    if found := roles.matching_columns(cells):
        raise InputError(f"{doubt}. {roles.suggest_columns(titles, found, spell)}")
    for title, column in zip(titles, cells, strict=True):
        if any(map(is_shape, column[:SAMPLE])):
            raise InputError(f"column {title!r} {two.SHAPES}")
    raise InputError(f"{doubt}. Name the two, as in {spell('columns', ('A', 'B'))}")


def _build(names: list[Any], edges: np.ndarray) -> tuple[Graph, np.ndarray]:
    if len(set(map(str, names))) < len(names):
        raise InputError("the table names a vertex both by a number and by text: use one type")
    return Graph.from_edges(len(names), edges, names), np.arange(len(names))
