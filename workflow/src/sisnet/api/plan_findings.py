"""From one simulated survey to what `fit` finds in it, and from many to a design's figures."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sisnet.api.analysis import Analysis, has_outbreak
from sisnet.api.summary import SURE
from sisnet.counts.findings import UNEQUAL
from sisnet.counts.integration.sampler import QUICK, sample
from sisnet.counts.model import DRAWS
from sisnet.counts.recording.counting import Observation
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats, Ints

_WIDTHS = ("degree_cv", "r0")


class Finding(NamedTuple):
    is_sure: bool  # of hubs
    widths: list[float]
    prior_widths: list[float]


def recorded(
    counting: Observation,
    kind: str,
    tested: int | None,
    times: Floats,
    infected: Ints,
    infections: Ints,
    rng: np.random.Generator,
) -> CountSeries:
    """Counts of cases begin after the first time. Their running sum tells no more than they do."""
    if kind != "current":
        cases = counting.record("new", infected[1:], np.diff(infections), None, rng)
        return CountSeries(times[1:], cases, kind="new")
    counts = counting.record(kind, infected, infections, tested, rng)
    return CountSeries(times, counts, tested=np.full(len(times), tested))


def finding_of(analysis: Analysis, series: CountSeries, rng: np.random.Generator) -> Finding:
    """A survey that finds no case leaves the prior as it was."""
    model = analysis.model_for([series])
    draws = prior = model.true_values(model.at(*model.draw_prior(DRAWS, rng))[0], rng)
    if has_outbreak([series]):
        draws = model.true_values(sample(model, [series], rng, QUICK).draw(DRAWS, rng), rng)
    is_sure = float(np.mean(draws["degree_cv"] > UNEQUAL)) > SURE
    return Finding(is_sure, _widths(draws), _widths(prior))


def summary_of(findings: Sequence[Finding]) -> dict[str, Any]:
    """Of epidemics that take turns, with hubs first."""
    is_sure, widths, prior_widths = map(np.array, zip(*findings, strict=True))
    found: dict[str, Any] = {}
    for name, own in (("found", is_sure[::2]), ("false", is_sure[1::2])):
        # Half a success and half a failure are added, or it would be 0 where nothing was found.
        near = (own.sum() + 0.5) / (len(own) + 1)
        error = np.sqrt(near * (1 - near) / (len(own) + 1))
        found |= {name: _rounded(own.mean()), f"{name}_error": _rounded(error)}
    errors = widths.std(axis=0, ddof=1) / np.sqrt(len(widths))
    columns = zip(_WIDTHS, widths.mean(axis=0), errors, prior_widths.mean(axis=0), strict=True)
    keys = ("mean", "error", "prior")
    return found | {
        "widths": {name: dict(zip(keys, map(_rounded, own), strict=True)) for name, *own in columns}
    }


def _widths(draws: Mapping[str, Floats]) -> list[float]:
    return [float(np.ptp(np.quantile(draws[name], [0.05, 0.95]))) for name in _WIDTHS]


def _rounded(value: Any) -> float:
    return round(float(value), 4)
