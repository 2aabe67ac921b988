"""Numbers and angles as people type them."""

import math
import re
from collections.abc import Callable
from enum import Enum, auto

from .units import factor, scaled

_NOISE = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " "})
_PLAIN = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(
    r"([+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?", re.ASCII
)
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEWO])?\s*{_PART}"
    rf"(?:(?:\s*[°º˚:]\s*|\s+){_PART}"
    rf"(?:(?:\s*['′’‘´:]\s*|\s+){_PART}\s*(?:[\"″”“]|['′’]{{2}})?|\s*['′’‘´]?)|\s*[°º˚]?)"
    r"\s*([NSEWO])?"
)


class Fault(Enum):
    NOT_A_NUMBER = auto()
    TWO_READINGS = auto()
    WRONG_AXIS = auto()


class NumberError(ValueError):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


# Given the mark in a text such as "1.250": is it a decimal mark? None if nothing tells.
MarkJudge = Callable[[str], bool | None]


def _tidy(text: str) -> str:
    # A leading apostrophe is how a spreadsheet is told that a cell is text.
    return text.translate(_NOISE).strip().removeprefix("'")


def _split_unit(text: str, unit: str) -> tuple[str, float]:
    """The number without the unit after it, and the factor from that unit to `unit`."""
    match = (
        re.fullmatch(r"([\d\s.,'’+-]*\d(?:[eE][+-]?\d+)?)\s*([^\d\s.,].*)", text)
        if unit and len(text) < 40
        else None
    )
    by = factor(match[2], unit) if match else None
    return (match[1], by) if match and by else (text, 1.0)


def parse_number(
    text: str, judge: MarkJudge | None = None, unit: str = "", highest: float = math.inf
) -> float:
    """A number with a decimal point or comma, any thousands marks, and maybe its unit.

    "2.571" has two readings only for a quantity whose `highest` value reaches 2571.
    """
    text = _tidy(text)
    if not _PLAIN.fullmatch(text):
        text, by = _split_unit(text, unit)
        if by != 1:
            return scaled(parse_number(text, judge, "", highest / by), by)
    if doubtful := _TWO_READINGS.fullmatch(text):
        is_decimal = abs(float(text.replace(doubtful[1], ""))) > highest or (
            judge(doubtful[1]) if judge else None
        )
        if is_decimal is None:
            raise NumberError(Fault.TWO_READINGS)
        return float(text.replace(doubtful[1], "." if is_decimal else ""))
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
    raise NumberError(Fault.NOT_A_NUMBER)


def parse_angle(text: str, hemispheres: str) -> float:
    """Degrees, from decimal degrees or degrees, minutes and seconds. `hemispheres`: NS or EWO."""
    text = _tidy(text).upper()
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    match = _ANGLE.fullmatch(text) if len(text) < 60 else None
    if not match or (match[1] and match[5]):
        raise NumberError(Fault.NOT_A_NUMBER)
    parts = [float(part.replace(",", ".")) for part in match.group(2, 3, 4) if part]
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        raise NumberError(Fault.NOT_A_NUMBER)
    hemisphere = match[1] or match[5] or hemispheres[0]
    if hemisphere not in hemispheres:
        raise NumberError(Fault.WRONG_AXIS)
    degrees = sum(part / 60.0**place for place, part in enumerate(parts))
    return degrees if hemisphere == hemispheres[0] else -degrees


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows beyond doubt, if it shows one."""
    text = _tidy(text)
    if _TWO_READINGS.fullmatch(text):
        return None
    if _PLAIN.fullmatch(text):
        return next((mark for mark in ".," if mark in text), None)
    if grouped := _GROUPED.fullmatch(text):
        return grouped[3] or {".": ",", ",": "."}.get(grouped[2])
    return None


def is_number(text: str) -> bool:
    text = _tidy(text)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))
