"""Retaining walls and diaphragm walls."""

from . import diaphragm, thrust, wall

CALCULATIONS = [wall.CALCULATION, diaphragm.CALCULATION, thrust.CALCULATION]
