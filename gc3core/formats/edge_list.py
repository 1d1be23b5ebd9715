"""Edge lists: two vertices on each row, as plain text, CSV or TSV."""

import array
import dataclasses
import functools
import itertools
import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gc3core.errors import warn
from gc3core.formats import columns as roles
from gc3core.formats import edge_heads, headings, sizes
from gc3core.formats.cells import is_shape, truth
from gc3core.formats.labels import factorize, whole_number, with_vertices
from gc3core.formats.pairs import (
    SHAPES,
    Pairs,
    absent_rows,
    in_use,
    one_name_each,
    share_no_value,
    to_graph,
)
from gc3core.formats.separators import SPACE
from gc3core.formats.table import Layout, Row, Table
from gc3core.formats.text import Text, excerpt
from gc3core.graph import Graph

# Arrows, labels with a colon, loose brackets, decimals, and several numbers in one field.
_NO_VERTEX = re.compile(
    r"^(?:[-<>=]+|.*:|\{.*|[\[(][^\])\n]*|[^\[({\n]*[\])}][.,;]*|\w+\(\w*"
    r"|-?\d*\.\d*[1-9]\d*(?:e[-+]?\d+)?|\d+(?:[ ,;:|]+[\d.]+)+)$",
    re.MULTILINE,
)


class _Rows(NamedTuple):
    ends: list[str]  # two names for each row
    marks: list[str]  # each row's field in its own column, if the table has one
    lines: Sequence[int]
    faults: dict[int, str]  # by line; a fault in a title line does not count


def read(table: Table, layout: Layout, insisted: bool = False) -> Graph:
    """Further columns, such as weights, are ignored, unless they may hold vertices.

    `insisted` says that the user or a comment calls it an edge list, which settles all such doubts.
    """
    text = table.text
    sample = table.sample
    size, sides = sizes.in_comments(text)
    if size is None and layout.header is not False and layout.join is None:
        size = sizes.above_the_rows(sample)
    skip, columns, settled, width = edge_heads.survey(table, layout, size, insisted)
    header = sample[skip - 1][1] if skip and not (size and size.rows) else None
    if header and len(header) == width - 1 and columns == (1, 2):  # R names no row names
        header = ["", *header]
    body = sample[skip:]
    own = _own_column(header, body, columns, width, settled)
    rows = itertools.islice(table.stream(), skip, None)
    ends, marks, lines, faults = _collect(
        rows, columns, own, width, table.separator, bool(layout.columns)
    )
    names, pairs = factorize(ends)
    disjoint = share_no_value(names, pairs)
    if disjoint and not (layout.columns or layout.join or sides):
        _refuse_other_tables(table, skip, width)
    if not insisted and columns == (0, 1) and (size or not skip):
        _check_further_columns(text, body, table.separator, width)
    if not settled:
        uses = dict(zip(names, np.bincount(pairs.ravel()).tolist(), strict=True))
        settle = functools.partial(_settle_header, columns, disjoint and layout.join is None)
        above = headings.count_headings(text, body, width, ends, uses, settle)
        if above:
            header = body[above - 1][1] if len(body[above - 1][1]) == width else None
            names, pairs = in_use(names, pairs[above:])
        lines = lines[above:]
        marks = marks[above:]
        body = body[above:]
    if not text.content.endswith("\n") and "" in ends[-2:] and header is None:
        faults[lines[-1]] = "the file ends in the middle of a row"
    for line, fault in faults.items():
        if line >= lines[0]:
            raise text.error(line, fault)
    numbers = [whole_number(name) for name in names]
    small = all(x is not None and abs(x) < 2**62 for x in numbers)
    if small and not size and layout.header is not False and layout.join is None:
        below = np.array(numbers)[pairs]
        if layout.header and skip == 1:
            size = sizes.like_an_edge(text, sample[0], below, True)
        elif not settled and (size := sizes.like_an_edge(text, body[0], below[1:], None)):
            names, pairs = in_use(names, pairs[1:])
            lines = lines[1:]
            marks = marks[1:]
    if size:
        size.check_rows(text, len(pairs), layout.ignore_count, width == 2)
    titles = roles.titles_of(header, max(width, max(columns) + 1))
    absent = np.zeros(len(pairs), bool) if own is None else absent_rows(titles[own], marks)
    shown = (titles[columns[0]], titles[columns[1]])
    found = Pairs(names, pairs, np.asarray(lines), shown, text.error, roles.as_flag, absent)
    join = layout.side_to_join(columns, titles)
    if None in numbers:  # a whole number is always one name
        found = one_name_each(found, layout.fill_down, join is not None)
        if not insisted:
            _refuse_what_is_no_vertex(found)
    _warn_about_comments(table.comments, names, None in numbers)
    graph = to_graph(_two_sides(found, sides) if sides else found, join, with_vertices)
    if set(names) == {"0", "1"} and len(pairs) > 2 and width > 2 and not insisted:
        raise text.error(lines[0], "this looks like a matrix, but not like an adjacency matrix")
    if size and size.m is None and size.n == len(pairs) != graph.n:
        cause = "this may be the number of vertices, or of edges"
        raise text.error(size.line, f"{cause}. Put both on the line, the vertices first")
    assert graph.read_as
    read_as = graph.read_as._replace(format="edgelist", separator=table.shown_separator)
    if size and join is None:
        graph = size.complete(text, graph, layout.ignore_count)
    return dataclasses.replace(graph, read_as=read_as)


