"""Where the slices of many surfaces have their edges.

There is an edge at every corner of a surface and wherever it enters another layer, so a base lies
in one soil however few the slices are. Rows that need fewer points repeat their first.
"""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices
from .lines import Line
from .section import Model

SLICES = 50
NARROWEST = 1e-6  # m
_CORNERS_PER_SLICE = 0.6  # with more corners than this, the section's own get no edge


class Shapes(NamedTuple):
    """Broken lines, or arcs, from the toe up."""

    x: Floats  # (surfaces, points); an arc has only its ends
    y: Floats
    circle: Floats | None = None  # (surfaces, 3): centre and radius

    def of(self, rows: Indices | slice) -> "Shapes":
        return Shapes(
            self.x[rows], self.y[rows], None if self.circle is None else self.circle[rows]
        )

    def at(self, x: Floats) -> Floats:
        """Each row's elevations at its own x, between its ends."""
        if self.circle is not None:
            across, up, radius = self.circle.T[:, :, None]
            return np.asarray(up - np.sqrt(np.maximum(radius**2 - (x - across) ** 2, 0)))
        # Laid end to end, the rows are one line.
        shift = np.arange(len(x))[:, None] * (self.x.max() + 1)
        return np.asarray(np.interp(x + shift, (self.x + shift).ravel(), self.y.ravel()))

    def within(self, knots: Floats, most: float = np.inf) -> Floats:
        """The sorted `knots` between each row's ends, then its head; none where over `most`."""
        first = np.searchsorted(knots, self.x[:, 0], side="right")
        count = np.searchsorted(knots, self.x[:, -1]) - first
        count[count > most] = 0
        order = np.arange(count.max(initial=0))
        found = knots.take(first[:, None] + order, mode="clip")
        return np.where(order < count[:, None], found, self.x[:, -1:])

    def beside(self, line: Line) -> tuple[Floats, Floats]:
        """The x of its own corners and the line's, and the line's height above it there."""
        x = np.sort(np.hstack([self.x, self.within(line.x)]))
        return x, line.at(x) - self.at(x)


def padded(rows: Indices, values: Floats, filler: Floats) -> Floats:
    """Values with rising row numbers, as (rows, most in a row). `filler` is (rows, 1)."""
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


def zeros_of(x: Floats, gap: Floats) -> tuple[Indices, Floats]:
    """The row and the x of each change of sign."""
    rows, at = np.nonzero(gap[:, :-1] * gap[:, 1:] < 0)
    start, before = x[rows, at], gap[rows, at]
    return rows, start + (x[rows, at + 1] - start) * before / (before - gap[rows, at + 1])


def _entries(shapes: Shapes, line: Line) -> tuple[Indices, Floats]:
    if shapes.circle is None:
        return zeros_of(*shapes.beside(line))
    x = np.hstack([shapes.x[:, :1], shapes.within(line.x), shapes.x[:, -1:]])
    across, up = x - shapes.circle[:, :1], line.at(x) - shapes.circle[:, 1:2]
    run, rise, across, up = np.diff(across), np.diff(up), across[:, :-1], up[:, :-1]
    square = run * run + rise * rise + 1e-300
    foot = -(across * run + up * rise) / square
    room = shapes.circle[:, 2:] ** 2 - (across + foot * run) ** 2 - (up + foot * rise) ** 2
    rows, at = np.nonzero((room > 0) & (run > 0))
    half = np.sqrt(room[rows, at] / square[rows, at])
    share = (foot[rows, at, None] + half[:, None] * [-1, 1]).ravel()
    rows, at = rows.repeat(2), at.repeat(2)
    is_met = (share >= 0) & (share < 1) & (up[rows, at] + share * rise[rows, at] <= 0)
    return rows[is_met], (x[rows, at] + share * run[rows, at])[is_met]


def even_steps(shapes: Shapes, count: int, others: Floats | None = None) -> Floats:
    """x of equal steps: of the angle, on a circle. Those near `others` give way to them."""

    def measure(x: Floats) -> Floats:
        if shapes.circle is None:
            return x
        return np.asarray(
            np.arcsin(np.clip((x - shapes.circle[:, :1]) / shapes.circle[:, 2:], -1, 1))
        )

    ends = shapes.x[:, [0, -1]]
    first, step = measure(ends[:, :1]), np.diff(measure(ends)) / count
    x = first + step * np.arange(count + 1)
    if shapes.circle is not None:
        x = shapes.circle[:, :1] + shapes.circle[:, 2:] * np.sin(x)
    x[:, [0, -1]] = ends
    if others is not None:
        nearest = (
            np.rint((measure(others) - first) / (step + 1e-300)).astype(int).clip(1, count - 1)
        )
        nearest += np.arange(len(x))[:, None] * (count + 1)
        room = (x.take(nearest + 1) - x.take(nearest - 1)) / 8
        displaced = nearest[np.abs(x.take(nearest) - others) <= room]
        x.put(displaced, ends[displaced // (count + 1), 0])
    return x


def edges_of(model: Model, shapes: Shapes, count: int = SLICES) -> tuple[Floats, Floats]:
    """x and y, each (surfaces, slices + 1)."""
    parts = [shapes.x, shapes.within(model.corners, _CORNERS_PER_SLICE * count)]
    for line in model.boundaries(is_arc=shapes.circle is not None):
        rows, x = _entries(shapes, line)
        if len(rows):
            # Without a point between two entries, an arc's chord would lie on the boundary.
            is_pair = rows[1:] == rows[:-1]
            middles = (x[1:] + x[:-1])[is_pair] / 2
            parts.append(padded(rows, x, shapes.x[:, :1]))
            parts.append(padded(rows[1:][is_pair], middles, shapes.x[:, :1]))
    fixed = np.hstack(parts)
    x = distinct(np.hstack([fixed, even_steps(shapes, count, fixed)]))
    return x, shapes.at(x)
