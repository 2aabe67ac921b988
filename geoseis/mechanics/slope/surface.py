"""One slip surface, cut finely. A searched surface and a given one both end up here, so a printed
surface that is read back gives the same figure."""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats
from . import methods
from .methods import BISHOP, JANBU, JANBU_CORRECTED, RIGOROUS
from .section import ON_BOUNDARY, Model, crossings, merged
from .slices import Case, Slices, slices_of, strength_lines

SLICES = 50
ON_GROUND = 0.02  # m: an end of a given surface may be this far below the ground
_MOST_CORNERS = 30  # of the ground that get a slice's edge
_NARROWEST = 1e-6  # m


class Surface(NamedTuple):
    """In its model's coordinates, from the toe up."""

    model: Model
    points: Floats
    circle: Floats | None = None

    def elevation(self, x: Floats) -> Floats:
        if self.circle is None:
            return np.asarray(np.interp(x, *self.points.T))
        across, up, radius = self.circle
        return np.asarray(up - np.sqrt(np.maximum(radius**2 - (x - across) ** 2, 0)))

    def spread(self, count: int) -> Floats:
        """x of equal steps: of the angle, on a circle."""
        ends = self.points[[0, -1], 0]
        if self.circle is None:
            return np.asarray(np.linspace(ends[0], ends[1], count + 1))
        first, last = np.arcsin(np.clip((ends - self.circle[0]) / self.circle[2], -1, 1))
        x = self.circle[0] + self.circle[2] * np.sin(np.linspace(first, last, count + 1))
        return np.concatenate([ends[:1], x[1:-1], ends[1:]])

    def fine_x(self) -> Floats:
        """Close enough for the surface and every line to be straight in between."""
        x = np.concatenate([self.model.x, self.points[:, 0]])
        x = x[(x >= self.points[0, 0]) & (x <= self.points[-1, 0])]
        return merged(x if self.circle is None else np.append(x, self.spread(4000)), 1e-9)


class Outcome(NamedTuple):
    surface: Surface
    value: float  # infinite if no method has a solution
    method: str  # the one that gave it
    inclination: float
    slices: Slices
    edges: Floats  # (slices + 1, 2)
    is_eased: bool = False  # the friction at its toe was lowered


def _edges(surface: Surface) -> Floats:
    """At every corner of the surface, and wherever it enters another layer."""
    model, fine = surface.model, surface.fine_x()
    y, levels = surface.elevation(fine), model.lines_at(fine, model.cell_of(fine))[0]
    fixed = [surface.points[:, 0]]
    for line in strength_lines(model, levels, surface.circle is not None):
        entries = crossings(fine, line - y)
        fixed += [entries, (entries[1:] + entries[:-1]) / 2]
    corners = np.append(model.x, [edge for load in model.loads for edge in load[:2]])
    corners = corners[(corners > fine[0]) & (corners < fine[-1])]
    fixed += [corners] * (len(corners) <= _MOST_CORNERS)
    kept, even = merged(np.concatenate(fixed), _NARROWEST), surface.spread(SLICES)
    is_apart = np.abs(even[:, None] - kept).min(axis=1) > np.gradient(even) / 4
    x = np.sort(np.append(kept, even[is_apart]))
    return np.column_stack([x, surface.elevation(x)])


def solve(
    slices: Slices, case: Case, method: str, centre: Floats | None, tries: int = 3
) -> tuple[methods.Solution, Floats]:
    """By `method`, and by the simpler one that stands in where it has no true solution."""
    if centre is not None and method in (BISHOP, *RIGOROUS):
        simple = methods.bishop(slices, case, centre)
    else:
        simple = methods.janbu(slices, case, method == JANBU_CORRECTED)
    if method not in RIGOROUS:
        return methods.Solution(simple, np.zeros(len(simple))), simple
    return methods.rigorous(slices, case, method, simple, tries), simple


def evaluate(surface: Surface, case: Case, method: str) -> Outcome:
    """A thin crust of sand at a steep toe must not cost a surface its figure."""
    edges, is_arc = _edges(surface), surface.circle is not None
    with np.errstate(all="ignore"):
        slices = slices_of(surface.model, edges[None, :, 0], edges[None, :, 1], case, is_arc)
        outcome = _solved(surface, slices, edges, case, method)
        if np.isfinite(outcome.value) and (is_arc or outcome.method == method):
            return outcome
        factor = 1.0 if case.seeks_critical else outcome.value
        if np.isinf(factor):
            smooth = methods.with_eased_toe(slices, 0)
            factor = _solved(surface, smooth, edges, case, BISHOP if is_arc else JANBU).value
        for inclination in (0.0, 0.2, 0.5) if np.isfinite(factor) else ():
            eased = methods.with_eased_toe(slices, factor, inclination)
            if (eased.friction < slices.friction).any():
                other = _solved(surface, eased, edges, case, method)._replace(is_eased=True)
                if np.isfinite(other.value) and (is_arc or other.method == method):
                    return other
    return outcome


