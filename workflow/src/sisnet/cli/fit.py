"""`sisnet fit`."""

import argparse
from pathlib import Path
from typing import Any

from sisnet.cli import counts, options
from sisnet.epidemics.diseases import DISEASES


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "fit",
        run,
        summary="fit an epidemic to real counts: its trend, what comes next, and the contacts",
        common="--latent --change --reporting --count-kind --save --plot --json",
        example="sisnet fit cases.csv --population 3711 --disease sir --latent 3 \\\n"
        "      --infectious 5 --reporting 0.25:0.35 --change 16 --save ship.fit",
    )
    counts.add_counts(parser)
    add_disease(parser)
    parser.add_argument(
        "--change", dest="changes", type=options.time, action="append", metavar="TIME",
        help="a time or date at which transmission changed, as at a control measure; give it up "
        "to ten times",
    )  # fmt: skip
    parser.add_argument(
        "--save", type=Path, metavar="FILE", help="keep the fit here, for `forecast` and `what-if`"
    )
    counts.add_answer(parser)
    add_doubts(parser)
    parser.add_argument(
        "--thorough",
        action="store_true",
        help="sample about ten times as long, which steadies the probabilities; use it before "
        "you publish a number",
    )
    counts.add_assumptions(parser, "default: 2:100, or well mixed")


def add_disease(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--disease",
        choices=DISEASES,
        required=True,
        help="sir if those who recover stay immune, and sis if they can be infected again",
    )
    parser.add_argument(
        "--infectious", type=options.duration(0, above=True), required=True, metavar="D|LO:HI",
        help="the mean infectious period, in the data's time unit; 4 means about 4, 3:5 is a "
        "uniform prior, and 4:4 is exact",
    )  # fmt: skip
    parser.add_argument(
        "--latent", type=options.duration(0), metavar="D|LO:HI",
        help="for sir, the mean latent period, from infection until a case is infectious "
        "(default: none)",
    )  # fmt: skip


def add_doubts(parser: argparse.ArgumentParser) -> Any:
    doubts = parser.add_argument_group(
        "what you know for sure",
        "Unless you rule it out, transmission may change at any time, some people may\n"
        "be out of reach, and cases may be under-reported (--reporting 1 says that\n"
        "none are).",
    )
    doubts.add_argument(
        "--constant", action="store_true", help="transmission changes only at each --change"
    )
    doubts.add_argument(
        "--reach", type=options.span(0, 1, above=True), metavar="P|LO:HI",
        help="the share of the population that the infection can reach; 1 is everyone",
    )  # fmt: skip
    return doubts


def run(arguments: argparse.Namespace) -> None:
    from sisnet.api.fitting import fit_each
    from sisnet.api.in_words import fit_in_words
    from sisnet.runtime.errors import InputError

    options.check_files(arguments.counts, arguments.out, arguments.plot, arguments.save)
    series = counts.read(arguments)
    if arguments.save and len(series) > 1 and not arguments.pool:
        raise InputError(
            f"--save keeps one fit, and the counts hold {len(series)} series; "
            "choose one with --where, or give --pool if they are outbreaks of one population"
        )
    results = counts.analyse(fit_each, series, arguments, "fitting", thorough=arguments.thorough)
    if arguments.save:
        results[0].save(arguments.save)
    counts.write_answers(results, arguments, fit_in_words)
