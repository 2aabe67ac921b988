"""The single figures of a section's file, and the range of each."""

from collections.abc import Mapping
from typing import Any

from ....errors import InputError, about
from ....i18n import Message
from ....tabular.values import Number
from .line_columns import COORDINATE

_WEIGHT, _STRENGTH = Number(5, 35, "kN/m³"), Number(0, 50_000, "kPa")
NUMBERS = {
    **dict.fromkeys(("base", "from", "to"), COORDINATE),
    **dict.fromkeys(("gamma", "gamma_sat"), _WEIGHT),
    **dict.fromkeys(("cohesion", "su", "q"), _STRENGTH),
    **dict.fromkeys(("depth", "water"), Number(0, 999, "m")),
    **dict.fromkeys(("ru", "psi2"), Number(0, 1)),
    "su_gradient": Number(0, 100, "kPa/m"),
    "phi": Number(0, 60, "°"),
    "gamma_water": Number(9, 12, "kN/m³"),
}


def required(table: Mapping[str, Any], key: str) -> Any:
    if key not in table:
        raise InputError(Message("{key} is missing. Add it.", key=key), keys=(key,))
    return table[key]


def one_figure(kind: Number, value: object, key: str) -> float:
    if not isinstance(value, str | int | float):
        raise InputError(Message("{key} takes a single number or text. Give one.", key=key))
    return float(kind.parse(value, key)[0])


def figure(table: Mapping[str, Any], key: str, default: float | None = None) -> float:
    if default is not None and key not in table:
        return default
    given = required(table, key)
    with about(key):
        return one_figure(NUMBERS[key], given, key)
