"""The result of `classify`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from sisnet.api.in_words import plot_title
from sisnet.counts.check import Fit
from sisnet.counts.epidemics import Epidemics
from sisnet.counts.verdict import IF_MISSED
from sisnet.epidemics.series import CountSeries, what_was_read
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Classification:
    """What one series, or several pooled, say of the network.

    - `series`: the series' name, or "pooled".
    - `probabilities`: of each class.
    - `parameters`: each one's `median`, `q05` and `q95`. Rates are per unit of the data's time,
      and `endemic_level`, `final_size` and `peak_infected` are numbers of people. `peak_time` is
      on the data's axis, which for dates counts days from the first. For SIS, `threshold_ratio` is
      τ over the least τ at which the infection persists; `r0` is as the papers define it.
    - `mostly_prior`: the parameters that the data hardly moved. They are no findings.
    - `contacts`: a sentence on what `degree_cv` means; None with the method kde.
    - `draws`, `draw_classes`: equally likely values of each parameter, and the class in each.
    - `fit`: the check of fit, with `p_value`, `ok`, `too_smooth` and `at_edge`.
    - `warnings`: sentences, the gravest first.
    - `if_missed`: where `reporting` was not given, the classes' probabilities if it is anywhere
      from 0.9 to 1; else None.
    - `method`, `disease`, `networks`, `prior`, `time_unit`, `count_kind`: what was assumed.
    - `observation`: how the counts were taken to be recorded, in words.
    """

    series: str
    probabilities: Mapping[str, float]
    parameters: Mapping[str, Interval]
    fit: Fit
    warnings: tuple[str, ...]
    method: str
    prior: str
    time_unit: str | None
    draws: Mapping[str, Floats] = field(repr=False, compare=False)
    _data: Sequence[CountSeries] = field(repr=False, compare=False)
    _epidemics: Epidemics = field(repr=False, compare=False)
    count_kind: str = "current"
    observation: str = ""
    if_missed: Mapping[str, float] | None = None
    draw_classes: Sequence[str] = field(default=(), repr=False, compare=False)
    disease: str = "sis"
    networks: str = "classes"
    contacts: str | None = None
    mostly_prior: tuple[str, ...] = ()
    _prior_draws: Mapping[str, Floats] = field(default_factory=dict, repr=False, compare=False)

    @property
    def read(self) -> str:
        """A line for each table on the columns, rows and times that were taken."""
        return "\n".join(what_was_read(self._data))

    @property
    def peak_dates(self) -> list[str] | None:
        """The three numbers of `peak_time` as dates or weeks, if the data have those."""
        return peak_dates(self.parameters, self._data)

    @property
    def network_class(self) -> str:
        """The most likely class."""
        return max(self.probabilities, key=self.probabilities.__getitem__)

    def to_dict(self) -> dict[str, Any]:
        """What `sisnet classify --json` prints."""
        missed = {"reporting": list(IF_MISSED), "probabilities": dict(self.if_missed or {})}
        extras = {"if_missed": self.if_missed and missed, "peak_dates": self.peak_dates}
        return {
            "series": self.series,
            "probabilities": dict(self.probabilities),
            "parameters": {name: estimate._asdict() for name, estimate in self.parameters.items()},
            "fit": asdict(self.fit),
            "warnings": list(self.warnings),
            "method": self.method,
            "prior": self.prior,
            "time_unit": self.time_unit,
            "count_kind": self.count_kind,
            "observation": self.observation,
            "disease": self.disease,
            "networks": self.networks,
            "contacts": self.contacts,
            "mostly_prior": list(self.mostly_prior),
        } | {key: value for key, value in extras.items() if value}

    def plot(self, figure: Any = None) -> "Figure":
        """The counts against the fit, the class probabilities and the parameters."""
        from sisnet.plots.posterior import draw_posterior

        return draw_posterior(
            figure,
            plot_title(self),
            self._data,
            self._epidemics,
            self.probabilities,
            self.draws,
            {name: own for name, own in self._prior_draws.items() if name in self.mostly_prior},
        )


def peak_dates(parameters: Mapping[str, Interval], data: Sequence[CountSeries]) -> list[str] | None:
    if "peak_time" not in parameters or len(data) > 1:
        return None
    (series,) = data
    parts = 1 if np.diff(series.times).min() > 0.9 else 24
    times = np.round(np.multiply(parameters["peak_time"], parts)) / parts
    shown = [series.shown_at(time) for time in times]
    return [*map(str, shown)] if isinstance(shown[0], str) else None
