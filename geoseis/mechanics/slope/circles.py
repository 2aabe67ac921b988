"""The search over circles.

A circle is its two ends and a bulge from 0 to 1. A bulge of 1 touches the circle's floor, which is
the base or the top of a layer, so the surfaces that graze each boundary are all tried.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices, Mask
from .evolution import minimise
from .methods import BISHOP, RIGOROUS
from .section import Model
from .slices import Case, Slices, slices_of
from .surface import Surface, solve

THINNEST = 0.02  # m
_SLICES, _BLOCK = 20, 1500
_STATIONS, _CORNERS = 12, 14
_BULGES = (0.15, 0.4, 0.7, 1.0)
_STARTS, _POPULATION, _GENERATIONS = 6, 20, 14


class Task(NamedTuple):
    model: Model
    case: Case
    method: str
    min_depth: float


class Trials(NamedTuple):
    """Surfaces of one kind, as rows of parameters."""

    parameters: Floats  # the x of the toe and of the head, then the shape
    floor: Indices
    crack: Floats  # its depth, or 0

    def of(self, rows: object) -> "Trials":
        return Trials(*(values[rows] for values in self))  # type: ignore[call-overload]

    def joined(self, other: "Trials") -> "Trials":
        return Trials(*map(np.concatenate, zip(self, other, strict=True)))  # type: ignore[arg-type]


def ends_of(model: Model, trials: Trials) -> tuple[Floats, Floats]:
    """x and y, each (surfaces, 2)."""
    x = np.clip(trials.parameters[:, :2], 0, model.width)
    y = model.ground_at(x)
    y[:, 1] -= trials.crack
    return x, y


def is_admissible(task: Task, slices: Slices, crack: Floats) -> Mask:
    deepest, limit = slices.depth.max(axis=1), task.model.section.crack_depth or np.inf
    is_inside = (slices.depth > -1e-7).all(axis=1) & (slices.y > -1e-7).all(axis=1)
    is_inside &= (slices.width > 0).all(axis=1)
    is_deep_enough = deepest >= max(task.min_depth, THINNEST)
    return np.asarray(is_inside & is_deep_enough & ((crack > 0) | (deepest < limit)))


def _grazing_angle(model: Model, x: Floats, y: Floats, floor: Indices) -> Floats:
    """Half the arc that touches the floor: the least turn from end to end through a point of it."""
    rows, shares = np.arange(len(x)), np.linspace(-1, 1, 9)
    middle, reach = x.mean(axis=1), np.diff(x)[:, 0] / 2
    for _ in range(4):
        at = np.clip(
            middle[:, None] + 0.9 * reach[:, None] * shares, x[:, :1] + 1e-6, x[:, 1:] - 1e-6
        )
        level = model.floor_at(floor, at) if floor.any() else 0.0
        turn = np.arctan2(y[:, 1:] - level, x[:, 1:] - at) - np.arctan2(
            level - y[:, :1], at - x[:, :1]
        )
        least = turn.argmin(axis=1)
        middle, reach = at[rows, least], reach / 4
    return np.asarray(turn[rows, least])


def _circles(model: Model, trials: Trials, count: int) -> tuple[Floats, Floats, Floats]:
    """The x and y of each arc's points, and (surfaces, 3) centres and radii."""
    x, y = ends_of(model, trials)
    run, rise = np.diff(x)[:, 0], np.diff(y)[:, 0]
    tilt = np.arctan2(rise, run)
    widest = np.minimum(_grazing_angle(model, x, y, trials.floor), np.pi / 2 - np.abs(tilt) - 1e-3)
    half = np.where(widest > 0, np.clip(trials.parameters[:, 2], 0.002, 1) * widest, np.nan)
    radius = np.hypot(run, rise) / (2 * np.sin(half))
    across = x[:, 0] - radius * np.sin(tilt - half)
    up = y[:, 0] + radius * np.cos(tilt - half)
    angles = tilt[:, None] + half[:, None] * np.linspace(-1, 1, count + 1)
    points = (
        across[:, None] + radius[:, None] * np.sin(angles),
        up[:, None] - radius[:, None] * np.cos(angles),
    )
    return *points, np.column_stack([across, up, radius])


