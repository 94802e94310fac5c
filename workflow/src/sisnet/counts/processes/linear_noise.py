"""The mean and covariance of a state of any size: a step of the linear noise, and an update.

Matrices come as tuples of rows. Their size and their zeros are then known when the code is
compiled, so that it is as fast as if it were written out for each process.
"""

import math
from typing import Any

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import finite_helper, inner_helper, stack_matrix

# A piece of a step lasts at most this many relaxation times. Longer steps double it.
_PIECE, _MOST_DOUBLINGS = 0.65, 60


@finite_helper
def linear_step(
    drift: Any, slopes: Any, noise: Any, pace: float, time: float, mean: Floats, covariance: Floats
) -> None:
    """Solve m′ = drift + J (m − m(0)) and V′ = J V + V Jᵀ + G in place, for constant J and G.

    J is `slopes`, whose eigenvalues are at most about `pace`, and G is `noise`. The exponential of
    J is a Taylor series, and the integrals are Simpson's, so V stays positive at any step.
    """
    size, doublings = len(drift), 0
    while time * pace > _PIECE and doublings < _MOST_DOUBLINGS:
        time, doublings = time / 2, doublings + 1
    # The solution's operator over half a piece and a whole one, its noise, and the mean's shift.
    half, whole, spread = stack_matrix(slopes), stack_matrix(slopes), stack_matrix(slopes)
    shift, before, spare = stack_matrix(slopes), stack_matrix(slopes), stack_matrix(slopes)
    _blend(size, whole, 0.0, time / 2, slopes, 0.0)
    _blend(size, half, 0.0, 1 / 4, whole, 1.0)
    for order in range(3, 0, -1):
        _multiply(size, whole, half, spare)
        _blend(size, half, 0.0, 1 / order, spare, 1.0)
    _multiply(size, half, half, whole)
    _blend(size, spread, 0.0, time / 6, noise, 0.0)
    for weight in (4.0, 1.0):
        _transform(size, half, spread, spare)
        _blend(size, spread, 1.0, weight * time / 6, noise, 0.0)
    _blend(size, shift, 0.0, time / 6, whole, time / 6)
    _blend(size, shift, 1.0, 4 * time / 6, half, 0.0)
    for _ in range(doublings):
        _blend(size, before, 0.0, 1.0, spread, 0.0)
        _transform(size, whole, before, spare)
        _blend(size, spread, 1.0, 1.0, before, 0.0)
        _multiply(size, whole, shift, spare)
        _blend(size, shift, 1.0, 1.0, spare, 0.0)
        _multiply(size, whole, whole, spare)
        _blend(size, whole, 0.0, 1.0, spare, 0.0)
    _transform(size, whole, covariance, spare)
    _blend(size, covariance, 1.0, 1.0, spread, 0.0)
    for cell in range(size * size):
        mean[cell // size] += shift[cell // size, cell % size] * drift[cell % size]


@inner_helper
def add_jumps(noise: Floats, rate: float, places: Any, sizes: Any) -> None:
    """Events at this rate, each of which changes the numbers at `places` by these `sizes`."""
    for one in range(len(places)):
        for other in range(len(places)):
            noise[places[one], places[other]] += rate * sizes[one] * sizes[other]


@inner_helper
def condition(mean: Floats, covariance: Floats, seen: int, update: Any, counted: int) -> None:
    """Kalman's update, on what was learnt of the number `seen`; see `evidence`.

    Its factor is for the first `counted` numbers, which are counts, and vary more the larger they
    are.
    """
    pull, precision, factor = update
    size = len(covariance)
    # Every row needs the old one of `seen`, which therefore comes last.
    for turn in range(seen + 1, seen + 1 + size):
        one = turn if turn < size else turn - size
        shared = covariance[seen, one]
        mean[one] += pull * shared
        for other in range(size):
            explained = precision * shared * covariance[seen, other]
            covariance[one, other] = factor * (covariance[one, other] - explained)
    for one in range(counted, size):
        scale = 1 / math.sqrt(factor)
        for other in range(size):
            covariance[one, other] *= scale
            covariance[other, one] *= scale


@inner_helper
def limit(mean: Floats, covariance: Floats, one: int, most: float) -> None:
    """Give a number no mean or variance that one from 0 to `most` cannot have."""
    mean[one] = min(max(mean[one], 0.0), most)
    variance, widest = covariance[one, one], mean[one] * (most - mean[one])
    if not 0 < variance <= widest:
        scale = math.sqrt(widest / variance) if variance > 0 else 0.0
        for other in range(len(covariance)):
            covariance[one, other] *= scale
            covariance[other, one] *= scale


@finite_helper
def _blend(size: int, matrix: Floats, kept: float, weight: float, other: Any, unit: float) -> None:
    """M ← kept · M + weight · other + unit · I."""
    for row in range(size):
        for column in range(size):
            own = kept * matrix[row, column] if kept else 0.0
            matrix[row, column] = own + weight * other[row][column] + unit * (row == column)


@finite_helper
def _multiply(size: int, left: Floats, right: Floats, product: Floats) -> None:
    for row in range(size):
        for column in range(size):
            product[row, column] = 0.0
            for inner in range(size):
                product[row, column] += left[row, inner] * right[inner, column]


@finite_helper
def _transform(size: int, matrix: Floats, covariance: Floats, spare: Floats) -> None:
    """V ← M V Mᵀ."""
    _multiply(size, matrix, covariance, spare)
    _multiply(size, spare, matrix.T, covariance)
