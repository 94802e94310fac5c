"""Whether a record shows that the nodes infect each other, before any link is known.

Transmission makes infections follow the number infected, but so does a season. Two things tell them
apart. Links single out pairs in which each node's infections follow the other's. And infections
that are passed on also follow chance recoveries, of which a season knows nothing.
"""

import numpy as np

from sisnet.reconstruction.frequencies import bridged, escapes, infections, response_to_prevalence
from sisnet.reconstruction.season import Infections, Shape, fit_season
from sisnet.runtime.arrays import Bools, Floats, Ints

# A z-score that independent nodes seldom pass, and a log Bayes factor that a season seldom brings.
_CLEAR, _DECISIVE = 3.0, 6.0
# The prior of the share of infections that follow the number infected.
_SHARES = (0.1, 0.25, 0.5, 0.75, 0.95)
_MOST_STEPS = 4000


def follows_prevalence(states: Ints) -> bool:
    return response_to_prevalence(bridged(states)) > _CLEAR


def shows_spread(states: Ints, times: Floats | None) -> bool:
    if not follows_prevalence(states):
        return False
    first = bridged(states[:_MOST_STEPS])
    return (
        agreement_within_pairs(first) > _CLEAR or log_factor_of_prevalence(first, times) > _DECISIVE
    )


def without_sign_of_spread(probabilities: Floats) -> Floats:
    """Link probabilities for a record that shows no spread, where faint links may be a season.

    A pair keeps a third of its probability, and the rest as far as its own evidence would make it
    the record's only link.
    """
    pairs = len(probabilities) * (len(probabilities) - 1) / 2
    density = min(probabilities.sum() / (2 * pairs), 0.5)
    for_it, against = probabilities * (1 - density), (1 - probabilities) * density * pairs
    return probabilities * (1 + 2 * for_it / (for_it + against + 1e-300)) / 3


def agreement_within_pairs(states: Ints) -> float:
    """A z-score for j's following i where i follows j, beyond what each node and each step has.

    For independent nodes it is about standard normal, whatever their risks and their season. It
    errs low by up to 1, the more the higher the prevalence.
    """
    caught, steps = infections(states), len(states) - 1
    targets = _residuals(caught, caught | escapes(states))
    sources = _residuals(states[:-1] == 1, states[:-1] >= 0)
    # A node's own past can tell of its infections, which alone makes a pair's two directions
    # agree. This is their agreement on average, were each node's record shifted in time.
    spectra = np.fft.rfft(targets, axis=0) * np.fft.rfft(sources, axis=0).conj()
    shifted = np.sum(spectra.sum(axis=1) ** 2 - np.sum(spectra**2, axis=1)).real / steps**2
    agreement, variance = _over_pairs(targets.T @ sources), _over_pairs((targets**2).T @ sources**2)
    return float((agreement - shifted) / np.sqrt(max(variance, 1e-24)))


def _over_pairs(matrix: Floats) -> float:
    """The sum of the products of each pair's two entries."""
    np.fill_diagonal(matrix, 0)
    return float(np.einsum("ij,ji", matrix, matrix, dtype=float)) / 2


def _residuals(events: Bools, possible: Bools) -> Floats:
    """Less a chance for each node times a factor for each step, and of length 1 for each node."""
    expected = possible * (events.sum(axis=0) / np.maximum(possible.sum(axis=0), 1))
    expected *= (events.sum(axis=1) / np.maximum(expected.sum(axis=1), 1e-9))[:, None]
    residuals = (events - expected).astype(np.float32)
    residuals -= residuals.mean(axis=0)
    return residuals / (np.linalg.norm(residuals, axis=0) + 1e-6)


def log_factor_of_prevalence(states: Ints, times: Floats | None) -> float:
    """For each step's infections to follow the prevalence, beside any season.

    It is the lesser of the factors against a season alone, and against their following the
    prevalence that average recoveries would have left. That knows as much of the season.
    """
    now, then = states[:-1], states[1:]
    gaps = np.ones(len(now)) if times is None else np.diff(times[: len(states)])
    caught = infections(states)
    at_risk, seen = caught | escapes(states), caught.sum(axis=1)
    if not seen.any():
        return 0.0
    recovery = np.sum((now == 1) & (then == 0)) / max(np.sum((now == 1) & (then >= 0)), 1)
    # How far a state has stopped depending on the one before it, as a share.
    forgotten = 1 - max(1 - recovery - seen.sum() / at_risk.sum(), 0.05) ** (gaps / np.median(gaps))
    expected = forgotten * (at_risk @ (caught.sum(axis=0) / np.maximum(at_risk.sum(axis=0), 1)))
    expected *= seen.sum() / expected.sum()

    def weigh(share: float, prevalence: Floats, start: Shape | None) -> tuple[float, Shape]:
        hazards = 1 - share + share * prevalence * expected.sum() / (prevalence @ expected + 1e-9)
        season = fit_season(Infections(seen, (1 - share) * expected, (1 - share) / hazards), start)
        return seen @ np.log(hazards) + np.logaddexp(0, season.log_evidence), season.shape

    prevalence = (now == 1).sum(axis=1) / np.maximum((now >= 0).sum(axis=1), 1)
    fits = [weigh(0, prevalence, None)]
    for share in _SHARES:
        fits.append(weigh(share, prevalence, fits[-1][1]))
    alone, *heights = (height for height, _ in fits)
    best = int(np.argmax(heights))
    catching = seen / np.maximum(at_risk.sum(axis=1), 1)
    recovering = np.minimum(recovery * forgotten / forgotten.mean(), 1)
    steady = _with_average_recoveries(prevalence[0], catching, recovering)
    over_season = np.logaddexp.reduce(heights) - np.log(len(heights)) - alone
    return float(
        min(over_season, heights[best] - weigh(_SHARES[best], steady, fits[1 + best][1])[0])
    )


def _with_average_recoveries(first: float, catching: Floats, recovering: Floats) -> Floats:
    """The prevalence before each step, from the shares that catch it and that recover."""
    shares = [float(first)]
    for caught, recovered in zip(catching[:-1].tolist(), recovering[:-1].tolist(), strict=True):
        shares.append(shares[-1] * (1 - recovered) + (1 - shares[-1]) * caught)
    return np.array(shares)
