"""A what-if on one of `compare`'s candidates."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sisnet.api.question import Question
from sisnet.api.what_if import WhatIf, answer
from sisnet.api.what_if_sentences import Setting
from sisnet.comparison.contacts import Contacts
from sisnet.comparison.twins import Endings, KnownTwins
from sisnet.epidemics.series import CountSeries
from sisnet.epidemics.states import INFECTED, MISSING, NodeStates
from sisnet.runtime.interval import Interval

if TYPE_CHECKING:
    from sisnet.api.comparison import Comparison

# Under this log Bayes factor the data speak against a candidate.
_AGAINST = -1.0
_CLEAR_SEASON = 0.2


class Known(NamedTuple):
    contacts: Contacts
    endings: Endings
    visits: CountSeries
    seed: int


def positives_of(record: NodeStates) -> CountSeries:
    """At each visit with a test, on the record's own time axis."""
    tested = np.sum(record.states != MISSING, axis=1)
    times = np.arange(float(len(tested))) if record.times is None else record.times
    made, positive = tested > 0, np.sum(record.states == INFECTED, axis=1)
    return CountSeries(times[made], positive[made], time_unit=record.time_unit, tested=tested[made])


def known_what_if(result: "Comparison", known: Known, question: Question, seed: int) -> WhatIf:
    from sisnet.plots.style import literal

    contacts, endings, visits, _ = known
    times, first = question.times(visits, result.parameters["gamma"].median)
    warnings = [f"{one[0].upper()}{one[1:]}." for one in result.warnings]
    if result.log_bayes_factor < _AGAINST:
        warnings.append("The data speak against this candidate, and the answer takes it as true.")
    if result.parameters["season_spread"].q05 > _CLEAR_SEASON:
        warnings.append(
            "The risk from outside changed over the study, and both futures keep it at its mean."
        )
    setting = Setting(
        result.candidate, literal(result.candidate), visits, len(contacts.firsts), "sis", times,
        first, tuple(warnings), 1.0, _about_outside(known),
        has_equal_degrees=not np.ptp(contacts.degrees),
    )  # fmt: skip
    return answer(question, KnownTwins(contacts, endings, times, first, seed), setting)


def _about_outside(known: Known) -> str:
    """Each infection is followed by a recovery, so those from outside are a share of these."""
    _, outside, gamma = known.endings.rates.T
    level = known.visits.counts.sum() / np.sum(np.asarray(known.visits.tested))
    median, low, high = Interval.of((outside * (1 - level) / (gamma * level)).clip(0, 1))
    return (
        f"About {median:.0%} of the infections come from outside ({low:.0%} to {high:.0%}), so the "
        "infection can always come back."
    )
