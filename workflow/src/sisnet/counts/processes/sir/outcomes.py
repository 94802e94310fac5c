"""The final size and the peak of the outbreak behind a series, whether past or still to come."""

import numpy as np

from sisnet.counts.epidemics import Beliefs, Epidemics
from sisnet.counts.processes.interface import INFECTED, NEW_CASES, SUSCEPTIBLE
from sisnet.counts.processes.paths import TOP, TOP_TIME
from sisnet.counts.recording.rows import Rows
from sisnet.runtime.arrays import Floats, Ints

# A gap that may hold the peak is crossed in this many pieces.
_PIECES = 8
# The infectious periods for which an outbreak is followed: with a trickle from outside, which can
# keep it going almost for ever, and without.
_LONGEST_WITH_OUTSIDE, _LONGEST = 100.0, 1e6

# High points of the outbreaks: whose each is, its height and its time.
Tops = tuple[Ints, Floats, Floats]


def draw_outcomes(epidemics: Epidemics, rows: Rows, rng: np.random.Generator) -> dict[str, Floats]:
    """One draw for each epidemic, given one series. An outbreak ends when nobody is infected."""
    from scipy.special import ndtr

    rates, gamma, everyone = epidemics.batch.rates, epidemics.batch.gamma, np.arange(len(epidemics))
    beliefs, peaks, peak_ages = epidemics.process.from_start(epidemics.beliefs(rows, rng))
    times = np.append(rows.begins[0], rows.times)
    scores, last = _fading_scores(np.outer(rows.gaps, gamma), rng), beliefs.at(everyone, -1)
    deviations = np.sqrt(np.maximum(beliefs.covariances[..., INFECTED, INFECTED], 0))
    infected, levels = (
        np.maximum(beliefs.means[..., INFECTED] + deviations * scores, 0),
        ndtr(scores),
    )

    longest = np.where(rates.outside > 0, _LONGEST_WITH_OUTSIDE, _LONGEST)
    ahead = times[-1] + np.outer(longest / gamma, [0, 1])
    paths = epidemics.paths(everyone, last, ahead, rng, levels=levels[:, -1], until_gone=True)
    infected[:, -1], end = paths[:, 0, INFECTED], paths[:, 1]
    tops = [
        (everyone, rng.poisson(peaks), times[0] - peak_ages / gamma),
        (everyone, infected.max(axis=1), times[infected.argmax(axis=1)]),
        _between_rows(epidemics, beliefs, levels, infected, times, rng),
        (everyone, end[:, TOP], end[:, TOP_TIME]),
    ]
    owners, heights, moments = map(np.concatenate, zip(*tops, strict=True))
    order = np.lexsort((heights, owners))
    best = order[np.searchsorted(owners[order], everyone, "right") - 1]

    at_risk = np.round(rates.at_risk)
    counted = np.maximum(rows.counts, 0).sum() if rows.are_new else 0
    peak = np.round(heights[best])
    # Unless it came from outside, the first case is none of the new ones.
    least = np.maximum(peak, counted + (rates.outside == 0))
    size = np.maximum(at_risk - end[:, SUSCEPTIBLE], least)
    return {
        "final_size": np.minimum(size, at_risk),
        "peak_infected": np.minimum(peak, at_risk),
        "peak_time": moments[best],
        "cases_to_come": end[:, NEW_CASES],
    }


def _fading_scores(gaps: Floats, rng: np.random.Generator) -> Floats:
    """Standard errors in the number infected, by epidemic and row. They fade as people recover."""
    scores, kept = rng.standard_normal((len(gaps) + 1, gaps.shape[1])), np.exp(-gaps)
    scores[1:] *= np.sqrt(1 - kept**2)
    for row in range(len(gaps)):
        scores[row + 1] += kept[row] * scores[row]
    return scores.T


def _between_rows(
    epidemics: Epidemics,
    beliefs: Beliefs,
    levels: Floats,
    infected: Floats,
    times: Floats,
    rng: np.random.Generator,
) -> Tops:
    """Of paths across the gaps beside the highest rows, each tilted to meet the next row."""
    ends, gaps = np.maximum(infected[:, :-1], infected[:, 1:]), np.diff(times)
    chosen, gap = np.nonzero((ends > 0.8 * ends.max(axis=1)[:, None] - 3) & (gaps > 0))
    stops = times[gap, None] + gaps[gap, None] * np.linspace(0, 1, _PIECES + 1)
    paths = epidemics.paths(chosen, beliefs.at(chosen, gap), stops, rng, levels=levels[chosen, gap])
    missed, moments = infected[chosen, gap + 1] - paths[:, -1, INFECTED], paths[..., TOP_TIME]
    heights = paths[..., TOP] + (missed / gaps[gap])[:, None] * (moments - stops[:, :1])
    return chosen.repeat(_PIECES + 1), heights.ravel(), moments.ravel()
