"""What a candidate, a log τ/γ and a point of the unit cube stand for."""

from dataclasses import dataclass

import numpy as np

from sisnet.epidemics.reproduction import reproduction_number
from sisnet.inference.network_prior import CV_ERROR
from sisnet.inference.prior_overlap import prior_points
from sisnet.inference.ranges import Ranges
from sisnet.inference.sir.networks import Candidates
from sisnet.inference.sir.prior import SirPrior
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.sir.epidemics import SirEpidemics


@dataclass(frozen=True)
class SirModel:
    prior: SirPrior
    candidates: Candidates
    population: int
    ranges: Ranges

    @property
    def axes(self) -> int:
        return len(self.ranges.unknown) + self.candidates.axes

    def values(self, points: Floats) -> tuple[dict[str, Floats], Floats]:
        """Of the ranges, with their log density."""
        return self.ranges.at(points[:, : len(self.ranges.unknown)])

    def excess(self, chosen: Ints, points: Floats) -> Floats:
        return self.candidates.trait("excess", self.candidates.places(chosen, points))

    def epidemics(self, chosen: Ints, log_ratios: Floats, points: Floats) -> SirEpidemics:
        return SirEpidemics(
            self.candidates.tables, self.candidates.places(chosen, points), np.exp(log_ratios),
            **self.values(points)[0], population=self.population,
        )  # fmt: skip

    def parameters(
        self, chosen: Ints, log_ratios: Floats, points: Floats, rng: np.random.Generator
    ) -> dict[str, Floats]:
        """The mean degree is scattered over the candidate's bin, at a fixed τ × degree and R0."""
        options, values, ratios = self.candidates, self.values(points)[0], np.exp(log_ratios)
        (low, high), places = options.bins[chosen].T, options.places(chosen, points)
        degrees = low * (high / low) ** rng.random(len(chosen))
        rate = ratios * values["gamma"] * options.degrees[chosen]
        excess = self.excess(chosen, points)
        excess *= rng.lognormal(0, options.excess_scatter(chosen) / excess)
        traits = {"degree_cv": options.trait("degree_cv", places)}
        if options.axes:
            error, held = (
                rng.lognormal(0, CV_ERROR, len(chosen)),
                options.trait("top_tenth_share", places),
            )
            traits["degree_cv"] *= error
            traits["top_tenth_share"] = np.minimum(0.1 + error * (held - 0.1), 1)
        return {
            "mean_degree": degrees,
            "tau": rate / degrees,
            "r0": reproduction_number(ratios, excess),
            "transmission_rate": rate,
            **traits,
            **{name: values[name] for name in self.ranges.unknown},
        }

    def draw_prior(self, count: int, rng: np.random.Generator) -> tuple[Ints, Floats, Floats]:
        chosen = rng.choice(len(self.candidates.weights), count, p=self.candidates.weights)
        ranges = prior_points(self.ranges, count, rng)
        points = np.column_stack([ranges, rng.random((count, self.candidates.axes))])
        excess = self.excess(chosen, points)
        chances = np.minimum(self.prior.draw_r0(excess, rng.random(count)) / excess, 1 - 1e-9)
        return chosen, np.log(chances / (1 - chances)), points
