"""Earth pressure: Mononobe-Okabe, Wood and Lancellotta; and what water adds to it.

phi is the friction angle, delta the wall friction, backfill the slope of the fill, and psi the
angle of the back face from the horizontal. k_v is signed: a negative one lightens the soil.
"""

import numpy as np

from ..ntc.base import GRAVITY, Floats, Mask

WATER = GRAVITY  # kN/m³
# EN 1998-5 Annex E. From this permeability, in m/s, water moves apart from the grains, and adds
# a thrust of this share of k_h·γ_w·H_w², at this share of H_w below the table.
PERVIOUS, HYDRODYNAMIC_SHARE, HYDRODYNAMIC_DEPTH = 5e-4, 7 / 12, 0.6


def seismic_angle(kh: Floats, kv: Floats) -> Floats:
    """θ, the tilt of the resultant of weight and inertia."""
    return np.arctan2(kh, 1 + kv)


def active_coefficient(
    phi: Floats, delta: Floats, backfill: Floats, psi: Floats, theta: Floats
) -> Floats:
    """K_ae; θ = 0 gives the static K_a. Past i = φ − θ the root drops (EN 1998-5 Annex E)."""
    face = np.sin(psi - theta - delta)
    margin = np.maximum(np.sin(phi - backfill - theta), 0)
    root = np.sqrt(np.sin(phi + delta) * margin / (face * np.sin(psi + backfill)))
    below = np.cos(theta) * np.sin(psi) ** 2 * face * (1 + root) ** 2
    return np.asarray(np.sin(psi + phi - theta) ** 2 / below)


def passive_coefficient(phi: Floats, backfill: Floats, theta: Floats) -> Floats:
    """K_pe on a vertical face with δ = 0; NaN where no wedge is in equilibrium."""
    square = np.sin(phi) * np.sin(phi + backfill - theta) / (np.cos(theta) * np.cos(backfill))
    root = np.sqrt(np.where((square >= 0) & (square < 1), square, np.nan))
    return np.asarray(np.cos(phi - theta) ** 2 / (np.cos(theta) * (1 - root)) ** 2)


def curved_passive(phi: Floats, delta: Floats, slope: Floats, theta: Floats) -> Floats:
    """Lancellotta's horizontal K_p on a vertical wall, under ground that rises at `slope`. It is
    NaN where that ground is not in equilibrium."""
    tilt = slope - theta
    tilt = np.where(np.abs(tilt) <= phi, tilt, np.nan)
    turn = _opening(delta, phi) + _opening(tilt, phi) + delta + slope + theta
    at_wall = np.cos(delta) * (np.cos(delta) + _radius(delta, phi))
    at_surface = np.cos(theta) * (np.cos(tilt) - _radius(tilt, phi))
    return np.asarray(at_wall * np.cos(slope) * np.exp(turn * np.tan(phi)) / at_surface)


def curved_active(phi: Floats, delta: Floats) -> Floats:
    """The active twin of `curved_passive`, static and under level ground. On a rough wall it is a
    little above Coulomb's."""
    at_wall = np.cos(delta) * (np.cos(delta) - _radius(delta, phi))
    turn = _opening(delta, phi) - delta
    return np.asarray(at_wall * np.exp(-turn * np.tan(phi)) / (1 + np.sin(phi)))


def cohesive_wedges(
    phi: float, delta: float, theta: float, angles: Floats
) -> tuple[Floats, Floats]:
    """K and K_c of the horizontal pressure K·σ_v − K_c·c′, for planes at these angles behind a
    vertical wall under level ground."""
    past = angles - phi
    horizontal = np.cos(delta) / np.cos(past - delta)
    weight = (np.sin(past) + np.tan(theta) * np.cos(past)) / np.tan(angles)
    return weight * horizontal, np.cos(phi) / np.sin(angles) * horizontal


def _radius(angle: Floats, phi: Floats) -> Floats:
    return np.asarray(np.sqrt(np.maximum(np.sin(phi) ** 2 - np.sin(angle) ** 2, 0)))


def _opening(angle: Floats, phi: Floats) -> Floats:
    return np.asarray(np.arcsin(np.clip(np.sin(angle) / np.sin(phi), -1, 1)))


def submerged_angle(
    kh: Floats, kv: Floats, gamma: Floats, gamma_sat: Floats, is_pervious: Mask | bool
) -> Floats:
    """θ under water, where only γ′ holds down a mass that is about twice as great."""
    submerged = np.maximum(gamma_sat - WATER, 1e-9)  # a soil that stays dry may be that light
    return seismic_angle(kh * np.where(is_pervious, gamma, gamma_sat) / submerged, kv)


def thrust(gamma: Floats, height: Floats, coefficient: Floats, kv: Floats) -> Floats:
    """kN per metre of wall, from γ in kN/m³ and H in m."""
    return 0.5 * gamma * (1 + kv) * coefficient * height**2


def surcharge_load(surcharge: Floats, height: Floats, backfill: Floats, psi: Floats) -> Floats:
    """What a load in kPa of plan adds to ½·γ·H²: it grows with the wedge, as the weight does."""
    return np.asarray(surcharge * height * np.sin(psi) * np.cos(backfill) / np.sin(psi + backfill))


def wood_increment(amax: Floats, gamma: Floats, height: Floats) -> Floats:
    """Seismic increment on a rigid wall that cannot move, in kN/m."""
    return amax * gamma * height**2
