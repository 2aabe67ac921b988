"""Broken lines whose x never falls. Arrays are (points,); `at` takes and gives any shape."""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices, Mask

STEP_WIDTH = 1e-5  # m: a vertical face leans by this much, so that each x has one elevation
SLIVER = 10 * STEP_WIDTH  # m: anything narrower is only such a step


class Line(NamedTuple):
    x: Floats
    y: Floats

    def at(self, x: Floats) -> Floats:
        return np.asarray(np.interp(x, self.x, self.y))

    def where(self, kept: Indices | Mask | slice) -> "Line":
        return Line(self.x[kept], self.y[kept])


def without_steps(points: Floats) -> Line:
    x, y = points[np.append(True, np.diff(points, axis=0).any(axis=1))].T
    order = STEP_WIDTH * np.arange(len(x))
    return Line(np.maximum.accumulate(x - order) + order, y)


def zeros_of(x: Floats, gap: Floats) -> tuple[Indices, Floats]:
    """Of many lines (lines, points): the row and the x of each change of sign, both (changes,)."""
    rows, at = np.nonzero(gap[:, :-1] * gap[:, 1:] < 0)
    start, before = x[rows, at], gap[rows, at]
    return rows, start + (x[rows, at + 1] - start) * before / (before - gap[rows, at + 1])


def crossings(x: Floats, gap: Floats) -> Floats:
    """Where a broken line changes sign."""
    _rows, zeros = zeros_of(x[None], gap[None])
    return zeros


def merged(x: Floats, nearest: float) -> Floats:
    x = np.sort(x)
    return np.asarray(x[np.append(True, np.diff(x) > nearest)])


def corners_of(line: Line) -> Line:
    """The same line, without the points at which it runs straight on."""
    turns = np.abs(np.diff(np.arctan2(np.diff(line.y), np.diff(line.x)))) > 1e-9
    return line.where(np.concatenate([[True], turns, [True]]))


def salient(line: Line, count: int, tolerance: float = 0.01) -> Indices:
    """The ends, and at most `count` of the points that shape the line most."""
    kept = [0, len(line.x) - 1]
    for _ in range(count):
        miss = np.abs(line.y - np.interp(line.x, line.x[kept], line.y[kept]))
        if miss.max() < tolerance:
            break
        kept = sorted([*kept, int(miss.argmax())])
    return np.array(kept)


def thinned(line: Line, tolerance: float, most: int) -> Line | None:
    """Some of its points, with none of the others further than `tolerance` from the new line.

    This is Douglas and Peucker's method, on all chords at once. None if `most` are too few.
    """
    points = line.x + 1j * line.y
    kept, open_ = np.array([0, len(points) - 1]), np.arange(1, len(points) - 1)
    while len(kept) <= most:
        chord = np.searchsorted(kept, open_) - 1
        start, span = points[kept[chord]], points[kept[chord + 1]] - points[kept[chord]]
        share = np.clip(((points[open_] - start) / np.where(span == 0, 1, span)).real, 0, 1)
        miss = np.abs(points[open_] - start - share * span)
        if not (miss > tolerance).any():
            return line.where(kept)
        # Among equal misses, as on a staircase, the middle one: each round then halves the work.
        merit = np.where(miss > tolerance, miss * (1 - abs(share - 0.5) / 2), 0)
        best = np.zeros(len(kept))
        np.maximum.at(best, chord, merit)
        winners = np.flatnonzero((merit > 0) & (merit == best[chord]))
        winners = winners[np.unique(chord[winners], return_index=True)[1]]
        kept = np.union1d(kept, open_[winners])
        open_ = np.setdiff1d(open_[best[chord] > 0], kept, assume_unique=True)
    return None


def beyond_noise(line: Line, count: int) -> Floats:
    """The x of the salient points that stand out from what `count` of them would still miss."""
    kept = salient(line, count)
    noise = np.abs(line.y - line.where(kept).at(line.x)).max()
    return line.x[salient(line, count, max(2 * noise, 0.01))]


def envelope(line: Line, x: Floats) -> Line:
    """A line with points only at `x`, lifted just enough to clear the points that it leaves out."""
    y, excess = line.at(x), np.zeros(len(x) + 1)
    np.maximum.at(excess, np.searchsorted(x, line.x), line.y - np.interp(line.x, x, y))
    excess[[0, -1]] = 0
    return Line(x, y + np.maximum(excess[:-1], excess[1:]))


def lower_hull(line: Line, reach: float = np.inf) -> Line:
    """The highest line under the points that is concave upwards; by chords up to `reach` long."""
    hull: list[tuple[float, float]] = []
    for across, up in zip(line.x.tolist(), line.y.tolist(), strict=True):
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if across - x0 > reach or (y1 - y0) * (across - x0) < (up - y0) * (x1 - x0):
                break
            hull.pop()
        hull.append((across, up))
    return Line._make(np.array(hull).T)


def bridged(line: Line, reach: float) -> Line:
    """Straight across the hollows that are narrower than `reach`."""
    hull = lower_hull(Line(line.x, -line.y), reach)
    return Line(hull.x, -hull.y)
