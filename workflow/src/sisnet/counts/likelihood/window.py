"""The states that a transition can visit, up to a bounded error.

A path from i to j that leaves a window round them makes an excursion from the nearer end, past the
edge and back, within the time t. For any s > 0 such paths have a probability of at most
(rate of leaving that end) · t · exp(s t) · E[exp(−s · duration)], and the expectation is a product
over the states passed. The window grows until this is under exp(−depth), whatever the rates.
"""

import math

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import helper


@helper
def window_edge(
    outward: Floats, inward: Floats, state: int, last: int, time: float, depth: float
) -> int:
    """The furthest state to keep on the way to `last`, given the rates towards it and back."""
    step = 1 if last > state else -1
    s = depth / time
    log_bound = math.log(1 + outward[state] * time) + depth
    # The product moves into `log_bound` before it can underflow.
    product, target = 1.0, math.exp(-depth - log_bound)
    inverse_pivot = 0.0
    while state != last:
        crossing = outward[state] * inverse_pivot
        state += step
        pivot = s + outward[state] + inward[state] * (1 - crossing)
        inverse_pivot = 1 / pivot
        product *= inward[state] * inverse_pivot * (crossing if crossing > 0 else 1.0)
        # Turning paths back at this state can only shorten the excursion.
        if product * pivot <= target * (pivot - outward[state]) or outward[state] == 0:
            break
        if product < 1e-200:
            log_bound += math.log(product)
            product, target = 1.0, math.exp(-depth - log_bound)
    return state
