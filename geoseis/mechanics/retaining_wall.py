"""The forces on a gravity or cantilever wall, per metre of its length.

x runs from the toe towards the fill, and y up from the base. A vertical force is positive down,
and a horizontal one towards the toe. Angles are in radians, and k_v is signed.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ..ntc.base import Floats, Mask
from . import earth_pressure
from .bearing import Loads
from .earth_pressure import HYDRODYNAMIC_DEPTH, HYDRODYNAMIC_SHARE, WATER

Point: TypeAlias = tuple[Floats, Floats]
# Forces that take one partial factor.
Group: TypeAlias = Literal["weight", "toe", "heel_load", "thrust", "load_thrust", "uplift"]
_ZERO = np.zeros(1)
_TINY = 1e-30
_LEAST_OPENING = np.radians(1)  # past it there is no wedge, and the thrust has no bound


class Wall(NamedTuple):
    stem_height: Floats
    stem_top: Floats
    stem_base: Floats
    toe: Floats
    heel: Floats
    slab: Floats
    batter: Floats  # how far the top of the back stands forward of its foot
    unit_weight: Floats
    embedment: Floats

    @property
    def height(self) -> Floats:
        return self.stem_height + self.slab

    @property
    def width(self) -> Floats:
        return self.toe + self.stem_base + self.heel

    @property
    def stem(self) -> tuple[Point, Point, Point, Point]:
        """Its corners: the foot of the face and of the back, then the top of the back and face."""
        foot = self.toe + self.stem_base
        top = foot - self.batter
        return (
            (self.toe, self.slab),
            (foot, self.slab),
            (top, self.height),
            (top - self.stem_top, self.height),
        )


class Fill(NamedTuple):
    phi: Floats
    delta: Floats  # between the thrust and the normal to its plane
    slope: Floats
    gamma: Floats
    gamma_sat: Floats
    surcharge: Floats
    water: Floats  # above the base; 0 if it is lower


class Force(NamedTuple):
    name: str
    group: Group
    vertical: Floats
    horizontal: Floats
    x: Floats
    y: Floats


class Resultant(NamedTuple):
    """Its moments are about the toe."""

    normal: Floats
    shear: Floats
    stabilising: Floats
    overturning: Floats

    def on_base(self, width: Floats) -> Loads:
        moment = self.normal * width / 2 - self.stabilising + self.overturning
        return Loads(self.normal, self.shear, moment)


class Shaking(NamedTuple):
    kh: Floats = _ZERO
    kv: Floats = _ZERO
    is_pervious: Mask = np.zeros(1, dtype=bool)
    spares_fill: Mask = np.zeros(1, dtype=bool)  # the thrust stays as it is at rest

    @property
    def on_fill(self) -> tuple[Floats, Floats]:
        return self.kh * ~self.spares_fill, self.kv * ~self.spares_fill


class Coefficients(NamedTuple):
    """θ and K above the water table, and below it."""

    theta: Floats
    dry: Floats
    theta_submerged: Floats
    submerged: Floats


class _Mass(NamedTuple):
    name: str
    group: Group
    weight: Floats
    x: Floats
    y: Floats


def resultant_of(forces: Sequence[Force]) -> Resultant:
    """Uplift overturns; every other vertical force counts in the stabilising moment."""
    normal = shear = stabilising = overturning = _ZERO
    for force in forces:
        normal, shear = normal + force.vertical, shear + force.horizontal
        overturning = overturning + force.horizontal * force.y
        if force.group == "uplift":
            overturning = overturning - force.vertical * force.x
        else:
            stabilising = stabilising + force.vertical * force.x
    return Resultant(normal, shear, stabilising, overturning)


def _area_and_moments(corners: Sequence[Point]) -> tuple[Floats, Floats, Floats]:
    """Of a polygon whose corners run anticlockwise."""
    area = about_y = about_x = _ZERO
    for (x0, y0), (x1, y1) in pairwise([*corners, corners[0]]):
        cross = x0 * y1 - x1 * y0
        area, about_y, about_x = (
            area + cross,
            about_y + (x0 + x1) * cross,
            about_x + (y0 + y1) * cross,
        )
    return area / 2, about_y / 6, about_x / 6


def _mass(name: str, group: Group, *parts: tuple[Floats, Sequence[Point]]) -> _Mass:
    """Of polygons, each after its unit weight."""
    weight = about_y = about_x = _ZERO
    for unit_weight, corners in parts:
        area, first, second = _area_and_moments(corners)
        weight = weight + unit_weight * area
        about_y, about_x = about_y + unit_weight * first, about_x + unit_weight * second
    divisor = np.maximum(weight, _TINY)
    return _Mass(name, group, weight, about_y / divisor, about_x / divisor)


class Retained:
    """A wall with its fill.

    The thrust acts on the vertical plane through the heel. With no heel it acts on the back: the
    plane from the rear edge of the base to the top of the back.
    """

    def __init__(self, wall: Wall, fill: Fill, toe_gamma: Floats) -> None:
        self.wall, self.fill, self.toe_gamma = wall, fill, toe_gamma
        self.width = wall.width
        has_heel = wall.heel > 0
        self.run = np.where(has_heel, wall.heel + wall.batter, 0)  # of the fill that it carries
        self.height = wall.height + self.run * np.tan(fill.slope)  # of the plane
        self.lean = np.where(has_heel, 0, wall.batter / wall.height)  # cot ψ of the plane
        self.psi = np.arctan2(1, self.lean)
        self.water = np.minimum(fill.water, self.height)
        self.is_wet = bool((self.water > 0).any())
        self.load = earth_pressure.surcharge_load(fill.surcharge, np.ones(1), fill.slope, self.psi)
        tilt = fill.delta + np.pi / 2 - self.psi
        self._downward, self._forward = np.sin(tilt), np.cos(tilt)
        self.submerged_weight = self._submerged_weight() if self.is_wet else _ZERO
        self._masses = list(self._find_masses())

    def _find_masses(self) -> Iterator[_Mass]:
        wall, fill, width = self.wall, self.fill, self.width
        face, foot, top, crest = wall.stem
        yield _mass("stem", "weight", (wall.unit_weight, wall.stem))
        if wall.slab.any():
            weight = wall.unit_weight * width * wall.slab
            yield _Mass("slab", "weight", weight, width / 2, wall.slab / 2)
        if self.run.any():
            carried, edge = wall.heel > 0, (width, wall.slab)
            parts = [(fill.gamma * carried, [foot, edge, (width, self.height), top])]
            if self.is_wet:
                level = np.maximum(self.water, wall.slab)
                back = foot[0] - wall.batter * (level - wall.slab) / wall.stem_height
                soaked = [foot, edge, (width, level), (back, level)]
                parts.append(((fill.gamma_sat - fill.gamma) * carried, soaked))
            yield _mass("fill", "weight", *parts)
            if fill.surcharge.any():
                x, y = width - self.run / 2, (wall.height + self.height) / 2
                yield _Mass("surcharge", "heel_load", fill.surcharge * self.run, x, y)
        if ((wall.embedment > wall.slab) & (crest[0] > 0)).any():
            level = np.maximum(wall.embedment, wall.slab)
            reach = face[0] + (crest[0] - face[0]) * (level - wall.slab) / wall.stem_height
            corners = [(_ZERO, wall.slab), face, (reach, level), (_ZERO, level)]
            yield _mass("toe_soil", "toe", (self.toe_gamma, corners))

    def _submerged_weight(self) -> Floats:
        """γ′, raised under a rising fill: part of the wedge's foot is then above a level table.
        That share is taken for the flattest wedge that can push, where it is greatest."""
        fill, psi = self.fill, self.psi
        below = np.sin(fill.phi - fill.slope) * np.sin(psi)
        below = np.clip(below / (np.sin(fill.phi) * np.sin(psi + fill.slope)), 0, 1)
        return np.asarray(below * (fill.gamma_sat - WATER) + (1 - below) * fill.gamma)

    def coefficients(self, shaking: Shaking) -> Coefficients:
        fill, is_pervious = self.fill, shaking.is_pervious
        kh, kv = shaking.on_fill

        def active(theta: Floats) -> Floats:
            held = np.minimum(theta, self.psi - fill.delta - _LEAST_OPENING)
            return earth_pressure.active_coefficient(
                fill.phi, fill.delta, fill.slope, self.psi, held
            )

        theta = earth_pressure.seismic_angle(kh, kv)
        dry = active(theta)
        if not self.is_wet:
            return Coefficients(theta, dry, theta, dry)
        deep = earth_pressure.submerged_angle(kh, kv, fill.gamma, fill.gamma_sat, is_pervious)
        deep = np.where(self.water > 0, deep, theta)
        return Coefficients(theta, dry, deep, active(deep))

    def forces(self, shaking: Shaking) -> list[Force]:
        """With no partial factor. A weight comes with its inertia."""
        kh, gravity = shaking.kh, 1 + shaking.kv
        forces = []
        for name, group, weight, x, y in self._masses:
            if group == "heel_load":  # its weight may be left out, where it would stabilise
                forces.append(Force(name, group, gravity * weight, _ZERO, x, y))
                forces.append(Force(f"{name}_inertia", "load_thrust", _ZERO, kh * weight, x, y))
            else:
                forces.append(Force(name, group, gravity * weight, kh * weight, x, y))
        return [*forces, *self._thrusts(shaking), *(self._water(shaking) if self.is_wet else ())]

    def _thrusts(self, shaking: Shaking) -> Iterator[Force]:
        """The seismic increment is spread as the static thrust is."""
        found, gravity, gamma = self.coefficients(shaking), 1 + shaking.on_fill[1], self.fill.gamma
        dry, wet = gravity * found.dry, gravity * found.submerged
        low = self.water if self.is_wet else _ZERO
        high = self.height - low
        parts = [(dry * gamma * high**2 / 2, low + high / 3)]
        loaded = [(dry * self.load * high, low + high / 2)]
        if self.is_wet:
            parts.append((wet * gamma * high * low, low / 2))
            parts.append((wet * self.submerged_weight * low**2 / 2, low / 3))
            loaded.append((wet * self.load * low, low / 2))
        yield self._thrust("soil_thrust", "thrust", parts)
        if self.fill.surcharge.any():
            yield self._thrust("surcharge_thrust", "load_thrust", loaded)

    def _thrust(self, name: str, group: Group, parts: list[tuple[Floats, Floats]]) -> Force:
        size, y = parts[0]
        if parts[1:]:
            size = sum((part for part, _y in parts), _ZERO)
            y = sum((part * at for part, at in parts), _ZERO) / np.maximum(size, _TINY)
        x = self.width - y * self.lean
        return Force(name, group, size * self._downward, size * self._forward, x, y)

    def _water(self, shaking: Shaking) -> Iterator[Force]:
        """In front it stands as high as behind, or at the ground; there it only lifts."""
        behind, front = self.water, np.minimum(self.water, self.wall.embedment)
        thrust, y = WATER * behind**2 / 2, behind / 3
        yield Force("water", "thrust", thrust * self.lean, thrust, self.width - y * self.lean, y)
        if shaking.is_pervious.any():
            thrust = HYDRODYNAMIC_SHARE * shaking.kh * WATER * behind**2 * shaking.is_pervious
            y = (1 - HYDRODYNAMIC_DEPTH) * behind
            yield Force("hydrodynamic", "thrust", _ZERO, thrust, self.width - y * self.lean, y)
        x = self.width * (front + 2 * behind) / np.maximum(3 * (front + behind), _TINY)
        yield Force("uplift", "uplift", -WATER * self.width * (front + behind) / 2, _ZERO, x, _ZERO)
