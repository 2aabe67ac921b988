"""Strip and pad footings."""

from .declaration import CALCULATION

CALCULATIONS = [CALCULATION]
