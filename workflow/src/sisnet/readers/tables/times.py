"""A column of times: numbers, dates, or labels such as "week 3"."""

import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

import numpy as np

from sisnet.readers.tables.cells import (
    OTHER_MARK,
    Column,
    doubtful_cell,
    is_missing,
    is_number,
    name_words,
    parse_numbers,
    shown_decimal_mark,
    two_readings_error,
)
from sisnet.readers.tables.dates import is_date, parse_dates, utc_offset
from sisnet.readers.tables.weeks import WEEK_MARK, Weeks, is_year_week, parse_weeks
from sisnet.runtime.arrays import Floats

_UNIT_WORDS = {
    "hour": "hour hours hr hrs h stunde heure hora",
    "day": "day days d tag tage jour jours dia dias giorno dag",
    "week": "week weeks wk epiweek woche kw semaine semana settimana",
    "month": "month months monat mois mes",
    "year": "year years yr jahr annee ano",
}
UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
# Such as MMWRweek, yearweek, Meldewoche, ISOYW and weeknum.
_COMPOUND = re.compile(
    r"(?:year|yr|iso|epi|mmwr|cdc|cal|calendar|melde|kalender|berichts|jahr|report)*"
    r"(week|wk|woche|kw|yw|month|monat|year|jahr)(?:no|nr|num|number)?"
)
DATE_WORDS = frozenset({"date", "dates", "datetime", "timestamp", "datum", "fecha", "data"})
TIME_WORDS = frozenset({"time", "times", "t", "step", "timestep", "zeit", "temps", "tiempo"})
_EPOCH_WORDS = frozenset({"unix", "unixtime", "epoch", "posix", "ts"})
_LABEL = re.compile(rf"(hour|day|{WEEK_MARK}|d|month|t)[ _]?(-?\d[\d.]*)", re.IGNORECASE)
# As pandas and R write a difference of dates.
_DURATION = re.compile(r"(-?\d[\d.]*) (hour|day|week)s?(?: \+?(\d\d):(\d\d):(\d\d))?")
_DAY = timedelta(days=1)
# Spreadsheets count days from here; the range is 1954 to 2119.
_SERIAL_ZERO, _SERIAL_RANGE, _DAYS_TO_1904 = datetime(1899, 12, 30), (20_000, 80_000), 1462
# Unix times count seconds from here, or thousandths and so on; the range is 1979 to 2103.
_UNIX_ZERO, _UNIX_RANGE = datetime(1970, 1, 1), (3e8, 4.2e9)


@dataclass(frozen=True)
class Times:
    """Numbers as they were written, or the days since the earliest of `dates`."""

    values: Floats
    unit: str | None = None
    # In UTC where the cells have an offset; `offsets` then leads back to their own clock.
    dates: list[datetime] | None = None
    offsets: list[timedelta] | None = None
    weeks: Weeks | None = None
    # How numbers were taken for dates, in words.
    reading: str | None = None


def is_time(cell: str) -> bool:
    return is_number(cell) or is_label(cell) or is_date(cell) or is_year_week(cell)


def is_label(cell: str) -> bool:
    """Whether a cell is a number with its unit, such as "week 3" or "3 days"."""
    return bool(_LABEL.fullmatch(cell) or _DURATION.fullmatch(cell))


def is_time_name(name: str) -> bool:
    """Whether a column's name says that it holds times; "cases per day" does not."""
    words = name_words(name)
    known = [word in TIME_WORDS or _is_date_word(word) or bool(_unit(word)) for word in words]
    if not words or "per" in words or words in (["d"], ["h"]):
        return False
    return known[0] or (known[-1] and len(words[-1]) > 1) or _EPOCH_WORDS.issuperset(words)


def named_time_unit(name: str) -> str | None:
    """The unit in a column's name; that of "year_week" is the week."""
    units = [unit for word in name_words(name) if (unit := _unit(word))]
    return next((unit for unit in units if unit != "year"), units[0] if units else None)


