"""The filter's likelihood as a function for the integrator, whatever makes the epidemics."""

from collections.abc import Callable

from sisnet.inference.integration.search import Integrand
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.epidemics import Epidemics
from sisnet.surrogate.hidden.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.surrogate.hidden.rows import BLANK, Rows

# For candidates, each at a place on its line and a point of the cube: the epidemics, and the
# points' log prior density.
MakeEpidemics = Callable[[Ints, Floats, Floats], tuple[Epidemics, Floats]]


def filtered_integrand(
    epidemics: MakeEpidemics, mass: Callable[[Ints, Floats, Floats], Floats], axes: int, rows: Rows
) -> Integrand:
    def filtered(
        chosen: Ints, at: Floats, points: Floats, *, traced: bool
    ) -> tuple[Floats, Floats]:
        made, log_density = epidemics(chosen, at, points)
        log_likelihoods, traces = made.filter(rows, traced=traced)
        return log_likelihoods + log_density, traces

    def forecasts(chosen: Ints, points: Floats) -> tuple[Floats, Floats, Floats]:
        values, traces = filtered(chosen, points[:, 0], points[:, 1:], traced=True)
        seen = traces[:, rows.counts != BLANK]
        return values, seen[..., COUNT_MEAN], seen[..., COUNT_VARIANCE]

    return Integrand(lambda *point: filtered(*point, traced=False)[0], mass, forecasts, axes)