def _values(task: Task, trials: Trials, method: str) -> Floats:
    values = np.full(len(trials.floor), np.inf)
    for start in range(0, len(values), _BLOCK):
        part = trials.of(slice(start, start + _BLOCK))
        x, y, circle = _circles(task.model, part, _SLICES)
        rows = np.flatnonzero(np.isfinite(circle[:, 2]))
        slices = slices_of(task.model, x[rows], y[rows], task.case, is_arc=True)
        found, simple = solve(slices, task.case, method, circle[rows, :2], tries=2)
        # Where the method has no true solution, Bishop's stands in: no circle is dropped.
        value = np.where(np.isfinite(found.value), found.value, simple)
        values[start + rows] = np.where(
            is_admissible(task, slices, part.crack[rows]), value, np.inf
        )
    return values


def _corners(x: Floats, y: Floats) -> Floats:
    """The x of the points that shape the ground most."""
    kept = [0, len(x) - 1]
    for _ in range(_CORNERS):
        miss = np.abs(y - np.interp(x, x[kept], y[kept]))
        if miss.max() < 0.01:
            break
        kept = sorted([*kept, int(miss.argmax())])
    return x[kept]


def _weakest_skins(model: Model) -> Floats:
    """The ends of the stretches of ground where a thin slide is likeliest."""
    middle = (model.tops[:, 1:] + model.tops[:, :-1]) / 2
    soils = np.array(
        [(layer.cohesion / layer.gamma, np.tan(np.radians(layer.phi))) for layer in model.layers]
    )
    cohesion, friction = soils[(middle > middle[0] - 1e-9).sum(axis=0) - 1].T
    run, rise = np.diff(model.x), np.diff(model.ground)
    safety = (friction + 4 * cohesion / np.hypot(run, rise)) / np.maximum(rise / run, 1e-3)
    at = np.argsort(safety, kind="stable")[:6]
    return np.column_stack([model.x[at], model.x[at + 1]])


def end_pairs(model: Model) -> Floats:
    """(pairs, 2): across the whole section, and at the scale of each face and load."""
    corners = _corners(model.x, model.ground)
    stations = np.unique(np.append(np.linspace(0, model.width, _STATIONS + 1), corners))
    pairs = [np.column_stack([stations[side] for side in np.triu_indices(len(stations), 1)])]
    for toe, crest in (*pairwise(corners), *_weakest_skins(model)[:3]):
        if (height := float(np.diff(model.ground_at(np.array([toe, crest])))[0])) > 0:
            run = crest - toe
            toes = toe + np.array([-height, -0.3 * height, 0, 0.3 * run])
            heads = crest + np.array([-0.3 * run, 0, 0.3 * height, 0.7 * height, 1.4 * height])
            pairs.append(np.stack(np.meshgrid(toes, heads), axis=-1).reshape(-1, 2))
    for start, end, *_rest in model.loads:
        # In weak soil the least safe slide is a few centimetres at the load's edge.
        reach = np.append((end - start) * np.array([0.1, 0.3, 1, 2]), [0.06, 0.2, 0.6])
        pairs.append(np.column_stack([start - reach, start + np.minimum(0.3 * reach, end - start)]))
        pairs.append(np.column_stack([start - reach, start + np.minimum(reach, end - start)]))
    found = np.unique(
        np.clip(np.concatenate([*pairs, _weakest_skins(model)]), 0, model.width), axis=0
    )
    return np.asarray(found[found[:, 1] - found[:, 0] > THINNEST])


