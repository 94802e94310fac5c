"""What a posterior's draws say: which the data have hardly moved, and the rest in words."""

from collections.abc import Mapping, Sequence

import numpy as np

from sisnet.counts.parameters import Prior, Quantiles
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats
from sisnet.runtime.interval import Interval

_BINS = 10
_MOSTLY = 2 / 3
# Above this `degree_cv`, contacts count as unequal.
UNEQUAL = 0.6
# The counts say nothing of `degree_cv` where its posterior shares this much with its prior.
UNMOVED = 0.75
# Chance alone gives 1 / √(mean degree), and preferential attachment about 1.
_WORDS = {
    0.25: "nearly equal",
    UNEQUAL: "somewhat unequal",
    1.2: "unequal",
    float("inf"): "very unequal",
}
_KINDS = {
    "current": "those infected now",
    "new": "new cases since the row before",
    "cumulative": "cumulative cases",
}


def overlap(draws: Floats, prior_draws: Floats) -> float:
    """The mass that two distributions share, over bins that are equally likely under the prior."""
    draws, prior_draws = np.sort(draws), np.sort(prior_draws)
    edges = prior_draws[np.arange(1, _BINS) * (len(prior_draws) - 1) // _BINS]
    below = np.ones((2, _BINS + 1))
    below[:, 0] = 0
    below[:, 1:-1] = [one.searchsorted(edges, "right") / len(one) for one in (draws, prior_draws)]
    return float(np.diff(below).min(axis=0).sum())


def mostly_prior(draws: Mapping[str, Floats], prior: Mapping[str, Floats]) -> tuple[str, ...]:
    """The parameters whose posterior shares over two thirds of its mass with the prior.

    τ joins a mean degree that does, where that is the source of most of its spread.
    """
    marked = {name for name in draws.keys() & prior if overlap(draws[name], prior[name]) > _MOSTLY}
    if "mean_degree" in marked:
        of_degree, of_rate = (
            np.log(draws[name]).var() for name in ("mean_degree", "transmission_rate")
        )
        marked |= {"tau"} if of_degree > of_rate else set()
    return tuple(name for name in draws if name in marked)


def describe_contacts(degree_cvs: Floats, top_tenth_shares: Floats) -> str:
    least, most = (
        next(words for bound, words in _WORDS.items() if end < bound)
        for end in Interval.of(degree_cvs)[1:]
    )
    verdict = least if least == most else f"{least} to {most}"
    median, low, high = Interval.of(top_tenth_shares)
    return (
        f"The numbers of contacts are {verdict}: the most connected tenth of the people hold about "
        f"{median:.0%} of all contacts ({low:.0%} to {high:.0%}), against 10% if all were alike."
    )


def describe_recording(series: Sequence[CountSeries], told: Mapping[str, Prior]) -> str:
    """How the counts were taken to be recorded."""

    def span(name: str, scale: int = 1) -> str:
        return " to ".join(
            dict.fromkeys(f"{scale * end:g}" for end in (told[name].low, told[name].high))
        )

    sample = "positives in a random sample"
    kinds = (_KINDS[one.kind] if one.tested is None else sample for one in series)
    is_told = not isinstance(told["reporting"], Quantiles)
    counted = (
        f"{span('reporting', 100)}% counted"
        if is_told
        else "an unknown share counted, probably over half"
    )
    words = [" or ".join(dict.fromkeys(kinds)), counted]
    if told["specificity"].low < 1:
        words.append(f"specificity {span('specificity')}")
    if told["outside"].high:
        words.append(f"infection from outside at the rate {span('outside')}")
    if "immune" in told and told["immune"].high:
        words.append(f"{span('immune', 100)}% immune before the outbreak")
    return ", ".join(words)
