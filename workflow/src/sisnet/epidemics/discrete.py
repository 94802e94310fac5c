"""SIS and SIRS epidemics in synchronous steps, and faulty records of them."""

import numpy as np

from sisnet.epidemics.states import IMMUNE, INFECTED, MISSING, SUSCEPTIBLE
from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Ints
from sisnet.runtime.compiled import kernel
from sisnet.runtime.errors import InputError
from sisnet.runtime.random_bits import next_below, next_uniform
from sisnet.runtime.seeds import draw_state


def simulate_states(
    graph: Graph,
    steps: int,
    rng: np.random.Generator,
    *,
    beta: float,
    recovery: float = 1.0,
    spontaneous: float = 0.0,
    waning: float | None = None,
    initial_share: float = 0.2,
) -> Ints:
    """Who is infected (1) at each step: an int8 array of steps by nodes.

    A susceptible node with m infected neighbours escapes with chance (1 − spontaneous)(1 − beta)^m.
    With `waning` the epidemic is SIRS: a node recovers into immunity, recorded as 0, and loses it
    with that chance a step. `initial_share` of the nodes are infected, and none immune, at the
    start and again in the step after one with none infected.
    """
    chances = {
        "beta": beta,
        "recovery": recovery,
        "spontaneous": spontaneous,
        "waning": waning or 0.0,
        "initial_share": initial_share,
    }
    for name, chance in chances.items():
        if not 0 <= chance <= 1:
            raise InputError(f"{name} must be from 0 to 1; got {chance:g}")
    states = np.zeros((steps, graph.population), np.int8)
    _run(
        graph.starts,
        graph.neighbours,
        (1.0 - spontaneous) * (1.0 - beta) ** np.arange(graph.population),
        float(recovery),
        SUSCEPTIBLE if waning is None else IMMUNE,
        float(waning or 0),
        max(1, round(initial_share * graph.population)),
        draw_state(rng),
        states,
    )
    states[states == IMMUNE] = SUSCEPTIBLE
    return states


def corrupt(
    states: Ints, rng: np.random.Generator, *, flipped: float = 0.0, missing: float = 0.0
) -> Ints:
    """A copy with each state flipped, and then blanked, with these chances."""
    recorded = states ^ (rng.random(states.shape, np.float32) < flipped)
    recorded[rng.random(states.shape, np.float32) < missing] = MISSING
    return recorded


@kernel
def _run(
    starts: Ints,
    neighbours: Ints,
    escape: np.ndarray,
    recovery: float,
    recovered: int,
    waning: float,
    initial: int,
    state: np.uint64,
    states: Ints,
) -> None:
    steps, population = states.shape
    infected = 0
    for step in range(steps):
        if infected == 0:
            while infected < initial:
                state, chosen = next_below(state, population)
                infected += states[step, chosen] != INFECTED
                states[step, chosen] = INFECTED
            continue
        infected = 0
        for node in range(population):
            state, draw = next_uniform(state)
            if states[step - 1, node] == INFECTED:
                after = recovered if draw < recovery else INFECTED
            elif states[step - 1, node] == IMMUNE:
                after = SUSCEPTIBLE if draw < waning else IMMUNE
            else:
                exposure = 0
                for slot in range(starts[node], starts[node + 1]):
                    exposure += states[step - 1, neighbours[slot]] == INFECTED
                after = SUSCEPTIBLE if draw < escape[exposure] else INFECTED
            states[step, node] = after
            infected += after == INFECTED
