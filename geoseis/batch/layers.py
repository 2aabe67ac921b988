"""The layers of a GIS file as one table. Each has its own columns and reference system."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from ..errors import InputError
from ..hazard.coordinates import is_projected
from ..i18n import Message
from ..tabular.cells import Cell, Line
from ..tabular.gis import Layer
from ..tabular.meaning import Column, Fields, FileNote, Reader, Told
from ..tabular.names import plain
from ..tabular.table import Table
from ..tabular.units import BRACKETS, factor
from ..works import parse_option
from . import cut_names
from .columns import FIELDS

_GEOMETRY = ("x", "y", "lon", "lat", "crs")


def table_of_layers(
    layers: Sequence[Layer], path: str, told: Told, defaults: Mapping[str, object], fields: Fields
) -> Table:
    given = parse_option("crs", defaults["crs"]) if "crs" in defaults else None
    is_needed = any(layer.crs is None for layer in layers)
    # Folders that follow one another with the same attributes are settled as one.
    groups = [
        list(group)
        for _kind, group in groupby(layers, lambda x: (x.titles, x.crs, x.is_shapefile and x.name))
    ]
    tables = []
    for group in groups:
        name = f"{path} ({group[0].name})" if groups[1:] else path
        crs = _reference_system(group[0].crs, name, None if is_needed and group[0].crs else given)
        own = _told_of(group[0], layers, told)
        tables.append(_settled(group, name, crs, own, defaults, fields))
    if not layers[1:]:
        return tables[0]
    return _joined(tables, [layer.name for layer in layers for _row in layer.rows], path, told)


def _reference_system(stated: str | None, name: str, given: str | None) -> str:
    own = stated and parse_option("crs", stated)
    if not (own or given):
        raise InputError(
            Message(
                "{file} has no reference system, or one with no EPSG code. Keep a shapefile's .prj "
                "beside it, or give --crs.",
                file=name,
            )
        )
    if own and given and own != given:
        raise InputError(
            Message(
                "{file} is in {own}, not in {given}. Leave --crs out.",
                file=name,
                own=own,
                given=given,
            )
        )
    return str(own or given)


def _told_of(layer: Layer, layers: Sequence[Layer], told: Told) -> Told:
    """Without what is said of a column that only other layers have."""

    def has(one: Layer, header: str) -> bool:
        return any(plain(header) in (plain(t), plain(BRACKETS.sub("", t))) for t in one.titles)

    def applies(header: str) -> bool:
        return has(layer, header) or not any(has(other, header) for other in layers)

    return told._replace(
        meanings=[text for text in told.meanings if applies(text.rpartition("=")[0])],
        ignored=list(filter(applies, told.ignored)),
    )


def _table(
    name: str, header: Sequence[str], rows: list[list[Cell]], told: Told, fields: Fields
) -> Table:
    lines: list[Line] = list(enumerate([list(header), *rows]))
    table = Table(lines.__iter__, 0, Reader(fields, told, name))
    table.approximate_length = len(lines)
    return table


def _settled(
    group: Sequence[Layer],
    name: str,
    crs: str,
    told: Told,
    defaults: Mapping[str, object],
    fields: Fields,
) -> Table:
    """The geometry gives the position. Coordinates among the attributes must agree with it."""
    keys = ("x", "y", "crs") if is_projected(crs) else ("lon", "lat", "crs")
    taken = set(map(plain, group[0].titles))
    titles = [f"geometry_{key}" if key in taken else key for key in keys]
    rows: list[list[Cell]] = [
        [*row, *((*position, crs) if position else ("", "", ""))]
        for layer in group
        for row, position in zip(layer.rows, layer.positions, strict=True)
    ]
    placing = [f"{title}={key}" for title, key in zip(titles, keys, strict=True)]
    told = told._replace(meanings=[*placing, *told.meanings])
    header = [*group[0].titles, *titles]
    table = _table(name, header, rows, told, fields)
    if cut := cut_names.cut_titles(group[0]):
        told, notes = cut_names.settle(table, cut, told, defaults, fields)
        table = _table(name, header, rows, told, fields)
        table.notes += notes
    if keys[0] == "x":
        for key in ("lat", "lon"):
            if column := table.column(key):
                table.assign(column, None if table.column(f"{key}2") else f"{key}2")
    return table


def _identity(column: Column) -> tuple[str, str]:
    """Two layers share a column by its meaning; or, if it has none, by its name."""
    if column.key is None:
        return "", column.label.casefold()
    is_usual = factor(column.unit, FIELDS[column.key].unit) == 1
    return column.key, "" if is_usual else column.unit


def _joined(tables: Sequence[Table], names: Sequence[str], path: str, told: Told) -> Table:
    """`names` are those of each row's layer."""
    columns: dict[tuple[str, str], Column] = {}
    placed: list[dict[tuple[str, str], int]] = []
    for table in tables:
        placed.append({})
        for column in table.columns:
            kind, text = _identity(column)
            while (kind, text) in placed[-1]:
                text += "_"
            placed[-1][kind, text] = column.position
            columns.setdefault((kind, text), column)
    order = sorted(columns, key=lambda identity: identity[0] in _GEOMETRY)
    keys: dict[str, str | None] = {}
    for column in (*map(columns.__getitem__, order), Column(0, "layer", None, "")):
        title = column.label
        while title in keys:
            title += "_"
        keys[title] = column.key
    rows: list[list[Cell]] = []
    for table, places in zip(tables, placed, strict=True):
        for _number, row in table:
            rows.append([*(row[places[i]] if i in places else "" for i in order), names[len(rows)]])
    meanings = [f"{title}={key}" for title, key in keys.items() if key]
    ignored = [title for title, key in keys.items() if not key]
    joined = _table(
        path, list(keys), rows, told._replace(meanings=meanings, ignored=ignored), FIELDS
    )
    notes: dict[str, FileNote] = {str(note.text): note for table in tables for note in table.notes}
    joined.notes += notes.values()
    return joined
