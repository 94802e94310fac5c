"""The sentences that open a fit's answer."""

from collections.abc import Mapping, Sequence

import numpy as np

from sisnet.api.in_words import percent
from sisnet.counts.course import Course
from sisnet.counts.distribution import Distribution
from sisnet.counts.findings import UNEQUAL, UNMOVED, describe_contacts, overlap
from sisnet.counts.forecast import Futures
from sisnet.counts.posterior import Posterior
from sisnet.counts.rivals import CAUSES, rival_causes, undoing_errors
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval

SURE, LIKELY = 0.9, 0.75
# A reproduction number within this factor of 1 changes the counts too slowly to call it a trend.
_LEVEL, _NEARLY_LEVEL = 1.05, 0.2
UNKNOWN, OPEN, EQUAL, HUBS = "unknown", "open", "equal", "unequal"


def shown_time(series: CountSeries, time: float) -> str:
    shown = series.shown_at(time)
    if isinstance(shown, str):
        return shown
    return f"{series.periods.unit if series.periods else series.time_unit or 'time'} {shown:.10g}"


def trend_in_words(course: Course, *, has_outside: bool) -> str:
    median, low, high = Interval.of(course.reproduction[:, -1])
    now = course.reproduction[:, -1] + course.imported
    if not has_outside and np.mean(course.carriers < 0.1) > SURE:
        return "The outbreak is probably over: nobody is likely to be infected still."
    rising, falling = np.mean(now > _LEVEL), np.mean(now < 1 / _LEVEL)
    numbers = f"each case now causes about {median:.2g} more ({low:.2g} to {high:.2g})"
    if has_outside and rising <= LIKELY:
        return f"Infection also comes from outside; within the population, {numbers}."
    for chance, word in ((rising, "growing"), (falling, "declining")):
        if chance > LIKELY:
            return f"The epidemic is {'probably ' * int(chance <= SURE)}{word}: {numbers}."
    if np.mean(np.abs(now - 1) < _NEARLY_LEVEL) > LIKELY:
        return f"The epidemic is about level: {numbers}."
    return f"The counts do not show whether the epidemic is growing: {numbers}."


def outlook_in_words(
    series: CountSeries, time: float, ahead: Futures, draws: Mapping[str, Floats]
) -> str:
    """`time` is the last one of `ahead`."""

    def ends(own: Distribution) -> Interval:
        return Interval(*own.quantiles(np.array([0.5, 0.05, 0.95])))

    def about(own: Interval, what: str) -> str:
        return f"about {own.median:,.0f} {what} ({own.q05:,.0f} to {own.q95:,.0f})"

    when = shown_time(series, time)
    if ahead.total:
        total = ends(ahead.total)
        said = f"Expect {about(total, 'more cases to be reported')} by {when}."
        # A hedged forecast of a few days can exceed the total that the answer prints below.
        if "reported_to_come" in draws and total.median > Interval.of(draws["reported_to_come"])[0]:
            said += " That is more than the model alone expects, as real outbreaks tend to linger."
    elif series.tested is None:
        said = f"Expect {about(ends(ahead.recorded[-1]), 'to be counted as infected')} at {when}."
    else:
        said = f"Expect {about(ends(ahead.infected[-1]), 'people to be infected')} at {when}."
    if "cases_to_come" in draws:
        rest = Interval.of(draws["cases_to_come"])
        said += f" If nothing changes, {about(rest, 'will still fall ill')}, reported or not."
    return said


def contacts_in_words(
    posterior: Posterior, draws: Mapping[str, Floats], top_tenth_shares: Floats
) -> tuple[str, str]:
    """The verdict, and the sentences that give it with what it rests on."""
    model, degree_cvs = posterior.model, draws["degree_cv"]
    prior_cvs = model.prior_draws["degree_cv"]
    chance, before = (float(np.mean(own > UNEQUAL)) for own in (degree_cvs, prior_cvs))
    odds = f"{percent(chance)}, against about {round(before, 1):.0%} before the counts"
    if chance > SURE:
        found = describe_contacts(degree_cvs, top_tenth_shares)
        return HUBS, f"Contacts are unequal ({odds}). {found} {_undoing(posterior, False)}"
    has_course = _has_course(posterior.series)
    if chance < (1 - LIKELY if has_course else 1 - SURE):
        mixed = (
            np.mean(model.contacts.is_mixed(posterior.values)) >= model.contacts.mixed_chance > 0
        )
        said = "There is no sign of " + (
            "a network effect: a well-mixed population explains the counts as well as any network."
            if mixed
            else "hubs."
        )
        said += f" The probability of unequal contacts is {odds}."
        return EQUAL, said + (f" {_undoing(posterior, True)}" if chance < 1 - SURE else "")
    rivals = rival_causes(posterior, model.contacts.degree_cv(posterior.values) > UNEQUAL)[:2]
    if not has_course or (overlap(degree_cvs, prior_cvs) > UNMOVED and not rivals):
        return UNKNOWN, (
            "These counts say nothing about the contacts. That takes the rise and the plateau or "
            "the peak, and often also knowing the share that is counted (--reporting) and that "
            "transmission was steady (--constant)."
        )
    if not rivals:
        return OPEN, (
            f"The counts leave it open whether contacts are unequal ({odds}). More outbreaks "
            "(--pool) or a longer series would help."
        )
    causes, remedies = zip(*(CAUSES[name] for name in rivals), strict=True)
    return OPEN, (
        f"Unequal contacts would explain these counts ({odds}), but so would "
        f"{' or '.join(causes)}. To settle it, {'; and '.join(remedies)}."
    )


def _has_course(group: Sequence[CountSeries]) -> bool:
    """Whether some series rises severalfold. Without that, no other knowledge would show hubs."""
    for one in group:
        level = np.diff(one.counts) if one.kind == "cumulative" else one.counts
        level = level if one.tested is None else level / one.tested
        if level.max() > 2.5 * level[: np.argmax(level) + 1].min():
            return True
    return False


def _undoing(posterior: Posterior, to_unequal: bool) -> str:
    errors = undoing_errors(posterior, to_unequal=to_unequal)
    good = [name for name, (_, fits) in errors.items() if fits]
    size = posterior.model.population
    ways = (
        f"the infectious period were about {_rounded(1 / value)}"
        if name == "gamma"
        else f"the population were about {_rounded(value * size)} people"
        for name, (value, _) in errors.items()
        if name in good or not good
    )
    how = "as well" if good else "less well, but best"
    other = "Unequal" if to_unequal else "Equal"
    return f"{other} contacts would fit {how} if {', or if '.join(ways)}."


def _rounded(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"