def _own_column(
    header: list[str] | None, body: Sequence[Row], columns: tuple[int, int], width: int, sure: bool
) -> int | None:
    """`sure` says that all of `body` are edges. Otherwise a header may be among its first rows."""
    rows = [fields for _, fields in body if len(fields) == width]
    if not sure and len(rows) > 1 and not any(map(_is_mark, rows[0][2:])):
        header = rows[0]
        rows = rows[1:]
    return roles.own_column(roles.titles_of(header, width)[:width], rows, columns)


def _is_mark(field: str) -> bool:
    return truth(field) is not None or headings.is_number(field)


def _settle_header(columns: tuple[int, int], disjoint: bool, fields: Sequence[str]) -> str:
    if not disjoint:
        return "Give --header to skip it, or --no-header to keep it"
    titles = roles.titles_of(fields, max(columns) + 1)
    hint = roles.suggest_join((titles[columns[0]], titles[columns[1]]), roles.as_flag)
    return (
        f"Its columns share no value. {hint}. If each row really is an edge, "
        "give --header to skip this one, or --no-header to keep it"
    )


def _refuse_other_tables(table: Table, skip: int, width: int) -> None:
    """The chosen columns share no value. They may be a name and its code, or its shape."""
    if width > 2:
        _refuse_if_other_columns_match(table, skip, width)
    line, fields = table.sample[-1]
    for title, field in zip(roles.titles_of(table.sample[0][1], len(fields)), fields, strict=False):
        if is_shape(field.strip()):
            raise table.text.error(line, f"column {title!r} {SHAPES}")


def _refuse_if_other_columns_match(table: Table, skip: int, width: int) -> None:
    everything = Table(table.text, table.separator).all_rows()
    rows = [[field.strip() for field in row] for _, row in everything if len(row) == width]
    rows = list(itertools.dropwhile(lambda row: not any(row[1:]), rows))  # a title
    columns = list(zip(*rows[1:], strict=True))
    found = roles.matching_columns(columns)
    if found:
        worded = not any(map(headings.is_number, rows[0]))
        is_header = worded and not any(rows[0][a] in columns[b] for a in found for b in found)
        titles = roles.titles_of(rows[0] if is_header else None, width)
        hint = roles.suggest_columns(titles, found, roles.as_flag)
        raise table.text.error(table.sample[skip][0], f"the columns are in doubt. {hint}")


def _check_further_columns(text: Text, body: Sequence[Row], separator: str, width: int) -> None:
    """Without a header to say so, a row of three or more fields need not be an edge."""
    rows = [[f.strip() for f in fields if f.strip()] for _, fields in body if len(fields) == width]
    rows = [row for row in rows[len(rows) > 2 :] if len(row) > 2 and row[2][0] not in "{#%"]
    if not rows:
        return
    line = body[-1][0]
    shown = excerpt(" ".join(rows[-1]))
    ends = {x for row in rows for x in row[:2]}
    others = {x for row in rows for x in row[2:]}
    if separator == SPACE and not _may_follow_an_edge(rows[-1][2:]):
        cause = f"it is not clear which two of {shown} are the vertices"
        raise text.error(line, f"{cause}. Give --columns, or --delimiter if names contain spaces")
    highest = max(whole_number(name) or 0 for name in ends)
    alike = [x for x in others if x in ends or 0 <= (whole_number(x) or -1) <= highest]
    if len(rows[-1]) > 3 and (
        len(alike) > len(others) / 2 > 0.5 or len({row[0] for row in rows}) == len(rows) > 1
    ):
        cause = f"{shown} looks like a row of a matrix or a list of vertices, and not like one edge"
        raise text.error(line, f"{cause}. The file fits no format that gc3 reads")
    if len(others) > 1 and any(whole_number(name) is None for name in alike):
        cause = f"the third column has vertices too, as in {shown}"
        raise text.error(line, f"{cause}. If each row is one edge, --columns names its two ends")
    if len(alike) == len(others) > 1:
        warn("took the third column for weights, not for vertices")


