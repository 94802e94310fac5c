"""The result of `fit`, and opening one that was saved."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from sisnet.api.analysis import Analysis
from sisnet.api.checks import as_seed, only
from sisnet.api.classified import peak_dates
from sisnet.api.fit_what_if import fit_what_if
from sisnet.api.forecasting import HEDGED, Asked, Forecast, near_future
from sisnet.api.in_words import fit_in_words, plot_title
from sisnet.api.options import Options
from sisnet.api.question import Question
from sisnet.api.set_up import set_up
from sisnet.api.what_if import WhatIf
from sisnet.counts.check import Fit
from sisnet.counts.distribution import LEVELS
from sisnet.counts.forecast import plotted
from sisnet.counts.posterior import Posterior
from sisnet.counts.verdict import Verdict
from sisnet.epidemics.series import kinds_of, what_was_read
from sisnet.runtime.arrays import Floats
from sisnet.runtime.errors import InputError
from sisnet.runtime.interval import Interval
from sisnet.runtime.seeds import RngLike, named_rng
from sisnet.storage.fits import StoredFit, read_fit, write_fit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The fields that `to_dict` gives as they are.
_FINDINGS = ("unequal_contacts", "contacts_verdict", "contacts", "well_mixed", "unstated_change")
_ASSUMED = ("disease", "observation", "prior", "integrator")


@dataclass(frozen=True, repr=False)
class FittedModel:
    """An epidemic on any network, fitted to counts. `print` gives the answer in words.

    - `series`: the series' name, or "pooled".
    - `summary`: a few sentences on the trend, on what comes next and on the contacts.
    - `parameters`, `mostly_prior`, `fit`, `warnings`, `disease`, `observation`, `prior`: as in a
      `Classification`. `change_1`, `change_2` are the factors at the stated changes.
    - `unequal_contacts`, `well_mixed`: the probabilities that `degree_cv` is above 0.6, and that
      the population is well mixed.
    - `contacts_verdict`: "unequal", "equal", "open", or "unknown" where the counts say nothing.
      `contacts` gives it in words.
    - `changes`: the times of the stated changes, rising.
    - `unstated_change`: the `probability` of one more step, with its `time` and `factor`.
    - `reproduction`: at each row, its `time` and the reproduction number's median and interval.
    - `draws`: equally likely values of the parameters, drawn jointly: the values at one place
      belong to one epidemic.
    - `integrator`: "sampler".
    """

    series: str
    parameters: Mapping[str, Interval]
    unequal_contacts: float
    contacts: str
    mostly_prior: tuple[str, ...]
    fit: Fit
    warnings: tuple[str, ...]
    disease: str
    observation: str
    prior: str
    integrator: str
    draws: Mapping[str, Floats] = field(compare=False)
    _analysis: Analysis = field(compare=False)
    _posterior: Posterior = field(compare=False)
    summary: tuple[str, ...] = ()
    contacts_verdict: str | None = None
    well_mixed: float = 0.0
    unstated_change: Mapping[str, Any] | None = None
    reproduction: Sequence[Mapping[str, Any]] = ()

    def __repr__(self) -> str:
        return fit_in_words(self.to_dict())

    @property
    def read(self) -> str:
        """A line for each table on the columns, rows and times that were taken."""
        return "\n".join(what_was_read(self._posterior.series))

    @property
    def effective_sample_size(self) -> float:
        """So many independent draws would give the posterior as precisely, or less so."""
        return self._posterior.effective_size

    @property
    def changes(self) -> list[Any]:
        """The times of `change_1`, `change_2` and so on, on the data's own axis."""
        series, times = self._posterior.series[0], self._posterior.model.schedule.times
        return [series.shown_at(time) for time in times]

    def to_dict(self) -> dict[str, Any]:
        """What `sisnet fit --json` prints."""
        data = self._posterior.series
        dates = peak_dates(self.parameters, data)
        return {
            "series": self.series,
            "summary": list(self.summary),
            "parameters": {name: estimate._asdict() for name, estimate in self.parameters.items()},
            **{name: getattr(self, name) for name in _FINDINGS},
            "changes": self.changes,
            "reproduction": list(self.reproduction),
            "hedge": HEDGED if self._analysis.hedges and data[0].kind != "current" else None,
            "mostly_prior": list(self.mostly_prior),
            "fit": asdict(self.fit),
            "warnings": list(self.warnings),
            "time_unit": data[0].time_unit,
            "count_kind": kinds_of(data),
            **{name: getattr(self, name) for name in _ASSUMED},
            "effective_sample_size": round(self.effective_sample_size),
        } | ({"peak_dates": dates} if dates else {})

    def forecast_each(
        self,
        horizon: float | None = None,
        *,
        target: str = "recorded",
        plug_in: bool = False,
        hedge: bool = True,
        rng: RngLike | None = None,
    ) -> list[Forecast]:
        """One forecast for each series of a pooled fit. The keywords are those of `forecast`."""
        analysis, posterior = self._analysis, self._posterior
        asked = Asked(horizon, target, plug_in, hedge and analysis.hedges).checked(analysis.method)
        verdict = Verdict(posterior, posterior.class_probabilities(), None, self.fit, self.warnings)
        own = named_rng(analysis.seed if rng is None else as_seed(rng), "forecast")
        return [
            asked.answer(analysis, verdict, one, asked.times(analysis, one), own, one)
            for one in posterior.series
        ]

    def forecast(
        self,
        horizon: float | None = None,
        *,
        target: str = "recorded",
        plug_in: bool = False,
        hedge: bool = True,
        rng: RngLike | None = None,
    ) -> Forecast:
        """As `sisnet.forecast`, from this fit. It is the same each time, unless given `rng`.

        - `hedge`: move a forecast of an outbreak's reported cases 30% of the way to a flat
          one, which does better on real outbreaks. False gives the model's own.
        """
        found = self.forecast_each(horizon, target=target, plug_in=plug_in, hedge=hedge, rng=rng)
        return only(found, "call forecast_each to get a result for each")

    def what_if_each(self, *, rng: RngLike | None = None, **asked: Any) -> list[WhatIf]:
        """One what-if for each series of a pooled fit. The keywords are those of `what_if`."""
        question, seed = Question.of(**asked), self._analysis.seed if rng is None else as_seed(rng)
        places = range(len(self._posterior.series))
        return [fit_what_if(self, place, question, seed) for place in places]

    def what_if(
        self,
        *,
        horizon: float,
        transmission: float = 1.0,
        recovery: float = 1.0,
        protect: float = 0.0,
        who: str = "random",
        start: Any = None,
        least: str | None = None,
        probability: float = 0.9,
        rng: RngLike | None = None,
    ) -> WhatIf:
        """What a measure would do. The parts combine, and with none it is the model's forecast.

        - `horizon`: how far past the last row, in the data's time unit.
        - `transmission`: the factor on transmission within the population, from 0 to 10.
        - `recovery`: the factor on the recovery rate; 2 halves the infectious period.
        - `protect`, `who`: this share neither catches the infection nor passes it on. It is picked
          at "random", or "best-connected" first.
        - `start`: the time or date at which the measure begins, if not at the last row.
        - `least`, `probability`: find the least effort in "transmission" or "protect" that ends
          transmission by the horizon with this probability.

        >>> from sisnet import fit
        >>> file = "resources/examples/outbreak.csv"
        >>> found = fit(file, population=1000, disease="sis", infectious=5)
        >>> found.what_if(transmission=0.5, horizon=60).difference["cases"].q95 < 0
        True
        """
        asked = {name: value for name, value in locals().items() if name != "self"}
        return only(self.what_if_each(**asked), "call what_if_each to get a result for each")

    def plot(self, figure: Any = None, *, ax: Any = None) -> "Figure":
        """The counts with fit and forecast, R over time, and the contacts. Into `ax`, the first."""
        from sisnet.plots.fit import Shown, draw_counts, draw_whole

        posterior, title = self._posterior, plot_title(self)
        epidemics = plotted(posterior, named_rng(self._analysis.seed, "plot"))
        data, ahead = posterior.series, None
        if len(data) == 1:
            times, futures = near_future(self._analysis, posterior)
            ahead = (
                times,
                np.array([one.quantiles(LEVELS) for one in futures.cases or futures.recorded]),
            )
        shown = Shown(data, epidemics, ahead, posterior.model.schedule.times)
        if ax is not None:
            draw_counts(ax, title, shown)
            return ax.figure
        degree_cvs = self.draws["degree_cv"], posterior.model.prior_draws["degree_cv"]
        return draw_whole(figure, title, shown, self.reproduction, *degree_cvs)

    def save(self, path: str | Path) -> None:
        """Keep the fit with its counts and settings, for `sisnet.load` and the later commands."""
        # The seed that was drawn stands for a generator, and the cores are the machine's.
        options = replace(self._analysis.options, rng=self._analysis.seed, jobs=1)
        settings = {name: value for name, value in vars(options).items() if value is not None}
        error = self._posterior.model.error
        write_fit(path, StoredFit(settings, self.to_dict(), self.draws, self._posterior, error))


