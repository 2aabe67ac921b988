"""The placemarks of a KML file, a layer for each folder.

GDAL does not say which folder holds another, nor read the attributes that ArcGIS writes as a table
in the description.
"""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import InputError, quoted
from ...i18n import Message
from ..cells import Cell
from .layer import WGS84, Feature, Layer, Position, layer_of

_CONTAINERS = ("Document", "Folder")
_NOT_POINTS = ("LineString", "LinearRing", "Polygon", "Track", "Model")
_NUMBER_TYPES = ("int", "uint", "short", "ushort", "float", "double")
# What GDAL adds to every point of a KML that it has read.
_DISPLAY_FIELDS = {"tessellate", "extrude", "visibility", "drawOrder", "altitudeMode", "icon"}
_CELL = r"<t[dh]\b[^<>]*+>((?:[^<]++|<(?!/?t[rdh]\b)[^<>]*+>)*+)</t[dh]>\s*+"
_PAIR = re.compile(rf"<tr\b[^<>]*+>\s*+{_CELL}{_CELL}</tr>", re.IGNORECASE)


class Contents(NamedTuple):
    layers: list[Layer]
    links: list[str]  # to other files, which are not opened


class _Reader:
    """Lets go of each placemark once it is read."""

    def __init__(self, path: str) -> None:
        self._path, self._tree = path, TreeBuilder()
        self._open: list[Element] = []
        self._schemas: dict[str, dict[str, str]] = {}  # each field's type
        self.folders: dict[tuple[Element, ...], list[Feature]] = {}
        self.links: list[str] = []

    def parse(self, text: str) -> None:
        # With no namespaces: ArcGIS uses a prefix that it does not declare.
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._tree.data, _refuse_entity
        parser.Parse(text.lstrip(), True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        element = self._tree.start(tag.rpartition(":")[2], attributes)
        if element.tag in _CONTAINERS:
            self._open.append(element)

    def _end(self, tag: str) -> None:
        element = self._tree.end(tag.rpartition(":")[2])
        if element.tag in _CONTAINERS:
            self._open.pop()
        elif element.tag == "Schema":
            fields = {f.get("name", ""): f.get("type", "") for f in element.iter("SimpleField")}
            self._schemas[element.get("id", "")] = fields
        elif element.tag == "NetworkLink":
            self.links.append(_text(element, ".//href"))
        elif element.tag == "Placemark":
            self.folders.setdefault(tuple(self._open), []).append(self._feature(element))
            element.clear()

    def _feature(self, mark: Element) -> Feature:
        name = _text(mark, "name")
        cells: dict[str, Cell] = {"Name": name} if name else {}
        description, attributes = _text(mark, "description"), list(self._attributes(mark))
        if not attributes and (attributes := list(_table_in(description))):
            description = ""
        for title, cell in attributes:
            while title in cells and cell != "" and cells[title] not in ("", cell):
                title += "_"
            if title not in _DISPLAY_FIELDS and cells.get(title, "") == "":
                cells[title] = cell
        own = {"description": description, "timestamp": _text(mark, "TimeStamp/when")}
        for title, text in (own | {"id": mark.get("id", "")}).items():
            if text and cells.get(title, "") == "":
                cells[title] = text
        texts = filter(None, (_text(point, "coordinates") for point in mark.iter("Point")))
        points = [self._position(text, name) for text in texts]
        return cells, [*points, *[None] * any(part.tag in _NOT_POINTS for part in mark.iter())]

    def _attributes(self, mark: Element) -> Iterator[tuple[str, Cell]]:
        for data in mark.iter("SchemaData"):
            types = self._schemas.get(data.get("schemaUrl", "").rpartition("#")[2], {})
            yield from ((title, "") for title in types)  # an empty value is not written
            for simple in data.iter("SimpleData"):
                title = simple.get("name", "")
                cell: Cell = (simple.text or "").strip()
                with suppress(ValueError):
                    cell = float(cell) if types.get(title) in _NUMBER_TYPES else cell
                yield title, cell
        for data in mark.iter("Data"):
            yield data.get("name", ""), _text(data, "value")

    def _position(self, text: str, name: str) -> Position:
        with suppress(ValueError):
            lon, lat, *height = map(float, text.split(","))
            if len(height) < 2:
                return lon, lat
        raise InputError(
            Message(
                "{file}: the point {name} has the coordinates {text}. Write them as longitude,"
                "latitude, with decimal points.",
                file=self._path,
                name=quoted(name),
                text=quoted(text),
            )
        )


def _refuse_entity(*_declaration: object) -> None:
    raise ValueError


def _text(element: Element, child: str) -> str:
    return element.findtext(child, "").strip()


def _table_in(description: str) -> Iterator[tuple[str, Cell]]:
    for pair in _PAIR.findall(description):
        title, value = (html.unescape(re.sub("<[^<>]*>", "", cell)).strip() for cell in pair)
        if title:
            yield title.rstrip(":"), "" if value == "<Null>" else value


def read(text: str, path: str) -> Contents:
    reader = _Reader(path)
    try:
        reader.parse(text)
    except expat.ExpatError as error:
        raise ValueError from error
    layers = []
    for folders, features in reader.folders.items():
        names = [_text(folder, "name") or folder.tag for folder in folders]
        layers.append(layer_of("/".join(names[1:] or names) or "Document", features, WGS84))
    return Contents(layers, reader.links)
