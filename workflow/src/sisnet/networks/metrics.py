"""The ten network metrics of Ma, Liu and Van Mieghem 2019."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import eigsh

from sisnet.networks.graph import Graph
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.bit_count import count_bits
from sisnet.runtime.compiled import kernel

# In the order of every table: first the five that the paper finds a prevalence curve to reveal.
METRICS = {
    "mean_degree": "Mean degree E[D]",
    "degree_second_moment": "Second moment E[D²]",
    "path_length": "Mean shortest path",
    "efficiency": "Global efficiency",
    "spectral_radius": "Spectral radius",
    "population": "Nodes N",
    "largest_degree": "Largest degree",
    "algebraic_connectivity": "Algebraic connectivity",
    "assortativity": "Assortativity",
    "clustering": "Clustering",
}
_DENSE_UP_TO = 150


def measure(graph: Graph) -> dict[str, float]:
    """The `METRICS` of a graph; NaN where one is undefined, as assortativity on a regular graph.

    Path length and algebraic connectivity are those of the largest component, because a single
    isolated node would make them infinite and zero.
    """
    size, degrees = graph.population, graph.degrees
    entries = np.ones(len(graph.neighbours))
    adjacency = sparse.csr_array(
        (entries, graph.neighbours.astype(np.int32), graph.starts.astype(np.int32)), (size, size)
    )
    labels = connected_components(adjacency, connection="strong")[1]
    giant = np.flatnonzero(labels == np.bincount(labels).argmax())
    hops, inverse_hops = _sum_hops(graph)
    linked = len(giant) > 1
    values = {
        "mean_degree": graph.mean_degree,
        "degree_second_moment": np.mean(degrees**2),
        "path_length": hops[giant].mean() / (len(giant) - 1) if linked else np.nan,
        "efficiency": inverse_hops / max(1, size * (size - 1)),
        "spectral_radius": _eigenvalue(adjacency, -1) if linked else 0,
        "population": size,
        "largest_degree": degrees.max(),
        "algebraic_connectivity": _connectivity(adjacency, giant) if linked else np.nan,
        "assortativity": _assortativity(degrees[graph.links]) if linked else np.nan,
        "clustering": np.mean(_closed_pairs(graph) / np.maximum(1, degrees * (degrees - 1))),
    }
    return {name: float(values[name]) for name in METRICS}


def _connectivity(adjacency: sparse.csr_array, component: Ints) -> float:
    if len(component) < adjacency.shape[0]:
        adjacency = adjacency[component][:, component]
    return _eigenvalue((sparse.diags_array(adjacency.sum(axis=1)) - adjacency).tocsr(), 1)


def _eigenvalue(matrix: sparse.csr_array, rank: int) -> float:
    """The largest eigenvalue (rank −1), or the second smallest (rank 1)."""
    size = matrix.shape[0]
    if size <= _DENSE_UP_TO:
        return float(np.linalg.eigvalsh(matrix.toarray())[rank])
    start = 2 + np.sin(np.arange(size) ** 2.0)
    wanted, which = (1, "LA") if rank < 0 else (2, "SA")
    # Its tolerance is relative, which the Laplacian's zero eigenvalue could not meet unshifted.
    shifted = matrix + sparse.eye_array(size, format="csr")
    # Even from a given start, ARPACK draws a random vector when it restarts.
    values = eigsh(
        shifted, wanted, which=which, v0=start, ncv=20 * wanted, tol=1e-5, rng=0,
        return_eigenvectors=False,
    )  # fmt: skip
    return float(values.max()) - 1


def _assortativity(end_degrees: Ints) -> float:
    centred = end_degrees - end_degrees.mean()
    variance = np.mean(centred**2)
    return float(np.mean(centred[:, 0] * centred[:, 1]) / variance) if variance else np.nan


@kernel
def _sum_hops(graph: Graph) -> tuple[Floats, float]:
    """Each node's total distance to those it can reach, and the sum of 1 / distance over all.

    The breadth-first searches go 64 at a time, one in each bit of a word.
    """
    starts, neighbours, _ = graph
    population = len(starts) - 1
    hops, inverse_hops = np.zeros(population), 0.0
    for first in range(0, population, 64):
        reached, following = np.zeros(population, np.uint64), np.zeros(population, np.uint64)
        for source in range(first, min(first + 64, population)):
            reached[source] = np.uint64(1) << np.uint64(source - first)
        for level in range(1, population):
            found = 0
            for node in range(population):
                word = reached[node]
                for slot in range(starts[node], starts[node + 1]):
                    word |= reached[neighbours[np.uint64(slot)]]
                following[node] = word
                new = int(np.int64(count_bits(word ^ reached[node])))
                hops[node] += level * new
                found += new
            if found == 0:
                break
            inverse_hops += found / level
            reached, following = following, reached
    return hops, inverse_hops


@kernel
def _closed_pairs(graph: Graph) -> Floats:
    """For each node, the ordered pairs of its neighbours that are linked."""
    starts, neighbours, _ = graph
    population = len(starts) - 1
    closed = np.zeros(population)
    marked_by = np.full(population, -1, np.int32)
    for node in range(population):
        for slot in range(starts[node], starts[node + 1]):
            marked_by[neighbours[slot]] = node
        pairs = 0
        for slot in range(starts[node], starts[node + 1]):
            other = np.int64(neighbours[slot])
            for onward in range(starts[other], starts[other + 1]):
                pairs += marked_by[neighbours[np.uint64(onward)]] == node
        closed[node] = pairs
    return closed
