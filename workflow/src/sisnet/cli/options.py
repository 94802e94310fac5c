"""Arguments that several commands share."""

import argparse
import math
import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from sisnet.runtime.errors import InputError
from sisnet.storage.atomic import NOT_WRITTEN, format_of, is_read_only

# What argparse's `add_subparsers` returns, which has no public name.
Commands = Any


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[argparse.Namespace], int | None],
    *,
    summary: str,
    example: str,
    common: str = "",
) -> argparse.ArgumentParser:
    """A subcommand. Its short help has the `common` flags, and ends with an example."""
    parser = commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"example:\n  {example}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
        common=common.split(),
    )
    parser.set_defaults(run=run)
    return parser


def number(kind: type, low: float, *, above: bool = False) -> Callable[[str], Any]:
    """An argument type: a finite int or float of at least `low`, or above it."""

    def parse(text: str) -> Any:
        try:
            value = kind(text)
            if math.isfinite(value) and (value > low if above else value >= low):
                return value
        except (ValueError, OverflowError):
            pass
        what = "a whole number" if kind is int else "a number"
        bound = "above" if above else "of at least"
        raise argparse.ArgumentTypeError(f"needs {what} {bound} {low:g}, got {text!r}")

    return parse


positive = number(float, 0, above=True)
count = number(int, 1)


def share(text: str) -> float:
    """An argument type: a number from 0 to 1."""
    if (value := number(float, 0)(text)) > 1:
        raise argparse.ArgumentTypeError(f"needs a number from 0 to 1, got {text!r}")
    return value


def output_file(text: str) -> Path:
    """An argument type: a file that can be written, checked before the work and not after it."""
    path = Path(text)
    if path.is_dir():
        raise argparse.ArgumentTypeError(f"{text} is a folder; name a file")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"the folder {path.parent} does not exist")
    if is_read_only(path):
        raise argparse.ArgumentTypeError(f"{text} is read-only")
    return path


def text_file(text: str, *, may_be_json: bool = False) -> Path:
    """An argument type: an output file whose name promises no format that it will not have."""
    suffix = format_of(text)
    if suffix in NOT_WRITTEN and not (may_be_json and suffix.startswith(".json")):
        usual = ".txt or .json" if may_be_json else ".csv or .tsv"
        raise argparse.ArgumentTypeError(f"{suffix} is not written; end the name in {usual}")
    return output_file(text)


def figure_file(text: str) -> Path:
    """An argument type: an output file in a picture format."""
    if Path(text).suffix.lower() not in (".png", ".svg", ".pdf"):
        raise argparse.ArgumentTypeError(f"{text} must end in .png, .svg or .pdf")
    return output_file(text)


def table_file(text: str) -> Path:
    """An argument type: an output file whose name promises no other format than text."""
    if format_of(text) not in (".csv", ".tsv", ".txt", ""):
        raise argparse.ArgumentTypeError(f"{text} must end in .csv or .tsv")
    return output_file(text)


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", type=number(int, 0), default=0, help="the random seed (default: 0)"
    )


def add_jobs(parser: argparse.ArgumentParser) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser.add_argument(
        "--jobs", type=count, default=cores or 1, help="the number of cores to use (default: all)"
    )


def add_out(parser: argparse.ArgumentParser, what: str, kind: Any = text_file) -> None:
    parser.add_argument("--out", type=kind, metavar="FILE", help=what)


def add_answer_out(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=partial(text_file, may_be_json=True), action=_AsNamed, metavar="FILE",
        help="write the result here, and not to standard output; as JSON if it is named .json",
    )  # fmt: skip


class _AsNamed(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, flag: str | None = None) -> None:
        namespace.out = values
        namespace.json |= format_of(values).startswith(".json")


def add_plot(parser: Any, what: str) -> None:
    parser.add_argument(
        "--plot", type=figure_file, metavar="FILE", help=f"draw {what} (.png, .svg or .pdf)"
    )


def check_files(sources: Sequence[str], *outputs: Path | None) -> None:
    """Stop where an output would replace an input, or another output."""
    given = [Path(source).resolve() for source in sources]
    # A file inside a zip file is named as if that were a folder.
    taken = {place for path in given for place in (path, *path.parents)}
    for output in filter(None, outputs):
        if output.resolve() in taken:
            raise InputError(f"{output}: the input and each output must be different files")
        taken.add(output.resolve())


def span(low: float, high: float = math.inf, *, above: bool = False) -> Callable[[str], Any]:
    """An argument type: one number or LO:HI, as a pair."""

    def parse(text: str) -> tuple[float, float]:
        ends = [number(float, low, above=above)(end) for end in text.split(":", 1)]
        if not ends[0] <= ends[-1] <= high:
            bound = f" and at most {high:g}" if high < math.inf else ""
            raise argparse.ArgumentTypeError(
                f"needs a number or LO:HI, ascending{bound}; got {text!r}"
            )
        return ends[0], ends[-1]

    return parse


def duration(low: float, *, above: bool = False) -> Callable[[str], Any]:
    """An argument type: one number, which stays one since it means "about this"; or LO:HI."""
    as_pair = span(low, above=above)
    return lambda text: as_pair(text) if ":" in text else as_pair(text)[0]


def time(text: str) -> float | str:
    """An argument type: a number, or else what may be a date."""
    try:
        return float(text)
    except ValueError:
        return text


def listed(text: str) -> list[str]:
    """An argument type: words with commas between."""
    return [word.strip() for word in text.split(",")]


def picked(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """These arguments, as the keywords of a public function."""
    return {name: getattr(arguments, name) for name in names}
