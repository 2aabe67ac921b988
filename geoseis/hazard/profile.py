"""A layered profile, from --layer options or from a table as survey programs export it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError, located, quoted
from ..i18n import Message
from ..tabular.cells import Cell, as_text, is_blank
from ..tabular.names import plain
from ..tabular.table import Table, read_table, vocabulary_of
from ..tabular.values import Number

MAX_LAYERS = 10_000
_NAMES = vocabulary_of(
    {
        "thickness": ("spessore", "spessori", "h", "hi", "spessore strato", "thk", "dz"),
        "vs": ("vsi", "velocita", "velocity", "velocita onde s", "velocita vs", "s velocity"),
        "to": (
            *("a", "base", "bottom", "letto", "depth", "profondita", "prof", "z", "depth to"),
            *("base depth", "bottom depth", "profondita base", "profondita letto"),
            *("profondita a", "fino a", "profondita della base", "depth of base"),
        ),
        "from": (
            "da",
            "top",
            "tetto",
            "top depth",
            "depth from",
            "profondita tetto",
            "profondita da",
        ),
        "nspt": ("spt",),
        "cu": ("su", "coesione non drenata"),
    }
)
_LENGTH = Number(0, 999, "m")
_PROPERTIES = {
    "vs": Number(10, 6000, "m/s"),
    "nspt": Number(0, 500, above_low=True),
    "cu": Number(0, 5000, "kPa", above_low=True),
}
_HALF_SPACE = {"inf", "infinity", "infinito", "oo", "halfspace", "semispazio", "indefinito"}
_DEPTH_MISMATCH = 0.011  # m: depths are often printed to the centimetre


class Layer(NamedTuple):
    """NaN is a property that was not measured; an infinite thickness is a half-space."""

    thickness: float
    vs: float = math.nan
    nspt: float = math.nan
    cu: float = math.nan


def _is_half_space(cell: Cell) -> bool:
    text = as_text(cell).strip()
    return text in ("∞", "-") or (plain(text) in _HALF_SPACE and not text.startswith("-"))


def parse_layers(given: Sequence[str | Sequence[float]]) -> list[Layer]:
    """From "THICKNESS:VS", "THICKNESS:nspt=N", "THICKNESS:cu=KPA" or (thickness, vs) pairs."""
    layers = []
    for item in given:
        parts: list[Cell] = list(item.split(":")) if isinstance(item, str) else [*map(float, item)]
        with located(f"--layer {':'.join(map(as_text, parts))}"):
            properties = {}
            for part in parts[1:]:
                name, _equals, text = (
                    part.rpartition("=") if isinstance(part, str) else ("", "", part)
                )
                key = plain(name) or "vs"
                if key in _PROPERTIES:
                    properties[key] = _PROPERTIES[key].one(text, key)
            if not properties or len(properties) != len(parts) - 1:
                raise InputError(
                    Message(
                        "Write a layer as THICKNESS:VS, such as 5:220, or inf:900 for the last."
                    )
                )
            is_endless = _is_half_space(parts[0])
            thickness = math.inf if is_endless else _LENGTH.one(parts[0], "thickness")
            layers.append(Layer(thickness, **properties))
    return _checked(layers)


def read_profile(path: str, sheet: str | None = None) -> list[Layer]:
    table = read_table(path, _NAMES, sheet)
    present = {column.key for column in table.columns}
    if not (present & {"thickness", "to", "from"} and present & set(_PROPERTIES)):
        raise InputError(
            Message(
                "{file} needs a column vs, and thickness, or depth (of each layer's base), or "
                "from and to. Name its columns so.",
                file=path,
            )
        )
    for column in table.columns:
        if column.key and (unit := _PROPERTIES.get(column.key, _LENGTH).unit):
            table.require_unit(column, unit)
    lines = list(table.whole_rows())
    rows = []
    for line, row in lines[: MAX_LAYERS + 1]:
        with located(table.place(line)):
            rows.append(_numbers(table, row))
    layers, top = [], 0.0
    for at, numbers in enumerate(rows):
        below = rows[at + 1] if at + 1 < len(rows) else None
        with located(table.place(lines[at][0])):
            thickness = _thickness(numbers, top, below)
        layers.append(Layer(thickness, *(numbers.get(key, math.nan) for key in _PROPERTIES)))
        top = numbers.get("to", top + thickness)
    with located(path):
        return _checked(layers)


def _numbers(table: Table, row: list[Cell]) -> dict[str, float]:
    numbers = {}
    for column in table.columns:
        cell = row[column.position]
        if column.key is None or is_blank(cell):
            continue
        if column.key in ("thickness", "to") and _is_half_space(cell):
            numbers[column.key] = math.inf
        elif as_text(cell).strip() != "-":
            kind = _PROPERTIES.get(column.key, _LENGTH)
            numbers[column.key] = kind.one(cell, column.title, table.judge(column))
    if not numbers.keys() & _PROPERTIES.keys():
        raise InputError(Message("The layer has no velocity. Fill it in, or remove the row."))
    return numbers


def _thickness(numbers: dict[str, float], top: float, below: dict[str, float] | None) -> float:
    """A layer's thickness, where all that the row says of its depths agrees."""
    if abs(numbers.get("from", top) - top) > _DEPTH_MISMATCH:
        raise InputError(
            Message(
                "The layer starts at {start} m, but the ground above it ends at {top} m. Close "
                "the gap or the overlap.",
                start=numbers["from"],
                top=top,
            )
        )
    base = numbers.get("to", (below or {}).get("from"))
    stated = numbers.get("thickness")
    if below is None and stated in (0, math.inf):
        return math.inf
    if base is None:
        if stated is None and below is not None:
            raise InputError(Message("The layer has no thickness or depth. Fill it in."))
        return math.inf if stated is None else stated
    if base <= top or (stated is not None and abs(base - top - stated) > 2 * _DEPTH_MISMATCH):
        raise InputError(
            Message(
                "The depth {base} m is not the base of a layer that starts at {top} m. If the "
                'column holds the layers\' tops, name it "from".',
                base=base,
                top=top,
            )
        )
    return base - top


def _checked(layers: list[Layer]) -> list[Layer]:
    if not 0 < len(layers) <= MAX_LAYERS:
        raise InputError(Message("A profile has from 1 to {limit} layers.", limit=MAX_LAYERS))
    for number, layer in enumerate(layers, 1):
        if layer.thickness == 0 or (math.isinf(layer.thickness) and number < len(layers)):
            raise InputError(
                Message(
                    "Layer {number} has a thickness of {thickness}. Give one above 0; only the "
                    "last layer can be a half-space (inf).",
                    number=number,
                    thickness=quoted(as_text(layer.thickness)),
                )
            )
    return layers
