"""Tables with a row for each series and a column for each time."""

import re
from dataclasses import replace
from itertools import pairwise

from sisnet.readers.counts.names import Rank, count_rank, is_series_name
from sisnet.readers.counts.values import may_be_count
from sisnet.readers.limits import COUNT_ROWS, TABLE_CELLS, check_limit
from sisnet.readers.tables.cells import is_missing, is_number
from sisnet.readers.tables.clocks import is_time_name
from sisnet.readers.tables.dates import is_date
from sisnet.readers.tables.grid import Grid
from sisnet.readers.tables.times import is_time, named_time_unit
from sisnet.readers.vocabulary import says

# R's read.csv turns the heading 1/22/20 into X1.22.20.
_MANGLED = re.compile(r"X(\d+(?:\.\d+){2}|\d{4}\.W\d\d?)")


def times_across(header: list[str], below: list[list[str]]) -> list[int]:
    """The columns that have times for names, if this is the header of such a table."""
    timed = [index for index, name in enumerate(header) if is_time(_as_time(name))]
    values = [row[i] for row in below for i in timed if i < len(row) and not is_missing(row[i])]
    is_over_counts = len(timed) > 1 and 2 * sum(map(may_be_count, values)) > len(values)
    return timed if is_over_counts and _are_times(header, timed, below[0]) else []


def stacked(grid: Grid, timed: list[int]) -> Grid:
    """The same counts with a row for each; the time and the count are the last two columns."""
    others = sorted(set(grid.indices) - set(timed))
    rows = enumerate(zip(*(grid.columns[index] for index in timed), strict=True))
    counts = {at: cells for at, cells in rows if not all(map(is_missing, cells))}
    size, source, advice = len(counts) * len(timed), grid.table.source, "; see --where"
    check_limit(source, "counts", size, COUNT_ROWS, advice)
    check_limit(source, "cells", size * (len(others) + 2), TABLE_CELLS, advice)
    names, labels = [grid.names[i] for i in others], [grid.columns[i] for i in others]
    long = replace(grid, columns=labels).take([at for at in counts for _ in timed])
    times = [_as_time(grid.names[index]) for index in timed] * len(counts)
    is_clock = names and is_time_name(names[0]) and not any(map(is_time, long.columns[0][:1]))
    return replace(
        long, names=[*names, names[0] if is_clock else "date", "count"], across=len(others),
        columns=[*long.columns, times, [cell for cells in counts.values() for cell in cells]],
    )  # fmt: skip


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
    is_heading = not corner or is_time_name(corner) or says(corner, "measure")
    is_heading = is_heading or (is_series_name(corner) and not re.search(r"\d|\b[A-Z]$", corner))
    if len(timed) < 5 or not is_heading or not all(header[i].isdecimal() for i in timed):
        return False
    steps = [int(header[after]) - int(header[before]) for before, after in pairwise(timed)]
    usual = sorted(steps)[len(steps) // 2]
    is_even = usual > 0 and 4 * steps.count(usual) >= 3 * len(steps)
    return is_even and corner != below[0] and (not is_time(below[0]) or is_series_name(corner))
