"""SIR, by its equations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.fitters.fitter import Fitted, NetworkFitter
from sisnet.inference.ranges import Ranges
from sisnet.inference.sir.fit import FEW_LINES, LINES, sir_class_probabilities, sir_posterior
from sisnet.inference.sir.posterior import SirPosterior
from sisnet.inference.sir.prior import SirPrior
from sisnet.networks.classes import ANY, CLASSES
from sisnet.runtime.arrays import Floats


@dataclass(frozen=True)
class SirFitter(NetworkFitter):
    own_classes: tuple[str, ...] = ()  # of the user's atlas

    def prior_draws(self, fitted: Fitted) -> dict[str, Floats]:
        rng = np.random.default_rng(0)
        degree_cvs = fitted.family.prior_draws(rng)["degree_cv"]
        return fitted.posterior.prior_draws(rng) | {"degree_cv": degree_cvs}

    def describe_prior(self) -> str:
        return self._prior(self.networks).under(self.ranges).describe(self.population)

    def _prior(self, networks: str) -> SirPrior:
        return SirPrior(networks, self.degrees if networks == ANY else self.class_degrees)

    def _class_posterior(self, series: Sequence[CountSeries], is_exact: bool) -> SirPosterior:
        return sir_posterior(series, self._prior(CLASSES), self.population, self.ranges)

    def _family_posterior(self, series: Sequence[CountSeries], *, rough: bool) -> SirPosterior:
        lines = FEW_LINES if rough else LINES
        return sir_posterior(series, self._prior(ANY), self.population, self.ranges, lines)

    def _class_probabilities(
        self, series: Sequence[CountSeries], ranges: Ranges
    ) -> dict[str, float]:
        return sir_class_probabilities(series, self._prior(CLASSES), self.population, ranges)

    def _edge_cautions(self, posterior: SirPosterior) -> Iterator[str]:
        if end := posterior.r0_edge:
            yield (
                f"The posterior sits at the prior's edge: R0 is about the {end} that it allows. "
                "Check gamma and its time unit"
                + (", and widen --mean-degree, which R0 cannot pass." if end == "highest" else ".")
            )

    def _notes(self, posterior: SirPosterior) -> Iterator[str]:
        if posterior.may_start_late:
            yield (
                "The counts may begin after the peak. "
                "Such a series says little of the network or of R0."
            )
        if self.own_classes:
            yield f"--disease sir uses no atlas, and so leaves out {', '.join(self.own_classes)}."
        if self.networks == ANY:
            yield (
                "With --disease sir, any network means any degrees, but no clustering: "
                "households or classes can look like fewer or more equal contacts."
            )
