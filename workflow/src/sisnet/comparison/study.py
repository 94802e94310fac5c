"""The tests of a study, node by node, on a clock that does not depend on the unit of time."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.states import MISSING
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError

# Of the nodes times the visits, missed ones included: time grows in proportion.
MOST_NODE_VISITS = 250_000
MOST_NODES = 10_000


class Accuracy(NamedTuple):
    """Each is uniform between two ends, which are the same where it is known."""

    sensitivity: tuple[float, float] = (1.0, 1.0)
    specificity: tuple[float, float] = (1.0, 1.0)


@dataclass(frozen=True)
class Study:
    """The tests of node i are `starts[i]:starts[i + 1]`.

    The last of them is one without a result at the study's end, up to which the node can infect.
    Times run from 0, and count in `gap`s: the mean time from a node's test to its next.
    """

    starts: Ints
    nodes: Ints
    times: Floats
    results: Ints
    gap: float
    positive_share: float

    @property
    def population(self) -> int:
        return len(self.starts) - 1

    @property
    def length(self) -> float:
        return float(self.times[-1])

    @property
    def periods(self) -> int:
        """The study is cut into so many equal parts, each about a gap long."""
        return max(round(self.length), 1)

    @property
    def repeats(self) -> Ints:
        """The tests that follow another of the same node."""
        is_made = self.results != MISSING
        return 1 + np.flatnonzero(is_made[1:] & is_made[:-1])

    @property
    def changes(self) -> Ints:
        """The tests whose result differs from the node's last."""
        repeats = self.repeats
        return repeats[self.results[repeats] != self.results[repeats - 1]]


def study_of(states: Ints, times: Floats) -> Study:
    """From a row of states for each of the ascending times."""
    is_made = states != MISSING
    _check_size(states.shape[1], np.count_nonzero(is_made) / states.shape[1])
    if not np.any(states == 1):
        raise InputError("no test is positive, so the states say nothing of who infects whom")
    visited = times[is_made.any(axis=1)]
    nodes, rows = np.nonzero(np.vstack([is_made, np.ones(states.shape[1], bool)]).T)
    results = np.vstack([states, np.full(states.shape[1], MISSING, np.int8)])[rows, nodes]
    if not np.any((results[:-1] == 0) & (results[1:] == 1)):
        raise InputError(
            "no node is negative at one test and positive at a later one, "
            "so the states say nothing of who infects whom"
        )
    clock = np.append(times, visited[-1])[rows] - visited[0]
    gaps = np.diff(clock)[(results[:-1] != MISSING) & (results[1:] != MISSING)]
    gap = float(gaps.mean())
    if gaps.min() < 1e-6 * gap:
        raise InputError(
            f"a node has two tests only {gaps.min():.2g} apart, where the mean is {gap:.2g}; "
            "keep one, or round the times"
        )
    _check_size(states.shape[1], 1 + (visited[-1] - visited[0]) / gap)
    starts = np.searchsorted(nodes, np.arange(states.shape[1] + 1))
    positive_share = float(np.mean(states[is_made]))
    # Rounded, so that a seed gives the same chain in every unit of time.
    clock = np.round(clock / gap, 9)
    return Study(starts, nodes, clock, results.astype(np.int8), gap, positive_share)


def _check_size(nodes: int, visits: float) -> None:
    if nodes > MOST_NODES or nodes * round(visits) > MOST_NODE_VISITS:
        raise InputError(
            f"compare takes up to {MOST_NODES:,} nodes, and {MOST_NODE_VISITS:,} nodes × visits; "
            f"this has {nodes:,} nodes over the time of {visits:,.0f} visits. "
            "Keep fewer groups or a shorter period"
        )
