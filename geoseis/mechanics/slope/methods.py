"""Bishop, Janbu, Spencer and Morgenstern-Price, from the equilibrium of a slice.

With E and X = λ·f·E the forces between slices, a slice whose base has the inclination α gives

    ΔE·(F·cos α + sin α·tan φ) + ΔX·(F·sin α − cos α·tan φ) = R − F·T

where T is the shear that its own loads put on the base, and R the strength that they mobilise. The
forces balance if E ends at 0, and the moments if Σ(x·ΔX − y·ΔE) cancels those of the loads.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...ntc.base import Floats, Mask
from .slices import Case, Slices

SPENCER, MORGENSTERN_PRICE, BISHOP = "spencer", "morgenstern-price", "bishop"
JANBU, JANBU_CORRECTED = "janbu", "janbu-corrected"
RIGOROUS = (SPENCER, MORGENSTERN_PRICE)

JANBU_B = 0.5  # for soil with both c' and φ'
LEAST_M_ALPHA = 0.2  # below it, a slice that rises towards the toe takes an absurd normal force
_LAMBDA_RANGE = (-0.3, 4.0)
_TOLERANCE, _ITERATIONS, _NUDGE = 1e-7, 16, 1e-6


class Solution(NamedTuple):
    value: Floats  # the factor of safety, or the critical k_h; infinite where there is none
    inclination: Floats  # λ


def _driving(slices: Slices, kh: Floats | float) -> Floats:
    return np.asarray(slices.down * slices.sin + (slices.out + kh * slices.inertia) * slices.cos)


def static_drive(slices: Slices) -> Floats:
    """Positive if the mass would slide to the left."""
    return np.asarray((_driving(slices, 0) / slices.cos).sum(axis=1))


def _without_side_shear(
    slices: Slices, case: Case, lever: Floats, demand: Floats, per_kh: Floats, unity: Floats | float
) -> Floats:
    """Solves Σ lever·S = demand + k_h·per_kh, with each S from its slice's vertical balance.

    `unity` is the factor that counts as 1.
    """
    strength = lever * (
        slices.cohesion * slices.width
        + (slices.down - slices.pore_pressure * slices.width) * slices.friction
    )
    tilt = slices.sin * slices.friction
    if case.seeks_critical:
        factor = np.ones(len(demand)) * unity
        value = ((strength / (factor[:, None] * slices.cos + tilt)).sum(axis=1) - demand) / per_kh
        is_solved = per_kh > 0
    else:
        demand = demand + case.kh * per_kh
        # Newton's method on 1/Σ, which is nearly straight in F, from beyond the last pole.
        pole = np.maximum((-tilt / slices.cos).max(axis=1), 0)
        factor = np.maximum((strength / slices.cos).sum(axis=1) / np.abs(demand), 1.2 * pole + 0.01)
        for _ in range(_ITERATIONS):
            inverse = 1 / (factor[:, None] * slices.cos + tilt)
            terms = strength * inverse
            total = terms.sum(axis=1)
            step = (
                total * (total / demand - 1) / np.einsum("sn,sn,sn->s", terms, inverse, slices.cos)
            )
            factor = np.maximum(factor + step, (factor + pole) / 2 * 0.2 + 0.8 * pole)
            is_solved = (np.abs(step) < _TOLERANCE * factor) | (factor < 1e-6)
            if (is_solved | ~(demand > 0) | np.isnan(step)).all():
                break
        value, is_solved = factor / unity, is_solved & (demand > 1e-9 * slices.down.sum(axis=1))
    is_sound = _is_sound(slices.cos + tilt / factor[:, None], slices)
    return np.where(is_solved & is_sound, value, np.inf)


def _is_sound(m_alpha: Floats, slices: Slices) -> Mask:
    return np.asarray((m_alpha > LEAST_M_ALPHA * (slices.sin < 0)).all(axis=1))


def with_eased_toe(slices: Slices, factor: float, inclination: float = 0.0) -> Slices:
    """With no more friction on the slices that rise to the toe than keeps m_α sound."""
    rise = np.minimum(np.arctan(inclination) - np.arcsin(slices.sin), np.pi / 2)
    most = np.maximum(np.cos(rise) - 1.25 * LEAST_M_ALPHA, 0) * factor / np.sin(rise)
    eased = np.where(slices.sin < 0, np.minimum(slices.friction, most), slices.friction)
    return slices._replace(friction=eased)


def bishop(slices: Slices, case: Case, centre: Floats) -> Floats:
    """Moments about each circle's centre, (surfaces, 2)."""
    across, below = slices.x - centre[:, :1], centre[:, 1:] - slices.y
    demand = (slices.down * across + slices.out * below - slices.moment).sum(axis=1)
    per_kh = (slices.inertia * below - slices.inertia_moment).sum(axis=1)
    return _without_side_shear(
        slices, case, across * slices.sin + below * slices.cos, demand, per_kh, 1.0
    )


