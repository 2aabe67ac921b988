"""What each layer of a DXF holds in model space, with its blocks in place.

The entities are taken one at a time: a whole document would take twenty times the file in memory,
and ezdxf's reader for damaged files takes 30,5 for 30.
"""

import io
import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .....errors import InputError, quoted, refusing
from .....files import MEGABYTE, read_bytes
from .....i18n import Message
from .....ntc.base import Floats
from .....tabular.text import encoding_of
from ...cad_library import load_ezdxf
from .shapes import (
    KINDS,
    MAX_POINTS,
    MAX_SPLINE_POINTS,
    Shape,
    TooManyPointsError,
    boundaries_of,
    shape_of,
)

MAX_BYTES, MAX_ENTITIES, MAX_NESTING, MAX_ALL_POINTS = 20 * MEGABYTE, 100_000, 8, 500_000
_MAX_TAGS = 4 * MAX_POINTS + 100  # of one entity
_BINARY = b"AutoCAD Binary DXF"
_TEXTS = ("TEXT", "MTEXT", "ATTRIB")
_READ = {*KINDS, *_TEXTS, "SECTION", "LAYER", "BLOCK", "INSERT", "VERTEX", "HATCH"}
_REMARKS = re.compile(r"DIMENSION|LEADER|ATTDEF|POINT|VIEWPORT|WIPEOUT|TABLE|IMAGE|OLE|^SOLID")
_FIGURE = re.compile(r"[-+]?\d{1,6}(?:[.,]\d+)?")
_EXTERNAL = 4  # a block's flag
_NAME, _LAYER, _POINT, _BULGE, _INVISIBLE, _COLOUR, _PAPER, _FLAGS = 2, 8, 10, 42, 60, 62, 67, 70
_WORDS = (_NAME, 9, 100)  # names, header variables and subclasses, which some programs pad
_FAULTS = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, struct.error)
_OF_SCALES = re.compile(r"1\s*:\s*\d|esager|exagger", re.IGNORECASE)

_Tags = list[Any]


class _Insert(NamedTuple):
    block: str
    matrix: Floats  # (4, 4), for rows of x, y, z and 1
    counts: tuple[int, int]
    steps: Floats  # (2, 3), between its columns and its rows


class _Figure(NamedTuple):
    value: float
    place: tuple[float, ...]


class _Unread(NamedTuple):
    kind: str


# A text is kept only if it is a figure, or tells of scales. A list has a hatch's boundaries.
_Content = Shape | list[Shape] | _Insert | _Figure | _Unread | str | None


class _Item(NamedTuple):
    layer: str
    content: _Content


@dataclass
class CadLayer:
    name: str
    is_hidden: bool = False
    shapes: list[tuple[Shape, Floats]] = field(default_factory=list)  # each with its matrix
    others: int = 0  # texts, hatches and whatever else is no line
    hatches: list[tuple[Shape, Floats]] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)  # kinds of object that could stand for a line


