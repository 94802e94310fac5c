"""`sisnet rewire`: fit networks to a prevalence curve, and say whether it points to hubs."""

import argparse
import json
from functools import partial
from typing import TYPE_CHECKING

from sisnet.cli import options
from sisnet.cli.console import progress, warn
from sisnet.cli.curves import add_curve_arguments, each_curve, read_curves
from sisnet.cli.reading import add_count_options
from sisnet.runtime.errors import InputError

if TYPE_CHECKING:
    from sisnet.api.rewiring import Rewiring


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "rewire",
        run,
        summary="fit networks to a prevalence curve, and say whether it points to hubs",
        common="--runs --out --plot --json",
        example="sisnet rewire prevalence.csv --population 1000 --links 4000 --tau 1 --gamma 1",
    )
    parser.add_argument(
        "--population",
        type=options.number(int, 2),
        required=True,
        metavar="N",
        help="the number of nodes",
    )
    parser.add_argument(
        "--links", type=options.count, required=True, metavar="L", help="the number of links"
    )
    add_curve_arguments(parser)
    parser.add_argument(
        "--effort",
        type=options.positive,
        default=1.0,
        help="multiply the number of simulated events by up to 100 (default: 1)",
    )
    options.add_out(parser, "write the network that fits better", options.output_file)
    parser.add_argument(
        "--trace", type=options.text_file, metavar="FILE", help="write the distance at each step"
    )
    options.add_plot(parser, "the fitted curves and the distance at each step")
    options.add_seed(parser)
    options.add_jobs(parser)
    add_count_options(parser)


def run(arguments: argparse.Namespace) -> None:
    options.check_files([arguments.counts], arguments.out, arguments.trace, arguments.plot)
    curves = read_curves(arguments)
    if len(curves) > 1 and (arguments.out or arguments.trace or arguments.plot):
        raise InputError(
            f"{arguments.counts} holds {len(curves)} series; --out, --trace and --plot need one"
        )

    from sisnet.api.rewiring import checked_target, rewire
    from sisnet.storage.networks import check_network_name

    check_network_name(arguments.out)
    given = options.picked(arguments, "population", "links", "tau", "gamma", "runs", "effort")
    # A bad last series is found before minutes go into the first.
    for curve, _ in each_curve(partial(checked_target, **given), curves, arguments):
        with progress("rewiring") as report:
            result = rewire(
                curve, **given, rng=arguments.seed, jobs=arguments.jobs, progress=report
            )
        for message in result.warnings:
            warn(f"{curve.name}: {message}")
        _write_files(arguments, result)
        print(json.dumps(result.to_dict()) if arguments.json else _as_text(result), flush=True)


def _write_files(arguments: argparse.Namespace, result: "Rewiring") -> None:
    from sisnet.storage.networks import write_network
    from sisnet.storage.tables import write_table

    if arguments.out:
        write_network(arguments.out, result.network)
    if arguments.trace:
        write_table(arguments.trace, result.trace())
    if arguments.plot:
        from sisnet.plots.style import save_figure

        save_figure(arguments.plot, result.plot())


def _as_text(result: "Rewiring") -> str:
    return (
        f"{result.series}: {result.verdict}\n"
        f"  distance with random rewiring        {result.distance_random:.4f}\n"
        f"  distance with preferential rewiring  {result.distance_preferential:.4f}"
    )