def janbu_factor(slices: Slices) -> Floats:
    """f0; 1 where the base lacks c' or φ', for which no coefficient was checked."""
    x, y = slices.width.cumsum(axis=1), (slices.sin * slices.length).cumsum(axis=1)
    ratio = np.abs(x * y[:, -1:] - y * x[:, -1:]).max(axis=1) / (x[:, -1] ** 2 + y[:, -1] ** 2)
    is_mixed = (slices.cohesion > 1e-9).any(axis=1) & (slices.friction > 1e-9).any(axis=1)
    return np.asarray(1 + JANBU_B * is_mixed * np.maximum(ratio - 1.4 * ratio**2, 0))


def janbu(slices: Slices, case: Case, is_corrected: bool = False) -> Floats:
    unity = 1 / janbu_factor(slices) if is_corrected else 1.0
    per_kh = slices.inertia.sum(axis=1)
    return _without_side_shear(slices, case, 1 / slices.cos, static_drive(slices), per_kh, unity)


def side_function(slices: Slices, method: str) -> Floats | None:
    """f at the slices' edges: a half sine, or None for Spencer's constant."""
    if method != MORGENSTERN_PRICE:
        return None
    along = np.concatenate([0 * slices.width[:, :1], slices.width.cumsum(axis=1)], axis=1)
    return np.asarray(np.sin(np.pi * along / along[:, -1:]))


class Balance(NamedTuple):
    thrust: Floats  # ΔE
    shear: Floats  # ΔX
    m_alpha: Floats
    force: Floats  # what is left over
    moment: Floats


def balance_of(
    slices: Slices, case: Case, shape: Floats | None
) -> Callable[[Floats, Floats], Balance]:
    """As a function of what is sought, and of λ."""
    kh = 0.0 if case.seeks_critical else case.kh
    out = slices.out + kh * slices.inertia
    normal = slices.down * slices.cos - out * slices.sin - slices.pore_pressure * slices.length
    strength, driving = (
        slices.cohesion * slices.length + normal * slices.friction,
        _driving(slices, kh),
    )
    loads, per_kh = (
        (slices.moment + kh * slices.inertia_moment).sum(axis=1),
        slices.inertia_moment.sum(axis=1),
    )
    tilt, grip = slices.sin * slices.friction, slices.cos * slices.friction
    x, y = (
        slices.x - slices.x.mean(axis=1, keepdims=True),
        slices.y - slices.y.mean(axis=1, keepdims=True),
    )

    def balance(value: Floats, inclination: Floats) -> Balance:
        factor, ratio = 1.0 if case.seeks_critical else value[:, None], inclination[:, None]
        along, across = factor * slices.cos + tilt, ratio * (factor * slices.sin - grip)
        surplus, moment = strength - factor * driving, loads
        if case.seeks_critical:
            surplus, moment = (
                surplus - value[:, None] * slices.inertia * along,
                loads + value * per_kh,
            )
        if shape is None:
            divisor = along + across
            thrust = surplus / divisor
            shear = ratio * thrust
        else:
            divisor = along + across * shape[:, 1:]
            carried = np.cumprod((along + across * shape[:, :-1]) / divisor, axis=1)
            sides = carried * np.cumsum(surplus / (divisor * carried), axis=1)
            thrust, shear = (
                np.diff(sides, prepend=0),
                np.diff(ratio * shape[:, 1:] * sides, prepend=0),
            )
        turning = np.einsum("sn,sn->s", x, shear) - np.einsum("sn,sn->s", y, thrust)
        return Balance(thrust, shear, divisor / factor, thrust.sum(axis=1), moment + turning)

    return balance


