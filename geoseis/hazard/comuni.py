"""Italy's comuni, present and former, as people name them."""

import csv
import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from ..errors import InputError, quoted
from ..i18n import Message, listed
from ..ntc.tables import shipped_folder
from ..tabular.cells import refuse_error
from ..tabular.names import plain
from .provinces import everyday, find_province, province_of_code, same_province

_WITH_PROVINCE = re.compile(r"(.+?)\s*(?:\(\s*([^()]+?)\s*\)|[,\s]\s*([A-Za-z]{2}))")
_LONGEST_NAME = 120


class Comune(NamedTuple):
    """In the order of the table's columns."""

    istat: str  # empty where the table's sources have none
    name: str
    province: str
    lat: float  # the town centre, WGS84; NaN if it is not known
    lon: float
    centre: str  # how the town centre was found
    cadastral: str
    other_names: tuple[str, ...]
    former_provinces: tuple[str, ...]
    merged: str  # the year in which it ceased
    successor: str  # a cadastral code

    def __str__(self) -> str:
        return f"{self.name} ({self.province})"

    @property
    def code(self) -> str:
        return self.istat or self.cadastral

    def is_in(self, province: str) -> bool:
        return any(same_province(own, province) for own in (self.province, *self.former_provinces))


@cache
def all_comuni() -> list[Comune]:
    text = (shipped_folder("tables") / "comuni.csv").read_text(encoding="utf-8")
    return list(map(_from_row, csv.reader(text.splitlines()[1:])))


def _from_row(row: list[str]) -> Comune:
    istat, name, province, lat, lon, centre, cadastral, others, provinces, merged, successor = row
    position = float(lat or "nan"), float(lon or "nan")
    also_known = tuple(filter(None, others.split("|"))), tuple(provinces.split())
    return Comune(
        istat, name, province, *position, centre, cadastral, *also_known, merged, successor
    )


@cache
def comuni() -> dict[str, Comune]:
    """By six-digit ISTAT code."""
    return {comune.istat: comune for comune in all_comuni() if comune.istat}


@cache
def _by_cadastral() -> dict[str, Comune]:
    return {comune.cadastral: comune for comune in all_comuni() if comune.cadastral}


@cache
def _index(key_of: Callable[[str], str]) -> dict[str, list[Comune]]:
    index = defaultdict(list)
    for comune in all_comuni():
        halves = comune.name.split("/") if "/" in comune.name else []
        for key in set(map(key_of, (comune.name, *halves, *comune.other_names))):
            index[key].append(comune)
    return dict(index)


def by_code(code: str) -> Comune | None:
    """From an ISTAT or a cadastral code."""
    if code.isdecimal():
        return comuni().get(code.zfill(6))
    return _by_cadastral().get(code.upper()) if len(code) == 4 else None


def _named(name: str, province: str | None = None) -> list[Comune]:
    """By the name as it is; failing that, by its everyday form."""
    for key_of in (plain, everyday):
        found = _index(key_of).get(key_of(name), [])
        if found := [comune for comune in found if not province or comune.is_in(province)]:
            return [comune for comune in found if comune.province == province] or found
    return []


def _candidates(text: str) -> tuple[str, list[Comune]]:
    """The name alone, and the comuni that the whole text can mean."""
    if comune := by_code(text):
        return text, [comune]
    if match := _WITH_PROVINCE.fullmatch(text):
        province = find_province(match[2] or match[3])
        # The province is read first, or "Cameri (NO)" would be Camerino.
        if province and ((found := _named(match[1], province)) or match[2]):
            return match[1], found
        return (text, found) if (found := _named(text)) else (match[1], [])
    return text, _named(text)


def agrees_with_code(comune: Comune, code: str) -> bool:
    if (coded := by_code(code)) is not None:
        return coded == comune or coded.cadastral == comune.successor
    # The table lacks the codes of former comuni, and those that changed with a province.
    province = province_of_code(code)
    if province is None or not comune.is_in(province):
        return False
    return not comune.istat or code.zfill(6)[:3] != comune.istat[:3]


def find_comune(text: str, province: str = "", code: str = "") -> Comune:
    """From a name, "Name (PR)" or a code. A province or a code given beside it must agree."""
    text = text.strip()
    refuse_error(text, "--comune")
    name, found = _candidates(text[:_LONGEST_NAME])
    if not found:
        near = _named(name) or _near_misses(plain(name))
        raise InputError(
            Message(
                "--comune {name} is not in the table of comuni. {suggestion}Give the name in "
                "full, its ISTAT code, or --lat and --lon.",
                name=quoted(text),
                suggestion=Message("Did you mean {word}? ", word=listed(near)) if near else "",
            )
        )
    if province:
        found = _agreeing(found, province, lambda c: c.is_in(find_province(province) or ""))
    if code:
        found = _agreeing(found, code, lambda comune: agrees_with_code(comune, code))
    if len(found) > 1:
        found = [comune for comune in found if comune.istat] or found
    if len(found) > 1 and not name.isascii():
        # "Paterno" may be Paternò without its accent, but "Paternò" is nothing else.
        found = [comune for comune in found if comune.name.casefold() == name.casefold()] or found
    if len(found) > 1:
        raise InputError(
            Message(
                "--comune {name} names more than one comune. Give one of these, or its code: "
                "{choices}.",
                name=quoted(text),
                choices=listed(f'"{comune}" = {comune.code}' for comune in found),
            )
        )
    return _placed(found[0])


def _placed(comune: Comune) -> Comune:
    if math.isnan(comune.lat):
        raise InputError(
            Message(
                "{name} was merged into another comune in {year}, and the table has no position "
                "for it. Give the present comune, or --lat and --lon.",
                name=comune,
                year=comune.merged,
            )
        )
    return comune


def _agreeing(found: list[Comune], stated: str, agrees: Callable[[Comune], bool]) -> list[Comune]:
    if kept := list(filter(agrees, found)):
        return kept
    raise InputError(
        Message(
            "The row says {stated}, which does not agree with the comune {found}. Mend one of "
            "them, or --ignore that column.",
            stated=quoted(stated),
            found=listed(f"{comune} = {comune.code}" for comune in found),
        )
    )


def former_namesakes(text: str, comune: Comune) -> list[Comune]:
    """Comuni merged away that the same text could have meant."""
    others = (c for c in _candidates(text.strip())[1] if c != comune and c.merged)
    return [other for other in others if other.successor != comune.cadastral]


def names_starting(start: str) -> list[str]:
    """For completion. A name that two comuni share comes with its province."""
    key = plain(start)
    return sorted(
        {
            str(comune) if len(named) > 1 else comune.name
            for name, named in _index(plain).items()
            if name.startswith(key)
            for comune in named
        }
    )


def is_known(text: str) -> bool:
    return bool(_candidates(text.strip()[:_LONGEST_NAME])[1])


def _near_misses(key: str) -> list[Comune]:
    from difflib import get_close_matches

    if not key:
        return []
    # Comparing with every name would take too long in a batch with many misspelt rows.
    alike = [name for name in _index(plain) if name[0] == key[0] or name[-3:] == key[-3:]]
    names = get_close_matches(key, alike, n=3, cutoff=0.75)
    names += [name for name in alike if name.startswith(key) and name not in names][:3]
    return list(dict.fromkeys(comune for name in names for comune in _index(plain)[name]))
