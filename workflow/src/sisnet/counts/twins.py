"""A fit's futures with and without a measure. Without one they are its forecast's."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from sisnet.counts.epidemics import Beliefs, Epidemics
from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.paths import TOP
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.series import CountSeries
from sisnet.epidemics.twins import Paths
from sisnet.runtime.arrays import Floats
from sisnet.runtime.seeds import named_rng

# A draw has so many paths, or fewer where they would last more infectious periods in all.
_DRAWS, _REPEATS, _PERIODS = 400, 5, 500


class FittedTwins:
    """`times` rise from that of the last row, and a measure begins at the one at `first`."""

    def __init__(
        self, posterior: Posterior, series: CountSeries, times: Floats, first: int, seed: int
    ) -> None:
        self._model, self._seed, self._times = posterior.model, seed, times[first:]
        rng = named_rng(seed, "twins")
        self._epidemics = self._model.epidemics(posterior.draw(_DRAWS, rng))
        # An outbreak with immunity is soon over, however far the horizon is.
        periods = np.ptp(times) * self._epidemics.batch.gamma.mean()
        repeats = _REPEATS if self._model.process.like == "sir" else _PERIODS // periods
        self._chosen = np.arange(_DRAWS).repeat(int(np.clip(repeats, 1, _REPEATS)))
        beliefs = self._epidemics.beliefs(self._model.rows(series), rng, at_end=True)
        self._before, self._states = self._epidemics.run(
            self._chosen, beliefs.at(self._chosen, 0), self._for_each(times[: first + 1]), rng
        )

    @property
    def degree_cvs(self) -> Floats:
        """Of each path's network."""
        return self._model.contacts.degree_cv(self._epidemics.values)[self._chosen]

    @property
    def from_outside(self) -> np.ndarray:
        """Whether infection comes from outside, on each path."""
        return self._epidemics.batch.rates.outside[self._chosen] > 0

    def under(self, measure: Measure) -> tuple[Paths, Paths]:
        return self._unchanged, self._unchanged if measure == Measure() else self._paths(measure)

    @cached_property
    def _unchanged(self) -> Paths:
        return self._paths(Measure())

    def _paths(self, measure: Measure) -> Paths:
        """The protected go through their illness as an epidemic apart, which infects nobody."""
        model, process, states = self._model, self._model.process, self._states
        parts, is_falling = [], np.ones(len(states), bool)
        if measure.protect:
            rng = named_rng(self._seed, "protected")
            states, apart = process.split(
                model, self._epidemics, self._chosen, states, measure, rng
            )
            idle = self._changed(Measure(0.0, measure.recovery))
            closed = idle.batch.rates._replace(outside=np.zeros(len(idle)))
            idle = replace(idle, batch=idle.batch._replace(rates=closed))
            parts.append(self._onward(idle, apart, "apart"))
        if measure.protect < 1:
            changed = self._changed(measure)
            parts.append(self._onward(changed, states, "onward"))
            if process.like == "sir":
                is_falling = self._reproduction(changed, states) < 1
        after = np.sum(parts, axis=0)
        tops = after[..., INFECTED] + parts[-1][..., TOP] - parts[-1][..., INFECTED]
        whole = np.concatenate([self._before, after[:, 1:]], axis=1)
        latent = whole[:, -1, SUSCEPTIBLE + 1 :][:, : process.latent_stages].sum(axis=1)
        is_gone = whole[:, -1, INFECTED] + latent == 0
        peak = np.maximum(self._before[..., TOP].max(axis=1), tops.max(axis=1)).round()
        cases = whole[..., NEW_CASES].cumsum(axis=1)
        return Paths(whole[..., INFECTED], cases, peak, is_gone, is_gone & is_falling)

    def _changed(self, measure: Measure) -> Epidemics:
        own = self._epidemics
        rates = own.process.under(self._model, own, measure)
        gamma = own.batch.gamma * measure.recovery
        return replace(own, batch=own.batch._replace(rates=rates, gamma=gamma))

    def _onward(self, epidemics: Epidemics, states: Floats, name: str) -> Floats:
        size, rng = epidemics.process.size, named_rng(self._seed, name)
        known = Beliefs(states, np.zeros((len(states), size, size)))
        return epidemics.paths(self._chosen, known, self._for_each(self._times), rng)

    def _reproduction(self, epidemics: Epidemics, states: Floats) -> Floats:
        """On each path, as the measure begins."""
        stretches = np.sum(epidemics.batch.breaks <= self._times[0], axis=1)[:, None]
        by_draw = states.reshape(_DRAWS, -1, states.shape[1])
        return epidemics.process.reproduction(epidemics, by_draw, stretches).ravel()

    def _for_each(self, times: Floats) -> Floats:
        return np.tile(times, (len(self._chosen), 1))
