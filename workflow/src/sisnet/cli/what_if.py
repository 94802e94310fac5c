"""`sisnet what-if`."""

import argparse
from pathlib import Path

from sisnet.api.in_words import what_if_in_words
from sisnet.cli import counts, measure, options
from sisnet.runtime.errors import InputError


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "what-if",
        run,
        summary="say what a measure would do, from a saved fit",
        common="--transmission --recovery --protect --who --from --least --plot --json",
        example="sisnet what-if outbreak.fit --horizon 60 --protect 0.1 --who best-connected",
    )
    parser.add_argument("fit", metavar="FIT", help="a file from `sisnet fit --save`")
    measure.add_measure(parser, required=True)
    counts.add_answer(parser, "the future with the measure and without it")
    options.add_seed(parser)


def run(arguments: argparse.Namespace) -> None:
    from sisnet.api.fitted import load
    from sisnet.storage.fits import looks_like_fit

    options.check_files([arguments.fit], arguments.out, arguments.plot)
    asked, path = measure.asked(arguments), Path(arguments.fit)
    if path.is_file() and not looks_like_fit(path):
        raise InputError(
            f"{path} is not a saved fit; make one with `sisnet fit COUNTS --save FILE`"
        )
    results = load(path).what_if_each(rng=arguments.seed or None, **asked)
    counts.plot(results, arguments)
    counts.write_answers(results, arguments, what_if_in_words)
