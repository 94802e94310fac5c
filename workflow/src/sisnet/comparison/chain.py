"""A Gibbs sampler that draws the parameters and the histories in turn."""

import math

import numpy as np

from sisnet.comparison.contacts import Contacts
from sisnet.comparison.histories import Histories, Rates
from sisnet.comparison.priors import Priors, midpoints
from sisnet.comparison.study import Accuracy, Study
from sisnet.runtime.arrays import Floats, Ints

# Cells of the share's angle and of a test's accuracy: finer than any posterior within the limits.
_CELLS = 512
# A rate of exactly 0 would make the tests impossible.
_LEAST_RATE = 1e-12


class Chain:
    """Its rates are per mean gap. The share is the squared sine of one of `angles`."""

    def __init__(
        self,
        study: Study,
        contacts: Contacts,
        accuracy: Accuracy,
        priors: Priors,
        rng: np.random.Generator,
    ) -> None:
        self._study, self._accuracy, self._priors, self._rng = study, accuracy, priors, rng
        self._histories = Histories(study, contacts, rng)
        self._usual = contacts.mean_degree * study.positive_share or math.inf
        self.has_links = contacts.mean_degree > 0
        self._learns_accuracy = any(low < high for low, high in accuracy)
        self.angles = midpoints(0, math.pi / 2, _CELLS)
        self.log_prior = priors.log_masses(self.angles)
        self._shares = np.sin(self.angles) ** 2
        relative = np.arange(contacts.degrees.max() + 1) / self._usual
        self._excess = relative - 1
        self._log_rates = np.log1p(np.outer(self._excess, self._shares))
        # What was drawn last.
        self.rates, self.accuracy = Rates(0, 0, 0, 0), [sum(ends) / 2 for ends in accuracy]

    @property
    def cost(self) -> int:
        """Of a sweep, in units of about what one test takes."""
        tests = len(self._study.times) * (3 if self._learns_accuracy else 1)
        return 5_000 + tests + 40 * self._histories.tally.recoveries

    @property
    def last_states(self) -> Ints:
        """Who is infected at the study's end, in packed bits."""
        return np.packbits(self._histories.last_states())

    def angle_chances(self) -> Floats:
        """The posterior of the angle given the histories, with the force integrated out."""
        infections = self._histories.tally.infections
        seen = np.flatnonzero(infections)
        shape, rate, tilt = self._force_posterior()
        heights = infections[seen] @ self._log_rates[seen] + self.log_prior
        heights -= shape * np.log(rate + tilt * self._shares)
        chances = np.exp(heights - heights.max())
        return chances / chances.sum()

    def slope(self, angle: float) -> float:
        """Of the histories' log-likelihood along the angle, with the force integrated out."""
        infections, share = self._histories.tally.infections, math.sin(angle) ** 2
        excess = self._excess[: len(infections)]
        shape, rate, tilt = self._force_posterior()
        along_share = infections @ (excess / (1 + share * excess))
        return float(along_share - shape * tilt / (rate + tilt * share)) * math.sin(2 * angle)

    def draw_angle(self, chances: Floats) -> float:
        return self._pick(self.angles, chances)

    def advance(self, angle: float) -> None:
        """Draw the other parameters at this angle, and then the histories."""
        tally, priors, rng = self._histories.tally, self._priors, self._rng
        share, (shape, rate, tilt) = math.sin(angle) ** 2, self._force_posterior()
        force = _LEAST_RATE + rng.gamma(shape) / (rate + tilt * share)
        gamma = rng.gamma(priors.shape + tally.recoveries) / (priors.rate + tally.time_infected)
        self.rates = Rates(
            force * (1 - share), force * share / self._usual, _LEAST_RATE + gamma, force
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
        self._histories.redraw(self.rates, np.array(chances))

    def _force_posterior(self) -> tuple[float, float, float]:
        """Its shape, its rate at a share of 0, and what a share of 1 adds to that."""
        tally, priors = self._histories.tally, self._priors
        return (
            priors.shape + float(tally.infections.sum()),
            priors.rate + tally.time_susceptible,
            tally.time_exposed / self._usual - tally.time_susceptible,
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
                self.accuracy[at] = self._pick(values, np.exp(heights - heights.max()))

    def _pick(self, values: Floats, weights: Floats) -> float:
        running = weights.cumsum()
        return float(values[running.searchsorted(self._rng.random() * running[-1])])
