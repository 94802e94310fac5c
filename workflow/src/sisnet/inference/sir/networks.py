"""The networks that an SIR outbreak may have run on: the three classes, or a continuous family."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sisnet.inference.network_prior import degree_cv_at
from sisnet.networks.classes import PUBLISHED_CLASSES, whole_degrees
from sisnet.networks.unequal import TAILS, degree_sequence
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.sir.depletion import depletion_table

LARGEST_CV, _CV_KNOTS = 3.0, 9
_MOST_IN_CLASS, _FEW_IN_CLASS, _IN_FAMILY = 15, 6, 24
# The family's degrees are those of at most this many nodes.
_MOST_NODES = 10_000
# Degrees above this are put in bins, each 3% wide.
_BINNED = 34
# The standard deviation of the excess degree among Barabási–Albert networks, alike at all sizes.
_HUBS_SCATTER = 0.85
_ROUNDS = 15
_WELL_MIXED = 1000.0


class Network(NamedTuple):
    table: Floats
    excess: float
    degree_cv: float
    top_tenth_share: float


@dataclass(frozen=True)
class Candidates:
    """Each has one network, or in the family a run of them along the axis of degree_cv."""

    names: tuple[str, ...]
    classes: Ints  # index into `names`
    degrees: Floats
    bins: Floats  # (candidates, 2): the mean degrees that each stands for
    weights: Floats  # the prior, which sums to 1
    tables: Floats
    traits: Floats  # (3, tables): the last three fields of `Network`

    @property
    def axes(self) -> int:
        return int(len(self.tables) > len(self.degrees))

    def places(self, chosen: Ints, points: Floats) -> Floats:
        """In `tables`. The family takes the last axis of the cube."""
        return chosen * _CV_KNOTS + points[:, -1] * (_CV_KNOTS - 1) if self.axes else 1.0 * chosen

    def trait(self, name: str, places: Floats) -> Floats:
        values = self.traits[Network._fields.index(name) - 1]
        return np.interp(places, np.arange(len(values)), values)

    def excess_scatter(self, chosen: Ints) -> Floats:
        has_hubs = np.array(self.names)[self.classes[chosen]] == "barabasi_albert"
        return _HUBS_SCATTER * has_hubs

    def by_class(self, chosen: Ints, weights: Floats) -> dict[str, float]:
        shares = np.bincount(self.classes[chosen], weights, len(self.names))
        return dict(zip(self.names, (shares / shares.sum()).tolist(), strict=True))


@lru_cache(maxsize=8)
def class_candidates(population: int, low: float, high: float, coarse: bool = False) -> Candidates:
    """Equally likely classes, and in each every whole mean degree, or groups of them."""
    rows, networks, most = [], [], _FEW_IN_CLASS if coarse else _MOST_IN_CLASS
    for index, name in enumerate(PUBLISHED_CLASSES):
        whole = np.array(whole_degrees(name, low, high), float)
        degrees = whole if high - low >= 2 else np.linspace(low, high, 3)
        labels = np.log(degrees)
        if len(set(labels)) > most:
            labels = np.round((labels - labels[0]) / np.ptp(labels) * (most - 1))
        for label in np.unique(labels):
            group = degrees[labels == label]
            degree, weight = group[len(group) // 2], len(group) / len(degrees)
            rows.append((index, degree, (group[0], group[-1]), weight))
            networks.append(_network(*class_degrees(name, population, degree)))
    return _candidates(PUBLISHED_CLASSES, rows, networks)


@lru_cache(maxsize=8)
def family_candidates(population: int, low: float, high: float, coarse: bool) -> Candidates:
    """Even bins of log mean degree, which take the tails in turn; half as many if `coarse`."""
    turns = min(4 * np.log(high / low), _IN_FAMILY / len(TAILS)) / (1 + coarse)
    count = len(TAILS) * max(round(turns), 1)
    edges, nodes = np.geomspace(low, high, count + 1), min(population, _MOST_NODES)
    rows, networks = [], []
    for index in range(count):
        degree, tail = np.sqrt(edges[index] * edges[index + 1]), index % len(TAILS)
        rows.append((tail, degree, edges[index : index + 2], len(TAILS) / count))

        def network(degree_cv: float, degree: float = degree, tail: int = tail) -> Network:
            sequence = degree_sequence(nodes, degree, degree_cv, TAILS[tail])
            values, counts = np.unique(sequence.astype(float), return_counts=True)
            return _network(values, counts / nodes, nodes)

        widest = network(LARGEST_CV)
        knots = degree_cv_at(np.linspace(0, 1, _CV_KNOTS), widest.degree_cv)
        # The second knot is all but 0. Whole degrees round a broken mean count as equal.
        regular = network(0.0)._replace(degree_cv=0.0)
        networks += [regular, regular, *map(network, knots[2:-1]), widest]
    return _candidates(TAILS, rows, networks)


def well_mixed_candidate(population: int) -> Candidates:
    """Everyone linked with everyone, or with so many that it is the same."""
    degree = min(population - 1.0, _WELL_MIXED)
    row = (0, degree, (degree, degree), 1.0)
    return _candidates(("regular",), [row], [_network(np.array([degree]), np.ones(1))])


def class_degrees(name: str, population: int, mean_degree: float) -> tuple[Floats, Floats]:
    """The degrees in a class's networks of this size, and their expected shares."""
    from scipy.special import betainc, gammaln, xlog1py

    if name == "regular":
        below = np.floor(mean_degree)
        return below + np.arange(2.0), np.array([below + 1 - mean_degree, mean_degree - below])
    if name == "erdos_renyi":
        degrees, chance = np.arange(min(population, 250.0)), mean_degree / (population - 1)
        rest = population - 1 - degrees
        logs = degrees * np.log(chance) + xlog1py(rest, -chance) - gammaln(degrees + 1)
        logs -= gammaln(rest + 1)
        return degrees, np.exp(logs - logs.max())
    # A node that joins as the t-th gains a negative binomial number of links, with the chance
    # √((t − m) / (N − m)). The first 2m nodes are taken as alike, with m links each by then.
    m = mean_degree / 2
    gained = np.arange(min(population - m, 30 * np.sqrt(m * population)))
    degrees, first = m + gained, np.sqrt(m / (population - m))
    limit = 2 * m * (m + 1) / (degrees * (degrees + 1) * (degrees + 2))
    later = (population - m) * limit * betainc(gained + 1, m + 2, 1 - first)
    ways = gammaln(degrees) - gammaln(m) - gammaln(gained + 1)
    return degrees, later + 2 * m * np.exp(ways + m * np.log(first) + xlog1py(gained, -first))


