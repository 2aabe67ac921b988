"""A cantilever or singly anchored wall in level, layered ground, by limit equilibrium.

Depths are from the top of the wall, and angles in radians. A pressure is positive towards the
excavation. Between two `Level`s every pressure is linear, so the integrals are exact.
"""

import math
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..ntc.base import Floats
from . import earth_pressure
from .earth_pressure import HYDRODYNAMIC_DEPTH, HYDRODYNAMIC_SHARE, WATER

LENGTHENING = 1.2  # of a cantilever's depth to its pivot
MAX_EMBEDMENT = 60.0
_SCAN = 0.1  # m: a weak layer can undo an equilibrium, so the first one is looked for in steps
_CLOSE = 1e-9
_PLANES = np.radians(np.arange(12, 80, 3))
_SAMPLES, _PIVOTS = 1000, 100
# The straight line that has the hydrodynamic thrust and its height, in k_h·γ_w·H_w.
_SHAKEN_TOP = 2 * HYDRODYNAMIC_SHARE * (2 - 3 * HYDRODYNAMIC_DEPTH)
_SHAKEN_FOOT = 2 * HYDRODYNAMIC_SHARE - _SHAKEN_TOP


class Stratum(NamedTuple):
    base: float  # infinite for the last
    gamma: float
    gamma_sat: float
    phi: float
    cohesion: float
    delta: float
    permeability: float = 1.0  # only its ratios count: the tightest soil takes most of the head

    def weakened(self, factor: float) -> "Stratum":
        phi, delta = (math.atan(math.tan(angle) / factor) for angle in (self.phi, self.delta))
        return self._replace(phi=phi, cohesion=self.cohesion / factor, delta=delta)


class Case(NamedTuple):
    strata: tuple[Stratum, ...]
    floor: float
    anchor: float | None
    water: float  # behind; in front it is there too, or at the floor if that is lower
    surcharge: float
    kh: float = 0.0
    kh_passive: float = 0.0
    is_pervious: bool = False
    has_seepage: bool = False  # the head is lost along the wall, around its toe; otherwise none is
    aquifer: float | None = None  # from this depth the head behind stands in front too


class Level(NamedTuple):
    """The horizontal pressures at a depth, with the effective vertical stresses that give them."""

    depth: float
    cohesion: float
    stress: float
    ka: float
    k_cohesion: float
    active: float
    front_stress: float
    kp: float
    passive: float
    water: float  # net

    @property
    def net(self) -> float:
        return self.active - self.passive + self.water


class Diagrams(NamedTuple):
    """Of a wall that ends where it is just in equilibrium."""

    levels: list[Level]
    depth: Floats
    pressure: Floats
    shear: Floats
    moment: Floats
    anchor_force: float


class _Line(NamedTuple):
    """The active pressure is ka·σ_v − k_cohesion·c′, from the stress `start` to the next line's."""

    start: float
    ka: float
    k_cohesion: float


class _Band(NamedTuple):
    """Where neither the soil nor its wetness changes. The stresses are total, at its top."""

    top: float
    bottom: float
    cohesion: float
    stress: float
    gamma: float
    lines: list[_Line]  # before the first, it is a tension
    front_stress: float
    front_gamma: float  # 0 above the floor
    kp: float
    still_ka: float  # with no earthquake
    still_kp: float
    is_stable: bool
    drag: float  # 1/k
    path: float  # the sum of length over k, from the water table behind down to its top


