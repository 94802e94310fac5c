"""Probabilistic forecasts of the number infected."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from sisnet.api.checks import Span, is_real, keywords, only, reading_options
from sisnet.api.forecast_times import forecast_times
from sisnet.api.set_up import set_up
from sisnet.epidemics.series import CountSeries, OnError, what_was_read
from sisnet.inference.atlas.any_network import FamilyPosterior
from sisnet.inference.atlas.hidden import HiddenPosterior
from sisnet.inference.distribution import LEVELS, Distribution
from sisnet.inference.fit_check import Fit
from sisnet.inference.methods import counts_to_forecast_from
from sisnet.inference.recorded import (
    PLOTTED_DRAWS,
    Futures,
    HiddenFuture,
    describe_recording,
    predict_recorded,
)
from sisnet.inference.sir.posterior import SirPosterior
from sisnet.readers.counts.read import as_series
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

# Each is filtered through the whole series before its paths set out.
_FILTERED_DRAWS = 250


@dataclass(frozen=True)
class Forecast:
    """The future of one series.

    - `series`, `observed`: its name, and its `times` and `counts` as they were read.
    - `quantiles`: a row for each of `times` and a column for each of the 23 `levels`.
    - `target`: "recorded" or "infected", whichever the quantiles are of.
    - `probabilities`, `fit`, `warnings`, `observation`, `disease`: as in a `Classification`.
    """

    series: str
    times: Floats
    levels: Floats
    quantiles: Ints
    probabilities: Mapping[str, float]
    fit: Fit
    warnings: tuple[str, ...]
    observed: CountSeries = field(repr=False)
    target: str = "recorded"
    observation: str = ""
    _hidden: HiddenFuture | None = field(default=None, repr=False, compare=False)
    disease: str = "sis"

    @property
    def read(self) -> str:
        """A line on the columns, rows and times that were taken."""
        return "\n".join(what_was_read([self.observed]))

    def to_frame(self) -> "pd.DataFrame":
        """The long table of quantiles. Its `time` is on the data's own axis, such as dates."""
        import pandas as pd

        return pd.DataFrame(
            {
                "series": self.series,
                "time": np.repeat(self.observed.shown(self.times), len(self.levels)),
                "output_type": "quantile",
                "output_type_id": np.tile(self.levels, len(self.times)),
                "value": self.quantiles.ravel(),
            }
        )

    def plot(self, figure: Any = None) -> "Figure":
        """The counts and the fan chart."""
        from sisnet.plots.fan import draw_forecast, draw_hidden_forecast, series_title

        title = series_title(self.series, self.disease, self.fit.ok)
        if self._hidden:
            return draw_hidden_forecast(figure, self.observed, self.times, self._hidden, title)
        return draw_forecast(figure, self.observed, self.times, self.quantiles, title)


