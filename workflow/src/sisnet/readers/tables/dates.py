"""Dates in the usual spellings."""

import re
from datetime import datetime, timedelta
from typing import Any

from sisnet.readers.tables.cells import Column, quoted
from sisnet.readers.vocabulary import ENTRIES, plain_name

# Each name of a month, and its start of three letters or more. Of two, the earlier month has it.
_MONTHS = {
    name[:length]: number
    for number, names in reversed(list(enumerate(ENTRIES["months"], 1)))
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?:T|,? )(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?$",
    re.IGNORECASE,
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/.年년]) ?(\d\d?) ?[-/.月월] ?(\d{1,4})[.日일]?")
_YEAR_MONTH = re.compile(r"(\d{4})[-/](\d\d?)")
_MONTH_YEAR = re.compile(r"(\d\d?)[-/](\d{4})")
_ISO_WEEK = re.compile(r"(\d{4})[- ]?W(\d\d?)(?:-([1-7]))?", re.IGNORECASE)
# A span of days, as pandas writes a weekly period; its first day stands for it.
SPAN = re.compile(r"(?<=^\d{4}-\d\d-\d\d)(?:/| to | ?[-–] ?)\d{4}-\d\d-\d\d$")
_ORDERS = ("dmy", "mdy", "ymd")
_LONGEST = 60


def is_date(cell: str) -> bool:
    return any(_parse(cell, order) for order in _ORDERS)


def month_number(word: str) -> int | None:
    """The month that a name such as "Mar" or "März" stands for."""
    return _MONTHS.get(plain_name(word))


def utc_offset(cell: str) -> timedelta:
    """How far the cell's own clock is ahead of the time that `parse_dates` gives."""
    clock = _CLOCK.search(" ".join(cell.split()))
    return _offset(clock) if clock else timedelta()


def parse_dates(column: Column, order: str | None) -> list[datetime]:
    """A column's dates, in the one order of day and month that fits them all."""
    cells = list(dict.fromkeys(column.cells))
    readings = {order: [_parse(cell, order) for cell in cells]} if order else _readings(cells)
    whole = {name: dates for name, dates in readings.items() if None not in dates}
    if not whole:
        name = min(readings, key=lambda name: readings[name].count(None))
        cell = cells[readings[name].index(None)]
        cause = (
            f"does not fit the order {name} of the other dates; see --date-order"
            if is_date(cell)
            else "is not a date with a year, such as 2024-03-31"
        )
        raise column.error(column.cells.index(cell), f"the time {quoted(cell)} {cause}")
    first, *others = whole.values()
    for other in others:
        for cell, one, another in zip(cells, first, other, strict=True):
            if one != another:
                raise column.error(
                    column.cells.index(cell),
                    f"the date {quoted(cell)} is ambiguous: {one:%d %B %Y} or {another:%d %B %Y}; "
                    f"give --date-order {' or '.join(whole)}",
                )
    known: dict[str, Any] = dict(zip(cells, first, strict=True))
    return [known[cell] for cell in column.cells]


def _readings(cells: list[str]) -> dict[str, list[Any]]:
    """The dates under each plausible order. With points or a month's name, none has it first."""
    if all(cell[:4].isdecimal() for cell in cells):
        # A whole year comes first, and so every order gives the same.
        return {"dmy": [_parse(cell, "dmy") for cell in cells]}
    short = (_NUMERIC.search(cell, 0, _LONGEST) for cell in cells)
    mark = next((found[2] for found in short if found and len(found[1]) <= 2), ".")
    orders = [order for order in _ORDERS if order != "mdy" or mark != "."]
    readings: dict[str, Any] = {order: [_parse(cell, order) for cell in cells] for order in orders}
    spans = {order: max(own) - min(own) for order, own in readings.items() if None not in own}
    # Without dashes few put a short year first: it is a rival only if the dates are then closer.
    span = spans.pop("ymd", None)
    if mark != "-" and (span is None or not spans or 2 * span >= min(spans.values())):
        del readings["ymd"]
    return readings


def _parse(cell: str, order: str) -> datetime | None:
    if len(cell) > _LONGEST:
        return None
    text = SPAN.sub("", _WEEKDAY.sub("", " ".join(cell.split())))
    clock = _CLOCK.search(text)
    try:
        day = _day(text[: clock.start()] if clock else text, order)
        return day + _time_of_day(clock) if day and clock else day
    except (ValueError, OverflowError):
        return None


def _time_of_day(clock: re.Match[str]) -> timedelta:
    """The time since midnight; in UTC where the cell gives an offset."""
    hours, minutes = int(clock[1]), int(clock[2])
    if hours > 24 or minutes > 59:
        raise ValueError("no time of day")
    if clock[4]:
        hours = hours % 12 + 12 * (clock[4].lower() == "pm")
    return timedelta(hours=hours, minutes=minutes, seconds=float(clock[3] or 0)) - _offset(clock)


def _offset(clock: re.Match[str]) -> timedelta:
    if not clock[5]:
        return timedelta()
    offset = timedelta(hours=int(clock[5]), minutes=int(clock[5][0] + (clock[6] or "0")))
    if abs(offset) >= timedelta(days=1):
        raise ValueError("no offset")
    return offset


def _day(text: str, order: str) -> datetime | None:
    if found := _NUMERIC.fullmatch(text):
        fields = dict(zip("ymd" if len(found[1]) > 2 else order, found.group(1, 3, 4), strict=True))
        return datetime(whole_year(fields["y"]), int(fields["m"]), int(fields["d"]))
    if found := _ISO_WEEK.fullmatch(text):
        return datetime.fromisocalendar(int(found[1]), int(found[2]), int(found[3] or 1))
    if found := _YEAR_MONTH.fullmatch(text):
        return datetime(int(found[1]), int(found[2]), 1)
    if found := _MONTH_YEAR.fullmatch(text):
        return datetime(int(found[2]), int(found[1]), 1)
    return _named_day(text, order)


def _named_day(text: str, order: str) -> datetime | None:
    """31 Jan 2024, January 31st, 2024, 31-Jan-24, 31JAN2024, 2024 Jan 31 or Jan 2024."""
    parts = re.findall(r"\d+|[^\d ]+", plain_name(text))
    numbers = [part for part in parts if part.isdecimal()]
    words = [part for part in parts if part not in (*numbers, "st", "nd", "rd", "th", "of", "de")]
    if len(words) != 1 or not (month := month_number(words[0])):
        return None
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return datetime(int(numbers[0]), month, 1)
    if len(numbers) != 2:
        return None
    is_short_first = order == "ymd" and len(numbers[1]) < 4 and parts[0] == numbers[0]
    year, day = numbers if len(numbers[0]) == 4 or is_short_first else reversed(numbers)
    return datetime(whole_year(year), month, int(day))


def whole_year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError("no year")
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 69 else 1900)
