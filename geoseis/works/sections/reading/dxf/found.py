"""The lines of a drawing that lie in a section, apart from the sheet's frame, grid and marks."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .....ntc.base import Floats
from ..lines import MAX_POINTS
from ..partial_tops import distance_to
from .chains import chains_of, is_closed, is_level
from .drawing import Drawing, Drawn
from .entities import CadLayer
from .names import MATTER, is_ground, kinds_in

_NEAR = 0.005  # of the ground's length: a line this near to another was meant to touch it
_LEAST_LINE, _LEAST_OUTLINE, _LEAST_ALOFT = 0.05, 0.002, 0.25  # likewise
_MOST_PROBES = 100


class Found(NamedTuple):
    drawn: Drawn
    points: Floats  # in the section; an open line from left to right
    share: float  # of the ground's distances
    heights: Floats  # the least and the most, above the ground
    number: int = 0  # on its layer
    is_hatch: bool = False

    @property
    def layer(self) -> CadLayer:
        return self.drawn.layer


def nearness(ground: Floats) -> float:
    return float(_NEAR * np.ptp(ground[:, 0]))


def label_of(layer: CadLayer, part: object = None) -> str:
    """As a key names it. CAD allows none of these signs in a name, but other programs do."""
    return re.sub("[:,=/]", "_", layer.name) + (f"/{part}" if part else "")


def lines_of(drawing: Drawing, layer: CadLayer, ground: Floats) -> list[Found]:
    assert drawing.ground is not None
    lines, own = drawing.lines(layer), drawing.ground
    # Where all is on one layer, a deep top cannot be told from another section's ground.
    is_mixed = layer is own.layer and not is_ground(layer.name)
    lines = [line for line in lines if is_mixed or drawing.is_ours(line.points)]
    if layer is own.layer:
        corners = set(map(tuple, own.points.tolist()))
        lines = [line for line in lines if not corners <= set(map(tuple, line.points.tolist()))]
    found = list(_within(drawing, lines, ground))
    kinds = kinds_in(layer.name)
    if not kinds & MATTER and _are_rules([f for f in found if is_level(f.points)], ground):
        found = [f for f in found if not is_level(f.points)]
    near, is_water = nearness(ground), "water" in kinds
    found = [
        f
        for f in found
        if f.heights[0] <= near
        or (
            (f.share > _LEAST_ALOFT and not is_closed(f.points))
            and (is_water or not is_level(f.points))
        )
    ]
    found = [f for f in found if not (is_water and is_closed(f.points) and f.share < _LEAST_LINE)]
    return [f._replace(number=at) for at, f in enumerate(found, 1)]


def hatches_of(
    drawing: Drawing, layer: CadLayer, ground: Floats, known: list[Floats]
) -> Iterator[Found]:
    """Those with a side in the soil that none of the `known` lines follows."""
    rings = chains_of(drawing.cad.pieces(layer, of_hatches=True), 1e-6)
    ours = [Drawn(layer, ring) for ring in rings if drawing.is_ours(ring)]
    near, (left, right) = nearness(ground), ground[[0, -1], 0]
    least = _LEAST_LINE if "water" in kinds_in(layer.name) else 0
    for found in _within(drawing, ours, ground):
        if found.heights[0] > near or found.share < least:
            continue
        ring = found.points
        probes = np.vstack([ring, (ring[1:] + ring[:-1]) / 2])
        is_inside = (probes[:, 0] > left + near) & (probes[:, 0] < right - near)
        if (floor := ring[:, 1].min() + near) < min(line[:, 1].min() for line in known) + 2 * near:
            is_inside &= (probes[:, 1] > floor) | (found.share < 0.99)  # the picture's lower edge
        probes = probes[is_inside][:: len(probes) // _MOST_PROBES + 1]
        if any(all(distance_to(point, line) > near / 2 for line in known) for point in probes):
            yield found._replace(is_hatch=True)


def _within(drawing: Drawing, lines: list[Drawn], ground: Floats) -> Iterator[Found]:
    (left, right), length = ground[[0, -1], 0], np.ptp(ground[:, 0])
    for drawn in lines:
        line = drawing.placed(drawn.points)
        line = line[::-1] if line[-1, 0] < line[0, 0] else line
        share = float(np.ptp(line[:, 0].clip(left, right)) / length)
        is_ring = is_closed(line) or (np.diff(line[:, 0]) < 0).any()
        if share <= (_LEAST_OUTLINE if is_closed(line) else _LEAST_LINE):
            continue
        is_frame = (
            is_ring and share > 0.999 and line[:, 1].max() > ground[:, 1].max() + nearness(ground)
        )
        if is_frame or not drawing.scale.is_in_plane(drawn.points):
            continue
        heights = line[:, 1] - np.interp(line[:, 0], *ground.T)
        if not is_ring:
            under = ground[(ground[:, 0] > line[0, 0]) & (ground[:, 0] < line[-1, 0])]
            heights = np.append(heights, np.interp(under[:, 0], *line.T) - under[:, 1])
        yield Found(drawn, line, share, np.array([heights.min(), heights.max()]))


def _are_rules(levels: list[Found], ground: Floats) -> bool:
    """Evenly spaced, and running into the air or past the section as no strata do."""
    steps = np.diff(sorted(f.points[0, 1] for f in levels))
    near = nearness(ground)
    is_beyond = (f.heights[1] > near or f.points[0, 0] < ground[0, 0] - near for f in levels)
    return len(levels) > 2 and bool(np.ptp(steps) <= 0.01 * steps.max()) and any(is_beyond)


def is_line(found: Found) -> bool:
    """Whether it can be cut into slices."""
    return bool((np.diff(found.points[:, 0]) >= 0).all()) and len(found.points) <= MAX_POINTS


def ends_on(line: Floats, other: Floats, near: float) -> bool:
    return all(distance_to(end, other) <= near for end in line[[0, -1]])


def parted(other: Floats, line: Floats) -> tuple[Floats, Floats, Floats]:
    """`other` before, between and after the places that are nearest to the ends of `line`."""
    places = []
    for end in line[[0, -1]]:
        start, span = other[:-1] - end, np.diff(other, axis=0)
        share = (-(start * span).sum(axis=1) / np.maximum((span**2).sum(axis=1), 1e-300)).clip(0, 1)
        offs = start + share[:, None] * span
        at = int(np.hypot(*offs.T).argmin())
        places.append((at + 1, end + offs[at]))
    (first, start), (last, end) = places
    between = np.vstack([start, other[first:last], end])
    return np.vstack([other[:first], start]), between, np.vstack([end, other[last:]])
