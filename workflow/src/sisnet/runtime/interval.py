"""A posterior in three numbers."""

from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from sisnet.runtime.arrays import Floats

_PERCENTS = np.array([50, 5, 95])


class Interval(NamedTuple):
    """A parameter's median, and the ends of its central 90% interval."""

    median: float
    q05: float
    q95: float

    @classmethod
    def of(cls, draws: Floats, *, is_time: bool = False) -> Self:
        """To four digits. Each is one of the draws, so a whole-numbered parameter stays whole.

        A time's origin is arbitrary, so it keeps three digits of the interval's width as well.
        """
        rising, digits = np.sort(draws), 4
        # A draw that is no number comes last, and must not go unnoticed.
        quantiles = np.minimum(rising[(len(draws) * _PERCENTS - 1) // 100], rising[-1])
        if is_time:
            size, width = np.abs(quantiles).max(), np.ptp(quantiles)
            digits = max(4, 3 + int(np.log10(size / width))) if width else 12
        return cls(*(float(f"{value:.{digits}g}") for value in quantiles))


def intervals_of(draws: Mapping[str, Floats]) -> dict[str, Interval]:
    return {name: Interval.of(own, is_time=name.endswith("_time")) for name, own in draws.items()}
