"""A table's columns as options: their names, their units and their cells."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np

from ..calculations import WORK_OPTIONS
from ..engine.ledger import Note
from ..errors import InputError, quoted
from ..i18n import Message, listed
from ..ntc.base import Floats
from ..tabular.cells import Cell, as_text, is_blank
from ..tabular.names import plain
from ..tabular.table import Column, Table, Vocabulary, vocabulary_of
from ..tabular.values import Number

COLUMN_NAMES = {"work": ("opera", "tipo opera", "tipo di opera")} | {
    key: WORK_OPTIONS[key].names for key in WORK_OPTIONS if key not in ("grid", "sheet")
}
VOCABULARY = vocabulary_of(COLUMN_NAMES)
COMUNE_AS_LABEL = Note(
    "comune-as-label",
    Message("The comune is only a label: the hazard comes from the coordinates or the ag given."),
)

_SIMPLE_NUMBERS = re.compile(r"[0-9.,\n]*")
_THREE_DECIMALS = re.compile(r"[.,]\d{3}$", re.MULTILINE)
_NEAR = 0.82  # "codice" is not "code"
_RESULTS_TAKEN_FOR_OPTIONS = {"tr": "return_period", "st": "topo", "ss": "soil"}
_DATUMS = ("wgs84", "ed50")


def header_options(table: Table, given: Mapping[str, object]) -> dict[str, object]:
    """Check the units in the header, and take a datum from it, as in "lat (ED50)"."""
    datums = set()
    for column in table.columns:
        kind = WORK_OPTIONS[column.key].kind if column.key in WORK_OPTIONS else None
        if not isinstance(kind, Number):
            continue
        named = {datum for datum in _DATUMS if datum in plain(column.title)}
        if kind.hemispheres and named:
            datums |= named
        elif kind.unit:
            table.require_unit(column, kind.unit)
    if datums and len(datums | {plain(str(given.get("crs", min(datums))))}) > 1:
        raise InputError(
            Message(
                "{file}: the header and --crs name more than one datum. Keep one.", file=table.name
            )
        )
    return {"crs": datums.pop()} if datums else {}


def _meant(name: str, vocabulary: Vocabulary) -> str | None:
    near = get_close_matches(name, vocabulary, n=1, cutoff=_NEAR)
    return _RESULTS_TAKEN_FOR_OPTIONS.get(name) or (vocabulary[near[0]] if near else None)


def header_notes(table: Table, vocabulary: Vocabulary) -> Iterator[Note]:
    for column in table.columns:
        meant = _meant(plain(column.title), vocabulary) if column.key is None else None
        if meant and table.column(meant) is None:
            yield Note(
                "near-column",
                Message("The column {title} is not read.", title=quoted(column.title)),
                Message("If it means {key}, rename it so.", key=meant),
            )
    if table.other_sheets:
        yield Note(
            "other-sheets",
            Message(
                "Only the first table is read, not: {sheets}.", sheets=listed(table.other_sheets)
            ),
            Message("Give --sheet for another."),
        )


def read_numbers(
    table: Table, column: Column, kind: Number, cells: Sequence[Cell]
) -> tuple[Floats, dict[int, Message]]:
    """The numbers of a column, NaN where empty or unreadable, and the faults by position."""
    if (simple := _simple_numbers(kind, cells)) is not None:
        return simple, {}
    numbers, faults = np.full(len(cells), np.nan), {}
    judge = table.judge(column)
    for position, cell in enumerate(cells):
        try:
            if not is_blank(cell):
                numbers[position] = kind.from_cell(cell, column.title, judge)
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
