"""`--help` is short, and `--help-all` leaves nothing out."""

import argparse
import re

import pytest

from sisnet.cli.main import build_parser

(SUBPARSERS,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
COMMANDS = SUBPARSERS.choices


@pytest.fixture(autouse=True)
def usual_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


def listed(text):
    return set(re.findall(r"(?m)(?:^  |, )(--[\w-]+)", text))


@pytest.mark.parametrize("name", COMMANDS)
def test_the_short_help_has_what_is_required_and_the_long_one_all(name, command):
    (code, short, _), (other, long, _) = (command(name, flag) for flag in ("--help", "--help-all"))
    assert code == other == 0 and len(short.splitlines()) <= 50
    actions = COMMANDS[name]._actions
    required = {flag for one in actions if one.required for flag in one.option_strings}
    assert required | {"--help-all"} <= listed(short)
    assert {flag for one in actions for flag in one.option_strings} - {"-h"} <= listed(long)
    assert long in command("--help-all")[1]


def test_the_flags_for_reading_wait_until_they_are_needed(command):
    short = listed(command("fit", "--help")[1])
    assert {"--latent", "--change", "--reporting", "--save"} <= short and "--encoding" not in short


def test_a_mistake_gets_a_short_usage(command):
    code, _, error = command("fit", "cases.csv")
    assert code == 2 and len(error.splitlines()) <= 3 and "--population" in error.splitlines()[-1]
