"""The search over circles.

A circle is its two ends and its form, a bulge from 0 to 1. A bulge of 1 touches the circle's floor,
which is the base, the top of a layer or a side of an outline, so the surfaces that graze each
boundary are all tried.
`ends` are (surfaces, 2); an angle, a floor's number or a rank is (surfaces,).
"""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from ...ntc.base import Floats, Indices
from .cutting import Circles, Shapes
from .evolution import Stage, minimise
from .lines import Line
from .methods import BISHOP, RIGOROUS
from .model import CHIEF_CORNERS, GROUND, Model
from .rows import rows_of
from .surface import Surface
from .task import PULL, THINNEST, Task, Trials

_STATIONS, _COARSE_SLICES = 12, 16
_BULGES, _BULGES_ON_LAYERS = (0.15, 0.4, 0.7, 1.0), (0.6, 1.0)
_MORE_BULGES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.0)
_BLOCK = 200_000  # corners of a floor times circles


def _turn(ends: Shapes, floor: Line, at: Floats) -> Floats:
    """Half the arc from end to end through the floor, at each x of `at`: (surfaces, points)."""
    toe, head = ends.toe, ends.head
    at = np.clip(at, toe.x + 1e-6, head.x - 1e-6)
    level = floor.at(at)
    onward = np.arctan2(head.y - level, head.x - at)
    return np.asarray(onward - np.arctan2(level - toe.y, at - toe.x))


def _angle_on_base(ends: Shapes, base: Line) -> Floats:
    """The base is level, so the point of contact has a closed form."""
    run, low, high = np.diff(ends.x), ends.toe.y, ends.head.y
    reach = np.sqrt(np.maximum(low * high, 0)) * np.hypot(run, high - low)
    contact = low * (run**2 + high * (high - low)) / (low * run + reach + 1e-300)
    return _turn(ends, base, ends.toe.x + contact).ravel()


def _angle_on_layer(ends: Shapes, top: Line) -> Floats:
    rows, shares = np.arange(len(ends.x)), np.linspace(-1, 1, 9)
    middle, reach = ends.x.mean(axis=1), np.diff(ends.x).ravel() / 2
    for _ in range(4):
        at = middle[:, None] + 0.9 * reach[:, None] * shares
        turns = _turn(ends, top, at)
        middle, reach = at[rows, turns.argmin(axis=1)], reach / 4
    # The peaks of a rough top lie between any samples.
    at = ends.within(top.x)
    peaks = np.where(at < ends.head.x - 1e-6, _turn(ends, top, at), np.inf)
    return np.asarray(np.hstack([turns, peaks]).min(axis=1))


def _angle_under(ends: Shapes, underside: Line) -> Floats:
    """Just enough to take in all of an outline that lies between the ends."""
    at = ends.within(underside.x)
    turns = np.where(at < ends.head.x - 1e-6, _turn(ends, underside, at), 0)
    return np.asarray(turns.max(axis=1, initial=0))


