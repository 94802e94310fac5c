"""Networks with any coefficient of variation of the degrees, and any share of local links."""

from functools import cache
from typing import Any

import numpy as np

from sisnet.networks.graph import Graph, graph_from_links
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import inner_helper, kernel
from sisnet.runtime.random_bits import next_below
from sisnet.runtime.seeds import draw_state

# The degrees' distributions, from that with the most nearly isolated nodes to that with the fewest.
TAILS = ("gamma", "lognormal", "pareto")
# No node has more links than this times the root of all links' ends, or this share of the others.
_LARGEST_HUB, _FULLEST = 3.0, 0.9
_WIDEST_SPREAD, _TRIES = 4.0, 30


def degree_sequence(population: int, mean_degree: float, degree_cv: float, tail: str) -> Ints:
    """Rising degrees of at least 1, at even quantiles of a distribution among `TAILS`.

    Where the population has no room for that `degree_cv`, they are as unequal as it allows.
    """
    from scipy.optimize import brentq

    largest, levels = _largest(population, mean_degree), (np.arange(population) + 0.5) / population

    @cache
    def degrees(spread: float) -> Floats:
        weights = _quantiles(tail, spread, levels)

        def scaled(log_scale: float) -> Floats:
            return np.clip(weights * np.exp(log_scale), 1, largest)

        return scaled(brentq(lambda at: scaled(at).mean() - mean_degree, -100, 100))

    def shortfall(spread: float) -> float:
        tried = degrees(spread)
        return min(degree_cv - float(tried.std()) / mean_degree, _room(tried))

    least, most = 1e-3, _WIDEST_SPREAD
    if shortfall(least) <= 0 or shortfall(most) >= 0:
        spread = least if shortfall(least) <= 0 else most
    else:
        spread = brentq(shortfall, least, most, xtol=1e-4)
    # Rounding the running total moves each degree by less than one, and keeps the sum.
    return np.sort(np.diff(np.round(np.cumsum(degrees(spread))), prepend=0).astype(np.int64))


def degree_quantiles(population: int, mean_degrees: Floats) -> tuple[Floats, Floats]:
    """Many such distributions at once, in bins that narrow towards the hubs, and not rounded.

    Returns the bins' shares, and their degrees by mean degree, tail, spread and bin.
    """
    edges = np.append(np.linspace(0, 0.9, 37)[:-1], 1 - np.geomspace(0.1, 0.5 / population, 24))
    shares = np.diff(edges, append=1.0)
    spreads = np.linspace(0.03, np.sqrt(_WIDEST_SPREAD), 30)[:, None] ** 2
    weights = np.array([_quantiles(tail, spreads, edges + shares / 2) for tail in TAILS])
    means = mean_degrees[:, None, None, None]
    scales, largest = means / (weights @ shares)[..., None], _largest(population, means)
    for _ in range(12):
        degrees = np.clip(scales * weights, 1, largest)
        scales = scales * means / (degrees @ shares)[..., None]
    return shares, degrees


def expected_links(degrees: Floats, counts: Floats, rounds: int) -> Floats:
    """Of a node in each bin to the nodes of each, where two nodes can share only one link.

    A pair is linked with the chance xy / (1 + xy) (Park and Newman 2003). `degrees` may have
    further axes before that of the bins.
    """
    others = counts - np.eye(len(counts))
    pulls = degrees / np.sqrt(degrees @ counts)[..., None]
    for _ in range(rounds):
        links = others * (1 - 1 / (1 + pulls[..., None] * pulls[..., None, :]))
        pulls = pulls * (degrees / links.sum(axis=-1)) ** 0.75
    return links


def _largest(population: int, mean_degree: Any) -> Any:
    most = np.minimum(_FULLEST * (population - 1), _LARGEST_HUB * np.sqrt(population * mean_degree))
    return np.maximum(most, mean_degree + 1e-6)


