"""SIS seen at visits, where each node has its own rates and the risk from outside has a season.

It is Gillespie's direct method at its plainest, and shares no code with the methods that it tests.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sisnet.experiment.node_states.seasons import Season
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import kernel
from sisnet.runtime.random_bits import next_uniform
from sisnet.runtime.seeds import draw_state

# The season is held constant over each of so many parts of a mean gap.
_PARTS = 8


class Rates(NamedTuple):
    """Each is one number, or one for each node. τ belongs to the node that is infected."""

    tau: ArrayLike
    outside: ArrayLike
    gamma: ArrayLike


def states_at(
    adjacency: ArrayLike,
    times: Floats,
    rates: Rates,
    rng: np.random.Generator,
    *,
    season: Season = np.ones_like,
    first: float = 0.1,
    lead: float = 0.0,
    restarts: bool = False,
) -> Ints:
    """Who is infected (1) at each of the times. `season` gives the factor on `outside` at times.

    Each node is infected with the chance `first` at the start, which is `lead` before the first
    visit. With `restarts` that is drawn again whenever nothing more can happen.
    """
    links = np.array(adjacency, float)
    own = np.array([np.broadcast_to(rate, len(links)) for rate in rates], float)
    ends = np.linspace(times[0] - lead, times[-1], _PARTS * len(times) + 1)
    factors = np.asarray(season((ends[1:] + ends[:-1]) / 2), float)
    states = np.zeros((len(times), len(links)), np.int8)
    _run(
        links, np.array(times, float), own, ends, factors, first, restarts, draw_state(rng), states
    )
    return states


@kernel
def _run(
    links: Floats,
    times: Floats,
    rates: Floats,
    ends: Floats,
    season: Floats,
    first: float,
    restarts: bool,
    seed: np.uint64,
    states: Ints,
) -> None:
    work = np.zeros((3, len(links)))
    infected, pressures, running = work[0], work[1], work[2]
    now, part, row, is_new = ends[0], 0, 0, True
    while row < len(times):
        total = 0.0
        for node in range(len(links)):
            catching = rates[0, node] * pressures[node] + rates[1, node] * season[part]
            total += rates[2, node] if infected[node] else catching
            running[node] = total
        is_new = is_new or (restarts and total == 0)
        if not is_new:
            seed, uniform = next_uniform(seed)
            # Waiting has no memory, so it can start anew where the season changes.
            now = min(now - math.log(uniform) / total, ends[part + 1])
            while row < len(times) and times[row] <= now:
                for node in range(len(links)):
                    states[row, node] = infected[node]
                row += 1
            if now == ends[part + 1]:
                part += 1
                continue
        seed, pick = next_uniform(seed)
        for node in range(len(links)):
            if is_new:
                seed, pick = next_uniform(seed)
            if pick < first if is_new else pick * total < running[node]:
                infected[node] = 1 - infected[node]
                for other in range(len(links)):
                    pressures[other] += links[node, other] * (2 * infected[node] - 1)
                if not is_new:
                    break
        is_new = False
