"""One epidemic of any length, run in short pieces so that it can report and be interrupted.

The process is Markov, so starting each piece from the last one's node states is exact.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.immunity import Stages, plain_states
from sisnet.epidemics.states import IMMUNE, INFECTED, SUSCEPTIBLE
from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Floats, Ints

# About a second of work. A restart visits every node, so large graphs get longer pieces.
_PIECE_EVENTS = 5_000_000
_EVENTS_PER_NODE = 3
# Bounds the node states that a piece returns at the times of the counts.
_PIECE_BYTES = 50_000_000


def event_rate_bound(graph: Graph, tau: float, gamma: float, outside: float = 0.0) -> float:
    """In the long run infections and recoveries are as many, so the rarer bounds both."""
    return 2 * min(gamma * graph.population, tau * len(graph.links) + outside * graph.population)


def observe_run(
    graph: Graph,
    *,
    tau: float,
    gamma: float,
    initial: int | Ints,
    times: Floats,
    state_times: Floats,
    rng: np.random.Generator,
    progress: Callable[[float], None],
    outside: float = 0.0,
    disease: str = "sis",
    immune: int | Ints = 0,
    stages: Stages | None = None,
    changes: Sequence[tuple[float, float]] = (),
) -> tuple[Ints, Ints, Ints]:
    """The counts at `times`, the node states at `state_times`, and the infections by each time.

    Both must increase, and `state_times` end no later.
    Each of `changes` is a time, and a factor by which τ is then multiplied.
    `progress` is told the share that is done after each piece.
    """
    counts, infections = np.zeros((2, len(times)), np.int64)
    states = np.zeros((len(state_times), graph.population), np.uint8)
    most_counts = max(1, _PIECE_BYTES // graph.population)
    now, counted, stored, resumed = 0.0, 0, 0, None
    while counted < len(times):
        tau_now = tau * math.prod(factor for time, factor in changes if time <= now)
        # An SIR epidemic is over after a few events a node, however long it is watched.
        rate = event_rate_bound(graph, tau_now, gamma, outside) if disease == "sis" else 0.0
        span = max(_PIECE_EVENTS, _EVENTS_PER_NODE * graph.population) / rate if rate else np.inf
        # The pieces do not depend on `state_times`, so asking for states changes no count.
        end = min(now + span, times[min(counted + most_counts, len(times)) - 1])
        end = min([end, *(time for time, _ in changes if time > now)])
        count_slice = slice(counted, counted := int(np.searchsorted(times, end, "right")))
        state_slice = slice(stored, stored := int(np.searchsorted(state_times, end, "right")))
        moments = np.unique(np.concatenate([times[count_slice], state_times[state_slice], [end]]))
        is_last = counted == len(times)
        piece = run_outbreaks(
            graph, tau=tau_now, gamma=gamma, initial=initial, times=moments - now, rng=rng,
            keep_states=len(state_times) > 0 or not is_last, outside=outside, disease=disease,
            immune=immune, stages=stages or Stages(), resumed=resumed,
        )  # fmt: skip
        columns = np.searchsorted(moments, times[count_slice])
        counts[count_slice] = piece.counts[0, columns]
        infections[count_slice] += piece.infections[0, columns]
        infections[counted:] += piece.infections[0, -1]
        if len(state_times):
            states[state_slice] = plain_states(
                piece.states[0, np.searchsorted(moments, state_times[state_slice])]
            )
        if is_last:
            break
        now, last = end, piece.states[0, -1]
        if disease == "sir":
            initial, immune, resumed = 0, 0, last
        else:
            initial = np.flatnonzero(last == INFECTED)
        if np.isin(last, (SUSCEPTIBLE, IMMUNE)).all() and not outside:
            states[stored:] = last
            break
        progress(now / times[-1])
    progress(1.0)
    return counts, states, infections
