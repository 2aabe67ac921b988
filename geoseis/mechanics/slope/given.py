"""The masses that a circle or a broken line cuts out of a section.

An x, a y, a depth or a gap is (points,). A circle is as `Surface` has it.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations

import numpy as np

from ...ntc.base import Floats
from . import methods
from .cutting import NARROWEST, Shapes, even_steps
from .model import ON_BOUNDARY, Model
from .slices import Case, slices_of
from .surface import Surface, evaluate

ON_GROUND = 0.02  # m: an end of a given surface may be this far inside the ground
_SHIFTS = np.array([0, -0.003, 0.003, -0.02, 0.02, -0.05, 0.05])  # m
_ABOUT = 1.05


def _root(depth: Callable[[Floats], Floats], outside: float, inside: float) -> float:
    for _ in range(4):
        x = np.linspace(outside, inside, 200)
        at = max(int(np.argmax(depth(x) > 0)), 1)
        outside, inside = x[at - 1], x[at]
    return float(inside)


def spans(whole: Surface) -> Iterator[Surface]:
    """The stretches of a given line or circle that hold a mass: from the ground to the ground or
    the crack. One that touches the ground on its way, as at a toe, may also start there."""
    model, x = whole.model, whole.fine_x()

    def depth(at: Floats, below: float = 0.0) -> Floats:
        return model.ground_at(at) - whole.elevation(at) - below

    gap = depth(x)
    is_under = np.concatenate([[False], gap > ON_BOUNDARY, [False]])
    starts, ends = np.flatnonzero(np.diff(is_under)).reshape(-1, 2).T
    runs = range(min(len(starts), 12))
    for first, last in (*zip(runs, runs, strict=True), *combinations(runs, 2)):
        start, end = starts[first], ends[last] - 1
        if gap[start : end + 1].min() < -ON_BOUNDARY or (start == 0 and gap[0] > ON_GROUND):
            continue
        toe = _end(depth, x, gap, start, -1)
        crack = model.section.crack_depth
        if crack and (deep := np.flatnonzero(gap[start : end + 1] > crack - 1e-6)).size:
            at = start + deep[-1]
            if at == len(x) - 1 and gap[at] > crack + ON_GROUND:
                continue
            head = _end(partial(depth, below=crack), x, gap - crack, at, 1)
        elif end == len(x) - 1 and gap[end] > ON_GROUND:
            continue
        else:
            head = _end(depth, x, gap, end, 1)
        inner = whole.shape.line(0).x
        inner = inner[(inner > toe + NARROWEST) & (inner < head - NARROWEST)]
        kept = np.concatenate([[toe], inner, [head]])
        if head - toe > ON_BOUNDARY:
            yield whole._replace(points=np.column_stack([kept, whole.elevation(kept)]))


def _end(depth: Callable[[Floats], Floats], x: Floats, gap: Floats, at: int, step: int) -> float:
    """Going outwards from a point underground, where the depth reaches 0 or comes nearest to it."""
    while 0 <= at + step < len(x) and gap[at] > 0:
        if gap[at + step] <= 0:
            return _root(depth, x[at + step], x[at])
        if gap[at] <= ON_BOUNDARY and gap[at + step] > gap[at]:
            break
        at += step
    return float(x[at])


def _onto_boundaries(model: Model, x: Floats, y: Floats) -> Floats:
    """Corners that rounding has put just under a buried boundary go back onto it."""
    for top in model.tops[1:]:
        level = np.interp(x, model.x, top)
        is_buried = level < model.ground_at(x) - ON_BOUNDARY
        y = np.where(is_buried & (level > y) & (level - y <= ON_BOUNDARY), level, y)
    return y


def _out_of_faces(model: Model, points: Floats) -> Floats:
    """An end just inside a steep face is far below the ground above it: carry it outside."""
    for end, inner in ((0, 1), (-1, -2)):
        way = points[end] - points[inner]
        beyond = points[end] + ON_GROUND * way / np.hypot(*way)
        depth, depth_beyond = (model.ground_at(x) - y for x, y in (points[end], beyond))
        if depth > ON_GROUND and depth_beyond <= ON_GROUND:
            points[end] = beyond
    return points


def whole_circle(model: Model, circle: Floats) -> Surface:
    across, _up, radius = circle
    ends = np.clip([across - radius, across + radius], 0, model.width)
    return Surface(model, points=np.column_stack([ends, ends]), circle=circle)


def whole_line(model: Model, given: Floats) -> Surface:
    """From points in the section's own coordinates."""
    points = model.local(given)
    points[:, 0] += NARROWEST * 10 * np.cumsum(np.append(False, np.diff(points[:, 0]) == 0))
    points = _out_of_faces(model, points)
    x = np.unique(np.clip(points[:, 0], 0, model.width))
    y = _onto_boundaries(model, x, np.interp(x, *points.T))
    return Surface(model, points=np.column_stack([x, y]))


def in_weaker_soil(surface: Surface) -> Surface | None:
    """A broken line, moved by a few cm wherever that puts it in a weaker soil; None if nowhere."""
    model, own = surface.model, surface.shape.line(0)
    if surface.circle is not None:
        return None
    x = np.union1d(own.x, even_steps(surface.shape, 100, own.x[None])[0, 1:-1])
    y = np.minimum(own.at(x) + _SHIFTS[:, None], model.ground_at(x)).clip(min=0)
    slices = slices_of(model, Shapes(x=np.broadcast_to(x, y.shape), y=y), Case())
    stress = slices.weight[0] / slices.length[0] * slices.cos[0]
    strength = slices.cohesion + (stress - slices.pore_pressure[0]).clip(min=0) * slices.friction
    # The least shift that is about as weak as any.
    rows = (strength <= _ABOUT * strength.min(axis=0)).argmax(axis=0)
    if not rows.any():
        return None
    rows = np.concatenate([[0], np.maximum(rows[1:], rows[:-1]), [0]])
    return surface._replace(points=np.column_stack([x, y[rows, np.arange(len(x))]]))


def given_surfaces(model: Model) -> list[Surface]:
    """Those of the section's own circle or points that slide to this model's left."""
    section = model.section
    if section.circle is not None:
        *centre, radius = section.circle
        whole = whole_circle(model, np.append(model.local(np.array([centre])), radius))
    else:
        assert section.points is not None
        whole = whole_line(model, section.points)
    if np.ptp(whole.shape.x) <= ON_BOUNDARY:
        return []
    found = []
    for surface in spans(whole):
        slices = evaluate(surface, Case(), methods.JANBU).slices
        if methods.static_drive(slices).item() > -1e-6 * slices.down.sum():
            found.append(surface)
    return found
