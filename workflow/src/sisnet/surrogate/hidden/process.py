"""What the filter asks of a process. Each is a named tuple, and `implements` these functions.

A process keeps a mean and a covariance of its state, in time units of 1/γ. The state begins with
the two things that can be observed, and may go on with others of its own. The mean may be the
longer: what lies beyond the covariance is carried along, and no count updates it.
"""

from typing import Any

from sisnet.runtime.arrays import Floats

# The number infected now, and the infections since the last row; then, if it is not implied,
# the number of susceptibles.
INFECTED, NEW_CASES, SUSCEPTIBLE = 0, 1, 2


def begin(process: Any, infected: float, variance: float, mean: Floats, covariance: Floats) -> None:
    """Fill in the state of an epidemic with about this many infected."""
    raise NotImplementedError


def advance(process: Any, time: float, mean: Floats, covariance: Floats) -> None:
    """Carry the state forward, in place."""
    raise NotImplementedError


def prior_weight(process: Any, infected: float, lasted: float) -> float:
    """How much likelier the process makes this first count, given that it `lasted` so long."""
    raise NotImplementedError
