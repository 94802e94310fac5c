"""Weighted joint draws of a model's parameters, whichever method found them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sisnet.counts.model import DRAWS
from sisnet.counts.parameters import Values, take
from sisnet.counts.weights import equally_likely
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats


@dataclass(frozen=True, eq=False)
class Posterior:
    """Each array has a value for every draw."""

    model: Any  # a `Model`, or the published method's `CurveModel`
    series: Sequence[CountSeries]
    values: Values
    weights: Floats  # they sum to 1
    log_likelihoods: Floats
    # The log density, or the sampler's log-likelihood. A draw far out in a tail can be heavy
    # just because it stands for much.
    heights: Floats
    log_evidence: float
    # So many independent draws would give the posterior as precisely.
    effective_size: float
    # A draw of the quadrature stands for values of log τ/γ round it, with this standard deviation.
    spreads: Floats | None = None

    def class_probabilities(self) -> dict[str, float]:
        names, classes = self.model.classes
        shares = np.bincount(classes[self.values["candidate"]], self.weights, len(names))
        return dict(zip(names, (shares / shares.sum()).tolist(), strict=True))

    def draw(self, count: int, rng: np.random.Generator) -> Values:
        """Equally likely values. Neighbours are alike, so that an even selection is a fair one."""
        rows = equally_likely(self.weights, count, rng)
        values = take(self.values, rows)
        if self.spreads is not None:
            values["ratio"] *= rng.lognormal(0, self.spreads[rows])
        return values

    def report(self, rng: np.random.Generator) -> tuple[list[str], dict[str, Floats]]:
        """Equally likely classes, and with each the value of all that users are told."""
        values, (names, classes) = self.draw(DRAWS, rng), self.model.classes
        drawn = [names[index] for index in classes[values["candidate"]]]
        return drawn, self.model.report(values, self.series, rng)

    def best(self) -> Values:
        """The highest point of the most likely class."""
        in_class = self.model.classes[1] == np.argmax([*self.class_probabilities().values()])
        heights = np.where(in_class[self.values["candidate"]], self.heights, -np.inf)
        return take(self.values, np.argmax(heights, keepdims=True))

    def parameters_fitted(self) -> float:
        """How many the counts have fixed: twice the log-likelihood's variance (Gelman et al. 2013).

        A parameter that the counts say nothing of costs no degree of freedom.
        """
        kept = self.weights > 0
        variance = np.cov(self.log_likelihoods[kept], aweights=self.weights[kept], ddof=0)
        # τ/γ is always free, and the choice among candidates can act as one more.
        most = len(self.model.free) + min(len(self.model.classes[1]), 2)
        return float(np.clip(2 * variance, 1, most))
