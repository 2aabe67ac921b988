"""The unit that a header states, wherever it states it, and what it is worth."""

import re
from typing import NamedTuple

BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")

_NO_UNIT = re.compile(r"[- ]*|totale?|cumul\w+", re.IGNORECASE)
_SECOND = r"s(?:ec)?"
_PER_SECOND = rf"(?: ?/ ?{_SECOND}|_{_SECOND}|[ ·]?s\^?-1)"
_PER_SECOND_SQUARED = (
    rf"(?:(?: ?/ ?|_)?{_SECOND}(?:\^?-?2|²|\*\*2)|(?: ?/ ?|_){_SECOND}[/*_]{_SECOND})"
)
_SEA_LEVEL = r"(?:s\.? ?l\.? ?m(?:\.?m)?|a\.?s\.?l)\.?"
_FROM_GROUND = r"dal? ?p\.? ?c\.?"
_FOOT, _INCH = 0.3048, 0.0254


class _Unit(NamedTuple):
    spellings: str  # a pattern
    base: str = ""  # what it converts to; nothing, if it never is
    size: float = 1.0


# Where one spelling starts another, the longer comes first.
_UNITS = {
    "m/s²": _Unit(rf"m{_PER_SECOND_SQUARED}|mps2", "m/s²"),
    "cm/s²": _Unit(rf"cm{_PER_SECOND_SQUARED}|gals?", "m/s²", 0.01),
    "mm/s²": _Unit(rf"mm{_PER_SECOND_SQUARED}", "m/s²", 0.001),
    "ft/s²": _Unit(rf"ft{_PER_SECOND_SQUARED}", "m/s²", _FOOT),
    "in/s²": _Unit(rf"in{_PER_SECOND_SQUARED}", "m/s²", _INCH),
    "m/s": _Unit(rf"m{_PER_SECOND}|mps", "m/s"),
    "km/s": _Unit(rf"km{_PER_SECOND}|kms", "m/s", 1000),
    "cm/s": _Unit(rf"cm{_PER_SECOND}|cms", "m/s", 0.01),
    "mm/s": _Unit(rf"mm{_PER_SECOND}", "m/s", 0.001),
    "ft/s": _Unit(rf"ft{_PER_SECOND}|fps", "m/s", _FOOT),
    "kN/m³": _Unit(r"kn[/_]?m(?:\^?3|³|c)"),
    "kPa": _Unit(r"kpa|kn[/_]?m(?:\^?2|²|q)"),
    "other force": _Unit(r"(?:kg|dan|t|g|n)[/_]?(?:[cm]?m)(?:\^?[23]|[²³qc])|[mg]?pa|bar|dan|ton"),
    "kN": _Unit("kn"),
    "m": _Unit(
        rf"(?:mt?|met(?:ri|res?|ers?))(?:\.?[ _]?(?:{_SEA_LEVEL}|{_FROM_GROUND}))?|{_SEA_LEVEL}",
        "m",
    ),
    "km": _Unit(r"km|chilometri|kilomet(?:ri|res?|ers?)", "m", 1000),
    "dm": _Unit(r"dm|decimetri", "m", 0.1),
    "cm": _Unit(rf"(?:cm|centimet(?:ri|res?|ers?))(?:[ _]?{_SEA_LEVEL})?", "m", 0.01),
    "mm": _Unit(r"mm|millimet(?:ri|res?|ers?)", "m", 0.001),
    "ft": _Unit(r"ft|feet|piedi", "m", _FOOT),
    "other length": _Unit(r"inch(?:es)?|pollici|yd|yards?|miles?|miglia"),
    "s": _Unit(r"s|secs?|second[is]?", "s"),
    "ms": _Unit(r"ms|msec|millisecond[is]?", "s", 0.001),
    "g/10": _Unit(r"g ?/ ?10", "g", 0.1),
    "g": _Unit(r"ag/g|g(?:['’]?s)?", "g"),
    "%g": _Unit(r"% ?g", "g", 0.01),
    "mg": _Unit(r"mg|milli-?g", "g", 0.001),
    "°": _Unit(r"[°º]|deg|degrees|gradi"),
    "rad": _Unit(r"rad|radian[ts]i?"),
    "%": _Unit(r"%|perc|pct|percento?"),
    "years": _Unit(r"years?|yrs?|anni"),
}
_NAMES = list(_UNITS)
_ANY = "|".join(f"({unit.spellings})" for unit in _UNITS.values())
# Words that are a unit only when they stand alone in its place, for the quantity that has it.
_ALSO = {
    "m/s": ("ms",),
    "°": ("gradidecimali", "°n", "°e", "n", "e", "dms"),
    "years": ("y", "a"),
    "kN": ("kn/m",),  # on a strip
    "kNm": ("knm/m", "kn·m", "kn*m", "kn·m/m"),
}


def unit_named(text: str) -> str | None:
    """The usual spelling of a text that is a unit and nothing else."""
    tidy = re.sub(r"^in | (?=/)|(?<=/) ", "", " ".join(text[:40].lower().split()))
    found = re.fullmatch(_ANY, tidy)
    return _NAMES[found.lastindex - 1] if found and found.lastindex else None


def factor(stated: str, wanted: str) -> float | None:
    """What a figure in `stated` is multiplied by. Only lengths, times and speeds convert."""
    name = unit_named(stated)
    if name == wanted or stated.lower().replace(" ", "") in (
        wanted.lower(),
        *_ALSO.get(wanted, ()),
    ):
        return 1.0
    is_converted = name and _UNITS[name].base == wanted and wanted in ("m", "s", "m/s")
    return _UNITS[name].size if name and is_converted else None


def worth(stated: str) -> tuple[str, float]:
    """A unit's base, and its size in that base; no base for a unit that is not known."""
    unit = _UNITS.get(unit_named(stated) or "", _Unit(""))
    return unit.base, unit.size


def scaled(value: float, by: float) -> float:
    """Without the noise of the product: 0.075 km is 75 m."""
    return value if by == 1 else float(f"{value * by:.13g}")


def units_in(text: str) -> list[re.Match[str]]:
    """The words of a text that may be units."""
    return list(re.finditer(rf"(?<![^\W_])(?<!['’])(?:{_ANY})(?![^\W_]|['’])", text, re.IGNORECASE))


def split_unit(title: str, wanted: str) -> tuple[str, str]:
    """A header without its unit, and that unit as written, for a quantity measured in `wanted`.

    A lone letter or a first word is a unit only if it fits: gamma_s and SEC_DIST are not times.
    """
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]?\b)", " ", BRACKETS.sub(" ", title[:200]))
    bracketed = [text.strip() for text in BRACKETS.findall(title) if not _NO_UNIT.fullmatch(text)]
    stated = [text for text in bracketed if unit_named(text)]
    for found in reversed(units_in(name)):
        is_letter = len(found[0]) == 1 and found[0].isalpha()
        is_doubtful = is_letter or not found.start()
        if not is_doubtful or (factor(found[0], wanted) and (found.start() or not is_letter)):
            stated.append(found[0])
            name = re.sub(r"[\s_]in[\s_]$", " ", name[: found.start()]) + name[found.end() :]
    # Two units are no unit that is known, and neither is anything else in brackets.
    distinct = {unit_named(text): text for text in stated}
    return name.strip(" _,-"), ", ".join(distinct.values()) or "".join(bracketed[-1:])
