"""Finding the header. Each reader says what its data look like, and which names it hopes for."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from sisnet.readers.files import clean_name
from sisnet.readers.tables.table import WHITESPACE, Row, Table


class Header(NamedTuple):
    """Positions count the rows that were searched."""

    at: int | None
    names: list[str]
    # Of the first row that is surely data; the number of rows where none is.
    data: int


def find_header(
    table: Table,
    rows: Sequence[Row],
    is_data: Callable[[int], object],
    merit: Callable[[int, list[str]], Any],
    stated: bool | None = None,
) -> Header:
    """Of the rows above the data, the last of those whose names have the most merit.

    A row whose merit is false is no header. `stated` is the user's word on whether there is one.
    """
    data = next(filter(is_data, range(len(rows))), len(rows))
    above = {at: names_in(rows[at][1], table.delimiter) for at in range(data)}
    merits = {at: found for at, names in above.items() if (found := merit(at, names))}
    fallback = data if stated and data < len(rows) else None
    at = max(reversed(merits), key=merits.__getitem__, default=fallback)
    if at is None or stated is False:
        return Header(None, [], data)
    return Header(at, names_in(rows[at][1], table.delimiter), max(data, at + 1))


def names_in(cells: list[str], delimiter: str) -> list[str]:
    """A row as names, without the # that numpy and gnuplot put before them."""
    names = [*map(clean_name, cells)]
    if names[0] == "#" and delimiter == WHITESPACE:
        return names[1:]
    return [names[0].removeprefix("# "), *names[1:]]


def with_row_names(names: list[str], body: Sequence[Row]) -> list[str]:
    """R's write.table numbers the rows, and leaves that column out of the header."""
    is_numbered = bool(body) and all(
        len(cells) == len(names) + 1 and cells[0] == str(position) and cells[-1]
        for position, (_, cells) in enumerate(body, 1)
    )
    return ["", *names] if is_numbered else names


def usual_width(widths: Sequence[int]) -> int:
    """That of most rows, past the first third, where titles may stand. Of equals, the last."""
    return max(counts := Counter(reversed(widths[len(widths) // 3 :])), key=counts.__getitem__)


def first_rows(rows: Iterable[Row], most: int, most_cells: int, fewest: int) -> list[Row]:
    """The start of a table that is too large to hold: enough to see its layout."""
    head, cells = [], 0
    for row in islice(rows, most):
        head.append(row)
        cells += len(row[1])
        if cells > most_cells * (1 if len(head) >= fewest else fewest):
            break
    return head
