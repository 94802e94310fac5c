"""One outbreak, forecast from several origins by `fit` and by the baselines."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sisnet.api.fitting import fit
from sisnet.api.forecast_times import near_times
from sisnet.counts.distribution import LEVELS
from sisnet.counts.flat import flat_paths
from sisnet.counts.forecast import PATHS
from sisnet.epidemics.series import CountSeries
from sisnet.experiment.backtest.baselines import renewal_paths, trend_paths
from sisnet.experiment.backtest.settings import Outbreak
from sisnet.readers.counts.options import CountOptions
from sisnet.readers.counts.read import read_counts
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.runtime.seeds import named_rng

QUANTILES = [f"q{level:g}" for level in LEVELS]
_ORIGINS, _FIRST_CASES, _FIRST_ROWS, _LAST_SHARE, _ROWS_LEFT = 6, 15, 5, 0.95, 2
# By the rows that are forecast, which are daily or not: those behind the trend, and behind R.
_WINDOWS = {7: (10, 7), 4: (5, 3)}


def read_outbreak(outbreak: Outbreak) -> CountSeries:
    """Its new cases, in rows that are evenly spaced."""
    options = CountOptions(
        **outbreak.model_dump(include={"count_kind", "time_column", "count_column"})
    )
    series, *others = read_counts(outbreak.file, population=outbreak.population, options=options)
    if others:
        raise InputError(
            f"{outbreak.file}: a backtest takes one series, and this has {len(others) + 1}"
        )
    gaps = np.diff(series.times)
    if len(series.blank_times) or gaps.max() > 1.15 * gaps.min():
        raise InputError(f"{outbreak.file}: a backtest needs evenly spaced rows, each with a count")
    if series.kind == "cumulative":
        series = replace(series, times=series.times[1:], counts=np.diff(series.counts), kind="new")
    if not len(origins(series.counts)):
        raise InputError(
            f"{outbreak.file}: a backtest needs {_FIRST_CASES} cases and {_FIRST_ROWS} rows, "
            f"and then {_ROWS_LEFT} more rows"
        )
    return series


def origins(counts: Ints) -> Ints:
    """The last rows that are seen: evenly from the 15th case until 95% of the cases are in."""
    so_far = counts.cumsum()
    first = max(int(np.searchsorted(so_far, _FIRST_CASES)), _FIRST_ROWS - 1)
    latest = len(counts) - 1 - _ROWS_LEFT
    if first > latest:
        return np.empty(0, int)
    last = np.clip(np.searchsorted(so_far, _LAST_SHARE * so_far[-1]), first, latest)
    return np.unique(np.linspace(first, last, _ORIGINS).round().astype(int))


def backtest(outbreak: Outbreak, series: CountSeries, seed: int) -> Iterator[dict[str, Any]]:
    """A row for each origin, method and time ahead, with the count that came and the quantiles."""
    for origin in origins(series.counts):
        seen = replace(series, times=series.times[: origin + 1], counts=series.counts[: origin + 1])
        steps = len(near_times(seen, 1e-9))
        ahead = slice(origin + 1, origin + 1 + steps)
        seen = replace(seen, forecast_times=series.times[ahead], source=None)
        for method, table in _forecasts(outbreak, seen, steps, seed):
            for time, came, quantiles in zip(
                seen.forecast_times, series.counts[ahead], table, strict=False
            ):
                labels = {"series": outbreak.name, "origin": seen.times[-1], "method": method}
                yield (
                    labels
                    | {"time": time, "came": came}
                    | dict(zip(QUANTILES, quantiles, strict=True))
                )


def _forecasts(
    outbreak: Outbreak, seen: CountSeries, steps: int, seed: int
) -> Iterator[tuple[str, Floats | Ints]]:
    told = outbreak.model_dump(
        include={"population", "infectious", "latent", "reporting", "immune"}
    )
    fitted = fit(seen, disease="sir", rng=seed, **told)
    yield "fit", fitted.forecast().quantiles
    yield "fit_unhedged", fitted.forecast(hedge=False).quantiles
    rng, counts = named_rng(seed, "backtest", outbreak.name, len(seen.counts)), seen.counts * 1.0
    generation = np.mean(outbreak.latent or 0) + np.mean(outbreak.infectious) / 2
    of_trend, of_renewal = _WINDOWS[steps]
    for method, paths in {
        "flat": flat_paths(counts, steps, PATHS, rng),
        "damped_trend": trend_paths(counts, steps, of_trend, rng),
        "renewal": renewal_paths(
            counts, steps, of_renewal, generation / np.diff(seen.times).mean(), rng
        ),
    }.items():
        yield method, np.quantile(paths, LEVELS, axis=1, method="inverted_cdf").T