def parse_times(
    column: Column,
    delimiter: str,
    mark: str | None,
    order: str | None,
    week_system: str | None = None,
    from_1904: bool = False,
) -> Times:
    """Every cell as a time. `mark` is the decimal mark and `order` the date order, if known."""
    for cell in filter(is_missing, dict.fromkeys(column.cells)):
        raise column.error(column.cells.index(cell), "the row has a count but no time")
    unit, sample = named_time_unit(column.name), column.cells[:25]
    if weeks := parse_weeks(column, unit, week_system):
        return replace(_from_dates(weeks.dates), weeks=weeks)
    if label := _LABEL.fullmatch(sample[0]):
        prefix = re.compile(rf"^{re.escape(label[1])}[ _]?", re.IGNORECASE)
        column = replace(column, cells=[prefix.sub("", cell) for cell in column.cells])
        is_week = re.fullmatch(WEEK_MARK, label[1], re.IGNORECASE)
        unit = "week" if is_week else UNITS.get(label[1].lower(), unit)
    elif duration := _DURATION.fullmatch(sample[0]):
        unit, mark = duration[2], "."
        column = replace(column, cells=[_length(cell, duration[2]) for cell in column.cells])
    elif 2 * sum(map(is_number, sample)) < len(sample):
        return _with_offsets(_from_dates(parse_dates(column, order)), column)
    is_plain = week_system == "none" and len(column.cells[0]) == 6
    if not is_plain and (dates := _compact_dates(column, unit)):
        return _from_dates(dates)
    mark = mark or shown_decimal_mark(column) or _likely_mark(column, delimiter)
    values = parse_numbers(column, mark, "time")
    if any(map(_is_date_word, name_words(column.name))) and _is_within(values, _SERIAL_RANGE):
        days = values + _DAYS_TO_1904 * from_1904
        dates = [_SERIAL_ZERO + timedelta(seconds=round(day * 86400)) for day in days.tolist()]
        return _from_dates(dates, f"serial dates from {1904 if from_1904 else 1900}")
    for scale in (1, 1e3, 1e6, 1e9):
        if _is_within(seconds := values / scale, _UNIX_RANGE):
            dates = [_UNIX_ZERO + timedelta(seconds=round(one, 3)) for one in seconds.tolist()]
            return _from_dates(dates, "Unix times, in UTC")
    return Times(values, unit)


def _unit(word: str) -> str | None:
    compound = _COMPOUND.fullmatch(word)
    return UNITS.get(compound[1], "week") if compound else UNITS.get(word)


def _is_date_word(word: str) -> bool:
    return word in DATE_WORDS or word.endswith(("datum", "startdate", "enddate", "endingdate"))


def _is_within(values: Floats, ends: tuple[float, float]) -> bool:
    return bool(ends[0] < values.min() and values.max() < ends[1])


def _length(cell: str, unit: str) -> str:
    found = _DURATION.fullmatch(cell)
    if not found or found[2] != unit or not is_number(found[1]):
        return cell
    hours, minutes, seconds = (int(part or 0) for part in found.group(3, 4, 5))
    part = (hours + minutes / 60 + seconds / 3600) / 24
    return repr(int(found[1]) + part) if part and "." not in found[1] else found[1]


def _from_dates(dates: list[datetime], reading: str | None = None) -> Times:
    first = min(dates)
    return Times(np.array([(date - first) / _DAY for date in dates]), "day", dates, reading=reading)


def _with_offsets(times: Times, column: Column) -> Times:
    offsets = {cell: utc_offset(cell) for cell in dict.fromkeys(column.cells)}
    if not any(offsets.values()):
        return times
    return replace(times, offsets=[offsets[cell] for cell in column.cells])


def _compact_dates(column: Column, unit: str | None) -> list[datetime] | None:
    """20240131, 2024013108, or 202405 in a column of months: as numbers they jump at each turn."""
    year, month = r"((?:19|20)\d\d)", "(0[1-9]|1[0-2])"
    day, size = r"(0[1-9]|[12]\d|3[01])", len(column.cells[0].partition(".")[0])
    pattern, spelling = {
        6: (rf"{year}(\d\d)" if unit == "month" else year + month, r"\1-\2"),
        10: (rf"{year}{month}{day}([01]\d|2[0-3])", r"\1-\2-\3 \4:00"),
        12: (rf"{year}{month}{day}([01]\d|2[0-3])([0-5]\d)", r"\1-\2-\3 \4:\5"),
        14: (rf"{year}{month}{day}([01]\d|2[0-3])([0-5]\d)([0-5]\d)", r"\1-\2-\3 \4:\5:\6"),
    }.get(size, (year + month + day, r"\1-\2-\3"))
    compact = re.compile(rf"{pattern}(?:\.0+)?")
    if not all(map(compact.fullmatch, column.cells)):
        return None
    # Under another name, only a jump from December to January shows that these are months.
    if size == 6 and unit != "month" and (unit or len({cell[:4] for cell in column.cells}) < 2):
        return None
    cells = [compact.sub(spelling, cell) for cell in column.cells]
    return parse_dates(replace(column, cells=cells), None)


def _likely_mark(column: Column, delimiter: str) -> str:
    """The decimal mark of a column whose only marks are like that of 1,200."""
    doubt = doubtful_cell(column)
    if doubt is None or delimiter == ",":
        return "."
    position, mark = doubt
    ordered = [
        reading
        for reading in (mark, OTHER_MARK[mark])
        if np.all(np.diff(parse_numbers(column, reading, "time")) >= 0)
    ]
    if len(ordered) == 1:
        return ordered[0]
    if mark == "." and delimiter != ";":
        return "."
    raise two_readings_error(column, position)
