"""A section as the solver looks it up.

A look-up takes x or places of any shape, and its result has that shape.
"""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices, Mask
from . import outlines
from .lines import SLIVER, Line, corners_of, crossings, merged, salient, without_steps
from .section import Layer, Load, Section

ON_BOUNDARY = 1e-3  # m: a point this near a boundary has the strength of the layer above
_OVER_WEAKER = 2e-5  # m: what rounding a printed point can do
_DECIMALS = 7
_STRESSES = np.array([10.0, 300.0])  # kPa: at which two soils' strengths are compared
_FAR_STRONGER, _HARD = 2, 20.0  # times, and kPa more, at the first of them
GROUND, WATER = 0, -1  # among a model's lines
CHIEF_CORNERS = 14  # of the ground, which its outline keeps


class Pond(NamedTuple):
    """The push of free water on the ground."""

    down: Floats
    right: Floats
    moment: Floats  # of `right`, about y = 0


class Model:
    """Every line at the same x, from the toe's end and from the base, so that where a section lies
    and which way it faces change no digit.

    `x`, `ground` and `water` are (x,), `tops` is (layers, x), `lines` (lines, x), `steps` (lines,).
    """

    def __init__(self, section: Section, is_mirrored: bool = False) -> None:
        self.section = section
        self.sign = -1.0 if is_mirrored else 1.0
        self.origin = float(section.ground[-1 if is_mirrored else 0, 0])
        self.layers = _distinct([layer for layer in section.layers if layer.outline is None])
        given = [section.ground, *(layer.top for layer in self.layers[1:]), section.water]
        lines = [without_steps(self.local(points)) for points in given if points is not None]
        self.x, raw = _on_common_x(lines)
        self.width = float(self.x[-1])
        self.tops: Floats = np.minimum.accumulate(raw[: len(self.layers)])
        self.water = None if section.water is None else raw[WATER]
        self.profile = corners_of(Line(self.x, self.tops[GROUND]))
        # What a surface can rest on: the base, the tops but the first, and parts of the outlines.
        self.floors = [Line(self.x[[0, -1]], np.zeros(2))]
        self.floors += [corners_of(Line(self.x, np.maximum(top, 0))) for top in self.tops[1:]]
        self.undersides = dict[int, Line]()  # by the number of the floor that runs along each
        self.obstacles = list[Line]()  # the undersides of outlines far stronger than their soil
        self._insert([layer for layer in section.layers if layer.outline is not None])
        self.ground = self.tops[GROUND]
        self.loads = [self._local_load(load) for load in section.loads]
        self.load_edges = np.array([(load.start, load.end) for load in self.loads]).ravel()
        self.corners = np.union1d(self.x, self.load_edges)
        self.outline = self.profile.where(salient(self.profile, CHIEF_CORNERS))
        # A place on the ground is its distance along it, since x says nothing on a vertical face.
        run, rise = np.diff(self.profile.x), np.diff(self.profile.y)
        self._along = np.append(0, np.hypot(run, rise).cumsum())
        # (2, 2): the least x of a toe and of a head, then the greatest. A face counts whole.
        stretches = [self._local_stretch(stretch) for stretch in (section.toe, section.head)]
        self.reach = np.transpose(stretches) + SLIVER * np.array([[-1], [1]])
        self.places_reached = self.place_of(self.reach)
        self.boundaries = {  # by whether a surface is an arc
            True: [self._boundary(top, ON_BOUNDARY) for top in self.tops[1:]],
            False: list(map(self._boundary, self.tops[1:], self._margins())),
        }
        self._tabulate()

    def _insert(self, closed: list[Layer]) -> None:
        if not closed:
            return
        soils, first = self.layers + closed, len(self.layers)
        stack = outlines.Stack(self.x, self.tops, np.arange(first))
        for number, layer in enumerate(closed, first):
            assert layer.outline is not None
            for piece in outlines.pieces_of(self.local(layer.outline)):
                stack, near = outlines.inserted(stack, piece, number)
                self._add_floors(piece, layer, [soils[at] for at in near])
        if self.water is not None:
            water = Line(self.x, self.water)
            stack = stack.cut_by(water)
            self.water = water.at(stack.x)
        self.x, self.tops, self.layers = stack.x, stack.tops, [soils[at] for at in stack.soils]

    def _add_floors(self, piece: outlines.Piece, soil: Layer, around: list[Layer]) -> None:
        own, *others = (
            s.cohesion + (s.friction + s.su_gradient / s.gamma) * _STRESSES for s in (soil, *around)
        )
        if any((own < other).any() for other in others):
            self.floors.append(outlines.floor_within(piece, self.profile))
        if any((own > other).any() for other in others):
            self.floors += filter(None, [outlines.floor_over(piece, self.profile)])
            self.undersides[len(self.floors)] = outlines.underside(piece)
            self.floors.append(outlines.floor_under(piece, self.profile))
        if any(own[0] > _FAR_STRONGER * other[0] + _HARD for other in others):
            self.obstacles.append(outlines.underside(piece))

    def _margins(self) -> Floats:
        """(layers − 1, x). An arc that grazes a boundary needs all of ON_BOUNDARY. A broken line
        has its corners put on it, and would gain strength wherever it crosses at a low angle."""
        margins = np.empty(self.tops[1:].shape)
        for at, (upper, lower) in reversed(list(enumerate(pairwise(self.layers)))):
            margins[at] = _OVER_WEAKER if lower.cohesion < upper.cohesion else ON_BOUNDARY / 5
            if at + 1 < len(margins):  # where a layer is absent, no film of it may be left
                is_absent = self.tops[at + 1] - self.tops[at + 2] < 1e-9
                margins[at, is_absent] = margins[at + 1, is_absent]
        return margins

    def _boundary(self, top: Floats, margin: Floats | float) -> Line:
        """Under it a base has the layer's strength: a little below its top, if that is buried."""
        cover = self.ground - top - 1e-9
        x = np.unique(np.append(self.x, crossings(self.x, cover - margin)))
        lowered = np.interp(x, self.x, margin + 0 * cover).clip(max=np.interp(x, self.x, cover))
        return corners_of(Line(x, np.interp(x, self.x, top) - lowered))

    def local(self, points: Floats) -> Floats:
        moved = np.asarray(points, dtype=float) - [self.origin, self.section.base]
        return np.asarray(np.round(moved[:: int(self.sign)] * [self.sign, 1], _DECIMALS) + 0.0)

    def actual(self, points: Floats) -> Floats:
        moved = points * [self.sign, 1] + [self.origin, self.section.base]
        return np.asarray(moved[:: int(self.sign)])

    def _local_stretch(self, stretch: tuple[float, float] | None) -> Floats:
        if stretch is None:
            return np.array([-np.inf, np.inf])
        return self.local(np.column_stack([stretch, stretch]))[:, 0]

    def reaches(self, ends: Floats, tolerance: float) -> Mask:
        """(surfaces,): whether the x of each toe and head, (surfaces, 2), are within the limits."""
        return np.asarray((np.abs(ends - ends.clip(*self.reach)) <= tolerance).all(axis=1))

    def _local_load(self, load: Load) -> Load:
        start, end = self.local(np.array([[load.start, 0], [load.end, 0]]))[:, 0].tolist()
        return load._replace(start=start, end=end, q=load.q if self.sign > 0 else load.q[::-1])

    def _tabulate(self) -> None:
        """The unit weight is a sum of steps, one under each of `lines`; the water adds none."""
        lines, steps = list(self.tops), list(np.diff([0, *(layer.gamma for layer in self.layers)]))
        if self.water is not None:
            wetter = np.diff([0, *(layer.gamma_sat - layer.gamma for layer in self.layers)])
            lines += [*np.minimum(self.tops, self.water)[wetter != 0], self.water]
            steps += [*wetter[wetter != 0], 0.0]
        self.lines, self.steps = np.array(lines), np.array(steps)
        run = np.diff(self.x)
        self._slopes = np.diff(self.lines) / run
        self.has_steps = bool((np.abs(self._slopes[1:]) > 1e3).any())
        self._areas = _accumulated((self.lines[:, 1:] + self.lines[:, :-1]) / 2 * run)
        self.is_ponded = self.water is not None and bool((self.water > self.ground + 1e-9).any())
        if self.is_ponded:
            self._pond = Pond._make(map(_accumulated, self._pond_over(np.arange(len(run)), run)))

    def cell_of(self, x: Floats) -> Indices:
        return self.x[1:-1].searchsorted(x, side="right")

    def levels_at(self, x: Floats, cell: Indices) -> Floats:
        """(lines, …)."""
        run = x - self.x.take(cell)
        return np.asarray(self.lines.take(cell, axis=1) + self._slopes.take(cell, axis=1) * run)

    def lines_at(self, x: Floats, cell: Indices) -> tuple[Floats, Floats]:
        """Elevations, and the areas under the lines from the left end: each is (lines, …)."""
        run, start = x - self.x.take(cell), self.lines.take(cell, axis=1)
        level = start + self._slopes.take(cell, axis=1) * run
        return level, self._areas.take(cell, axis=1) + (start + level) * (run / 2)

    def pond_between(self, x: Floats, cell: Indices) -> Pond:
        """(surfaces, slices), between the x of their edges."""
        parts = zip(self._pond, self._pond_over(cell, x - self.x.take(cell)), strict=True)
        return Pond._make(np.diff(before.take(cell) + within) for before, within in parts)

    def _pond_over(self, cell: Indices, run: Floats) -> Pond:
        assert self.water is not None
        depth = np.maximum(self.water - self.ground, 0) * self.section.gamma_water
        first, rise = depth.take(cell), self._slopes[GROUND].take(cell) * run
        change = (np.diff(depth) / np.diff(self.x)).take(cell) * run
        mean = first + change / 2
        moment = (mean * self.ground.take(cell) + (first / 2 + change / 3) * rise) * rise
        return Pond(down=mean * run, right=mean * rise, moment=moment)

    def ground_at(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self.x, self.ground))

    def place_of(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self.profile.x, self._along))

    def point_at(self, place: Floats) -> Line:
        return Line._make(np.interp(place, self._along, values) for values in self.profile)


def _distinct(layers: Sequence[Layer]) -> list[Layer]:
    """Two layers of one soil are one layer, unless the second starts a gradient again."""
    soils = groupby(layers, key=lambda s: id(s) if s.su_gradient else s._replace(name="", top=None))
    return [next(alike) for _soil, alike in soils]


def _accumulated(parts: Floats) -> Floats:
    """From (…, cells) to (…, x)."""
    return np.insert(parts.cumsum(axis=-1), 0, 0, axis=-1)


def _on_common_x(lines: list[Line]) -> tuple[Floats, Floats]:
    """(x,) and (lines, x), with a point where a top meets the one above it, or the last any."""
    x = np.concatenate([line.x for line in lines])
    x = merged(x[(x >= 0) & (x <= lines[GROUND].x[-1])], 1e-9)

    def levels() -> Floats:
        return np.array([line.at(x) for line in lines])

    for at in range(1, len(lines)):
        level = levels()
        above = np.minimum.accumulate(level[:at])[0 if at == len(lines) - 1 else -1 :]
        x = merged(np.concatenate([x, *(crossings(x, top - level[at]) for top in above)]), 1e-9)
    return x, levels()