def load(path: str | Path) -> FittedModel:
    """Open a fit that `FittedModel.save` or `sisnet fit --save` has written.

    - `path`: the file. One that is damaged, or holds something else, raises `InputError`.

    >>> from sisnet import fit
    >>> file = "resources/examples/outbreak.csv"
    >>> fit(file, population=1000, disease="sis", infectious=5).save("outbreak.fit")
    >>> load("outbreak.fit").forecast(horizon=10).quantiles.shape[1]
    23
    """
    settings, answer, draws, posterior, model_error = read_fit(path)
    try:
        analysis = set_up(Options(**settings))
        model = replace(analysis.model_for(posterior.series), error=model_error)
        # Version 1 has neither a summary nor the reports' noise, which it took for 0.
        zeros = np.zeros(len(posterior.weights))
        # A fit without `imports` was of a closed population.
        values = {"noise": zeros, "imports": zeros, **posterior.values}
        posterior = replace(posterior, model=model, values=values)
        _check_values(posterior, len(model.contacts.weights), set(model.parameters))
        return FittedModel(
            **{name: answer[name] for name in ("series", *_FINDINGS, *_ASSUMED) if name in answer},
            summary=tuple(answer.get("summary", ())),
            reproduction=tuple(answer.get("reproduction", ())),
            parameters={name: Interval(**ends) for name, ends in answer["parameters"].items()},
            mostly_prior=tuple(answer["mostly_prior"]),
            fit=Fit(**answer["fit"]),
            warnings=tuple(answer["warnings"]),
            draws=draws,
            _analysis=analysis,
            _posterior=posterior,
        )
    except (KeyError, TypeError, ValueError, AssertionError) as error:
        raise InputError(f"{path}: the fit is damaged: {error}") from error


def _check_values(posterior: Posterior, candidates: int, names: set[str]) -> None:
    """Compiled code trusts these."""
    if missing := (names | {"candidate", "ratio"}) - posterior.values.keys():
        raise ValueError(f"its draws lack {', '.join(sorted(missing))}")
    if not set(posterior.values["candidate"].tolist()) <= set(range(candidates)):
        raise ValueError("its draws name a network that the model lacks")
