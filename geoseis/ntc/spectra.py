"""Response spectra. NTC §3.2.3.2 to §3.2.3.5. Periods in s."""

from typing import NamedTuple

import numpy as np

from .base import GRAVITY, Floats, Indices
from .tables import SOILS, lookup

MAX_PERIOD = 4.0
MIN_ETA = 0.55
DESIGN_FLOOR = 0.2  # of ag
IRREGULARITY_FACTOR = 0.8
VERTICAL_Q, VERTICAL_Q_BRIDGES = 1.5, 1.0
MAX_Q_SLD = 1.5
VERTICAL_CORNERS = (0.05, 0.15, 1.0)
T_F = 10.0


class Shape(NamedTuple):
    """An acceleration spectrum. Horizontal: amplification is F0. Vertical: it is F_v."""

    ground: float | Floats  # ag·S
    amplification: float | Floats
    f0: float | Floats
    eta: float | Floats
    tb: float | Floats
    tc: float | Floats
    td: float | Floats

    @property
    def plateau(self) -> float | Floats:
        return self.ground * self.eta * self.amplification


def damping_factor(damping: Floats) -> Floats:
    """η, from ξ in percent."""
    return np.maximum(np.sqrt(10 / (5 + damping)), MIN_ETA)


def corner_periods(cc: Floats, tc_star: Floats, ag: Floats) -> tuple[Floats, Floats, Floats]:
    """T_B, T_C and T_D of the horizontal spectrum."""
    tc = cc * tc_star
    return tc / 3, tc, 4 * ag + 1.6


def vertical_amplification(f0: Floats, ag: Floats) -> Floats:
    """F_v."""
    return np.asarray(1.35 * f0 * np.sqrt(ag))


def ground_displacement(amax: Floats, tc: Floats, td: Floats) -> Floats:
    """d_g in m, from a_max = ag·S in g."""
    return 0.025 * GRAVITY * amax * tc * td


def ground_velocity(amax: Floats, tc: Floats) -> Floats:
    """v_g in m/s, from a_max = ag·S in g."""
    return 0.16 * GRAVITY * amax * tc


def displacement_corner(soil: Indices) -> Floats:
    """T_E."""
    return lookup("displacement_corner", SOILS)[soil]


def acceleration(shape: Shape, period: Floats) -> Floats:
    """The ordinates in g. The first branch keeps F0 in its bracket, vertical or not."""
    rise = period / shape.tb
    rising = rise + (1 - rise) / (shape.eta * shape.f0)
    falling = shape.tc / np.maximum(period, shape.tc) * shape.td / np.maximum(period, shape.td)
    return shape.plateau * np.where(period < shape.tb, rising, falling)


def design_acceleration(shape: Shape, ag: float, period: Floats) -> Floats:
    """The ordinates in g of a shape whose η is 1/q, with their floor."""
    return np.maximum(acceleration(shape, period), DESIGN_FLOOR * ag)


def displacement(shape: Shape, dg: float, te: float, period: Floats) -> Floats:
    """S_De in m."""
    from_acceleration = GRAVITY * acceleration(shape, period) * (period / (2 * np.pi)) ** 2
    peak = shape.f0 * shape.eta
    descent = (np.minimum(period, T_F) - te) / (T_F - te)
    return np.where(period <= te, from_acceleration, dg * (peak + (1 - peak) * descent))
