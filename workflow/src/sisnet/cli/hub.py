"""The flags of `sisnet forecast --hub`, and the rules for its file's name."""

import argparse
import re
from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING

from sisnet.cli import console
from sisnet.runtime.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from sisnet.api.forecasting import Forecast

NAMES = ("hub", "reference_date", "hub_target", "location")
_FILE_NAME = re.compile(r"(\d{4}-\d\d-\d\d)-\w+-\w+\.csv", re.ASCII)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("for a forecast hub").add_argument
    add("--hub", action="store_true", help="write a hubverse model-output table")
    add(
        "--reference-date", type=_date, metavar="DATE",
        help="default: the date in --out DATE-team-model.csv, or else that of the last count",
    )  # fmt: skip
    add("--hub-target", metavar="NAME", help="the hub's name for what is forecast")
    add("--location", metavar="NAME", help="the hub's name for the place (default: the series')")


def reference_date(arguments: argparse.Namespace) -> date | None:
    """The date that the flags give, if any. Whatever can be checked before the work is."""
    given, out = arguments.reference_date, arguments.out
    if not arguments.hub:
        if (given, arguments.hub_target, arguments.location) != (None, None, None):
            raise InputError("--reference-date, --hub-target and --location need --hub")
        return None
    if out and out.suffix.lower() not in (".csv", ""):
        raise InputError(f"{out}: a hub's file is written as .csv")
    if not (out and (named := _FILE_NAME.fullmatch(out.name))):
        return given
    try:
        in_name = _date(named[1])
    except argparse.ArgumentTypeError as error:
        raise InputError(f"{out}: the name {error}") from error
    if given not in (None, in_name):
        raise InputError(f"{out}: a hub needs the date in the name to be --reference-date {given}")
    return in_name


def table(
    results: Sequence["Forecast"], arguments: argparse.Namespace, reference: date | None
) -> "pd.DataFrame":
    from sisnet.api.hub import hub_table

    frame, notes = hub_table(
        results, reference_date=reference, target=arguments.hub_target, location=arguments.location,
        is_round=arguments.reference_date is None,
    )  # fmt: skip
    if arguments.out and not _FILE_NAME.fullmatch(arguments.out.name):
        notes += (f"a hub needs the name {frame['reference_date'].iloc[0]}-team-model.csv",)
    for note in notes:
        console.tell(f"note: {note}")
    return frame


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(
            f"needs a date such as 2024-03-30, got {text!r}"
        ) from error
