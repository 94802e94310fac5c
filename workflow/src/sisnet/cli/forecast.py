"""`sisnet forecast`."""

import argparse
import sys
from pathlib import Path
from typing import Any

from sisnet.cli import console, counts, hub, options

_NEEDED = ("population", "gamma")
_WITH_A_FIT = ("counts", "out", "plot", "seed", "jobs", "no_hedge")


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "forecast",
        run,
        summary="forecast the counts, from a saved fit or from a table",
        common="--horizon --target --out --plot --population --gamma --disease --networks",
        example="sisnet forecast ship.fit --horizon 14 --plot forecast.png\n"
        "  sisnet forecast counts.csv --population 1000 --gamma 0.2 --horizon 14",
    )
    counts.add_arguments(parser, or_fits=True)
    parser.add_argument(
        "--horizon", type=options.positive, metavar="H",
        help="how far past the last count to look (default: the last rows that have a time and "
        "no count, or else as far as the series is long)",
    )  # fmt: skip
    parser.add_argument(
        "--plug-in",
        action="store_true",
        help="use the most likely parameters alone; the intervals are too narrow",
    )
    parser.add_argument(
        "--target", choices=("recorded", "infected"), default="recorded",
        help="whether to forecast the counts as they would be recorded (the default), or the "
        "true number infected",
    )  # fmt: skip
    parser.add_argument(
        "--no-hedge", action="store_true",
        help="from a saved fit, do not shrink the forecast of cases towards a flat baseline",
    )  # fmt: skip
    options.add_out(parser, "write the table here (.csv or .tsv), and not to standard output")
    options.add_plot(parser, "the fan chart")
    hub.add_arguments(parser)
    parser.set_defaults(parser=parser)


def run(arguments: argparse.Namespace) -> None:
    import pandas as pd

    from sisnet.cli.forecast_summary import in_short
    from sisnet.storage.tables import write_table

    reference = hub.reference_date(arguments)
    options.check_files(arguments.counts, arguments.out, arguments.plot)
    results = _forecasts(arguments)
    for observation in dict.fromkeys(result.observation for result in results):
        console.tell(f"counts: {observation}")
    for hedge in dict.fromkeys(filter(None, (result.hedge for result in results))):
        console.tell(f"{hedge} --no-hedge gives the model's own.")
    for result in results:
        for warning in result.warnings:
            console.warn(f"{result.series}: {warning}")
    if arguments.hub:
        write_table(arguments.out, hub.table(results, arguments, reference))
    elif arguments.out is None and sys.stdout.isatty():
        print(in_short(results), end="")
    else:
        write_table(arguments.out, pd.concat(result.to_frame() for result in results), digits=15)


def _forecasts(arguments: argparse.Namespace) -> list[Any]:
    from sisnet.api.fitted import load
    from sisnet.api.forecasting import forecast_each
    from sisnet.storage.fits import looks_like_fit

    asked, parser = options.picked(arguments, "horizon", "plug_in", "target"), arguments.parser
    fits = [path for path in arguments.counts if looks_like_fit(Path(path))]
    if not fits:
        if missing := [f"--{name}" for name in _NEEDED if getattr(arguments, name) is None]:
            parser.error(
                f"the following arguments are required: {', '.join(missing)} "
                f"({arguments.counts[0]} is not a saved fit)"
            )
        return counts.analyse(
            forecast_each, counts.read(arguments), arguments, "forecasting", **asked
        )
    usual = vars(parser.parse_args(["-"]))
    for name in usual.keys() - {*_WITH_A_FIT, *asked, *hub.NAMES}:
        if getattr(arguments, name) != usual[name]:
            parser.error(
                f"{fits[0]} is a saved fit, which holds its own counts and settings; "
                f"leave out --{name.replace('_', '-')}, or run sisnet fit again"
            )
    results = [
        one
        for path in arguments.counts
        for one in load(path).forecast_each(
            rng=arguments.seed or None, hedge=not arguments.no_hedge, **asked
        )
    ]
    counts.plot(results, arguments)
    return results
