"""The atlas: lookup tables of S–I links (sheets) by class, population and mean degree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from sisnet.counts.atlas.interpolation import in_population, interpolation_weights
from sisnet.counts.model_error import ModelErrors
from sisnet.runtime.arrays import Floats, Ints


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
        populations, degrees = stacked["population"], stacked["degrees"][0]
        return cls(populations, degrees, stacked["curves"], stacked["excess_degrees"])

    def at(self, population: int, degrees: Floats) -> tuple[Floats, Floats]:
        """A sheet and an excess degree for each of `degrees`, in any population."""
        curves = in_population(self.curves, self.populations, population, population)
        # The excess degree of a network with hubs grows as log N.
        by_size = interpolation_weights(np.log(self.populations), np.log(population), 2)
        # Far beyond the sheets the curves near random mixing along a line in 1 / degree.
        nodes, far = 1 / self.degrees, self.degrees[-1] + 1
        by_degree = np.array([interpolation_weights(nodes, 1 / k, 3 - (k > far)) for k in degrees])
        excess = by_degree @ (by_size @ self.excess_degrees / self.degrees)
        return np.tensordot(by_degree, curves, 1), degrees * excess


@dataclass(frozen=True, eq=False)
class Atlas:
    """What the method `atlas` has learnt from simulations, beside the family."""

    classes: Mapping[str, AtlasClass]
    errors: ModelErrors
