"""Earth pressure of a dry, cohesionless fill: Mononobe-Okabe and Wood.

phi is the friction angle, delta the wall friction, backfill the slope of the fill, and psi the
angle of the back face from the horizontal. k_v is signed: a negative one lightens the soil.
"""

import numpy as np

from ..ntc.base import Floats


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


def thrust(gamma: Floats, height: Floats, coefficient: Floats, kv: Floats) -> Floats:
    """kN per metre of wall, from γ in kN/m³ and H in m."""
    return 0.5 * gamma * (1 + kv) * coefficient * height**2


def surcharge_load(surcharge: Floats, height: Floats, backfill: Floats, psi: Floats) -> Floats:
    """What a load in kPa of plan adds to ½·γ·H²: it grows with the wedge, as the weight does."""
    return np.asarray(surcharge * height * np.sin(psi) * np.cos(backfill) / np.sin(psi + backfill))


def wood_increment(amax: Floats, gamma: Floats, height: Floats) -> Floats:
    """Seismic increment on a rigid wall that cannot move, in kN/m."""
    return amax * gamma * height**2
