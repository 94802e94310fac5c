"""A fit's futures under a measure, against closed forms and against epidemics on a network."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from models import assumed, known_posterior, values_of
from sisnet.api.question import Question
from sisnet.api.what_if import least_effort
from sisnet.counts.doubts import doubting_model
from sisnet.counts.model_error import ModelError
from sisnet.counts.processes.sis.protection import Degrees, degrees_at, protected_share, thinned
from sisnet.counts.twins import FittedTwins
from sisnet.epidemics.gillespie import run_outbreaks
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.series import CountSeries
from sisnet.epidemics.surveys import Disease, major_outbreak
from sisnet.experiment.interventions.trials import twin
from sisnet.networks.graph import graph_from_links
from sisnet.networks.unequal import degree_sequence, wire

SIZE, R0 = 10**6, 3.0
HUBS = Measure(protect=0.1, who="best-connected")
MEASURES = [
    Measure(),
    Measure(transmission=0.6),
    Measure(recovery=1.5),
    Measure(protect=0.3),
    HUBS,
    Measure(1.5, 1.2, 0.4),
]


def model_with_mixing(process, size, degrees=None, **told):
    model = replace(assumed(process, "any", size, degrees, **told), mixed=0.1).model
    return replace(model, error=ModelError())


def complete(process, infected, times, first=0, size=SIZE, **told):
    """Twins in a well-mixed population, from so many infected at the time 0."""
    model = model_with_mixing(process, size, **told)
    degree = model.contacts.candidates.degrees[-1]
    values = values_of(model, R0 / degree, candidate=len(model.contacts.weights) - 1)
    series = CountSeries(np.array([-1e-6, 0]), np.full(2, infected))
    return FittedTwins(known_posterior(model, [series], values), series, np.array(times), first, 0)


@pytest.mark.parametrize("measure", MEASURES)
def test_sis_on_a_complete_graph_settles_where_r_is_1(measure):
    without, found = complete("drifting_sis", 2 * SIZE // 3, [0.0, 5, 30, 40], 1).under(measure)
    level = SIZE * (1 - measure.protect - 1 / (R0 * measure.ratio))
    assert found.infected[:, -1].mean() == pytest.approx(level, rel=0.01)
    late_cases = np.diff(found.cases)[:, -1].mean()
    assert late_cases == pytest.approx(10 * measure.recovery * level, rel=0.01)
    assert np.array_equal(found.infected[:, :2], without.infected[:, :2])


@pytest.mark.parametrize("measure", MEASURES)
def test_sir_on_a_complete_graph_ends_at_the_final_size(measure):
    found = complete("staged_sir", 300, [0.0, 300], latent=0.5).under(measure)[1]
    left, r = 1 - measure.protect, R0 * measure.ratio
    final = brentq(lambda z: z - left * (1 - np.exp(-r * z)), 0.01, 1)
    assert found.cases[:, -1].mean() == pytest.approx(SIZE * final, rel=0.015)


@pytest.mark.parametrize("measure", [Measure(0, 2), Measure(1, 2, 1), Measure(0, 2, 0.5)])
def test_with_no_transmission_each_case_just_recovers(measure):
    """The standard error of the chance is 0.011."""
    found = complete("drifting_sis", 30, [0.0, 0.5, 2]).under(measure)[1]
    assert found.infected[:, 1].mean() == pytest.approx(30 * np.exp(-1), rel=0.03)
    assert found.is_gone.mean() == pytest.approx((1 - np.exp(-4)) ** 30, abs=0.04)
    assert not found.cases.any() and np.median(found.peak) == 30


def test_a_cut_in_transmission_leaves_infection_from_outside():
    twins = complete("drifting_sis", SIZE // 2, [0.0, 30], outside=0.25)
    for measure, level in ((Measure(0), 0.2), (Measure(0, 2, 0.1), 0.9 * 0.25 / 2.25)):
        assert twins.under(measure)[1].infected[:, -1].mean() == pytest.approx(
            SIZE * level, rel=0.01
        )
    found = least_effort(Question.of(horizon=30, least="transmission"), twins.under)[1]
    assert (found["value"], found["obstacle"]) == (None, "outside")


@pytest.mark.study
@pytest.mark.parametrize(
    ("least", "threshold"), [("transmission", 1 / R0), ("protect", 1 - 1 / R0)]
)
def test_the_least_effort_against_an_outbreak_is_the_threshold(least, threshold):
    twins = complete("staged_sir", 50, [0.0, 600], size=50_000)
    found = least_effort(Question.of(horizon=600, least=least), twins.under)[1]
    assert found["value"] == pytest.approx(threshold, abs=0.015) and found["reached"] >= 0.9


def test_the_peak_on_a_plateau_is_that_of_the_exact_epidemic(rng):
    size, pairs = 150, np.column_stack(np.triu_indices(150, 1))
    exact = run_outbreaks(
        graph_from_links(size, pairs), tau=R0 / (size - 1), gamma=1, initial=100,
        times=np.linspace(0, 40, 20_000), rng=rng, runs=40,
    )  # fmt: skip
    ours = complete("drifting_sis", 100, [0.0, 40], size=size).under(Measure())[1]
    assert ours.peak.mean() - 100 == pytest.approx(exact.counts.max(axis=1).mean() - 100, rel=0.2)


def nearest_point(model, graph, ratio):
    """Of an unclustered candidate, with the graph's `degree_cv`."""
    contacts, wanted = model.contacts, graph.degrees.std() / graph.mean_degree
    candidate = 0
    if model.process.like == "sis":
        tails, clustering = contacts.origin[1:]
        candidate = np.argmin(np.abs(tails[:, 3] - 0.5) + clustering)

    def point(inequality):
        return values_of(model, ratio, candidate=candidate, inequality=inequality)

    return point(brentq(lambda at: contacts.degree_cv(point(at))[0] - wanted, 0, 1))


