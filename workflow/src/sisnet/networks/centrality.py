"""Four measures of how much a node matters to an epidemic."""

import numpy as np
from scipy.sparse import csgraph, csr_array
from scipy.sparse.linalg import eigsh

from sisnet.runtime.arrays import Bools, Floats

# Equation 1 of Jin et al. 2026 leaves its weights a and b open; both are this.
_NDIC_WEIGHT = 0.2
# Nodes that are alike must tie, whatever the rounding.
_DECIMALS = 10


def centralities(linked: Bools, prevalence: Floats) -> dict[str, Floats]:
    """Each node's degree, closeness, eigenvector centrality and NDIC, from the adjacency matrix.

    `prevalence` is the share of the time that each node is infected.
    """
    adjacency = csr_array(linked, dtype=float)
    measures = {
        "degree": adjacency.sum(axis=1),
        "closeness": _closeness(adjacency),
        "eigenvector": _eigenvector(adjacency),
        "ndic": _ndic(adjacency, prevalence),
    }
    return {name: values.round(_DECIMALS) for name, values in measures.items()}


def _closeness(adjacency: csr_array) -> Floats:
    """The inverse of the mean distance to the nodes within reach, times the share within reach."""
    distances = csgraph.shortest_path(adjacency, method="D", unweighted=True)
    within_reach = np.isfinite(distances)
    others = within_reach.sum(axis=1) - 1
    return others**2 / np.maximum(distances.sum(axis=1, where=within_reach), 1) / (len(others) - 1)


def _eigenvector(adjacency: csr_array) -> Floats:
    """What power iteration reaches from equal weights, so components that tie all have a share."""
    labels = csgraph.connected_components(adjacency, directed=False)[1]
    radii, weights = np.zeros((2, len(labels)))
    # Only within a component is the leading eigenvector unique.
    for label in np.flatnonzero(np.bincount(labels) > 1):
        nodes = np.flatnonzero(labels == label)
        radius, vector = eigsh(
            adjacency[nodes][:, nodes], k=1, which="LA", v0=np.ones(len(nodes)), rng=0
        )
        radii[nodes], weights[nodes] = radius, np.abs(vector[:, 0] * vector.sum())
    weights[radii < radii.max() * (1 - 10.0**-_DECIMALS)] = 0
    return weights / (np.linalg.norm(weights) or 1)


def _ndic(adjacency: csr_array, prevalence: Floats) -> Floats:
    """Degree, plus that of the nodes one and two steps on, as far as they are free to infect."""
    degrees = adjacency.sum(axis=1)
    free = degrees * (1 - prevalence)
    near = adjacency @ free
    # Walks of two steps, less those that come back.
    far = adjacency @ near - degrees * free
    return degrees + _NDIC_WEIGHT * near + _NDIC_WEIGHT**2 * far
