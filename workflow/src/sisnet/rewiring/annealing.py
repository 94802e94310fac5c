"""SARA (Ma, Liu and Van Mieghem 2019): anneal a network's links until its epidemics fit a curve.

The schedule is ours, as our copy of the paper lacks its pseudo-code. They start both rewirings from
a random network. Preferential rewiring then fits an Erdős–Rényi curve by staying put, and the
verdict on it is no better than chance, so here each rewiring has its own start.
"""

import math
from dataclasses import dataclass
from operator import methodcaller
from typing import NamedTuple

import numpy as np

from sisnet.networks.generators import preferential_graph, uniform_graph
from sisnet.networks.graph import Graph
from sisnet.rewiring.curves import (
    Target,
    distance,
    mean_curve,
    run_cost,
    simulated_curve,
)
from sisnet.rewiring.moves import rewire_links
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import helper, kernel
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress, parallel_map
from sisnet.runtime.random_bits import next_bits, next_uniform
from sisnet.runtime.seeds import draw_state

# Each rewiring starts from a network that it could have built.
STARTS = {"random": uniform_graph, "preferential": preferential_graph}
EVENTS_AT_UNIT_EFFORT = 12e6
MOST_EVENTS_A_RUN = 2e7
# From the first step to the last: the temperature over the current distance, and the share of
# the links that a step moves.
_TEMPERATURES = (0.1, 0.01)
_MOVED_SHARES = (0.06, 0.01)
# The steps of a stage; and the runs of a check and of the final score, over those of a step.
_STEPS, _CHECK, _FINAL = 12, 5, 25


class Schedule(NamedTuple):
    """How the work of one annealing is spent."""

    stages: int
    steps: int  # in each stage
    step_runs: int
    check_runs: int
    final_runs: int


@dataclass(frozen=True)
class Annealed:
    """The network that one rewiring found."""

    graph: Graph
    # Both from fresh runs, which had no say in choosing the graph.
    curve: Floats
    distance: float
    # The distance at the start and after each step, as the annealing saw it: lucky draws included.
    trace: Floats


@dataclass(frozen=True)
class Rewired:
    """Both rewirings of one curve."""

    random: Annealed
    preferential: Annealed

    @property
    def by_rewiring(self) -> dict[str, Annealed]:
        return {"random": self.random, "preferential": self.preferential}

    @property
    def difference(self) -> float:
        """The paper's score: above zero where hubs explain the curve better."""
        return self.random.distance - self.preferential.distance

    @property
    def verdict(self) -> str:
        return "heterogeneous" if self.difference > 0 else "homogeneous"

    @property
    def best(self) -> Annealed:
        return self.preferential if self.difference > 0 else self.random


def plan(target: Target, population: int, links: int, effort: float) -> Schedule:
    """Share out a number of simulated events in proportion to `effort`, whatever a run costs."""
    pairs = population * (population - 1) // 2
    if not 1 <= links <= pairs:
        raise InputError(f"{population} nodes can have from 1 to {pairs} links; got {links}")
    mean_prevalence = float(target.prevalence.mean())
    cost = run_cost(population, 2 * links / population, target.ratio, target.grid, mean_prevalence)
    if not cost <= MOST_EVENTS_A_RUN:
        raise InputError(
            f"one simulated run would take about {cost:.1e} events, and the limit is "
            f"{MOST_EVENTS_A_RUN:.0e}; check the unit of gamma, or cut the curve soon after it "
            f"levels off (it spans {target.times[-1]:.3g} infectious periods)"
        )
    runs = effort * EVENTS_AT_UNIT_EFFORT / cost
    share = runs / (_STEPS + 2 * _CHECK + _FINAL)
    if share < 1:
        steps, check, final = (math.ceil(share * part) for part in (_STEPS, _CHECK, _FINAL))
        return Schedule(1, steps, 1, check, max(2, final))
    step_runs = max(1, round(math.sqrt(runs) / 6))
    stages = round((runs / step_runs - _CHECK - _FINAL) / (_STEPS + _CHECK))
    return Schedule(stages, _STEPS, step_runs, _CHECK * step_runs, _FINAL * step_runs)


