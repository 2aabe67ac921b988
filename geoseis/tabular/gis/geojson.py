"""The features of a GeoJSON file. A reference system that it only links to is not fetched."""

import json
from collections.abc import Iterator
from typing import Any

from ..cells import Cell
from .layer import Feature, Layer, Shape, cell_of, layer_of


def read_layer(text: str) -> Layer:
    whole = json.loads(text)
    name = whole["crs"]["properties"]["name"] if whole.get("crs") else "CRS84"
    code = 4326 if name.endswith("CRS84") else int(name.rpartition(":")[2])
    features = map(_feature, whole.get("features", [whole]))
    return layer_of(str(cell_of(whole.get("name") or "points")), features, f"EPSG:{code}")


def _feature(feature: dict[str, Any]) -> Feature:
    label = {"id": feature["id"]} if isinstance(feature.get("id"), str) else {}
    return dict(_cells(label | (feature.get("properties") or {}))), _shape(feature["geometry"])


def _cells(properties: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Cell]]:
    """A form's groups of fields are nested, and become group.field."""
    for title, value in properties.items():
        if isinstance(value, dict):
            yield from _cells(value, f"{prefix}{title}.")
        else:
            yield str(cell_of(prefix + title)), cell_of(value)


def _shape(geometry: dict[str, Any] | None) -> Shape:
    if not geometry:
        return []
    if geometry["type"] == "GeometryCollection":
        return [part for member in geometry["geometries"] for part in _shape(member)]
    if geometry["type"] not in ("Point", "MultiPoint"):
        return [None]
    points = geometry["coordinates"]
    points = [points] if geometry["type"] == "Point" else points
    return [(float(x), float(y)) for x, y, *_height in filter(None, points)]
