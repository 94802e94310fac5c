"""Link probabilities under the epidemic's own transition likelihood, by Gibbs sampling.

1. A least-squares regression gives a starting network (`first_guess`).
2. A *clean* chain, which takes the states at their word, runs for three rounds (`clean_states`).
3. If states seem wrong or missing, nodes differ or are unobserved, there is a season, or time is
   continuous, a *filtered* chain takes over (`choice`, `warm_up`). Otherwise the clean one goes on.
4. The credible intervals are widened (`allowances`).

tests/verification/heuristics_study.py measures what each step of the warm-up is worth.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sisnet.reconstruction.contagion import shows_spread, without_sign_of_spread
from sisnet.reconstruction.estimate import SURE, LinkEstimate, expected_f1
from sisnet.reconstruction.exact.allowances import (
    Conditions,
    conditions_of,
    shipped_allowances,
    widened,
)
from sisnet.reconstruction.exact.choice import filtered_chains, first_that_suits, proves_needless
from sisnet.reconstruction.exact.clean_states import CleanStates
from sisnet.reconstruction.exact.filling_in import fill_in
from sisnet.reconstruction.exact.filtered_states import FilteredStates
from sisnet.reconstruction.exact.first_guess import guess_links
from sisnet.reconstruction.exact.rounds import Chain, run_round
from sisnet.reconstruction.exact.snapshots import Snapshots
from sisnet.reconstruction.exact.trades import most_infected, trade_hubs
from sisnet.reconstruction.exact.warm_up import warm_up
from sisnet.reconstruction.frequencies import bridged
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.interval import Interval
from sisnet.runtime.parallel import Progress

_FIRST_ROUNDS, _FEWEST_ROUNDS = 3, 4
# Above this prevalence a node's degree is known so well that no single link can change. Slack in
# the nodes' hazards, taken in over the first sweeps of each round, lets links trade places.
_CROWDED = 0.3
_SLACKS = tuple(np.geomspace(0.1, 0.015, 15))
# A series that promises a lower F1 has false links, which can hide that its nodes differ.
_SETTLED = 0.9


def exact(
    states: Ints,
    rng: np.random.Generator,
    *,
    times: Floats | None = None,
    progress: Progress = lambda share: None,
) -> LinkEstimate:
    """Infer the links, the rates, how the nodes differ and, where there are any, errors."""
    seen = (states >= 0).any(axis=0)
    if seen.all() or seen.sum() < 2:
        return widened(*unwidened(states, times, rng, progress), shipped_allowances())
    # A node that was never seen could stand in for anything that the model lacks.
    estimate = exact(np.ascontiguousarray(states[:, seen]), rng, times=times, progress=progress)
    probabilities = estimate.parameters["density"].median * (1 - np.eye(states.shape[1]))
    probabilities[np.ix_(seen, seen)] = estimate.probabilities
    return replace(estimate, probabilities=probabilities)


def unwidened(
    states: Ints,
    times: Floats | None,
    rng: np.random.Generator,
    progress: Progress = lambda share: None,
) -> tuple[LinkEstimate, Conditions]:
    """The chain's own intervals, and what is known to make them too narrow."""
    spreads = shows_spread(states, times)
    estimate = _fit(states, times, spreads, rng, progress)
    if not spreads:
        doubted = without_sign_of_spread(estimate.probabilities)
        # A link that stays sure is itself a sign of spread.
        spreads = bool(doubted.max() > SURE)
        estimate = estimate if spreads else replace(estimate, probabilities=doubted)
    promised = expected_f1(estimate.probabilities, spreads)
    return estimate, conditions_of(estimate, promised, spreads)


def _fit(
    states: Ints, times: Floats | None, spreads: bool, rng: np.random.Generator, progress: Progress
) -> LinkEstimate:
    def sampled(share: float) -> None:
        progress(0.6 + 0.4 * share)

    start = bridged(states)
    crowded = bool((start == 1).mean() > _CROWDED)
    clean, first = _start(start, *guess_links(start), crowded, rng)
    progress(0.3)

    # Chosen early: a chain under the wrong likelihood goes on to gather false links.
    settled = expected_f1(first + first.T, spreads) > _SETTLED
    if rivals := filtered_chains(
        states, times, clean, rng, crowded=crowded, settled=settled, spreads=spreads
    ):
        del clean, first, start
        filtered = first_that_suits(rivals, crowded, rng, lambda share: progress(0.3 + 0.3 * share))
        del rivals
        if spreads and not settled and fill_in(filtered, states, rng):
            warm_up(filtered, True, rng, lambda share: None)
        if not proves_needless(filtered):
            slow = crowded or isinstance(filtered, Snapshots)
            # Loose rates and factors need more draws, as many as the size of the problem affords.
            rounds = max(_FEWEST_ROUNDS * (1 + slow), 3_000_000 // (states.size + 100_000))
            hubs = most_infected(states) if slow else None
            return sample_links(filtered, 4, rng, sampled, (), rounds, hubs)
        pairs = np.argwhere(np.triu(filtered.links.linked))
        clean, first = _start(states, pairs, filtered.rates.beta, crowded, rng)

    doubt = (first * (1 - first)).sum()
    # So do pairs in doubt.
    sweep_cost = 50_000 + states.shape[1] * (len(states) + 2000)
    sweeps = 10 if doubt < 0.05 else max(10, 18_000_000 // sweep_cost)
    slacks = _SLACKS if crowded and doubt > 1 else ()
    run_round(clean, sweeps, rng)
    return sample_links(clean, sweeps, rng, sampled, slacks)


def _start(
    states: Ints, pairs: Ints, beta: float, crowded: bool, rng: np.random.Generator
) -> tuple[CleanStates, Floats]:
    """A clean chain after its first rounds, and the last round's chances."""
    clean = CleanStates(states, pairs, beta)
    for _ in range(5):
        clean.update(rng)
    for done in range(1, _FIRST_ROUNDS + 1):
        # Before the links are in place, any busy step would pass for a restart.
        clean.finds_restarts = done > 1
        latest = run_round(clean, 3, rng, _SLACKS if crowded and done == 2 else ())
    return clean, latest.probabilities


def sample_links(
    chain: Chain,
    sweeps: int,
    rng: np.random.Generator,
    progress: Progress = lambda share: None,
    slacks: Sequence[float] = (),
    rounds: int = _FEWEST_ROUNDS,
    hubs: Ints | None = None,
) -> LinkEstimate:
    """Average a warm chain over some rounds of so many sweeps."""
    upper, draws = np.zeros(chain.links.linked.shape), []
    for done in range(1, rounds + 1):
        if isinstance(chain, FilteredStates):
            chain.redraw_factors(rng)
            chain.redraw_rates(rng)
            chain.refresh()
            if hubs is not None:
                trade_hubs(chain, hubs, rng)
        latest = run_round(chain, sweeps, rng, slacks)
        upper += latest.probabilities / rounds
        draws += latest.draws
        progress(done / rounds)
    parameters = {name: Interval.of(np.array([draw[name] for draw in draws])) for name in draws[0]}
    return LinkEstimate(np.clip(upper + upper.T, 0, 1), parameters)
