"""The form, from the calculations' declarations; and the options that it holds."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from werkzeug.datastructures import MultiDict

from ..engine import SITE_OPTIONS, Calculation, Form, Option
from ..engine.option import Series, as_input, parse_value
from ..errors import InputError
from ..i18n import Message, _
from ..tabular.values import Choice, parse_flag
from ..works import CALCULATIONS, USUAL, choice_among
from ..writing.figures import input_text
from .rows import Rows, as_pair, as_row, rows_in

# The ways to give the place, of which the form shows and uses one.
PLACES = {
    "comune": (Message("Comune"), ("comune",)),
    "coord": (Message("Coordinates"), ("coord",)),
    "hand": (Message("ag and F0"), ("ag", "f0", "tc")),
    "other": (Message("Other"), ("lat", "lon", "x", "y", "island")),
}
WAY_OF = {key: way for way, (_label, keys) in PLACES.items() for key in keys}
MAIN_KEYS = ("soil", "topo", "life", "use_class")
MORE_KEYS = tuple(key for key in SITE_OPTIONS if key not in (*WAY_OF, *MAIN_KEYS))
WORK = choice_among(CALCULATIONS)
_NOT_OPTIONS = ("work", "by", "lang")  # nor is any name that starts with _
_BETWEEN_ITEMS = ";"


class Field(NamedTuple):
    name: str
    label: str
    kind: str  # text, select, flag or file
    value: str
    hint: str = ""
    default: str = ""
    choices: Iterable[tuple[str, str]] = ()
    takes_many: bool = False


def field_of(name: str, option: Option, value: str) -> Field:
    kind, hint = option.kind, str(option.help or "")
    default = "" if option.default is None else input_text(option, option.default)
    if option.repeatable and kind is not Form.FILE:
        hint = (hint + " " + _("Part several with a semicolon.")).strip()
    field = Field(
        name, option.with_unit(option.label), "text", value, hint, default, (), option.repeatable
    )
    if isinstance(kind, Choice) and not option.repeatable:
        with suppress(InputError):
            value = kind.word(value, name)
        # A wrong word from an address stays in sight, beside its refusal.
        words = dict.fromkeys(filter(None, (*kind.words, value)))
        choices = [(word, input_text(option, word)) for word in words]
        return field._replace(kind="select", value=value, choices=choices)
    if kind is Form.FLAG:
        with suppress(InputError):
            return field._replace(kind="flag", value="true" * parse_flag(value or False, name))
    return field._replace(kind="file") if kind is Form.FILE else field


def as_text(value: Any) -> str:
    """An option as its field holds it."""
    if isinstance(value, list):
        return f"{_BETWEEN_ITEMS} ".join(map(as_text, value))
    if isinstance(value, float):
        return str(value).removesuffix(".0")
    return str(value).lower() if isinstance(value, bool) else str(value)


def stored(options: Mapping[str, Any], known: Mapping[str, Option]) -> dict[str, Any]:
    """As a project file holds them: numbers as numbers."""
    values = {k: as_input(known[k], parse_value(k, known[k], v)) for k, v in options.items()}
    return {key: value for key, value in values.items() if value is not False}


class Entry:
    """What the fields hold. An address may hold anything, and all of it is used or refused."""

    def __init__(self, values: MultiDict[str, str]) -> None:
        self.texts: dict[str, str] = {}
        self.faults: list[InputError] = []
        try:
            work = WORK.word(values.get("work") or USUAL.name, "--work")
        except InputError as error:
            self.faults.append(error)
            work = USUAL.name
        self.calculation: Calculation = CALCULATIONS[work]
        for name, texts in values.lists():
            if name not in _NOT_OPTIONS and not name.startswith("_"):
                self._take(name.lower().replace("-", "_"), list(map(str.strip, texts)))
        self.rows = {
            key: self._take_rows(rows_in(values, key, option.rows))
            for key, option in self.calculation.own_options.items()
            if option.rows
        }
        self._is_from_form = values.get("by") in PLACES
        given = (way for key, way in WAY_OF.items() if key in self.texts)
        self.place: str = values["by"] if self._is_from_form else next(given, "comune")

    def _take(self, key: str, texts: list[str]) -> None:
        option = (SITE_OPTIONS | self.calculation.options).get(key)
        if not (texts := list(filter(None, [self.texts.get(key, ""), *texts]))):
            return
        if len(texts) > 1 and not (option and (option.repeatable or option.spans)):
            self.faults.append(InputError(Message("--{name} is given twice. Keep one.", name=key)))
        self.texts[key] = as_text(texts)

    def _take_rows(self, rows: Rows) -> Rows:
        """With those of an address, and an empty one to go on in where there are no others."""
        pairs = self._value(rows.key) if rows.key in self.texts else []
        texts = [*(as_row(rows.part, pair) for pair in pairs), *rows.texts]
        self._take(rows.key, [as_pair(rows.part, row) for row in rows.texts])
        return rows._replace(texts=texts if rows.texts else [*texts, rows.part.row()])

    def _value(self, key: str) -> str | list[str]:
        option, text = (SITE_OPTIONS | self.calculation.options).get(key), self.texts[key]
        if option and option.repeatable:
            return [item.strip() for item in text.split(_BETWEEN_ITEMS) if item.strip()]
        return Series([text]) if option and option.spans else text

    def _is_shown(self, key: str) -> bool:
        return not self._is_from_form or WAY_OF.get(key, self.place) == self.place

    @property
    def site(self) -> dict[str, Any]:
        return {k: self._value(k) for k in self.texts if k in SITE_OPTIONS and self._is_shown(k)}

    @property
    def options(self) -> dict[str, Any]:
        """The form keeps the site while a calculation that has no use for it is in view."""
        unused = SITE_OPTIONS.keys() - self.calculation.options.keys() if self._is_from_form else ()
        return {k: self._value(k) for k in self.texts if self._is_shown(k) and k not in unused}

    def fields(self, keys: Iterable[str]) -> list[Field]:
        options = SITE_OPTIONS | self.calculation.options
        return [field_of(key, options[key], self.texts.get(key, "")) for key in keys]
