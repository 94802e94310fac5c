"""Tables with a row for each series and a column for each time."""

import re
from itertools import pairwise

from sisnet.readers.counts.grid import Grid
from sisnet.readers.counts.names import Rank, count_rank, is_measure_name, is_series_name
from sisnet.readers.counts.values import may_be_count
from sisnet.readers.limits import COUNT_ROWS, TABLE_CELLS, check_limit
from sisnet.readers.tables.cells import is_missing, is_number
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.table import Row
from sisnet.readers.tables.times import is_time, is_time_name, named_time_unit
from sisnet.runtime.errors import InputError

_HEAD_ROWS, _ROWS_BELOW = 20, 5
# R's read.csv turns the heading 1/22/20 into X1.22.20.
_MANGLED = re.compile(r"X(\d+(?:\.\d+){2}|\d{4}\.W\d\d?)")


def times_across(rows: list[Row]) -> tuple[int, list[int]] | None:
    """The position of a header that has times for names, and the columns that it names so."""
    for position, (_, header) in enumerate(rows[:_HEAD_ROWS]):
        below = [cells for _, cells in rows[position + 1 :][:_ROWS_BELOW]]
        timed = [index for index, name in enumerate(header) if is_time(_as_time(name))]
        if len(timed) < 2 or not below:
            continue
        values = [c[i] for c in below for i in timed if i < len(c) and not is_missing(c[i])]
        is_over_counts = 2 * sum(map(may_be_count, values)) > len(values)
        if is_over_counts and _are_times(header, timed, below[0]):
            return position, timed
        if is_over_counts and position + 1 < len(rows) and any(map(is_number, header)):
            return None
    return None


def stacked(grid: Grid, timed: list[int]) -> Grid:
    """The same counts with a row for each; the time and the count are the last two columns."""
    others = sorted(set(range(len(grid.names))) - set(timed))
    rows = [row for row in grid.rows if not all(is_missing(row[1][i]) for i in timed)]
    if not rows:
        raise InputError(f"{grid.table.source}: there are no counts below the header")
    what, size = "; choose rows with --where", len(rows) * len(timed)
    try:
        check_limit(grid.table.source, "counts", size, COUNT_ROWS)
        check_limit(grid.table.source, "cells", size * (len(others) + 2), TABLE_CELLS)
    except InputError as error:
        raise InputError(f"{error}{what}") from None
    times = [(index, _as_time(grid.names[index])) for index in timed]
    long: list[Row] = []
    for number, cells in rows:
        labels = [cells[index] for index in others]
        long += [(number, [*labels, time, cells[index]]) for index, time in times]
    names = [grid.names[index] for index in others]
    clock = names[0] if names and is_time_name(names[0]) and not is_time(long[0][1][0]) else "date"
    return Grid(grid.table, [*names, clock, "count"], long, across=len(others))


def _as_time(name: str) -> str:
    mangled = _MANGLED.fullmatch(name)
    return mangled[1].replace(".", "/") if mangled else name


def _are_times(header: list[str], timed: list[int], below: list[str]) -> bool:
    """Whether these names are the table's times, and no column below holds its own."""
    if len({header[index] for index in timed}) < 2:
        return False
    for index, (name, cell) in enumerate(zip(header, below, strict=False)):
        is_clock = is_time_name(name) and named_time_unit(name) != "year"
        if index < timed[0] and (is_time(cell) if is_clock else is_date(cell)):
            return False
        if is_number(cell) and count_rank(name) == Rank.USUAL:
            return False
    if not any(is_number(header[index]) for index in timed):
        return True
    # Plain numbers look like a row of data, so they must run on evenly beside a heading.
    corner = header[0]
    is_heading = not corner or is_time_name(corner) or is_measure_name(corner)
    is_heading = is_heading or (is_series_name(corner) and not re.search(r"\d|\b[A-Z]$", corner))
    if len(timed) < 5 or not is_heading or not all(header[i].isdecimal() for i in timed):
        return False
    steps = [int(header[after]) - int(header[before]) for before, after in pairwise(timed)]
    usual = sorted(steps)[len(steps) // 2]
    is_even = usual > 0 and 4 * steps.count(usual) >= 3 * len(steps)
    return is_even and corner != below[0] and (not is_time(below[0]) or is_series_name(corner))
