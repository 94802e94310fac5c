"""From the posterior of `fit` to its answer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sisnet.api import summary
from sisnet.api.analysis import Analysis, with_reading
from sisnet.api.fit_cautions import doubt_cautions
from sisnet.api.fitted import FittedModel
from sisnet.api.forecasting import near_future
from sisnet.counts import cautions
from sisnet.counts.assumptions import Assumptions
from sisnet.counts.check import Fit, check_fit
from sisnet.counts.course import Course, course_of
from sisnet.counts.doubts import describe_doubts, excess_of_cases
from sisnet.counts.findings import UNEQUAL, describe_recording, mostly_prior
from sisnet.counts.posterior import Posterior
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval, intervals_of

_FEW_DRAWS, _CHECKED_DRAWS = 100, 20
# They mean nothing where there is no such step, second community or infection from outside.
_UNREPORTED = ("step", "step_place", "delay", "imports")


def fit_answer(analysis: Analysis, posterior: Posterior, rng: np.random.Generator) -> FittedModel:
    model, group = posterior.model, posterior.series
    draws, prior_draws = map(_reported, (posterior.report(rng)[1], model.prior_draws))
    verdict, contacts = summary.contacts_in_words(posterior, draws, draws.pop("top_tenth_share"))
    if "cases_to_come" in draws:
        reporting = draws.get("reporting", model.parameters["reporting"].low)
        draws["reported_to_come"] = (
            rng.binomial(draws["cases_to_come"].astype(int), reporting) * 1.0
        )
    sentences, reproduction = [contacts], ()
    if len(group) == 1:
        course = course_of(posterior, group[0], rng)
        now = course.reproduction[:, -1]
        # Both are even selections from the same order, so neighbours belong together.
        draws["r_now"] = now[np.arange(len(draws["r0"])) * len(now) // len(draws["r0"])]
        times, ahead = near_future(analysis, posterior)
        sentences[:0] = (
            summary.trend_in_words(course, has_outside=model.has_outside),
            summary.outlook_in_words(group[0], times[-1], ahead, draws),
        )
        reproduction = _over_time(course, group[0])
    check, warnings = _judge(analysis, posterior)
    return FittedModel(
        series=group[0].name if len(group) == 1 else "pooled",
        summary=tuple(sentences),
        parameters=intervals_of(draws),
        unequal_contacts=float(np.mean(draws["degree_cv"] > UNEQUAL)),
        contacts_verdict=verdict,
        contacts=contacts,
        well_mixed=round(float(np.mean(model.contacts.is_mixed(posterior.values))), 4),
        unstated_change=_unstated_change(posterior),
        reproduction=reproduction,
        mostly_prior=_mostly_prior(draws, prior_draws, verdict),
        fit=check,
        warnings=with_reading(warnings, group),
        disease=analysis.options.disease,
        observation=describe_recording(group, analysis.told),
        prior=describe_doubts(model),
        integrator="sampler",
        draws=draws,
        _analysis=analysis,
        _posterior=posterior,
    )


def _reported(draws: Mapping[str, Floats]) -> dict[str, Floats]:
    """`fit` is told the infectious period, and so reports it beside its reciprocal."""
    kept = {name: own for name, own in draws.items() if name not in _UNREPORTED}
    return kept | ({"infectious": 1 / draws["gamma"]} if "gamma" in draws else {})


def _mostly_prior(
    draws: Mapping[str, Floats], prior_draws: Mapping[str, Floats], verdict: str
) -> tuple[str, ...]:
    marked = {*mostly_prior(draws, prior_draws), *["degree_cv"] * (verdict == summary.UNKNOWN)}
    return tuple(name for name in draws if name in marked)


def _over_time(course: Course, series: CountSeries) -> Any:
    times = np.asarray(series.shown(course.times)).tolist()
    pairs = zip(times, course.reproduction.T, strict=True)
    return tuple({"time": time, **Interval.of(own)._asdict()} for time, own in pairs)


def _unstated_change(posterior: Posterior) -> dict[str, Any] | None:
    values = posterior.values
    if "step" not in values or not (came := values["step_place"] < 1).any():
        return None
    times, factors = posterior.model.schedule.step_times(values)[came], values["step"][came]
    series = posterior.series[0]
    digits = max(0, int(np.ceil(-np.log10(np.diff(series.times).min()) - 0.1)))
    ends = Interval.of(times.round(digits), is_time=True)._asdict()
    return {
        "probability": round(float(came.mean()), 4),
        "time": {key: series.shown_at(end) for key, end in ends.items()},
        "factor": Interval.of(factors)._asdict(),
    }


def _judge(analysis: Analysis, posterior: Posterior) -> tuple[Fit, Sequence[str]]:
    """The check of fit, and the cautions with the gravest first."""
    assumed = analysis.basis
    assert isinstance(assumed, Assumptions)
    said = [*posterior.model.process.cautions(posterior), *cautions.edge_cautions(posterior)]
    check = replace(
        check_fit(posterior, _CHECKED_DRAWS),
        at_edge=any(one.startswith(cautions.AT_EDGE) for one in said),
    )
    if posterior.effective_size < _FEW_DRAWS:
        said.append(
            f"The sampler has only {posterior.effective_size:.0f} effective draws, so the "
            "intervals are rough. Narrow the widest of the ranges that you gave."
        )
    excess = excess_of_cases(assumed, posterior.series)
    return check, [
        *cautions.unfit_cautions(check, posterior, assumed.disease),
        *doubt_cautions(posterior, excess, assumed.disease),
        *said,
    ]
