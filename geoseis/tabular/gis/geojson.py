"""The features of a GeoJSON file. A reference system that it only links to is not fetched."""

import json
from typing import Any

from .layer import Feature, Layer, Shape, cell_of, layer_of


def read_layer(text: str) -> Layer:
    whole = json.loads(text)
    name = whole["crs"]["properties"]["name"] if whole.get("crs") else "CRS84"
    code = 4326 if name.endswith("CRS84") else int(name.rpartition(":")[2])
    features = map(_feature, whole.get("features", [whole]))
    return layer_of(str(cell_of(whole.get("name") or "points")), features, f"EPSG:{code}")


def _feature(feature: dict[str, Any]) -> Feature:
    label = {"id": feature["id"]} if isinstance(feature.get("id"), str) else {}
    cells = {
        str(cell_of(title)): cell_of(value)
        for title, value in (label | (feature.get("properties") or {})).items()
    }
    return cells, _shape(feature["geometry"])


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
