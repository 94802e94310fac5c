"""A column of times: numbers, dates, or labels such as "week 3"."""

import re
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

import numpy as np

from sisnet.readers.tables import cells as text
from sisnet.readers.tables.cells import Column, Typed, is_number, parse_numbers
from sisnet.readers.tables.dates import is_date, parse_dates, utc_offset
from sisnet.readers.tables.table import Table
from sisnet.readers.tables.weeks import WEEK_MARK, Weeks, is_year_week, parse_weeks
from sisnet.readers.vocabulary import name_words, says
from sisnet.runtime.arrays import Floats

DAY = np.timedelta64(1, "D")
_UNITS = ("hour", "day", "week", "month", "year")
_LABEL = re.compile(rf"(hour|day|{WEEK_MARK}|d|month|t)[ _]?(-?\d[\d.]*)", re.IGNORECASE)
# As pandas and R write a difference of dates.
_DURATION = re.compile(r"(-?\d[\d.]*) (hour|day|week)s?(?: \+?(\d\d):(\d\d):(\d\d))?")
# Spreadsheets count days from here; the range is 1954 to 2119.
_SERIAL_ZERO, _SERIAL_RANGE, _DAYS_TO_1904 = np.datetime64("1899-12-30"), (20_000, 80_000), 1462
# Unix times count seconds, or thousandths and so on; the range is 1979 to 2103.
_UNIX_RANGE = (3e8, 4.2e9)


@dataclass(frozen=True)
class Times:
    """Numbers as they were written, or the days since the earliest of `dates`."""

    values: Floats
    unit: str | None = None
    # An array, in UTC where the cells have an offset; `offsets` then leads back to their own clock.
    dates: Any = None
    offsets: list[timedelta] | None = None
    weeks: Weeks | None = None
    # The last day of each, where the dates are the first of a week, a month or a span.
    ends: Any = None
    # How numbers were taken for dates, in words.
    reading: str | None = None


def is_time(cell: str) -> bool:
    return is_number(cell) or is_label(cell) or is_date(cell) or is_year_week(cell)


def is_label(cell: str) -> bool:
    """Whether a cell is a number with its unit, such as "week 3" or "3 days"."""
    return bool(_LABEL.fullmatch(cell) or _DURATION.fullmatch(cell))


def named_time_unit(name: str) -> str | None:
    """The unit in a column's name; that of "year_week" is the week."""
    units = [unit for word in name_words(name) for unit in _UNITS if says(word, unit)]
    return next((unit for unit in units if unit != "year"), units[0] if units else None)


def parse_times(
    column: Column,
    table: Table,
    mark: str | None,
    order: str | None,
    week_system: str | None = None,
) -> Times:
    """Every cell as a time. `mark` is the decimal mark and `order` the date order, if known."""
    typed: Any = column.cells.values if isinstance(column.cells, Typed) else np.empty(0)
    for position in np.flatnonzero(column.missing).tolist():
        raise column.error(position, "the row has a count but no time")
    if typed.dtype.kind in "mM":
        return _from_dates(typed) if typed.dtype.kind == "M" else Times(typed / DAY, "day")
    unit, sample = named_time_unit(column.name), column.cells[:25]
    if weeks := parse_weeks(column, unit, week_system):
        return replace(_from_dates(weeks.dates), weeks=weeks)
    if label := _LABEL.fullmatch(sample[0]):
        prefix = re.compile(rf"^{re.escape(label[1])}[ _]?", re.IGNORECASE)
        column = replace(column, cells=[prefix.sub("", cell) for cell in column.cells])
        is_week = re.fullmatch(WEEK_MARK, label[1], re.IGNORECASE)
        unit = "week" if is_week else named_time_unit(label[1]) or unit
    elif duration := _DURATION.fullmatch(sample[0]):
        unit, mark = duration[2], "."
        column = replace(column, cells=[_length(cell, duration[2]) for cell in column.cells])
    elif 2 * sum(map(is_number, sample)) < len(sample):
        return _with_offsets(_from_dates(parse_dates(column, order)), column)
    is_plain = week_system == "none" and len(sample[0]) == 6
    if not is_plain and (spelled := _compact_dates(column, unit)):
        return _from_dates(parse_dates(replace(column, cells=spelled), order))
    mark = mark or text.shown_decimal_mark(column) or _likely_mark(column, table.delimiter)
    values = parse_numbers(column, mark, "time")
    if says(column.name, "date", "week", "month", "onset") and _is_within(values, _SERIAL_RANGE):
        seconds = np.round(86400 * (values + _DAYS_TO_1904 * table.counts_from_1904))
        reading = f"serial dates from {1904 if table.counts_from_1904 else 1900}"
        return _from_dates(_SERIAL_ZERO + seconds.astype("m8[s]"), reading)
    for scale in (1, 1e3, 1e6, 1e9):
        if _is_within(values / scale, _UNIX_RANGE):
            dates = np.round(values / scale * 1e3).astype("M8[ms]")
            return _from_dates(dates, "Unix times, in UTC")
    return Times(values, unit)