def _newton(slices: Slices, case: Case, method: str, start: Solution) -> Solution:
    value, ratio = start.value.copy(), start.inclination.copy()
    is_solved, active = np.zeros(len(value), dtype=bool), np.arange(len(value))
    part = slices
    balance = whole = balance_of(slices, case, side_function(slices, method))
    for _ in range(_ITERATIONS):
        v, r = value[active], ratio[active]
        here, by_value, by_ratio = balance(v, r), balance(v + _NUDGE, r), balance(v, r + _NUDGE)
        (a, b), (c, d) = ([moved[at] - here[at] for moved in (by_value, by_ratio)] for at in (3, 4))
        scale = _NUDGE / (a * d - b * c)
        step, turn = (
            (b * here.moment - d * here.force) * scale,
            (c * here.force - a * here.moment) * scale,
        )
        # Short steps stay on the root that the start is near, and off the poles of m_α.
        room = 0.3 if case.seeks_critical else 0.4 * v
        damping = 1 / np.maximum(1, np.maximum(np.abs(step) / room, np.abs(turn) / 0.3))
        value[active], ratio[active] = v + damping * step, r + damping * turn
        is_solved[active] = (np.abs(step) < 1e2 * _TOLERANCE) & (np.abs(turn) < 1e4 * _TOLERANCE)
        goes_on = ~is_solved[active] & (r > 2 * _LAMBDA_RANGE[0]) & (r < 2 * _LAMBDA_RANGE[1])
        if not goes_on.any():
            break
        if goes_on.mean() < 0.5:
            active, part = active[goes_on], part.of(goes_on)
            balance = balance_of(part, case, side_function(part, method))
    is_true = is_solved & _is_true_root(slices, whole(value, ratio), value, ratio, case)
    return Solution(np.where(is_true, value, np.inf), ratio)


def _is_true_root(slices: Slices, found: Balance, value: Floats, ratio: Floats, case: Case) -> Mask:
    """A false root has m_α near 0, shear against the slide, or tension beyond the cohesion."""
    sides = found.thrust.cumsum(axis=1)
    factor = 1.0 if case.seeks_critical else value
    cohesive = (slices.cohesion.max(axis=1) / factor) * slices.depth.max(axis=1)
    tension = 0.1 * sides.max(axis=1) + cohesive + 1e-3 * slices.down.sum(axis=1)
    in_range = (ratio > _LAMBDA_RANGE[0]) & (ratio < _LAMBDA_RANGE[1])
    return np.asarray(in_range & _is_sound(found.m_alpha, slices) & (-sides.min(axis=1) <= tension))


def rigorous(slices: Slices, case: Case, method: str, estimate: Floats, tries: int = 3) -> Solution:
    """Forces and moments together, from a simpler method's `estimate`."""
    slope = (slices.sin * slices.length).sum(axis=1) / slices.width.sum(axis=1)
    seismic = np.clip(estimate, 0, 1) if case.seeks_critical else case.kh
    # Free water presses on the slices' sides too, and has no shear.
    usual = (
        np.clip(0.75 * slope + 0.5 * seismic, 0.05, 0.8)
        * slices.weight.sum(axis=1)
        / slices.down.sum(axis=1)
    )
    found = Solution(np.full(len(estimate), np.inf), np.zeros(len(estimate)))
    for start in (usual, 0.1 * usual, 2 * usual)[:tries]:
        wanting = np.flatnonzero(np.isinf(found.value) & np.isfinite(estimate))
        if wanting.size:
            part = slices if wanting.size == len(estimate) else slices.of(wanting)
            solution = _newton(part, case, method, Solution(estimate[wanting], start[wanting]))
            found.value[wanting], found.inclination[wanting] = solution
    return found
