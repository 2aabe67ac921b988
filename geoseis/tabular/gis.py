"""The points of a GIS file, with their attributes.

The format is told from the content, and GDAL is handed a copy under that format's name, so it never
picks another driver, follows a link or reads a path of the file's choosing.
"""

import io
import json
import math
import re
import struct
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError
from ..files import is_file, read_bytes
from ..i18n import Message
from .cells import MAX_FILE_BYTES, Cell, refuse_too_many_rows
from .meaning import FileNote
from .table import other_sheets
from .text import decode

_XML_ROOT = re.compile(r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*)*<(?:\w+:)?(kml|gpx)[\s>]", re.DOTALL)
_SHAPEFILE = b"\0\0\x27\x0a"
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_PREFIXES = {"geojson": "GeoJSON:", "gpkg": "GPKG:"}
# What a KML or GPX driver adds to every point, whether or not the file has it.
_DISPLAY_FIELDS = {"tessellate", "extrude", "visibility", "drawOrder", "altitudeMode", "icon"}
_POINT, _MULTIPOINT = 1, 4
_MALFORMED = (ValueError, KeyError, TypeError, AttributeError, RuntimeError, struct.error)


class Points(NamedTuple):
    titles: list[str]
    rows: list[list[Cell]]
    positions: list[tuple[float, float] | None]  # x and y, or longitude and latitude
    crs: str | None  # EPSG:n
    notes: list[FileNote]


def _members(content: bytes) -> list[str]:
    with suppress(zipfile.BadZipFile, OSError, ValueError):
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        return [name for name in names if not name.startswith("__MACOSX")]
    return []


def kind_of(content: bytes) -> str | None:
    """The usual extension of a GIS file's format; None for anything else."""
    if content.startswith(b"PK"):
        endings = {Path(name).suffix.lower() for name in _members(content)}
        return "zip" if ".shp" in endings else "kmz" if ".kml" in endings else None
    if content.startswith(b"SQLite format 3") and content[68:70] == b"GP":
        return "gpkg"
    if content.startswith(_SHAPEFILE):
        return "shp"
    start = content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    if re.match(r'\s*\{\s*"', start):
        return "geojson"
    root = _XML_ROOT.match(start)
    return root[1] if root else None


def _unreadable(name: object) -> InputError:
    return InputError(
        Message(
            "{file} is not a readable GIS file: it may be damaged, or lack a part such as a "
            "shapefile's .shx or .dbf. Export it again as GeoPackage or GeoJSON.",
            file=name,
        )
    )


def _copies(content: bytes, path: str, kind: str) -> dict[str, bytes]:
    """The files to lay out for GDAL, by name."""
    if kind in ("zip", "kmz"):
        from .workbook import refuse_large_archive

        archive, wanted = (
            zipfile.ZipFile(io.BytesIO(content)),
            (".kml",) if kind == "kmz" else (".shp", *_SIDECARS),
        )
        refuse_large_archive(archive, path)
        parts = {
            name: Path(name) for name in _members(content) if Path(name).suffix.lower() in wanted
        }
        return {
            re.sub(r"\W", "_", p.stem) + p.suffix.lower(): archive.read(name)
            for name, p in parts.items()
        }
    if kind == "shp":
        stem = Path(path)
        others = (
            stem.with_suffix(form) for ending in _SIDECARS for form in (ending, ending.upper())
        )
        found = {
            f"points{p.suffix.lower()}": read_bytes(p, MAX_FILE_BYTES) for p in others if is_file(p)
        }
        return found | {"points.shp": content}
    return {
        f"points.{kind}": _bare_geojson(decode(content, path)) if kind == "geojson" else content
    }


def _only(members: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: members[key] for key in keys if key in members}


