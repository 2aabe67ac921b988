"""Bishop's and Janbu's simplified methods, which leave out the shear between slices.

In the symbols of `Slices`, with F the `factor`, and S the shear on a base by its vertical balance:

    S = [c·b + (V − u·b)·tan φ] / (F·m_α),    m_α = cos α + sin α·tan φ / F
    Bishop:  F = Σ r·[c·b + (V − u·b)·tan φ] / m_α  /  Σ (V·dx + H·dy − M)
    Janbu:   F = Σ [c·b + (V − u·b)·tan φ] / (m_α·cos α)  /  Σ (V·tan α + H)

Arrays are (surfaces, slices). F, a figure, and what sums up all slices are (surfaces,).
"""

import numpy as np

from ...ntc.base import Floats, Mask
from .cutting import Circles
from .slices import Case, Slices

SPENCER, MORGENSTERN_PRICE, BISHOP = "spencer", "morgenstern-price", "bishop"
JANBU, JANBU_CORRECTED = "janbu", "janbu-corrected"
RIGOROUS = (SPENCER, MORGENSTERN_PRICE)

JANBU_B = 0.5  # for soil with both c' and φ'
LEAST_M_ALPHA = 0.2  # below it, a slice that rises towards the toe takes an absurd normal force
SAFE_M_ALPHA = 1.25 * LEAST_M_ALPHA
_TOLERANCE, _ITERATIONS = 1e-7, 16


def own_shear(slices: Slices, kh: float) -> Floats:
    """T = V·sin α + H·cos α: what a slice's own loads put on its base."""
    return np.asarray(slices.down * slices.sin + (slices.out + kh * slices.inertia) * slices.cos)


def own_strength(slices: Slices, kh: float) -> Floats:
    """R = c·l + (V·cos α − H·sin α − u·l)·tan φ: the strength that they mobilise."""
    out = slices.out + kh * slices.inertia
    normal = slices.down * slices.cos - out * slices.sin - slices.pore_pressure * slices.length
    return slices.cohesion * slices.length + normal * slices.friction


def static_drive(slices: Slices) -> Floats:
    """Σ (V·tan α + H) with no k_h: positive if the mass would slide to the left."""
    return np.asarray((own_shear(slices, 0) / slices.cos).sum(axis=1))


def _without_side_shear(
    slices: Slices, case: Case, lever: Floats, demand: Floats, per_kh: Floats, unity: Floats | float
) -> Floats:
    """Solves Σ lever·S = demand + k_h·per_kh. `unity` is the F that counts as 1."""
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
    m_alpha = slices.cos + tilt / factor[:, None]
    return np.where(is_solved & is_sound_at(m_alpha, slices), value, np.inf)


def is_sound_at(m_alpha: Floats, slices: Slices, least: float = LEAST_M_ALPHA) -> Mask:
    return np.asarray((m_alpha > least * (slices.sin < 0)).all(axis=1))


def with_eased_toe(slices: Slices, factor: Floats, inclination: Floats | float = 0.0) -> Slices:
    """With no more friction where it rises to the toe than keeps m_α sound at λ (surfaces, 1)."""
    rise = np.minimum(np.arctan(inclination) - np.arcsin(slices.sin), np.pi / 2)
    most = np.maximum(np.cos(rise) - SAFE_M_ALPHA, 0) * factor[:, None] / np.sin(rise)
    eased = np.where(slices.sin < 0, np.minimum(slices.friction, most), slices.friction)
    return slices._replace(friction=eased)


def bishop(slices: Slices, case: Case, centre: Circles) -> Floats:
    """Moments about the centre, from which a base is at the distance r: its `lever`."""
    dx, dy = slices.x - centre.x, centre.y - slices.y
    demand = (slices.down * dx + slices.out * dy - slices.moment).sum(axis=1)
    per_kh = (slices.inertia * dy - slices.inertia_moment).sum(axis=1)
    return _without_side_shear(slices, case, dx * slices.sin + dy * slices.cos, demand, per_kh, 1.0)


def janbu_factor(slices: Slices) -> Floats:
    """f_0 = 1 + 0.5·(d/L − 1.4·(d/L)²), for the depth d below the chord L. It is 1 where the base
    lacks c' or φ', for which no coefficient was checked."""
    x, y = slices.width.cumsum(axis=1), (slices.sin * slices.length).cumsum(axis=1)
    ratio = np.abs(x * y[:, -1:] - y * x[:, -1:]).max(axis=1) / (x[:, -1] ** 2 + y[:, -1] ** 2)
    is_mixed = (slices.cohesion > 1e-9).any(axis=1) & (slices.friction > 1e-9).any(axis=1)
    return np.asarray(1 + JANBU_B * is_mixed * np.maximum(ratio - 1.4 * ratio**2, 0))


def janbu(slices: Slices, case: Case, is_corrected: bool) -> Floats:
    """Horizontal forces, in which the `lever` of S is 1 / cos α. Corrected, the figure is f_0·F."""
    unity = 1 / janbu_factor(slices) if is_corrected else 1.0
    per_kh = slices.inertia.sum(axis=1)
    return _without_side_shear(slices, case, 1 / slices.cos, static_drive(slices), per_kh, unity)


def drives(slices: Slices, case: Case, value: Floats) -> Mask:
    """Where a further load would lower the figure: it asks more of the base than it adds."""
    value = np.minimum(value, 1e3)[:, None]
    factor, kh = (1.0, value) if case.seeks_critical else (value, case.kh)
    by_weight = (1 + case.kv) * (factor * slices.sin - slices.cos * slices.friction)
    return np.asarray(by_weight + kh * (factor * slices.cos + slices.sin * slices.friction) > 0)
