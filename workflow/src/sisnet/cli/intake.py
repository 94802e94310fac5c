"""What the commands that read counts say of them, and do with a bad series."""

import argparse
from collections.abc import Sequence
from typing import Any, TypeVar

from sisnet.cli import console

Item = TypeVar("Item")


def tell_what_was_read(series: Sequence[Any]) -> None:
    from sisnet.epidemics.series import what_was_read

    for line in what_was_read(series):
        console.tell(line)
    if len(units := sorted({one.time_unit for one in series} - {None})) > 1:
        console.warn(f"one --gamma cannot be per {' and per '.join(units)}; write one unit of time")


def at_least_one(good: list[Item], arguments: argparse.Namespace) -> list[Item]:
    """Where every series was left out, the input as a whole is bad."""
    if not good:
        raise arguments.left_out.pop()
    return good
