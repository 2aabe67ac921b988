"""One wall and its ground as lines, with the origin at the toe."""

import math
from typing import NamedTuple, TypeAlias

from .job import Job

Point: TypeAlias = tuple[float, float]


class Shape(NamedTuple):
    outline: list[Point]
    front: list[Point]  # the ground, from afar to the wall
    face: list[Point]  # what shows of the wall, from there to the top of its back
    behind: list[Point]  # the fill, from the wall away
    water: list[Point]


def shape_of(job: Job, ahead: float, behind: float) -> Shape:
    """The ground reaches `ahead` of the toe, and `behind` the heel."""
    retained, wall = job.retained, job.retained.wall
    face, foot, top, crest = ((x.item(), y.item()) for x, y in wall.stem)
    width, slab, depth = wall.width.item(), wall.slab.item(), wall.embedment.item()
    outline = [(0.0, 0.0), (width, 0.0), (width, slab), foot, top, crest, face, (0.0, slab)]
    share = max(depth - slab, 0) / (crest[1] - slab)
    meeting = (face[0] + share * (crest[0] - face[0]) if depth >= slab else 0.0, depth)
    fall = math.tan(next(iter(job.grounds.values())).fall.item())
    front = [(-ahead, depth - ahead * fall), (0.0, depth), meeting]
    showing = [meeting, *[(0.0, slab), face] * (depth < slab), crest, top]
    end = max(width, top[0]) + behind
    fill = [top, (end, top[1] + (end - top[0]) * math.tan(retained.fill.slope.item()))]
    level = min(job.water.item(), top[1])
    wetted = (
        foot[0] + (top[0] - foot[0]) * (level - slab) / (top[1] - slab) if level > slab else width
    )
    lines = (outline, front, showing, fill, _water(job.water.item(), front, fill, wetted))
    return Shape(*(list(dict.fromkeys(line)) for line in lines))


def _water(level: float, front: list[Point], fill: list[Point], wetted: float) -> list[Point]:
    """Level, but never above the ground; it drops within the wall, from `wetted` on its back."""
    if not math.isfinite(level):
        return []

    def under(start: Point, end: Point) -> list[Point]:
        points = [(x, min(y, level)) for x, y in (start, end)]
        if (start[1] - level) * (end[1] - level) < 0:
            share = (level - start[1]) / (end[1] - start[1])
            points.insert(1, (start[0] + share * (end[0] - start[0]), level))
        return points

    (x0, y0), (x1, y1) = fill
    at_back = (wetted, y0 + max(wetted - x0, 0) * (y1 - y0) / (x1 - x0))
    return [*under(*front[:2]), *under(*front[1:]), *under(at_back, fill[1])]
