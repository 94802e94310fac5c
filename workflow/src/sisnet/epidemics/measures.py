"""What can be done about an epidemic."""

from typing import Any, NamedTuple

RANDOM, BEST_CONNECTED = WHO = ("random", "best-connected")
# The parts of a measure whose least effort can be sought.
EFFORTS = ("transmission", "protect")


class Measure(NamedTuple):
    """Factors on τ and on γ, and a share of everyone who neither catch nor pass on infection.

    The protected who are already infected still fall ill and recover. Infection from outside
    reaches everyone else as before.
    """

    transmission: float = 1.0
    recovery: float = 1.0
    protect: float = 0.0
    who: str = RANDOM

    @property
    def ratio(self) -> float:
        """The factor on τ/γ."""
        return self.transmission / self.recovery

    def unprotected(self, shares: Any) -> Any:
        """What it leaves of these shares of the population, which go by rising degree."""
        if self.who == RANDOM:
            return shares * (1 - self.protect)
        return (1 - self.protect - shares.cumsum() + shares).clip(0, shares)

    def protected(self, degrees: Any, rng: Any) -> Any:
        """Whether each node with these degrees is. Ties are broken at random."""
        order = (rng.random(len(degrees)) - degrees * (self.who == BEST_CONNECTED)).argsort()
        is_protected = degrees < 0
        is_protected[order[: round(self.protect * len(degrees))]] = True
        return is_protected
