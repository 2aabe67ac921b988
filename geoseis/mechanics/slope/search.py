"""The search of one case: circles, and then broken lines from them and from the lattice."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats
from . import circles, lattice
from .cutting import even_steps
from .evolution import Stage
from .given import spans, whole_circle, whole_line
from .lines import Line, corners_of, envelope
from .methods import JANBU, RIGOROUS
from .polylines import Family, Start, starts_from
from .rows import rows_of
from .section import Model
from .surface import Outcome, Surface, evaluate
from .task import Task, Trials

DECIMALS = 5  # of a printed point
# Margins over the best figure, as shares of FS.
_FAR_SAFER, _CIRCLE_MAY_WIN, _STILL_FALLING = 0.5, 0.04, 0.0025
_ALIKE = 0.15  # of a mass: two that differ by less are one slide
_RUNNERS_UP, _RESTARTS = 4, 4


class Round(NamedTuple):
    margin: float  # those further behind do not take part
    segments: int
    stage: Stage


_ROUNDS = (
    Round(0.4, 8, Stage(1.0, 15, 9, 12, 12, 0.08)),
    Round(0.1, 8, Stage(0.6, 24, 20, 4, 20, 0.02)),
)
_LAST_ROUND = Round(0.025, 14, Stage(0.35, 36, 36, 2, 30, 0.005))


class Found(NamedTuple):
    rank: float
    start: Start
    line: Line


class Candidate(NamedTuple):
    surface: Surface
    start: Start | None  # where another case may search on from


def _each_family(
    task: Task, starts: Sequence[Start], segments: int, job: Callable[[Family], Floats]
) -> list[Found]:
    """The best first."""
    found = list[Found]()
    for model, curves in dict.fromkeys((start.model, len(start.curves)) for start in starts):
        own = [start for start in starts if start.model is model and len(start.curves) == curves]
        family = Family(task._replace(model=model), own, segments)
        ranks = job(family)
        found += map(Found, ranks.tolist(), family.starts(), family.lines())
    return sorted(found, key=lambda item: item.rank)


def _ranked(task: Task, starts: Sequence[Start], turn: Round) -> list[Found]:
    return _each_family(
        task, starts, turn.segments, lambda family: family.ranks(turn.stage.slices, family.trials)
    )


def _evolved(task: Task, leaders: list[Found], turn: Round, to_beat: float) -> list[Found]:
    def evolve(family: Family) -> Floats:
        nonlocal to_beat
        ranks = family.evolve(turn.stage, to_beat)
        to_beat = min(to_beat, ranks.min())
        return ranks

    return _each_family(task, [item.start for item in leaders], turn.segments, evolve)


def _are_alike(first: Found, second: Found) -> bool:
    if first.start.model is not second.start.model or first.start.crack != second.start.crack:
        return False
    ends = first.line.x[[0, -1]], second.line.x[[0, -1]]
    x = np.linspace(np.min(ends), np.max(ends), 60)
    ground = first.start.model.ground_at(x)
    one, other = (
        np.maximum(ground - np.interp(x, *item.line, np.inf, np.inf), 0) for item in (first, second)
    )
    return bool(np.abs(one - other).sum() <= _ALIKE * one.sum())


def _leaders(found: list[Found], count: int, limit: float, by_kind: bool) -> list[Found]:
    """The best that differ. `by_kind`, an arch and a block always do."""
    kept = list[Found]()
    for item in sorted(found, key=lambda item: item.rank):
        if len(kept) == count or item.rank > limit:
            break
        kind = len(item.start.curves)
        peers = (other for other in kept if not by_kind or len(other.start.curves) == kind)
        if not any(_are_alike(other, item) for other in peers):
            kept.append(item)
    return kept


def _outcome(task: Task, found: Found) -> Outcome:
    surface = Surface(found.start.model, np.column_stack(found.line))
    return evaluate(surface, task.case, task.method)


def _without_root(task: Task, found: list[Found]) -> list[Found]:
    """No descent by the method's own roots leads to the surfaces that have none. These are the
    least safe near those `found`: of the masses in tension, and by Janbu alone."""
    best, in_tension = _least_rank(found), task._replace(seeks_tension=True)
    leaders = _leaders(found, 2, float(task.case.shifted(best, _FAR_SAFER / 2)), by_kind=False)
    ends = _evolved(task._replace(method=JANBU), leaders[:1], _ROUNDS[-1], np.inf)
    found = _evolved(in_tension, leaders + ends, _ROUNDS[-1], np.inf)
    for _ in range(2):
        limit = float(task.case.shifted(best, _LAST_ROUND.margin))
        found = _evolved(in_tension, _leaders(found, 1, limit, by_kind=False), _LAST_ROUND, np.inf)
    ends = [end for end in ends if np.isfinite(end.rank) and _outcome(task, end).method == JANBU]
    return [item._replace(rank=_outcome(task, item).rank) for item in found + ends]


def _least_rank(found: list[Found]) -> float:
    return min((item.rank for item in found), default=np.inf)


def _without(found: list[Found], others: list[Found]) -> list[Found]:
    return [item for item in found if not any(item is other for other in others)]


def _polished(task: Task, found: list[Found]) -> list[Found]:
    best = _least_rank(found)
    limit = float(task.case.shifted(best, _LAST_ROUND.margin))
    leaders = _leaders(found, _LAST_ROUND.stage.starts, limit, by_kind=False)
    last = _evolved(task, leaders, _LAST_ROUND, best)
    # Along a crease, as round the heel of a wall, the steps shrink too soon: start them again.
    for _ in range(_RESTARTS):
        if not last or task.case.shifted(last[0].rank, _STILL_FALLING) >= best:
            break
        best = last[0].rank
        again = _evolved(task, last[:1], _LAST_ROUND, best)
        last = sorted(last[1:] + again, key=lambda item: item.rank)
    return last


def _broken_lines(task: Task, starts: Sequence[Start], known: Sequence[Start]) -> list[Found]:
    """The best, and some runners-up. Those `known` from other cases join only the last round."""
    ahead, found = _ranked(task, known, _LAST_ROUND), _ranked(task, starts, _ROUNDS[0])
    passed = list[Found]()
    for turn in _ROUNDS:
        best = _least_rank(ahead + found)
        limit = float(task.case.shifted(best, turn.margin))
        leaders = _leaders(ahead + found, turn.stage.starts, limit, by_kind=True)
        found = _evolved(task, _without(leaders, ahead), turn, best)
        passed += found
    passed = [item for item in ahead + passed if np.isfinite(item.rank)]
    rootless = list[Found]()
    if passed and task.method in RIGOROUS:
        rootless = _without_root(task, passed)
    passed += [item for item in rootless if np.isfinite(item.rank)]
    last = _polished(task, passed)
    limit = float(task.case.shifted(_least_rank(last), _FAR_SAFER))
    others = _leaders(last + _without(passed, ahead), _RUNNERS_UP, limit, by_kind=False)
    return last + rootless + _without(others, last + rootless)


def _as_printed(found: Found) -> Iterator[Candidate]:
    """Rounded and cut as a reader would, so that it gives the same figure when read back."""
    model = found.start.model
    points = np.round(model.actual(np.column_stack(corners_of(*found.line))), DECIMALS)
    if np.isfinite(found.rank):
        yield from (Candidate(mass, found.start) for mass in spans(whole_line(model, points)))


def _arcs(model: Model, trials: Trials) -> Iterator[Candidate]:
    """As a reader of each centre and radius would cut it, if that is the same mass."""
    for surface in circles.surfaces_of(model, trials):
        assert surface.circle is not None
        arcs = spans(whole_circle(model, surface.circle))
        gaps = [(np.abs(arc.points - surface.points).sum(), arc) for arc in arcs]
        gap, arc = min(gaps, key=lambda pair: pair[0], default=(0.0, surface))
        yield Candidate(arc, None)
        if gap > 0.01 * np.ptp(surface.points[:, 0]):
            yield Candidate(surface, None)


def _starts(task: Task, arcs: Trials, estimate: float) -> Iterator[Start]:
    model, corners = task.model, lattice.floor_corners(task.model)
    surfaces = circles.surfaces_of(model, arcs)
    for surface, floor, crack in zip(surfaces, arcs.floor, arcs.crack, strict=True):
        x = even_steps(surface.shape, 14)[0]
        rest = corners_of(*envelope(model.floors[floor], corners))
        yield Start(model, (Line(x, surface.elevation(x)),), rest, crack)
    # A weak band can make a face fail that circles find safe.
    rise = (model.ground - np.minimum.accumulate(model.ground)).max()
    if np.isinf(task.size.longest) and (surfaces or rise > task.size.shortest / 2):
        for window in lattice.windows(model, arcs.ends(model).x):
            grid = lattice.Lattice(task, corners, *window)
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
    best = min(values.min(initial=np.inf) for _trials, values in firsts)
    limit = min(limit, float(task.case.shifted(best, _FAR_SAFER)))
    rough = [
        circles.refined(own, rows_of(trials, values <= limit), circles.ROUGH)
        for own, (trials, values) in zip(tasks, firsts, strict=True)
    ]
    best, found = min(values.min(initial=np.inf) for _trials, values in rough), list[Candidate]()
    if known is not None:
        starts = [
            s for own, (arcs, _) in zip(tasks, rough, strict=True) for s in _starts(own, arcs, best)
        ]
        lines = _broken_lines(task, starts, known)
        found += (candidate for line in lines for candidate in _as_printed(line))
        best = min([best, *(line.rank for line in lines)])
    for own, (trials, values), (wide, wide_values) in zip(tasks, rough, firsts, strict=True):
        if known is None:
            # Refined, they all meet at one minimum. As first found, they show what else is close.
            others = rows_of(wide, np.flatnonzero(wide_values <= limit)[-_RUNNERS_UP:])
            found += (Candidate(arc, None) for arc in circles.surfaces_of(own.model, others))
            found += _arcs(own.model, rows_of(trials, slice(1, _RUNNERS_UP)))
        contenders = rows_of(trials, values <= task.case.shifted(best, _CIRCLE_MAY_WIN))
        found += _arcs(own.model, circles.refined(own, contenders, circles.FINE)[0])
    return found


def search_on(task: Task, start: Start) -> list[Candidate]:
    """From a surface that another case found."""
    return [
        candidate for line in _broken_lines(task, [], [start]) for candidate in _as_printed(line)
    ]
