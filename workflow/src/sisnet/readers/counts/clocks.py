"""Finding the column of times, and joining the columns that hold parts of one time."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sisnet.readers.counts.grid import SAMPLE_ROWS, Grid
from sisnet.readers.counts.names import Rank, count_rank, names_cases
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.tables.cells import Column, is_number, name_words, parse_numbers
from sisnet.readers.tables.dates import is_date, month_number
from sisnet.readers.tables.times import (
    DATE_WORDS,
    is_time,
    is_time_name,
    named_time_unit,
    parse_times,
)
from sisnet.readers.tables.weeks import WEEK_MARK, is_year_week
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?")
_YEAR = re.compile(r"((?:19|20)?\d\d)(?:\.0+)?")
_ORDINAL = re.compile(rf"(?:{WEEK_MARK}[ _]?)?(\d\d?)(?:\.0*)?", re.IGNORECASE)
_COMPACT_WEEK = re.compile(r"(19|20)\d\d[0-5]\d")
_SPREAD_ROWS = 200


class Clock(NamedTuple):
    """The times as one column, and the table's columns that it is made of."""

    column: Column
    parts: list[int]
    # "week" or "month", where a year was joined to their numbers; time stays in that unit.
    numbered: str | None = None


def time_column(grid: Grid, free: list[int], options: CountOptions) -> int:
    names = grid.names
    named = [
        i
        for i in free
        if is_time_name(names[i])
        and count_rank(names[i]) > Rank.CONTAINS_USUAL
        and (not names_cases(names[i]) or grid.mostly(i, is_date))
    ]
    readable = [
        index
        for index in named
        if grid.mostly(index, is_time, unsaved=True) or _has_months(grid, index)
    ]
    promised = [index for index in readable if name_words(names[index]) == ["time"]]
    if len(readable) > 1 and not promised:
        whole = _distinct_clocks(grid, _without_parts(grid, readable), options)
        return grid.only(whole, "the times", "--time-column")
    candidates = promised or readable or [index for index in free if grid.mostly(index, is_date)]
    if not candidates:
        # A few values such as 2023-24 are seasons.
        weeks = (index for index in free if grid.mostly(index, is_year_week))
        candidates = [index for index in weeks if len(set(grid.cells(index))) > 3]
    if not candidates and not named:
        candidates = [
            i for i in free if grid.mostly(i, is_time) and count_rank(names[i]) == Rank.UNKNOWN
        ]
        # A data frame's index has no name.
        titled = [index for index in candidates if names[index]]
        rest = [index for index in free if grid.mostly(index, is_number)]
        if len(candidates) == len(rest) == 2 and not _second_is_the_clock(grid, *candidates):
            return candidates[0]
        candidates = titled or candidates
    return grid.only(candidates or named, "the times", "--time-column")


def whole_clock(grid: Grid, time: int, free: list[int], options: CountOptions) -> Clock:
    """The time column, joined to its time of day, or to its year and month."""
    column, unit = grid.column(time), named_time_unit(grid.names[time])
    if _has_months(grid, time):
        column = replace(column, cells=[str(month_number(c) or c) for c in column.cells])
    hours = [i for i in free if is_time_name(grid.names[i]) and grid.mostly(i, _CLOCK.fullmatch)]
    if len(hours) == 1 and grid.mostly(time, is_date):
        pairs = zip(column.cells, grid.column(hours[0]).cells, strict=True)
        cells = [f"{day} {clock}".strip() for day, clock in pairs]
        return Clock(replace(column, cells=cells), [time, *hours])
    year, numbers = _part(grid, time, free, "year"), _ordinals(column)
    if year is None or numbers is None or options.week_system == "none":
        return Clock(column, [time])
    written = (_YEAR.fullmatch(cell) for cell in _filled_down(grid.column(year)))
    years = [f"20{found[1]}"[-4:] if found else "?" for found in written]
    is_one_year, top = len(set(years)) == 1, max(numbers)
    # In one year, a week 0 or 53 may as well be of a study's own count.
    is_counted_on = is_one_year and (0 in numbers or top == 53)
    if (unit == "week" and top <= 53 and not is_counted_on) or (unit == "month" and top <= 12):
        mark = "-W" if unit == "week" else "-"
        cells = [f"{a}{mark}{b:02}" for a, b in zip(years, numbers, strict=True)]
        joined = replace(column, name=f"{column.name} {grid.names[year]}", cells=cells)
        return Clock(column, [time]) if is_counted_on else Clock(joined, [year, time], unit)
    month = _part(grid, time, free, "month")
    if unit != "day" or top > 31 or month is None or (is_one_year and not grid.varies(month)):
        return Clock(column, [time])
    if options.time_column and numbers == sorted(numbers):
        return Clock(column, [time])
    months = [month_number(c) or c.removesuffix(".0") for c in _filled_down(grid.column(month))]
    cells = [f"{a}-{b}-{c}" for a, b, c in zip(years, months, numbers, strict=True)]
    return Clock(replace(column, cells=cells), [year, month, time])


