"""The overlays of an ods workbook, from its markup."""

import re
import zipfile
from xml.parsers import expat

from .cells import UNCALCULATED, Cell, Formatted, is_error
from .shown import Overlay, as_shown, hours_text

_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_SEXAGESIMAL = re.compile(r"[°º]\s*\d")


def overlays(archive: zipfile.ZipFile, name: object) -> dict[str, Overlay]:
    """By sheet. All are checked, since opening the workbook loads them all."""
    scan = _Scan(name)
    with archive.open("content.xml") as markup:
        scan.parser.ParseFile(markup)
    for overlay in scan.sheets.values():
        overlay.check_extent()
    return scan.sheets


class _Scan:
    def __init__(self, name: object) -> None:
        self.sheets: dict[str, Overlay] = {}
        self._overlay = Overlay(name)
        self._row = self._column = 0
        self._rows = 1
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._has_paragraph = False
        self._special: list[tuple[Overlay, range, range, Cell]] = []
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self._text.append

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._overlay = self.sheets[attributes.get("table:name", "")] = Overlay(
                self._overlay.name
            )
            self._row = 0
        elif tag == "table:table-row":
            self._column, self._rows = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag.endswith("table-cell"):
            self._cell, self._has_paragraph = attributes, False
            self._text.clear()
        elif tag == "text:p":
            self._has_paragraph = True

    def _end(self, tag: str) -> None:
        if tag == "table:table-row":
            self._row += self._rows
        elif tag.endswith("table-cell"):
            self._end_cell(int(self._cell.get("table:number-columns-repeated", 1)))
        elif tag == "table:table":
            self._overlay.check_extent()  # before a repeated cell is spelt out
            for overlay, rows, columns, cell in self._special:
                overlay.cells |= {(row, column): cell for row in rows for column in columns}
            self._special.clear()

    def _end_cell(self, repeats: int) -> None:
        rows = range(self._row, self._row + self._rows)
        columns = range(self._column, self._column + repeats)
        self._column += repeats
        if (spanned := int(self._cell.get("table:number-rows-spanned", 1))) > 1:
            self._overlay.merged.append((self._row, self._row + spanned - 1, columns.start))
        if self._text or any(
            key.endswith(("value", "value-type", "formula")) for key in self._cell
        ):
            self._overlay.reach(rows.stop - 1, columns.stop - 1)
            if (shown := self._shown("".join(self._text).strip())) is not None:
                self._special.append((self._overlay, rows, columns, shown))

    def _shown(self, text: str) -> Cell | None:
        cell = self._cell
        kinds = [value for key, value in cell.items() if key.endswith(":value-type")]
        if "error" in kinds or ("table:formula" in cell and is_error(text)):
            return text if is_error(text) else "#ERROR"
        has_value = self._text or any(key.endswith("value") for key in cell)
        # A calculated empty text has no value either, but has its paragraph.
        if "table:formula" in cell and not (has_value or self._has_paragraph):
            return UNCALCULATED
        if duration := _DURATION.fullmatch(cell.get("office:time-value", "")):
            hours, minutes, seconds = map(float, duration.groups())
            return hours_text(3600 * hours + 60 * minutes + seconds)
        if "office:value" not in cell:
            return None
        value = float(cell["office:value"])
        if "percentage" in kinds or text.endswith("%"):
            return as_shown(value, "0%" if "percentage" in kinds else '0"%"')
        return Formatted(value, text) if _SEXAGESIMAL.search(text) else None
