"""Drawing each node's history anew, given the others' and the tests. Nothing is approximated.

A history is a first state and the times at which it changes. After Rao and Teh (2013), the times
of the old one are padded with others at which it might have changed, and the new one is drawn on
all of these by forward filtering and backward sampling. The neighbours enter only at random
moments, each of which looks at one of them, so a node costs the same whatever its degree.
"""

import math

import numpy as np

from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import inner_helper, kernel
from sisnet.runtime.random_bits import next_uniform

# The cause of a change, where it is no node.
OUTSIDE, RECOVERY = -1, -2
NO_ROOM = -1
# Changes are offered at no less than this multiple of their rate.
_LEAST_PADDING = 2.0


@kernel
def redraw(
    tests: tuple[Ints, Floats, Ints, Floats],
    contacts: tuple[Ints, Ints, Ints],
    rates: tuple[float, float, float],
    outside: tuple[Floats, Floats],
    chances: Floats,
    nodes: Ints,
    moments: Floats,
    marks: Ints,
    seed: np.uint64,
) -> int:
    """One sweep over the nodes. Returns where the new changes end, or NO_ROOM.

    - `tests`: each node's first, their times and results, and how often to offer the change that
      a result shows: infections if above 0, recoveries if below.
    - `rates`: τ, γ, and the typical rate of infection by neighbours.
    - `outside`: each node's highest rate from outside, and the share of it in each period.
    - `chances`: of a negative, a positive and no result, in each state; then of each first state.
    - `nodes`: rows for each node's first state, its first and last changes, and scratch.
    - `moments`, `marks`: the changes' times and causes, in their first rows. The new ones follow
      the old. The other rows are scratch.
    """
    test_starts, test_times, results, urges = tests
    members, firsts, lasts = contacts
    tau, gamma, inside = rates
    highest, season = outside
    periods_per_gap = len(season) / test_times[len(test_times) - 1]
    first_states, starts, stops, latest_caused = nodes[0], nodes[1], nodes[2], nodes[3]
    times, offer_times, offer_chances, duties = moments[0], moments[1], moments[2], moments[3]
    causes, offer_causes, earlier_caused = marks[0], marks[1], marks[2]
    room, filled = len(times), stops[len(stops) - 1]

    # The infections that a node caused are chained, as it must be infected at each of them.
    for node in range(len(starts)):
        latest_caused[node] = -1
        for change in range(starts[node], stops[node]):
            cause = causes[change]
            if 0 <= cause < node:
                earlier_caused[change], latest_caused[cause] = latest_caused[cause], change

    for node in range(len(starts)):
        duty_count = _gather(latest_caused[node], earlier_caused, times, duties)
        size = lasts[node] - firsts[node]
        old, change, test = first_states[node], starts[node], test_starts[node]
        duty = offers = np.int64(0)
        well, ill, now = chances[0, 3], chances[1, 3], 0.0
        seed, uniform = next_uniform(seed)
        wait = -math.log(uniform)
        while test < test_starts[node + 1]:
            if offers == room:
                return NO_ROOM
            up = _LEAST_PADDING
            if urges[test] > 0:
                period = min(int((test_times[test] - 0.5) * periods_per_gap), len(season) - 1)
                up = max(up, urges[test] / (inside + highest[node] * season[max(period, 0)]))
            down = max(_LEAST_PADDING, -urges[test] / gamma)
            # What cannot alter the filter is not drawn.
            padding = up - 1 + old if well > 0 else 0.0
            to_outside = highest[node] * padding
            to_infect = to_outside + tau * size * padding
            to_recover = to_infect + (gamma * (down - old) if ill > 0 else 0.0)
            total = to_recover + (tau * size if ill > 0 and old == 0 else 0.0)

            changes_at = times[change] if change < stops[node] else math.inf
            duty_at = duties[duty] if duty < duty_count else math.inf
            fixed = min(test_times[test], changes_at, duty_at)
            if wait < total * (fixed - now):
                now += wait / total
                seed, uniform = next_uniform(seed)
                wait = -math.log(uniform)
                seed, uniform = next_uniform(seed)
                uniform *= total
                if uniform < to_outside:
                    period = min(int(now * periods_per_gap), len(season) - 1)
                    if uniform >= to_outside * season[period]:
                        continue
                    cause = OUTSIDE
                elif to_infect <= uniform < to_recover:
                    cause = RECOVERY
                else:
                    seed, pick = next_uniform(seed)
                    cause = members[firsts[node] + int(pick * size)]
                    if cause == node:
                        continue
                    passed = _passed(times, starts[cause], stops[cause], now)
                    is_ill = (first_states[cause] + passed) & 1
                    if uniform >= to_recover:
                        # Had the node been infected now, this neighbour would have caught it.
                        ill *= is_ill
                        continue
                    if not is_ill:
                        continue
            else:
                wait -= total * (fixed - now)
                now = fixed
                if fixed == changes_at:
                    cause, old, change = causes[change], 1 - old, change + 1
                elif fixed == duty_at:
                    well, ill, duty = 0.0, 1.0, duty + 1
                    continue
                else:
                    well *= chances[0, results[test]]
                    ill *= chances[1, results[test]]
                    well, ill, test = well / (well + ill), ill / (well + ill), test + 1
                    continue

            if cause == RECOVERY:
                moved = ill / down
                well, ill = well + moved, ill - moved
                offer_chances[offers] = moved / well
            else:
                moved = well / up
                well, ill = well - moved, ill + moved
                offer_chances[offers] = moved / ill
            offer_times[offers], offer_causes[offers] = now, cause
            offers += 1

        seed, uniform = next_uniform(seed)
        state, kept = int(uniform < ill), offers
        for offer in range(offers - 1, -1, -1):
            if state != (offer_causes[offer] == RECOVERY):
                seed, uniform = next_uniform(seed)
                if uniform < offer_chances[offer]:
                    state, kept = 1 - state, kept - 1
                    offer_times[kept], offer_causes[kept] = offer_times[offer], offer_causes[offer]
        if filled + offers - kept > room:
            return NO_ROOM
        first_states[node], starts[node] = state, filled
        for offer in range(kept, offers):
            cause = offer_causes[offer]
            times[filled], causes[filled] = offer_times[offer], cause
            if cause > node:
                earlier_caused[filled], latest_caused[cause] = latest_caused[cause], filled
            filled += 1
        stops[node] = filled
    return filled


@inner_helper
def _passed(times: Floats, start: int, stop: int, now: float) -> int:
    """How many of these ascending times lie before now."""
    low = start
    while low < stop:
        middle = (low + stop) >> 1
        if times[middle] < now:
            low = middle + 1
        else:
            stop = middle
    return low - start


@inner_helper
def _gather(latest: int, earlier: Ints, times: Floats, found: Floats) -> int:
    """A chain's times in order, by Shell's sort: numba's own takes seconds to compile."""
    count = 0
    while latest >= 0:
        found[count], latest, count = times[latest], earlier[latest], count + 1
    stride = count
    while stride > 1:
        stride = (stride + 1) // 3
        for place in range(stride, count):
            time, slot = found[place], place
            while slot >= stride and found[slot - stride] > time:
                found[slot] = found[slot - stride]
                slot -= stride
            found[slot] = time
    return count
