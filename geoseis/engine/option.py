"""The kinds of option, and how a value of each is read."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..errors import InputError, quoted
from ..files import STANDARD_INPUT
from ..hazard.coordinates import crs_name
from ..i18n import Message
from ..tabular.cells import as_label
from ..tabular.values import Choice, Number, parse_flag
from .parts import Part
from .quantities import unit_name
from .states import parse_states

# In each entry, options of different groups contradict each other.
Alternatives: TypeAlias = tuple[tuple[tuple[str, ...], ...], ...]
MAX_SERIES = 30


class Form(Enum):
    """Options that are neither a Number nor a Choice."""

    FLAG = auto()
    FILE = auto()
    TEXT = auto()
    PLACE = auto()
    CRS = auto()
    PAIR = auto()  # two figures with a colon between them


class Series(list[Any]):
    """Several values that a person listed for one option, to get a table over them. An array from
    a program is another thing: it has one value for each site."""


class Option(NamedTuple):
    kind: Number | Choice | Form
    label: Message
    help: Message | None = None  # said after the label
    names: tuple[str, ...] = ()  # other titles of its column
    default: object = None
    shared: bool = False  # a Choice that cannot differ between the sites of one calculation
    repeatable: bool = False
    symbol: str = ""  # of a Number, where its label does not end in it
    titles: Mapping[str, str | Message] = {}  # a Choice's words, as people read them
    twice: Message | None = None  # given twice, it is KEY and KEY2; this refuses a third
    single: Message | None = None  # why it takes one value, where people may well give several
    reads: Callable[[str], object] | None = None  # a file, with the others that it names
    rows: Part | None = None  # a PAIR's fields on the page
    spans: bool = False  # a Number that can also be a Series

    def with_unit(self, name: object) -> str:
        unit = unit_name(self.kind.unit) if isinstance(self.kind, Number) else ""
        return f"{name} [{unit}]" if unit else str(name)

    @property
    def per_site(self) -> bool:
        varies = isinstance(self.kind, Number | Choice) or self.kind is Form.PLACE
        return varies and not (self.shared or self.repeatable)


def flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def first_of(key: str, options: Mapping[str, Option]) -> str:
    """The key itself; or, for the second value of an option given twice, that option's."""
    first = options.get(key.removesuffix("2"))
    return key.removesuffix("2") if first and first.twice else key


def split_twice(key: str, option: Option, values: Sequence[object]) -> dict[str, object]:
    if option.twice and len(values) > 2:
        raise InputError(option.twice)
    return dict(zip((key, f"{key}2"), values, strict=False))


def is_given(value: object) -> bool:
    return value is not None and not (isinstance(value, tuple) and not value)


def parse_value(key: str, option: Option, given: Any, shape: tuple[int, ...] = ()) -> Any:
    """An option's value as calculations take it: a flat array if it can differ by site."""
    kind, name = option.kind, flag(key)
    if option.single and (np.size(given) > 1 or ";" in str(given)):
        raise InputError(option.single)
    if isinstance(given, Series) and isinstance(kind, Number):
        series = _parse_series(kind, given, name)
        return series if series[1:] else np.array(series)
    if option.per_site and np.ndim(given) and np.size(given) > 1 and np.shape(given) != shape:
        given = np.broadcast_to(given, shape)
    if isinstance(kind, Number):
        values = kind.parse(given if np.size(given) else "", name)
        return values.tolist() if option.repeatable else values
    if isinstance(kind, Choice):
        if key == "limit_state":
            return parse_states(given, name)
        return kind.word(given, name) if option.shared else kind.parse(given, name)
    if kind is Form.PLACE:
        names = np.asarray(given, dtype=object).ravel().tolist()
        return np.array([_as_name(item) for item in names], dtype=object)
    if kind is Form.CRS:
        return crs_name(_as_name(given))
    if kind is Form.PAIR:
        return [given] if isinstance(given, str) else list(given)
    if kind is Form.FLAG:
        return parse_flag(given, name)
    if option.repeatable:
        paths = [given] if isinstance(given, str | os.PathLike) else given
        return [os.fspath(path) for path in paths]
    return os.fspath(given) if isinstance(given, os.PathLike) else _as_name(given)


def _parse_series(kind: Number, given: Series, name: str) -> Series:
    """In rising order. A text may list several, with semicolons, or be FROM:TO:STEP."""
    items = [part for item in given for part in (item.split(";") if type(item) is str else [item])]
    values: set[float] = set()
    for item in [item for item in items if str(item).strip()] or [""]:
        if re.search(r"[\d.,]\s+\d|,[^:]*,", str(item)):
            raise InputError(
                Message(
                    "{option} {text} is not one number. Part several with a semicolon.",
                    option=name,
                    text=quoted(item),
                )
            )
        if ":" not in str(item):
            values.add(kind.parse(item, name).item())
            continue
        first, last, step, *others = [kind.one(part, name) for part in item.split(":")] + [0.0]
        if len(others) != 1 or step <= 0 or last < first:
            raise InputError(
                Message(
                    "{option} {text} is not a range. Write FROM:TO:STEP, such as 1:3:0.5.",
                    option=name,
                    text=quoted(item),
                )
            )
        count = int(min((last - first) / step + 1e-9, MAX_SERIES)) + 1
        values.update(round(first + at * step, 9) for at in range(count))
    if len(values) > MAX_SERIES:
        raise InputError(
            Message("{option} has over {limit} values. Give fewer.", option=name, limit=MAX_SERIES)
        )
    return Series(sorted(values))


def _as_name(given: object) -> str:
    return as_label(given if isinstance(given, float) else str(given))


def as_input(option: Option, parsed: Any, shape: tuple[int, ...] = ()) -> Any:
    """A parsed value as a result lists it: a number, a text, a list, or an array of sites."""
    if isinstance(parsed, Series):
        return parsed
    if not option.per_site:
        return list(parsed) if option.repeatable else parsed
    if isinstance(option.kind, Choice):
        parsed = np.array(option.kind.words)[parsed]
    return parsed.item() if parsed.size == 1 else parsed.reshape(shape)


def beside(source: object, option: Option | None, value: Any) -> Any:
    """A file named in another file is looked for in that file's folder."""
    is_file = option is not None and option.kind is Form.FILE
    if not is_file:
        return value
    if isinstance(value, list):
        return [beside(source, option, item) for item in value]
    path = str(Path(str(source)).parent / value)
    return os.path.join(os.curdir, path) if path == STANDARD_INPUT else path


def name_and_symbol(option: Option) -> tuple[str, str]:
    """A number's label may end in its symbol: "Unit weight, γ", "Reduction β"."""
    label = str(option.label)
    found = re.fullmatch(r"(.+)(?:, (\S+)| ([α-ω]|Tc\*))", label)
    if found and isinstance(option.kind, Number):
        return found[1].rstrip(","), option.symbol or found[2] or found[3]
    return label, option.symbol
