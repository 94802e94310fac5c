"""Forecasts of new cases that know nothing of networks. Each gives paths, by step and path."""

import numpy as np

from sisnet.counts.forecast import PATHS
from sisnet.runtime.arrays import Floats

_DAMPING = 0.8
# The generation time is gamma with this shape.
_SHAPE = 4
# Of Cori et al. (2013) on R: gamma with mean 5 and standard deviation 5.
_PRIOR_SHAPE, _PRIOR_RATE = 1.0, 0.2
_MOST_CASES = 1e9


def trend_paths(counts: Floats, steps: int, window: int, rng: np.random.Generator) -> Floats:
    """A line through log(1 + count) in the last rows, damped, with its errors of prediction."""
    logs = np.log1p(counts[-window:])
    design = np.column_stack([np.ones(len(logs)), np.arange(1 - len(logs), 1)])
    line, freedom = np.linalg.lstsq(design, logs)[0], len(logs) - 2
    scales = np.sqrt(np.sum((logs - design @ line) ** 2) / rng.chisquare(freedom, PATHS))
    errors = rng.multivariate_normal(np.zeros(2), np.linalg.inv(design.T @ design).real, PATHS).T
    level, slope = line[:, None] + scales * errors
    reach = np.cumsum(_DAMPING ** np.arange(1, steps + 1))[:, None]
    ahead = level + slope * reach + scales * rng.standard_normal((steps, PATHS))
    return np.expm1(ahead.clip(0, np.log(_MOST_CASES))).round()


def renewal_paths(
    counts: Floats, steps: int, window: int, generation: float, rng: np.random.Generator
) -> Floats:
    """R from the last rows (Cori et al. 2013), carried forward with negative binomial cases.

    `generation` is the mean generation time in rows.
    """
    from scipy.special import gammainc

    seen = len(counts)
    edges = np.append(0, np.arange(1, seen + steps + 1) + 0.5)
    lags = np.diff(gammainc(_SHAPE, edges * _SHAPE / generation))
    recent = slice(max(seen - window, 1), seen)
    loads = np.append(0, np.convolve(counts, lags))[recent]
    shape, rate = _PRIOR_SHAPE + counts[recent].sum(), _PRIOR_RATE + loads.sum()
    means = loads * shape / rate
    # The squared coefficient of variation beyond Poisson's, by moments.
    extra = max(np.sum((counts[recent] - means) ** 2 - means) / (np.sum(means**2) + 1e-9), 0.01)
    scatter = 1 + extra * means.mean()
    reproduction = rng.gamma(shape / scatter, scatter / rate, PATHS)
    paths = np.tile(np.append(counts, np.zeros(steps))[:, None], PATHS)
    for row in range(seen, seen + steps):
        expected = reproduction * (lags[:row][::-1] @ paths[:row])
        paths[row] = rng.poisson(
            np.minimum(expected * rng.gamma(1 / extra, extra, PATHS), _MOST_CASES)
        )
    return paths[seen:]
