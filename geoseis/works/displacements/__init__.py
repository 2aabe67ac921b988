"""The permanent displacement of a slope."""

from . import newmark

CALCULATIONS = [newmark.CALCULATION]
