"""The reproduction number of an epidemic on a network."""

from typing import Any

import numpy as np


def excess_degree(degrees: Any) -> float:
    """⟨k² − k⟩ / ⟨k⟩: the further links of a node that is reached along a link."""
    return float(np.sum(degrees * (degrees - 1.0)) / max(np.sum(degrees), 1))


def reproduction_number(ratio: Any, excess: Any, stages: int = 1) -> Any:
    """R0 from τ/γ and the excess degree, where the infectious period has so many stages.

    With one, it is equation 5 of Di Lauro et al. (2020).
    """
    if stages == 1:
        return ratio / (1 + ratio) * excess
    return -np.expm1(-stages * np.log1p(ratio / stages)) * excess


def ratio_for(chance: Any, stages: int = 1) -> Any:
    """The τ/γ at which a link transmits with this chance."""
    return stages * ((1 - chance) ** (-1 / stages) - 1)
