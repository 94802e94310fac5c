"""Which parameters the data have hardly moved."""

from collections.abc import Mapping

import numpy as np

from sisnet.inference.ranges import Ranges
from sisnet.inference.weights import equally_likely, normalise
from sisnet.runtime.arrays import Floats

_BINS = 20
_MOSTLY = 0.5


def overlap(draws: Floats, prior_draws: Floats) -> float:
    """The mass that two distributions share, over bins that are equally likely under the prior."""
    edges = np.unique(np.quantile(prior_draws, np.arange(1, _BINS) / _BINS, method="lower"))
    shares = (
        np.bincount(np.searchsorted(edges, one), minlength=len(edges) + 1) / len(one)
        for one in (draws, prior_draws)
    )
    return float(np.minimum(*shares).sum())


def mostly_prior(draws: Mapping[str, Floats], prior: Mapping[str, Floats]) -> tuple[str, ...]:
    """The parameters whose posterior shares more than half of its mass with the prior."""
    return tuple(
        name for name in draws if name in prior and overlap(draws[name], prior[name]) > _MOSTLY
    )


def prior_points(ranges: Ranges, count: int, rng: np.random.Generator) -> Floats:
    """Points of the ranges' cube that are equally likely under the prior."""
    points = rng.random((10 * count, len(ranges.unknown)))
    return points[equally_likely(normalise(ranges.at(points)[1]), count, rng)]
