"""The parts that `fit` adds to a model: drift, noise, a second community, a step and the hedge."""

import numpy as np
import pytest
from scipy import stats

from models import assumed, model_of, values_of
from sisnet.counts.doubts import doubting_model, excess_of_cases
from sisnet.counts.flat import flat_paths, hedge
from sisnet.counts.forecast import draw_futures
from sisnet.counts.likelihood.evidence import Response
from sisnet.counts.likelihood.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.counts.model_error import ModelError
from sisnet.counts.parameters import About, Quantiles
from sisnet.counts.processes.drift import FADING
from sisnet.counts.processes.whole_numbers import draw_like
from sisnet.counts.recording.counting import Counting
from sisnet.counts.recording.rows import BLANK, Rows
from sisnet.counts.schedule import Steps
from sisnet.epidemics.series import CountSeries

SIZE = 10**6


def mixed_sis(**told):
    model = model_of("drifting_sis", "well_mixed", SIZE, error=ModelError(), **told)
    return model, values_of(model, 2 / 1000)


def test_drift_moves_a_plateau_as_the_linear_equations_say(rng):
    """With R0 = 2 the prevalence x follows dx = −x dt + z dt / 2, and z is Ornstein–Uhlenbeck's."""
    model, values = mixed_sis(drift=0.02)
    expected = SIZE**2 * 0.02**2 / (2 * FADING) / 4 / (1 + FADING)
    series = CountSeries(np.array([0.0, 100]), np.array([SIZE // 2, BLANK]))
    trace = model.epidemics(values).filter(model.rows(series))[1][0, 1]
    assert trace[COUNT_VARIANCE] == pytest.approx(expected, rel=0.03)
    start = CountSeries(np.array([-1e-6, 0]), np.full(2, SIZE // 2))
    paths = draw_futures(model, values, start, np.arange(5.0, 101, 5), 2000, rng)[1]
    assert paths[-1].var() == pytest.approx(expected, rel=0.12)


@pytest.mark.parametrize(("drift", "seeds"), [(0.3, 4000), (0.3, 3)])
def test_drift_in_an_outbreak_has_its_stated_size_in_a_generation(drift, seeds, rng):
    model = model_of("staged_sir", "well_mixed", SIZE, latent=1.25, drift=drift)
    epidemics, series = (
        model.epidemics(values_of(model, 1e-3)),
        CountSeries(np.array([-1e-6, 0]), np.full(2, seeds)),
    )
    chosen = np.zeros(3000, int)
    start = epidemics.beliefs(model.rows(series), rng, at_end=True).at(chosen, 0)
    ends = epidemics.paths(chosen, start, np.tile([0.0, 2.0], (3000, 1)), rng)[:, 1]
    assert ends[:, model.process.size - 1].std() == pytest.approx(
        drift * (1 - FADING / 2), rel=0.05
    )


def test_a_second_community_doubles_the_plateau_after_its_delay(rng):
    series = CountSeries(np.array([0.0, 8, 40]), np.array([SIZE // 4, BLANK, BLANK]))
    for delay, last in ((20, SIZE / 2), (200, SIZE / 4)):
        model, values = mixed_sis(reach=0.5, delay=delay)
        means = model.epidemics(values).filter(model.rows(series))[1][0, 1:, COUNT_MEAN]
        assert means == pytest.approx([SIZE / 4, last], rel=0.005)
    # The growth rate is 1, so half of the others are within reach at the time 20.
    model, values = mixed_sis(reach=0.5, delay=20)
    start = CountSeries(np.array([-1e-6, 0]), np.full(2, SIZE // 4))
    paths = draw_futures(model, values, start, np.array([19.0, 22]), 20, rng)[1]
    assert paths[0].max() < 3 * SIZE / 8 < paths[1].min()


@pytest.mark.parametrize("are_new", [True, False])
def test_noisy_counts_are_drawn_as_the_filter_expects_them(are_new, rng):
    rows = Rows(
        np.zeros(1), np.ones(1), np.ones(1, int), np.full(1, 1000 if are_new else 400), are_new, 0.0
    )
    told = {"reporting": 0.6, "specificity": 1 if are_new else 0.95, "noise": 0.3}
    values = {name: np.full(40_000, value) for name, value in told.items()}
    counts = Counting().draw(values, rows, 1000, np.full((1, 40_000), 50), rng)
    own = Response(*Counting().response(values, rows, 1000).table(40_000)[0, 0])
    assert counts.mean() == pytest.approx(own.slope * 50 + own.offset, rel=0.01)
    assert counts.var() == pytest.approx(
        own.constant + own.linear * 50 + own.square * 2500, rel=0.04
    )
    assert not are_new or counts.var() == pytest.approx(50 * 0.24 + 0.09 * 30 * 40, rel=0.04)


def test_a_large_and_very_noisy_count_is_about_gamma():
    levels = np.array([0.25, 0.5, 0.9, 0.99])
    expected = stats.gamma(0.5, scale=2e6).ppf(levels)
    assert draw_like(levels, 1e6, 2e12, 1e15) == pytest.approx(expected, rel=0.02, abs=2e4)


def test_an_unstated_step_takes_its_place_among_the_stated_ones():
    values = {"ratio": 8.0, "change_1": 0.5, "step": 0.25, "step_place": [0.25, 0.75, 1.5]}
    values = dict(zip(values, np.broadcast_arrays(*values.values()), strict=True))
    breaks, ratios = Steps((5.0,), within=(0.0, 4.0, 10.0)).stretches(values)
    assert breaks.tolist() == [[2, 5], [5, 7], [5, np.inf]]
    assert ratios.tolist() == [[8, 2, 1], [8, 4, 1], [8, 4, 1]]


def test_the_priors_have_the_quantiles_that_they_state():
    levels = np.array([0.05, 0.25, 0.6, 0.9])
    assert About("a", 4, 0.15).at(levels)[0] == pytest.approx(
        stats.lognorm(0.15, scale=4).ppf(levels)
    )
    assert Quantiles("a", (0, 0.5, 1), (0.01, 1, 1)).at(levels)[0] == pytest.approx(
        [0.01**0.9, 0.1, 1, 1]
    )


def test_what_is_told_is_not_doubted_and_constant_leaves_only_the_stated_steps(rng):
    series = [CountSeries(np.arange(6.0), np.array([1, 2, 30, 40, 2, 1]), kind="new")]
    usual = doubting_model(assumed("sir", "any", 1000), series, [], constant=False)
    assert {"noise", "drift", "reach", "step", "step_place"} < {one.name for one in usual.free}
    assert 2 < np.median(usual.schedule.within) < 3
    values = usual.at(*usual.draw_prior(4000, rng))[0]
    assert np.mean(values["step_place"] < 1) == pytest.approx(0.6, abs=0.03)
    assert np.mean(usual.contacts.is_mixed(values)) == pytest.approx(0.1, abs=0.02)
    sure = doubting_model(
        assumed("sir", "any", 1000, (8, 8), reach=1), series, [3.0], constant=True
    )
    assert {one.name for one in sure.free} == {"inequality", "noise", "change_1"}
    assert sure.contacts.mixed_chance == 0
    doubted = assumed("sir", "any", 200, reporting=(0.2, 0.5), immune=(0.5, 0.6))
    assert excess_of_cases(doubted, series) == pytest.approx(76 / 0.5 / 100)


def test_the_flat_baseline_walks_by_the_past_changes(rng):
    paths = flat_paths(np.array([100.0, 103, 99]), 4, 20_000, rng)
    assert set(paths[0]) == {95, 96, 102, 103}
    assert paths.var(axis=1) == pytest.approx(12.5 * np.arange(1, 5), rel=0.04)


def test_the_hedge_moves_each_quantile_part_of_the_way_and_then_fades(rng):
    rows = Rows.of(CountSeries(np.arange(3.0), np.full(3, 15), kind="new"), 1000, outside=False)
    cases = np.tile([80, 0, 255], (70, 1))
    hedged = hedge(cases, rows, np.arange(3.0, 73), rng)
    # 1 + count is 16 for the flat forecast, and 81, 1 and 256 for the model's.
    assert hedged[0].tolist() == hedged[6].tolist() == [49, 1, 110]
    assert hedged[13, 2] == round(256 / 16**0.15 - 1) and hedged[-1].tolist() == [80, 0, 255]
