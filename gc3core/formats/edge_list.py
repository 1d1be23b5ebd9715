"""Edge lists: two vertices on each row, as plain text, CSV or TSV."""

import array
import itertools
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from gc3core.errors import InputError, check_bool, check_int
from gc3core.formats import headings, table
from gc3core.formats.labels import factorize, graph_from_names, whole_number
from gc3core.formats.table import SPACE, Row
from gc3core.formats.text import Text, excerpt
from gc3core.graph import Graph

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}


class Layout(NamedTuple):
    """What the user says about a file. None leaves it to be recognized."""

    delimiter: str | None = None
    header: bool | None = None
    columns: tuple[int | str, ...] | None = None

    @classmethod
    def create(cls, delimiter: object, header: object, columns: object) -> "Layout":
        """Validate the options."""
        separator = _DELIMITER_NAMES.get(str(delimiter).lower(), str(delimiter))
        if delimiter is not None and (len(separator) != 1 or separator in '"\n\r'):
            raise InputError(f"delimiter must be one character, tab or space; got {delimiter!r}")
        chosen = None
        if columns is not None:
            if (
                not isinstance(columns, list | tuple)
                or len(columns) != 2
                or columns[0] == columns[1]
            ):
                raise InputError(f"columns must be two different names or numbers, got {columns!r}")
            chosen = tuple(c if isinstance(c, str) else check_int("columns", c, 1) for c in columns)
        return cls(
            None if delimiter is None else separator,
            None if header is None else check_bool("header", header),
            chosen,
        )


class _Rows(NamedTuple):
    ends: list[str]  # two names for each row
    lines: Sequence[int]
    faults: dict[int, str]  # by line; a fault in a title line does not count


def read(text: Text, layout: Layout) -> Graph:
    """Further columns, such as weights, are ignored."""
    separator, rows, comments = table.split(text, layout.delimiter)
    sample = list(itertools.islice(rows, table.SAMPLE))
    skip, columns, settled = _find_columns(text, sample, layout)
    sample = sample[skip:]
    if not sample:
        raise text.error(text.last_line, "the file lists no edges")
    width = Counter(len(fields) for _, fields in reversed(sample)).most_common(1)[0][0]
    trusted = layout.columns is not None
    if not (trusted or settled):
        _refuse_other_tables(text, sample, separator, width)
    ends, lines, faults = _collect(
        itertools.chain(sample, rows), columns, width, separator, trusted
    )
    names, pairs = factorize(ends)
    if not settled:
        uses = dict(zip(names, np.bincount(pairs.ravel()).tolist(), strict=True))
        if skip := headings.count_headings(text, sample, width, ends, uses):
            ends, lines = ends[2 * skip :], lines[skip:]
            names, pairs = factorize(ends)
    if not text.content.endswith("\n") and "" in ends[-2:]:
        faults[lines[-1]] = "the file ends in the middle of a row"
    for line, fault in faults.items():
        if line >= lines[0]:
            raise text.error(line, fault)
    number = {name: index for index, name in enumerate(names)}
    if not trusted:
        _refuse_stray_words(text, number, pairs, lines)
    _warn_about_comments(comments, number)
    return _build(names, pairs)


def _find_columns(
    text: Text, sample: Sequence[Row], layout: Layout
) -> tuple[int, tuple[int, int], bool]:
    """The rows to skip, the columns of the two ends, and whether the header is thereby settled."""
    if layout.columns and any(isinstance(column, str) for column in layout.columns):
        for index, (_, fields) in enumerate(sample[: headings.MAX_HEADINGS]):
            place: dict[int | str, int] = {f.strip().casefold(): i for i, f in enumerate(fields)}
            place |= {i + 1: i for i in range(len(fields))}
            first, second = (
                c.strip().casefold() if isinstance(c, str) else c for c in layout.columns
            )
            if first in place and second in place:
                return index + 1, (place[first], place[second]), True
        raise text.error(1, f"no header has the columns {' and '.join(map(repr, layout.columns))}")
    skip, columns = 0, (0, 1)
    if sample and layout.header is not False:
        if named := headings.named_header(sample):
            skip, columns = named[0] + 1, named[1]
        else:
            # A title has fewer fields than the header below it.
            width = sum(map(bool, sample[-1][1][:2]))
            filled = [sum(bool(field.strip()) for field in fields) for _, fields in sample]
            index = next(
                i for i, count in enumerate(filled) if count >= width or i == len(filled) - 1
            )
            columns = headings.default_columns(sample[index][1])
            if layout.header or columns != (0, 1):
                skip = index + 1
    if layout.columns:
        columns = (int(layout.columns[0]) - 1, int(layout.columns[1]) - 1)
    return skip, columns, skip > 0 or layout.header is not None


