"""The prior over the atlas: the study's design.

τ and γ are uniform from 0 to the same bound, so log τ/γ has the density ½ exp(−|x|) in any time
unit. Every whole mean degree in range is as likely as another.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np

from sisnet.inference.atlas.sheets import Atlas, AtlasClass
from sisnet.networks.classes import whole_degrees
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError

LEAST_CLASS_DEGREE = 3
# The design keeps a range of R0. Data may overrule that, so the rest keeps a little density.
_OUTSIDE_DENSITY = 0.01
# From sheets of this degree on, a class is so near random mixing that any higher one can be read.
_NEARLY_MIXED = 30


@dataclass(frozen=True)
class AtlasPrior:
    mean_degree: tuple[float, float] = (5, 19)
    r0: tuple[float, float] = (1, 10)

    @classmethod
    def of_design(cls, design: Mapping[str, Any], classes: Mapping[str, AtlasClass]) -> Self:
        """The design's ranges, with its degrees brought within those of the classes' sheets."""
        degrees = np.concatenate([sheets.degrees for sheets in classes.values()])
        low, high = np.clip(design["mean_degree"], degrees.min(), degrees.max()).tolist()
        return cls((low, high), tuple(design["r0"]))

    def describe(self) -> str:
        low, high = self.mean_degree
        degree = f"{low:g}" if low == high else f"from {low:g} to {high:g}"
        r0 = f"from {self.r0[0]:g} to {self.r0[1]:g}"
        return f"classes equally likely, mean degree {degree}, R0 mostly {r0}"

    def degrees(self, name: str, sheets: AtlasClass) -> Counter[float]:
        """The mean degrees that a class may have, with their relative weights."""
        if len(sheets.degrees) == 1:
            return Counter(
                sheets.degrees.tolist()
            )  # A user's own graphs have the degree they have.
        low, high = self.mean_degree
        degrees = (
            whole_degrees(name, low, high)
            if high - low >= 2
            else np.linspace(low, high, 3).tolist()
        )
        # Less than a link outside its sheets, a class can still be read; further out it cannot.
        most = np.inf if sheets.degrees[-1] >= _NEARLY_MIXED else sheets.degrees[-1] + 1
        return Counter(
            float(degree) for degree in degrees if sheets.degrees[0] - 1 <= degree <= most
        )


@dataclass(frozen=True)
class Candidates:
    """Each pair of class and mean degree that the prior allows, in one population."""

    names: list[str]
    classes: Ints  # index into `names`
    degrees: Floats
    sheets: Floats
    excess_degrees: Floats
    weights: Floats  # of the density of log τ/γ; they make each class's prior sum to 1
    design: Floats  # (2, candidates): the range of log τ/γ in which R0 is in range

    def by_class(self, chosen: Ints, weights: Floats) -> dict[str, float]:
        """Each class's share of the weights of these candidates."""
        shares = np.bincount(self.classes[chosen], weights, len(self.names))
        return dict(zip(self.names, (shares / shares.sum()).tolist(), strict=True))

    def mass(self, chosen: Ints, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """The prior mass of intervals of log τ/γ, and the part of it that is outside the design."""
        inside = laplace_mass(*np.clip([low, high], *self.design[:, chosen]))
        outside = _OUTSIDE_DENSITY * np.maximum(laplace_mass(low, high) - inside, 0)
        return self.weights[chosen] * (inside + outside), self.weights[chosen] * outside


@lru_cache(maxsize=8)
def candidates(atlas: Atlas, prior: AtlasPrior, population: int) -> Candidates:
    parts = []
    for index, (name, sheets) in enumerate(atlas.classes.items()):
        if not (allowed := prior.degrees(name, sheets)):
            continue
        degrees, weights = np.array(list(allowed)), np.array(list(allowed.values()), float)
        curves, excess = sheets.at(population, degrees)
        # R0 = excess · r / (1 + r), solved for log r; infinite where R0 cannot reach the bound.
        r0 = np.array(prior.r0, float)[:, None]
        with np.errstate(divide="ignore"):
            design = np.log(r0) - np.log(np.maximum(excess - r0, 0))
        weights /= weights @ (_OUTSIDE_DENSITY + (1 - _OUTSIDE_DENSITY) * laplace_mass(*design))
        parts.append((np.full(len(degrees), index), degrees, curves, excess, weights, design.T))
    if not parts:
        raise InputError("no class of this atlas can have that mean degree")
    classes, degrees, curves, excess, weights, design = map(
        np.concatenate, zip(*parts, strict=True)
    )
    return Candidates(list(atlas.classes), classes, degrees, curves, excess, weights, design.T)


def laplace_mass(low: Floats, high: Floats) -> Floats:
    """Of the density ½ exp(−|x|)."""
    return (np.sign(low) * np.expm1(-np.abs(low)) - np.sign(high) * np.expm1(-np.abs(high))) / 2
