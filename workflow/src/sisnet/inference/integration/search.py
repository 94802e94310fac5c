"""Lines of log τ/γ at points of the unit cube, placed where each candidate's posterior is."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sisnet.inference.integration.cube import Proposals, spread_points
from sisnet.inference.integration.lines import Along, Peaks, cover_peaks, find_peaks
from sisnet.inference.integration.modes import Forecasts, climb
from sisnet.inference.weights import normalise
from sisnet.runtime.arrays import Floats, Ints

# What lies this far below the best, in logarithms, is left out; with a margin while it is a guess.
_HOPELESS = 15.0
# No candidate gets more than the budget over this, for each axis.
_MOST_TO_ONE = 6
_FIRST_FORCES = np.geomspace(0.1, 100, 20)


class Integrand(NamedTuple):
    # Of candidates, each at a log τ/γ and a point of the cube; with the point's log prior density.
    log_likelihood: Callable[[Ints, Floats, Floats], Floats]
    # The prior mass of candidates, each between two values of log τ/γ.
    mass: Callable[[Ints, Floats, Floats], Floats]
    forecasts: Forecasts
    axes: int

    def along(self, candidates: Ints, points: Floats) -> Along:
        return lambda lines, at: self.log_likelihood(candidates[lines], at, points[lines])

    def log_integrals(self, candidates: Ints, peaks: Peaks) -> Floats:
        """Along each line, by Laplace's method."""
        half = np.sqrt(np.pi / 2) * peaks.deviations
        mass = self.mass(candidates, peaks.modes - half, peaks.modes + half)
        return peaks.log_likelihoods + np.log(mass)


class Lines(NamedTuple):
    candidates: Ints
    points: Floats
    log_volumes: Floats  # of the part of the cube that each stands for
    peaks: Peaks

    def log_masses(self, integrand: Integrand) -> Floats:
        return integrand.log_integrals(self.candidates, self.peaks) + self.log_volumes

    def cells(self, integrand: Integrand) -> tuple[Ints, Floats, Floats, Floats]:
        """The cells of the lines that matter: each one's line, centre, width and likelihood."""
        masses = self.log_masses(integrand)
        kept = np.flatnonzero(masses > masses.max() - _HOPELESS)
        along = integrand.along(self.candidates[kept], self.points[kept])
        lines, *rest = cover_peaks(along, Peaks(*(column[kept] for column in self.peaks)))
        return kept[lines], rest[0], rest[1], rest[2]


def place_lines(
    integrand: Integrand, log_degrees: Floats, budget: int, groups: Ints | None = None
) -> Lines:
    """About `budget` lines in all, shared among the candidates by their evidence.

    Where candidates are too unlike to share a first guess, `groups` labels those that can.
    """
    everyone = np.arange(len(log_degrees))
    starts: Floats = np.empty((len(everyone), 1 + integrand.axes))
    labels = 0 * everyone if groups is None else groups
    for group in (everyone[labels == label] for label in np.unique(labels)):
        guess = _first_guess(integrand, group[len(group) // 2], log_degrees)
        starts[group] = _like(guess, log_degrees[group])
    modes = climb(integrand.forecasts, everyone, starts)
    # Those far behind may have stuck on the way, so they start again from where the best one is.
    best = np.argmax(modes.heights)
    behind = np.flatnonzero(modes.heights < modes.heights[best] - _HOPELESS)
    if len(behind):
        starts = _like((modes.points[best], log_degrees[best]), log_degrees[behind])
        modes.replace_lower(behind, climb(integrand.forecasts, behind, starts, modes.heights[best]))

    covariances = np.linalg.inv(modes.precisions)
    rough = modes.heights + np.linalg.slogdet(covariances)[1] / 2
    most = max(budget * integrand.axes // _MOST_TO_ONE, 1)
    sizes = np.clip(np.round(budget * normalise(rough / 2)), 1 + 2 * integrand.axes, most)
    proposals = Proposals(modes.points[:, 1:], np.linalg.cholesky(covariances[:, 1:, 1:]))
    chosen, points, log_volumes = proposals.draw(
        np.where(rough > rough.max() - 1.5 * _HOPELESS, sizes, 0).astype(np.int64)
    )

    own, cross = modes.precisions[chosen, 0, 0], modes.precisions[chosen, 0, 1:]
    shifts = np.sum(cross * (modes.points[chosen, 1:] - points), axis=1) / own
    starts = modes.points[chosen, 0] + np.clip(shifts, -1, 1)
    peaks = find_peaks(integrand.along(chosen, points), starts, own**-0.5)
    return Lines(chosen, points, log_volumes, peaks)


def _first_guess(integrand: Integrand, middle: int, log_degrees: Floats) -> tuple[Floats, float]:
    """The best of a coarse grid for one candidate, and the logarithm of its degree."""
    places = spread_points(1 + 3 * integrand.axes, integrand.axes)
    log_ratios = np.repeat(np.log(_FIRST_FORCES) - log_degrees[middle], len(places))
    places = np.tile(places, (len(_FIRST_FORCES), 1))
    values = integrand.log_likelihood(np.full(len(places), middle), log_ratios, places)
    best = np.argmax(values - np.abs(log_ratios))
    return np.append(log_ratios[best], places[best]), log_degrees[middle]


def _like(model: tuple[Floats, float], log_degrees: Floats) -> Floats:
    """A point for each degree with the force of the model, which the counts fix about alike."""
    point, log_degree = model
    points = np.tile(point, (len(log_degrees), 1))
    points[:, 0] += log_degree - log_degrees
    return points
