"""A second warm-up from many weak links, for a chain that has too few strong ones.

A short record shows only its strongest pairs, and a chain that starts from those leaves the other
infections to the outside. Single links cannot then enter, as each would be far too strong.
"""

import math

import numpy as np

from sisnet.reconstruction.exact.filtered_states import TRACKING, FilteredStates
from sisnet.reconstruction.exact.link_prior import PRIOR_MEAN_DEGREE
from sisnet.reconstruction.frequencies import prevalences
from sisnet.runtime.arrays import Ints

_DENSEST = 1 / 3


def fill_in(chain: FilteredStates, states: Ints, rng: np.random.Generator) -> bool:
    """Add random links up to the prior's mean degree, if its own explain few of the infections."""
    links, population = chain.links, states.shape[1]
    prevalence, degree = prevalences(states).mean(), links.degrees.mean()
    by_link, from_outside = (-math.log1p(-chance) for chance in chain.rates[:2])
    from_links = by_link * degree * prevalence
    wanted = min(PRIOR_MEAN_DEGREE, _DENSEST * population)
    if from_links > from_outside or degree >= wanted or chain.has_season:
        return False
    added = np.triu(rng.random(links.linked.shape) < (wanted - degree) / population, 1)
    links.linked[...] |= added | added.T
    links.degrees[:], links.total[0] = links.linked.sum(axis=1), links.linked.sum() // 2
    chain.strengthen((from_links + from_outside) / (by_link * wanted * prevalence))
    chain.held |= TRACKING
    chain.fit_rates(rng)
    return True
