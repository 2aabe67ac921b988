"""The soils beside a diaphragm wall, from a table: a layer to a row, from the top down."""

import math
from typing import NamedTuple

from ...errors import InputError, located
from ...files import MEGABYTE, read_bytes
from ...i18n import Message, listed
from ...tabular.cells import as_text
from ...tabular.meaning import FileNote, Told
from ...tabular.table import parse_table
from ...tabular.values import Number
from ..checks.options import GAMMA_SAT, PERMEABILITY
from ..pseudostatic.both_signs import COHESION, GAMMA, PHI
from ..subsoil import profile
from ..walls.thrust import DELTA
from . import strata_columns
from .layer import Layer

MAX_STRATA = 50
_OPTIONS = (GAMMA, GAMMA_SAT, PHI, COHESION, DELTA, PERMEABILITY)
_KINDS = {
    key: option.kind
    for key, option in zip(strata_columns.UNITS, _OPTIONS, strict=True)
    if isinstance(option.kind, Number)
}


class Strata(NamedTuple):
    layers: list[Layer]
    notes: list[FileNote]
    columns: list[dict[str, str | None]]


def read_strata(path: str, has_water: bool) -> Strata:
    content = read_bytes(path, 10 * MEGABYTE)
    table = parse_table(content, path, strata_columns.FIELDS, Told(offers=()))
    lines = profile.layer_lines(table)
    if not 0 < len(lines) <= MAX_STRATA:
        limits = Message(
            "{file} needs from 1 to {limit} layers, one to a row.", file=path, limit=MAX_STRATA
        )
        raise InputError(limits)
    strata_columns.settle(table, has_water)
    lines, rows = profile.layer_lines(table), []
    for line, row in lines:
        with located(table.place(line)):
            rows.append(profile.numbers_in(table, row, _KINDS))
    needed = ["gamma", "phi", *["permeability"] * any("permeability" in row for row in rows)]
    layers, top, name = [], 0.0, table.column("name")
    for (line, row), numbers, below in zip(lines, rows, [*rows[1:], None], strict=True):
        with located(table.place(line)):
            thickness = profile.thickness_of(numbers, top, below)
            if missing := [key for key in needed[: 2 + has_water] if key not in numbers]:
                raise InputError(
                    Message(
                        "The layer has no {keys}. Fill it in, or remove the row.",
                        keys=listed(missing),
                    )
                )
            if thickness == 0 or (math.isinf(thickness) and below is not None):
                raise InputError(Message("The layer has no thickness or depth. Fill it in."))
        top = numbers.get("to", top + thickness)
        title = as_text(row[name.position]).strip() if name else ""
        figures = {key: numbers[key] for key in _KINDS if key in numbers}
        layers.append(Layer(top, place=table.place(line), name=title, **figures))
    return Strata(layers, table.notes, table.meanings)