def forecast_each(
    data: Any,
    *,
    population: int,
    gamma: Span,
    times: Any = None,
    horizon: float | None = None,
    tested: Any = None,
    tested_column: str | None = None,
    count_kind: str | None = None,
    reporting: Span | None = None,
    sensitivity: Span | None = None,
    specificity: Span | None = None,
    outside: Span | None = None,
    method: str = "atlas",
    pool: bool = False,
    plug_in: bool = False,
    target: str = "recorded",
    disease: str = "sis",
    immune: Span | None = None,
    networks: str = "classes",
    mean_degree: Span | None = None,
    model: str | Path | None = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    on_error: OnError = None,
    **reading: Any,
) -> list[Forecast]:
    """One forecast for each series in `data`. The keywords are those of `forecast`.

    >>> len(forecast_each("resources/examples/outbreaks.csv", population=1000, gamma=0.2))
    5
    """
    analysis = set_up(
        population=population,
        gamma=gamma,
        method=method,
        disease=disease,
        immune=immune,
        networks=networks,
        mean_degree=mean_degree,
        model=model,
        rng=rng,
        reporting=reporting,
        sensitivity=sensitivity,
        specificity=specificity,
        outside=outside,
    )
    if horizon is not None and not (is_real(horizon) and horizon > 0):
        raise InputError(f"the horizon must be a number above 0; got {horizon!r}")
    if target not in Futures._fields:
        raise InputError(f"the target must be {' or '.join(Futures._fields)}; got {target!r}")
    if target == "infected" and method == "kde":
        raise InputError("the method kde is as published, and cannot take --target; use atlas")
    fastest = analysis.ranges.gamma[1]

    def forecast_group(group: Sequence[CountSeries], rng: np.random.Generator) -> list[Forecast]:
        targets = [forecast_times(one, horizon, fastest) for one in group]
        used = [counts_to_forecast_from(one, analysis.model, analysis.population) for one in group]
        posterior, probabilities, _, fit, warnings = analysis.fit(used, rng)
        forecasts = []
        for series, kept, when in zip(group, used, targets, strict=True):
            hidden = None
            if not analysis.is_exact(used):
                hidden = _hidden_future(posterior, series, when, rng, plug_in)
                quantiles = getattr(hidden, target)
            else:
                leads = when - series.times[-1]
                ahead = posterior.predict(series.counts[-1], leads, rng, plug_in=plug_in)
                quantiles = _quantiles(ahead)
            forecasts.append(
                Forecast(
                    series=series.name,
                    times=when,
                    levels=LEVELS,
                    quantiles=quantiles,
                    probabilities=probabilities,
                    fit=fit,
                    warnings=(*warnings, *_notes(series, kept, analysis.is_full(series))),
                    observed=series,
                    target=target,
                    observation=describe_recording([series], analysis.ranges),
                    disease=disease,
                    _hidden=None if analysis.is_full(series) else hidden,
                )
            )
        return forecasts

    options = reading_options(tested_column=tested_column, count_kind=count_kind, **reading)
    on_error = None if pool else on_error
    series = as_series(
        data, population=analysis.population, times=times, tested=tested, options=options,
        on_error=on_error,
    )  # fmt: skip
    groups = analysis.each(
        forecast_group, series, pool=pool, jobs=jobs, progress=progress, on_error=on_error
    )
    return [one for group in groups for one in group]


def forecast(
    data: Any,
    *,
    population: int,
    gamma: Span,
    times: Any = None,
    horizon: float | None = None,
    tested: Any = None,
    tested_column: str | None = None,
    count_kind: str | None = None,
    reporting: Span | None = None,
    sensitivity: Span | None = None,
    specificity: Span | None = None,
    outside: Span | None = None,
    method: str = "atlas",
    pool: bool = False,
    plug_in: bool = False,
    target: str = "recorded",
    disease: str = "sis",
    immune: Span | None = None,
    networks: str = "classes",
    mean_degree: Span | None = None,
    model: str | Path | None = None,
    rng: RngLike = 0,
    jobs: int = 1,
    progress: Progress | None = None,
    on_error: OnError = None,
    **reading: Any,
) -> Forecast:
    """Forecast one series of counts.

    The forecast is for the last rows that have a time and no count, and for even steps up to
    the horizon; with neither, as far ahead as the series is long.

    - `horizon`: how far past the last count, in the data's time unit.
    - `target`: "recorded" for the count column as it would be recorded, with new cases counted
      since the time before; "infected" for the true number infected.
    - `plug_in`: use the most likely parameters alone, which gives intervals that are too narrow.

    The other keywords are those of `classify`.

    >>> forecast([[0, 20], [1, 45], [2, 90]], population=1000, gamma=1, horizon=3).times
    array([3., 4., 5.])
    """
    return only(forecast_each(**keywords(locals())), "call forecast_each to get a result for each")


def _hidden_future(
    posterior: HiddenPosterior | FamilyPosterior | SirPosterior,
    series: CountSeries,
    times: Floats,
    rng: np.random.Generator,
    plug_in: bool,
) -> HiddenFuture:
    drawn = (
        posterior.most_likely_epidemic() if plug_in else posterior.epidemics(_FILTERED_DRAWS, rng)
    )
    recorded, infected = map(_quantiles, predict_recorded(drawn, series, times, rng))
    return HiddenFuture(recorded, infected, posterior.epidemics(PLOTTED_DRAWS, rng))


def _quantiles(ahead: Sequence[Distribution]) -> Ints:
    return np.array([distribution.quantiles(LEVELS) for distribution in ahead])


def _notes(series: CountSeries, used: CountSeries, is_full: bool) -> Iterator[str]:
    if left_out := len(series.counts) - len(used.counts):
        yield (
            f"The first {left_out} of {len(series.counts)} counts were left out: "
            "the (C, a, p) curve fits badly under about 5% prevalence. "
            "The method atlas uses them all."
        )
    if is_full and series.counts[-1] == 0:
        yield "The epidemic has died out; with no infection from outside, the count stays at 0."
