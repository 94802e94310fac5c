"""The state of an outbreak with staged periods on a network, and the rates that follow from it.

It has the ends of links at which an infectious node has not yet transmitted, whoever is at the
other end. Time is in units of the infectious period.
"""

from typing import Any, NamedTuple

from sisnet.counts.processes.drift import drifted
from sisnet.counts.processes.sir.depletion import DEGREE, EXCESS, EXCESS_PAIRS, OPEN, THETA, read_at
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper

# After the infectious, the onsets and the susceptibles: those in each latent stage, those in the
# second infectious stage, the live ends in each infectious stage, and the drift's logarithm.
LATENT_1, LATENT_2, SECOND, ENDS_1, ENDS_2, LOG_DRIFT, STATE_SIZE = range(3, 10)
# Carried along: the ends that a node of each latent stage will bring, and the share that has
# escaped infection from outside.
BRINGS_1, BRINGS_2, SPARED, CARRIED = 9, 10, 11, 3
# The rate at which an infectious stage ends.
STAGES = 2
# A link then transmits 94 times in 100. Faster rates would only make the equations stiff.
FASTEST_RATIO = 6.0
TINY = 1e-9
# Only a state that no counts support is faster, and it must not take long to refute.
_FASTEST_DEPLETION = 10.0


class Staged(NamedTuple):
    table: Floats  # of `depletion`
    at_risk: float  # those within reach who were not immune before the outbreak
    not_immune: float  # as a share
    ratio: float  # τ times the infectious period
    outside: float
    onward: float  # the rate at which a latent stage ends; 0 where there is none
    drift: float
    generation: float  # about the time from one infection to the next
    discrepancy: float


class Contagion(NamedTuple):
    """What the susceptibles' degrees mean for the next infections."""

    hits: float  # the chance that an end leads to a susceptible node
    per_node: float  # by how much each infection lowers that chance
    brings: float  # the live ends of a node that is infected along a link
    from_outside: float  # those of one that is infected from outside
    lumps: float  # E[n (n − 1)] / E[n]² of a node's ends


@inner_helper
def contagion_at(own: Staged, susceptible: float, spared: float) -> Contagion:
    table, left = own.table, susceptible / (own.at_risk * spared + TINY)
    theta = max(read_at(table, left, THETA), 0.02)
    excess, degree = read_at(table, left, EXCESS), read_at(table, left, DEGREE)
    # The last few susceptibles are hit no more often than their own links allow.
    most = max(susceptible, 0.0) * degree / (theta * own.at_risk * table[0, DEGREE])
    hits = own.not_immune * min(spared * read_at(table, left, OPEN) * theta, most)
    return Contagion(
        hits, own.not_immune * excess / (theta * own.at_risk * table[0, DEGREE]), excess / theta,
        degree / theta, read_at(table, left, EXCESS_PAIRS) / (excess * excess + TINY),
    )  # fmt: skip


@inner_helper
def ratio_now(own: Staged, mean: Floats) -> float:
    return min(own.ratio * drifted(mean, LOG_DRIFT), FASTEST_RATIO)


@inner_helper
def companions(lumps: float, brings: float, ratio: float) -> tuple[float, float]:
    """In each infectious stage, the live ends of the node that a live end belongs to."""
    lasting = (STAGES + ratio) / (STAGES + 2 * ratio)
    return 1 + lumps * brings * lasting, 1 + lumps * brings * lasting * lasting


@inner_helper
def depletion(near: Contagion, ratio: float, ends: float) -> float:
    """The rate at which the chance of a hit falls."""
    return min(ratio * ends * near.per_node, _FASTEST_DEPLETION)


@inner_helper
def along(x: Any, length: float, y: Any) -> Any:
    """x + length · y, for tuples of the state's size, which stay in registers."""
    return (
        x[0] + length * y[0], x[1] + length * y[1], x[2] + length * y[2],
        x[3] + length * y[3], x[4] + length * y[4], x[5] + length * y[5],
        x[6] + length * y[6], x[7] + length * y[7], x[8] + length * y[8],
    )  # fmt: skip
