"""Columns whose names a shapefile cut to 10 bytes: read by what is left, and by their values."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import filterfalse, islice
from typing import NamedTuple

from ..engine.quantities import unit_name
from ..errors import InputError, quoted
from ..i18n import Message, listed
from ..tabular.cells import Cell, as_text, is_blank
from ..tabular.gis import Layer
from ..tabular.meaning import NAMED_WITH_UNIT, TOLD, Column, Fields, FileNote, Told
from ..tabular.names import plain, words
from ..tabular.numbers import is_number
from ..tabular.table import Table
from ..works import WORK, WORK_OPTIONS, WORKS
from .columns import FIELDS

_MOST_BYTES = 10
_SAMPLES = 40
_NUMBERED = re.compile(r"_?\d{1,2}$")  # as a GIS tells apart names that were cut alike
_PLACING = ("lat", "lon", "x", "y", "coord", "crs", "comune")  # the geometry does that
_NAMES = [
    (key, words(name))
    for key, field in FIELDS.items()
    if key in ("work", *WORK_OPTIONS) and key not in _PLACING
    for name in (key, *field.names)
    if len(name) > _MOST_BYTES
]
_TELLING = {"topo": r"T[1-4]", "soil": r"[A-E]", "use_class": r"I{1,3}|IV"}
_MEASURED = {key for key, field in FIELDS.items() if field.unit and key not in _PLACING}
_SURE, _LIKELY, _POSSIBLE = range(3)  # read; refused if it would count; only noted


class _Suspects(NamedTuple):
    keys: list[str]
    certainty: int


class Reading(NamedTuple):
    told: Told  # with the meanings that were found
    notes: list[FileNote]


def cut_titles(layer: Layer) -> list[str]:
    """A cut may lose a space or half a character too. Other formats inherit a shapefile's names."""
    sizes = {title.strip(): len(title.encode()) for title in layer.titles}
    if layer.is_shapefile:
        return [title for title, size in sizes.items() if size >= _MOST_BYTES - 1]
    longest = max(sizes.values(), default=0)
    return [title for title, size in sizes.items() if size == longest == _MOST_BYTES]


def _completions(title: str, fields: Fields) -> dict[str, bool]:
    """The keys with a name that starts so, and whether every word of that name shows."""
    start = plain(_NUMBERED.sub("", title))
    found: dict[str, bool] = {}
    for key, name in _NAMES:
        if key in fields and len(start) > 4 and "".join(name).startswith(start):
            found[key] = found.get(key, False) or len(start) > len("".join(name[:-1]))
    return found


def _fits(key: str, values: Sequence[Cell]) -> bool:
    fits = FIELDS[key].fits
    return fits is None or 2 * sum(map(fits, values)) >= len(values)


def _keys_that_count(table: Table, defaults: Mapping[str, object]) -> set[str]:
    work = WORK.word(defaults.get("work", "site"), "--work")
    keys = {"work", *(WORK_OPTIONS if table.column("work") else WORKS[work].options)}
    has_profile = table.column("profile") or "profile" in defaults
    return keys if has_profile else keys - {"reference_depth"}


def _resembles(key: str, values: Sequence[Cell], pattern: str = "{}") -> bool:
    return key in _TELLING and all(
        re.fullmatch(pattern.format(_TELLING[key]), as_text(cell).strip()) for cell in values
    )


def _suspects(column: Column, values: Sequence[Cell], fields: Fields) -> _Suspects:
    named = _completions(column.title, fields)
    if fitting := [key for key in named if _fits(key, values)]:
        are_words = not any(is_number(as_text(cell)) for cell in values)
        return _Suspects(
            fitting, _SURE if not fitting[1:] and (named[fitting[0]] or are_words) else _LIKELY
        )
    if named and not _resembles("topo", values):
        # As in "T2 - pendio", which under its whole name would fail the row.
        likely = [key for key in named if named[key] or _resembles(key, values, r".*\b({})\b.*")]
        return _Suspects(likely, _LIKELY) if likely else _Suspects(list(named), _POSSIBLE)
    alike = [key for key in _TELLING if not column.key and _resembles(key, values)]
    if alike == ["topo"]:  # T1, T2 and T3, each once, may number trenches
        return _Suspects(alike, _SURE if len(set(values)) < max(len(values), 2) else _LIKELY)
    return _Suspects(alike, _POSSIBLE)  # letters and Roman numerals stand for much else


def _unsettled(
    table: Table, cut: Collection[str], told: Told, fields: Fields
) -> Iterator[tuple[Column, list[Cell]]]:
    """The columns that neither the user nor a whole name settles, with some of their values."""
    settled = {plain(name) for key, field in fields.items() for name in (key, *field.names)}
    settled |= set(map(plain, told.ignored))
    for column in table.columns:
        is_told = column.key is not None and column.rank == TOLD
        if column.title in cut and not is_told and plain(column.title) not in settled:
            cells = (row[column.position] for _line, row in table)
            if values := list(islice(filterfalse(is_blank, cells), _SAMPLES)):
                yield column, values


def settle(
    table: Table, cut: Collection[str], told: Told, defaults: Mapping[str, object], fields: Fields
) -> Reading:
    """`table` was settled as if its names were whole."""
    counting = _keys_that_count(table, defaults)
    taken = {c.key for c in table.columns if c.key and c.rank <= NAMED_WITH_UNIT}
    meanings, ignored, notes = list(told.meanings), list(told.ignored), []
    for column, values in _unsettled(table, cut, told, fields):
        keys, certainty = _suspects(column, values, fields)
        free = [key for key in keys if key not in taken]
        if free and certainty == _SURE:
            meanings.append(f"{column.title}={free[0]}")
            notes.append(_read_as(column, free[0]))
        elif certainty == _LIKELY and (doubtful := [key for key in free if key in counting]):
            raise _ambiguous(table.name, column, doubtful)
        elif free or (keys and certainty != _POSSIBLE):
            ignored.append(column.title)
            notes.append(_not_read(column, free or keys))
        elif column.key in _MEASURED and not column.unit:
            notes.append(_read_as(column, str(column.key)))
    return Reading(told._replace(meanings=meanings, ignored=ignored), notes)


def _read_as(column: Column, key: str) -> FileNote:
    unit = FIELDS[key].unit  # the cut may have taken another away
    return FileNote(
        "name-cut",
        Message(
            "The column {title} is read as {key}: its name seems cut to 10 bytes.",
            title=quoted(column.title),
            key=f"{key} [{unit_name(unit)}]" if unit else key,
        ),
        Message("If it is something else, give --column or --ignore."),
    )


def _not_read(column: Column, keys: Sequence[str]) -> FileNote:
    return FileNote(
        "near-column",
        Message(
            "The column {title} is not read: its name seems cut to 10 bytes.",
            title=quoted(column.title),
        ),
        Message("If it means {keys}, give --column.", keys=" / ".join(keys)),
    )


def _ambiguous(name: object, column: Column, keys: Sequence[str]) -> InputError:
    return InputError(
        Message(
            "{file}: the column {title} may have had its name cut to 10 bytes, and may mean "
            "{keys}. Give {meaning}, or {ignoring} if it is something else.",
            file=name,
            title=quoted(column.title),
            keys=listed(keys),
            meaning=f'--column "{column.title}={keys[0]}"',
            ignoring=f'--ignore "{column.title}"',
        )
    )
