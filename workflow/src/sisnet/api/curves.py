"""What `rewire` and `metrics` share: one prevalence curve, with the rates of its epidemic."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sisnet.api.checks import check_whole, is_real, only, reading_options
from sisnet.epidemics.extinction import from_first_case
from sisnet.epidemics.series import PrevalenceSeries
from sisnet.readers.counts.read import read_prevalence
from sisnet.runtime.errors import InputError


def checked_curve(
    data: Any,
    *,
    times: Any,
    population: int | None,
    tau: float,
    gamma: float,
    runs: int | None,
    **reading: Any,
) -> PrevalenceSeries:
    for name, rate in (("tau", tau), ("gamma", gamma)):
        if not (is_real(rate) and rate > 0):
            raise InputError(f"{name} must be a number above 0; got {rate!r}")
    if not 1e-9 <= tau / gamma <= 1e9:
        raise InputError("tau over gamma must be from 1e-9 to 1e9; use one time unit for both")
    for name, number in (("population", population), ("runs", runs)):
        if number is not None:
            check_whole(name, number, 1)
    found = read_prevalence(
        data, population=population, times=times, options=reading_options(**reading)
    )
    return from_first_case(only(found, "give one at a time, or choose with `where`"))


@contextmanager
def naming(curve: PrevalenceSeries) -> Iterator[None]:
    """Say in an error which file and series it concerns."""
    try:
        yield
    except InputError as error:
        source = f"{curve.source.name}, " if curve.source else ""
        raise InputError(f"{source}series {curve.name!r}: {error}") from error
