"""Choosing among the columns of times, and joining those that hold parts of one time."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sisnet.readers.counts.names import Rank, count_rank
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.tables.cells import Column, is_missing, is_number, numbers_among
from sisnet.readers.tables.clocks import CLOCK_TIME, has_months, is_time_name, time_columns
from sisnet.readers.tables.dates import is_date, month_number
from sisnet.readers.tables.grid import SAMPLE_ROWS, Grid
from sisnet.readers.tables.times import is_time, named_time_unit, parse_times
from sisnet.readers.tables.weeks import WEEK_MARK, is_year_week
from sisnet.readers.vocabulary import plain_name, says, says_only
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

_YEAR = re.compile(r"((?:19|20)?\d\d)(?:\.0+)?")
_ORDINAL = re.compile(rf"(?:{WEEK_MARK}[ _]?)?(\d\d?)(?:\.0*)?", re.IGNORECASE)
_COMPACT_WEEK = re.compile(r"(19|20)\d\d[0-5]\d").fullmatch
_SPREAD_ROWS = 200


class Clock(NamedTuple):
    """The times as one column, and the table's columns that it is made of."""

    column: Column
    parts: list[int]
    # "week" or "month", where a year was joined to their numbers; time stays in that unit.
    numbered: str | None = None


def time_column(grid: Grid, free: list[int], options: CountOptions) -> int:
    names = grid.names
    among = [i for i in free if not says(names[i], "infected") or grid.mostly(i, is_date)]
    found = time_columns(grid, among)
    found = [i for i in found if names[i] or not grid.mostly(i, CLOCK_TIME)] or found
    promised = [index for index in found if plain_name(names[index]) == "time"]
    if promised and all(grid.mostly(index, is_time, unsaved=True) for index in promised):
        found = promised
    elif len(found) > 1 and is_time_name(names[found[0]]):
        found = _distinct_clocks(grid, _without_parts(grid, found), options)
    elif not found:
        found = [i for i in free if count_rank(names[i]) == Rank.UNKNOWN]
        found = [index for index in found if grid.mostly(index, is_time)]
        numeric = [index for index in free if grid.mostly(index, is_number)]
        if len(found) == len(numeric) == 2 and not _second_is_the_clock(grid, *found):
            return found[0]
        # A data frame's index has no name.
        found = [index for index in found if names[index]] or found
    return grid.only(found, "the times", "--time-column")


def whole_clock(grid: Grid, time: int, free: list[int], options: CountOptions) -> Clock:
    """The time column, joined to its time of day, or to its year and month."""
    column, unit = grid.column(time), named_time_unit(grid.names[time])
    if has_months(grid, time):
        column = replace(column, cells=[str(month_number(c) or c) for c in column.cells])
    hours = [i for i in free if is_time_name(grid.names[i]) and grid.mostly(i, CLOCK_TIME)]
    if len(hours) == 1 and grid.mostly(time, is_date):
        pairs = zip(column.cells, grid.column(hours[0]).cells, strict=True)
        cells = [f"{day} {clock}".strip() for day, clock in pairs]
        return Clock(replace(column, cells=cells), [time, *hours])
    year, alone = _part(grid, time, free, "year"), Clock(column, [time])
    if year is None or options.week_system == "none":
        return alone
    found = {cell: _ORDINAL.fullmatch(cell) for cell in set(column.cells)}
    ordinals = {cell: int(match[1]) for cell, match in found.items() if match}
    if not ordinals or not all(cell in ordinals or is_undated(cell) for cell in found):
        return alone
    written = map(_YEAR.fullmatch, _filled_down(grid.column(year)))
    years = [f"20{match[1]}"[-4:] if match else "?" for match in written]
    numbers, is_one_year = [ordinals.get(cell) for cell in column.cells], len(set(years)) == 1
    top, month = max(ordinals.values()), _part(grid, time, free, "month")
    # In one year, a week 0 or 53 may as well be of a study's own count.
    if top <= {"week": 53, "month": 12}.get(str(unit), -1):
        if is_one_year and (0 in numbers or top == 53):
            return alone
        starts, parts = [f"{one}-{'W' * (unit == 'week')}" for one in years], [year, time]
        column = replace(column, name=f"{column.name} {grid.names[year]}")
    elif (
        unit != "day"
        or top > 31
        or month is None
        or (is_one_year and not grid.varies(month))
        or (options.time_column and numbers == sorted(filter(None, numbers)))
    ):
        return alone
    else:
        months = [month_number(c) or c.removesuffix(".0") for c in _filled_down(grid.column(month))]
        starts = [f"{a}-{b}-" for a, b in zip(years, months, strict=True)]
        parts = [year, month, time]
    cells = ["" if b is None else f"{a}{b:02}" for a, b in zip(starts, numbers, strict=True)]
    return Clock(replace(column, cells=cells), parts, None if unit == "day" else unit)


