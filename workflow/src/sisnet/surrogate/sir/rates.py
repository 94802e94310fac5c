"""The state of an SIR outbreak on a network, and the rates and sizes of its jumps.

The means are the edge-based model's (Miller, Slim and Volz 2012). Time is in units of 1/γ.
"""

import math
from typing import NamedTuple

from sisnet.runtime.arrays import Floats
from sisnet.runtime.compiled import inner_helper
from sisnet.surrogate.sir.depletion import read_table

# The state is the infected, the new cases, the susceptibles and the S–I links, X.
LINKS, STATE_SIZE = 3, 4
# Carried along: the further S–I links of the infected end of one; the share that nothing but a link
# has infected; the state before the first row; and the height and age of a peak before that.
SIBLINGS, SPARED, FIRST_INFECTED, FIRST_SUSCEPTIBLE, FIRST_LINKS, PEAK, PEAK_AGE = range(4, 11)
CARRIED = 7
# The relative error of the infection rate, which outweighs chance in a large population.
DISCREPANCY = 0.03
TINY = 1e-9


class Sir(NamedTuple):
    table: Floats  # of `depletion`
    population: int
    at_risk: float  # those who were not immune before the outbreak
    ratio: float  # τ/γ
    outside: float  # per susceptible and infectious period
    course: Floats  # of `start`
    top: int  # its peak's knot
    is_late: bool  # whether the series starts after the peak


class Contacts(NamedTuple):
    """Of a susceptible node; `excess` and `pairs` are of one that is reached along a link."""

    degree: float
    excess: float
    pairs: float
    # The chances that a link of it leads to a susceptible node, and to an infected one.
    to_susceptible: float
    to_infected: float


@inner_helper
def contacts_at(sir: Sir, susceptible: float, links: float, spared: float) -> Contacts:
    pool = sir.at_risk * spared + TINY
    degree, excess, pairs, is_open = read_table(sir.table, susceptible / pool)
    to_infected = min(max(links, 0.0) / (max(susceptible, 0.0) * degree + TINY), 1.0)
    return Contacts(degree, excess, pairs, min(is_open * pool / sir.population, 1.0), to_infected)


@inner_helper
def drift_at(sir: Sir, susceptible: float, links: float, spared: float) -> tuple[float, float]:
    """The rate of infections, and the change in the S–I links."""
    degree, excess, _, to_susceptible, to_infected = contacts_at(sir, susceptible, links, spared)
    along, arrivals = sir.ratio * links, sir.outside * susceptible
    balance = to_susceptible - to_infected
    return along + arrivals, along * (excess * balance - 1) + arrivals * degree * balance - links


@inner_helper
def slopes_at(sir: Sir, susceptible: float, links: float, spared: float) -> tuple[float, float]:
    """Of the change in the S–I links: in the susceptibles, and in those links."""
    near, nudge = contacts_at(sir, susceptible, links, spared), 0.002 * susceptible + TINY
    change = drift_at(sir, susceptible, links, spared)[1]
    return (
        (change - drift_at(sir, susceptible - nudge, links, spared)[1]) / nudge,
        sir.ratio * (near.excess * (near.to_susceptible - 2 * near.to_infected) - 1)
        - (1 + sir.outside),
    )


@inner_helper
def pace_of(sir: Sir, slopes: tuple[float, float]) -> float:
    """About the fastest rate at which the state changes."""
    return max(abs(slopes[1]) + math.sqrt(abs(sir.ratio * slopes[0])), 1 + sir.outside)


@inner_helper
def siblings_after(
    sir: Sir, near: Contacts, susceptible: float, links: float, siblings: float, time: float
) -> float:
    """The newly infected bring their own number of S–I links, and the others lose theirs."""
    arrivals = sir.outside * susceptible * near.degree / (links + TINY)
    gained = (sir.ratio * near.pairs + arrivals * near.excess) * near.to_susceptible**2
    rate = sir.ratio * (1 + near.excess * (near.to_susceptible + near.to_infected))
    rate += arrivals * near.to_susceptible + sir.outside
    return (siblings + gained * time) / (1 + rate * time)


@inner_helper
def noise_at(
    sir: Sir, near: Contacts, infected: float, susceptible: float, links: float, siblings: float
) -> tuple[float, float, float, float, float]:
    """Per unit time: infections, their Σ ΔX, recoveries, their −Σ ΔX, and Σ ΔX² of both."""
    balance, either = near.to_susceptible - near.to_infected, near.to_susceptible + near.to_infected
    along, arrivals = sir.ratio * links, sir.outside * susceptible
    jump, error = near.excess * balance - 1, (DISCREPANCY * along) ** 2 / (1 + sir.ratio)
    scatter = max(near.pairs - near.excess**2, -near.excess) * balance**2 + near.excess * either
    squares = (along + error) * jump**2 + along * scatter
    squares += arrivals * near.degree * (near.excess * balance**2 + either)
    squares += links * max(1 + siblings, links / (infected + TINY))
    gained = (along + error) * jump + arrivals * near.degree * balance
    return along + error + arrivals, gained, infected, links, squares
