"""A model of SSAP as the keys of a section's file."""

import re
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from ....errors import InputError, located
from ....i18n import Message, joined, listed
from ....ntc.base import Floats
from ....tabular.meaning import FileNote
from .layers import MAX_LAYERS
from .lines import assumed_base, left_to_right, listed_points
from .partial_tops import End, Tops, distance_to
from .rings import MAX_CORNERS, closes
from .ssap_files import Row, blocks_of, not_modelled, parts_of
from .water import ROUNDING

_Table = dict[str, Any]
_VERTICAL = 90  # a load's angle
_SLIP = 0.1  # m: a line that misses by no more was meant to close, or to reach the section's end


def is_model(path: str) -> bool:
    return path.lower().endswith(".mod")


def model_content(path: str) -> tuple[_Table, list[FileNote]]:
    notes: list[FileNote] = []
    count, parts = parts_of(path, notes)
    blocks = blocks_of(parts["dat"])
    if not 0 < count == len(blocks) == len(parts["geo"]) <= MAX_LAYERS:
        raise InputError(
            Message(
                "{file} counts {count} layers, its .dat has {surfaces} surfaces and its .geo "
                "{rows} rows. Make them the same, from 1 to {limit}.",
                file=path,
                count=count,
                surfaces=len(blocks),
                rows=len(parts["geo"]),
                limit=MAX_LAYERS,
            )
        )
    layers = [_soil(row) for row in parts["geo"]]
    water = {"water": list(map(_water_point, parts["fld"]))} if "fld" in parts else {}
    loads = {"loads": list(map(_load, parts["svr"]))} if "svr" in parts else {}
    with located(path):
        lines = [listed_points(block, f"## {at}") for at, block in enumerate(blocks, 1)]
        ground = lines[0] = left_to_right(lines[0], "## 1")
        lines[1:] = [_mended(line, ground, at, notes) for at, line in enumerate(lines[1:], 2)]
        base = assumed_base(ground, lines)
        notes += _assumptions(base, layers, bool(loads.get("loads")))
        _refuse_overlaps(lines)
        _place(layers, lines, base, notes)
    return {"ground": ground.tolist(), "base": base, **water, "layers": layers, **loads}, notes


def _soil(row: Row) -> _Table:
    phi, cohesion, su, gamma, gamma_sat, *rock = row.figures(5, 6, 7, 8, 9)
    if any(rock):
        cause = not_modelled(row.place, Message("Hoek-Brown rock")).message
        advice = Message("For the rock, give an equivalent c′ and φ′, and 0 in the other columns.")
        raise InputError(joined([cause, advice]))
    drained = {"phi": phi, "cohesion": cohesion} if phi or cohesion or not su else {}
    return {"gamma": gamma, "gamma_sat": gamma_sat, **drained, **({"su": su} if su else {})}


def _water_point(row: Row) -> list[float]:
    if re.search("acqui|aqui|esclu|exclu|^#", row.text, re.IGNORECASE):
        raise not_modelled(row.place, Message("aquifers, or layers kept out of the water"))
    return row.figures(2)


def _load(row: Row) -> _Table:
    start, end, first, *rest = row.figures(5, 3)
    last, angle = rest or (first, _VERTICAL)
    if angle != _VERTICAL:
        what = Message("inclined loads (at {angle}°, where 90° is vertical)", angle=angle)
        raise not_modelled(row.place, what)
    return {"from": start, "to": end, "q": first if first == last else [first, last], "kind": "G1"}


def _assumptions(base: float, layers: list[_Table], has_loads: bool) -> list[FileNote]:
    texts = [
        Message(
            "The SSAP model has no base, which is put at {base} m. Its figures are taken as "
            "characteristic values. SSAP's settings (earthquake, partial factors, tension cracks, "
            "limits of the search) are not read.",
            base=base,
        )
    ]
    if has_loads:
        texts.append(Message("The model's loads have no kind, and are taken as permanent (G1)."))
    if both := [at for at, soil in enumerate(layers, 1) if "su" in soil and "phi" in soil]:
        texts.append(
            Message(
                "The model gives both a drained and an undrained strength to layer {layers}. Both "
                "are kept.",
                layers=listed(both),
            )
        )
    hint = Message("To change any of this, save the model as a section, with section --template.")
    return [FileNote("ssap-assumed", text, None if at else hint) for at, text in enumerate(texts)]


