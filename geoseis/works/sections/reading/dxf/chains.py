"""The pieces of a layer, joined end to end into lines."""

from collections import defaultdict
from itertools import product
from math import dist

import numpy as np

from .....ntc.base import Floats

_SAME = 1e-6
_CROWD = 16  # ends in one place: none of them is joined
_MOST_BRIDGED = 1000  # lines on a layer
_AJAR = 0.03  # of its size: a ring that is open by less was meant to be closed


def is_closed(line: Floats) -> bool:
    return len(line) > 3 and bool((line[0] == line[-1]).all())


def chains_of(pieces: list[Floats], gap: float) -> list[Floats]:
    """Ends that coincide are joined first, then those within `gap`; never where three meet."""
    distinct = {}
    for piece in pieces:
        points = piece.round(6) + 0.0
        if (points != points[0]).any():
            distinct[min(points.tobytes(), points[::-1].tobytes())] = points
    pieces = list(distinct.values())
    lines = _joined(_joined(pieces, 2 * _SAME), gap)
    if any(map(_is_upright, lines)):
        rings = list(filter(is_closed, lines))
        corners = {tuple(point) for ring in rings for point in ring.tolist()}
        loose = [p for p in pieces if not corners.issuperset(map(tuple, p.tolist()))]
        lines = rings + _joined(_joined(_without_posts(loose, gap), 2 * _SAME), gap)
    return [line[np.append(True, np.diff(line, axis=0).any(axis=1))] for line in lines]


def is_level(line: Floats) -> bool:
    return bool(np.ptp(line[:, 1:], axis=0).max() < 10 * _SAME)


def _is_upright(line: Floats) -> bool:
    return bool(np.ptp(line[:, ::2], axis=0).max() < 10 * _SAME)


def _without_posts(pieces: list[Floats], gap: float) -> list[Floats]:
    """Ordinates and leaders would part a line at its corners. An upright piece stays only as a
    face: a line comes to one of its ends, and goes on from the other."""
    kept, sides = list[Floats](), defaultdict[tuple[float, ...], set[bool]](set)
    for piece in pieces:
        if not _is_upright(piece):
            kept.append(piece)
            for end, other in (piece[[0, -1]], piece[[-1, 0]]):
                sides[tuple((end / gap).round())].add(bool(other[0] > end[0]))
    for piece in filter(_is_upright, pieces):
        first, last = (sides[tuple((end / gap).round())] for end in piece[[0, -1]])
        kept += [piece] * (len(first) == len(last) == 1 and first != last)
    return kept


def bridged(lines: list[Floats], across: float, reach: float) -> list[tuple[Floats, float]]:
    """Each with the widest gap that was bridged in it. A line goes on in the one that starts
    nearest to its right end, within `across` in x and `reach` in all."""
    done, runs = list[tuple[Floats, float]](), list[Floats]()
    for line in lines:
        steps, gap = np.diff(line[:, 0]), dist(line[0], line[-1])
        if (steps >= 0).all() != (steps <= 0).all() and len(lines) <= _MOST_BRIDGED:
            runs.append(line if steps.sum() > 0 else line[::-1])
        elif 0 < gap <= _AJAR * np.ptp(line, axis=0).max() and len(line) > 3:
            done.append((np.vstack([line[:-1], line[:1]]), gap))
        else:
            done.append((line, 0))
    if not runs:
        return done
    runs.sort(key=lambda line: line[0, 0])
    starts, ends = (np.array([line[at, :2] for line in runs]) for at in (0, -1))
    spans = starts - ends[:, None]
    gaps = np.hypot(spans[..., 0], spans[..., 1])
    gaps[(spans[..., 0] < -across / 50) | (spans[..., 0] > across) | (gaps > reach)] = np.inf
    gaps[np.tril_indices(len(runs))] = np.inf
    after = {
        at: to
        for at, to in enumerate(gaps.argmin(axis=1).tolist())
        if gaps[at, to] < np.inf and gaps[:, to].argmin() == at
    }
    for at in sorted(set(range(len(runs))) - set(after.values())):
        parts, widest = [runs[at]], 0.0
        while at in after:
            widest, at = max(widest, gaps[at, after[at]]), after[at]
            parts.append(runs[at])
        line = np.vstack(parts)
        line[:, 0] = np.maximum.accumulate(line[:, 0])  # pieces may overlap by a little
        done.append((line, widest))
    return done


def upper_side(ring: Floats) -> Floats:
    """From its left end to its right."""
    x, y = ring[:-1, :2].T
    is_clockwise = (np.diff(ring[:, 0]) * (ring[1:, 1] + y)).sum() > 0
    first, last = np.lexsort((-y, x))[0], np.lexsort((y, x))[-1]
    step = 1 if is_clockwise else -1
    return np.asarray(ring[(first + step * np.arange((last - first) * step % len(x) + 1)) % len(x)])


def _joined(pieces: list[Floats], gap: float) -> list[Floats]:
    lines = [piece for piece in pieces if is_closed(piece)]
    pieces = [piece for piece in pieces if not is_closed(piece)]
    partners, done = _partners(pieces, gap), set[int]()
    ends = range(2 * len(pieces))
    for first in sorted(ends, key=partners.__contains__):  # free ends, and then what is in rings
        parts, end = list[Floats](), first
        while end >= 0 and end // 2 not in done:
            done.add(end // 2)
            parts.append(pieces[end // 2][:: -1 if end % 2 else 1][bool(parts) :])
            end = partners.get(end ^ 1, -1)
        if parts:
            lines.append(np.vstack(parts))
            if end == first:
                lines[-1][-1] = lines[-1][0]
    return lines


def _partners(pieces: list[Floats], gap: float) -> dict[int, int]:
    """Piece n has the ends 2n and 2n + 1."""
    ends = [tuple(piece[at, :2].tolist()) for piece in pieces for at in (0, -1)]
    cells = defaultdict[tuple[float, float], list[int]](list)
    for end, (x, y) in enumerate(ends):
        cells[x // (2 * gap), y // (2 * gap)].append(end)
    only = {}
    for end, (x, y) in enumerate(ends):
        sides = ({(at - gap) // (2 * gap), (at + gap) // (2 * gap)} for at in (x, y))
        around = [cells.get((column, row), []) for column, row in product(*sides)]
        if sum(map(len, around)) > _CROWD:
            continue
        apart = (end, end ^ 1) if len(pieces[end // 2]) < 4 else (end,)
        near = [
            e for cell in around for e in cell if e not in apart and dist(ends[e], (x, y)) <= gap
        ]
        if len(near) == 1:
            only[end] = near[0]
    return {end: other for end, other in only.items() if only.get(other) == end}
