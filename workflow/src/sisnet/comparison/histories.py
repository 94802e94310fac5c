"""When each node was infected, between the tests too, and what that says of the rates."""

from typing import NamedTuple

import numpy as np

from sisnet.comparison.contacts import Contacts
from sisnet.comparison.redrawing import NO_ROOM, OUTSIDE, RECOVERY, redraw
from sisnet.comparison.study import Study
from sisnet.runtime.arrays import Bools, Floats, Ints
from sisnet.runtime.compiled import kernel
from sisnet.runtime.seeds import draw_state

# Between two tests that differ, about so many times are offered for the change.
_OFFERS = 2.0


class Rates(NamedTuple):
    # Before the factors of groups and periods.
    outside: float
    tau: float
    gamma: float
    # What a susceptible node typically feels from all its neighbours.
    inside: float


class Tally(NamedTuple):
    """All that the likelihood of the rates takes from the histories."""

    # Of each infection: its group, its period and how many neighbours were infected then.
    groups: Ints
    periods: Ints
    pressures: Ints
    recoveries: int
    # By group and period.
    time_susceptible: Floats
    # Summed over the nodes, and over the links from an infected to a susceptible node.
    time_infected: float
    time_exposed: float


class Histories:
    """Each node's first state and its changes, which are kept node by node and then by time."""

    def __init__(
        self, study: Study, contacts: Contacts, groups: Ints, rng: np.random.Generator
    ) -> None:
        """They start as the tests show them, with each change at a random time of its gap."""
        self._study, self._contacts, self._rng = study, contacts, rng
        self._groups, self._shape = groups, (int(groups.max()) + 1, study.periods)
        self._degrees, shown = contacts.degrees, study.changes
        gaps = study.times[shown] - study.times[shown - 1]
        urges = np.zeros(len(study.times))
        urges[shown] = np.where(study.results[shown], _OFFERS, -_OFFERS) / gaps
        self._tests = (study.starts, study.times, study.results.astype(np.int64) % 3, urges)
        self._room = 64 + 4 * len(shown)
        self._keep(
            (study.results[study.starts[:-1]] == 1).astype(np.int64),
            np.bincount(study.nodes[shown], minlength=study.population),
            study.times[shown] - gaps * rng.uniform(0.01, 0.99, len(shown)),
            study.results[shown] == 1,
        )

    def redraw(self, rates: Rates, of_groups: Floats, of_periods: Floats, chances: Floats) -> None:
        """The rate from outside has these two factors. `chances` are as the kernel takes them."""
        count, stops = len(self._times), np.cumsum(self._counts)
        by_contact = rates.tau * self._pressures
        highest = rates.outside * (peak := of_periods.max()) * of_groups[self._groups]
        season = of_periods / peak
        from_outside = highest[self._owners] * season[self._periods]
        is_caught = self._rng.random(count) * (from_outside + by_contact) < by_contact
        causes = np.where(
            self._is_infection, np.where(is_caught, self._suspects, OUTSIDE), RECOVERY
        )
        seed = draw_state(self._rng)
        while True:
            nodes = np.array([self.first_states, stops - self._counts, stops, stops])
            moments, marks = np.empty((4, self._room)), np.empty((3, self._room), np.int64)
            moments[0, :count], marks[0, :count] = self._times, causes
            end = redraw(
                self._tests, self._contacts[:3], rates[1:], (highest, season), chances, nodes,
                moments, marks, seed,
            )  # fmt: skip
            if end != NO_ROOM:
                break
            # The same seed gives the same sweep, so that long histories are not selected against.
            self._room *= 2
        is_infection = marks[0, count:end] != RECOVERY
        self._keep(nodes[0], nodes[2] - nodes[1], moments[0, count:end], is_infection)

    def last_states(self) -> Ints:
        return (self.first_states + self._counts) & 1

    def states_at_tests(self) -> Ints:
        study = self._study
        stride = study.length + 1
        passed = np.searchsorted(
            self._owners * stride + self._times, study.nodes * stride + study.times
        )
        return (
            passed + (self.first_states + self._counts - np.cumsum(self._counts))[study.nodes]
        ) & 1

    def _keep(self, first_states: Ints, counts: Ints, times: Floats, is_infection: Bools) -> None:
        study, contacts = self._study, self._contacts
        self.first_states, self._counts, self._times = first_states, counts, times
        self._is_infection, self._owners = is_infection, np.repeat(np.arange(len(counts)), counts)
        self._pressures, self._suspects = np.empty((2, len(times)), np.int64)
        exposed_links = _replay(
            contacts[:], np.argsort(times), self._owners, self._rng.random(len(times)),
            first_states, np.zeros((3, len(counts)), np.int64), self._pressures, self._suspects,
        )  # fmt: skip
        self._periods = np.empty(len(times), np.int64)
        infections, time_susceptible = np.empty((3, len(times)), np.int64), np.zeros(self._shape)
        changes = self._owners, times, is_infection, self._pressures
        count, time_infected, time_exposed = _tally(
            changes, first_states, self._groups, self._degrees, study.length, self._periods,
            infections, time_susceptible,
        )  # fmt: skip
        self.tally = Tally(
            infections[0, :count],
            infections[1, :count],
            infections[2, :count],
            len(times) - count,
            time_susceptible,
            time_infected,
            max(0.0, study.length * exposed_links + time_exposed),
        )


