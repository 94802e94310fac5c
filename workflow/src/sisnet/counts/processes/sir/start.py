"""The state of an SIR outbreak at the start of a series, from the number then infected.

They may have been infected at random just then, or be what an unseen beginning has grown to. The
state has the mean and covariance of both, so that the counts decide. A late series has only grown.

The prior chances of a fresh, a grown and a late start are 0.4, 0.4 and 0.2. A row of the mean
outbreak's course is called a knot.
"""

import math

from sisnet.counts.processes import interface
from sisnet.counts.processes.interface import INFECTED, SUSCEPTIBLE, survival_weight
from sisnet.counts.processes.sir.depletion import DEGREE, EXCESS, KNOTS, LEFT, OPEN, THETA
from sisnet.counts.processes.sir.equations import LINKS, SIBLINGS, SPARED, Sir, contacts_at
from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import implements, inner_helper

# Carried along: the state before the first row, and the height and age of a peak before that.
FIRST, PEAK, PEAK_AGE, CARRIED = 6, 10, 11, 8
# A course has a state's columns, with the time in place of the new cases.
_TIME = 1
# This share of the prior is for any first count; the rest ends near the peak plus so many.
_ANY_COUNT, _USUAL_SEEDS = 0.1, 20.0
# Beyond this share a fresh start and a grown one are too unlike for one Gaussian, whose mean would
# be a state that no outbreak has. Only the grown one is kept.
MOST_FRESH = 0.25


@inner_helper
def fill_course(
    table: Floats, population: int, at_risk: float, ratio: float, course: Floats
) -> int:
    """The mean outbreak from a vanishing start to its end. Returns the knot of its peak."""
    infected, time, left, links = 0.0, 0.0, at_risk, 0.0
    share, top = at_risk / population, 0
    for knot in range(KNOTS):
        course[knot, INFECTED], course[knot, _TIME] = infected, time
        course[knot, SUSCEPTIBLE], course[knot, LINKS] = left, links
        if knot == KNOTS - 1 or (knot and infected == 0):
            course[knot, INFECTED] = 0.0
            break
        if top == knot - 1 and infected > course[top, INFECTED]:
            top = knot
        theta, after = table[knot + 1, THETA], at_risk * table[knot + 1, LEFT]
        to_immune = (1 - share + (1 - theta) / ratio) / theta
        later = after * table[knot + 1, DEGREE] * (1 - share * table[knot + 1, OPEN] - to_immune)
        if later > 0:
            half = (left - after) / (ratio * (links + later))
            infected = max((infected * (1 - half) + left - after) / (1 + half), 1e-9)
            time, left, links = time + 2 * half, after, later
        else:
            left -= (left - after) * links / (links - later + 1e-9)
            infected = links = 0.0
    return top


@implements(interface.begin, Sir)
def _begin(
    sir: Sir, infected: float, variance: float, lasted: float, mean: Floats, covariance: Floats
) -> float:
    course, top = sir.course, sir.top
    mean[:], covariance[:] = 0.0, 0.0
    # Four equally likely states: fresh or grown, a standard deviation below or above.
    for case in range(4):
        count = min(max(infected + (case % 2 * 2 - 1) * math.sqrt(variance), 0.0), sir.at_risk)
        has_grown = case > 1 or sir.is_late or infected > MOST_FRESH * sir.at_risk + _USUAL_SEEDS
        grown, time, left, links = _on_course(sir, top, count if has_grown else 0.0)
        near = contacts_at(sir, left, links, 1.0)
        seeds = min(count - grown, left)
        spared, recovered = 1 - seeds / (left + 1e-9), max(sir.at_risk - left - grown, 0.0)
        chance = near.to_susceptible * spared
        seeded = seeds * near.degree * chance
        siblings = near.pairs * chance**2 / (1 + near.excess * (chance + near.to_infected))
        total = links * spared + seeded
        siblings += (near.excess * chance - siblings) * seeded / (total + 1e-9)

        state = (grown + seeds, 0.0, left - seeds, total)
        for one in range(len(state)):
            apart = (state[one] - mean[one]) * case / (case + 1) / 4
            for other in range(len(state)):
                covariance[one, other] += apart * (state[other] - mean[other])
        for one in range(len(state)):
            mean[one] += (state[one] - mean[one]) / (case + 1)
        covariance[LINKS, LINKS] += total * max(1 + siblings - total / (count + 1e-9), 0.1) / 4
        # Each of the recovered left a random number of cases, so their own number is uncertain.
        scatter = recovered * (1 + recovered / max(course[top, INFECTED], 1.0) + (not sir.is_late))
        covariance[SUSCEPTIBLE, SUSCEPTIBLE] += scatter * left / sir.at_risk / 4
        mean[SIBLINGS] += siblings / 4
        mean[SPARED] += spared / 4
        mean[PEAK_AGE] += max(time - course[top, _TIME], 0.0) / 4
    mean[PEAK] = course[top, INFECTED] if sir.is_late else 0.0
    for one in range(len(covariance)):
        mean[FIRST + one] = mean[one]
    return _prior_weight(sir, infected, lasted)


@inner_helper
def _on_course(sir: Sir, top: int, infected: float) -> tuple[float, float, float, float]:
    """Where the course has this many infected, on the series' side of the peak; else the peak."""
    course, infected = sir.course, min(infected, sir.course[top, INFECTED])
    knot, side = (top, -1) if sir.is_late else (0, 1)
    while side * (course[knot + 1, INFECTED] - infected) < 0:
        knot += 1
    here, rise = course[knot, INFECTED], course[knot + 1, INFECTED] - course[knot, INFECTED]
    far = (infected - here) / rise if rise else 0.0
    time = course[knot, _TIME] + far * (course[knot + 1, _TIME] - course[knot, _TIME])
    if course[knot + 1, INFECTED] == 0 and here > 0:
        time += math.log(here / max(infected, 0.5 * min(here, 1.0)))
    left = course[knot, SUSCEPTIBLE] * (1 - far) + far * course[knot + 1, SUSCEPTIBLE]
    return infected, time, left, course[knot, LINKS] * (1 - far) + far * course[knot + 1, LINKS]


@inner_helper
def _prior_weight(sir: Sir, infected: float, lasted: float) -> float:
    """A first count is seldom more than the outbreak could have grown to by itself."""
    if sir.outside > 0:
        # A count of 0 is then possible too, and takes its mass from the others.
        return math.log(2.0 * sir.population) / math.log(6.0 * sir.population)
    usual = _USUAL_SEEDS + 1.5 * sir.course[sir.top, INFECTED]
    boost = math.log(2.0 * sir.population) / math.log(
        2 * usual / (1 + (usual / sir.population) ** 4) ** 0.25
    )
    weight = _ANY_COUNT + (1 - _ANY_COUNT) * boost / (1 + (infected / usual) ** 4)
    cases = sir.ratio / (1 + sir.ratio) * sir.table[0, EXCESS] * sir.at_risk / sir.population
    return weight * survival_weight(cases, 1.0, infected, 0.0 if sir.is_late else lasted)
