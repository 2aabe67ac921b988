"""The soils of a section's file."""

from typing import Any

from ....errors import InputError, contradiction
from ....i18n import Message
from ....mechanics.slope.section import Layer
from ....tabular.toml_file import refuse_unknown, text_of
from .figures import figure
from .lines import Lines

_KEYS = ("name", "top", "depth", "gamma", "gamma_sat", "phi", "cohesion", "su", "ru")


def read_layer(table: dict[str, Any], number: int, lines: Lines) -> Layer:
    refuse_unknown(table, _KEYS)
    for first, second in (("top", "depth"), ("su", "phi"), ("su", "cohesion"), ("su", "ru")):
        if first in table and second in table:
            raise contradiction(first, second)
    if bool(table.keys() & {"top", "depth"}) != (number > 1):
        raise InputError(
            Message(
                "The first layer starts at the ground. Give each of the others, and only those, a "
                "top or a depth."
            )
        )
    top = lines.top(table) if "top" in table else None
    top = lines.ground - [0, figure(table, "depth")] if "depth" in table else top
    cohesion, phi = (
        figure(table, "su" if "su" in table else "cohesion", 0),
        figure(table, "phi", 0),
    )
    if not (cohesion or phi):
        raise InputError(Message("The layer has no strength. Give phi and cohesion, or su."))
    gamma, ru = figure(table, "gamma"), figure(table, "ru") if "ru" in table else None
    return Layer(
        text_of(table, "name"),
        top,
        gamma,
        figure(table, "gamma_sat", gamma),
        cohesion,
        phi,
        "su" in table,
        ru,
    )
