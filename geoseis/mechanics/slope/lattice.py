"""Where to start the search over broken lines: the cheapest ways through a lattice of points.

At a given factor of safety, and with the side forces at a given inclination, what a slice adds to
the thrust depends on its own base alone. So dynamic programming finds the least safe of all the
ways through the lattice, along whatever seams and lenses there are (Baker, 1980).

A point's arrays are (columns, levels), and a step's (columns − 1, levels, levels). `ways` are
(ways, columns) levels, with −1 beyond their ends; their values are (ways,). An x is (columns,).
"""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Indices
from . import methods, rigorous
from .cutting import Shapes
from .lines import Line, beyond_noise, crossings, envelope, merged
from .model import Model
from .rows import rows_of
from .slices import Slices, crack_water, slices_of
from .task import Task

_COLUMNS, _WINDOW_COLUMNS, _LEVELS = 90, 40, 18
_MOST_CORNERS = 260  # of all the floors together
_BLOCK = 300_000  # steps times lines, which bounds the memory
_MOST_WINDOWS = 6
_LEAST_SLOPE, _MOST_SLOPE = np.tan(np.radians([-50.0, 80.0]))
_ROUNDS, _STRETCHES, _WAYS = 5, 8, 8
_ABOVE_LEAST = 0.08  # of FS: at a figure above the least, longer slides come into their own
_GROUND, _CRACK, _FLOORS = 0, 1, 2  # the first levels of a column


class Way(NamedTuple):
    line: Line
    rests_on: Indices  # (points,): the floor that each touches from above, or -1
    crack: float
    floors: list[Line]  # as the lattice has them


def floor_corners(model: Model) -> Floats:
    """(corners,): the x of the corners of all floors; of the chief ones, if they are too many."""
    every = np.unique(np.concatenate([floor.x for floor in model.floors]))
    if len(every) <= _MOST_CORNERS:
        return every
    each = _MOST_CORNERS // (len(model.floors) - 1)
    return np.unique(np.concatenate([beyond_noise(line, each) for line in model.floors]))


def windows(model: Model, slides: Floats) -> list[tuple[float, float]]:
    """The whole section, and around the faces and `slides` (slides, 2) too small to show in it."""
    rising = np.column_stack([model.outline.x[:-1], model.outline.x[1:]])
    rising = rising[np.diff(model.outline.y) > 0]
    height, run = np.diff(model.ground_at(rising)), np.diff(rising)
    order = np.argsort(-(height * np.minimum(height / run, 1) ** 2)[:, 0], kind="stable")
    around = (rising + height * [-2.5, 5])[order]
    near = slides + np.diff(slides) * [-0.6, 0.9]
    found = [(0.0, model.width)]
    for start, end in np.clip([*near[:2], *around[:3], *near[2:], *around[3:]], 0, model.width):
        is_shown = any(
            low <= start + 0.15 * (end - start)
            and high >= end - 0.15 * (end - start)
            and high - low < 2.5 * (end - start)
            for low, high in found
        )
        if not is_shown and end - start > 1:
            found.append((start, end))
    return found[: 1 + _MOST_WINDOWS]


def _from_the_toe(thrusts: Floats, starting: Floats) -> tuple[Floats, Indices]:
    """The least thrust from the ground up to each point, and the level that it is reached from."""
    shape, levels = (len(thrusts) + 1, thrusts.shape[1]), np.arange(thrusts.shape[1])
    least, came = np.full(shape, np.inf), np.full(shape, -1)
    for at, step in enumerate(thrusts):
        least[at, _GROUND], came[at, _GROUND] = starting[at], -1
        total = least[at][:, None] + step
        came[at + 1] = best = total.argmin(axis=0)
        least[at + 1] = total[best, levels]
    return least, came


def _to_the_head(thrusts: Floats, ending: Floats) -> tuple[Floats, Indices]:
    """The least thrust from each point on, and the level that it goes to."""
    least, goes, levels = ending.copy(), np.full(ending.shape, -1), np.arange(ending.shape[1])
    for at in reversed(range(len(thrusts))):
        total = thrusts[at] + least[at + 1]
        best = total.argmin(axis=1)
        onward = total[levels, best]
        goes_on = (onward < ending[at]) & (levels != _GROUND)
        goes[at, goes_on], least[at, goes_on] = best[goes_on], onward[goes_on]
    return least, goes