@kernel
def _tally(
    changes: tuple[Ints, Floats, Bools, Ints],
    first_states: Ints,
    groups: Ints,
    degrees: Ints,
    length: float,
    periods: Ints,
    infections: Ints,
    time_susceptible: Floats,
) -> tuple[int, float, float]:
    """Fill in the last three. Returns the number of infections, the time infected, and what the
    changes add to the time exposed."""
    owners, times, is_infection, pressures = changes
    width = length / time_susceptible.shape[1]
    count, time_infected, time_exposed = 0, 0.0, 0.0
    # At first each period holds only how it differs from the one before.
    for node in range(len(groups)):
        time_infected += length * first_states[node]
        time_susceptible[groups[node], 0] += width * (1 - first_states[node])
    for change in range(len(times)):
        node, time, sign = owners[change], times[change], 2 * is_infection[change] - 1
        periods[change] = period = min(int(time / width), time_susceptible.shape[1] - 1)
        time_infected += sign * (length - time)
        time_exposed += sign * (length - time) * (degrees[node] - 2 * pressures[change])
        time_susceptible[groups[node], period] -= sign * ((period + 1) * width - time)
        if period + 1 < time_susceptible.shape[1]:
            time_susceptible[groups[node], period + 1] -= sign * (time - period * width)
        infections[0, count], infections[1, count] = groups[node], period
        infections[2, count] = pressures[change]
        count += is_infection[change]
    for group in range(len(time_susceptible)):
        running = 0.0
        for period in range(time_susceptible.shape[1]):
            running += time_susceptible[group, period]
            time_susceptible[group, period] = max(running, 0.0)
    return count, time_infected, time_exposed


@kernel
def _replay(
    contacts: tuple[Ints, Ints, Ints, bool],
    order: Ints,
    owners: Ints,
    uniforms: Floats,
    first_states: Ints,
    scratch: Ints,
    pressures: Ints,
    suspects: Ints,
) -> int:
    """Note at each change how many neighbours were infected, and one of them at random.

    Returns the number of links from an infected to a susceptible node at the start.
    """
    members, firsts, lasts, are_groups = contacts
    # The infected of each group are listed where its members start, and know their own places.
    places, listed, group_counts = scratch[0], scratch[1], scratch[2]
    exposed_links = 0
    # The first states are entered as if they were changes.
    for step in range(-len(first_states), len(order)):
        if step < 0 and not first_states[step]:
            continue
        change = order[step] if step >= 0 else 0
        node = owners[change] if step >= 0 else step + len(first_states)
        first, is_infection = firsts[node], places[node] == 0
        if are_groups:
            start, pressure = first, group_counts[first]
            if is_infection:
                listed[first + pressure], places[node] = node, first + pressure + 1
                group_counts[first] += 1
            else:
                pressure -= 1
                last = listed[first + pressure]
                listed[places[node] - 1], places[last] = last, places[node]
                places[node], group_counts[first] = 0, pressure
        else:
            start = pressure = 0
            for slot in range(first, lasts[node]):
                listed[pressure] = members[slot]
                pressure += places[members[slot]]
            places[node] = is_infection
        if step < 0:
            exposed_links += lasts[node] - first - are_groups - 2 * pressure
        else:
            pressures[change] = pressure
            suspects[change] = listed[start + int(uniforms[change] * pressure)]
    return exposed_links
