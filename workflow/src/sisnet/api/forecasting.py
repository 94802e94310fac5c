"""Probabilistic forecasts of the number infected."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np

from sisnet.api.analysis import Analysis
from sisnet.api.checks import is_real, keywords, only
from sisnet.api.forecast_times import forecast_times, near_times
from sisnet.api.in_words import plot_title
from sisnet.api.options import Options, Span
from sisnet.api.set_up import set_up
from sisnet.counts import forecast as futures
from sisnet.counts.check import Fit
from sisnet.counts.distribution import LEVELS
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.findings import describe_recording
from sisnet.counts.flat import HEDGE
from sisnet.counts.posterior import Posterior
from sisnet.counts.published.posterior import without_early_counts
from sisnet.counts.verdict import Verdict
from sisnet.epidemics.series import CountSeries, OnError, what_was_read
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress
from sisnet.runtime.seeds import RngLike, named_rng

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

HEDGED = (
    f"Forecasts of reported cases are moved {HEDGE:.0%} of the way to a flat forecast, on a log "
    "scale, which does better on real outbreaks."
)


@dataclass(frozen=True)
class Forecast:
    """The future of one series.

    - `series`, `observed`: its name, and its `times` and `counts` as they were read.
    - `quantiles`: a row for each of `times` and a column for each of the 23 `levels`.
    - `target`: "recorded" or "infected", whichever the quantiles are of.
    - `total`: where the counts are of cases, the quantiles of all that are recorded until the last
      time. They are not the sums of the rows' quantiles.
    - `hedge`: how a fit's forecast was moved towards a flat one, in words; else None.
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
    # Where the counts are not the number infected: the quantiles of both, and draws for the past.
    _hidden: tuple[Ints, Ints, Epidemics] | None = field(default=None, repr=False, compare=False)
    disease: str = "sis"
    total: Ints | None = None
    hedge: str | None = None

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
        from sisnet.plots.fan import draw_forecast, draw_hidden_forecast

        title = plot_title(self)
        if self._hidden:
            return draw_hidden_forecast(figure, self.observed, self.times, *self._hidden, title)
        return draw_forecast(figure, self.observed, self.times, self.quantiles, title)


class Asked(NamedTuple):
    """What a forecast is to be of."""

    horizon: float | None
    target: str
    plug_in: bool
    hedged: bool = False

    def checked(self, method: str) -> Self:
        horizon, target, targets = self.horizon, self.target, ("recorded", "infected")
        if horizon is not None and not (is_real(horizon) and horizon > 0):
            raise InputError(f"the horizon must be a number above 0; got {horizon!r}")
        if target not in targets:
            raise InputError(f"the target must be {' or '.join(targets)}; got {target!r}")
        if target == "infected" and method == "kde":
            raise InputError("the method kde is as published, and cannot take --target; use atlas")
        return self

    def times(self, analysis: Analysis, series: CountSeries) -> Floats:
        return forecast_times(series, self.horizon, analysis.fastest)

    def answer(
        self,
        analysis: Analysis,
        verdict: Verdict,
        series: CountSeries,
        times: Floats,
        rng: np.random.Generator,
        fitted: CountSeries,
    ) -> Forecast:
        """`fitted` is the part of the series that the posterior rests on."""
        ahead = futures.forecast(
            verdict.posterior, series, times, rng, plug_in=self.plug_in, hedged=self.hedged
        )
        recorded, infected = (np.array([one.quantiles(LEVELS) for one in own]) for own in ahead[:2])
        total = ahead.total if self.target == "recorded" else None
        is_full = analysis.is_full(series)
        return Forecast(
            series=series.name,
            times=times,
            levels=LEVELS,
            quantiles=recorded if self.target == "recorded" else infected,
            probabilities=verdict.probabilities,
            fit=verdict.fit,
            warnings=(*verdict.warnings, *_notes(series, fitted, is_full)),
            observed=series,
            target=self.target,
            observation=describe_recording([series], analysis.told),
            disease=analysis.options.disease,
            total=total.quantiles(LEVELS) if total else None,
            hedge=HEDGED if total and self.hedged else None,
            _hidden=None
            if is_full
            else (recorded, infected, futures.plotted(verdict.posterior, rng)),
        )


def near_future(analysis: Analysis, posterior: Posterior) -> tuple[Floats, futures.Futures]:
    """Of a fit's one series, as `FittedModel.forecast` would give it for the next few rows."""
    (series,), rng = posterior.series, named_rng(analysis.seed, "forecast")
    times = near_times(series, analysis.fastest)
    return times, futures.forecast(posterior, series, times, rng, hedged=analysis.hedges)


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
    given = dict(locals())
    analysis = set_up(Options.among(given))
    asked = Asked(horizon, target, plug_in).checked(method)

    def forecast_group(group: Sequence[CountSeries], rng: np.random.Generator) -> list[Forecast]:
        targets = [asked.times(analysis, one) for one in group]
        size = analysis.population
        used = [without_early_counts(one, size) for one in group] if method == "kde" else group
        verdict = analysis.verdict(used, rng)
        return [
            asked.answer(analysis, verdict, series, when, rng, kept)
            for series, kept, when in zip(group, used, targets, strict=True)
        ]

    return [one for group in analysis.each(forecast_group, given) for one in group]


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


def _notes(series: CountSeries, used: CountSeries, is_full: bool) -> Iterator[str]:
    if left_out := len(series.counts) - len(used.counts):
        yield (
            f"The first {left_out} of {len(series.counts)} counts were left out: "
            "the (C, a, p) curve fits badly under about 5% prevalence. "
            "The method atlas uses them all."
        )
    if is_full and series.counts[-1] == 0 and series.counts.any():
        yield "The epidemic has died out; with no infection from outside, the count stays at 0."
