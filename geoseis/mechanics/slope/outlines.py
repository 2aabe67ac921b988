"""Closed outlines, and how each takes its place in a stack of layers.

A stack is its x (x,) and its tops (layers, x), which never cross. An outline splits the layers that
it overlaps into a part above it and a part below, so the solver meets nothing but tops.
"""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices, Mask
from .lines import (
    SLIVER,
    STEP_WIDTH,
    Line,
    corners_of,
    crossings,
    lower_hull,
    merged,
    salient,
    without_steps,
)

FLUSH = 0.025  # m: an outline this near the ground was meant to lie along it
_BENEATH = 2e-3  # m: beyond the margin of a boundary
_MOST_CORNERS = 8  # of an underside
_FALL = 1.5  # of a floor past the end of its outline: steeper than a slide comes up to it


class Piece(NamedTuple):
    """Of an outline: it meets any vertical once. Both lines span the same x, and may have steps."""

    upper: Line
    lower: Line


def pieces_of(outline: Floats) -> list[Piece]:
    """Of a ring (points, 2) that does not cross itself."""
    edges = np.stack([outline, np.roll(outline, -1, axis=0)], axis=1)
    edges = np.where(edges[:, :1, :1] < edges[:, 1:, :1], edges, edges[:, ::-1])
    (x0, y0), (x1, y1) = edges.transpose(1, 2, 0)
    x = np.unique(outline[:, 0])
    every, open_ = list[list[Floats]](), list[list[Floats]]()
    for ends in np.column_stack([x[:-1], x[1:]]):
        at = np.flatnonzero((x0 <= ends[0]) & (x1 >= ends[1]))[:, None]
        share = (ends - x0[at]) / (x1[at] - x0[at])
        levels = y0[at] * (1 - share) + y1[at] * share
        before, open_ = open_, []
        for lower, upper in levels[np.argsort(levels.sum(axis=1))].reshape(-1, 2, 2):
            joins = (
                index
                for index, strips in enumerate(before)
                if strips[-1][1, 1] > lower[0] and strips[-1][1, 2] < upper[0]
            )
            if (index := next(joins, None)) is None:
                every.append([])
            open_.append(every[-1] if index is None else before.pop(index))
            open_[-1].append(np.column_stack([ends, upper, lower]))
    tables = (np.vstack(strips).T for strips in every)
    return [Piece(_plain(x, upper), _plain(x, lower)) for x, upper, lower in tables]


def _plain(x: Floats, y: Floats) -> Line:
    is_new = np.append(True, (np.diff(x) > 0) | (np.abs(np.diff(y)) > 1e-9))
    return corners_of(Line(x, y).where(is_new))


class Stack(NamedTuple):
    x: Floats
    tops: Floats
    soils: Indices  # (layers,): what each is made of

    def refined(self, more: Floats) -> "Stack":
        x = merged(np.append(self.x, more[(more > 0) & (more < self.x[-1])]), 1e-9)
        return self._replace(x=x, tops=np.array([np.interp(x, self.x, top) for top in self.tops]))

    def cut_by(self, line: Line) -> "Stack":
        """With a point at each of the line's own, and wherever it meets a top."""
        x, tops, _soils = stack = self.refined(line.x)
        found = np.concatenate([crossings(x, gap) for gap in tops - line.at(x)])
        is_wide = np.diff(x)[x[1:-1].searchsorted(found)] > SLIVER
        return stack.refined(found[is_wide & (found > line.x[0]) & (found < line.x[-1])])

    def holds(self, upper: Floats, lower: Floats) -> Mask:
        """(layers,): those with some soil between two levels (x,), and above the base."""
        bottoms = np.vstack([self.tops[1:], np.zeros(len(self.x))]).clip(min=0)
        is_thick = np.minimum(self.tops, upper) - np.maximum(bottoms, lower) > 1e-6
        is_wide = np.diff(self.x) > SLIVER
        return np.asarray(((is_thick[:, 1:] | is_thick[:, :-1]) & is_wide).any(axis=1))


