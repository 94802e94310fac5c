"""The posterior of a model with few parameters, without random numbers.

Lines of log τ/γ run through points of the unit cube, which are placed where each candidate's
posterior is. Cells along the lines are the weighted draws.

It takes up to seven parameters beside τ/γ. The effective sample size is Kish's, which understates
the precision of evenly spread points. It does worst on the long, curved ridge that a plateau leaves
in a large population.
"""

from collections.abc import Sequence

import numpy as np

from sisnet.counts.integration.cube import MOST_AXES, Proposals
from sisnet.counts.integration.lines import Along, Peaks, cover_peaks, find_peaks
from sisnet.counts.integration.modes import Modes
from sisnet.counts.integration.starts import find_modes
from sisnet.counts.integration.target import Target
from sisnet.counts.model import Model
from sisnet.counts.posterior import Posterior
from sisnet.counts.weights import effective_size, log_sum_exp, normalise
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints

# Lines in all; and for a rough posterior, lines for each candidate and at least in all.
_LINES, _ROUGH_EACH, _ROUGH_LINES = 360, 3, 60
# What lies this far below the best, in logarithms, is left out; with a margin while it is a guess.
_HOPELESS = 15.0
# A rough posterior whose modes are sure does without candidates this far behind.
_NEGLIGIBLE = 7.0
# How closely the modes are sought, in logarithms. Loosely will do along one axis from a guide,
# or along none; with more, ridges bend and mislead a step.
_LOOSELY, _CLOSELY = 2.0, 0.2
# No candidate gets more than the budget over this, for each axis.
_MOST_TO_ONE = 6


def quadrature(
    model: Model,
    series: Sequence[CountSeries],
    *,
    rough: bool = False,
    near: Posterior | None = None,
) -> Posterior:
    """Given independent outbreaks of one population. A `rough` one has a cell on each line.

    `near` is a posterior of the same counts under a like model. It spares most of the search.
    """
    if len(model.free) > MOST_AXES:
        raise ValueError(f"the quadrature takes {MOST_AXES} free parameters; use the sampler")
    target, weights = Target.of(model, series), model.contacts.weights
    is_simple = len(model.free) <= (0 if near is None else 1)
    modes = find_modes(target, near, _LOOSELY if is_simple else _CLOSELY)
    sizes = _share_lines(model, modes, rough, is_simple)
    chosen, cube, log_volumes, peaks = _place_lines(modes, sizes)
    # Where a line is all of its candidate, the climb has found its peak well enough for the cells.
    if rough or model.free:
        peaks = find_peaks(_along(target, chosen, cube), peaks.modes, peaks.deviations)
    log_volumes += np.log(weights[chosen])

    line: Ints = np.arange(len(chosen))
    centres, widths, heights = peaks.modes, np.sqrt(2 * np.pi) * peaks.deviations, peaks.heights
    if not rough:
        masses = heights + np.log(widths) + log_volumes
        kept = np.flatnonzero(masses > masses.max() - _HOPELESS)
        along, own = _along(target, chosen[kept], cube[kept]), Peaks(*np.array(peaks)[:, kept])
        behind = masses.max() - masses[kept]
        line, centres, widths, heights = cover_peaks(along, own, behind, finely=not model.free)
        line = kept[line]

    # The search followed a smooth guide, which the prior's own mass now replaces.
    values, log_density = model.at(chosen[line], centres, cube[line])
    guided = heights - target.guide(values, centres)
    masses = model.contacts.mass(values, centres - widths / 2, centres + widths / 2)
    log_masses = guided + np.log(masses) + log_volumes[line]
    shares, spreads = normalise(log_masses), peaks.deviations if rough else widths / np.sqrt(12)
    posterior = Posterior(
        model, series, values, shares, guided - log_density, guided + np.log(masses / widths),
        float(log_sum_exp(log_masses)), effective_size(np.bincount(line, shares)), spreads,
    )  # fmt: skip
    return posterior if rough else model.process.refined(posterior)


def _along(target: Target, candidates: Ints, cube: Floats) -> Along:
    return lambda lines, at: target.heights(candidates[lines], at, cube[lines])


def _share_lines(model: Model, modes: Modes, rough: bool, is_simple: bool) -> Ints:
    """Each candidate's number of lines, by the root of its evidence."""
    axes, masses = len(model.free), modes.heights - np.linalg.slogdet(modes.precisions)[1] / 2
    # The classes' probabilities need fewer lines than the family's interval of `degree_cv`.
    is_spare = rough and is_simple and not model.contacts.is_family
    budget = max((_ROUGH_EACH - is_spare) * len(masses), _ROUGH_LINES) if rough else _LINES
    least, most = 1 if is_spare else 1 + 2 * axes, max(budget * axes // _MOST_TO_ONE, 1)
    sizes = np.clip(np.round(budget * normalise(masses / 2)), least, most).astype(np.int64)
    behind = _NEGLIGIBLE if rough and is_simple else 1.5 * _HOPELESS
    return np.where(masses > masses.max() - behind, sizes, 0)


def _place_lines(modes: Modes, sizes: Ints) -> tuple[Ints, Floats, Floats, Peaks]:
    """Each line's candidate, its place in the cube, the log volume there, and about its peak."""
    roots = np.linalg.cholesky(np.linalg.inv(modes.precisions)[:, 1:, 1:])
    chosen, cube, log_volumes = Proposals(modes.points[:, 1:], roots).draw(sizes)
    own, cross = modes.precisions[chosen, 0, 0], modes.precisions[chosen, 0, 1:]
    shifts = np.sum(cross * (modes.points[chosen, 1:] - cube), axis=1) / own
    starts = modes.points[chosen, 0] + np.clip(shifts, -1, 1)
    return chosen, cube, log_volumes, Peaks(starts, own**-0.5, modes.heights[chosen])
