"""The number infected over time: what a health agency sees."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta, timezone
from typing import Self, TypeVar

import numpy as np

from sisnet.epidemics.periods import Periods
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError


class SeriesError(InputError):
    """Bad input in one series, which need not stop the others."""

    def __init__(self, message: str, series: str = "") -> None:
        super().__init__(message)
        self.series = series


Item = TypeVar("Item")
Result = TypeVar("Result")
# Called with the error of each bad series, which is then left out. With None, it is raised.
OnError = Callable[[SeriesError], object] | None


def each_good(
    work: Callable[[Item], Result],
    named: Iterable[tuple[str, Item]],
    on_error: OnError,
    is_several: bool,
) -> list[Result]:
    """`work` on the item of each series. Among several, an error starts with the series' name."""
    results = []
    for name, item in named:
        try:
            results.append(work(item))
        except InputError as cause:
            is_nameless = is_several and f"series {name!r}" not in str(cause)
            error = SeriesError(f"series {name!r}: " * is_nameless + str(cause), name)
            if on_error is None:
                raise error from None
            on_error(error)
    return results


@dataclass(frozen=True)
class Source:
    """Where a series was read, so that a model's refusal can name the row."""

    name: str
    rows: tuple[int, ...]
    # Each row's time as it was written.
    times: tuple[str, ...] = ()
    # One line on what was read from the whole table.
    summary: str = ""
    # Its cell in a column `location`, which is what a forecast hub knows it by.
    location: str = ""
    # Where the dates stand for weeks or months: whether each is the "first" or the "last" day.
    week_day: str = ""


@dataclass(frozen=True)
class CountSeries:
    """Counts (int64) at strictly increasing times (float64)."""

    times: Floats
    counts: Ints
    name: str = "series"
    # Times after the last count that the user asked about.
    forecast_times: Floats = field(default_factory=lambda: np.empty(0))
    # "day", "week" and so on where the source shows it.
    time_unit: str | None = None
    # Where the source had dates: the date of time 0, in UTC if they had offsets. Times are days.
    origin: datetime | None = None
    warnings: tuple[str, ...] = ()
    source: Source | None = field(default=None, repr=False, compare=False)
    # "current": those infected now. "new": cases since the row before. "cumulative": their sum.
    kind: str = "current"
    # Where each count is of a random sample: its size, and that at each of `forecast_times`.
    tested: Ints | None = None
    forecast_tested: Ints | None = None
    # The times of earlier rows without a count, each of which ends an interval of new cases.
    blank_times: Floats = field(default_factory=lambda: np.empty(0))
    # Where the source numbered its weeks or months by the year.
    periods: Periods | None = None
    # Where its dates had UTC offsets: the first, and each change, with the time that it came.
    offsets: tuple[tuple[float, timedelta], ...] = ()

    def dates_at(self, times: Floats) -> list[datetime] | None:
        """Times as moments on the user's own clock, where the source allows it."""
        if self.origin is None:
            return self.periods.dates(times) if self.periods else None
        moments = [self.origin + timedelta(seconds=round(86400 * day)) for day in times]
        if not self.offsets:
            return moments
        return [
            (moment + offset).replace(tzinfo=timezone(offset))
            for moment, offset in zip(moments, self._offsets_at(times), strict=True)
        ]

    def clock_times(self) -> Floats:
        """`times` by the user's own clock, on which every day has 24 hours."""
        if not self.offsets:
            return self.times
        shifts = [offset / timedelta(days=1) for offset in self._offsets_at(self.times)]
        return (self.times + shifts - shifts[0]).round(12)

    def shown(self, times: Floats) -> list[str] | Floats:
        """Rising times on the user's own axis: dates, numbered weeks or plain numbers."""
        if self.periods:
            return self.periods.shown(times)
        dates = self.dates_at(times)
        return [date.isoformat().removesuffix("T00:00:00") for date in dates] if dates else times

    def shown_at(self, time: float) -> str | float:
        """One time on that axis."""
        (shown,) = self.shown(np.array([time]))
        return shown if isinstance(shown, str) else float(shown)

    def _offsets_at(self, times: Floats) -> list[timedelta]:
        changes = [time for time, _ in self.offsets[1:]]
        return [self.offsets[at][1] for at in np.searchsorted(changes, times + 1e-9)]

    def thinned(self, most: int) -> Self:
        """At most this many counts, evenly spread. Counts of cases are all kept."""
        if self.kind != "current" or len(self.counts) <= most:
            return self
        kept = np.unique(np.linspace(0, len(self.counts) - 1, most).round().astype(int))
        tested = None if self.tested is None else self.tested[kept]
        return replace(
            self, times=self.times[kept], counts=self.counts[kept], tested=tested, source=None
        )

    def tested_at(self, times: Floats, population: int) -> Ints:
        """The number to be tested at later times: as the user said, or else as at the last row."""
        if self.tested is None:
            return np.full(len(times), population)
        planned = () if self.forecast_tested is None else self.forecast_tested
        given = dict(zip(self.forecast_times, planned, strict=False))
        return np.array([given.get(time, self.tested[-1]) for time in times], np.int64)


@dataclass(frozen=True)
class PrevalenceSeries:
    """Unrounded values at strictly increasing times, such as the mean of several runs."""

    times: Floats
    values: Floats
    # Whether the values are fractions of the population, and not numbers infected.
    is_fraction: bool = False
    name: str = "series"
    forecast_times: Floats = field(default_factory=lambda: np.empty(0))
    time_unit: str | None = None
    origin: datetime | None = None
    warnings: tuple[str, ...] = ()
    source: Source | None = field(default=None, repr=False, compare=False)


def kinds_of(series: Iterable[CountSeries]) -> str:
    return " and ".join(dict.fromkeys(one.kind for one in series))


def what_was_read(series: Iterable[CountSeries | PrevalenceSeries]) -> list[str]:
    """The summary of each table that these series came from."""
    lines = (one.source.summary for one in series if one.source)
    return list(dict.fromkeys(filter(None, lines)))
