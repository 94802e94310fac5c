"""The exact likelihood of counts under a birth-and-death process."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sisnet.counts.likelihood.continued_fraction import log_transition_by_fraction
from sisnet.counts.likelihood.uniformisation import log_transition_by_uniformisation
from sisnet.counts.likelihood.window import window_edge
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import helper, kernel

# The faster comes first, and is the default.
ALGORITHMS = ("continued_fraction", "uniformisation")
# A result stands once its error bound lies this far below it, in logarithms: one part in a million.
_MARGIN = 14.0
# After so many infectious periods the start is long forgotten.
_LONGEST_GAP = 50.0


class Transitions(NamedTuple):
    """Each pair of successive counts, and the time between them."""

    starts: Ints
    ends: Ints
    gaps: Floats


def transitions_of(series: Sequence[CountSeries], gamma: float = 1.0) -> Transitions:
    """Those of independent series, in units of 1/γ, less those from 0 to 0, which say nothing."""
    starts = np.concatenate([one.counts[:-1] for one in series]).astype(np.int64)
    ends = np.concatenate([one.counts[1:] for one in series]).astype(np.int64)
    gaps = np.minimum(np.concatenate([np.diff(one.times) for one in series]) * gamma, _LONGEST_GAP)
    informative = (starts > 0) | (ends > 0)
    return Transitions(starts[informative], ends[informative], gaps[informative])


@helper
def log_transition(
    births: Floats, deaths: Floats, start: int, end: int, time: float, by_fraction: bool
) -> float:
    """log P(`end` infected after `time` | `start` now). Fractions yield where they would cancel."""
    for state in range(min(start, end), max(start, end)):
        if (births[state] if end > start else deaths[state + 1]) <= 0:
            return -math.inf
    depth = _MARGIN + 8.0
    while True:
        low = window_edge(deaths, births, min(start, end), 0, time, depth)
        high = window_edge(births, deaths, max(start, end), len(births) - 1, time, depth)
        result = math.nan
        if by_fraction:
            result = log_transition_by_fraction(births, deaths, low, high, start, end, time, depth)
        if math.isnan(result):
            by_fraction = False
            result = log_transition_by_uniformisation(
                births, deaths, low, high, start, end, time, depth
            )
        if not result < _MARGIN - depth:
            return result
        depth = min(max(_MARGIN + 1 - result, 1.3 * depth), 5 * depth)


@kernel
def _log_likelihood(births: Floats, deaths: Floats, data: Transitions, by_fraction: bool) -> float:
    total = 0.0
    for row in range(len(data.gaps)):
        start, end, gap = data.starts[row], data.ends[row], data.gaps[row]
        total += log_transition(births, deaths, start, end, gap, by_fraction)
    return total


def log_likelihood(
    births: Floats, deaths: Floats, data: Transitions, algorithm: str = ALGORITHMS[0]
) -> float:
    """The log-likelihood of the transitions, given the rates at each k from 0 to N."""
    if algorithm not in ALGORITHMS:
        raise ValueError(f"the algorithm must be one of {ALGORITHMS}")
    return _log_likelihood(births, deaths, data, algorithm == "continued_fraction")