def rough_numbers(grid: Grid, index: int) -> Floats:
    """A column's first numbers, good enough to compare columns; NaN where they are unclear."""
    cells = [row[index].replace(",", ".") for _, row in grid.rows[:SAMPLE_ROWS]]
    try:
        return parse_numbers(Column("", "", grid.numbers, cells), ".", "value")
    except InputError:
        return np.full(len(cells), np.nan)


def _has_months(grid: Grid, index: int) -> bool:
    return named_time_unit(grid.names[index]) == "month" and grid.mostly(
        index, lambda cell: cell.rstrip(".").isalpha() and month_number(cell)
    )


def _ordinals(column: Column) -> list[int] | None:
    found = {cell: _ORDINAL.fullmatch(cell) for cell in set(column.cells)}
    numbers = {cell: int(match[1]) for cell, match in found.items() if match}
    return [numbers[cell] for cell in column.cells] if len(numbers) == len(found) else None


def _filled_down(column: Column) -> list[str]:
    """A spreadsheet's merged cell has its value in the first row alone."""
    above = ""
    return [above := cell or above for cell in column.cells]


def _part(grid: Grid, time: int, free: list[int], unit: str) -> int | None:
    """The column of years or months that goes with the times: MMWR_YEAR with MMWR_WEEK."""
    test = _YEAR.fullmatch if unit == "year" else lambda c: _ORDINAL.fullmatch(c) or month_number(c)
    parts = [
        i
        for i in free
        if named_time_unit(grid.names[i]) == unit
        and is_time_name(grid.names[i])
        and grid.mostly(i, test, unsaved=True)
    ]
    start = grid.names[time].casefold()[:3]
    return min(
        parts, key=lambda i: (grid.names[i].casefold()[:3] != start, abs(i - time)), default=None
    )


def _without_parts(grid: Grid, candidates: list[int]) -> list[int]:
    """Without the years, months and weeks that a finer column of the calendar makes needless."""
    units = {i: named_time_unit(grid.names[i]) for i in candidates}
    varying = [index for index in candidates if grid.varies(index)]
    year_weeks = [
        i
        for i in varying
        if units[i] == "week"
        and grid.mostly(i, lambda cell: is_year_week(cell) or _COMPACT_WEEK.fullmatch(cell))
    ]
    dates = [
        i
        for i in varying
        if i not in year_weeks
        and units[i] != "year"
        and (grid.mostly(i, is_date) or DATE_WORDS.intersection(name_words(grid.names[i])))
    ]
    if whole := dates or year_weeks:
        finest = max(whole, key=lambda index: len(set(grid.cells(index))))
        parts = [i for i in candidates if units[i] not in (None, "hour") and i not in whole]
        parts += [i for i in whole if units[i] == "month" and i != finest]
        return [i for i in candidates if i not in parts or not _decides(grid, finest, i)]
    present = {units[index] for index in varying}
    has_year = "year" in units.values()
    if has_year and ("week" in present or ("day" in present and "month" in units.values())):
        return [index for index in candidates if units[index] not in ("year", "month")]
    if has_year and "month" in present:
        return [index for index in candidates if units[index] != "year"]
    return candidates


def _decides(grid: Grid, first: int, second: int) -> bool:
    pairs = {(row[first], row[second]) for _, row in grid.rows if row[first] and row[second]}
    return len(pairs) == len({cell for cell, _ in pairs})


def _second_is_the_clock(grid: Grid, first: int, second: int) -> bool:
    """Whether of two unknown columns only the second rises in equal steps."""
    steps = np.diff(rough_numbers(grid, second))
    is_even = len(steps) > 2 and steps[0] > 0 and np.allclose(steps, steps[0], rtol=0.01)
    return bool(is_even and not np.all(np.diff(rough_numbers(grid, first)) >= 0))


def _distinct_clocks(grid: Grid, candidates: list[int], options: CountOptions) -> list[int]:
    """The candidates that give different times; of a date and its day number, the date."""
    spread = grid.rows[:: 1 + len(grid.rows) // _SPREAD_ROWS] + grid.rows[:_SPREAD_ROWS]
    rows = [row for row in spread if all(is_time(row[1][i]) for i in candidates)]
    if not rows or len(candidates) == 1:
        return candidates
    sample = replace(grid, rows=rows)
    kept: dict[bytes, int] = {}
    for index in sorted(candidates, key=lambda index: not grid.mostly(index, is_date)):
        try:
            column, delimiter = sample.column(index), grid.table.delimiter
            values = parse_times(column, delimiter, options.decimal, options.date_order).values
        except InputError:
            return candidates
        if np.ptp(values) > 0:
            kept.setdefault((values - values[0]).tobytes(), index)
    return sorted(kept.values()) or candidates
