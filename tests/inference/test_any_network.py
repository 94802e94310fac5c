from functools import partial

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import kstest, norm

from reference import simulated
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.atlas.family_building import tabulate_family
from sisnet.experiment.atlas.tabulation import Runs, tabulate_sheet
from sisnet.inference.atlas.any_network import family_posterior, family_prior_draws
from sisnet.inference.atlas.family import Family
from sisnet.inference.atlas.forces import FORCES
from sisnet.inference.atlas.hidden import class_prior_draws, hidden_posterior
from sisnet.inference.atlas.members import members
from sisnet.inference.atlas.posterior import atlas_posterior
from sisnet.inference.atlas.prior import AtlasPrior
from sisnet.inference.contacts import describe_contacts
from sisnet.inference.fit_check import check_fit
from sisnet.inference.prior_overlap import mostly_prior, overlap
from sisnet.inference.ranges import Ranges
from sisnet.networks.classes import generate
from sisnet.networks.unequal import degree_sequence, top_tenth_share, wire
from sisnet.runtime.interval import Interval
from sisnet.storage.models import load_family, load_model, read_family, write_atlas
from sisnet.surrogate.hidden.epidemics import RecordedEpidemics
from sisnet.surrogate.hidden.rows import rows_of
from sisnet.surrogate.profile import KNOT_PREVALENCES

KNOWN = Ranges((1.0, 1.0))
BULK = (KNOT_PREVALENCES > 0.05) & (KNOT_PREVALENCES < 0.95)
QUICK = Runs(events_per_node=4, short_events=300, short_runs=20)


def errors(read, fresh):
    return np.abs(read / fresh - 1)[FORCES > 1.5, 0][:, BULK]


@pytest.mark.parametrize(("tail", "name", "local"), [(0, "gamma", 0.0), (2, "pareto", 0.7)])
def test_the_family_matches_a_sheet_simulated_off_its_grid(tail, name, local, rng):
    degrees = degree_sequence(600, 9, 1, name)
    fresh, _ = tabulate_sheet(partial(wire, degrees, local, rng), 600, 9, 60_000, rng, QUICK)
    sheets, cvs, top = load_family().at(
        600, np.array([9.0]), np.full((1, 7), tail), np.array([local])
    )
    assert cvs[0, 3] == pytest.approx(1, abs=0.02)
    assert top[0, 3] == pytest.approx(top_tenth_share(degrees), abs=0.01)
    assert np.median(errors(sheets[0, 3], fresh)) < 0.015
    assert np.median(errors(sheets[0, 2], fresh)) > 0.04


def test_a_class_is_read_far_beyond_its_degrees(rng):
    draw = partial(generate, "erdos_renyi", 1000, 70, rng)
    fresh, excess = tabulate_sheet(draw, 1000, 70, 20_000, rng, QUICK)
    (read,), (read_excess,) = load_model("atlas").classes["erdos_renyi"].at(1000, np.array([70.0]))
    assert np.median(errors(read, fresh)) < 0.005
    assert read_excess == pytest.approx(excess, rel=0.01)


def test_a_family_is_built_stored_and_read(tmp_path):
    sheets = tabulate_family(0.5, 20, [0, 0.6], [3], 1000, 0)
    family, path = Family.from_sheets([[sheets]]), tmp_path / "atlas.npz"
    assert family.degree_cvs[0, 0, :, :, 0] == pytest.approx(np.tile([0, 0.6], (3, 1)), abs=0.17)
    ratios = family.curves[0, 0] / sheets["curves"]
    assert ratios[..., 0, :] == pytest.approx(1, abs=2**-8)
    assert ratios[..., 1, :] == pytest.approx(1, abs=2**-3)
    write_atlas(path, load_model("atlas"), family)
    assert np.array_equal(load_family(path).curves, family.curves)
    write_atlas(path, load_model("atlas"))
    assert read_family(path) is None
    assert load_family(path) is load_family()


def test_the_prior_is_as_stated(rng):
    draws = family_prior_draws(members(load_family(), (2, 100), 10_000), Ranges((1.0, 3.0)), rng)
    assert kstest(np.log(draws["mean_degree"] / 2) / np.log(50), "uniform").statistic < 0.04
    assert kstest(draws["gamma"], "uniform", (1, 2)).statistic < 0.04
    forces = draws["tau"] * draws["mean_degree"] / draws["gamma"]
    assert kstest(np.log(forces / 4), "laplace", (0, 2)).statistic < 0.04
    assert np.mean(draws["degree_cv"] == 0) == pytest.approx(0.12, abs=0.025)
    assert np.median(draws["degree_cv"][draws["degree_cv"] > 0]) == pytest.approx(0.536, abs=0.05)
    degrees, ratios = draws["mean_degree"], draws["tau"] / draws["gamma"]
    second_moments = degrees**2 * (1 + draws["degree_cv"] ** 2)
    assert draws["r0"] == pytest.approx(
        ratios / (1 + ratios) * (second_moments - degrees) / degrees
    )


