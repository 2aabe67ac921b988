"""The pieces of a layer, joined end to end into lines."""

from collections import defaultdict
from itertools import product
from math import dist

import numpy as np

from .....ntc.base import Floats

_SAME = 1e-6
_CROWD = 16  # ends in one place: none of them is joined


def is_closed(line: Floats) -> bool:
    return len(line) > 3 and bool((line[0] == line[-1]).all())


def chains_of(pieces: list[Floats], gap: float) -> list[Floats]:
    """Ends that coincide are joined first, then those within `gap`; never where three meet."""
    distinct = {}
    for piece in pieces:
        points = piece.round(6) + 0.0
        if (points != points[0]).any():
            distinct[min(points.tobytes(), points[::-1].tobytes())] = points
    lines = _joined(_joined(list(distinct.values()), 2 * _SAME), gap)
    return [line[np.append(True, np.diff(line, axis=0).any(axis=1))] for line in lines]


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
