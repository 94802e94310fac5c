"""A simple undirected graph from whatever links a source lists, with notes on what was lost."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sisnet.networks.graph import Network, graph_from_links
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.errors import InputError


def simple_network(
    labels: Sequence[str],
    links: ArrayLike,
    *,
    directed: bool = False,
    weighted: bool = False,
    notes: Sequence[str] = (),
    min_weight: float | None = None,
    weights: ArrayLike | None = None,
) -> Network:
    """`links` are rows of two positions in `labels`. Their order does not affect the result.

    With `min_weight`, only pairs whose `weights` add up to that are linked; each is 1 unless given.
    """
    pairs = np.asarray(links, np.uint32).reshape(-1, 2)
    loops = np.count_nonzero(pairs[:, 0] == pairs[:, 1])
    if min_weight is not None and loops < len(pairs):
        sizes = np.ones(len(pairs)) if weights is None else np.asarray(weights, float)
        keys, cuts = _heavy_pairs(pairs, sizes, min_weight)
        notes, weighted = [*notes, *cuts], False
    else:
        keys = _pair_keys(pairs)
        keys.sort()
    ends = np.empty((len(keys), 2), np.uint32)
    ends[:, 0], ends[:, 1] = keys >> np.uint64(32), keys.astype(np.uint32)
    del keys
    graph = graph_from_links(len(labels), ends)
    repeats = len(pairs) - loops - len(graph.links) if min_weight is None else 0
    reductions = {
        "directions were ignored": directed,
        "weights were ignored": weighted,
        f"self-loops dropped: {loops}": loops,
        f"repeated or reversed edges merged: {repeats}": repeats,
    }
    return Network(graph, tuple(labels), (*notes, *filter(reductions.get, reductions)))


def _pair_keys(pairs: Ints) -> Ints:
    keys = np.minimum(pairs[:, 0], pairs[:, 1]).astype(np.uint64) << np.uint64(32)
    keys |= np.maximum(pairs[:, 0], pairs[:, 1])
    return keys


def _heavy_pairs(pairs: Ints, weights: Floats, least: float) -> tuple[Ints, list[str]]:
    """The keys of the pairs whose weights add up to `least`, and notes on the others."""
    is_link = pairs[:, 0] != pairs[:, 1]
    pairs, weights = pairs[is_link], weights[is_link]
    keys, pair = np.unique(_pair_keys(pairs), return_inverse=True)
    totals, notes = np.bincount(pair, weights), []
    one_way = np.bincount(pair, weights * (pairs[:, 0] < pairs[:, 1]))
    if np.allclose(2 * one_way, totals, atol=0):
        totals = one_way
        notes.append("every contact is listed in both directions, and was counted once")
    # The slack is for sums such as 0.7 + 0.1.
    is_kept = totals >= least * (1 - 1e-9)
    notes.append(
        f"pairs dropped for a total weight under {least:g}: {np.count_nonzero(~is_kept)} of "
        f"{len(keys)}; the totals run from {totals.min():g} to {totals.max():g}"
    )
    return keys[is_kept], notes


def matrix_network(
    matrix: Any, source: str, labels: Sequence[str] | None = None, min_weight: float | None = None
) -> Network:
    """The links of a dense or sparse adjacency matrix: its entries other than zero."""
    from scipy.sparse import coo_array

    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.shape[0]:
        shape = " by ".join(map(str, matrix.shape))
        raise InputError(f"{source}: an adjacency matrix must be square; this one is {shape}")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"{source}: an adjacency matrix must hold real numbers")
    entries = coo_array(matrix).astype(float)
    if not np.isfinite(entries.data).all():
        raise InputError(f"{source}: the matrix holds NaN or infinity; write 0 for no link")
    entries.eliminate_zeros()
    pattern = entries.tocsr().astype(bool)
    directed = bool((pattern != pattern.T).nnz)
    # A symmetric matrix holds each link twice, which is no repeat.
    is_lopsided = directed or (min_weight is not None and (entries != entries.T).nnz)
    kept = slice(None) if is_lopsided else entries.row <= entries.col
    return simple_network(
        labels or [*map(str, range(matrix.shape[0]))],
        np.column_stack([entries.row[kept], entries.col[kept]]),
        directed=directed,
        weighted=bool(np.any(entries.data != 1)),
        min_weight=min_weight,
        weights=entries.data[kept],
    )
