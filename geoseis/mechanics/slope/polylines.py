"""The search over general surfaces.

A surface is a broken line that is concave upwards, and that rides on its floor wherever it would go
below it. Its parameters are its ends, then each corner's place along the chord, then below it.
"""

from collections.abc import Callable

import numpy as np

from ...ntc.base import Floats, Mask
from .circles import (
    Task,
    Trials,
    arcs_of,
    distinct_best,
    end_pairs,
    ends_of,
    every_way,
    is_admissible,
    repeated,
)
from .evolution import minimise
from .methods import janbu_factor
from .section import Model, merged
from .slices import Slices, slices_of
from .surface import Surface, onto_boundaries, solve

_SEGMENTS, _BLOCK = 8, 1000
# Steeper ends and sharper corners cannot move, and give false roots.
_STEEPEST_TOE, _STEEPEST_HEAD, _SHARPEST_TURN = np.radians([55.0, 88.0, 70.0])
_WEDGES = np.tan(np.radians([(15, 40), (15, 60), (35, 45), (35, 65)]))  # at the toe, at the head
_STAGES = ((1.0, 32, 45, 2), (0.3, 48, 70, 2))  # first step, population, generations, survivors


def _corners(model: Model, trials: Trials) -> tuple[Floats, Floats]:
    (x, y), inner = ends_of(model, trials), trials.parameters[:, 2:]
    along, below = np.split(inner, 2, axis=1)
    along = np.pad(
        np.sort(np.clip(along, 0.002, 0.998), axis=1), ((0, 0), (1, 1)), constant_values=(0, 1)
    )
    run = np.diff(along) + 1e-4
    run *= np.diff(x) / run.sum(axis=1, keepdims=True)
    rise = np.diff(
        y[:, :1]
        + along * np.diff(y)
        - np.pad(below, ((0, 0), (1, 1))) * np.hypot(np.diff(x), np.diff(y))
    )
    # Its segments, in the order of their slopes, make a concave line between the same ends.
    order = np.argsort(rise / run, axis=1)
    steps = (np.take_along_axis(step, order, axis=1).cumsum(axis=1) for step in (run, rise))
    corner_x, corner_y = (
        end[:, :1] + np.pad(step, ((0, 0), (1, 0))) for end, step in zip((x, y), steps, strict=True)
    )
    return corner_x, _on_floor(model, trials, corner_x, corner_y)


def _on_floor(model: Model, trials: Trials, x: Floats, y: Floats) -> Floats:
    """The ends stay where they are, although the floor's layer may crop out there."""
    y[:, 1:-1] = np.maximum(y[:, 1:-1], model.floor_at(trials.floor, x[:, 1:-1]))
    return y


def _points(model: Model, trials: Trials) -> tuple[Floats, Floats, Mask]:
    """Of the slices' edges, and whether the shape can move."""
    x, y = _corners(model, trials)
    angles = np.arctan2(np.diff(y), np.diff(x))
    can_move = (angles > -_STEEPEST_TOE).all(axis=1) & (angles < _STEEPEST_HEAD).all(axis=1)
    can_move &= (np.abs(np.diff(angles)) < _SHARPEST_TURN).all(axis=1)
    shares = np.linspace(0, 1, 4 if angles.shape[1] == _SEGMENTS else 3, endpoint=False)
    x, y = (
        np.column_stack(
            [(v[:, :-1, None] + np.diff(v)[:, :, None] * shares).reshape(len(v), -1), v[:, -1]]
        )
        for v in (x, y)
    )
    return x, _on_floor(model, trials, x, y), can_move


def _as_trials(like: Trials, x: Floats, y: Floats) -> Trials:
    run, rise = x[:, -1:] - x[:, :1], y[:, -1:] - y[:, :1]
    along = (x[:, 1:-1] - x[:, :1]) / run
    below = (y[:, :1] + along * rise - y[:, 1:-1]) / np.hypot(run, rise)
    return like._replace(parameters=np.column_stack([x[:, 0], x[:, -1], along, below]))


