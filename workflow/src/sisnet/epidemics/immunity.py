"""Exact continuous-time SIR epidemics on a graph.

A link joins a list when its first end is infected, and leaves it at the rate τ. It then transmits,
unless either end has moved on. So no link is visited twice, and a run costs at most 2N + L steps.
A latent period, and stages of the periods, add a step for each stage.
"""

import math
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.states import IMMUNE, INFECTED, LATENT, LATER, SUSCEPTIBLE
from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import inner_helper, kernel
from sisnet.runtime.random_bits import next_below, next_uniform


class Stages(NamedTuple):
    """Each period is a sum of `shape` exponential stages, and so gamma."""

    latent: float = 0.0  # the mean latent period
    shape: int = 1


def plain_states(states: Ints) -> Ints:
    """With all infectious stages as one. Those who are latent keep a state of their own."""
    return np.where(states >= LATER, INFECTED, np.minimum(states, LATENT)).astype(np.uint8)


def first_states(population: int, infected: Ints, immune: Ints, to_draw: int) -> Ints:
    """Each node's state, with room left for `to_draw` more that are infected or immune."""
    states = np.full(population, SUSCEPTIBLE, np.uint8)
    states[infected], states[immune] = INFECTED, IMMUNE
    if np.any(states[infected] != INFECTED) or to_draw > np.sum(states == SUSCEPTIBLE):
        raise ValueError("no node can be both infected and immune at the start")
    return states


@kernel
def simulate_sir_into(
    graph: Graph,
    tau: float,
    gamma: float,
    outside: float,
    stages: Stages,
    start: Ints,
    drawn: int,
    drawn_immune: int,
    times: Floats,
    max_events: int,
    state: np.uint64,
    counts: Ints,
    infections: Ints,
    states: Ints,
) -> int:
    """The SIR kernel behind `run_outbreaks`. Returns the number of events.

    Each run starts from `start`, and draws its other infected and immune among the rest.
    """
    population = len(start)
    # A link is written before it is judged, so there is room for one more.
    status, links = np.empty(population, np.uint8), np.empty((len(graph.links) + 1, 2), np.uint32)
    # `spared` lists those whom no draw has picked yet; some may have been infected along a link.
    infected, spared = np.empty(population, np.uint32), np.empty(population, np.uint32)
    waiting, all_events = np.empty(population, np.uint32), 0
    onward = stages.shape / stages.latent if stages.latent else 0.0
    for run in range(len(counts)):
        count = left = latent = 0
        for node in range(population):
            status[node] = start[node]
            if status[node] == SUSCEPTIBLE:
                spared[left], left = node, left + 1
            elif _is_infectious(status[node]):
                infected[count], count = node, count + 1
            elif status[node] != IMMUNE:
                waiting[latent], latent = node, latent + 1
        for seed in range(drawn + drawn_immune):
            state, node = _take(state, spared, left)
            status[node], left = INFECTED if seed < drawn else IMMUNE, left - 1
            if seed < drawn:
                infected[count], count = node, count + 1

        now, seeds = 0.0, count
        spreading = listed = cases = observed = 0
        while observed < len(times) and 2 * cases + seeds - count < max_events:
            for place in range(spreading, count):
                node = infected[place]
                for slot in range(graph.starts[node], graph.starts[node + 1]):
                    links[listed, 0], links[listed, 1] = node, graph.neighbours[slot]
                    listed += status[graph.neighbours[slot]] == SUSCEPTIBLE
            spreading = count
            recoveries, arrivals = stages.shape * gamma * count, outside * left
            infections_rate = arrivals + tau * listed
            total_rate = recoveries + infections_rate + onward * latent
            state, uniform = next_uniform(state)
            now -= math.log(uniform) / total_rate
            while observed < len(times) and times[observed] <= now:
                counts[run, observed], infections[run, observed] = count, cases
                for member in range(states.shape[2]):
                    states[run, observed, member] = status[member]
                observed += 1
            if observed == len(times):
                break

            state, uniform = next_uniform(state)
            if uniform * total_rate < recoveries:
                state, node = _take(state, infected, count)
                stage = 1 if status[node] == INFECTED else status[node] - LATER + 2
                if stage < stages.shape:
                    status[node], infected[count - 1] = LATER + stage - 1, node
                else:
                    status[node], count, spreading = IMMUNE, count - 1, count - 1
                continue
            if latent and uniform * total_rate >= recoveries + infections_rate:
                state, node = _take(state, waiting, latent)
                if status[node] + 1 < LATENT + stages.shape:
                    status[node], waiting[latent - 1] = status[node] + 1, node
                else:
                    status[node], infected[count] = INFECTED, node
                    count, cases, latent = count + 1, cases + 1, latent - 1
                continue
            if uniform * total_rate < recoveries + arrivals:
                state, node = _take(state, spared, left)
                left -= 1
            else:
                state, link = next_below(state, listed)
                source, node, listed = links[link, 0], links[link, 1], listed - 1
                links[link, 0], links[link, 1] = links[listed, 0], links[listed, 1]
                if not _is_infectious(status[source]):
                    continue
            if status[node] == SUSCEPTIBLE and onward:
                status[node], waiting[latent], latent = LATENT, node, latent + 1
            elif status[node] == SUSCEPTIBLE:
                status[node], infected[count] = INFECTED, node
                count, cases = count + 1, cases + 1
        all_events += 2 * cases + seeds - count
    return all_events


@inner_helper
def _is_infectious(status: int) -> bool:
    return status == INFECTED or status >= LATER


@inner_helper
def _take(state: np.uint64, nodes: Ints, count: int) -> tuple[np.uint64, int]:
    """One of the first `count` nodes at random, whose place the last of them takes."""
    state, place = next_below(state, count)
    node, nodes[place] = nodes[place], nodes[count - 1]
    return state, node
