"""What hundreds of commands in one process would otherwise work out again, to the same end."""

import json
from contextlib import contextmanager
from copy import copy, deepcopy
from pathlib import Path
from unittest.mock import patch

from typer.main import get_command

from geoseis.audit.verify import run_case
from geoseis.hazard.store import data_folder
from geoseis.i18n import current_language
from geoseis.report import chapter

EXAMPLES = Path(__file__).parent.parent / "cases" / "projects"
_trees, _cases, _chapters = {}, {}, {}


def _callbacks(app):
    for command in app.registered_commands:
        yield command.callback
    for group in app.registered_groups:
        yield from _callbacks(group.typer_instance)


def _copied(command):
    """A run edits its commands and parameters, to translate their help."""
    new = copy(command)
    new.params = [copy(parameter) for parameter in command.params]
    if hasattr(command, "commands"):
        new.commands = {name: _copied(inner) for name, inner in command.commands.items()}
    return new


def _command_tree(app):
    key = tuple(_callbacks(app))
    if key not in _trees:
        _trees[key] = get_command(app)
    return _copied(_trees[key])


def case_run_once(case, grid, has_national_grid):
    """A published section depends on its own file alone. Any other case is run each time."""
    if case.get("grid") or any(run["command"] != "section" for run in case["runs"]):
        return run_case(case, grid, has_national_grid)
    key = json.dumps(case)
    if key not in _cases:
        _cases[key] = run_case(case, grid, has_national_grid)
    return deepcopy(_cases[key])


def chapter_drafted_once(study, cases):
    """That of a shipped project, with no data installed. Its plots are most of a report's time."""
    if study.project.path.parent != EXAMPLES or any(data_folder().glob("*")):
        return chapter(study, cases)
    figures = [result.to_dict() for result in study.results]
    key = (study.project.path, current_language(), repr([figures, cases]))
    if key not in _chapters:
        _chapters[key] = chapter(study, cases)
    return deepcopy(_chapters[key])


@contextmanager
def reusing():
    with (
        patch("typer.main.get_command", _command_tree),
        patch("geoseis.audit.verify.run_case", case_run_once),
    ):
        yield
