"""The points of a DXF entity. Curves are cut into chords only when their layer is asked for."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from .....ntc.base import Floats

KINDS = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
MAX_POINTS, MAX_SPLINE_POINTS = 100_001, 500
_STEP = np.radians(1)  # a chord is then within 0.004% of the radius from its arc
_CHORDS_IN_A_SPAN, _MAX_DEGREE = 16, 11
_MESH, _IN_SPACE, _CONTROL_POINT = 16 | 64, 8, 16  # flags

Shape = Callable[[], Floats]  # gives (points, 3); a closed one ends on its first point


class TooManyPointsError(Exception):
    pass


def shape_of(entity: Any, vertices: list[tuple[float, ...]]) -> Shape | None:
    """Of any kind but LINE. `vertices` are those of a POLYLINE: x, y, z, bulge and flags."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "SPLINE":
        return partial(_spline, entity)
    if kind == "ELLIPSE":
        return partial(_ellipse, entity.construction_tool())
    ocs = entity.ocs()
    axes = np.array([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz]) if ocs.transform else None
    if kind in ("ARC", "CIRCLE"):
        start, end = (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360)
        return partial(_arc, dxf.center.xyz, dxf.radius, start, (end - start) % 360 or 360, axes)
    if kind == "LWPOLYLINE":
        x, y, _start_width, _end_width, bulges = np.reshape(entity.lwpoints.values, (-1, 5)).T
        z = np.full(len(x), dxf.elevation)
    elif dxf.flags & _MESH:
        return None
    else:
        kept = [vertex[:4] for vertex in vertices if not int(vertex[4]) & _CONTROL_POINT]
        x, y, z, bulges = np.reshape(kept, (-1, 4)).T
        if dxf.flags & _IN_SPACE:
            axes, bulges = None, 0 * x
        else:
            z = np.full(len(x), dxf.elevation.z)
    corners = np.column_stack([x, y, z, bulges])
    if len(corners) < 2:
        return None
    return partial(_polyline, np.vstack([corners, corners[: dxf.flags & 1]]), axes)


def boundaries_of(hatch: Any) -> list[Shape]:
    from ezdxf.path import from_hatch

    return [partial(_boundary, path) for path in from_hatch(hatch) if len(path)]


def _boundary(path: Any) -> Floats:
    if len(path) * (_CHORDS_IN_A_SPAN if path.has_curves else 1) > MAX_POINTS:
        raise TooManyPointsError
    points = [point.xyz for point in path.flattening(np.inf, _CHORDS_IN_A_SPAN)]
    return np.array([*points, points[0]])


def _angles(start: float, turn: float) -> Floats:
    return np.linspace(start, start + turn, int(np.ceil(abs(turn) / _STEP)) + 1)


def _arc(
    centre: tuple[float, ...], radius: float, start: float, turn: float, axes: Floats | None
) -> Floats:
    angles = _angles(*np.radians([start, turn]))
    points = radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]) + centre
    return np.asarray(points if axes is None else points @ axes)


def _polyline(corners: Floats, axes: Floats | None) -> Floats:
    """A bulge is the tangent of a quarter of the turn to the next corner."""
    points, turns = corners[:, :3], 4 * np.arctan(corners[:-1, 3])
    if len(points) + np.abs(turns).sum() / _STEP > MAX_POINTS:
        raise TooManyPointsError
    parts, done = [], 0
    for at in np.flatnonzero(np.abs(turns) > _STEP):
        start, end = points[at : at + 2, :2] @ [1, 1j]
        swept = np.exp(1j * _angles(0, turns[at])) - 1
        arc = start + (end - start) * swept[1:-1] / swept[-1]
        parts += [points[done : at + 1], np.c_[arc.real, arc.imag, [points[at, 2]] * len(arc)]]
        done = int(at) + 1
    points = np.vstack([*parts, points[done:]])
    return points if axes is None else points @ axes


def _ellipse(ellipse: Any) -> Floats:
    angles = _angles(ellipse.start_param, ellipse.param_span)
    return np.array([point.xyz for point in ellipse.vertices(angles)])


def _spline(entity: Any) -> Floats:
    count = entity.control_point_count() or entity.fit_point_count()
    if count > MAX_SPLINE_POINTS or entity.dxf.degree > _MAX_DEGREE:
        raise TooManyPointsError
    curve = entity.construction_tool()
    knots = np.unique(curve.knots()[curve.degree : curve.count + 1])
    spans = [np.linspace(*span, _CHORDS_IN_A_SPAN, endpoint=False) for span in pairwise(knots)]
    return np.array([point.xyz for point in curve.points(np.append(spans, knots[-1]).tolist())])
