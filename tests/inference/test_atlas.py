from functools import partial

import networkx as nx
import numpy as np
import pytest
from scipy.special import softmax

from reference import simulated
from sisnet.experiment.atlas.tabulation import tabulate_sheet
from sisnet.inference.atlas.cells import Cells
from sisnet.inference.atlas.forces import FORCES
from sisnet.inference.atlas.posterior import atlas_posterior
from sisnet.inference.atlas.prior import AtlasPrior, candidates
from sisnet.networks.classes import PUBLISHED_CLASSES, generate
from sisnet.networks.graph import from_networkx
from sisnet.storage.bundle import RESOURCES
from sisnet.storage.models import load_model
from sisnet.surrogate.hybrid import score_transitions
from sisnet.surrogate.profile import KNOT_PREVALENCES
from sisnet.surrogate.transitions import transitions_of


def test_the_shipped_models_are_small():
    assert sum(path.stat().st_size for path in RESOURCES.glob("*.npz")) < 10_000_000


def test_the_complete_graph_has_the_links_of_a_random_placing(rng):
    graph = from_networkx(nx.complete_graph(50)).graph
    curves, excess = tabulate_sheet(lambda: graph, 50, 49, 5000, rng)
    assert curves[:, 0] == pytest.approx(50 / 49, abs=1e-4)
    assert curves[:, 1].max() < 0.01
    assert excess == 48


@pytest.mark.parametrize("network_class", PUBLISHED_CLASSES)
def test_interpolation_matches_a_sheet_simulated_off_the_grid(network_class, rng):
    draw = partial(generate, network_class, 2000, 12, rng)
    fresh, excess = tabulate_sheet(draw, 2000, 12, 2_000_000, rng)
    (read,), (read_excess,) = load_model("atlas").classes[network_class].at(2000, np.array([12.0]))
    bulk = (KNOT_PREVALENCES > 0.05) & (KNOT_PREVALENCES < 0.95)
    errors = np.abs(read / fresh - 1)[FORCES > 1.5, 0][:, bulk]
    assert np.median(errors) < 0.005
    assert errors.max() < 0.05
    assert read_excess == pytest.approx(excess, rel=0.03)


def test_each_class_has_a_prior_mass_of_one():
    options = candidates(load_model("atlas"), AtlasPrior(), 1000)
    everything = np.full(len(options.degrees), np.inf)
    mass, outside = options.mass(np.arange(len(everything)), -everything, everything)
    assert np.bincount(options.classes, mass) == pytest.approx(1)
    assert np.bincount(options.classes, outside).max() < 0.02


@pytest.mark.parametrize(
    ("network_class", "population"), [("erdos_renyi", 300), ("regular", 20_000)]
)
def test_the_adaptive_cells_agree_with_a_fine_grid(network_class, population):
    # From the first large count on, so that survival is certain.
    (series,) = simulated(network_class, 2, population=population)
    first = np.argmax(series.counts >= 30)
    series = type(series)(series.times[first:], series.counts[first:])
    posterior = atlas_posterior(
        [series], load_model("atlas"), AtlasPrior(), population=population, gamma=1.0
    )
    options, edges = posterior.candidates, np.arange(-2.6, 0.8, 0.005)
    chosen, low = (grid.ravel() for grid in np.meshgrid(np.arange(len(options.degrees)), edges))
    cells = Cells(chosen, low + 0.0025, *[np.ones(len(low))] * 5)
    likelihood = score_transitions(posterior.profiles(cells), population, transitions_of([series]))[
        0
    ]
    weights = softmax(likelihood.sum(axis=1) + np.log(options.mass(chosen, low, low + 0.005)[0]))
    found = np.bincount(posterior.cells.candidate, posterior.weights)
    assert found == pytest.approx(np.bincount(chosen, weights), abs=0.01)


@pytest.mark.parametrize("population", [1000, 20_000])
def test_a_range_of_gamma_agrees_with_a_fine_grid(population):
    series, atlas = simulated("erdos_renyi", 5, population=population), load_model("atlas")
    fit = partial(atlas_posterior, series, atlas, AtlasPrior(), population=population)
    whole = fit(gamma=(0.5, 2.0))
    parts = [fit(gamma=float(gamma)).cells for gamma in np.arange(0.505, 2, 0.01)]
    expected = sum(np.bincount(part.candidate, np.exp(part.log_posterior)) for part in parts)
    found = np.bincount(whole.cells.candidate, whole.weights)
    assert found == pytest.approx(expected / expected.sum(), abs=0.01)
