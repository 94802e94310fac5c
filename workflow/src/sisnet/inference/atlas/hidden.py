"""The atlas's posterior where the number infected is hidden behind the recorded counts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.cells import DRAWS, CellPosterior, Cells
from sisnet.inference.atlas.prior import AtlasPrior, Candidates, candidates
from sisnet.inference.atlas.profiles import atlas_profiles
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.filtered import filtered_integrand
from sisnet.inference.integration.search import Integrand, Lines, place_lines
from sisnet.inference.prior_overlap import prior_points
from sisnet.inference.ranges import Ranges
from sisnet.inference.weights import equally_likely, log_sum_exp, normalise
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.epidemics import RecordedEpidemics
from sisnet.surrogate.hidden.rows import Rows, rows_of

# Lines of log τ/γ for a posterior, and for the classes' probabilities alone.
_LINES, _FEW_LINES = 400, 120


@dataclass(frozen=True)
class HiddenPosterior(CellPosterior):
    ranges: Ranges
    points: Floats  # each cell's place in the unit cube of the `ranges`
    log_volumes: Floats  # of the part of the cube that it stands for

    @property
    def log_evidence(self) -> float:
        """Of all the classes together."""
        classes = len(set(self.candidates.classes))
        return float(log_sum_exp(self.cells.log_posterior) - np.log(classes))

    def log_heights(self) -> Floats:
        """A cell far out in a tail can be heavy just because it stands for much."""
        return self.cells.log_posterior - self.log_volumes - np.log(self.cells.ratio_width)

    def epidemics(self, count: int, rng: np.random.Generator) -> RecordedEpidemics:
        """Equally likely draws."""
        return self._epidemics(*self.spread(count, rng))

    def most_likely_epidemic(self) -> RecordedEpidemics:
        rows = self.best_row()
        return self._epidemics(rows, self.cells.take(rows))

    def given_as_ranges(self, rows: Ints, cells: Cells) -> dict[str, Floats]:
        values = self.ranges.at(self.points[rows])[0]
        return {name: values[name] for name in self.ranges.unknown}

    def outside(self, rows: Ints) -> Floats:
        values = self.ranges.at(self.points[rows])[0]
        return values["outside"] / values["gamma"]

    def _epidemics(self, rows: Ints, cells: Cells) -> RecordedEpidemics:
        values = self.ranges.at(self.points[rows])[0]
        return RecordedEpidemics(self.profiles(cells), **values, population=self.population)


def hidden_posterior(
    series: Sequence[CountSeries], atlas: Atlas, prior: AtlasPrior, population: int, ranges: Ranges
) -> HiddenPosterior:
    """The posterior given independent outbreaks of one population."""
    options, integrand, lines = _search(series, atlas, prior, population, ranges, _LINES)
    line, centres, widths, likelihoods = lines.cells(integrand)
    chosen, points = lines.candidates[line], lines.points[line]
    mass = integrand.mass(chosen, centres - widths / 2, centres + widths / 2)
    gammas, log_prior = ranges.at(points)[0]["gamma"], np.log(mass) + lines.log_volumes[line]
    cells = Cells(chosen, centres, widths, gammas, np.zeros(len(line)), log_prior, likelihoods)
    return HiddenPosterior(
        atlas, options, population, cells, ranges, points, lines.log_volumes[line]
    )


def hidden_class_probabilities(
    series: Sequence[CountSeries], atlas: Atlas, prior: AtlasPrior, population: int, ranges: Ranges
) -> dict[str, float]:
    """Those of `hidden_posterior`, for about a third of its work."""
    options, integrand, lines = _search(series, atlas, prior, population, ranges, _FEW_LINES)
    return options.by_class(lines.candidates, normalise(lines.log_masses(integrand)))


def class_prior_draws(
    atlas: Atlas, prior: AtlasPrior, population: int, ranges: Ranges, rng: np.random.Generator
) -> dict[str, Floats]:
    """The parameters without any data."""
    options = candidates(atlas, prior_under(prior, ranges), population)
    edges, width = np.linspace(-9, 9, 181, retstep=True)
    chosen = np.repeat(np.arange(len(options.degrees)), len(edges))
    lows = np.tile(edges, len(options.degrees))
    masses = options.mass(chosen, lows, lows + width)[0]
    rows, points = (
        equally_likely(masses / masses.sum(), DRAWS, rng),
        prior_points(ranges, DRAWS, rng),
    )
    gammas, zeros = ranges.at(points)[0]["gamma"], np.zeros(DRAWS)
    cells = Cells(chosen[rows], lows[rows] + width / 2, zeros + width, gammas, zeros, zeros, zeros)
    flat = HiddenPosterior(atlas, options, population, cells, ranges, points, zeros)
    return flat.class_draws(rng)[1]


def prior_under(prior: AtlasPrior, ranges: Ranges) -> AtlasPrior:
    """With infection from outside, an epidemic needs no R0 above 1."""
    return replace(prior, r0=(0, prior.r0[1])) if ranges.has_outside else prior


def _search(
    series: Sequence[CountSeries],
    atlas: Atlas,
    prior: AtlasPrior,
    population: int,
    ranges: Ranges,
    budget: int,
) -> tuple[Candidates, Integrand, Lines]:
    options = candidates(atlas, prior_under(prior, ranges), population)
    rows = rows_of(series, population, outside=ranges.has_outside)
    integrand = _integrand(options, atlas, population, ranges, rows)
    return options, integrand, place_lines(integrand, np.log(options.degrees), budget)


def _integrand(
    options: Candidates, atlas: Atlas, population: int, ranges: Ranges, rows: Rows
) -> Integrand:
    def epidemics(
        chosen: Ints, log_ratios: Floats, points: Floats
    ) -> tuple[RecordedEpidemics, Floats]:
        profiles = atlas_profiles(
            options.sheets, options.degrees, chosen, np.exp(log_ratios), population,
            atlas.calibration_in(population),
        )  # fmt: skip
        values, log_density = ranges.at(points)
        return RecordedEpidemics(profiles, **values, population=population), log_density

    return filtered_integrand(
        epidemics, lambda *cell: options.mass(*cell)[0], len(ranges.unknown), rows
    )
