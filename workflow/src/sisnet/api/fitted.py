"""The result of `fit`, and opening one that was saved."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sisnet.api.analysis import Analysis
from sisnet.api.checks import as_seed, only
from sisnet.api.classified import peak_dates
from sisnet.api.forecasting import Asked, Forecast
from sisnet.api.in_words import fit_in_words, plot_title
from sisnet.api.options import Options
from sisnet.api.set_up import set_up
from sisnet.counts.assumptions import Assumptions
from sisnet.counts.check import Fit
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

_ASSUMED = ("disease", "observation", "prior", "integrator")


@dataclass(frozen=True, repr=False)
class FittedModel:
    """An epidemic on any network, fitted to counts. `print` gives the answer in words.

    - `series`: the series' name, or "pooled".
    - `parameters`, `contacts`, `mostly_prior`, `fit`, `warnings`, `disease`, `observation`,
      `prior`: as in a `Classification`.
    - `unequal_contacts`: the probability that `degree_cv` is above 0.6.
    - `draws`: equally likely values of the parameters, drawn jointly: the values at one place
      belong to one epidemic.
    - `integrator`: "quadrature", or "sampler" where more than two ranges were given.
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

    def to_dict(self) -> dict[str, Any]:
        """What `sisnet fit --json` prints."""
        data = self._posterior.series
        dates = peak_dates(self.parameters, data)
        return {
            "series": self.series,
            "parameters": {name: estimate._asdict() for name, estimate in self.parameters.items()},
            "unequal_contacts": self.unequal_contacts,
            "contacts": self.contacts,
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
        rng: RngLike | None = None,
    ) -> list[Forecast]:
        """One forecast for each series of a pooled fit. The keywords are those of `forecast`."""
        analysis, posterior = self._analysis, self._posterior
        asked = Asked(horizon, target, plug_in).checked(analysis.method)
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
        rng: RngLike | None = None,
    ) -> Forecast:
        """As `sisnet.forecast`, from this fit. It is the same each time, unless given `rng`."""
        found = self.forecast_each(horizon, target=target, plug_in=plug_in, rng=rng)
        return only(found, "call forecast_each to get a result for each")

    def plot(self, figure: Any = None, *, ax: Any = None) -> "Figure":
        """The counts against the fit, and the parameters. Into `ax`, the counts and fit alone."""
        from sisnet.plots.posterior import draw_fit, draw_posterior

        title, data = plot_title(self), self._posterior.series
        epidemics = plotted(self._posterior, named_rng(self._analysis.seed, "plot"))
        if ax is not None:
            draw_fit(ax, title, data, epidemics)
            return ax.figure
        prior = with_duration(self._posterior.model.prior_draws)
        unmoved = {name: prior[name] for name in self.mostly_prior}
        return draw_posterior(figure, title, data, epidemics, {}, self.draws, unmoved)

    def save(self, path: str | Path) -> None:
        """Keep the fit with its counts and settings, for `sisnet.load` and `sisnet forecast`."""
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
        assert isinstance(analysis.basis, Assumptions)
        model = replace(analysis.basis.model, error=model_error)
        _check_values(posterior, len(model.contacts.weights), set(model.parameters))
        return FittedModel(
            **{
                name: answer[name] for name in ("series", "unequal_contacts", "contacts", *_ASSUMED)
            },
            parameters={name: Interval(**ends) for name, ends in answer["parameters"].items()},
            mostly_prior=tuple(answer["mostly_prior"]),
            fit=Fit(**answer["fit"]),
            warnings=tuple(answer["warnings"]),
            draws=draws,
            _analysis=analysis,
            _posterior=replace(posterior, model=model),
        )
    except (KeyError, TypeError, ValueError, AssertionError) as error:
        raise InputError(f"{path}: the fit is damaged: {error}") from error


def with_duration(draws: dict[str, Floats]) -> dict[str, Floats]:
    """`fit` is told the infectious period, and so reports it beside its reciprocal."""
    return draws | ({"infectious": 1 / draws["gamma"]} if "gamma" in draws else {})


def _check_values(posterior: Posterior, candidates: int, names: set[str]) -> None:
    """Compiled code trusts these."""
    if missing := (names | {"candidate", "ratio"}) - posterior.values.keys():
        raise ValueError(f"its draws lack {', '.join(sorted(missing))}")
    if not set(posterior.values["candidate"].tolist()) <= set(range(candidates)):
        raise ValueError("its draws name a network that the model lacks")