def rewire(
    target: Target,
    *,
    population: int,
    links: int,
    rng: np.random.Generator,
    effort: float = 1.0,
    jobs: int = 1,
    progress: Progress | None = None,
) -> Rewired:
    """Anneal with random and with preferential rewiring; the closer fit gives the verdict."""
    schedule = plan(target, population, links, effort)
    searches = [
        _Search(target, rewiring, population, links, schedule, own)
        for rewiring, own in zip(STARTS, rng.spawn(len(STARTS)), strict=True)
    ]
    # Threads meet after each stage, so that an interrupt need not wait for a whole annealing.
    for stage in range(schedule.stages):
        parallel_map(methodcaller("run_stage", stage), searches, jobs=jobs)
        if progress:
            progress((stage + 1) / (schedule.stages + 1))
    return Rewired(*parallel_map(_Search.finish, searches, jobs=jobs))


def anneal(
    target: Target,
    rewiring: str,
    *,
    population: int,
    links: int,
    rng: np.random.Generator,
    effort: float = 1.0,
) -> Annealed:
    """Anneal with one rewiring, "random" or "preferential"."""
    schedule = plan(target, population, links, effort)
    search = _Search(target, rewiring, population, links, schedule, rng)
    for stage in range(schedule.stages):
        search.run_stage(stage)
    return search.finish()


class _Search:
    """One annealing. A stage's network is kept only if a check on more runs bears it out."""

    def __init__(
        self,
        target: Target,
        rewiring: str,
        population: int,
        links: int,
        schedule: Schedule,
        rng: np.random.Generator,
    ) -> None:
        self.target, self.schedule, self.rng = target, schedule, rng
        self.preferential = rewiring == "preferential"
        shape = (schedule.stages, schedule.steps)
        self.temperatures = np.geomspace(*_TEMPERATURES, math.prod(shape)).reshape(shape)
        shares = np.geomspace(*_MOVED_SHARES, math.prod(shape)).reshape(shape)
        self.moves = np.ceil(shares * links).astype(np.int64)
        self.trace = np.empty(shape)
        self.best = STARTS[rewiring](population, links, rng)
        self.first = self.least = self._check(self.best)

    def run_stage(self, stage: int) -> None:
        walked = _walk(
            self.best, self.target, self.preferential, self.moves[stage], self.temperatures[stage],
            self.schedule.step_runs, draw_state(self.rng), self.trace[stage],
        )  # fmt: skip
        if (checked := self._check(walked)) < self.least:
            self.best, self.least = walked, checked

    def finish(self) -> Annealed:
        curve = simulated_curve(self.best, self.target, self.schedule.final_runs, self.rng)
        score = float(distance(curve, self.target.prevalence))
        return Annealed(self.best, curve, score, np.append(self.first, self.trace))

    def _check(self, graph: Graph) -> float:
        curve = simulated_curve(graph, self.target, self.schedule.check_runs, self.rng)
        return float(distance(curve, self.target.prevalence))


@kernel
def _walk(
    graph: Graph,
    target: Target,
    preferential: bool,
    moves: Ints,
    temperatures: Floats,
    runs: int,
    state: np.uint64,
    trace: Floats,
) -> Graph:
    """Metropolis steps. The start is scored anew, so that luck lasts one stage at most."""
    state, seed = next_bits(state)
    current = _score(graph, target, runs, seed)
    for step in range(len(moves)):
        state, seed = next_bits(state)
        proposal = rewire_links(graph, moves[step], preferential, seed)
        state, seed = next_bits(state)
        proposed = _score(proposal, target, runs, seed)
        state, uniform = next_uniform(state)
        if proposed <= current * (1 - temperatures[step] * math.log(uniform)):
            graph, current = proposal, proposed
        trace[step] = current
    return graph


@helper
def _score(graph: Graph, target: Target, runs: int, state: np.uint64) -> float:
    curve = mean_curve(graph, target, runs, state)
    total = 0.0
    for point in range(len(curve)):
        total += abs(curve[point] - target.prevalence[point])
    return total / len(curve)
