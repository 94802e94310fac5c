"""What a posterior offers, whichever method made it."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from sisnet.inference.distribution import Distribution
from sisnet.runtime.arrays import Floats
from sisnet.runtime.seeds import draw_state
from sisnet.surrogate.paths import sample_paths

PATHS = 4000


class RateDraws(NamedTuple):
    """Equally likely rates of an epidemic."""

    profiles: Floats
    gammas: Floats
    population: int

    def predict(self, start: int, leads: Floats, rng: np.random.Generator) -> list[Distribution]:
        """The count at each lead time, by sample paths."""
        count = len(self.profiles)
        starts = np.full((count, -(-PATHS // count)), start, np.int64)
        paths, _ = sample_paths(
            self.profiles, self.gammas, np.zeros(count), self.population, starts,
            np.array(leads, float), False, draw_state(rng),
        )  # fmt: skip
        return [Distribution.of_sample(counts) for counts in paths]


class Posterior(Protocol):
    def class_probabilities(self) -> dict[str, float]: ...

    def class_draws(self, rng: np.random.Generator) -> tuple[list[str], dict[str, Floats]]:
        """Equally likely classes, and each parameter's value in them, in the user's time unit."""

    def most_likely(self) -> RateDraws:
        """The rates at the mode of the most likely class."""

    def predict(
        self, start: int, leads: Floats, rng: np.random.Generator, *, plug_in: bool = False
    ) -> Sequence[Distribution]:
        """The count at each lead time: over the whole posterior, or at the mode alone."""
