"""The partial factors of NTC 2018 for footings and walls. Those of NTC 2008 are not built in."""

from typing import NamedTuple

CLAUSE = "Tab. 6.2.I"


class ActionFactors(NamedTuple):
    """Unfavourable. Favourable, a permanent action takes 1 and a variable one 0."""

    permanent: float
    variable: float


class Margins(NamedTuple):
    """γ_R."""

    clause: str
    bearing: float
    sliding: float
    overturning: float = 1.0


A1, A2 = ActionFactors(1.3, 1.5), ActionFactors(1.0, 1.3)
M2_DRAINED = 1.25  # divides tan φ′ and c′

FOOTING = Margins("Tab. 6.4.I", 2.3, 1.1)
FOOTING_SEISMIC = Margins("Tab. 7.11.II", 2.3, 1.1)
FOOTING_WITH_INERTIA = 1.8  # §7.11.5.3.1
WALL = Margins("Tab. 6.5.I", 1.4, 1.1, 1.15)
WALL_SEISMIC = Margins("Tab. 7.11.III", 1.2, 1.0, 1.0)

# §6.5.2.2
OVER_EXCAVATION_SHARE, MAX_OVER_EXCAVATION = 0.1, 0.5  # the second in m
HOLDS_WATER = 1e-6  # m/s: with no special drainage, a less permeable soil is saturated
