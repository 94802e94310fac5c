"""SIS whose transmission drifts, and which may not have everyone within its reach."""

from typing import Any

import numpy as np

from sisnet.counts.atlas.forces import profiles_at
from sisnet.counts.atlas.profile import KNOTS, PRESSURE, knot_position
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.model import Model
from sisnet.counts.parameters import REACH, Parameter, Values
from sisnet.counts.processes.drift import DRIFT
from sisnet.counts.processes.interface import INFECTED
from sisnet.counts.processes.sis.dynamics import LOG_DRIFT, SPREAD, SisRates
from sisnet.counts.processes.sis.process import SisProcess
from sisnet.counts.processes.sis.protection import Degrees, degrees_at, protected_share, remnant
from sisnet.counts.recording.rows import Rows, one_wide_start
from sisnet.epidemics.measures import Measure
from sisnet.runtime.arrays import Floats, Ints

# Those who are out of reach at first may be another community, which the infection gets to later.
# `delay` is the time until it has reached half of them, in e-foldings of its early growth.
NEVER = Parameter("delay", 100.0, 100.0)
# Over the size of the first community.
_LARGEST_SECOND = 2.0
# Infection from outside that nobody stated, per susceptible and infectious period. This is none.
CLOSED = Parameter("imports", 1e-12, 1e-12)


def unstated_outside(values: Values) -> Floats:
    """As a rate in infectious periods; 0 where there is none."""
    imports = values.get("imports", 0 * values["ratio"])
    return np.where(imports > 2 * CLOSED.low, imports, 0.0)


class DriftingSis(SisProcess):
    parameters = (*SisProcess.parameters, REACH, DRIFT, NEVER, CLOSED)
    size, carried = LOG_DRIFT + 1, 1

    def rates(self, model: Model, values: Values, ratios: Floats) -> SisRates:
        within = (model.population * values["reach"]).round().clip(2)
        others = np.minimum(model.population - within, _LARGEST_SECOND * within)
        beyond = np.where(values["delay"] < NEVER.low, others, 0.0)
        rates = super().rates(model, values, ratios)
        return rates._replace(
            populations=within, drift=values["drift"], beyond=beyond, delays=values["delay"],
            outside=rates.outside + unstated_outside(values),
        )  # fmt: skip

    def starts(self, rates: Any, rows: Rows, population: int) -> list[tuple[float, Any, Floats]]:
        return [(1.0, rates, one_wide_start(rows, population))]

    def reproduction(self, epidemics: Epidemics, states: Floats, stretches: Ints) -> Floats:
        """Infections within the population over recoveries."""
        rates, everyone = epidemics.batch.rates, np.arange(len(epidemics))[:, None]
        sizes = _reached(rates, everyone, states)
        prevalence = np.clip(np.maximum(states[..., INFECTED], 1) / sizes, 0, 1)
        position = knot_position(prevalence)
        knots = np.minimum(position.astype(int), KNOTS - 2)
        below, above = (rates.profiles[everyone, stretches, PRESSURE, knots + n] for n in (0, 1))
        pressure = below + (position - knots) * (above - below)
        return pressure * (1 - prevalence) * np.exp(states[..., LOG_DRIFT])

    def under(self, model: Model, epidemics: Epidemics, measure: Measure) -> SisRates:
        own, values, left = epidemics.batch.rates, epidemics.values, 1 - measure.protect
        ratios = model.schedule.stretches(values)[1] * measure.ratio
        if measure.protect:
            sheets, degrees = remnant(model.contacts, values, measure)
            places, size = np.arange(float(len(sheets))), round(model.population * left)
            profiles = profiles_at(sheets, places, degrees, ratios, size, model.error)
        else:
            profiles = self.rates(model, values, ratios).profiles
        # The equations need two people, who must not catch more from outside than fewer would.
        within = (own.populations * left).round()
        outside = own.outside / measure.recovery * np.minimum(within / 2, 1)
        return own._replace(
            profiles=profiles, populations=within.clip(2), beyond=(own.beyond * left).round(),
            outside=outside,
        )  # fmt: skip

    def split(
        self,
        model: Model,
        epidemics: Epidemics,
        chosen: Ints,
        states: Floats,
        measure: Measure,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats]:
        infected, sizes = states[:, INFECTED], _reached(epidemics.batch.rates, chosen, states)
        shares, degrees = degrees_at(model.contacts, epidemics.values)
        chances = protected_share(Degrees(shares, degrees[chosen]), infected / sizes, measure)
        kept, protected = states.copy(), states.copy()
        protected[:, INFECTED] = rng.binomial(infected.astype(np.int64), chances)
        kept[:, INFECTED] -= protected[:, INFECTED]
        return kept, protected


def _reached(rates: SisRates, chosen: Ints, states: Floats) -> Floats:
    """The people among whom the infection spreads, in these states of the `chosen` epidemics."""
    return (
        rates.populations[chosen]
        + rates.beyond[chosen] * (1 + np.tanh(states[..., SPREAD] / 2)) / 2
    )
