"""Exact continuous-time epidemics on a graph (Gillespie 1977); SIR's kernel is in `immunity`.

In SIS the number of S–I links is kept up to date, so every event is real: the total rate is
τ · (S–I links) + γ · (infected) + outside · (susceptible).
Only the choice of the link that transmits uses rejection.
"""

import math
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.immunity import Stages, first_states, simulate_sir_into
from sisnet.epidemics.occupancy import LINK_TIME, SQUARED_LINK_TIME, TIME, VISITS
from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import helper, inner_helper, kernel
from sisnet.runtime.random_bits import next_below, next_uniform
from sisnet.runtime.seeds import draw_state

NO_LIMIT = 2**62
# The count at times after a run was stopped by its limit on events.
UNOBSERVED = -1
_BATCH = 128
_MARKOV = Stages()


class Outbreaks(NamedTuple):
    """Independent runs on one graph."""

    counts: Ints  # (runs, times): the number infected
    states: Ints  # (runs, times, nodes) of 0, 1 and, for the immune, 2; empty unless asked for
    events: int
    infections: Ints  # (runs, times): the number since time 0


def run_outbreaks(
    graph: Graph,
    *,
    tau: float,
    gamma: float,
    initial: int | Ints,
    times: Floats,
    rng: np.random.Generator,
    runs: int = 1,
    max_events: int = NO_LIMIT,
    occupancy: Floats | None = None,
    keep_states: bool = False,
    outside: float = 0.0,
    disease: str = "sis",
    immune: int | Ints = 0,
    stages: Stages = _MARKOV,
    resumed: Ints | None = None,
) -> Outbreaks:
    """Run epidemics from time 0 to the last of `times`, which must not decrease.

    `initial` is the nodes infected at the start, or a number of them to draw anew for each run.
    `outside` is the rate at which each susceptible node is infected from outside the graph.
    The time spent with each number infected, and its S–I links, are added to `occupancy`.
    The `disease` "sir" keeps no occupancy, and takes `immune` nodes in the way of `initial`. It may
    have `stages`, and be `resumed` from the node states that an earlier run ended with. With a
    latent period, the infected are the infectious, and an infection counts when they become so.
    """
    drawn, nodes = _drawn_and_named(initial, graph.population)
    drawn_immune, immune_nodes = _drawn_and_named(immune, graph.population)
    fits = {
        "sis": drawn_immune + len(immune_nodes) == 0 and stages == _MARKOV,
        "sir": occupancy is None,
    }
    if not fits.get(disease):
        raise ValueError("the disease is sis, with no immune nodes, or sir, with no occupancy")
    if occupancy is None:
        occupancy = np.empty((0, 4))
    elif occupancy.shape != (graph.population + 1, 4):
        raise ValueError("the occupancy table was made for another population")
    counts = np.full((runs, len(times)), UNOBSERVED, np.int32)
    infections = counts.copy()
    states = np.zeros((runs, len(times), graph.population if keep_states else 0), np.uint8)
    tau, gamma, outside = float(tau), float(gamma), float(outside)
    run = np.array(times, float), int(max_events), draw_state(rng), counts, infections, states
    if disease == "sir":
        start = first_states(graph.population, nodes, immune_nodes, drawn + drawn_immune)
        start = start if resumed is None else resumed.copy()
        stages = Stages(float(stages.latent), int(stages.shape))
        events = simulate_sir_into(
            graph, tau, gamma, outside, stages, start, drawn, drawn_immune, *run
        )
    else:
        events = simulate_into(graph, tau, gamma, outside, nodes, drawn, *run, occupancy)
    return Outbreaks(counts, states, events, infections)


def _drawn_and_named(given: int | Ints, population: int) -> tuple[int, Ints]:
    drawn, named = (int(given), []) if np.ndim(given) == 0 else (0, np.unique(given))
    nodes = np.asarray(named, np.int64)
    if not 0 <= drawn <= population or np.any((nodes < 0) | (nodes >= population)):
        raise ValueError(f"the initial nodes must be among the {population} of the graph")
    return drawn, nodes


