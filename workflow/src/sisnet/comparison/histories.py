"""When each node was infected, between the tests too, and what that says of the rates."""

from typing import NamedTuple

import numpy as np

from sisnet.comparison.contacts import Contacts
from sisnet.comparison.redrawing import NO_ROOM, OUTSIDE, RECOVERY, redraw
from sisnet.comparison.study import Study
from sisnet.runtime.arrays import Floats, Ints
from sisnet.runtime.compiled import kernel
from sisnet.runtime.seeds import draw_state

# Between two tests that differ, about so many times are offered for the change.
_OFFERS = 2.0


class Rates(NamedTuple):
    outside: float
    tau: float
    gamma: float
    # What a susceptible node typically feels, from outside and from its neighbours together.
    force: float


class Tally(NamedTuple):
    """All that the likelihood of the rates takes from the histories."""

    # The infections, by the number of neighbours that were infected then.
    infections: Ints
    recoveries: int
    # Summed over the nodes, and over the links from an infected to a susceptible node.
    time_susceptible: float
    time_infected: float
    time_exposed: float


class Histories:
    """Each node's first state and its changes, which are kept node by node and then by time."""

    def __init__(self, study: Study, contacts: Contacts, rng: np.random.Generator) -> None:
        """They start as the tests show them, with each change at a random time of its gap."""
        self._study, self._contacts, self._rng = study, contacts, rng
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

    def redraw(self, rates: Rates, chances: Floats) -> None:
        """`chances` are as the kernel takes them."""
        count, stops = len(self._times), np.cumsum(self._counts)
        by_contact = rates.tau * self._pressures
        is_caught = self._rng.random(count) * (rates.outside + by_contact) < by_contact
        causes = np.where(
            self._is_infection, np.where(is_caught, self._suspects, OUTSIDE), RECOVERY
        )
        seed = draw_state(self._rng)
        while True:
            nodes = np.array([self.first_states, stops - self._counts, stops, stops])
            moments, marks = np.empty((4, self._room)), np.empty((3, self._room), np.int64)
            moments[0, :count], marks[0, :count] = self._times, causes
            end = redraw(
                self._tests, self._contacts[:3], rates[:], chances, nodes, moments, marks, seed
            )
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

    def _keep(self, first_states: Ints, counts: Ints, times: Floats, is_infection: Ints) -> None:
        study, contacts = self._study, self._contacts
        self.first_states, self._counts, self._times = first_states, counts, times
        self._is_infection, self._owners = is_infection, np.repeat(np.arange(len(counts)), counts)
        self._pressures, self._suspects = np.empty((2, len(times)), np.int64)
        exposed_links = _replay(
            contacts[:], np.argsort(times), self._owners, self._rng.random(len(times)),
            first_states, np.zeros((3, len(counts)), np.int64), self._pressures, self._suspects,
        )  # fmt: skip
        # Each change alters the numbers of infected nodes and of exposed links until the end.
        time_left = (study.length - times) * (2.0 * is_infection - 1)
        time_infected = study.length * first_states.sum() + time_left.sum()
        exposing = self._degrees[self._owners] - 2 * self._pressures
        infections = np.bincount(self._pressures[is_infection], minlength=1)
        self.tally = Tally(
            infections,
            len(times) - int(infections.sum()),
            study.length * study.population - time_infected,
            time_infected,
            max(0.0, study.length * exposed_links + time_left @ exposing),
        )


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
