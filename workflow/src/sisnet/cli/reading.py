"""The flags that settle how a user's file is read."""

import argparse
from dataclasses import fields
from typing import Any

from sisnet.cli.options import number
from sisnet.readers.counts.options import CHOICES, CountOptions

BY_NAME = "by name, or by position from 1"


def add_count_options(parser: argparse.ArgumentParser, *, samples: bool = False) -> None:
    group = add_group(parser, "the counts")
    group.add_argument("--time-column", metavar="COLUMN", help=f"the times, {BY_NAME}")
    group.add_argument(
        "--count-column", action="append", metavar="COLUMN",
        help="the counts; repeat it to add several up, such as local and imported cases",
    )  # fmt: skip
    group.add_argument("--series-column", metavar="COLUMN", help="the column that names the series")
    if samples:
        group.add_argument(
            "--tested-column", metavar="COLUMN", help=f"the numbers tested, {BY_NAME}; or none"
        )
    group.add_argument(
        "--where", action="append", metavar="COLUMN=VALUE",
        help="keep the rows with this value; repeat it for more values or columns",
    )  # fmt: skip
    group.add_argument(
        "--sum-over", action="append", metavar="COLUMN",
        help="add up the rows that differ in this, such as age groups; repeatable",
    )  # fmt: skip
    group.add_argument(
        "--drop-last", type=number(int, 0), metavar="N",
        help="leave out each series' last N counts, such as incomplete ones; 0 keeps rows that "
        "are marked as provisional",
    )  # fmt: skip
    group.add_argument(
        "--onset-column", metavar="COLUMN", help="each row is a case, which began at this time"
    )
    group.add_argument(
        "--recovery-column", metavar="COLUMN",
        help="when each case ended, or the recoveries beside cumulative cases; or none",
    )  # fmt: skip
    group.add_argument(
        "--week-system", choices=CHOICES["week_system"],
        help="weeks from Monday (iso), from Sunday (mmwr), or plain numbers (none)",
    )  # fmt: skip
    group.add_argument("--date-order", choices=CHOICES["date_order"], help="how to read 03/04/2024")
    group.add_argument(
        "--decimal", choices=CHOICES["decimal"], metavar="MARK", help="the decimal mark: . or ,"
    )
    group.add_argument(
        "--count-unit", choices=CHOICES["count_unit"], help="what the count column holds"
    )


def count_options(arguments: argparse.Namespace) -> CountOptions:
    return CountOptions(**given(CountOptions, arguments))


def add_group(parser: argparse.ArgumentParser, what: str) -> Any:
    group = parser.add_argument_group(f"reading {what} (needed only where a message asks)")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1250")
    group.add_argument("--sheet", metavar="SHEET", help=f"a workbook's sheet, {BY_NAME}")
    return group


def add_header(group: Any, what: str) -> None:
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help=what)


def given(options: type, arguments: argparse.Namespace) -> dict[str, Any]:
    return {field.name: getattr(arguments, field.name, None) for field in fields(options)}
