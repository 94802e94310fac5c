"""The plain table that every layout is read into: named columns of one length."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from numbers import Integral
from operator import itemgetter
from typing import Any, Self

from sisnet.readers.files import clean_name
from sisnet.readers.limits import COUNT_ROWS, TABLE_CELLS, check_limit
from sisnet.readers.tables.cells import Column, as_cells, cell_text, is_missing, quoted, taken
from sisnet.readers.tables.table import Row, Table, column_titles, find_column
from sisnet.readers.tables.workbooks import UNSAVED, unsaved_error
from sisnet.readers.vocabulary import plain_name

# How messages name one.
FRAME = "the data frame"
SAMPLE_ROWS = 30
_MOST_COLUMNS = 2000


@dataclass(frozen=True)
class Grid:
    """A column without a header has an empty name. A user knows the rows by their `numbers`."""

    table: Table
    names: list[str]
    columns: list[Sequence[str]]
    numbers: Sequence[int]
    # Where the times stood across the columns: the column that now holds them.
    across: int | None = None

    @classmethod
    def of_rows(cls, table: Table, names: list[str], rows: Sequence[Row]) -> Self:
        """Each row has a cell for each name."""
        numbers, cells = [*map(itemgetter(0), rows)], [*map(itemgetter(1), rows)]
        columns: list[Any] = [[*map(itemgetter(index), cells)] for index in range(len(names))]
        return cls(table, names, columns, numbers)

    @classmethod
    def of_arrays(cls, source: str, names: list[str], arrays: Iterable[Any]) -> Self:
        columns = [*map(as_cells, arrays)]
        rows = range(1, len(columns[0]) + 1 if columns else 1)
        return cls(Table(source, iter(())), [*map(clean_name, names)], columns, rows)

    @classmethod
    def of_frame(cls, frame: Any) -> Self:
        """Its columns, without its index."""
        columns = (cells for _, cells in frame.items())
        return cls.of_arrays(FRAME, [*map(cell_text, frame.columns)], columns)

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def indices(self) -> range:
        return range(len(self.names))

    def rows(self) -> Iterator[Row]:
        """As text, for what is text by nature: labels, and the words for states."""
        return zip(self.numbers, map(list, zip(*self.columns, strict=True)), strict=True)

    def take(self, positions: Sequence[int]) -> Self:
        columns = [taken(cells, positions) for cells in self.columns]
        return replace(self, columns=columns, numbers=[self.numbers[at] for at in positions])

    def without(self, index: int, unwanted: set[str]) -> Self:
        """Without the rows that have one of these cells in that column."""
        cells = enumerate(self.columns[index])
        return self.take([at for at, cell in cells if cell not in unwanted]) if unwanted else self

    def column(self, index: int) -> Column:
        """A column that is used, and so may hold no formula without a value."""
        cells = self.columns[index]
        if self.table.unsaved_row and UNSAVED in cells:
            raise unsaved_error(self.table.source, self.numbers[cells.index(UNSAVED)])
        return self._columns[index]

    def spellings(self, index: int) -> list[str]:
        return self._columns[index].spellings

    @cached_property
    def _columns(self) -> list[Column]:
        headings = () if self.across is None else self.columns[self.across]
        named = zip(self.names, self.columns, strict=True)
        return [Column(self.table.source, name, self.numbers, own, headings) for name, own in named]

    def title(self, *indices: int) -> str:
        titles = (quoted(self.names[i]) if self.names[i] else f"column {i + 1}" for i in indices)
        return " and ".join(titles)

    def find(self, name: str, flag: str) -> int:
        return find_column(self.table.source, self.names, name, flag)

    def find_all(self, names: Iterable[str] | None, flag: str) -> list[int]:
        return [self.find(name, flag) for name in names or ()]

    def first_named(self, word: str, among: Iterable[int]) -> list[int]:
        """That column, or none."""
        return [index for index in among if plain_name(self.names[index]) == word][:1]

    def mostly(self, index: int, test: Callable[[str], object], *, unsaved: bool = False) -> bool:
        """With `unsaved`, a formula without a value passes, so that no other column stands in."""
        cells = [cell for cell in self.columns[index][:SAMPLE_ROWS] if not is_missing(cell)]
        return 2 * sum(unsaved if c == UNSAVED else bool(test(c)) for c in cells) > len(cells)

    def varies(self, index: int) -> bool:
        filled = filter(None, self.columns[index])
        first = next(filled, "")
        return any(cell != first for cell in filled)

    def distinct(self, *indices: int) -> int:
        """How many rows these columns tell apart."""
        return len(set(zip(*(self.columns[index] for index in indices), strict=True)))

    def only(self, candidates: Sequence[int], what: str, flag: str) -> int:
        """The one candidate, or a message that says how to choose."""
        if len(candidates) == 1:
            return candidates[0]
        listed = column_titles(self.names, candidates or self.indices)
        cause = (
            f"it is ambiguous which of the columns {listed} holds {what}"
            if candidates
            else f"found no column with {what} among {listed}"
        )
        raise self.table.error(f"{cause}; name it with {flag}")


def filled_rows(table: Table) -> list[Row]:
    """All the rows that hold anything, with their cells trimmed."""
    if table.text:
        check_limit(table.source, "rows", table.text.count(b"\n") - 1, COUNT_ROWS)
    rows, total = list[Row](), 0
    while block := [*islice(table.rows, 100)]:
        widths = [len(cells) for _, cells in block]
        check_limit(table.source, "columns", max(widths), _MOST_COLUMNS)
        check_limit(table.source, "cells", total := total + sum(widths), TABLE_CELLS)
        rows += [(number, cells) for number, raw in block if any(cells := [*map(str.strip, raw)])]
        check_limit(table.source, "rows", len(rows) - 1, COUNT_ROWS)
    return rows


def is_frame(data: Any) -> bool:
    """Known without importing pandas."""
    return hasattr(data, "columns") and hasattr(data, "itertuples")


def is_pandas_series(data: Any) -> bool:
    return hasattr(data, "to_frame") and hasattr(data, "iloc")


def has_names(frame: Any) -> bool:
    """Whether its columns are more than numbered."""
    return not all(isinstance(name, Integral) for name in frame.columns)


def has_own_index(data: Any) -> bool:
    """Whether the index says more than the rows' positions."""
    return any(name is not None for name in data.index.names) or data.index.dtype.kind not in "iu"
