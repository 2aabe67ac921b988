"""Spencer's and Morgenstern-Price's methods, from the equilibrium of a slice.

Between slices act the `thrust` E and the `shear` X = λ·f·E. In the symbols of `methods`,

    ΔE·along + ΔX·across = R − F·T
    along = F·cos α + sin α·tan φ,    across = F·sin α − cos α·tan φ

Spencer has f = 1 and λ = tan θ, so ΔE = (R − F·T) / (along + λ·across), which is his Q·cos θ.
Morgenstern-Price has a half sine for f, and E follows from slice to slice. F (or k_h, with F = 1)
and λ are the root of

    force = Σ ΔE = 0,    moment = Σ (M + x·ΔX − y·ΔE) = 0

Arrays are (surfaces, slices). A figure, λ, and what sums up all slices are (surfaces,).
"""

from typing import NamedTuple

import numpy as np
from numpy import vecdot

from ...ntc.base import Floats, Mask
from .methods import MORGENSTERN_PRICE, is_sound_at, own_shear, own_strength
from .rows import rows_of, with_rows
from .slices import Case, Slices

_LEAST_LAMBDA, _MOST_LAMBDA, _LOST_BELOW, _LOST_ABOVE = -0.1, 4.0, -0.6, 6.0
_MOST_HELP = 0.03  # of FS: what shear between the slices may take off, with an odd λ
_IN_TENSION = 0.1  # of the forces between slices, summed along the mass
_ITERATIONS, _NUDGE = 12, 1e-6


class Solution(NamedTuple):
    value: Floats  # F, or the critical k_h; infinite if none
    inclination: Floats  # λ


class Terms(NamedTuple):
    """Of each slice's equation, at a value and a λ."""

    factor: Floats | float  # (surfaces, 1): F
    along: Floats
    across: Floats
    divisor: Floats  # along + λ·f·across, which is F·m_α
    surplus: Floats  # R − F·T
    loads: Floats  # Σ M


class Balance(NamedTuple):
    thrust: Floats  # ΔE
    shear: Floats  # ΔX
    m_alpha: Floats
    force: Floats
    moment: Floats


class Residuals(NamedTuple):
    """What is left over, and its derivatives."""

    force: Floats
    moment: Floats
    force_by_value: Floats
    moment_by_value: Floats
    force_by_lambda: Floats
    moment_by_lambda: Floats


class Equations(NamedTuple):
    kh: float  # that R, T and M hold
    strength: Floats  # R
    driving: Floats  # T
    inertia: Floats
    cos: Floats
    sin: Floats
    tilt: Floats  # sin α·tan φ
    grip: Floats  # cos α·tan φ
    x: Floats  # of the middle of a base, from that of the chord
    y: Floats
    loads: Floats  # Σ M
    per_kh: Floats  # what a unit k_h adds to it
    shape: Floats | None  # (surfaces, slices + 1): f, or None for Spencer's constant
    seeks_critical: bool

    def terms(self, value: Floats, inclination: Floats) -> Terms:
        if self.seeks_critical:
            factor: Floats | float = 1.0
            along, across, added = self.cos + self.tilt, self.sin - self.grip, value - self.kh
            surplus = self.strength - self.driving - added[:, None] * self.inertia * along
            loads = self.loads + added * self.per_kh
        else:
            factor, loads = value[:, None], self.loads
            along, across = factor * self.cos + self.tilt, factor * self.sin - self.grip
            surplus = self.strength - factor * self.driving
        sheared = inclination[:, None] * across
        divisor = along + (sheared if self.shape is None else sheared * self.shape[:, 1:])
        return Terms(factor, along, across, divisor, surplus, loads)

    def fall(self, terms: Terms, thrust: Floats, inclination: Floats) -> Floats:
        """How fast Spencer's ΔE falls as the value grows, times the divisor."""
        if self.seeks_critical:
            return self.inertia * terms.along
        return self.driving + thrust * (self.cos + inclination[:, None] * self.sin)

    def balance(self, value: Floats, inclination: Floats) -> Balance:
        terms, ratio = self.terms(value, inclination), inclination[:, None]
        if self.shape is None:
            thrust = terms.surplus / terms.divisor
            shear = ratio * thrust
        else:
            before = terms.along + ratio * terms.across * self.shape[:, :-1]
            carried = np.cumprod(before / terms.divisor, axis=1)
            sides = carried * np.cumsum(terms.surplus / (terms.divisor * carried), axis=1)
            thrust = np.diff(sides, prepend=0)
            shear = np.diff(ratio * self.shape[:, 1:] * sides, prepend=0)
        m_alpha, force = terms.divisor / terms.factor, thrust.sum(axis=1)
        moment = terms.loads + vecdot(self.x, shear) - vecdot(self.y, thrust)
        return Balance(thrust, shear, m_alpha, force, moment)

    def residuals(self, value: Floats, inclination: Floats) -> Residuals:
        if self.shape is not None:
            here = self.balance(value, inclination)
            raised = self.balance(value + _NUDGE, inclination)
            turned = self.balance(value, inclination + _NUDGE)
            return Residuals(
                force=here.force,
                moment=here.moment,
                force_by_value=(raised.force - here.force) / _NUDGE,
                moment_by_value=(raised.moment - here.moment) / _NUDGE,
                force_by_lambda=(turned.force - here.force) / _NUDGE,
                moment_by_lambda=(turned.moment - here.moment) / _NUDGE,
            )
        terms = self.terms(value, inclination)
        inverse, lever = 1 / terms.divisor, inclination[:, None] * self.x - self.y
        thrust = terms.surplus * inverse
        fall = self.fall(terms, thrust, inclination) * inverse
        turn = thrust * terms.across * inverse
        return Residuals(
            force=thrust.sum(axis=1),
            moment=terms.loads + vecdot(thrust, lever),
            force_by_value=-fall.sum(axis=1),
            moment_by_value=(self.per_kh if self.seeks_critical else 0) - vecdot(fall, lever),
            force_by_lambda=-turn.sum(axis=1),
            moment_by_lambda=vecdot(thrust, self.x) - vecdot(turn, lever),
        )


