"""From series of counts to the posterior of an SIR outbreak, through the shared integrator."""

from collections.abc import Sequence

import numpy as np

from sisnet.epidemics.reproduction import reproduction_number
from sisnet.epidemics.series import CountSeries, SeriesError
from sisnet.inference.filtered import filtered_integrand
from sisnet.inference.integration.search import Integrand, Lines, place_lines
from sisnet.inference.ranges import Ranges
from sisnet.inference.sir.model import SirModel
from sisnet.inference.sir.posterior import SirPosterior
from sisnet.inference.sir.prior import SirPrior
from sisnet.inference.weights import normalise
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.epidemics import Epidemics
from sisnet.surrogate.hidden.observation import UNBOUNDED
from sisnet.surrogate.hidden.rows import Rows, rows_of

# Lines of log τ/γ: for a posterior, and for a second opinion.
LINES, FEW_LINES = 300, 60
# With infection from outside the equations never come to rest, so their work grows with time.
MOST_PERIODS = 1000


def sir_posterior(
    series: Sequence[CountSeries],
    prior: SirPrior,
    population: int,
    ranges: Ranges,
    budget: int = LINES,
) -> SirPosterior:
    """The posterior given independent outbreaks of one population."""
    model, integrand, lines = _search(series, prior, population, ranges, budget)
    line, centres, widths, values = lines.cells(integrand)
    order = np.lexsort((centres, line))
    line, centres, widths, values = line[order], centres[order], widths[order], values[order]
    chosen, points, volumes = lines.candidates[line], lines.points[line], lines.log_volumes[line]
    masses = values + volumes + _log_priors(model, chosen, centres, widths, points)
    return SirPosterior(model, series, chosen, points, centres, widths, volumes, masses)


def sir_class_probabilities(
    series: Sequence[CountSeries],
    prior: SirPrior,
    population: int,
    ranges: Ranges,
    budget: int = FEW_LINES,
) -> dict[str, float]:
    """Those of `sir_posterior`, by Laplace's method along each line."""
    model, _, (chosen, points, volumes, peaks) = _search(series, prior, population, ranges, budget)
    widths = np.sqrt(2 * np.pi) * peaks.deviations
    priors = _log_priors(model, chosen, peaks.modes, widths, points)
    return model.candidates.by_class(chosen, normalise(peaks.log_likelihoods + volumes + priors))


def _search(
    series: Sequence[CountSeries], prior: SirPrior, population: int, ranges: Ranges, budget: int
) -> tuple[SirModel, Integrand, Lines]:
    ranges = ranges._replace(immune=ranges.immune or (0.0, 0.0))
    for one in series:
        _check(one, population, ranges)
    prior = prior.under(ranges)
    options = prior.candidates(population, coarse=budget <= FEW_LINES)
    model = SirModel(prior, options, population, ranges)
    integrand = _integrand(model, rows_of(series, population, outside=ranges.has_outside))
    everyone = np.arange(len(model.candidates.degrees))
    # The counts fix τ times the excess degree more nearly than τ times the mean degree.
    excess = model.excess(everyone, np.full((len(everyone), model.axes), 0.5))
    groups = everyone * 2 // len(everyone) if model.candidates.axes else model.candidates.classes
    return model, integrand, place_lines(integrand, np.log(excess), budget, groups)


def _check(series: CountSeries, population: int, ranges: Ranges) -> None:
    """Refuse what no SIR outbreak can give."""
    where = series.source.name if series.source else f"series {series.name!r}"
    rows, (least_immune, _) = rows_of([series], population, outside=True), ranges.immune or (0, 0)
    counts, at_risk = np.maximum(rows.counts, 0), round(population * (1 - least_immune))
    most = counts.sum() if rows.tested[0] == UNBOUNDED else counts.max()
    if most > at_risk and ranges.specificity[0] == 1:
        raise SeriesError(
            f"{where}: {most:,} cases, but only {at_risk:,} people can fall ill, and with "
            "--disease sir each only once; check --population, --immune and --count-kind",
            series.name,
        )
    if ranges.has_outside and (periods := ranges.gamma[1] * rows.gaps.sum()) > MOST_PERIODS:
        raise SeriesError(
            f"{where}: the series lasts {periods:,.0f} infectious periods, and --disease sir with "
            f"--outside takes at most {MOST_PERIODS:,}; check gamma and its time unit",
            series.name,
        )


def _guide(model: SirModel, chosen: Ints, log_ratios: Floats, points: Floats) -> Floats:
    """The log of a smooth prior like ours, over the one that the integrator's search assumes."""
    ratios = np.exp(log_ratios)
    r0, (low, high) = reproduction_number(ratios, model.excess(chosen, points)), model.prior.r0
    ends = np.log1p((low / r0 / 2) ** 2) + np.log1p((r0 / high / 2) ** 2)
    return np.hypot(1, log_ratios) - np.log1p(ratios) - ends


def _log_priors(
    model: SirModel, chosen: Ints, centres: Floats, widths: Floats, points: Floats
) -> Floats:
    """What turns the integrand's values into the posterior's masses of these intervals."""
    mass = model.prior.mass(
        model.excess(chosen, points), centres - widths / 2, centres + widths / 2
    )
    return np.log(model.candidates.weights[chosen] * mass) - _guide(model, chosen, centres, points)


def _integrand(model: SirModel, rows: Rows) -> Integrand:
    def epidemics(chosen: Ints, log_ratios: Floats, points: Floats) -> tuple[Epidemics, Floats]:
        log_density = model.values(points)[1] + _guide(model, chosen, log_ratios, points)
        return model.epidemics(chosen, log_ratios, points), log_density

    def mass(_: Ints, low: Floats, high: Floats) -> Floats:
        return (high - low) * np.exp(-np.hypot(1, (low + high) / 2))

    return filtered_integrand(epidemics, mass, model.axes, rows)
