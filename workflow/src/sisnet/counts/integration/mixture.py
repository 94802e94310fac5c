"""A few Gaussians fitted to weighted draws, and steps that leave their mixture as it is."""

from typing import NamedTuple, Self

import numpy as np

from sisnet.counts.weights import equally_likely
from sisnet.runtime.arrays import Floats

_PARTS, _ROUNDS, _MOST_DRAWS = 4, 5, 1000
# A part with this share of the draws takes half of its covariance from that of all parts.
_FEW = 0.1
# The share of steps that are independent draws, which is how a chain gets from one mode to another.
_FRESH = 0.2


class Mixture(NamedTuple):
    shares: Floats
    centres: Floats
    roots: Floats  # the Cholesky factors of the covariances
    whitening: Floats

    @classmethod
    def fitted(cls, points: Floats, weights: Floats, rng: np.random.Generator) -> Self:
        """By a few rounds of expectation and maximisation."""
        points = points[equally_likely(weights, _MOST_DRAWS, rng)]
        whole = np.cov(points.T) + 1e-10 * np.eye(points.shape[1])
        even, centres = np.full(_PARTS, 1 / _PARTS), rng.choice(points, _PARTS, replace=False)
        mixture = cls._of(even, centres, np.tile(whole, (_PARTS, 1, 1)))
        for _ in range(_ROUNDS):
            logs = mixture.log_parts(points)
            owned = np.exp(logs - np.logaddexp.reduce(logs)) / len(points)
            shares = owned.sum(axis=1) + 1e-9
            centres = owned @ points / shares[:, None]
            apart = points - centres[:, None]
            scatter = (apart * owned[..., None]).mT @ apart
            covariances = (scatter + _FEW * scatter.sum(axis=0)) / (shares + _FEW)[:, None, None]
            mixture = cls._of(shares + 0.02, centres, covariances + 1e-3 * whole)
        return mixture

    @classmethod
    def _of(cls, shares: Floats, centres: Floats, covariances: Floats) -> Self:
        roots = np.linalg.cholesky(covariances)
        return cls(shares / shares.sum(), centres, roots, np.linalg.inv(roots).mT.copy())

    def log_parts(self, points: Floats) -> Floats:
        """By part and point, its share of the density, up to one constant."""
        scores = (points - self.centres[:, None]) @ self.whitening
        heights = np.log(self.shares) - np.log(np.einsum("kii->ki", self.roots)).sum(axis=1)
        return heights[:, None] - np.einsum("knd,knd->kn", scores, scores) / 2

    def step(
        self, points: Floats, log_parts: Floats, reach: float, rng: np.random.Generator
    ) -> tuple[Floats, np.ndarray]:
        """Those of Cotter et al. (2013), each round its point's part; and which are independent."""
        is_fresh = rng.random(len(points)) < _FRESH
        logs = np.where(is_fresh, np.log(self.shares)[:, None], log_parts)
        part = np.argmax(logs + rng.gumbel(size=logs.shape), axis=0)
        # Short steps stay on a thin ridge, and the longest forget where they came from.
        angles = np.minimum(reach * rng.lognormal(size=(len(points), 1)), np.pi / 2)
        angles[is_fresh] = np.pi / 2
        fresh = (rng.standard_normal(points.shape) @ self.roots.mT)[part, np.arange(len(points))]
        centres = self.centres[part]
        return centres + np.cos(angles) * (points - centres) + np.sin(angles) * fresh, is_fresh
