"""What a search minimises: the figure of each surface that counts as a slide, (surfaces,)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices, Mask
from .cutting import Shapes, edges_of
from .figures import figures_of
from .methods import JANBU
from .model import Model
from .rigorous import call_for_shear
from .rows import rows_of
from .slices import Case, Slices, mass_of

THINNEST = 0.02  # m
PULL = 0.02  # of FS: beyond its bounds a parameter changes nothing, and would stray for ever
_BLOCK = 60_000  # points of the section times surfaces, which bounds the memory
_FEW_LINES = 8
_TOWARDS_TENSION = 20.0  # a slope that leads there, since the figure itself drops in a step
_LEAST_FULLNESS = 1 / 3


class Size(NamedTuple):
    """Of the slides that count, in m."""

    shortest: float = 0.0
    longest: float = np.inf
    least_depth: float = 0.0

    def holds(self, slices: Slices) -> Mask:
        length = length_of(slices)
        is_deep_enough = slices.depth.max(axis=1) >= max(self.least_depth, THINNEST)
        return np.asarray(is_deep_enough & (length >= self.shortest) & (length < self.longest))


def length_of(slices: Slices) -> Floats:
    """From end to end; less where a tail with no soil on it makes a small slide look long."""
    run, rise = slices.width.sum(axis=1), (slices.sin * slices.length).sum(axis=1)
    fullness = (slices.height * slices.width).sum(axis=1) / (run * slices.depth.max(axis=1))
    return np.asarray(np.hypot(run, rise) * np.minimum(fullness / _LEAST_FULLNESS, 1))


class Trials(NamedTuple):
    """Surfaces of one kind, as what a search varies."""

    places: Floats  # (surfaces, 2): of the toe and of the head, on the ground
    form: Floats  # (surfaces, parameters)
    floor: Indices  # which of the task's floors it rests on
    crack: Floats  # its depth, or 0
    rank: Floats  # infinite until it is tried

    def ends(self, model: Model) -> Shapes:
        """The toe and the head, (surfaces, 2)."""
        ground = model.point_at(self.places.clip(*model.places_reached))
        return Shapes(x=ground.x, y=ground.y - self.crack[:, None] * [0, 1])

    def beyond(self, model: Model) -> Floats:
        """How far its ends are outside their limits, as a share of its length."""
        outside = np.abs(self.places - self.places.clip(*model.places_reached)).sum(axis=1)
        return np.asarray(outside / (np.ptp(self.places, axis=1) + 1e-9))


class Task(NamedTuple):
    model: Model
    case: Case
    method: str
    size: Size
    seeks_tension: bool = False  # Janbu's least, of the masses that call for no side shear
    on_step: Callable[[], None] = lambda: None  # called many times a second

    def ranks(self, shapes: Shapes, crack: Floats, count: int) -> Floats:
        """With `count` slices or more. Infinite for a surface that is no slide of this size."""
        ranks = np.full(len(crack), np.inf)
        is_whole = np.isfinite(shapes.y).all(axis=1) & (np.ptp(shapes.x, axis=1) > 1e-3)
        rows = np.flatnonzero(is_whole & self.model.reaches(shapes.x[:, [0, -1]], 1e-4))
        size = (count + len(self.model.x) // 8) * (1 + len(self.model.lines) // _FEW_LINES)
        step = max(_BLOCK // size, 1)
        for block in (rows[start : start + step] for start in range(0, len(rows), step)):
            self.on_step()
            if (block := block[self._is_buried(rows_of(shapes, block))]).size:
                ranks[block] = self._ranks(rows_of(shapes, block), crack[block], count)
        return ranks

    def _is_buried(self, shapes: Shapes) -> Mask:
        x = shapes.within(self.model.profile.x)
        return np.asarray((self.model.profile.at(x) - shapes.at(x) > -1e-6).all(axis=1))

    def _ranks(self, shapes: Shapes, crack: Floats, count: int) -> Floats:
        edges = edges_of(self.model, shapes, count)
        slices = mass_of(self.model, edges, self.case)
        is_slide = self.size.holds(slices) & (slices.depth.min(axis=1) > -1e-5)
        is_slide &= (edges.y.min(axis=1) > -1e-7) & (slices.depth[:, 0] < 1e-3)
        is_slide &= np.abs(slices.depth[:, -1] - crack) < 1e-3
        if self.model.section.crack_depth:
            is_slide &= (crack > 0) | (slices.depth.max(axis=1) < self.model.section.crack_depth)
        ranks = np.full(len(crack), np.inf)
        if is_slide.any():
            ranks[is_slide] = self._solved(slices if is_slide.all() else rows_of(slices, is_slide))
        return ranks

    def _solved(self, slices: Slices) -> Floats:
        if not self.seeks_tension:
            return figures_of(slices, self.case, self.method, is_search=True).rank
        found = figures_of(slices, self.case, JANBU, is_search=True)
        call = call_for_shear(found.slices, self.case, self.method, found.value)
        return self.case.shifted(found.value, _TOWARDS_TENSION * np.fmax(call + 2e-4, 0))
