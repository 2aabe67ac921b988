"""The works that a table names, and the columns that it can therefore have."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress

from ..engine import Calculation
from ..engine.option import name_and_symbol
from ..errors import InputError
from ..tabular.cells import as_text, is_blank
from ..tabular.meaning import Fields, Told
from ..tabular.names import plain
from ..tabular.table import Table
from ..tabular.units import BRACKETS, unit_named
from ..tabular.values import Number
from ..works import WORK, WORKS
from .rerun import INPUT_SUFFIX, is_own_output, keys_of

_USUAL = {name for name, work in WORKS.items() if not work.gives_verdict}
_CHECKS = WORKS.keys() - _USUAL
_LABELS = {"id", "fid", "n", "nr", "num", "numero", "number", "codice", "progressiva"}
_FIGURE = re.compile(r"[-+]?[\d.,]*\d(?:e[-+]?\d+)?(?: ?(?:[°%]|k[NP]\S*|c?m))?")
_NEAR = {
    "water_depth": r"^(?!.*\b(?:quota|altezza|elevation|height)\b).*\b(?:falda|water table)\b",
    "load": r"^(?:carico verticale|vertical load)\b(?!.*sismic)",
    "seismic_load": r"^(?:v|n|carico verticale) sismico\b",
    "seismic_shear": r"^[ht] sismico\b",
    "seismic_moment": r"^m sismico\b",
    "backfill": r"^(?:pendenza|inclinazione) (?:a )?(?:monte|terrapieno)$",
    "front_slope": r"^(?:pendenza|inclinazione) (?:a )?valle$",
    "gamma_wall": r"^(?:gamma|peso (?:di )?volume) (?:del )?(?:muro|cls|calcestruzzo)\b",
    "delta": r"\battrito terra muro\b",
    "stem_height": r"^altezza (?:del )?paramento\b",
}


def _keys_of(works: Collection[str]) -> set[str]:
    return {key for name in works for key in (*WORKS[name].options, *WORKS[name].keys)}


def works_in(table: Table, default: str) -> set[str]:
    if not (column := table.column("work")):
        return {default}
    works = set()
    for cell in {row[column.position] for _line, row in table}:
        with suppress(InputError):  # that row will say so itself
            works.add(default if is_blank(cell) else WORK.word(cell, "work"))
    return works


def fields_for(fields: Fields, works: Collection[str]) -> Fields:
    """In a list of slopes, a column called length or bearing is the user's own."""
    foreign = _keys_of(_CHECKS) - _keys_of({*_USUAL, *works})
    kept = {key: field for key, field in fields.items() if key not in foreign}
    checks = [WORKS[name] for name in WORKS if name in _CHECKS and name in works]
    for key, symbol in _symbols(checks).items():
        kept[key] = kept[key]._replace(loose=(*kept[key].loose, symbol))
    for key in _NEAR.keys() & {key for check in checks for key in check.options}:
        kept[key] = kept[key]._replace(near=_NEAR[key])
    if "load" in kept and "tie-beam" not in works:
        kept["nsd"] = kept["nsd"]._replace(names=())
        kept["load"] = kept["load"]._replace(names=(*kept["load"].names, "carico"))
    return kept


def _symbols(checks: Collection[Calculation]) -> dict[str, str]:
    """Those that the results print, as B or z_w, where each has one meaning among these checks."""
    meanings: dict[str, set[str]] = {}
    for check in checks:
        for key, option in check.own_options.items():
            if isinstance(option.kind, Number):
                meanings.setdefault(plain(name_and_symbol(option)[1]), set()).add(key)
    return {min(keys): symbol for symbol, keys in meanings.items() if symbol and len(keys) == 1}


def unread_figures(table: Table, works: Collection[str], told: Told) -> list[str]:
    """Columns of numbers that no check reads, and that the user did not set aside."""
    if not _CHECKS & set(works):
        return []
    own = [*keys_of(works), *(key + INPUT_SUFFIX for key in keys_of(works))] * is_own_output(table)
    known = {*map(plain, (*told.ignored, *own)), *_LABELS}
    unread = [
        column
        for column in table.columns
        if column.key is None
        and not known & {plain(column.label), plain(BRACKETS.sub("", column.title))}
    ]
    return [
        column.label
        for column in unread
        if any(_FIGURE.fullmatch(as_text(row[column.position]).strip()) for _line, row in table)
    ]


def read_for_its_works(
    read: Callable[[Fields], Table], fields: Fields, told: Told, defaults: Mapping[str, object]
) -> tuple[Table, set[str]]:
    """The table, and its works. It is read again if its rows name a check."""
    default = WORK.word(defaults.get("work", "site"), "--work")
    known = fields_for(fields, [default])
    others = (key for key in fields if key not in known)
    names = {plain(name) for key in others for name in (key, *fields[key].names)}
    is_told = any(plain(text.rpartition("=")[2]) in names for text in told.meanings)
    table = read({**fields, **known} if is_told else known)
    works = works_in(table, default)
    if works & (_CHECKS - {default}):
        table = read({**(fields if is_told else {}), **fields_for(fields, works)})
    column = table.column("q")
    if column and unit_named(column.unit):  # a behaviour factor has none: this q is a pressure
        table.assign(column, None)
    return table, works
