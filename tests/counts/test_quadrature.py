"""The integrals over τ/γ and over ranges, against plain grids."""

import numpy as np
import pytest
from scipy import stats

import sisnet
from forward import WellMixed
from models import evidences, model_of, values_of
from sisnet.counts.integration.cube import Proposals
from sisnet.counts.integration.lines import find_peaks
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.integration.target import Target
from sisnet.epidemics.series import CountSeries


def recorded(population, **recording):
    return sisnet.simulate(
        "erdos_renyi", population=population, mean_degree=8, tau=0.35, gamma=1, initial=15,
        tmax=0.8 * np.log(population), **recording,
    ).series  # fmt: skip


def posterior(series, population, degrees=(8, 8), *, rough=False, **told):
    return quadrature(model_of("sis", "classes", population, degrees, **told), series, rough=rough)


@pytest.mark.parametrize("recording", [{"tested": 60}, {"count_kind": "new"}])
def test_the_cells_agree_with_a_fine_grid(recording):
    series = recorded(300, **recording)
    found, step = posterior(series, 300), 0.005
    chosen, low = (grid.ravel() for grid in np.meshgrid(np.arange(3), np.arange(-2, 0, step)))
    values = values_of(found.model, np.exp(low + step / 2), candidate=chosen)
    likelihoods = np.exp(Target.of(found.model, series).log_likelihoods(values))
    expected = np.bincount(
        chosen, likelihoods * found.model.contacts.mass(values, low, low + step) / 3
    )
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
    series, ranges = recorded(population, **recording), {name: ends}
    grid = ends[0] + (np.arange(50) + 0.5) / 50 * (ends[1] - ends[0])
    parts = np.array([evidences(posterior(series, population, **{name: v})) for v in grid])
    found, expected = posterior(series, population, **ranges), parts.mean(axis=0)
    assert evidences(found) / expected.sum() == pytest.approx(expected / expected.sum(), abs=0.03)

    weights = parts.sum(axis=1) / parts.sum()
    spread, draws = (
        np.sqrt(np.cov(grid, aweights=weights, ddof=0)),
        found.report(rng)[1][name],
    )
    assert (draws.mean(), draws.std()) == pytest.approx((weights @ grid, spread), abs=0.1 * spread)
    quick = posterior(series, population, rough=True, **ranges).class_probabilities()
    assert list(quick.values()) == pytest.approx(expected / expected.sum(), abs=0.03)


@pytest.mark.parametrize("population", [300, 30_000])
@pytest.mark.parametrize("network_class", ["regular", "barabasi_albert"])
def test_a_second_opinion_that_starts_from_the_first_finds_the_whole_posterior(
    network_class, population
):
    """A fifth of the infected is missed, so the first fit is a poor one."""
    series = sisnet.simulate(
        network_class, population=population, mean_degree=8, tau=0.35, gamma=1, initial=15,
        tmax=0.8 * np.log(population), reporting=0.8,
    ).series  # fmt: skip
    first = posterior(series, population, None)
    for kind, told in (("any", {}), ("classes", {"reporting": (0.7, 1.0)})):
        model = model_of("sis", kind, population, **told)
        quick, whole = quadrature(model, series, rough=True, near=first), quadrature(model, series)
        assert quick.log_evidence == pytest.approx(whole.log_evidence, abs=0.25)
        assert quick.class_probabilities() == pytest.approx(whole.class_probabilities(), abs=0.03)


def test_two_wide_ranges_find_a_narrow_peak(rng):
    series = recorded(30_000, reporting=0.4)
    found = posterior(series, 30_000, None, gamma=(0.4, 3.0), reporting=(0.1, 1.0))
    at_truth = posterior(series, 30_000, None, reporting=0.4)
    assert found.log_likelihoods.max() > at_truth.log_likelihoods.max() - 2
    assert np.median(found.report(rng)[1]["reporting"]) == pytest.approx(0.4, abs=0.04)


def test_a_start_that_looks_like_a_plateau_of_new_cases_leaves_no_cliff():
    """For four rows nearly all being infected fits far better than a few; then it cannot fit."""
    counts = np.array([14, 13, 21, 28, 45, 72, 105, 112, 132, 130, 134, 113, 98, 66, 74, 40, 52])
    series, model = (
        CountSeries(0.0437 * np.arange(17), counts, kind="new"),
        model_of("sis", "classes", 1000, (4, 4)),
    )
    found = Target.of(model, [series]).log_likelihoods(
        values_of(model, np.linspace(3, 4.5, 25), candidate=2)
    )
    assert np.abs(np.diff(found, 2)).max() < 2


def test_a_lines_integral_is_exact_for_a_gaussian():
    laws = np.array([[-1.5, 0.004], [0.3, 0.06]])
    peaks = find_peaks(
        lambda lines, at: stats.norm.logpdf(at, *laws[lines].T), np.zeros(2), np.full(2, 0.05)
    )
    assert peaks.heights + np.log(np.sqrt(2 * np.pi) * peaks.deviations) == pytest.approx(
        [0, 0], abs=0.01
    )


def test_the_points_in_the_cube_integrate_a_tilted_gaussian():
    centre, covariance = np.array([0.3, 0.9, 0.5]), 0.004 * (np.eye(3) + 2)
    law = stats.multivariate_normal(centre, covariance)
    _, points, log_volumes = Proposals(centre[None], np.linalg.cholesky(covariance)[None]).draw(
        np.array([3000])
    )
    assert law.pdf(points) @ np.exp(log_volumes) == pytest.approx(
        law.cdf(np.ones(3), lower_limit=np.zeros(3)), rel=0.03
    )


@pytest.mark.parametrize("gamma", [1.0, 0.25])
def test_the_endemic_level_with_infection_from_outside(gamma, rng):
    # The root of (0.5 z + 0.1) (1 − z) = z.
    model, values = WellMixed(100, 0.5, outside=0.1).in_sisnet(gamma=gamma)
    level = model.report(values, [], rng)["endemic_level"]
    assert level == pytest.approx(100 * (np.sqrt(0.56) - 0.6), rel=0.01)
