"""Records of node states with their true links, in steps and as snapshots."""

from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx
import numpy as np

from sisnet.experiment.node_states.seasons import Season
from sisnet.experiment.node_states.simulator import Rates, states_at
from sisnet.runtime.arrays import Bools, Floats, Ints

# The chance that a node is infected at the start, and again when the epidemic has died out.
_SEEDED = 0.2


class Record(NamedTuple):
    truth: Bools
    states: Ints
    times: Floats | None = None


def network(kind: str, population: int, mean_degree: int, seed: int) -> Bools:
    """The kinds are Erdős–Rényi (er), Watts–Strogatz (ws) and Barabási–Albert (ba)."""
    graph = {
        "er": lambda: nx.gnm_random_graph(population, population * mean_degree // 2, seed),
        "ws": lambda: nx.watts_strogatz_graph(population, mean_degree, 0.1, seed),
        "ba": lambda: nx.barabasi_albert_graph(population, mean_degree // 2, seed),
    }[kind]()
    return nx.to_numpy_array(graph, range(population)) > 0


def _factors(spreads: Sequence[float], population: int, rng: np.random.Generator) -> Floats:
    return np.exp(np.array(spreads)[:, None] * rng.standard_normal((3, population)))


def in_steps(
    truth: Bools,
    steps: int,
    seed: int,
    beta: float = 0.1,
    outside: float = 0.0,
    recovery: float = 1.0,
    spreads: Sequence[float] = (0, 0, 0),
    season: Season = np.ones_like,
) -> Record:
    """`spreads` are those of the log hazards from contacts, from outside and of recovery."""
    rng, population, links = np.random.default_rng(seed), len(truth), truth.astype(np.float32)
    factors, levels = _factors(spreads, population, rng), season(np.arange(float(steps)))
    per_contact, from_outside, stays = (1 - np.array([[beta], [outside], [recovery]])) ** factors
    states = np.zeros((steps, population), np.int8)
    for step in range(steps):
        before, draws = states[step - 1], rng.random(population)
        if step == 0 or not (outside or before.any()):
            states[step] = draws < _SEEDED
        else:
            caught = 1 - from_outside ** levels[step] * per_contact ** (links @ before)
            states[step] = draws < np.where(before, stays, caught)
    return Record(truth, states)


def independent(
    population: int,
    steps: int,
    seed: int,
    outside: float = 0.05,
    recovery: float = 0.3,
    spreads: Sequence[float] = (0, 1, 0),
    season: Season = np.ones_like,
) -> Record:
    nobody = np.zeros((population, population), bool)
    return in_steps(nobody, steps, seed, 0, outside, recovery, spreads, season)


def snapshots(
    truth: Bools,
    times: Floats,
    seed: int,
    tau: float = 0.22,
    outside: float = 0.0,
    gamma: float = 1.0,
    spreads: Sequence[float] = (0, 0, 0),
    season: Season = np.ones_like,
) -> Record:
    """Of an epidemic in continuous time that began five infectious periods earlier."""
    rng = np.random.default_rng(seed)
    rates = Rates(*np.array([[tau], [outside], [gamma]]) * _factors(spreads, len(truth), rng))
    states = states_at(
        truth, times, rates, rng, season=season, first=_SEEDED, lead=5 / gamma, restarts=True
    )
    return Record(truth, states, times)


def uneven_times(count: int, mean_gap: float, seed: int) -> Floats:
    return np.cumsum(np.random.default_rng(seed).gamma(2, mean_gap / 2, count))


def without_nodes(record: Record, share: float, seed: int) -> Record:
    population = len(record.truth)
    kept = np.random.default_rng(seed).permutation(population) >= share * population
    return Record(record.truth[kept][:, kept], record.states[:, kept].copy(), record.times)
