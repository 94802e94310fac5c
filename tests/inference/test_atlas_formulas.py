"""The atlas's formulas in docs/models.md, on cases small enough to work out another way."""

import numpy as np
import pytest

from reference import transition_matrix
from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.cells import Cells
from sisnet.inference.atlas.forces import FORCES
from sisnet.inference.atlas.posterior import AtlasPosterior, atlas_posterior
from sisnet.inference.atlas.prior import AtlasPrior, candidates
from sisnet.inference.atlas.profiles import atlas_profiles
from sisnet.inference.atlas.sheets import AtlasClass, Calibration
from sisnet.storage.models import load_model
from sisnet.surrogate.profile import KNOT_PREVALENCES, KNOTS, knot_position


@pytest.fixture(scope="module")
def atlas():
    return load_model("atlas")


def profile_of(mean, variance, *, degree, ratio, calibration):
    """The profile among 1000 nodes, from a sheet that is the same at every knot."""
    sheets = np.empty((1, len(FORCES), 2, KNOTS))
    sheets[0, :, 0], sheets[0, :, 1] = np.reshape(mean, (-1, 1)), variance
    return atlas_profiles(
        sheets, np.array([degree]), np.array([0]), np.array([ratio]), 1000, calibration
    )[0]


@pytest.mark.parametrize(
    ("counts", "given_survival"),
    [([2, 3, 1, 4], True), ([30, 24, 27, 20], False), ([4, 6, 2, 0], False)],
)
def test_a_small_start_that_lasts_is_conditioned_on_survival(atlas, counts, given_survival):
    size, gamma, gap, counts = 50, 2.0, 0.4, np.array(counts)
    series = CountSeries(1 + gap * np.arange(4), counts)
    posterior = atlas_posterior([series], atlas, AtlasPrior(), population=size, gamma=gamma)
    cells = posterior.cells.take(np.argsort(-posterior.weights)[:60:10])
    infected = np.arange(size + 1)
    pairs, positions = infected * (size - infected) / size, knot_position(infected / size)
    for profile, found in zip(posterior.profiles(cells), cells.log_likelihood, strict=True):
        rate, extra = (pairs * np.interp(positions, np.arange(KNOTS), row) for row in profile)
        step = transition_matrix(rate + extra / 2, infected + extra / 2, gamma * gap)
        expected = step[counts[:-1], counts[1:]].prod()
        if given_survival:
            survival = 1 - np.linalg.matrix_power(step, 3)[counts[0], 0]
            assert 0.05 < survival < 0.9
            expected /= survival
        assert found == pytest.approx(np.log(expected), abs=1e-4)


@pytest.mark.parametrize(("variance", "scatter"), [(5.0, 1.55), (1.0, 0.0)])
def test_the_extra_variance_is_the_links_scatter_plus_the_atlas_error(variance, scatter):
    # f = 4, P = 3 and ℓ = ¼, so the scatter is max(0.4 × 4 × v / 4 − 0.15 × 3, 0).
    pressure, extra = profile_of(
        0.75, variance, degree=10.0, ratio=0.4, calibration=Calibration(0.7, 0.02)
    )
    pairs = 1000 * KNOT_PREVALENCES * (1 - KNOT_PREVALENCES)
    assert pressure == pytest.approx(3)
    assert extra == pytest.approx(0.7 * scatter + 0.06**2 * pairs / 4)


@pytest.mark.parametrize("force", [0.05, 0.7, 4.0, 30.0, 1000.0])
def test_a_sheet_is_cubic_between_its_forces_and_beyond(force):
    def links(force):
        level = force / (force + 3)
        return 1 - level + 2 * level**2 - 1.5 * level**3

    pressure, _ = profile_of(
        links(FORCES), 1.0, degree=10.0, ratio=force / 10, calibration=Calibration(0.5, 0.01)
    )
    assert pressure == pytest.approx(force * links(force))


def test_sheets_are_linear_in_the_inverse_root_of_the_population():
    def links(population, degree):
        return (1 - 2 / np.sqrt(population)) * (1 - 1 / degree + 3 / degree**2)

    populations, degrees = np.array([100, 2500]), np.array([4.0, 8.0, 16.0])
    curves = links(populations[:, None], degrees)[..., None, None, None] * np.ones((1, 2, KNOTS))
    excess = np.outer(np.log(populations), degrees)
    read, read_excess = AtlasClass(populations, degrees, curves, excess).at(400, np.array([5.0]))
    assert read == pytest.approx(links(400, 5))
    assert read_excess == pytest.approx(5 * np.log(400))


def test_the_prior_is_a_hundred_times_denser_where_r0_is_in_range(atlas):
    options = candidates(atlas, AtlasPrior(r0=(1.5, 4)), 1000)
    log_ratios, width = np.linspace(-4, 4, 40), 1e-7
    for candidate, excess in enumerate(options.excess_degrees):
        r0 = excess / (1 + np.exp(-log_ratios))
        density = np.exp(-np.abs(log_ratios)) / 2 * np.where((r0 > 1.5) & (r0 < 4), 1, 0.01)
        mass = options.mass(np.full(40, candidate), log_ratios, log_ratios + width)[0]
        assert mass / width == pytest.approx(options.weights[candidate] * density, rel=1e-4)


def test_parameters_are_drawn_in_the_users_time_unit(atlas, rng):
    options = candidates(atlas, AtlasPrior(mean_degree=(9, 9)), 1000)
    regular = np.flatnonzero(options.classes == options.names.index("regular"))
    zero = np.zeros(1)
    point = Cells(regular, np.log([0.25]), zero, np.array([3.0]), zero, zero, zero)
    draws = AtlasPosterior(atlas, options, 1000, point).class_draws(rng)[1]
    errors = np.log(draws["tau"] / 0.75)
    assert (errors.mean(), errors.std()) == pytest.approx((0, 0.015), abs=0.001)
    assert draws["r0"] == pytest.approx(draws["tau"] / (3 + draws["tau"]) * 8, rel=1e-3)