class Embedded:
    def __init__(self, case: Case) -> None:
        self.case = case
        self._front_water = max(case.water, case.floor)
        self._bands = list(self._find_bands())

    def _find_bands(self) -> Iterator[_Band]:
        case = self.case
        depths = sorted({0.0, case.floor, case.water, *(s.base for s in case.strata)})
        strata = [next(s for s in case.strata if s.base > top) for top in depths[:-1]]
        _base, gamma, gamma_sat, phi, _cohesion, delta, _k = np.array(strata).T
        is_wet, still = np.array(depths[:-1]) >= case.water, np.zeros(1)

        def theta(kh: float) -> Floats:
            shaken = np.full(1, kh)
            wet = earth_pressure.submerged_angle(shaken, still, gamma, gamma_sat, case.is_pervious)
            return np.where(is_wet, wet, np.arctan(shaken))

        behind, in_front = theta(case.kh), theta(case.kh_passive)
        held = np.minimum(behind, np.radians(89) - delta)
        wedge = earth_pressure.active_coefficient(phi, delta, still, still + np.pi / 2, held)
        still_ka = earth_pressure.curved_active(phi, delta)
        ka = np.maximum(wedge * np.cos(delta), still_ka)
        kp = np.nan_to_num(earth_pressure.curved_passive(phi, delta, still, in_front))
        still_kp = earth_pressure.curved_passive(phi, delta, still, still)
        stress = front_stress = path = 0.0
        for at, (top, bottom) in enumerate(pairwise(depths)):
            weight = strata[at].gamma_sat if is_wet[at] else strata[at].gamma
            is_buried = top >= case.floor
            yield _Band(
                top=top,
                bottom=bottom,
                cohesion=strata[at].cohesion,
                stress=stress,
                gamma=weight,
                lines=_active_lines(strata[at], ka.item(at), held.item(at)),
                front_stress=front_stress,
                front_gamma=weight * is_buried,
                kp=kp.item(at) * is_buried,
                still_ka=still_ka.item(at),
                still_kp=still_kp.item(at),
                is_stable=bool(max(behind[at], in_front[at] * is_buried) <= phi[at]),
                drag=1 / strata[at].permeability,
                path=path,
            )
            path += (bottom - top) / strata[at].permeability if is_wet[at] else 0
            stress += weight * (bottom - top)
            front_stress += weight * (bottom - top) * is_buried

    def is_stable_to(self, toe: float) -> bool:
        """Whether level ground stands under this earthquake by friction, as the formulas need."""
        return all(band.is_stable for band in self._bands if band.top < toe)

    def lifts(self) -> bool:
        """Whether an aquifer presses up more than the soil over it weighs."""
        case = self.case
        over = (band for band in self._bands if band.top == case.aquifer)
        return any(band.front_stress < WATER * (band.top - case.water) for band in over)

    def _path(self, depth: float) -> float:
        band = next(band for band in self._bands if band.bottom >= depth)
        return band.path + band.drag * (depth - band.top) * (band.top >= self.case.water)

    def _level(self, band: _Band, depth: float, toe: float) -> Level:
        case = self.case
        behind, front = max(depth - case.water, 0), max(depth - self._front_water, 0)
        shaken = 0.0
        if case.has_seepage and toe > self._front_water and depth > case.water:
            whole, above = self._path(toe), self._path(self._front_water)
            lost = (self._front_water - case.water) / (2 * whole - above)
            path = band.path + band.drag * (depth - band.top)
            behind, front = behind - lost * path, front + lost * max(path - above, 0)
        elif case.aquifer is not None and depth > self._front_water:
            above, whole = self._path(self._front_water), self._path(case.aquifer)
            share = (band.path + band.drag * (depth - band.top) - above) / (whole - above)
            front += (self._front_water - case.water) * min(share, 1)
        if case.is_pervious:
            for kh, table in ((case.kh, case.water), (case.kh_passive, self._front_water)):
                if band.top >= table:
                    head = _SHAKEN_TOP * (toe - depth) + _SHAKEN_FOOT * (depth - table)
                    shaken += kh * WATER * head
        behind, front = WATER * behind, WATER * front
        stress = band.stress + band.gamma * (depth - band.top) + case.surcharge - behind
        front_stress = max(band.front_stress + band.front_gamma * (depth - band.top) - front, 0)
        line = band.lines[max(bisect(band.lines, (stress,)) - 1, 0)]
        return Level(
            depth=depth,
            cohesion=band.cohesion,
            stress=stress,
            ka=line.ka,
            k_cohesion=line.k_cohesion,
            active=max(line.ka * stress - line.k_cohesion * band.cohesion, 0),
            front_stress=front_stress,
            kp=band.kp,
            passive=band.kp * front_stress + 2 * band.cohesion * math.sqrt(band.kp),
            water=behind - front + shaken,
        )

    def levels(self, end: float, toe: float) -> list[Level]:
        """Down to `end`, on a wall that reaches `toe`. A jump is two levels at one depth."""
        levels = []
        for band in self._bands:
            if band.top >= end:
                break
            upper = self._level(band, band.top, toe)
            lower = self._level(band, min(band.bottom, end), toe)
            levels.append(upper)
            for line in band.lines:
                if upper.stress < line.start < lower.stress:
                    share = (line.start - upper.stress) / (lower.stress - upper.stress)
                    levels.append(
                        self._level(band, band.top + share * (lower.depth - band.top), toe)
                    )
            levels.append(lower)
        return levels

    def _turning_at(self, toe: float) -> float:
        """Where the pressures that are counted end: at the toe, or at a cantilever's pivot."""
        floor = self.case.floor
        return toe if self.case.anchor is not None else floor + (toe - floor) / LENGTHENING

    def is_balanced(self, toe: float) -> bool:
        """In moments: about the anchor, or about the pivot."""
        end = self._turning_at(toe)
        force = about_top = 0.0
        for upper, lower in pairwise(self.levels(end, toe)):
            first, second, length = upper.net, lower.net, lower.depth - upper.depth
            part = (first + second) * length / 2
            force += part
            about_top += part * upper.depth + (first + 2 * second) * length**2 / 6
        anchor = self.case.anchor
        return (force * end - about_top if anchor is None else about_top - force * anchor) <= 0

    def holds(self, toe: float) -> bool:
        if toe < self.case.floor or not self.is_balanced(toe):
            return False
        return self.case.anchor is not None or toe == self.case.floor or self._is_fixed(toe)

    def _is_fixed(self, toe: float) -> bool:
        """Whether no pivot lets a cantilever turn. In a weak layer, the fifth that is added below
        the pivot may not give the force that it is there for."""
        floor, levels = self.case.floor, self.levels(toe, toe)
        depth, _pressure, shear, moment = _integrated(levels, np.linspace(floor, toe, _PIVOTS))
        backward = []
        for band in self._bands:
            for at in (band.top, min(band.bottom, toe)) if floor <= band.top < toe else ():
                level, ka, kp = self._level(band, at, toe), band.still_ka, band.still_kp
                behind = kp * (level.stress - self.case.surcharge) + 2 * band.cohesion * kp**0.5
                front = max(ka * level.front_stress - 2 * band.cohesion * ka**0.5, 0)
                backward.append(level._replace(active=behind, passive=front))
        below, _pressure, force, about = _integrated(backward, depth[depth > floor])
        # About each pivot, the moment of what is under it.
        resisting = (force[-1] - force) * (toe - below) - (
            about[-1] - about - force * (toe - below)
        )
        turning = np.interp(below, depth, moment) - resisting
        return bool(turning.max() <= _CLOSE and shear[-1] <= _CLOSE)

    def least_toe(self, start: float = 0) -> float:
        """From that depth down. Infinite if no wall holds."""
        return self._first(self.holds, max(start, self.case.floor))

    def _first(self, holds: Callable[[float], bool], start: float) -> float:
        if holds(start):
            return start
        count = round((self.case.floor + MAX_EMBEDMENT - start) / _SCAN)
        deep = next(filter(holds, (start + _SCAN * step for step in range(1, count + 1))), math.inf)
        return edge_of(holds, deep, deep - _SCAN) if math.isfinite(deep) else deep

    def is_anchor_too_low(self) -> bool:
        """The thrust is then centred above it, and would turn the wall the other way."""
        floor = self.case.floor
        is_pushed = any(level.net > 0 for level in self.levels(floor, floor))
        return self.case.anchor is not None and is_pushed and self.is_balanced(floor)

    def diagrams(self) -> Diagrams | None:
        """Full passive pressure on a longer wall than this would understate the forces."""
        toe, anchor = self._first(self.is_balanced, self.case.floor), self.case.anchor
        if not math.isfinite(toe):
            return None
        end = self._turning_at(toe)
        levels, samples = self.levels(end, toe), np.linspace(0, end, _SAMPLES)
        if anchor is None:
            return Diagrams(levels, *_integrated(levels, samples), math.nan)
        beside = [anchor, math.nextafter(anchor, math.inf)]
        depth, pressure, shear, moment = _integrated(levels, np.append(samples, beside))
        force = float(shear[-1])
        shear, moment = shear - force * (depth > anchor), moment - force * (depth - anchor).clip(0)
        return Diagrams(levels, depth, pressure, shear, moment, force)


