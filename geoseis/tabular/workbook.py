"""The rows of an xlsx, xls or ods sheet."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..errors import InputError, quoted
from ..files import MEGABYTE
from ..i18n import Message, listed
from . import hidden_cells
from .cells import Cell, Line, is_blank, refuse_too_many_rows
from .hidden_cells import Hidden, column_number

MAX_UNPACKED_BYTES = 400 * MEGABYTE
MAX_CELLS = 30_000_000

_DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError, OSError, KeyError)


def _cell(value: object) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return float(value)
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else str(value)


def _reveal(rows: list[list[Any]], hidden: list[Hidden]) -> None:
    for row, column, error, rows_below in hidden:
        if row >= len(rows) or column >= len(rows[row]):
            continue  # beyond every filled cell, so under no header
        rows[row][column] = error or rows[row][column]
        for merged in rows[row + 1 : row + 1 + rows_below]:
            if any(value != "" for value in merged):
                merged[column] = rows[row][column]


class Workbook:
    def __init__(self, content: bytes, name: object) -> None:
        self._name = name
        self._content = content
        self._archive = None
        try:
            if content.startswith(b"PK"):
                self._archive = zipfile.ZipFile(io.BytesIO(content))
                self._check_unpacked_size(self._archive)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        except _DAMAGE:
            raise self._unreadable() from None

    def sheet_names(self, wanted: str | None) -> list[str]:
        """The sheet asked for, by name or by position from 1; else all the visible ones."""
        names = self._book.sheet_names
        if wanted is None:
            return [
                sheet.name
                for sheet in self._book.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet
                and sheet.visible == SheetVisibleEnum.Visible
            ]
        by_position = {str(position): name for position, name in enumerate(names, 1)}
        known = by_position | {name.casefold(): name for name in names}
        if wanted.casefold() not in known:
            raise InputError(
                Message(
                    "{file} has no sheet {sheet}. Give --sheet one of: {sheets}.",
                    file=self._name,
                    sheet=quoted(wanted),
                    sheets=listed(names),
                )
            )
        return [known[wanted.casefold()]]

    def lines(self, sheet_name: str) -> list[Line]:
        """The rows that are not empty."""
        try:
            hidden = list(self._hidden_cells(sheet_name))
            sheet = self._book.get_sheet_by_name(sheet_name)
            refuse_too_many_rows(sheet.height - 1, self._name)
            rows = sheet.to_python(skip_empty_area=False)
        except _DAMAGE:
            raise self._unreadable() from None
        hidden += [
            Hidden(top, left, rows_below=bottom - top)
            for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ()
        ]
        _reveal(rows, hidden)
        lines = []
        for number, values in enumerate(rows, 1):
            cells = [_cell(value) for value in values]
            values.clear()
            if not all(map(is_blank, cells)):
                lines.append((number, cells))
        return lines

    def _check_unpacked_size(self, archive: zipfile.ZipFile) -> None:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                Message(
                    "{file} unpacks to more than the limit of {limit} MB. Save the sheet as CSV.",
                    file=self._name,
                    limit=MAX_UNPACKED_BYTES // MEGABYTE,
                )
            )

    def _hidden_cells(self, sheet_name: str) -> Iterator[Hidden]:
        if self._archive is None:
            return hidden_cells.in_xls(self._content, sheet_name)
        if "content.xml" in self._archive.namelist():
            return hidden_cells.in_ods(self._archive.read("content.xml"), sheet_name)
        markup = self._sheet_markup(self._archive, sheet_name)
        self._check_extent(markup)
        return hidden_cells.in_xlsx(markup)

    def _sheet_markup(self, archive: zipfile.ZipFile, sheet_name: str) -> bytes:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
            ".//{*}sheet"
        ):
            if sheet.get("name") == sheet_name:
                target = next(targets[v] for k, v in sheet.attrib.items() if k.endswith("}id"))
                return archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        return b""

    def _check_extent(self, markup: bytes) -> None:
        """A sheet is read as a full rectangle: one stray cell far away would exhaust memory."""
        declared = _DIMENSION.search(markup, 0, 4096)
        if declared and column_number(declared[1]) * int(declared[2]) <= MAX_CELLS:
            return
        width = height = 0
        for cell in _FILLED_CELL.finditer(markup):
            width, height = max(width, column_number(cell[1])), max(height, int(cell[2]))
            if width * height > MAX_CELLS:
                raise InputError(
                    Message(
                        "{file} spans more than the limit of {limit} cells (it reaches {cell}). "
                        "Delete stray cells, or save the sheet as CSV.",
                        file=self._name,
                        limit=MAX_CELLS,
                        cell=(cell[1] + cell[2]).decode(),
                    )
                )

    def _unreadable(self) -> InputError:
        return InputError(
            Message(
                "{file} is not a readable workbook: it may be damaged or have a password. Save "
                "it again as xlsx or CSV.",
                file=self._name,
            )
        )
