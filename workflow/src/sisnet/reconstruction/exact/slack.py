"""Slack in each node's hazard, which lets the links of a filtered chain trade places.

A link adds to the level of a node's hazard as well as to its ups and downs. Where the level is
known well, a false link that supplies it can never leave. Slack is one more factor on the hazard,
gamma-distributed about 1, and summed out as if the node's infections were a Poisson count.
"""

from typing import Any, NamedTuple

import numpy as np

from sisnet.reconstruction.exact.exposures import Exposures
from sisnet.reconstruction.exact.link_prior import Links, redraw_link
from sisnet.reconstruction.frequencies import time_blocks
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import helper, shared

# Further from the present level, the Poisson count no longer stands in for the likelihood.
_WIDEST = 0.12
# Kept even where the nodes are alike: the filter is no surer than this of a node's level.
LEAST_SLACK = 0.07


class Slack(NamedTuple):
    """Each node's infections, seen and expected, both with the gamma's shape added.

    A link from j adds `catching[i] × prevalence[j]` to those expected of i.
    """

    seen: Floats
    expected: Floats
    catching: Floats
    prevalence: Floats

    def evidence(self) -> Floats:
        """What slack adds to each unlinked pair's log likelihood ratio."""
        added = np.outer(self.catching, self.prevalence)
        directed = _relief(self.seen[:, None], self.expected[:, None], added)
        return directed + directed.T


def loosen(
    links: Links,
    exposures: Exposures,
    outside: Floats,
    levels: Floats,
    log_factors: Floats,
    spreads: Floats,
) -> Slack:
    """`outside` is each node's hazard from outside, in infected neighbours, and `levels` each
    move's factor on that. The factors and their priors' spreads are those of susceptibility and of
    that hazard."""
    sources, leverages, chances = exposures
    linked = links.linked.astype(np.float32)
    slope, information = np.zeros((2, len(linked)))
    for block in time_blocks(*leverages.shape[::-1]):
        changes = linked @ sources[:, block]
        changes += np.outer(outside, levels[block])
        changes *= leverages[:, block]
        changes *= chances[:, block]
        slope -= changes.sum(axis=1)
        information += np.einsum("nt,nt->n", changes, changes)
    # An infection that the node's hazard cannot explain adds information, but no cost to a link.
    cost = np.clip(2 * (information - slope), 0, information)
    slope -= np.maximum(spreads, LEAST_SLACK) ** -2 @ log_factors
    prevalence = sources.mean(axis=1).astype(float)
    hazards = np.array([linked @ prevalence, outside])
    total = hazards.sum(axis=0) + 1e-9
    expected = information + np.clip(spreads @ hazards / total, LEAST_SLACK, _WIDEST) ** -2
    return Slack(np.maximum(expected + slope, 0), expected, cost / total, prevalence)


@shared
def _relief(seen: Any, expected: Any, added: Any) -> Any:
    """The change of log likelihood with the factor summed out, less that with it held at 1."""
    added = np.maximum(added, -0.99 * expected)
    return added - seen * np.log1p(added / expected)


@helper
def redraw_with_slack(
    links: Links, evenness: float, slack: Slack, i: int, j: int, evidence: float, uniform: float
) -> tuple[float, np.int64]:
    """`redraw_link`, given the evidence without slack."""
    sign = -1 if links.linked[i, j] else 1
    to_i = sign * slack.catching[i] * slack.prevalence[j]
    to_j = sign * slack.catching[j] * slack.prevalence[i]
    relief = _relief(slack.seen[i], slack.expected[i], to_i)
    relief += _relief(slack.seen[j], slack.expected[j], to_j)
    chance, change = redraw_link(links, evenness, i, j, evidence + sign * relief, uniform)
    slack.expected[i] += abs(change) * to_i
    slack.expected[j] += abs(change) * to_j
    return chance, change
