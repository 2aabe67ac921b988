"""Layers as GDAL reads them.

It is handed bytes and never a path, which it would split at a drive's colon, and pyogrio at a "!".
"""

import math
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from ...errors import InputError
from ...i18n import Message
from ..cells import refuse_too_many_rows
from .layer import Layer, Shape, cell_of

_POINT, _MULTIPOINT = 1, 4
_POINT_BYTES, _LIST_BYTES = 21, 9
_VERTICES = ("track_points", "route_points")  # of a GPX's lines: they are not sites


@contextmanager
def library(needed_for: object) -> Iterator[Any]:
    """pyogrio, with its warnings silenced."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            import pyogrio
            import pyogrio.raw
        except ImportError:
            raise InputError(
                Message(
                    "{file} needs the library pyogrio, which is not installed: it has no version "
                    "for Windows on ARM. Use GeoJSON or CSV, which need none.",
                    file=needed_for,
                )
            ) from None
        yield pyogrio


def list_layers(content: bytes, path: str) -> list[Layer]:
    layers = []
    with library(path) as pyogrio:
        for name, shape in pyogrio.list_layers(content):
            if not shape or name in _VERTICES:
                continue
            count = pyogrio.read_info(content, name, force_feature_count=True)["features"]
            if count and ("Point" in shape or "Unknown" in shape):
                layers.append(Layer(name, load=partial(_read, content, name, count, path)))
            else:
                layers.append(Layer(name, left_out=count))
    return layers


def _read(content: bytes, name: str, count: int, path: str) -> Layer:
    refuse_too_many_rows(count, path)
    with library(path) as pyogrio:
        meta, _ids, shapes, fields = pyogrio.raw.read(
            content, name, force_2d=True, datetime_as_string=True
        )
    layer = Layer(name, list(meta["fields"]), _epsg(meta["crs"]))
    columns = [list(map(cell_of, values.tolist())) for values in fields]
    for binary, *row in zip(shapes, *columns, strict=True):
        layer.add(row, _shape(binary) if binary else [])
    return layer


def _epsg(crs: str | None) -> str | None:
    if crs is None or crs.startswith("EPSG:"):
        return crs
    from pyproj import CRS

    code = 4326 if "CRS84" in crs else CRS(crs).to_epsg()
    return f"EPSG:{code}" if code else None


def _shape(binary: bytes, start: int = 0) -> Shape:
    """From well-known binary in two dimensions."""
    order = "<" if binary[start] else ">"
    kind, count = struct.unpack_from(f"{order}II", binary, start + 1)
    if kind == _MULTIPOINT:
        starts = range(_LIST_BYTES, _LIST_BYTES + count * _POINT_BYTES, _POINT_BYTES)
        return [point for at in starts for point in _shape(binary, at)]
    if kind != _POINT:
        return [None]
    x, y = struct.unpack_from(f"{order}dd", binary, start + 5)
    return [] if math.isnan(x) else [(x, y)]
