"""A table's columns as options: their names, their units and their cells."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..engine import Form, Note
from ..engine.option import parse_value
from ..engine.states import names_states
from ..errors import InputError, quoted
from ..hazard.coordinates import ITALY_LAT, ITALY_LON
from ..hazard.islands import find_island
from ..hazard.pairs import parse_pair
from ..hazard.provinces import find_province
from ..i18n import Message
from ..ntc.base import Floats
from ..tabular.cells import Cell, Formatted, as_label, as_text, is_blank
from ..tabular.meaning import Column, Field
from ..tabular.names import plain
from ..tabular.table import Table
from ..tabular.values import Number
from ..works import WORK, WORK_OPTIONS
from .rerun import is_own_output

# What a row states beside its options. Each must agree with what was used.
WITNESSES: dict[str, Number | None] = {
    "tr": Number(0, 1e5, "years"),
    "vr": Number(0, 1e5, "years"),
    "province": None,
    "istat": None,
    "lat2": Number(-360, 360, "°", hemispheres="NS"),
    "lon2": Number(-360, 360, "°", hemispheres="EWO"),
}
# Words that a sheet may well use for something else.
_LOOSE = {
    *("code", "norma", "normativa", "ntc", "edizione", "edition", "classe", "vita", "suolo", "sl"),
    *("x", "y", "est", "nord", "easting", "northing", "coordinate", "coordinates", "datum"),
    *("isola", "cresta", "profilo", "curve", "cu", "tc"),
}
_NEAR = {
    "lat": r"\blat(?:itud\w*)?\d*\b",
    "lon": r"\b(?:lon|long|lng|longitud\w*)\d*\b",
    "x": r"\b(?:x|est|east|easting|utmx|xcoord|coordx)\b",
    "y": r"\b(?:y|nord|north|northing|utmy|ycoord|coordy)\b",
    "comune": r"^(?:nome|denominazione|den|desc\w*) (?:del )?comune\b|^comune (?:nome|di)$",
    "soil": r"\b(?:sottosuolo|suolo|soil|subsoil|stratigrafica)\b",
    "topo": r"\btopo",
    "life": r"\bvita (?:nominale|utile)\b|\bvita$|\bnominal life\b|^vn\b",
    "use_class": r"\b(?:c|cl|class\w*)\b.*\buso\b|^uso$|\buse class\b",
    "restrained": r"^(?!.*\bnon?\b).*\b(?:vincolat[oi]|impedit[oi]|restrained)\b",
}


def _reads(read: Callable[[str], object]) -> Callable[[Cell], bool]:
    def fits(cell: Cell) -> bool:
        try:
            return read(as_label(cell)) not in (None, False)
        except InputError:
            return False

    return fits


def _is_comune(text: str) -> bool:
    from ..hazard.comuni import is_known

    return is_known(text)


_METRES = Number(20_000, 1e8, "m").fits
_FITS: dict[str, Callable[[Cell], bool]] = {
    "lat": Number(*ITALY_LAT, "°", hemispheres="NS").fits,
    "lon": Number(*ITALY_LON, "°", hemispheres="EWO").fits,
    "x": _METRES,
    "y": _METRES,
    "coord": _reads(parse_pair),
    "comune": _reads(_is_comune),
    "island": _reads(lambda text: find_island(text) >= 0),
    "limit_state": names_states,
}


def _option_field(key: str) -> Field:
    option = WORK_OPTIONS[key]
    if option.kind is Form.FILE:
        fits = _reads(re.compile(r"\.\w{2,5}$").search)
    elif isinstance(option.kind, Form):
        fits = _reads(lambda text: parse_value(key, option, text) is not None)
    else:
        fits = option.kind.fits
    loose = tuple(name for name in (key, *option.names) if name in _LOOSE)
    return Field(
        option.names,
        loose,
        _NEAR.get(key, ""),
        _FITS.get(key, fits),
        anywhere=key == "limit_state",
        unit=option.kind.unit if isinstance(option.kind, Number) else "",
    )


FIELDS = {"work": Field(("tipo opera", "tipo di opera"), ("opera",), fits=WORK.fits)}
FIELDS |= {key: _option_field(key) for key in WORK_OPTIONS if key not in ("grid", "sheet")}
FIELDS |= {
    # A GIS calls degrees X and Y too.
    "lat": FIELDS["lat"]._replace(loose=("y", "nord"), spare="lat2"),
    "lon": FIELDS["lon"]._replace(loose=("x", "est"), spare="lon2"),
    "tc": FIELDS["tc"]._replace(names=(*FIELDS["tc"].names, "tc*")),
    "amax": FIELDS["amax"]._replace(unlike=("amax_ms2",)),  # a result of ours
    "tr": Field(loose=("tr",), fits=Number(10, 1e5, "years").fits),
    "vr": Field(
        loose=("vr",),
        near=r"\b(?:periodo|vita) (?:di )?rif",
        fits=Number(10, 1e4, "years").fits,
    ),
    "province": Field(
        loose=("province", "provincia", "prov", "pr", "sigla"),
        near=r"\bprov(?:incia|ince)?\b",
        fits=_reads(find_province),
    ),
    "istat": Field(
        loose=("istat", "pro com", "pro com t", "codice catastale", "belfiore"),
        near=r"istat|\bcatast|\bcod\w* (?:del )?com",
        fits=_reads(re.compile(r"\d{4,6}|[A-Ma-m]\d{3}").fullmatch),
    ),
    "lat2": Field(),
    "lon2": Field(),
}
COMUNE_AS_LABEL = Note(
    "comune-as-label",
    Message("The comune is only a label: the hazard comes from the coordinates or the ag given."),
)

_SIMPLE_NUMBERS = re.compile(r"[0-9.,\n]*")
_THREE_DECIMALS = re.compile(r"[.,]\d{3}$", re.MULTILINE)
_RESULTS_TAKEN_FOR_OPTIONS = {"st": "topo", "ss": "soil"}
_DATUMS = ("wgs84", "ed50")


def header_options(table: Table, given: Mapping[str, object]) -> dict[str, object]:
    """Settle the units in the header, and take a datum from it, as in "lat (ED50)"."""

    def datums_of(column: Column) -> set[str]:
        named = {datum for datum in _DATUMS if datum in plain(column.title)}
        return named if column.key in ("lat", "lon") else set()

    def is_in_its_cells(column: Column) -> bool:
        cells = (row[column.position] for _line, row in table)
        texts = (cell.shown if isinstance(cell, Formatted) else as_text(cell) for cell in cells)
        return column.unit == "%" and all(text.strip()[-1:] in "%" for text in texts)

    table.settle_units(spared=lambda column: bool(datums_of(column)) or is_in_its_cells(column))
    datums = {datum for column in table.columns for datum in datums_of(column)}
    if datums and len(datums | {plain(str(given.get("crs", min(datums))))}) > 1:
        raise InputError(
            Message(
                "{file}: the header and --crs name more than one datum. Keep one.", file=table.name
            )
        )
    return {"crs": datums.pop()} if datums else {}


def kind_of(key: str) -> object:
    return WORK_OPTIONS[key].kind if key in WORK_OPTIONS else WITNESSES.get(key)


def corner_period_column(table: Table, key: str) -> Column | None:
    """The column TC, where others show that it holds T_C and not Tc*."""
    names = {plain(column.title.split("[")[0].split("(")[0]): column for column in table.columns}
    taken = table.column(key)
    if taken and re.search(r"\*|star", taken.title):
        others = (
            c for c in table.columns if c.key is None and re.match(r"t\W?_?c\b", c.title, re.I)
        )
        return next(others, None)
    return taken if names.keys() & {"tb", "td"} else None


def table_notes(table: Table) -> list[Note]:
    notes = [Note(*note) for note in table.notes]
    for column in () if is_own_output(table) else table.columns:
        meant = _RESULTS_TAKEN_FOR_OPTIONS.get(plain(column.title))
        if meant and column.key is None and table.column(meant) is None:
            text = Message("The column {title} is not read.", title=quoted(column.title))
            hint = Message(
                "If it means {key}, rename it so, and fill it with categories.", key=meant
            )
            notes.append(Note("near-column", text, hint))
    return notes


def read_numbers(
    table: Table, column: Column, kind: Number, cells: Sequence[Cell]
) -> tuple[Floats, dict[int, Message]]:
    """The numbers of a column, NaN where empty or unreadable, and the faults by position."""
    if column.scale == 1 and (simple := _simple_numbers(kind, cells)) is not None:
        return simple, {}
    numbers, faults = np.full(len(cells), np.nan), {}
    for position, cell in enumerate(cells):
        try:
            if not is_blank(cell):
                numbers[position] = table.number(column, kind, cell)
        except InputError as error:
            faults[position] = error.message
    return numbers, faults


def _simple_numbers(kind: Number, cells: Sequence[Any]) -> Floats | None:
    """All at once, if every cell is empty or plain digits that can be read in only one way."""
    try:
        text = "\n".join(cells)
        if not _SIMPLE_NUMBERS.fullmatch(text) or text.count("\n") != len(cells) - 1:
            return None
        if kind.reaches_thousands and _THREE_DECIMALS.search(text):
            return None
        return np.array([float(cell or "nan") for cell in text.replace(",", ".").split("\n")])
    except (TypeError, ValueError):
        return None


def read_texts(cells: Sequence[Cell]) -> list[str]:
    distinct = {cell: as_text(cell).strip() for cell in set(cells)}
    return list(map(distinct.__getitem__, cells))
