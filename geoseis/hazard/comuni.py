"""Italy's comuni by name or ISTAT code."""

import csv
import re
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from ..errors import InputError, quoted
from ..i18n import Message, listed
from ..ntc.tables import shipped_folder
from ..tabular.names import plain

_WITH_PROVINCE = re.compile(r"(.+?)\s*(?:\(\s*([A-Za-z]{2})\s*\)|[,\s]\s*([A-Za-z]{2}))")


class Comune(NamedTuple):
    istat: str
    name: str
    province: str
    lat: float  # the town centre, WGS84
    lon: float

    def __str__(self) -> str:
        return f"{self.name} ({self.province})"


@cache
def comuni() -> dict[str, Comune]:
    """By six-digit ISTAT code."""
    text = (shipped_folder("tables") / "comuni.csv").read_text(encoding="utf-8")
    return {
        istat: Comune(istat, name, province, float(lat), float(lon))
        for istat, name, province, lat, lon, _source in csv.reader(text.splitlines()[1:])
    }


@cache
def _by_name() -> dict[str, list[Comune]]:
    index = defaultdict(list)
    for comune in comuni().values():
        halves = comune.name.split("/") if "/" in comune.name else []
        for key in {plain(name) for name in (comune.name, *halves)}:
            index[key].append(comune)
    return dict(index)


def find_comune(text: str) -> Comune:
    """A comune from its name, "Name (PR)" or ISTAT code."""
    text = text.strip()
    if text.isdecimal() and text.zfill(6) in comuni():
        return comuni()[text.zfill(6)]
    name = text
    found = named = _by_name().get(plain(text), [])
    if match := _WITH_PROVINCE.fullmatch(text):
        namesakes = _by_name().get(plain(match[1]), [])
        in_province = [c for c in namesakes if c.province == (match[2] or match[3]).upper()]
        # The province is read first, or "Cameri (NO)" would be Camerino.
        if in_province or match[2] or not found:
            name, named, found = match[1], namesakes, in_province
    if len(found) > 1 and not name.isascii():
        # "Paterno" may be Paternò without its accent, but "Paternò" is nothing else.
        found = [comune for comune in found if comune.name.casefold() == name.casefold()] or found
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            Message(
                "--comune {name} names more than one comune. Give one of these, or its code: "
                "{choices}.",
                name=quoted(text),
                choices=listed(f'"{comune}" = {comune.istat}' for comune in found),
            )
        )
    near = named or _near_misses(plain(name))
    raise InputError(
        Message(
            "--comune {name} is not in the table of comuni. {suggestion}Give the name in full, "
            "its ISTAT code, or --lat and --lon.",
            name=quoted(text),
            suggestion=Message("Did you mean {word}? ", word=listed(near)) if near else "",
        )
    )


def names_starting(start: str) -> list[str]:
    """For completion. A name that two comuni share comes with its province."""
    key = plain(start)
    return sorted(
        {
            str(comune) if len(named) > 1 else comune.name
            for name, named in _by_name().items()
            if name.startswith(key)
            for comune in named
        }
    )


def _near_misses(key: str) -> list[Comune]:
    from difflib import get_close_matches

    if not key:
        return []
    # Comparing with every name would take too long in a batch with many misspelt rows.
    alike = [name for name in _by_name() if name[0] == key[0] or name[-3:] == key[-3:]]
    names = get_close_matches(key, alike, n=3, cutoff=0.75)
    names += [name for name in alike if name.startswith(key) and name not in names][:3]
    return [comune for name in names for comune in _by_name()[name]]
