"""Simulating one lookup table (sheet) of the atlas: a class at one population and mean degree.

γ only sets the clock, so a sheet's one axis is the force, τ/γ × mean degree.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sisnet.counts.atlas.forces import FORCES
from sisnet.counts.atlas.profile import KNOTS, knot_position
from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.occupancy import VISITS, link_moments, new_occupancy
from sisnet.epidemics.reproduction import excess_degree
from sisnet.experiment.scenarios.protocol import EVENTS_PER_NODE, INITIAL
from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Floats

_MOST_GRAPHS = 400
# Where the events are too few for one long run, it still gets this many for each node.
_FEWEST_A_NODE = 4
# Few long runs are affordable in a large population. They pin the curve where many are infected,
# and short runs on further graphs pin its start.
_FEWEST_GRAPHS = 8
_FOREVER = np.array([1e4])


class Runs(NamedTuple):
    """How a sheet's events are spent."""

    events_per_node: int = EVENTS_PER_NODE  # in a long run
    short_events: int = 3000
    short_runs: int = 60


_IN_FULL = Runs()


def tabulate_sheet(
    draw_graph: Callable[[], Graph],
    population: int,
    mean_degree: float,
    events: int,
    rng: np.random.Generator,
    runs: Runs = _IN_FULL,
) -> tuple[Floats, float]:
    """The curves (forces, 2, knots) from about `events` events a force, and the excess degree.

    The two rows are the mean and the variance of the S–I links, each over the mean that a random
    placing of the infected would give.
    """
    long_run = min(runs.events_per_node * population, max(events, _FEWEST_A_NODE * population))
    long_graphs = int(np.clip(round(events / (2 * long_run)), 1, _MOST_GRAPHS))
    occupancies = [new_occupancy(population) for _ in FORCES]
    excesses = []
    for index in range(max(long_graphs, _FEWEST_GRAPHS)):
        graph = draw_graph()
        excesses.append(excess_degree(graph.degrees))
        for force, occupancy in zip(FORCES, occupancies, strict=True):
            ratio = force / mean_degree
            short_runs = runs.short_runs // long_graphs
            _run(graph, ratio, INITIAL, short_runs, runs.short_events, occupancy, rng)
            if index < long_graphs:
                _run(graph, ratio, population, 1, long_run // 2, occupancy, rng)
                # Runs that die out count too; they cost little, and are tried again.
                for _ in range(20):
                    if _run(graph, ratio, INITIAL, 1, long_run, occupancy, rng) == long_run:
                        break
    curves = [_smooth_curves(occupancy, mean_degree) for occupancy in occupancies]
    return np.array(curves, np.float32), float(np.mean(excesses))


def _run(
    graph: Graph,
    ratio: float,
    initial: int,
    runs: int,
    max_events: int,
    occupancy: Floats,
    rng: np.random.Generator,
) -> int:
    return run_outbreaks(
        graph, tau=ratio, gamma=1.0, initial=initial, times=_FOREVER, rng=rng, runs=runs,
        max_events=max_events, occupancy=occupancy,
    ).events  # fmt: skip


def _smooth_curves(occupancy: Floats, mean_degree: float) -> Floats:
    population = len(occupancy) - 1
    mean, variance = link_moments(occupancy)
    infected = np.flatnonzero(np.isfinite(mean[1:-1])) + 1
    at_random = mean_degree * infected * (population - infected) / population
    positions = knot_position(infected / population)
    # Visits within one run are far from independent, so many count for little more than some.
    visits = occupancy[infected, VISITS]
    weights = visits / (visits + np.median(visits))
    links = _fit_knots(positions, mean[infected] / at_random, weights, stiffness=0.05)
    misfit = mean[infected] - np.interp(positions, np.arange(KNOTS), links) * at_random
    spread = (variance[infected] + misfit**2) / at_random
    return np.maximum([links, _fit_knots(positions, spread, weights, stiffness=0.5)], 1e-3)


def _fit_knots(positions: Floats, values: Floats, weights: Floats, stiffness: float) -> Floats:
    """The broken line through the knots of least squares, straight where there are no data."""
    left = np.minimum(positions.astype(int), KNOTS - 2)
    shares = {0: 1 - (positions - left), 1: positions - left}
    bending = np.diff(np.eye(KNOTS), 2, axis=0)
    normal, target = stiffness * bending.T @ bending, np.zeros(KNOTS)
    for row, share in shares.items():
        target += np.bincount(left + row, weights * share * values, KNOTS)
        for column, other in shares.items():
            cells = (left + row) * KNOTS + left + column
            normal += np.bincount(cells, weights * share * other, KNOTS**2).reshape(KNOTS, KNOTS)
    return np.linalg.solve(normal, target)