class Entities:
    def __init__(self, path: str) -> None:
        content = read_bytes(path, MAX_BYTES)
        load_ezdxf()
        self.name = Path(path).name
        self.layers: dict[str, CadLayer] = {}  # by the name in lower case, since CAD ignores it
        self.units_code, self.scale_texts = 0, list[str]()
        self.figures: list[tuple[float, float, float]] = []  # x, y and what is written there
        self._blocks = defaultdict[str | None, list[_Item]](list)
        self._bases: dict[str, Any] = {}
        self._placed = self._points = 0
        with self._refusing():
            self._read(_groups(content))
            self._place(self._blocks[None], np.eye(4), "0", 0)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        from ezdxf.lldxf.const import DXFError

        text = Message(
            "{file} is not a DXF, or is damaged or cut short. In CAD, save it again as DXF.",
            file=self.name,
        )
        try:
            with refusing((DXFError, *_FAULTS), text), np.errstate(over="raise", invalid="raise"):
                yield
        except TooManyPointsError:
            raise InputError(
                Message(
                    "{file} has more than {layer} points on a layer, {spline} in a spline, or "
                    "{whole} in all. Simplify the lines, or export the section alone (WBLOCK).",
                    file=self.name,
                    layer=MAX_POINTS - 1,
                    spline=MAX_SPLINE_POINTS,
                    whole=MAX_ALL_POINTS,
                )
            ) from None

    def _check(self, count: int, depth: int = 0) -> None:
        if count > MAX_ENTITIES or depth > MAX_NESTING:
            raise InputError(
                Message(
                    "{file} has more than {limit} objects, or blocks nested more than {depth} "
                    "deep. Export the section alone (WBLOCK).",
                    file=self.name,
                    limit=MAX_ENTITIES,
                    depth=MAX_NESTING,
                )
            )

    def _layer(self, name: str) -> CadLayer:
        if (key := name.casefold()) not in self.layers:
            self.layers[key] = CadLayer(name)
        return self.layers[key]

    def _read(self, groups: Iterator[_Tags]) -> None:
        section, block, count = "", None, 0
        for tags, vertices in _with_vertices(groups):
            kind, values = tags[0].value, dict(reversed(tags))
            self._check(count := count + (section != "OBJECTS"))
            if kind == "EOF":
                return
            if kind == "SECTION":
                section, block = values[_NAME], None
                for name, value in pairwise(tag.value for tag in tags):
                    self.units_code = value if name == "$INSUNITS" else self.units_code
            elif kind == "LAYER":
                is_hidden = values.get(_FLAGS, 0) & 1 or values.get(_COLOUR, 0) < 0
                self._layer(_text(values[_NAME])).is_hidden = bool(is_hidden)
            elif kind == "BLOCK":
                block = values[_NAME].casefold()
                self._bases[block] = (*values.get(_POINT, (0, 0)), 0)[:3]
                if values.get(_FLAGS, 0) & _EXTERNAL:
                    self._blocks[block].append(_Item("0", _Unread("XREF")))
            elif values.get(_PAPER) or values.get(_INVISIBLE):
                continue
            elif section in ("ENTITIES", "BLOCKS") and kind not in ("ENDSEC", "ENDBLK", "SEQEND"):
                layer = _text(values.get(_LAYER, "0"))
                self._blocks[block].append(_Item(layer, _content(tags, vertices)))
        raise ValueError

    def _place(self, items: list[_Item], matrix: Floats, parent: str, depth: int) -> None:
        self._placed += len(items) or 1
        self._check(self._placed, depth)
        for name, content in items:
            layer = self._layer(parent if name == "0" else name)
            if isinstance(content, _Insert):
                self._insert(content, matrix, layer, depth)
            elif callable(content):
                layer.shapes.append((content, matrix))
            else:
                layer.others += 1
                if isinstance(content, list):
                    self._placed += len(content[1:])
                    layer.hatches += [(shape, matrix) for shape in content]
                elif isinstance(content, _Unread):
                    layer.unread.add(content.kind)
                elif isinstance(content, _Figure):
                    x, y = (content.place @ matrix)[:2]
                    self.figures += [(x, y, content.value)] * (not layer.is_hidden)
                elif content and not layer.is_hidden:
                    self.scale_texts.append(content)

    def _insert(self, insert: _Insert, matrix: Floats, layer: CadLayer, depth: int) -> None:
        items = self._blocks[insert.block]
        if layer.is_hidden:  # and with it, all that the block has on other layers
            items = [item._replace(layer=layer.name) for item in items]
        self._check(insert.counts[0] * insert.counts[1])
        for place in product(*map(range, insert.counts)):
            own = insert.matrix.copy()
            own[3, :3] += (
                place @ insert.steps - self._bases.get(insert.block, (0, 0, 0)) @ own[:3, :3]
            )
            self._place(items, own @ matrix, layer.name, depth + 1)

    def pieces(self, layer: CadLayer, of_hatches: bool = False) -> list[Floats]:
        """Each is (points, 3)."""
        pieces, count = list[Floats](), 0
        with self._refusing():
            for shape, matrix in layer.hatches if of_hatches else layer.shapes:
                pieces.append(shape() @ matrix[:3, :3] + matrix[3, :3])
                count += len(pieces[-1]) - 1
                if count >= MAX_POINTS or self._points + count > MAX_ALL_POINTS:
                    raise TooManyPointsError
                if not np.abs(pieces[-1]).max() < 1e12:
                    raise InputError(
                        Message(
                            "{file}: a line of layer {layer} has no true coordinates. Erase it.",
                            file=self.name,
                            layer=quoted(layer.name),
                        )
                    )
        self._points += count
        return pieces


