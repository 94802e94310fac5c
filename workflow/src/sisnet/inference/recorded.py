"""The true number infected behind a series of recorded counts, and the future of both."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.distribution import Distribution
from sisnet.inference.posterior import PATHS
from sisnet.inference.ranges import Range, Ranges
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.counts import draw_counts
from sisnet.surrogate.hidden.epidemics import Epidemics
from sisnet.surrogate.hidden.filter import (
    COUNT_MEAN,
    COUNT_VARIANCE,
    INFECTED_MEAN,
    INFECTED_VARIANCE,
)
from sisnet.surrogate.hidden.observation import Observation
from sisnet.surrogate.hidden.rows import Rows, rows_of

_KINDS = {
    "current": "those infected now",
    "new": "new cases since the row before",
    "cumulative": "cumulative cases",
}
# Enough draws for a band in a plot, and few enough to keep with every result.
PLOTTED_DRAWS = 50


class Futures(NamedTuple):
    """A distribution for each time."""

    recorded: list[Distribution]
    infected: list[Distribution]


class HiddenFuture(NamedTuple):
    """What a plot shows: the quantiles of each of the `Futures`, and some draws for the past."""

    recorded: Ints
    infected: Ints
    epidemics: Epidemics


class Past(NamedTuple):
    """At each row: the quantiles of the count before it was seen, and of the infected after."""

    rows: Rows
    counts: Ints
    infected: Ints


def describe_recording(series: Sequence[CountSeries], ranges: Ranges) -> str:
    """How the counts were taken to be recorded, in words."""

    def span(ends: Range, form: str) -> str:
        return " to ".join(dict.fromkeys(format(end, form) for end in ends))

    sample = "positives in a random sample"
    kinds = (_KINDS[one.kind] if one.tested is None else sample for one in series)
    percent = (100 * ranges.reporting[0], 100 * ranges.reporting[1])
    words = [" or ".join(dict.fromkeys(kinds)), f"{span(percent, 'g')}% counted"]
    if ranges.specificity[0] < 1:
        words.append(f"specificity {span(ranges.specificity, 'g')}")
    if ranges.has_outside:
        words.append(f"infection from outside at the rate {span(ranges.outside, 'g')}")
    if ranges.immune and ranges.immune[1]:
        shares = (100 * ranges.immune[0], 100 * ranges.immune[1])
        words.append(f"{span(shares, 'g')}% immune before the outbreak")
    return ", ".join(words)


def _rows(epidemics: Epidemics, series: CountSeries) -> Rows:
    return rows_of([series], epidemics.population, outside=bool(epidemics.outside.any()))


def trace_of(epidemics: Epidemics, series: CountSeries) -> tuple[Rows, Floats]:
    rows = _rows(epidemics, series)
    return rows, epidemics.filter(rows)[1]


def past_of(
    epidemics: Epidemics, series: CountSeries, levels: Floats, rng: np.random.Generator
) -> Past:
    rows, traces = trace_of(epidemics, series)
    repeats = int(np.clip(2000 // len(rows.counts), 2, 40))

    def quantiles(mean: int, variance: int, most: Any) -> Ints:
        drawn = draw_counts(traces[..., mean], traces[..., variance], most, repeats, rng)
        return np.quantile(drawn, levels, axis=(0, 2), method="inverted_cdf").T.astype(int)

    counts = quantiles(COUNT_MEAN, COUNT_VARIANCE, rows.tested[:, None])
    return Past(rows, counts, quantiles(INFECTED_MEAN, INFECTED_VARIANCE, epidemics.population))


def predict_recorded(
    epidemics: Epidemics, series: CountSeries, times: Floats, rng: np.random.Generator
) -> Futures:
    """By sample paths from the last row. New cases are those since the time before."""
    size, repeats = epidemics.population, -(-PATHS // len(epidemics.gamma))
    leads = times - series.times[-1]
    infected, infections = epidemics.futures(_rows(epidemics, series), leads, repeats, rng)
    chances = (np.repeat(one, repeats) for one in (epidemics.reporting, epidemics.specificity))
    tested = series.tested_at(times, size)[:, None]
    recorded = Observation(size, *chances).record(series.kind, infected, infections, tested, rng)
    if series.kind == "cumulative":
        recorded += series.counts[-1]
    return Futures(*([*map(Distribution.of_sample, paths)] for paths in (recorded, infected)))
