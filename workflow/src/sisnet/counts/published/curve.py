"""The (C, a, p) curve of infection rates (Di Lauro et al. 2020, equation 3), and its fit."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats

# The ranges of a and of p.
SHAPE_LOW, SHAPE_HIGH = np.array([-2.0, 0.05]), np.array([2.0, 3.0])
# The constriction coefficients of Clerc and Kennedy (2002).
_INERTIA, _PULL = 0.7298, 1.4962


class Curve(NamedTuple):
    """a_k = C · kᵖ (N − k)ᵖ · (a (k − N/2) + N)."""

    C: float
    a: float
    p: float

    def rates(self, population: int) -> Floats:
        """The infection rate at each k from 0 to N."""
        return self.C * whole_shapes(np.array([self.a, self.p]), population)


def curve_shapes(shapes: Floats, infected: Floats, population: int) -> Floats:
    """The curve with C = 1, for each row of (a, p)."""
    a, p = shapes[..., :1], shapes[..., 1:]
    return _powers(infected, population, p) * (a * (infected - population / 2) + population)


def whole_shapes(shapes: Floats, population: int) -> Floats:
    """`curve_shapes` at each k from 0 to N, of which k and N − k share the slow part."""
    a, p, infected = shapes[..., :1], shapes[..., 1:], np.arange(population + 1.0)
    curves, lower = a * (infected - population / 2), population // 2 + 1
    curves += population
    powers = _powers(infected[:lower], population, p)
    curves[..., :lower] *= powers
    curves[..., lower:] *= powers[..., population - lower :: -1]
    return curves


def _powers(infected: Floats, population: int, p: Floats) -> Floats:
    # Several times as fast as a power, with one logarithm for all rows.
    with np.errstate(divide="ignore"):
        return np.exp(p * np.log(infected * (population - infected)))


def fit_curve(rates: Floats, rng: np.random.Generator) -> Curve:
    """Least squares (equation 4) over the k where `rates` is not NaN.

    The best C for a given (a, p) has a closed form, so the swarm searches those two alone.
    """
    population = len(rates) - 1
    infected = np.flatnonzero(np.isfinite(rates[1:-1])) + 1.0
    observed = rates[infected.astype(int)]

    def scale(curves: Floats) -> Floats:
        return curves @ observed / np.sum(curves**2, axis=-1)

    def residuals(shapes: Floats) -> Floats:
        curves = curve_shapes(shapes, infected, population)
        return scale(curves)[..., None] * curves - observed

    def error(shapes: Floats) -> Floats:
        return np.sum(residuals(shapes) ** 2, axis=-1)

    best = particle_swarm(error, SHAPE_LOW, SHAPE_HIGH, rng)
    # Gauss–Newton polish; loading scipy for it would take longer than the whole job.
    for _ in range(8):
        slopes = (residuals(best + 1e-6 * np.eye(2)) - residuals(best - 1e-6 * np.eye(2))) / 2e-6
        step = np.linalg.lstsq(slopes.T, -residuals(best))[0]
        best = min(best, np.clip(best + step, SHAPE_LOW, SHAPE_HIGH), key=lambda s: float(error(s)))
    return Curve(float(scale(curve_shapes(best, infected, population))), *best.tolist())


def particle_swarm(
    cost: Callable[[Floats], Floats],
    low: Floats,
    high: Floats,
    rng: np.random.Generator,
    *,
    particles: int = 24,
    steps: int = 40,
) -> Floats:
    """The cheapest point found in a box (Kennedy and Eberhart 1995). `cost` takes one a row."""
    positions = rng.uniform(low, high, (particles, len(low)))
    velocities = np.zeros_like(positions)
    bests, best_costs = positions.copy(), cost(positions)
    for _ in range(steps):
        own, social = _PULL * rng.random((2, *positions.shape))
        leader = bests[np.argmin(best_costs)]
        velocities = (
            _INERTIA * velocities + own * (bests - positions) + social * (leader - positions)
        )
        positions = np.clip(positions + velocities, low, high)
        costs = cost(positions)
        improved = costs < best_costs
        bests[improved], best_costs[improved] = positions[improved], costs[improved]
    return bests[np.argmin(best_costs)]