def _grazing_angle(model: Model, ends: Shapes, floor: Indices) -> Floats:
    """Half the arc that touches each row's floor: the least turn through a point of it."""
    angles = np.empty(len(floor))
    for number in np.unique(floor):
        line = model.undersides.get(number, model.floors[number])
        rows, is_under = np.flatnonzero(floor == number), number in model.undersides
        angle_on = _angle_under if is_under else _angle_on_layer if number else _angle_on_base
        for part in np.array_split(rows, len(rows) * len(line.x) // _BLOCK + 1):
            angles[part] = angle_on(rows_of(ends, part), line)
    return angles


def shapes_of(model: Model, trials: Trials) -> Shapes:
    ends = trials.ends(model)
    run, rise = np.diff(ends.x), np.diff(ends.y)
    tilt, grazing = np.arctan2(rise, run), _grazing_angle(model, ends, trials.floor)[:, None]
    widest = np.minimum(grazing, np.pi / 2 - np.abs(tilt) - 1e-3)
    half = np.clip(trials.form, 0.002, 1) * widest
    radius = np.hypot(run, rise) / (2 * np.sin(half))
    x, y = ends.toe.x - radius * np.sin(tilt - half), ends.toe.y + radius * np.cos(tilt - half)
    return ends._replace(y=np.where(widest <= 0, np.nan, ends.y), circle=Circles(x, y, radius))


def _ranks(task: Task, count: int, trials: Trials) -> Floats:
    ranks = task.ranks(shapes_of(task.model, trials), trials.crack, count)
    beyond = trials.beyond(task.model) + np.maximum(trials.form.ravel() - 1, 0)
    return task.case.shifted(ranks, PULL * beyond)


def _weakest_skins(model: Model) -> Floats:
    """(stretches, 2): the x at each end of the ground where a thin slide is likeliest."""
    middle = (model.tops[:, 1:] + model.tops[:, :-1]) / 2
    exposed = (middle > middle[GROUND] - 1e-9).sum(axis=0) - 1
    cohesion = np.array([layer.cohesion / layer.gamma for layer in model.layers])[exposed]
    friction = np.array([layer.friction for layer in model.layers])[exposed]
    run, rise = np.diff(model.x), np.diff(model.ground)
    safety = (friction + 4 * cohesion / np.hypot(run, rise)) / np.maximum(rise / run, 1e-3)
    at = np.argsort(safety, kind="stable")[:6]
    return np.column_stack([model.x[at], model.x[at + 1]])


def _limited_pairs(model: Model) -> Floats:
    """(pairs, 2) places: from all along each limited stretch, to the other end near and far."""
    pairs = [np.empty((0, 2))]
    lengths = np.geomspace(model.width / 100, model.width, _STATIONS)
    for end, (low, high) in enumerate(model.places_reached.T):
        if np.isfinite(model.reach[0, end]):
            own = np.linspace(low, high, 7).repeat(len(lengths))
            other = own + np.resize(lengths, len(own)) * (-1 if end else 1)
            pairs.append(np.sort(np.column_stack([own, other])))
    return np.concatenate(pairs)


def _end_pairs(model: Model, shortest: float) -> Floats:
    """(pairs, 2) places: across the whole section, and at the scale of each face and load."""
    stations = np.unique(np.append(np.linspace(0, model.width, _STATIONS + 1), model.outline.x))
    pairs = [np.column_stack([stations[side] for side in np.triu_indices(len(stations), 1)])]
    if len(model.x) > CHIEF_CORNERS or len(model.layers) > 1:
        # Under a cover, or on rough ground, a short slide can be anywhere.
        for steps in (2 * _STATIONS, 4 * _STATIONS, 8 * _STATIONS):
            stations = np.linspace(0, model.width, steps + 1)
            pairs.append(np.column_stack([stations[:-2], stations[2:]]))
    for top in model.tops[1:]:
        # From where a layer crops out: a flat arc may stay in it all the way.
        is_buried = top < model.ground - 1e-9
        changes = np.flatnonzero(np.diff(is_buried))[:CHIEF_CORNERS]
        outcrops = model.x[changes + is_buried[changes]]
        ends = np.append(outcrops, np.linspace(0, model.width, _STATIONS + 1))
        pairs.append(np.stack(np.meshgrid(outcrops, ends), axis=-1).reshape(-1, 2))
    skins = _weakest_skins(model)
    for toe, crest in (*pairwise(model.outline.x), *skins[:3]):
        if (height := float(model.ground_at(crest) - model.ground_at(toe))) > 0:
            run = crest - toe
            toes = toe + np.array([-height, -0.3 * height, 0, 0.3 * run])
            heads = crest + np.array([-0.3 * run, 0, 0.3 * height, 0.7 * height, 1.4 * height])
            pairs.append(np.stack(np.meshgrid(toes, heads), axis=-1).reshape(-1, 2))
    for load in model.loads:
        # In weak soil the least safe slide is as small as it may be, at the load's edge.
        width = load.end - load.start
        reach = np.append(width * np.array([0.1, 0.3, 1, 2]), [0.06, 0.2, 0.6, 0.85 * shortest])
        for under in (np.minimum(0.3 * reach, width), np.minimum(reach, width)):
            pairs.append(np.column_stack([load.start - reach, load.start + under]))
    places = model.place_of(np.concatenate([*pairs, skins]))
    least_skins = model.place_of(skins[:, :1]) + np.array([0, 1.2 * shortest])
    found = np.concatenate([places, least_skins, _limited_pairs(model)])
    found = np.unique(found.clip(*model.places_reached), axis=0)
    ground = model.point_at(found)
    # Between ends that fall steeply, a slide would go the other way.
    is_kept = (np.diff(found) > THINNEST) & (np.diff(ground.y) > -0.1 * np.diff(ground.x))
    return np.asarray(found[is_kept.ravel()])


def _every_way(model: Model, pairs: Floats, on_base: Sequence[float]) -> Trials:
    """Each of (pairs, 2) with each bulge and floor. With a crack, also slides above its foot."""
    cracks, parts = np.unique([0, model.section.crack_depth]), []
    for bulges, floors in ((on_base, [0]), (_BULGES_ON_LAYERS, range(1, len(model.floors)))):
        grids = np.meshgrid(range(len(pairs)), bulges, floors, cracks, indexing="ij")
        parts.append(np.reshape(grids, (4, -1)))
    pair, bulge, floor, crack = np.hstack(parts)
    places, rank = pairs[pair.astype(int)], np.full(len(pair), np.inf)
    return Trials(places, form=bulge[:, None], floor=floor.astype(int), crack=crack, rank=rank)


def _distinct_best(trials: Trials, count: int, nearest: float) -> Indices:
    """The best rows that differ in their floor, or by that share in their ends or bulge."""
    ranks, ends, bulge, chosen = trials.rank.copy(), trials.places, trials.form.ravel(), list[int]()
    while len(chosen) < count and np.isfinite(ranks.min(initial=np.inf)):
        chosen.append(at := int(ranks.argmin()))
        is_near = np.abs(ends - ends[at]).sum(axis=1) <= nearest * np.ptp(ends[at])
        is_near &= np.abs(bulge - bulge[at]) <= nearest * 0.8
        is_near &= (trials.floor == trials.floor[at]) & (trials.crack == trials.crack[at])
        ranks[is_near] = np.inf
    return np.array(chosen, dtype=int)


def _wide_pass(task: Task) -> Trials:
    """By the simpler method."""
    model, pairs = task.model, _end_pairs(task.model, task.size.shortest)
    trials = _every_way(model, pairs[np.diff(pairs).ravel() < 1.5 * task.size.longest], _BULGES)
    simpler = task._replace(method=BISHOP) if task.method in RIGOROUS else task
    return trials._replace(rank=_ranks(simpler, _COARSE_SLICES, trials))


def first_circles(task: Task) -> Trials:
    """Where to start."""
    model, trials = task.model, _wide_pass(task)
    ranks = trials.rank
    # Small slides at a face or a load are found coarsely, and long ones would crowd them out.
    sizes = np.log(np.diff(trials.places).ravel()) // np.log(3)
    rows = [np.where(sizes == size, ranks, np.inf).argmin() for size in np.unique(sizes)]
    rows = [row for row in rows if ranks[row] < task.case.shifted(ranks.min(), 0.5)]
    count = 4 + 3 * (len(model.layers) > 1)
    best = np.unique([*_distinct_best(trials, count, 0.35), *rows]).astype(int)
    return rows_of(trials, best[np.argsort(ranks[best], kind="stable")])


def varied(task: Task, near: Floats, count: int) -> Trials:
    """Ranked with `count` slices: all circles between (pairs, 2) places, and a wide pass's best."""
    model, wide = task.model, _wide_pass(task)
    pairs = np.append(near, wide.places[_distinct_best(wide, 30, 0.2)], axis=0)
    trials = _every_way(model, np.unique(pairs.clip(*model.places_reached), axis=0), _MORE_BULGES)
    return trials._replace(rank=_ranks(task, count, trials))


def refined(task: Task, trials: Trials, stage: Stage, limit: Floats | float) -> Trials:
    """The best circle near each of the first starts that rank within `limit`, the best first."""
    trials = rows_of(trials, np.flatnonzero(trials.rank <= limit)[: stage.starts])
    if not len(trials.rank):
        return trials
    span = np.diff(trials.places)
    spread = np.column_stack([0.1 * span, 0.1 * span, np.full(span.shape, 0.15)])
    objective = partial(_ranks, task, stage.slices)
    best = minimise(objective, trials, spread[:, :, None] * np.eye(3), stage, task.case)
    places = task.model.place_of(best.ends(task.model).x)
    best = best._replace(places=places, form=np.clip(best.form, 0.002, 1))
    return rows_of(best, _distinct_best(best, len(places), 0.02))


def surfaces_of(model: Model, trials: Trials) -> list[Surface]:
    arcs = shapes_of(model, trials)
    assert arcs.circle is not None
    rows = zip(np.dstack([arcs.x, arcs.y]), np.hstack(arcs.circle), strict=True)
    return [Surface(model, points, circle) for points, circle in rows]
