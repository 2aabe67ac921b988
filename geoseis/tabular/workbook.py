"""The rows of an xlsx, xls or ods sheet, as the user sees them."""

import datetime
import io
import zipfile
import zlib
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..errors import InputError, quoted, refusing
from ..files import MEGABYTE
from ..i18n import Message, listed
from . import ods, xlsx
from .cells import Cell, Line, is_blank, refuse_too_many_rows
from .meaning import Told
from .shown import Overlay, hours_text
from .text import archive_error

MAX_UNPACKED_BYTES = 400 * MEGABYTE
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, ExpatError),
    *(OSError, EOFError, KeyError, ValueError, RuntimeError, StopIteration),
)


class Sheet(NamedTuple):
    lines: list[Line]  # the rows that are not empty
    continued: dict[int, set[int]]  # by line, the columns that only go on with a merged cell


def _cell(value: object) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return float(value)
    if isinstance(value, datetime.timedelta):
        return hours_text(value.total_seconds())
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)


def _reveal(rows: list[list[Any]], overlay: Overlay) -> Sheet:
    rows += [[] for _row in range(overlay.height - len(rows))]
    for row in rows:
        row += [""] * (overlay.width - len(row))
    for (at, column), cell in overlay.cells.items():
        rows[at][column] = cell
    continued: dict[int, set[int]] = {}
    filled = {at for at, row in enumerate(rows) if row.count("") < len(row)}
    for top, bottom, column in overlay.merged:
        for at in range(top + 1, min(bottom + 1, len(rows))):
            if at in filled and column < overlay.width:
                rows[at][column] = rows[top][column]
                continued.setdefault(at + 1, set()).add(column)
    lines = []
    for at in sorted(filled):
        cells = [_cell(value) for value in rows[at]]
        rows[at].clear()
        if not all(map(is_blank, cells)):
            lines.append((at + 1, cells))
    return Sheet(lines, continued)


class Workbook:
    def __init__(self, content: bytes, name: object) -> None:
        self._name = name
        self._old = None
        self._unreadable = Message(
            "{file} is not a readable workbook: it may be damaged or have a password. Save it "
            "again as xlsx or CSV.",
            file=name,
        )
        with refusing(_DAMAGE, self._unreadable):
            if content.startswith(b"PK"):
                self._open_archive(content)
            else:
                from .xls import OldWorkbook

                self._old = OldWorkbook(content)
                self._visible = self._old.sheets

    def _open_archive(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        refuse_large_archive(self._archive, self._name)
        is_ods = "content.xml" in self._archive.namelist()
        if not is_spreadsheet(self._archive):
            raise archive_error(self._name)
        self._overlays = ods.overlays(self._archive, self._name) if is_ods else {}
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self._visible = {
            sheet.name: sheet.typ == SheetTypeEnum.WorkSheet
            and sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
        }

    def sheet_names(self, told: Told) -> list[str]:
        """The sheet asked for, by name or by position from 1; else all the visible ones."""
        names = list(self._visible)
        if told.sheet is None:
            return [name for name in names if self._visible[name]]
        return [chosen_sheet(names, told.sheet, self._name, told.sheet_option)]

    def sheet(self, title: str) -> Sheet:
        with refusing(_DAMAGE, self._unreadable):
            if self._old:
                return _reveal(*self._old.read(title, self._name))
            overlay = self._overlays.get(title) or xlsx.overlay(self._archive, title, self._name)
            refuse_too_many_rows(overlay.height - 1, self._name)
            rows = self._book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        return _reveal(rows, overlay)


def chosen_sheet(
    names: list[str], wanted: str, file: object, option: str | None = "--sheet"
) -> str:
    by_position = {str(position): name for position, name in enumerate(names, 1)}
    known = by_position | {name.casefold(): name for name in names}
    if wanted.casefold() not in known:
        raise InputError(
            Message(
                "{file} has no sheet {sheet}. Give {option} one of: {sheets}.",
                option=option,
                file=file,
                sheet=quoted(wanted),
                sheets=listed(names),
            )
        )
    return known[wanted.casefold()]


def is_spreadsheet(archive: zipfile.ZipFile) -> bool:
    return bool({"content.xml", "[Content_Types].xml"} & set(archive.namelist()))


def refuse_large_archive(archive: zipfile.ZipFile, name: object) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            Message(
                "{file} unpacks to more than the limit of {limit} MB. Save the sheet as CSV.",
                file=name,
                limit=MAX_UNPACKED_BYTES // MEGABYTE,
            )
        )
