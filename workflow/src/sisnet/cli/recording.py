"""The flags that say how counts are recorded: `simulate` does so, and the analyses allow for it."""

import argparse
from typing import Any

from sisnet.cli import options
from sisnet.readers.counts.options import CHOICES

NAMES = ("count_kind", "reporting", "specificity", "outside")


def add_recording(parser: argparse.ArgumentParser, description: str, *, ranges: bool) -> Any:
    group = parser.add_argument_group("how the counts are collected", description)
    rate = options.span(0) if ranges else options.number(float, 0)
    either = "|LO:HI" if ranges else ""
    add_count_kind(group)
    add_accuracy(
        group,
        ("--reporting", "--sensitivity"),
        "is counted; 1 rules out under-reporting",
        ranges=ranges,
    )
    group.add_argument(
        "--outside", type=rate, metavar=f"RATE{either}",
        help="the rate at which a susceptible person is infected from outside the population",
    )  # fmt: skip
    return group


def add_count_kind(group: Any) -> None:
    group.add_argument(
        "--count-kind", choices=CHOICES["count_kind"],
        help="whether the counts are prevalence (current), incidence (new) or cumulative "
        "incidence (default: the column's name decides)",
    )  # fmt: skip


def add_accuracy(group: Any, spellings: tuple[str, str], found: str, *, ranges: bool) -> None:
    share: Any = options.span(0, 1, above=True) if ranges else options.share
    shown = "P|LO:HI" if ranges else "P"
    group.add_argument(
        *spellings, type=share, metavar=shown, action=_Once,
        help=f"the probability that an infected person {found}",
    )  # fmt: skip
    group.add_argument(
        "--specificity",
        type=share,
        metavar=shown,
        help="the probability that an uninfected person tests negative",
    )


class _Once(argparse.Action):
    """Someone who gives both spellings means two shares, and the last would silently win."""

    def __call__(self, parser: Any, namespace: Any, values: Any, flag: str | None = None) -> None:
        if getattr(namespace, self.dest) is not None:
            raise argparse.ArgumentError(self, "these are one option; give their product once")
        setattr(namespace, self.dest, values)
