"""The candidates of `compare`, from groups and networks, on the nodes of the states."""

import os
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from sisnet.api.matching import listed, matched
from sisnet.comparison.contacts import Contacts, group_contacts, link_contacts
from sisnet.readers.files import plain_path, source_name
from sisnet.readers.limits import check_limit
from sisnet.readers.networks.labels import PLAIN_INTEGER
from sisnet.readers.networks.records import ReadNetwork
from sisnet.readers.states.groups import group_name
from sisnet.readers.tables.cells import cell_text, quoted
from sisnet.readers.tables.grid import has_own_index, is_frame, is_pandas_series
from sisnet.runtime.arrays import Ints
from sisnet.runtime.errors import InputError

MOST_LINKS = 500_000
_IF_GROUPS = "If it lists each node's group, make that a column of the states and give --groups"


class Candidate(NamedTuple):
    name: str
    contacts: Contacts
    # What it is, in words.
    reading: str
    warnings: tuple[str, ...]


def split_groups(groups: Any) -> tuple[list[str], dict[str, Any]]:
    """The names of columns, and the groupings that are given in full."""
    if groups is None:
        return [], {}
    if not _is_collection(groups):
        return [cell_text(groups)], {}
    if isinstance(groups, list | tuple):
        is_named = all(isinstance(one, str) for one in groups)
        if is_named and len(set(groups)) == len(groups):
            return list(groups), {}
    if isinstance(groups, Mapping) and all(map(_is_collection, groups.values())):
        return [], {str(name): grouping for name, grouping in groups.items()}
    return [], {str(getattr(groups, "name", None) or "groups"): groups}


def check_not_columns(groupings: Mapping[str, Any], states: Any) -> None:
    """A column of the states has its rows' numbers for keys, which could pass for nodes."""
    if not is_frame(states) or has_own_index(states):
        return
    for name, given in groupings.items():
        if is_pandas_series(given) and given.name in states and given.equals(states[given.name]):
            raise InputError(
                f"the grouping {quoted(name)} is a column of the states; give just its name, "
                f"as in groups={given.name!r}"
            )


def named_networks(networks: Any) -> list[tuple[str, Any]]:
    """A file goes by its name without folder and ending, unless another file has that too."""
    if networks is None:
        return []
    # A graph's `edges` is both.
    if isinstance(networks, Mapping) and not isinstance(networks, Set):
        return [(str(name), network) for name, network in networks.items()]
    is_several = type(networks) in (list, tuple) and not any(map(_is_row, networks))
    given = list(networks) if is_several else [networks]
    stems = [plain_path(_file_of(one)).stem for one in given]
    named = []
    for place, (one, stem) in enumerate(zip(given, stems, strict=True), 1):
        name = stem if stems.count(stem) == 1 else _file_of(one)
        named.append((name or (f"network {place}" if len(given) > 1 else "network"), one))
    return named


def of_column(name: str, groups: Sequence[str], source: str) -> Candidate:
    """From each node's group, which is empty where it has none."""
    sizes = Counter(filter(None, groups))
    numbers = {group: number for number, group in enumerate(sizes)}
    contacts = group_contacts(
        np.array([numbers.get(group, -1 - node) for node, group in enumerate(groups)])
    )
    if not sizes:
        raise InputError(f"{source} is empty for every node")
    warnings = []
    if alone := groups.count(""):
        warnings.append(f"nodes without a group were taken to meet nobody: {alone}")
    folded = {group: unicodedata.normalize("NFKC", group).casefold() for group in sizes}
    spellings = Counter(folded.values())
    if alike := [group for group in sizes if spellings[folded[group]] > 1]:
        cause = "groups that differ only in letter case or width were kept apart"
        warnings.append(f"{cause}: {listed(alike)}")
    least, most = min(sizes.values()), max(sizes.values())
    span = f"{least} to {most}" if least < most else least
    reading = f"{len(sizes)} group{'s' * (len(sizes) > 1)} of {span}"
    return Candidate(name, contacts, reading, tuple(warnings))


def of_grouping(name: str, grouping: Any, labels: Sequence[str]) -> Candidate:
    """From a mapping of nodes to groups, or a group for each node in order."""
    source = f"the grouping {quoted(name)}"
    if getattr(grouping, "ndim", 1) != 1 or isinstance(grouping, set | frozenset):
        raise InputError(f"{source}: give a mapping of nodes to groups, or each node's group")
    if not hasattr(grouping, "items"):
        groups = [group_name(cell_text(group)) for group in grouping]
        if len(groups) != len(labels):
            raise InputError(
                f"{source} has {len(groups)} entries for {len(labels)} nodes; give a group for "
                "each node, a mapping, or the names of different columns"
            )
        return of_column(name, groups, source)
    known: dict[str, str] = {}
    for node, group in ((cell_text(n), group_name(cell_text(g))) for n, g in grouping.items()):
        if known.setdefault(node, group) != group:
            raise InputError(f"{source}: the node {quoted(node)} is in two groups")
    places, warnings = matched(source, list(known), labels)
    by_place = dict(zip(places.tolist(), known.values(), strict=True))
    candidate = of_column(name, [by_place.get(node, "") for node in range(len(labels))], source)
    return candidate._replace(warnings=(*warnings, *candidate.warnings))


def of_network(name: str, given: Any, labels: Sequence[str]) -> Candidate:
    from sisnet.readers.networks.read import as_network

    network = as_network(given)
    source = _file_of(given) or f"the network {quoted(name)}"
    places, warnings = matched(source, network.labels, labels)
    links = places[network.graph.links]
    links = links[(links >= 0).all(axis=1)]
    if len(network.graph.links) and not len(links):
        raise InputError(f"{source}: none of its links joins two nodes of the states. {_IF_GROUPS}")
    if _looks_like_groups(network.labels, network.graph.links):
        warnings += (f"each of its higher numbers has one link, to a lower one. {_IF_GROUPS}",)
    check_limit(source, "links", len(links), MOST_LINKS)
    if absent := [labels[node] for node in np.setdiff1d(np.arange(len(labels)), places)]:
        warnings += (f"nodes that are not in it were taken to meet nobody: {listed(absent)}",)
    reading = f"{len(links)} link{'s' * (len(links) != 1)}"
    return Candidate(name, link_contacts(len(labels), links), reading, (*network.notes, *warnings))


def _looks_like_groups(names: Sequence[str], links: Ints) -> bool:
    """Rows of a node and its group, both numbered, read as links between nodes that all exist."""
    if not 10 <= len(links) <= len(names) or not all(map(PLAIN_INTEGER.fullmatch, names)):
        return False
    is_high = np.zeros(len(names), bool)
    is_high[sorted(range(len(names)), key=lambda at: int(names[at]))[len(names) // 2 + 1 :]] = True
    degrees = np.bincount(links.ravel(), minlength=len(names))
    return bool(np.all(degrees[is_high] == 1) and not is_high[links].all(axis=1).any())


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _file_of(network: Any) -> str:
    if isinstance(network, str | os.PathLike):
        return source_name(os.fspath(network))
    return network.source if isinstance(network, ReadNetwork) else ""


def _is_row(value: Any) -> bool:
    """Whether this is a link, or a row of a matrix, and not a network."""
    is_listed = type(value) in (list, tuple) or isinstance(value, np.ndarray)
    return is_listed and len(value) > 0 and not _is_collection(value[0])
