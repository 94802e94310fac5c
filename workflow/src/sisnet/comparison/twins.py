"""Futures on a known network, with and without a measure, simulated node by node.

Recoveries and contacts are offered at rates that depend on no state, and both futures of a pair
get the same offers (Harris 1978). So a stricter measure never leaves more infected.
"""

import math
from typing import NamedTuple

import numpy as np

from sisnet.comparison.contacts import Contacts
from sisnet.epidemics.measures import Measure
from sisnet.epidemics.twins import Paths
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import kernel
from sisnet.runtime.errors import InputError
from sisnet.runtime.random_bits import next_below, next_uniform
from sisnet.runtime.seeds import draw_state, named_rng

# As many pairs as fit into the usual number of offers, within these bounds.
_FEWEST, _MOST = 200, 2000
_USUAL_OFFERS, _MOST_OFFERS = 3e7, 3e9
_INFECTED, _CASES, _TOP = range(3)


class Endings(NamedTuple):
    """Joint draws of the posterior."""

    rates: Floats  # τ, the rate from outside and γ, in the study's own unit of time
    states: Ints  # who is infected at the study's end, in packed bits
    groups: Ints  # each node's, the same in all draws
    group_risks: Floats  # each group's rate from outside over the mean


class KnownTwins(NamedTuple):
    """`times` rise from the study's end, and a measure begins at the one at `first`."""

    contacts: Contacts
    endings: Endings
    times: Floats
    first: int
    seed: int

    def under(self, measure: Measure) -> tuple[Paths, Paths]:
        degrees, rng = self.contacts.degrees, named_rng(self.seed, "twins")
        # A node makes contacts in proportion to its tickets, each of which stands for `each` links.
        each = max(math.ceil(self.contacts.mean_degree), 1) if self.contacts.are_groups else 1
        tickets = np.repeat(np.arange(len(degrees)), -(-degrees // each))
        sizes = each * len(tickets) * max(measure.transmission, 1), len(degrees)
        offered = self.endings.rates * (*sizes, len(degrees) * max(measure.recovery, 1))
        highest = self.endings.group_risks.max(axis=1).astype(float)
        offered[:, 1] *= highest
        count = _pairs(offered.sum(axis=1).mean() * np.ptp(self.times) + 10 * len(degrees))
        found = np.zeros((count, len(self.times), 2, 3))
        factors = np.array([[1.0, 1.0], measure[:2]]) / np.maximum(measure[:2], 1)
        for pair in range(count):
            draw = pair * len(offered) // count
            states = np.unpackbits(self.endings.states[draw], count=len(degrees))
            found[pair, 0, :, [_INFECTED, _TOP]] = states.sum()
            is_protected = measure.protected(degrees, rng)
            risks = (
                self.endings.group_risks[draw, self.endings.groups].astype(float) / highest[draw]
            )
            _run_pair(
                self.contacts[:], tickets, each, offered[draw], risks, factors, is_protected,
                self.times, self.first, np.tile(states, (2, 1)), draw_state(rng), found[pair],
            )  # fmt: skip
        return _paths(found[:, :, 0]), _paths(found[:, :, 1])


def _pairs(offers: float) -> int:
    if offers * _FEWEST > _MOST_OFFERS:
        raise InputError(
            f"a what-if on this network takes at most {_MOST_OFFERS / _FEWEST:,.0f} contacts and "
            f"recoveries in each future, and this has {offers:,.0f}; lower --horizon"
        )
    return int(np.clip(_USUAL_OFFERS / offers, _FEWEST, _MOST))


def _paths(found: Floats) -> Paths:
    is_gone = found[:, -1, _INFECTED] == 0
    return Paths(found[..., _INFECTED], found[..., _CASES], found[:, -1, _TOP], is_gone, is_gone)


@kernel
def _run_pair(
    contacts: tuple[Ints, Ints, Ints, bool],
    tickets: Ints,
    each: int,
    offered: Floats,
    risks: Floats,
    factors: Floats,
    is_protected: np.ndarray,
    times: Floats,
    first: int,
    states: Ints,
    state: np.uint64,
    found: Floats,
) -> None:
    """`offered` has the total rates of contacts, of infection from outside and of recovery.

    `risks` has the share of the second that each node takes.
    `factors` has the shares of the first and the last that are taken, without and with the measure.
    `found` is by time, future and outcome, and comes with its first row.
    """
    members, firsts, lasts, are_groups = contacts
    total = offered[0] + offered[1] + offered[2]
    for row in range(1, len(times)):
        # The offers have no memory, so their clock can start anew.
        now, tally = times[row - 1], found[row]
        for arm in range(2):
            for column in range(3):
                tally[arm, column] = found[row - 1, arm, column]
        while True:
            state, uniform = next_uniform(state)
            now -= math.log(uniform) / total
            if now >= times[row]:
                break
            state, kind = next_uniform(state)
            state, level = next_uniform(state)
            state, drawn = next_below(state, len(firsts))
            node = source = np.int64(drawn)
            is_contact, is_recovery = kind * total < offered[0], (1 - kind) * total < offered[2]
            if is_contact:
                state, ticket = next_below(state, len(tickets))
                node = tickets[ticket]
                degree = lasts[node] - firsts[node] - are_groups
                state, slot = next_below(state, -(-degree // each) * each)
                if np.int64(slot) >= degree:
                    continue
                source = members[firsts[node] + np.int64(slot)]
                source = members[lasts[node] - 1] if source == node else source
            elif not is_recovery and level >= risks[node]:
                continue
            for arm in range(2):
                acts = int(arm == 1 and row > first)
                is_barred = acts and (is_protected[node] or is_protected[source])
                is_passed = not is_contact or (states[arm, source] and level < factors[acts, 0])
                if is_recovery:
                    if states[arm, node] and level < factors[acts, 1]:
                        states[arm, node] = 0
                        tally[arm, _INFECTED] -= 1
                elif is_passed and not is_barred and not states[arm, node]:
                    states[arm, node] = 1
                    tally[arm, _INFECTED] += 1
                    tally[arm, _CASES] += 1
                    tally[arm, _TOP] = max(tally[arm, _TOP], tally[arm, _INFECTED])