@kernel
def simulate_into(
    graph: Graph,
    tau: float,
    gamma: float,
    outside: float,
    named: Ints,
    drawn: int,
    times: Floats,
    max_events: int,
    state: np.uint64,
    counts: Ints,
    infections: Ints,
    states: Ints,
    occupancy: Floats,
) -> int:
    """The SIS kernel behind `run_outbreaks`, for compiled callers. Returns the number of events."""
    population, widest = len(graph.starts) - 1, _largest_degree(graph.starts)
    # `order` lists the infected nodes first; `place` is its inverse.
    order = np.arange(population).astype(np.uint32)
    place, infected = order.copy(), np.zeros(population, np.uint8)
    # Draws that do not depend on the epidemic are made in batches, so their memory reads overlap.
    candidates, waits = np.empty((_BATCH, 2), np.uint32), np.empty(_BATCH)
    tried = waited = _BATCH

    all_events, seeds = 0, len(named) + drawn
    for run in range(len(counts)):
        count = exposed = events = observed = 0
        now = 0.0
        while observed < len(times) and events - seeds < max_events:
            if events < len(named):
                node = np.uint64(named[events])
            elif events < seeds:
                state, node = _pick(state, order, count, population)
            else:
                total_rate = gamma * count + tau * exposed
                if outside > 0:
                    total_rate += outside * (population - count)
                if waited == _BATCH:
                    state, waited = _draw_waits(state, waits), 0
                wait, waited = waits[np.uint64(waited)] / total_rate, waited + 1
                if len(occupancy) and total_rate > 0:
                    _record(occupancy, count, exposed, min(wait, times[-1] - now))
                now += wait
                while observed < len(times) and times[observed] <= now:
                    counts[run, observed] = count
                    # Infections and recoveries add up to the events, and differ by the growth.
                    infections[run, observed] = (events + count) // 2 - seeds
                    for member in range(states.shape[2]):
                        states[run, observed, member] = infected[member]
                    observed += 1
                if observed == len(times):
                    break

                state, uniform = next_uniform(state)
                if uniform * total_rate < gamma * count:
                    state, node = _pick(state, order, 0, count)
                elif outside > 0 and (exposed == 0 or (1 - uniform) * total_rate > tau * exposed):
                    state, node = _pick(state, order, count, population)
                elif min(count, population - count) * widest * 2 < len(graph.links):
                    state, node = _infect_from_minority(
                        state, graph, widest, order, infected, count
                    )
                else:
                    state, node, tried = _infect_along_any_link(
                        state, graph.links, infected, candidates, tried
                    )

            step = _flip(node, order, place, infected, count)
            exposed += step * _susceptible_less_infected_neighbours(node, graph, infected)
            count += step
            events += 1

        all_events += events - seeds
        for position in range(count):
            infected[order[position]] = 0
    return all_events


@inner_helper
def _pick(state: np.uint64, order: Ints, first: int, stop: int) -> tuple[np.uint64, np.uint64]:
    state, offset = next_below(state, stop - first)
    return state, np.uint64(order[np.uint64(first) + offset])


@inner_helper
def _record(occupancy: Floats, count: int, exposed: int, stay: float) -> None:
    row = np.uint64(count)
    occupancy[row, TIME] += stay
    occupancy[row, LINK_TIME] += stay * exposed
    occupancy[row, SQUARED_LINK_TIME] += stay * exposed * exposed
    occupancy[row, VISITS] += 1


@inner_helper
def _infect_from_minority(
    state: np.uint64, graph: Graph, widest: int, order: Ints, infected: Ints, count: int
) -> tuple[np.uint64, np.uint64]:
    """The susceptible end of a random S–I link, trying slots of the smaller side's nodes."""
    first, stop = (0, count) if 2 * count < len(order) else (count, len(order))
    while True:
        state, one = _pick(state, order, first, stop)
        state, slot = next_below(state, widest)
        slot += graph.starts[one]
        if slot < graph.starts[one + np.uint64(1)]:
            other = np.uint64(graph.neighbours[slot])
            if infected[one] != infected[other]:
                break
    return state, other if infected[one] else one


@inner_helper
def _infect_along_any_link(
    state: np.uint64, links: Ints, infected: Ints, candidates: Ints, tried: int
) -> tuple[np.uint64, np.uint64, int]:
    """The susceptible end of a random S–I link, trying links of the whole graph."""
    while True:
        if tried == _BATCH:
            state, tried = _draw_links(state, links, candidates), 0
        one, other = candidates[np.uint64(tried), 0], candidates[np.uint64(tried), 1]
        tried += 1
        if infected[one] != infected[other]:
            break
    return state, np.uint64(other if infected[one] else one), tried


@inner_helper
def _flip(node: np.uint64, order: Ints, place: Ints, infected: Ints, count: int) -> int:
    """Move a node across the border between infected and susceptible; the change in the count."""
    was_infected = int(np.int64(infected[node]))
    border = np.uint64(count - was_infected)
    displaced = order[border]
    order[place[node]], place[displaced] = displaced, place[node]
    order[border], place[node] = node, border
    infected[node] = 1 - was_infected
    return 1 - 2 * was_infected


@inner_helper
def _susceptible_less_infected_neighbours(node: np.uint64, graph: Graph, infected: Ints) -> int:
    slot, end = np.uint64(graph.starts[node]), np.uint64(graph.starts[node + np.uint64(1)])
    balance = int(np.int64(end - slot))
    while slot < end:
        balance -= 2 * infected[graph.neighbours[slot]]
        slot += np.uint64(1)
    return balance


@helper
def _largest_degree(starts: Ints) -> int:
    largest = 0
    for node in range(len(starts) - 1):
        largest = max(largest, int(np.int64(starts[node + 1] - starts[node])))
    return largest


@helper
def _draw_links(state: np.uint64, links: Ints, candidates: Ints) -> np.uint64:
    for row in range(_BATCH):
        state, link = next_below(state, len(links))
        candidates[row, 0], candidates[row, 1] = links[link, 0], links[link, 1]
    return state


@helper
def _draw_waits(state: np.uint64, waits: Floats) -> np.uint64:
    for row in range(_BATCH):
        state, uniform = next_uniform(state)
        waits[row] = -math.log(uniform)
    return state
