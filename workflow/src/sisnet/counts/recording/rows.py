"""A series as the filter reads it, and the prior on the number infected at its start."""

from functools import cache
from typing import NamedTuple, Self

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints

# In place of a count, where a row of new cases was left blank.
BLANK = -1
# In place of a first number infected: one wide part round what the first count suggests.
ROUND_THE_FIRST = -1.0
_SINGLE_COUNTS = 5
# The prevalence at which the last bin begins.
_LAST_BIN = 0.97


class Rows(NamedTuple):
    begins: Floats  # the time of the row before; the first row of new cases has an interval too
    times: Floats
    counts: Ints
    tested: Ints  # the whole population, unless the count is of a sample
    are_new: bool  # whether the counts are of new cases, and not of those infected now
    lasted: float  # how long the outbreak is known to have gone on; 0 where it may have died out

    @classmethod
    def of(cls, series: CountSeries, population: int, *, outside: bool) -> Self:
        """Without infection from `outside`, zeros before the first case are left out.

        They may be from before the infection arrived, which the process could only explain by
        slow growth.
        """
        times, counts = series.times.astype(float), series.counts.astype(np.int64)
        if series.kind == "new":
            times = np.union1d(times, series.blank_times)
            counts = np.full(len(times), BLANK)
            counts[np.searchsorted(times, series.times)] = series.counts
        begins = np.append(2 * times[0] - times[1], times[:-1])
        if series.kind == "cumulative":
            begins, times, counts = times[:-1].copy(), times[1:], np.diff(counts)
        tested = np.full(len(times), population) if series.tested is None else series.tested
        first = 0 if outside else int(np.argmax(counts > 0))
        if series.kind == "current":
            begins[first] = times[first]
        columns = begins, times, counts, tested.astype(np.int64)
        lasted = float(times[-1] - begins[first]) if counts[-1] > 0 else 0.0
        return cls._make([*(one[first:] for one in columns), series.kind != "current", lasted])

    @property
    def gaps(self) -> Floats:
        return self.times - self.begins


@cache
def first_counts(population: int, width: float = 0.35) -> Floats:
    """Rows of a mass, a mean and a variance: a mixture that is about uniform in log k.

    Its bins have this `width` in log odds. A count of 0, which only infection from outside allows,
    has the mass of a count of 1.
    """
    low, high = np.log(np.array([_SINGLE_COUNTS - 0.5, _LAST_BIN * population]))
    low, high = (end - np.log(population - np.exp(end)) for end in (low, high))
    log_odds = np.linspace(low, high, round((high - low) / width) + 1)
    edges = np.append(population / (1 + np.exp(-log_odds)), population)
    masses, singles = np.diff(np.log(edges)), np.arange(float(_SINGLE_COUNTS))
    single_masses = np.log1p(1 / (np.maximum(singles, 1) - 0.5))
    # Bins that overlap this much add up to a density without ripples.
    bins = [masses, np.diff(edges) / masses, np.diff(edges) ** 2 / 4]
    table = np.hstack([[single_masses, singles, 0 * singles], bins])
    table[0] /= table[0, 1:].sum()
    return np.ascontiguousarray(table.T)


def one_wide_start(rows: Rows, population: int) -> Floats:
    """It stands for `first_counts` at a fraction of their cost, where there is a first count."""
    if rows.counts[0] == BLANK:
        return first_counts(population)
    return np.array([[1.0, ROUND_THE_FIRST, 0.0]])


def known_first_count(count: int, population: int) -> Floats:
    """The one row that stands for `first_counts` where the first count is free of error."""
    return np.array([[np.log1p(1 / (count - 0.5)) / np.log(2 * population), count, 0.0]])
