"""The columns that tell rows at one time apart: series, measures and totals."""

import math
import shlex
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from sisnet.readers.counts.grid import Grid, listed_values
from sisnet.readers.counts.names import (
    Rank,
    count_rank,
    is_id_name,
    is_measure_name,
    is_series_name,
)
from sisnet.readers.tables.cells import Column, is_number, is_summary, name_words
from sisnet.runtime.errors import InputError

# A column that tells fewer rows apart than this holds notes, not groups.
_TELLING = 1.2


def without_totals(grid: Grid, time: int, count: int, series: int | None) -> Grid:
    """Without rows labelled as a total, unless there are so many that they make a series."""
    for index, name in enumerate(grid.names):
        names_series = index == series or is_series_name(name)
        if index in (time, count) or not (names_series or index == 0 or not name):
            continue
        totals = {cell for cell in set(grid.cells(index)) if is_total(cell, not names_series)}
        times = defaultdict(set)
        for _, cells in grid.rows if totals else ():
            times[cells[index] if cells[index] in totals else None].add(cells[time])
        if usual := times.pop(None, None):
            least = max(2, len(usual) / 2) if grid.across is None else math.inf
            sums = {label for label, own in times.items() if len(own) < least}
            grid = replace(grid, rows=[row for row in grid.rows if row[1][index] not in sums])
    return grid


def is_total(label: str, alone: bool = False) -> bool:
    """With `alone`, the label says nothing else, as a remark such as "total revised" does."""
    words = [word.removeprefix("sub") for word in name_words(label) if word != "grand"]
    return len(words) <= (1 if alone else 4) and any(map(is_summary, words))


def series_columns(
    grid: Grid, free: list[int], times: Sequence[str], count: int, given: int | None
) -> list[int]:
    """Where times repeat, the columns like `ward` or `run` that name the series.

    Rows that differ in another column, such as the measure or the age, are not series.
    """
    chosen = [] if given is None else [given]
    keys: Sequence[object] = times if given is None else _refined(times, grid.cells(given))
    if (distinct := len(set(keys))) == len(keys):
        return chosen
    few = [index for index in free if 2 * len(set(grid.cells(index))) <= len(keys)]
    splits = {index: len(set(zip(keys, grid.cells(index), strict=True))) for index in few}
    telling = [index for index in few if splits[index] > distinct]
    for index in telling:
        if _holds_measures(grid, index):
            raise _mixed_error(grid, index, "several measures")

    def doubt(index: int) -> tuple[int, bool, bool, bool]:
        name = grid.names[index]
        is_numeric = grid.mostly(index, is_number)
        return -splits[index], not all(grid.cells(index)), is_id_name(name), is_numeric

    is_unnamed = False
    for index in sorted(telling if given is None else (), key=doubt):
        name, cells = grid.names[index], grid.cells(index)
        is_label = (not name or grid.across is not None) and not grid.mostly(index, is_number)
        if is_series_name(name) or is_label:
            finer = _refined(keys, cells)
            # A province may tell all rows apart, and yet be blank for a whole country.
            if len(set(finer)) > distinct or (is_unnamed and all(cells)):
                is_unnamed = (is_unnamed or not chosen) and not all(cells)
                chosen, keys, distinct = [*chosen, index], finer, len(set(finer))
    if len(set(_refined(keys, grid.cells(count)))) > distinct:
        for index in sorted(telling, key=lambda index: grid.mostly(index, is_number)):
            apart = len(set(_refined(keys, grid.cells(index))))
            if apart > _TELLING * distinct and (
                apart == len(keys) or not grid.mostly(index, is_number)
            ):
                raise _mixed_error(grid, index, "several rows for one time")
    return sorted(chosen)


def series_names(grid: Grid, chosen: list[int]) -> Column | None:
    """One name for each row, such as "Ontario / Canada" where it takes two columns."""
    if not chosen:
        return None
    columns = [grid.column(index) for index in chosen]
    cells = columns[0].cells
    if len(columns) > 1:
        rows = zip(*(column.cells for column in columns), strict=True)
        cells = [" / ".join(filter(None, labels)) for labels in rows]
    return replace(columns[0], cells=cells, headings=()) if any(cells) else None


def measure_of(grid: Grid, free: list[int], count: int, chosen: list[int]) -> str:
    """What a column like `value` holds, where another column says so in every row."""
    if count_rank(grid.names[count]) <= Rank.CONTAINS_USUAL:
        return ""
    first = grid.rows[0][1]
    said = (
        first[index]
        for index in free
        if is_measure_name(grid.names[index])
        or (index in chosen and not names_a_place(grid, index))
        if not grid.varies(index)
    )
    return ", ".join(filter(None, said))


def names_a_place(grid: Grid, index: int) -> bool:
    """As `ward` does; R's pivot_longer puts measures under a plain `name`."""
    return is_series_name(grid.names[index]) and name_words(grid.names[index]) != ["name"]


def _refined(keys: Sequence[object], cells: Sequence[str]) -> list[int]:
    numbers: dict[object, int] = {}
    return [numbers.setdefault(pair, len(numbers)) for pair in zip(keys, cells, strict=True)]


def _holds_measures(grid: Grid, index: int) -> bool:
    """By its name, or as R's pivot_longer leaves S, I and R in a column `name`."""
    values = set(grid.cells(index))
    return is_measure_name(grid.names[index]) or (
        all(count_rank(value) != Rank.UNKNOWN and not is_series_name(value) for value in values)
        and any(count_rank(value) < Rank.UNKNOWN for value in values)
        and not any(char.isdecimal() for value in values for char in value)
    )


def _mixed_error(grid: Grid, index: int, what: str) -> InputError:
    cells, name = grid.cells(index), grid.names[index] or str(index + 1)
    example = f"{name}={min(dict.fromkeys(filter(None, cells)), key=count_rank)[:80]}"
    return InputError(
        f"{grid.table.source}: the table holds {what}, told apart by {grid.title(index)}: "
        f"{listed_values(cells)}. Choose with --where, such as "
        f"--where {shlex.quote(repr(example)[1:-1])}; if each is an outbreak of its own, give "
        "--series-column"
    )
