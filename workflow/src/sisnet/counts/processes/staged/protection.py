"""An outbreak among those whom a measure leaves unprotected.

They have degrees of their own, and so their own table. Links to the protected stay as ends that
never hit, like those to people who were immune before.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.processes.interface import INFECTED, SUSCEPTIBLE
from sisnet.counts.processes.sir.depletion import KNOTS, LEFT, THETA, depletion_table
from sisnet.counts.processes.staged.dynamics import StagedRates
from sisnet.counts.processes.staged.state import (
    BRINGS_1,
    BRINGS_2,
    ENDS_1,
    ENDS_2,
    LATENT_1,
    LATENT_2,
    SECOND,
    SPARED,
    TINY,
)
from sisnet.epidemics.measures import Measure
from sisnet.runtime.arrays import Floats, Ints

# The unprotected share of the susceptibles, of those who are being infected, and of their ends.
_NODES, _CAUGHT, _ENDS = range(3)


class _Remnant(NamedTuple):
    tables: Floats
    shares: Floats  # by the old table, its knot, and the three above


def among_unprotected(contacts: Contacts, rates: StagedRates, measure: Measure) -> StagedRates:
    tables, shares = _remnant(contacts, measure.protect, measure.who)
    return rates._replace(
        tables=tables,
        at_risk=rates.at_risk * (1 - measure.protect),
        not_immune=rates.not_immune * contacts.read(shares[:, 0, _CAUGHT], rates.places),
    )


def split_states(
    contacts: Contacts,
    rates: StagedRates,
    chosen: Ints,
    states: Floats,
    measure: Measure,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Hubs are infected first, so the share that is protected depends on when a node was."""
    from scipy.ndimage import map_coordinates

    shares = _remnant(contacts, measure.protect, measure.who).shares
    at_risk, knots = rates.at_risk[chosen] * states[:, SPARED] + TINY, contacts.tables[0, :, LEFT]

    def share(kind: int, susceptible: Floats) -> Floats:
        rows = np.interp(-susceptible / at_risk, -knots, np.arange(KNOTS))
        where = [rates.places[chosen], rows]
        return map_coordinates(shares[..., kind], where, order=1, mode="nearest").clip(0, 1)

    staged, left = states.copy(), states[:, SUSCEPTIBLE]
    staged[:, INFECTED] -= states[:, SECOND]
    kept = staged.copy()
    kept[:, SUSCEPTIBLE] = np.floor(left * share(_NODES, left) + rng.random(len(left)))
    stages = (LATENT_1, BRINGS_1), (LATENT_2, BRINGS_2), (INFECTED, ENDS_1), (SECOND, ENDS_2)
    for stage, of_ends in stages:
        nodes = staged[:, stage]
        caught, ends = (share(kind, left + nodes / 2) for kind in (_CAUGHT, _ENDS))
        kept[:, stage], left = rng.binomial(nodes.astype(np.int64), caught), left + nodes
        kept[:, of_ends] *= ends / (caught + TINY)
        if of_ends in (ENDS_1, ENDS_2):
            thinned = kept[:, of_ends] * kept[:, stage] / (nodes + TINY)
            kept[:, of_ends] = np.floor(thinned + rng.random(len(nodes)))
    kept[:, INFECTED] += kept[:, SECOND]
    protected, carriers = states.copy(), [stage for stage, _ in stages]
    protected[:, carriers] -= kept[:, carriers]
    protected[:, [SUSCEPTIBLE, ENDS_1, ENDS_2, BRINGS_1, BRINGS_2]] = 0.0
    return kept, protected


@lru_cache(maxsize=2)
def _remnant(contacts: Contacts, protect: float, who: str) -> _Remnant:
    """Where all have one degree, as in a well-mixed population, the table stays as it is."""
    tables, measure = contacts.tables.copy(), Measure(protect=protect, who=who)
    found = np.full((len(tables), KNOTS, 3), 1 - protect)
    for index, (degrees, shares) in enumerate(contacts.origin):
        kept = measure.unprotected(shares)
        powers = tables[index, :, THETA, None] ** (degrees - degrees.min())
        weights = np.column_stack([degrees**0, degrees, degrees * np.maximum(degrees - 1, TINY)])
        found[index] = (powers * kept) @ weights / ((powers * shares) @ weights)
        if kept.any():
            tables[index] = depletion_table(degrees, kept)
    return _Remnant(tables, found)
