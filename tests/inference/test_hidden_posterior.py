"""The integrals over τ/γ and over ranges, against plain grids; and the check of fit."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import sisnet
from forward import WellMixed
from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.hidden import hidden_class_probabilities, hidden_posterior
from sisnet.inference.atlas.prior import AtlasPrior, candidates
from sisnet.inference.atlas.profiles import atlas_profiles
from sisnet.inference.fit_check import check_recorded_fit
from sisnet.inference.integration.cube import Proposals
from sisnet.inference.integration.lines import find_peaks
from sisnet.inference.integration.search import Integrand
from sisnet.inference.ranges import Ranges
from sisnet.storage.models import load_model
from sisnet.surrogate.hidden.epidemics import RecordedEpidemics
from sisnet.surrogate.hidden.rows import rows_of
from sisnet.surrogate.profile import endemic_prevalence

KNOWN_DEGREE = AtlasPrior((8, 8))


def recorded(population, **recording):
    return sisnet.simulate(
        "erdos_renyi", population=population, mean_degree=8, tau=0.35, gamma=1, initial=15,
        tmax=0.8 * np.log(population), **recording,
    ).series  # fmt: skip


def posterior(series, population, ranges, prior=KNOWN_DEGREE):
    return hidden_posterior(series, load_model("atlas"), prior, population, ranges)


def evidences(found):
    return np.bincount(found.cells.candidate, np.exp(found.cells.log_posterior), 3)


@pytest.mark.parametrize("recording", [{"tested": 60}, {"count_kind": "new"}])
def test_the_cells_agree_with_a_fine_grid(recording):
    series = recorded(300, **recording)
    found = posterior(series, 300, Ranges((1.0, 1.0)))
    options, step = found.candidates, 0.005
    chosen, low = (grid.ravel() for grid in np.meshgrid(np.arange(3), np.arange(-2, 0, step)))
    profiles = atlas_profiles(
        options.sheets,
        options.degrees,
        chosen,
        np.exp(low + step / 2),
        300,
        found.atlas.calibration,
    )
    ones = np.ones(len(low))
    epidemics = RecordedEpidemics(profiles, ones, ones, ones, 0 * ones, 300)
    likelihoods = np.exp(epidemics.filter(rows_of(series, 300, outside=False))[0])
    expected = np.bincount(chosen, likelihoods * options.mass(chosen, low, low + step)[0])
    assert evidences(found) / expected.sum() == pytest.approx(expected / expected.sum(), abs=0.005)


@pytest.mark.parametrize(
    ("population", "name", "ends", "recording"),
    [
        (500, "reporting", (0.3, 1.0), {"reporting": 0.7}),
        (20_000, "reporting", (0.5, 0.9), {"reporting": 0.7, "count_kind": "new"}),
        (500, "gamma", (0.5, 2.0), {"tested": 100}),
        (500, "specificity", (0.8, 1.0), {"specificity": 0.95}),
        (500, "outside", (0.0, 0.1), {"outside": 0.02}),
    ],
)
def test_a_range_agrees_with_a_fine_grid(population, name, ends, recording, rng):
    series, known = recorded(population, **recording), Ranges((1.0, 1.0))
    ranges = known._replace(**{name: ends})
    grid = ends[0] + (np.arange(50) + 0.5) / 50 * (ends[1] - ends[0])
    parts = np.array(
        [evidences(posterior(series, population, known._replace(**{name: (v, v)}))) for v in grid]
    )
    found, expected = posterior(series, population, ranges), parts.mean(axis=0)
    assert evidences(found) / expected.sum() == pytest.approx(expected / expected.sum(), abs=0.03)

    weights = parts.sum(axis=1) / parts.sum()
    spread, draws = (
        np.sqrt(np.cov(grid, aweights=weights, ddof=0)),
        found.class_draws(rng)[1][name],
    )
    assert (draws.mean(), draws.std()) == pytest.approx((weights @ grid, spread), abs=0.1 * spread)
    quick = hidden_class_probabilities(series, found.atlas, KNOWN_DEGREE, population, ranges)
    assert list(quick.values()) == pytest.approx(expected / expected.sum(), abs=0.03)


def test_two_wide_ranges_find_a_narrow_peak(rng):
    series = recorded(30_000, reporting=0.4)
    found = posterior(series, 30_000, Ranges((0.4, 3.0), (0.1, 1.0)), AtlasPrior())
    at_truth = posterior(series, 30_000, Ranges((1.0, 1.0), (0.4, 0.4)), AtlasPrior())
    assert found.cells.log_likelihood.max() > at_truth.cells.log_likelihood.max() - 2
    assert np.median(found.class_draws(rng)[1]["reporting"]) == pytest.approx(0.4, abs=0.04)


def test_a_start_that_looks_like_a_plateau_of_new_cases_leaves_no_cliff():
    """For four rows nearly all being infected fits far better than a few; then it cannot fit."""
    counts = np.array([14, 13, 21, 28, 45, 72, 105, 112, 132, 130, 134, 113, 98, 66, 74, 40, 52])
    rows = rows_of([CountSeries(0.0437 * np.arange(17), counts, kind="new")], 1000, outside=False)
    atlas, ratios = load_model("atlas"), np.linspace(3, 4.5, 25)
    options, ones = candidates(atlas, AtlasPrior((4, 4)), 1000), np.ones(25)
    hubs = np.full(25, 2)
    profiles = atlas_profiles(
        options.sheets, options.degrees, hubs, ratios, 1000, atlas.calibration
    )
    found = RecordedEpidemics(profiles, ones, ones, ones, 0 * ones, 1000).filter(rows)[0]
    assert np.abs(np.diff(found, 2)).max() < 2


def test_a_lines_integral_is_exact_for_a_gaussian():
    def log_likelihood(_, at, points):
        return stats.norm.logpdf(at, points[:, 0], points[:, 1])

    integrand = Integrand(log_likelihood, lambda _, low, high: high - low, None, 2)
    lines, points = np.arange(2), np.array([[-1.5, 0.004], [0.3, 0.06]])
    peaks = find_peaks(integrand.along(lines, points), np.zeros(2), np.full(2, 0.05))
    assert integrand.log_integrals(lines, peaks) == pytest.approx([0, 0], abs=0.01)


def test_the_points_in_the_cube_integrate_a_tilted_gaussian():
    centre, covariance = np.array([0.3, 0.9, 0.5]), 0.004 * (np.eye(3) + 2)
    law = stats.multivariate_normal(centre, covariance)
    _, points, log_volumes = Proposals(centre[None], np.linalg.cholesky(covariance)[None]).draw(
        np.array([3000])
    )
    assert law.pdf(points) @ np.exp(log_volumes) == pytest.approx(
        law.cdf(np.ones(3), lower_limit=np.zeros(3)), rel=0.03
    )


def test_the_endemic_level_with_infection_from_outside():
    # The root of (0.5 z + 0.1) (1 − z) = z.
    profiles = WellMixed(100, 0.5).in_sisnet().profiles
    assert endemic_prevalence(profiles, 0.1) == pytest.approx(np.sqrt(0.56) - 0.6, rel=0.01)


@pytest.mark.parametrize("rows", [15, 80])
@pytest.mark.parametrize(
    "recording",
    [{"tested": 20}, {"outside": 0.003}, {"kind": "new", "reporting": 0.2, "outside": 0.003}],
)
def test_the_check_of_fit_seldom_flags_the_true_model_at_low_counts(recording, rows, rng):
    model = WellMixed(100, 1.1, **recording)
    fits = [
        check_recorded_fit([model.simulate(8, rows, 0.2, rng)], model.in_sisnet())
        for _ in range(20)
    ]
    assert sum(not fit.ok for fit in fits) <= 1


def test_the_check_of_fit_sees_a_slow_drift_and_too_little_noise(rng):
    model = WellMixed(1000, 2, tested=30)
    series = model.simulate(500, 400, 0.01, rng)
    assert check_recorded_fit([series], model.in_sisnet()).ok
    drifting = replace(series, counts=rng.binomial(30, np.linspace(0.6, 0.35, 400)))
    assert not check_recorded_fit([drifting], model.in_sisnet()).ok
    assert check_recorded_fit(
        [replace(series, counts=np.full(400, 15))], model.in_sisnet()
    ).too_smooth
