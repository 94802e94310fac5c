"""The filter, its parts and its sample paths, against exact calculations."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import solve_ivp

from forward import WellMixed
from reference import transition_matrix
from sisnet.counts.forecast import forecast
from sisnet.counts.integration.target import Target
from sisnet.counts.likelihood.evidence import NO_BOUND, count_likelihood, evidence, expected_count
from sisnet.counts.processes.interface import INFECTED
from sisnet.counts.processes.sis.dynamics import Sis, _rates_round
from sisnet.counts.processes.whole_numbers import draw_counts
from sisnet.counts.recording.counting import Counting
from sisnet.counts.recording.rows import BLANK, Rows, first_counts
from sisnet.epidemics.series import CountSeries

RECORDINGS = {
    "sample": {"tested": 20},
    "half counted": {"reporting": 0.5},
    "nearly all counted": {"reporting": 0.95},
    "false positives": {"tested": 30, "reporting": 0.8, "specificity": 0.95},
    "outside": {"outside": 0.01},
    "new cases": {"kind": "new"},
    "new cases, outside": {"kind": "new", "reporting": 0.5, "outside": 0.01},
}


def filtered(model, series):
    """The log-likelihood, and the last number infected's mean over the belief's parts."""
    rows, many = model.rows(series), model.epidemics(copies=400)
    means = many.beliefs(rows, np.random.default_rng(0), at_end=True).means[:, 0, INFECTED]
    return many.filter(rows, traced=False)[0][0], means.mean()


@pytest.mark.parametrize("recording", RECORDINGS)
def test_the_filter_agrees_with_the_forward_algorithm(recording, rng):
    """Twelve rows at N = 60: dying out, lingering, rising from 3, and on the plateau."""
    errors, zeros = [], 0
    for pressure, start in [(0.8, 3), (1.2, 3), (2.5, 3), (4, 45)] * 2:
        model = WellMixed(60, pressure, **RECORDINGS[recording])
        series = model.simulate(start, 12, 0.5, rng)
        errors.append(np.subtract(filtered(model, series), model.forward(series)))
        zeros += np.sum(series.counts == 0)
    assert zeros > 0
    assert np.all(np.mean(np.abs(errors), axis=0) < [0.3, 0.5])
    assert np.all(np.max(np.abs(errors), axis=0) < [1.0, 2.0])


@pytest.mark.parametrize("recording", [{"tested": 200}, {"kind": "new", "reporting": 0.5}])
def test_the_filter_agrees_with_particles_in_a_large_population(recording, rng):
    """The particles' own error in the log-likelihood is about 0.1."""
    model = WellMixed(1000, 2.5, **recording)
    series = model.simulate(15, 12, 0.3, rng)
    total, infected = model.by_particles(series, 10_000, rng)
    assert filtered(model, series) == (
        pytest.approx(total, abs=0.4),
        pytest.approx(infected, rel=0.01),
    )


def test_new_cases_in_a_large_population_have_the_moments_of_the_linear_noise_equations():
    size, pressure, outside, extra, gap = 100_000, 3.0, 0.05, 1.5, 0.7

    def change(_, state):
        infected, _, variance, covariance, _ = state
        births = (pressure * infected / size + outside) * (size - infected)
        rise = pressure * (1 - 2 * infected / size) - outside
        noise = births + extra * infected * (1 - infected / size)
        return [
            births - infected,
            births,
            2 * (rise - 1) * variance + noise + infected,
            (rise - 1) * covariance + rise * variance + noise,
            2 * rise * covariance + noise,
        ]

    mean, cases, variance, covariance, cases_variance = solve_ivp(
        change, (0, gap), [10_000, 0, 0, 0, 0], rtol=1e-9
    ).y[:, -1]
    # An exact count pins the start, and a blank row follows it.
    times, counts = np.array([0, gap]), np.array([10_000, BLANK])
    rows = Rows(0 * times, times, counts, np.full(2, size), False, 0.0)
    epidemics = WellMixed(size, pressure, outside=outside).epidemics(extra)
    found = epidemics.beliefs(rows, np.random.default_rng(0)).at(0, 1)
    assert found.means == pytest.approx([mean, cases], rel=0.003)
    expected = np.array([[variance, covariance], [covariance, cases_variance]])
    assert found.covariances == pytest.approx(expected, rel=0.02)


