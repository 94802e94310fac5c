"""Counts of everyone or of a sample, or of new cases, in which people may be missed."""

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from sisnet.counts.likelihood.evidence import Response
from sisnet.counts.parameters import Parameter, Values
from sisnet.counts.processes.whole_numbers import draw_like
from sisnet.counts.recording.rows import Rows
from sisnet.runtime.arrays import Ints

# `noise` adds the variance noise² · m · (m + this) to a count of mean m. Reports that come a day
# early or late disturb small counts too.
_NOISY_FEW = 10.0


class Observation(NamedTuple):
    """Each infected person who is tested is counted with the chance `reporting`, and each other
    one is left out with the chance `specificity`. Both may be arrays."""

    population: int
    reporting: Any = 1.0
    specificity: Any = 1.0

    def record(
        self, kind: str, infected: Ints, infections: Ints, tested: Any, rng: np.random.Generator
    ) -> Ints:
        """Counts of this kind, from the true ones, whose first axis is time.

        `infections` are those since the time before. The `tested` are drawn without replacement.
        """
        if kind != "current":
            cases = rng.binomial(infections, self.reporting)
            return cases if kind == "new" else cases.cumsum(axis=0)
        carriers = rng.hypergeometric(infected, self.population - infected, tested)
        false = rng.binomial(tested - carriers, 1 - self.specificity)
        return rng.binomial(carriers, self.reporting) + false


@dataclass(frozen=True)
class Counting:
    """A way of recording. Its arrays have an axis for the rows, and then one for the points."""

    parameters: ClassVar[tuple[Parameter, ...]] = (
        Parameter("reporting", 1.0, 1.0),
        Parameter("specificity", 1.0, 1.0),
        Parameter("noise", 0.0, 0.0, linear_below=0.02),
    )

    def chances(self, values: Values, rows: Rows) -> tuple[Any, Any]:
        """That an infected person is counted, and that another is not."""
        return values["reporting"], values["specificity"]

    def response(self, values: Values, rows: Rows, population: int) -> Response:
        """How the mean and the variance of each count follow from the true number."""
        own = self._by_chance(values, rows, population)
        if not values["noise"].any():
            return own
        square = values["noise"] ** 2
        return own._replace(
            constant=own.constant + square * own.offset * (own.offset + _NOISY_FEW),
            linear=own.linear + square * own.slope * (2 * own.offset + _NOISY_FEW),
            square=own.square + square * own.slope**2,
        )

    def _by_chance(self, values: Values, rows: Rows, population: int) -> Response:
        found, specificity = self.chances(values, rows)
        missed = found * (1 - found)
        # Where all are tested and none is mistaken for a case, the rest comes to the same.
        if rows.are_new or (rows.tested.min() == population and np.min(specificity) == 1):
            return Response(slope=found, linear=missed)
        is_even = rows.tested.min() == rows.tested.max()
        # A plain number is much quicker to work with than an array of one.
        tested: Any = float(rows.tested[0]) if is_even else rows.tested[:, None]
        false = 1 - specificity
        share, mistaken = tested / population, false * specificity
        sampling = (found - false) ** 2 * (share * (1 - share) / (population - 1))
        return Response(
            slope=share * (found - false),
            offset=tested * false,
            constant=tested * mistaken,
            linear=share * (missed - mistaken) + sampling * population,
            square=-sampling,
        )

    def draw(
        self, values: Values, rows: Rows, population: int, true: Ints, rng: np.random.Generator
    ) -> Ints:
        """Counts at these rows, from the `true` numbers infected or of new cases."""
        observation = Observation(population, *self.chances(values, rows))
        is_sure = np.all(observation.reporting == 1) and np.all(observation.specificity == 1)
        is_whole = rows.are_new or rows.tested.min() == population
        kind = "new" if rows.are_new else "current"
        tested = rows.tested[:, None]
        counts = true if is_sure and is_whole else observation.record(kind, true, true, tested, rng)
        if not values["noise"].any():
            return counts
        own = self._by_chance(values, rows, population)
        means = own.slope * true + own.offset
        # A count of 0 can only rise, so the noise is drawn round each count in proportion to it.
        variances = values["noise"] ** 2 * counts * (means + _NOISY_FEW)
        most = 1e15 if rows.are_new else tested
        return draw_like(rng.random(counts.shape), counts, variances, most).astype(np.int64)
