"""The layers of a profile, and their form on the command line."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError, located, quoted
from ...i18n import Message
from ...tabular.cells import Cell, as_text
from ...tabular.names import plain
from ...tabular.values import Number

MAX_LAYERS = 10_000
LENGTH = Number(0, 999, "m")
PROPERTIES = {
    "vs": Number(10, 6000, "m/s"),
    "nspt": Number(0, 500, above_low=True),
    "cu": Number(0, 5000, "kPa", above_low=True),
}
_HALF_SPACE = {"inf", "infinity", "infinito", "oo", "halfspace", "semispazio", "indefinito"}


class Layer(NamedTuple):
    """NaN is a property that was not measured; an infinite thickness is a half-space."""

    thickness: float
    vs: float = math.nan
    nspt: float = math.nan
    cu: float = math.nan


def is_half_space(cell: Cell) -> bool:
    text = as_text(cell).strip()
    return text in ("∞", "-", "–", "—", "--") or (
        plain(text) in _HALF_SPACE and not text.startswith("-")
    )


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
                if key in PROPERTIES:
                    properties[key] = PROPERTIES[key].one(text, key)
            if not properties or len(properties) != len(parts) - 1:
                raise InputError(
                    Message(
                        "Write a layer as THICKNESS:VS, such as 5:220, or inf:900 for the last."
                    )
                )
            is_endless = is_half_space(parts[0])
            thickness = math.inf if is_endless else LENGTH.one(parts[0], "thickness")
            layers.append(Layer(thickness, **properties))
    return checked(layers)


def checked(layers: list[Layer]) -> list[Layer]:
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
