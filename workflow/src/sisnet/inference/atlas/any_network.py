"""The posterior over the continuous family, for counts that were recorded in any way.

A line is of the logarithm of the force over `_USUAL_FORCE`. The cube's first axis is the prior's
quantile of `degree_cv`, and the user's ranges follow.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from sisnet.epidemics.reproduction import reproduction_number
from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.cells import DRAWS
from sisnet.inference.atlas.forces import FORCES
from sisnet.inference.atlas.members import Members
from sisnet.inference.atlas.prior import laplace_mass
from sisnet.inference.distribution import Distribution
from sisnet.inference.filtered import filtered_integrand
from sisnet.inference.integration.search import place_lines
from sisnet.inference.network_prior import CV_ERROR
from sisnet.inference.posterior import RateDraws
from sisnet.inference.prior_overlap import prior_points
from sisnet.inference.ranges import Ranges
from sisnet.inference.weights import equally_likely, log_sum_exp, normalise
from sisnet.networks.classes import ANY
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.epidemics import RecordedEpidemics
from sisnet.surrogate.hidden.rows import rows_of
from sisnet.surrogate.profile import endemic_prevalence

# The prior on the force's logarithm is Laplace's, round this force and with this scale.
_USUAL_FORCE, _FORCE_SCALE = 4.0, 2.0
_LINES, _FEW_LINES = 300, 120
# A member stands for the degrees round its own, out to this share of the range on each side.
_DEGREE_REACH = 0.08
# The deviation of the force's logarithm that stands for what the family lacks.
_FORCE_ERROR = 0.04


class Places(NamedTuple):
    members: Ints
    log_forces: Floats
    points: Floats

    def take(self, rows: Ints) -> "Places":
        return Places(self.members[rows], self.log_forces[rows], self.points[rows])


@dataclass(frozen=True)
class FamilyPosterior:
    members: Members
    ranges: Ranges
    cells: Places
    widths: Floats
    log_masses: Floats
    log_heights: Floats

    @property
    def log_evidence(self) -> float:
        return float(log_sum_exp(self.log_masses))

    def class_draws(self, rng: np.random.Generator) -> tuple[list[str], dict[str, Floats]]:
        return [ANY] * DRAWS, self.parameter_draws(rng)

    def parameter_draws(self, rng: np.random.Generator) -> dict[str, Floats]:
        return _parameters(self.members, self.ranges, self._spread(DRAWS, rng), rng)

    def share_of_extreme_forces(self) -> float:
        """Of the posterior, outside the forces of the sheets."""
        forces = _USUAL_FORCE * np.exp(self.cells.log_forces)
        return float(normalise(self.log_masses) @ ((forces < FORCES[0]) | (forces > FORCES[-1])))

    def share_above(self, degree_cv: float) -> float:
        degree_cvs = self.members.degree_cv(self.cells.members, self.cells.points[:, 0])
        return float(normalise(self.log_masses) @ (degree_cvs > degree_cv))

    def epidemics(self, count: int, rng: np.random.Generator) -> RecordedEpidemics:
        """Equally likely draws."""
        return _epidemics(self.members, self.ranges, *self._spread(count, rng))[0]

    def most_likely_epidemic(self) -> RecordedEpidemics:
        best = self.cells.take(np.argmax(self.log_heights, keepdims=True))
        return _epidemics(self.members, self.ranges, *best, strict=True)[0]

    def most_likely(self) -> RateDraws:
        """This and `predict` are for counts that are free of error."""
        return _rates(self.most_likely_epidemic())

    def predict(
        self, start: int, leads: Floats, rng: np.random.Generator, *, plug_in: bool = False
    ) -> list[Distribution]:
        rates = self.most_likely() if plug_in else _rates(self.epidemics(DRAWS, rng))
        return rates.predict(start, leads, rng)

    def _spread(self, count: int, rng: np.random.Generator) -> Places:
        rows = equally_likely(normalise(self.log_masses), count, rng)
        chosen, centres, points = self.cells.take(rows)
        return Places(chosen, centres + (rng.random(count) - 0.5) * self.widths[rows], points)


def family_posterior(
    series: Sequence[CountSeries], members: Members, ranges: Ranges, *, rough: bool = False
) -> FamilyPosterior:
    """The posterior given independent outbreaks of one population.

    A `rough` one has a single cell on each of fewer lines, which is enough for `degree_cv`.
    """
    count = len(members.degrees)
    integrand = filtered_integrand(
        partial(_epidemics, members, ranges),
        lambda _, low, high: laplace_mass(low / _FORCE_SCALE, high / _FORCE_SCALE) / count,
        1 + len(ranges.unknown),
        rows_of(series, members.population, outside=ranges.has_outside),
    )
    lines = place_lines(
        integrand, np.full(count, np.log(_USUAL_FORCE)), _FEW_LINES if rough else _LINES
    )
    line: Ints
    if rough:
        line, (centres, deviations, likelihoods) = np.arange(len(lines.candidates)), lines.peaks
        widths = np.sqrt(2 * np.pi) * deviations
    else:
        line, centres, widths, likelihoods = lines.cells(integrand)
    cells = Places(lines.candidates[line], centres, lines.points[line])
    mass = integrand.mass(cells.members, centres - widths / 2, centres + widths / 2)
    log_masses = likelihoods + np.log(mass) + lines.log_volumes[line]
    return FamilyPosterior(members, ranges, cells, widths, log_masses, likelihoods - abs(centres))


def family_prior_draws(
    members: Members, ranges: Ranges, rng: np.random.Generator
) -> dict[str, Floats]:
    """The parameters without any data."""
    places = Places(
        rng.integers(len(members.degrees), size=DRAWS),
        rng.laplace(0, _FORCE_SCALE, DRAWS),
        np.column_stack([rng.random(DRAWS), prior_points(ranges, DRAWS, rng)]),
    )
    return _parameters(members, ranges, places, rng)


def _rates(epidemics: RecordedEpidemics) -> RateDraws:
    return RateDraws(epidemics.profiles, epidemics.gamma, epidemics.population)


def _epidemics(
    members: Members,
    ranges: Ranges,
    chosen: Ints,
    log_forces: Floats,
    points: Floats,
    *,
    strict: bool = False,
) -> tuple[RecordedEpidemics, Floats]:
    degree_cvs = members.degree_cv(chosen, points[:, 0])
    profiles = members.profiles(
        chosen, _USUAL_FORCE * np.exp(log_forces), degree_cvs, strict=strict
    )
    values, log_density = ranges.at(points[:, 1:])
    return RecordedEpidemics(profiles, **values, population=members.population), log_density


def _parameters(
    members: Members, ranges: Ranges, places: Places, rng: np.random.Generator
) -> dict[str, Floats]:
    epidemics, chosen = _epidemics(members, ranges, *places)[0], places.members
    degree_cvs = members.degree_cv(chosen, places.points[:, 0])
    degree_cvs *= np.exp(CV_ERROR * rng.standard_normal(len(chosen)))
    forces = _USUAL_FORCE * np.exp(rng.normal(places.log_forces, _FORCE_ERROR))
    degrees = _scattered_degrees(members, chosen, rng)
    level = endemic_prevalence(epidemics.profiles, epidemics.outside / epidemics.gamma)
    return {
        "mean_degree": degrees,
        "tau": forces * epidemics.gamma / degrees,
        "r0": reproduction_number(forces / degrees, degrees * (1 + degree_cvs**2) - 1),
        "endemic_level": members.population * level,
        "transmission_rate": forces * epidemics.gamma,
        "degree_cv": degree_cvs,
        "top_tenth_share": members.top_tenth_share(chosen, degree_cvs),
    } | {name: getattr(epidemics, name) for name in ranges.unknown}


def _scattered_degrees(members: Members, chosen: Ints, rng: np.random.Generator) -> Floats:
    """Reflected at the range's ends, which keeps the prior uniform."""
    places = (chosen + 0.5) / len(members.degrees)
    places += _DEGREE_REACH * rng.uniform(-1, 1, len(chosen))
    low, high = members.degree_range
    return low * (high / low) ** (1 - np.abs(1 - np.abs(places)))
