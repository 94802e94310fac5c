"""Cutting a network down to a connected one of a given size.

Di Lauro et al. (2020) also remove peripheral nodes of low degree, but give no order.
"""

import heapq

import numpy as np

from sisnet.networks.graph import Graph, graph_from_links
from sisnet.runtime.arrays import Bools


def largest_component(graph: Graph) -> Graph:
    """The largest connected part; of equal ones, the first. Nodes keep their order."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    ones = np.ones(len(graph.neighbours), np.int8)
    matrix = csr_array((ones, graph.neighbours, graph.starts), shape=(graph.population,) * 2)
    component = connected_components(matrix, directed=False)[1]
    return _subgraph(graph, component == np.bincount(component).argmax())


def trim_connected(graph: Graph, at_most: int) -> Graph:
    """The largest component, cut to `at_most` nodes.

    Each step removes the node of lowest degree, in what is left, whose loss keeps the rest
    connected. Of equal ones the last goes first.
    """
    if at_most < 1:
        raise ValueError("a network needs at least one node")
    graph = largest_component(graph)
    around = [set(row.tolist()) for row in np.split(graph.neighbours, graph.starts[1:-1])]
    queue = [(len(others), -node) for node, others in enumerate(around)]
    heapq.heapify(queue)
    kept = np.ones(graph.population, bool)
    surplus = graph.population - at_most
    while surplus > 0:
        degree, node = heapq.heappop(queue)
        node = -node
        # A node that holds the rest together does so until it loses a neighbour, which queues it.
        if not kept[node] or degree != len(around[node]) or _separates(around, node):
            continue
        kept[node] = False
        surplus -= 1
        for other in around[node]:
            around[other].remove(node)
            heapq.heappush(queue, (len(around[other]), -other))
    return _subgraph(graph, kept)


def _separates(around: list[set[int]], node: int) -> bool:
    """Whether some of a node's neighbours reach each other only through it."""
    first, *others = around[node]
    unreached, seen, frontier = set(others), {node, first}, {first}
    while unreached and frontier:
        frontier = set().union(*(around[member] for member in frontier)) - seen
        seen |= frontier
        unreached -= frontier
    return bool(unreached)


def _subgraph(graph: Graph, kept: Bools) -> Graph:
    renumbered = np.cumsum(kept) - 1
    return graph_from_links(int(kept.sum()), renumbered[graph.links[kept[graph.links].all(axis=1)]])
