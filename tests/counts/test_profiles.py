"""The methods whose cost does not grow with N, against the exact ones."""

import numpy as np
import pytest

from forward import WellMixed
from reference import simulated
from sisnet.counts.atlas.profile import KNOTS, endemic_prevalence
from sisnet.counts.distribution import LEVELS, Distribution
from sisnet.counts.forecast import forecast
from sisnet.counts.likelihood.exact import log_likelihood, transitions_of
from sisnet.counts.likelihood.transitions import score_roughly, score_transitions
from sisnet.counts.published.master import solve_master
from sisnet.epidemics.series import CountSeries


def well_mixed(population, pressure, extra=0.0):
    """One profile, and the same rates in full."""
    infected = np.arange(population + 1.0)
    pairs = infected * (population - infected) / population
    profiles = np.array([[np.full(KNOTS, pressure), np.full(KNOTS, extra)]], float)
    return profiles, (pressure + extra / 2) * pairs, infected + extra / 2 * pairs


@pytest.mark.parametrize("population", [200, 1000, 10_000])
@pytest.mark.parametrize("extra", [0.0, 2.0])
def test_the_hybrid_likelihood_is_near_the_exact_one(population, extra):
    data = transitions_of(simulated("regular", 3, population=population, degree=30, tau=0.1))
    profiles, births, deaths = well_mixed(population, 2.85, extra)
    exact = log_likelihood(births, deaths, data)
    assert score_transitions(profiles, population, data)[0] == pytest.approx(exact, abs=0.1)
    assert score_roughly(profiles, population, data)[0] == pytest.approx(exact, abs=0.5)


@pytest.mark.parametrize(
    ("pressure", "start"), [(0.7, 300), (1.1, 30), (1.6, 4), (3.0, 25), (3.0, 1000), (80.0, 160)]
)
def test_sample_paths_follow_the_master_equation(pressure, start, rng):
    _, births, deaths = well_mixed(1000, pressure, extra=0.5)
    leads = np.array([0.02, 0.5, 3.0, 15.0])
    series = CountSeries(np.array([-0.01, 0]), np.array([start, start]))
    posterior = WellMixed(1000, pressure).posterior(series, 0.5)
    sampled = forecast(posterior, series, leads, rng).infected
    for found, masses in zip(sampled, solve_master(births, deaths, start, leads), strict=True):
        exact = Distribution.of_masses(masses)
        counts = exact.quantiles(LEVELS)
        # 4000 paths alone leave a gap of up to 0.03, once in a thousand.
        assert np.abs(found.cdf(counts) - exact.cdf(counts)).max() < 0.04


@pytest.mark.parametrize(("pressure", "level"), [(0.9, 0), (1.25, 0.2), (4, 0.75), (500, 0.998)])
def test_the_endemic_level_of_a_well_mixed_population(pressure, level):
    assert endemic_prevalence(well_mixed(100, pressure)[0])[0] == pytest.approx(level, abs=1e-6)
