"""What a what-if finds, what it assumes, and why to doubt it."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from sisnet.api.in_words import percent
from sisnet.api.summary import shown_time
from sisnet.counts.findings import UNEQUAL
from sisnet.epidemics.measures import BEST_CONNECTED, Measure
from sisnet.epidemics.series import CountSeries
from sisnet.epidemics.twins import Paths
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval

# By arm and outcome.
Draws = Mapping[str, Mapping[str, Floats]]
# A probability under this is not worth a sentence.
NOTABLE = 0.05
# The answer rests on the contacts where they move the cases prevented by this share.
_MOVED = 0.15


class Setting(NamedTuple):
    """Where twins come from."""

    name: str
    title: str
    series: CountSeries  # with the time axis, and the counts so far
    population: int
    disease: str
    times: Floats
    first: int  # the place of the measure's start among them
    warnings: tuple[str, ...]
    outside: float  # the probability that infection comes from outside
    # Why the paths have infection from outside, or why that is in doubt.
    about_outside: str
    # Of each path's network, where the counts leave the contacts open.
    degree_cvs: Floats | None = None
    has_equal_degrees: bool = False


def summary(
    setting: Setting,
    measure: Measure,
    least: Mapping[str, Any] | None,
    draws: Draws,
    paths: tuple[Paths, Paths],
) -> Iterator[str]:
    start, end = (shown_time(setting.series, setting.times[at]) for at in (setting.first, -1))
    if least:
        yield _least_in_words(setting, measure, least, end)
    if measure[:3] == Measure()[:3]:
        cases = _about(Interval.of(draws["with"]["cases"]), "fall ill")
        yield f"With no measure, {cases} by {end}."
        return
    median, low, high = more = Interval.of(draws["difference"]["cases"])
    fewer = Interval(-median, -high, -low)
    effect = _about(more, "more cases") if median > 0 else _about(fewer, "fewer cases")
    before = f"{Interval.of(draws['without']['cases']).median:,.0f}"
    yield (
        f"With {_measure_in_words(measure)} from {start}, expect {effect} by {end} "
        f"than the {before} or so without it."
    )
    without, with_measure = (own.is_gone.mean() for own in paths)
    if max(without, with_measure) < NOTABLE:
        yield "The infection is most likely still there by then."
    else:
        condition = " if none comes in from outside" * (setting.outside < NOTABLE)
        yield (
            f"The probability that the infection is gone by then{condition} is "
            f"{percent(with_measure)} with the measure, and {percent(without)} without."
        )


def assumptions(setting: Setting, measure: Measure) -> Iterator[str]:
    yield "The measure works as stated, at once and until the horizon, and nothing else changes."
    yield "The outcomes include those whom nobody counts."
    if measure.transmission != 1 and setting.outside >= NOTABLE:
        yield "Infection from outside stays as it is."
    if measure.protect:
        yield (
            "The protected neither catch the infection nor pass it on, and those who have it "
            "already go through their illness."
        )
    if measure.protect and measure.who == BEST_CONNECTED:
        yield "The best connected can be found, and their contacts are not replaced."
    if setting.disease == "sir":
        yield from ["The share is of everyone, immune or not."] * bool(measure.protect)
        yield (
            "The network has no clustering; where contacts are mostly local, the intervals miss "
            "more often than they state."
        )


def cautions(
    setting: Setting, measure: Measure, draws: Draws, paths: tuple[Paths, Paths]
) -> Iterator[str]:
    if setting.outside >= NOTABLE or (
        setting.disease == "sis" and paths[1].is_gone.mean() > NOTABLE
    ):
        yield setting.about_outside
    is_aimed = measure.protect > 0 and measure.who == BEST_CONNECTED
    if is_aimed and setting.has_equal_degrees:
        yield "Everyone has as many contacts here, so the best connected are picked at random."
    if setting.degree_cvs is None:
        return
    prevented, is_unequal = -draws["difference"]["cases"], setting.degree_cvs > UNEQUAL
    if NOTABLE < is_unequal.mean() < 1 - NOTABLE:
        equal, unequal = (round(np.median(prevented[own])) for own in (~is_unequal, is_unequal))
        if is_aimed or abs(unequal - equal) > _MOVED * max(abs(equal), abs(unequal), 10):
            first, second = (
                f"{abs(own):,} {'more' if own < 0 else 'fewer'}" for own in (equal, unequal)
            )
            yield (
                "This answer rests on the contacts, which the counts leave open. The measure gives "
                f"about {first} cases if they are equal, and {second} if they are unequal. The "
                "intervals hold both."
            )


def _least_in_words(setting: Setting, measure: Measure, least: Mapping[str, Any], end: str) -> str:
    goal = f"leave nobody infected by {end}"
    goal = f"bring R under 1 and {goal}" if setting.disease == "sir" else goal
    goal += f" with a probability of {least['probability']:.0%}"
    name = least["of"]
    if least["value"] is None:
        effort, most = (
            ("cut in transmission", "stopping all of it")
            if name == "transmission"
            else ("share protected", "protecting everyone")
        )
        cause = "those who are infected now need longer than that to recover"
        if least["obstacle"] == "outside":
            cause = f"infection {'comes' if setting.outside == 1 else 'may come'} from outside"
        return (
            f"No {effort} is enough to {goal}. Even {most} gives {percent(least['reached'])}, "
            f"because {cause}. The outcomes below are for that."
        )
    if least["value"] == getattr(Measure(), name):
        nothing = "cut in transmission" if name == "transmission" else "protection"
        return f"No {nothing} is needed to {goal}."
    needed = (
        f"transmission must fall by at least {1 - least['value']:.0%}"
        if name == "transmission"
        else f"at least {_protected(measure)} must be protected"
    )
    return f"To {goal}, {needed}."


def _measure_in_words(measure: Measure) -> str:
    parts = [f"transmission multiplied by {measure.transmission:g}"] * (measure.transmission != 1)
    if measure.recovery != 1:
        parts.append(f"the infectious period {1 / measure.recovery:.3g} times as long")
    if measure.protect:
        parts.append(f"{_protected(measure)} protected")
    return " and ".join(parts)


def _protected(measure: Measure) -> str:
    share = f"{100 * measure.protect:.4g}%"
    if measure.protect == 1:
        return "everyone"
    return f"the best-connected {share}" if measure.who == BEST_CONNECTED else f"a random {share}"


def _about(ends: Interval, what: str) -> str:
    median, low, high = (f"{one + 0:,.0f}" for one in ends)
    return f"about {median} {what} ({low} to {high})"
