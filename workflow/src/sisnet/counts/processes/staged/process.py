"""An outbreak with immunity and a latent period, as a part of a model."""

from typing import Any

import numpy as np

from sisnet.counts.contacts.contacts import Contacts
from sisnet.counts.contacts.transmission import LogisticR0
from sisnet.counts.epidemics import Beliefs, Epidemics
from sisnet.counts.model import Model
from sisnet.counts.parameters import REACH, Parameter, Values
from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.drift import DRIFT
from sisnet.counts.processes.interface import SUSCEPTIBLE
from sisnet.counts.processes.sir.depletion import EXCESS, LEFT, OPEN
from sisnet.counts.processes.sir.networks import sir_contacts
from sisnet.counts.processes.sir.process import MOST_PERIODS, SirProcess
from sisnet.counts.processes.staged.dynamics import StagedRates, filter_staged, simulate_staged
from sisnet.counts.processes.staged.networks import smooth_family
from sisnet.counts.processes.staged.protection import among_unprotected, split_states
from sisnet.counts.processes.staged.state import (
    CARRIED,
    FASTEST_RATIO,
    LOG_DRIFT,
    SPARED,
    STAGES,
    STATE_SIZE,
    TINY,
)
from sisnet.counts.recording.rows import Rows, one_wide_start
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.reproduction import reproduction_number
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints

# Over the infectious period. A shorter one is rounded to this or to 0, as it would take tiny steps.
_SHORTEST_LATENT = 0.1
# By whether there is infection from outside, which gives cases at any R0.
_R0 = {False: (0.4, 20.0), True: (0.1, 20.0)}


class StagedProcess(SirProcess):
    parameters = (
        *SirProcess.parameters,
        Parameter("latent", 0.0, 0.0, linear_below=1.0),
        REACH,
        DRIFT,
    )
    filter, simulate = staticmethod(filter_staged), staticmethod(simulate_staged)
    size, counted, carried = STATE_SIZE, LOG_DRIFT, CARRIED
    latent_stages, clock = STAGES, "the infectious period"
    limits = ()  # `fit` states them with its prior
    reported = (*SirProcess.reported, "cases_to_come")

    def contacts(self, assumed: Any) -> Contacts:
        prior = LogisticR0(_R0[assumed.has_outside], STAGES)
        return sir_contacts(assumed.networks._replace(coarse=True), prior, smooth_family)

    def rates(self, model: Model, values: Values, ratios: Floats) -> StagedRates:
        tables, not_immune, gamma = model.contacts.tables, 1 - values["immune"], values["gamma"]
        latent = values["latent"] * gamma
        latent = np.where(latent < _SHORTEST_LATENT / 2, 0.0, np.maximum(latent, _SHORTEST_LATENT))
        return StagedRates(
            tables, model.contacts.places(values), model.population * values["reach"] * not_immune,
            not_immune, ratios, values["outside"] / gamma, latent,
            values["drift"], model.error.discrepancy, np.empty(tables.shape[1:]),
        )  # fmt: skip

    def starts(self, rates: Any, rows: Rows, population: int) -> list[tuple[float, Any, Floats]]:
        return [(1.0, rates, one_wide_start(rows, population))]

    def refusal(self, model: Model, series: CountSeries) -> str | None:
        gamma = model.parameters["gamma"]
        if (periods := np.sqrt(gamma.low * gamma.high) * np.ptp(series.times)) > MOST_PERIODS:
            return (
                f"the series lasts {periods:,.0f} infectious periods, and a fit with --disease sir "
                f"takes at most {MOST_PERIODS:,}; give --infectious in the time unit of the counts"
            )
        return None

    def from_start(self, beliefs: Beliefs) -> tuple[Beliefs, Floats, Floats]:
        """The first row stands for the start, and no peak came before it."""
        none = np.zeros(len(beliefs.means))
        return Beliefs(*(np.concatenate([one[:, :1], one], axis=1) for one in beliefs)), none, none

    def may_begin_late(self, posterior: Posterior, rows: Rows) -> bool:
        """It has no late start, and takes counts that only fall for a low R0 instead."""
        rates = rows.counts / (rows.gaps if rows.are_new else rows.tested)
        return bool(np.argmax(rates) < max(len(rates) / 10, 1))

    def reproduction(self, epidemics: Epidemics, states: Floats, stretches: Ints) -> Floats:
        rates, everyone = epidemics.batch.rates, np.arange(len(epidemics))[:, None]
        ratios = rates.ratios[everyone, stretches] * np.exp(states[..., LOG_DRIFT])
        spared, reached = states[..., SPARED], np.empty(ratios.shape)
        left = states[..., SUSCEPTIBLE] / (rates.at_risk[:, None] * spared + TINY)
        for one, place in enumerate(rates.places):
            below, far = int(place), place % 1
            table = (1 - far) * rates.tables[below] + far * rates.tables[below + (far > 0)]
            reached[one] = np.interp(-left[one], -table[:, LEFT], table[:, EXCESS] * table[:, OPEN])
        reached *= rates.not_immune[:, None] * spared * (states[..., SUSCEPTIBLE] > 0)
        return reproduction_number(np.minimum(ratios, FASTEST_RATIO), reached, STAGES)

    def under(self, model: Model, epidemics: Epidemics, measure: Measure) -> StagedRates:
        own, faster = epidemics.batch.rates, measure.recovery
        rates = own._replace(
            ratios=own.ratios * measure.ratio, outside=own.outside / faster,
            latent=own.latent * faster,
        )  # fmt: skip
        return among_unprotected(model.contacts, rates, measure) if measure.protect else rates

    def split(
        self,
        model: Model,
        epidemics: Epidemics,
        chosen: Ints,
        states: Floats,
        measure: Measure,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats]:
        return split_states(model.contacts, epidemics.batch.rates, chosen, states, measure, rng)