def test_the_rates_of_a_skewed_belief_are_the_exact_averages():
    model, belief = WellMixed(80, 3, outside=0.1), stats.betabinom(80, 0.4, 5)
    masses, apart = belief.pmf(np.arange(81)), np.arange(81) - belief.mean()
    sis = Sis(model.epidemics().batch.rates.profiles[0, 0], 80, 0.1)
    expected = masses @ model.births, masses @ (apart * model.births) / belief.var(), 0
    assert _rates_round.py_func(sis, belief.mean(), belief.var()) == pytest.approx(expected)


def response(population, tested, reporting, specificity):
    rows = Rows(None, None, None, np.array([tested]), False, 0.0)
    values = {"reporting": reporting, "specificity": specificity, "noise": np.zeros(1)}
    return Counting().response(values, rows, population).table(1)[0, 0]


@pytest.mark.parametrize(("count", "specificity"), [(0, 1.0), (7, 1.0), (0, 0.8)])
def test_an_update_is_bayes_rule_where_the_sample_is_conjugate(count, specificity):
    belief, infected = stats.betabinom(40, 0.5, 8), np.arange(41)
    after = belief.pmf(infected) * WellMixed(40, 1, tested=15, specificity=specificity).chance_of(
        count
    )
    after /= after.sum()
    mean, variance = belief.mean(), belief.var()
    *_, pull, precision, factor = evidence.py_func(
        response(40, 15, 1.0, specificity), count, 15, mean, variance
    )
    found = mean + pull * variance, factor * (variance - precision * variance**2)
    assert found == pytest.approx((after @ infected, after @ (infected - after @ infected) ** 2))


def test_a_counts_moments_are_those_of_the_enumerated_test():
    model = WellMixed(30, 1, tested=12, reporting=0.8, specificity=0.9)
    prior = stats.betabinom(30, 2, 5)
    masses = np.array([model.chance_of(count) @ prior.pmf(np.arange(31)) for count in range(13)])
    mean = masses @ np.arange(13)
    found = expected_count.py_func(response(30, 12, 0.8, 0.9), prior.mean(), prior.var())
    assert found == pytest.approx((mean, masses @ (np.arange(13) - mean) ** 2))


@pytest.mark.parametrize(
    ("most", "law", "tolerance"),
    [
        (20, stats.betabinom(20, 0.7, 9), 1e-9),
        (NO_BOUND, stats.nbinom(1.5, 0.3), 1e-9),
        (20, stats.binom(20, 0.2), 0.02),
        (NO_BOUND, stats.poisson(3), 0.02),
        (10, stats.hypergeom(20, 7, 10), 0.25),
    ],
)
def test_a_counts_likelihood_is_that_of_the_law_with_its_moments(most, law, tolerance):
    counts = np.arange(law.ppf(0.02), law.ppf(0.98) + 1).astype(int)
    found = [count_likelihood.py_func(count, most, law.mean(), law.var())[0] for count in counts]
    assert found == pytest.approx(law.logpmf(counts), abs=tolerance)


@pytest.mark.parametrize("population", [50, 1000, 1_000_000])
def test_the_first_count_is_uniform_in_its_logarithm(population):
    mass, mean, _ = first_counts(population)[1:].T
    assert mass.sum() == pytest.approx(1)
    assert mass @ mean == pytest.approx(population / np.log(2 * population), rel=0.01)


def test_rows_of_new_and_cumulative_cases():
    times = np.array([1.0, 3, 4, 8, 9])
    new = CountSeries(times, np.array([2, 0, 5, 6, 1]), kind="new", blank_times=np.array([6.0]))
    total = CountSeries(times, np.array([7, 7, 9, 12, 12]), kind="cumulative")
    of_new, of_total = (Rows.of(one, 100, outside=False) for one in (new, total))
    assert (of_new.counts.tolist(), of_total.counts.tolist()) == ([2, 0, 5, BLANK, 6, 1], [2, 3, 0])
    assert (of_new.gaps.tolist(), of_total.gaps.tolist()) == ([2, 2, 1, 2, 2, 1], [1, 4, 1])
    assert (of_new.lasted, of_total.lasted) == (10, 0)
    assert of_new.are_new and of_total.are_new
    assert Rows.of(total, 100, outside=True).counts.tolist() == [0, 2, 3, 0]


def test_a_blank_row_of_new_cases_is_summed_over():
    model = WellMixed(200, 2, kind="new", reporting=0.5)
    times, counts = np.arange(5) / 2, np.array([6, 9, 0, 17, 22])
    options = [np.where(times == 1, count, counts) for count in range(60)]
    each = [filtered(model, CountSeries(times, one, kind="new"))[0] for one in options]
    kept = times != 1
    blank = CountSeries(times[kept], counts[kept], kind="new", blank_times=np.array([1.0]))
    assert filtered(model, blank)[0] == pytest.approx(np.logaddexp.reduce(each), abs=0.05)


