"""The forecast hubs' flat baseline, and a hedge of the model's forecast with it.

Real outbreaks are checked sooner than the model expects, and then last longer. The flat baseline
errs the other way in both.
"""

import numpy as np

from sisnet.counts.recording.rows import BLANK, Rows
from sisnet.runtime.arrays import Floats, Ints

# The flat baseline's weight on the scale of log(1 + count).
HEDGE = 0.3
# It has all of that for so many rows, over which it was tested. Then it halves in as many again,
# since a random walk never lets an outbreak end.
HEDGED_ROWS = 7


def flat_paths(counts: Floats, steps: int, paths: int, rng: np.random.Generator) -> Floats:
    """By step and path: a random walk from the last count, by its past changes with either sign."""
    changes = np.diff(counts) if len(counts) > 1 else np.zeros(1)
    walks = rng.choice(np.append(changes, -changes), (steps, paths)).cumsum(axis=0)
    return np.maximum(counts[-1] + walks, 0)


def hedge(cases: Ints, rows: Rows, times: Floats, rng: np.random.Generator) -> Ints:
    """New cases by time and path, with each time's quantiles moved towards the flat baseline's.

    A path keeps its rank at every time, so sums over a path still have a meaning.
    """
    seen, gap = rows.counts != BLANK, np.median(rows.gaps)
    if not seen.any():
        return cases
    ahead = np.ceil((times - rows.times[-1]) / gap - 1e-6).clip(1, 10 * HEDGED_ROWS).astype(int)
    walks = flat_paths((rows.counts * gap / rows.gaps)[seen], ahead[-1], cases.shape[1], rng)
    flat = np.sort(walks[ahead - 1], axis=1) * np.diff(times, prepend=rows.times[-1])[:, None] / gap
    ranks = np.argsort(np.argsort(cases + rng.random(cases.shape[1]), axis=1), axis=1)
    weights = HEDGE * 0.5 ** np.maximum(ahead[:, None] / HEDGED_ROWS - 1, 0)
    logs = (1 - weights) * np.log1p(cases) + weights * np.log1p(np.take_along_axis(flat, ranks, 1))
    return np.expm1(logs).round().astype(np.int64)
