"""Which column of a table of strata holds each figure. A report's table has many that look alike:
undrained, residual, design, dry or submerged. Taking one of those would be unsafe."""

import re
from collections.abc import Iterator

from ...errors import InputError, quoted
from ...i18n import Message, listed
from ...ntc.base import GRAVITY
from ...tabular.cells import as_text, is_blank
from ...tabular.meaning import Column, Field, FileNote
from ...tabular.names import plain, words
from ...tabular.numbers import is_number
from ...tabular.table import Table, converted
from ...tabular.units import unit_named, units_in
from ..subsoil import profile

UNITS = {"gamma": "kN/m³", "gamma_sat": "kN/m³", "phi": "°", "cohesion": "kPa", "delta": "°"}
UNITS["permeability"] = "m/s"
_PLACING = {key: field for key, field in profile.FIELDS.items() if key in profile.PLACING}
# The soil's names only help to find the header: `settle` then reads each title in full.
FIELDS = {
    **_PLACING,
    "thickness": _PLACING["thickness"]._replace(names=(*_PLACING["thickness"].names, "potenza")),
    "to": _PLACING["to"]._replace(
        names=(*_PLACING["to"].names, "prof strato", "profondita strato")
    ),
    "name": Field(
        ("nome", "descrizione", "litologia", "description"),
        ("strato", "layer", "unita", "terreno"),
        fits=lambda cell: not is_number(as_text(cell)),
        many=True,
    ),
    "gamma": Field(("peso di volume", "unit weight"), many=True),
    "gamma_sat": Field(("peso di volume saturo",), many=True),
    "phi": Field(("fi", "angolo di attrito", "friction angle"), many=True),
    "cohesion": Field(("coesione", "c"), many=True),
    "delta": Field(many=True),
    "permeability": Field(many=True),
}
# Against a title's words, in this order.
_MEANINGS = {
    "delta": r"^delta\b|\b(attrito|friction)\b.*\b(muro|parete|paratia)\b|\bwall friction\b",
    "gamma_sat": r"\bgammasat|\b(gamma|peso|weight)\b.*\bsat\w*\b|\bsat\w* .*\bweight\b",
    "gamma": r"^(gamma|y)(n|nat|k)?\b|\b(gamma|peso|weight)\b",
    "phi": r"^(phi|fi)[kp]?\b|\b(phi|attrito|friction)\b|\bangolo\b.*\btaglio\b",
    "cohesion": r"^c[kp]?\b|\b(coesione|cohesion)\b",
    "permeability": r"^k$|\bpermeabili",
}
_UNDRAINED = r"\b(cu|su|uu|u|bt|tt|totale|totali|total|non dren\w*|n d|undrained|breve|short)\b"
_OTHER = r"\b(residu\w*|res|r|progetto|design|ridott\w*|m2|(gamma|phi|fi|c) d)\b"
_OTHER_WEIGHT = (
    r"\b(secc\w*|dry|immers\w*|sommers\w*|submerged|efficace|effective|allegg\w*|specifico|grani"
    r"|acqua|water|gamma [sw])\b"
)
_PRIMED_WEIGHT = re.compile(r"(γ|gamma|\by)\s*['’′]", re.IGNORECASE)
_CHARACTERISTIC = r"\b(car\w*|charact\w*|k|gammak|phik|fik|ck)\b"
_CONVERSIONS = {
    "kN/m³": {"t/m3": GRAVITY, "g/cm3": GRAVITY, "kg/m3": GRAVITY / 1000, "dan/m3": 0.01},
    "kPa": {"kg/cm2": 10 * GRAVITY, "t/m2": GRAVITY, "dan/cm2": 100, "bar": 100, "mpa": 1000},
    "m/s": {"cm/s": 0.01},
}


def _words(text: str) -> str:
    """With no unit, and with the letters that stand for φ."""
    for unit in reversed(units_in(text)):
        text = text[: unit.start()] + text[unit.end() :] if len(unit[0]) > 1 else text
    return " ".join(words(re.sub("[ØøΦϕ∅]", " phi ", text)))


def _key_in(title: str) -> str | None:
    return next((key for key, pattern in _MEANINGS.items() if re.search(pattern, title)), None)


def _with_its_heading(table: Table, column: Column) -> Column:
    """As "characteristic" under a φ′ that is merged over it and "mean"."""
    group = table.group_of(column)
    if _key_in(_words(column.title)) or not _key_in(_words(group)):
        return column
    table.columns[table.columns.index(column)] = named = column._replace(
        title=f"{group} {column.title}"
    )
    return named


