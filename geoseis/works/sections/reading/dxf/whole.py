"""All that a drawing tells of a section, once its ground is known."""

from functools import cmp_to_key
from typing import Any

import numpy as np

from .....errors import InputError, quoted
from .....i18n import Message, listed
from .....ntc.base import Floats
from .....tabular.meaning import FileNote
from ..layers import MAX_LAYERS
from ..lines import assumed_base
from ..partial_tops import Tops
from .drawing import Drawing
from .found import Found, ends_on, nearness, parted
from .names import OWN, kinds_in, soil_name
from .roles import MEANINGS, Roles

_Table = dict[str, Any]
_MOST_NAMED = 40


def drawing_content(drawing: Drawing, ground: Floats, notes: list[FileNote]) -> _Table:
    """The `ground` after any cuts, `base`, any `water`, and the `layers`, with no figures."""
    roles = Roles(drawing, ground)
    taken = roles.taken
    soils = [found for role in ("top", "bottom", "outline", "fill") for found in taken[role]]
    if len(soils) >= MAX_LAYERS:
        raise InputError(
            Message(
                "{file} has {count} soils, and a section takes {limit}. Leave some layers out, "
                "with skip=LAYER after a colon.",
                file=drawing.cad.name,
                count=len(soils) + 1,
                limit=MAX_LAYERS,
            )
        )
    notes += _notes(drawing, roles)
    dug = ground
    for cut in taken["cut"]:
        before, _between, after = parted(dug, cut.points)
        dug = _tidy(np.vstack([before[:-1], cut.points, after[1:]]))
        dug[:, 0] = np.maximum.accumulate(dug[:, 0])
    base = assumed_base(dug, [found.points for found in soils])
    base = float(taken["base"][0].points[0, 1]) if taken["base"] else base
    lines, bodies = _bounds(taken, ground)
    for found in sorted(taken["outline"], key=_order_of_outlines):
        is_dug = taken["cut"] and "wall" not in kinds_in(found.layer.name)
        clip = {"clip": True} if is_dug and found.heights[1] <= nearness(ground) else {}
        bodies.append(
            {"name": soil_name(found.layer.name), "outline": found.points.tolist()} | clip
        )
    wet = {"water": taken["water"][0].points.tolist()} if taken["water"] else {}
    layers = _strata(lines, ground, base, notes) + bodies
    return {"ground": dug.round(6).tolist(), "base": base, **wet, "layers": layers}


def _tidy(line: Floats) -> Floats:
    line = line.round(6)
    return np.asarray(line[np.append(True, np.diff(line, axis=0).any(axis=1))])


def _bounds(
    taken: dict[str, list[Found]], ground: Floats
) -> tuple[list[tuple[Found, bool]], list[_Table]]:
    """The lines between strata, each with whether it is named as a bottom; and the bodies that a
    line closes against the ground or a top."""
    lines, bodies = [(found, False) for found in taken["top"]], list[_Table]()
    for role in ("bottom", "fill"):
        for found in taken[role]:
            others = (ground, *(top.points for top in taken["top"]))
            lid = next((o for o in others if ends_on(found.points, o, nearness(ground))), None)
            if lid is None:
                lines.append((found, True))
                continue
            between = parted(lid, found.points)[1]
            ring = _tidy(np.vstack([between[:1], found.points[1:-1], between[::-1]]))
            name = soil_name(found.layer.name, is_bottom=True)
            bodies.append({"name": name, "outline": ring.tolist(), "clip": role == "bottom"})
    order = cmp_to_key(_lower)
    return sorted(lines, key=lambda line: order(line[0])), bodies


def _strata(
    lines: list[tuple[Found, bool]], ground: Floats, base: float, notes: list[FileNote]
) -> list[_Table]:
    # A top that ends on a line above crops out, and one that ends on a line below thins out.
    whole = Tops([ground, *(found.points for found, _is_bottom in lines)]).completed(
        base, lambda end: None if end.meets is None else end.meets < end.top
    )
    if any(top is not found.points for (found, _), top in zip(lines, whole, strict=True)):
        text = Message("A top that ends on another line is drawn on along the lines that it meets.")
        notes.append(FileNote("drawing-read", text))
    strata: list[_Table] = [{}]
    for (found, is_bottom), top in zip(lines, whole, strict=True):
        name = soil_name(found.layer.name, is_bottom)
        if is_bottom:
            names = dict.fromkeys([strata[-1].get("name", name), name])
            strata[-1]["name"] = " / ".join(names)
        strata.append(({} if is_bottom else {"name": name}) | {"top": top.tolist()})
    return strata


def _lower(first: Found, second: Found) -> int:
    """Above 0 if the first is the lower, where both are drawn."""
    numbers = [int(n[1]) for f in (first, second) if (n := OWN.match(f.layer.name))]
    if len(numbers) == 2:
        return numbers[0] - numbers[1]
    left = max(first.points[0, 0], second.points[0, 0])
    x = np.linspace(left, min(first.points[-1, 0], second.points[-1, 0]), 200)
    return int(np.sign((np.interp(x, *second.points.T) - np.interp(x, *first.points.T)).sum()))


def _order_of_outlines(found: Found) -> tuple[int, float]:
    """The smaller is listed later, since it would be lost inside a larger one."""
    number = OWN.match(found.layer.name)
    return int(number[1]) if number else 0, -float(np.ptp(found.points, axis=0).prod())


def _names(names: list[str]) -> Any:
    names = list(dict.fromkeys(names))
    return listed([*map(quoted, names[:_MOST_NAMED]), *["…"] * (len(names) > _MOST_NAMED)])


def _notes(drawing: Drawing, roles: Roles) -> list[FileNote]:
    assert drawing.ground is not None
    notes, seen = [], {drawing.ground.layer.name, *roles.skipped}
    for role, meaning in MEANINGS.items():
        names = [found.layer.name for found in roles.taken[role]]
        seen.update(names)
        if names and role != "skip":
            text = Message(
                "Taken from the drawing as {role}: {layers}.", role=meaning, layers=_names(names)
            )
            notes.append(FileNote("drawing-read", text))
            notes += [note for f in roles.taken[role] for note in drawing.gap_notes(f.drawn)]
    hint = Message("Add any water, soil or load that they stand for.")
    if skipped := roles.skipped + [found.layer.name for found in roles.taken["skip"]]:
        text = Message("Lines of these layers are skipped: {layers}.", layers=_names(skipped))
        notes.append(FileNote("drawing-left-out", text, hint))
    layers = drawing.cad.layers.values()
    if left := [layer.name for layer in layers if layer.shapes and layer.name not in seen]:
        text = Message(
            "These layers are hidden, lie outside the section, or hold its frame, grid and marks, "
            "and are left out: {layers}.",
            layers=_names(left),
        )
        notes.append(FileNote("drawing-left-out", text))
    return notes
