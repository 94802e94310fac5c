"""Where each candidate's climb to its mode begins, and where it begins again if it is stuck."""

import numpy as np

from sisnet.counts.integration.cube import spread_points
from sisnet.counts.integration.modes import Modes, climb
from sisnet.counts.integration.target import Target
from sisnet.counts.model import Model
from sisnet.counts.parameters import take
from sisnet.counts.posterior import Posterior
from sisnet.runtime.arrays import Floats, Ints

_FIRST_FORCES = np.geomspace(0.1, 100, 20)
# In logarithms, so far under the best a candidate may have stuck on the way.
_FAR_BEHIND = 15.0
# Two points this close in log τ/γ and in the cube are on the same hill.
_SAME_HILL = (1.0, 0.25)
# Networks are alike by their mean degrees, and this much more by their inequality.
_INEQUALITY_WEIGHT = 3
_PLACES = np.linspace(0.05, 0.95, 19)


def find_modes(target: Target, near: Posterior | None, tolerance: float) -> Modes:
    model, everyone = target.model, np.arange(len(target.model.classes[1]))
    if near is not None:
        return climb(target.forecasts, everyone, _from_posterior(model, near), tolerance)
    log_excess = _network(model, np.full((len(everyone), len(model.free)), 0.5))[1]
    modes = climb(target.forecasts, everyone, _from_grid(target, log_excess), tolerance)

    # Those far behind start again from where the best one is.
    best = int(np.argmax(modes.heights))
    starts = _like(log_excess, modes.points[best], best, everyone)
    apart = np.abs(starts - modes.points)
    is_elsewhere = (apart[:, 0] > _SAME_HILL[0]) | (apart[:, 1:] > _SAME_HILL[1]).any(axis=1)
    behind = np.flatnonzero(is_elsewhere & (modes.heights < modes.heights[best] - _FAR_BEHIND))
    if len(behind):
        again = climb(target.forecasts, behind, starts[behind], tolerance, modes.heights[best])
        modes.replace_lower(behind, again)
    return modes


def _from_grid(target: Target, log_excess: Floats) -> Floats:
    """Each group of candidates takes the best point of a coarse grid for its middle one."""
    model, everyone = target.model, np.arange(len(log_excess))
    # Candidates that are too unlike cannot share a first guess.
    labels = everyone * 2 // len(everyone) if model.contacts.is_family else model.classes[1]
    groups = [everyone[labels == label] for label in np.unique(labels)]
    guides, axes = np.array([group[len(group) // 2] for group in groups]), len(model.free)
    places = spread_points(1 + 3 * axes, axes)
    grid = np.empty((len(guides), len(_FIRST_FORCES), len(places), 1 + axes))
    log_ratios = np.log(_FIRST_FORCES / model.contacts.candidates.degrees[guides, None])
    grid[..., 0], grid[..., 1:] = log_ratios[..., None], places
    points = grid.reshape(-1, 1 + axes)
    heights = target.heights(guides.repeat(len(points) // len(guides)), points[:, 0], points[:, 1:])
    starts = np.empty((len(everyone), 1 + axes))
    bests = heights.reshape(len(guides), -1).argmax(axis=1)
    for group, guide, own, best in zip(groups, guides, grid, bests, strict=True):
        starts[group] = _like(log_excess, own.reshape(-1, 1 + axes)[best], guide, group)
    return starts


def _from_posterior(model: Model, near: Posterior) -> Floats:
    """Each candidate takes τ × excess degree from the best draw on the most similar network."""
    theirs, contacts = near.values, model.contacts
    cube = np.full((len(contacts.weights), len(model.free)), 0.5)
    for axis, parameter in enumerate(model.free):
        own = {parameter.name: parameter.at(_PLACES)[0], "candidate": np.full(len(_PLACES), -1)}
        if parameter in contacts.parameters:
            wanted = near.weights @ near.model.contacts.degree_cv(theirs)
            cube[:, axis] = np.interp(wanted, contacts.degree_cv(own), _PLACES)
        elif parameter in near.model.free:
            wanted = near.weights @ theirs[parameter.name]
            cube[:, axis] = np.interp(wanted, own[parameter.name], _PLACES)

    order = np.lexsort((-near.heights, theirs["candidate"]))
    bests = take(theirs, order[np.diff(theirs["candidate"][order], prepend=-1) > 0])
    known, wanted = np.log(near.model.contacts.degrees(bests)), _network(model, cube)
    in_degree, in_excess = wanted[..., None] - known[:, None]
    nearest = np.argmin(in_degree**2 + (_INEQUALITY_WEIGHT * (in_excess - in_degree)) ** 2, axis=1)
    log_ratios = np.log(bests["ratio"][nearest]) + known[1, nearest] - wanted[1]
    return np.column_stack([log_ratios, cube])


def _network(model: Model, cube: Floats) -> Floats:
    """Of each candidate, the logarithms of the mean degree and of the excess degree."""
    return np.log(
        model.contacts.degrees(model.at(np.arange(len(cube)), np.zeros(len(cube)), cube)[0])
    )


def _like(log_excess: Floats, point: Floats, candidate: int, others: Ints) -> Floats:
    """Points of other candidates with the same τ × excess degree, which the counts fix about."""
    points = np.tile(point, (len(others), 1))
    points[:, 0] += log_excess[candidate] - log_excess[others]
    return points