def equations_of(slices: Slices, case: Case, method: str, near: float = 0.0) -> Equations:
    """A critical k_h is reckoned from `near`."""
    kh, shape = near if case.seeks_critical else case.kh, None
    if method == MORGENSTERN_PRICE:
        run = np.hstack([0 * slices.width[:, :1], slices.width.cumsum(axis=1)])
        shape = np.sin(np.pi * run / run[:, -1:])
    per_kh = slices.inertia_moment.sum(axis=1)
    return Equations(
        kh=kh,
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


def _newton(equations: Equations, value: Floats, inclination: Floats) -> Solution:
    value, inclination = value.copy(), inclination.copy()
    is_solved, active = np.zeros(len(value), dtype=bool), np.arange(len(value))
    for _ in range(_ITERATIONS):
        now, ratio = value[active], inclination[active]
        r = equations.residuals(now, ratio)
        jacobian = r.force_by_value * r.moment_by_lambda - r.force_by_lambda * r.moment_by_value
        step = (r.force_by_lambda * r.moment - r.moment_by_lambda * r.force) / jacobian
        turn = (r.moment_by_value * r.force - r.force_by_value * r.moment) / jacobian
        # Short steps stay on the root that the start is near, and off the poles of m_α.
        room = 0.3 if equations.seeks_critical else 0.4 * now
        excess = np.maximum(np.abs(step) / room, np.abs(turn) / np.maximum(0.3, 0.5 * ratio))
        damping = 1 / np.maximum(1, excess)
        value[active], inclination[active] = now + damping * step, ratio + damping * turn
        is_solved[active] = (np.abs(step) < 1e-5) & (np.abs(turn) < 1e-3)
        goes_on = ~is_solved[active] & (ratio > _LOST_BELOW) & (ratio < _LOST_ABOVE)
        if not goes_on.all():
            if not (active := active[goes_on]).size:
                break
            equations = rows_of(equations, goes_on)
    return Solution(value=np.where(is_solved, value, np.inf), inclination=inclination)


def _is_true(slices: Slices, case: Case, found: Balance, root: Solution, estimate: Floats) -> Mask:
    """A false root has m_α near 0, shear that drives the slide, or tension beyond the cohesion."""
    factor, sides = 1.0 if case.seeks_critical else root.value, found.thrust.cumsum(axis=1)
    cohesive = (slices.cohesion.max(axis=1) / factor) * slices.depth.max(axis=1)
    tension = 0.1 * sides.max(axis=1) + cohesive + 1e-3 * slices.down.sum(axis=1)
    is_plain = (root.inclination >= 0) & (root.inclination <= 1)
    in_range = (root.inclination > _LEAST_LAMBDA) & (root.inclination < _MOST_LAMBDA)
    is_likely = is_plain | (in_range & (root.value >= case.shifted(estimate, -_MOST_HELP)))
    is_sound = np.isfinite(root.value) & is_sound_at(found.m_alpha, slices)
    return np.asarray(is_likely & is_sound & (-sides.min(axis=1) <= tension))


def _usual_inclination(slices: Slices, case: Case, estimate: Floats) -> Floats:
    """The λ that surfaces as steep as these tend to have."""
    slope = vecdot(slices.sin, slices.length) / slices.width.sum(axis=1)
    seismic = np.clip(estimate, 0, 1) if case.seeks_critical else case.kh
    # Free water presses on the slices' sides too, and has no shear.
    soil = slices.weight.sum(axis=1) / slices.down.sum(axis=1)
    return np.asarray(np.clip(0.75 * slope + 0.5 * seismic, 0.05, 0.8) * soil)


def solve(slices: Slices, case: Case, method: str, estimate: Floats) -> Solution:
    """Forces and moments together, from a simpler method's `estimate`."""
    whole, usual = equations_of(slices, case, method), _usual_inclination(slices, case, estimate)
    found = Solution(value=np.full(len(estimate), np.inf), inclination=np.zeros(len(estimate)))
    for starts in ((1.0,), (2.0, 0.1)):  # of two true roots, the later is kept
        wanting = np.flatnonzero(np.isinf(found.value) & np.isfinite(estimate))
        if not wanting.size:
            break
        rows = np.tile(wanting, len(starts))
        is_all, first = len(starts) == 1 and len(rows) == len(estimate), estimate[rows]
        part = slices if is_all else rows_of(slices, rows)
        equations = whole if is_all else rows_of(whole, rows)
        root = _newton(equations, first, np.outer(starts, usual[wanting]).ravel())
        is_true = _is_true(part, case, equations.balance(root.value, root.inclination), root, first)
        for at in np.arange(len(rows)).reshape(len(starts), -1):
            at = at[is_true[at]]
            found = with_rows(found, rows[at], rows_of(root, at))
    return found


def call_for_shear(slices: Slices, case: Case, method: str, janbu: Floats) -> Floats:
    """Positive where the moments call for shear between the slices, and the mass can give it.

    It cannot where part of it is in tension, and shear that rises from none would not balance the
    moments within the range of λ: roots then come and go in pairs. The size is that of a moment, as
    a share of the weight times the width.
    """
    equations, none = equations_of(slices, case, method), np.zeros(len(janbu))
    r = equations.residuals(janbu, none)
    scale = slices.down.sum(axis=1) * slices.width.sum(axis=1)
    keeping_force = r.force_by_lambda * r.moment_by_value / r.force_by_value
    tendency = -(r.moment / _MOST_LAMBDA + r.moment_by_lambda - keeping_force) / scale
    sides = equations.balance(janbu, none).thrust.cumsum(axis=1)
    pull = vecdot(np.maximum(-sides, 0), slices.width) / vecdot(np.abs(sides), slices.width)
    # The factor only brings the two to a like size.
    return np.asarray(np.fmin(r.moment / scale, np.fmax(tendency, 0.1 * (_IN_TENSION - pull))))


def with_side_shear(slices: Slices, case: Case, method: str, janbu: Floats) -> Floats:
    """About what Janbu's figure would be with the shear that the moments call for; infinite if
    even the usual λ makes m_α unsound."""
    equations, usual = equations_of(slices, case, method), _usual_inclination(slices, case, janbu)
    value = janbu
    for _ in range(2):
        residuals = equations.residuals(value, usual)
        step = -residuals.force / residuals.force_by_value
        value = value + step
    smooth, sheared = equations.balance(janbu, 0 * usual), equations.balance(value, usual)
    is_settled = value + np.abs(step) < case.shifted(value, 0.02)
    is_sound = is_settled & is_sound_at(sheared.m_alpha, slices)
    reach = smooth.moment / (smooth.moment - sheared.moment)
    reach = np.where((reach > 0) & (reach * usual < _MOST_LAMBDA), reach, 1)
    return np.where(is_sound, janbu + np.maximum(value - janbu, 0) * reach, np.inf)
