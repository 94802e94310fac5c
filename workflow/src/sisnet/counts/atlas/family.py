"""The atlas's continuous family: sheets by the degrees' spread and tail, and by local links."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np

from sisnet.counts.atlas.interpolation import in_population, interpolation_weights
from sisnet.runtime.arrays import Floats, Ints

# Bits kept of the mean and of the variance of the S–I links; the rest is the simulations' noise.
_KEPT_BITS = np.array([[8], [3]])
_linear = partial(interpolation_weights, order=2, held=True)


@dataclass(frozen=True, eq=False)
class Family:
    """Each array but the first three begins with (populations, local shares, tails, levels,
    degrees). A level is a `degree_cv` that was asked for; a small population may not reach it."""

    populations: Ints
    local_shares: Floats
    degrees: Floats
    curves: Floats  # of half precision; (forces, 2, knots) follow
    degree_cvs: Floats
    top_tenth_shares: Floats

    @classmethod
    def from_sheets(cls, sheets: Sequence[Sequence[Mapping[str, Any]]]) -> Self:
        """From `tabulate_family`'s arrays for each local share and population."""
        stacked = {
            key: np.array([[one[key] for one in row] for row in sheets]).swapaxes(0, 1)
            for key in sheets[0][0]
        }
        # Only a variance with the largest hubs and a few infected passes this bound.
        fractions, exponents = np.frexp(np.minimum(stacked["curves"], np.finfo(np.float16).max / 2))
        rounded = np.ldexp(np.round(np.ldexp(fractions, _KEPT_BITS)), exponents - _KEPT_BITS)
        return cls(
            stacked["population"][:, 0],
            stacked["local_share"][0],
            stacked["degrees"][0, 0],
            np.ascontiguousarray(rounded, np.float16),
            stacked["degree_cvs"],
            stacked["top_tenth_shares"],
        )

    def at(
        self, population: int, degrees: Floats, tails: Floats, clustering: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """For each network and level: the sheet, the `degree_cv` and the top tenth's share.

        `tails`, by network and level, and `clustering` run from 0 to 1 over what was simulated.
        """
        weights = np.einsum("ns,nlt,nd->lnstd", *self._weights(clustering, tails, degrees))
        read_as, near, by_size = self._sizes(population)

        def mixed(values: Floats) -> Floats:
            """By population, network and level."""
            pairs = zip(weights, np.moveaxis(values[near], 3, 0), strict=True)
            levels = [np.tensordot(by, own.astype(float), ((1, 2, 3),) * 2) for by, own in pairs]
            return np.swapaxes(levels, 0, 2)

        sheets = in_population(mixed(self.curves), self.populations[near], population, read_as)
        squares, top = (
            np.tensordot(by_size, mixed(one), 1)
            for one in (self.degree_cvs**2, self.top_tenth_shares)
        )
        return sheets, np.sqrt(squares), top

    def sheets_of(
        self,
        population: int,
        degrees: Floats,
        degree_cvs: Floats,
        tails: Floats,
        clustering: Floats,
    ) -> Floats:
        """One sheet for each network, which has a single tail and is read at its `degree_cv`."""
        shapes = np.einsum("ns,nt,nd->nstd", *self._weights(clustering, tails, degrees))
        read_as, near, by_size = self._sizes(population)
        squares = np.einsum("p,nstd,pstld->nl", by_size, shapes, self.degree_cvs[near] ** 2)
        levels = np.arange(float(squares.shape[1]))
        rising = zip(degree_cvs**2, np.maximum.accumulate(squares, axis=1), strict=True)
        places = np.array([np.interp(square, own, levels) for square, own in rising])
        weights = np.einsum("nstd,nl->nstld", shapes, _linear(levels, places)).astype(np.float32)
        sheets = np.array([np.tensordot(weights, self.curves[one], 4) for one in near], float)
        return in_population(sheets, self.populations[near], population, read_as)

    def _weights(self, clustering: Floats, tails: Floats, degrees: Floats) -> list[Floats]:
        return [
            _linear(self.local_shares, clustering * self.local_shares[-1]),
            _linear(np.linspace(0, 1, self.curves.shape[2]), tails),
            _linear(1 / self.degrees, 1 / degrees),
        ]

    def _sizes(self, population: int) -> tuple[int, Ints, Floats]:
        """The population that is read, the places of those round it, and their weights."""
        # A larger network with the same degrees differs only in how many nodes a prevalence is.
        read_as = int(np.clip(population, *self.populations[[0, -1]]))
        weights = _linear(self.populations**-0.5, read_as**-0.5)
        return read_as, np.flatnonzero(weights), weights[weights != 0]
