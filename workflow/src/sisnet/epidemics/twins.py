"""Futures of one epidemic that differ in a measure, and in nothing else."""

from typing import NamedTuple, Protocol

import numpy as np

from sisnet.epidemics.measures import Measure
from sisnet.runtime.arrays import Floats


class Paths(NamedTuple):
    """Each array has a row for each path."""

    infected: Floats  # by time
    cases: Floats  # by time: all who have fallen ill since the first
    peak: Floats  # the most who are infected at once, between the times too
    is_gone: np.ndarray  # nobody carries the infection at the last time
    is_ended: np.ndarray  # it is gone, and not because it first ran through the population


class Twins(Protocol):
    def under(self, measure: Measure) -> tuple[Paths, Paths]:
        """Without the measure and with it. A pair shares its parameters, start and luck."""
