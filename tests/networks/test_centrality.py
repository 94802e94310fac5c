import networkx as nx
import numpy as np
import pytest

from sisnet.networks.centrality import centralities


def measure(graph, prevalence=0.0):
    return centralities(nx.to_numpy_array(graph) > 0, np.zeros(len(graph)) + prevalence)


def test_centralities_match_networkx():
    graph = nx.karate_club_graph()
    found = measure(graph)
    assert found["degree"].tolist() == [degree for _, degree in graph.degree]
    expected = nx.eigenvector_centrality(graph, tol=1e-12, max_iter=1000)
    assert found["eigenvector"] == pytest.approx(list(expected.values()), abs=1e-8)


def test_closeness_allows_for_nodes_out_of_reach():
    graph = nx.disjoint_union_all([nx.path_graph(5), nx.path_graph(2), nx.empty_graph(1)])
    expected = nx.closeness_centrality(graph)
    assert measure(graph)["closeness"] == pytest.approx(list(expected.values()))


def test_ndic_follows_its_equation(rng):
    graph, infected = nx.karate_club_graph(), rng.random(34)
    free = [graph.degree[node] * (1 - infected[node]) for node in graph]
    expected = [
        graph.degree[i]
        + sum(0.2 * free[j] + 0.04 * sum(free[k] for k in graph[j] if k != i) for j in graph[i])
        for i in graph
    ]
    assert measure(graph, infected)["ndic"] == pytest.approx(expected)


def test_no_node_matters_without_links():
    assert not np.any(list(measure(nx.empty_graph(3)).values()))


@pytest.mark.parametrize(
    "parts",
    [
        [nx.path_graph(2)] * 12,
        [nx.complete_graph(3)] * 9 + [nx.path_graph(3)],
        # Unlike shapes with the same leading eigenvalue, 2.
        [nx.cycle_graph(7), nx.star_graph(4), nx.empty_graph(2), nx.cycle_graph(20)],
    ],
)
def test_components_that_tie_share_the_eigenvector(parts):
    graph = nx.disjoint_union_all(parts)
    first, *others = (measure(graph)["eigenvector"].tolist() for _ in range(4))
    assert others == [first] * 3
    expected = nx.eigenvector_centrality(graph, tol=1e-13, max_iter=1000)
    assert first == pytest.approx(list(expected.values()), abs=1e-9)