def _network(degrees: Floats, shares: Floats, nodes: int | None = None) -> Network:
    """From rising degrees. With `nodes`, they are wired at random into a simple graph."""
    shares = shares / shares.sum()
    degrees, shares = degrees[shares > 1e-15].astype(float), shares[shares > 1e-15]
    mean, ends = shares @ degrees, shares * degrees
    variance = shares @ (degrees - mean) ** 2
    below = np.interp(0.9, np.append(0, shares.cumsum()), np.append(0, ends.cumsum())) / mean
    labels = np.where(degrees > _BINNED, _BINNED * (1 + np.log(degrees / _BINNED + 1e-9)), degrees)
    bins = np.unique(np.floor(labels), return_inverse=True)[1]
    in_bins = np.bincount(bins, shares).astype(float)
    binned = np.bincount(bins, ends) / in_bins
    table = depletion_table(acting_degrees(binned, nodes * in_bins) if nodes else binned, in_bins)
    return Network(table, mean + variance / mean - 1, np.sqrt(variance) / mean, 1 - below)


def acting_degrees(degrees: Floats, counts: Floats) -> Floats:
    """The degrees with which nodes spread an outbreak, where two can share only one link.

    The equations pair links' ends freely, which would join large hubs many times over. Here a pair
    is linked with the chance xy / (1 + xy) (Park and Newman 2003), and each node counts by its
    entry in the leading eigenvector.
    """
    others, total = counts - np.eye(len(counts)), counts @ degrees
    pulls = degrees / np.sqrt(total)
    for _ in range(_ROUNDS):
        links = others * (1 - 1 / (1 + np.outer(pulls, pulls)))
        pulls = pulls * (degrees / links.sum(axis=1)) ** 0.75
    acting = degrees
    for _ in range(_ROUNDS):
        # Half a step, as whole ones swing between the hubs and the rest.
        acting = np.sqrt(acting * (links @ acting))
        acting *= total / (counts @ acting)
    return acting


def _candidates(names: tuple[str, ...], rows: list[tuple], networks: list[Network]) -> Candidates:
    classes, degrees, bins, weights = map(np.array, zip(*rows, strict=True))
    tables, *traits = map(np.array, zip(*networks, strict=True))
    return Candidates(names, classes, degrees, bins, weights / len(names), tables, np.array(traits))