def inserted(stack: Stack, piece: Piece, soil: int) -> tuple[Stack, Indices]:
    """The new stack, and the soils that the piece has replaced or touches."""
    over, under = (without_steps(np.column_stack(line)) for line in piece)
    start, end = over.x[0], max(over.x[-1], under.x[-1])
    stack = stack.refined(np.array([start - STEP_WIDTH, end + STEP_WIDTH]))
    x, tops, soils = stack = stack.cut_by(over).cut_by(under)
    ground, is_within = tops[0], (x > start - 2e-9) & (x < end + 2e-9)
    upper = np.where(_is_flush(x, ground, over.at(x), is_within), ground, over.at(x))
    upper = np.where(is_within, np.minimum(upper, ground), -np.inf)
    lower = np.minimum(under.at(x), upper)
    if not (overlapped := np.flatnonzero(stack.holds(upper, lower))).size:
        return stack, overlapped
    near = soils[stack.holds(upper + _BENEATH, lower - _BENEATH)]
    # Beside the piece it has no thickness, and runs along the first top that is wholly under it.
    beside = np.vstack([tops, np.minimum(tops[-1], 0) - 1])[overlapped[-1] + 1]
    upper, lower = (np.where(is_within, level, beside) for level in (upper, lower))
    split = Stack(
        x,
        tops=np.vstack([np.maximum(tops, upper), upper, np.minimum(tops, lower)]),
        soils=np.concatenate([soils, [soil], soils]),
    )
    kept = np.flatnonzero(split.holds(ground, np.zeros(len(x))))
    kept = kept[np.append(True, np.diff(split.soils[kept]) != 0)]
    return Stack(x, np.vstack([ground, split.tops[kept[1:]]]), split.soils[kept]), near


def _is_flush(x: Floats, ground: Floats, upper: Floats, is_within: Mask) -> Mask:
    """A film of another soil on the face of a wall would be its least safe slide."""
    run = np.diff(x)
    reach = FLUSH * np.hypot(run, np.diff(ground)) / run
    gap = np.where(is_within, np.abs(ground - upper), np.inf)
    cells = (np.maximum(gap[1:], gap[:-1]) <= reach) & (run > SLIVER)
    return np.asarray(np.append(cells, False) | np.append(False, cells))


def floor_within(piece: Piece, ground: Line) -> Line:
    """Along its bottom, for a slide that runs in it."""
    return _floor(without_steps(np.column_stack(piece.lower)), ground)


def floor_over(piece: Piece, ground: Line) -> Line | None:
    """None if no soil lies on it."""
    upper = without_steps(np.column_stack(piece.upper))
    x = np.append(upper.x[1:] + upper.x[:-1], ground.x[1:] + ground.x[:-1]) / 2
    x = x[(x > upper.x[0]) & (x < upper.x[-1])]
    return _floor(upper, ground) if (ground.at(x) - upper.at(x) > FLUSH).any() else None


def underside(piece: Piece) -> Line:
    """What a slide must clear to take the piece with it, as under the base of a wall."""
    hull = lower_hull(without_steps(np.column_stack(piece.lower)))
    kept = salient(hull, _MOST_CORNERS, tolerance=1e-4)
    return Line(hull.x[kept], hull.y[kept] - _BENEATH)


def floor_under(piece: Piece, ground: Line) -> Line:
    return _floor(underside(piece), ground)


def _floor(line: Line, ground: Line) -> Line:
    """Across the whole section. Past its ends it falls below the base, and so holds up nothing."""
    reach = (np.abs(line.y[[0, -1]]) + 1) / _FALL
    line = Line(np.r_[line.x[0] - reach[0], line.x, line.x[-1] + reach[1]], np.r_[-1, line.y, -1])
    x = merged(np.append(line.x.clip(0, ground.x[-1]), ground.x), 1e-9)
    x = merged(np.append(x, crossings(x, ground.at(x) - line.at(x))), 1e-9)
    return corners_of(Line(x, np.minimum(line.at(x), ground.at(x))))
