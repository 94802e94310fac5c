"""Many outbreaks with staged periods, for the filter and for sample paths."""

import math
from typing import Any, NamedTuple

import numpy as np

from sisnet.counts.likelihood.filter import filter_each
from sisnet.counts.processes import interface
from sisnet.counts.processes.drift import drift_on
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.paths import run_paths
from sisnet.counts.processes.sir.depletion import blend_tables
from sisnet.counts.processes.staged import equations, start  # noqa: F401 (they implement calls)
from sisnet.counts.processes.staged.state import (
    BRINGS_1,
    BRINGS_2,
    ENDS_1,
    ENDS_2,
    LATENT_1,
    LATENT_2,
    LOG_DRIFT,
    SECOND,
    SPARED,
    STAGES,
    Staged,
    companions,
    contagion_at,
    ratio_now,
)
from sisnet.counts.processes.whole_numbers import draw_count
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper, kernel
from sisnet.runtime.random_bits import next_uniform

# Every event is simulated while fewer than this many carry the infection.
_EVENTWISE = 15
# A leap lasts at most this share of a generation.
_LEAP = 0.3


class StagedRates(NamedTuple):
    """The fields of `Staged` for many outbreaks. The last is room for one at a time."""

    tables: Floats  # of `depletion`, shared by all
    places: Floats  # in `tables`; a fraction lies between two
    at_risk: Floats
    not_immune: Floats
    ratios: Floats  # by outbreak and stretch
    outside: Floats
    latent: Floats  # over the infectious period
    drift: Floats
    discrepancy: float
    table: Floats


@kernel
def filter_staged(*arguments: Any) -> None:
    filter_each(*arguments)


@kernel
def simulate_staged(*arguments: Any) -> None:
    run_paths(*arguments)


@implements(interface.prepare, StagedRates)
def _prepare(rates: StagedRates, one: int) -> None:
    blend_tables(rates.tables, rates.places[one], rates.table)


@implements(interface.in_stretch, StagedRates)
def _in_stretch(rates: StagedRates, one: int, stretch: int) -> Staged:
    latent = rates.latent[one]
    return Staged(
        rates.table, rates.at_risk[one], rates.not_immune[one], rates.ratios[one, stretch],
        rates.outside[one], STAGES / latent if latent else 0.0, rates.drift[one],
        latent + (STAGES + 1) / (2 * STAGES), rates.discrepancy,
    )  # fmt: skip


@implements(interface.upper_bound, Staged)
def _upper_bound(own: Staged, one: int, mean: Floats, covariance: Floats) -> float:
    if one == SECOND:
        return mean[INFECTED]
    if one in (ENDS_1, ENDS_2):
        return 1e9 * (mean[SECOND] if one == ENDS_2 else mean[INFECTED] - mean[SECOND])
    return own.at_risk - (mean[INFECTED] if one >= SUSCEPTIBLE else 0.0)


@implements(interface.simulate, Staged)
def _simulate(
    own: Staged, time: float, mean: Floats, covariance: Floats, state: np.uint64
) -> tuple[np.uint64, float]:
    if mean[INFECTED] + mean[LATENT_1] + mean[LATENT_2] < _EVENTWISE:
        return _event(own, mean, time, state)
    leap = min(time, _LEAP * own.generation)
    interface.advance(own, leap, mean, covariance)
    return state, leap


@inner_helper
def _event(own: Staged, mean: Floats, time: float, state: np.uint64) -> tuple[np.uint64, float]:
    """The next event, if it comes within `time`; and the time that has passed."""
    ratio, near = ratio_now(own, mean), contagion_at(own, mean[SUSCEPTIBLE], mean[SPARED])
    first, second = mean[INFECTED] - mean[SECOND], mean[SECOND]
    # Each is the rate at which that number falls; the first stage has the place of the infectious.
    rates = (
        STAGES * first, 0.0, own.outside * mean[SUSCEPTIBLE], own.onward * mean[LATENT_1],
        own.onward * mean[LATENT_2], STAGES * second, ratio * mean[ENDS_1], ratio * mean[ENDS_2],
    )  # fmt: skip
    state, uniform = next_uniform(state)
    total = sum(rates)
    wait = min(-math.log(uniform) / total, time)
    state = drift_on(own.drift, wait / own.generation, mean, LOG_DRIFT, state)
    if own.outside:
        mean[SPARED] *= math.exp(-own.outside * wait)
    if wait == time:
        return state, wait

    state, uniform = next_uniform(state)
    kind, choice = 0, uniform * total
    while kind < ENDS_2 and choice >= rates[kind]:
        kind, choice = kind + 1, choice - rates[kind]
    state, level = next_uniform(state)
    brings = mean[BRINGS_2] if own.onward else near.brings
    if kind in (INFECTED, SECOND):
        is_first = kind == INFECTED
        place, nodes = (ENDS_1, first) if is_first else (ENDS_2, second)
        each, lump = (
            mean[place] / nodes,
            companions(near.lumps, brings, ratio)[0 if is_first else 1],
        )
        taken = draw_count(level, each, each * (lump - each) * (1 - 1 / nodes), mean[place])
        mean[place] -= taken
        mean[ENDS_2] += taken * is_first
        mean[SECOND] += 1 if is_first else -1
        mean[INFECTED] -= not is_first
    elif kind in (LATENT_1, LATENT_2):
        mean[kind] -= 1
        if kind == LATENT_1:
            _enter(mean, LATENT_2, BRINGS_2, mean[BRINGS_1])
        else:
            _fall_ill(mean, brings, near.lumps, level)
    else:
        mean[kind] -= kind != SUSCEPTIBLE
        if mean[SUSCEPTIBLE] > 0 and (kind == SUSCEPTIBLE or level < near.hits):
            mean[SUSCEPTIBLE] -= 1
            brings = near.from_outside if kind == SUSCEPTIBLE else near.brings
            state, level = next_uniform(state)
            if own.onward:
                _enter(mean, LATENT_1, BRINGS_1, brings)
            else:
                _fall_ill(mean, brings, near.lumps, level)
    return state, wait


@inner_helper
def _enter(mean: Floats, stage: int, of_ends: int, brings: float) -> None:
    mean[stage] += 1
    mean[of_ends] += (brings - mean[of_ends]) / mean[stage]


@inner_helper
def _fall_ill(mean: Floats, brings: float, lumps: float, level: float) -> None:
    mean[INFECTED] += 1
    mean[NEW_CASES] += 1
    mean[ENDS_1] += draw_count(level, brings, (lumps - 1) * brings * brings + brings, 1e9)
