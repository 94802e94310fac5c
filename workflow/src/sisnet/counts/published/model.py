"""The published (C, a, p) curve as a model, for the check of fit, the plots and sample paths."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from sisnet.counts.epidemics import Epidemics
from sisnet.counts.model_error import ModelError
from sisnet.counts.parameters import OUTSIDE, Values
from sisnet.counts.processes.interface import Batch
from sisnet.counts.processes.sis.dynamics import SisRates
from sisnet.counts.processes.sis.process import SisProcess
from sisnet.counts.published.likelihood import CurveLikelihood
from sisnet.counts.published.mixture import GaussianMixture
from sisnet.counts.recording.counting import Counting
from sisnet.counts.recording.rows import Rows
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints


@dataclass(frozen=True)
class CurveModel:
    """Its values are a candidate, which is a class, and a "curve" of (log C/γ, a, p)."""

    priors: Mapping[str, GaussianMixture]
    likelihood: CurveLikelihood
    gamma: float
    error: ModelError = field(default_factory=ModelError)  # as published, none
    free = ("a", "p")

    @property
    def population(self) -> int:
        return self.likelihood.population

    @property
    def classes(self) -> tuple[tuple[str, ...], Ints]:
        return tuple(self.priors), np.arange(len(self.priors))

    def rows(self, series: CountSeries) -> Rows:
        return Rows.of(replace(series, tested=None), self.population, outside=False)

    def at(self, curves: Sequence[Floats]) -> Values:
        """From the rows of (log C/γ, a, p) of each class."""
        candidates = np.repeat(self.classes[1], [len(own) for own in curves])
        return {"candidate": candidates, "curve": np.concatenate(curves)}

    def epidemics(self, values: Values) -> Epidemics:
        count, profiles = len(values["curve"]), self.likelihood.profiles(values["curve"])
        known = {one.name: np.full(count, one.low) for one in (OUTSIDE, *Counting.parameters)}
        rates = SisRates.steady(profiles[:, None].copy(), self.population, known["outside"])
        gamma = np.full(count, self.gamma, float)
        batch = Batch(rates, gamma, np.empty((count, 0)), self.population, SisProcess.counted)
        return Epidemics(SisProcess(), batch, Counting(), known)

    def report(
        self, values: Values, series: Sequence[CountSeries], rng: np.random.Generator
    ) -> dict[str, Floats]:
        log_scale, a, p = values["curve"].T
        return {"C": np.exp(log_scale) * self.gamma, "a": a, "p": p}

    @property
    def prior_draws(self) -> dict[str, Floats]:
        rng = np.random.default_rng(0)
        return self.report(self.at([one.sample(500, rng) for one in self.priors.values()]), [], rng)

    def describe_prior(self) -> str:
        return "classes equally likely, (C, a, p) as in simulations of the study's design"
