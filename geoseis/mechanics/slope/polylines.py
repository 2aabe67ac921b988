"""The search over broken lines.

A line is concave upwards, but for where it rests on its floor. An *arch* is one curve from end to
end. A *block* is a curve from the toe to the floor, a stretch along the floor, and a curve from
there to the head, so that its ends keep their own scale however long it is.

A curve's form is each corner's place along its chord, then each one's distance below that, as
shares of the chord: (surfaces, 2·corners). A block's is the runs of its two curves, then the form
of each. A floor's number, a rank or a penalty is (surfaces,).
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices
from .cutting import NARROWEST, Shapes, distinct, entries, padded
from .evolution import Stage, minimise
from .lattice import Way
from .lines import Line, bridged, corners_of, lower_hull, salient
from .model import Model
from .obstacles import corners_above, pressed_under
from .rows import rows_of
from .task import PULL, Task, Trials

# Steeper ends and sharper corners cannot move. Each radian beyond them costs as much as all FS.
_STEEPEST_TOE, _STEEPEST_HEAD, _SHARPEST_TURN = np.radians([55.0, 85.0, 95.0])
_ROUGH, _BRIDGES = 8, (1.0, 3.0)  # points on a floor; and spans, as shares of the slide's depth
_SUNK = 1e5  # m: a corner this low is under any floor


def _curve(start: Line, end: Line, form: Floats) -> Shapes:
    """(surfaces, corners + 2), between two points that are each (surfaces, 1)."""
    count = form.shape[1] // 2
    along, below = np.zeros((2, len(form), count + 2))
    along[:, 1:-1], along[:, -1] = np.sort(form[:, :count].clip(0.002, 0.998)), 1
    below[:, 1:-1] = form[:, count:]
    width, height = end.x - start.x, end.y - start.y
    share = (np.diff(along) + 1e-4) / (1 + 1e-4 * (count + 1))
    rise = share * height - np.diff(below) * np.hypot(width, height)
    # Its segments, in the order of their slopes, make a concave line between the same ends.
    order = np.arange(len(form))[:, None], np.argsort(rise / share, axis=1)
    return Shapes(
        x=np.hstack([start.x, start.x + width * share[order].cumsum(axis=1)[:, :-1], end.x]),
        y=np.hstack([start.y, start.y + rise[order].cumsum(axis=1)[:, :-1], end.y]),
    )


def _fitted(line: Line, segments: int) -> Floats:
    """(2·corners,): the form of a curve that is close to the line."""
    if line.x[-1] - line.x[0] <= NARROWEST:
        return np.append(np.arange(1, segments) / segments, np.zeros(segments - 1))
    hull = lower_hull(line)
    run, rise = hull.x[-1] - hull.x[0], hull.y[-1] - hull.y[0]
    x = hull.x[salient(hull, segments - 1, 0.002 * np.hypot(run, rise))]
    while len(x) <= segments:
        at = np.hypot(np.diff(x), np.diff(hull.at(x))).argmax()
        x = np.insert(x, at + 1, x[at : at + 2].mean())
    along = (x[1:-1] - x[0]) / run
    return np.append(along, (hull.y[0] + along * rise - hull.at(x[1:-1])) / np.hypot(run, rise))


def _curve_spread(form: Floats) -> Floats:
    """(surfaces, 2·corners, 2·corners): neighbours move together, and a thin slide moves little."""
    count = form.shape[1] // 2
    places, modes = np.arange(1, count + 1) / (count + 1), np.arange(1, count + 1)
    waves = np.sin(np.pi * np.outer(places, modes)) / modes**1.2
    spread = np.zeros((len(form), 2 * count, 2 * count))
    spread[:, :count, :count] = 0.05 * waves
    thickness = np.maximum(np.abs(form[:, count:]).max(axis=1), 0.03 if count < 5 else 0.01)
    spread[:, count:, count:] = 0.15 * thickness[:, None, None] * waves
    return spread


def _block_parts(form: Floats) -> list[Floats]:
    """The runs (surfaces, 2), the toe's form and the head's."""
    return np.split(form, [2, 1 + form.shape[1] // 2], axis=1)


def _side_by_side(*blocks: Floats) -> Floats:
    """Square matrices (starts, n, n) along one diagonal."""
    ends = np.cumsum([0, *(block.shape[1] for block in blocks)])
    whole = np.zeros((len(blocks[0]), ends[-1], ends[-1]))
    for block, start, end in zip(blocks, ends, ends[1:], strict=False):
        whole[:, start:end, start:end] = block
    return whole


def resting(model: Model, polygon: Shapes, floor: Line) -> Shapes:
    """Lifted onto the floor wherever it is below it, and without ends that lie on the ground."""
    crossing, at = entries(polygon, floor)
    toe = polygon.toe.x
    own = np.where(floor.at(polygon.x) <= polygon.y, polygon.x, toe)
    knots = polygon.within(floor.x)
    knots = np.where(floor.at(knots) >= polygon.at(knots), knots, toe)
    x = distinct(np.hstack([own, polygon.x[:, [0, -1]], knots, padded(crossing, at, toe)]))
    ground = model.profile.at(x)
    y = np.maximum(polygon.at(x), floor.at(x))
    is_buried = (ground - y > 1e-5) | (np.minimum(y, ground) < 0)
    # The stretch from the last point on the ground to the first after the soil.
    rows, last = np.arange(len(x))[:, None], x.shape[1] - 1
    has_corner = is_buried.any(axis=1, keepdims=True)
    start = np.maximum(is_buried.argmax(axis=1) - 1, 0)[:, None] * has_corner
    end = np.minimum(last + 1 - is_buried[:, ::-1].argmax(axis=1), last)[:, None]
    kept = rows, np.clip(np.arange(last + 1), start, end)
    return Shapes(x=x[kept], y=y[kept])


def _floor_at(floors: list[Line], floor: Indices, x: Floats) -> Floats:
    """Each row's floor at its own x, (surfaces, points)."""
    y = np.empty(x.shape)
    for number in np.unique(floor):
        y[floor == number] = floors[number].at(x[floor == number])
    return y


