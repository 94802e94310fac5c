"""`sisnet forecast`."""

import argparse
import sys

from sisnet.cli import console, counts, hub, options


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "forecast",
        run,
        summary="forecast the number infected, as quantiles",
        example="sisnet forecast counts.csv --population 1000 --gamma 0.2 --horizon 14",
    )
    counts.add_arguments(parser)
    parser.add_argument(
        "--horizon", type=options.positive, metavar="H",
        help="how far past the last count (default: the last rows that have a time and no count, "
        "or else as far as the series is long)",
    )  # fmt: skip
    parser.add_argument(
        "--plug-in",
        action="store_true",
        help="use the most likely parameters alone; the intervals are too narrow",
    )
    parser.add_argument(
        "--target", choices=("recorded", "infected"), default="recorded",
        help="the count column as it would be recorded (the default), or the true number infected",
    )  # fmt: skip
    options.add_out(parser, "write the table here (.csv or .tsv), and not to standard output")
    options.add_plot(parser, "the fan chart")
    hub.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    import pandas as pd

    from sisnet.api.forecasting import forecast_each
    from sisnet.cli.forecast_summary import in_short
    from sisnet.storage.tables import write_table

    reference = hub.reference_date(arguments)
    results = counts.analyse(
        forecast_each,
        arguments,
        "forecasting",
        horizon=arguments.horizon,
        plug_in=arguments.plug_in,
        target=arguments.target,
    )
    for observation in dict.fromkeys(result.observation for result in results):
        console.tell(f"counts: {observation}")
    for result in results:
        for warning in result.warnings:
            console.warn(f"{result.series}: {warning}")
    if arguments.hub:
        write_table(arguments.out, hub.table(results, arguments, reference))
    elif arguments.out is None and sys.stdout.isatty():
        print(in_short(results), end="")
    else:
        write_table(arguments.out, pd.concat(result.to_frame() for result in results), digits=15)
