"""Which parameters the data have hardly moved."""

from collections.abc import Mapping

import numpy as np

from sisnet.inference.ranges import Ranges
from sisnet.inference.weights import equally_likely, normalise
from sisnet.runtime.arrays import Floats

_BINS = 10
_MOSTLY = 2 / 3


def overlap(draws: Floats, prior_draws: Floats) -> float:
    """The mass that two distributions share, over bins that are equally likely under the prior."""
    edges = np.unique(np.quantile(prior_draws, np.arange(1, _BINS) / _BINS, method="lower"))
    shares = (
        np.bincount(np.searchsorted(edges, one), minlength=len(edges) + 1) / len(one)
        for one in (draws, prior_draws)
    )
    return float(np.minimum(*shares).sum())


def mostly_prior(draws: Mapping[str, Floats], prior: Mapping[str, Floats]) -> tuple[str, ...]:
    """The parameters whose posterior shares over two thirds of its mass with the prior.

    τ joins a mean degree that does, where that is the source of most of its spread.
    """
    marked = {name for name in draws.keys() & prior if overlap(draws[name], prior[name]) > _MOSTLY}
    if "mean_degree" in marked:
        of_degree, of_rate = (
            np.log(draws[name]).var() for name in ("mean_degree", "transmission_rate")
        )
        marked |= {"tau"} if of_degree > of_rate else set()
    return tuple(name for name in draws if name in marked)


def prior_points(ranges: Ranges, count: int, rng: np.random.Generator) -> Floats:
    """Points of the ranges' cube that are equally likely under the prior."""
    points = rng.random((10 * count, len(ranges.unknown)))
    return points[equally_likely(normalise(ranges.at(points)[1]), count, rng)]