def _refuse_other_tables(text: Text, sample: Sequence[Row], separator: str, width: int) -> None:
    """Rows of three or more fields need not be edges with weights."""
    if width < 3:
        return
    body = [(line, [f.strip() for f in fields]) for line, fields in sample if len(fields) == width]
    cells = {field for _, fields in body[1:] for field in fields[1:]}
    if len(body) >= min(width, table.SAMPLE - 1) and cells <= {"0", "1", "0.0", "1.0"}:
        raise text.error(
            body[0][0], "this looks like an adjacency matrix. If it lists edges, give --columns 1,2"
        )
    line, fields = body[-1]
    if separator == SPACE and not _may_follow_an_edge(fields[2:]):
        raise text.error(
            line,
            f"it is not clear which two of {excerpt(' '.join(fields))} are the vertices. "
            "Give --columns, or --delimiter if names contain spaces",
        )


def _may_follow_an_edge(extra: Sequence[str]) -> bool:
    return not extra or extra[0].startswith(("{", "#", "%")) or headings.is_number(extra[0])


def _collect(
    rows: Iterable[Row], columns: tuple[int, int], width: int, separator: str, trusted: bool
) -> _Rows:
    first, second = columns
    ends, lines, faults = list[str](), array.array("q"), dict[int, str]()
    for line, fields in rows:
        lines.append(line)
        try:
            a, b = fields[first].strip(), fields[second].strip()
        except IndexError:
            a, b = fields[0].strip(), ""
            faults[line] = f"expected two vertices, got {excerpt(separator.join(fields))}"
        ends.append(a)
        ends.append(b)
        if len(fields) != width and not trusted and line not in faults:
            extra = [field for field in map(str.strip, fields[2:]) if field]
            remark = extra and extra[0].startswith(("{", "#", "%"))
            weight = len(extra) <= 1 and width <= 3 and _may_follow_an_edge(extra)
            if not (remark or weight or (separator != SPACE and len(extra) + 2 <= width)):
                faults[line] = (
                    f"{excerpt(separator.join(fields))} has {len(fields)} fields where most rows "
                    f"have {width}. Give --delimiter, or --columns to ignore the other fields"
                )
    return _Rows(ends, lines, faults)


def _refuse_stray_words(
    text: Text, number: dict[str, int], pairs: np.ndarray, lines: Sequence[int]
) -> None:
    """Two words that occur once, in a list of numbers, are a remark or a second header."""
    words = list(itertools.islice((name for name in number if whole_number(name) is None), 3))
    if len(words) == 2 and len(pairs) > 1 and all(words):
        rows = np.flatnonzero(np.isin(pairs, [number[word] for word in words]).any(axis=1))
        if len(rows) == 1:
            raise text.error(
                lines[rows[0]],
                f"unknown line {excerpt(' '.join(words))} in a list of numbers. "
                "If it is an edge, give --columns",
            )


def _warn_about_comments(comments: Sequence[Row], number: dict[str, int]) -> None:
    """A name such as #python would hide its row."""
    named = any(whole_number(name) is None for name in number)
    hidden = [
        line
        for line, (first, *rest) in comments
        if rest and first[1:2].isalnum() and " " not in first.strip()
        if named or (first[1].isalpha() and rest[0].strip() in number)
    ]
    if hidden:
        warnings.warn(
            f"skipped {len(hidden):,} line(s) as comments, first line {hidden[0]}. "
            "Put a name that starts with # or % in double quotes to keep it",
            stacklevel=2,
        )


def _build(names: list[str], pairs: np.ndarray) -> Graph:
    """A row with one empty end declares a vertex and no edge."""
    if "" in names:
        blank = names.index("")
        lonely = (pairs == blank).any(axis=1)
        warnings.warn(f"read {lonely.sum():,} row(s) with an empty end as no edge", stacklevel=2)
        pairs = pairs[~lonely]
        names, pairs = names[:blank] + names[blank + 1 :], pairs - (pairs > blank)
    return graph_from_names(names, pairs)
