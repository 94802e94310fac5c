"""The final size and the peak of the outbreak behind a series, whether past or still to come."""

import numpy as np

from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.observation import UNBOUNDED
from sisnet.surrogate.hidden.process import INFECTED, SUSCEPTIBLE
from sisnet.surrogate.hidden.rows import Rows
from sisnet.surrogate.sir.epidemics import MEAN_SIZE, SirEpidemics
from sisnet.surrogate.sir.paths import PATH_INFECTED, PATH_SUSCEPTIBLE, TOP, TOP_TIME
from sisnet.surrogate.sir.rates import (
    FIRST_INFECTED,
    FIRST_LINKS,
    FIRST_SUSCEPTIBLE,
    LINKS,
    PEAK,
    PEAK_AGE,
)

# A gap that may hold the peak is crossed in this many pieces.
_PIECES = 8

# High points of the outbreaks: whose each is, its height and its time.
Tops = tuple[Ints, Floats, Floats]


def draw_outcomes(
    epidemics: SirEpidemics, rows: Rows, rng: np.random.Generator
) -> dict[str, Floats]:
    """One draw for each epidemic, given one series. An outbreak ends when nobody is infected."""
    from scipy.special import ndtr

    beliefs = _from_start(epidemics.beliefs(rows, rng))
    times, everyone = np.append(rows.times[0] - rows.gaps[0], rows.times), np.arange(len(beliefs))
    scores = _fading_scores(np.outer(rows.gaps, epidemics.gamma), rng)
    deviations, levels = np.sqrt(np.maximum(beliefs[..., MEAN_SIZE], 0)), ndtr(scores)
    infected = np.maximum(beliefs[..., INFECTED] + deviations * scores, 0)

    ahead = np.tile([0.0, np.inf], (len(beliefs), 1))
    now, end = epidemics.paths(everyone, beliefs[:, -1], levels[:, -1], ahead, rng).swapaxes(0, 1)
    infected[:, -1] = now[:, PATH_INFECTED]
    unseen = rng.poisson(beliefs[:, -1, PEAK])
    tops = [
        (everyone, unseen, times[0] - beliefs[:, -1, PEAK_AGE] / epidemics.gamma),
        (everyone, infected.max(axis=1), times[infected.argmax(axis=1)]),
        _between_rows(epidemics, beliefs, levels, infected, times, rng),
        (everyone, end[:, TOP], times[-1] + end[:, TOP_TIME]),
    ]
    owners, heights, moments = map(np.concatenate, zip(*tops, strict=True))
    order = np.lexsort((heights, owners))
    best = order[np.searchsorted(owners[order], everyone, "right") - 1]

    at_risk = np.round(epidemics.population * (1 - epidemics.immune))
    counted = np.maximum(rows.counts, 0).sum() if rows.tested[0] == UNBOUNDED else 0
    peak = np.round(heights[best])
    # Unless it came from outside, the first case is none of the new ones.
    least = np.maximum(peak, counted + (epidemics.outside == 0))
    size = np.maximum(at_risk - end[:, PATH_SUSCEPTIBLE], least)
    return {
        "final_size": np.minimum(size, at_risk),
        "peak_infected": np.minimum(peak, at_risk),
        "peak_time": moments[best],
    }


def _from_start(beliefs: Floats) -> Floats:
    """With the start as all rows show it before the first row, a gap earlier for new cases."""
    start, first = beliefs[:, :1].copy(), [FIRST_INFECTED, FIRST_SUSCEPTIBLE, FIRST_LINKS]
    start[..., [INFECTED, SUSCEPTIBLE, LINKS]] = beliefs[:, -1:, first]
    start[..., MEAN_SIZE:] = 0.0
    # Few new cases can be the end of a huge outbreak, until later rows refute that.
    is_refuted = beliefs[..., FIRST_INFECTED] > 3 * start[..., INFECTED] + 10
    return np.concatenate([start, np.where(is_refuted[..., None], start, beliefs)], axis=1)


def _fading_scores(gaps: Floats, rng: np.random.Generator) -> Floats:
    """Standard errors in the number infected, by epidemic and row. They fade as people recover."""
    scores, kept = rng.standard_normal((len(gaps) + 1, gaps.shape[1])), np.exp(-gaps)
    scores[1:] *= np.sqrt(1 - kept**2)
    for row in range(len(gaps)):
        scores[row + 1] += kept[row] * scores[row]
    return scores.T


def _between_rows(
    epidemics: SirEpidemics,
    beliefs: Floats,
    levels: Floats,
    infected: Floats,
    times: Floats,
    rng: np.random.Generator,
) -> Tops:
    """Of paths across the gaps beside the highest rows, each tilted to meet the next row."""
    ends, gaps = np.maximum(infected[:, :-1], infected[:, 1:]), np.diff(times)
    chosen, gap = np.nonzero((ends > 0.8 * ends.max(axis=1)[:, None] - 3) & (gaps > 0))
    leads = gaps[gap, None] * np.linspace(0, 1, _PIECES + 1)
    paths = epidemics.paths(chosen, beliefs[chosen, gap], levels[chosen, gap], leads, rng)
    missed = infected[chosen, gap + 1] - paths[:, -1, PATH_INFECTED]
    heights = paths[..., TOP] + (missed / gaps[gap])[:, None] * paths[..., TOP_TIME]
    moments = times[gap, None] + paths[..., TOP_TIME]
    return chosen.repeat(_PIECES + 1), heights.ravel(), moments.ravel()
