"""A posterior as weighted cells of the atlas: a candidate, an interval of log τ/γ, and γ."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.reproduction import reproduction_number
from sisnet.inference.atlas.prior import Candidates
from sisnet.inference.atlas.profiles import atlas_profiles
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.weights import normalise
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.profile import endemic_prevalence

DRAWS = 2000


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
        ratios = np.exp(cells.log_ratio)
        level = endemic_prevalence(self.profiles(cells), self.outside(rows))
        return classes, {
            "mean_degree": self.candidates.degrees[cells.candidate],
            "tau": ratios * cells.gamma,
            "r0": reproduction_number(ratios, self.candidates.excess_degrees[cells.candidate]),
            "endemic_level": self.population * level,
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
        ratios, calibration = np.exp(cells.log_ratio), self.atlas.calibration
        return atlas_profiles(
            sheets, degrees, cells.candidate, ratios, self.population, calibration
        )

    def spread(self, count: int, rng: np.random.Generator) -> tuple[Ints, Cells]:
        """Equally likely cells, by row, and a point scattered inside each."""
        targets = (np.arange(count) + rng.random()) / count
        rows = np.searchsorted(np.cumsum(self.weights), targets)
        rows = np.minimum(rows, len(self.cells.gamma) - 1)
        cells = self.cells.take(rows)
        shifts = rng.random((2, count)) - 0.5
        return rows, cells._replace(
            log_ratio=cells.log_ratio + shifts[0] * cells.ratio_width,
            gamma=cells.gamma * np.exp(shifts[1] * cells.gamma_width),
        )
