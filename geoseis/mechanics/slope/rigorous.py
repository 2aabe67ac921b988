"""Spencer and Morgenstern-Price, from the equilibrium of a slice.

With E and X = λ·f·E the forces between slices, a slice whose base has the inclination α gives

    ΔE·(F·cos α + sin α·tan φ) + ΔX·(F·sin α − cos α·tan φ) = R − F·T

where T is the shear that its own loads put on the base, and R the strength that they mobilise. The
forces balance if E ends at 0, and the moments if Σ(x·ΔX − y·ΔE) cancels those of the loads.
"""

from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Mask
from .methods import LEAST_M_ALPHA, MORGENSTERN_PRICE, is_sound_at, own_shear, own_strength
from .rows import rows_of
from .slices import Case, Slices

_LAMBDA_RANGE, _LAMBDA_PLAIN, _LAMBDA_GIVEN_UP = (-0.1, 4.0), (0.0, 1.0), (-0.6, 6.0)
_MOST_HELP = 0.03  # of FS: what shear between the slices may take off, with an odd λ
_IN_TENSION = 0.1  # of the forces between slices, summed along the mass
_ITERATIONS, _NUDGE = 12, 1e-6


class Solution(NamedTuple):
    value: Floats  # (surfaces,): the factor of safety, or the critical k_h; infinite if none
    inclination: Floats  # λ


class Balance(NamedTuple):
    thrust: Floats  # (surfaces, slices): ΔE
    shear: Floats  # ΔX
    m_alpha: Floats
    force: Floats  # (surfaces,): what is left over
    moment: Floats


class Residuals(NamedTuple):
    """The force and the moment left over, and their derivatives; each is (2, surfaces)."""

    here: Floats
    by_value: Floats
    by_inclination: Floats


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.vecdot(first, second))


