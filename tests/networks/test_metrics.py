import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sisnet.networks.classes import TITLES, generate
from sisnet.networks.graph import from_networkx, graph_from_links, to_networkx
from sisnet.networks.metrics import METRICS, measure


def by_networkx(graph):
    degrees = np.array([degree for _, degree in graph.degree])
    giant = graph.subgraph(max(nx.connected_components(graph), key=len)).copy()
    is_regular = len(set(degrees[degrees > 0])) == 1
    return {
        "mean_degree": degrees.mean(),
        "degree_second_moment": np.mean(degrees**2),
        "path_length": nx.average_shortest_path_length(giant),
        "efficiency": nx.global_efficiency(graph),
        "spectral_radius": np.linalg.eigvalsh(nx.to_numpy_array(graph))[-1],
        "population": len(graph),
        "largest_degree": degrees.max(),
        "algebraic_connectivity": nx.laplacian_spectrum(giant)[1],
        "assortativity": math.nan if is_regular else nx.degree_assortativity_coefficient(graph),
        "clustering": nx.average_clustering(graph),
    }


def assert_agrees(graph):
    expected = pytest.approx(by_networkx(to_networkx(graph)), rel=1e-6, abs=1e-9, nan_ok=True)
    assert measure(graph) == expected


@given(st.integers(2, 80), st.floats(0.01, 1), st.integers(0, 2**32))
def test_small_graphs_agree_with_networkx(population, density, seed):
    graph = nx.gnp_random_graph(population, density**3, seed)
    graph.add_edge(0, 1)
    # Components that tie for the largest leave the choice open.
    sizes = sorted(map(len, nx.connected_components(graph)))
    if sizes.count(sizes[-1]) > 1:
        graph.add_edges_from(nx.utils.pairwise(graph))
    assert_agrees(from_networkx(graph).graph)


@pytest.mark.parametrize("name", TITLES)
def test_each_class_agrees_with_networkx(name, rng):
    assert_agrees(generate(name, 260, 4, rng))


@pytest.mark.parametrize(
    "graph",
    [nx.cycle_graph(300), nx.star_graph(200), nx.complete_graph(160), nx.grid_2d_graph(14, 14)],
    ids=["ring", "star", "complete", "grid"],
)
def test_repeated_eigenvalues_do_not_mislead_the_sparse_solver(graph):
    assert_agrees(from_networkx(graph).graph)


def test_a_graph_without_links_has_undefined_metrics():
    values = measure(graph_from_links(200, []))
    assert list(values) == list(METRICS)
    undefined = {name for name, value in values.items() if math.isnan(value)}
    assert undefined == {"path_length", "algebraic_connectivity", "assortativity"}
    assert values["efficiency"] == values["spectral_radius"] == 0


@pytest.mark.parametrize("name", ["barabasi_albert", "scale_free"])
def test_every_call_gives_the_same_digits(name, rng):
    graph = generate(name, 1000, 4, rng)
    assert measure(graph) == measure(graph) == measure(graph)
