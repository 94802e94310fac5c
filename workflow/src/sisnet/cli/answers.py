"""A command's answers, as text or as JSON, on standard output or in a file."""

import argparse
import json
from collections.abc import Sequence
from typing import Any

from sisnet.cli import console


def deliver(named: Sequence[tuple[str, Any]], text: str, arguments: argparse.Namespace) -> None:
    """The text holds the results' warnings. Where it is not shown, they go to standard error."""
    from sisnet.storage.atomic import write_text

    if arguments.json:
        text = "".join(json.dumps(one.to_dict(), allow_nan=False) + "\n" for _, one in named)
    if arguments.out or arguments.json:
        for name, result in named:
            for warning in result.warnings:
                console.warn(f"{name}: {warning}")
    if arguments.out:
        write_text(arguments.out, text)
    else:
        print(text, end="")
