"""`--help` must be enough for someone who has not read the manual."""

import argparse
import re
import shlex

import pytest

from rectreport.cli.arguments import command_line

COMMANDS = command_line()._subparsers._group_actions[0].choices
OPTIONS = {
    f"{name} {'/'.join(action.option_strings) or action.metavar}": action
    for name, command in COMMANDS.items()
    for action in command._actions
    if not isinstance(action, argparse._HelpAction)
}


@pytest.mark.parametrize("name", OPTIONS)
def test_every_option_is_explained_in_whole_sentences(name):
    assert re.fullmatch(r"[A-Z]\S*( \S+){4,}\.", OPTIONS[name].help or "")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_an_example_that_parses(name):
    words = shlex.split(COMMANDS[name].epilog.removeprefix("Example: rectreport "))
    assert command_line().parse_args(words).command == name


def test_the_help_of_build_defines_its_own_terms():
    text = " ".join(COMMANDS["build"].format_help().split())
    for definition in ("A project is", "The layout is", "With universal", "With fitted"):
        assert definition in text
    assert "the lock, a file called NAME.lock.json" in text
