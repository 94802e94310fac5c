"""`sisnet plan`."""

import argparse
import json

from sisnet.cli import console, counts, fit, options, recording

_PASSED = (
    "population", "disease", "infectious", "r0", "tested", "visits", "start", "duration", "runs",
    "latent", "constant", "reach", "immune", "mean_degree", "jobs", *recording.NAMES,
)  # fmt: skip


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "plan",
        run,
        summary="before a survey, see how many to test and how often",
        common="--latent --tested --visits --start --reporting --constant --plot --json",
        example="sisnet plan --population 1000 --disease sis --infectious 5 --r0 3 --tested 200",
    )
    add = parser.add_argument
    add(
        "--population",
        type=options.count,
        required=True,
        metavar="N",
        help="the number of people, from 20 to 100000",
    )
    fit.add_disease(parser)
    add(
        "--r0",
        type=options.positive,
        required=True,
        metavar="R",
        help="the R0 that you expect, above 1 and at most 20",
    )
    add(
        "--tested", type=options.count, action="append", metavar="T",
        help="the number tested at each visit; repeat it for more designs (default: everyone)",
    )  # fmt: skip
    add(
        "--visits", type=options.count, action="append", metavar="V",
        help="the number of evenly spaced visits, from 3 to 500; repeat it for up to 50 designs "
        "in all (default: 10 and 20)",
    )  # fmt: skip
    add(
        "--start", choices=("rise", "plateau"), default="rise",
        help="whether the survey begins with the first few cases (the default) or after the rise",
    )  # fmt: skip
    add(
        "--duration", type=options.positive, metavar="T",
        help="the time from the first visit to the last (default: until the plateau, or the "
        "outbreak's end)",
    )  # fmt: skip
    add(
        "--runs", type=options.count, default=20, metavar="K",
        help="the number of epidemics with hubs, and of those without; 4 times as many halve the "
        "errors (default: 20)",
    )  # fmt: skip
    add("--json", action="store_true", help="print a line of JSON for each design")
    options.add_answer_out(parser)
    options.add_plot(parser, "the designs")
    options.add_seed(parser)
    options.add_jobs(parser)
    counts.add_mean_degree(
        fit.add_doubts(parser), "default: 6:20 is simulated, or more if R0 needs it"
    )
    counts.add_recording(
        parser, "The simulations take the middle of a range, and fit is told the range."
    )


def run(arguments: argparse.Namespace) -> None:
    from sisnet.api.planning import plan
    from sisnet.storage.atomic import write_text

    options.check_files([], arguments.out, arguments.plot)
    with console.progress("simulating and fitting") as progress:
        result = plan(rng=arguments.seed, progress=progress, **options.picked(arguments, *_PASSED))
    counts.plot([result], arguments)
    lines = [json.dumps(one.to_dict()) for one in result] if arguments.json else [repr(result)]
    for warning in result.warnings if arguments.json or arguments.out else ():
        console.warn(warning)
    if arguments.out:
        write_text(arguments.out, "\n".join(lines) + "\n")
    else:
        print("\n".join(lines))
