"""Outbreaks with staged periods, against closed forms and against epidemics on a network."""

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import brentq

import sisnet
from models import known_posterior, model_of, values_of
from sisnet.counts.course import course_of
from sisnet.counts.epidemics import Beliefs
from sisnet.counts.likelihood.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.counts.model_error import ModelError
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.staged import state
from sisnet.counts.processes.staged.networks import smooth_family
from sisnet.counts.recording.rows import BLANK
from sisnet.counts.schedule import Steps
from sisnet.epidemics.series import CountSeries

DEGREE, TAU = 8, 0.45


def regular(population, **options):
    """The infectious period is 1."""
    return model_of(
        "staged_sir", "any", population, (DEGREE, DEGREE), error=ModelError(), **options
    )


def paths_from(model, values, seeds, times, rng, count=1500):
    """From so many that have just become infectious at random."""
    process = model.process
    means = np.zeros((count, process.size + process.carried))
    means[:, INFECTED], means[:, SUSCEPTIBLE] = seeds, model.population - seeds
    means[:, state.ENDS_1], means[:, state.SPARED] = (
        seeds * DEGREE,
        1 - seeds / model.population,
    )
    start = Beliefs(means, np.zeros((count, process.size, process.size)))
    return model.epidemics(values).paths(
        np.zeros(count, int), start, np.tile(times, (count, 1)), rng
    )


@pytest.mark.parametrize(("latent", "seeds"), [(0, 30), (0.8, 30), (0.8, 2)])
def test_its_paths_are_those_of_the_network(latent, seeds, rng):
    """With 1,500 runs of each, a standard deviation has a standard error of about 3%."""
    span, size = 9 if latent else 4, 3000
    model = regular(size, latent=latent, schedule=Steps((span / 3,)))
    times = np.linspace(0, span, 4)
    ours = paths_from(model, values_of(model, TAU, change_1=0.6), seeds, times, rng)[:, 1:]
    theirs = sisnet.simulate(
        "regular", population=size, mean_degree=DEGREE, tau=TAU, gamma=1, tmax=span, points=4,
        disease="sir", latent=latent, stages=2, changes=[(span / 3, 0.6)], initial=seeds, runs=1500,
        count_kind="new",
    )  # fmt: skip
    for column, true in ((INFECTED, theirs.counts[:, 1:]), (NEW_CASES, theirs.recorded)):
        assert ours[..., column].mean(axis=0) == pytest.approx(true.mean(axis=0), rel=0.08)
        assert ours[..., column].std(axis=0) == pytest.approx(true.std(axis=0), rel=0.12)


@pytest.mark.parametrize("immune", [0.0, 0.3])
def test_the_final_size_is_that_of_percolation(immune, rng):
    model, chance = regular(10**6, latent=1, immune=immune), 1 - (2 / (2 + TAU)) ** 2
    reached = chance * (1 - immune)
    spared = brentq(lambda u: 1 - reached * (1 - u ** (DEGREE - 1)) - u, 0, 0.99)
    series = CountSeries(np.arange(3.0), np.array([100, BLANK, BLANK]))
    sizes = model.report(values_of(model, [TAU] * 20), [series], rng)["final_size"]
    assert sizes.mean() == pytest.approx(10**6 * (1 - immune) * (1 - spared**DEGREE), rel=0.01)


@pytest.mark.parametrize("latent", [0, 0.3, 2.0])
def test_it_starts_at_the_growth_rate_of_euler_and_lotka_and_at_r0(latent, rng):
    def cases(rate):
        return (
            (DEGREE - 1)
            * TAU
            / (TAU + rate)
            * (1 - (2 / (2 + TAU + rate)) ** 2)
            / (1 + rate * latent / 2) ** 2
        )

    model = regular(10**6, latent=latent)
    series, values = (
        CountSeries(np.arange(3) / 2, np.array([40, BLANK, BLANK]), kind="current"),
        values_of(model, TAU),
    )
    means = model.epidemics(values).filter(model.rows(series))[1][0, :, COUNT_MEAN]
    assert 2 * np.diff(np.log(means)) == pytest.approx(
        brentq(lambda r: cases(r) - 1, 0, 9), rel=0.03
    )
    course = course_of(known_posterior(model, [series], values), series, rng)
    assert course.reproduction == pytest.approx(cases(0), rel=0.01)
    assert model.true_values(values, rng)["r0"] == pytest.approx(cases(0))


@pytest.mark.parametrize(("kind", "degree_cv"), [("new", 0), ("current", 0), ("new", 0.8)])
def test_the_filter_knows_its_error_on_a_network(kind, degree_cv, rng):
    """Each count's score given those before is standard, at the true parameters."""
    size, tau = 3000, TAU / (1 + degree_cv**2)
    model = regular(size, latent=0.8, reporting=0.8)
    graph, values = nx.random_regular_graph(DEGREE, size, 1), values_of(model, tau)
    if degree_cv:
        degrees = np.maximum(
            rng.lognormal(np.log(DEGREE / 1.64**0.5), np.log(1.64) ** 0.5, size).round(), 1
        )
        degrees[0] += degrees.sum() % 2
        graph = nx.Graph(nx.configuration_model(degrees.astype(int), seed=1))
        graph.remove_edges_from([*nx.selfloop_edges(graph)])
        degrees, levels = np.array([degree for _, degree in graph.degree]), np.linspace(0, 1, 200)
        cvs = model.contacts.degree_cv(values_of(model, tau, inequality=levels))
        values = values_of(
            model,
            tau * degrees.mean() / DEGREE,
            inequality=np.interp(degrees.std() / degrees.mean(), cvs, levels),
        )
    runs = sisnet.simulate(
        graph, tau=tau, gamma=1, tmax=14, points=43, disease="sir", latent=0.8, stages=2,
        initial=5, runs=60, count_kind=kind, reporting=0.8,
    )  # fmt: skip
    scores = []
    for series in runs.series:
        rows = model.rows(series)
        trace = model.epidemics(values).filter(rows)[1][0]
        lively = (trace[:, COUNT_MEAN] > 5) & (np.arange(len(trace)) > 3)
        scores += [
            *((rows.counts - trace[:, COUNT_MEAN]) / np.sqrt(trace[:, COUNT_VARIANCE]))[lively]
        ]
    assert len(scores) > 1000 and np.mean(scores) == pytest.approx(0, abs=0.12)
    assert np.std(scores) == pytest.approx(1, abs=0.1)


def test_the_smooth_networks_have_the_spreads_that_were_asked_for():
    for tail in np.reshape(
        [one.degree_cv for one in smooth_family(np.array([30.0, 30]), 10**4)], (2, -1)
    ):
        assert tail[:5] == pytest.approx([0, 0.2, 0.35, 0.55, 0.8], abs=0.02)
        assert np.all(np.diff(tail) > 0)
