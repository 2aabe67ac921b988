"""The layers that a GIS file holds, or a zip of them. The format is told from the content."""

import io
import os
import re
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath

from ...errors import InputError
from ...files import STANDARD_INPUT, is_file, read_bytes, reads_uploads
from ...i18n import joined
from ..cells import MAX_FILE_BYTES
from ..meaning import FileNote
from ..text import decode
from . import gdal, geojson, geopackage, shapefile
from .layer import Layer

_XML_ROOT = re.compile(r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*)*<(?:\w+:)?(kml|gpx)[\s>]", re.DOTALL)
_READ = (".shp", ".kml", ".gpkg", ".geojson", ".gpx")
# Other members of a zip that may hold sites.
_NOT_READ = re.compile(r"(.*\.(?:kmz|zip|gdb|tab|mif|gml|dxf|json|csv|xlsx?|ods))(?:/.*)?", re.I)


def _members(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    named = {entry.filename.replace("\\", "/"): entry for entry in archive.infolist()}
    return {name: entry for name, entry in named.items() if not re.search(r"(^|/)\._", name)}


def _ending(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def kind_of(content: bytes) -> str | None:
    """The usual extension of a GIS file's format, or zip for a KMZ too; None for anything else."""
    if content.startswith(b"PK"):
        with suppress(zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
            if any(
                _ending(name) in _READ for name in _members(zipfile.ZipFile(io.BytesIO(content)))
            ):
                return "zip"
        return None
    if content.startswith(b"SQLite format 3") and content[68:70] == b"GP":
        return "gpkg"
    if content.startswith(shapefile.SIGNATURE):
        return "shp"
    start = content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe").decode("latin-1")
    if re.match(r'\s*\{\s*"', start):
        return "geojson"
    root = _XML_ROOT.match(start)
    return root[1] if root else None


class Files:
    """Reads files into layers, and keeps the names of what it passes over."""

    def __init__(self, path: str) -> None:
        self._path = path
        self.unread: list[str] = []
        self.notes: list[FileNote] = []

    def given(self, content: bytes) -> list[Layer]:
        path, kind = self._path, kind_of(content)
        if kind == "zip":
            return self._packed(zipfile.ZipFile(io.BytesIO(content)))
        is_copy = reads_uploads() or path == STANDARD_INPUT
        # SQLite keeps its log beside the file itself, not beside a link to it.
        real = path if is_copy or kind != "gpkg" else os.path.realpath(path)

        def beside(name: str) -> bytes | None:
            other = Path(name)
            forms = (other, other.with_suffix(other.suffix.upper()))
            return next((read_bytes(f, MAX_FILE_BYTES) for f in forms if is_file(f)), None)

        is_open = kind == "gpkg" and geopackage.may_have_log(content)
        if is_open and is_copy and not is_file(Path(f"{path}-wal")):
            raise InputError(joined(geopackage.missing_log(path)))
        layers = self._layers(content, real, beside)
        return [replace(layers[0], name=Path(path).stem)] if kind == "shp" else layers

    def _packed(self, archive: zipfile.ZipFile) -> list[Layer]:
        from ..workbook import refuse_large_archive

        refuse_large_archive(archive, self._path)
        members = _members(archive)
        folded = {name.casefold(): entry for name, entry in members.items()}

        def beside(name: str) -> bytes | None:
            entry = members.get(name) or folded.get(name.casefold())
            return archive.read(entry) if entry else None

        names, layers = [name for name in members if _ending(name) in _READ], []
        for name in names:
            for layer in self._layers(archive.read(members[name]), name, beside):
                if names[1:] and _ending(name) != ".shp":
                    layer.name = f"{os.path.splitext(name)[0]}/{layer.name}"
                layers.append(layer)
        inside = {PurePosixPath(name).name for name in names}
        self.unread = [
            link for link in self.unread if ":" in link or PurePosixPath(link).name not in inside
        ]
        self.unread += [found[1] for name in members if (found := _NOT_READ.fullmatch(name))]
        return layers

    def _layers(
        self, content: bytes, name: str, beside: Callable[[str], bytes | None]
    ) -> list[Layer]:
        kind, stem = kind_of(content), os.path.splitext(name)[0]
        if kind == "shp":
            parts = {end: part for end in shapefile.SIDECARS if (part := beside(stem + end))}
            return [shapefile.list_layer(stem, parts | {".shp": content}, self._path)]
        if kind == "geojson":
            return [geojson.read_layer(decode(content, name))]
        if kind == "kml":
            from . import kml

            contents = kml.read(decode(content, name), self._path)
            self.unread += contents.links
            return contents.layers
        if kind == "gpx":
            return [_in_use(layer.loaded()) for layer in gdal.list_layers(content, self._path)]
        if kind != "gpkg":
            raise ValueError(name)
        if geopackage.may_have_log(content):
            if (log := beside(f"{name}-wal")) is None:
                self.notes.append(FileNote("edits-may-be-missing", *geopackage.missing_log(name)))
            content = geopackage.with_edits(content, log or b"")
        return gdal.list_layers(content, self._path)


def _in_use(layer: Layer) -> Layer:
    """With the columns that hold something: GDAL gives a waypoint every field that GPX allows."""
    kept = [at for at in range(len(layer.titles)) if any(row[at] != "" for row in layer.rows)]
    rows = [[row[at] for at in kept] for row in layer.rows]
    return replace(layer, titles=[layer.titles[at] for at in kept], rows=rows)
