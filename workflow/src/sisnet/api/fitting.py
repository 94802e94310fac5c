"""One fit by either method, with its second opinions and its cautions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference import cautions
from sisnet.inference.atlas.any_network import FamilyPosterior, family_posterior, family_prior_draws
from sisnet.inference.atlas.family import Family
from sisnet.inference.atlas.hidden import (
    class_prior_draws,
    hidden_class_probabilities,
    hidden_log_evidence,
    hidden_posterior,
    prior_under,
)
from sisnet.inference.atlas.members import Members, degree_range, members
from sisnet.inference.atlas.posterior import Gamma, atlas_posterior
from sisnet.inference.atlas.prior import LEAST_CLASS_DEGREE, AtlasPrior
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.fit_check import Fit, check_fit, check_recorded_fit
from sisnet.inference.kde.priors import KdePriors
from sisnet.inference.methods import infer
from sisnet.inference.ranges import Range, Ranges
from sisnet.networks.classes import ANY
from sisnet.runtime.arrays import Floats

IF_MISSED = (0.9, 1.0)
# More counts than this would slow a second opinion and hardly change it.
_SECOND_OPINION_COUNTS = 200


class Fitted(NamedTuple):
    posterior: Any
    is_exact: bool  # if so the posterior gives rates, and else recorded epidemics
    probabilities: dict[str, float]
    family: FamilyPosterior | None
    fit: Fit
    warnings: tuple[str, ...]


class Fitter(Protocol):
    def fit(
        self, series: Sequence[CountSeries], is_exact: bool, rng: np.random.Generator
    ) -> Fitted: ...

    def if_missed(self, series: Sequence[CountSeries]) -> dict[str, float] | None:
        """The classes' probabilities where `reporting` is anywhere in `IF_MISSED`."""

    def prior_draws(self, fitted: Fitted) -> dict[str, Floats]: ...

    def describe_prior(self) -> str: ...


@dataclass(frozen=True)
class KdeFitter:
    priors: KdePriors
    population: int
    ranges: Ranges
    degrees: Range | None

    def fit(
        self, series: Sequence[CountSeries], is_exact: bool, rng: np.random.Generator
    ) -> Fitted:
        posterior = infer(
            series, population=self.population, gamma=_gamma(self.ranges), model=self.priors,
            prior=AtlasPrior(self.degrees) if self.degrees else None, rng=rng,
        )  # fmt: skip
        fit = check_fit(series, posterior.most_likely())
        notes = cautions.curve_cautions(series, self.population)
        warnings = _in_order(series, *cautions.misfit_cautions(fit), *notes)
        return Fitted(posterior, is_exact, posterior.class_probabilities(), None, fit, warnings)

    def if_missed(self, series: Sequence[CountSeries]) -> None:
        return None

    def prior_draws(self, fitted: Fitted) -> dict[str, Floats]:
        return fitted.posterior.prior_draws(np.random.default_rng(0))

    def describe_prior(self) -> str:
        return "classes equally likely, (C, a, p) as in simulations of the study's design"


@dataclass(frozen=True)
class AtlasFitter:
    atlas: Atlas
    family: Family
    population: int
    ranges: Ranges
    degrees: Range | None
    networks: str

    def fit(
        self, series: Sequence[CountSeries], is_exact: bool, rng: np.random.Generator
    ) -> Fitted:
        told = (self.atlas, self._class_prior, self.population, self.ranges)
        classes: Any = (
            atlas_posterior(
                series, *told[:2], population=self.population, gamma=_gamma(self.ranges)
            )
            if is_exact
            else hidden_posterior(series, *told)
        )
        if self.networks == ANY:
            posterior = family = family_posterior(series, self._members, self.ranges)
            edges, outside = list(cautions.family_edge_cautions(family)), []
        else:
            posterior, kept = classes, _thinned(series)
            family = family_posterior(kept, self._members, self.ranges, rough=True)
            edges = list(cautions.edge_cautions(classes))
            factor = family.log_evidence - hidden_log_evidence(kept, *told)
            outside = list(cautions.outside_cautions(factor))
        fit = (
            check_fit(series, posterior.most_likely())
            if is_exact
            else check_recorded_fit(series, posterior.most_likely_epidemic())
        )
        untried = cautions.untried_flags(series, self.ranges, self.networks)
        warnings = _in_order(
            series, *cautions.misfit_cautions(fit, untried), *outside, *edges, *self._left_out()
        )
        fit = replace(fit, at_edge=bool(edges))
        return Fitted(posterior, is_exact, classes.class_probabilities(), family, fit, warnings)

    def if_missed(self, series: Sequence[CountSeries]) -> dict[str, float]:
        ranges = self.ranges._replace(reporting=IF_MISSED)
        return hidden_class_probabilities(
            _thinned(series), self.atlas, self._class_prior, self.population, ranges
        )

    def prior_draws(self, fitted: Fitted) -> dict[str, Floats]:
        return self._prior_draws

    def describe_prior(self) -> str:
        if self.networks == ANY:
            return self._members.describe()
        return prior_under(self._class_prior, self.ranges).describe()

    @cached_property
    def _prior_draws(self) -> dict[str, Floats]:
        rng = np.random.default_rng(0)
        draws = family_prior_draws(self._members, self.ranges, rng)
        if self.networks == ANY:
            return draws
        return draws | class_prior_draws(
            self.atlas, self._class_prior, self.population, self.ranges, rng
        )

    @property
    def _members(self) -> Members:
        return members(self.family, degree_range(self.degrees, self.population), self.population)

    @property
    def _class_prior(self) -> AtlasPrior:
        if self.degrees is None:
            return AtlasPrior()
        return AtlasPrior(tuple(np.maximum(self.degrees, LEAST_CLASS_DEGREE).tolist()))

    def _left_out(self) -> Iterator[str]:
        for name, sheets in self.atlas.classes.items():
            if self.degrees and not self._class_prior.degrees(name, sheets):
                yield f"The class {name} cannot have this mean degree, and is ruled out."


def _gamma(ranges: Ranges) -> Gamma:
    slowest, fastest = ranges.gamma
    return slowest if slowest == fastest else (slowest, fastest)


def _thinned(series: Sequence[CountSeries]) -> list[CountSeries]:
    return [one.thinned(_SECOND_OPINION_COUNTS) if one.kind == "current" else one for one in series]


def _in_order(series: Sequence[CountSeries], *warnings: str) -> tuple[str, ...]:
    """Those from reading the series come last, and none comes twice."""
    return tuple(dict.fromkeys([*warnings, *(said for one in series for said in one.warnings)]))