def _mended(line: Floats, ground: Floats, number: int, notes: list[FileNote]) -> Floats:
    mended = line.copy()
    if len(line) > 3 and np.hypot(*(line[-1] - line[0])) <= _SLIP:
        mended[-1] = line[0]
    else:
        ends = np.array([0, -1] if line[0, 0] < line[-1, 0] else [-1, 0])
        short = (line[ends, 0] - ground[[0, -1], 0]) * [1, -1]
        mended[ends, 0] = np.where(
            (short > 0) & (short <= _SLIP), ground[[0, -1], 0], line[ends, 0]
        )
    if (moved := np.hypot(*(mended - line).T).max()) <= ROUNDING:
        return line
    text = Message(
        "An end of surface {number} is moved by {moved} m, to close it or to reach the end of the "
        "section.",
        number=number,
        moved=round(moved, 2),
    )
    notes.append(FileNote("ssap-assumed", text))
    return mended


def _refuse_overlaps(lines: list[Floats]) -> None:
    """A lens comes after one that encloses it. Otherwise the later would replace it unseen."""
    rings = [(n, r) for n, r in enumerate(lines, 1) if closes(r) and len(r) <= MAX_CORNERS + 1]
    for (first, points), (second, ring) in combinations(rings, 2):
        spokes = ring @ [1, 1j] - (points @ [1, 1j])[:, None]
        is_inside = np.abs(np.angle(spokes[:, 1:] * spokes[:, :-1].conj()).sum(axis=1)) > np.pi
        if any(distance_to(point, ring) > ROUNDING for point in points[is_inside]):
            raise InputError(
                Message(
                    "Lens {first} lies within lens {second}, wholly or in part. Draw them apart, "
                    "or give the inner one the higher number.",
                    first=first,
                    second=second,
                )
            )


def _place(layers: list[_Table], lines: list[Floats], base: float, notes: list[FileNote]) -> None:
    """Gives each layer but the first its top or its outline."""
    strata = [at for at, line in enumerate(lines) if not closes(line)]
    tops = Tops([left_to_right(lines[at], f"## {at + 1}") for at in strata])
    if fault := tops.out_of_order():
        raise InputError(
            Message(
                "At {x} m, surface {lower} is above surface {upper}, and it is unclear which "
                "layer lies there. Number the surfaces from the top down, so that none cross.",
                x=round(fault.x, 2),
                lower=strata[fault.lower] + 1,
                upper=strata[fault.upper] + 1,
            )
        )
    whole = tops.completed(base, partial(_goes_on, {at + 1: layers[at] for at in strata}, notes))
    placed = dict(zip(strata[1:], whole, strict=True))
    for at, line in enumerate(lines[1:], 1):
        place = {"top": placed[at].tolist()} if at in placed else {"outline": line.tolist()}
        layers[at] = place | layers[at]


def _goes_on(strata: dict[int, _Table], notes: list[FileNote], end: End) -> bool:
    """A top that ends on a line above it may crop out there, or its layer may stop. SSAP's own
    rule is not known, so the weaker soil is taken."""
    numbers, soils = list(strata), list(strata.values())
    told = {"layer": numbers[end.top], "x": round(end.point[0], 2), "y": round(end.point[1], 2)}
    if end.meets is not None and end.meets > end.top:
        text = Message(
            "The top of layer {layer} ends at ({x}; {y}), on a lower one. The layer is taken to "
            "thin out there.",
            **told,
        )
        notes.append(FileNote("ssap-assumed", text))
        return False
    own, others = soils[end.top], [soils[at] for at in end.around]
    is_weakest = all(_is_no_stronger(own, other) for other in others)
    if end.meets is None or not (is_weakest or all(_is_no_stronger(s, own) for s in others)):
        raise InputError(
            Message(
                "The top of layer {layer} ends at ({x}; {y}), and it is unclear which soil lies "
                "beyond. In the .dat, draw it to the end of the section: along the line above it "
                "where the layer goes on, and along the one below where it is absent.",
                **told,
            )
        )
    text = Message(
        "The top of layer {layer} ends at ({x}; {y}). Beyond, the soil could be that of layer "
        "{layer} or of layer {others}: it is taken as the weaker, {taken}. Where their unit "
        "weights differ, the other could still give a lower FS.",
        others=listed(numbers[at] for at in end.around),
        taken=listed(numbers[at] for at in ([end.top] if is_weakest else end.around)),
        **told,
    )
    hint = Message("Check the drawing. To settle it, draw that top to the end of the section.")
    notes.append(FileNote("ssap-assumed", text, hint))
    return is_weakest


def _is_no_stronger(soil: _Table, other: _Table) -> bool:
    """Also for its weight: a light soil stands where a heavy one of the same cohesion slides."""
    keys = [key for key in ("phi", "cohesion", "su") if key in soil or key in other]
    return all(key in soil and key in other and soil[key] <= other[key] for key in keys) and all(
        soil[key] * other[weight] <= other[key] * soil[weight]
        for key in keys
        for weight in ("gamma", "gamma_sat")
        if key != "phi"
    )
