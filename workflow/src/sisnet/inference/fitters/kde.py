"""The published method."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.prior import AtlasPrior
from sisnet.inference.cautions import curve_cautions
from sisnet.inference.fit_check import check_fit
from sisnet.inference.fitters.fitter import Fitted, Fitter
from sisnet.inference.kde.priors import KdePriors
from sisnet.inference.methods import infer
from sisnet.runtime.arrays import Floats


@dataclass(frozen=True)
class KdeFitter(Fitter):
    priors: KdePriors

    def fit(
        self, series: Sequence[CountSeries], is_exact: bool, rng: np.random.Generator
    ) -> Fitted:
        posterior = infer(
            series, population=self.population, gamma=self.gamma, model=self.priors,
            prior=AtlasPrior(self.degrees) if self.degrees else None, rng=rng,
        )  # fmt: skip
        fit = check_fit(series, posterior.most_likely())
        warnings = tuple(curve_cautions(series, self.population))
        return Fitted(posterior, posterior.class_probabilities(), None, fit, warnings)

    def if_missed(self, series: Sequence[CountSeries]) -> None:
        return None

    def prior_draws(self, fitted: Fitted) -> dict[str, Floats]:
        return fitted.posterior.prior_draws(np.random.default_rng(0))

    def describe_prior(self) -> str:
        return "classes equally likely, (C, a, p) as in simulations of the study's design"
