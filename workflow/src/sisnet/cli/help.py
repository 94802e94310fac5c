"""`--help` shows the options that most users need, and `--help-all` shows every option."""

import argparse
from collections.abc import Collection, Iterable
from typing import Any


class Command(argparse.ArgumentParser):
    """A subcommand. Its short help has the required arguments and the flags in `common`."""

    def __init__(self, *, common: Collection[str] = (), **settings: Any) -> None:
        super().__init__(**settings)
        self.common = common
        self.add_argument("--help-all", action=HelpAll, help="show every option")

    def format_usage(self) -> str:
        return self._formatter().format_help()

    def format_help(self) -> str:
        by_flag = {flag: one for one in self._actions for flag in one.option_strings}
        formatter = self._formatter()
        formatter.add_text(self.description)
        formatter.start_section("arguments")
        formatter.add_arguments(sorted(self._required(), key=lambda one: bool(one.option_strings)))
        formatter.add_arguments([by_flag[flag] for flag in (*self.common, "--help-all")])
        formatter.end_section()
        formatter.add_text(self.epilog)
        return formatter.format_help()

    def format_all(self) -> str:
        return super().format_help()

    def _required(self) -> list[argparse.Action]:
        return [one for one in self._actions if one.required]

    def _formatter(self) -> argparse.HelpFormatter:
        formatter = argparse.RawDescriptionHelpFormatter(self.prog)
        rest = argparse.Action([], "rest", nargs="?", metavar="options")
        formatter.add_usage(None, [*self._required(), rest], [])
        return formatter


class HelpAll(argparse.Action):
    """Print the full help of these `commands`, or else of the one that was called."""

    def __init__(self, *, commands: Iterable[Command] = (), **settings: Any) -> None:
        super().__init__(nargs=0, default=argparse.SUPPRESS, **settings)
        self._commands = commands

    def __call__(self, parser: Any, namespace: Any, values: Any, flag: str | None = None) -> None:
        print("\n".join(one.format_all() for one in self._commands or [parser]), end="")
        parser.exit()
