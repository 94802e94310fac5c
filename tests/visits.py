"""Studies for `compare`, and brute force, which shares no code with it."""

import numpy as np
from numba import njit
from scipy import stats
from scipy.special import logsumexp

from sisnet.experiment.comparison.trials import visit_times
from sisnet.experiment.node_states.simulator import Rates, states_at

# Twice a week for 14 weeks, as in the cattle's study.
VISITS = visit_times(27)


def in_groups(groups):
    groups = np.asarray(groups)
    return (groups[:, None] == groups) & ~np.eye(len(groups), dtype=bool)


def epidemic(adjacency, times, tau, outside, gamma, rng, first=0.1, **more):
    """The states at these times. `outside` may differ by node."""
    rates = Rates(tau, outside, gamma)
    return states_at(adjacency, times, rates, rng, first=first, **more).astype(float)


def as_tested(states, rng, sensitivity=1.0, specificity=1.0, missed=0.0):
    results = rng.random(states.shape) < np.where(states, sensitivity, 1 - specificity)
    return np.where(rng.random(states.shape) < missed, np.nan, results)


def prior_risks(groups, periods, uniforms):
    """The log factors of the groups and of the periods, as docs/models.md has their priors.

    `uniforms` yields columns of uniform numbers. Draws past the priors' bound are left out, and
    the third result says which are kept.
    """
    runs = [1]
    while -(-periods // runs[-1]) > 4:
        runs.append(4 * runs[-1])

    def layer(parts, shape, mean):
        deviation = np.sqrt(stats.gamma.ppf(next(uniforms), shape, scale=mean / shape))
        normals = stats.norm.ppf([next(uniforms) for _ in range(parts)])
        return (deviation * (normals - normals.mean(axis=0))).T

    of_groups, layers = (
        layer(groups, 0.5, 1),
        [layer(-(-periods // run), 0.25, 0.25) for run in runs],
    )
    kept = abs(np.hstack([of_groups, *layers])).max(axis=1) <= 4
    each = np.arange(periods)
    of_periods = sum(one[:, each // run] for one, run in zip(layers, runs, strict=True))
    return of_groups[kept], of_periods[kept], kept


def brute_force(adjacency, groups, times, results, power=15, sensitivity=1.0, specificity=1.0):
    """The log evidence, and the means of τ, outside, γ and the two spreads.

    They are means over 2^power quasi-random draws of the priors, each with its exact likelihood.
    """
    gap = np.concatenate([np.diff(times[~np.isnan(column)]) for column in results.T]).mean()
    periods = round(np.ptp(times) / gap)
    uniforms = iter(stats.qmc.Sobol(20 + 2 * periods, seed=0).random_base2(power).T)
    firsts = np.array([next(uniforms) for _ in range(3)])
    *logs, kept = prior_risks(max(groups) + 1, periods, uniforms)
    force, gamma = stats.gamma.ppf(firsts[:2, kept], 0.5, scale=2 / gap)
    share = stats.beta.ppf(firsts[2, kept], 0.5, 0.5)
    tau = force * share / (adjacency.sum(axis=1).mean() * np.nanmean(results))
    outside, season = (force * (1 - share))[:, None] * np.exp(logs[0][:, groups]), np.exp(logs[1])

    states = (np.arange(2 ** len(groups))[:, None] >> np.arange(len(groups))) & 1
    positive, seen = np.where(states, sensitivity, 1 - specificity), results[:, None]
    fits = np.where(seen == 1, positive, np.where(seen == 0, 1 - positive, 1)).prod(axis=2)
    # The share that is infected at first is uniform, and integrated out.
    infected = states.sum(axis=1)
    first = fits[0] / (len(groups) + 1) / np.bincount(infected)[infected]
    ends = np.union1d(times, np.linspace(times[0], times[-1], periods + 1))
    after = np.ones((len(ends), len(states)))
    after[np.searchsorted(ends, times)] = fits
    within = (((ends[1:] + ends[:-1]) / 2 - times[0]) / np.ptp(times) * periods).astype(int)
    pieces, pressures = (np.diff(ends), within, after[1:]), states @ adjacency.astype(float)
    heights = _log_likelihoods(states, pressures, first, pieces, tau, outside, season, gamma)
    spreads = (one.std(axis=1) for one in logs)
    draws = np.column_stack([tau, outside.mean(axis=1) * season.mean(axis=1), gamma, *spreads])
    total = logsumexp(heights)
    return total - np.log(len(heights)), np.exp(heights - total) @ draws


def exact_factor(adjacency, groups, times, results, **more):
    rivals = adjacency, in_groups(np.zeros(len(groups)))
    own, mixed = (brute_force(one, groups, times, results, **more)[0] for one in rivals)
    return own - mixed


@njit(cache=False)
def _log_likelihoods(states, pressures, first, pieces, tau, outside, season, gamma):
    """The forward algorithm on all 2ⁿ states, by uniformisation. A rate is cut at 50 a piece."""
    lengths, periods, fits = pieces
    size, nodes = states.shape
    heights, rates, work = np.zeros(len(tau)), np.empty((size, nodes)), np.empty((3, size))
    belief, term, moved = work[0], work[1], work[2]
    for draw in range(len(tau)):
        for state in range(size):
            belief[state] = first[state]
        for piece in range(len(lengths)):
            fastest = 1e-9
            for state in range(size):
                total = 0.0
                for node in range(nodes):
                    rate = outside[draw, node] * season[draw, periods[piece]]
                    rate = (
                        gamma[draw]
                        if states[state, node]
                        else rate + tau[draw] * pressures[state, node]
                    )
                    rates[state, node] = min(rate * lengths[piece], 50)
                    total += rates[state, node]
                fastest, term[state], belief[state] = max(fastest, total), belief[state], 0
            weight, left, jumps = np.exp(-fastest), 1.0, 0
            while left > 1e-7 or jumps <= nodes:
                for state in range(size):
                    belief[state] += weight * term[state]
                    moved[state] = term[state]
                for state in range(size):
                    for node in range(nodes):
                        flow = moved[state] * rates[state, node] / fastest
                        term[state] -= flow
                        term[state ^ (1 << node)] += flow
                jumps += 1
                left, weight = left - weight, weight * fastest / jumps
            total = 1e-300
            for state in range(size):
                belief[state] *= fits[piece, state]
                total += belief[state]
            for state in range(size):
                belief[state] /= total
            heights[draw] += np.log(total)
    return heights
