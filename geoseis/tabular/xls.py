"""The sheets of an xls workbook. xlrd shows its errors and formats, which calamine does not."""

import io
import re
from typing import Any

import xlrd

from .cells import UNCALCULATED
from .shown import Overlay, as_shown, changes_meaning, hours_text

# The first record of a book from Excel 97, which libraries and LibreOffice claim to be.
_EXCEL_97 = b"\x09\x08\x10\x00\x00\x06\x05\x00\xbb\x0d"
_ELAPSED = re.compile(r"\[h+\]", re.IGNORECASE)


class OldWorkbook:
    def __init__(self, content: bytes) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
            )
        except Exception as error:  # xlrd has no one type for a damaged file
            raise OSError(error) from error
        self.sheets = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}
        # A library stores a formula as an empty text; a spreadsheet does so only if it is one.
        self._is_calculated = _EXCEL_97 not in content or self._book.user_name == "Calc"

    def read(self, sheet_name: str, name: object) -> tuple[list[list[Any]], Overlay]:
        sheet, overlay = self._book.sheet_by_name(sheet_name), Overlay(name)
        rows = [[self._value(cell) for cell in sheet.row(at)] for at in range(sheet.nrows)]
        for at, row in enumerate(rows):
            for column, value in enumerate(row):
                if value != "":
                    overlay.reach(at, column)
        overlay.check_extent()
        overlay.merged = [(top, end - 1, left) for top, end, left, _right in sheet.merged_cells]
        return [row[: overlay.width] for row in rows[: overlay.height]], overlay

    def _value(self, cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_TEXT and not (cell.value or self._is_calculated):
            return UNCALCULATED
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return cell.value
        style = self._book.format_map.get(self._book.xf_list[cell.xf_index].format_key)
        pattern = (style and style.format_str) or ""
        is_date = cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000
        if _ELAPSED.search(pattern) or (is_date and cell.value < 1):
            return hours_text(cell.value * 86_400)
        if is_date:
            moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
            return moment if cell.value % 1 else moment.date()
        return as_shown(cell.value, pattern) if changes_meaning(pattern) else cell.value
