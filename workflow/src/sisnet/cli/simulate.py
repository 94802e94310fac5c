"""`sisnet simulate`: an epidemic on a network from a file or from a class."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from sisnet.cli import options, recording
from sisnet.cli.reading import BY_NAME, add_group, add_header, given
from sisnet.epidemics.diseases import DISEASES
from sisnet.networks.classes import TITLES
from sisnet.readers.networks.options import NETWORK_FORMATS, NetworkOptions
from sisnet.runtime.errors import InputError

if TYPE_CHECKING:
    from sisnet.networks.graph import Network


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "simulate",
        run,
        summary="simulate an SIS or SIR epidemic on a network and write its counts",
        common="--population --mean-degree --disease --initial --runs --out --states --seed",
        example="sisnet simulate contacts.csv --tau 0.3 --gamma 1 --tmax 10 --out counts.csv\n"
        "  sisnet simulate erdos_renyi --population 1000 --mean-degree 8 "
        "--tau 0.3 --gamma 1 --tmax 10",
    )
    add, at_least_zero = parser.add_argument, options.number(float, 0)
    add(
        "network",
        metavar="NETWORK",
        help=f"a network file, - for standard input, or a class: {', '.join(TITLES)}",
    )
    add("--tau", type=at_least_zero, required=True, help="the transmission rate along a link")
    add("--gamma", type=at_least_zero, required=True, help="the recovery rate")
    add("--tmax", type=options.positive, required=True, help="the time of the last count")
    add(
        "--disease",
        choices=DISEASES,
        default="sis",
        help="sir if those who recover stay immune (default: sis)",
    )
    add(
        "--immune",
        type=options.share,
        metavar="SHARE",
        help="for sir, the share that is immune at time 0, drawn anew for each run",
    )
    add("--latent", type=at_least_zero, metavar="D", help="for sir, the mean latent period")
    add(
        "--stages", type=options.count, default=1, metavar="K",
        help="for sir, the periods are gamma distributed with this shape, up to 100 (default: 1, "
        "which is exponential; fit assumes 2)",
    )  # fmt: skip
    add(
        "--change", dest="changes", type=_change, action="append", metavar="TIME:FACTOR",
        help="multiply --tau by this factor from that time on; may be repeated",
    )  # fmt: skip
    start = parser.add_mutually_exclusive_group()
    start.add_argument(
        "--initial",
        type=options.number(int, 0),
        metavar="K",
        help="how many random nodes are infected at time 0 (default: 5)",
    )
    start.add_argument(
        "--initial-nodes",
        nargs="+",
        action="extend",
        metavar="NODE",
        help="the labels of the nodes infected at time 0",
    )
    add(
        "--points",
        type=options.number(int, 2),
        default=21,
        metavar="P",
        help="the number of evenly spaced counts, from time 0 to --tmax (default: 21)",
    )
    add(
        "--runs",
        type=options.count,
        default=1,
        help="the number of epidemics on the one network (default: 1)",
    )
    add(
        "--population",
        type=options.number(int, 2),
        metavar="N",
        help="the number of nodes, for a class",
    )
    add("--mean-degree", type=options.positive, metavar="K", help="the mean degree, for a class")
    add(
        "--min-weight",
        type=options.positive,
        metavar="W",
        help="link only pairs whose weights, or whose contacts, add up to W",
    )
    options.add_out(parser, "write the counts here (default: standard output)")
    add(
        "--states",
        type=options.text_file,
        metavar="FILE",
        help="write each node's state in a single run here; the immune are 0",
    )
    add(
        "--state-times",
        type=_times,
        nargs="+",
        metavar="T",
        help="the times of --states (default: those of the counts)",
    )
    add(
        "--save-network",
        type=options.text_file,
        metavar="FILE",
        help="write the network as it was used (.csv, .tsv, .edges or .graphml)",
    )
    options.add_seed(parser)
    options.add_jobs(parser)
    collected = recording.add_recording(
        parser, "By default all the infected are counted.", ranges=False
    )
    collected.add_argument(
        "--tested", type=options.count, metavar="K", help="test a random sample of K at each time"
    )
    _add_network_options(parser)


def run(arguments: argparse.Namespace) -> None:
    from sisnet.api.simulation import count_times, simulate
    from sisnet.cli.console import progress, tell
    from sisnet.readers.files import source_name
    from sisnet.readers.limits import COUNT_ROWS, check_limit
    from sisnet.readers.networks.records import ReadNetwork
    from sisnet.storage.networks import write_network
    from sisnet.storage.states import write_states
    from sisnet.storage.tables import write_table

    _check_outputs(arguments)
    check_limit("--points", "counts", arguments.points, COUNT_ROWS)
    network = _network(arguments)
    tell(f"{network.graph.population} nodes, {len(network.graph.links)} edges")
    if isinstance(network, ReadNetwork):
        tell(f"read {source_name(arguments.network)}: {network.reading}")
    for note in network.notes:
        tell(f"note: {note}")
    state_times = [time for times in arguments.state_times or () for time in times]
    if arguments.states and not state_times:
        state_times = count_times(arguments.tmax, arguments.points).tolist()
    with progress("simulating") as report:
        result = simulate(
            network,
            tau=arguments.tau,
            gamma=arguments.gamma,
            tmax=arguments.tmax,
            initial=_initial(arguments, network),
            points=arguments.points,
            runs=arguments.runs,
            state_times=state_times,
            rng=arguments.seed,
            jobs=arguments.jobs,
            progress=report,
            **options.picked(arguments, "tested", "disease", "immune", *recording.NAMES),
            **options.picked(arguments, "latent", "stages", "changes"),
        )
    if arguments.save_network:
        write_network(arguments.save_network, network)
    if arguments.states:
        write_states(arguments.states, network.labels, result.state_times, result.states[0])
    write_table(arguments.out, result.to_frame(), digits=12)


def _times(text: str) -> list[float]:
    """An argument type: one time, or several with commas between."""
    return [options.number(float, 0)(part) for part in text.split(",")]


def _change(text: str) -> tuple[float, float]:
    if text.count(":") != 1:
        raise argparse.ArgumentTypeError(f"needs TIME:FACTOR, such as 16:0.5; got {text!r}")
    time, factor = map(options.number(float, 0), text.split(":"))
    return time, factor


def _check_outputs(arguments: argparse.Namespace) -> None:
    if arguments.state_times and not arguments.states:
        raise InputError("--state-times needs --states FILE")
    if arguments.states and arguments.runs > 1:
        raise InputError("--states holds one epidemic; leave out --runs, and vary --seed")
    sources = [] if arguments.network in TITLES else [arguments.network]
    options.check_files(sources, arguments.out, arguments.states, arguments.save_network)


def _network(arguments: argparse.Namespace) -> "Network":
    from sisnet.api.networks import make_network
    from sisnet.readers.networks.read import read_network

    name, size = arguments.network, (arguments.population, arguments.mean_degree)
    is_file = name not in TITLES or Path(name).is_file()
    if is_file and size == (None, None):
        return read_network(name, _network_options(arguments))
    return make_network(
        name, population=size[0], mean_degree=size[1], rng=arguments.seed,
        options=_network_options(arguments),
    )  # fmt: skip


def _initial(arguments: argparse.Namespace, network: "Network") -> int | list[str] | None:
    """Commas separate labels too, except in a label that has one."""
    if arguments.initial_nodes is None:
        return arguments.initial
    return [
        label
        for given in arguments.initial_nodes
        for label in (given.split(",") if given not in network.labels else [given])
    ]


def _add_network_options(parser: argparse.ArgumentParser) -> None:
    group = add_group(parser, "the network")
    group.add_argument("--format", choices=NETWORK_FORMATS, help="the file's format")
    add_header(group, "whether the first row of an edge list or a matrix is a header")
    group.add_argument(
        "--node-columns", type=options.listed, metavar="A,B", help=f"the two nodes, {BY_NAME}"
    )
    group.add_argument(
        "--weight-column", metavar="COLUMN", help="what --min-weight adds up; none counts the rows"
    )
    group.add_argument(
        "--missing", type=options.listed, metavar="A,B",
        help="the labels that stand for nobody (default: NA and the like; '' for none)",
    )  # fmt: skip
    group.add_argument("--graph", metavar="NAME", help=f"one of several in a file, {BY_NAME}")
    group.add_argument("--variable", metavar="NAME", help="the matrix in a MATLAB file")


def _network_options(arguments: argparse.Namespace) -> NetworkOptions:
    return NetworkOptions(**given(NetworkOptions, arguments))
