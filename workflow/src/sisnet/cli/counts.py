"""The arguments and steps that `classify` and `forecast` share."""

import argparse
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from sisnet.cli import console, options, recording
from sisnet.cli.intake import at_least_one, tell_what_was_read
from sisnet.cli.reading import add_count_options, count_options
from sisnet.epidemics.diseases import DISEASES
from sisnet.networks.classes import NETWORKS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "counts", nargs="+", metavar="COUNTS",
        help="a table or workbook with the columns time and infected, and optionally series; "
        "- is standard input",
    )  # fmt: skip
    parser.add_argument(
        "--population", type=options.count, required=True, metavar="N", help="from 20 to 1000000"
    )
    parser.add_argument(
        "--gamma", type=options.span(0, above=True), required=True, metavar="G|LO:HI",
        help="the recovery rate: 1 / the mean infectious period, in the file's time unit",
    )  # fmt: skip
    parser.add_argument(
        "--disease", choices=DISEASES, default=DISEASES[0],
        help="sir if those who recover stay immune (default: sis)",
    )  # fmt: skip
    parser.add_argument(
        "--networks", choices=NETWORKS, default=NETWORKS[0],
        help="one of three classes (the default), or any network, which is safer for real data",
    )  # fmt: skip
    parser.add_argument(
        "--method",
        choices=("atlas", "kde"),
        default="atlas",
        help="kde is the published one (default: atlas)",
    )
    parser.add_argument(
        "--pool", action="store_true", help="the series are outbreaks of one population"
    )
    parser.add_argument(
        "--mean-degree",
        type=options.span(2, 100),
        metavar="K|LO:HI",
        help="from 2 to 100 (default: 5:19 for the classes, and 2:100 for any network)",
    )
    parser.add_argument(
        "--model",
        type=Path,
        metavar="FILE",
        help="an atlas or priors from the workflow, in place of the shipped ones",
    )
    options.add_seed(parser)
    options.add_jobs(parser)
    recording.add_recording(
        parser, "A column named tested makes each count a random sample of that size.", ranges=True
    ).add_argument(
        "--immune", type=options.span(0, 1), metavar="P|LO:HI",
        help="for sir, the share that was immune before the outbreak",
    )  # fmt: skip
    add_count_options(parser, samples=True)


def analyse(
    each: Callable[..., list[Any]], arguments: argparse.Namespace, task: str, **extra: Any
) -> list[Any]:
    """Read the files, call `classify_each` or `forecast_each`, and draw the plot if asked.

    The errors of bad series gather in `arguments.left_out`, from which `main` takes the exit code.
    """
    # A pool without one of its series would answer another question.
    on_error = None if arguments.pool else arguments.left_out.append
    series = at_least_one(_read(arguments, on_error), arguments)
    tell_what_was_read(series)
    shared = options.picked(
        arguments,
        "population",
        "gamma",
        "method",
        "pool",
        "disease",
        "immune",
        "networks",
        "mean_degree",
        "model",
        "jobs",
        # The reader has settled the kind: cumulative cases less recoveries are current.
        *(name for name in recording.NAMES if name != "count_kind"),
    )
    with console.progress(task) as progress:
        results = each(
            series, rng=arguments.seed, progress=progress, on_error=on_error, **shared, **extra
        )
    at_least_one(results, arguments)
    if arguments.plot:
        from sisnet.plots.style import MOST_STACKED, save_figure, stacked

        if len(results) > MOST_STACKED:
            console.warn(f"the plot shows the first {MOST_STACKED} of {len(results)} series")
        save_figure(arguments.plot, stacked(results))
    return results


def _read(arguments: argparse.Namespace, on_error: Any) -> list[Any]:
    from sisnet.readers.counts.read import read_counts

    options.check_files(arguments.counts, arguments.out, arguments.plot)
    found = [
        (path, series)
        for path in arguments.counts
        for series in read_counts(
            path,
            population=arguments.population,
            options=count_options(arguments),
            on_error=on_error,
        )
    ]
    uses = Counter(series.name for _, series in found)
    return [
        replace(series, name=f"{path}: {series.name}") if uses[series.name] > 1 else series
        for path, series in found
    ]
