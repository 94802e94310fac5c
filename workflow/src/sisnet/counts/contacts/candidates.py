"""The prior over networks, as a list of candidates. Every process uses these."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, Self

import numpy as np

from sisnet.counts.parameters import Range
from sisnet.networks.classes import ANY, CLASSES, whole_degrees
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError

WELL_MIXED = "well_mixed"
CLASS_DEGREES, MEAN_DEGREES, LEAST_CLASS_DEGREE = (5.0, 19.0), (2, 100), 3
# So many links give the same epidemic as one with everyone.
_MIXED_DEGREE = 1000.0
# `degree_cv` is 0 with the first chance, which lets an interval hold a regular network's. Else it
# is exponential with this mean.
_REGULAR_SHARE, _USUAL_CV = 0.12, 0.8
_UNCLUSTERED_SHARE = 0.4
# From 0 for the gamma to 1 for the Pareto distribution, the tail is a uniform number to a power.
# That is 2 up to the first `degree_cv`, as chance gives bell-shaped degrees, and ½ from the second.
_TAIL_POWERS = ((0.35, 1.0), (2.0, 0.5))
# Multiples of these spread the tails and the local links evenly over the degrees.
_STRIDES = np.array([0.7548776662, 0.5698402910])


class Networks(NamedTuple):
    """Which networks a model allows: the classes, any, or one in which everyone mixes."""

    kind: str
    population: int
    mean_degree: Range | None = None
    r0: Range | None = None  # the range that the prior favours, if not the process's own
    coarse: bool = False  # fewer candidates will do

    @property
    def degrees(self) -> Range:
        if self.kind == CLASSES:
            low, high = self.mean_degree or CLASS_DEGREES
            return max(low, LEAST_CLASS_DEGREE), max(high, LEAST_CLASS_DEGREE)
        low, high = self.mean_degree or MEAN_DEGREES
        return float(low), float(min(high, self.population - 1))

    def degrees_of(self, name: str) -> Floats:
        """Every whole one that a class can have; of a narrow range, its ends and its middle."""
        low, high = self.degrees
        whole = np.array(whole_degrees(name, low, high), float)
        return whole if high - low >= 2 else np.linspace(low, high, 3)

    def describe(self, candidates: "Candidates", largest_cv: float, clustering: str) -> str:
        low, high = self.degrees
        degree = f"mean degree {low:g}" if low == high else f"mean degree from {low:g} to {high:g}"
        if self.kind == CLASSES:
            others = ", ".join(candidates.beyond(low, high))
            return f"classes equally likely, {degree}" + f" ({others})" * bool(others)
        if self.kind != ANY:
            return "well mixed"
        spread = f"with degree_cv from 0 to {largest_cv:.2g} and mostly under 1"
        evenly = ", even in its logarithm" * (low < high)
        return f"any network{clustering} {spread}; {degree}{evenly}"


class Candidates(NamedTuple):
    names: tuple[str, ...]  # of the classes
    classes: Ints  # index into `names`
    degrees: Floats
    bins: Floats  # (candidates, 2): the mean degrees that each stands for
    weights: Floats

    @classmethod
    def of_classes(cls, degrees: Mapping[str, Floats], most: int = 1000) -> Self:
        """From each class's equally likely mean degrees, in at most so many groups."""
        rows = []
        for index, own in enumerate(degrees.values()):
            labels = np.log(own)
            if len(set(labels)) > most:
                labels = np.round((labels - labels[0]) / np.ptp(labels) * (most - 1))
            for group in (own[labels == label] for label in np.unique(labels)):
                rows.append((index, group[len(group) // 2], group[[0, -1]], len(group)))
        if not rows:
            raise InputError("no class of this atlas can have that mean degree")
        return cls(tuple(degrees), *map(np.array, zip(*rows, strict=True)))

    @classmethod
    def well_mixed(cls, networks: Networks) -> Self:
        return cls.of_classes(
            {WELL_MIXED: np.array([min(networks.population - 1, _MIXED_DEGREE)], float)}
        )

    @classmethod
    def of_family(cls, degrees: Range, count: int) -> Self:
        """Even bins of the mean degree's logarithm."""
        edges = np.geomspace(*degrees, count + 1)
        bins = np.column_stack([edges[:-1], edges[1:]])
        return cls((ANY,), np.zeros(count, int), np.sqrt(bins.prod(axis=1)), bins, np.ones(count))

    def beyond(self, low: float, high: float) -> Iterator[str]:
        """In words, the mean degrees of each class that has some outside this range."""
        for index in np.unique(self.classes):
            own = self.bins[self.classes == index]
            if own.min() < low or own.max() > high:
                ends = " to ".join(f"{end:.3g}" for end in np.unique([own.min(), own.max()]))
                yield f"{ends} for {self.names[index]}"


def family_shapes(count: int, degree_cvs: Floats) -> tuple[Floats, Floats]:
    """Of the family's candidates, from 0 to 1: the tail at each `degree_cv`, and the clustering."""
    tails, local = ((np.arange(count) + 0.5) * _STRIDES[:, None]) % 1
    clustering = np.maximum(local - _UNCLUSTERED_SHARE, 0) / (1 - _UNCLUSTERED_SHARE)
    return tails[:, None] ** np.interp(degree_cvs, *_TAIL_POWERS), clustering


def degree_cv_at(quantiles: Floats, largest: Floats | float) -> Floats:
    """At these quantiles of the prior, which is cut at the `largest` that a network can have."""
    beyond = np.maximum(quantiles - _REGULAR_SHARE, 0) / (1 - _REGULAR_SHARE)
    return -_USUAL_CV * np.log1p(beyond * np.expm1(-largest / _USUAL_CV))
