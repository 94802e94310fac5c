"""The master equation of the birth-and-death process (Di Lauro et al. 2020, equation 1)."""

from typing import NamedTuple

import numpy as np

from sisnet.counts.likelihood.uniformisation import propagate, top_rate
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import helper, kernel

# Time advances in strides of this many expected jumps, each on a window round the distribution.
_JUMPS = 400.0
# The first stride's window reaches this far; later ones as far as the last one spread, and more.
_FIRST_MARGIN, _SPARE = 150, 16


class _Tolerance(NamedTuple):
    negligible: float  # a mass that is no part of the distribution
    depth: float  # the jumps that are left out have the chance exp(−depth)
    leak: float  # the most mass that may leave a stride's window, or seem to by rounding


@kernel
def solve_master(births: Floats, deaths: Floats, start: int, times: Floats) -> Floats:
    """The probability of each k (columns) at each time (rows), from `start` infected at time 0."""
    return _solve(births, deaths, start, times, _Tolerance(1e-13, 27.0, 1e-10))


@kernel
def solve_master_quickly(births: Floats, deaths: Floats, start: int, times: Floats) -> Floats:
    """In single precision, and so to 1e-4, which is far under the error of a mixture of draws."""
    single = births.astype(np.float32), deaths.astype(np.float32)
    return _solve(*single, start, times, _Tolerance(1e-7, 14.0, 3e-5))


@helper
def _solve(
    births: Floats, deaths: Floats, start: int, times: Floats, tolerance: _Tolerance
) -> Floats:
    solution = np.zeros((len(times), len(births)))
    current = np.zeros(len(births))
    current[start] = 1.0
    now, margins = 0.0, np.full(2, _FIRST_MARGIN)
    for row in range(len(times)):
        while now < times[row]:
            stride, change = _advance(births, deaths, current, times[row] - now, margins, tolerance)
            left = times[row] - now - stride
            # Once the distribution has settled, the time that is left cannot move it.
            now = times[row] if change * left <= 1e-10 * stride else now + stride
        for state in range(len(births)):
            solution[row, state] = current[state]
    return solution


@helper
def _advance(
    births: Floats,
    deaths: Floats,
    current: Floats,
    most: float,
    margins: Ints,
    tolerance: _Tolerance,
) -> tuple[float, float]:
    """One stride, in place, with `margins` below and above. Returns its length and its change."""
    last = len(current) - 1
    bottom, top = _support(current, tolerance.negligible)
    while True:
        low, high = max(0, bottom - margins[0]), min(last, top + margins[1])
        stride = min(most, _JUMPS / top_rate(births, deaths, low, high))
        after = propagate(births, deaths, low, current[low : high + 1], stride, tolerance.depth)
        kept = lost = 0.0
        for state in range(low, high + 1):
            kept += after[state - low]
            lost += current[state] - after[state - low]
        if not lost > tolerance.leak or high - low == last:
            break
        margins[0], margins[1] = 2 * margins[0] + _SPARE, 2 * margins[1] + _SPARE
    change = 0.0
    for state in range(last + 1):
        updated = after[state - low] / kept if low <= state <= high else 0.0
        change += abs(updated - current[state])
        current[state] = updated
    new_bottom, new_top = _support(current, tolerance.negligible)
    # A stride cut short by a time that was asked for says little of a whole one.
    if stride < most:
        margins[0] = max(bottom - new_bottom, 0) + _SPARE
        margins[1] = max(new_top - top, 0) + _SPARE
    return stride, change


@helper
def _support(masses: Floats, negligible: float) -> tuple[int, int]:
    bottom, top = 0, len(masses) - 1
    while bottom < top and masses[bottom] < negligible:
        bottom += 1
    while bottom < top and masses[top] < negligible:
        top -= 1
    return bottom, top
