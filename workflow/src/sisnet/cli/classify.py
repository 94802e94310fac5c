"""`sisnet classify`."""

import argparse

from sisnet.cli import counts, options


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "classify",
        run,
        summary="infer the network's class, how unequal contacts are, and R0 from counts",
        common="--disease --networks --reporting --count-kind --pool --plot --json",
        example="sisnet classify counts.csv --population 1000 --gamma 0.2 --plot fit.png",
    )
    counts.add_arguments(parser)
    counts.add_answer(parser)
    parser.add_argument(
        "--draws",
        type=options.table_file,
        metavar="FILE",
        help="write the posterior draws here, each with its class (.csv or .tsv)",
    )


def run(arguments: argparse.Namespace) -> None:
    from sisnet.api.classification import classify_each
    from sisnet.api.draws import draws_table
    from sisnet.api.in_words import classification_in_words
    from sisnet.storage.tables import write_table

    options.check_files(arguments.counts, arguments.out, arguments.plot, arguments.draws)
    results = counts.analyse(classify_each, counts.read(arguments), arguments, "classifying")
    if arguments.draws:
        write_table(arguments.draws, draws_table(results, rng=arguments.seed), digits=10)
    counts.write_answers(results, arguments, classification_in_words)