class Equations(NamedTuple):
    """Their terms, each (surfaces, slices) unless stated."""

    strength: Floats  # R
    driving: Floats  # T
    inertia: Floats
    cos: Floats
    sin: Floats
    tilt: Floats  # sin α·tan φ
    grip: Floats  # cos α·tan φ
    x: Floats
    y: Floats
    loads: Floats  # (surfaces,): their moment
    per_kh: Floats  # (surfaces,): the moment of a unit k_h
    shape: Floats | None  # (surfaces, slices + 1): f, or None for Spencer's constant
    seeks_critical: bool

    def _terms(self, value: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The factors of ΔE and of ΔX, the right-hand side, and the loads' moment."""
        if self.seeks_critical:
            along = self.cos + self.tilt
            surplus = self.strength - self.driving - value[:, None] * self.inertia * along
            return along, self.sin - self.grip, surplus, self.loads + value * self.per_kh
        factor = value[:, None]
        along, across = factor * self.cos + self.tilt, factor * self.sin - self.grip
        return along, across, self.strength - factor * self.driving, self.loads

    def balance(self, value: Floats, inclination: Floats) -> Balance:
        along, across, surplus, loads = self._terms(value)
        ratio = inclination[:, None]
        if self.shape is None:
            divisor = along + ratio * across
            thrust = surplus / divisor
            shear = ratio * thrust
        else:
            divisor = along + ratio * across * self.shape[:, 1:]
            carried = np.cumprod((along + ratio * across * self.shape[:, :-1]) / divisor, axis=1)
            sides = carried * np.cumsum(surplus / (divisor * carried), axis=1)
            thrust = np.diff(sides, prepend=0)
            shear = np.diff(ratio * self.shape[:, 1:] * sides, prepend=0)
        m_alpha = divisor if self.seeks_critical else divisor / value[:, None]
        moment = loads + _dot(self.x, shear) - _dot(self.y, thrust)
        return Balance(thrust, shear, m_alpha, thrust.sum(axis=1), moment)

    def residuals(self, value: Floats, inclination: Floats) -> Residuals:
        if self.shape is not None:
            trials = (
                (value, inclination),
                (value + _NUDGE, inclination),
                (value, inclination + _NUDGE),
            )
            here, *nudged = (
                np.array([b.force, b.moment]) for b in (self.balance(*t) for t in trials)
            )
            return Residuals(here, *((moved - here) / _NUDGE for moved in nudged))
        along, across, surplus, loads = self._terms(value)
        ratio = inclination[:, None]
        inverse, lever = 1 / (along + ratio * across), ratio * self.x - self.y
        thrust = surplus * inverse
        if self.seeks_critical:
            fall, own = self.inertia * along * inverse, self.per_kh
        else:
            fall, own = (self.driving + thrust * (self.cos + ratio * self.sin)) * inverse, 0 * loads
        turn = thrust * across * inverse
        return Residuals(
            np.array([thrust.sum(axis=1), loads + _dot(thrust, lever)]),
            np.array([-fall.sum(axis=1), own - _dot(fall, lever)]),
            np.array([-turn.sum(axis=1), _dot(thrust, self.x) - _dot(turn, lever)]),
        )


def equations_of(slices: Slices, case: Case, method: str) -> Equations:
    kh, shape = 0.0 if case.seeks_critical else case.kh, None
    if method == MORGENSTERN_PRICE:
        along = np.hstack([0 * slices.width[:, :1], slices.width.cumsum(axis=1)])
        shape = np.sin(np.pi * along / along[:, -1:])
    per_kh = slices.inertia_moment.sum(axis=1)
    return Equations(
        strength=own_strength(slices, kh),
        driving=own_shear(slices, kh),
        inertia=slices.inertia,
        cos=slices.cos,
        sin=slices.sin,
        tilt=slices.sin * slices.friction,
        grip=slices.cos * slices.friction,
        x=slices.x - (slices.x[:, :1] + slices.x[:, -1:]) / 2,
        y=slices.y - (slices.y[:, :1] + slices.y[:, -1:]) / 2,
        loads=slices.moment.sum(axis=1) + kh * per_kh,
        per_kh=per_kh,
        shape=shape,
        seeks_critical=case.seeks_critical,
    )


def _newton(equations: Equations, start: Solution) -> Solution:
    value, ratio = start.value.copy(), start.inclination.copy()
    is_solved, active = np.zeros(len(value), dtype=bool), np.arange(len(value))
    for _ in range(_ITERATIONS):
        v, r = value[active], ratio[active]
        (force, moment), (a, c), (b, d) = equations.residuals(v, r)
        determinant = a * d - b * c
        step, turn = (b * moment - d * force) / determinant, (c * force - a * moment) / determinant
        # Short steps stay on the root that the start is near, and off the poles of m_α.
        room = 0.3 if equations.seeks_critical else 0.4 * v
        excess = np.maximum(np.abs(step) / room, np.abs(turn) / np.maximum(0.3, 0.5 * r))
        damping = 1 / np.maximum(1, excess)
        value[active], ratio[active] = v + damping * step, r + damping * turn
        is_solved[active] = (np.abs(step) < 1e-5) & (np.abs(turn) < 1e-3)
        goes_on = ~is_solved[active] & (r > _LAMBDA_GIVEN_UP[0]) & (r < _LAMBDA_GIVEN_UP[1])
        if not goes_on.all():
            if not (active := active[goes_on]).size:
                break
            equations = rows_of(equations, goes_on)
    return Solution(np.where(is_solved, value, np.inf), ratio)


def _is_true(slices: Slices, case: Case, found: Balance, root: Solution, estimate: Floats) -> Mask:
    """A false root has m_α near 0, shear that drives the slide, or tension beyond the cohesion."""
    (value, ratio), sides = root, found.thrust.cumsum(axis=1)
    factor = 1.0 if case.seeks_critical else value
    cohesive = (slices.cohesion.max(axis=1) / factor) * slices.depth.max(axis=1)
    tension = 0.1 * sides.max(axis=1) + cohesive + 1e-3 * slices.down.sum(axis=1)
    is_plain = (ratio >= _LAMBDA_PLAIN[0]) & (ratio <= _LAMBDA_PLAIN[1])
    in_range = (ratio > _LAMBDA_RANGE[0]) & (ratio < _LAMBDA_RANGE[1])
    is_likely = is_plain | (in_range & (value >= case.shifted(estimate, -_MOST_HELP)))
    is_sound = np.isfinite(value) & is_sound_at(found.m_alpha, slices)
    return np.asarray(is_likely & is_sound & (-sides.min(axis=1) <= tension))


def _usual_inclination(slices: Slices, case: Case, estimate: Floats) -> Floats:
    """The λ that surfaces as steep as these tend to have."""
    slope = _dot(slices.sin, slices.length) / slices.width.sum(axis=1)
    seismic = np.clip(estimate, 0, 1) if case.seeks_critical else case.kh
    # Free water presses on the slices' sides too, and has no shear.
    soil = slices.weight.sum(axis=1) / slices.down.sum(axis=1)
    return np.asarray(np.clip(0.75 * slope + 0.5 * seismic, 0.05, 0.8) * soil)


def solve(slices: Slices, case: Case, method: str, estimate: Floats) -> Solution:
    """Forces and moments together, from a simpler method's `estimate`."""
    whole, usual = equations_of(slices, case, method), _usual_inclination(slices, case, estimate)
    found = Solution(np.full(len(estimate), np.inf), np.zeros(len(estimate)))
    for starts in ((1.0,), (2.0, 0.1)):  # of two true roots, the later is kept
        wanting = np.flatnonzero(np.isinf(found.value) & np.isfinite(estimate))
        if not wanting.size:
            break
        rows = np.tile(wanting, len(starts))
        is_all = len(starts) == 1 and len(rows) == len(estimate)
        part, equations = (
            (slices, whole) if is_all else (rows_of(slices, rows), rows_of(whole, rows))
        )
        root = _newton(
            equations, Solution(estimate[rows], np.outer(starts, usual[wanting]).ravel())
        )
        is_true = _is_true(part, case, equations.balance(*root), root, estimate[rows])
        for at in np.arange(len(rows)).reshape(len(starts), -1):
            at = at[is_true[at]]
            found.value[rows[at]], found.inclination[rows[at]] = (
                root.value[at],
                root.inclination[at],
            )
    return found


def call_for_shear(slices: Slices, case: Case, method: str, janbu: Floats) -> Floats:
    """Positive where the moments call for shear between the slices, and the mass can give it.

    It cannot where part of it is in tension, and shear that rises from none would not balance the
    moments within the range of λ: roots then come and go in pairs. The size is that of a moment, as
    a share of the weight times the width.
    """
    equations, none = equations_of(slices, case, method), np.zeros(len(janbu))
    (_force, moment), (a, c), (b, d) = equations.residuals(janbu, none)
    scale = slices.down.sum(axis=1) * slices.width.sum(axis=1)
    tendency = -(moment / _LAMBDA_RANGE[1] + d - b * c / a) / scale
    sides = equations.balance(janbu, none).thrust.cumsum(axis=1)
    pull = _dot(np.maximum(-sides, 0), slices.width) / _dot(np.abs(sides), slices.width)
    # The factor only brings the two to a like size.
    return np.asarray(np.fmin(moment / scale, np.fmax(tendency, 0.1 * (_IN_TENSION - pull))))


def with_side_shear(slices: Slices, case: Case, method: str, janbu: Floats) -> Floats:
    """About what Janbu's figure would be with the shear that the moments call for; infinite if
    even the usual λ makes m_α unsound."""
    equations, usual = equations_of(slices, case, method), _usual_inclination(slices, case, janbu)
    value = janbu
    for _ in range(2):
        residuals = equations.residuals(value, usual)
        step = -residuals.here[0] / residuals.by_value[0]
        value = value + step
    smooth, sheared = equations.balance(janbu, 0 * usual), equations.balance(value, usual)
    is_sound = is_sound_at(sheared.m_alpha, slices) & (
        value + np.abs(step) < case.shifted(value, 0.02)
    )
    reach = smooth.moment / (smooth.moment - sheared.moment)
    reach = np.where((reach > 0) & (reach * usual < _LAMBDA_RANGE[1]), reach, 1)
    return np.where(is_sound, janbu + np.maximum(value - janbu, 0) * reach, np.inf)


def own_thrust(
    slices: Slices, case: Case, value: float, inclination: float
) -> tuple[Floats, Floats, Mask]:
    """Spencer's ΔE of each slice, how fast it falls as the value grows, and whether it is sound."""
    factor, kh = (1.0, value) if case.seeks_critical else (value, case.kh)
    strength, driving = own_strength(slices, kh), own_shear(slices, kh)
    along = factor * slices.cos + slices.sin * slices.friction
    divisor = along + inclination * (factor * slices.sin - slices.cos * slices.friction)
    thrust = (strength - factor * driving) / divisor
    if case.seeks_critical:
        fall = slices.inertia * along
    else:
        fall = driving + thrust * (slices.cos + inclination * slices.sin)
    return thrust, fall / divisor, divisor > 1.25 * LEAST_M_ALPHA * factor * (slices.sin < 0)
