"""Many SIR epidemics, each with its own way of being recorded, through the filter and onward."""

import math
from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import inner_helper, kernel
from sisnet.runtime.seeds import draw_state
from sisnet.surrogate.hidden.filter import LEVEL, PART, Parts, run_filter
from sisnet.surrogate.hidden.observation import UNBOUNDED, Observation
from sisnet.surrogate.hidden.rows import BLANK, Rows, first_counts
from sisnet.surrogate.sir.depletion import KNOTS, blend_tables
from sisnet.surrogate.sir.paths import PATH_INFECTED, PATH_SUSCEPTIBLE, run_path
from sisnet.surrogate.sir.rates import CARRIED, STATE_SIZE, Sir
from sisnet.surrogate.sir.start import MOST_FRESH, fill_course

# A belief is a mean, and then a covariance row by row.
MEAN_SIZE = STATE_SIZE + CARRIED
BELIEF_SIZE = MEAN_SIZE + STATE_SIZE**2
# The prior chance that a series starts after the peak.
LATE_SHARE = 0.2
# A link then transmits 99 times in 100. Faster rates would only make the equations stiff.
FASTEST_RATIO = 100.0
# The bins of first counts, by whether the counts are new cases, which keep many parts for long.
_BINS = {False: 0.5, True: 0.9}
_NEGLIGIBLE = 1e-8
# Bounds the memory of the beliefs at every row.
_MOST_BELIEFS = 200_000