def test_the_classes_prior_draws_keep_to_the_design(rng):
    draws = class_prior_draws(load_model("atlas"), AtlasPrior(), 1000, Ranges((2.0, 2.0)), rng)
    assert np.mean((draws["r0"] > 0.9) & (draws["r0"] < 11)) > 0.97
    assert np.quantile(draws["mean_degree"], [0, 1]).tolist() == [4, 19]
    assert draws["transmission_rate"] == pytest.approx(draws["tau"] * draws["mean_degree"])


@pytest.mark.parametrize("rough", [False, True])
def test_the_evidence_and_degree_cv_agree_with_a_plain_grid(rough, rng):
    series, kin = (
        simulated("barabasi_albert", 3, population=400),
        members(load_family(), (2, 100), 400),
    )
    chosen, levels, logs = (
        one.ravel()
        for one in np.meshgrid(
            np.arange(40), (np.arange(12) + 0.5) / 12, np.arange(-0.6, 1.4, 0.05)
        )
    )
    cvs, ones = kin.degree_cv(chosen, levels), np.ones(len(logs))
    grid = RecordedEpidemics(
        kin.profiles(chosen, 4 * np.exp(logs), cvs), ones, ones, ones, 0 * ones, 400
    )
    masses = grid.filter(rows_of(series, 400, outside=False), traced=False)[0] - np.abs(logs) / 2
    found = family_posterior(series, kin, KNOWN, rough=rough)
    assert found.log_evidence == pytest.approx(logsumexp(masses) + np.log(0.05 / 4 / 480), abs=0.2)
    mean = np.exp(masses - logsumexp(masses)) @ cvs
    assert found.parameter_draws(rng)["degree_cv"].mean() == pytest.approx(mean, abs=0.06)


def test_the_classes_evidence_is_a_mean_over_them():
    series, atlas = simulated("erdos_renyi", 3, population=400), load_model("atlas")
    alone = [
        hidden_posterior(
            series, type(atlas)({name: own}, atlas.calibration), AtlasPrior(), 400, KNOWN
        )
        for name, own in atlas.classes.items()
    ]
    together = hidden_posterior(series, atlas, AtlasPrior(), 400, KNOWN).log_evidence
    assert together == pytest.approx(
        logsumexp([one.log_evidence for one in alone], b=1 / 3), abs=0.02
    )


def test_r0_is_no_surer_than_networks_of_one_class_are_alike(rng):
    series = simulated("barabasi_albert", 0, population=20_000, degree=4)
    found = atlas_posterior(
        series, load_model("atlas"), AtlasPrior((4, 4)), population=20_000, gamma=1
    )
    draws = found.class_draws(rng)[1]
    graphs = (generate("barabasi_albert", 20_000, 4, rng).degrees for _ in range(40))
    scatter = np.std([np.log(degrees @ (degrees - 1)) for degrees in graphs])
    assert scatter < np.log(draws["r0"]).std() < 2.5 * scatter
    assert np.log(draws["tau"]).std() > 0.015


def test_the_overlap_of_two_gaussians(rng):
    prior = rng.standard_normal(100_000)
    assert overlap(prior + 1, prior) == pytest.approx(2 * norm.cdf(-0.5), abs=0.01)
    assert overlap(np.full(9, 8.0), np.full(9, 8.0)) == 1


def test_tau_is_marked_only_where_its_spread_is_the_degrees(rng):
    def draws(degree_spread, rate_spread):
        degrees, rates = rng.lognormal(0, [[degree_spread], [rate_spread]], (2, 2000))
        return {"mean_degree": degrees, "tau": rates / degrees, "transmission_rate": rates}

    assert mostly_prior(draws(0.4, 0.1), draws(0.4, 3)) == ("mean_degree", "tau")
    assert mostly_prior(draws(0.02, 0.1), draws(0.02, 3)) == ("mean_degree",)
    assert mostly_prior(draws(0.1, 0.1), draws(0.4, 3)) == ()


def test_the_sentence_spans_the_interval():
    said = describe_contacts(Interval(0.4, 0.1, 0.7), Interval(0.18, 0.12, 0.25))
    assert "nearly equal to unequal" in said
    assert "about 18% of all contacts (12% to 25%)" in said


def test_between_two_levels_a_profile_is_linear_in_the_square_of_degree_cv():
    kin, first = members(load_family(), (16, 16), 10_000), np.zeros(3, int)
    below, above = kin.degree_cvs[0, 3:5]
    cvs = np.array([below, np.sqrt(0.75 * below**2 + 0.25 * above**2), above])
    low, between, high = kin.profiles(first, np.full(3, 3.0), cvs)[:, 0]
    assert between == pytest.approx(0.75 * low + 0.25 * high)
    assert high[15] > 1.2 * low[15]


def test_the_scatter_of_hubs_grows_only_beyond_the_calibration():
    atlas = load_model("atlas")
    assert atlas.calibration_in(100_000) == atlas.calibration
    assert atlas.calibration_in(900_000) == (3 * atlas.calibration[0], atlas.calibration[1])


def test_a_plateau_of_a_million_with_its_true_noise_is_not_too_smooth(rng):
    counts = rng.normal(600_000, np.sqrt(400_000), 21).round()
    series = [CountSeries(np.arange(21.0), counts.astype(np.int64))]
    found = atlas_posterior(series, load_model("atlas"), AtlasPrior(), population=10**6, gamma=1)
    assert check_fit(series, found.most_likely()).ok
