"""Weeks and months, whose numbers start again at New Year while time counts on."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

import numpy as np

from sisnet.runtime.arrays import Floats

PER_YEAR = {"week": 52, "month": 12}
_WEEK = timedelta(weeks=1)


@cache
def first_week(year: int, system: str) -> datetime:
    """The start of a year's week 1: a Monday under "iso", and a Sunday under "mmwr"."""
    from epiweeks import Year

    start = Year(year, "iso" if system == "iso" else "cdc").startdate()
    return datetime(start.year, start.month, start.day)


def weeks_in(year: int, system: str) -> int:
    return (first_week(year + 1, system) - first_week(year, system)) // _WEEK


@dataclass(frozen=True)
class Periods:
    """How the user numbers a series' times. Time 1 is the first week or month of the first year."""

    unit: str
    first_year: int | None = None
    # Of weeks with a year.
    system: str | None = None
    # Without a year: how long each year was that the series saw end.
    lengths: tuple[int, ...] = ()

    def shown(self, times: Floats) -> list[str] | Floats:
        """Rising times as the user would write them, and no two alike."""
        places = [self.place(time) for time in times.tolist()]
        numbers = np.array([float(f"{number:.12g}") for _, number in places])
        if self.first_year is None:
            is_distinct = len(set(numbers)) == len(numbers)
            return numbers if is_distinct else times - times[0] + numbers[0]
        if not any(year for year, _ in places):
            return numbers
        mark = "W" if self.unit == "week" else ""
        return [
            f"{self.first_year + year}-{mark}{'0' * (number < 10)}{number:.10g}"
            for year, number in places
        ]

    def number(self, time: float) -> float:
        """The week or month of its own year that a time is."""
        return self.place(time)[1]

    def dates(self, times: Floats) -> list[datetime] | None:
        """The day on which each week starts, where the weeks have a year."""
        if self.first_year is None or self.system is None:
            return None
        start = first_week(self.first_year, self.system)
        return [start + (time - 1) * _WEEK for time in times.tolist()]

    def place(self, time: float) -> tuple[int, float]:
        """The years since the first, and the number in that year."""
        year = 0
        while time >= (length := self._length(year)) + 1:
            if not self.system and year >= len(self.lengths):
                more, rest = divmod(time - 1, length)
                return year + int(more), rest + 1
            year, time = year + 1, time - length
        return year, time

    def _length(self, year: int) -> int:
        if self.first_year is not None and self.system and self.first_year + year < 9000:
            return weeks_in(self.first_year + year, self.system)
        return self.lengths[year] if year < len(self.lengths) else PER_YEAR[self.unit]
