"""`sisnet metrics`: network metrics from a prevalence curve, given the class."""

import argparse
import json
from typing import TYPE_CHECKING

from sisnet.cli import options
from sisnet.cli.console import progress, warn
from sisnet.cli.curves import add_curve_arguments, each_curve, read_curves
from sisnet.cli.reading import add_count_options
from sisnet.rewiring import search_ranges as ranges

if TYPE_CHECKING:
    from sisnet.api.metrics import Metrics
    from sisnet.epidemics.series import PrevalenceSeries

_INITIALS = {
    "er": "erdos_renyi",
    "ws": "watts_strogatz",
    "ba": "barabasi_albert",
    "sf": "scale_free",
}


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "metrics",
        run,
        summary="estimate network metrics from a prevalence curve, given the network's class",
        common="--population --runs --json",
        example="sisnet metrics prevalence.csv --network-class barabasi_albert --tau 1 --gamma 1",
    )
    parser.add_argument(
        "--network-class",
        type=_class_name,
        choices=ranges.CLASSES,
        required=True,
        metavar="CLASS",
        help=", ".join(ranges.CLASSES),
    )
    add_curve_arguments(parser)
    parser.add_argument(
        "--population",
        type=options.count,
        metavar="N",
        help="the number of nodes (default: estimated)",
    )
    for flag, (usual, allowed), what in (
        ("--mean-degree", ranges.MEAN_DEGREE, "the mean degrees to search"),
        ("--exponent", ranges.EXPONENT, "the degree exponents of scale_free candidates"),
        ("--rewiring", ranges.REWIRING, "the rewiring probabilities of watts_strogatz candidates"),
    ):
        parser.add_argument(
            flag,
            type=options.span(*allowed),
            default=usual,
            metavar="LO:HI",
            help=f"{what} (default: {usual[0]}:{usual[1]})",
        )
    parser.add_argument(
        "--candidates",
        type=options.number(int, ranges.FEWEST_CANDIDATES),
        default=ranges.USUAL_CANDIDATES,
        help="the number of networks to simulate; more narrow the intervals (default: %(default)s)",
    )
    options.add_seed(parser)
    options.add_jobs(parser)
    add_count_options(parser)


def _class_name(text: str) -> str:
    name = text.lower().replace("-", "_")
    return _INITIALS.get(name, name)


def run(arguments: argparse.Namespace) -> None:
    curves = read_curves(arguments)

    from sisnet.api.metrics import metrics

    given = options.picked(
        arguments, "network_class", "tau", "gamma", "population", "runs", "mean_degree",
        "exponent", "rewiring", "candidates", "jobs",
    )  # fmt: skip

    def answer(curve: "PrevalenceSeries") -> str:
        with progress("simulating candidates") as report:
            estimate = metrics(curve, **given, rng=arguments.seed, progress=report)
        for message in estimate.warnings:
            warn(f"{curve.name}: {message}")
        return json.dumps(estimate.to_dict()) if arguments.json else _as_text(estimate)

    print("\n".join(each_curve(answer, curves, arguments)))


def _as_text(estimate: "Metrics") -> str:
    lines = [
        f"{estimate.series}, as {estimate.network_class}: the closest candidate is at "
        f"distance {estimate.distance:.4f}",
        f"  {'metric':24}{'median':>10}  90% interval",
    ]
    for metric, values in estimate.metrics.items():
        median, low, high = (f"{float(f'{values[n]:.4g}'):g}" for n in ("median", "q05", "q95"))
        shown = f"{'undefined':>10}" if median == "nan" else f"{median:>10}  {low} to {high}"
        lines.append(f"  {metric:24}{shown}")
    return "\n".join(lines)
