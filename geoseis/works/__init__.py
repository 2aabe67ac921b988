"""A folder for each subject, and the one path from options to a result."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pkgutil import iter_modules, resolve_name
from typing import TYPE_CHECKING, Any

from ..engine import Calculation, Form, Result
from ..engine.option import flag, is_given, parse_value
from ..engine.quantities import SITE_QUANTITIES
from ..engine.request import ignored
from ..errors import InputError, MissingGridError, quoted, suggestion
from ..i18n import Message
from ..tabular.names import plain
from ..tabular.values import Choice

if TYPE_CHECKING:
    from ..engine.editor import Editor
    from ..writing.view import View

# A subject is a folder here, and is named nowhere else.
_SUBJECTS = [import_module(found.name) for found in iter_modules(__path__, f"{__name__}.")]
_FOLDERS: dict[Calculation, str] = {
    calculation: subject.__name__
    for subject in _SUBJECTS
    for calculation in getattr(subject, "CALCULATIONS", ())
}
CALCULATIONS = {c.name: c for c in sorted(_FOLDERS, key=lambda c: c.rank)}
# What every chapter starts from; what the page draws beside any answer; what a newcomer meets.
SITE, SPECTRUM, USUAL = (CALCULATIONS[name] for name in ("site", "spectrum", "slope"))


def choice_among(calculations: Mapping[str, Calculation]) -> Choice:
    """By their English or Italian names."""
    italian = {plain(calculation.italian): name for name, calculation in calculations.items()}
    return Choice(tuple(calculations), italian | {"rilevato": "cut"})


WORKS = {name: calculation for name, calculation in CALCULATIONS.items() if calculation.is_work}
WORK = choice_among(WORKS)
# Tables mix works, so among works a key has one meaning, which the first of them words. A row is
# one job, so there nothing spans.
WORK_OPTIONS = {
    key: next(w.options[key] for w in WORKS.values() if key in w.options)._replace(spans=False)
    for key in dict.fromkeys(key for work in WORKS.values() for key in work.options)
}
WORK_QUANTITIES = SITE_QUANTITIES | {k: q for work in WORKS.values() for k, q in work.keys.items()}
ANY_OPTION = {key: option for c in CALCULATIONS.values() for key, option in c.options.items()}


def calculate(
    command: str, options: Mapping[str, object], inherited: Mapping[str, object] | None = None
) -> Result:
    calculation = CALCULATIONS[command]
    for key in options.keys() - calculation.options.keys():
        _refuse_foreign(command, key, options[key])
    return calculation.run(options, inherited)


def view_class(name: str) -> type["View"]:
    """From its subject's `views`, which a program that only computes never loads."""
    found: type[View] = import_module(f"{_FOLDERS[CALCULATIONS[name]]}.views").VIEWS[name]
    return found


def editor_of(name: str) -> "Editor | None":
    """Of its FILE, if its subject lists one in `EDITORS`. Only the page loads it."""
    folder = _FOLDERS[CALCULATIONS[name]]
    place = getattr(import_module(folder), "EDITORS", {}).get(name)
    found: Editor | None = place and resolve_name(f"{folder}.{place}")
    return found


def view_of(result: Result, digits: int | None = None) -> "View":
    return view_class(result.command)(result, digits)


def _refuse_foreign(command: str, key: str, value: object) -> None:
    if not is_given(value):
        return
    if key not in ANY_OPTION:
        raise InputError(
            Message(
                "{name} is not an option. {suggestion}Check its spelling.",
                name=quoted(key),
                suggestion=suggestion(key, ANY_OPTION),
            )
        )
    option = ANY_OPTION[key]
    if option.kind is not Form.FLAG or parse_value(key, option, value):
        raise InputError(ignored(key, Message("{work} does not use it", work=command)))


def parse_option(key: str, given: object) -> Any:
    """The value of any work's option, or its refusal."""
    return parse_value(key, WORK_OPTIONS[key], given)


def as_keys(message: object) -> str:
    """A message with its options spelt as columns and project files spell them."""

    def respell(match: re.Match[str]) -> str:
        key = match[1].replace("-", "_")
        return key if key in ANY_OPTION else flag(key)

    return re.sub(r"--([a-z][a-z0-9-]*)", respell, str(message))


class _InKeys(Message):
    def __str__(self) -> str:
        return as_keys(super().__str__())


def in_keys(message: Message) -> Message:
    """As `as_keys`, but respelt when it is read: a chapter has its own language."""
    return _InKeys(message.template, **message.values)


@contextmanager
def advising_keys(kind: type[InputError] = InputError) -> Iterator[None]:
    """For a command whose options stand in a file."""
    try:
        yield
    except kind as error:
        # A missing grid stays one, so that the download is offered.
        same = MissingGridError if isinstance(error, MissingGridError) else InputError
        raise same(in_keys(error.message)) from None
