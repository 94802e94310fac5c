"""SIS whose transmission drifts, and which may not have everyone within its reach."""

from typing import Any

import numpy as np

from sisnet.counts.atlas.profile import KNOTS, PRESSURE, knot_position
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.model import Model
from sisnet.counts.parameters import REACH, Parameter, Values
from sisnet.counts.processes.drift import DRIFT
from sisnet.counts.processes.interface import INFECTED
from sisnet.counts.processes.sis.dynamics import LOG_DRIFT, SPREAD, SisRates
from sisnet.counts.processes.sis.process import SisProcess
from sisnet.counts.recording.rows import Rows, one_wide_start
from sisnet.runtime.arrays import Floats, Ints

# Those who are out of reach at first may be another community, which the infection gets to later.
# `delay` is the time until it has reached half of them, in e-foldings of its early growth.
NEVER = Parameter("delay", 100.0, 100.0)
# Over the size of the first community.
_LARGEST_SECOND = 2.0


class DriftingSis(SisProcess):
    parameters = (*SisProcess.parameters, REACH, DRIFT, NEVER)
    size, carried = LOG_DRIFT + 1, 1

    def rates(self, model: Model, values: Values, ratios: Floats) -> SisRates:
        within = (model.population * values["reach"]).round().clip(2)
        others = np.minimum(model.population - within, _LARGEST_SECOND * within)
        beyond = np.where(values["delay"] < NEVER.low, others, 0.0)
        return (
            super()
            .rates(model, values, ratios)
            ._replace(
                populations=within, drift=values["drift"], beyond=beyond, delays=values["delay"]
            )
        )

    def starts(self, rates: Any, rows: Rows, population: int) -> list[tuple[float, Any, Floats]]:
        return [(1.0, rates, one_wide_start(rows, population))]

    def reproduction(self, epidemics: Epidemics, states: Floats, stretches: Ints) -> Floats:
        """Infections within the population over recoveries."""
        rates, everyone = epidemics.batch.rates, np.arange(len(epidemics))[:, None]
        reached = (1 + np.tanh(states[..., SPREAD] / 2)) / 2
        sizes = rates.populations[:, None] + rates.beyond[:, None] * reached
        prevalence = np.clip(np.maximum(states[..., INFECTED], 1) / sizes, 0, 1)
        position = knot_position(prevalence)
        knots = np.minimum(position.astype(int), KNOTS - 2)
        below, above = (rates.profiles[everyone, stretches, PRESSURE, knots + n] for n in (0, 1))
        pressure = below + (position - knots) * (above - below)
        return pressure * (1 - prevalence) * np.exp(states[..., LOG_DRIFT])