class Search:
    def __init__(self, task: Task) -> None:
        self._task = task
        self.least_unsolved = np.inf  # by Janbu, of the surfaces where the method has no solution

    def _values(self, trials: Trials) -> Floats:
        task, values = self._task, np.full(len(trials.floor), np.inf)
        for start in range(0, len(values), _BLOCK):
            part = trials.of(slice(start, start + _BLOCK))
            x, y, can_move = _points(task.model, part)
            slices = slices_of(task.model, x, y, task.case)
            rows = np.flatnonzero(can_move & is_admissible(task, slices, part.crack))
            values[start + rows] = self._solved(slices.of(rows))
        return values

    def _solved(self, slices: Slices) -> Floats:
        found, simple = solve(slices, self._task.case, self._task.method, None, tries=1)
        if not self._task.case.seeks_critical and (lost := np.isinf(found.value)).any():
            corrected = simple[lost] * janbu_factor(slices.of(lost))
            self.least_unsolved = min(self.least_unsolved, corrected.min())
        return found.value

    def _blocks(self) -> Trials:
        """Two wedges and a block between them on each floor, as in a weak band."""
        model = self._task.model
        trials = every_way(model, end_pairs(model), _WEDGES, range(len(model.layers)))
        (x, y), (toe, head) = ends_of(model, trials), trials.parameters[:, 2:].T[:, :, None]
        along = x[:, :1] + np.diff(x) * np.linspace(0, 1, 60)[1:-1]
        wedges = np.maximum(
            y[:, :1] - toe * (along - x[:, :1]), y[:, 1:] - head * (x[:, 1:] - along)
        )
        rides = wedges <= model.floor_at(trials.floor, along)
        keep = rides.sum(axis=1) > 1
        first = np.where(rides, along, np.inf).min(axis=1)[keep]
        last = np.where(rides, along, -np.inf).max(axis=1)[keep]
        trials, x, y = trials.of(keep), x[keep], y[keep]
        knots = np.column_stack([x[:, 0], first, last, x[:, 1]])
        levels = np.column_stack(
            [y[:, 0], model.floor_at(trials.floor, knots[:, 1:3]) - 0.01, y[:, 1]]
        )
        mix = np.array(
            [np.interp(np.arange(_SEGMENTS + 1), [0, 2, 5, 8], unit) for unit in np.eye(4)]
        )
        return _as_trials(trials, knots @ mix, levels @ mix)

    def run(self, circles: Trials, advance: Callable[[], None]) -> list[Surface]:
        """From the best circles, and the best blocks."""
        model, blocks = self._task.model, self._blocks()
        blocks = blocks.of(
            distinct_best(blocks, self._values(blocks), min(len(model.layers) + 1, 4))
        )
        arcs = _as_trials(circles, *arcs_of(model, circles, _SEGMENTS))
        trials = arcs.joined(blocks)
        for stage, (scale, population, generations, survivors) in enumerate(_STAGES):
            if not len(trials.floor):
                return []
            trials = self._evolved(
                _halved(model, trials) if stage else trials, scale, population, generations
            )
            trials = trials.of(slice(survivors))
            advance()
        return [_surface(model, trials.of([row])) for row in range(len(trials.floor))]

    def _evolved(self, trials: Trials, scale: float, population: int, generations: int) -> Trials:
        def objective(parameters: Floats) -> Floats:
            return self._values(repeated(trials, parameters)).reshape(parameters.shape[:2])

        best, values = minimise(
            objective, trials.parameters, scale * _spread(trials), population, generations
        )
        order = np.argsort(values, kind="stable")
        return trials._replace(parameters=best).of(order[np.isfinite(values[order])])


def _spread(trials: Trials) -> Floats:
    """Neighbouring corners move together, and a thin slide moves little."""
    count = (trials.parameters.shape[1] - 2) // 2
    places = np.arange(1, count + 1) / (count + 1)
    waves = (
        np.sin(np.pi * np.outer(places, np.arange(1, count + 1))) / np.arange(1, count + 1) ** 1.5
    )
    spread = np.zeros((len(trials.floor), 2 + 2 * count, 2 + 2 * count))
    spread[:, :2, :2] = 0.04 * np.diff(trials.parameters[:, :2])[:, :, None] * np.eye(2)
    spread[:, 2 : 2 + count, 2 : 2 + count] = 0.04 * waves
    thickness = np.maximum(trials.parameters[:, 2 + count :].max(axis=1), 0.01)
    spread[:, 2 + count :, 2 + count :] = 0.12 * thickness[:, None, None] * waves
    return spread


def _halved(model: Model, trials: Trials) -> Trials:
    """The same surfaces with twice the corners."""
    x, y = _corners(model, trials)
    places = np.arange(2 * _SEGMENTS + 1) / 2
    mix = np.array(
        [np.interp(places, np.arange(_SEGMENTS + 1), unit) for unit in np.eye(_SEGMENTS + 1)]
    )
    return _as_trials(trials, x @ mix, y @ mix)


def _surface(model: Model, trial: Trials) -> Surface:
    """With the floor's own corners where it rides there."""
    x, y = (values[0] for values in _points(model, trial)[:2])
    rides = np.abs(y - model.floor_at(trial.floor, x[None])[0]) < 1e-9
    cell = np.clip(np.searchsorted(x, model.x) - 1, 0, len(x) - 2)
    extra = model.x[rides[cell] & rides[cell + 1] & (model.x > x[0]) & (model.x < x[-1])]
    every = merged(np.append(x, extra), 1e-6)
    y = np.where(
        np.isin(every, extra), model.floor_at(trial.floor, every[None])[0], np.interp(every, x, y)
    )
    y = onto_boundaries(model, every, y)
    turns = np.abs(np.diff(np.arctan2(np.diff(y), np.diff(every)))) > 1e-7
    return Surface(model, np.column_stack([every, y])[np.concatenate([[True], turns, [True]])])
