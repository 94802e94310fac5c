"""What the chains on filtered states share: the filter, the rates and the nodes' own factors.

Drawing the true states would trap the sampler, as they adapt to the links that it has.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from sisnet.epidemics.states import MISSING
from sisnet.reconstruction.exact.dynamics import REPORTED, Rates
from sisnet.reconstruction.exact.exposures import Exposures, by_node
from sisnet.reconstruction.exact.filtering import Beliefs, Model, filter_forwards
from sisnet.reconstruction.exact.link_prior import Links
from sisnet.reconstruction.exact.node_effects import (
    SPREAD_NAMES,
    SPREAD_STEP,
    NodeLikelihoods,
    own_chances,
    sum_changes,
)
from sisnet.reconstruction.exact.quadratic import Quadratic
from sisnet.reconstruction.exact.slack import LEAST_SLACK, loosen
from sisnet.reconstruction.season import Infections, Shape, fit_season
from sisnet.runtime.arrays import Bools, Floats, Ints

_SEGMENT = 50
# Single precision cannot tell smaller chances from zero.
_LOWEST = np.array(Rates(*[1e-5] * len(Rates._fields)))
_HIGHEST = np.array(Rates(0.999, 0.9, 1 - 1e-5, 0.4, 0.6, 0.99, 0.99, 0.9, 0.999))
ERRORS = np.array([name.startswith("false") for name in Rates._fields])
TRACKING = np.array([name == "tracking" for name in Rates._fields])
_OF_RESTARTS = np.array([name.startswith("restart") for name in Rates._fields])
# Fewer steps than this are too few to show the curvature, which then comes from single moves.
_MANY_STEPS = 300
# A draw this far below the top, in log likelihood, shows that the quadratic does not hold there.
_STRAYED = 20.0
_NEAR_THE_TOP = 15.0
_SEASON_NUDGE = 0.01


class FilteredStates(ABC):
    """A Markov chain's state: the links, the rates and each node's factors on three of them.

    `gaps` are the times between snapshots, in typical gaps; steps have none. Rates in `held` stay
    at 0.
    """

    def __init__(self, states: Ints, links: Links, rates: Rates, gaps: Floats | None) -> None:
        self.links, self.steps, population = links, *states.shape
        self.held: Bools = np.zeros(len(rates), np.bool_)
        self.has_missing = bool((states == MISSING).any())
        self.spreads = np.zeros(len(SPREAD_NAMES))
        self.log_factors = np.zeros((len(SPREAD_NAMES), population))
        self._lowest = _LOWEST.copy()
        self._rates = np.clip(rates, _LOWEST, _HIGHEST)
        self._recorded = _in_segments(states[1:], MISSING)
        self._usual_share = float((np.sum(states == 1) + 1) / (np.sum(states >= 0) + 2))
        shape = self._recorded.shape
        self.has_season, self._season = False, np.ones(self.steps - 1)
        self._season_shape: Shape | None = None
        self._gaps = np.empty((0, 0), np.float32)
        if gaps is not None:
            self._gaps = _in_segments(gaps[:, None].astype(np.float32), 1)[0]
        self._beliefs = Beliefs(
            np.zeros((population, _SEGMENT + 1, shape[2]), np.float32),
            np.empty(shape, np.float32),
            np.empty((0, 0, 0) if gaps is None else shape, np.float32),
            np.empty(shape, np.float32),
            np.empty(shape[1:], np.float32),
            np.empty(shape[1:], np.float32),
            np.empty(shape[1:]),
        )
        first = states[:-1:_SEGMENT].T
        self._beliefs.infected[:, 0] = np.where(first == MISSING, self._usual_share, first)
        self._spare = np.empty(shape, np.float32)
        self._origin = self._rates
        self._draw_step: Callable[[np.random.Generator], Floats | float] = lambda rng: 0.0
        self._filter(self._rates)

    @property
    def rates(self) -> Rates:
        return Rates(*self._rates)

    def evidence(self) -> Floats:
        """Roughly, each unlinked pair's log likelihood ratio of a link to none."""
        return self._exposures().screen() + self._slack.evidence()

    @abstractmethod
    def sweep(self, pairs: Ints, evenness: float, uniforms: Floats) -> Floats:
        """A Gibbs step on each pair in turn; returns the chances with which they were linked."""

    @abstractmethod
    def _look_back(self) -> None:
        """Turn the filter's beliefs into what `evidence` and `sweep` read."""

    @abstractmethod
    def _exposures(self) -> Exposures:
        """As of the last `refresh`, and the sweeps since."""

    def refresh(self) -> float:
        """Bring the beliefs up to date, and return the log likelihood."""
        # Each segment starts where the last one ended.
        self._beliefs.infected[:, 0, 1:] = self._beliefs.infected[:, -1, :-1]
        log_likelihood = self._filter(self._rates).sum()
        self._look_back()
        beta, spontaneous, _ = self._model(self._rates).own
        self._slack = loosen(
            self.links,
            self._exposures(),
            spontaneous / beta,
            self._beliefs.levels.ravel(),
            self.log_factors[:2],
            self.spreads[:2],
        )
        return float(log_likelihood)

    def redraw_factors(self, rng: np.random.Generator) -> None:
        """Draw each spread and the nodes' factors in turn."""
        for rate in range(len(SPREAD_NAMES)):
            spread, log_factors = self._node_likelihoods(rate).draw(rng)
            # The shared rate is the typical node's, and follows the factors' mean.
            shift = log_factors.mean() + spread * rng.standard_normal() / len(log_factors) ** 0.5
            shifted = own_chances(self._rates[rate], np.array(shift))
            if self._lowest[rate] <= shifted <= _HIGHEST[rate]:
                self._rates[rate], log_factors = shifted, log_factors - shift
            self.spreads[rate], self.log_factors[rate] = spread, log_factors
        if self.has_season:
            self.redraw_season(rng)

    def redraw_season(self, rng: np.random.Generator) -> None:
        """Its factors keep a mean of 1, so the shared rate is the mean over time."""
        fitted = fit_season(self.infections_by_step(), self._season_shape)
        season, self._season_shape = fitted.draw(rng), fitted.shape
        self._season = season / season.mean()
        shifted = own_chances(self._rates[1], np.log(season.mean()))
        self._rates[1] = np.clip(shifted, self._lowest[1], _HIGHEST[1])

    def fit_rates(self, rng: np.random.Generator) -> None:
        """Redraw the rates until they are near the top."""
        for _ in range(6):
            # Without links β has no top, and at a wild value no link could be found.
            if self.redraw_rates(rng, with_beta=self.links.total[0] > 0) < _NEAR_THE_TOP:
                return

    def strengthen(self, factor: float) -> None:
        """Multiply every link's hazard."""
        self._rates[0] = min(own_chances(self._rates[0], np.log(factor)), _HIGHEST[0])

    def forbid_faint_links(self) -> None:
        """Links too weak to be seen cost nothing, so their number would drift without bound."""
        self._lowest[0] = min(0.5 / self.steps**0.5, 0.02)
        self._rates[0] = max(self._rates[0], self._lowest[0])

    def checkpoint(self) -> Callable[[], None]:
        """A function that puts the links and the rates back as they are now."""
        kept, rates = [(array, array.copy()) for array in self.links], self._rates.copy()

        def undo() -> None:
            for array, copy in kept:
                array[...] = copy
            self._rates = rates

        return undo

    def free_tracking(self) -> None:
        self.held &= ~TRACKING
        # A step can only multiply a rate, so it would be slow to leave 0.
        self._rates[TRACKING] = 0.5

    def update(self, rng: np.random.Generator) -> dict[str, float]:
        """The parameters to report, with the rates drawn afresh about their last top."""
        rates = Rates(*self._origin + self._draw_step(rng))
        errors = [
            name for name, free in zip(Rates._fields, ERRORS & ~self.held, strict=True) if free
        ]
        reported = {name: getattr(rates, name) for name in (*REPORTED, *errors)}
        spreads = self.spreads * SPREAD_STEP ** rng.uniform(-0.5, 0.5, len(self.spreads))
        # Links drawn with slack leave the nodes' levels that far apart, even where they are alike.
        spreads[0] = np.sqrt(max(spreads[0] ** 2 - LEAST_SLACK**2, 0))
        if self.has_season:
            reported["season_spread"] = np.log(self._season).std()
        return reported | dict(zip(SPREAD_NAMES, spreads, strict=True))

    def redraw_rates(self, rng: np.random.Generator, with_beta: bool = True) -> float:
        """A step of Fisher scoring, and a draw about its end; returns what the step promised."""
        self._rates[self.held] = _LOWEST[self.held]
        free = np.append(with_beta, ~self.held[1:])
        now, quadratic = self._scores(free)
        reach = np.minimum(self._rates, 1 - self._rates) * free
        low = np.maximum(-np.where(self._rates < 0.5, 0.9, 3) * reach, self._lowest - self._rates)
        high = np.minimum(np.where(self._rates < 0.5, 3, 0.9) * reach, _HIGHEST - self._rates)
        for trust in (1, 0.3, 0.1, 0.03):
            top = quadratic.top(trust * low, trust * high)
            step = quadratic.draw(top, trust * low, trust * high, rng)
            gain = self._filter(self._rates + step).sum() - now
            if gain > min(quadratic.height(step), 0) - _STRAYED / 4:
                self._draw_step = partial(quadratic.draw, top, trust * low, trust * high)
                self._origin, self._rates = self._rates, self._rates + step
                return quadratic.height(top)
        return 0.0

    def gains_from_freeing(self, *groups: Bools) -> list[float]:
        """Score tests: the log likelihood that each group of rates promises to add by leaving 0."""
        _, quadratic = self._scores(np.ones(len(self._rates), np.bool_))
        low, high = _LOWEST - self._rates, _HIGHEST - self._rates
        height = quadratic.height(quadratic.top(low, high))
        return [
            height - quadratic.height(quadratic.top(low, np.where(g, low, high))) for g in groups
        ]

    def log_odds_that_nodes_differ(self) -> float:
        """The largest over the three rates."""
        rates = range(len(SPREAD_NAMES))
        return max(self._node_likelihoods(rate).log_odds_of_differing() for rate in rates)

    def infections_by_step(self) -> Infections:
        """From the effect of nudging the season. The moves that gain stand for infections."""
        now, self._season = self._season, self._season * (1 + _SEASON_NUDGE)
        self._filter(self._rates, self._spare)
        self._season = now
        self._filter(self._rates)
        # In place, as each array is as large as the record.
        slopes = self._spare
        slopes /= self._beliefs.fits
        slopes -= 1
        slopes *= (1 - self._beliefs.restarted) / _SEASON_NUDGE
        sums = [slopes.sum(axis=0, dtype=float)]
        sums.append(np.maximum(slopes, 0, out=slopes).sum(axis=0, dtype=float))
        sums.append(np.square(slopes, out=slopes).sum(axis=0, dtype=float))
        net, gained, squares = (one.T.ravel()[: len(now)] for one in sums)
        # A step without infections has the usual share.
        usual = (squares.sum() + 1e-9) / (gained.sum() + 1e-6)
        share = np.minimum((squares + 0.1 * usual) / (gained + 0.1), 0.999)
        at_one = share / (share + now * (1 - share))
        return Infections(gained / share, (gained - net) / now, at_one)

    def _node_likelihoods(self, rate: int) -> NodeLikelihoods:
        nudged = self._rates.copy()
        nudged[rate] += self._nudges()[rate]
        self._filter(nudged, self._spare)
        self._filter(self._rates)
        sums, ordinary = np.empty((4, len(self._spare))), 1 - self._beliefs.restarted.ravel()
        sum_changes(by_node(self._beliefs.fits), by_node(self._spare), ordinary, sums)
        return NodeLikelihoods(rate, sums, self._rates[rate], nudged[rate], self.log_factors[rate])

    def _nudges(self) -> Floats:
        nudges = np.maximum(0.003 * np.minimum(self._rates, 1 - self._rates), 2e-5)
        return np.where(self._rates > 0.5, -nudges, nudges)

    def _scores(self, free: Bools) -> tuple[float, Quadratic]:
        """The log likelihood, with its slope, and its curvature from the steps' own slopes."""
        now, nudges, few = self._filter(self._rates), self._nudges(), self.steps < _MANY_STEPS
        ordinary = 1 - self._beliefs.restarted
        slopes = np.zeros((len(free), len(now)))
        of_moves = np.zeros((len(free), self._spare.size * few))
        for rate in np.flatnonzero(free):
            nudged = self._filter(self._rates + np.diag(nudges)[rate], self._spare)
            # Differences of likelihoods, unlike those of logarithms, have no bias at the truth.
            slopes[rate] = np.expm1(nudged - now) / nudges[rate]
            if few and not _OF_RESTARTS[rate]:
                changes = (self._spare / self._beliefs.fits - 1) * ordinary
                of_moves[rate] = changes.ravel() / nudges[rate]
        curvature = np.cov(slopes) * len(now)
        if few:
            curvature = of_moves @ of_moves.T + np.diag(np.sum(slopes**2, axis=1) * _OF_RESTARTS)
        return now.sum(), Quadratic(slopes.sum(axis=1), curvature + np.eye(len(free)))

    def _model(self, rates: Floats) -> Model:
        own = own_chances(rates[: len(SPREAD_NAMES), None], self.log_factors)
        return Model(
            np.concatenate([[0], np.cumsum(self.links.degrees)]),
            np.flatnonzero(self.links.linked) % len(self.links.linked),
            (-np.log1p(-own) if len(self._gaps) else own).astype(np.float32),
            rates.astype(np.float32),
            _in_segments(self._season[:, None].astype(np.float32), 1)[0],
        )

    def _filter(self, rates: Floats, fits: Floats | None = None) -> Floats:
        """Each step's log likelihood."""
        beliefs = self._beliefs if fits is None else self._beliefs._replace(fits=fits)
        filter_forwards(self._model(rates), self._recorded, self._gaps, self._usual_share, beliefs)
        return beliefs.log_likelihoods.flatten()


def _in_segments(moves: np.ndarray, filler: int) -> np.ndarray:
    """Steps by nodes, as nodes by steps of a segment by segments."""
    padded = np.full((-(-len(moves) // _SEGMENT) * _SEGMENT, moves.shape[1]), filler, moves.dtype)
    padded[: len(moves)] = moves
    return np.ascontiguousarray(padded.reshape(-1, _SEGMENT, moves.shape[1]).T)
