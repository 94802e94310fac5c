"""The atlas: simulated S–I link curves by class, population, mean degree and τ/γ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from sisnet.inference.atlas.interpolation import in_population, interpolation_weights
from sisnet.runtime.arrays import Floats, Ints

_LARGEST_CALIBRATED = 100_000


class AtlasClass(NamedTuple):
    """One class's sheets; see `tabulate_sheet`."""

    populations: Ints
    degrees: Floats
    curves: Floats  # (populations, degrees, forces, 2, knots)
    excess_degrees: Floats  # (populations, degrees)

    @classmethod
    def from_sheets(cls, sheets: Sequence[Mapping[str, Any]]) -> Self:
        """From each population's `degrees`, `curves` and `excess_degrees`."""
        stacked = {key: np.array([one[key] for one in sheets]) for key in sheets[0]}
        return cls(
            stacked["population"],
            stacked["degrees"][0],
            stacked["curves"],
            stacked["excess_degrees"],
        )

    def at(self, population: int, degrees: Floats) -> tuple[Floats, Floats]:
        """A sheet and an excess degree for each of `degrees`, in any population."""
        curves = in_population(self.curves, self.populations, population, population)
        # The excess degree of a network with hubs grows as log N.
        excess = (
            interpolation_weights(np.log(self.populations), np.log(population), 2)
            @ self.excess_degrees
        )
        # Far beyond the sheets the curves near random mixing along a line in 1 / degree.
        orders = np.where(degrees > self.degrees[-1] + 1, 2, 3)
        by_degree = np.array(
            [
                interpolation_weights(1 / self.degrees, 1 / degree, order)
                for degree, order in zip(degrees, orders, strict=True)
            ]
        )
        return np.tensordot(by_degree, curves, 1), degrees * (by_degree @ (excess / self.degrees))


class Calibration(NamedTuple):
    """How much variance the birth-and-death process lacks; see `fill_profile`."""

    link_variance: float
    discrepancy: float


@dataclass(frozen=True, eq=False)
class Atlas:
    """The model behind the method `atlas`."""

    classes: Mapping[str, AtlasClass]
    calibration: Calibration

    def calibration_in(self, population: int) -> Calibration:
        """Beyond the calibration's populations, the largest hubs keep growing as √N."""
        growth = max(population / _LARGEST_CALIBRATED, 1) ** 0.5
        return self.calibration._replace(link_variance=growth * self.calibration.link_variance)
