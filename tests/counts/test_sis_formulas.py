"""SIS's formulas, against values worked by hand, closed forms and exact solutions."""

import numpy as np
import pytest
from scipy.stats import binom

from models import known_posterior, model_of, values_of
from reference import one_transition, transition_matrix
from sisnet.counts.atlas.profile import (
    KNOTS,
)
from sisnet.counts.forecast import forecast
from sisnet.counts.likelihood.exact import log_likelihood, transitions_of
from sisnet.counts.likelihood.transitions import score_transitions
from sisnet.counts.published.curve import Curve
from sisnet.epidemics.series import CountSeries


def test_a_positive_a_tilts_the_curve_towards_many_infected():
    # 2 × (0, 3, 4, 3, 0)² × (3, 3.5, 4, 4.5, 5)
    assert Curve(C=2, a=0.5, p=2).rates(4) == pytest.approx([0, 63, 128, 81, 0])


def test_gaps_are_counted_in_infectious_periods():
    data = transitions_of([CountSeries(np.array([0.0, 0.3]), np.array([10, 4]))], gamma=2.5)
    found = log_likelihood(np.zeros(11), np.arange(11.0), data)
    assert found == pytest.approx(binom.logpmf(4, 10, np.exp(-2.5 * 0.3)), abs=1e-5)


def test_each_sample_path_recovers_at_its_own_gamma(rng):
    gammas, leads = np.array([0.5, 3.0]), np.array([0.2, 1.0])
    model, series = (
        model_of("sis", "well_mixed", 100),
        CountSeries(np.array([-0.1, 0]), np.full(2, 10)),
    )
    posterior = known_posterior(model, [series], values_of(model, 1e-9, gamma=gammas))
    forecasts = forecast(posterior, series, leads, rng).infected
    counts = np.arange(11)
    for lead, found in zip(leads, forecasts, strict=True):
        exact = binom.cdf(counts[:, None], 10, np.exp(-gammas * lead)).mean(axis=1)
        # 4000 paths leave a gap of up to 0.03, once in a thousand.
        assert found.cdf(counts) == pytest.approx(exact, abs=0.03)


def test_both_rows_of_a_profile_are_linear_between_knots(rng):
    size, profiles = 30, rng.uniform(0, 4, (1, 2, KNOTS))
    infected = np.arange(size + 1)
    shares = infected / size
    rate, extra = (
        np.interp(shares**0.25 - (1 - shares) ** 0.25, np.linspace(-1, 1, KNOTS), row)
        * (infected * (1 - shares))
        for row in profiles[0]
    )
    exact = transition_matrix(rate + extra / 2, infected + extra / 2, 0.2)
    for start, end in [(3, 1), (10, 14), (25, 21)]:
        found = score_transitions(profiles, size, one_transition(start, end, 0.2))[0]
        assert found == pytest.approx(np.log(exact[start, end]), abs=1e-5)