def _is_within(values: Floats, ends: tuple[float, float]) -> bool:
    return bool(ends[0] < values.min() and values.max() < ends[1])


def _length(cell: str, unit: str) -> str:
    found = _DURATION.fullmatch(cell)
    if not found or found[2] != unit or not is_number(found[1]):
        return cell
    hours, minutes, seconds = (int(part or 0) for part in found.group(3, 4, 5))
    part = (hours + minutes / 60 + seconds / 3600) / 24
    return repr(int(found[1]) + part) if part and "." not in found[1] else found[1]


def _from_dates(moments: Any, reading: str | None = None) -> Times:
    if isinstance(moments, list):
        # numpy is slow to take dates, and most come many times.
        places = {moment: place for place, moment in enumerate(dict.fromkeys(moments))}
        moments = np.array([*places], "M8[us]")[[*map(places.__getitem__, moments)]]
    dates = moments.astype("M8[us]")
    return Times((dates - dates.min()) / DAY, "day", dates, reading=reading)


def _with_offsets(times: Times, column: Column) -> Times:
    offsets = {cell: utc_offset(cell) for cell in dict.fromkeys(column.cells)}
    if not any(offsets.values()):
        return times
    return replace(times, offsets=[offsets[cell] for cell in column.cells])


def _compact_dates(column: Column, unit: str | None) -> list[str] | None:
    """20240131, 2024013108, 240131 or 202405 with dashes; as numbers they jump at each turn."""
    year, month, day = r"((?:19|20)\d\d)", "(0[1-9]|1[0-2])", r"(0[1-9]|[12]\d|3[01])"
    whole, hour, sixty = year + month + day, r"([01]\d|2[0-3])", r"([0-5]\d)"
    for pattern, spelling in (
        (whole, r"\1-\2-\3"),
        (whole + hour, r"\1-\2-\3 \4:00"),
        (whole + hour + sixty, r"\1-\2-\3 \4:\5"),
        (whole + hour + sixty + sixty, r"\1-\2-\3 \4:\5:\6"),
        (rf"{year}(\d\d)" if unit == "month" else year + month, r"\1-\2"),
        *[(rf"(\d\d){month}{day}", r"\1-\2-\3")] * says(column.name, "date"),
    ):
        compact = re.compile(rf"{pattern}(?:\.0+)?")
        if all(map(compact.fullmatch, column.cells)):
            # Under another name, only a jump from December to January shows that these are months.
            is_one_year = len({cell[:4] for cell in column.cells}) < 2
            is_plain = compact.groups == 2 and unit != "month" and (unit or is_one_year)
            return None if is_plain else [compact.sub(spelling, cell) for cell in column.cells]
    return None


def _likely_mark(column: Column, delimiter: str) -> str:
    """The decimal mark of a column whose only marks are like that of 1,200."""
    doubt = text.doubtful_cell(column)
    if doubt is None or delimiter == ",":
        return "."
    position, mark = doubt
    ordered = [
        reading
        for reading in (mark, text.OTHER_MARK[mark])
        if np.all(np.diff(parse_numbers(column, reading, "time")) >= 0)
    ]
    if len(ordered) == 1:
        return ordered[0]
    if mark == "." and delimiter != ";":
        return "."
    raise text.two_readings_error(column, position)
