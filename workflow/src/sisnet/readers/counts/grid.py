"""A table's rows at one width under their header, and the choice of some of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from sisnet.readers.counts.options import Where
from sisnet.readers.files import clean_name
from sisnet.readers.tables.cells import Column, is_missing, quoted
from sisnet.readers.tables.table import Row, Table, column_titles, find_column
from sisnet.readers.tables.workbooks import UNSAVED, unsaved_error
from sisnet.runtime.errors import InputError

SAMPLE_ROWS = 30


@dataclass(frozen=True)
class Grid:
    """Rows that are as wide as `names`; a column without a header has an empty name."""

    table: Table
    names: list[str]
    rows: list[Row]
    # Where the times stood across the columns: the column that now holds them.
    across: int | None = None

    @cached_property
    def numbers(self) -> list[int]:
        return [number for number, _ in self.rows]

    def cells(self, index: int) -> list[str]:
        return [row[index] for _, row in self.rows]

    def column(self, index: int) -> Column:
        """A column that is used, and so may hold no formula without a value."""
        cells = self.cells(index)
        if self.table.unsaved_row and UNSAVED in cells:
            raise unsaved_error(self.table.source, self.numbers[cells.index(UNSAVED)])
        headings = () if self.across is None else self.cells(self.across)
        return Column(self.table.source, self.names[index], self.numbers, cells, headings)

    def title(self, index: int) -> str:
        return quoted(self.names[index]) if self.names[index] else f"column {index + 1}"

    def find(self, name: str | None, flag: str) -> int | None:
        return None if name is None else find_column(self.table.source, self.names, name, flag)

    def mostly(self, index: int, test: Callable[[str], object], *, unsaved: bool = False) -> bool:
        """With `unsaved`, a formula without a value passes, so that no other column stands in."""
        cells = [cell for _, row in self.rows[:SAMPLE_ROWS] if not is_missing(cell := row[index])]
        return 2 * sum(unsaved if c == UNSAVED else bool(test(c)) for c in cells) > len(cells)

    def varies(self, index: int) -> bool:
        filled = (cell for _, row in self.rows if (cell := row[index]))
        first = next(filled, "")
        return any(cell != first for cell in filled)

    def only(self, candidates: list[int], what: str, flag: str) -> int:
        """The one candidate, or a message that says how to choose."""
        if len(candidates) == 1:
            return candidates[0]
        listed = column_titles(self.names, candidates or range(len(self.names)))
        cause = (
            f"it is ambiguous which of the columns {listed} holds {what}"
            if candidates
            else f"found no column with {what} among {listed}"
        )
        raise InputError(f"{self.table.source}: {cause}; name it with {flag}")

    def selected(self, where: Where) -> "Grid":
        """The rows that have, in each column named, one of the values asked for."""
        grid = self
        for name, values in where.items():
            index = find_column(self.table.source, self.names, name, "--where")
            cells, kept = dict.fromkeys(grid.column(index).cells), set()
            for value in values:
                if not (matches := _matches(cells, value)):
                    among = " among the rows chosen so far" if grid is not self else ""
                    raise InputError(
                        f"{self.table.source}: --where asks for {quoted(value)} in "
                        f"{self.title(index)}, which{among} holds {listed_values(cells)}"
                    )
                kept.update(matches)
            grid = replace(grid, rows=[row for row in grid.rows if row[1][index] in kept])
        return grid


def listed_values(cells: Iterable[str]) -> str:
    values: Sequence[str] = list(dict.fromkeys(cells))
    more = f" and {len(values) - 12:,} more" if len(values) > 12 else ""
    return ", ".join(repr(value[:80]) for value in values[:12]) + more


def _matches(cells: Iterable[str], value: str) -> list[str]:
    """The cells that are the value; or else those that are in another case, or as pandas' 2.0."""
    for fold in (clean_name, lambda text: clean_name(text).casefold().removesuffix(".0")):
        wanted = fold(value)
        if found := [cell for cell in cells if fold(cell) == wanted]:
            return found
    return []
