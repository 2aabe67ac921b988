"""The checks of gravity and cantilever walls."""

from .declaration import CALCULATION

CALCULATIONS = [CALCULATION]
