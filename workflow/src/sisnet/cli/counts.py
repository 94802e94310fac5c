"""The arguments and steps that `fit`, `classify` and `forecast` share."""

import argparse
from collections import Counter
from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from sisnet.cli import console, options, recording
from sisnet.cli.answers import deliver
from sisnet.cli.intake import at_least_one, tell_what_was_read
from sisnet.cli.reading import add_count_options, count_options
from sisnet.epidemics.diseases import DISEASES
from sisnet.networks.classes import NETWORKS


def add_counts(parser: argparse.ArgumentParser, *, or_fits: bool = False) -> None:
    parser.add_argument(
        "counts", nargs="+", metavar="COUNTS",
        help="a saved fit, which needs none of the flags of the model; or " * or_fits
        + "a table or workbook with a column of times and a column of counts; - is standard input",
    )  # fmt: skip
    parser.add_argument(
        "--population", type=options.count, required=not or_fits, metavar="N",
        help="the number of people, from 20 to 1000000",
    )  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser, *, or_fits: bool = False) -> None:
    """Those of `classify` and `forecast`."""
    add_counts(parser, or_fits=or_fits)
    parser.add_argument(
        "--gamma", type=options.span(0, above=True), required=not or_fits, metavar="G|LO:HI",
        help="the recovery rate, which is 1 / the mean infectious period in the data's time "
        "unit; a range is a uniform prior",
    )  # fmt: skip
    parser.add_argument(
        "--disease", choices=DISEASES, default=DISEASES[0],
        help="sir if those who recover stay immune (default: sis)",
    )  # fmt: skip
    parser.add_argument(
        "--networks", choices=NETWORKS, default=NETWORKS[0],
        help="whether the network is one of three classes (the default) or any network, which is "
        "safer for real data",
    )  # fmt: skip
    parser.add_argument(
        "--method",
        choices=("atlas", "kde"),
        default="atlas",
        help="atlas (the default) reads infection rates from simulations, and kde is the method "
        "of Di Lauro et al. (2020)",
    )
    parser.add_argument(
        "--model",
        type=Path,
        metavar="FILE",
        help="an atlas or priors from the workflow, in place of the shipped ones",
    )
    add_assumptions(
        parser,
        "default: 5:19 for the classes, rounded down to even for barabasi_albert, and 2:100 "
        "for any network",
    )


def add_answer(parser: argparse.ArgumentParser, drawn: str = "the fit and the posterior") -> None:
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each series")
    options.add_answer_out(parser)
    options.add_plot(parser, drawn)


def add_assumptions(parser: argparse.ArgumentParser, usual_degrees: str) -> None:
    parser.add_argument(
        "--pool", action="store_true", help="the series are independent outbreaks of one population"
    )
    add_mean_degree(parser, usual_degrees)
    options.add_seed(parser)
    options.add_jobs(parser)
    add_recording(parser, "A column named tested makes each count a random sample of that size.")
    add_count_options(parser, samples=True)


def add_mean_degree(parser: Any, usual: str) -> None:
    parser.add_argument(
        "--mean-degree", type=options.span(2, 100), metavar="K|LO:HI",
        help=f"the mean number of contacts, from 2 to 100 ({usual})",
    )  # fmt: skip


def add_recording(parser: argparse.ArgumentParser, description: str) -> None:
    recording.add_recording(parser, description, ranges=True).add_argument(
        "--immune", type=options.span(0, 1), metavar="P|LO:HI",
        help="for sir, the share that was immune before the outbreak",
    )  # fmt: skip


def analyse(
    each: Callable[..., list[Any]],
    series: list[Any],
    arguments: argparse.Namespace,
    task: str,
    **extra: Any,
) -> list[Any]:
    """Call `fit_each`, `classify_each` or `forecast_each`, and draw the plot if asked."""
    from sisnet.api.options import Options

    given = {
        one.name: getattr(arguments, one.name) for one in fields(Options) if one.name in arguments
    }
    with console.progress(task) as progress:
        results = each(
            series,
            rng=arguments.seed,
            progress=progress,
            on_error=_on_error(arguments),
            **given,
            **extra,
        )
    plot(at_least_one(results, arguments), arguments)
    return results


def plot(results: list[Any], arguments: argparse.Namespace) -> None:
    if arguments.plot:
        from sisnet.plots.fonts import lacking
        from sisnet.plots.style import MOST_STACKED, save_figure, stacked

        if len(results) > MOST_STACKED:
            console.warn(f"the plot shows the first {MOST_STACKED} of {len(results)} series")
        names = (getattr(result, "series", "") for result in results[:MOST_STACKED])
        if letters := "".join(lacking("".join(names))):
            console.warn(
                f"no installed font has {letters[:10]}, so the plot gives such letters by number; "
                "install one that has them, such as Noto Sans CJK"
            )
        save_figure(arguments.plot, stacked(results))


def write_answers(
    results: list[Any], arguments: argparse.Namespace, in_words: Callable[[Any], str]
) -> None:
    named = [(result.series, result) for result in results]
    deliver(named, "\n".join(in_words(result.to_dict()) + "\n" for result in results), arguments)


def _on_error(arguments: argparse.Namespace) -> Any:
    """The errors of bad series gather in `left_out`, from which `main` takes the exit code."""
    # A pool without one of its series would answer another question.
    return None if arguments.pool else arguments.left_out.append


def read(arguments: argparse.Namespace) -> list[Any]:
    from sisnet.readers.counts.read import read_counts

    found = [
        (path, series)
        for path in arguments.counts
        for series in read_counts(
            path,
            population=arguments.population,
            options=count_options(arguments),
            on_error=_on_error(arguments),
        )
    ]
    uses = Counter(series.name for _, series in found)
    named = [
        replace(series, name=f"{path}: {series.name}") if uses[series.name] > 1 else series
        for path, series in found
    ]
    tell_what_was_read(at_least_one(named, arguments))
    return named
