"""The degrees of those who are still susceptible, as infection along links thins them out.

Where a link has passed nothing on with the chance θ, the share ψ(θ) = Σ p_k θᵏ is left (Volz 2008).

A table's rows are called knots.
"""

import math

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper

KNOTS = 129
# A table's columns: ψ, θ, θψ′/ψ, θψ″/ψ′, θ²ψ‴/ψ′ and ψ′/(θψ′(1)).
LEFT, THETA, DEGREE, EXCESS, EXCESS_PAIRS, OPEN = range(6)
# Values of −log θ, from one at which the largest hub is untouched.
_HAZARDS = np.append(0, np.geomspace(1e-6, 12, 300))


def depletion_table(degrees: Floats, shares: Floats) -> Floats:
    """For nodes that have these degrees in these proportions. Knots crowd near ψ = 1 and 0."""
    shares, theta = shares / shares.sum(), np.exp(-_HAZARDS)
    factors = np.cumprod([shares, *(np.maximum(degrees - n, 0) for n in range(3))], axis=0)
    # Relative to the lowest degree, since θᵏ itself underflows on a dense network.
    lowest = degrees[shares > 0].min()
    powers = np.exp(-np.maximum(degrees - lowest, 0)[:, None] * _HAZARDS)
    nodes, ends, pairs, triples = factors @ powers
    left = nodes * theta**lowest
    is_open = np.minimum(ends / ends[0] * theta ** (lowest - 2), 1e3)
    columns = np.array([theta, ends / nodes, pairs / ends, triples / ends, is_open])
    place = np.linspace(-1, 1, KNOTS)
    knots = (np.sqrt(2 - place**2) - place) ** 2 / 4
    # Below the share of nodes with no link, the last values stand.
    return np.column_stack([knots, *(np.interp(-knots, -left, column) for column in columns)])


@inner_helper
def read_table(table: Floats, left: float) -> tuple[float, float, float, float]:
    """DEGREE, EXCESS, EXCESS_PAIRS and OPEN where this share is `left`."""
    return (
        read_at(table, left, DEGREE), read_at(table, left, EXCESS),
        read_at(table, left, EXCESS_PAIRS), read_at(table, left, OPEN),
    )  # fmt: skip


@inner_helper
def read_at(table: Floats, left: float, column: int) -> float:
    """Calls for the same share compile into one search."""
    left = min(left, 1.0) if left > 0 else 0.0
    row = min(int((1 + math.sqrt(1 - left) - math.sqrt(left)) * ((KNOTS - 1) / 2)), KNOTS - 2)
    here, after = np.uint64(row), np.uint64(row + 1)
    far = (table[here, LEFT] - left) / (table[here, LEFT] - table[after, LEFT])
    return (1 - far) * table[here, column] + far * table[after, column]


@inner_helper
def blend_tables(tables: Floats, place: float, table: Floats) -> None:
    """Fill in the table at a place that may lie between two of `tables`."""
    below = int(place)
    above, far = min(below + 1, len(tables) - 1), place - below
    for row in range(KNOTS):
        for column in range(OPEN + 1):
            near = tables[below, row, column]
            table[row, column] = near + far * (tables[above, row, column] - near)
