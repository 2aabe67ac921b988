"""A batch as points in WGS84: GeoJSON, GeoPackage or KML."""

import io
import struct
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np

from ..engine import Row
from ..tabular.gis.gdal import library
from .document import printable
from .json_output import rows_of, write_members
from .printable import Printable

_OWN_FIELDS = ("fid", "geom")  # of a GeoPackage's table


def _field_names(source: Printable, reserved: tuple[str, ...] = ()) -> dict[str, str]:
    """A GIS does not tell F0 from f0. The results keep their keys, and an input gives way."""
    names, taken = {}, set(reserved)
    for key in sorted(
        source.keys, key=lambda key: key not in (*source.quantities, "notes", "error")
    ):
        names[key] = key
        while names[key].lower() in taken:
            names[key] += "_input"
        taken.add(names[key].lower())
    return names


def _features(
    source: Printable, digits: int | None, names: dict[str, str]
) -> Iterator[tuple[Row, list[float] | None]]:
    for chunk in source.chunks():
        assert chunk.points is not None
        points = np.round(chunk.points, 7).tolist()
        for row, point in zip(rows_of(source, chunk, digits), points, strict=True):
            properties = {
                names[key]: int(v) if key not in source.quantities and _is_whole(v) else v
                for key, v in row.items()
            }
            yield properties, None if np.isnan(point[0]) else point


def _is_whole(value: object) -> bool:
    return isinstance(value, float) and value.is_integer() and abs(value) < 2**53


def write_points(source: Printable, stream: BinaryIO, kind: str, digits: int | None) -> None:
    names = _field_names(source, _OWN_FIELDS if kind == "gpkg" else ())
    features = _features(source, digits, names)
    if kind != "geojson":
        with library(f".{kind}") as pyogrio:
            stream.write(_with_gdal(pyogrio, list(features), kind))
        return
    members = (
        {
            "type": "Feature",
            "geometry": point and {"type": "Point", "coordinates": point},
            "properties": row,
        }
        for row, point in features
    )
    write_members(source, stream, {"type": "FeatureCollection", "features": members})


def _field(values: list[Any]) -> np.ndarray[Any, Any]:
    kinds = set(map(type, values)) - {type(None)}
    if kinds and (kinds <= {int, float} or kinds == {bool}):
        return np.array(
            [value or 0 for value in values], dtype=float if float in kinds else kinds.pop()
        )
    return np.array(
        [None if value is None else printable(str(value)) for value in values], dtype=object
    )


def _labelled(columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
    """A KML shows the field Name. Another column is copied to it, so as to stay an attribute."""
    titles = {title.lower(): title for title in columns}
    if "name" in titles:
        return {"Name" if title == titles["name"] else title: columns[title] for title in columns}
    return {"Name": columns[titles.get("nome", next(iter(columns)))]} | columns


def _with_gdal(pyogrio: Any, features: list[tuple[Row, list[float] | None]], kind: str) -> bytes:
    """In memory: GDAL and pyogrio misread some characters of a path."""
    columns = {title: [row[title] for row, _point in features] for title in features[0][0]}
    columns = _labelled(columns) if kind == "kml" else columns
    shapes = [point and struct.pack("<BIdd", 1, 1, *point) for _row, point in features]
    written = io.BytesIO()
    try:
        pyogrio.raw.write(
            written,
            np.array(shapes, dtype=object),
            list(map(_field, columns.values())),
            list(columns),
            [np.array([value is None for value in column]) for column in columns.values()],
            layer="geoseis",
            driver=kind.upper(),
            geometry_type="Point",
            crs="EPSG:4326",
            dataset_options={"VERSION": "1.2"} if kind == "gpkg" else {},  # for older programs
        )
    except RuntimeError as error:
        raise OSError(0, str(error)[:200]) from None
    return written.getvalue()
