"""Series as the filter reads them, and the prior on the number infected at their start."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.observation import UNBOUNDED

# In place of a count, where a row of new cases was left blank.
BLANK = -1
_SINGLE_COUNTS = 5
# The width in log odds of a bin of first counts, and the prevalence at which the last one begins.
_BIN, _LAST_BIN = 0.35, 0.97


class Rows(NamedTuple):
    """Independent series, one after another."""

    times: Floats
    gaps: Floats  # since the row before
    counts: Ints
    tested: Ints  # UNBOUNDED for new cases
    starts: Ints  # each series' first row, and last the number of rows
    lasted: Floats  # how long each series is known to have gone on; 0 where it may have died out

    def of_one(self, series: int) -> "Rows":
        starts = self.starts[series : series + 2]
        own, lasted = slice(*starts), self.lasted[series : series + 1]
        columns = self.times[own], self.gaps[own], self.counts[own], self.tested[own]
        return Rows(*columns, starts - starts[0], lasted)


def rows_of(series: Sequence[CountSeries], population: int, *, outside: bool) -> Rows:
    """Without infection from `outside`, zeros before the first case are left out.

    They may be from before the infection arrived, which the process could only explain by
    slow growth.
    """
    parts, lasted = [], []
    for one in series:
        times, gaps, counts, tested = _columns(one, population)
        first = 0 if outside else int(np.argmax(counts > 0))
        if tested[0] != UNBOUNDED:
            gaps[first] = 0.0
        parts.append([column[first:] for column in (times, gaps, counts, tested)])
        lasted.append(gaps[first:].sum() if counts[-1] > 0 else 0.0)
    times, gaps, counts, tested = map(np.concatenate, zip(*parts, strict=True))
    starts = np.cumsum([0, *(len(part[0]) for part in parts)])
    return Rows(times, gaps, counts, tested, starts, np.array(lasted, float))


def _columns(series: CountSeries, population: int) -> tuple[Floats, Floats, Ints, Ints]:
    times, counts = series.times.astype(float), series.counts.astype(np.int64)
    if series.kind == "cumulative":
        return times[1:], np.diff(times), np.diff(counts), np.full(len(times) - 1, UNBOUNDED)
    if series.kind == "new":
        times = np.union1d(times, series.blank_times)
        counts = np.full(len(times), BLANK)
        counts[np.searchsorted(times, series.times)] = series.counts
    gaps = np.diff(times, prepend=2 * times[0] - times[1])
    everyone = UNBOUNDED if series.kind == "new" else population
    tested = np.full(len(times), everyone) if series.tested is None else series.tested
    return times, gaps, counts, tested.astype(np.int64)


@cache
def first_counts(population: int, width: float = _BIN) -> Floats:
    """Rows of a mass, a mean and a variance: a mixture that is about uniform in log k.

    A count of 0, which only infection from outside allows, has the mass of a count of 1.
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
