"""The subsoil category, from a layered profile."""

from . import soil

CALCULATIONS = [soil.CALCULATION]