def _bare_geojson(text: str) -> bytes:
    """The features alone: any other member could name a reference system to fetch."""
    whole = json.loads(text)
    features = [
        _only(feature, "type", "id", "properties")
        | {"geometry": feature["geometry"] and _only(feature["geometry"], "type", "coordinates")}
        for feature in whole.get("features", [whole])
    ]
    name = whole["crs"]["properties"]["name"] if whole.get("crs") else "CRS84"
    code = 4326 if name.endswith("CRS84") else int(name.rpartition(":")[2])
    crs = {"type": "name", "properties": {"name": f"EPSG:{code}"}}
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}).encode()


def read_points(content: bytes, path: str, kind: str, layer: str | None) -> Points:
    import tempfile

    from pyogrio.errors import DataLayerError, DataSourceError

    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")
        try:
            copies = _copies(content, path, kind)
            for name, copy in copies.items():
                (Path(folder) / name).write_bytes(copy)
            sources = [
                _PREFIXES.get(kind, "") + str(Path(folder) / name)
                for name, copy in copies.items()
                if kind_of(copy) == Path(name).suffix[1:]
            ]
            return _read(sources, path, layer)
        except InputError:
            raise
        except (DataSourceError, DataLayerError, zipfile.BadZipFile, *_MALFORMED):
            raise _unreadable(path) from None


def _read(sources: list[str], path: str, wanted: str | None) -> Points:
    import pyogrio
    from pyogrio.raw import read

    from .workbook import chosen_sheet

    layers = {
        name: (source, shape)
        for source in sources
        for name, shape in pyogrio.list_layers(source)
        if shape and pyogrio.read_info(source, name, force_feature_count=True)["features"]
    }
    # A track's vertices are not sites.
    names = [name for name in layers if name not in ("track_points", "route_points")]
    if not names:
        raise InputError(Message("{file} holds no points. Check the file.", file=path))
    likely = [name for name in names if re.search("Point|Unknown", layers[name][1])] or names
    name = likely[0] if wanted is None else chosen_sheet(list(layers), wanted, path)
    meta, _ids, shapes, fields = read(layers[name][0], name, force_2d=True, datetime_as_string=True)
    refuse_too_many_rows(len(shapes), path)
    columns = {
        title: list(map(_cell, values.tolist()))
        for title, values in zip(meta["fields"], fields, strict=True)
    }
    if layers[name][0].endswith((".kml", ".gpx")):
        columns = {
            t: cells
            for t, cells in columns.items()
            if t not in _DISPLAY_FIELDS and set(cells) != {""}
        }
    rows = [[cells[at] for cells in columns.values()] for at in range(len(shapes))]
    positions = [_position(shape, path, number) for number, shape in enumerate(shapes, 1)]
    others = [other for other in likely if other != name and wanted is None]
    return Points(
        list(columns), rows, positions, _epsg(meta["crs"]), [other_sheets(others)] if others else []
    )


def _epsg(crs: str | None) -> str | None:
    if crs is None or crs.startswith("EPSG:"):
        return crs
    from pyproj import CRS

    code = 4326 if "CRS84" in crs else CRS(crs).to_epsg()
    return f"EPSG:{code}" if code else None


def _cell(value: Any) -> Cell:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    is_exact = isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**12)
    return float(value) if is_exact else str(value)


def _position(shape: bytes | None, path: str, number: int) -> tuple[float, float] | None:
    """From well-known binary. A multipoint of one is a point."""
    if shape is None:
        return None
    order = "<" if shape[0] else ">"
    kind, count = struct.unpack_from(f"{order}II", shape, 1)
    if (kind, count) == (_MULTIPOINT, 1):
        return _position(shape[9:], path, number)
    if kind != _POINT:
        raise InputError(
            Message(
                "{file}: feature {number} is a line, a polygon or several points, and a site is "
                "one point. Export its centroids or its vertices as points.",
                file=path,
                number=number,
            )
        )
    x, y = struct.unpack_from(f"{order}dd", shape, 5)
    return None if math.isnan(x) else (x, y)
