"""The behaviour factor and the lateral forces of a building. NTC 2018 §7.3.1 and §7.3.3.2."""

from typing import NamedTuple

import numpy as np

from .base import Floats, falls_short
from .tables import TABLES

MAX_HEIGHT = 40.0  # m, for both estimates of T1
MAX_PERIOD_RATIO = 2.5  # of T1 to T_C
NON_DISSIPATIVE_RANGE = (1.0, 1.5)
WALL_FACTOR_RANGE = (0.5, 1.0)
USUAL_C1 = 0.050


class Structure(NamedTuple):
    """A row of Tab. 7.3.II, as tables/ntc.toml explains it."""

    b: float
    a: float | None = None
    with_r: str = ""
    r: float | None = None
    r_if_several: float | None = None
    frame: bool = False
    walls: bool = False
    c1: float = USUAL_C1


STRUCTURES = {
    name: Structure(**row) for name, row in TABLES["structure"].items() if name != "clause"
}


def frame_overstrength(storeys: float, bays: float) -> float:
    """α_u/α_1 of a frame that is regular in plan."""
    kind = "one_storey" if storeys == 1 else "one_bay" if bays == 1 else "several"
    return float(TABLES["frame_overstrength"]["values"][kind])


def period_from_height(c1: float, height: Floats) -> Floats:
    """T1 in s, from H in m. NTC 2008 §7.3.3.2; Circolare C7.3.2."""
    return c1 * height**0.75


def period_from_displacement(displacement: Floats) -> Floats:
    """T1 in s, from the top's displacement in m under the weights applied sideways. [7.3.6]"""
    return 2 * np.sqrt(displacement)


def mass_factor(period: Floats, tc: Floats, floors: int) -> Floats:
    """λ."""
    return np.where(falls_short(period, 2 * tc) & (floors >= 3), 0.85, 1.0)


def storey_shares(heights: Floats, weights: Floats) -> Floats:
    """F_i / F_h."""
    return np.asarray(heights * weights / (heights * weights).sum())
