"""Counts of who was infected just before whom. States are int8 arrays of steps by nodes."""

from collections.abc import Iterator

import numpy as np

from sisnet.runtime.arrays import Bools, Floats, Ints

_CELLS_IN_BLOCK = 4_000_000


def infections(states: Ints) -> Bools:
    """Where a node is susceptible at a step and infected at the next."""
    return (states[:-1] == 0) & (states[1:] == 1)


def escapes(states: Ints) -> Bools:
    """Where a node is susceptible at a step and at the next."""
    return (states[:-1] == 0) & (states[1:] == 0)


def infection_frequencies(states: Ints) -> Floats:
    """M of Jin et al. 2026: M[i, j] counts the infections of i with j infected just before."""
    return coincidences(infections(states), states)


def coincidences(events: Bools, states: Ints) -> Floats:
    """How many of the events of node i (row) fell on a step with node j (column) infected."""
    counts = np.zeros((events.shape[1],) * 2)
    for block in time_blocks(*events.shape):
        counts += events[block].astype(np.float32).T @ (states[block] == 1).astype(np.float32)
    return counts


def response_to_prevalence(states: Ints) -> float:
    """A z-score for nodes' turning infected more often when more of the others are.

    Each node is compared only with itself, so it is standard normal for independent nodes,
    however unequal (Mantel and Haenszel's test for trend).
    """
    infected = (states[:-1] == 1).sum(axis=1)
    powers = (infected - infected.mean()) ** np.arange(3)[:, None]
    caught, spared = np.zeros((2, 3, states.shape[1]))
    for block in time_blocks(len(infected), states.shape[1]):
        rows = states[block.start : block.stop + 1]
        caught += powers[:, block].astype(np.float32) @ infections(rows).astype(np.float32)
        spared += powers[:, block].astype(np.float32) @ escapes(rows).astype(np.float32)
    moves, total, squares = caught + spared
    moves = np.maximum(moves, 2)
    variance = caught[0] * spared[0] / (moves * (moves - 1)) @ (squares - total**2 / moves)
    return float(np.sum(caught[1] - caught[0] * total / moves) / np.sqrt(max(variance, 1e-9)))


def bridged(states: Ints) -> Ints:
    """The states, unless nodes are seldom seen in two rows running, as where each has its own days.

    Then a missing state is taken to be the node's last known one.
    """
    seen = states >= 0
    if 2 * (seen[:-1] & seen[1:]).sum() >= seen[1:].sum():
        return states
    rows = np.arange(len(states), dtype=np.int32)[:, None]
    return np.take_along_axis(states, np.maximum.accumulate(rows * seen), axis=0)


def unevenly_spaced(times: Floats | None) -> bool:
    """Whether the gaps differ by more than rounded times, or the lengths of months, would."""
    return times is not None and bool(np.diff(times).max() > 1.11 * np.diff(times).min())


def time_blocks(steps: int, population: int) -> Iterator[slice]:
    """Runs of steps short enough to hold as floats."""
    length = max(1, _CELLS_IN_BLOCK // population)
    return (slice(start, min(start + length, steps)) for start in range(0, steps, length))


def prevalences(states: Ints) -> Floats:
    """The share of each node's recorded states that are infected."""
    return (states == 1).sum(axis=0) / np.maximum((states >= 0).sum(axis=0), 1)
