"""Uniformisation on a window of states: exp(tQ) as a Poisson mixture of a jump chain's steps.

Every term is positive, so small probabilities keep their relative accuracy.
"""

import math

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import helper, inner_helper

# Probabilities are scaled up by this and a floor of 1 is added, which keeps slow denormal numbers
# out of the loop and costs nothing above exp(−_DEEPEST).
_SCALE, _SINGLE_SCALE = 1e290, 1e30
_DEEPEST = 620.0


@helper
def top_rate(births: Floats, deaths: Floats, low: int, high: int) -> float:
    """A rate above that of leaving any state of the window."""
    rate = 1e-300
    for state in range(low, high + 1):
        rate = max(rate, births[state] + deaths[state])
    return rate * (1 + 1e-9)


@helper
def _jump_chain(
    births: Floats, deaths: Floats, low: int, high: int, time: float, depth: float
) -> tuple[Floats, float, int]:
    """Chances of reaching each state from below, itself and above; the mean and last step."""
    rate = top_rate(births, deaths, low, high)
    moves = np.zeros((3, high - low + 1), births.dtype)
    for state in range(low, high + 1):
        moves[0, state - low] = births[state - 1] / rate if state > low else 0.0
        moves[1, state - low] = 1 - (births[state] + deaths[state]) / rate
        moves[2, state - low] = deaths[state + 1] / rate if state < high else 0.0
    mean = rate * time
    # Bernstein's inequality puts the Poisson tail beyond this under exp(−depth).
    return moves, mean, int(mean + depth / 3 + math.sqrt(depth**2 / 9 + 2 * depth * mean)) + 1


@helper
def _log_poisson(count: int, mean: float) -> float:
    return (count * math.log(mean) if count else 0.0) - mean - math.lgamma(count + 1.0)


@helper
def propagate(
    births: Floats, deaths: Floats, low: int, initial: Floats, time: float, depth: float
) -> Floats:
    """The distribution after `time` on the states from `low`; what leaves them is lost.

    It has the precision of the rates, which may be single.
    """
    size, kind = len(initial), births.dtype
    scale = _SCALE if births.itemsize == 8 else _SINGLE_SCALE
    moves, mean, steps = _jump_chain(births, deaths, low, low + size - 1, time, depth)
    now, after, total = np.zeros(size + 2, kind), np.zeros(size + 2, kind), np.zeros(size, kind)
    for state in range(size):
        now[state + 1] = initial[state] * scale
    _mix_steps(
        moves, mean, max(0, int(mean - math.sqrt(2 * depth * mean))), steps, now, after, total
    )
    for state in range(size):
        total[state] /= scale
    return total


@inner_helper
def _mix_steps(
    moves: Floats, mean: float, first: int, last: int, now: Floats, after: Floats, total: Floats
) -> None:
    """Add up the chain's steps from the `first` to the `last`, each with its Poisson weight."""
    rise, stay, fall, number = moves[0], moves[1], moves[2], total.dtype.type
    weight = 0.0
    for step in range(last + 1):
        if step >= first:
            weight = (
                weight * (mean / step) if weight > 1e-300 else math.exp(_log_poisson(step, mean))
            )
            for state in range(len(total) if weight > 1e-300 else 0):
                total[state] += number(weight) * now[state + 1]
        for state in range(len(total)):
            after[state + 1] = (
                number(1) + rise[state] * now[state] + stay[state] * now[state + 1]
            ) + fall[state] * now[state + 2]
        now, after = after, now


@helper
def log_transition_by_uniformisation(
    births: Floats,
    deaths: Floats,
    low: int,
    high: int,
    start: int,
    end: int,
    time: float,
    depth: float,
) -> float:
    """log P(end | start) within the window, to an absolute error in P of about exp(−depth)."""
    if depth <= _DEEPEST:
        initial = np.zeros(high - low + 1)
        initial[start - low] = 1.0
        return math.log(propagate(births, deaths, low, initial, time, depth)[end - low])

    # Beyond the range of floating point the same sum is taken in logarithms.
    moves, mean, steps = _jump_chain(births, deaths, low, high, time, depth)
    size = high - low + 1
    for state in range(size):
        for move in range(3):
            moves[move, state] = math.log(moves[move, state])
    now, after = np.full(size + 2, -math.inf), np.full(size + 2, -math.inf)
    now[start - low + 1] = 0.0
    total = -math.inf
    steps += abs(end - start)
    for step in range(steps + 1):
        total = np.logaddexp(total, _log_poisson(step, mean) + now[end - low + 1])
        # Only states that the start has reached, and that can still reach the end, matter.
        first = max(low, start - step - 1, end - (steps - step))
        last = min(high, start + step + 1, end + (steps - step))
        for state in range(first - low, last - low + 1):
            moved = np.logaddexp(moves[0, state] + now[state], moves[2, state] + now[state + 2])
            after[state + 1] = np.logaddexp(moved, moves[1, state] + now[state + 1])
        now, after = after, now
    return total
