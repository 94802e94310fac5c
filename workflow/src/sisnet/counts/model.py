"""A model for counts: a process, contacts, a way of recording and a schedule, with their error.

A point of a model is a candidate, a log τ/γ, and a place in a unit cube that has an axis for each
free parameter. The integrators know nothing else of it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.model_error import ModelError
from sisnet.counts.parameters import GAMMA, OUTSIDE, Prior, Values, with_told
from sisnet.counts.processes.interface import Batch
from sisnet.counts.recording.counting import Counting
from sisnet.counts.recording.rows import Rows, first_counts
from sisnet.counts.schedule import Steps
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints

DRAWS = 2000
# No log τ/γ lies further from 0.
FURTHEST_RATIO = 9.0


class Process(ABC):
    """What Python asks of a process; `processes.interface` is what compiled code asks."""

    parameters: tuple[Prior, ...] = (GAMMA, OUTSIDE)
    like: str  # the disease whose model error it has
    # Its kernels of `filter_each` and of `run_paths`.
    filter: Any
    simulate: Any
    # The numbers in its state, those of them that are counts, and those that it only carries along.
    size, counted, carried = 2, 2, 0
    # In its state they follow the susceptibles.
    latent_stages = 0
    # A part of the filter's belief can trail far for some rows, and then be the only one that fits.
    negligible = 1e-15
    # Whether the counts fix R0 more closely than τ⟨k⟩, where the degrees are in doubt.
    fixes_r0 = False

    @abstractmethod
    def contacts(self, assumed: Any) -> Contacts:
        """For some `Assumptions`: the candidates, with its tables and its prior on τ/γ."""

    @abstractmethod
    def rates(self, model: "Model", values: Values, ratios: Floats) -> Any:
        """Its part of a `Batch`. `ratios` holds τ/γ by point and stretch."""

    def starts(self, rates: Any, rows: Rows, population: int) -> list[tuple[float, Any, Floats]]:
        """Each way in which a series may have begun: its chance, rates and first counts."""
        return [(1.0, rates, first_counts(population))]

    def refusal(self, model: "Model", series: CountSeries) -> str | None:
        """Why it cannot give these counts."""
        return None

    def refined(self, posterior: Any) -> Any:
        """A posterior from the filter, under a better likelihood where it has one."""
        return posterior

    @abstractmethod
    def outcomes(
        self, model: "Model", values: Values, rows: Sequence[Rows], rng: np.random.Generator
    ) -> dict[str, Floats]:
        """What it reports beside the parameters, for each point. The prior has no `rows`."""

    def reproduction(self, epidemics: Epidemics, states: Floats, stretches: Ints) -> Floats:
        """By epidemic and row: the infections that a case causes, in that state and stretch."""
        raise NotImplementedError

    def under(self, model: "Model", epidemics: Epidemics, measure: Measure) -> Any:
        """The rates of those whom a measure leaves unprotected."""
        raise NotImplementedError

    def split(
        self,
        model: "Model",
        epidemics: Epidemics,
        chosen: Ints,
        states: Floats,
        measure: Measure,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats]:
        """Each state of a `chosen` epidemic as two: of the unprotected, and of the protected."""
        raise NotImplementedError

    @abstractmethod
    def cautions(self, posterior: Any) -> Iterable[str]: ...


@dataclass(frozen=True, eq=False)
class Model:
    process: Process
    contacts: Contacts
    error: ModelError
    # The ranges that a user gave for any of the parts' parameters.
    told: tuple[Prior, ...]
    recording: Counting = field(default_factory=Counting)
    schedule: Steps = field(default_factory=Steps)

    @property
    def population(self) -> int:
        return self.contacts.networks.population

    @property
    def classes(self) -> tuple[tuple[str, ...], Ints]:
        """Their names, and the class of each candidate."""
        return self.contacts.candidates[:2]

    @cached_property
    def parameters(self) -> dict[str, Prior]:
        parts = self.contacts, self.process, self.recording, self.schedule
        return with_told([one for part in parts for one in part.parameters], self.told)

    @cached_property
    def free(self) -> list[Prior]:
        return [one for one in self.parameters.values() if one.is_free]

    @cached_property
    def _lows(self) -> Floats:
        return np.array([[one.low] for one in self.parameters.values()], float)

    @property
    def has_outside(self) -> bool:
        return self.parameters["outside"].high > 0

    @property
    def is_plain(self) -> bool:
        """Whether γ is known, and nothing else departs from the papers' closed and counted SIS."""
        usual = {one.name: one for one in (OUTSIDE, *Counting.parameters)}
        is_known = not self.free and type(self.recording) is Counting
        return is_known and self.parameters == usual | {"gamma": self.parameters["gamma"]}

    def rows(self, series: CountSeries) -> Rows:
        return Rows.of(series, self.population, outside=self.has_outside)

    def at(self, candidates: Ints, log_ratios: Floats, cube: Floats) -> tuple[Values, Floats]:
        """The values at these points, and the log prior density of their places in the cube."""
        values = dict(zip(self.parameters, self._lows.repeat(len(cube), axis=1), strict=True))
        log_density = np.zeros(len(cube))
        for parameter, places in zip(self.free, cube.T, strict=True):
            values[parameter.name], own = parameter.at(places)
            log_density += own
        return {"candidate": candidates, "ratio": np.exp(log_ratios), **values}, log_density

    def epidemics(self, values: Values) -> Epidemics:
        breaks, ratios = self.schedule.stretches(values)
        rates = self.process.rates(self, values, ratios)
        batch = Batch(rates, values["gamma"], breaks, self.population, self.process.counted)
        return Epidemics(self.process, batch, self.recording, values)

    def draw_prior(self, count: int, rng: np.random.Generator) -> tuple[Ints, Floats, Floats]:
        """Independent points."""
        candidates = rng.choice(len(self.contacts.weights), count, p=self.contacts.weights)
        places = [one.place_at(rng.random(count)) for one in self.free]
        cube, log_ratios = np.reshape(places, (-1, count)).T, np.zeros(count)
        network = self.contacts.degrees(self.at(candidates, log_ratios, cube)[0])
        below, ends = self.contacts.transmission.below, np.full(count, FURTHEST_RATIO)
        wanted = rng.uniform(below(-ends, *network), below(ends, *network))
        for halvings in range(1, 20):
            log_ratios += np.sign(wanted - below(log_ratios, *network)) * ends / 2**halvings
        return candidates, log_ratios, cube

    def true_values(self, values: Values, rng: np.random.Generator) -> dict[str, Floats]:
        keeps_r0 = self.process.fixes_r0 and self.contacts.is_family
        return self.contacts.true_values(values, self.error, keeps_r0, rng)

    def report(
        self, values: Values, series: Sequence[CountSeries], rng: np.random.Generator
    ) -> dict[str, Floats]:
        """What users are told of each point, in the data's time unit."""
        true, rows = self.true_values(values, rng), [self.rows(one) for one in series]
        of_contacts = [one.name for one in self.contacts.parameters]
        told = [one.name for one in self.free if one.name not in of_contacts]
        outcomes = self.process.outcomes(self, {**values, **true}, rows, rng)
        return true | {name: values[name] for name in told} | outcomes

    @cached_property
    def prior_draws(self) -> dict[str, Floats]:
        rng = np.random.default_rng(0)
        return self.report(self.at(*self.draw_prior(DRAWS, rng))[0], [], rng)

    def describe_prior(self) -> str:
        contacts = self.contacts
        clustering = ", clustered or not," if contacts.simulated else " without clustering,"
        networks = contacts.networks.describe(
            contacts.candidates, contacts.degree_cvs.max(), clustering
        )
        return networks + contacts.transmission.describe()
