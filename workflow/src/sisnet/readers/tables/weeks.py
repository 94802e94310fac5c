"""A year and a week in one cell, under the ISO system or the MMWR one."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.periods import PER_YEAR, first_week, weeks_in
from sisnet.readers.tables.cells import Column, quoted
from sisnet.readers.tables.dates import whole_year
from sisnet.runtime.arrays import Floats

LAST = {"week": 53, "month": 12}
SYSTEMS = {"iso": "ISO", "mmwr": "MMWR"}
WEEK_MARK = r"(?:(?:epi|iso|mmwr)?[ _-]?week|wk|[cke]?w|woche|semaine|semana)\.?"
_YEAR, _WEEK = r"(?P<year>(?:19|20)\d\d)", r"(?P<week>[0-5]?\d)"
_MARKED = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<year>[12]\d\d\d|\d\d)[-_/., ]{{0,3}}{WEEK_MARK}[-_ ]?{_WEEK}(?:-(?P<day>[1-7]))?",
        rf"{WEEK_MARK}[-_ ]?{_WEEK}(?:[-_/., ]{{1,3}}| of ){_YEAR}",
        rf"{_WEEK}\.? ?{WEEK_MARK}[-_/, ]{{1,2}}{_YEAR}",
    )
]
# These may be months too; and the last three, plain numbers.
_UNMARKED = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"{_YEAR}(?: ?[-_/] ?| |[- ]?se?){_WEEK}",
        rf"(?:se? ?)?{_WEEK}(?: ?[-_/] ?| ){_YEAR}",
    )
]
_COMPACT = re.compile(rf"{_YEAR}(?P<week>[0-5]\d)(?:\.0+)?")
_NUMBERS = [re.compile(rf"{_YEAR}\.?{_WEEK}"), re.compile(rf"{_WEEK}\.{_YEAR}")]
_SHORT = re.compile(r"(?P<year>[1-9]\d)[-_/]?(?P<week>[0-5]\d)")
_SAMPLE = 25


class _Week(NamedTuple):
    year: int
    number: int
    day: int


class Weeks(NamedTuple):
    """The day on which each row's week starts, and the year that the week belongs to."""

    dates: list[datetime]
    years: list[int]
    system: str
    warnings: tuple[str, ...]


def hole_at_new_year(seen: Floats, unit: str | None) -> int | None:
    """Weeks 1 to 6 and 47 to 52 may be one winter. If so, where the 6 is in ascending `seen`."""
    if unit not in LAST or len(seen) < 4 or seen[0] < 1 or seen[-1] > LAST[unit]:
        return None
    gaps, length = np.diff(seen), max(int(seen[-1]), PER_YEAR[unit])
    if not 0 < (hole := int(gaps.argmax())) < len(gaps) - 1:
        return None
    rest = [*np.delete(gaps, hole), seen[0] + length - seen[-1]]
    is_winter = gaps[hole] > length / 4 and max(rest) <= 2 * np.median(rest) < gaps[hole]
    return hole if is_winter else None


def is_year_week(cell: str) -> bool:
    return _split(cell, [*_MARKED, *_UNMARKED]) is not None


def parse_weeks(column: Column, unit: str | None, system: str | None) -> Weeks | None:
    """The column as weeks, if its cells, the `unit` of its name or a given `system` say so."""
    is_told = unit == "week" or system in SYSTEMS
    patterns = [*_MARKED, *(_UNMARKED if unit != "month" else ())]
    if system != "none" and (is_told or unit is None):
        patterns += [_COMPACT, *([*_NUMBERS, _SHORT] if is_told else ())]
    sample = column.cells[:_SAMPLE]
    if 2 * sum(_split(cell, patterns) is not None for cell in sample) <= len(sample):
        return None
    found = {cell: _split(cell, patterns) for cell in dict.fromkeys(column.cells)}
    weeks = {cell: week for cell, week in found.items() if week}
    first = next(iter(weeks))
    is_marked, warnings = _split(first, _MARKED) is not None, []
    if _SHORT.fullmatch(first) or (not is_told and _COMPACT.fullmatch(first)):
        if len(weeks) < len(found) or not _jumps_at_new_year(weeks.values()):
            return None
        warnings += [
            f"times such as {quoted(first)} were read as a year and a week, so rates are per "
            "day; if they are plain numbers, give --week-system none"
        ]
    elif not (is_told or is_marked or any(week.number > 12 for week in weeks.values())):
        return None
    for cell in (cell for cell in found if cell not in weeks):
        if is_marked and not is_told:
            return None
        cause = f"the time {quoted(cell)} is not a year and a week, as {quoted(first)} is"
        raise column.error(column.cells.index(cell), cause)
    weeks |= _lost_zeros(column, weeks)
    system, doubt = _system(column, weeks, system)
    starts = {cell: _start(week, system) for cell, week in weeks.items()}
    years = [weeks[cell].year for cell in column.cells]
    return Weeks([starts[cell] for cell in column.cells], years, system, (*warnings, *doubt))


