"""Cells that calamine reads as empty although the user sees something in them.

An empty cell takes its option's default, so an error or a merged cell must never pass for one.
Positions are (row, column) from 0.
"""

import io
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

_ERROR_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>.*?v>(#[^<]*)<', re.DOTALL)
_UNCALCULATED_CELL = re.compile(
    rb'c r="([A-Z]+)(\d+)"(?: s="\d+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


class Hidden(NamedTuple):
    row: int
    column: int
    error: str = ""  # the text shown; with none, a merged cell
    rows_below: int = 0  # that it spans


def column_number(letters: bytes) -> int:
    """From 1, for A."""
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def in_xlsx(markup: bytes) -> Iterator[Hidden]:
    """Errors, and formulas that were never calculated."""
    if b' t="e"' in markup:
        for letters, row, text in _ERROR_CELL.findall(markup):
            yield Hidden(int(row) - 1, column_number(letters) - 1, text.decode(errors="replace"))
    if b"<f>" in markup:
        for letters, row in _UNCALCULATED_CELL.findall(markup):
            yield Hidden(int(row) - 1, column_number(letters) - 1, "#FORMULA")


def in_xls(content: bytes, sheet_name: str) -> Iterator[Hidden]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), on_demand=True)
        sheet = book.sheet_by_name(sheet_name)
    except Exception as error:  # xlrd has no one type for a damaged file
        raise OSError(error) from error
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                text = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#ERROR")
                yield Hidden(row, column, text)


def in_ods(markup: bytes, sheet_name: str) -> Iterator[Hidden]:
    """Errors, and merged cells."""
    if b'value-type="error"' not in markup and b"number-rows-spanned" not in markup:
        return
    row, is_wanted = 0, False
    for event, element in ElementTree.iterparse(io.BytesIO(markup), ("start", "end")):
        if element.tag == f"{_TABLE}table" and event == "start":
            row, is_wanted = 0, element.get(f"{_TABLE}name") == sheet_name
        elif element.tag == f"{_TABLE}table-row" and event == "end":
            if is_wanted:
                yield from _in_ods_row(element, row)
            row += _count(element, "rows-repeated")
            element.clear()


def _in_ods_row(element: ElementTree.Element, row: int) -> Iterator[Hidden]:
    column = 0
    for cell in element:
        error = "".join(cell.itertext()).strip() if cell.get(_CALC_TYPE) == "error" else ""
        if error or _count(cell, "rows-spanned") > 1:
            yield Hidden(row, column, error, _count(cell, "rows-spanned") - 1)
        column += _count(cell, "columns-repeated")


def _count(element: ElementTree.Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))
