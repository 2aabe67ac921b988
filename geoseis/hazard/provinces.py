"""Provinces by abbreviation, name or ISTAT code, and the everyday form of a place's name."""

import csv
from functools import cache

from ..ntc.tables import shipped_folder
from ..tabular.cells import is_error
from ..tabular.names import words

_SAINTS = {"s", "ss", "san", "sant", "santa", "santo", "santi", "sta", "sto"}
_JOINTS = {
    "a",
    "al",
    "all",
    "alla",
    "con",
    "d",
    "de",
    "dei",
    "del",
    "dell",
    "della",
    "di",
    "e",
    "ed",
}
_JOINTS |= {"in", "nel", "nell", "nella", "su", "sul", "sull", "sulla"}
_TITLES = ("provinciaautonoma", "provincia", "cittametropolitana", "liberoconsorziocomunale")
# Redrawn in 2005, 2016 and 2026, and no two of its comuni share a name: any of them will do.
_SARDINIA = {"CA", "CI", "NU", "OG", "OR", "OT", "SS", "SU", "VS"}
_SARDINIAN_CODES_OF_2026 = range(112, 120)
_RENAMED = {"FO": "FC", "PS": "PU"}


def everyday(name: str) -> str:
    """Reggio Emilia as Reggio nell'Emilia, and S. as any saint's title."""
    return "".join("s" if word in _SAINTS else word for word in words(name) if word not in _JOINTS)


@cache
def _abbreviations() -> dict[str, str]:
    text = (shipped_folder("tables") / "provinces.csv").read_text(encoding="utf-8")
    return {
        key: short
        for code, short, names in csv.reader(text.splitlines()[1:])
        for key in (code, short, *map(everyday, names.split("|")))
    } | _RENAMED


def names_a_province(name: str, abbreviation: str) -> bool:
    """As its chief town does, mostly."""
    return len(name) > 2 and find_province(name) == abbreviation


def find_province(text: str) -> str | None:
    """The abbreviation."""
    text, known = text.strip(" ()"), _abbreviations()
    if is_error(text):
        return None
    key = everyday(text)
    for title in _TITLES:
        key = key.removeprefix(title)
    return known.get(text.upper().zfill(3 * text.isdecimal())) or known.get(key)


def province_of_code(istat: str) -> str | None:
    """Of a comune's ISTAT code, whether or not that comune is known."""
    if not (istat.isdecimal() and 4 <= len(istat) <= 6):
        return None
    code = istat.zfill(6)[:3]
    return "CA" if int(code) in _SARDINIAN_CODES_OF_2026 else _abbreviations().get(code)


def same_province(first: str, second: str) -> bool:
    return _RENAMED.get(first, first) == second or {first, second} <= _SARDINIA
