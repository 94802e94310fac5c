"""Rows from all through an edge list, and what they say about its columns."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sisnet.readers.networks.edge_rows import EdgeLayout, is_comment
from sisnet.readers.networks.labels import plain_number
from sisnet.readers.tables.cells import is_missing, kind_of
from sisnet.readers.tables.clocks import holds_dates
from sisnet.readers.tables.grid import Grid
from sisnet.readers.tables.table import Row, Table, text_table
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

_ROWS, _BYTES = 10_000, 200_000


@dataclass(frozen=True)
class Cells:
    """One column of the sample."""

    cells: tuple[str, ...]
    # Whether a data frame holds it as dates or durations.
    is_timed: bool = False

    @cached_property
    def labels(self) -> set[str]:
        return {plain_number(cell) for cell in set(self.cells) if not is_missing(cell)}

    @cached_property
    def numbers(self) -> Floats:
        """Empty, unless every cell is a number."""
        try:
            numbers = np.array([cell.replace(",", ".") for cell in self.cells], float)
        except ValueError:
            return np.empty(0)
        return numbers if np.all(abs(numbers) < 1e300) else np.empty(0)

    @cached_property
    def kind(self) -> str:
        if all(label.removeprefix("-").isdecimal() for label in self.labels):
            return "whole"
        return "fraction" if len(self.numbers) else "text"

    @cached_property
    def has_dates(self) -> bool:
        return self.is_timed or holds_dates(self.cells)

    @cached_property
    def is_clock(self) -> bool:
        """Dates, a sensor's even ticks, or Unix times in their order."""
        values = np.unique(self.numbers)
        if len(values) < 2:
            return self.has_dates
        return are_ticks(values) and (self.is_ordered if _are_unix(values) else len(values) > 3)

    @property
    def is_ordered(self) -> bool:
        """Whether it runs one way, but for a few new starts such as those of days."""
        steps = np.diff(self.numbers)
        turns = sorted([np.count_nonzero(steps < 0), np.count_nonzero(steps > 0)])
        return bool(turns[1] > 20 * turns[0])

    @property
    def counts_rows(self) -> bool:
        return self.kind == "whole" and bool(
            len(self.numbers) and np.all(np.diff(self.numbers) > 0)
        )

    @property
    def is_filled(self) -> bool:
        return any(cell not in ("", "{}") for cell in self.cells)


@dataclass(frozen=True)
class Sample:
    """The full rows, by column."""

    columns: list[Cells]
    is_whole: bool
    has_longer_rows: bool
    # The ends of the rows that networkx wrote with their attributes.
    dictionaries: list[str]


def are_ticks(values: Floats) -> bool:
    """Whether ascending numbers are Unix times, or are all a whole step of 5 or more apart."""
    is_whole = not np.any(values % 1) and abs(values).max() < 1e15
    return _are_unix(values) or bool(is_whole and np.gcd.reduce(np.diff(values).astype(int)) >= 5)


def _are_unix(values: Floats) -> bool:
    """In seconds or milliseconds. Unlike most long ids, they lie close together."""
    return bool(values[0] > 1e8 and values[-1] < min(1.2 * values[0], 4.1e12))


def take_sample(table: Table, head: list[Row], layout: EdgeLayout) -> Sample:
    """Where the table has no text, `head` is all of it."""
    rows, is_whole = head[layout.first :], True
    if table.text and rows and len(rows[-1][1]) > 2:
        rows, is_whole = _text_rows(table, table.text, rows)
    else:
        rows, is_whole = [rows[at] for at in _spread(len(rows))], len(rows) <= _ROWS
    kept = [[*map(str.strip, cells)] for _, cells in rows if not is_comment(cells, layout)]
    dictionaries = [" ".join(cells[2:]) for cells in kept if cells[2:] and cells[2][:1] == "{"]
    width = layout.width
    if dictionaries:
        kept = [cells[:3] for cells in kept]
    elif kept and Counter(map(len, kept)).most_common(1)[0][0] == width + 1:
        width += layout.is_plain_table
    columns = list(
        zip(*(cells for cells in kept if len(cells) == width and any(cells)), strict=True)
    )
    has_longer_rows = any(len(cells) > layout.width for cells in kept)
    return Sample([*map(Cells, columns or [()] * width)], is_whole, has_longer_rows, dictionaries)


def grid_sample(grid: Grid, layout: EdgeLayout) -> Sample:
    sample = take_sample(grid.table, [*grid.take(_spread(len(grid))).rows()], layout)
    typed = zip(sample.columns, map(kind_of, grid.columns), strict=False)
    columns = [replace(cells, is_timed=kind in "mM") for cells, kind in typed]
    return replace(sample, columns=columns, is_whole=len(grid) <= _ROWS)


def _spread(rows: int) -> Sequence[int]:
    """The positions of the first rows, and of others at even steps to the last."""
    if rows <= _ROWS:
        return range(rows)
    return [*range(100), *range(100, rows - 1, rows // _ROWS), rows - 1]


def _text_rows(table: Table, text: bytes, head: list[Row]) -> tuple[list[Row], bool]:
    """The head, then lines at even steps to the end: the start of a sorted list is not typical."""
    start = 0
    for _ in range(head[-1][0]):
        start = text.find(b"\n", start) + 1 or len(text)
    is_whole = len(text) - start <= _BYTES
    if is_whole:
        lines = [text[start:]]
    else:
        lines, end, stride = [], start, (len(text) - start) // _ROWS
        last = text.rfind(b"\n", 0, len(text) - 1) + 1
        while 0 < end < last:
            lines.append(text[end : (end := text.find(b"\n", end) + 1)])
            end = text.find(b"\n", end + stride) + 1
        lines.append(text[last:])
    declared = b"sep=%s\n" % table.delimiter.encode()
    # A cell in quotes may run over lines that were not all taken.
    with suppress(InputError):
        return [*head, *text_table(declared + b"".join(lines), None, source="").rows], is_whole
    return head, False
