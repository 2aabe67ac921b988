"""The checks of cantilever and singly anchored diaphragm walls."""

from .declaration import CALCULATION

CALCULATIONS = [CALCULATION]
