"""Reading sheets between the populations and the degrees that were simulated."""

from typing import Any

import numpy as np

from sisnet.counts.atlas.profile import KNOT_PREVALENCES, KNOTS, knot_position
from sisnet.runtime.arrays import Floats, Ints

# Up to this count, and this prevalence, a curve depends on the count; beyond the second
# prevalence, on the prevalence. In between, populations are matched on a logarithmic scale.
_SEEDING_COUNT, _SEEDING_PREVALENCE, _BULK_PREVALENCE = 20, 0.02, 0.05


def in_population(curves: Floats, populations: Ints, population: int, read_as: int) -> Floats:
    """From curves with a first axis of `populations`, those of a network of `read_as` nodes at the
    knots of `population`."""
    # Finite-size effects, and the share of links that the hubs hold, fade as N^−½.
    weights = interpolation_weights(populations**-0.5, read_as**-0.5, 2)
    parts = [
        weights[index] * _rescaled(curves[index], int(populations[index]), population)
        for index in np.flatnonzero(weights)
    ]
    return np.sum(parts, axis=0)


def interpolation_weights(nodes: Floats, points: Any, order: int, *, held: bool = False) -> Floats:
    """For each point, Lagrange weights on the `order` nodes round it; `nodes` rise or fall.

    Beyond the nodes they extrapolate, unless the nearest is `held`.
    """
    points = np.clip(points, nodes.min(), nodes.max()) if held else np.asarray(points)
    ranks, size = np.argsort(nodes), min(order, len(nodes))
    first = np.clip(np.searchsorted(nodes[ranks], points) - size // 2, 0, len(nodes) - size)
    near = ranks[first[..., None] + np.arange(size)]
    others = nodes[near[..., (np.arange(size)[:, None] + np.arange(1, size)) % size]]
    shares = (points[..., None, None] - others) / (nodes[near][..., None] - others)
    return np.einsum("...s,...sn->...n", shares.prod(axis=-1), np.eye(len(nodes))[near])


def _rescaled(curves: Floats, source: int, target: int) -> Floats:
    """Curves of one population, read where they correspond to the knots of another."""
    seeding = min(_SEEDING_COUNT, _SEEDING_PREVALENCE * min(source, target))
    breaks = np.log([seeding / target, _BULK_PREVALENCE])
    stretch = np.interp(np.log(KNOT_PREVALENCES), breaks, [np.log(target / source), 0])
    positions = knot_position(KNOT_PREVALENCES * np.exp(stretch))
    reading = interpolation_weights(np.arange(float(KNOTS)), positions, 2).T
    return (curves.reshape(-1, KNOTS) @ reading).reshape(curves.shape)
