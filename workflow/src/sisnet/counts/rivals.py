"""What else could explain the counts: rivals to hubs, and errors that would undo a verdict."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sisnet.counts.integration.quadrature import quadrature
from sisnet.counts.parameters import Parameter, Values
from sisnet.counts.posterior import Posterior
from sisnet.counts.processes.sis.drifting import NEVER
from sisnet.runtime.arrays import Floats

# Each cause, and what would settle it.
CAUSES = {
    "change": (
        "a change in transmission",
        "give the day of any control measure (--change), or --constant if there was none",
    ),
    "reach": (
        "a part of the population that the infection has not reached",
        "give the share of the people who are in contact with each other (--reach)",
    ),
    "reporting": ("missed cases", "narrow down the share that is counted (--reporting)"),
    "immune": ("immunity from before", "narrow --immune, as from a serological survey"),
    "gamma": ("a longer infectious period", "give the period exactly (--infectious D:D)"),
}
# A cause rivals hubs where it is this many standard deviations more present without them.
_CLEAR = 0.25
# Of the network that stands for equal contacts, and of the one that stands for unequal ones.
_MEAN_DEGREE, _DEGREE_CVS = 10, {False: 0.45, True: 0.8}
# An error undoes the verdict if the log-likelihood then comes within this of the posterior's.
_AS_GOOD = 6.0


def rival_causes(posterior: Posterior, is_unequal: np.ndarray) -> list[str]:
    """Keys of `CAUSES`, the strongest first. `is_unequal` marks the posterior's draws with hubs."""
    weights = posterior.weights
    strengths: dict[str, float] = {}
    if not 0 < weights @ is_unequal < 1:
        return []
    for name, present in _presences(posterior.values):
        equal, unequal = (
            np.average(present, weights=weights * own) for own in (~is_unequal, is_unequal)
        )
        strength = (equal - unequal) / (np.sqrt(np.cov(present, aweights=weights)) + 1e-9)
        strengths[name] = max(float(strength), strengths.get(name, 0))
    return [
        name
        for name in sorted(strengths, key=lambda one: -strengths[one])
        if strengths[name] > _CLEAR
    ]


def _presences(values: Values) -> Iterator[tuple[str, Floats]]:
    if "step" in values:
        yield "change", -np.log(values["step"]) * (values["step_place"] < 1)
    yield "change", values["drift"]
    yield "reach", 1.0 * (values["reach"] < 1)
    yield from ((name, -np.log(values[name])) for name in ("reporting", "gamma"))
    if "immune" in values:
        yield "immune", values["immune"]


def undoing_errors(posterior: Posterior, *, to_unequal: bool) -> dict[str, tuple[float, bool]]:
    """The `reach`, and the `gamma`, at which the other verdict fits best if all else stays.

    With each comes whether it then fits about as well as the posterior.
    """
    model, values = posterior.model, posterior.values
    medians = {
        one.name: float(
            np.quantile(values[one.name], 0.5, weights=posterior.weights, method="inverted_cdf")
        )
        for one in model.free
    }
    fixed = [Parameter(name, value, value) for name, value in medians.items()]
    contacts = model.contacts.only(_MEAN_DEGREE, _DEGREE_CVS[to_unequal])
    gamma = medians.get("gamma", model.parameters["gamma"].low)
    wide = [Parameter("gamma", gamma / 5, gamma * 5, power=-1)]
    if not to_unequal:
        wide.insert(0, Parameter("reach", 0.01, 1.0, power=-1))
    found, usual = {}, posterior.weights @ posterior.log_likelihoods
    for one in wide:
        told = (*model.told, *fixed, NEVER, one)
        other = quadrature(
            replace(model, contacts=contacts, told=told), posterior.series, rough=True
        )
        best = float(np.exp(other.weights @ np.log(other.values[one.name])))
        found[one.name] = best, bool(other.log_likelihoods.max() > usual - _AS_GOOD)
    return found
