"""The network that a simulation runs on, and the nodes that it starts from."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from sisnet.api.checks import as_seed, check_real, check_whole
from sisnet.networks.classes import TITLES, generate
from sisnet.networks.graph import Network
from sisnet.readers.files import clean_name
from sisnet.readers.limits import LINKS, NODES, check_limit
from sisnet.readers.networks.options import NetworkOptions
from sisnet.readers.networks.read import as_network
from sisnet.readers.tables.cells import quoted
from sisnet.runtime.arrays import Ints
from sisnet.runtime.errors import InputError
from sisnet.runtime.seeds import RngLike, named_rng

_USUAL_INITIAL = 5


def make_network(
    network: Any,
    *,
    population: int | None,
    mean_degree: float | None,
    rng: RngLike,
    options: NetworkOptions,
) -> Network:
    """The network as given, or drawn where `network` is the name of a class."""
    if not (isinstance(network, str) and network in TITLES):
        if population is not None or mean_degree is not None:
            raise InputError(
                "a population and a mean degree go with the name of a class, not with a given "
                f"network; the classes are {', '.join(TITLES)}"
            )
        return as_network(network, options)
    if population is None or mean_degree is None:
        raise InputError(f"the class {network} needs --population and --mean-degree")
    options.refuse_all_but(network, "a class of networks")
    check_whole("population", population, 2)
    check_real("mean_degree", mean_degree, above_zero=True)
    check_limit(network, "nodes", population, NODES)
    check_limit(network, "links", population * min(mean_degree, population) / 2, LINKS)
    generator = named_rng(as_seed(rng), "network")
    return as_network(generate(network, int(population), mean_degree, generator))


def initial_nodes(network: Network, initial: Any) -> int | Ints:
    population = network.graph.population
    if initial is None:
        return min(_USUAL_INITIAL, population)
    if not isinstance(initial, Iterable):
        check_whole("initial", initial, 0)
        if initial > population:
            raise InputError(
                f"cannot infect {initial} of the network's {population} nodes at first"
            )
        return int(initial)
    wanted = [
        clean_name(str(node)) for node in ([initial] if isinstance(initial, str) else initial)
    ]
    sought = set(wanted)
    found = {
        name: node for node, name in enumerate(map(clean_name, network.labels)) if name in sought
    }
    for name in wanted:
        if name not in found:
            examples = ", ".join(map(quoted, network.labels[:3]))
            raise InputError(f"the network has no node {quoted(name)}; its first are {examples}")
    return np.array([found[name] for name in wanted], np.int64)
