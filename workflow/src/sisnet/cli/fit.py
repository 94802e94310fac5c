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
        example="sisnet fit cases.csv --population 3711 --disease sir --latent 3 --infectious 5 "
        "--change 16",
    )
    counts.add_counts(parser)
    add_disease(parser)
    parser.add_argument(
        "--change", dest="changes", type=options.time, action="append", metavar="TIME",
        help="a time or date at which transmission changed, as by a control measure; repeatable",
    )  # fmt: skip
    parser.add_argument(
        "--save", type=Path, metavar="FILE", help="keep the fit here, for `forecast` and `what-if`"
    )
    counts.add_answer(parser)
    add_doubts(parser)
    parser.add_argument(
        "--thorough", action="store_true", help="sample for longer, for steadier probabilities"
    )
    counts.add_assumptions(parser, "default: 2:100, or well mixed")


def add_disease(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--disease", choices=DISEASES, required=True, help="sir if those who recover stay immune"
    )
    parser.add_argument(
        "--infectious", type=options.duration(0, above=True), required=True, metavar="D|LO:HI",
        help="the mean infectious period, in the data's time unit; 4 is about 4, and 4:4 is exact",
    )  # fmt: skip
    parser.add_argument(
        "--latent", type=options.duration(0), metavar="D|LO:HI",
        help="for sir, the mean time from infection to being infectious (default: none)",
    )  # fmt: skip


def add_doubts(parser: argparse.ArgumentParser) -> Any:
    doubts = parser.add_argument_group(
        "what you know for sure",
        "Unless told otherwise, transmission may change at any time, some people may be out of\n"
        "reach, and some cases may be missed (--reporting 1 says that none are).",
    )
    doubts.add_argument(
        "--constant", action="store_true", help="transmission is steady, but for any stated change"
    )
    doubts.add_argument(
        "--reach", type=options.span(0, 1, above=True), metavar="P|LO:HI",
        help="the share of the population that the infection can get to",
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
