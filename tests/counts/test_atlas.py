from functools import partial

import networkx as nx
import numpy as np
import pytest
from scipy.special import softmax

from models import evidences, model_of, values_of
from reference import simulated
from sisnet.counts.atlas.forces import FORCES
from sisnet.counts.atlas.profile import (
    KNOT_PREVALENCES,
)
from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.likelihood.exact import transitions_of
from sisnet.counts.likelihood.transitions import score_transitions
from sisnet.experiment.atlas.tabulation import tabulate_sheet
from sisnet.networks.classes import PUBLISHED_CLASSES, generate
from sisnet.networks.graph import from_networkx
from sisnet.storage.bundle import RESOURCES
from sisnet.storage.models import load_model


def test_the_shipped_models_are_small():
    assert sum(path.stat().st_size for path in RESOURCES.glob("*.npz")) < 10_000_000


def test_the_complete_graph_has_the_links_of_a_random_placing(rng):
    graph = from_networkx(nx.complete_graph(50)).graph
    curves, excess = tabulate_sheet(lambda: graph, 50, 49, 5000, rng)
    assert curves[:, 0] == pytest.approx(50 / 49, abs=1e-4)
    assert curves[:, 1].max() < 0.01
    assert excess == 48


@pytest.mark.parametrize("network_class", PUBLISHED_CLASSES)
@pytest.mark.study
def test_interpolation_matches_a_sheet_simulated_off_the_grid(network_class, rng):
    draw = partial(generate, network_class, 2000, 12, rng)
    fresh, excess = tabulate_sheet(draw, 2000, 12, 2_000_000, rng)
    (read,), (read_excess,) = load_model("atlas").classes[network_class].at(2000, np.array([12.0]))
    bulk = (KNOT_PREVALENCES > 0.05) & (KNOT_PREVALENCES < 0.95)
    errors = np.abs(read / fresh - 1)[FORCES > 1.5, 0][:, bulk]
    assert np.median(errors) < 0.005
    assert errors.max() < 0.05
    assert read_excess == pytest.approx(excess, rel=0.03)


def test_each_class_has_the_same_prior_mass_and_nearly_all_within_the_design():
    model = model_of("sis", "classes", 1000)
    classes, weights = model.classes[1], model.contacts.weights
    assert np.bincount(classes, weights) == pytest.approx([1 / 3] * 3)
    values = values_of(model, 1, candidate=np.arange(len(classes)))
    excess = model.contacts.degrees(values)[1]
    ends = (np.log(r0 / np.maximum(excess - r0, 1e-300)) for r0 in (1, 10))
    assert np.bincount(classes, 3 * weights * model.contacts.mass(values, *ends)).min() > 0.98


@pytest.mark.parametrize(
    ("network_class", "population"),
    [("erdos_renyi", 50), ("erdos_renyi", 300), ("regular", 20_000)],
)
def test_the_posterior_agrees_with_the_exact_likelihood_on_a_fine_grid(network_class, population):
    # From the first large count on, so that survival is certain.
    (series,) = simulated(network_class, 2, population=population)
    first = np.argmax(series.counts >= 30)
    series = type(series)(series.times[first:], series.counts[first:])
    model = model_of("sis", "classes", population)
    contacts, step = model.contacts, 0.02 if population < 100 else 0.005
    axes = np.arange(len(contacts.weights)), np.arange(-2.6, 0.8, step)
    chosen, low = (grid.ravel() for grid in np.meshgrid(*axes))
    values = values_of(model, np.exp(low + step / 2), candidate=chosen)
    profiles = model.epidemics(values).batch.rates.profiles[:, 0].copy()
    likelihood = score_transitions(profiles, population, transitions_of([series]))
    prior = contacts.weights[chosen] * contacts.mass(values, low, low + step)
    expected = np.bincount(chosen, softmax(likelihood + np.log(prior)))
    posterior = quadrature(model, [series])
    found = np.bincount(posterior.values["candidate"], posterior.weights, len(expected))
    # The small population has the exact likelihood, and the others the filter's.
    assert found == pytest.approx(expected, abs=0.001 if population < 100 else 0.03)


@pytest.mark.parametrize("population", [1000, 20_000])
def test_a_range_of_gamma_agrees_with_a_fine_grid(population):
    series = simulated("erdos_renyi", 5, population=population)

    def fit(gamma):
        return evidences(quadrature(model_of("sis", "classes", population, gamma=gamma), series))

    whole, expected = fit((0.5, 2.0)), sum(map(fit, np.arange(0.51, 2, 0.02)))
    assert whole / whole.sum() == pytest.approx(expected / expected.sum(), abs=0.01)
