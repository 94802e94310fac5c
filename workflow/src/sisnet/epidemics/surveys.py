"""Epidemics of one R0 on networks with hubs and without, for a survey that is yet to be made."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.gillespie import Outbreaks, run_outbreaks
from sisnet.epidemics.immunity import Stages
from sisnet.epidemics.reproduction import excess_degree, ratio_for
from sisnet.networks.graph import Graph
from sisnet.networks.unequal import TAILS, degree_sequence, wire
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

# By whether a network has hubs.
DEGREE_CVS = {False: (0.0, 0.4), True: (0.8, 1.4)}
# A link transmits at most this often.
SUREST_LINK = 0.8
_FIRST_SHARE, _FEWEST_FIRST = 0.005, 5
_ATTEMPTS, _LONGEST = 200, 300


class Disease(NamedTuple):
    name: str
    r0: float
    infectious: float
    latent: float = 0.0
    outside: float = 0.0
    immune: float = 0.0

    @property
    def stages(self) -> Stages:
        return Stages(self.latent, 2) if self.name == "sir" else Stages()

    def tau_on(self, graph: Graph) -> float:
        chance = min(self.r0 / excess_degree(graph.degrees), SUREST_LINK)
        return ratio_for(chance, self.stages.shape) / self.infectious

    @property
    def long_enough(self) -> float:
        """For an epidemic to reach its plateau, or its end."""
        growth = max(self.r0 * (1 - self.immune) - 1, 1e-9) / max(self.r0 / 2, 1)
        return (self.infectious + self.latent) * min(15 + 20 / growth, _LONGEST)


def draw_network(
    population: int, degrees: tuple[float, float], has_hubs: bool, rng: np.random.Generator
) -> Graph:
    mean_degree, degree_cv = (
        np.exp(rng.uniform(*np.log(degrees))),
        rng.uniform(*DEGREE_CVS[has_hubs]),
    )
    tail = TAILS[rng.integers(len(TAILS))]
    return wire(degree_sequence(population, mean_degree, degree_cv, tail), 0.0, rng)


def major_outbreak(
    graph: Graph,
    disease: Disease,
    times: Floats,
    rng: np.random.Generator,
    *,
    keep_states: bool = False,
) -> Outbreaks:
    """One that has taken off, and for SIS lasts until the last time. Others go unsurveyed.

    Its arrays have no axis of runs.
    """
    size = graph.population
    initial = max(round(_FIRST_SHARE * size), min(_FEWEST_FIRST, size // 10))
    # Whether SIR has taken off may show only after the survey.
    watched = np.append(times, max(times[-1], disease.long_enough * (disease.name == "sir")))
    for _ in range(_ATTEMPTS):
        run = run_outbreaks(
            graph, tau=disease.tau_on(graph), gamma=1 / disease.infectious, initial=initial,
            times=watched, rng=rng, outside=disease.outside, disease=disease.name,
            immune=min(round(disease.immune * size), size - initial), stages=disease.stages,
            keep_states=keep_states,
        )  # fmt: skip
        if run.counts[0, -1] > 0 if disease.name == "sis" else run.infections[0, -1] >= 4 * initial:
            return Outbreaks(
                run.counts[0, :-1], run.states[0, :-1], run.events, run.infections[0, :-1]
            )
    raise InputError(
        f"with R0 = {disease.r0:g} in a population of {size:,}, nearly every epidemic dies out "
        "before it can be surveyed; check --r0, --immune and --duration"
    )


def usual_times(
    graphs: Sequence[Graph], disease: Disease, rng: np.random.Generator
) -> tuple[float, float]:
    """How long it takes to see the rise and what follows; and when the rise is surely over.

    For SIS the first is half as long again as the rise. For SIR it is until 95% of the cases.
    """
    times, found = np.geomspace(0.002, 1, 300) * disease.long_enough, []
    for graph in graphs:
        if disease.name == "sir":
            counts, _, _, infections = major_outbreak(graph, disease, times, rng)
            found.append(times[[np.argmax(infections >= 0.95 * infections[-1]), counts.argmax()]])
        else:
            counts = major_outbreak(graph, disease, times, rng).counts
            found.append(times[np.argmax(counts >= 0.9 * counts[-20:].mean())] * np.array([1.5, 3]))
    whole, risen = np.median(found, axis=0)
    return float(f"{whole:.2g}"), float(risen)
