"""Rates as a short table, whatever the population, with time in units of 1/γ.

A profile has two rows over fixed knots. Multiplied by k (N − k) / N, the first gives the infection
rate and the second the variance per unit time that the birth-and-death process lacks. The knots are
even in k^¼ − (N − k)^¼, which crowds them where few are infected or few are left.
"""

from typing import Any

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import helper, shared
from sisnet.runtime.lanes import fourth_roots

KNOTS = 81
PRESSURE, EXTRA_VARIANCE = 0, 1


@shared
def _position(root: Any, root_of_rest: Any) -> Any:
    """From the fourth roots of the prevalence and of its complement."""
    return (root - root_of_rest + 1) * ((KNOTS - 1) / 2)


@shared
def knot_position(prevalence: Any) -> Any:
    """Where a prevalence lies among the knots, from 0 to KNOTS − 1."""
    return _position(np.sqrt(np.sqrt(prevalence)), np.sqrt(np.sqrt(1 - prevalence)))


def _knot_prevalences() -> Floats:
    fine = 1 / (1 + np.exp(-np.linspace(-35, 35, 20001)))
    return np.interp(np.arange(KNOTS), knot_position(fine), fine)


KNOT_PREVALENCES = _knot_prevalences()


def endemic_prevalence(profiles: Floats, outside: Any = 0.0) -> Floats:
    """For each profile, the highest prevalence at which infections match recoveries; else 0."""
    growth = profiles[:, PRESSURE] * (1 - KNOT_PREVALENCES)
    if np.any(outside):
        growth += np.reshape(outside, (-1, 1)) * (1 / KNOT_PREVALENCES - 1)
    growth -= 1
    grows = growth > 0
    last = np.minimum(KNOTS - 1 - np.argmax(grows[:, ::-1], axis=1), KNOTS - 2)
    before, after = np.take_along_axis(growth, last[:, None] + np.arange(2), axis=1).T
    share = np.clip(before / np.maximum(before - after, 1e-12), 0, 1)
    level = KNOT_PREVALENCES[last] + share * np.diff(KNOT_PREVALENCES)[last]
    return np.where(grows.any(axis=1), level, 0.0)


@helper
def rates_at(profile: Floats, population: float, infected: float) -> tuple[float, float]:
    """The infection rate and the extra variance rate with this many infected."""
    prevalence = min(max(infected / population, 0.0), 1.0)
    return _read(profile, population, prevalence, knot_position(prevalence))


@helper
def rates_at_both(profile: Floats, population: float, low: float, high: float) -> tuple[Any, Any]:
    """`rates_at` two counts. Their eight square roots are the filter's slowest part."""
    each = 1 / population
    low, high = min(max(low * each, 0.0), 1.0), min(max(high * each, 0.0), 1.0)
    roots = fourth_roots((low, 1 - low, high, 1 - high))
    return (
        _read(profile, population, low, _position(roots[0], roots[1])),
        _read(profile, population, high, _position(roots[2], roots[3])),
    )


@helper
def _read(
    profile: Floats, population: float, prevalence: float, position: float
) -> tuple[float, float]:
    knot = min(max(int(position), 0), KNOTS - 2)
    share, pairs = position - knot, population * prevalence * (1 - prevalence)
    pressure = (1 - share) * profile[PRESSURE, knot] + share * profile[PRESSURE, knot + 1]
    extra = (1 - share) * profile[EXTRA_VARIANCE, knot] + share * profile[EXTRA_VARIANCE, knot + 1]
    return pressure * pairs, extra * pairs
