"""Each candidate's joint mode, by Fisher scoring. A point is a log τ/γ, then a place in the cube.

The posterior is multiplied by u (1 − u) on each axis of the cube. That has a peak inside even where
the posterior is flat or piles up at a side, and its curvature there gives the right spread.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats, Ints

# For candidates at points: the log posterior, and each count's forecast mean and variance.
Forecasts = Callable[[Ints, Floats], tuple[Floats, Floats, Floats]]

_NUDGE = 1e-4
_MOST_STEPS = 40
# A climb ends when it cannot come this near the best, in logarithms.
_HOPELESS = 22.0
# Where whole steps fail, it ends when it can gain less than this share of its tolerance.
_STUCK = 0.125


class Modes(NamedTuple):
    points: Floats
    heights: Floats
    slopes: Floats
    precisions: Floats

    def replace_lower(self, rows: Ints, others: "Modes") -> Ints:
        """Take those of `others` that are higher than these rows, in place; and say which."""
        higher = np.flatnonzero(others.heights > self.heights[rows])
        for own, other in zip(self, others, strict=True):
            own[rows[higher]] = other[higher]
        return rows[higher]


def climb(
    forecasts: Forecasts,
    candidates: Ints,
    starts: Floats,
    tolerance: float,
    to_beat: float = -np.inf,
) -> Modes:
    """A step that promises less than `tolerance` in logarithms is the last, and is not checked."""
    modes = _survey(forecasts, candidates, starts.copy())
    rows, reach = np.arange(len(starts)), np.ones(len(starts))
    # A first climb has no good height yet to judge the others by.
    patience = 0 if np.isfinite(to_beat) else 2
    for steps_taken in range(_MOST_STEPS):
        slopes, inside = modes.slopes[rows], modes.points[rows, 1:]
        moves = np.linalg.solve(modes.precisions[rows], slopes[..., None])[..., 0]
        promise = np.vecdot(moves, slopes)
        behind = max(modes.heights.max(), to_beat) - modes.heights[rows] - 2 * promise
        # At most 1 in log τ/γ, and four fifths of the way to a side.
        room = np.ones(moves.shape)
        room[:, 1:] = 0.8 * np.where(moves[:, 1:] > 0, 1 - inside, inside)
        shares = 1 / np.maximum(1 / reach[rows], (np.abs(moves) / room).max(axis=1))
        # The less a candidate counts, the less closely its mode is needed.
        enough = tolerance * (1 + np.maximum(behind, 0) / 2)
        is_last = (promise < enough) & (shares == 1)
        modes.points[rows[is_last]] += moves[is_last]
        modes.heights[rows[is_last]] += promise[is_last] / 2
        goes_on = ~is_last & (reach[rows] * promise > _STUCK * enough)
        goes_on &= (behind < _HOPELESS) | (steps_taken < patience)
        rows, moves, shares = rows[goes_on], moves[goes_on], shares[goes_on]
        if not len(rows):
            break
        tried = _survey(forecasts, candidates[rows], modes.points[rows] + shares[:, None] * moves)
        higher = modes.replace_lower(rows, tried)
        grown = np.minimum(2 * reach[higher], 1)
        reach[rows] = 0.3 * shares
        reach[higher] = grown
    return modes


def _survey(forecasts: Forecasts, candidates: Ints, points: Floats) -> Modes:
    count, size = points.shape
    nudges = np.where(points > 0.5, -_NUDGE, _NUDGE)
    around = points[:, None] + np.eye(size + 1, size, -1) * nudges[:, None]
    found = forecasts(candidates.repeat(size + 1), around.reshape(-1, size))
    values, means, variances = (one.reshape(count, size + 1, -1) for one in found)
    # A count is a whole number, so it is never known more closely than its rounding.
    deviations = np.sqrt(np.maximum(variances, 0) + 1 / 12)
    shifts = (means[:, 1:] - means[:, :1]) / deviations[:, :1]
    stretches = np.sqrt(2) * (deviations[:, 1:] / deviations[:, :1] - 1)
    changes = np.concatenate([shifts, stretches], axis=2) / nudges[..., None]

    inside, rest = points[:, 1:], 1 - points[:, 1:]
    slopes, precisions = (values[:, 1:, 0] - values[:, :1, 0]) / nudges, changes @ changes.mT
    slopes[:, 1:] += 1 / inside - 1 / rest
    bends = np.einsum("cii->ci", precisions)
    bends[:, 0] += 1
    bends[:, 1:] += 1 / inside**2 + 1 / rest**2
    return Modes(points, values[:, 0, 0] + np.log(inside * rest).sum(axis=1), slopes, precisions)
