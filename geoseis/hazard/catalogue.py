"""Copies of CPTI15, the catalogue of Italian earthquakes, and of DBMI15, what each place felt."""

import re
from collections.abc import Iterable
from typing import Any

from ..errors import InputError, located, quoted
from ..i18n import Message
from ..tabular.cells import Cell, as_label, is_blank
from ..tabular.meaning import Column, Field
from ..tabular.table import Table
from ..tabular.values import Number
from .grid import Origin
from .kinds import Catalogue, Felt

_EVENT = ("EqID", "Year", "Mo", "Da", "EpicentralArea", "LatDef", "LonDef", "MwDef", "IoDef")
_OBSERVATION = ("EqID", "MDPplaceID", "MDPplaceName", "MDPlat", "MDPlon", "MDPint")
FIELDS = dict.fromkeys((*_EVENT, *_OBSERVATION), Field())
_DATE = (Number(1, 2200), Number(0, 12), Number(0, 31))
_LAT, _LON, _MAGNITUDE = Number(30, 55), Number(0, 25), Number(0, 10)
_INTENSITY = re.compile(r"(?:\d{1,2}(?:[-.]\d{1,2})?|[A-Za-z]{1,3}\d?)?")
# What DBMI15 has in place of a degree, from the strongest effect down.
INTENSITY_CODES = {
    "HD": Message("heavy damage"),
    "D": Message("damage"),
    "SD": Message("slight damage"),
    "G": Message("generic report of damage"),
    "HF": Message("strongly felt"),
    "F": Message("felt"),
    "SF": Message("slightly felt"),
    "NF": Message("not felt"),
    "NC": Message("not classified"),
}


def degree_of(intensity: str) -> float | None:
    """6-7 is halfway. A code has no degree."""
    if not intensity[:1].isdecimal():
        return None
    degrees = list(map(float, intensity.split("-")))
    return sum(degrees) / len(degrees)


def codes_among(intensities: Iterable[str]) -> list[str]:
    """In the order of INTENSITY_CODES, then any other. An empty cell is a code too."""
    found = {text.upper() for text in intensities if degree_of(text) is None}
    return [code for code in INTENSITY_CODES if code in found] + sorted(found - {*INTENSITY_CODES})


def _columns(table: Table, names: tuple[str, ...]) -> list[Column]:
    columns = [column for name in names if (column := table.column(name))]
    if len(columns) < len(names):
        missing = ", ".join(name for name in names if not table.column(name))
        raise InputError(
            Message(
                "{file} lacks the columns {names}. Use a whole copy.",
                file=table.name,
                names=missing,
            )
        )
    return columns


def _number(kind: Number, cell: Cell, name: str) -> float | None:
    if is_blank(cell):
        return None
    value = kind.from_cell(cell, name, lambda _mark: True)
    return value if kind.low <= value <= kind.high else kind.one(value, name)


def _intensity(cell: Cell) -> str:
    if not _INTENSITY.fullmatch(text := as_label(cell).replace(",", ".")):
        raise InputError(
            Message(
                "{text} is not an intensity such as 6-7; a spreadsheet may have made a date of it. "
                "Use an unedited copy.",
                text=quoted(text),
            )
        )
    return text


def catalogue_from(table: Table, origin: Origin) -> Catalogue:
    columns, events = _columns(table, _EVENT), {}
    for line, row in table.whole_rows():
        event, year, month, day, area, lat, lon, mw, io = (
            row[column.position] for column in columns
        )
        with located(table.place(line)):
            date = f"{_DATE[0].one(year, 'Year', lambda _mark: False):04.0f}"
            for kind, cell, name in ((_DATE[1], month, "Mo"), (_DATE[2], day, "Da")):
                if not (part := _number(kind, cell, name)):
                    break
                date += f"-{part:02.0f}"
            position = _number(_LAT, lat, "LatDef"), _number(_LON, lon, "LonDef")
            size = _number(_MAGNITUDE, mw, "MwDef"), _intensity(io) or None
            if as_label(event) in events or is_blank(event):
                raise InputError(Message("EqID is empty or repeated. Use an unedited copy."))
        events[as_label(event)] = [date, as_label(area), *position, *size]
    if not events:
        raise table.no_rows()
    return Catalogue(events, origin)


def felt_from(table: Table, origin: Origin) -> Felt:
    columns = _columns(table, _OBSERVATION)
    places: dict[str, list[Any]] = {}
    for line, row in table.whole_rows():
        event, place, name, lat, lon, intensity = (row[column.position] for column in columns)
        with located(table.place(line)):
            position = _number(_LAT, lat, "MDPlat"), _number(_LON, lon, "MDPlon")
            if None not in position and not is_blank(event):
                entry = places.setdefault(
                    as_label(place) or repr(position), [as_label(name), *position, {}]
                )
                entry[-1][as_label(event)] = _intensity(intensity)
    if not places:
        raise table.no_rows()
    return Felt(places, origin)
