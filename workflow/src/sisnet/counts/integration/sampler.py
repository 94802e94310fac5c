"""The posterior of a model with many parameters, by tempered sequential Monte Carlo.

The likelihood comes in by rising powers. At each, chains start from a few of the draws, and all
their states are kept (Dau and Chopin 2022). Their steps are those of `mixture`.

The chains move on scales where the prior is about Gaussian: the probits of the candidate's
quantile and of the cube, and last the logarithm of τ/γ times the excess degree.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sisnet.counts.integration.mixture import Mixture
from sisnet.counts.integration.target import Target
from sisnet.counts.model import FURTHEST_RATIO, Model
from sisnet.counts.parameters import Values, take
from sisnet.counts.posterior import Posterior
from sisnet.counts.weights import effective_size, equally_likely, log_sum_exp, normalise
from sisnet.epidemics.series import CountSeries
from sisnet.runtime.arrays import Floats

_CHAINS = 200
# Each rise of the power keeps this share of the draws' weight effective.
_KEPT = 0.4
_ACCEPTED = 0.3
# Counts that the model cannot give need ever more powers; after so many, the next is the last.
_MOST_POWERS = 80


class Effort(NamedTuple):
    """The steps of every chain at each power, and for how long the last chains go on."""

    steps: int
    wanted_size: int  # until so many draws are effective,
    most_steps: int  # or the chains have taken so many steps in all


QUICK, THOROUGH = Effort(4, 400, 50), Effort(24, 1000, 600)


def sample(
    model: Model, series: Sequence[CountSeries], rng: np.random.Generator, effort: Effort = THOROUGH
) -> Posterior:
    """Given independent outbreaks of one population."""
    target, steps = Target.of(model, series), effort.steps
    states = _scored(target, _prior_points(model, _CHAINS * (taken := steps + 2), rng))
    power, log_evidence, reach = 0.0, 0.0, 0.5
    for powers_left in range(_MOST_POWERS, -1, -1):
        rise = _rise(states[:, -1], 1 - power) if powers_left else 1 - power
        log_evidence += log_sum_exp(rise * states[:, -1]) - np.log(len(states))
        weights, power = normalise(rise * states[:, -1]), min(power + rise, 1.0)
        starts = states[equally_likely(weights, _CHAINS, rng)]
        chains, reach = _run(target, starts, steps, power, states, weights, reach, rng)
        states, taken = chains.reshape(-1, chains.shape[2]), taken + steps
        if power > 1 - 1e-9:
            break
    while len(chains) < 3 * steps or (
        _chains_size(chains) < effort.wanted_size and taken < effort.most_steps
    ):
        weights = np.full(len(states), 1 / len(states))
        more, reach = _run(target, chains[-1], 2 * steps, 1.0, states, weights, reach, rng)
        chains, taken = np.concatenate([chains, more]), taken + 2 * steps
        states = chains.reshape(-1, chains.shape[2])

    states = states[np.argsort(states[:, 0], kind="stable")]
    # A prior with atoms has no highest density, so the best draw is the one that fits best.
    log_likelihoods = states[:, -1].copy()
    return Posterior(
        model, series, _located(model, states[:, :-2])[0], np.full(len(states), 1 / len(states)),
        log_likelihoods, log_likelihoods, float(log_evidence), _chains_size(chains),
    )  # fmt: skip


def _prior_points(model: Model, count: int, rng: np.random.Generator) -> Floats:
    from scipy.special import ndtri

    candidates, log_ratios, cube = model.draw_prior(count, rng)
    weights = model.contacts.weights
    quantiles = weights.cumsum()[candidates] - rng.random(count) * weights[candidates]
    excess = model.contacts.degrees(model.at(candidates, log_ratios, cube)[0])[1]
    probits = ndtri(np.column_stack([quantiles, cube]).clip(1e-15, 1 - 1e-15))
    return np.column_stack([probits, log_ratios + np.log(excess)])


def _located(model: Model, points: Floats) -> tuple[Values, Floats]:
    """The values at points of the chains' scales, and their log prior density."""
    from scipy.special import ndtr

    contacts, places = model.contacts, ndtr(points[:, :-1])
    candidates = np.searchsorted(contacts.weights.cumsum()[:-1], places[:, 0])
    values, log_density = model.at(candidates, points[:, -1] * 0, places[:, 1:])
    wanted = points[:, -1] - np.log(contacts.degrees(values)[1])
    log_ratios = np.clip(wanted, -FURTHEST_RATIO, FURTHEST_RATIO)
    log_density += np.log(contacts.mass(values, log_ratios - 1e-4, log_ratios + 1e-4))
    log_density -= np.sum(points[:, :-1] ** 2, axis=1) / 2
    values = {**values, "ratio": np.exp(log_ratios)}
    return values, np.where(wanted == log_ratios, log_density, -np.inf)


def _scored(target: Target, points: Floats) -> Floats:
    """States: each point, followed by its log prior and its log-likelihood."""
    values, log_priors = _located(target.model, points)
    log_likelihoods, allowed = np.full(len(points), -np.inf), np.flatnonzero(log_priors > -np.inf)
    log_likelihoods[allowed] = target.log_likelihoods(take(values, allowed))
    return np.column_stack([points, log_priors, np.fmax(log_likelihoods, -1e300)])


def _rise(log_likelihoods: Floats, most: float) -> float:
    rise, wanted = most, _KEPT * len(log_likelihoods)
    while rise > 1e-12 and effective_size(normalise(rise * log_likelihoods)) < wanted:
        rise *= 0.85
    return rise


def _run(
    target: Target,
    here: Floats,
    steps: int,
    power: float,
    draws: Floats,
    weights: Floats,
    reach: float,
    rng: np.random.Generator,
) -> tuple[Floats, float]:
    """Chains (steps, chains, state) from `here`, and the `reach` that suits the next."""
    mixture, states = Mixture.fitted(draws[:, :-2], weights, rng), []

    def excess(state: Floats, log_parts: Floats) -> Floats:
        """Of the tempered posterior over the mixture, which the steps leave as it is."""
        return state[:, -2] + power * state[:, -1] - np.logaddexp.reduce(log_parts)

    parts = mixture.log_parts(here[:, :-2])
    for _ in range(steps):
        points, is_fresh = mixture.step(here[:, :-2], parts, reach, rng)
        there, its_parts = _scored(target, points), mixture.log_parts(points)
        is_taken = excess(there, its_parts) + rng.exponential(size=len(here)) > excess(here, parts)
        here, parts = np.where(is_taken[:, None], there, here), np.where(is_taken, its_parts, parts)
        states.append(here)
        reach = min(reach * np.exp((is_taken[~is_fresh].mean() - _ACCEPTED) / 2), 5.0)
    return np.array(states), reach


def _chains_size(chains: Floats) -> float:
    """The least effective size of any coordinate, from how the chains' means differ."""
    points = chains[..., :-2]
    between = np.maximum(points.mean(axis=0).var(axis=0, ddof=1), 1e-300)
    sizes = points.shape[1] * points.var(axis=(0, 1)) / between
    return float(min(sizes.min(), points[..., 0].size))
