"""Many epidemics, each with its own way of being recorded: what they offer, and those of SIS."""

from typing import NamedTuple, Protocol

import numpy as np

from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import kernel
from sisnet.runtime.seeds import draw_state
from sisnet.surrogate.hidden.counts import draw_counts
from sisnet.surrogate.hidden.filter import INFECTED_MEAN, INFECTED_VARIANCE, Parts, run_filter
from sisnet.surrogate.hidden.observation import UNBOUNDED, Observation
from sisnet.surrogate.hidden.rows import Rows, first_counts
from sisnet.surrogate.hidden.sis import STATE_SIZE, Sis
from sisnet.surrogate.paths import sample_paths


class Epidemics(Protocol):
    """Of any process. Each array has a value for every epidemic."""

    @property
    def gamma(self) -> Floats: ...
    @property
    def reporting(self) -> Floats: ...
    @property
    def specificity(self) -> Floats: ...
    @property
    def outside(self) -> Floats: ...
    @property
    def population(self) -> int: ...

    def filter(self, rows: Rows, *, traced: bool = True) -> tuple[Floats, Floats]:
        """Each epidemic's log-likelihood, and the filter's trace (columns) at each row."""

    def futures(
        self, rows: Rows, leads: Floats, repeats: int, rng: np.random.Generator
    ) -> tuple[Ints, Ints]:
        """The infected (leads, paths) after one series, and the infections since the lead before.

        Each epidemic has `repeats` paths in a row.
        """


class RecordedEpidemics(NamedTuple):
    """One value of each for every profile. Rates are per unit of the data's time."""

    profiles: Floats
    gamma: Floats
    reporting: Floats
    specificity: Floats
    outside: Floats
    population: int

    def filter(self, rows: Rows, *, traced: bool = True) -> tuple[Floats, Floats]:
        traces = np.empty((len(self.profiles), len(rows.counts) if traced else 0, 4))
        first = first_counts(self.population)
        return _filter_each(self, rows, first, Parts.empty(len(first), STATE_SIZE), traces), traces

    def futures(
        self, rows: Rows, leads: Floats, repeats: int, rng: np.random.Generator
    ) -> tuple[Ints, Ints]:
        last, size = self.filter(rows)[1][:, -1], self.population
        starts = draw_counts(last[:, INFECTED_MEAN], last[:, INFECTED_VARIANCE], size, repeats, rng)
        tally = bool(rows.tested[-1] == UNBOUNDED)
        return sample_paths(
            self.profiles, self.gamma, self.outside, size, starts, leads, tally, draw_state(rng)
        )


@kernel
def _filter_each(
    each: RecordedEpidemics, rows: Rows, first: Floats, parts: Parts, traces: Floats
) -> Floats:
    totals = np.empty(len(each.profiles))
    for one in range(len(totals)):
        gamma = each.gamma[one]
        process = Sis(each.profiles[one], each.population, each.outside[one] / gamma)
        observation = Observation(each.population, each.reporting[one], each.specificity[one])
        totals[one] = run_filter(process, parts, observation, rows, gamma, first, traces[one])
    return totals
