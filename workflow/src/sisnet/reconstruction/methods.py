"""The methods of reconstruction by name, with the checks that they share."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sisnet.reconstruction.contagion import shows_spread
from sisnet.reconstruction.estimate import CALLED_AT, SURE, LinkEstimate, expected_f1
from sisnet.reconstruction.exact.allowances import gap_in_periods
from sisnet.reconstruction.frequencies import bridged, infections, unevenly_spaced
from sisnet.runtime.arrays import Bools, Floats, Ints
from sisnet.runtime.errors import InputError
from sisnet.runtime.parallel import Progress

MOST_NODES = {"exact": 5000, "niifm": 1000, "em": 2000, "lasso": 1000}
MOST_STATES = 200_000_000
_LOWEST_EXPECTED_F1 = 0.95
# Infections of the mean node: a rule of thumb for the methods whose probabilities promise nothing.
_FEWEST_INFECTIONS = 250
# In infectious periods.
_FAR_APART = 1.3
# A density that is suspect, but for fewer nodes than this, who may well all meet.
_CROWDED, _HOUSEHOLD = 0.5, 8
_NAMES_SHOWN = 10


def infer_links(
    states: Ints,
    method: str,
    rng: np.random.Generator,
    *,
    times: Floats | None = None,
    labels: Sequence[str] | None = None,
    jobs: int = 1,
    progress: Progress = lambda share: None,
) -> LinkEstimate:
    """Run a method on int8 states (steps by nodes), and add warnings about the series."""
    _check(states, method)
    if method == "exact":
        from sisnet.reconstruction.exact.gibbs import exact

        estimate = exact(states, rng, times=times, progress=progress)
    elif method == "niifm":
        from sisnet.reconstruction.niifm import niifm

        estimate = niifm(states, rng, jobs=jobs, progress=progress)
    else:
        from sisnet.reconstruction.baselines import em, lasso

        estimate = (em if method == "em" else lasso)(states, jobs=jobs, progress=progress)
    names = labels or [str(node) for node in range(states.shape[1])]
    # A sure link is itself a sign of spread, and spares the test.
    spreads = estimate.probabilities.max() > SURE or shows_spread(states, times)
    found = (
        *_unevenness(times, method),
        *_shortness(states, times, method, expected_f1(estimate.probabilities, spreads)),
        *_no_spread(spreads),
        *_crowding(estimate.probabilities),
        *_still_nodes(states, names),
        *_far_apart(estimate),
    )
    return replace(estimate, warnings=(*found, *estimate.warnings))


def _check(states: Ints, method: str) -> None:
    steps, population = states.shape
    if method not in MOST_NODES:
        raise InputError(f"unknown method {method!r}; the methods are {', '.join(MOST_NODES)}")
    if population < 2 or steps < 2:
        raise InputError(
            f"the series is too short or too narrow: it has {steps} step(s) of {population} "
            "node(s), and links need at least 2 of each"
        )
    if population > MOST_NODES[method]:
        raise InputError(
            f"{population:,} nodes are past the limit of {MOST_NODES[method]:,} for the method "
            f"{method}; rows must be time steps, and columns nodes"
        )
    if states.size > MOST_STATES:
        raise InputError(
            f"{states.size:,} states are past the limit of {MOST_STATES:,}; "
            f"keep the first {MOST_STATES // population:,} steps"
        )
    if not infections(bridged(states) if method == "exact" else states).any():
        raise InputError(
            "no node ever changes from 0 to 1 between two steps, so nothing shows who infects "
            "whom; the series is too short, or holds no epidemic"
        )


def _unevenness(times: Floats | None, method: str) -> list[str]:
    if method == "exact" or not unevenly_spaced(times):
        return []
    return [f"the times are not evenly spaced, and {method} took each as one step; exact uses them"]


def _shortness(states: Ints, times: Floats | None, method: str, promised: float) -> list[str]:
    steps, population = states.shape
    if method == "exact":
        short, why = promised < _LOWEST_EXPECTED_F1, f"expect an F1 of about {promised:.2f}"
    else:
        each = infections(states).sum() / population
        short = each < _FEWEST_INFECTIONS
        why = f"a node is infected {each:.0f} times, and {method} needs about {_FEWEST_INFECTIONS}"
    if not short:
        return []
    # A table that gave its own times is not the wrong way round.
    doubt = steps < population and times is None
    hint = "; rows must be time steps, and columns nodes" if doubt else ""
    if method == "exact":
        why += ", and the links' rate and density may lie well outside their intervals"
    return [
        f"the series is too short to settle the links ({steps:,} steps): {why}{hint}. "
        "`sisnet compare` can still test a network that you propose, such as pens or households"
    ]


def _no_spread(spreads: bool) -> list[str]:
    if spreads:
        return []
    return [
        "no link is sure, and infections do not follow the number infected more clearly than a "
        "shared season could make them, so the nodes may not infect each other at all; the links' "
        "rate and density then mean nothing"
    ]


def _crowding(probabilities: Floats) -> list[str]:
    population = len(probabilities)
    share = np.sum(probabilities >= CALLED_AT) / (population * (population - 1))
    if share <= _CROWDED or population < _HOUSEHOLD:
        return []
    return [
        f"{share:.0%} of all pairs are linked; anything else that moves all nodes at once, such as "
        "a season in recovery or a change of test, gives the same picture"
    ]


def _far_apart(estimate: LinkEstimate) -> list[str]:
    gap = gap_in_periods(estimate.parameters) if "tau" in estimate.parameters else 0
    if gap <= _FAR_APART:
        return []
    return [
        f"the visits may be {gap:.1f} infectious periods apart; then the rates come out too low, "
        "with false negatives that are none, while the links suffer less"
    ]


def _still_nodes(states: Ints, names: Sequence[str]) -> list[str]:
    ever, ever_not = (states == 1).any(axis=0), (states == 0).any(axis=0)
    groups = {
        "never infected": ever_not & ~ever,
        "always infected": ever & ~ever_not,
        "always missing": ~ever & ~ever_not,
    }
    return [
        f"{_list(names, nodes)}: the state never changes ({why}), so it says little about links"
        for why, nodes in groups.items()
        if nodes.any()
    ]


def _list(names: Sequence[str], chosen: Bools) -> str:
    nodes = np.flatnonzero(chosen)
    shown = ", ".join(repr(names[node]) for node in nodes[:_NAMES_SHOWN])
    more = f" and {len(nodes) - _NAMES_SHOWN} more" if len(nodes) > _NAMES_SHOWN else ""
    return f"node{'s' * (len(nodes) > 1)} {shown}{more}"
