"""A form's result, or its refusals, each at the field that it concerns."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..engine import Form, Option, Result
from ..errors import InputError, MissingGridError
from ..files import bare_name
from ..i18n import Message, _
from ..works import SITE, calculate
from .form import PLACES, WAY_OF, Entry
from .rows import as_pair

ELSEWHERE = ""  # the field of a refusal that concerns none
_FLAG = re.compile(r"(?<![\w-])--([a-z][a-z0-9-]*)")


class Answer(NamedTuple):
    result: Result | None
    refusals: dict[str, str]  # by field
    located: Result | None  # one that holds the site's position, even if the rest is refused
    error: InputError | None = None


def in_words(message: object, options: Mapping[str, Option]) -> str:
    """With the labels of fields, where the command line names options."""
    if isinstance(message, MissingGridError):
        return _("This needs the national grid: install it above, or give ag and F0.")

    def label(match: re.Match[str]) -> str:
        option = options.get(match[1].replace("-", "_"))
        return f"“{option.label}”" if option else match[0]

    return re.sub(r"“([^”]+)”([^“(]*) \(\1\)", r"“\1”\2", _FLAG.sub(label, str(message)))


def answer_to(entry: Entry) -> Answer:
    try:
        if entry.faults:
            raise entry.faults[0]
        result = calculate(entry.calculation.name, entry.options)
    except InputError as error:
        located, place_fault = _place_alone(entry.options)
        refusals: dict[str, str] = {}
        for key, text in _refusals(entry, error, place_fault):
            refusals[key] = f"{refusals.get(key, '')} {text}".strip()
        return Answer(None, refusals, located, error)
    return Answer(result, {}, result)


def place_only(entry: Entry) -> Answer:
    return Answer(None, {}, _place_alone(entry.options)[0])


def _place_alone(options: Mapping[str, Any]) -> tuple[Result | None, str]:
    place = {key: options[key] for key in (*WAY_OF, "crs", "grid") if key in options}
    try:
        return calculate(SITE.name, place | {"soil": "A"}), ""
    except InputError as error:
        return None, str(error)


def _sentences(message: Message) -> list[Message]:
    """Those of a refusal that names several missing options at once."""
    parts = [value for name, value in message.values.items() if name.startswith("part")]
    return [part for part in parts if isinstance(part, Message)] or [message]


def _at_row(entry: Entry, text: str) -> tuple[str, str] | None:
    """A refusal that quotes its pair, as "--storey 3:x: …" does."""
    for key, rows in entry.rows.items():
        for at, row in reversed(list(enumerate(rows.texts))):  # of two alike, the second repeats
            pair = as_pair(rows.part, row)
            if pair and text.startswith(start := f"--{key} {pair}: "):
                if ":" not in pair or pair.startswith(":"):
                    empty = next(blank for blank, held in row.items() if not held.strip())
                    return rows.spot(at, empty), _("Complete this row, or remove it.")
                cause = text.removeprefix(start)
                named = cause.partition(" ")[0]
                return rows.spot(at, named if named in row else ""), cause
    return None


def _refusals(entry: Entry, error: InputError, place_fault: str) -> Iterator[tuple[str, str]]:
    options, given, shown = entry.calculation.options, entry.options, PLACES[entry.place][1]
    place = next((key for key in shown if key in given), shown[0])
    if isinstance(error, MissingGridError):
        yield place, in_words(error, options)
        return
    for text in map(str, _sentences(error.message)):
        if at_row := _at_row(entry, text):
            yield at_row
            continue
        named = [key for flag in _FLAG.findall(text) if (key := flag.replace("-", "_")) in options]
        if {"coord", "comune"} <= set(named) and not given.keys() & WAY_OF.keys():
            yield place, _("Choose the place, or click on the map.")
            continue
        if named == ["soil", "profile"] and not given.keys() & set(named):
            yield "soil", _("Choose the subsoil.")
            continue
        files = [
            key
            for key in given.keys() & options.keys()
            if options[key].kind is Form.FILE
            and any(
                text.startswith(bare_name(name.strip())) for name in entry.texts[key].split(";")
            )
        ]
        in_view = [key for key in named if key in shown or key not in WAY_OF]
        in_view.sort(key=lambda key: key not in given)
        is_of_place = text == place_fault and not (named and text.startswith("--"))
        keys = files or [place] * is_of_place or in_view or [ELSEWHERE]
        yield keys[0], in_words(text, options)
