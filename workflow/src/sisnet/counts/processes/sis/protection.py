"""The network that is left when some are protected, as another member of the atlas's family.

The others keep the links that lead to each other. The member that stands for them has the mean
degree and the `degree_cv` that this leaves.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sisnet.counts.atlas.family import Family
from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.parameters import Values
from sisnet.epidemics.measures import Measure
from sisnet.networks.unequal import TAILS, degree_quantiles, expected_links
from sisnet.runtime.arrays import Floats

_ROUNDS = 4


class Shapes(NamedTuple):
    """What the sheets of a family's candidates were read at."""

    family: Family
    tails: Floats  # by candidate and level
    clustering: Floats


class Degrees(NamedTuple):
    """Bins of a population, by rising degree."""

    shares: Floats
    values: Floats  # by point and bin


def degrees_at(contacts: Contacts, values: Values) -> Degrees:
    """Of each point's network, with just its mean degree and `degree_cv`."""
    shares, spreads = _spreads(contacts)
    tails, degree_cvs = _shape_at(contacts, values)[0], contacts.degree_cv(values)
    departures = np.zeros((len(tails), len(shares)))
    for index in range(len(TAILS)):
        own = spreads[values["candidate"], index]
        weights = np.maximum(1 - np.abs(tails * (len(TAILS) - 1) - index), 0)
        nearest = np.argmin(np.abs(np.sqrt(own**2 @ shares) - degree_cvs[:, None]), axis=1)
        departures += weights[:, None] * own[np.arange(len(own)), nearest]
    departures *= (degree_cvs / np.sqrt(departures**2 @ shares + 1e-30))[:, None]
    return Degrees(shares, contacts.degrees(values)[0][:, None] * np.maximum(1 + departures, 1e-3))


def remnant(contacts: Contacts, values: Values, measure: Measure) -> tuple[Floats, Floats]:
    """For each point, the sheet and the mean degree of the unprotected among themselves."""
    population, before = contacts.networks.population, degrees_at(contacts, values)
    mean, degree_cvs = thinned(before, population, measure)
    cubes, kept = before.values**3, measure.unprotected(before.shares)
    tails, clustering = _shape_at(contacts, values)
    # A tail is as heavy as the hubs that are left of it.
    tails *= cubes @ kept / kept.sum() / (cubes @ before.shares)
    size = round(population * kept.sum())
    sheets = contacts.origin.family.sheets_of(max(size, 2), mean, degree_cvs, tails, clustering)
    is_mixed = contacts.is_mixed(values)
    sheets[is_mixed] = contacts.tables[-1]
    return sheets, mean


def thinned(degrees: Degrees, population: int, measure: Measure) -> tuple[Floats, Floats]:
    """The mean degree and the `degree_cv` of the unprotected, whose links each last by chance."""
    shares, values = degrees
    kept = measure.unprotected(shares)
    # Hubs can be linked to each other only once, so they hold more of the others' links.
    links = expected_links(values, shares * population, _ROUNDS)
    lasting = np.clip(links @ (kept / shares) / links.sum(axis=2), 1e-6, 1)
    left, weights = values * lasting, kept / kept.sum()
    mean = left @ weights
    variance = (left * (left + 1 - lasting)) @ weights - mean**2
    return mean, np.sqrt(variance.clip(0)) / mean


def protected_share(degrees: Degrees, prevalences: Floats, measure: Measure) -> Floats:
    """Of the infected, where a node's odds of infection are in proportion to its degree."""
    shares, values = degrees
    odds = prevalences.clip(1e-9, 1 - 1e-9)
    odds = wanted = odds / (1 - odds)
    relative = values / (values @ shares)[:, None]
    for _ in range(12):
        chances = 1 / (1 + 1 / (odds[:, None] * relative))
        odds = odds * wanted * ((1 - chances) @ shares) / (chances @ shares)
    return (1 - chances @ measure.unprotected(shares) / (chances @ shares)).clip(0, 1)


def _shape_at(contacts: Contacts, values: Values) -> tuple[Floats, Floats]:
    """The tail and the clustering. A well-mixed population takes those of the last network."""
    _, tails, clustering = contacts.origin
    chosen = np.minimum(values["candidate"], len(clustering) - 1)
    return contacts.read(tails, contacts.places(values)), clustering[chosen]


@lru_cache(maxsize=4)
def _spreads(contacts: Contacts) -> tuple[Floats, Floats]:
    """The bins' shares; and by candidate, tail, spread and bin, degree over mean degree, less 1."""
    degrees = contacts.candidates.degrees
    shares, quantiles = degree_quantiles(contacts.networks.population, degrees)
    return shares, quantiles / (quantiles @ shares)[..., None] - 1