class SirEpidemics(NamedTuple):
    """One value of each for every epidemic. Rates are per unit of the data's time."""

    tables: Floats  # of `depletion`, shared by all
    places: Floats  # in `tables`; a fraction lies between two
    ratio: Floats  # τ/γ
    gamma: Floats
    reporting: Floats
    specificity: Floats
    outside: Floats
    immune: Floats
    population: int

    def take(self, chosen: Ints) -> "SirEpidemics":
        return self._replace(**{name: getattr(self, name)[chosen] for name in self._fields[1:-1]})

    def filter(self, rows: Rows, *, traced: bool = True) -> tuple[Floats, Floats]:
        traces = np.empty((len(self.places), len(rows.counts) if traced else 0, LEVEL))
        return self._filter(rows, np.full(len(self.places), 0.5), traces), traces

    def beliefs(self, rows: Rows, rng: np.random.Generator) -> Floats:
        """By epidemic and row, one part of the filter's belief, drawn by its weight."""
        traces = np.empty((len(self.places), len(rows.counts), PART + BELIEF_SIZE))
        traces[..., LEVEL] = rng.random((len(traces), 1))
        self._filter(rows, rng.random(len(traces)), traces)
        return traces[..., PART:]

    def futures(
        self, rows: Rows, leads: Floats, repeats: int, rng: np.random.Generator
    ) -> tuple[Ints, Ints]:
        everyone = np.arange(len(self.places))
        # A lone epidemic is filtered many times, so that all its parts are drawn.
        copies = math.gcd(repeats, 200) if len(everyone) == 1 else 1
        everyone = everyone.repeat(copies)
        batches = np.array_split(everyone, -(-len(everyone) * len(rows.counts) // _MOST_BELIEFS))
        last = np.concatenate([self.take(one).beliefs(rows, rng)[:, -1].copy() for one in batches])
        chosen, last = everyone.repeat(repeats // copies), last.repeat(repeats // copies, axis=0)
        times = np.tile(np.append(0.0, leads), (len(chosen), 1))
        paths = self.paths(chosen, last, rng.random(len(chosen)), times, rng).T.astype(np.int64)
        return paths[PATH_INFECTED, 1:], np.maximum(-np.diff(paths[PATH_SUSCEPTIBLE], axis=0), 0)

    def paths(
        self, chosen: Ints, beliefs: Floats, levels: Floats, leads: Floats, rng: np.random.Generator
    ) -> Floats:
        """For each of `chosen`, the columns of `paths` after each of its own rising leads."""
        gammas = self.gamma[chosen, None]
        means = beliefs[:, :MEAN_SIZE].copy()
        covariances = beliefs[:, MEAN_SIZE:].reshape(-1, STATE_SIZE, STATE_SIZE).copy()
        found = np.empty((*leads.shape, 4))
        _run_paths(
            self.take(chosen), means, covariances, np.ascontiguousarray(levels), leads * gammas,
            draw_state(rng), self._room(), found,
        )  # fmt: skip
        found[..., -1] /= gammas
        return found

    def _room(self) -> tuple[Floats, Floats]:
        return np.empty(self.tables.shape[1:]), np.empty((KNOTS, STATE_SIZE))

    def _filter(self, rows: Rows, levels: Floats, traces: Floats) -> Floats:
        """Each trace is that of a late start where its chance is above the epidemic's level."""
        totals = np.zeros(len(self.places))
        for series in range(len(rows.lasted)):
            own, (low, high) = rows.of_one(series), rows.starts[series : series + 2]
            are_new, has_risen = own.tested[0] == UNBOUNDED, not may_be_late(own)
            first = first_counts(self.population, _BINS[are_new])
            if are_new and has_risen:
                # New cases cannot rise from so many infected, but the linear update could revive
                # such a spent outbreak where nothing else fits.
                first = first[first[:, 1] <= MOST_FRESH * self.population]
            parts = Parts.empty(len(first), STATE_SIZE, CARRIED)._replace(negligible=_NEGLIGIBLE)
            room = parts, *self._room()
            trace = np.ascontiguousarray(traces[:, low:high])
            found = _filter_each(self, own, False, first, *room, trace) + math.log(1 - LATE_SHARE)
            if not has_risen:
                other = trace.copy()
                late = _filter_each(self, own, True, first, *room, other) + math.log(LATE_SHARE)
                found = np.logaddexp(found, late)
                is_late = np.exp(late - found) > levels
                trace[is_late] = other[is_late]
            if len(rows.lasted) > 1:
                traces[:, low:high] = trace
            totals += found
        return totals


def may_be_late(rows: Rows) -> bool:
    """False where the counts rise so clearly that a late start is not worth computing."""
    seen = rows.counts != BLANK
    sizes = (rows.gaps if rows.tested[0] == UNBOUNDED else rows.tested)[seen]
    counts, so_far = rows.counts[seen].cumsum(), sizes.cumsum()
    # The rate up to each row, against that of the same number of rows after it.
    half = np.arange(len(counts) // 2)
    before, later = counts[half], counts[2 * half + 1] - counts[half]
    expected = before * (so_far[2 * half + 1] / so_far[half] - 1)
    return not np.any(later > 1.2 * expected + 4 * np.sqrt(expected + later + 1))


@inner_helper
def _rates(each: SirEpidemics, one: int, table: Floats) -> tuple[int, float, float, float]:
    """Fills in the table, and gives the fields of `Sir` that follow it."""
    if one == 0 or each.places[one] != each.places[one - 1]:
        blend_tables(each.tables, each.places[one], table)
    at_risk, ratio = each.population * (1 - each.immune[one]), min(each.ratio[one], FASTEST_RATIO)
    return each.population, at_risk, ratio, each.outside[one] / each.gamma[one]


@kernel
def _filter_each(
    each: SirEpidemics,
    rows: Rows,
    is_late: bool,
    first: Floats,
    parts: Parts,
    table: Floats,
    course: Floats,
    traces: Floats,
) -> Floats:
    totals = np.empty(len(each.places))
    for one in range(len(totals)):
        size, at_risk, ratio, outside = _rates(each, one, table)
        top = fill_course(table, size, at_risk, ratio, course)
        sir = Sir(table, size, at_risk, ratio, outside, course, top, is_late)
        observation = Observation(size, each.reporting[one], each.specificity[one])
        totals[one] = run_filter(sir, parts, observation, rows, each.gamma[one], first, traces[one])
    return totals


@kernel
def _run_paths(
    each: SirEpidemics,
    means: Floats,
    covariances: Floats,
    levels: Floats,
    leads: Floats,
    state: np.uint64,
    room: tuple[Floats, Floats],
    paths: Floats,
) -> None:
    for one in range(len(paths)):
        size, at_risk, ratio, outside = _rates(each, one, room[0])
        sir = Sir(room[0], size, at_risk, ratio, outside, room[1], 0, False)
        state = run_path(
            sir, means[one], covariances[one], levels[one], leads[one], state, paths[one]
        )
