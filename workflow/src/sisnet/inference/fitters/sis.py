"""SIS, by the atlas."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.any_network import FamilyPosterior, family_posterior, family_prior_draws
from sisnet.inference.atlas.cells import CellPosterior
from sisnet.inference.atlas.family import Family
from sisnet.inference.atlas.hidden import (
    class_prior_draws,
    hidden_class_probabilities,
    hidden_posterior,
    prior_under,
)
from sisnet.inference.atlas.members import Members, members
from sisnet.inference.atlas.posterior import atlas_posterior
from sisnet.inference.atlas.prior import AtlasPrior
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.cautions import edge_cautions, family_edge_cautions
from sisnet.inference.fitters.fitter import Fitted, NetworkFitter
from sisnet.inference.network_prior import degree_range
from sisnet.inference.ranges import Ranges
from sisnet.networks.classes import ANY
from sisnet.runtime.arrays import Floats


@dataclass(frozen=True)
class SisFitter(NetworkFitter):
    atlas: Atlas
    family: Family

    def prior_draws(self, fitted: Fitted) -> dict[str, Floats]:
        return _prior_draws(self)

    def describe_prior(self) -> str:
        if self.networks == ANY:
            return self.members.describe()
        return prior_under(self.class_prior, self.ranges).describe()

    @property
    def members(self) -> Members:
        return members(self.family, degree_range(self.degrees, self.population), self.population)

    @property
    def class_prior(self) -> AtlasPrior:
        return AtlasPrior(self.class_degrees) if self.class_degrees else AtlasPrior()

    def _class_posterior(self, series: Sequence[CountSeries], is_exact: bool) -> CellPosterior:
        if is_exact:
            return atlas_posterior(
                series, self.atlas, self.class_prior, population=self.population, gamma=self.gamma
            )
        return hidden_posterior(series, self.atlas, self.class_prior, self.population, self.ranges)

    def _family_posterior(self, series: Sequence[CountSeries], *, rough: bool) -> FamilyPosterior:
        return family_posterior(series, self.members, self.ranges, rough=rough)

    def _class_probabilities(
        self, series: Sequence[CountSeries], ranges: Ranges
    ) -> dict[str, float]:
        return hidden_class_probabilities(
            series, self.atlas, self.class_prior, self.population, ranges
        )

    def _edge_cautions(self, posterior: Any) -> Iterator[str]:
        return family_edge_cautions(posterior) if self.networks == ANY else edge_cautions(posterior)

    def _notes(self, posterior: Any) -> Iterator[str]:
        for name, sheets in self.atlas.classes.items():
            if self.degrees and not self.class_prior.degrees(name, sheets):
                yield f"The class {name} cannot have this mean degree, and is ruled out."


@lru_cache(maxsize=8)
def _prior_draws(fitter: SisFitter) -> dict[str, Floats]:
    rng = np.random.default_rng(0)
    draws = family_prior_draws(fitter.members, fitter.ranges, rng)
    if fitter.networks == ANY:
        return draws
    return draws | class_prior_draws(
        fitter.atlas, fitter.class_prior, fitter.population, fitter.ranges, rng
    )
