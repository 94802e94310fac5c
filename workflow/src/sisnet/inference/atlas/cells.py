"""A posterior as weighted cells of the atlas: a candidate, an interval of log τ/γ, and γ."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.reproduction import reproduction_number
from sisnet.inference.atlas.prior import Candidates
from sisnet.inference.atlas.profiles import atlas_profiles
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.weights import equally_likely, normalise
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.profile import endemic_prevalence

DRAWS = 2000
# The deviation of log τ that stands for the sheets' own error.
_RATE_ERROR = 0.015
# Between networks of one class, log κ has this deviation times 1 / mean degree − 1 / κ.
_HUB_SCATTER = 0.8


class Cells(NamedTuple):
    candidate: Ints
    log_ratio: Floats
    ratio_width: Floats
    gamma: Floats
    gamma_width: Floats  # in log γ
    log_prior: Floats
    log_likelihood: Floats

    def take(self, rows: Ints) -> "Cells":
        return Cells._make(column[rows] for column in self)

    @property
    def log_posterior(self) -> Floats:
        return self.log_prior + self.log_likelihood


@dataclass(frozen=True)
class CellPosterior:
    atlas: Atlas
    candidates: Candidates
    population: int
    cells: Cells

    @property
    def weights(self) -> Floats:
        return normalise(self.cells.log_posterior)

    def class_probabilities(self) -> dict[str, float]:
        return self.candidates.by_class(self.cells.candidate, self.weights)

    def class_draws(self, rng: np.random.Generator) -> tuple[list[str], dict[str, Floats]]:
        rows, cells = self.spread(DRAWS, rng)
        classes = [self.candidates.names[at] for at in self.candidates.classes[cells.candidate]]
        ratios, degrees = np.exp(cells.log_ratio), self.candidates.degrees[cells.candidate]
        level = endemic_prevalence(self.profiles(cells), self.outside(rows))
        excess = self.candidates.excess_degrees[cells.candidate]
        hubs = _HUB_SCATTER * np.maximum(1 / degrees - 1 / excess, 0)
        # Neither error shrinks with more data, so each rules in a large population.
        ratios = ratios * np.exp(_RATE_ERROR * rng.standard_normal(DRAWS))
        excess = excess * np.exp(hubs * rng.standard_normal(DRAWS))
        return classes, {
            "mean_degree": degrees,
            "tau": ratios * cells.gamma,
            "r0": reproduction_number(ratios, excess),
            "endemic_level": self.population * level,
            "transmission_rate": ratios * cells.gamma * degrees,
        } | self.given_as_ranges(rows, cells)

    def given_as_ranges(self, rows: Ints, cells: Cells) -> dict[str, Floats]:
        return {"gamma": cells.gamma} if cells.gamma_width.any() else {}

    def outside(self, rows: Ints) -> Floats:
        """Infection from outside, per susceptible and infectious period."""
        return np.zeros(len(rows))

    def log_heights(self) -> Floats:
        """What ranks the cells in the search for the mode."""
        return self.cells.log_posterior

    def best_row(self) -> Ints:
        """The highest cell of the most likely class."""
        shares = list(self.class_probabilities().values())
        in_class = self.candidates.classes[self.cells.candidate] == np.argmax(shares)
        return np.array([np.argmax(np.where(in_class, self.log_heights(), -np.inf))])

    def profiles(self, cells: Cells) -> Floats:
        sheets, degrees = self.candidates.sheets, self.candidates.degrees
        ratios, calibration = np.exp(cells.log_ratio), self.atlas.calibration_in(self.population)
        return atlas_profiles(
            sheets, degrees, cells.candidate, ratios, self.population, calibration
        )

    def spread(self, count: int, rng: np.random.Generator) -> tuple[Ints, Cells]:
        """Equally likely cells, by row, and a point scattered inside each."""
        rows = equally_likely(self.weights, count, rng)
        cells = self.cells.take(rows)
        shifts = rng.random((2, count)) - 0.5
        return rows, cells._replace(
            log_ratio=cells.log_ratio + shifts[0] * cells.ratio_width,
            gamma=cells.gamma * np.exp(shifts[1] * cells.gamma_width),
        )
