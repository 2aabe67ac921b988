"""Response spectra, and the forces on a building."""

from . import building, spectrum

CALCULATIONS = [spectrum.CALCULATION, building.CALCULATION]
