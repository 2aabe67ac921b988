"""Where the slices of many surfaces have their edges.

There is an edge at every corner of a surface and wherever it enters another layer, so a base lies
in one soil however few the slices are. Rows that need fewer points repeat their first.
Arrays are (surfaces, points) unless stated.
"""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices
from .lines import Line, zeros_of
from .model import Model

SLICES = 50
NARROWEST = 1e-6  # m
_CORNERS_PER_SLICE = 0.6  # with more corners than this, the section's own get no edge


class Circles(NamedTuple):
    x: Floats  # of the centre; each is (surfaces, 1)
    y: Floats
    radius: Floats


class Shapes(NamedTuple):
    """Broken lines, or points on arcs, from the toe up."""

    x: Floats
    y: Floats
    circle: Circles | None = None

    @property
    def toe(self) -> Line:
        """Its x and y are (surfaces, 1), as are the head's."""
        return Line(self.x[:, :1], self.y[:, :1])

    @property
    def head(self) -> Line:
        return Line(self.x[:, -1:], self.y[:, -1:])

    def line(self, row: int) -> Line:
        return Line(self.x[row], self.y[row])

    def at(self, x: Floats) -> Floats:
        """Each row's elevations at its own x, between its ends."""
        if circle := self.circle:
            below = np.sqrt(np.maximum(circle.radius**2 - (x - circle.x) ** 2, 0))
            return np.asarray(circle.y - below)
        # Laid end to end, the rows are one line.
        shift = np.arange(len(x))[:, None] * (self.x.max() + 1)
        return np.asarray(np.interp(x + shift, (self.x + shift).ravel(), self.y.ravel()))

    def within(self, knots: Floats, most: float = np.inf) -> Floats:
        """The sorted (knots,) between each row's ends, then its head; none where over `most`."""
        first = np.searchsorted(knots, self.x[:, 0], side="right")
        count = np.searchsorted(knots, self.x[:, -1]) - first
        count[count > most] = 0
        order = np.arange(count.max(initial=0))
        found = knots.take(first[:, None] + order, mode="clip")
        return np.where(order < count[:, None], found, self.head.x)


def padded(rows: Indices, values: Floats, filler: Floats) -> Floats:
    """(values,) with rising `rows`, as (surfaces, most in a row). `filler` is (surfaces, 1)."""
    place = np.arange(len(rows)) - np.searchsorted(rows, rows)
    table = np.repeat(filler, place.max(initial=-1) + 1, axis=1)
    table[rows, place] = values
    return table


def distinct(x: Floats) -> Floats:
    """Each row sorted, with repeats only of its first."""
    x = np.sort(x)
    is_repeat = np.diff(x) <= NARROWEST
    x[:, 1:] = np.where(is_repeat, x[:, :1], x[:, 1:])
    return np.sort(x)[:, min(is_repeat.sum(axis=1).min(), x.shape[1] - 2) :]


def entries(shapes: Shapes, line: Line) -> tuple[Indices, Floats]:
    """The row and the x of each crossing of the line, both (crossings,)."""
    if (circle := shapes.circle) is None:
        x = np.sort(np.hstack([shapes.x, shapes.within(line.x)]))
        return zeros_of(x, line.at(x) - shapes.at(x))
    x = np.hstack([shapes.toe.x, shapes.within(line.x), shapes.head.x])
    across, up = x - circle.x, line.at(x) - circle.y
    run, rise, across, up = np.diff(across), np.diff(up), across[:, :-1], up[:, :-1]
    square = run * run + rise * rise + 1e-300
    foot = -(across * run + up * rise) / square
    room = circle.radius**2 - (across + foot * run) ** 2 - (up + foot * rise) ** 2
    rows, at = np.nonzero((room > 0) & (run > 0))
    half = np.sqrt(room[rows, at] / square[rows, at])
    share = (foot[rows, at, None] + half[:, None] * [-1, 1]).ravel()
    rows, at = rows.repeat(2), at.repeat(2)
    is_met = (share >= 0) & (share < 1) & (up[rows, at] + share * rise[rows, at] <= 0)
    return rows[is_met], (x[rows, at] + share * run[rows, at])[is_met]


def even_steps(shapes: Shapes, count: int, others: Floats | None = None) -> Floats:
    """(surfaces, count + 1): x at equal steps, of angle on a circle. Some give way to `others`."""
    circle = shapes.circle

    def measure(x: Floats) -> Floats:
        return np.arcsin(np.clip((x - circle.x) / circle.radius, -1, 1)) if circle else x

    ends = shapes.x[:, [0, -1]]
    first, step = measure(shapes.toe.x), np.diff(measure(ends)) / count
    x = first + step * np.arange(count + 1)
    if circle:
        x = circle.x + circle.radius * np.sin(x)
    x[:, [0, -1]] = ends
    if others is not None:
        steps = (measure(others) - first) / (step + 1e-300)
        nearest = np.rint(steps).astype(int).clip(1, count - 1)
        nearest += np.arange(len(x))[:, None] * (count + 1)
        room = (x.take(nearest + 1) - x.take(nearest - 1)) / 8
        displaced = nearest[np.abs(x.take(nearest) - others) <= room]
        x.put(displaced, shapes.toe.x.take(displaced // (count + 1)))
    return x


def edges_of(model: Model, shapes: Shapes, count: int = SLICES) -> Shapes:
    """The same surfaces, by the ends of their slices: (surfaces, slices + 1)."""
    parts = [shapes.x, shapes.within(model.corners, _CORNERS_PER_SLICE * count)]
    for line in model.boundaries[shapes.circle is not None]:
        rows, x = entries(shapes, line)
        if len(rows):
            # Without a point between two entries, an arc's chord would lie on the boundary.
            is_pair = rows[1:] == rows[:-1]
            middles = (x[1:] + x[:-1])[is_pair] / 2
            parts.append(padded(rows, x, shapes.toe.x))
            parts.append(padded(rows[1:][is_pair], middles, shapes.toe.x))
    fixed = np.hstack(parts)
    x = distinct(np.hstack([fixed, even_steps(shapes, count, fixed)]))
    return shapes._replace(x=x, y=shapes.at(x))
