"""Whole numbers from the moments that the filter gives."""

from typing import Any

import numpy as np

from sisnet.runtime.arrays import Floats, Ints


def draw_counts(
    means: Floats, variances: Floats, most: Any, repeats: int, rng: np.random.Generator
) -> Ints:
    """Whole numbers from 0 to `most` with these moments, `repeats` of each along a new last axis.

    They are beta-binomial where that is wide enough, and else binomial with fewer trials.
    """
    shape = (*means.shape, repeats)
    means = np.clip(means[..., None], 1e-12, most * (1 - 1e-15))
    variances, shares = np.maximum(variances, 0)[..., None], means / most
    spreads = variances / (means * (1 - shares))
    totals = np.maximum((most - 1) / np.maximum(spreads - 1, 1e-9) - 1, 1e-3)
    chances = rng.beta(totals * shares, totals * (1 - shares), shape)
    trials = np.ceil(means / np.maximum(1 - variances / means, shares) - 1e-6).clip(1, most)
    is_wide = spreads > 1
    return rng.binomial(
        np.where(is_wide, most, trials).astype(np.int64),
        np.where(is_wide, chances, np.minimum(means / trials, 1)),
    )
