"""Points for importance sampling in the unit cube, round a Gaussian for each candidate."""

from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats, Ints

# Of the drawn points, over the fitted standard deviation.
_SCALE = 0.9
# On each axis: for long ridges and shoulders, which a quadratic cannot see.
_FIRST_UNIFORM_SHARE, _UNIFORM_SHARE = 0.25, 0.1
# Multiples of these fill the cube evenly, and shift each candidate's points from the others'.
_STRIDES = np.append((np.sqrt(5) - 1) / 2, np.sqrt([2, 3, 5, 7, 11, 13]) % 1).round(10)
MOST_AXES = len(_STRIDES)


class Proposals(NamedTuple):
    centres: Floats  # (candidates, axes)
    roots: Floats  # the Cholesky factors of the covariances

    def draw(self, sizes: Ints) -> tuple[Ints, Floats, Floats]:
        """Evenly spread points: each one's candidate, place, and the log of its volume."""
        chosen = np.repeat(np.arange(len(sizes)), sizes)
        ranks = np.arange(len(chosen)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        centres, roots = self.centres[chosen], self.roots[chosen]
        steps, log_volumes = np.zeros_like(centres), -np.log(sizes[chosen])
        for axis in range(centres.shape[1]):
            shift = 0.5 + chosen * _STRIDES[axis]
            if axis:
                levels = (shift + ranks * _STRIDES[axis - 1]) % 1
            else:
                levels = (ranks + shift % 1) / sizes[chosen]
            middles = centres[:, axis] + np.sum(roots[:, axis] * steps, axis=1)
            deviations = roots[:, axis, axis]
            uniform = _UNIFORM_SHARE if axis else _FIRST_UNIFORM_SHARE
            points, densities = _quantiles(levels, middles, _SCALE * deviations, uniform)
            steps[:, axis] = (points - middles) / deviations
            log_volumes -= np.log(densities)
        return chosen, np.clip(centres + (roots @ steps[..., None])[..., 0], 0, 1), log_volumes


def spread_points(count: int, axes: int) -> Floats:
    """Points that fill the cube evenly, from its centre on, and keep off its sides."""
    return 0.05 + 0.9 * ((0.5 + np.arange(count)[:, None] * _STRIDES[:axes]) % 1)


def _quantiles(
    levels: Floats, middles: Floats, scales: Floats, uniform: float
) -> tuple[Floats, Floats]:
    """Points on (0, 1) and their density, under a cut Student's t₂ with a share of the uniform."""
    middles = np.clip(middles, 0, 1)

    def below(points: Floats | float) -> Floats:
        scores = (points - middles) / scales
        return scores / np.sqrt(2 + scores**2) / 2

    first = below(0.0)
    weight, points = (1 - uniform) / (below(1.0) - first), np.full(len(levels), 0.5)
    levels = levels + weight * first
    for halvings in range(2, 22):
        points += np.copysign(0.5**halvings, levels - weight * below(points) - uniform * points)
    return points, weight * (2 + ((points - middles) / scales) ** 2) ** -1.5 / scales + uniform