def _active_lines(stratum: Stratum, ka: float, theta: float) -> list[_Line]:
    """With 2·c′·√K_ae alone, cohesion would help more the harder the ground shakes. So in an
    earthquake the pressure is the greatest of that, and of those of trial wedges."""
    cohesion, rivals = stratum.cohesion, [(ka, 2 * math.sqrt(ka))]
    if cohesion and theta:
        planes = _PLANES[np.cos(_PLANES - stratum.phi - stratum.delta) > 0.1]
        found = earth_pressure.cohesive_wedges(stratum.phi, stratum.delta, theta, planes)
        rivals += zip(found[0].tolist(), found[1].tolist(), strict=True)
    lines = [_Line(0, 0, 0)]
    while steeper := [(k, c) for k, c in rivals if k > lines[-1].ka]:
        _start, slope, relief = lines[-1]
        lines.append(min(_Line(cohesion * (c - relief) / (k - slope), k, c) for k, c in steeper))
    return lines[1:]


def edge_of(holds: Callable[[float], bool], held: float, lost: float) -> float:
    """The last value that holds, on the way from one that does to one that does not."""
    while abs(held - lost) > _CLOSE:
        middle = (held + lost) / 2
        held, lost = (middle, lost) if holds(middle) else (held, middle)
    return held


def _integrated(levels: Sequence[Level], samples: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Depth, pressure, shear and moment, at the levels and at the samples between them."""
    depths, pressures = [], []
    for upper, lower in pairwise(levels):
        if lower.depth > upper.depth:
            within = np.sort(samples[(samples > upper.depth) & (samples < lower.depth)])
            depths.append(np.concatenate([[upper.depth], within, [lower.depth]]))
            ends = (upper.depth, lower.depth), (upper.net, lower.net)
            pressures.append(np.interp(depths[-1], *ends))
    depth, pressure = np.concatenate(depths), np.concatenate(pressures)
    length, first, second = np.diff(depth), pressure[:-1], pressure[1:]
    shear = np.append(0, np.cumsum((first + second) * length / 2))
    moment = np.append(0, np.cumsum(shear[:-1] * length + (2 * first + second) * length**2 / 6))
    return depth, pressure, shear, moment
