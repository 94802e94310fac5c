"""Whether an epidemic on these networks looks like the data.

At the best point, each count's standard score given those before should be a standard Gaussian, so
their squares should sum to a χ². A slow departure hides among many close counts, so in a long
series their sums are tested too.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sisnet.counts.likelihood.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.counts.model_error import ModelError
from sisnet.counts.parameters import Values, take
from sisnet.counts.posterior import Posterior
from sisnet.counts.recording.rows import BLANK
from sisnet.runtime.arrays import Floats

MISFIT_LEVEL = 0.01
_MOST_SUMS = 20
# The scores are only roughly Gaussian, so a long series is not held to more than this many.
_MOST_FREEDOM = 100
_SMALL_MEAN = 30
# Too little noise counts as a misfit only when it is far too little.
_QUIET_VARIANCE, _QUIET_LEVEL = 0.2, 1e-3


@dataclass(frozen=True)
class Fit:
    """`ok` is false where `p_value` is under 0.01, and `too_smooth` tells on which side.

    `at_edge` is true where the posterior sits at the edge of the prior or of the atlas.
    """

    p_value: float
    ok: bool
    too_smooth: bool = False
    at_edge: bool = False


def check_fit(posterior: Posterior, draws: int = 0) -> Fit:
    """With `draws`, the p-value is the mean over so many (Gelman, Meng and Stern 1996).

    That is for models whose noise is estimated, where no count of fitted parameters is right.
    """
    from scipy.special import chdtr

    best, fitted = posterior.best(), posterior.parameters_fitted()
    tables = _forecasts(posterior.model, best, posterior)
    if not len(tables[0]):
        return Fit(1.0, True)
    # The model's own error is no noise, and in a large population it is most of the variance.
    by_chance = _forecasts(replace(posterior.model, error=ModelError()), best, posterior)[0]
    by_chance[:, 1] = tables[0][:, 1]
    # A count that can hardly vary is no sign of too little noise.
    lively = _scores(*by_chance[by_chance[:, 2] > 1].T)
    if len(lively) >= fitted + 1:
        freedom, total = _chi_square(lively, fitted)
        quiet = float(chdtr(freedom, total))
        if total < _QUIET_VARIANCE * freedom and quiet < _QUIET_LEVEL:
            return Fit(quiet, False, too_smooth=True)
    if draws:
        values = posterior.draw(draws, np.random.default_rng(0))
        each = (
            _forecasts(posterior.model, take(values, one), posterior)
            for one in np.arange(draws)[:, None]
        )
        p_value = float(np.mean([_p_value(own, 0) for own in each]))
    else:
        p_value = _p_value(tables, fitted)
    return Fit(p_value, p_value >= MISFIT_LEVEL)


def _p_value(tables: list[Floats], fitted: float) -> float:
    from scipy.special import chdtrc

    least = min(float(chdtrc(*_chi_square(_scores(*table.T), fitted))) for table in tables)
    return min(1.0, len(tables) * least)


def _forecasts(model: Any, values: Values, posterior: Posterior) -> list[Floats]:
    """Rows of a count, its mean and variance, and its bound: summed in blocks, and then singly."""
    epidemics, fine, coarse = model.epidemics(values), [], []
    for rows in map(model.rows, posterior.series):
        trace, most = epidemics.filter(rows)[1][0], np.where(rows.are_new, np.inf, rows.tested)
        table = np.column_stack([rows.counts, trace[:, [COUNT_MEAN, COUNT_VARIANCE]], most])
        # The first count only tells where the series starts.
        fine.append(table[rows.counts != BLANK][1:])
        blocks = np.array_split(fine[-1], np.clip(len(fine[-1]), 1, _MOST_SUMS))
        coarse += [block.sum(axis=0) for block in blocks if len(block)]
    tables = [np.reshape(coarse, (-1, 4)), np.concatenate(fine)]
    return tables[: 1 + (len(tables[1]) > len(coarse))]


def _scores(counts: Floats, means: Floats, variances: Floats, most: Floats) -> Floats:
    """Small counts have a long upper tail, so there the score is a negative binomial's mid-p.

    Near its bound, the same holds for what a count falls short by.
    """
    from scipy.special import betainc, ndtri

    counts, means = np.where(2 * means > most, [most - counts, most - means], [counts, means])
    means = np.maximum(means, 1e-9)
    scores = (counts - means) / np.sqrt(np.maximum(variances, 1e-9))
    extra = np.maximum(variances / means - 1, 1e-6)
    tails = [betainc(np.maximum(counts, 1) + n, means / extra, extra / (1 + extra)) for n in (0, 1)]
    tamed = np.minimum(scores, np.abs(ndtri(np.mean(tails, axis=0))))
    return np.where((means < _SMALL_MEAN) & (scores > 1), np.maximum(tamed, 1), scores)


def _chi_square(scores: Floats, fitted: float) -> tuple[float, float]:
    """The degrees of freedom and the statistic. Counts that no fit can meet keep one degree."""
    left = max(len(scores) - fitted, 1)
    freedom = min(left, _MOST_FREEDOM)
    return freedom, float(scores @ scores) * freedom / left
