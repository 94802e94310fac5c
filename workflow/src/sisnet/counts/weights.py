"""Weights kept as logarithms."""

import numpy as np

from sisnet.runtime.arrays import Floats, Ints


def log_sum_exp(values: Floats) -> Floats:
    """log Σ exp along the last axis."""
    top = np.max(values, axis=-1, keepdims=True)
    top[~np.isfinite(top)] = 0.0
    with np.errstate(divide="ignore"):
        return np.log(np.sum(np.exp(values - top), axis=-1)) + top[..., 0]


def normalise(log_weights: Floats) -> Floats:
    """Weights that sum to 1, from their logarithms."""
    weights = np.exp(log_weights - np.max(log_weights))
    return weights / weights.sum()


def equally_likely(weights: Floats, count: int, rng: np.random.Generator) -> Ints:
    """Places drawn in proportion to weights that sum to 1, by systematic resampling."""
    targets = (np.arange(count) + rng.random()) / count
    return np.minimum(np.searchsorted(np.cumsum(weights), targets), len(weights) - 1)


def effective_size(weights: np.ndarray) -> float:
    """Kish's, of weights that sum to 1."""
    return float(1 / (weights @ weights))
