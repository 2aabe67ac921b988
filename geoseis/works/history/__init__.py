"""The earthquakes of a place."""

from . import history

CALCULATIONS = [history.CALCULATION]