def _text(value: str) -> str:
    """Older files spell what their code page lacks as \\U+03C6."""
    value = re.sub(r"\\U\+([0-9A-Fa-f]{4})", lambda found: chr(int(found[1], 16)), value[:255])
    return "".join(letter if letter.isprintable() else " " for letter in value).strip()


def _groups(content: bytes) -> Iterator[_Tags]:
    """The tags of each entity; of one that is not read, only those that say where it is."""
    from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader, tag_compiler
    from ezdxf.lldxf.types import DXFTag

    if content.startswith(_BINARY):
        tags = binary_tags_loader(content, errors="replace")
    else:
        encoding = "cp1252"
        with suppress(InputError):  # another code page garbles names, and no figure
            encoding = encoding_of(content, "")
        tags = ascii_tags_loader(io.TextIOWrapper(io.BytesIO(content), encoding, "replace"))
    group: _Tags = []
    for tag in tags:
        if tag.code == 0:
            kind = tag.value.strip()
            group.append(DXFTag(0, kind))  # the compiler looks one tag past a point
            if len(group) > 1:
                yield list(tag_compiler(iter(group)))[:-1]
            group = group[-1:]
            if kind == "EOF":
                yield group
        elif group and (group[0].value in _READ or tag.code in (_LAYER, _PAPER, _INVISIBLE)):
            group.append(DXFTag(tag.code, tag.value.strip()) if tag.code in _WORDS else tag)
            if len(group) > _MAX_TAGS:
                raise TooManyPointsError


def _with_vertices(groups: Iterator[_Tags]) -> Iterator[tuple[_Tags, list[tuple[float, ...]]]]:
    polyline, vertices = None, list[tuple[float, ...]]()
    for tags in groups:
        if tags[0].value == "VERTEX":
            values = dict(tags)
            point = (*values[_POINT], 0)[:3]
            vertices.append((*point, values.get(_BULGE, 0), values.get(_FLAGS, 0)))
            if len(vertices) > MAX_POINTS:
                raise TooManyPointsError
            continue
        if polyline:
            yield polyline, vertices
        polyline, vertices = tags if tags[0].value == "POLYLINE" else None, []
        if not polyline:
            yield tags, []


def _content(tags: _Tags, vertices: list[tuple[float, ...]]) -> _Content:
    kind = tags[0].value
    if kind in _TEXTS:
        text = _text("".join(tag.value for tag in tags if tag.code in (3, 1)))
        if _FIGURE.fullmatch(text):
            values = dict(reversed(tags))
            is_aligned = kind == "TEXT" and values.get(72) and _POINT + 1 in values
            x, y, *_z = values.get(_POINT + bool(is_aligned), (0, 0))
            return _Figure(float(text.replace(",", ".")), (x, y, 0, 1))
        return text if _OF_SCALES.search(text) else None
    if kind == "LINE":  # the commonest, and ezdxf's entity would take most of the time
        values = dict(tags)
        return partial(np.array, [(*values[code], 0.0)[:3] for code in (_POINT, _POINT + 1)])
    if kind == "HATCH":
        from ezdxf.lldxf.const import DXFError

        with suppress(DXFError, *_FAULTS):
            return boundaries_of(_entity(tags))
    if kind not in (*KINDS, "INSERT"):
        return None if _REMARKS.search(kind) else _Unread(_text(kind))
    entity = _entity(tags)
    if kind != "INSERT":
        return shape_of(entity, vertices)
    dxf, matrix = entity.dxf, np.array(list(entity.matrix44().rows()))
    spacings = np.array([dxf.column_spacing / dxf.xscale, dxf.row_spacing / dxf.yscale])
    counts = (max(dxf.column_count, 1), max(dxf.row_count, 1))
    return _Insert(dxf.name.casefold(), matrix, counts, matrix[:2, :3] * spacings[:, None])


def _entity(tags: _Tags) -> Any:
    from ezdxf.entities import factory
    from ezdxf.lldxf.extendedtags import ExtendedTags
    from ezdxf.lldxf.types import DXFTag

    newer = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "ELLIPSE": "AcDbEllipse"}
    if tags[0].value in newer and all(tag.code != 100 for tag in tags):
        # Small exporters leave out the marks of the subclasses, which ezdxf needs.
        own = [tag for tag in tags[1:] if tag.code != _LAYER]
        tags = [tags[0], DXFTag(100, "AcDbEntity"), DXFTag(100, newer[tags[0].value]), *own]
    return factory.load(ExtendedTags(tags))