@pytest.mark.study
@pytest.mark.parametrize("name", ["sis", "sir"])
def test_with_known_parameters_it_predicts_the_twins_on_a_network_with_hubs(name, rng):
    """Each side is a mean over six epidemics, and agrees within 1.5% of the population."""
    size, disease = 2000, Disease(name, 4.5, 1.0, 0.7 * (name == "sir"))
    graph = wire(degree_sequence(size, 10, 1.0, "lognormal"), 0.0, rng)
    process, told = ("staged_sir", {"latent": 0.7}) if name == "sir" else ("drifting_sis", {})
    model = model_with_mixing(process, size, (10, 10), **told)
    values = nearest_point(model, graph, disease.tau_on(graph))
    times, outcome = np.linspace(0, 3.5, 15), {"sis": "infected", "sir": "cases"}[name]
    measures, gaps = [*MEASURES, HUBS._replace(protect=0.02)], []
    for _ in range(6):
        run = major_outbreak(graph, disease, times, rng, keep_states=True)
        series = CountSeries(times, run.counts.astype(int))
        posterior = known_posterior(model, [series], values)
        for lead in (0.7, 20.0):
            twins = FittedTwins(posterior, series, 3.5 + np.array([0, lead]), 0, 0)
            for one in measures:
                exact = [twin(graph, disease, run.states[-1], one, lead, rng) for _ in range(10)]
                ours = getattr(twins.under(one)[1], outcome)[:, -1].mean()
                gaps.append(ours - np.mean([own[outcome] for own in exact]))
    assert np.abs(np.reshape(gaps, (6, -1)).mean(axis=0)).max() < 0.015 * size


def test_the_binned_degrees_have_the_familys_spread_and_top_tenth(rng):
    model = model_with_mixing("drifting_sis", 1000)
    values = model.at(*model.draw_prior(300, rng))[0]
    shares, degrees = degrees_at(model.contacts, values)
    means, true = degrees @ shares, model.true_values(values, rng)
    assert means == pytest.approx(model.contacts.degrees(values)[0], rel=0.01)
    assert np.sqrt(degrees**2 @ shares / means**2 - 1 + 1e-12) == pytest.approx(
        true["degree_cv"], abs=0.02
    )
    top = 1 - degrees @ HUBS.unprotected(shares) / means
    assert np.abs(top - true["top_tenth_share"]).mean() < 0.015


def binned(graph):
    values, nodes = np.unique(graph.degrees, return_counts=True)
    return Degrees(nodes / graph.population, values[None].astype(float))


@pytest.mark.parametrize("degree_cv", [0.0, 1.0])
@pytest.mark.parametrize("measure", [HUBS, Measure(protect=0.6)])
def test_the_unprotected_have_the_degrees_of_a_network_without_the_others(degree_cv, measure, rng):
    graph = wire(degree_sequence(20_000, 8, degree_cv, "lognormal"), 0.0, rng)
    is_kept = ~measure.protected(graph.degrees, rng)
    left = graph_from_links(20_000, graph.links[is_kept[graph.links].all(axis=1)]).degrees[is_kept]
    (mean,), (spread,) = thinned(binned(graph), 20_000, measure)
    assert (mean, spread) == pytest.approx((left.mean(), left.std() / left.mean()), rel=0.04)


def test_the_best_connected_hold_their_share_of_the_infected(rng):
    graph = wire(degree_sequence(5000, 10, 1.0, "lognormal"), 0.0, rng)
    run = major_outbreak(graph, Disease("sis", 2, 1), np.arange(10.0, 30), rng, keep_states=True)
    exact = run.states[:, HUBS.protected(graph.degrees, rng)].sum() / run.states.sum()
    ours = protected_share(binned(graph), np.array([run.states.mean()]), HUBS)
    assert exact > 0.2 and ours == pytest.approx(exact, rel=0.05)


@pytest.mark.parametrize("kind", ["current", "new"])
def test_unstated_infection_from_outside_could_keep_up_the_level(kind):
    """A fifth are infected, for 4 days each; so 50 fall ill a day."""
    series = CountSeries(np.arange(9.0), np.full(9, 200 if kind == "current" else 50), kind=kind)
    own = assumed("sis", "any", 1000, gamma=0.25)
    prior = doubting_model(own, [series], [], constant=True, knows_outside=False).parameters
    assert prior["imports"].high == pytest.approx(0.2 / 0.8)
    assert not doubting_model(own, [series], [], constant=True).parameters["imports"].is_free
