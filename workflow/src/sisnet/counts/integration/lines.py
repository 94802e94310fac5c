"""The peaks of many functions of log τ/γ, and cells that cover them.

Each function is a log posterior along one line, on which all other parameters are fixed.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sisnet.counts.model import FURTHEST_RATIO
from sisnet.runtime.arrays import Floats, Ints

# The heights of these lines, each at its own point.
Along = Callable[[Ints, Floats], Floats]

_WIDEST_PROBE, _WIDEST_CELL = 0.2, 0.3
# A peak that seems narrower than this is a cliff's edge.
_NARROWEST = 1e-5
_MOST_STEPS, _CELLS_A_SIDE = 20, 40
# A cell's width in standard deviations, and how far below the peak the cells stop, in logarithms:
# among many lines, and where a candidate has only one.
_COARSE, _FINE = (1.25, 4.5), (0.8, 9.0)
_LEAST_DROP = 3.0


class Peaks(NamedTuple):
    modes: Floats
    deviations: Floats
    heights: Floats


def find_peaks(along: Along, starts: Floats, deviations: Floats) -> Peaks:
    """By parabolas through three points. No peak is taken for wider than the prior."""
    modes, deviations = np.clip(starts, -FURTHEST_RATIO, FURTHEST_RATIO), deviations.copy()
    values, last_moves, reach = np.zeros(len(modes)), np.zeros(len(modes)), np.ones(len(modes))
    lines = np.arange(len(modes))
    for _ in range(_MOST_STEPS):
        at, probe = modes[lines], np.minimum(deviations[lines], _WIDEST_PROBE)
        points = np.concatenate([at - probe, at, at + probe])
        below, here, above = along(np.tile(lines, 3), points).reshape(3, -1)
        slope, bend = (above - below) / (2 * probe), (2 * here - above - below) / probe**2
        bend = np.clip(bend, 0, _NARROWEST**-2)
        precision, turned = bend + 1, slope * last_moves[lines] < 0
        reach[lines] = np.where(turned, 0.7 * np.abs(last_moves[lines]), reach[lines])
        move = np.clip(slope / precision, -reach[lines], reach[lines])
        move = np.clip(at + move, -FURTHEST_RATIO, FURTHEST_RATIO) - at
        modes[lines], last_moves[lines], deviations[lines] = at + move, move, precision**-0.5
        # A parabola over a cliff promises far too much.
        values[lines] = here + np.minimum(move * (slope - move * bend / 2), 2.0)
        lines = lines[np.abs(move) > np.minimum(2 * deviations[lines], 2 * _WIDEST_PROBE)]
        if not len(lines):
            break
    return Peaks(modes, deviations, values)


def cover_peaks(
    along: Along, peaks: Peaks, behind: Floats, finely: bool
) -> tuple[Ints, Floats, Floats, Floats]:
    """For each cell, line by line and rising: its line, centre, width and height.

    The further a line's log mass is `behind` the best one's, the less of its tails is covered.
    """
    (width, drop), count = _FINE if finely else _COARSE, len(peaks.modes)
    widths = np.minimum(width * peaks.deviations, _WIDEST_CELL)
    drops = np.maximum(drop - behind, _LEAST_DROP)
    lines, sides = np.tile(np.arange(count), 2), np.repeat([1, -1], count)
    # The first round takes all the cells that a Gaussian peak would need.
    wanted = np.ceil(np.sqrt(2 * drops) / width + 0.5).astype(np.int64)[lines]
    done, floors, found = 0 * wanted, peaks.heights - drops, []
    while len(lines):
        ends, own = wanted.cumsum(), lines.repeat(wanted)
        steps = np.arange(ends[-1]) + (done + wanted - ends).repeat(wanted)
        centres = peaks.modes[own] + sides.repeat(wanted) * (steps + 0.5) * widths[own]
        values, done = along(own, centres), done + wanted
        found.append((own, centres, widths[own], values))
        goes_on = (values[ends - 1] > floors[lines]) & (done < _CELLS_A_SIDE)
        goes_on &= np.abs(centres[ends - 1]) < FURTHEST_RATIO
        lines, sides, done = lines[goes_on], sides[goes_on], done[goes_on]
        wanted = (done + 1) // 2
    lines, centres, widths, values = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((centres, lines))
    return lines[order], centres[order], widths[order], values[order]
