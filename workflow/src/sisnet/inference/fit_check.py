"""Whether an epidemic on these networks looks like the data.

Under the best-fitting rates, each count's standard score given the one before should be a standard
Gaussian, so their squares should sum to a χ². A slow departure hides among many close counts, so
a long series is also tested with most of its counts left out.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.posterior import RateDraws
from sisnet.inference.recorded import trace_of
from sisnet.runtime.arrays import Floats
from sisnet.surrogate.hidden.epidemics import Epidemics
from sisnet.surrogate.hidden.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.surrogate.hidden.rows import BLANK
from sisnet.surrogate.hybrid import score_transitions
from sisnet.surrogate.profile import EXTRA_VARIANCE
from sisnet.surrogate.transitions import transitions_of

MISFIT_LEVEL = 0.01
_COARSE_COUNTS = 21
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


def check_fit(series: Sequence[CountSeries], best: RateDraws) -> Fit:
    coarse = [one.thinned(_COARSE_COUNTS) for one in series]
    is_long = any(len(one.counts) > _COARSE_COUNTS for one in series)
    tests = [_scores(version, best) for version in ([coarse, series] if is_long else [coarse])]
    # The atlas's own error is no noise, and in a large population it is most of the variance.
    by_chance = best.profiles.copy()
    by_chance[:, EXTRA_VARIANCE] = 0.0
    return _judge(tests, _scores(coarse, best._replace(profiles=by_chance)))


def check_recorded_fit(series: Sequence[CountSeries], best: Epidemics) -> Fit:
    """Each count is held against the filter's forecast of it; in a long series, their sums too."""
    fine, coarse = [], []
    for one in series:
        rows, (trace,) = trace_of(best, one)
        # The first count only tells where the series starts.
        seen = np.flatnonzero(rows.counts != BLANK)[1:]
        table = np.column_stack([rows.counts, trace[:, [COUNT_MEAN, COUNT_VARIANCE]]])[seen]
        blocks = np.array_split(table, np.clip(len(table), 1, _COARSE_COUNTS - 1))
        fine += list(table)
        coarse += [block.sum(axis=0) for block in blocks if len(block)]
    tables = [np.reshape(one, (-1, 3)) for one in (coarse, fine)[: 1 + (len(fine) > len(coarse))]]
    tests = [_count_scores(*table.T) for table in tables]
    # A count that can hardly vary is no sign of too little noise.
    return _judge(tests, tests[0][tables[0][:, 2] > 1])


def _judge(tests: Sequence[Floats], lively: Floats) -> Fit:
    """From the standard scores of each test, and those that would show too little noise."""
    from scipy.special import chdtr, chdtrc

    if len(tests[0]) < 2:
        return Fit(1.0, True)
    p_value = min(1.0, len(tests) * min(float(chdtrc(*_chi_square(one))) for one in tests))
    if len(lively) > 1:
        freedom, total = _chi_square(lively)
        quiet = float(chdtr(freedom, total))
        if total < _QUIET_VARIANCE * freedom and quiet < _QUIET_LEVEL:
            return Fit(quiet, False, too_smooth=True)
    return Fit(p_value, p_value >= MISFIT_LEVEL)


def _count_scores(counts: Floats, means: Floats, variances: Floats) -> Floats:
    """Small counts have a long upper tail, so there the score is a negative binomial's mid-p."""
    from scipy.special import betainc, ndtri

    means = np.maximum(means, 1e-9)
    scores = (counts - means) / np.sqrt(np.maximum(variances, 1e-9))
    extra = np.maximum(variances / means - 1, 1e-6)
    tails = [betainc(np.maximum(counts, 1) + n, means / extra, extra / (1 + extra)) for n in (0, 1)]
    tamed = np.minimum(scores, np.abs(ndtri(np.mean(tails, axis=0))))
    return np.where((means < _SMALL_MEAN) & (scores > 1), np.maximum(tamed, 1), scores)


def _scores(series: Sequence[CountSeries], best: RateDraws) -> Floats:
    data = transitions_of(series).in_infectious_periods(best.gammas[0])
    return score_transitions(best.profiles, best.population, data)[1][0]


def _chi_square(scores: Floats) -> tuple[float, float]:
    """The degrees of freedom, one being spent on τ, and the statistic."""
    freedom = min(len(scores) - 1, _MOST_FREEDOM)
    return freedom, float(scores @ scores) * freedom / (len(scores) - 1)
