"""Dates in the usual spellings."""

import re
from datetime import datetime, timedelta

from sisnet.readers.tables.cells import Column, name_words, quoted

# How each month's name starts in English, German, French, Spanish, Italian, Dutch and Portuguese.
_MONTHS = (
    "jan|ene|gen", "feb|fev", "mar|mrz|maa|mrt", "apr|avr|abr", "may|mai|mag|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|dic",
)  # fmt: skip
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
_SPAN = re.compile(r"(?<=^\d{4}-\d\d-\d\d)(?:/| to | ?[-–] ?)\d{4}-\d\d-\d\d$")
_ORDERS = ("dmy", "mdy", "ymd")
_LONGEST = 60


def is_date(cell: str) -> bool:
    return any(_parse(cell, order) for order in _ORDERS)


def month_number(word: str) -> int | None:
    """The month that a name such as "Mar" or "März" stands for."""
    words = name_words(word)
    starts = (n for n, start in enumerate(_MONTHS, 1) if words and re.match(start, words[0]))
    return next(starts, None) if len(words) == 1 else None


def utc_offset(cell: str) -> timedelta:
    """How far the cell's own clock is ahead of the time that `parse_dates` gives."""
    clock = _CLOCK.search(" ".join(cell.split()))
    return _offset(clock) if clock else timedelta()


def parse_dates(column: Column, order: str | None) -> list[datetime]:
    """A column's dates, in the one order of day and month that fits them all."""
    cells = list(dict.fromkeys(column.cells))
    orders = [order] if order else _plausible_orders(cells)
    readings = {name: [_parse(cell, name) for cell in cells] for name in orders}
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
    known = {cell: moment for cell, moment in zip(cells, first, strict=True) if moment}
    return [known[cell] for cell in column.cells]


def _plausible_orders(cells: list[str]) -> list[str]:
    for cell in cells:
        found = _NUMERIC.search(cell, 0, _LONGEST)
        if found and len(found[1]) <= 2:
            # Those who write dates with points put the day first.
            if found[2] == ".":
                return ["dmy"]
            return list(_ORDERS) if found[2] == "-" else ["dmy", "mdy"]
    return ["dmy"]


def _parse(cell: str, order: str) -> datetime | None:
    if len(cell) > _LONGEST:
        return None
    text = _SPAN.sub("", _WEEKDAY.sub("", " ".join(cell.split())))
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
        return datetime(_year(fields["y"]), int(fields["m"]), int(fields["d"]))
    if found := _ISO_WEEK.fullmatch(text):
        return datetime.fromisocalendar(int(found[1]), int(found[2]), int(found[3] or 1))
    if found := _YEAR_MONTH.fullmatch(text):
        return datetime(int(found[1]), int(found[2]), 1)
    if found := _MONTH_YEAR.fullmatch(text):
        return datetime(int(found[2]), int(found[1]), 1)
    return _named_day(text)


def _named_day(text: str) -> datetime | None:
    """31 Jan 2024, January 31st, 2024, 31-Jan-24, 31JAN2024, 2024 Jan 31 or Jan 2024."""
    parts = re.findall(r"\d+|[^\d ]+", " ".join(name_words(text)))
    numbers = [part for part in parts if part.isdecimal()]
    words = [part for part in parts if part not in (*numbers, "st", "nd", "rd", "th", "of", "de")]
    if len(words) != 1 or not (month := month_number(words[0])):
        return None
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return datetime(int(numbers[0]), month, 1)
    if len(numbers) != 2:
        return None
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return datetime(_year(year), month, int(day))


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError("no year")
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 69 else 1900)
