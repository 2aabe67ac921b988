"""Foundations."""

from . import tie_beam

CALCULATIONS = [tie_beam.CALCULATION]
