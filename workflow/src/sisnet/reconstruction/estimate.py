"""What every method of reconstruction returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval

# A pair counts as linked from this probability up.
CALLED_AT = 0.5
# A link is sure above this.
SURE = 0.99
# Tables leave out the pairs below this.
LISTED_FROM = 0.001
# The parameters that are rates per unit of time, and the chances in a step that go with them.
RATES = {"tau": "beta", "gamma": "recovery", "outside": "spontaneous"}


@dataclass(frozen=True)
class LinkEstimate:
    """A symmetric matrix of link probabilities with a zero diagonal, and what else was inferred."""

    probabilities: Floats
    parameters: Mapping[str, Interval] = field(default_factory=dict)
    r_hat: float | None = None
    warnings: tuple[str, ...] = ()


def expected_f1(probabilities: Floats, spreads: bool) -> float:
    """The F1 of the called links that calibrated probabilities promise.

    `spreads` is whether the record shows that the nodes infect each other.
    """
    called = probabilities >= CALLED_AT
    # Infection that spreads has links, however sure a chain is that it has none.
    if not called.any() and spreads:
        return 0.0
    # One more pair that is surely right, lest a surely empty network score 0.
    return float((2 * probabilities[called].sum() + 2) / (called.sum() + probabilities.sum() + 2))


def logistic(log_odds: Floats) -> Floats:
    """Probabilities from log odds. (scipy.special takes longer to import than a fit takes.)"""
    return 1 / (1 + np.exp(-np.maximum(log_odds, -700)))