def _excess(shapes: Shapes) -> Floats:
    """The angle by which each surface is too steep or turns too sharply."""
    run = np.diff(shapes.x)
    angles = np.where(run > NARROWEST, np.arctan2(np.diff(shapes.y), run), np.nan)
    worst = (
        -_STEEPEST_TOE - np.fmin.reduce(angles, axis=1),
        np.fmax.reduce(angles, axis=1) - _STEEPEST_HEAD,
        np.fmax.reduce(np.diff(angles), axis=1, initial=0) - _SHARPEST_TURN,
    )
    return np.asarray(np.fmax(worst, 0).sum(axis=0))


class Start(NamedTuple):
    """A surface to search from, in any case."""

    model: Model
    curves: tuple[Line, ...]  # one for an arch; a block's toe and head
    floor: Line
    crack: float


class Found(NamedTuple):
    rank: float
    start: Start
    line: Line


def starts_from(model: Model, way: Way) -> list[Start]:
    """An arch; and a block, where the way rests on floors."""
    line, touches = way.line, np.flatnonzero(way.rests_on >= 0)
    arch = Start(model, curves=(line,), floor=way.floors[0], crack=way.crack)
    if not touches.size:
        return [arch]
    first, last = touches[[0, -1]]
    before, after = (way.floors[way.rests_on[at]] for at in (first, last))
    # From one floor to the next, or over a hollow, the way is straightened.
    steps = [lower_hull(line.where(slice(a, b + 1))) for a, b in pairwise(touches)]
    parts = [before.where(before.x < line.x[first]), line.where(slice(first, first + 1))]
    parts += [step.where(slice(1, None)) for step in steps]
    floor = corners_of(Line._make(np.hstack([*parts, after.where(after.x > line.x[last])])))
    floors = [floor]
    if touches.size > _ROUGH:
        # A slide need not follow every hollow of a rough floor.
        depth = (model.ground_at(line.x) - line.y).max()
        floors += [bridged(floor, reach * depth) for reach in _BRIDGES]
    block = arch._replace(curves=(line.where(slice(first + 1)), line.where(slice(last, None))))
    blocks = {len(own.x): block._replace(floor=own) for own in floors}
    return [arch._replace(floor=before if before is after else floor), *blocks.values()]


