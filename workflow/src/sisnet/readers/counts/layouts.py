"""A table with a row for each time, a column for each time or a row for each case, made plain."""

from dataclasses import replace
from typing import Any

from sisnet.readers.counts.across import stacked, times_across
from sisnet.readers.counts.line_lists import case_columns, counted_cases
from sisnet.readers.counts.names import Rank, count_rank
from sisnet.readers.counts.options import CountOptions, Where
from sisnet.readers.counts.roles import Plain
from sisnet.readers.counts.values import is_count
from sisnet.readers.files import clean_name
from sisnet.readers.limits import COUNT_ROWS, TABLE_CELLS, check_limit
from sisnet.readers.tables.cells import is_missing, is_number, listed_values, quoted
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.grid import FRAME, Grid, filled_rows, has_names, has_own_index
from sisnet.readers.tables.header import find_header, with_row_names
from sisnet.readers.tables.table import Row, Table
from sisnet.readers.tables.times import is_label, is_time
from sisnet.readers.tables.workbooks import unsaved_error

_HEAD_ROWS, _ROWS_BELOW = 100, 5


def plain_table(grid: Grid, options: CountOptions) -> Plain:
    if not len(grid):
        raise grid.table.error("there are no counts below the header")
    chosen = _selected(grid, options.where or {})
    top = [cells for _, cells in grid.take(range(len(grid))[:_ROWS_BELOW]).rows()]
    if timed := _across(grid.names, top, options):
        long = stacked(chosen, timed)
        roles = {"time": [len(long.names) - 2], "count": [len(long.names) - 1]}
        plain = Plain(long, roles, {"time": "the header", "count": "the cells"})
    elif cases := case_columns(chosen, options):
        plain = counted_cases(chosen, *cases, options)
    else:
        plain = Plain(chosen)
    return replace(plain, rows=grid.numbers)


def frame_grid(frame: Any, options: CountOptions) -> Grid:
    check_limit(FRAME, "rows", len(frame), COUNT_ROWS)
    has_time = options.time_column or any(is_time_name(str(name)) for name in frame.columns)
    if any(frame.index.names) or (not has_time and has_own_index(frame)):
        is_across = sum(is_time(str(name)) for name in frame.columns) > 2 and len(frame)
        unnamed = "name" if is_across and not is_time(str(frame.index[0])) else "time"
        names = [name or unnamed for name in frame.index.names] if not has_time else None
        frame = frame.reset_index(names=names, allow_duplicates=True)
    names = [str(name) for name in frame.columns] if has_names(frame) else [""] * frame.shape[1]
    return Grid.of_frame(frame.set_axis(names, axis=1))


def table_grid(table: Table, options: CountOptions) -> Grid:
    """The rows below the header, or from the first count on where there is none."""
    rows = filled_rows(table)
    head = [cells for _, cells in rows[:_HEAD_ROWS]]
    asked = [options.onset_column, *(options.where or ()), *sum(options.columns.values(), ())]
    wanted = {name.casefold() for name in asked if name and not name.isdecimal()}

    def is_across(at: int) -> bool:
        return bool(_across(head[at], head[at + 1 :][:_ROWS_BELOW], options))

    def is_headed_by_numbers(cells: list[str]) -> bool:
        """Such as "day,2023,2024"."""
        is_timed = is_time_name(cells[0]) and not is_time(cells[0])
        return is_timed or any(cell.casefold() in wanted for cell in filter(_is_name, cells))

    width = next((len(cells) for cells in head if _is_data(cells)), None)

    def merit(at: int, names: list[str]) -> tuple[int, ...] | None:
        words = [*filter(_is_name, names)]
        known = sum(name.casefold() in wanted for name in words)
        known += any(map(is_time_name, words)) + any(count_rank(w) < Rank.UNKNOWN for w in words)
        if _is_data(head[at]) or is_across(at):
            return (2, -at) if is_across(at) else (-1, -at)
        # Only a data frame's index may go without a name.
        is_enough = len(words) > 1 or (known and not names[0])
        are_names = is_enough and len(words) == sum(map(bool, names))
        if len(names) > 1 and (known > 1 or (are_names and len(names) >= (width or 0) - 1)):
            return len(names) == width or known > 1, known, len(names) == width
        return None

    def is_data(at: int) -> bool:
        return _is_data(head[at]) and not (is_headed_by_numbers(head[at]) or is_across(at))

    at, names, first = find_header(table, rows[:_HEAD_ROWS], is_data, merit)
    if table.unsaved_row and (first == len(head) if at is None else at + 1 == len(rows)):
        raise unsaved_error(table.source, table.unsaved_row)
    if at is not None:
        names, first = with_row_names(names, rows[at + 1 :]), at + 1
    elif first == len(head):
        raise table.error(
            "found no rows with a time and a count; expected the columns time,infected"
        )
    else:
        names = [""] * max(len(cells) for cells in head if _is_data(cells))
        # A first count may be missing or wrong.
        while first and is_time(head[first - 1][0]) and len(head[first - 1]) == len(head[first]):
            first -= 1
    return Grid.of_rows(table, names, _at_width(table, rows[first:], len(names)))


def _across(header: list[str], below: list[list[str]], options: CountOptions) -> list[int]:
    is_named = options.time_column or options.count_column or options.onset_column
    return [] if is_named else times_across(header, below)


def _is_data(cells: list[str]) -> bool:
    if cells[0].startswith("#") and not is_number(cells[-1]):
        return False
    times = sum(is_count(cell) or is_time(cell) for cell in cells)
    return cells[0] != "#" and any(map(is_count, cells)) and times > 1


def _is_name(cell: str) -> bool:
    """2023_01 may be a week, but as well a cohort."""
    return not (is_missing(cell) or is_number(cell) or is_label(cell) or is_date(cell))


def _at_width(table: Table, body: list[Row], width: int) -> list[Row]:
    check_limit(table.source, "cells", len(body) * width, TABLE_CELLS)
    for number, cells in [row for row in body if len(row[1]) != width]:
        if any(map(is_number, cells[width:])) and _is_data(cells[:width]):
            cause = f"it has {len(cells)} cells where the table has {width} columns"
            raise table.error(
                f"{cause}; put quotes round a cell that holds {table.delimiter!r}", number
            )
        cells[:] = (cells + [""] * width)[:width]
    return body


def _selected(grid: Grid, where: Where) -> Grid:
    """The rows that have, in each column named, one of the values asked for."""
    for place, (name, values) in enumerate(where.items()):
        index = grid.find(name, "--where")
        cells = list(dict.fromkeys(grid.column(index).cells))
        matches = {value: _matches(cells, value) for value in values}
        for value in (value for value in values if not matches[value]):
            among = " among the rows chosen so far" * bool(place)
            raise grid.table.error(
                f"--where asks for {quoted(value)} in {grid.title(index)}, which{among} holds "
                f"{listed_values(cells)}"
            )
        grid = grid.without(index, set(cells).difference(*matches.values()))
    return grid


def _matches(cells: list[str], value: str) -> list[str]:
    """The cells that are the value; or else those that are in another case, or as pandas' 2.0."""
    for fold in (clean_name, lambda text: clean_name(text).casefold().removesuffix(".0")):
        if found := [cell for cell in cells if fold(cell) == fold(value)]:
            return found
    return []
