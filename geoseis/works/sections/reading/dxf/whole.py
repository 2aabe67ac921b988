"""All that a drawing tells of a section, once its ground is known."""

import re
from functools import cmp_to_key
from typing import Any, NamedTuple

import numpy as np

from .....errors import quoted
from .....i18n import Message, listed
from .....ntc.base import Floats
from .....tabular.meaning import FileNote
from .....tabular.names import words
from ..layers import MAX_LAYERS
from ..lines import MAX_POINTS, assumed_base
from ..partial_tops import Tops
from ..water import ROUNDING
from .chains import is_closed
from .drawing import Drawing, is_water
from .entities import CadLayer

_NO_SOIL = re.compile(
    r"^(?:surface|crack|loads|texts|axes)\b|\b(?:grid|frame|text|dim|defpoints|hatch|griglia|"
    r"reticolo|cornice|cartiglio|squadratura|test[io]|quot[ae]\w*|retin[io]|candele|legenda|"
    r"caric[ho]i?|sondaggi\w*|scivolamento|scorrimento|progetto|fondamentale|riferimento)\b"
)
_OWN_NAME = re.compile(r"(?:TOP|OUTLINE)_(\d+)_?")  # as --plot writes it
_MOST_ON_A_LAYER = 6  # more are a grid, or a pattern
_LEAST_TOP, _LEAST_OUTLINE = 0.05, 0.002  # of the ground's length


class _Found(NamedTuple):
    layer: CadLayer
    points: Floats

    @property
    def name(self) -> str:
        return _OWN_NAME.sub("", self.layer.name, count=1) or self.layer.name


def drawing_content(drawing: Drawing, ground: Floats, notes: list[FileNote]) -> dict[str, Any]:
    """`base`, any `water`, and the `layers` but the first, with no figures."""
    assert drawing.ground is not None
    layers = [layer for layer in drawing.layers() if layer is not drawing.ground.layer]
    found = [_Found(layer, line) for layer in layers for line in _lines(drawing, layer, ground)]
    waters = [f for f in found if is_water(f.layer) and not _OWN_NAME.match(f.layer.name)]
    bases = [f for f in found if f.layer.name == "BASE" and not np.ptp(f.points[:, 1])]
    apart = {f.layer.name for f in waters + bases}
    soils = [f for f in found if f.layer.name not in apart and _is_in_soil(f, ground)]
    soils = soils if len(soils) < MAX_LAYERS else []
    water = waters if len(waters) == 1 and not is_closed(waters[0].points) else []
    tops = sorted((f for f in soils if not is_closed(f.points)), key=cmp_to_key(_lower))
    rings = sorted((f for f in soils if is_closed(f.points)), key=_order_of_outlines)
    base = assumed_base(ground, [f.points for f in soils])
    if bases and bases[0].points[0, 1] <= ground[:, 1].min():
        base = float(bases[0].points[0, 1])
    # A top that ends on a line above crops out, and one that ends on a line below thins out.
    whole = Tops([ground, *(f.points for f in tops)]).completed(
        base, lambda end: None if end.meets is None else end.meets < end.top
    )
    notes += _notes(drawing, layers, water, tops, rings, bases[:1])
    if any(line is not f.points for f, line in zip(tops, whole, strict=True)):
        text = Message("A top that ends on another line is drawn on along the lines that it meets.")
        notes.append(FileNote("drawing-read", text))
    placed = [{"name": f.name, "top": line.tolist()} for f, line in zip(tops, whole, strict=True)]
    placed += [{"name": f.name, "outline": f.points.tolist()} for f in rings]
    wet = {"water": water[0].points.tolist()} if water else {}
    return {"base": base, **wet, "layers": placed}


def _lines(drawing: Drawing, layer: CadLayer, ground: Floats) -> list[Floats]:
    """Those over the ground's distances that could be a section's; open ones left to right."""
    if _NO_SOIL.search(" ".join(words(layer.name))) and not _OWN_NAME.match(layer.name):
        return []
    lines, length = [], np.ptp(ground[:, 0])
    for drawn in drawing.of_this_section(drawing.chains(layer)):
        line = drawing.placed(drawn)
        line = line[::-1] if line[-1, 0] < line[0, 0] else line
        share = np.ptp(line[:, 0].clip(*ground[[0, -1], 0])) / length
        if is_closed(line):
            is_frame = share > 0.999 and line[:, 1].max() > ground[:, 1].max() + ROUNDING
            is_fit = share > _LEAST_OUTLINE and not is_frame
        else:
            is_fit = share > _LEAST_TOP and (np.diff(line[:, 0]) >= 0).all()
        if is_fit and len(line) <= MAX_POINTS and drawing.scale.is_in_plane(drawn):
            lines.append(line)
    are_rules = len(lines) > 2 and not any(np.ptp(line[:, 1]) for line in lines)
    return [] if are_rules or len(lines) > _MOST_ON_A_LAYER else lines


def _is_in_soil(found: _Found, ground: Floats) -> bool:
    x, y = found.points.T
    depth = max(
        (np.interp(x, *ground.T) - y).max(),
        -np.inf
        if is_closed(found.points)
        else (ground[:, 1] - np.interp(ground[:, 0], x, y)).max(),
    )
    return bool(depth > -ROUNDING)


def _lower(first: _Found, second: _Found) -> int:
    """Above 0 if the first is the lower, where both are drawn."""
    numbers = [int(n[1]) for f in (first, second) if (n := _OWN_NAME.match(f.layer.name))]
    if len(numbers) == 2:
        return numbers[0] - numbers[1]
    left = max(first.points[0, 0], second.points[0, 0])
    x = np.linspace(left, min(first.points[-1, 0], second.points[-1, 0]), 200)
    return int(np.sign((np.interp(x, *second.points.T) - np.interp(x, *first.points.T)).sum()))


def _order_of_outlines(found: _Found) -> tuple[int, float]:
    """The smaller is listed later, since it would be lost inside a larger one."""
    number = _OWN_NAME.match(found.layer.name)
    return int(number[1]) if number else 0, -float(np.ptp(found.points, axis=0).prod())


def _notes(drawing: Drawing, layers: list[CadLayer], *taken: list[_Found]) -> list[FileNote]:
    roles = (
        Message("the water table"),
        Message("the tops of layers, from the top down"),
        Message("outlines"),
        Message("the base"),
    )
    notes = []
    for role, found in zip(roles, taken, strict=True):
        names = listed(quoted(f.layer.name) for f in found)
        text = Message("Taken from the drawing as {role}: {layers}.", role=role, layers=names)
        notes += [FileNote("drawing-read", text)] * bool(found)
    used = [f.layer.name for found in taken for f in found]
    left = [
        quoted(layer.name)
        for layer in layers
        if layer.name not in used or used.count(layer.name) < len(drawing.chains(layer))
    ]
    left += [quoted(c.name) for c in drawing.cad.layers.values() if c.is_hidden and c.shapes]
    if left:
        names = listed(left[:40]) + ", …" * (len(left) > 40)
        text = Message("Lines of these layers are left out: {layers}.", layers=names)
        hint = Message("Add any water, soil or load that they stand for.")
        notes.append(FileNote("drawing-left-out", text, hint))
    return notes
