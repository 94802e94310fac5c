"""When transmission changes, and by how much. Its breaks cut time into stretches."""

from dataclasses import dataclass

import numpy as np

from sisnet.counts.parameters import About, Parameter, Prior, Values
from sisnet.runtime.arrays import Floats

# The median of a factor on τ, and the deviation of its logarithm. Most changes are controls.
_USUAL_FACTOR = (0.55, 0.65)


@dataclass(frozen=True)
class Steps:
    """At each of these rising times, τ is multiplied by a factor. With none, it is constant.

    With some `chance` there is one more step, whose time has the even quantiles `within`. Its
    `step_place` runs from 0 to 1 over those, and beyond 1 there is no such step.
    """

    times: tuple[float, ...] = ()
    within: tuple[float, ...] = ()
    chance: float = 0.5

    @property
    def stated(self) -> list[str]:
        return [f"change_{number}" for number in range(1, len(self.times) + 1)]

    @property
    def parameters(self) -> tuple[Prior, ...]:
        factors = tuple(About(name, *_USUAL_FACTOR) for name in self.stated)
        if not self.within:
            return factors
        place = Parameter("step_place", 0.0, 1 / self.chance, linear_below=1000.0)
        return (*factors, About("step", *_USUAL_FACTOR), place)

    def step_times(self, values: Values) -> Floats:
        """Of the step that nobody stated; infinite where there is none."""
        return np.interp(
            values["step_place"], np.linspace(0, 1, len(self.within)), self.within, right=np.inf
        )

    def stretches(self, values: Values) -> tuple[Floats, Floats]:
        """With a row for each point: the times of the breaks, and τ/γ in each stretch."""
        breaks = np.empty((len(values["ratio"]), len(self.times) + bool(self.within)))
        breaks[:, : len(self.times)] = self.times
        factors = np.column_stack([values[name] for name in ("ratio", *self.stated)])
        if self.within:
            breaks[:, -1] = self.step_times(values)
            order = np.argsort(breaks, axis=1)
            steps = np.column_stack([factors[:, 1:], values["step"]])
            breaks, steps = (np.take_along_axis(one, order, axis=1) for one in (breaks, steps))
            factors = np.column_stack([factors[:, 0], steps])
        return breaks, factors.cumprod(axis=1)