def is_undated(cell: str) -> bool:
    return is_missing(cell.strip("()<>")) or says_only(cell, "undated", "date", "onset")


def rough_numbers(grid: Grid, index: int) -> Floats:
    """A column's first numbers, good enough to compare columns; NaN where they are unclear."""
    cells = [cell.replace(",", ".") for cell in grid.columns[index][:SAMPLE_ROWS]]
    return numbers_among(Column("", "", (), cells), ".")[0]


def _filled_down(column: Column) -> list[str]:
    """A spreadsheet's merged cell has its value in the first row alone."""
    above = ""
    return [above := cell or above for cell in column.cells]


def _part(grid: Grid, time: int, free: list[int], unit: str) -> int | None:
    """The column of years or months that goes with the times: MMWR_YEAR with MMWR_WEEK."""
    test = _YEAR.fullmatch if unit == "year" else lambda c: _ORDINAL.fullmatch(c) or month_number(c)
    names, start = grid.names, grid.names[time][:3].lower()
    named = [i for i in free if named_time_unit(names[i]) == unit and is_time_name(names[i])]
    parts = [index for index in named if grid.mostly(index, test, unsaved=True)]
    return min(parts, key=lambda i: (names[i][:3].lower() != start, abs(i - time)), default=None)


def _without_parts(grid: Grid, candidates: list[int]) -> list[int]:
    """Without the years, months and weeks that a finer column of the calendar makes needless."""
    units = {i: named_time_unit(grid.names[i]) for i in candidates}
    varying = [index for index in candidates if grid.varies(index)]
    weeks = [i for i in varying if units[i] == "week"]
    weeks = [i for i in weeks if grid.mostly(i, is_year_week) or grid.mostly(i, _COMPACT_WEEK)]
    dates = [i for i in varying if i not in weeks and units[i] != "year"]
    dates = [i for i in dates if grid.mostly(i, is_date) or says(grid.names[i], "date")]
    if whole := dates or weeks:
        finest = max(whole, key=grid.distinct)
        parts = [i for i in candidates if units[i] not in (None, "hour") and i not in whole]
        parts += [i for i in whole if units[i] == "month" and i != finest]
        return [i for i in candidates if i not in parts or not _decides(grid, finest, i)]
    present, has_year = {units[index] for index in varying}, "year" in units.values()
    if has_year and ("week" in present or ("day" in present and "month" in units.values())):
        return [index for index in candidates if units[index] not in ("year", "month")]
    return [i for i in candidates if units[i] != "year" or "month" not in present]


def _decides(grid: Grid, first: int, second: int) -> bool:
    pairs = set(filter(all, zip(grid.columns[first], grid.columns[second], strict=True)))
    return len(pairs) == len({cell for cell, _ in pairs})


def _second_is_the_clock(grid: Grid, first: int, second: int) -> bool:
    """Whether of two unknown columns only the second rises in equal steps."""
    steps = np.diff(rough_numbers(grid, second))
    is_even = len(steps) > 2 and steps[0] > 0 and np.allclose(steps, steps[0], rtol=0.01)
    return bool(is_even and not np.all(np.diff(rough_numbers(grid, first)) >= 0))


def _distinct_clocks(grid: Grid, candidates: list[int], options: CountOptions) -> list[int]:
    """The candidates that give different times; of a date and its day number, the date."""
    every = range(len(grid))
    spread = [*every[:: 1 + len(grid) // _SPREAD_ROWS], *every[:_SPREAD_ROWS]]
    rows = [at for at in spread if all(is_time(grid.columns[i][at]) for i in candidates)]
    sample, kept = grid.take(rows), dict[bytes, int]()
    told = options.decimal, options.date_order
    for index in sorted(candidates if rows else (), key=lambda i: not grid.mostly(i, is_date)):
        try:
            values = parse_times(sample.column(index), grid.table, *told).values
        except InputError:
            return candidates
        if np.ptp(values) > 0:
            kept.setdefault((values - values[0]).tobytes(), index)
    return sorted(kept.values()) or candidates
