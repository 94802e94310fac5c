"""The degrees of the networks that an SIR outbreak may have run on, as its tables."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sisnet.counts.contacts.candidates import Candidates, Networks, degree_cv_at, family_shapes
from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.contacts.transmission import Transmission
from sisnet.counts.processes.sir.depletion import depletion_table
from sisnet.networks.classes import ANY, CLASSES, PUBLISHED_CLASSES
from sisnet.networks.unequal import TAILS, degree_sequence, expected_links
from sisnet.runtime.arrays import Floats

_LARGEST_CV = 3.0
# The quantiles of the prior on `degree_cv` at which the family has tables between its two ends.
_LEVELS = np.arange(2, 8) / 8
# Candidates in a class and in the family, by whether few will do.
_IN_CLASS, _IN_FAMILY = {False: 15, True: 6}, {False: 24, True: 12}
# The family's degrees are those of at most this many nodes.
_MOST_NODES = 10_000
# Degrees above this are put in bins, each 3% wide.
_BINNED = 34
_ROUNDS = 15


class Network(NamedTuple):
    table: Floats
    degree_cv: float
    top_tenth_share: float
    degrees: tuple[Floats, Floats]  # behind the table, rising, and their shares


@lru_cache(maxsize=12)
def sir_contacts(
    networks: Networks,
    prior: Transmission,
    family: Callable[[Floats, int], list[Network]] | None = None,
) -> Contacts:
    """`family` gives the networks of these mean degrees and nodes, if not those of the atlas."""
    size = networks.population
    if networks.kind == ANY:
        candidates = Candidates.of_family(networks.degrees, _IN_FAMILY[networks.coarse])
        tables = (family or _family)(candidates.degrees, min(size, _MOST_NODES))
    elif networks.kind == CLASSES:
        allowed = {name: networks.degrees_of(name) for name in PUBLISHED_CLASSES}
        candidates = Candidates.of_classes(allowed, _IN_CLASS[networks.coarse])
        tables = [
            network_of(*class_degrees(PUBLISHED_CLASSES[index], size, degree))
            for index, degree in zip(candidates.classes, candidates.degrees, strict=True)
        ]
    else:
        candidates = Candidates.well_mixed(networks)
        tables = [network_of(candidates.degrees, np.ones(1))]
    *columns, degrees = zip(*tables, strict=True)
    stacked, *traits = map(np.array, columns)
    degree_cvs, top = (one.reshape(len(candidates.degrees), -1) for one in traits)
    rising = np.maximum.accumulate(degree_cvs, axis=1)
    return Contacts(networks, candidates, prior, stacked, rising, top, origin=degrees)


def _family(degrees: Floats, nodes: int) -> list[Network]:
    """For each mean degree, networks from regular to as unequal as it allows, unclustered."""

    def network(index: int, degree_cv: float) -> Network:
        tail = family_shapes(len(degrees), np.array([degree_cv]))[0][index, 0]
        name = TAILS[round(tail * (len(TAILS) - 1))]
        sequence = degree_sequence(nodes, degrees[index], degree_cv, name)
        values, counts = np.unique(sequence.astype(float), return_counts=True)
        return network_of(values, counts / nodes, nodes)

    networks = []
    for index in range(len(degrees)):
        widest = network(index, _LARGEST_CV)
        between = [network(index, one) for one in degree_cv_at(_LEVELS, widest.degree_cv)]
        # Whole degrees round a broken mean count as equal.
        networks += [network(index, 0.0)._replace(degree_cv=0.0), *between, widest]
    return networks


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


def network_of(degrees: Floats, shares: Floats, nodes: int | None = None) -> Network:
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
    acting = acting_degrees(binned, nodes * in_bins) if nodes else binned, in_bins
    return Network(depletion_table(*acting), np.sqrt(variance) / mean, 1 - below, acting)


def acting_degrees(degrees: Floats, counts: Floats) -> Floats:
    """The degrees with which nodes spread an outbreak, where two can share only one link.

    The equations pair links' ends freely, which would join large hubs many times over. Here each
    node counts by its entry in the leading eigenvector of the links that a simple graph expects.
    """
    links, total, acting = expected_links(degrees, counts, _ROUNDS), counts @ degrees, degrees
    for _ in range(_ROUNDS):
        # Half a step, as whole ones swing between the hubs and the rest.
        acting = np.sqrt(acting * (links @ acting))
        acting *= total / (counts @ acting)
    return acting
