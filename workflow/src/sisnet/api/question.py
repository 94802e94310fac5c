"""A user's what-if, checked, and the times that it is followed at."""

from typing import Any, NamedTuple, Self

import numpy as np

from sisnet.api.changes import as_time, time_of
from sisnet.api.checks import is_real
from sisnet.api.forecast_times import LONGEST_LEAD
from sisnet.api.summary import shown_time
from sisnet.epidemics.measures import EFFORTS, WHO, Measure
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError

_RANGES = {"transmission": (0, 10), "recovery": (0.1, 100), "protect": (0, 1)}
_MEANINGS = {
    "transmission": "the factor on transmission",
    "recovery": "the factor on the recovery rate",
    "protect": "the share that is protected",
}
# Enough for a smooth fan.
_STEPS = 40


class Question(NamedTuple):
    horizon: float
    measure: Measure
    start: float | str | None
    least: str | None
    probability: float

    @classmethod
    def of(
        cls,
        *,
        horizon: float,
        start: Any = None,
        least: str | None = None,
        probability: float = 0.9,
        **parts: Any,
    ) -> Self:
        """From the keywords of `what_if`."""
        given = Measure(**parts)._asdict()
        if not (is_real(horizon) and horizon > 0):
            raise InputError(f"the horizon must be a number above 0; got {horizon!r}")
        for name, (low, high) in _RANGES.items():
            if not (is_real(given[name]) and low <= given[name] <= high):
                raise InputError(
                    f"{name} is {_MEANINGS[name]}, from {low} to {high}; got {given[name]!r}"
                )
        if given["who"] not in WHO:
            raise InputError(f"who must be {' or '.join(WHO)}; got {given['who']!r}")
        if least not in (None, *EFFORTS):
            raise InputError(f"least must be {' or '.join(EFFORTS)}; got {least!r}")
        if not (is_real(probability) and 0.01 <= probability <= 0.99):
            raise InputError(f"the probability must be from 0.01 to 0.99; got {probability!r}")
        given |= {name: float(given[name]) for name in _RANGES}
        measure = Measure(**given)
        if least and getattr(measure, least) != getattr(Measure(), least):
            raise InputError(f"--least {least} finds that number itself; leave out --{least}")
        if measure.who != Measure().who and not measure.protect and least != "protect":
            raise InputError(f"--who {measure.who} needs --protect SHARE or --least protect")
        start = None if start is None else as_time(start, "the start")
        return cls(float(horizon), measure, start, least, float(probability))

    def times(self, series: CountSeries, gamma: float) -> tuple[Floats, int]:
        """Rising from the last row to the horizon, and the place of the measure's start."""
        last, most = series.times[-1], LONGEST_LEAD / gamma / max(self.measure.recovery, 1)
        if self.horizon > most:
            raise InputError(
                f"a what-if reaches at most {LONGEST_LEAD:,} infectious periods ahead, "
                f"which is {most:.6g} here; got the horizon {self.horizon:g}"
            )
        start = time_of(self.start, series) if isinstance(self.start, str) else self.start
        if start is None and self.start is not None:
            raise InputError(
                f"the start {self.start} is a date, but the data have none; give a time"
            )
        start, end = last if start is None else start, last + self.horizon
        if not last - 1e-9 <= start < end:
            cause = (
                f"is in the past: the last row is at {shown_time(series, last)}"
                if start < last
                else f"is not before the horizon, at {shown_time(series, end)}"
            )
            shown = self.start if isinstance(self.start, str) else f"{start:g}"
            raise InputError(f"the measure's start, {shown}, {cause}")
        start = max(start, last)
        first = int(np.ceil(_STEPS * (start - last) / self.horizon))
        # A measure does most soon after its start, however far the horizon is.
        after = np.linspace(0, 1, _STEPS + 1) ** 1.5
        before = np.linspace(last, start, first + 1)[:-1]
        return np.append(before, start * (1 - after) + end * after), first
