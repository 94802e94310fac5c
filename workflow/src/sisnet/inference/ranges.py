"""What a user knows of the recovery rate, the tests, infection from outside and immunity."""

from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats

Range = tuple[float, float]

# Infection from outside may be 0, so its axis is logarithmic only above this share of its bound.
_LINEAR_SHARE = 0.01


class Ranges(NamedTuple):
    """Each is uniform between two ends, which are the same where it is known."""

    gamma: Range
    reporting: Range = (1.0, 1.0)
    specificity: Range = (1.0, 1.0)
    outside: Range = (0.0, 0.0)
    # The share before the outbreak; None for a disease that leaves no immunity.
    immune: Range | None = None

    @property
    def given(self) -> dict[str, Range]:
        return {name: ends for name, ends in self._asdict().items() if ends is not None}

    @property
    def unknown(self) -> list[str]:
        return [name for name, (low, high) in self.given.items() if low < high]

    @property
    def has_outside(self) -> bool:
        return self.outside[1] > 0

    def at(self, points: Floats) -> tuple[dict[str, Floats], Floats]:
        """The values at points of a unit cube with an axis for each unknown, and their density.

        The axes are logarithmic, as the counts fix products of these; that of `immune` is
        nearly linear.
        """
        values = {name: np.full(len(points), low) for name, (low, _) in self.given.items()}
        log_density = np.zeros(len(points))
        for name, column in zip(self.unknown, points.T, strict=True):
            low, high = getattr(self, name)
            offset = {"outside": _LINEAR_SHARE * high, "immune": 1.0}.get(name, 0.0)
            length = np.log1p((high - low) / (low + offset))
            shifted = (low + offset) * np.exp(length * column)
            values[name] = np.clip(shifted - offset, low, high)
            log_density += np.log(shifted * length / (high - low))
        return values, log_density