def every_way(model: Model, pairs: Floats, shapes: Floats, floors: range) -> Trials:
    """Each pair of ends with each shape and floor. With a crack, also slides above its foot."""
    cracks = np.unique([0, model.section.crack_depth])
    pair, shape, floor, crack = np.indices(
        (len(pairs), len(shapes), len(floors), len(cracks))
    ).reshape(4, -1)
    return Trials(
        np.column_stack([pairs[pair], shapes[shape]]),
        np.array(floors, dtype=int)[floor],
        cracks[crack],
    )


def distinct_best(trials: Trials, values: Floats, count: int, nearest: float = 0.35) -> Indices:
    """The best rows that differ in their floor or their ends."""
    values, chosen, ends = values.copy(), list[int](), trials.parameters[:, :2]
    while len(chosen) < count and np.isfinite(values.min(initial=np.inf)):
        chosen.append(at := int(values.argmin()))
        is_near = np.abs(ends - ends[at]).sum(axis=1) < nearest * np.diff(ends[at])
        is_near &= (trials.floor == trials.floor[at]) & (trials.crack == trials.crack[at])
        values[is_near] = np.inf
    return np.array(chosen, dtype=int)


def first_circles(task: Task) -> tuple[Trials, Floats]:
    """A coarse pass, by the simpler method."""
    model, pairs = task.model, end_pairs(task.model)
    parts = [every_way(model, pairs, np.array(_BULGES)[:, None], range(1))]
    parts.append(every_way(model, pairs, np.ones((1, 1)), range(1, len(model.layers))))
    trials = parts[0].joined(parts[1])
    values = _values(task, trials, BISHOP if task.method in RIGOROUS else task.method)
    rows = distinct_best(trials, values, _STARTS + 2 * (len(model.layers) > 1))
    if model.loads:
        # A skin slide is as safe all along a face, and would crowd these out.
        toe, head = trials.parameters[:, :2].T
        edges = np.array([load.start for load in model.loads])[:, None]
        is_at_edge = ((toe < edges) & (edges < head)).any(axis=0) & (head - toe < 2)
        rows = np.append(rows, distinct_best(trials, np.where(is_at_edge, values, np.inf), 1))
    return trials.of(rows), values[rows]


def repeated(trials: Trials, parameters: Floats) -> Trials:
    """(starts, population, dimensions) as rows, each with its start's floor and crack."""
    count = parameters.shape[1]
    return Trials(
        parameters.reshape(-1, parameters.shape[2]),
        trials.floor.repeat(count),
        trials.crack.repeat(count),
    )


def refine(task: Task, trials: Trials) -> Trials:
    """The best circle near each start, the best first."""

    def objective(parameters: Floats) -> Floats:
        return _values(task, repeated(trials, parameters), task.method).reshape(
            parameters.shape[:2]
        )

    values: Floats = np.zeros(0)
    for scale, count in ((1.0, 3), (0.15, None)):
        span = np.diff(trials.parameters[:, :2])
        spread = scale * np.column_stack([0.1 * span, 0.1 * span, np.full(span.shape, 0.15)])
        best, values = minimise(
            objective, trials.parameters, spread[:, :, None] * np.eye(3), _POPULATION, _GENERATIONS
        )
        best[:, :2], best[:, 2] = (
            np.clip(best[:, :2], 0, task.model.width),
            np.clip(best[:, 2], 0.002, 1),
        )
        order = np.argsort(values, kind="stable")[:count]
        trials, values = trials._replace(parameters=best).of(order), values[order]
    return trials.of(distinct_best(trials, values, len(values), nearest=0.01))


def surfaces_of(model: Model, trials: Trials) -> list[Surface]:
    x, y, circles = _circles(model, trials, 1)
    return [
        Surface(model, np.column_stack(ends), circle)
        for *ends, circle in zip(x, y, circles, strict=True)
    ]


def arcs_of(model: Model, trials: Trials, count: int) -> tuple[Floats, Floats]:
    return _circles(model, trials, count)[:2]
