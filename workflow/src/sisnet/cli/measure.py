"""The flags that describe a measure, for `what-if` and `compare`."""

import argparse
from typing import Any

from sisnet.cli import options
from sisnet.epidemics.measures import EFFORTS, WHO
from sisnet.runtime.errors import InputError

_NAMES = ("horizon", "transmission", "recovery", "protect", "who", "start", "least", "probability")


def add_measure(group: Any, *, required: bool) -> None:
    add = group.add_argument
    add(
        "--horizon", type=options.positive, required=required, metavar="H",
        help="how far past the last row to look, in the data's time unit",
    )  # fmt: skip
    add(
        "--transmission", type=options.number(float, 0), metavar="X",
        help="multiply transmission within the population by 0 to 10; 0.5 halves it",
    )  # fmt: skip
    add(
        "--recovery", type=options.positive, metavar="X",
        help="multiply the recovery rate by 0.1 to 100; 2 halves the infectious period",
    )  # fmt: skip
    add(
        "--protect", type=options.share, metavar="SHARE",
        help="the share of people, from 0 to 1, who neither catch the infection nor pass it on",
    )  # fmt: skip
    add("--who", choices=WHO, help="who is protected first (default: random)")
    add(
        "--from", dest="start", type=options.time, metavar="TIME",
        help="when the measure begins (default: at the last row)",
    )  # fmt: skip
    add(
        "--least", choices=EFFORTS,
        help="find the smallest cut in transmission, or share protected, that ends transmission "
        "by the horizon",
    )  # fmt: skip
    add(
        "--probability", type=options.share, metavar="P",
        help="the probability with which --least must end transmission (default: 0.9)",
    )  # fmt: skip


def asked(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `what_if` that were given, checked before any long work."""
    given = {
        name: own for name, own in options.picked(arguments, *_NAMES).items() if own is not None
    }
    if given and "horizon" not in given:
        raise InputError("a what-if needs --horizon H")
    if "probability" in given and "least" not in given:
        raise InputError("--probability goes with --least")
    if given:
        from sisnet.api.question import Question

        Question.of(**given)
    return given
