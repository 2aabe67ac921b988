"""Tops that end inside the section, against the ground or another top, drawn on to its ends."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ....mechanics.slope.lines import Line, merged
from ....ntc.base import Floats, Mask
from .rings import sides_of
from .water import ROUNDING

_NARROW = 1e-6  # m


class End(NamedTuple):
    """Lines are numbered from the top down, and 0 is the ground."""

    top: int
    point: Floats
    meets: int | None  # the lowest line that it ends on
    around: list[int]  # the layers that lie beyond it, if its own does not


class Fault(NamedTuple):
    upper: int
    lower: int
    x: float


def distance_to(point: Floats, line: Floats) -> float:
    start, span = line[:-1] - point, np.diff(line, axis=0)
    share = (-(start * span).sum(axis=1) / np.maximum((span**2).sum(axis=1), 1e-300)).clip(0, 1)
    return float(np.hypot(*(start + share[:, None] * span).T).min())


class Tops:
    """The ground and the tops, each from left to right, as (lines, strips, 2)."""

    def __init__(self, lines: list[Floats]) -> None:
        self._lines = lines
        x = np.concatenate([line[:, 0] for line in lines]).clip(*lines[0][[0, -1], 0])
        self._x = merged(x, _NARROW)
        self._levels = np.array([sides_of(Line(*line.T), self._x) for line in lines])

    def out_of_order(self) -> Fault | None:
        """Where a top is drawn above an earlier one, in the soil."""
        buried = np.minimum(self._levels, self._levels[0])
        for lower in range(2, len(buried)):
            for upper, strip, side in np.argwhere(buried[lower] - buried[:lower] > ROUNDING)[:1]:
                return Fault(int(upper), lower, float(self._x[strip + side]))
        return None

    def _beyond(self, top: int) -> Iterator[tuple[Floats, Mask]]:
        first, last = self._lines[top][[0, -1]]
        middle = (self._x[1:] + self._x[:-1]) / 2
        if first[0] > self._x[0] + ROUNDING:
            yield first, middle < first[0]
        if last[0] < self._x[-1] - ROUNDING:
            yield last, middle > last[0]

    def completed(self, base: float, goes_on: Callable[[End], bool | None]) -> list[Floats]:
        """The tops. Beyond an end the layer goes on under the lines above, or is absent; where
        `goes_on` gives None the top is left short."""
        levels, is_drawn = self._levels.copy(), ~np.isnan(self._levels[..., 0])
        is_there, is_absent = is_drawn.copy(), np.zeros_like(is_drawn)
        for top in range(1, len(levels)):
            for point, beyond in self._beyond(top):
                near = (distance_to(point, line) <= ROUNDING for line in self._lines)
                met = [at for at, is_near in enumerate(near) if is_near and at != top]
                around = np.unique(top - 1 - is_there[top - 1 :: -1, beyond].argmax(axis=0))
                choice = goes_on(End(top, point, max(met, default=None), around.tolist()))
                if choice is not None:
                    (is_there if choice else is_absent)[top, beyond] = True
            is_added = is_there[top] & ~is_drawn[top]
            levels[top, is_added] = np.fmin.reduce(levels[:top, is_added])
        for top in reversed(range(1, len(levels))):
            under = np.fmax.reduce(levels[top + 1 :], initial=base)
            levels[top, is_absent[top]] = under[is_absent[top]]
        is_changed = ((is_there | is_absent) & ~is_drawn).any(axis=1)
        return [
            self._points(levels[top]) if is_changed[top] else self._lines[top]
            for top in range(1, len(levels))
        ]

    def _points(self, level: Floats) -> Floats:
        points = np.column_stack([self._x.repeat(2)[1:-1], level.ravel()]).round(9)
        points = points[~np.isnan(points[:, 1])]
        points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > _NARROW)]
        run, rise = np.diff(points, axis=0).T
        turns = np.abs(np.diff(np.arctan2(rise, run))) > 1e-7
        return np.asarray(points[np.concatenate([[True], turns, [True]])].round(6))