def _room(degrees: Floats) -> float:
    """Above 0 where a simple graph can have these rising degrees (Erdős and Gallai 1960)."""
    hubs, sums = np.arange(1, len(degrees) + 1), np.append(0, np.cumsum(degrees))
    others = len(degrees) - hubs
    small = np.minimum(np.searchsorted(degrees, hubs), others)
    offered = hubs * (hubs - 1) + sums[small] + hubs * (others - small)
    return float(np.min(offered / (sums[-1] - sums[others]))) - 1


def _quantiles(tail: str, spread: Any, levels: Floats) -> Floats:
    from scipy.special import gammaincinv, ndtri

    if tail == "gamma":
        return gammaincinv(spread**-2, levels) + 1e-30
    return np.exp(spread * ndtri(levels)) if tail == "lognormal" else (1 - levels) ** -spread


def top_tenth_share(degrees: Ints) -> float:
    """The share of all links' ends that the most connected tenth of the nodes hold."""
    held = np.append(0, np.cumsum(np.sort(degrees)[::-1]))
    return float(np.interp(len(degrees) / 10, np.arange(len(held)), held) / held[-1])


def wire(degrees: Ints, local_share: float, rng: np.random.Generator) -> Graph:
    """A simple graph with about these degrees; an end that finds no partner is dropped.

    The nodes stand on a ring in random order. That share of each one's links goes to the nearest
    nodes that have room, which makes triangles, and the rest go anywhere.
    """
    degrees = rng.permutation(degrees)
    local = np.floor(local_share * degrees + rng.random(len(degrees))).astype(np.int64)
    # Hubs choose first, or they would be left with each other alone.
    order = np.lexsort((rng.random(len(degrees)), -degrees))
    ends = np.repeat(np.arange(len(degrees)), degrees - local)
    pairs = _wire(order, local, degrees - local, ends, draw_state(rng))
    return graph_from_links(len(degrees), pairs)


@kernel
def _wire(order: Ints, local: Ints, distant: Ints, ends: Ints, state: np.uint64) -> Ints:
    population = len(order)
    pairs = np.empty(((local.sum() + distant.sum()) // 2, 2), np.uint32)
    # The nodes before and after each, among those with room for a local link.
    ring = np.empty((2, population), np.int64)
    chosen_by = np.empty(population, np.int64)
    for node in range(population):
        ring[0, node], ring[1, node] = (node - 1) % population, (node + 1) % population
        chosen_by[node] = -1
    on_ring = population
    for node in range(population):
        if not local[node]:
            on_ring -= _take_off(ring, node)
    # `ends` lists each node once for each distant link; those of a node that has chosen are stale.
    has_chosen = np.zeros(population, np.uint8)
    links, pool = 0, len(ends)
    for node in order:
        has_chosen[node], side = 1, node % 2
        near, far = ring[side, node], ring[1 - side, node]
        if local[node]:
            on_ring -= _take_off(ring, node)
        for _ in range(min(local[node], on_ring)):
            pairs[links, 0], pairs[links, 1], chosen_by[near] = node, near, node
            links, local[node], local[near] = links + 1, local[node] - 1, local[near] - 1
            if not local[near]:
                on_ring -= _take_off(ring, near)
            near, far, side = far, ring[side, near], 1 - side
        wanted, misses = distant[node] + local[node], 0
        while wanted and pool and misses < _TRIES:
            state, slot = next_below(state, pool)
            other = ends[slot]
            if not has_chosen[other]:
                if chosen_by[other] == node:
                    misses += 1
                    continue
                pairs[links, 0], pairs[links, 1], chosen_by[other] = node, other, node
                links, wanted, misses = links + 1, wanted - 1, 0
                distant[other] -= 1
            pool -= 1
            ends[slot] = ends[pool]
    return pairs[:links]


@inner_helper
def _take_off(ring: Ints, node: int) -> int:
    before, after = ring[0, node], ring[1, node]
    ring[1, before], ring[0, after] = after, before
    return 1
