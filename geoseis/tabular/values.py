"""The kinds of value that an option or a column takes, each with its own refusals."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, quoted, refuse_where
from ..i18n import Message, listed
from ..ntc.base import Floats, Indices
from .cells import Cell, Formatted, as_label, refuse_error
from .names import plain
from .numbers import Fault, MarkJudge, NumberError, parse_angle, parse_number

_YES = {"yes", "y", "true", "1", "si", "s", "vero", "x"}
_NO = {"no", "n", "false", "0", "falso"}


def each_of(items: Sequence[Any], read: Callable[[Any], Any]) -> NDArray[Any]:
    """`read` of each item, called once for each distinct one; its refusals name their sites."""
    found: dict[Any, Any] = {}
    refused: dict[Any, Message] = {}
    for item in dict.fromkeys(items):
        try:
            found[item] = read(item)
        except InputError as error:
            refused[item] = error.message
    if refused:
        refuse_where(np.array([item in refused for item in items]), lambda at: refused[items[at]])
    return np.array(list(map(found.__getitem__, items)))


class Number(NamedTuple):
    """A quantity within a range."""

    low: float
    high: float
    unit: str = ""
    above_low: bool = False  # `low` itself is refused
    too_high: Callable[[float], Message] | None = None  # a better word than the range
    hemispheres: str = ""  # for a latitude or a longitude
    is_gradient: bool = False  # an angle that people also give as a percentage

    @property
    def reaches_thousands(self) -> bool:
        return self.high >= 1000

    def from_cell(self, cell: Cell, name: str, judge: MarkJudge | None = None) -> float:
        """The number in a text, not yet checked against the range."""
        if isinstance(cell, Formatted):
            cell = cell.shown
        if not isinstance(cell, str):
            return cell
        try:
            if cell.rstrip().endswith("%") and (self.is_gradient or self.unit in ("", "g")):
                share = parse_number(cell, None, "%", 999) / 100
                return math.degrees(math.atan(share)) if self.is_gradient else share
            if self.hemispheres:
                return parse_angle(cell, self.hemispheres)
            return parse_number(cell, judge, self.unit, self.high)
        except NumberError as error:
            refuse_error(cell, name)
            raise InputError(self._unreadable(name, cell.strip(), error.fault)) from None

    def parse(self, given: Any, name: str) -> Floats:
        """A flat array, from a text, a number or an array of them."""
        values = np.asarray(given).ravel()
        if values.dtype.kind not in "fiu":
            cells = [_as_cell(item) for item in np.asarray(given, dtype=object).ravel()]
            values = each_of(cells, lambda cell: self.from_cell(cell, name))
        values = np.array(values, dtype=float)
        lowest, highest = values.min(), values.max()
        if not (lowest > self.low and highest <= self.high):
            too_low = values <= self.low if self.above_low else values < self.low
            refuse_where(
                too_low | ~(values <= self.high),
                lambda site: self._out_of_range(name, float(values[site])),
            )
        return values

    def fits(self, cell: Cell) -> bool:
        try:
            return self.low <= self.from_cell(cell, "", lambda _mark: True) <= self.high
        except InputError:
            return False

    def one(self, cell: Cell, name: str, judge: MarkJudge | None = None) -> float:
        return float(self.parse(self.from_cell(cell, name, judge), name)[0])

    def _out_of_range(self, name: str, value: float) -> Message:
        if not math.isfinite(value):
            return self._unreadable(name, str(value), Fault.NOT_A_NUMBER)
        if self.too_high and value > self.high:
            return self.too_high(value)
        values = {
            "name": name,
            "value": value,
            "low": float(self.low),
            "high": float(self.high),
            "unit": Message(" years") if self.unit == "years" else f" {self.unit}".rstrip(),
        }
        if self.above_low:
            return Message(
                "{name} {value} is out of range. Give a value above {low} and up to {high}{unit}.",
                **values,
            )
        return Message(
            "{name} {value} is out of range. Give a value from {low} to {high}{unit}.", **values
        )

    def _unreadable(self, name: str, text: str, fault: Fault) -> Message:
        if fault is Fault.TWO_READINGS:
            return Message(
                "{name} {text} could be {whole} or a number with three decimals. Write {whole}, "
                "or {text}0 for the decimals.",
                name=name,
                text=text,
                whole=text.replace(".", "").replace(",", ""),
            )
        if fault is Fault.WRONG_AXIS:
            return Message(
                "{name} {text} has the letter of the other axis: latitude and longitude look "
                "swapped. Exchange them.",
                name=name,
                text=text,
            )
        if self.hemispheres:
            return Message(
                "{name} {text} is not an angle. Write it as 42.75064, 42°45.038' or "
                "42°45'02.3\", with minutes and seconds below 60.",
                name=name,
                text=quoted(text),
            )
        return Message(
            "{name} {text} is not a finite number. Write digits, with a decimal point or comma.",
            name=name,
            text=quoted(text),
        )


def _as_cell(item: object) -> Cell:
    is_number = isinstance(item, int | float | np.number) and not isinstance(item, bool)
    return float(str(item)) if is_number else str(item)


class Choice(NamedTuple):
    """One of a few words, in any case."""

    words: tuple[str, ...]
    synonyms: Mapping[str, str] = {}  # by plain name
    refusals: Mapping[str, Message] = {}  # words that deserve their own answer

    def position(self, given: object, name: str) -> int:
        text = as_label(_as_cell(given))
        refuse_error(text, name)
        # Without this, "-2" would be read as 2 and "1.1" as 11.
        key = "" if text.startswith("-") or "," in text or "." in text.rstrip(".") else plain(text)
        for position, word in enumerate(self.words):
            if key == plain(word) or self.synonyms.get(key) == word:
                return position
        raise InputError(
            self.refusals.get(key)
            or Message(
                "{name} {text} is not a valid choice. Use one of: {choices}.",
                name=name,
                text=quoted(text),
                choices=listed(self.words),
            )
        )

    def fits(self, cell: Cell) -> bool:
        try:
            return self.position(cell, "") >= 0
        except InputError:
            return False

    def word(self, given: object, name: str) -> str:
        return self.words[self.position(given, name)]

    def parse(self, given: Any, name: str) -> Indices:
        """A flat array of positions in `words`."""
        values = np.asarray(given, dtype=object if isinstance(given, list) else None).ravel()
        if values.dtype == np.dtype("U1"):
            # Single letters are looked up by code point, far faster than as strings.
            by_code_point = np.full(129, -1)
            for position, word in enumerate(self.words):
                if len(word) == 1:
                    by_code_point[[ord(word), ord(word.lower())]] = position
            positions = by_code_point.take(values.view(np.uint32), mode="clip")
            if positions.min() >= 0:
                return positions
        return each_of(values.tolist(), lambda item: self.position(item, name))


def parse_flag(given: object, name: str) -> bool:
    refuse_error(_as_cell(given), name)
    key = plain(as_label(_as_cell(given)))
    if key not in _YES | _NO:
        raise InputError(
            Message("{name} {text} is neither yes nor no. Use one.", name=name, text=quoted(given))
        )
    return key in _YES
