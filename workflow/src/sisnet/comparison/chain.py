"""A Gibbs sampler that draws the parameters and the histories in turn."""

import math

import numpy as np

from sisnet.comparison.contacts import Contacts
from sisnet.comparison.histories import Histories, Rates
from sisnet.comparison.priors import Priors, midpoints
from sisnet.comparison.risks import ForcePosterior, Risks
from sisnet.comparison.study import Accuracy, Study
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import kernel
from sisnet.runtime.seeds import draw_state

# Cells of the share's angle and of a test's accuracy: finer than any posterior within the limits.
_CELLS = 512
# A rate of exactly 0 would make the tests impossible.
_LEAST_RATE = 1e-12
# So many numbers between the least share and 1 multiply safely, and then need one logarithm.
_FACTORS = 48


class Chain:
    """Its rates are per mean gap. The share is the squared sine of one of `angles`.

    The risk from outside may differ between `groups`, which need not be those of the contacts.
    """

    def __init__(
        self,
        study: Study,
        contacts: Contacts,
        groups: Ints,
        accuracy: Accuracy,
        priors: Priors,
        rng: np.random.Generator,
    ) -> None:
        self._study, self._accuracy, self._priors, self._rng = study, accuracy, priors, rng
        self._histories = Histories(study, contacts, groups, rng)
        self.group_sizes = np.bincount(groups)
        self.risks = Risks(len(self.group_sizes), study.periods, priors)
        self._usual = contacts.mean_degree * study.positive_share or math.inf
        self.has_links = contacts.mean_degree > 0
        self._learns_accuracy = any(low < high for low, high in accuracy)
        self.angles = midpoints(0, math.pi / 2, _CELLS)
        self.log_prior = priors.log_masses(self.angles)
        self._shares = np.sin(self.angles) ** 2
        # What was drawn last.
        self.rates, self.accuracy = Rates(0, 0, 0, 0), [sum(ends) / 2 for ends in accuracy]

    @property
    def cost(self) -> int:
        """Of a sweep, in units of about what one test takes."""
        tests = len(self._study.times) * (3 if self._learns_accuracy else 1)
        return 7_000 + tests + 60 * self._histories.tally.recoveries + 50 * len(self.risks)

    @property
    def last_states(self) -> Ints:
        """Who is infected at the study's end, in packed bits."""
        return np.packbits(self._histories.last_states())

    def angle_chances(self) -> Floats:
        """The posterior of the angle given the histories and the risks."""
        tally, (shape, rate, exposed) = self._histories.tally, self._force_posterior()
        at_risk, heights = self.risks.time_at_risk(tally), self.log_prior.copy()
        _add_log_rates(
            tally.pressures / self._usual, self.risks.at_infections(tally), self._shares, heights
        )
        heights -= shape * np.log(rate + at_risk + (exposed - at_risk) * self._shares)
        chances = np.exp(heights - heights.max())
        return chances / chances.sum()

    def advance(self, chances: Floats) -> None:
        """Draw the angle with these chances, then the other parameters, and then the histories."""
        if self.has_links:
            self._sweep(self._shares, self.log_prior, self._pick(chances))
        else:
            self.advance_at(0.0)

    def advance_at(self, angle: float) -> float:
        """The same, with the angle held. Returns the log-likelihood's slope along the angle."""
        return self._sweep(np.array([math.sin(angle) ** 2]), np.zeros(1), 0) * math.sin(2 * angle)

    def _sweep(self, shares: Floats, log_prior: Floats, cell: int) -> float:
        tally, priors, rng, risks = self._histories.tally, self._priors, self._rng, self.risks
        shape, rate, exposed = posterior = self._force_posterior()
        inside, seed = tally.pressures / self._usual, draw_state(rng)
        cell, slope = risks.redraw(tally, inside, posterior, shares, log_prior, cell, seed)
        share = shares[cell]
        rate += (1 - share) * risks.time_at_risk(tally) + share * exposed
        force = _LEAST_RATE + rng.gamma(shape) / rate
        gamma = rng.gamma(priors.shape + tally.recoveries) / (priors.rate + tally.time_infected)
        self.rates = Rates(
            force * (1 - share), force * share / self._usual, _LEAST_RATE + gamma, force * share
        )
        infected = int(self._histories.first_states.sum())
        at_first = rng.beta(1 + infected, 1 + self._study.population - infected)
        if self._learns_accuracy:
            self._draw_accuracy()
        sensitivity, specificity = self.accuracy
        chances = [
            [specificity, 1 - specificity, 1, 1 - at_first],
            [1 - sensitivity, sensitivity, 1, at_first],
        ]
        self._histories.redraw(self.rates, risks.of_groups, risks.of_periods, np.array(chances))
        return slope

    def _force_posterior(self) -> ForcePosterior:
        tally, priors = self._histories.tally, self._priors
        return ForcePosterior(
            priors.shape + len(tally.pressures), priors.rate, tally.time_exposed / self._usual
        )

    def _draw_accuracy(self) -> None:
        # By result, of which the first is none, and by state.
        outcomes = 2 * (self._study.results + 1) + self._histories.states_at_tests()
        counts = np.bincount(outcomes, minlength=6)[2:].reshape(2, 2)
        for at, ((low, high), state) in enumerate(zip(self._accuracy, (1, 0), strict=True)):
            if low < high:
                values = midpoints(low, high, _CELLS)
                heights = counts[state, state] * np.log(values)
                heights += counts[1 - state, state] * np.log1p(-values)
                self.accuracy[at] = float(values[self._pick(np.exp(heights - heights.max()))])

    def _pick(self, weights: Floats) -> int:
        running = weights.cumsum()
        return int(running.searchsorted(self._rng.random() * running[-1]))


@kernel
def _add_log_rates(inside: Floats, outside: Floats, shares: Floats, heights: Floats) -> None:
    """Add the infections' log rates at each share, but for a constant."""
    products = np.empty(len(shares))
    for first in range(0, len(inside), _FACTORS):
        for cell in range(len(shares)):
            products[cell] = 1
        for case in range(first, min(first + _FACTORS, len(inside))):
            part = inside[case] / (inside[case] + outside[case])
            for cell in range(len(shares)):
                products[cell] *= 1 - part + (2 * part - 1) * shares[cell]
        for cell in range(len(shares)):
            heights[cell] += math.log(products[cell])