def _solved(surface: Surface, slices: Slices, edges: Floats, case: Case, method: str) -> Outcome:
    centre = None if surface.circle is None else surface.circle[None, :2]
    found, simple = solve(slices, case, method, centre)
    if np.isfinite(found.value[0]) or method not in RIGOROUS:
        return Outcome(surface, found.value.item(), method, found.inclination.item(), slices, edges)
    return Outcome(surface, simple.item(), JANBU if centre is None else BISHOP, 0.0, slices, edges)


def _root(depth: Callable[[Floats], Floats], outside: float, inside: float) -> float:
    for _ in range(4):
        x = np.linspace(outside, inside, 200)
        at = max(int(np.argmax(depth(x) > 0)), 1)
        outside, inside = x[at - 1], x[at]
    return float(inside)


def spans(whole: Surface) -> Iterator[Surface]:
    """The stretches of a given line or circle that hold a mass: from the ground to the ground or
    the crack. One that touches the ground on its way, as at a toe, may also start there."""
    model, x = whole.model, whole.fine_x()

    def depth(at: Floats) -> Floats:
        return model.ground_at(at) - whole.elevation(at)

    gap = depth(x)
    is_under = np.concatenate([[False], gap > ON_BOUNDARY, [False]])
    starts, ends = np.flatnonzero(np.diff(is_under)).reshape(-1, 2).T
    runs = range(min(len(starts), 12))
    for first, last in (*zip(runs, runs, strict=True), *combinations(runs, 2)):
        start, end = starts[first], ends[last] - 1
        if gap[start : end + 1].min() < -ON_BOUNDARY or (start == 0 and gap[0] > ON_GROUND):
            continue
        toe = _end(depth, x, gap, start, -1)
        crack = model.section.crack_depth
        if crack and (deep := np.flatnonzero(gap[start : end + 1] > crack - 1e-6)).size:
            at = start + deep[-1]
            if at == len(x) - 1 and gap[at] > crack + ON_GROUND:
                continue
            head = _end(
                lambda along: depth(along) - model.section.crack_depth, x, gap - crack, at, 1
            )
        elif end == len(x) - 1 and gap[end] > ON_GROUND:
            continue
        else:
            head = _end(depth, x, gap, end, 1)
        inner = whole.points[:, 0]
        kept = np.concatenate(
            [[toe], inner[(inner > toe + _NARROWEST) & (inner < head - _NARROWEST)], [head]]
        )
        if head - toe > ON_BOUNDARY:
            yield whole._replace(points=np.column_stack([kept, whole.elevation(kept)]))


def _end(depth: Callable[[Floats], Floats], x: Floats, gap: Floats, at: int, step: int) -> float:
    """Going outwards from a point underground, where the depth reaches 0 or comes nearest to it."""
    while 0 <= at + step < len(x) and gap[at] > 0:
        if gap[at + step] <= 0:
            return _root(depth, x[at + step], x[at])
        if gap[at] <= ON_BOUNDARY and gap[at + step] > gap[at]:
            break
        at += step
    return float(x[at])


def onto_boundaries(model: Model, x: Floats, y: Floats) -> Floats:
    """Corners that rounding has put just under a buried boundary go back onto it."""
    for top in model.tops[1:]:
        level = np.interp(x, model.x, top)
        is_near = (
            (level > y) & (level - y <= ON_BOUNDARY) & (level < model.ground_at(x) - ON_BOUNDARY)
        )
        y = np.where(is_near, level, y)
    return y


def given_surfaces(model: Model) -> list[Surface]:
    """Those of the section's own circle or points that slide to this model's left."""
    section = model.section
    if section.circle is not None:
        (across, up), radius = model.local(np.array([section.circle[:2]]))[0], section.circle[2]
        ends = np.clip([across - radius, across + radius], 0, model.width)
        whole = Surface(model, np.column_stack([ends, ends]), np.array([across, up, radius]))
    else:
        assert section.points is not None
        points = model.local(section.points)
        points[:, 0] += _NARROWEST * 10 * np.cumsum(np.append(False, np.diff(points[:, 0]) == 0))
        x = np.unique(np.clip(points[:, 0], 0, model.width))
        whole = Surface(
            model, np.column_stack([x, onto_boundaries(model, x, np.interp(x, *points.T))])
        )
    if whole.points[-1, 0] - whole.points[0, 0] <= ON_BOUNDARY:
        return []
    found = []
    for surface in spans(whole):
        slices = evaluate(surface, Case(), JANBU).slices
        if methods.static_drive(slices).item() > -1e-6 * slices.down.sum():
            found.append(surface)
    return found
