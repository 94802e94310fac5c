"""`sisnet compare`: how well candidate networks explain the states of their nodes."""

import argparse
from typing import TYPE_CHECKING, Any, NamedTuple

from sisnet.api.in_words import paragraph, what_if_in_words
from sisnet.cli import console, counts, measure, options, recording
from sisnet.cli.answers import deliver
from sisnet.cli.states import add_state_options, state_options
from sisnet.runtime.errors import InputError

if TYPE_CHECKING:
    from sisnet.api.comparison import Comparison
    from sisnet.api.what_if import WhatIf
    from sisnet.networks.graph import Network

# The least log factor of each, in either direction.
_STRENGTHS = {5: "very strong", 3: "strong", 1: "some"}
_MEANINGS = {
    "tau": "infection by each infected neighbour",
    "outside": "infection from outside, on average",
    "gamma": "recovery",
    "sensitivity": "probability that the infected test positive",
    "specificity": "probability that the uninfected test negative",
    "group_spread": "SD of the log risk from outside, between groups",
    "season_spread": "the same over time",
}


def add_parser(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "compare",
        run,
        summary="weigh groups or networks by how well they explain who was infected when",
        common="--groups --network --sensitivity --specificity --json",
        example="sisnet compare swabs.csv --groups room --network friends.csv --sensitivity 0.8",
    )
    add = parser.add_argument
    add(
        "states", metavar="STATES",
        help="each node's results at the visits, in a row for each test, node or visit; - for "
        "standard input",
    )  # fmt: skip
    add(
        "--groups", action="append", metavar="COLUMN",
        help="a candidate network, in which nodes meet if they share a value in this column, "
        "such as a pen; may be repeated",
    )  # fmt: skip
    add(
        "--network", action="append", metavar="FILE",
        help="a candidate network on the same nodes, which are matched by name; may be repeated",
    )  # fmt: skip
    recording.add_accuracy(
        parser.add_argument_group(
            "the test", "By default it is never wrong. A range is estimated."
        ),
        ("--sensitivity", "--reporting"),
        "tests positive",
        ranges=True,
    )
    add("--json", action="store_true", help="print a line of JSON for each candidate")
    add(
        "--effort", type=options.positive, default=1.0, metavar="X",
        help="multiply the number of draws by 0.1 to 100; 4 halves the Monte Carlo error "
        "(default: 1)",
    )  # fmt: skip
    options.add_answer_out(parser)
    options.add_seed(parser)
    options.add_jobs(parser)
    asking = parser.add_argument_group(
        "what a measure would do", "With --horizon, each candidate also answers as `what-if` does."
    )
    measure.add_measure(asking, required=False)
    options.add_plot(asking, "the future with the measure and without it")
    add_state_options(parser)


def run(arguments: argparse.Namespace) -> None:
    files = arguments.network or []
    if not (arguments.groups or files):
        raise InputError("there is nothing to compare; give --groups COLUMN or --network FILE")
    options.check_files([arguments.states, *files], arguments.out, arguments.plot)
    if not (asked := measure.asked(arguments)) and arguments.plot:
        raise InputError("--plot draws a what-if, which needs --horizon H")

    from sisnet.api.comparison import compare
    from sisnet.readers.states.read import read_states

    record = read_states(arguments.states, state_options(arguments))
    console.tell(f"read {record.source}: {record.reading}")
    networks = [*map(_network, files)]
    accuracy: dict[str, Any] = {
        name: getattr(arguments, name) or (1, 1) for name in ("sensitivity", "specificity")
    }
    with console.progress("comparing") as report:
        results = compare(
            record, networks=networks, effort=arguments.effort, rng=arguments.seed,
            jobs=arguments.jobs, progress=report, **accuracy,
        )  # fmt: skip
    unit = record.time_unit or ("visit" if record.times is None else "unit of the file's time")
    test = " and ".join(f"{name} {_span(*ends)}" for name, ends in accuracy.items())
    text = "\n".join([*map(_in_words, results), f"Rates are per {unit}. Assumed: {test}.\n"])
    answers: list[Any] = results
    if asked:
        futures = [result.what_if(**asked) for result in results]
        counts.plot(futures, arguments)
        text += "".join(f"\n{what_if_in_words(one.to_dict(), 'what if, on')}\n" for one in futures)
        answers = [*map(_Both, results, futures)]
    deliver([*zip((one.candidate for one in results), answers, strict=True)], text, arguments)


class _Both(NamedTuple):
    result: "Comparison"
    future: "WhatIf"

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.future.warnings

    def to_dict(self) -> dict[str, Any]:
        return self.result.to_dict() | {"what_if": self.future.to_dict()}


def _network(path: str) -> "Network":
    from sisnet.readers.networks.read import read_network

    try:
        network = read_network(path)
    except InputError as error:
        if " --" not in str(error):
            raise
        # Here the flags for reading are those of the states.
        raise InputError(
            f"{error}. Such flags go to `sisnet simulate`, whose --save-network writes the "
            "network in a form that needs none"
        ) from error
    console.tell(f"read {network.source}: {network.reading}")
    return network


def _in_words(result: "Comparison") -> str:
    factor, error = result.log_bayes_factor, result.standard_error
    lines = [
        f"candidate {result.candidate}: {result.description}, mean degree {result.mean_degree:.3g}",
        *(paragraph(f"! {warning}") for warning in result.warnings),
        f"  log Bayes factor {factor:.1f} (± {error:.1f}) against everyone mixing with everyone",
        f"  {_verdict(result)}",
        f"  {'parameter':<13}  {'median':>9}  90% interval",
    ]
    for name, (median, low, high) in result.parameters.items():
        ends = f"{low:.3g} to {high:.3g}"
        lines.append(f"  {name:<13}  {median:>9.3g}  {ends:<20}  {_MEANINGS[name]}")
    return "\n".join(lines) + "\n"


def _verdict(result: "Comparison") -> str:
    from sisnet.comparison.factors import TIMING_LEVEL

    factor = result.log_bayes_factor
    # No stronger than another seed would bear out.
    sure = abs(factor) - 2 * result.standard_error
    strength = next((words for least, words in _STRENGTHS.items() if sure >= least), None)
    if strength is None:
        return "the data do not tell the two apart"
    if factor < 0:
        return f"{strength} evidence against this candidate"
    if result.mean_degree and result.timing_p_value > TIMING_LEVEL:
        return "this candidate fits better, but unequal risk could explain that"
    return f"{strength} evidence for this candidate"


def _span(low: float, high: float) -> str:
    return f"{low:g} to {high:g}" if low < high else f"{low:g}"
