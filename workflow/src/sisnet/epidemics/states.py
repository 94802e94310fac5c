"""Who was infected at each step."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sisnet.runtime.arrays import Floats, Ints

MISSING = -1
# In the simulators. A record of node states has only the first two.
SUSCEPTIBLE, INFECTED, IMMUNE = 0, 1, 2
# Where periods have stages, SIR's states go on from these: the latent stages, and the infectious
# ones after the first.
MOST_STAGES = 100
LATENT, LATER = 3, 3 + MOST_STAGES


@dataclass(frozen=True)
class NodeStates:
    """`states` is int8 with a row for each step and a column for each node: 0, 1 or MISSING."""

    states: Ints
    labels: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    # What was taken from the source, in words.
    reading: str = ""
    # One for each row, ascending, in the source's own unit; for dates, days since the first.
    # None where the source has no readable times.
    times: Floats | None = None
    # Such as "day", where the source names it.
    time_unit: str | None = None
    # For each grouping column that was asked for, each node's group; empty where it has none.
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # How messages name the file.
    source: str = "the states"
