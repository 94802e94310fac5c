"""Transmission that changes, and the sampler on more parameters than the quadrature takes."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from forward import WellMixed
from models import model_of, values_of
from sisnet.counts.forecast import draw_futures
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.integration.sampler import sample
from sisnet.counts.integration.target import Target
from sisnet.counts.likelihood.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.counts.model_error import ModelError
from sisnet.counts.parameters import Parameter
from sisnet.counts.processes.interface import NEW_CASES
from sisnet.counts.recording.rows import BLANK, Rows
from sisnet.counts.schedule import Steps
from sisnet.epidemics.series import CountSeries


@pytest.mark.parametrize("disease", ["sis", "sir"])
def test_breaks_that_change_nothing_carry_the_new_cases(disease):
    series = CountSeries(np.arange(6.0), np.array([20, 45, 100, 190, 240, 200]), kind="new")
    plain = model_of(disease, "classes", 1000)
    broken = replace(plain, schedule=Steps((0.3, 2.0, 3.5, 3.7)))
    same = {one.name: 1 for one in broken.schedule.parameters}
    one, other = (
        own.epidemics(values_of(own, 0.3, candidate=3, **same)).filter(own.rows(series))[1][0, 1:]
        for own in (plain, broken)
    )
    assert other[:, COUNT_MEAN] == pytest.approx(one[:, COUNT_MEAN], rel=0.01)
    assert other[:, COUNT_VARIANCE] == pytest.approx(one[:, COUNT_VARIANCE], rel=0.03)


def test_a_step_within_a_gap_is_that_of_gillespies_method(rng):
    infected, before = WellMixed(1000, 2.5).move(np.full(4000, 100), 0.6, rng)
    infected, after = WellMixed(1000, 2.5 * 0.3).move(infected, 0.9, rng)
    model = model_of(
        "sis", "well_mixed", 1000, gamma=0.5, schedule=Steps((1.2,)), error=ModelError()
    )
    values = values_of(model, 2.5 / 999, change_1=0.3)
    rows = Rows(
        np.zeros(2), np.array([0.0, 3]), np.array([100, BLANK]), np.full(2, 1000), False, 0.0
    )
    belief = model.epidemics(values).beliefs(rows, rng).at(0, 1)
    assert belief.means == pytest.approx([infected.mean(), (before + after).mean()], rel=0.01)
    assert belief.covariances == pytest.approx(np.cov(infected, before + after), rel=0.08)
    assert belief.means[NEW_CASES] > 1.3 * before.mean()

    start = CountSeries(np.array([-1e-6, 0]), np.full(2, 100))
    paths = draw_futures(model, values, start, np.array([3.0]), 4000, rng)[1]
    assert stats.ks_2samp(paths[0], infected).statistic < 0.05


@pytest.mark.parametrize(("power", "scale"), [(0, np.positive), (-1, np.log), (-2, np.reciprocal)])
def test_a_parameter_is_uniform_on_the_scale_that_its_power_says(power, scale):
    parameter, levels = Parameter("any", 0.5, 8.0, power), np.linspace(0, 1, 2001)
    values, _ = parameter.at(parameter.place_at(levels))
    assert scale(values) == pytest.approx(np.linspace(scale(0.5), scale(8.0), 2001))
    slopes = np.gradient(levels, parameter.place_at(levels))
    density = np.exp(parameter.at(parameter.place_at(levels))[1])
    assert density[1:-1] == pytest.approx(slopes[1:-1], rel=1e-3)


@pytest.mark.study
def test_the_sampler_takes_fifteen_parameters(rng):
    """Ten steps, four ranges and τ."""
    ranges = {"gamma": (0.7, 1.4), "reporting": (0.5, 1), "specificity": (0.99, 1)}
    steps = Steps(tuple(np.arange(1.0, 11)))
    narrow = {one.name: (0.7, 1.4) for one in steps.parameters}
    model = model_of(
        "sis", "well_mixed", 5000, schedule=steps, outside=(0, 0.01), **ranges, **narrow
    )
    assert len(model.free) + 1 == 15
    truth = {**model.at(*model.draw_prior(1, rng))[0], "ratio": np.array([2.5 / 1000])}
    start, times = CountSeries(np.array([-1e-6, 0]), np.full(2, 80)), np.arange(1, 34) / 3
    series = [CountSeries(times, draw_futures(model, truth, start, times, 1, rng)[0][:, 0])]
    with pytest.raises(ValueError, match="use the sampler"):
        quadrature(model, series)

    found, again = (sample(model, series, np.random.default_rng(seed)) for seed in (1, 2))
    assert min(found.effective_size, again.effective_size) > 200
    assert found.log_evidence == pytest.approx(again.log_evidence, abs=1)
    scores = []
    for name in ["ratio", *(one.name for one in model.free)]:
        one, other = (
            np.log(own.values[name] + 1e-4 * (name == "outside")) for own in (found, again)
        )
        error = one.std() * np.sqrt(1 / found.effective_size + 1 / again.effective_size)
        scores.append((one.mean() - other.mean()) / error)
    # The truth is like a draw, so its likelihood has a uniform rank among theirs.
    (at_truth,) = Target.of(model, series).log_likelihoods(truth)
    assert 0.001 < np.mean(found.log_likelihoods < at_truth) < 0.999
    # The two runs differ by no more than their effective sizes lead one to expect.
    assert np.sqrt(np.mean(np.square(scores))) < 1.6
    assert np.log(found.values["change_5"]).std() < 0.1
