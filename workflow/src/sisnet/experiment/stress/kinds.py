"""Kinds of network that built no sheet of the atlas, and tuned none of its constants."""

from collections.abc import Callable

import numpy as np

from sisnet.networks import generators
from sisnet.networks.graph import Graph, from_networkx, graph_from_links
from sisnet.runtime.arrays import Ints

_TRIANGLE_CHANCE = 0.7
_HOUSEHOLD_SIZES, _COMMUNITY_SIZES, _INSIDE_SHARE = (1, 6), (20, 100), 0.85


def clustered_hubs(population: int, mean_degree: float, rng: np.random.Generator) -> Graph:
    """Preferential attachment that closes triangles (Holme and Kim's model, from networkx)."""
    import networkx as nx

    seed = int(rng.integers(2**31))
    grown = nx.powerlaw_cluster_graph(population, round(mean_degree / 2), _TRIANGLE_CHANCE, seed)
    return from_networkx(grown).graph


def households(population: int, mean_degree: float, rng: np.random.Generator) -> Graph:
    """All of a household are linked, and the other links are at random."""
    homes = _groups(population, _HOUSEHOLD_SIZES, rng)
    at_home = np.concatenate(
        [
            np.flatnonzero(homes[:-apart] == homes[apart:])[:, None] + [0, apart]
            for apart in range(1, _HOUSEHOLD_SIZES[1])
        ]
    )
    others = max(round(population * mean_degree / 2) - len(at_home), population // 2)
    away = rng.integers(population, size=(others, 2))
    return graph_from_links(population, np.concatenate([at_home, away]))


def communities(population: int, mean_degree: float, rng: np.random.Generator) -> Graph:
    """Most links stay inside a group; a pair that is drawn twice is linked once."""
    groups = _groups(population, _COMMUNITY_SIZES, rng)
    sources = rng.integers(population, size=round(population * mean_degree / 2))
    first, stop = (np.searchsorted(groups, groups[sources], side) for side in ("left", "right"))
    stays = rng.random(len(sources)) < _INSIDE_SHARE
    targets = rng.integers(np.where(stays, first, 0), np.where(stays, stop, population))
    return graph_from_links(population, np.column_stack([sources, targets]))


def scale_free(population: int, mean_degree: float, rng: np.random.Generator) -> Graph:
    return generators.scale_free(population, mean_degree, rng, exponent=rng.uniform(2.4, 3.0))


def negative_binomial(population: int, mean_degree: float, rng: np.random.Generator) -> Graph:
    variance = (rng.uniform(0.6, 1.6) * mean_degree) ** 2
    return generators.negative_binomial(population, mean_degree, rng, variance=variance)


def _groups(population: int, sizes: tuple[int, int], rng: np.random.Generator) -> Ints:
    """Each node's group, rising."""
    drawn = rng.integers(*sizes, size=population, endpoint=True)
    return np.repeat(np.arange(population), drawn)[:population]


KINDS: dict[str, Callable[[int, float, np.random.Generator], Graph]] = {
    "small world": generators.watts_strogatz,
    "clustered hubs": clustered_hubs,
    "households": households,
    "communities": communities,
    "scale-free": scale_free,
    "negative binomial": negative_binomial,
}
