"""What compiled code asks of a process. Its named tuples `implements` these functions.

A process keeps a mean and a covariance of its state, in time units of 1/γ. The state begins with
the two things that can be observed, and may go on with others of its own. The mean may be the
longer: what lies beyond the covariance is carried along, and no count updates it.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper

# The number infected now, and the infections since the last row; then, if it is not implied,
# the number of susceptibles.
INFECTED, NEW_CASES, SUSCEPTIBLE = 0, 1, 2
_LEAST_SURVIVAL = 0.05


class Batch(NamedTuple):
    """Many epidemics. `rates` is the process's own named tuple, for all of them."""

    rates: Any
    gamma: Floats
    breaks: Floats  # (epidemics, breaks): the times at which transmission changes
    population: int
    counted: int  # the numbers of the state that are counts; any after them are real


def prepare(rates: Any, one: int) -> None:
    """Do what one epidemic of the batch needs once, before the calls below."""


def in_stretch(rates: Any, one: int, stretch: int) -> Any:
    """The `process` of the calls below: that epidemic between two of its breaks."""


def begin(
    process: Any, infected: float, variance: float, lasted: float, mean: Floats, covariance: Floats
) -> Any:
    """Fill in the state of an epidemic with about this many infected.

    Returns how much likelier the process makes that start, given that it `lasted` so long.
    """


def advance(process: Any, time: float, mean: Floats, covariance: Floats) -> None:
    """Carry the moments forward, in place, and add to the new cases."""


def simulate(process: Any, time: float, mean: Floats, covariance: Floats, state: np.uint64) -> Any:
    """From a known state, take one random event, or `advance` by one leap, within `time`.

    Returns the generator's state and the time that has passed.
    """


def upper_bound(process: Any, one: int, mean: Floats, covariance: Floats) -> Any:
    """The most that one number of the state can be, once those before it are drawn."""


@inner_helper
def process_after(batch: Batch, one: int, time: float) -> tuple[Any, float]:
    """An epidemic's process just after one of the data's times, and its next break."""
    stretch, breaks = 0, batch.breaks[one]
    while stretch < len(breaks) and breaks[stretch] <= time:
        stretch += 1
    until = breaks[stretch] if stretch < len(breaks) else math.inf
    return in_stretch(batch.rates, one, stretch), until


@inner_helper
def advance_between(
    batch: Batch, one: int, start: float, end: float, mean: Floats, covariance: Floats
) -> None:
    """Between two of the data's times, across any breaks."""
    while start <= end:
        process, until = process_after(batch, one, start)
        advance(process, batch.gamma[one] * (min(until, end) - start), mean, covariance)
        start = until


@inner_helper
def survival_weight(births: float, deaths: float, infected: float, lasted: float) -> float:
    """Outbreaks that die out go unreported, so survival is given. It is Kendall's (1948)."""
    if infected == 0:
        return 0.0
    one_dies = 1 - 1 / (1 + deaths * growth(deaths - births, lasted))
    return 1 / max(1 - one_dies**infected, _LEAST_SURVIVAL) if lasted > 0 else 1.0


@inner_helper
def growth(slope: float, time: float) -> float:
    """The integral of exp(slope · t) up to `time`."""
    power = slope * time
    if abs(power) < 0.5:
        # Padé's approximant errs by under 2e-10 here, and spares a call of expm1.
        square = power * power
        odd = 840 + 20 * square
        return 2 * time * odd / (1680 + square * (180 + square) - power * odd)
    return math.expm1(power) / slope
