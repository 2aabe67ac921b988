"""Pseudo-static equilibrium of an infinite slope. Stresses in kPa; k_v is signed."""

from typing import NamedTuple

import numpy as np

from ..ntc.base import GRAVITY, Floats

WATER_UNIT_WEIGHT = GRAVITY  # kN/m³


class Slide(NamedTuple):
    """A unit area of the slip surface."""

    inclination: Floats
    weight: Floats
    pore_pressure: Floats
    cohesion: Floats
    phi: Floats


def weight(gamma: Floats, depth: Floats, inclination: Floats) -> Floats:
    """W, for a slip surface at a vertical depth in m."""
    return gamma * depth * np.cos(inclination)


def pore_pressure(water: Floats, inclination: Floats) -> Floats:
    """u, for water that stands a height in m above the surface and seeps parallel to it."""
    return np.asarray(WATER_UNIT_WEIGHT * water * np.cos(inclination) ** 2)


def effective_stress(slide: Slide, kh: Floats, kv: Floats) -> Floats:
    normal = (1 + kv) * np.cos(slide.inclination) - kh * np.sin(slide.inclination)
    return slide.weight * normal - slide.pore_pressure


def _shear(slide: Slide, kh: Floats, kv: Floats) -> Floats:
    return slide.weight * ((1 + kv) * np.sin(slide.inclination) + kh * np.cos(slide.inclination))


def _strength(slide: Slide, kh: Floats, kv: Floats) -> Floats:
    return slide.cohesion + effective_stress(slide, kh, kv) * np.tan(slide.phi)


def factor_of_safety(slide: Slide, kh: Floats, kv: Floats) -> Floats:
    return _strength(slide, kh, kv) / _shear(slide, kh, kv)


def critical_coefficient(slide: Slide) -> Floats:
    """k_c: the k_h that gives FS = 1 with k_v = 0. Negative if the slope fails at rest."""
    still = np.zeros(1)
    reserve = _strength(slide, still, still) - _shear(slide, still, still)
    demand = np.cos(slide.inclination) + np.sin(slide.inclination) * np.tan(slide.phi)
    return np.asarray(reserve / (slide.weight * demand))
