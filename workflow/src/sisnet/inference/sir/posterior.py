"""The posterior of an SIR outbreak as weighted cells, and draws from it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sisnet.epidemics.reproduction import reproduction_number
from sisnet.epidemics.series import CountSeries
from sisnet.inference.sir.model import SirModel
from sisnet.inference.weights import equally_likely, log_sum_exp, normalise
from sisnet.networks.classes import ANY
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.rows import Rows, rows_of
from sisnet.surrogate.sir.epidemics import SirEpidemics, may_be_late
from sisnet.surrogate.sir.outcomes import draw_outcomes
from sisnet.surrogate.sir.rates import PEAK

DRAWS = 2000
# So many outbreaks are drawn whole, or fewer where they would have more rows than the second.
_OUTBREAKS, _OUTBREAK_ROWS = 250, 200_000
# Within this factor of an end of its range, R0 is at the edge.
_EDGE = 1.1
_LATE_DRAWS, _FAIR_CHANCE = 40, 0.2


@dataclass(frozen=True)
class SirPosterior:
    """A cell is a candidate, a point of the unit cube and an interval of log τ/γ."""

    model: SirModel
    series: Sequence[CountSeries]
    chosen: Ints
    points: Floats
    log_ratios: Floats
    widths: Floats
    log_volumes: Floats  # of the part of the cube that each stands for
    log_masses: Floats  # the likelihood times the prior's mass

    @property
    def weights(self) -> Floats:
        return normalise(self.log_masses)

    @property
    def log_evidence(self) -> float:
        return float(log_sum_exp(self.log_masses))

    @property
    def r0_edge(self) -> str | None:
        """The end of R0's prior, "lowest" or "highest", at or past which most of this lies."""
        excess = self.model.excess(self.chosen, self.points)
        r0, (low, high) = reproduction_number(np.exp(self.log_ratios), excess), self.model.prior.r0
        ends = {"lowest": r0 < _EDGE * low, "highest": _EDGE * r0 > np.minimum(high, excess)}
        return next((end for end, cells in ends.items() if self.weights @ cells > 0.5), None)

    @property
    def may_start_late(self) -> bool:
        """Whether a series has a fair chance of having begun after its peak."""
        rng, doubtful = np.random.default_rng(0), filter(may_be_late, map(self._rows, self.series))
        return any(
            np.mean(self.epidemics(_LATE_DRAWS, rng).beliefs(rows, rng)[:, -1, PEAK] > 0)
            > _FAIR_CHANCE
            for rows in doubtful
        )

    def class_probabilities(self) -> dict[str, float]:
        """For the family, those of its tails."""
        return self.model.candidates.by_class(self.chosen, self.weights)

    def parameter_draws(self, rng: np.random.Generator) -> dict[str, Floats]:
        """Those of `class_draws` that need no outbreak to be drawn."""
        return self.model.parameters(*self._spread(DRAWS, rng), rng)

    def class_draws(self, rng: np.random.Generator) -> tuple[list[str], dict[str, Floats]]:
        """Neighbouring draws share one outbreak. In a pool, the series take turns at it."""
        chosen, log_ratios, points = drawn = self._spread(DRAWS, rng)
        longest = max(len(one.counts) + len(one.blank_times) for one in self.series)
        count = int(np.clip(_OUTBREAK_ROWS // longest, 20, _OUTBREAKS))
        middles = ((np.arange(count) + 0.5) * DRAWS / count).astype(np.int64)
        epidemics = self.model.epidemics(chosen[middles], log_ratios[middles], points[middles])
        turns = rng.permutation(max(count, len(self.series)))[:count] % len(self.series)
        outcomes: dict[str, Floats] = {}
        for turn in np.unique(turns):
            own, rows = np.flatnonzero(turns == turn), self._rows(self.series[turn])
            for name, values in draw_outcomes(epidemics.take(own), rows, rng).items():
                outcomes.setdefault(name, np.empty(count))[own] = values
        shared, options = np.arange(DRAWS) * count // DRAWS, self.model.candidates
        draws = self.model.parameters(*drawn, rng)
        draws |= {name: values[shared] for name, values in outcomes.items()}
        names = [ANY] * len(options.names) if options.axes else options.names
        return [names[at] for at in options.classes[chosen]], draws

    def prior_draws(self, rng: np.random.Generator) -> dict[str, Floats]:
        return self.model.parameters(*self.model.draw_prior(DRAWS, rng), rng)

    def epidemics(self, count: int, rng: np.random.Generator) -> SirEpidemics:
        """Equally likely draws."""
        return self.model.epidemics(*self._spread(count, rng))

    def most_likely_epidemic(self) -> SirEpidemics:
        """The highest cell of the most likely class."""
        shares = list(self.class_probabilities().values())
        in_class = self.model.candidates.classes[self.chosen] == np.argmax(shares)
        heights = self.log_masses - self.log_volumes - np.log(self.widths)
        best = [np.argmax(np.where(in_class, heights, -np.inf))]
        return self.model.epidemics(self.chosen[best], self.log_ratios[best], self.points[best])

    def _rows(self, series: CountSeries) -> Rows:
        return rows_of([series], self.model.population, outside=self.model.ranges.has_outside)

    def _spread(self, count: int, rng: np.random.Generator) -> tuple[Ints, Floats, Floats]:
        cells = equally_likely(self.weights, count, rng)
        log_ratios = self.log_ratios[cells] + (rng.random(count) - 0.5) * self.widths[cells]
        return self.chosen[cells], log_ratios, self.points[cells]
