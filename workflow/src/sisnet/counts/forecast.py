"""The true number infected behind a series, and the future of both, for any model."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sisnet.counts.distribution import Distribution
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.flat import hedge
from sisnet.counts.likelihood.filter import COUNT_MEAN, COUNT_VARIANCE
from sisnet.counts.parameters import Values, take
from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.interface import INFECTED, NEW_CASES
from sisnet.counts.processes.whole_numbers import draw_like
from sisnet.counts.published.posterior import PublishedPosterior
from sisnet.counts.recording.rows import Rows
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints

PATHS = 4000
# Each is filtered through the whole series before its paths set out.
_FILTERED_DRAWS = 400
# Enough for a band in a plot.
_PLOTTED_DRAWS = 50


class Futures(NamedTuple):
    """A distribution for each time."""

    recorded: Sequence[Distribution]
    infected: Sequence[Distribution]
    # Where the counts are of cases: the new ones that are recorded at each time, and at all.
    cases: Sequence[Distribution] = ()
    total: Distribution | None = None


def forecast(
    posterior: Posterior,
    series: CountSeries,
    times: Floats,
    rng: np.random.Generator,
    *,
    plug_in: bool = False,
    hedged: bool = False,
) -> Futures:
    """Over the whole posterior, or at its mode alone. New cases are those since the time before.

    A `hedged` forecast of cases is moved part of the way to the flat baseline's.
    """
    leads = times - series.times[-1]
    if isinstance(posterior, PublishedPosterior) and posterior.can_solve(leads):
        solved = posterior.solve(series.counts[-1], leads, rng, plug_in=plug_in)
        return Futures(solved, solved)
    # The mode too is filtered many times, so that all the parts of its belief are drawn.
    copies = np.zeros(_FILTERED_DRAWS, int)
    values = take(posterior.best(), copies) if plug_in else posterior.draw(_FILTERED_DRAWS, rng)
    repeats = PATHS // _FILTERED_DRAWS
    recorded, infected = draw_futures(posterior.model, values, series, times, repeats, rng)
    if series.kind == "current":
        true = _each(infected)
        return Futures(true if np.array_equal(recorded, infected) else _each(recorded), true)
    so_far = series.counts[-1]
    cases = recorded if series.kind == "new" else np.diff(recorded, axis=0, prepend=so_far)
    if hedged:
        cases = hedge(cases, posterior.model.rows(series), times, rng)
    recorded = cases if series.kind == "new" else so_far + cases.cumsum(axis=0)
    total = Distribution.of_sample(cases.sum(axis=0))
    return Futures(_each(recorded), _each(infected), _each(cases), total)


def _each(paths: Ints) -> list[Distribution]:
    return [*map(Distribution.of_sample, paths)]


def draw_futures(
    model: Any,
    values: Values,
    series: CountSeries,
    times: Floats,
    repeats: int,
    rng: np.random.Generator,
) -> tuple[Ints, Ints]:
    """The counts as they are recorded and the infected, by time and path, after a series."""
    epidemics, rows, size = model.epidemics(values), model.rows(series), model.population
    chosen, stops = np.arange(len(epidemics)).repeat(repeats), np.append(rows.times[-1], times)
    beliefs = epidemics.beliefs(rows, rng, at_end=True).at(chosen, 0)
    paths = epidemics.paths(chosen, beliefs, np.tile(stops, (len(chosen), 1)), rng, tops=False)
    infected, cases = (paths.T[column, 1:].astype(np.int64) for column in (INFECTED, NEW_CASES))
    ahead = rows._replace(begins=stops[:-1], times=times, tested=series.tested_at(times, size))
    true = cases if rows.are_new else np.minimum(infected, size)
    recorded = epidemics.recording.draw(take(epidemics.values, chosen), ahead, size, true, rng)
    if series.kind == "cumulative":
        recorded = series.counts[-1] + recorded.cumsum(axis=0)
    return recorded, infected


def plotted(posterior: Posterior, rng: np.random.Generator) -> Epidemics:
    """The few draws that `past_of` needs, which a result can keep in place of its posterior."""
    return posterior.model.epidemics(posterior.draw(_PLOTTED_DRAWS, rng))


def past_of(epidemics: Epidemics, series: CountSeries, levels: Floats) -> tuple[Rows, Ints, Ints]:
    """At each row: the quantiles of the count before it was seen, and of the infected after."""
    size, rng = epidemics.batch.population, np.random.default_rng(0)
    rows = Rows.of(series, size, outside=bool(epidemics.values["outside"].any()))
    traces, (means, covariances) = epidemics.filter(rows)[1], epidemics.beliefs(rows, rng)
    shape = (int(np.clip(2000 // len(rows.counts), 2, 40)), *traces.shape[:2])

    def quantiles(*moments_and_bound: Any) -> Ints:
        drawn = draw_like(rng.random(shape), *moments_and_bound)
        return np.quantile(drawn, levels, axis=(0, 1), method="inverted_cdf").T.astype(int)

    most = 1e15 if rows.are_new else rows.tested
    counts = quantiles(traces[..., COUNT_MEAN], traces[..., COUNT_VARIANCE], most)
    return rows, counts, quantiles(means[..., INFECTED], covariances[..., INFECTED, INFECTED], size)
