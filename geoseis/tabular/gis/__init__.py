"""The points of a GIS file, with their attributes. Nothing that a file links to is opened."""

import re
import struct
import zipfile
import zlib
from collections import Counter

from ...errors import InputError, refusing
from ...i18n import Message, listed
from ..cells import refuse_too_many_rows
from ..meaning import FileNote
from ..table import other_sheets
from .formats import Files, kind_of
from .layer import Layer

__all__ = ["Layer", "kind_of", "read_points"]

_MOST_NAMED = 20
_MALFORMED = (
    *(ValueError, LookupError, TypeError, AttributeError, RuntimeError, OverflowError, EOFError),
    *(struct.error, zipfile.BadZipFile, zlib.error),
)


def read_points(content: bytes, path: str, sheet: str | None) -> tuple[list[Layer], list[FileNote]]:
    """The layers that hold points, and notes on all that is left out."""
    files = Files(path)
    unreadable = Message(
        "{file} is not a readable GIS file: it may be damaged, or mix the parts of two "
        "shapefiles. Export it again as GeoPackage or GeoJSON.",
        file=path,
    )
    with refusing(_MALFORMED, unreadable):
        layers = [x for x in files.given(content) if x.rows or x.left_out or x.load]
        _tell_apart(layers)
        layers = _chosen(layers, sheet, path) if layers and sheet is not None else layers
        # Like a workbook, a GeoPackage may hold a whole project.
        layers, others = _loaded(layers, path, stops_at_first=kind_of(content) == "gpkg")
    left_out = [f"{layer.name} ({layer.left_out})" for layer in layers if layer.left_out]
    if not (points := [layer for layer in layers if layer.rows]):
        raise InputError(_no_points(path, has_others=bool(left_out)))
    notes = files.notes + ([other_sheets(others)] if others else [])
    if left_out:
        text = Message("Lines and polygons are left out: {layers}.", layers=_some(left_out))
        hint = Message("If they are sites, export their centroids or vertices as points.")
        notes.append(FileNote("not-points", text, hint))
    if files.unread and sheet is None:
        text = Message("Packed or linked files are not read: {files}.", files=_some(files.unread))
        hint = Message("If they hold sites, give each on its own.")
        notes.append(FileNote("files-not-read", text, hint))
    return points, notes


def _loaded(layers: list[Layer], path: str, stops_at_first: bool) -> tuple[list[Layer], list[str]]:
    """The layers that are read, and the names of the others."""
    read, others, rows = [], [], 0
    for layer in layers:
        if stops_at_first and rows and layer.load:
            others.append(layer.name)
        else:
            read.append(layer.loaded())
            rows += len(read[-1].rows)
            refuse_too_many_rows(rows, path)
    return read, others


def _no_points(path: str, has_others: bool) -> Message:
    if not has_others:
        return Message("{file} holds no points. Check the file.", file=path)
    return Message(
        "{file} holds only lines or polygons, and a site is one point. Export their centroids or "
        "vertices as points.",
        file=path,
    )


def _some(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    return listed(names[:_MOST_NAMED]) + " …" * (len(names) > _MOST_NAMED)


def _tell_apart(layers: list[Layer]) -> None:
    seen: Counter[str] = Counter()
    for layer in layers:
        seen[layer.name.casefold()] += 1
        if (count := seen[layer.name.casefold()]) > 1:
            layer.name += f" ({count})"


def _chosen(layers: list[Layer], sheet: str, path: str) -> list[Layer]:
    """A layer or a folder with all that it holds: by its whole path, a part of it, or position."""
    from ..workbook import chosen_sheet

    def spelt(name: str) -> str:
        return "/" + re.sub(r"[^\w/]", "_", name.casefold().replace("\\", "/")) + "/"

    def forms(layer: Layer) -> set[str]:
        return {spelt(layer.name), spelt(re.sub(r" \(\d+\)$", "", layer.name))}

    for matches in (str.startswith, str.__contains__):
        if found := [x for x in layers if any(matches(form, spelt(sheet)) for form in forms(x))]:
            return found
    name = chosen_sheet([layer.name for layer in layers], sheet, path)
    return [layer for layer in layers if layer.name == name]
