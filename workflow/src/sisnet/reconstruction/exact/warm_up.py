"""Taking a filtered chain from the clean chain's links to where its own likelihood leads."""

import math

import numpy as np

from sisnet.reconstruction.exact.filtered_states import ERRORS, TRACKING, FilteredStates
from sisnet.reconstruction.exact.rounds import run_round
from sisnet.reconstruction.season import fit_season, log_evidence_of_scatter
from sisnet.runtime.parallel import Progress

# The log likelihood that freed rates must promise: twice this is chi-squared's 1% point on two
# degrees.
EVIDENCE = 4.6
_STRONGER, _MOST_THINNINGS = 1.3, 8
_ROUNDS_FOR_EACH_LOOK = 8


def warm_up(
    chain: FilteredStates, slow: bool, rng: np.random.Generator, progress: Progress
) -> None:
    """`slow` is for records in which a node's false links can leave only all together."""
    if slow:
        _thin_out(chain, rng)
    looks_back = 3 if slow else 1
    _settle(chain, looks_back, rng, lambda share: progress(0.3 + 0.5 * share))
    from_errors, from_tracking = chain.gains_from_freeing(ERRORS, TRACKING)
    if from_errors < EVIDENCE and not chain.has_missing:
        chain.held |= ERRORS
    # Freed from the start, it would stand in for links that are still to be found.
    if from_tracking > EVIDENCE:
        chain.free_tracking()
        _settle(chain, looks_back, rng, lambda share: progress(0.8 + 0.2 * share))
    if not chain.has_season and _shows_season(chain):
        # The prevalence stood in for it, and would hold on to a part.
        chain.has_season, chain.held = True, chain.held | TRACKING
        chain.fit_rates(rng)
        _settle(chain, looks_back, rng, lambda share: None)
        warm_up(chain, slow, rng, lambda share: None)


def _shows_season(chain: FilteredStates) -> bool:
    infections = chain.infections_by_step().head()
    evidence = fit_season(infections).log_evidence
    # Mere scatter also comes from chains of infection within a gap, and from nodes that are unseen.
    return evidence > EVIDENCE and evidence > log_evidence_of_scatter(infections)


def _settle(
    chain: FilteredStates, looks_back: int, rng: np.random.Generator, progress: Progress
) -> None:
    """Draw the factors, the rates and the links in turn, until the links' number stands still."""
    totals = [chain.links.total[0]]
    for done in range(1, _ROUNDS_FOR_EACH_LOOK * looks_back + 1):
        # The links would follow rates that are still far off, and be slow to return.
        chain.redraw_factors(rng)
        chain.fit_rates(rng)
        chain.refresh()
        run_round(chain, 2, rng)
        totals.append(chain.links.total[0])
        progress(1 - 0.75**done)
        if done > looks_back and abs(totals[-1] - totals[-1 - looks_back]) <= 1 + 0.02 * totals[-1]:
            return


def _thin_out(chain: FilteredStates, rng: np.random.Generator) -> None:
    """Try fewer and stronger links while that raises the posterior, and keep the best try.

    Too many weak links give each node the right hazard, so no single one can leave. A short record
    fits very many networks of weak links, so a try is also worth the log of their number.
    """
    posterior, entropy = _sweep_and_score(chain, rng)
    best, back_to_best = posterior + entropy, chain.checkpoint()
    for _ in range(_MOST_THINNINGS):
        chain.strengthen(_STRONGER)
        before, (posterior, entropy) = posterior, _sweep_and_score(chain, rng)
        if posterior <= before:
            break
        if posterior + entropy > best:
            best, back_to_best = posterior + entropy, chain.checkpoint()
    back_to_best()


def _sweep_and_score(chain: FilteredStates, rng: np.random.Generator) -> tuple[float, float]:
    """The log posterior of the links as they end, and the entropy of their chances."""
    chain.refresh()
    chances = run_round(chain, 2, rng).probabilities
    doubtful = chances[(chances > 0) & (chances < 1)]
    entropy = -(doubtful @ np.log(doubtful) + (1 - doubtful) @ np.log1p(-doubtful))
    chain.fit_rates(rng)
    links, pairs = int(chain.links.total[0]), math.comb(len(chain.links.linked), 2)
    log_prior = math.lgamma(links + 1) + math.lgamma(pairs - links + 1)
    return chain.refresh() + log_prior, float(entropy)