def _split(cell: str, patterns: list[re.Pattern[str]]) -> _Week | None:
    for pattern in patterns:
        if found := pattern.fullmatch(cell):
            day = int(found.groupdict().get("day") or 1)
            return _Week(whole_year(found["year"]), int(found["week"]), day)
    return None


def _start(week: _Week, system: str) -> datetime:
    return first_week(week.year, system) + timedelta(weeks=week.number - 1, days=week.day - 1)


def _jumps_at_new_year(weeks: Collection[_Week]) -> bool:
    """Whether numbers go from a year's last weeks to the next one's first, as no clock does."""
    return all(1 <= week.number <= 53 for week in weeks) and any(
        after.year == before.year + 1 and before.number - after.number > 45
        for before, after in pairwise(sorted(weeks))
    )


def _lost_zeros(column: Column, weeks: dict[str, _Week]) -> dict[str, _Week]:
    """Saved as a number, week 2024.10 becomes 2024.1."""
    short = [cell for cell in weeks if cell[-2] == "." and _NUMBERS[0].fullmatch(cell)]
    if any(cell[-3:-1] == ".0" for cell in weeks):
        return {cell: weeks[cell]._replace(number=10 * weeks[cell].number) for cell in short}
    if short and not any(weeks[cell].number > 5 for cell in short):
        number = weeks[short[0]].number
        raise column.error(
            column.cells.index(short[0]),
            f"the time {quoted(short[0])} may be week {number} or {10 * number}; write weeks as "
            "2024-W01, or for plain numbers give --week-system none",
        )
    return {}


def _system(column: Column, weeks: dict[str, _Week], given: str | None) -> tuple[str, list[str]]:
    """The system that is given or named; else the one that has every week and skips no 53rd."""
    name = column.name.casefold()
    stated = [one for one in SYSTEMS if one == given]
    stated = stated or [one for one in SYSTEMS if re.search(rf"(?<![a-z]){one}", name)]
    usual = ["mmwr", "iso"] if re.search(r"(?<![a-z])(epi|cdc)", name) else ["iso", "mmwr"]

    def absent(system: str) -> list[str]:
        return [
            c for c, week in weeks.items() if not 0 < week.number <= weeks_in(week.year, system)
        ]

    possible = [system for system in stated or usual if not absent(system)]
    if not possible:
        system = (stated or usual)[0]
        cell, other = absent(system)[0], "mmwr" if system == "iso" else "iso"
        remedy = "" if absent(other) else f"; give --week-system {other}"
        raise column.error(
            column.cells.index(cell),
            f"the time {quoted(cell)} is no {SYSTEMS[system]} week: {weeks[cell].year} has the "
            f"weeks 1 to {weeks_in(weeks[cell].year, system)}{remedy}",
        )
    seen = {week[:2] for week in weeks.values()}
    turns = [year for year, number in seen if number == 52 and (year + 1, 1) in seen]
    skipped = {
        system: sorted(y for y in turns if weeks_in(y, system) == 53 and (y, 53) not in seen)
        for system in possible
    }
    best, first = min(possible, key=lambda system: len(skipped[system])), possible[0]
    if not skipped[first] or given in SYSTEMS:
        return best, []
    lack = f"there is no row for {SYSTEMS[first]} week 53 of {skipped[first][0]}"
    taken = "was taken as missing" if best == first else f"was read as {SYSTEMS[best]} weeks"
    subject = "which" if best == first else "so the column"
    return best, [f"{lack}, {subject} {taken}; if that is wrong, give --week-system"]
