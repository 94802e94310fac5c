"""Ways in which the risk from outside changes over a study. No method is told their shapes."""

from collections.abc import Callable

import numpy as np

from sisnet.runtime.arrays import Floats

Season = Callable[[Floats], Floats]


def random_season(spread: float, times: Floats, rng: np.random.Generator) -> Season:
    """A wave, a trend or a spell of high risk, as a factor at each time.

    Over the study its mean is 1, and its logarithm has the standard deviation `spread`.
    """
    kind, phase, sign = rng.integers(3), rng.random(), rng.choice([-1, 1])
    # From half a wave in the whole study, to one in every ten visits.
    waves = np.exp(rng.uniform(np.log(0.5), np.log(max(len(times) / 10, 1))))

    def shape(when: Floats) -> Floats:
        part = np.clip((when - times[0]) / np.ptp(times), 0, 1)
        if kind == 0:
            return np.sin(2 * np.pi * (waves * part + phase))
        return sign * part if kind == 1 else 1.0 * (abs(part - 0.15 - 0.7 * phase) < 0.15)

    whole = shape(np.linspace(times[0], times[-1], 8 * len(times)))
    scale = spread / whole.std()
    return lambda when: np.exp(scale * shape(when)) / np.exp(scale * whole).mean()
