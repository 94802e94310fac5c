"""Who can infect whom. Groups are kept without their links, which can be very many."""

from typing import NamedTuple

import numpy as np

from sisnet.runtime.arrays import Floats, Ints


class Contacts(NamedTuple):
    """Node i meets `members[firsts[i]:lasts[i]]`.

    Where `are_groups`, that is its whole group, itself included, and `firsts` tells groups apart.
    """

    members: Ints
    firsts: Ints
    lasts: Ints
    are_groups: bool

    @property
    def degrees(self) -> Ints:
        return self.lasts - self.firsts - int(self.are_groups)

    @property
    def mean_degree(self) -> float:
        return float(self.degrees.mean())

    @property
    def is_complete(self) -> bool:
        return bool(np.all(self.degrees == len(self.firsts) - 1))

    def groups(self) -> Ints:
        """Each node's group, numbered from 0. Those of a network are its communities."""
        if self.are_groups:
            return np.unique(self.firsts, return_inverse=True)[1]
        import networkx as nx

        nodes = np.arange(len(self.firsts))
        graph = nx.empty_graph(len(nodes))
        graph.add_edges_from(np.column_stack([nodes.repeat(self.degrees), self.members]).tolist())
        groups = np.empty(len(nodes), np.int64)
        # Its seed is fixed, as the communities are part of the model.
        for number, group in enumerate(
            nx.community.fast_label_propagation_communities(graph, seed=0)
        ):
            groups[list(group)] = number
        return groups

    def among_neighbours(self, values: Floats) -> Floats:
        """For each node, the sum of its neighbours' values."""
        running = np.concatenate([[0], np.cumsum(values[self.members])])
        return running[self.lasts] - running[self.firsts] - self.are_groups * values


def group_contacts(groups: Ints) -> Contacts:
    """Nodes with the same number all meet."""
    members = np.argsort(groups, kind="stable")
    firsts = np.searchsorted(groups[members], groups, "left")
    return Contacts(members, firsts, np.searchsorted(groups[members], groups, "right"), True)


def link_contacts(population: int, links: Ints) -> Contacts:
    """From rows of two nodes, each link once."""
    nodes, others = np.concatenate([links, links[:, ::-1]]).astype(np.int64).T
    order = np.lexsort((others, nodes))
    ends = np.searchsorted(nodes[order], np.arange(population + 1))
    return Contacts(others[order], ends[:-1], ends[1:], False)


def everyone(population: int) -> Contacts:
    return group_contacts(np.zeros(population, np.int64))
