"""`sisnet reconstruct`: the links of a network, from its nodes' states over time."""

import argparse
from typing import TYPE_CHECKING

from sisnet.cli import options
from sisnet.cli.states import add_state_options, state_options
from sisnet.runtime.errors import InputError

if TYPE_CHECKING:
    from sisnet.api.reconstruction import Reconstruction


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "reconstruct",
        run,
        summary="infer who is linked to whom from each node's state over time",
        common="--out --plot --ranking --method",
        example="sisnet reconstruct states.csv --out links.csv --plot network.png",
    )
    add = parser.add_argument
    add(
        "states",
        metavar="STATES",
        help="each node's state over time, in a row for each step, node or test; "
        "- for standard input",
    )
    add(
        "--method",
        choices=("exact", "niifm", "em", "lasso"),
        default="exact",
        help="exact (the default) is the most accurate, and allows for uneven times, unequal "
        "nodes, and wrong and missing states",
    )
    where = "write the links here: .csv, .tsv or .graphml (default: standard output)"
    options.add_out(parser, where, options.output_file)
    add(
        "--min-probability",
        type=options.share,
        metavar="P",
        help="leave out less likely pairs (default: 0.001 in a table, 0.5 in GraphML)",
    )
    add(
        "--ranking",
        type=options.text_file,
        metavar="FILE",
        help="write every node's degree, closeness, eigenvector and NDIC centrality here",
    )
    add(
        "--top",
        type=options.number(int, 0),
        default=5,
        metavar="K",
        help="how many of the best-linked nodes to name on standard error (default: 5)",
    )
    options.add_plot(parser, "the network")
    options.add_seed(parser)
    options.add_jobs(parser)
    add_state_options(parser)


def run(arguments: argparse.Namespace) -> None:
    from sisnet.api.reconstruction import reconstruct
    from sisnet.cli.console import progress, tell, warn
    from sisnet.readers.files import source_name
    from sisnet.readers.states.read import read_states
    from sisnet.storage.networks import check_network_name

    check_network_name(arguments.out)
    options.check_files([arguments.states], arguments.out, arguments.ranking, arguments.plot)
    record = read_states(arguments.states, state_options(arguments))
    tell(f"read {source_name(arguments.states)}: {record.reading}")
    try:
        with progress("reconstructing") as report:
            result = reconstruct(
                record,
                method=arguments.method,
                rng=arguments.seed,
                jobs=arguments.jobs,
                progress=report,
            )
    except InputError as error:
        raise InputError(f"{source_name(arguments.states)}: {error}") from error
    _describe(result, len(record.states), record.time_unit, arguments.top)
    for warning in result.warnings:
        warn(warning)
    _write(result, arguments)


def _describe(result: "Reconstruction", steps: int, unit: str | None, top: int) -> None:
    from sisnet.cli.console import tell
    from sisnet.readers.tables.cells import quoted
    from sisnet.reconstruction.estimate import RATES

    links = len(result.pairs())
    tell(
        f"{len(result.labels)} nodes, {steps} steps: "
        f"{links} link{'s' * (links != 1)} with probability 0.5 or more"
    )
    for name, value in result.parameters.items():
        # A rate per second would round to nothing.
        form, per = (".4g", f" per {unit or 'unit of time'}") if name in RATES else (".4f", "")
        interval = f"{value.q05:{form}} to {value.q95:{form}}"
        tell(f"{name}: {value.median:{form}}{per} (90% interval {interval})")
    if result.r_hat is not None:
        tell(f"R-hat: {result.r_hat:.2f}")
    degrees = result.probabilities.sum(axis=1)
    if top:
        best = (-degrees).argsort(kind="stable")[:top]
        listed = ", ".join(f"{quoted(result.labels[node])} ({degrees[node]:.1f})" for node in best)
        tell(f"top nodes by expected degree: {listed}")


def _write(result: "Reconstruction", arguments: argparse.Namespace) -> None:
    from sisnet.storage.networks import write_graphml
    from sisnet.storage.tables import write_table

    given = arguments.min_probability
    cut = {} if given is None else {"at_least": given}
    if arguments.out and arguments.out.suffix.lower() == ".graphml":
        write_graphml(arguments.out, result.labels, result.pairs(**cut), result.probabilities)
    else:
        write_table(arguments.out, result.to_frame(**cut))
    if arguments.ranking:
        write_table(arguments.ranking, result.ranking())
    if arguments.plot:
        from sisnet.plots.links import draw_links
        from sisnet.plots.style import save_figure

        save_figure(arguments.plot, draw_links(result.probabilities, result.labels))
