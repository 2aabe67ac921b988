"""A layered profile from a file, as survey programs export it."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from ...errors import InputError, located
from ...files import MEGABYTE, read_bytes
from ...i18n import Message
from ...ntc.subsoil import AVERAGING_DEPTH, VS_BEDROCK
from ...tabular.cells import Cell, Line, as_text, is_blank
from ...tabular.meaning import Column, Field, FileNote, Told
from ...tabular.table import NoHeaderError, Table, parse_table
from ...tabular.text import decode, is_workbook
from ...tabular.units import scaled
from ...tabular.values import Number
from . import geopsy
from .layers import LENGTH, MAX_LAYERS, PROPERTIES, Layer, checked, is_half_space
from .profile_doubts import NOT_A_LAYERS, refuse_disorder, refuse_other_velocity, without_summary

_MAX_BYTES = 50 * MEGABYTE
_DEPTH_MISMATCH = 0.011  # m: depths are often printed to the centimetre
_DEPTH = r"(\d+(?:[.,]\d+)?)\s*m?\s*"
_RANGE = re.compile(rf"(?:da|from)?\s*{_DEPTH}(?:[-–—−÷]|a|to)\s*(?:{_DEPTH}|∞|inf\w*|oo)")
_BELOW = re.compile(rf"(?:>=?|≥|oltre|below|over)\s*{_DEPTH}")


def _range_of(cell: Cell) -> dict[str, float]:
    """From "4–14 m", or "> 14" for a half-space."""
    text = as_text(cell).strip().lower()[:40]
    found = _RANGE.fullmatch(text) or _BELOW.fullmatch(text)
    depths = (
        [float((part or "inf").replace(",", ".")) for part in (*found.groups(), None)[:2]]
        if found
        else []
    )
    return dict(zip(("from", "to"), depths, strict=False))


def _is_length(cell: Cell) -> bool:
    return is_half_space(cell) or LENGTH.fits(cell) or bool(_range_of(cell))


FIELDS = {
    "thickness": Field(
        ("spessore", "spessori", "h", "hi", "spessore strato", "thk", "dz"),
        near=NOT_A_LAYERS + r"\b(?:thick\w*|spess\w*)\b",
        fits=_is_length,
    ),
    "vs": Field(
        ("vsi", "velocita", "velocity", "velocita onde s", "velocita vs", "s velocity"),
        near=NOT_A_LAYERS + r"\b(?:vsh?|shear|taglio|s wave|ond[ae] s|vel\w* s)\b",
        fits=PROPERTIES["vs"].fits,
    ),
    "to": Field(
        (
            *("a", "base", "bottom", "letto", "depth", "profondita", "prof", "z", "depth to"),
            *("base depth", "bottom depth", "profondita base", "profondita letto"),
            *("profondita a", "fino a", "profondita della base", "depth of base"),
        ),
        near=r"\b(?:depth|prof\w*)\b.*\b(?:base|bottom|letto)\b",
        fits=_is_length,
    ),
    "from": Field(
        ("da", "top", "tetto", "top depth", "depth from", "profondita tetto", "profondita da"),
        near=r"\b(?:depth|prof\w*)\b.*\b(?:top|tetto)\b",
        fits=_is_length,
    ),
    "nspt": Field(("spt",)),
    "cu": Field(("su", "coesione non drenata")),
    "range": Field(loose=("range",), fits=lambda cell: bool(_range_of(cell)), anywhere=True),
    "d": Field(loose=("d",), fits=_is_length),  # a thickness to some programs, a depth to others
}
FIELDS = {key: f._replace(unit=PROPERTIES.get(key, LENGTH).unit) for key, f in FIELDS.items()}
_DEPTHS = {"to", "from", "d"}
PLACING = {"thickness", "to", "from", "range"}


class Profile(NamedTuple):
    layers: list[Layer]
    notes: Sequence[FileNote] = ()
    columns: Sequence[dict[str, str | None]] = ()
    rivals: Sequence[list[Layer]] = ()  # the file's other models


def read_profile(path: str, told: Told) -> Profile:
    content = read_bytes(path, _MAX_BYTES)
    is_text = not (is_workbook(content) or told.order or told.sheet)
    if is_text and geopsy.is_geopsy(text := decode(content, path)):
        best, *rivals = geopsy.read_models(text, path)
        read = Message("The file is read as a model of Geopsy: thickness, V_p, V_s, density.")
        return Profile(best, [FileNote("geopsy-model", read)], (), rivals)
    table = _table(content, path, told)
    lines = without_summary(table, layer_lines(table))
    refuse_other_velocity(table, lines)
    rows = []
    for line, row in lines:
        with located(table.place(line)):
            rows.append(_numbers(table, row))
    if bases := _bases_of_steps(rows):
        lines, rows = [lines[at] for at in bases], list(bases.values())
        _settle_steps(table)
    elif column := table.column("d"):
        rows = _settle_d(table, column, rows)
    if not any(row.keys() & {"from", "to"} for row in rows):
        refuse_disorder(table, lines)
    layers, top = [], 0.0
    for at, numbers in enumerate(rows):
        below = rows[at + 1] if at + 1 < len(rows) else None
        with located(table.place(lines[at][0])):
            thickness = thickness_of(numbers, top, below)
        layers.append(Layer(thickness, *(numbers.get(key, math.nan) for key in PROPERTIES)))
        top = numbers.get("to", top + thickness)
    with located(path):
        return Profile(checked(layers), table.notes, table.meanings)


def _table(content: bytes, path: str, told: Told) -> Table:
    try:
        table = parse_table(content, path, FIELDS, told)
    except NoHeaderError as error:
        if not error.first_rows:
            raise
        shown = ("  ".join(map(as_text, row))[:70] for row in error.first_rows)
        raise InputError(
            Message(
                "{file} has no header that is known, and programs differ in the order of their "
                "columns. It starts:{rows}\nAdd a header, or give their order to the command soil, "
                "as in --columns thickness,vs; - skips a column.",
                file=path,
                rows="".join(f"\n  {text}" for text in shown),
            )
        ) from None
    present = {column.key for column in table.columns}
    if present & PLACING and (column := table.column("d")):
        table.assign(column, None)
    if not (present & {*PLACING, "d"} and present & set(PROPERTIES)):
        raise InputError(
            Message(
                "{file} needs a column vs, and thickness, or depth (of each layer's base), or "
                "from and to. Name its columns so.",
                file=path,
            )
        )
    table.settle_units()
    return table


def layer_lines(table: Table) -> list[Line]:
    """A layer whose cells are merged down several rows counts once."""
    read = {column.position for column in table.columns if column.key}
    lengths = {c.position for c in table.columns if c.key in ("thickness", "d")}
    lines = []
    for line, row in islice(table.whole_rows(), 10 * MAX_LAYERS):
        merged = table.continued.get(line, set()) & read
        own = {position for position in read - merged if not is_blank(row[position])}
        if own and merged & lengths:
            raise InputError(
                Message(
                    "{place}: the thickness is merged with the row above, but other figures are "
                    "not. Give each layer its own thickness.",
                    place=table.place(line),
                )
            )
        if own or not merged:
            lines.append((line, row))
    return lines[: MAX_LAYERS + 1]


def _bases_of_steps(rows: list[dict[str, float]]) -> dict[int, dict[str, float]]:
    """The layers by row, if the rows are the corners of a curve of velocity against depth."""
    keys = {key for row in rows for key in row} - PROPERTIES.keys()
    if len(keys) != 1 or not keys <= _DEPTHS or not all(keys <= row.keys() for row in rows):
        return {}
    (key,) = keys
    depths = [row[key] for row in rows]
    soils = [{name: row[name] for name in row.keys() - keys} for row in rows]
    # A step is the same depth twice, or the surface.
    tops = [
        at
        for at, depth in enumerate(depths)
        if abs(depth - (depths[at - 1] if at else 0)) <= _DEPTH_MISMATCH
    ]
    if not tops or (key == "d" and tops[0]) or (key == "from" and tops == [0]):
        return {}
    bases = {at: soils[at] | {"to": depths[at]} for at in range(len(rows)) if at not in tops}
    if any(soils[at] != soils[at + 1] for at in tops if at + 1 < len(rows)):
        return {}
    if tops == [0] and any(soil != soils[0] for soil in soils):
        return {}  # samples down a curve, which no step places
    return bases | ({tops[-1]: soils[-1] | {"to": math.inf}} if tops[-1] == len(rows) - 1 else {})


def _settle_steps(table: Table) -> None:
    table.assign(next(column for column in table.columns if column.key in _DEPTHS), "to")
    text = Message("The profile is drawn as steps: each layer has a row for its top and base.")
    table.notes.append(FileNote("column-assumed", text))


def _settle_d(table: Table, column: Column, rows: list[dict[str, float]]) -> list[dict[str, float]]:
    """Thicknesses, if they cannot be depths; depths, if they start at 0 or end at 30 m."""
    values = [row.get("d", math.inf) for row in rows] or [0.0]
    is_rising = all(first < second for first, second in pairwise(values))
    ends_short = values[-1] < AVERAGING_DEPTH and all(
        row.get("vs", 0) < VS_BEDROCK for row in rows[-1:]
    )
    if is_rising and values[0] == 0:
        key = "from"
    elif not is_rising or ends_short or len(values) == 1 or values[1:] == [math.inf]:
        key = "thickness"
    elif values[-1] == AVERAGING_DEPTH:
        key = "to"
    else:
        raise InputError(
            Message(
                "{file}: the column d could hold thicknesses or depths. Name it thickness or "
                "depth.",
                file=table.name,
            )
        )
    table.assign(column, key)
    text = Message("By its values, the column d is read as {key}.", key=key)
    table.notes.append(FileNote("column-assumed", text, Message("If it is not, rename it.")))
    return [{key if name == "d" else name: value for name, value in row.items()} for row in rows]


def numbers_in(table: Table, row: list[Cell], kinds: Mapping[str, Number]) -> dict[str, float]:
    """A layer's depths, and those of its properties that are filled in."""
    numbers: dict[str, float] = {}
    for column in table.columns:
        cell = row[column.position]
        if column.key not in (*PLACING, "d", *kinds) or is_blank(cell):
            continue
        if column.key not in kinds and (depths := _range_of(cell)):
            scale = 1 if "m" in as_text(cell).removeprefix("from") else column.scale
            numbers |= {key: scaled(depth, scale) for key, depth in depths.items()}
        elif column.key in ("thickness", "to", "d") and is_half_space(cell):
            numbers[str(column.key)] = math.inf
        elif as_text(cell).strip() not in ("-", "–", "—"):
            kind = kinds.get(str(column.key), LENGTH)
            numbers[str(column.key)] = kind.one(table.number(column, kind, cell), column.label)
    return numbers


def _numbers(table: Table, row: list[Cell]) -> dict[str, float]:
    numbers = numbers_in(table, row, PROPERTIES)
    if not numbers.keys() & PROPERTIES.keys():
        raise InputError(Message("The layer has no velocity. Fill it in, or remove the row."))
    return numbers


def thickness_of(numbers: dict[str, float], top: float, below: dict[str, float] | None) -> float:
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
