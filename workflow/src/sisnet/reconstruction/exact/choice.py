"""Which likelihood a record needs: the clean one, or a filter for steps or for snapshots."""

from copy import deepcopy

import numpy as np

from sisnet.reconstruction.contagion import follows_prevalence
from sisnet.reconstruction.exact.clean_states import CleanStates
from sisnet.reconstruction.exact.filtered_states import ERRORS, TRACKING, FilteredStates
from sisnet.reconstruction.exact.link_prior import Links, no_links
from sisnet.reconstruction.exact.noisy_states import NoisyStates
from sisnet.reconstruction.exact.snapshots import Snapshots
from sisnet.reconstruction.exact.warm_up import EVIDENCE, warm_up
from sisnet.reconstruction.frequencies import (
    bridged,
    escapes,
    infections,
    unevenly_spaced,
)
from sisnet.reconstruction.season import fit_season
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.parallel import Progress

# A crowded series leaves a few links wrong at first, which promises about this much.
_EVIDENCE_IF_CROWDED = 25.0
_STATES_TESTED = 4_000_000
# Below this log likelihood ratio for linked nodes' changing together, time surely runs in steps.
_SURELY_STEPS = -10.0
# Where the links are in doubt, each moves that ratio by up to this much for having been picked.
_FROM_PICKING = 0.5
# Real epidemics run in continuous time: the prior log odds of that.
_FOR_SNAPSHOTS = 3.0
# Fewer cannot show that the nodes are alike.
_STEPS_TO_TELL = 100


def filtered_chains(
    states: Ints,
    times: Floats | None,
    clean: CleanStates,
    rng: np.random.Generator,
    *,
    crowded: bool,
    settled: bool,
    spreads: bool,
) -> list[FilteredStates]:
    """The chains that may suit the record, in the order to try; none if the clean one will do."""
    tested = states[: max(2000, _STATES_TESTED // states.shape[1])]
    uneven, needed = unevenly_spaced(times), _EVIDENCE_IF_CROWDED if crowded else EVIDENCE
    may_be_continuous = uneven or _may_be_continuous(tested, clean, settled)
    faulty = bool((states < 0).any())
    seasonal = not spreads and follows_prevalence(states)
    if not faulty:
        probe = NoisyStates(tested, clean.links, clean.rates)
        from_errors, from_tracking = probe.gains_from_freeing(ERRORS, TRACKING)
        faulty = from_errors > needed
        ideal = settled and not (seasonal or faulty or may_be_continuous or from_tracking > needed)
        ideal = ideal and probe.log_odds_that_nodes_differ() < needed
        if ideal and fit_season(probe.infections_by_step().head()).log_evidence < needed:
            return []
        del probe

    start = clean.rates._replace(restart=0.05, restart_share=0.2, restart_decay=0.05)
    links, moves = clean.links, bridged(tested)
    if not spreads:
        # The clean chain's links may only stand in for unequal risks or for a season, and would be
        # slow to leave.
        caught, spared = infections(moves).sum(), escapes(moves).sum()
        links = no_links(states.shape[1])
        start = start._replace(spontaneous=caught / max(caught + spared, 1))
    if faulty:
        # Errors look like spontaneous infection to a clean chain.
        half = start.spontaneous / 2
        start = start._replace(spontaneous=half, false_positive=half, false_negative=half)

    def fitted(chain: FilteredStates) -> FilteredStates:
        chain.held = TRACKING | ERRORS & (not faulty)
        if seasonal:
            chain.has_season = True
            chain.redraw_season(rng)
        if not spreads:
            chain.forbid_faint_links()
        chain.fit_rates(rng)
        for _ in range(0 if links.total[0] else 3):
            chain.redraw_factors(rng)
        return chain

    def in_steps(links: Links) -> FilteredStates:
        # Where most nodes are infected, hindsight ranks the pairs no better.
        return fitted(NoisyStates(states, links, start, hindsight=not crowded))

    if not may_be_continuous:
        return [in_steps(links)]
    snapshots = fitted(Snapshots(states, links, start, times))
    if uneven:
        return [snapshots]
    steps = in_steps(deepcopy(links))
    if snapshots.refresh() + _FOR_SNAPSHOTS > steps.refresh():
        return [snapshots]
    # Doubtful links that were picked to suit steps are no fair test of snapshots.
    return [steps] if settled or not links.total[0] else [snapshots, steps]


def first_that_suits(
    chains: list[FilteredStates], crowded: bool, rng: np.random.Generator, progress: Progress
) -> FilteredStates:
    """A warm chain. Snapshots yield to a rival unless their own links clearly change together."""
    first, *rivals = chains
    if not isinstance(first, Snapshots):
        warm_up(first, crowded, rng, progress)
        return first
    warm_up(first, True, rng, lambda share: progress(share / len(chains)))
    first.refresh()
    if not rivals or first.log_gain_of_pairs() > _FROM_PICKING * first.links.total[0]:
        return first
    return first_that_suits(rivals, crowded, rng, lambda share: progress((1 + share) / 2))


def proves_needless(chain: FilteredStates) -> bool:
    """Whether a warm chain uses nothing that the clean one lacks, which is exact and quicker."""
    plain = isinstance(chain, NoisyStates) and chain.held[ERRORS | TRACKING].all()
    plain = plain and not chain.has_season
    return bool(plain and chain.steps >= _STEPS_TO_TELL and chain.log_odds_that_nodes_differ() < 1)


def _may_be_continuous(states: Ints, clean: CleanStates, settled: bool) -> bool:
    now, then = states[:-1] == 1, states[1:] == 1
    seen = (states[:-1] >= 0) & (states[1:] >= 0)
    by_chance = (now & seen).sum(axis=1) / np.maximum(seen.sum(axis=1), 1) @ (then & seen).sum(1)
    # In continuous time the infected are the likelier to be infected at the next visit.
    if (now & then).sum() < by_chance:
        return False
    probe = Snapshots(states, clean.links, clean.rates, None)
    probe.refresh()
    allowed = 0 if settled else _FROM_PICKING * int(clean.links.total[0])
    return probe.log_gain_of_pairs() + allowed > _SURELY_STEPS
