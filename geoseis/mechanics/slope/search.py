"""The search of one case: circles, and then broken lines from them and from the lattice."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats
from . import circles, lattice
from .cutting import even_steps
from .evolution import Stage
from .given import spans, whole_circle, whole_line
from .lines import Line, corners_of, envelope
from .methods import JANBU, RIGOROUS
from .model import Model
from .obstacles import lines_under
from .polylines import Family, Found, Start, starts_from
from .rows import rows_of
from .surface import Outcome, Surface, evaluate
from .task import Task, Trials

DECIMALS = 5  # of a printed point
# Margins over the best figure, as shares of FS.
FAR_SAFER, _STILL_FALLING = 0.5, 0.0025
_ALIKE = 0.15  # of a mass: two that differ by less are one slide
_RUNNERS_UP, _RESTARTS = 4, 4
# Of circles, and then of broken lines.
_ROUGH = Stage(step=1.0, population=18, generations=12, starts=10, slices=16, lag=0.03, margin=0.5)
_FINE = Stage(step=0.15, population=18, generations=16, starts=3, slices=24, lag=0.02, margin=0.04)
_FIRST = Stage(step=1.0, population=15, generations=9, starts=12, slices=12, lag=0.08, margin=0.4)
_SECOND = Stage(step=0.6, population=24, generations=20, starts=4, slices=20, lag=0.02, margin=0.1)
_LAST = Stage(
    step=0.35,
    population=36,
    generations=36,
    starts=2,
    slices=30,
    lag=0.005,
    margin=0.025,
    segments=14,
)


class Candidate(NamedTuple):
    surface: Surface
    start: Start | None = None  # where another case may search on from


def _in_order(found: Iterable[Found]) -> list[Found]:
    return sorted(found, key=lambda item: item.rank)


def _least_rank(found: Iterable[Found]) -> float:
    return min((item.rank for item in found), default=np.inf)


def _families(task: Task, starts: Sequence[Start], stage: Stage) -> Iterator[Family]:
    for model, curves in dict.fromkeys((start.model, len(start.curves)) for start in starts):
        own = [start for start in starts if start.model is model and len(start.curves) == curves]
        yield Family(task._replace(model=model), own, stage)


def _ranked(task: Task, starts: Sequence[Start], stage: Stage) -> list[Found]:
    return _in_order(item for family in _families(task, starts, stage) for item in family.ranked())


def _evolved(task: Task, leaders: list[Found], stage: Stage, best: float = np.inf) -> list[Found]:
    found = list[Found]()
    for family in _families(task, [item.start for item in leaders], stage):
        found += family.evolved(to_beat=min(best, _least_rank(found)))
    return _in_order(found)


def _are_alike(first: Found, second: Found) -> bool:
    if first.start.model is not second.start.model or first.start.crack != second.start.crack:
        return False
    ends = first.line.x[[0, -1]], second.line.x[[0, -1]]
    x = np.linspace(np.min(ends), np.max(ends), 60)
    ground = first.start.model.ground_at(x)
    levels = (np.interp(x, item.line.x, item.line.y, np.inf, np.inf) for item in (first, second))
    one, other = (np.maximum(ground - level, 0) for level in levels)
    return bool(np.abs(one - other).sum() <= _ALIKE * one.sum())


def _leaders(found: list[Found], count: int, limit: Floats, by_kind: bool = False) -> list[Found]:
    """The best that differ. `by_kind`, an arch and a block always do."""
    kept = list[Found]()
    for item in _in_order(found):
        if len(kept) == count or item.rank > limit:
            break
        kind = len(item.start.curves)
        peers = (other for other in kept if not by_kind or len(other.start.curves) == kind)
        if not any(_are_alike(other, item) for other in peers):
            kept.append(item)
    return kept


def _outcome(task: Task, found: Found) -> Outcome:
    surface = Surface(found.start.model, points=np.column_stack(found.line))
    return evaluate(surface, task.case, task.method)


def _without_root(task: Task, found: list[Found]) -> list[Found]:
    """No descent by the method's own roots leads to the surfaces that have none. These are the
    least safe near those `found`: of the masses in tension, and by Janbu alone."""
    best, in_tension = _least_rank(found), task._replace(seeks_tension=True)
    leaders = _leaders(found, 2, task.case.shifted(best, FAR_SAFER / 2))
    ends = _evolved(task._replace(method=JANBU), leaders[:1], _SECOND)
    found = _evolved(in_tension, leaders + ends, _SECOND)
    for _ in range(2):
        leaders = _leaders(found, 1, task.case.shifted(best, _LAST.margin))
        found = _evolved(in_tension, leaders, _LAST)
    ends = [end for end in ends if np.isfinite(end.rank) and _outcome(task, end).method == JANBU]
    return [item._replace(rank=_outcome(task, item).rank) for item in found + ends]


def _without(found: list[Found], others: list[Found]) -> list[Found]:
    return [item for item in found if not any(item is other for other in others)]


def _polished(task: Task, found: list[Found]) -> list[Found]:
    best = _least_rank(found)
    leaders = _leaders(found, _LAST.starts, task.case.shifted(best, _LAST.margin))
    last = _evolved(task, leaders, _LAST, best)
    # Along a crease, as round the heel of a wall, the steps shrink too soon: start them again.
    for _ in range(_RESTARTS):
        if not last or task.case.shifted(last[0].rank, _STILL_FALLING) >= best:
            break
        best = last[0].rank
        last = _in_order(last[1:] + _evolved(task, last[:1], _LAST, best))
    return last


def _broken_lines(task: Task, starts: Sequence[Start], known: Sequence[Start]) -> list[Found]:
    """The best, and some runners-up. Those `known` from other cases join only the last round."""
    ahead, found = _ranked(task, known, _LAST), _ranked(task, starts, _FIRST)
    passed = list[Found]()
    for stage in (_FIRST, _SECOND):
        best = _least_rank(ahead + found)
        limit = task.case.shifted(best, stage.margin)
        leaders = _leaders(ahead + found, stage.starts, limit, by_kind=True)
        found = _evolved(task, _without(leaders, ahead), stage, best)
        passed += found
    passed = [item for item in ahead + passed if np.isfinite(item.rank)]
    rootless = _without_root(task, passed) if passed and task.method in RIGOROUS else []
    passed += [item for item in rootless if np.isfinite(item.rank)]
    last = _polished(task, passed)
    limit = task.case.shifted(_least_rank(last), FAR_SAFER)
    others = _leaders(last + _without(passed, ahead), _RUNNERS_UP, limit)
    return last + rootless + _without(others, last + rootless)


def lines_as_printed(lines: Iterable[Found]) -> Iterator[Candidate]:
    """Rounded and cut as a reader would, so that each gives the same figure when read back."""
    for found in (found for found in lines if np.isfinite(found.rank)):
        model = found.start.model
        points = np.round(model.actual(np.column_stack(corners_of(found.line))), DECIMALS)
        yield from (Candidate(mass, start=found.start) for mass in spans(whole_line(model, points)))


def arcs_as_read(model: Model, trials: Trials) -> Iterator[Candidate]:
    """As a reader of each centre and radius would cut it, if that is the same mass."""
    for surface in circles.surfaces_of(model, trials):
        assert surface.circle is not None
        arcs = list(spans(whole_circle(model, surface.circle))) or [surface]
        gaps = [np.abs(arc.points - surface.points).sum() for arc in arcs]
        yield Candidate(arcs[np.argmin(gaps)])
        if min(gaps) > 0.01 * np.ptp(surface.shape.x):
            yield Candidate(surface)


def _starts(task: Task, arcs: Trials, estimate: float) -> Iterator[Start]:
    model, corners = task.model, lattice.floor_corners(task.model)
    surfaces = circles.surfaces_of(model, arcs)
    for surface, floor, crack in zip(surfaces, arcs.floor, arcs.crack, strict=True):
        x = even_steps(surface.shape, 14).ravel()
        rest = model.floors[0 if floor in model.undersides else floor]
        rest = corners_of(envelope(rest, corners))
        yield Start(model, curves=(Line(x, surface.elevation(x)),), floor=rest, crack=crack)
    # A weak band can make a face fail that circles find safe.
    rise = (model.ground - np.minimum.accumulate(model.ground)).max()
    if np.isinf(task.size.longest) and (surfaces or rise > task.size.shortest / 2):
        for line in lines_under(model):
            yield Start(model, (line,), floor=model.floors[0], crack=model.section.crack_depth)
        for start, end in lattice.windows(model, arcs.ends(model).x):
            grid = lattice.Lattice(task, corners, start, end)
            for inclination in (0.0, 0.3) if task.method in RIGOROUS else (0.0,):
                for way in grid.ways(estimate if np.isfinite(estimate) else 1.0, inclination):
                    yield from starts_from(model, way)


def search(
    task: Task, models: Sequence[Model], known: Sequence[Start] | None, limit: float = np.inf
) -> list[Candidate]:
    """In both directions; over circles alone if `known` is None. Circles whose first figures are
    above `limit` are left."""
    tasks = [task._replace(model=model) for model in models]
    firsts = [circles.first_circles(own) for own in tasks]
    best = min(wide.rank.min(initial=np.inf) for wide in firsts)
    limit = min(limit, float(task.case.shifted(best, _ROUGH.margin)))
    rough = list(map(partial(circles.refined, stage=_ROUGH, limit=limit), tasks, firsts))
    best, found = min(arcs.rank.min(initial=np.inf) for arcs in rough), list[Candidate]()
    if known is not None:
        starts = [
            s for own, arcs in zip(tasks, rough, strict=True) for s in _starts(own, arcs, best)
        ]
        lines = _broken_lines(task, starts, known)
        found += lines_as_printed(lines)
        best = min([best, *(line.rank for line in lines)])
    for own, arcs, wide in zip(tasks, rough, firsts, strict=True):
        if known is None:
            # Refined, they all meet at one minimum. As first found, they show what else is close.
            others = rows_of(wide, np.flatnonzero(wide.rank <= limit)[-_RUNNERS_UP:])
            found += map(Candidate, circles.surfaces_of(own.model, others))
            found += arcs_as_read(own.model, rows_of(arcs, slice(1, _RUNNERS_UP)))
        fine = circles.refined(own, arcs, _FINE, task.case.shifted(best, _FINE.margin))
        found += arcs_as_read(own.model, fine)
    return found


def search_on(task: Task, start: Start) -> list[Candidate]:
    """From a surface that another case found."""
    return list(lines_as_printed(_broken_lines(task, [], [start])))
