"""A what-if on the networks of a fit."""

from functools import lru_cache
from threading import get_ident
from typing import TYPE_CHECKING

import numpy as np

from sisnet.api.in_words import percent, plot_title
from sisnet.api.question import Question
from sisnet.api.summary import OPEN, UNKNOWN
from sisnet.api.what_if import WhatIf, answer
from sisnet.api.what_if_sentences import NOTABLE, Setting
from sisnet.counts.posterior import Posterior
from sisnet.counts.twins import FittedTwins
from sisnet.runtime.errors import InputError

if TYPE_CHECKING:
    from sisnet.api.fitted import FittedModel


def fit_what_if(fit: "FittedModel", place: int, question: Question, seed: int) -> WhatIf:
    """For the series at this `place` among the fit's."""
    analysis, series = fit._analysis, fit._posterior.series[place]
    if not analysis.options.doubts:
        raise InputError(
            "this fit was saved in version 1, which has no what-if; fit the counts again"
        )
    times, first = question.times(series, analysis.fastest)
    twins = _twins(fit._posterior, place, tuple(times), first, seed, get_ident())
    outside, stated = float(twins.from_outside.mean()), analysis.options.outside is not None
    setting = Setting(
        series.name, plot_title(fit), series, analysis.population, fit.disease, times, first,
        fit.warnings, outside, _about_outside(outside, stated),
        twins.degree_cvs if fit.contacts_verdict in (OPEN, UNKNOWN) else None,
    )  # fmt: skip
    return answer(question, twins, setting)


@lru_cache(maxsize=2)
def _twins(
    posterior: Posterior, place: int, times: tuple[float, ...], first: int, seed: int, thread: int
) -> FittedTwins:
    """Several measures share the futures without one. Threads cannot, as kernels write in them."""
    return FittedTwins(posterior, posterior.series[place], np.array(times), first, seed)


def _about_outside(chance: float, is_stated: bool) -> str:
    if is_stated and chance:
        return "Infection comes from outside, as --outside said, so it can always come back."
    if chance >= NOTABLE:
        return (
            f"The counts cannot rule out that much of the infection comes from outside; that has "
            f"a probability of {percent(chance)}, and no cut in transmission would then clear it. "
            "If you know the rate, or that it is 0, fit again with --outside."
        )
    return (
        "Clearing the infection takes a closed population. "
        + ("You stated one" if is_stated else "The counts cannot rule out a trickle from outside")
        + "; if cases can come in, fit again with --outside LO:HI."
    )
