"""The prior on any network's mean degree and `degree_cv`, which both diseases share."""

from typing import Any

import numpy as np

from sisnet.runtime.arrays import Floats

MEAN_DEGREES = (2, 100)
# `degree_cv` is 0 with the first chance, which lets an interval hold a regular network's. Else it
# is exponential with this mean.
_REGULAR_SHARE, _USUAL_CV = 0.12, 0.8
# The deviation of log `degree_cv` that stands for what the family lacks, such as hubs that prefer
# each other.
CV_ERROR = 0.15


def degree_range(given: tuple[float, float] | None, population: int) -> tuple[float, float]:
    low, high = given or MEAN_DEGREES
    return float(low), float(min(high, population - 1))


def degree_cv_at(quantiles: Floats, largest: Any) -> Floats:
    """At these quantiles of the prior, which is cut at the `largest` that a network can have."""
    beyond = np.maximum(quantiles - _REGULAR_SHARE, 0) / (1 - _REGULAR_SHARE)
    return -_USUAL_CV * np.log1p(beyond * np.expm1(-largest / _USUAL_CV))
