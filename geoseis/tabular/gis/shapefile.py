"""A shapefile: its parts, and its text in the encoding that it really has."""

import codecs
import io
import re
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from ...errors import InputError
from ...i18n import Message, listed
from . import gdal
from .layer import Layer

SIGNATURE = b"\0\0\x27\x0a"
SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_SHAPE_TYPE, _POINT_TYPES = 32, (0, 1, 8, 11, 18, 21, 28)  # 0 is a layer with no geometry yet
_INDEX_HEADER, _INDEX_ENTRY = 100, 8
_LANGUAGE_DRIVER, _DOS_PAGES = 29, {1: "cp437", 2: "cp850", 0x11: "cp437", 0x12: "cp850"}
# What a cut leaves of an accent, a Greek letter or a quotation mark in UTF-8.
_CUT_CHARACTER = re.compile(rb"(?:[\xc2\xc3\xce\xcf]|\xe2[\x80-\xbf]?)\Z")


def list_layer(name: str, parts: Mapping[str, bytes], path: str) -> Layer:
    """`parts` are by extension."""
    if parts[".shp"][_SHAPE_TYPE] not in _POINT_TYPES:
        return Layer(name, left_out=_shapes_in(parts[".shx"]) if ".shx" in parts else 1)
    return Layer(name, load=partial(_read, name, parts, path))


def _shapes_in(index: bytes) -> int:
    return (len(index) - _INDEX_HEADER) // _INDEX_ENTRY


def _read(name: str, parts: Mapping[str, bytes], path: str) -> Layer:
    if lacks := [name + ending for ending in (".shx", ".dbf") if ending not in parts]:
        raise InputError(
            Message(
                "{file}: the shapefile lacks {parts}. Keep its .shp, .shx, .dbf and .prj "
                "together, or export it as GeoPackage.",
                file=path,
                parts=listed(lacks),
            )
        )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        # Latin-1 keeps every byte, for `_decoded` to judge.
        for ending, content in {**parts, ".cpg": b"ISO-8859-1"}.items():
            archive.writestr(f"points{ending}", content)
    layer = next(iter(gdal.list_layers(packed.getvalue(), path)), Layer(name)).loaded()
    _check_attributes(parts, layer)
    page = _code_page(parts)
    layer.is_shapefile = True
    layer.titles = [_decoded(title, page) for title in layer.titles]
    layer.rows = [
        [_decoded(cell, page) if isinstance(cell, str) else cell for cell in row]
        for row in layer.rows
    ]
    return layer


def _check_attributes(parts: Mapping[str, bytes], layer: Layer) -> None:
    """GDAL passes over a .dbf that is damaged, or that belongs to other points."""
    records = int.from_bytes(parts[".dbf"][4:8], "little")
    shapes = _shapes_in(parts[".shx"])
    start, width = (int.from_bytes(parts[".dbf"][at : at + 2], "little") for at in (8, 10))
    is_whole = len(parts[".dbf"]) >= start + records * width
    if records != shapes or not is_whole or (layer.rows and width > 1 and not layer.titles):
        raise ValueError(layer.name)


def _code_page(parts: Mapping[str, bytes]) -> str:
    """For text that is not UTF-8."""
    stated = parts.get(".cpg", b"").decode("latin-1").upper()
    with suppress(LookupError):
        if (part := re.search(r"8859\D?(\d+)", stated)) and part[1] != "1":
            return codecs.lookup(f"iso8859-{part[1]}").name
        if number := re.search(r"\b(?:CP)?(\d{3,4})\b", stated):
            return codecs.lookup(f"cp{number[1]}").name
    return _DOS_PAGES.get(parts[".dbf"][_LANGUAGE_DRIVER], "cp1252")


def _decoded(text: str, page: str) -> str:
    """UTF-8 if it can be, whatever the file states: a word in a code page hardly ever can."""
    if text.isascii():
        return text
    content = text.encode("latin-1")
    for candidate in (content, _CUT_CHARACTER.sub(b"", content)):
        with suppress(UnicodeDecodeError):
            return candidate.decode()
    return content.decode(page, errors="replace")
