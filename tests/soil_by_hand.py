"""Textbook sums in plain Python, written apart from the product. Angles are in degrees."""

from math import asin, atan, cos, degrees, exp, pi, radians, sin, sqrt, tan

import numpy as np

WATER = 9.81


def tand(angle):
    return tan(radians(angle))


def reduced(angle, factor=1.25):
    return degrees(atan(tand(angle) / factor))


def drained(phi, c, q, gamma, width, length=None, v=1.0, h=0.0, m=0.0, kh=0.0):
    """q_lim and A′, by Annex D with Paolucci and Pecker's factors."""
    b = width - 2 * abs(m) / v
    if b <= 0:
        return 0, 0
    area, short = b * (length or 1), min(b, length or b)
    r = short / max(b, length) if length else 0
    power = (2 + r) / (1 + r) if not length or b <= length else (2 + 1 / r) / (1 + 1 / r)
    nq = exp(pi * tand(phi)) * tand(45 + phi / 2) ** 2
    nc, ngamma = (nq - 1) / tand(phi), 2 * (nq - 1) * tand(phi)
    sq = 1 + r * sin(radians(phi))
    x = 1 - h / (v + area * c / tand(phi))
    if x <= 0 or kh >= tand(phi):
        return 0, area
    iq, z = x**power, (1 - kh / tand(phi)) ** 0.35
    ic = iq - (1 - iq) / (nc * tand(phi))
    pressure = c * nc * (sq * nq - 1) / (nq - 1) * ic * (1 - 0.32 * kh)
    pressure += z * (q * nq * sq * iq + gamma * short / 2 * ngamma * (1 - 0.3 * r) * iq * x)
    return max(pressure, 0), area


def wedge_thrust(phi, delta, slope, height, gamma, q=0, kh=0, kv=0, psi=90, water=0, submerged=0):
    """The greatest reaction of the wall on a rigid wedge, from its polygon of forces. The wall's
    foot is at the origin; under a level `water` the soil weighs `submerged`."""
    plane = np.radians(np.linspace(max(slope, 0) + 0.01, 179 - psi, 40_001))
    top_x = -height / tand(psi)
    x = (height - top_x * tand(slope)) / (np.tan(plane) - tand(slope))
    area = (x * height - x * np.tan(plane) * top_x) / 2
    under = water**2 * (1 / np.tan(plane) + 1 / tand(psi)) / 2
    weight = gamma * (area - under) + submerged * under + q * (x - top_x)
    push, lean = radians(delta + 90 - psi), plane - radians(phi)
    thrust = weight * ((1 + kv) * np.sin(lean) + kh * np.cos(lean)) / np.cos(lean - push)
    return float(thrust[np.cos(lean - push) > 0.05].max())


def passive(phi, delta, theta=0):
    """Lancellotta, level ground."""
    p, d, t = map(radians, (phi, delta, theta))

    def r(a):
        return sqrt(sin(p) ** 2 - sin(a) ** 2)

    turn = asin(sin(d) / sin(p)) - asin(sin(t) / sin(p)) + d + t
    return cos(d) * (cos(d) + r(d)) * exp(turn * tan(p)) / (cos(t) * (cos(t) - r(t)))