def test_independent_series_multiply(rng):
    model = WellMixed(300, 2, tested=50)
    both = [model.simulate(start, 8, 0.5, rng) for start in (10, 150)]
    own, values = model.in_sisnet()
    (total,) = Target.of(own, both).log_likelihoods(values)
    assert total == pytest.approx(sum(filtered(model, one)[0] for one in both))


@given(
    st.sampled_from([50, 1000, 1_000_000]),
    st.lists(st.sampled_from([0, 0.001, 0.4, 1]), min_size=2, max_size=6),
    st.floats(-3, 2),
    st.floats(-3, 4),
    st.sampled_from(list(RECORDINGS.values())),
)
def test_any_counts_have_a_finite_likelihood(population, shares, gap, pressure, recording):
    model = WellMixed(50, 10**pressure, **recording)
    tested = model.tested and np.full(len(shares), model.tested)
    counts = np.multiply(shares, model.tested or population).astype(int)
    series = CountSeries(10**gap * np.arange(len(counts)), counts, kind=model.kind, tested=tested)
    rows, epidemics = (
        Rows.of(series, population, outside=model.outside > 0),
        model.epidemics(population=population),
    )
    total, trace = epidemics.filter(rows)
    infected = epidemics.beliefs(rows, np.random.default_rng(0)).means[..., INFECTED]
    assert np.isfinite(total).all() and np.isfinite(trace).all()
    assert np.all((infected >= 0) & (infected <= population + 1e-6))


def drawn_counts(mean, variance, most, count, rng):
    cases = np.column_stack(np.broadcast_arrays(rng.random(count), mean, variance, most))
    return draw_counts(cases).astype(int)


@pytest.mark.parametrize(
    ("mean", "variance"), [(0, 0), (17, 0), (100, 0), (0.2, 0.9), (99.8, 0.9), (40, 6), (40, 300)]
)
def test_drawn_counts_have_the_moments_asked_for(mean, variance, rng):
    drawn = drawn_counts(mean, variance, 100, 40_000, rng)
    assert drawn.mean() == pytest.approx(mean, rel=0.01, abs=0.015)
    assert drawn.var() == pytest.approx(variance, rel=0.15)


@pytest.mark.parametrize("start", [0, 6, 60])
def test_paths_with_infection_from_outside_follow_the_master_equation(start, rng):
    model = WellMixed(200, 1.2, outside=0.03)
    series = CountSeries(np.array([0.0, 1]), np.array([5, start]))
    # Time in halves of an infectious period.
    halved = model.posterior(series, gamma=0.5)
    (ahead,) = forecast(halved, series, np.array([5.0]), rng).recorded
    exact = np.cumsum(transition_matrix(model.births, model.deaths, 2)[start])
    assert ahead.cdf(np.arange(201)) == pytest.approx(exact, abs=0.03)


@pytest.mark.parametrize("start", [8, 150])
def test_forecast_new_and_cumulative_cases_follow_gillespies(start, rng):
    model = WellMixed(400, 2, kind="new", reporting=0.6)
    series = model.simulate(start, 4, 0.5, rng)
    times = series.times[-1] + np.array([0.5, 1])
    futures = forecast(model.posterior(series), series, times, rng)

    means, covariances = model.epidemics(copies=4000).beliefs(model.rows(series), rng, at_end=True)
    starts = drawn_counts(means[:, 0, 0], covariances[:, 0, 0, 0], 400, 4000, rng)
    infected, _ = model.move(starts, 0.5, rng)
    infected, infections = model.move(infected, 0.5, rng)
    for found, exact in (
        (futures.recorded, rng.binomial(infections, 0.6)),
        (futures.infected, infected),
    ):
        counts = np.arange(401)
        assert found[1].cdf(counts) == pytest.approx(
            np.mean(exact <= counts[:, None], axis=1), abs=0.05
        )

    running = np.cumsum([100, *series.counts])
    total = replace(series, times=np.append(-0.5, series.times), counts=running, kind="cumulative")
    summed = forecast(model.posterior(total), total, times, rng).recorded[1]
    expected = sum(one.mean for one in futures.recorded)
    assert summed.mean - running[-1] == pytest.approx(expected, rel=0.04)