def _meaning(table: Table, column: Column) -> str | None:
    title, group = _words(column.title), _words(table.group_of(column))
    key = _key_in(title)
    is_strength = key in ("phi", "cohesion")
    if re.search(_OTHER, title) or (
        is_strength and re.search(f"{_UNDRAINED}|{_OTHER}", f"{title} {group}")
    ):
        return None
    is_weight = key in ("gamma", "gamma_sat")
    if is_weight and (re.search(_OTHER_WEIGHT, title) or _PRIMED_WEIGHT.search(column.title)):
        return None
    return key


def settle(table: Table, has_water: bool) -> None:
    found: dict[str, list[Column]] = {}
    for column in list(table.columns):
        if column.key in profile.PLACING or column.key == "name":
            continue
        _refuse_other_data(table, column, has_water)
        column = _with_its_heading(table, table.assign(column, None))
        if (key := _meaning(table, column)) and any(_cells(table, column)):
            found.setdefault(key, []).append(column)
    for key, columns in found.items():
        chosen = _the_one(table, key, columns)
        table.columns[table.columns.index(chosen)] = _measured(table, chosen, key)
    # What was said of the soil's columns before their titles were read no longer holds.
    table.notes = [
        n for n in table.notes if not any(k == n.hint.values.get("key") for k in UNITS if n.hint)
    ]
    keys = {column.key for column in table.columns}
    missing = [key for key in ("gamma", "phi") if key not in keys]
    if missing := ["thickness"] * (not keys & profile.PLACING) + missing:
        raise InputError(
            Message(
                "{file} has no column for: {keys}. Its columns are: {titles}. It needs thickness "
                "(or depth, of each layer's base), the whole unit weight gamma, and the drained "
                "phi.",
                file=table.name,
                keys=listed(missing),
                titles=listed(quoted(column.label) for column in table.columns[:40]),
            )
        )
    table.settle_units()


def _cells(table: Table, column: Column) -> Iterator[str]:
    return (
        as_text(row[column.position]) for _line, row in table if not is_blank(row[column.position])
    )


def _refuse_other_data(table: Table, column: Column, has_water: bool) -> None:
    title = _words(column.title)
    is_water = re.search(r"\b(falda|soggiacenza|water (table|level|depth)|zw)\b", title)
    if is_water and not has_water and any(re.search(r"\d", text) for text in _cells(table, column)):
        raise InputError(
            Message(
                "{file}: the column {title} seems to hold the water table, which is not read from "
                "there. Give --water-depth, or remove the column.",
                file=table.name,
                title=quoted(column.label),
            )
        )
    if (
        re.search(r"^(sondaggio|borehole|prova|verticale)\b", title)
        and len({*_cells(table, column)}) > 1
    ):
        raise InputError(
            Message(
                "{file}: by the column {title}, it holds several boreholes. Keep the layers of "
                "one, or remove that column.",
                file=table.name,
                title=quoted(column.label),
            )
        )


def _the_one(table: Table, key: str, columns: list[Column]) -> Column:
    """The checks take characteristic values."""
    named = [(c, f"{_words(c.title)} {_words(table.group_of(c))}") for c in columns]
    first, *others = [c for c, title in named if re.search(_CHARACTERISTIC, title)] or columns
    if others:
        raise InputError(
            Message(
                "{file}: the columns {first} and {second} both mean {key}. {advice}",
                file=table.name,
                first=quoted(first.label),
                second=quoted(others[0].label),
                key=key,
                advice=Message("Rename or remove one."),
            )
        )
    if columns[1:]:
        text = Message(
            "The characteristic values are taken, from {title}.", title=quoted(first.label)
        )
        table.notes.append(FileNote("column-assumed", text))
    return first


def _measured(table: Table, column: Column, key: str) -> Column:
    wanted = UNITS[key]
    stated = [unit[0] for unit in units_in(f"{column.title} {column.unit}") if len(unit[0]) > 1]
    column = column._replace(key=key, unit=stated[-1] if stated else "", scale=1.0)
    if not stated or unit_named(column.unit) == wanted:
        return column
    spelt = re.sub("q$", "2", re.sub("(?<=m)c$", "3", plain(column.unit)))
    sizes = {plain(unit): size for unit, size in _CONVERSIONS.get(wanted, {}).items()}
    if spelt not in sizes:
        raise table.wrong_unit(column, wanted)
    table.notes.append(converted(column, wanted))
    return column._replace(scale=sizes[spelt])
