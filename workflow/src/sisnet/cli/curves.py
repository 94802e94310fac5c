"""What `sisnet rewire` and `sisnet metrics` share."""

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from sisnet.cli.intake import at_least_one, tell_what_was_read
from sisnet.cli.options import count, positive
from sisnet.cli.reading import count_options

if TYPE_CHECKING:
    from sisnet.epidemics.series import PrevalenceSeries

Result = TypeVar("Result")


def add_curve_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "counts",
        metavar="COUNTS",
        help="a table of times and of the number or the fraction infected",
    )
    parser.add_argument(
        "--tau",
        type=positive,
        required=True,
        help="the transmission rate along a link, in the data's time unit",
    )
    parser.add_argument(
        "--gamma", type=positive, required=True, help="the recovery rate, in the data's time unit"
    )
    parser.add_argument(
        "--runs",
        type=count,
        help="the number of epidemics that the curve averages (default: one if its counts are "
        "whole, else several)",
    )
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each series")


def read_curves(arguments: argparse.Namespace) -> "list[PrevalenceSeries]":
    from sisnet.readers.counts.read import read_prevalence

    curves = read_prevalence(
        arguments.counts, population=arguments.population, options=count_options(arguments),
        on_error=arguments.left_out.append,
    )  # fmt: skip
    tell_what_was_read(curves)
    return at_least_one(curves, arguments)


def each_curve(
    work: "Callable[[PrevalenceSeries], Result]",
    curves: "list[PrevalenceSeries]",
    arguments: argparse.Namespace,
) -> list[Result]:
    """`work` on each curve. A bad one is left out, for `main` to name."""
    from sisnet.epidemics.series import each_good

    named, is_several = ((c.name, c) for c in curves), len(curves) + len(arguments.left_out) > 1
    return at_least_one(each_good(work, named, arguments.left_out.append, is_several), arguments)
