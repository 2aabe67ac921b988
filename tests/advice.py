"""Advice works: an option that a command names is one that it has."""

import re
from functools import cache

import typer

from geoseis.cli.main import app

OPTION = re.compile(r"(?<![\w-])--[a-z][a-z0-9]*(?:-[a-z0-9]+)*")
# Advice for another command says which.
ELSEWHERE = re.compile(r"[^.;]*\b(?:command|comando) soil\b[^.;]*")


@cache
def commands():
    """The options of each command, by its words."""

    def walk(command, path):
        yield path, {name for p in command.params for name in (*p.opts, *p.secondary_opts)}
        for name, inner in getattr(command, "commands", {}).items():
            yield from walk(inner, (*path, name))

    return dict(walk(typer.main.get_command(app), ()))


def missing_options(words, text):
    """Those that the text names, but the command lacks and the user did not type."""
    own = commands().get(tuple(words[:2])) or commands().get(tuple(words[:1]))
    if own is None or words[0] == "help" or {"--help", "-h"} & set(words):
        return set()
    named = set(OPTION.findall(ELSEWHERE.sub("", " ".join(text.split()))))
    return named - own - set(OPTION.findall(" ".join(words))) - {"--help"}
