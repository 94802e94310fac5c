"""What a measure would do, from the twins of a fit or of a known network."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

from sisnet.api.in_words import what_if_in_words
from sisnet.api.question import Question
from sisnet.api.what_if_sentences import Setting, assumptions, cautions, summary
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.twins import Paths, Twins
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The least effort is found in hundredths.
_EFFORTS = 100


@dataclass(frozen=True, repr=False)
class WhatIf:
    """The future with a measure and without it. `print` gives the answer in words.

    - `series`: the name of the series, or of `compare`'s candidate.
    - `measure`: its `transmission`, `recovery`, `protect` and `who`.
    - `start`, `end`: when it begins, and the horizon, on the data's own axis.
    - `with_measure`, `without`: each has the `infected` at the horizon, the `cases` who fall ill
      from the last row until then, reported or not, and the `peak` of the infected in that time.
    - `difference`: with less without, from futures that share their parameters, start and luck.
    - `gone`: the probability that nobody carries the infection at the horizon, under "with",
      "without" and "difference".
    - `least`: where the least effort was sought: `of` what, the `probability` that was asked for,
      the `value`, and the probability that it `reached`. Where no effort is enough, the value is
      None, the `obstacle` is "outside" or "horizon", and the outcomes are those of the greatest.
    - `draws`: the equally likely pairs of outcomes, as in `draws["with"]["cases"]`.
    - `summary`, `assumptions`, `warnings`: sentences.
    """

    series: str
    measure: Mapping[str, Any]
    start: float | str
    end: float | str
    with_measure: Mapping[str, Interval]
    without: Mapping[str, Interval]
    difference: Mapping[str, Interval]
    gone: Mapping[str, float]
    least: Mapping[str, Any] | None
    summary: tuple[str, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    draws: Mapping[str, Mapping[str, Floats]] = field(compare=False)
    _setting: Setting = field(compare=False)
    _paths: tuple[Paths, Paths] = field(compare=False)

    def __repr__(self) -> str:
        return what_if_in_words(self.to_dict())

    def to_dict(self) -> dict[str, Any]:
        """What `sisnet what-if --json` prints."""
        arms = {"with": self.with_measure, "without": self.without, "difference": self.difference}
        return {
            "series": self.series,
            "summary": list(self.summary),
            "measure": dict(self.measure),
            "start": self.start,
            "end": self.end,
            **{arm: {name: own[name]._asdict() for name in own} for arm, own in arms.items()},
            "gone": dict(self.gone),
            "least": self.least and dict(self.least),
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }

    def plot(self, figure: Any = None) -> "Figure":
        """The infected and the cases, with the measure and without it."""
        from sisnet.plots.what_if import draw_twins

        own = self._setting
        return draw_twins(
            figure, own.title, own.series, own.population, own.times, own.first, *self._paths
        )


def answer(question: Question, twins: Twins, setting: Setting) -> WhatIf:
    under = cache(twins.under)
    measure, least = least_effort(question, under) if question.least else (question.measure, None)
    paths = without, with_measure = under(measure)
    draws = {"with": _outcomes(with_measure), "without": _outcomes(without)}
    draws["difference"] = {
        name: own - draws["without"][name] for name, own in draws["with"].items()
    }
    found = [{name: Interval.of(one) for name, one in own.items()} for own in draws.values()]
    gone = {"with": with_measure.is_gone.mean(), "without": without.is_gone.mean()}
    gone["difference"] = gone["with"] - gone["without"]
    series, times = setting.series, setting.times
    return WhatIf(
        setting.name, measure._asdict(), series.shown_at(times[setting.first]),
        series.shown_at(times[-1]), found[0], found[1], found[2],
        {arm: round(float(chance), 4) for arm, chance in gone.items()}, least,
        tuple(summary(setting, measure, least, draws, paths)), tuple(assumptions(setting, measure)),
        (*setting.warnings, *cautions(setting, measure, draws, paths)), draws, setting, paths,
    )  # fmt: skip


def _outcomes(paths: Paths) -> dict[str, Floats]:
    return {"infected": paths.infected[:, -1], "cases": paths.cases[:, -1], "peak": paths.peak}


def least_effort(
    question: Question, under: Callable[[Measure], tuple[Paths, Paths]]
) -> tuple[Measure, dict[str, Any]]:
    """By bisection. Every effort has the same luck, so its chance rises with it."""
    name = str(question.least)

    def at(effort: int) -> Measure:
        if name == "protect":
            return question.measure._replace(protect=effort / _EFFORTS)
        return question.measure._replace(transmission=(_EFFORTS - effort) / _EFFORTS)

    def is_enough(measure: Measure) -> bool:
        return bool(under(measure)[1].is_ended.mean() >= question.probability)

    measure = at(bisect_left(range(_EFFORTS), True, key=lambda effort: is_enough(at(effort))))
    found = {"value": getattr(measure, name), "obstacle": None}
    if not is_enough(measure):
        is_soon_enough = is_enough(measure._replace(protect=1.0))
        found = {"value": None, "obstacle": "outside" if is_soon_enough else "horizon"}
    reached = round(float(under(measure)[1].is_ended.mean()), 4)
    return measure, {"of": name, "probability": question.probability, "reached": reached, **found}
