"""The table of a batch: a spreadsheet, or the points of a GIS file."""

from collections.abc import Mapping

from ..calculations import parse_option
from ..errors import InputError
from ..files import read_bytes
from ..hazard.coordinates import is_projected
from ..i18n import Message
from ..tabular import gis
from ..tabular.cells import MAX_FILE_BYTES, Cell, Line
from ..tabular.meaning import Reader, Told
from ..tabular.names import plain
from ..tabular.table import Table, parse_table
from . import rerun
from .columns import FIELDS, corner_period_column


def read_jobs(path: str, told: Told, defaults: Mapping[str, object]) -> Table:
    content = read_bytes(path, MAX_FILE_BYTES)
    if kind := gis.kind_of(content):
        table = _from_points(gis.read_points(content, path, kind, told.sheet), path, told, defaults)
    else:
        table = parse_table(content, path, FIELDS, told)
    if (corner := corner_period_column(table, "tc")) and not told.meanings:
        table.assign(corner, None)
    if rerun.is_own_output(table):
        rerun.restore_inputs(table)
    return table


def _reference_system(points: gis.Points, path: str, defaults: Mapping[str, object]) -> str:
    given = parse_option("crs", defaults["crs"]) if "crs" in defaults else None
    own = points.crs and parse_option("crs", points.crs)
    if not (own or given):
        raise InputError(
            Message(
                "{file} has no reference system, or one with no EPSG code. Keep a shapefile's .prj "
                "beside it, or give --crs.",
                file=path,
            )
        )
    if own and given and own != given:
        raise InputError(
            Message(
                "{file} is in {own}, not in {given}. Leave --crs out.",
                file=path,
                own=own,
                given=given,
            )
        )
    return str(own or given)


def _from_points(
    points: gis.Points, path: str, told: Told, defaults: Mapping[str, object]
) -> Table:
    """The geometry gives the position. Coordinates among the attributes must agree with it."""
    crs = _reference_system(points, path, defaults)
    keys = ("x", "y", "crs") if is_projected(crs) else ("lon", "lat", "crs")
    taken = set(map(plain, points.titles))
    titles = [f"geometry_{key}" if key in taken else key for key in keys]
    header: list[Cell] = [*points.titles, *titles]
    lines: list[Line] = [(0, header)]
    for number, (row, position) in enumerate(zip(points.rows, points.positions, strict=True), 1):
        lines.append((number, [*row, *((*position, crs) if position else ("", "", ""))]))
    meanings = [
        *(f"{title}={key}" for title, key in zip(titles, keys, strict=True)),
        *told.meanings,
    ]
    table = Table(path, lines.__iter__, 0, Reader(FIELDS, told._replace(meanings=meanings), path))
    if keys[0] == "x":
        for key in ("lat", "lon"):
            if column := table.column(key):
                table.assign(column, None if table.column(f"{key}2") else f"{key}2")
    table.notes += points.notes
    table.approximate_length = len(lines)
    return table
