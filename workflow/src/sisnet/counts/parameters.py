"""Named parameters with their priors. Each part of a model declares its own."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats, Ints

Range = tuple[float, float]
# By name, an array with a value for each point. Every model has "candidate", which is a place among
# its contacts, and "ratio", which is τ/γ.
Values = Mapping[str, np.ndarray]
# In standard deviations.
_CUT = 4.0


class Parameter(NamedTuple):
    """Its prior lies between two ends, which are the same where the value is known.

    The density goes as the value to `power`: 0 is uniform, −1 is uniform in the logarithm, and −2
    is uniform in the reciprocal.
    """

    name: str
    low: float
    high: float
    power: float = 0.0
    # The integrators move on a logarithmic axis, because the counts fix products of parameters.
    # It turns linear under this multiple of `high`, which lets a uniform parameter reach 0.
    linear_below: float = 0.0

    @property
    def is_free(self) -> bool:
        return self.low < self.high

    def at(self, places: Floats) -> tuple[Floats, Floats]:
        """The values at places from 0 to 1 on its axis, and the places' log prior density."""
        offset, length, tilt = self._axis()
        values = (self.low + offset) * np.exp(length * places) - offset
        return values.clip(self.low, self.high), tilt * places + math.log(tilt / math.expm1(tilt))

    def place_at(self, quantiles: Floats) -> Floats:
        """The places on its axis of these quantiles of the prior."""
        tilt = self._axis()[2]
        return np.log1p(quantiles * np.expm1(tilt)) / tilt

    def _axis(self) -> tuple[float, float, float]:
        offset = self.linear_below * self.high
        length = math.log1p((self.high - self.low) / (self.low + offset))
        return offset, length, (self.power + 1) * length or 1e-12


class About(NamedTuple):
    """A lognormal prior, cut off where it no longer matters. A place is a quantile."""

    name: str
    median: float
    deviation: float  # of the logarithm

    @property
    def is_free(self) -> bool:
        return True

    @property
    def low(self) -> float:
        return self.median * math.exp(-_CUT * self.deviation)

    @property
    def high(self) -> float:
        return self.median * math.exp(_CUT * self.deviation)

    def at(self, places: Floats) -> tuple[Floats, Floats]:
        from scipy.special import ndtri

        scores = ndtri(places).clip(-_CUT, _CUT)
        return self.median * np.exp(self.deviation * scores), np.zeros(len(places))

    def place_at(self, quantiles: Floats) -> Floats:
        return quantiles


class Quantiles(NamedTuple):
    """A prior that is uniform in the logarithm between these quantiles. A place is a quantile.

    Two equal `values` in a row give that value the chance between their `levels`.
    """

    name: str
    levels: tuple[float, ...]
    values: tuple[float, ...]

    @property
    def is_free(self) -> bool:
        return True

    @property
    def low(self) -> float:
        return self.values[0]

    @property
    def high(self) -> float:
        return self.values[-1]

    def at(self, places: Floats) -> tuple[Floats, Floats]:
        return np.exp(np.interp(places, self.levels, np.log(self.values))), np.zeros(len(places))

    def place_at(self, quantiles: Floats) -> Floats:
        return quantiles


Prior = Parameter | About | Quantiles

# Every process has these two: the recovery rate, and the rate at which a susceptible person is
# infected from outside.
GAMMA, OUTSIDE = Parameter("gamma", 1.0, 1.0), Parameter("outside", 0.0, 0.0, linear_below=0.01)
# The share of the population that the infection can get to at all.
REACH = Parameter("reach", 1.0, 1.0)


def with_told(declared: Sequence[Prior], told: Sequence[Prior]) -> dict[str, Prior]:
    """The declared parameters by name, with the priors that were `told` in place of their own."""
    parameters = {one.name: one for one in declared}
    for one in told:
        own = parameters.get(one.name)
        if isinstance(one, Parameter) and isinstance(own, Parameter):
            parameters[one.name] = own._replace(
                low=one.low, high=one.high, power=one.power or own.power
            )
        elif own:
            parameters[one.name] = one
    return parameters


def take(values: Values, rows: Ints) -> dict[str, np.ndarray]:
    return {name: column[rows] for name, column in values.items()}
