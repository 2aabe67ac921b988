"""The overlay of an xlsx sheet, from its markup."""

import zipfile
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat

from .cells import UNCALCULATED
from .shown import Overlay, as_shown, changes_meaning

_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}  # built in, so no file spells them out
_DIGITS = "0123456789"


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)


def _patterns(archive: zipfile.ZipFile) -> dict[str, str]:
    """By the number of a cell's style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _PERCENT_FORMATS | {
        entry.get("numFmtId", ""): entry.get("formatCode", "")
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(at): code for at, code in enumerate(used) if changes_meaning(code)}


def overlay(archive: zipfile.ZipFile, sheet_name: str, name: object) -> Overlay:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    sheets = {sheet.get("name"): sheet.attrib for sheet in book.iterfind(".//{*}sheet")}
    target = next(targets[v] for key, v in sheets[sheet_name].items() if key.endswith("}id"))
    # A program that cannot calculate writes 0, and asks the spreadsheet to do so on opening.
    is_stale = any(e.get("fullCalcOnLoad") in ("1", "true") for e in book.iterfind("{*}calcPr"))
    scan = _Scan(Overlay(name), _patterns(archive), is_stale)
    with archive.open(target[1:] if target.startswith("/") else f"xl/{target}") as markup:
        scan.parser.ParseFile(markup)
    scan.overlay.check_extent()
    return scan.overlay


class _Scan:
    def __init__(self, overlay: Overlay, patterns: dict[str, str], is_stale: bool) -> None:
        self.overlay, self._patterns, self._is_stale = overlay, patterns, is_stale
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._value: list[str] | None = None
        self._has_formula = False
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._value, self._has_formula = attributes, None, False
            self._column += 1
            if "r" in attributes:
                self._row, self._column = _place(attributes["r"])
        elif tag in ("v", "is"):
            self._value = []
            self.parser.CharacterDataHandler = self._value.append
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "mergeCell":
            first, _colon, last = attributes["ref"].partition(":")
            top, left = _place(first)
            self.overlay.merged.append((top, _place(last or first)[0], left))

    def _end(self, tag: str) -> None:
        self.parser.CharacterDataHandler = None
        if tag.rpartition(":")[2] != "c" or (self._value is None and not self._has_formula):
            return
        self.overlay.reach(self._row, self._column)
        place, kind = (self._row, self._column), self._cell.get("t", "n")
        text = "".join(self._value or ())
        is_unset = self._value is None or (not text and kind != "str")
        if self._has_formula and (is_unset or (self._is_stale and text in ("", "0"))):
            self.overlay.cells[place] = UNCALCULATED
        elif kind == "e":
            self.overlay.cells[place] = text or "#ERROR"
        elif kind == "n" and text and (pattern := self._patterns.get(self._cell.get("s", "0"))):
            self.overlay.cells[place] = as_shown(float(text), pattern)
