"""`sisnet check`."""

import argparse

from sisnet.cli import options, recording
from sisnet.cli.intake import at_least_one
from sisnet.cli.reading import add_count_options, count_options


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "check",
        run,
        summary="show how a file of counts is understood, without fitting",
        common="--population --count-kind --where --drop-last --out",
        example="sisnet check counts.csv --out clean.csv",
    )
    parser.add_argument("counts", metavar="FILE", help="a table or workbook; - is standard input")
    parser.add_argument(
        "--population", type=options.count, metavar="N",
        help="the number of people, which is needed where the counts are percentages or fractions",
    )  # fmt: skip
    recording.add_count_kind(parser)
    options.add_out(parser, "write the clean table here (.csv or .tsv)")
    add_count_options(parser, samples=True)


def run(arguments: argparse.Namespace) -> None:
    from sisnet.api.understanding import clean_table, understanding
    from sisnet.readers.counts.read import Reading
    from sisnet.readers.counts.series import series_of
    from sisnet.storage.tables import write_table

    options.check_files([arguments.counts], arguments.out)
    on_error = arguments.left_out.append
    reading = Reading(count_options(arguments), arguments.population, True, on_error)
    rows = at_least_one(reading.table_rows(arguments.counts), arguments)
    series = series_of(rows)
    if arguments.out:
        write_table(arguments.out, clean_table(series), digits=15)
    print(understanding(rows, series))