def _may_follow_an_edge(extra: Sequence[str]) -> bool:
    return not extra or extra[0].startswith(("{", "#", "%")) or _is_mark(extra[0])


def _collect(
    rows: Iterable[Row],
    columns: tuple[int, int],
    own: int | None,
    width: int,
    separator: str,
    trusted: bool,
) -> _Rows:
    first, second = columns
    ends = list[str]()
    marks = list[str]()
    lines = array.array("q")
    faults = dict[int, str]()
    for line, fields in rows:
        lines.append(line)
        try:
            a, b = fields[first].strip(), fields[second].strip()
        except IndexError:
            a, b = fields[0].strip(), ""
            faults[line] = f"expected two vertices, got {excerpt(separator.join(fields))}"
        ends.append(a)
        ends.append(b)
        if own is not None:
            marks.append(fields[own] if own < len(fields) else "")
        if len(fields) != width and not trusted and line not in faults:
            extra = [field for field in map(str.strip, fields[2:]) if field]
            remark = extra and extra[0].startswith(("{", "#", "%"))
            weight = len(extra) <= 1 and width <= 3 and _may_follow_an_edge(extra)
            if not (remark or weight or (separator != SPACE and len(extra) + 2 <= width)):
                faults[line] = (
                    f"{excerpt(separator.join(fields))} has {len(fields)} fields where most rows "
                    f"have {width}, so this is no edge list, or a name needs quotes"
                )
    return _Rows(ends, marks, lines, faults)


def _refuse_what_is_no_vertex(found: Pairs) -> None:
    """Punctuation or coordinates in place of names, and a remark among numbers."""
    names = found.names
    pairs = found.ends
    known = set(names)
    odd = set(_NO_VERTEX.findall("\n".join(names))) & known
    odd |= {x for x in names if " " in x and x.partition(" ")[0].rstrip(",;") in known}
    words = list(itertools.islice((name for name in names if whole_number(name) is None), 3))
    stray = len(words) == 2 and all(words) and len(pairs) > 1

    def rows_with(suspects: Collection[str]) -> np.ndarray:
        marks = np.array([name in suspects for name in names])
        return np.flatnonzero(marks[pairs].any(axis=1))

    rows = rows_with(odd or words * stray)
    if len(rows) > len(pairs) / 4 if odd else len(rows) == 1:
        shown = excerpt(" ".join(names[end] for end in pairs[rows[0]]))
        cause = f"{shown} does not look like two vertices of this file"
        raise found.error(found.rows[rows[0]], f"{cause}, so it is no plain edge list")
    if odd:
        warn(f"read {min(odd)!r} as the name of a vertex")


def _warn_about_comments(comments: Sequence[Row], names: list[str], named: bool) -> None:
    """A name such as #python would hide its row."""
    known = set(names) if comments else set()
    hidden = [
        line
        for line, (first, *rest) in comments
        if rest and first[1:2].isalnum() and " " not in first.strip()
        if named or (first[1].isalpha() and rest[0].strip() in known)
    ]
    if hidden:
        warn(
            f"skipped {len(hidden):,} line(s) as comments, first line {hidden[0]}. "
            "Put a name that starts with # or % in double quotes to keep it"
        )


def _two_sides(pairs: Pairs, sides: tuple[int, int]) -> Pairs:
    """KONECT numbers each side from 1, so the two columns name different vertices."""
    labels = list[str]()
    columns = []
    for side, count, ends in zip(("left", "right"), sides, pairs.ends.T, strict=True):
        declared = map(str, range(1, count + 1))
        own = dict.fromkeys([*declared, *(pairs.names[end] for end in np.unique(ends))])
        place = {name: len(labels) + index for index, name in enumerate(own)}
        columns.append(np.array([place.get(name, -1) for name in pairs.names])[ends])
        labels += [f"{side} {name}" for name in own]
    return dataclasses.replace(pairs, names=labels, ends=np.column_stack(columns))
