"""The `sisnet` command. Subcommands import the library only when they run, to keep --help quick."""

import argparse
import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from sisnet import __version__
from sisnet.cli.console import telling_notes
from sisnet.cli.help import Command, HelpAll
from sisnet.runtime.errors import InputError

# Modules of this package, each with `add_parser(commands)`.
_COMMANDS = (
    "fit",
    "check",
    "forecast",
    "what_if",
    "plan",
    "classify",
    "reconstruct",
    "compare",
    "rewire",
    "metrics",
    "simulate",
    "run",
)

_EXAMPLE = """example:
  sisnet fit cases.csv --population 3711 --disease sir --latent 3 --infectious 5

For real counts, start with `fit`. `sisnet COMMAND --help` explains a command."""


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sisnet",
        description="Read the hidden contact network out of an epidemic.",
        epilog=_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"sisnet {__version__}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, parser_class=Command
    )
    for name in _COMMANDS:
        import_module(f"sisnet.cli.{name}").add_parser(commands)
    parser.add_argument(
        "--help-all", action=HelpAll, commands=commands.choices.values(),
        help="show every option of every command",
    )  # fmt: skip
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code.

    That is 2 for bad input, 3 where bad series were left out and the others answered, and 130 when
    interrupted.
    """
    # Series and nodes have names that the terminal's own encoding may lack.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
        # Unbuffered, Python does not notice a write that was cut short.
        if isinstance(sys.stdout.buffer, io.FileIO):
            whole = io.BufferedWriter(io.FileIO(sys.stdout.fileno(), "w", closefd=False))
            sys.stdout = io.TextIOWrapper(whole, "utf-8", line_buffering=True)
    # Python's last collection of garbage would search all of numba's objects.
    atexit.register(gc.freeze)
    left_out: list[InputError] = []
    try:
        parser = build_parser()
        arguments, unknown = parser.parse_known_args(argv)
        if unknown and "passed_on" not in arguments:
            parser.error(f"unrecognized arguments: {' '.join(unknown)}")
        arguments.passed_on, arguments.left_out = unknown, left_out
        # Unwind on a polite kill as on Ctrl-C, so that scratch files are removed.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with telling_notes():
            code = arguments.run(arguments) or 0
        sys.stdout.flush()
    except InputError as error:
        _tell_errors([*left_out, error])
        return 2
    except KeyboardInterrupt:
        print("sisnet: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has left.
        _drop_output()
        return 141
    except OSError as error:
        print(f"sisnet: error: {error}", file=sys.stderr)
        try:
            sys.stdout.flush()
        except OSError:
            _drop_output()
        return 1
    if left_out:
        _tell_errors(left_out)
        print("sisnet: the other series were answered", file=sys.stderr)
    return code or (3 if left_out else 0)


def _tell_errors(errors: Sequence[InputError]) -> None:
    for error in errors:
        print(f"sisnet: error: {error}", file=sys.stderr)


def _drop_output() -> None:
    """Or Python would try again to write what is left, and complain, when it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
