"""The atlas's posterior where each count is the number infected, without error."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from sisnet.epidemics.series import CountSeries
from sisnet.inference.atlas.cells import DRAWS, CellPosterior, Cells
from sisnet.inference.atlas.prior import AtlasPrior, candidates
from sisnet.inference.atlas.quadrature import lay_cells
from sisnet.inference.atlas.sheets import Atlas
from sisnet.inference.distribution import Distribution
from sisnet.inference.posterior import RateDraws
from sisnet.runtime.arrays import Floats, Ints
from sisnet.surrogate.hidden.sis import LEAST_SURVIVAL
from sisnet.surrogate.hybrid import extinction_probabilities, score_transitions
from sisnet.surrogate.transitions import transitions_of

# γ is one value, or the ends of a range in which it is uniform.
Gamma = float | tuple[float, float]

_GAMMA_CELLS, _GAMMA_ROUNDS = 9, 6
# Cells that the Gaussian puts this far below the best, in logarithms, keep that value.
_NEGLIGIBLE = 8.0
_SAFE_COUNT = 30


class AtlasPosterior(CellPosterior):
    def most_likely(self) -> RateDraws:
        return self._rates(self.cells.take(self.best_row()))

    def predict(
        self, start: int, leads: Floats, rng: np.random.Generator, *, plug_in: bool = False
    ) -> list[Distribution]:
        rates = self.most_likely() if plug_in else self._rates(self.spread(DRAWS, rng)[1])
        return rates.predict(start, leads, rng)

    def _rates(self, cells: Cells) -> RateDraws:
        return RateDraws(self.profiles(cells), cells.gamma, self.population)


def atlas_posterior(
    series: Sequence[CountSeries], atlas: Atlas, prior: AtlasPrior, *, population: int, gamma: Gamma
) -> AtlasPosterior:
    """The posterior given independent outbreaks of one population."""
    options, data = candidates(atlas, prior, population), transitions_of(series)
    calibration = atlas.calibration_in(population)

    def cells_at(chosen: Ints, gammas: Floats, widths: Floats) -> tuple[Ints, Cells]:
        """The cells of each chosen candidate at its γ, with their places among the chosen."""
        scaled = data.in_infectious_periods(gammas[:, None])
        place, centre, size, likelihood = lay_cells(
            options.sheets, options.degrees, chosen, population, calibration, scaled
        ).T
        at = place.astype(np.int64)
        # Uniform in γ, a slice's mass is γ times its width in log γ.
        share = np.where(widths > 0, gammas * widths, 1.0)[at]
        mass = options.mass(chosen[at], centre - size / 2, centre + size / 2)[0] * share
        return at, Cells(chosen[at], centre, size, gammas[at], widths[at], np.log(mass), likelihood)

    count = len(options.degrees)
    if isinstance(gamma, tuple):
        cells = _slice_gamma(cells_at, count, gamma)
    else:
        cells = cells_at(np.arange(count), np.full(count, float(gamma)), np.zeros(count))[1]
    return _made_exact(AtlasPosterior(atlas, options, population, cells), series)


def _slice_gamma(
    cells_at: Callable[[Ints, Floats, Floats], tuple[Ints, Cells]],
    count: int,
    ends: tuple[float, float],
) -> Cells:
    """Slices even in log γ, narrowed for each candidate until several share its posterior.

    Each needs its own, since the counts tie γ closely to the class and the degree.
    """
    chosen, finished = np.arange(count), []
    low, high = (np.full(count, np.log(end)) for end in ends)
    for rounds_left in reversed(range(_GAMMA_ROUNDS)):
        width = (high - low) / _GAMMA_CELLS
        centres = low[:, None] + width[:, None] * (np.arange(_GAMMA_CELLS) + 0.5)
        at, cells = cells_at(
            np.repeat(chosen, _GAMMA_CELLS), np.exp(centres).ravel(), np.repeat(width, _GAMMA_CELLS)
        )
        peaks = np.full(centres.shape, -np.inf)
        np.maximum.at(peaks.ravel(), at, cells.log_posterior)
        heavy = peaks > peaks.max(axis=1, keepdims=True) - 5
        coarse = (heavy.sum(axis=1) < 4) & (rounds_left > 0)
        finished.append(cells.take(np.flatnonzero(~coarse[at // _GAMMA_CELLS])))
        if not coarse.any():
            break
        low = np.maximum(low, np.where(heavy, centres, np.inf).min(axis=1) - 1.5 * width)[coarse]
        high = np.minimum(high, np.where(heavy, centres, -np.inf).max(axis=1) + 1.5 * width)[coarse]
        chosen = chosen[coarse]
    return Cells._make(map(np.concatenate, zip(*finished, strict=True)))


def _made_exact(posterior: AtlasPosterior, series: Sequence[CountSeries]) -> AtlasPosterior:
    """Where it matters, use the likelihood that is exact at small counts, given survival.

    Outbreaks that die out early go unreported, so one that is still going tells less against
    rates at which many would have died.
    """
    cells = posterior.cells
    at_risk = [one for one in series if one.counts[0] < _SAFE_COUNT and one.counts[-1] > 0]
    extinctions = [CountSeries(one.times[[0, -1]], np.array([one.counts[0], 0])) for one in at_risk]
    matters = cells.log_posterior > cells.log_posterior.max() - _NEGLIGIBLE
    changes = np.zeros(len(matters))
    for gamma in np.unique(cells.gamma[matters]):
        rows = np.flatnonzero(matters & (cells.gamma == gamma))
        profiles = posterior.profiles(cells.take(rows))
        data = transitions_of(series).in_infectious_periods(gamma)
        exact = score_transitions(profiles, posterior.population, data)[0].sum(axis=1)
        if extinctions:
            data = transitions_of(extinctions).in_infectious_periods(gamma)
            survival = 1 - extinction_probabilities(profiles, posterior.population, data)
            exact -= np.log(np.maximum(survival, LEAST_SURVIVAL)).sum(axis=1)
        changes[rows] = exact - cells.log_likelihood[rows]
    # The rest move with the least favoured, so that none of them overtakes.
    changes[~matters] = changes[matters].min()
    return replace(posterior, cells=cells._replace(log_likelihood=cells.log_likelihood + changes))