class Family:
    """Starts of one kind in one direction, with as many segments to each curve."""

    def __init__(self, task: Task, starts: list[Start], stage: Stage) -> None:
        self._task, self._stage = task, stage
        self._floors, self._is_block = [start.floor for start in starts], len(starts[0].curves) == 2
        ends = np.array([[start.curves[0].x[0], start.curves[-1].x[-1]] for start in starts])
        lines = (Line._make(np.hstack(start.curves)) for start in starts)
        self._corners = Line._make(np.stack([corners_above(task.model, x) for x in lines], axis=1))
        self._first = Trials(
            places=task.model.place_of(ends),
            form=np.array([self._form(start.curves) for start in starts]),
            floor=np.arange(len(starts)),
            crack=np.array([start.crack for start in starts]),
            rank=np.full(len(starts), np.inf),
        )

    def _form(self, curves: tuple[Line, ...]) -> Floats:
        runs = [np.ptp(curve.x) for curve in curves] * self._is_block
        forms = (_fitted(curve, self._stage.segments // len(curves)) for curve in curves)
        return np.concatenate([runs, *forms])

    def _curves(self, trials: Trials) -> list[Shapes]:
        corners = self._corners.where(trials.floor)
        return [pressed_under(curve, corners) for curve in self._free_curves(trials)]

    def _free_curves(self, trials: Trials) -> list[Shapes]:
        ends = trials.ends(self._task.model)
        ends.head.x[:] = ends.x.max(axis=1, keepdims=True)
        if not self._is_block:
            return [_curve(ends.toe, ends.head, trials.form)]
        runs, toe, head = _block_parts(trials.form)
        runs = np.maximum(runs, 0)
        runs *= np.minimum(np.diff(ends.x) / (runs.sum(axis=1, keepdims=True) + 1e-9), 1)
        x = ends.x + runs * [1, -1]
        stretch = Shapes(x=x, y=_floor_at(self._floors, trials.floor, x))
        return [_curve(ends.toe, stretch.toe, toe), _curve(stretch.head, ends.head, head)]

    def _shapes(self, trials: Trials) -> Shapes:
        """`trials` are in the order of their floors."""
        curves = self._curves(trials)
        if self._is_block:
            lower, upper = curves
            feet = np.hstack([lower.head.x, upper.toe.x])
            sunk = feet + [1, -1] * np.minimum(np.diff(feet) / 3, NARROWEST / 4)
            curves = [lower, Shapes(x=sunk, y=np.full(sunk.shape, -_SUNK)), upper]
        polygons = Shapes(x=np.hstack([c.x for c in curves]), y=np.hstack([c.y for c in curves]))
        parts = [
            resting(self._task.model, rows_of(polygons, trials.floor == at), self._floors[at])
            for at in np.unique(trials.floor)
        ]
        most = max(part.x.shape[1] for part in parts)
        columns = [np.arange(part.x.shape[1] - most, part.x.shape[1]).clip(0) for part in parts]
        return Shapes(
            x=np.vstack([part.x[:, at] for part, at in zip(parts, columns, strict=True)]),
            y=np.vstack([part.y[:, at] for part, at in zip(parts, columns, strict=True)]),
        )

    def _ranks(self, trials: Trials) -> Floats:
        shapes = self._shapes(trials)
        ranks = self._task.ranks(shapes, trials.crack, self._stage.slices)
        penalty = _excess(shapes) + PULL * trials.beyond(self._task.model)
        return self._task.case.shifted(ranks, penalty)

    def _spread(self) -> Floats:
        """(starts, dimensions, dimensions): the usual first steps of the places and the form."""
        span, form = np.diff(self._first.places), self._first.form
        if not self._is_block:
            return _side_by_side(0.03 * span[:, :, None] * np.eye(2), _curve_spread(form))
        curves = self._curves(self._first)
        _runs, toe, head = _block_parts(form)
        chords = np.column_stack([np.hypot(np.ptp(c.x, 1), np.ptp(c.y, 1)) for c in curves])
        sizes = np.maximum(chords, 0.02 * chords.max(axis=1, keepdims=True) + 0.002 * span)
        ends = np.hstack([0.3 * sizes, 0.15 * sizes])[:, :, None] * np.eye(4)
        return _side_by_side(ends, _curve_spread(toe), _curve_spread(head))

    def found(self, trials: Trials) -> Iterator[Found]:
        curves, shapes = self._curves(trials), self._shapes(trials)
        for row, floor in enumerate(self._floors[at] for at in trials.floor):
            own = tuple(curve.line(row) for curve in curves)
            start = Start(self._task.model, curves=own, floor=floor, crack=trials.crack[row])
            line = shapes.line(row).where(np.diff(shapes.x[row], append=np.inf) > 0)
            yield Found(rank=float(trials.rank[row]), start=start, line=line)

    def moved(self, moves: Floats, depths: Sequence[float]) -> tuple[Trials, Shapes]:
        """Its first start, with its ends moved by (moves, 2) shares of its length; an arch also
        with its sag times each of `depths`."""
        depths = [1.0] if self._is_block else depths
        trials = rows_of(self._first, np.zeros(len(moves) * len(depths), dtype=int))
        trials.places[:] += np.diff(trials.places) * moves.repeat(len(depths), axis=0)
        trials.form[:, trials.form.shape[1] // 2 :] *= np.resize(depths, (len(trials.form), 1))
        return trials._replace(rank=self._ranks(trials)), self._shapes(trials)

    def ranked(self) -> Iterator[Found]:
        return self.found(self._first._replace(rank=self._ranks(self._first)))

    def evolved(self, to_beat: float) -> Iterator[Found]:
        spread, case = self._spread(), self._task.case
        return self.found(minimise(self._ranks, self._first, spread, self._stage, case, to_beat))
