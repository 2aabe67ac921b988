"""What else is close: slides all over the section, and around those that a search has found."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Mask
from . import circles
from .cutting import Shapes, even_steps
from .evolution import Stage
from .model import Model
from .polylines import Family, Start
from .rows import rows_of
from .search import Candidate, arcs_as_read, lines_as_printed
from .surface import Outcome
from .task import Task

APART = 0.2
_SPARE = 1.05  # a finer cut must not bring two of them together
_SHIFTS = np.array([-0.45, -0.23, -0.11, 0, 0.11, 0.23, 0.45])  # of an end, as shares of the slide
_MOVES = np.stack(np.meshgrid(_SHIFTS, _SHIFTS), axis=-1).reshape(-1, 2)  # of toe and head
_DEPTHS = (0.65, 1.0, 1.4)
_CUT = Stage(step=0, population=0, generations=0, starts=0, slices=20, lag=0, margin=0, segments=14)


def extent_of(outcome: Outcome) -> Floats:
    """(3,): the x of its ends in the section, from left to right, and its depth."""
    return np.append(outcome.surface.model.actual(outcome.edges)[[0, -1], 0], outcome.depth)


def are_apart(extents: Floats, other: Floats, share: float) -> Mask:
    """By that share of the other's length in their ends, or by more in their depth."""
    gap = np.abs(extents - other)
    is_shifted = gap[..., :2].sum(axis=-1) > share * (other[1] - other[0])
    return np.asarray(is_shifted | (gap[..., 2] > 1.5 * share * other[2]))


class _Batch(NamedTuple):
    ranks: Floats  # (surfaces,)
    extents: Floats  # (surfaces, 3)
    candidates: Callable[[slice], Iterator[Candidate]]  # of some rows


def _extents(model: Model, shapes: Shapes) -> Floats:
    x = np.hstack([shapes.x, even_steps(shapes, 24)])
    ends = np.sort(model.sign * shapes.x[:, [0, -1]] + model.origin)
    return np.column_stack([ends, (model.ground_at(x) - shapes.at(x)).max(axis=1)])


def _circles(task: Task, leaders: Sequence[Outcome]) -> _Batch:
    model = task.model
    places = [model.place_of(o.edges[[0, -1], 0]) for o in leaders if o.surface.model is model]
    near = [ends + np.ptp(ends) * _MOVES for ends in places]
    trials = circles.varied(task, np.concatenate([np.empty((0, 2)), *near]), _CUT.slices)
    extents = _extents(model, circles.shapes_of(model, trials))
    return _Batch(trials.rank, extents, lambda rows: arcs_as_read(model, rows_of(trials, rows)))


def _lines(task: Task, start: Start) -> _Batch:
    family = Family(task._replace(model=start.model), [start], _CUT)
    trials, shapes = family.moved(_MOVES, _DEPTHS)
    extents = _extents(start.model, shapes)
    return _Batch(
        trials.rank, extents, lambda rows: lines_as_printed(family.found(rows_of(trials, rows)))
    )


def neighbours(
    task: Task,
    models: Sequence[Model],
    leaders: Sequence[Outcome],
    starts: Sequence[Start],
    count: int,
) -> Iterator[Candidate]:
    """The least safe that lie apart from each other, and from the `leaders` less safe than they."""
    batches = [_circles(task._replace(model=model), leaders[:2]) for model in models]
    batches += [_lines(task, start) for start in starts]
    known = np.array([outcome.rank for outcome in leaders])
    batches.append(_Batch(known, np.array(list(map(extent_of, leaders))), lambda _rows: iter(())))
    ranks = np.concatenate([batch.ranks for batch in batches])
    extents = np.concatenate([batch.extents for batch in batches])
    rows = [(batch, at) for batch in batches for at in range(len(batch.ranks))]
    for _ in range(count):
        if np.isfinite(ranks[best := ranks.argmin()]):
            batch, at = rows[best]
            yield from batch.candidates(slice(at, at + 1))
            ranks[~are_apart(extents, extents[best], _SPARE * APART)] = np.inf