class Lattice:
    """A column's levels are the ground, the foot of a crack, each floor, then a grid."""

    def __init__(self, task: Task, corners: Floats, start: float, end: float) -> None:
        self._task, model, crack = task, task.model, task.model.section.crack_depth
        count = _COLUMNS if end - start == model.width else _WINDOW_COLUMNS
        fixed = [corners, model.outline.x, np.array([start, end]), model.load_edges]
        fixed.append(model.reach[(model.reach > 0) & (model.reach < model.width)])
        if crack:
            fixed += [crossings(model.x, model.ground - crack - top)[:8] for top in model.tops[1:]]
        kept, even = merged(np.concatenate(fixed), 1e-9), np.linspace(start, end, count + 1)
        is_apart = np.abs(even[:, None] - kept).min(axis=1) > 0.45 * (end - start) / count
        every = np.sort(np.append(kept, even[is_apart]))
        self._floors = [envelope(floor, every) for floor in model.floors]
        self._x = x = every[(every > start - 1e-9) & (every < end + 1e-9)]
        self._ground = ground = model.ground_at(x)
        floors = [np.minimum(floor.at(x), ground) for floor in self._floors]
        self._y = np.column_stack([ground, ground - crack, *floors, self._grid(even)])
        self._tabulate()

    def _grid(self, even: Floats) -> Floats:
        """(columns, its levels): they follow the ground smoothly, and are closer near it."""
        ground, half = self._task.model.ground_at(even), len(even) // 12
        extended = np.pad(ground, half, mode="reflect", reflect_type="odd")
        smooth = np.convolve(extended, np.ones(2 * half + 1) / (2 * half + 1), mode="valid")
        above, deepest = max((ground - smooth).max(), 0), min(smooth.max(), 0.25 * np.ptp(even))
        depths = (above + deepest) * np.linspace(0, 1, _LEVELS + 1)[1:] ** 1.7 - above
        return np.asarray(np.interp(self._x, even, smooth)[:, None] - depths)

    def _tabulate(self) -> None:
        """The slice over each step from a point to one of the next column."""
        x, y = self._x, self._y
        is_point = (y < self._ground[:, None] - 1e-6) & (y >= 0)
        is_point[:, _GROUND] = True
        slope = (y[1:, None, :] - y[:-1, :, None]) / np.diff(x)[:, None, None]
        is_step = is_point[:-1, :, None] & is_point[1:, None, :]
        is_step &= (slope > _LEAST_SLOPE) & (slope < _MOST_SLOPE)
        is_step[:, _GROUND, _GROUND] = False
        self._steps = column, start, end = np.nonzero(is_step)
        self._shape = is_step.shape
        columns, levels = np.array([column, column + 1]).T, np.array([start, end]).T
        edges = Shapes(x=x[columns], y=y[columns, levels])
        model, case = self._task.model, self._task.case
        blocks = np.array_split(
            np.arange(len(column)), len(column) * len(model.lines) // _BLOCK + 1
        )
        parts = [slices_of(model, rows_of(edges, block), case)[:-1] for block in blocks]
        self._slices = Slices._make([*map(np.vstack, zip(*parts, strict=True)), None])
        # What it adds to the thrust to start in each column, and to end at each point.
        low, high = self._task.model.reach[:, :, None]
        self._starting, barred = np.where((x > low - 1e-9) & (x < high + 1e-9), 0, np.inf)
        self._ending = np.full(y.shape, np.inf)
        self._ending[:, _GROUND] = 0
        if self._task.model.section.crack_depth:
            push, _moment = crack_water(self._task.model, Line(x, y[:, _CRACK]))
            self._ending[:, _CRACK] = -push
        self._ending += barred[:, None]

    def _thrusts(self, value: float, inclination: float) -> tuple[Floats, Floats]:
        """Spencer's ΔE of each step, and how fast it falls as the value grows."""
        case, slices = self._task.case, self._slices
        if slices.variable.any():
            slices = slices.loaded(methods.drives(slices, case, np.array([value])), case)
        equations = rigorous.equations_of(slices, case, methods.SPENCER, near=value)
        terms = equations.terms(np.array([value]), ratio := np.array([inclination]))
        thrust, m_alpha = terms.surplus / terms.divisor, terms.divisor / terms.factor
        is_sound = methods.is_sound_at(m_alpha, slices, methods.SAFE_M_ALPHA)
        thrusts, falls = np.full(self._shape, np.inf), np.zeros(self._shape)
        thrusts[self._steps] = np.where(is_sound, thrust.ravel(), np.inf)
        falls[self._steps] = (equations.fall(terms, thrust, ratio) / terms.divisor).ravel()
        return thrusts, falls

    def _cheapest(self, thrusts: Floats) -> Indices:
        """The cheapest way through each floor, and through the grid, in each stretch of columns."""
        before, came = _from_the_toe(thrusts, self._starting)
        after, goes = _to_the_head(thrusts, self._ending)
        through, size = before + after, self._task.size
        through[self._ground[:, None] - self._y < max(size.least_depth, size.shortest / 4)] = np.inf
        columns, levels = (np.arange(count) for count in self._y.shape)
        groups = np.split(levels[_FLOORS:], np.arange(len(self._floors)) + 1)
        ways = np.full((_STRETCHES * len(groups), len(columns)), -1)
        parts = product(np.array_split(columns, _STRETCHES), groups)
        for way, (stretch, group) in zip(ways, parts, strict=True):
            part = through[stretch][:, group]
            if np.isfinite(part.min(initial=np.inf)):
                column, level = np.unravel_index(part.argmin(), part.shape)
                way[stretch[column]] = group[level]
        ways = ways[(ways >= 0).any(axis=1)]
        for links, order in ((goes, columns), (came, columns[::-1])):
            for at, onto in pairwise(order.tolist()):
                is_open = (ways[:, at] >= 0) & (ways[:, onto] < 0)
                ways[is_open, onto] = links[at, ways[is_open, at]]
        return ways

    def _tried(self, value: float, inclination: float) -> tuple[Indices, Floats]:
        """The cheapest ways at that value, and about the value of each."""
        self._task.on_step()
        thrusts, falls = self._thrusts(value, inclination)
        ways = self._cheapest(thrusts)
        is_on = ways >= 0
        is_step = is_on[:, :-1] & is_on[:, 1:]
        steps = np.arange(len(thrusts)), ways[:, :-1], ways[:, 1:]
        first, last = is_on.argmax(axis=1), len(thrusts) - is_on[:, ::-1].argmax(axis=1)
        last_level = ways[np.arange(len(ways)), last]
        thrust = np.where(is_step, thrusts[steps], 0).sum(axis=1) + self._ending[last, last_level]
        fall = (falls[steps] * is_step).sum(axis=1)
        if self._task.case.seeks_critical:
            values = value + thrust / fall
        else:  # the thrust is nearly straight in 1/F
            values = value / np.maximum(1 - thrust / (value * fall), 0.05)
        length = np.hypot(self._x[last] - self._x[first], self._ground[last] - self._ground[first])
        return ways, np.where((fall > 0) & (length >= self._task.size.shortest), values, np.inf)

    def ways(self, value: float, inclination: float) -> Iterator[Way]:
        """The least safe that differ, from a first `value` which may be far out."""
        case = self._task.case
        for _ in range(_ROUNDS):
            ways, values = self._tried(value, inclination)
            value, before = float(values.min(initial=np.inf)), value
            if not np.isfinite(value):
                return
            if case.shifted(value, -0.01) < before < case.shifted(value, 0.03):
                break
        longer, theirs = self._tried(float(case.shifted(value, _ABOVE_LEAST)), inclination)
        ways, values = np.vstack([ways, longer]), np.append(values, theirs)
        values[values > case.shifted(values.min(), 0.3)] = np.inf
        depths = np.where(ways >= 0, self._ground - self._y[np.arange(len(self._x)), ways], 0)
        depths *= np.gradient(self._x)
        for _ in range(_WAYS):
            if np.isfinite(values[at := values.argmin()]):
                yield self._way(ways[at])
                values[np.abs(depths - depths[at]).sum(axis=1) <= 0.2 * depths[at].sum()] = np.inf

    def _way(self, levels: Indices) -> Way:
        """From a row of `ways`."""
        at = np.flatnonzero(levels >= 0)
        x, y = self._x[at], self._y[at, levels[at]]
        above = y[:, None] - self._y[at, _FLOORS : _FLOORS + len(self._floors)]
        is_on, is_over = np.abs(above) < 1e-7, above > -1e-7
        touches = np.zeros(above.shape, dtype=bool)
        touches[1:-1] = is_on[1:-1] & is_over[:-2] & is_over[2:]
        # A stretch along a floor counts to its very ends, although the way may then cut it.
        touches[1:] |= is_on[1:] & is_on[:-1]
        touches[:-1] |= is_on[1:] & is_on[:-1]
        touches[:, list(self._task.model.undersides)] = False  # a slide may go deeper beside them
        rests_on = np.where(touches, np.arange(len(self._floors)), -1).max(axis=1)
        deep = np.flatnonzero(y <= self._y[at, _CRACK] + 1e-9)
        crack = self._task.model.section.crack_depth if deep.size else 0.0
        # Whatever reaches the foot of the crack ends there.
        kept = slice(deep[-1] + 1 if crack else None)
        line = Line(x, y).where(kept)
        return Way(line=line, rests_on=rests_on[kept], crack=crack, floors=self._floors)
